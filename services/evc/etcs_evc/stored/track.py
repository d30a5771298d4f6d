"""Track description: speed restrictions, gradients and adhesion (3.7, 3.11)."""

from collections.abc import Container, Iterable
from typing import NamedTuple

from etcs_evc.base.component import Component
from etcs_evc.base.units import FAR, scale_mm
from etcs_evc.position import PositionView
from etcs_evc.position.location import Location
from etcs_wire import Record

NO_LIMIT = 1000
_END_OF_SPEEDS, _END_OF_GRADIENTS = 127, 255
_NOT_REVOCABLE = 255


class Segment(NamedTuple):
    start: Location
    end: Location
    value: int
    #: It holds until the train's rear has left it (Q_FRONT = 0).
    to_rear: bool = False


class Tsr(NamedTuple):
    nid: int
    segment: Segment


class LoopMarker(NamedTuple):
    """An end-of-loop marker (3.9.2)."""

    nid_c: int
    nid_loop: int
    q_sscode: int
    nominal: int


def cut(segments: Iterable[Segment], location: Location) -> list[Segment]:
    """The part of a profile in rear of a location."""
    return [s._replace(end=min(s.end, location)) for s in segments if s.start < location]


def covers(segments: list[Segment], start: int, end: Location) -> bool:
    reached = start
    for segment in segments:
        if segment.start <= reached < segment.end:
            reached = segment.end.mm
    return reached >= end and bool(segments)


