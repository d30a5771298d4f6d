"""Level crossings that are not protected (3.12.5, 5.16)."""

from dataclasses import dataclass

from etcs_evc.base.component import Component
from etcs_evc.base.units import scale_mm
from etcs_evc.position import PositionView
from etcs_evc.position.location import Location
from etcs_evc.position.train import TrainEnd
from etcs_evc.stored.track import Segment
from etcs_wire import Record


@dataclass(eq=False)
class Crossing:
    start: Location
    end: Location
    speed_kmh: int
    #: The length of the area in rear in which the train has to stop; None if it need not.
    stopping_mm: int | None
    #: Where its speed has taken the place of the stop at its start (5.16.1.2).
    released_at: Location | None = None
    indicated: bool = False

    def repeats(self, other: "Crossing") -> bool:
        same_start = self.start.not_beyond(other.start) and other.start.not_beyond(self.start)
        return same_start and (self.speed_kmh, self.stopping_mm) == (other.speed_kmh, other.stopping_mm)


class Crossings(Component[PositionView]):
    def reset(self) -> None:
        #: By NID_LX. A protected one asks nothing of the train, and is not kept.
        self.stored: dict[int, Crossing] = {}

    def store(self, packet: Record, origin: Location) -> None:
        """3.12.5.3"""
        scale, old = scale_mm(packet), self.stored.pop(packet["NID_LX"], None)
        if not packet["Q_LXSTATUS"]:
            return
        start = origin + packet["D_LX"] * scale
        stopping_mm = packet["L_STOPLX"] * scale if packet["Q_STOPLX"] else None
        new = Crossing(start, start + packet["L_LX"] * scale, 5 * packet["V_LX"], stopping_mm)
        if old and new.repeats(old):
            new.released_at, new.indicated = old.released_at, old.indicated
        if new.released_at is not None or not new.end.passed("min front"):
            self.stored[packet["NID_LX"]] = new

    def drop_passed(self) -> None:
        """A.3.6.2.1"""
        kept = self.fixed.kept_behind_mm
        self.stored = {nid: lx for nid, lx in self.stored.items() if lx.end.ahead_of("min rear") > -kept}

    def closed(self) -> list[Crossing]:
        """Those whose start is supervised as the end of authority (5.16.1.1)."""
        return [each for each in self.stored.values() if each.released_at is None]

    def overrun(self, end: TrainEnd) -> bool:
        """One that needs no stop is always released before the train gets there."""
        return any(each.stopping_mm is not None and each.start.ahead_of(end) < 0 for each in self.closed())

    def release(self, crossing: Crossing, end: TrainEnd) -> None:
        crossing.released_at, crossing.indicated = Location.of_train(self.evc.position, end), True

    def indicate(self, crossing: Crossing) -> None:
        crossing.indicated = True

    def speeds(self) -> list[Segment]:
        """5.16.1.3"""
        stored = self.stored.values()
        return [Segment(lx.released_at, lx.end, lx.speed_kmh) for lx in stored if lx.released_at is not None]

    def shown(self) -> bool:
        """5.16.1.5"""
        return any(each.indicated and not each.end.passed("min front") for each in self.stored.values())
