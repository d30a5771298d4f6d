"""Train position (3.6).

A place is an odometer reading of the antenna, corrected by linking. So at a new LRBG it is the train
that is moved, and data from linked groups keeps its numbers. The train's ends are multiplied by a
sense, +1 towards cab A and -1 towards cab B, so that they grow in the direction in which it faces.
"""

from dataclasses import dataclass, field
from typing import Literal

from etcs_evc.base import BaseView
from etcs_evc.base.component import Component
from etcs_evc.base.events import Topic
from etcs_evc.base.units import SPECIAL_DISTANCE, UNKNOWN_GROUP
from etcs_node import CYCLE_MS
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record

_UNKNOWN_DIRECTION = 2
#: The points of the train that the standard holds against a location.
TrainEnd = Literal["front", "max front", "min front", "min antenna", "min rear"]


@dataclass(slots=True, eq=False)
class Unlinked:
    """What the data from the unlinked groups between two LRBGs has in common (3.6.4.7)."""

    #: The last of them, which the additional confidence interval grows from. None from the next LRBG on.
    last: "Fix | None" = None
    #: How far that LRBG has moved the data.
    shift: int = 0


@dataclass(slots=True, eq=False)
class Fix:
    """The passage over a balise, with the odometer's counters at that instant."""

    at_ms: int
    odometer: int
    doubt_minus: int
    doubt_plus: int
    #: The sense in which it was crossed.
    crossing: int
    location: int
    nid: int = UNKNOWN_GROUP
    #: The sense of the group's nominal direction; 0 while it has no co-ordinate system.
    nominal: int = 0
    #: From linking; None for the national value.
    accuracy: int | None = None
    #: Linking announced it as an unknown group with repositioning information.
    repositions: bool = False
    #: The LRBG before it, if that was crossed in the same sense (3.4.2.3.3).
    previous: int = UNKNOWN_GROUP
    reported_with: set[int] = field(default_factory=set)
    #: Shared by the groups whose distances from each other are known from linking.
    chain: object = field(default_factory=object)
    unlinked: Unlinked | None = None


