"""Units and identities. Distances are millimetres, times milliseconds and speeds km/h."""

from typing import NamedTuple

from etcs_wire import Record

#: Beyond any location in millimetres and any instant in milliseconds.
FAR = 10**15
#: The distance that stands for "now", "infinite" or "unknown", whatever the scale.
SPECIAL_DISTANCE = 32767
UNKNOWN_GROUP = 0xFFFFFF
#: The NID_RADIO that stands for the short number (3.5.3.15).
SHORT_NUMBER = 2**64 - 1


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


def from_bcd(value: int) -> str:
    """The digits of a number in binary coded decimal, wherever its F digits stand."""
    return f"{value:08x}".replace("f", "")


def to_bcd(digits: str, length: int) -> int:
    """The digits from the left, filled up with F (7.5.1.92)."""
    return int(digits.ljust(length, "f"), 16)
