"""A message from the trackside, split into the kinds of information that 4.8 filters."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Literal, NamedTuple

from etcs_evc.base.units import group_ids
from etcs_evc.base.version_1 import combine
from etcs_evc.position.linking import Linking
from etcs_evc.position.location import Location
from etcs_evc.position.train import Fix
from etcs_wire import Record

BOTH_DIRECTIONS = 2
NATIONAL_SYSTEM = 102

#: A version order comes first, as it decides how the rest is read (3.17.2.5). Level orders decide what
#: is buffered (4.8.1.3), and linking goes before other locations (4.8.1.6).
#: An MA needs speed profile and gradients. It comes before the rest, since a shorter MA deletes only
#: older data (A.3.4). A session may end only when all else is done.
_RANKS = {
    "version_order": -6,
    "level_order": -5,
    "conditional_level_order": -5,
    "linking": -4,
    "static_speed": -3,
    "gradient": -3,
    "authority": -2,
    "tsr_revocation": -1,
    "signal_speed": 2,
    "lssma_on": 2,
    "session_order": 3,
}
#: The values of M_TRACKCOND that have a row of their own in 4.8.4.
_STOPPING_CONDITIONS = (0, 1, 2)


class Item(NamedTuple):
    kind: str
    #: A packet, or the variables of a radio message.
    body: Record
    #: The packets that belong to it, by number: mode profile and lists of balise groups.
    attached: Mapping[int, Record] = {}
    #: For infill, the group at the next main signal.
    infill: int | None = None


@dataclass(slots=True)
class Message:
    medium: Literal["balise", "loop", "rbc", "riu"]
    #: The group that distances count from, if there is one.
    fix: Fix | None
    sense: int
    #: Its location in that sense, shifted by D_REF.
    origin: Location | None
    nid_c: int
    #: When its timers start (3.8.4.2.1).
    at_ms: int
    #: T_TRAIN of a radio message.
    stamp: int | None = None
    items: list[Item] = field(default_factory=list)
    #: The min safe front end when it was put in the transition buffer.
    buffered_at: int | None = None
    #: What a radio message holds for the other direction. It is refused unfiltered.
    misdirected: list[Item] = field(default_factory=list)
    #: The X of the sender's system version.
    version: int = 2

    def holds(self, kind: str) -> bool:
        return any(item.kind == kind for item in self.items)

    def relocate(self) -> None:
        """Its distances count from where its group is known to lie when they are evaluated (3.6.4.3)."""
        if self.origin is not None:
            self.origin = self.origin.afresh()

    def kinds_before(self, item: Item) -> set[str]:
        """What has been evaluated of it when `item` has its turn."""
        return {each.kind for each in takewhile(lambda each: each is not item, self.items)}

    def origin_of(self, item: Item, linking: Linking) -> Location | None:
        """Where its distances start. Infill counts from a group that linking announces (3.8.4.6.4)."""
        return self.origin if item.infill is None else linking.location_of(item.infill)


def for_direction(record: Record, nominal: int, sense: int) -> bool:
    """Whether Q_DIR suits a train facing `sense` at a group whose nominal sense is `nominal` (3.6.3.1)."""
    q_dir = record.get("Q_DIR", BOTH_DIRECTIONS)
    if q_dir == BOTH_DIRECTIONS:
        return True
    if not nominal:
        return record.get("NID_XUSER") == NATIONAL_SYSTEM
    return bool(q_dir == (nominal == sense))


def split(packets: list[Record], kinds: Mapping[int, str], nid_c: int) -> list[Item]:
    """The information in the packets for one direction, in the order in which it is evaluated."""
    items: list[Item] = []
    infill: int | None = None
    attached: dict[int | None, dict[int, Record]] = {None: {}}
    for packet in combine(packets):
        number = packet["NID_PACKET"]
        if number == 136:
            infill = group_ids([packet], nid_c)[0]
            attached.setdefault(infill, {})
        elif number in (49, 80):
            attached[infill][number] = packet
        else:
            items += [Item(kind, packet, attached[infill], infill) for kind in _kinds(packet, kinds, infill)]
    return sorted(items, key=lambda item: (item.infill is not None, _RANKS.get(item.kind, 0)))


def _kinds(packet: Record, kinds: Mapping[int, str], infill: int | None) -> tuple[str, ...]:
    number = packet["NID_PACKET"]
    if number == 12 and packet["V_MAIN"] == 0:
        # A trip order authorises nothing; as infill it is ignored (3.11.6.4).
        return ("signal_speed",) if infill is None else ("authority",)
    if number == 12:
        return "authority", "signal_speed"
    if number == 15:
        return ("authority",)
    if number == 180 and not packet["Q_LSSMA"]:
        return ("lssma_off",)
    if number == 68 and any(c["M_TRACKCOND"] in _STOPPING_CONDITIONS for c in packet.get("conditions", ())):
        return "stopping_condition", "track_condition"
    return (kinds[number],) if number in kinds else ()