class Position(Component[BaseView]):
    def connect(self) -> None:
        #: A new LRBG may have moved the train against stored locations, and these against each other.
        self.relocated: Topic[[]] = Topic()
        self.evc.data.train_set.subscribe(self.locate)
        #: Any group, linked or not.
        self.group_passed: Topic[[Fix]] = Topic()

    def reset(self) -> None:
        self.antenna_offset = self.evc.config.antenna_offset_mm
        #: Q_NVLOCACC
        self.default_accuracy = self.parts.national_defaults.q_nvlocacc
        self.reading = self._latest = self._before = pb.Odometry()
        self._read_ms = self._travelled = 0
        self.odometer = 0
        self.correction = 0
        self.orientation = 1
        #: The sense of the present or last movement; 0 before the first.
        self.movement = 0
        self.speed_kmh = 0.0
        self.still = True
        #: Some balises of a group have been read, and more may follow.
        self.over_group = False
        self.lrbg: Fix | None = None
        self.valid = False
        self.passed: list[Fix] = []
        self.reported: list[Fix] = []
        #: What the confidence interval grows from: the LRBG or, without one, the last group read.
        self.reference: Fix | None = None
        self.unlinked = Unlinked()
        self.locate()

    def measure(self, reading: pb.Odometry, at_ms: int) -> None:
        speed, odometer = reading.speed_mm_s, reading.distance_mm
        step = odometer - self._latest.distance_mm
        self._before, self._latest, self._read_ms = self._latest, reading, at_ms
        self._travelled += abs(step)
        if moved := speed or step:
            self.movement = 1 if moved > 0 else -1
        self.reading, self.odometer = reading, odometer
        self.still = speed == 0
        self.speed_kmh = abs(speed) * 36 / 10_000
        self.locate()

    def reading_at(self, at_ms: int) -> pb.Odometry:
        """What the odometer showed at an instant of the last cycle of movement."""
        latest, age = self._latest, min(self._read_ms - at_ms, CYCLE_MS)
        if age <= 0:
            return latest
        reading = pb.Odometry(speed_mm_s=latest.speed_mm_s, speed_doubt_mm_s=latest.speed_doubt_mm_s)
        for counter in ("distance_mm", "doubt_minus_mm", "doubt_plus_mm"):
            now, before = getattr(latest, counter), getattr(self._before, counter)
            setattr(reading, counter, now - (now - before) * age // CYCLE_MS)
        return reading

    def go_to(self, at_ms: int) -> None:
        """Put the train where it was at that instant."""
        self.reading = self.reading_at(at_ms)
        self.odometer = self.reading.distance_mm
        self.locate()

    @property
    def travelled(self) -> int:
        """The distance run so far, forwards and backwards added up."""
        return self._travelled - abs(self._latest.distance_mm - self.odometer)

    def acceleration(self) -> float:
        """In m/s². A moving train has a reading in every cycle."""
        return (abs(self._latest.speed_mm_s) - abs(self._before.speed_mm_s)) / CYCLE_MS

    def turn(self, orientation: int) -> None:
        config = self.evc.config
        from_b = orientation < 0 and config.HasField("antenna_offset_b_mm")
        self.antenna_offset = config.antenna_offset_b_mm if from_b else config.antenna_offset_mm
        self.orientation = orientation
        self.locate()

    def set_default_accuracy(self, accuracy: int) -> None:
        self.default_accuracy = accuracy
        self.locate()

    def locate(self) -> None:
        """Work out the train's ends anew."""
        ends = self.ends = self.train_ends(self.orientation, self.reference)
        self.front, self.max_front = ends["front"], ends["max front"]
        self.min_front, self.min_antenna = ends["min front"], ends["min antenna"]

    def train_ends(self, sense: int, since: Fix | None) -> dict[TrainEnd, int]:
        """3.6.4.4"""
        front = self.estimated_front(sense)
        over, under = self.doubts(sense, since)
        return {
            "front": front,
            "max front": front + under,
            "min front": front - over,
            "min antenna": front - over - self.antenna_offset,
            "min rear": front - over - self.evc.data.length_mm,
        }

    def estimated_front(self, sense: int) -> int:
        return sense * (self.odometer + self.correction) + self.antenna_offset

    def doubts(self, sense: int, since: Fix | None) -> tuple[int, int]:
        """Over-reading and under-reading, each with the accuracy of the group's location (3.6.4)."""
        if since is None:
            return 0, 0
        accuracy = self.default_accuracy if since.accuracy is None else since.accuracy
        minus = self.reading.doubt_minus_mm - since.doubt_minus + accuracy
        plus = self.reading.doubt_plus_mm - since.doubt_plus + accuracy
        return (minus, plus) if sense > 0 else (plus, minus)

    def reference_for(self, source: Fix | None) -> Fix | None:
        """What the confidence interval for data from `source` grows from (3.6.4.2, 3.6.4.7)."""
        return (source and source.unlinked and source.unlinked.last) or self.reference

    def max_safe_front(self, sense: int, source: Fix | None) -> int:
        return self.estimated_front(sense) + self.doubts(sense, self.reference_for(source))[1]

    def min_rear(self) -> int:
        return self.min_front - self.evc.data.length_mm

    def fix_at(self, at_ms: int) -> Fix:
        """Where the antenna was at an instant of the last cycle of movement."""
        before, odometer = self._before, self.reading_at(at_ms).distance_mm
        crossing = self.movement or self.orientation
        return Fix(
            at_ms, odometer, before.doubt_minus_mm, before.doubt_plus_mm, crossing, odometer + self.correction
        )

    def place_of(self, fix: Fix) -> int:
        """At its linking distance from the LRBG if that is known, else at the estimated one (3.6.4.3)."""
        return fix.location if self.lrbg and fix.chain is self.lrbg.chain else fix.odometer + self.correction

    def relocate(self, fix: Fix, location: int) -> None:
        """Linking says where the next LRBG is (3.6.4.3 a).

        Data from unlinked groups goes by the estimated distance, so it moves with the train (3.6.4.3 b).
        """
        error = location - fix.odometer - self.correction
        self.correction += error
        self.unlinked.shift += error
        fix.location = location

    def relocate_unlinked(self, fix: Fix, location: int) -> None:
        """The other way round, for linking that came from an unlinked group."""
        self.unlinked.shift += fix.odometer + self.correction - location

    def tie(self, fix: Fix, to: Fix, distance: int) -> None:
        """Linking says that a group passed earlier lies `distance` from `to`."""
        fix.location, fix.chain = to.location + distance, to.chain

    def join(self, fix: Fix, source: Fix, distance: int) -> None:
        """The next LRBG was announced from `source`, which lies `distance` from it."""
        if source.location == fix.location + distance:
            fix.chain = source.chain
        else:
            self.tie(source, fix, distance)

    def learn(self, fix: Fix, *, accuracy: int, nominal: int) -> None:
        """Linking has come for a group that was passed without it (3.6.4.2.3, 3.4.2.3.3.1)."""
        fix.accuracy, fix.nominal = accuracy, fix.nominal or nominal
        self.locate()

    def set_over_group(self, over: bool) -> None:
        self.over_group = over

    def pass_group(self, fix: Fix, *, linked: bool) -> None:
        if linked:
            if self.lrbg and self.lrbg.nid == fix.nid and not fix.nominal:  # 3.4.2.3.3.5
                fix.previous, fix.crossing, fix.nominal = (
                    self.lrbg.previous,
                    self.lrbg.crossing,
                    self.lrbg.nominal,
                )
            elif self.lrbg and self.valid and self.lrbg.crossing == fix.crossing:
                fix.previous = self.lrbg.nid
            self.lrbg, self.valid = fix, True
            self.passed = [*self.passed, fix][-self.fixed.remembered_lrbgs :]
            self.unlinked.last, self.unlinked = None, Unlinked()
        else:
            fix.unlinked, self.unlinked.last = self.unlinked, fix
        self.reference = self.lrbg or fix
        self.locate()
        if linked:
            self.relocated.publish()
        self.group_passed.publish(fix)

    def find(self, nid: int) -> Fix | None:
        """The group that a radio message refers to (3.6.2.2.2 c)."""
        return next((fix for fix in reversed(self.reported + self.passed) if fix.nid == nid), None)

    def note_reported(self) -> None:
        if self.lrbg:
            self.lrbg.reported_with.add(self.lrbg.previous)
            if self.lrbg not in self.reported:
                self.reported = [*self.reported, self.lrbg][-self.fixed.remembered_lrbgs :]

    def reported_ambiguously(self, fix: Fix) -> bool:
        return len({nid for seen in self.reported if seen.nid == fix.nid for nid in seen.reported_with}) > 1

    def assign_coordinates(self, fix: Fix, *, nominal: bool) -> None:
        """The RBC says which way a single balise was passed (3.4.2.3.3.6)."""
        if not fix.nominal:
            fix.nominal = fix.crossing if nominal else -fix.crossing

    def invalidate(self) -> None:
        self.valid = False

    def revalidate(self) -> None:
        self.valid = self.lrbg is not None

    def forget(self) -> None:
        self.lrbg = self.reference = None
        self.valid = False
        self.passed, self.reported = [], []
        self.locate()

    def nominal(self) -> int:
        """The sense that reported directions refer to; 0 if there is none (3.4.2.3.3)."""
        if self.lrbg is None:
            return 0
        return self.lrbg.nominal or (self.lrbg.crossing if self.lrbg.previous != UNKNOWN_GROUP else 0)

    def direction(self, sense: int) -> int:
        """A sense, coded relative to the LRBG."""
        product = sense * self.nominal()
        return int(product > 0) if product else _UNKNOWN_DIRECTION

    def describe(self) -> Record:
        """The variables that position reports and JRU headers share (3.6.5.1.2)."""
        if self.lrbg is None:
            nid, side, scale = UNKNOWN_GROUP, 0, 1
            distance = over = under = SPECIAL_DISTANCE
        else:
            ahead = self.orientation * self.front - self.lrbg.location
            over, under = self.front - self.min_front, self.max_front - self.front
            scale = 1 if max(abs(ahead), over, under) < 32_000_000 else 2
            unit = 10 ** (scale + 2)
            nid, side = self.lrbg.nid, -1 if ahead < 0 else 1
            distance = min((abs(ahead) + unit // 2) // unit, SPECIAL_DISTANCE)
            over = min(max(-(-over // unit), 0), SPECIAL_DISTANCE)
            under = min(max(-(-under // unit), 0), SPECIAL_DISTANCE)
        return {
            "Q_SCALE": scale,
            "NID_LRBG": nid,
            "D_LRBG": distance,
            "Q_DIRLRBG": self.direction(self.orientation),
            "Q_DLRBG": self.direction(side),
            "L_DOUBTOVER": over,
            "L_DOUBTUNDER": under,
        }
