"""The movement authority with its timers (3.8), and emergency stops (3.10)."""

from collections.abc import Container
from dataclasses import dataclass, field
from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.events import Topic
from etcs_evc.base.units import FAR, scale_mm
from etcs_evc.position import PositionView
from etcs_evc.position.location import Location
from etcs_evc.position.train import TrainEnd
from etcs_evc.stored.messages import Item, Message
from etcs_evc.stored.track import Track
from etcs_wire import Record

#: V_RELEASEDP and V_RELEASEOL
CALCULATED, NATIONAL = 126, 127
_INFINITE_TIME = 1023
_NEW_EOA, _SAME_EOA, _UNCONDITIONAL, _REJECTED = range(4)


def _duration_ms(seconds: int) -> int:
    return FAR if seconds == _INFINITE_TIME else 1000 * seconds


@dataclass
class Section:
    start: Location
    end: Location
    #: When it is revoked, unless the train has passed `timer_stop` by then.
    expires_ms: int = FAR
    timer_stop: Location | None = None


@dataclass
class LocationTimer:
    """The end section's or the overlap's: started by the max safe front end."""

    location: Location
    duration_ms: int
    started_ms: int | None = None


@dataclass
class MovementAuthority:
    sections: list[Section] = field(default_factory=list)
    #: Above 0, the end is a limit of authority.
    target_kmh: int = 0
    target_expires_ms: int = FAR
    danger_point_mm: int = 0
    overlap_mm: int | None = None
    end_timer: LocationTimer | None = None
    overlap_timer: LocationTimer | None = None
    #: Coded as V_RELEASEDP; None for no release speed.
    danger_point_release: int | None = None
    overlap_release: int | None = None

    @property
    def release_speed(self) -> int | None:
        """That of the supervised location (3.8.1.1 e, 3.8.4.4.2 b)."""
        return self.danger_point_release if self.overlap_mm is None else self.overlap_release

    @property
    def end(self) -> Location:
        return self.sections[-1].end

    @property
    def supervised_location(self) -> Location:
        """3.8.4.5; for a limit of authority, that limit."""
        if self.target_kmh:
            return self.end
        return self.end + (self.danger_point_mm if self.overlap_mm is None else self.overlap_mm)


def read_authority(packet: Record, origin: Location, at_ms: int) -> MovementAuthority:
    """Packet 12 or 15."""
    scale = scale_mm(packet)
    ma = MovementAuthority([], 5 * packet["V_LOA"], at_ms + _duration_ms(packet["T_LOA"]))
    end = origin
    for entry in (*packet["sections"], packet):
        section = Section(end, end + entry["L_ENDSECTION" if entry is packet else "L_SECTION"] * scale)
        if entry["Q_SECTIONTIMER"]:
            section.expires_ms = at_ms + _duration_ms(entry["T_SECTIONTIMER"])
            section.timer_stop = end + entry["D_SECTIONTIMERSTOPLOC"] * scale
        ma.sections.append(section)
        end = section.end
    if packet["Q_ENDTIMER"]:
        start = end - packet["D_ENDTIMERSTARTLOC"] * scale
        ma.end_timer = LocationTimer(start, _duration_ms(packet["T_ENDTIMER"]))
    if packet["Q_DANGERPOINT"]:
        ma.danger_point_mm = packet["D_DP"] * scale
        ma.danger_point_release = packet["V_RELEASEDP"]
    if packet["Q_OVERLAP"]:
        ma.overlap_mm = packet["D_OL"] * scale
        ma.overlap_release = packet["V_RELEASEOL"]
        ma.overlap_timer = LocationTimer(end - packet["D_STARTOL"] * scale, _duration_ms(packet["T_OL"]))
    return ma


class _View(PositionView, Protocol):
    track: Track


