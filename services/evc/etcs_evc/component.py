"""What every part of the kernel shares: its way to the others, the clock and a few units."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, NamedTuple

from etcs_wire import Record

if TYPE_CHECKING:
    from etcs_evc.kernel import Evc

#: Beyond any location in millimetres and any instant in milliseconds.
FAR = 10**15
#: The distance that stands for "now", "infinite" or "unknown", whatever the scale.
SPECIAL_DISTANCE = 32767
UNKNOWN_GROUP = 0xFFFFFF

#: Something that has just happened. It holds for one evaluation of the mode transitions.
Event = Literal[
    "isolation selected",
    "shunting selected",
    "shunting granted",
    "exit shunting selected",
    "non-leading selected",
    "override selected",
    "level switched",
    "authority accepted",
    "unconditional stop",
    "trip order",
    "linking trip",
    "wrong direction",
    "contact trip",
    "version too high",
    "stop if in SH",
    "stop if in SR",
    "off the SH list",
    "off the SR list",
    "safety fault",
]


class Level(NamedTuple):
    name: str
    ntc: int | None = None


RADIO_LEVELS = frozenset({"L2", "L3"})
ETCS_LEVELS = frozenset({"L1", "L2", "L3"})


def scale_mm(record: Record) -> int:
    """The unit of a record's distances (7.5.1.129)."""
    return 100 if record["Q_SCALE"] == 0 else 1000 if record["Q_SCALE"] == 1 else 10_000


def length_mm(value: int, scale: int) -> int:
    """A distance whose highest value means "infinite"."""
    return FAR if value == SPECIAL_DISTANCE else value * scale


def group_id(nid_c: int, nid_bg: int) -> int:
    """NID_LRBG (7.5.1.90)."""
    return nid_c << 14 | nid_bg


def group_ids(entries: list[Record], nid_c: int) -> list[int]:
    """The groups of a list, in which a country holds until the next one is named."""
    ids = []
    for entry in entries:
        nid_c = entry.get("NID_C", nid_c)
        ids.append(group_id(nid_c, entry["NID_BG"]))
    return ids


class Clock:
    """The time of this cycle. Asking it about a later instant has the kernel woken then."""

    __slots__ = ("due", "now")

    def __init__(self) -> None:
        self.now = 0
        self.due = FAR

    def reached(self, instant: int) -> bool:
        if instant <= self.now:
            return True
        if instant < self.due:
            self.due = instant
        return False

    def after(self, delay_ms: int) -> int:
        """The instant at which a timer started now runs out."""
        self.reached(self.now + delay_ms)
        return self.now + delay_ms


class Component:
    """One function of the on-board. While being built, it may not use the others."""

    def __init__(self, evc: Evc) -> None:
        self.evc = evc
        self.parts = evc.parts
        self.fixed = evc.parts.fixed
        self.clock = evc.clock
        self.reset()

    def reset(self) -> None:
        """Take the factory state."""

    def active(self, function: str) -> bool:
        """Whether a function of the table in 4.5.2 runs in the current mode."""
        return self.evc.mode in self.parts.functions[function]
