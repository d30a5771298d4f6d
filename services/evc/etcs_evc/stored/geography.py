"""The geographical position: the track kilometre of the front end (3.6.6)."""

from typing import NamedTuple

from etcs_evc.base.component import Component
from etcs_evc.base.units import group_ids, scale_mm
from etcs_evc.position import PositionView
from etcs_evc.position.location import Location
from etcs_evc.position.train import Fix
from etcs_evc.stored.messages import Message
from etcs_wire import Record

#: M_POSITION
_NO_MORE = 2**24 - 1


class Announced(NamedTuple):
    nid: int
    offset_mm: int
    #: The kilometres rise in the group's nominal direction.
    rising: bool
    metres: int


class Reference(NamedTuple):
    location: Location
    #: +1 if the kilometres rise in the sense of the location, else -1.
    counting: int
    metres: int


class Geography(Component[PositionView]):
    def connect(self) -> None:
        self.evc.position.group_passed.subscribe(self.detect)

    def reset(self) -> None:
        self.forget_announced()
        self.reference: Reference | None = None

    def forget_announced(self) -> None:
        #: Those whose group is yet to come, and those whose offset is yet to be run.
        self.announced: list[Announced] = []
        self.located: list[Reference] = []

    def store(self, packet: Record, message: Message) -> None:
        """3.6.6.3, 3.6.6.4"""
        entries, position = packet["positions"], self.evc.position
        self.forget_announced()
        self.announced = [
            Announced(
                nid, entry["D_POSOFF"] * scale_mm(packet), bool(entry["Q_MPOSITION"]), entry["M_POSITION"]
            )
            for nid, entry in zip(group_ids(entries, message.nid_c), entries, strict=True)
        ]
        passed = position.reported if message.medium == "rbc" else [message.fix] if message.fix else []
        named = {each.nid for each in self.announced}
        if last := next((fix for fix in reversed(passed) if fix.nid in named), None):
            self.detect(last)
            self.announced = [each for each in self.announced if all(each.nid != fix.nid for fix in passed)]

    def detect(self, fix: Fix) -> None:
        """A group with no co-ordinate system is of no use (3.6.6.7)."""
        position = self.evc.position
        for each in [each for each in self.announced if each.nid == fix.nid and fix.nominal]:
            location = Location(position, fix, position.orientation) + each.offset_mm
            counting = fix.nominal * position.orientation * (1 if each.rising else -1)
            self.announced.remove(each)
            self.located.append(Reference(location, counting, each.metres))

    def update(self) -> None:
        """3.6.6.4.2, 3.6.6.9"""
        for each in sorted(self.located, key=lambda each: each.location):
            if each.location.reached("front"):
                self.located.remove(each)
                self.reference = None if each.metres == _NO_MORE else each
        if self.reference and self.metres(self.reference) < 0:
            self.reference = None

    def metres(self, reference: Reference) -> int:
        """3.6.6.5. After a change of cab, it is the new front end that counts."""
        position, location = self.evc.position, reference.location
        run = position.front * position.orientation * location.sense - location.mm
        return reference.metres + round(reference.counting * run / 1000)