class Authority(Component[_View]):
    def connect(self) -> None:
        #: A new MA, with its message and the origin of its distances.
        self.accepted: Topic[[Message, Item, Location]] = Topic()
        #: Data beyond a location is void, except the kinds named (A.3.4).
        self.cut_back: Topic[[Location, Container[str]]] = Topic()
        #: The on-board has itself shortened the MA and deleted track description (3.8.2.7.3).
        self.description_deleted: Topic[[]] = Topic()
        #: With NID_EM and Q_EMERGENCYSTOP.
        self.stop_judged: Topic[[int, int]] = Topic()
        self.evc.data.route_data_changed.subscribe(self.withdraw_to_train)

    def reset(self) -> None:
        self.ma: MovementAuthority | None = None
        #: NID_EM of the emergency stops accepted and not revoked.
        self.stops: set[int] = set()

    def forget(self) -> None:
        self.ma = None

    def complete(self) -> bool:
        """Whether valid train data, an MA, a speed profile and gradients are on board (4.4.9.1.1)."""
        evc = self.evc
        return (
            self.ma is not None
            and evc.data.train_valid
            and bool(evc.track.static_speeds and evc.track.gradients)
        )

    def passed_by(self, location: int) -> bool:
        return self.ma is not None and location > self.ma.end.mm

    def overrun(self, end: TrainEnd) -> bool:
        """Whether that end of the train is beyond the EOA or LOA."""
        return self.ma is not None and self.passed_by(self.ma.end.train(end))

    def described(self, message: Message, item: Item) -> bool:
        """Whether speed profile and gradients reach from the train to the MA's end (3.7.2.3)."""
        origin = message.origin_of(item, self.evc.linking)
        if origin is None:
            return False
        end = read_authority(item.body, origin, message.at_ms).supervised_location
        return self.evc.track.describes(self.evc.position.front, end)

    def accept(self, message: Message, item: Item, origin: Location) -> None:
        """3.8.5.1"""
        evc, old = self.evc, self.ma
        ma = read_authority(item.body, origin, message.at_ms)
        if old and not ma.target_kmh and (old.target_kmh or ma.supervised_location < old.supervised_location):
            self.cut_description(ma.supervised_location, spared={"mode_profile", *message.kinds_before(item)})
        if old and item.infill is not None:
            kept = [section for section in old.sections if section.start < origin]
            if kept:
                kept[-1].end = origin
            ma.sections[:0] = kept
        self.take_over(ma.end_timer, old.end_timer if old else None)
        self.take_over(ma.overlap_timer, old.overlap_timer if old else None)
        self.ma = ma
        if message.medium == "rbc":
            evc.track.forget_signal_speeds()
        self.accepted.publish(message, item, origin)
        evc.events.add("authority accepted")

    def take_over(self, timer: LocationTimer | None, old: LocationTimer | None) -> None:
        """A timer whose location is behind goes on running, or else has run out (3.8.4.1.3, 3.8.4.4.4)."""
        if timer and timer.location.passed("max front"):
            timer.started_ms = old.started_ms if old and old.started_ms is not None else -2 * FAR

    def reposition(self, location: Location, length: int) -> None:
        """Give the section that the front end is in a new end, and move what follows it (3.8.5.2)."""
        ma = self.ma
        if ma is None:
            return
        ahead = [section for section in ma.sections if section.end.ahead_of("front") > 0] or ma.sections[-1:]
        shift = location + length - ahead[0].end
        ahead[0].end = location + length
        for section in ahead[1:]:
            section.start += shift
            section.end += shift
            if section.timer_stop:
                section.timer_stop += shift
        for timer in (ma.end_timer, ma.overlap_timer):
            if timer:
                timer.location += shift

    def update(self) -> None:
        """Run the timers (3.8.4)."""
        ma = self.ma
        if ma is None:
            return
        for section in ma.sections:
            if section.expires_ms < FAR:
                if section.timer_stop and section.timer_stop.passed("min front"):
                    section.expires_ms = FAR
                elif self.clock.reached(section.expires_ms):
                    self.withdraw(section.start)
                    return
        if ma.end_timer and self.run_out(ma.end_timer):
            self.withdraw_to_train()
        elif ma.overlap_timer and self.overlap_over(ma.overlap_timer):
            ma.overlap_mm = ma.overlap_timer = None
            self.drop_target(ma)
        elif ma.target_kmh and self.clock.reached(ma.target_expires_ms):
            self.drop_target(ma)

    def run_out(self, timer: LocationTimer) -> bool:
        if timer.started_ms is None:
            if not timer.location.reached("max front"):
                return False
            timer.started_ms = self.clock.now
        return self.clock.reached(timer.started_ms + timer.duration_ms)

    def overlap_over(self, timer: LocationTimer) -> bool:
        return self.run_out(timer) or (timer.started_ms is not None and self.evc.position.still)

    def drop_target(self, ma: MovementAuthority) -> None:
        ma.target_kmh = 0
        self.cut_description(ma.supervised_location)
        self.description_deleted.publish()

    def withdraw(self, location: Location) -> None:
        self.shorten(location, location)
        if self.ma:
            self.ma.danger_point_release = NATIONAL  # 3.8.4.2.2 b
        self.description_deleted.publish()

    def withdraw_to_train(self) -> None:
        """Cut location data back to the train (A.3.4 e, g to j, l, m)."""
        position = self.evc.position
        if self.ma:
            self.description_deleted.publish()
        self.shorten(Location.of_train(position), Location.of_train(position, "max front"))

    def shorten(self, end: Location, supervised: Location) -> None:
        if self.ma:
            end = min(end, self.ma.end)
            sections = [section for section in self.ma.sections if section.start < end] or [Section(end, end)]
            sections[-1].end = end
            self.ma = MovementAuthority(sections, danger_point_mm=supervised - end)
        self.cut_description(supervised)

    def cut_description(self, location: Location, spared: Container[str] = ()) -> None:
        """Delete what lies beyond a location, except the kinds that came with a new MA (A.3.4)."""
        self.evc.track.cut(location, spared)
        if "linking" not in spared:
            self.evc.linking.cut(location)
        self.cut_back.publish(location, spared)

    def stop_at(self, nid_em: int, location: Location) -> None:
        """3.10.2.2"""
        if location.passed("min front"):
            self.stop_judged.publish(nid_em, _REJECTED)
        else:
            self.accept_stop(nid_em, location)

    def accept_stop(self, nid_em: int, location: Location) -> None:
        self.stops.add(nid_em)
        shortens = self.ma is not None and location <= self.ma.end
        if shortens:
            self.shorten(location, location)
        self.stop_judged.publish(nid_em, _NEW_EOA if shortens else _SAME_EOA)

    def stop_now(self, nid_em: int) -> None:
        """3.10.2.3"""
        self.stops.add(nid_em)
        self.evc.events.add("unconditional stop")
        self.stop_judged.publish(nid_em, _UNCONDITIONAL)

    def revoke_stop(self, nid_em: int) -> None:
        self.stops.discard(nid_em)

    def forget_stops(self) -> None:
        self.stops.clear()
