"""Linking: which group is expected where, and the reaction if it is not (3.4.4, 3.16.2.3)."""

from typing import NamedTuple, Protocol

from etcs_evc.base import BaseView
from etcs_evc.base.component import Component
from etcs_evc.base.events import Topic
from etcs_evc.base.units import group_ids, scale_mm
from etcs_evc.position.train import Fix, Position
from etcs_wire import Record

_UNKNOWN_BG = 16383
_TRIP, _SERVICE_BRAKE = 0, 1
_LINKING_ERROR, _DOUBLE_LINKING_ERROR = 0, 7


class Link(NamedTuple):
    nid: int
    location: int
    accuracy: int
    #: The train is to pass it in its nominal direction.
    nominal: bool
    reaction: int

    @property
    def repositions(self) -> bool:
        return self.nid & _UNKNOWN_BG == _UNKNOWN_BG


class _View(BaseView, Protocol):
    position: Position


class Linking(Component[_View]):
    def connect(self) -> None:
        #: With the identity of the group, and M_ERROR.
        self.error_found: Topic[[int, int]] = Topic()
        #: The reaction to an error is the service brake.
        self.brake_reaction: Topic[[]] = Topic()

    def reset(self) -> None:
        self.links: list[Link] = []
        self.missed = 0

    def store(self, packet: Record, origin: int, nid_c: int, *, infill: bool) -> None:
        """3.7.3.1 m, n"""
        links = [link for link in self.links if link.location <= origin] if infill else []
        location, scale = origin, scale_mm(packet)
        for entry, nid in zip(packet["links"], group_ids(packet["links"], nid_c), strict=True):
            location += entry["D_LINK"] * scale
            nominal = bool(entry["Q_LINKORIENTATION"])
            links.append(Link(nid, location, 1000 * entry["Q_LOCACC"], nominal, entry["Q_LINKREACTION"]))
        # Linking given from an earlier LRBG may list groups that have been passed since.
        lrbg = self.evc.position.lrbg
        passed = [n for n, link in enumerate(links, 1) if lrbg and link.nid == lrbg.nid]
        links = links[passed[0] if passed else 0 :]
        self.links = [link for link in links if not self.window_passed(link)]

    def cut(self, location: int) -> None:
        self.links = [link for link in self.links if link.location <= location]

    def in_use(self) -> bool:
        return bool(self.links) and self.active("linking")

    def location_of(self, nid: int) -> int | None:
        return next((link.location for link in self.links if link.nid == nid), None)

    def window_passed(self, link: Link) -> bool:
        return self.evc.position.min_antenna > link.location + link.accuracy

    def in_window(self, link: Link, fix: Fix) -> bool:
        """3.4.4.4.3; a repositioning group may come anywhere up to its location (3.4.4.4.4)."""
        position = self.evc.position
        over, under = position.doubts(position.orientation, position.reference)
        found = position.orientation * (fix.odometer + position.correction)
        early = found + under < link.location - link.accuracy and not link.repositions
        return not early and found - over <= link.location + link.accuracy

    def expected_at(self, fix: Fix) -> bool:
        return self.in_use() and self.in_window(self.links[0], fix)

    def identify(self, fix: Fix, *, repositioning: bool) -> Link | None:
        """Take the link that a linked group answers; None if its message is not to be used."""
        index = next((n for n, link in enumerate(self.links) if link.nid == fix.nid), None)
        if index is None:
            expected = self.links[0]
            if not (expected.repositions and repositioning and self.direction_fits(expected, fix)):
                return None
            index = 0
        for skipped in self.links[:index]:
            self.miss(skipped)
        link, self.links = self.links[index], self.links[index + 1 :]
        self.missed = 0
        if not self.in_window(link, fix):
            self.react(link, _LINKING_ERROR)
            return None
        if fix.nominal and not self.direction_fits(link, fix):
            self.error_found.publish(link.nid, _LINKING_ERROR)
            self.evc.events.add("wrong direction")
            return None
        return link

    def take_unchecked(self, fix: Fix) -> None:
        """In a mode that does not check linking, an announced group still settles its link (3.6.4.3 a)."""
        index = next((n for n, link in enumerate(self.links) if link.nid == fix.nid), None)
        if index is not None:
            link, self.links = self.links[index], self.links[index + 1 :]
            if self.in_window(link, fix) and (not fix.nominal or self.direction_fits(link, fix)):
                self.confirm(link, fix)

    def direction_fits(self, link: Link, fix: Fix) -> bool:
        return fix.nominal == (fix.crossing if link.nominal else -fix.crossing)

    def confirm(self, link: Link, fix: Fix) -> None:
        """The group is the one announced, and takes its direction and location from the link."""
        position = self.evc.position
        fix.nominal = fix.crossing if link.nominal else -fix.crossing
        fix.accuracy, fix.repositions = link.accuracy, link.repositions
        if not link.repositions:
            position.relocate(fix, position.orientation * link.location)

    def update(self) -> None:
        # A group that is being read may yet turn out to be the expected one.
        while self.links and self.window_passed(self.links[0]) and not self.evc.position.over_group:
            link = self.links.pop(0)
            if self.active("linking"):
                self.miss(link)

    def miss(self, link: Link) -> None:
        self.react(link, _LINKING_ERROR)
        self.missed += 1
        if self.missed == 2:  # 3.16.2.7.1
            self.missed = 0
            self.error_found.publish(link.nid, _DOUBLE_LINKING_ERROR)
            self.brake_reaction.publish()

    def react(self, link: Link, m_error: int) -> None:
        """3.16.2.6"""
        self.error_found.publish(link.nid, m_error)
        if link.reaction == _TRIP:
            self.evc.events.add("linking trip")
        elif link.reaction == _SERVICE_BRAKE:
            self.brake_reaction.publish()
