"""Track conditions (3.12.1), and how far the train has got with each (5.18)."""

from collections.abc import Container, Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.units import FAR, scale_mm
from etcs_evc.position import PositionView
from etcs_evc.position.location import Location
from etcs_evc.position.train import TrainEnd
from etcs_evc.stored.authority import Authority
from etcs_evc.stored.track import Track
from etcs_evc.tables.track_conditions import (
    AUTOMATIC,
    HORN,
    KINDS,
    OTHERS,
    RADIO_HOLE,
    STOPPING,
    TRACTION_CHANGES,
    Kind,
)
from etcs_wire import Record


class Stage(IntEnum):
    """It never goes back (A.3.5.1)."""

    AHEAD = 0
    ANNOUNCED = 1
    INSIDE = 2
    LEFT = 3


@dataclass(eq=False)
class Condition:
    kind: Kind
    start: Location
    end: Location
    stage: Stage = Stage.AHEAD
    #: When its last symbol goes.
    over_ms: int = FAR

    def repeats(self, other: "Condition") -> bool:
        same_start = self.start.not_beyond(other.start) and other.start.not_beyond(self.start)
        return self.kind == other.kind and same_start and other.stage < Stage.LEFT


class _View(PositionView, Protocol):
    authority: Authority


class TrackConditions(Component[_View]):
    def connect(self) -> None:
        self.evc.authority.cut_back.subscribe(self.follow_cut)

    def reset(self) -> None:
        self.stored: list[Condition] = []
        #: When the front end last left a radio hole; FAR while it is in one.
        self.radio_hole_ms = 0

    def of(self, kind: Kind) -> list[Condition]:
        return [each for each in self.stored if each.kind == kind] if self.managed(kind) else []

    # Storing and deleting

    def store(self, packet: Record, origin: Location, *, stopping: bool) -> None:
        """Packet 68 comes here twice if it has kinds of both groups, which 4.8.4 filters apart."""
        scale = scale_mm(packet)
        if packet["Q_TRACKINIT"]:
            self.cut(origin + packet["D_TRACKINIT"] * scale, KINDS)
            return
        given = [
            Condition(KINDS[entry["M_TRACKCOND"]], start, start + entry["L_TRACKCOND"] * scale)
            for start, _, entry in Track.steps(packet, packet["conditions"], "D_TRACKCOND", origin)
        ]
        both = any(each.kind in STOPPING for each in given)
        kinds = STOPPING if stopping else OTHERS if both else KINDS
        self.replace(given[0].start, kinds, [each for each in given if each.kind in kinds])

    def store_traction_change(self, packet: Record, origin: Location) -> None:
        location = origin + packet["D_TRACTION"] * scale_mm(packet)
        change = Condition(TRACTION_CHANGES[packet["M_VOLTAGE"]], location, location)
        self.replace(origin - FAR, TRACTION_CHANGES, [change])

    def replace(self, start: Location, kinds: Container[Kind], new: list[Condition]) -> None:
        """3.7.3.1 e, g. A condition that is only repeated goes on from the stage that it has reached."""
        for each in new:
            if old := next(filter(each.repeats, self.stored), None):
                each.stage = old.stage
                self.stored.remove(old)
        self.cut(start, kinds)
        self.stored += [each for each in new if each.stage or not each.end.passed("min rear")]
        self.update()

    def follow_cut(self, location: Location, spared: Container[str]) -> None:
        self.cut(location, (*KINDS, *TRACTION_CHANGES))

    def cut(self, location: Location, kinds: Container[Kind]) -> None:
        self.stored = [each for each in self.stored if each.kind not in kinds or each.start < location]
        for each in self.stored:
            if each.kind in kinds:
                each.end = min(each.end, location)
        self.watch_radio_holes()

    def forget(self, kinds: Container[Kind]) -> None:
        self.stored = [each for each in self.stored if each.kind not in kinds]
        self.watch_radio_holes()

    # The train on its way through them

    def managed(self, kind: Kind) -> bool:
        return self.active("stopping conditions" if kind in STOPPING else "track conditions")

    def update(self) -> None:
        for each in self.stored:
            each.stage = max(each.stage, self.stage_of(each))
            last: TrainEnd = "front" if each.kind.left_by == "front" else "min rear"
            if each.over_ms == FAR and each.end.passed(last):
                each.over_ms = self.clock.after(self.shown_after_ms(each.kind))
        self.stored = [each for each in self.stored if not self.clock.reached(each.over_ms)]
        self.watch_radio_holes()

    def stage_of(self, condition: Condition) -> Stage:
        """3.12.1.2.1"""
        kind = condition.kind
        if condition.end.reached(kind.left_by):
            return Stage.LEFT
        ahead = condition.start.ahead_of("front" if kind.left_by == "front" else "max front")
        if ahead <= 0:
            return Stage.INSIDE
        return Stage.ANNOUNCED if ahead <= self.notice_mm(kind) else Stage.AHEAD

    def notice_mm(self, kind: Kind) -> int:
        """From point C to point D (5.18.2.2.1, 5.18.9.2.1)."""
        mm_per_ms = self.evc.position.speed_kmh / 3.6
        if kind == HORN:
            return round(mm_per_ms * self.fixed.horn_ms)
        return max(round(mm_per_ms * self.fixed.condition_notice_ms), self.fixed.condition_notice_mm)

    def shown_after_ms(self, kind: Kind) -> int:
        return self.fixed.condition_shown_ms if kind.left else 0

    def in_radio_hole(self) -> bool:
        """3.5.4.4 and 3.16.3.4.1.3 go by the front end alone, though the symbol stays for the whole train."""
        holes = self.of(RADIO_HOLE)
        return any(each.stage == Stage.INSIDE and not each.end.reached("min front") for each in holes)

    def watch_radio_holes(self) -> None:
        self.radio_hole_ms = FAR if self.in_radio_hole() else min(self.radio_hole_ms, self.clock.now)

    # What follows for the driver and the train

    def automatic(self, kind: Kind) -> bool:
        return kind.name in AUTOMATIC

    def symbols(self) -> Iterator[str]:
        # Where one area follows another of its kind, nothing is to be undone in between.
        entered = {each.kind for each in self.stored if each.stage == Stage.INSIDE}
        for each in self.stored:
            kind = each.kind
            stage = Stage.INSIDE if kind in entered else each.stage
            choice = ((), kind.announced, (kind.inside,) if kind.inside else (), kind.left)[stage]
            if choice and self.managed(kind):
                yield choice[0] if self.automatic(kind) else choice[-1]

    def commands(self) -> frozenset[str]:
        """Each is given with the announcement, so that it has been carried out where the area starts."""
        due = (each.kind for each in self.stored if Stage.AHEAD < each.stage < Stage.LEFT)
        return frozenset(kind.command for kind in due if self.automatic(kind) and self.managed(kind)) - {""}