class Track(Component[PositionView]):
    def connect(self) -> None:
        self.evc.data.lengthening.subscribe(self.forget_behind_train)

    def reset(self) -> None:
        self.forget_description()
        self.tsrs: list[Tsr] = []
        #: The default gradient for TSR (3.11.12.5).
        self.tsr_gradient = 0
        self.tsr_inhibited = False
        self.slippery: list[Segment] = []
        self.loop_marker: LoopMarker | None = None

    def forget_description(self) -> None:
        self.static_speeds: list[Segment] = []
        self.gradients: list[Segment] = []
        self.axle_load_speeds: list[Segment] = []
        self.signal_speeds: list[Segment] = []

    def forget_behind_train(self) -> None:
        """3.18.3.8"""
        rear = Location.of_train(self.evc.position, "min rear")
        self.static_speeds, self.gradients, self.axle_load_speeds = (
            [s._replace(start=max(s.start, rear).afresh()) for s in segments if s.end > rear]
            for segments in (self.static_speeds, self.gradients, self.axle_load_speeds)
        )

    def forget_signal_speeds(self) -> None:
        self.signal_speeds = []

    def forget_tsrs(self) -> None:
        self.tsrs, self.tsr_gradient = [], 0

    def store_tsr_gradient(self, packet: Record) -> None:
        self.tsr_gradient = packet["G_TSR"] if packet["Q_GDIR"] else -packet["G_TSR"]

    def forget_adhesion(self) -> None:
        self.slippery = []

    def inhibit_tsrs(self, inhibited: bool) -> None:
        self.tsr_inhibited = inhibited

    def mark_loop(self, marker: LoopMarker | None) -> None:
        self.loop_marker = marker

    def cut(self, location: Location, spared: Container[str]) -> None:
        if "static_speed" not in spared:
            self.static_speeds = cut(self.static_speeds, location)
        if "gradient" not in spared:
            self.gradients = cut(self.gradients, location)
        if "axle_load_speed" not in spared:
            self.axle_load_speeds = cut(self.axle_load_speeds, location)
        if "signal_speed" not in spared:
            self.signal_speeds = cut(self.signal_speeds, location)

    def replaced(self, stored: list[Segment], start: Location, new: list[Segment]) -> list[Segment]:
        """A profile with new data from `start` on (3.7.3.1), less what lies far behind."""
        behind = self.evc.position.min_rear() - self.fixed.kept_behind_mm
        return [segment for segment in cut(stored, start) if segment.end > behind] + new

    def store_static_speeds(self, packet: Record, origin: Location) -> None:
        steps = self.steps(packet, packet["speeds"], "D_STATIC", origin)
        new = []
        for start, end, step in steps:
            if step["V_STATIC"] == _END_OF_SPEEDS:
                break
            new.append(Segment(start, end, 5 * self.speed_for_train(step), not step["Q_FRONT"]))
        self.static_speeds = self.replaced(self.static_speeds, steps[0][0], new)

    def speed_for_train(self, step: Record) -> int:
        """The speed of the train's categories (3.11.3.2.3, 3.11.3.2.6)."""
        train = self.evc.data.train
        cants, replacing, others = {-1: int(step["V_STATIC"])}, [], []
        for entry in step["categories"]:
            if entry["Q_DIFF"] == 0:
                if entry["NC_CDDIFF"] <= train.nc_cdtrain:
                    cants[entry["NC_CDDIFF"]] = entry["V_DIFF"]
            elif train.nc_train >> entry.get("NC_DIFF", 15) & 1:
                others.append(int(entry["V_DIFF"]))
                replacing.append(entry["Q_DIFF"] == 1)
        return min(others if any(replacing) else [cants[max(cants)], *others])

    def store_gradients(self, packet: Record, origin: Location) -> None:
        steps = self.steps(packet, packet["gradients"], "D_GRADIENT", origin)
        new = []
        for start, end, step in steps:
            if step["G_A"] == _END_OF_GRADIENTS:
                break
            new.append(Segment(start, end, step["G_A"] if step["Q_GDIR"] else -step["G_A"]))
        self.gradients = self.replaced(self.gradients, steps[0][0], new)

    def store_axle_load_speeds(self, packet: Record, origin: Location) -> None:
        """3.11.4"""
        scale, train = scale_mm(packet), self.evc.data.train
        if packet["Q_TRACKINIT"]:
            self.axle_load_speeds = cut(self.axle_load_speeds, origin + packet["D_TRACKINIT"] * scale)
            return
        steps = self.steps(packet, packet["speeds"], "D_AXLELOAD", origin)
        new = []
        for start, _, area in steps:
            own = [c for c in area["categories"] if c["M_AXLELOADCAT"] <= train.m_axleloadcat]
            if own:
                speed = 5 * min(category["V_AXLELOAD"] for category in own)
                new.append(Segment(start, start + area["L_AXLELOAD"] * scale, speed, not area["Q_FRONT"]))
        self.axle_load_speeds = self.replaced(self.axle_load_speeds, steps[0][0], new)

    @staticmethod
    def steps(
        packet: Record, entries: list[Record], key: str, origin: Location
    ) -> list[tuple[Location, Location, Record]]:
        """Each entry with its start, and the start of the next (3.6.3.2)."""
        starts = []
        for entry in entries:
            origin += entry[key] * scale_mm(packet)
            starts.append(origin)
        return list(zip(starts, [*starts[1:], origin + FAR], entries, strict=True))

    def store_signal_speed(self, speed_kmh: int, start: Location | None) -> None:
        """From now on or, as infill, from the next main signal (3.11.6)."""
        start = Location.of_train(self.evc.position) - FAR if start is None else start
        self.signal_speeds = self.replaced(
            self.signal_speeds, start, [Segment(start, start + 2 * FAR, speed_kmh)]
        )

    def store_adhesion(self, packet: Record, origin: Location) -> None:
        start = origin + packet["D_ADHESION"] * scale_mm(packet)
        area = Segment(start, start + packet["L_ADHESION"] * scale_mm(packet), 0)
        self.slippery = self.replaced(self.slippery, start, [] if packet["M_ADHESION"] else [area])

    def store_tsr(self, packet: Record, origin: Location) -> None:
        """3.11.5"""
        self.revoke_tsr(packet["NID_TSR"])
        start = origin + packet["D_TSR"] * scale_mm(packet)
        end = start + packet["L_TSR"] * scale_mm(packet)
        segment = Segment(start, end, 5 * packet["V_TSR"], not packet["Q_FRONT"])
        behind = self.evc.position.min_rear() - self.fixed.kept_behind_mm
        self.tsrs = [tsr for tsr in self.tsrs if tsr.segment.end > behind]
        self.tsrs.append(Tsr(packet["NID_TSR"], segment))

    def revoke_tsr(self, nid: int) -> None:
        self.tsrs = [tsr for tsr in self.tsrs if tsr.nid != nid or nid == _NOT_REVOCABLE]

    def describes(self, start: int, end: Location) -> bool:
        return covers(self.static_speeds, start, end) and covers(self.gradients, start, end)

    def describes_whole_train(self) -> bool:
        """4.4.9.1.4, 4.4.12.1.7"""
        speeds, gradients = self.static_speeds, self.gradients
        if not (speeds and speeds[0].start.reached("min rear")):
            return False
        return bool(gradients) and gradients[0].start.reached("min rear")

    def starts_beyond(self, location: int) -> bool:
        speeds, gradients = self.static_speeds, self.gradients
        return bool(
            (speeds and location < speeds[0].start.mm) or (gradients and location < gradients[0].start.mm)
        )

    def lowest(self, segments: Iterable[Segment]) -> int:
        """The lowest speed of those that the train may be in."""
        lowest = NO_LIMIT
        for start, end, speed, to_rear in segments:
            if speed < lowest and start.ahead_of("max front") <= 0 < end.ahead_of(
                "min rear" if to_rear else "min front"
            ):
                lowest = speed
        return lowest

    def permanent_speeds(self) -> list[Segment]:
        return self.static_speeds + self.signal_speeds + self.axle_load_speeds

    def temporary_speed(self) -> int:
        return self.lowest(tsr.segment for tsr in self.tsrs) if self.tsrs else NO_LIMIT

    def on_slippery_rail(self) -> bool:
        return bool(self.slippery) and self.lowest(self.slippery) == 0
