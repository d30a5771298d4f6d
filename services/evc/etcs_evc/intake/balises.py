"""Balise groups: putting telegrams together, and message consistency (3.4.1, 3.4.2, 3.16.2)."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple, Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.events import Topic
from etcs_evc.base.units import UNKNOWN_GROUP, group_id
from etcs_evc.base.version_1 import packets_from_version_1
from etcs_evc.intake.acceptance import Acceptance
from etcs_evc.position.location import Location
from etcs_evc.position.train import Fix
from etcs_evc.procedures import ProceduresView
from etcs_evc.stored.messages import Item, Message, for_direction, split
from etcs_evc.stored.versions import SUPPORTED
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record, WireError, decode

_FITS_ALL, _FITS_NONE = 255, 254
_DUPLICATES_NEXT, _DUPLICATES_PREVIOUS = 1, 2
_LINKED_FAULTY, _UNLINKED_FAULTY = 1, 2


class Balise(NamedTuple):
    telegram: Record
    fix: Fix
    #: No variable has a spare value.
    valid: bool


@dataclass
class Group:
    """What has been read of one group."""

    last: Fix
    nid: int = UNKNOWN_GROUP
    #: By N_PIG, in the order read.
    balises: dict[int, Balise] = field(default_factory=dict)
    unreadable: int = 0
    #: How many of those came before the first balise that was read.
    ahead: int = 0

    @property
    def size(self) -> int:
        return 1 + max((int(b.telegram["N_TOTAL"]) for b in self.balises.values()), default=0)

    @property
    def linked(self) -> bool:
        return any(balise.telegram["Q_LINK"] for balise in self.balises.values())

    @property
    def order(self) -> int:
        """+1 if read in the nominal direction, -1 in reverse, 0 if that cannot be told."""
        numbers = list(self.balises)
        return 0 if len(numbers) < 2 else 1 if numbers[1] > numbers[0] else -1

    def values(self, name: str) -> set[int]:
        return {balise.telegram[name] for balise in self.balises.values()}

    def packets(self) -> list[Record]:
        return [packet for balise in self.balises.values() for packet in balise.telegram["packets"]]

    def duplicates(self, number: int, other: int) -> bool:
        wanted = _DUPLICATES_NEXT if other > number else _DUPLICATES_PREVIOUS
        return number in self.balises and self.balises[number].telegram["M_DUP"] == wanted

    def telegrams_to_use(self) -> list[Record]:
        """By N_PIG. Of two duplicates the later counts, unless it alone is a default (3.16.2.4.8)."""
        used = {number: balise.telegram for number, balise in self.balises.items()}
        for earlier, later in pairwise(self.balises):
            paired = abs(later - earlier) == 1 and self.duplicates(earlier, later) and earlier in used
            if paired and self.duplicates(later, earlier):
                del used[later if _is_default(used[later]) and not _is_default(used[earlier]) else earlier]
        return [used[number] for number in sorted(used)]


def _is_default(telegram: Record) -> bool:
    return any(packet["NID_PACKET"] == 254 for packet in telegram["packets"])


def read_telegram(kind: str, data: bytes) -> tuple[Record | None, bool]:
    """The telegram in version 2 terms, or None if it is undecodable; and whether it is valid."""
    for strict in (True, False):
        try:
            telegram = decode(kind, data, strict=strict)
        except WireError:
            continue
        if telegram["M_VERSION"] >> 4 == 1:
            telegram["packets"] = packets_from_version_1(telegram["packets"], telegram["NID_C"])
        return telegram, strict
    return None, False


class _View(ProceduresView, Protocol):
    acceptance: Acceptance


class Balises(Component[_View]):
    def connect(self) -> None:
        #: The user bits of every telegram, whatever becomes of it.
        self.telegram_read: Topic[[bytes]] = Topic()

    def reset(self) -> None:
        self.group: Group | None = None

    def receive(self, frame: pb.Telegram, at_ms: int) -> None:
        fix = self.evc.position.fix_at(at_ms)
        self.close_if_left(fix.odometer)
        data = self.user_bits(frame)
        if not data:
            self.add_unreadable(fix)
            return
        self.telegram_read.publish(data)
        version = data[0] >> 4 & 7
        if version not in SUPPORTED:
            self.unsupported(version)
            return
        if self.evc.covers.hides(data):
            return
        telegram, valid = read_telegram("balise", data)
        if telegram is None:
            self.add_unreadable(fix)
        elif telegram["Q_UPDOWN"] and not self.covered(telegram):
            self.add(Balise(telegram, fix, valid))

    def user_bits(self, frame: pb.Telegram) -> bytes:
        if not (frame.shaped_bits and frame.data):
            return frame.data
        from etcs_wire.shaping import deshape

        try:
            return deshape(frame.data, frame.shaped_bits).user
        except WireError:
            return b""

    def unsupported(self, version: int) -> None:
        """3.17.3.5"""
        if version > max(SUPPORTED):
            self.evc.events.add("version too high")
            self.evc.settle()

    def covered(self, telegram: Record) -> bool:
        markers = [p["NID_VBCMK"] for p in telegram["packets"] if p["NID_PACKET"] == 0]
        return any(self.evc.covers.holds(telegram["NID_C"], marker) for marker in markers)

    def order_cover(self, packet: Record) -> None:
        if packet["Q_VBCO"]:
            self.evc.covers.set(packet["NID_C"], packet["NID_VBCMK"], packet["T_VBC"])
        else:
            self.evc.covers.remove(packet["NID_C"], packet["NID_VBCMK"])

    def open(self, fix: Fix) -> Group:
        """The group that is being read, or a new one that begins here."""
        self.group = self.group or Group(fix)
        self.evc.position.set_over_group(True)
        return self.group

    def abandon(self) -> None:
        self.group = None
        self.evc.position.set_over_group(False)

    def add_unreadable(self, fix: Fix) -> None:
        group = self.open(fix)
        group.last = fix
        group.unreadable += 1
        if group.balises and len(group.balises) + group.unreadable - group.ahead >= group.size:
            self.close()

    def add(self, balise: Balise) -> None:
        telegram = balise.telegram
        nid = balise.fix.nid = group_id(telegram["NID_C"], telegram["NID_BG"])
        if self.group and self.begins_another(self.group, balise):
            self.close()
        group = self.open(balise.fix)
        if not group.balises:
            group.ahead = group.unreadable
        group.nid, group.last = nid, balise.fix
        group.balises[telegram["N_PIG"]] = balise
        if self.complete(group, telegram["N_PIG"]):
            self.close()

    def begins_another(self, group: Group, balise: Balise) -> bool:
        if not group.balises:
            return bool(balise.telegram["N_TOTAL"] == 0)
        number = balise.telegram["N_PIG"]
        if group.nid != balise.fix.nid or number in group.balises:
            return True
        gaps = abs(number - next(reversed(group.balises)))
        return self.out_of_reach(group, balise.fix.odometer, gaps)

    def out_of_reach(self, group: Group, odometer: int, gaps: int) -> bool:
        """Whether a place is too far from the last balise for that many gaps (3.16.2.1.3 a)."""
        reach = gaps * self.fixed.balise_spacing_mm
        # A tenth more, for the odometer's error.
        return abs(odometer - group.last.odometer) > reach + reach // 10

    def complete(self, group: Group, number: int) -> bool:
        return group.size == 1 or (group.order != 0 and number == (group.size - 1 if group.order > 0 else 0))

    def update(self) -> None:
        self.close_if_left(self.evc.position.odometer)

    def close_if_left(self, odometer: int) -> None:
        """End a group whose remaining balises are overdue."""
        group = self.group
        if group:
            lacking = max(group.size - len(group.balises) - group.unreadable, 1)
            if self.out_of_reach(group, odometer, lacking):
                self.close()

    def close(self) -> None:
        group = self.group
        self.abandon()
        if group and not self.against_permitted_direction(group):
            if group.balises and len(group.balises) + group.unreadable > group.size:
                # The group has no room for them all, so some are a group of their own.
                group.unreadable = max(group.size - len(group.balises), 0)
                self.evaluate(Group(group.last))
            self.evaluate(group)
            self.evc.settle()

    def against_permitted_direction(self, group: Group) -> bool:
        """3.14.3.6"""
        return group.last.crossing == -self.evc.movement.permitted_sense()

    def evaluate(self, group: Group) -> None:
        evc = self.evc
        if not group.balises:
            self.reject(group, _UNLINKED_FAULTY)  # 3.16.2.2.1
            return
        fix = group.balises[min(group.balises)].fix
        fix.location = fix.odometer + evc.position.correction
        fix.nominal = group.order * fix.crossing
        repositioning = any(
            packet["NID_PACKET"] == 16 and for_direction(packet, fix.nominal, self.sense(fix))
            for packet in group.packets()
        )
        if group.linked and repositioning:
            evc.linking.check_second_repositioning(fix)
        if group.linked and evc.linking.in_use():
            link = evc.linking.identify(fix, repositioning=repositioning)
            if link is None:
                return
            if not self.consistent(group, direction_known=True):
                evc.linking.react(link, _LINKED_FAULTY)
                return
            evc.linking.confirm(link, fix)
        elif not self.consistent(group, direction_known=bool(group.order)):
            self.reject(group, _LINKED_FAULTY if group.linked else _UNLINKED_FAULTY)
            return
        elif group.linked:
            evc.linking.take_unchecked(fix)
        self.accept(group, fix)

    def consistent(self, group: Group, *, direction_known: bool) -> bool:
        return self.sound(group) and self.whole(group, direction_known=direction_known)

    def sound(self, group: Group) -> bool:
        """Whether the telegrams are valid and fit each other (3.16.2.4.1 c, d)."""
        counters = group.values("M_MCOUNT") - {_FITS_ALL}
        return (
            all(balise.valid for balise in group.balises.values())
            and len(counters) <= 1
            and _FITS_NONE not in counters
            and len(group.values("N_TOTAL")) == len(group.values("Q_LINK")) == 1
            and max(group.balises) < group.size
        )

    def whole(self, group: Group, *, direction_known: bool) -> bool:
        """Whether each balise, or its duplicate, was read (3.16.2.4.2, 3.16.2.4.4.1)."""
        missing = [number for number in range(group.size) if number not in group.balises]
        if not missing:
            return not group.unreadable
        directional = not all(p["NID_PACKET"] == 44 or for_direction(p, 0, 1) for p in group.packets())
        return (direction_known or not directional) and all(
            group.duplicates(number - 1, number) or group.duplicates(number + 1, number) for number in missing
        )

    def reject(self, group: Group, m_error: int) -> None:
        """3.16.2.4.4, 3.16.2.5.1"""
        self.evc.reports.balise_error(group.nid, m_error)
        sense = self.sense(group.last)
        inhibited = self.sound(group) if group.balises else False
        inhibited = inhibited and any(
            packet["NID_PACKET"] == 145
            and (not group.order or for_direction(packet, group.order * group.last.crossing, sense))
            for packet in group.packets()
        )
        if self.active("balise error brake") and not inhibited:
            self.evc.brakes.demand("balise error")

    def sense(self, fix: Fix) -> int:
        return fix.crossing if self.active("crossing direction") else self.evc.position.orientation

    def accept(self, group: Group, fix: Fix) -> None:
        evc = self.evc
        sense, nid_c = self.sense(fix), fix.nid >> 14
        first_ms = min(balise.fix.at_ms for balise in group.balises.values())
        message = Message("balise", fix, sense, Location(evc.position, fix, sense), nid_c, first_ms)
        evc.covers.check_country(nid_c)
        new_country = evc.national.check_country(nid_c)
        message.version = max(group.values("M_VERSION")) >> 4
        evc.versions.met(message.version, new_country=new_country)
        if evc.acceptance.mode_accepts(message, Item("group_identity", {})):
            evc.position.pass_group(fix, linked=group.linked)
            evc.staff_responsible.check_group(fix.nid)
            evc.shunting.check_group(fix.nid)
            if group.linked:
                evc.reports.new_lrbg()
        # Infill runs to the end of its own telegram only.
        plain: list[Record] = []
        infill: list[Record] = []
        for telegram in group.telegrams_to_use():
            packets = [p for p in telegram["packets"] if for_direction(p, fix.nominal, sense)]
            start = next((n for n, p in enumerate(packets) if p["NID_PACKET"] == 136), len(packets))
            plain += packets[:start]
            infill += packets[start:]
        message.items = split(plain + infill, self.parts.packet_kinds, nid_c)
        evc.acceptance.receive(message)
