"""Linking: which group is expected where, and the reaction if it is not (3.4.4, 3.16.2.3)."""

from typing import NamedTuple, Protocol

from etcs_evc.base import BaseView
from etcs_evc.base.component import Component
from etcs_evc.base.events import Topic
from etcs_evc.base.units import group_ids, scale_mm
from etcs_evc.position.location import Location
from etcs_evc.position.train import Fix, Position
from etcs_wire import Record

_UNKNOWN_BG = 16383
_TRIP, _SERVICE_BRAKE = 0, 1
_LINKING_ERROR, _DOUBLE_LINKING_ERROR, _DOUBLE_REPOSITIONING_ERROR = 0, 7, 8


class Link(NamedTuple):
    nid: int
    location: Location
    accuracy: int
    #: The train is to pass it in its nominal direction.
    nominal: bool
    reaction: int
    #: Where the group before it is announced.
    previous: Location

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
        self.evc.position.relocated.subscribe(self.group_detected)

    def reset(self) -> None:
        self.links: list[Link] = []
        #: Announced groups in a row that were not detected.
        self.missed = 0
        #: The link of the repositioning group just found, while a second could answer it (3.16.2.7.2).
        self.answered: Link | None = None

    def store(self, packet: Record, origin: Location, nid_c: int, *, infill: bool) -> None:
        """3.7.3.1 m, n"""
        links, previous, scale = [], origin, scale_mm(packet)
        for entry, nid in zip(packet["links"], group_ids(packet["links"], nid_c), strict=True):
            location, nominal = previous + entry["D_LINK"] * scale, bool(entry["Q_LINKORIENTATION"])
            links.append(
                Link(nid, location, 1000 * entry["Q_LOCACC"], nominal, entry["Q_LINKREACTION"], previous)
            )
            previous = location
        if infill:
            links[:0] = [link for link in self.links if link.location <= origin]
        elif origin.group:
            links = self.catch_up(links, origin.group)
        self.links = [link for link in links if not self.window_passed(link)]

    def catch_up(self, links: list[Link], source: Fix) -> list[Link]:
        """Use linking from an earlier group that lists the LRBG (3.6.4.3 a). Gives the links still ahead."""
        position, lrbg = self.evc.position, self.evc.position.lrbg
        index = next((n for n, link in enumerate(links) if lrbg and link.nid == lrbg.nid), None)
        if lrbg is None or index is None or source.at_ms > lrbg.at_ms or source is lrbg:
            return links
        own, sense = links[index], links[index].location.sense
        position.tie(source, lrbg, -sense * own.location.distance)
        for link in links[:index]:
            if fix := position.find(link.nid):
                position.tie(fix, lrbg, sense * (link.location - own.location))
        position.learn(lrbg, accuracy=own.accuracy, nominal=sense if own.nominal else -sense)
        # After a movement backwards, the LRBG is to be met again.
        behind = sense * (position.odometer - lrbg.odometer) >= 0
        return [
            link._replace(location=link.location.afresh(), previous=link.previous.afresh())
            for link in links[index + behind :]
        ]

    def cut(self, location: Location) -> None:
        self.links = [link for link in self.links if link.location <= location]

    def in_use(self) -> bool:
        return bool(self.links) and self.active("linking")

    def location_of(self, nid: int) -> Location | None:
        return next((link.location for link in self.links if link.nid == nid), None)

    def window_passed(self, link: Link) -> bool:
        return link.location.ahead_of("min antenna") + link.accuracy < 0

    def in_window(self, link: Link, fix: Fix) -> bool:
        """3.4.4.4.3; a repositioning group may come anywhere from the group before it (3.4.4.4.4)."""
        position, sense = self.evc.position, link.location.sense
        over, under = position.doubts(sense, position.reference_for(link.location.group))
        found = sense * (fix.odometer + position.correction)
        first = link.previous if link.repositions else link.location - link.accuracy
        return found + under >= first and found - over <= link.location + link.accuracy

    def expected_at(self, fix: Fix) -> bool:
        return self.in_use() and self.in_window(self.links[0], fix)

    def answers(self, link: Link, fix: Fix, *, repositioning: bool) -> bool:
        """Whether it is the group of that link: by its identity, or else by 3.4.4.4.2.1."""
        if link.repositions:
            return repositioning and self.direction_fits(link, fix) and self.location_of(fix.nid) is None
        return link.nid == fix.nid

    def identify(self, fix: Fix, *, repositioning: bool) -> Link | None:
        """Take the link that a linked group answers; None if its message is not to be used."""
        if not self.answers(self.links[0], fix, repositioning=repositioning):
            if self.location_of(fix.nid) is None or not self.expected_at(fix):
                return None  # 3.16.2.4.3, 3.16.2.3.1.1
            self.miss(self.links.pop(0))  # 3.16.2.3.1 c
            if self.links[0].nid != fix.nid:  # 3.4.4.4.6.1
                return None
        link = self.links.pop(0)
        self.group_detected()
        if not link.repositions:
            self.answered = None  # 3.16.2.7.2.1 b
        if not self.in_window(link, fix):
            self.react(link, _LINKING_ERROR)
            return None
        if fix.nominal and not self.direction_fits(link, fix):
            self.error_found.publish(link.nid, _LINKING_ERROR)
            self.evc.events.add("wrong direction")
            return None
        return link

    def check_second_repositioning(self, fix: Fix) -> None:
        """Brake for a group with repositioning information that fits a link already answered (3.16.2.7.2)."""
        link, lrbg = self.answered, self.evc.position.lrbg
        other = not (lrbg and lrbg.nid == fix.nid) and self.active("linking")
        if link and other and self.answers(link, fix, repositioning=True) and self.in_window(link, fix):
            self.answered = None
            self.error_found.publish(fix.nid, _DOUBLE_REPOSITIONING_ERROR)
            self.brake_reaction.publish()

    def group_detected(self) -> None:
        self.missed = 0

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
        self.answered = link if link.repositions else None
        if not link.repositions:
            source, sense = link.location.group, link.location.sense
            if source and source.unlinked is position.unlinked:
                position.relocate_unlinked(fix, sense * link.location.mm)
            else:
                position.relocate(fix, sense * link.location.mm)
            if source:
                position.join(fix, source, -sense * link.location.distance)

    def update(self) -> None:
        # A group that is being read may yet turn out to be the expected one.
        while self.links and self.window_passed(self.links[0]) and not self.evc.position.over_group:
            link = self.links.pop(0)
            if self.active("linking"):
                self.miss(link)

    def miss(self, link: Link) -> None:
        self.react(link, _LINKING_ERROR)
        self.missed += 1
        if self.missed >= 2:  # 3.16.2.7.1
            self.error_found.publish(link.nid, _DOUBLE_LINKING_ERROR)
            self.brake_reaction.publish()

    def react(self, link: Link, m_error: int) -> None:
        """3.16.2.6"""
        self.error_found.publish(link.nid, m_error)
        if link.reaction == _TRIP:
            self.evc.events.add("linking trip")
        elif link.reaction == _SERVICE_BRAKE:
            self.brake_reaction.publish()
