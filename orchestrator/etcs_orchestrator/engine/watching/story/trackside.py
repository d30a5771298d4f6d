"""What the track has told the train: the groups that it passed, and every packet with its reference."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from etcs_orchestrator.engine.watching.path import Path
from etcs_orchestrator.engine.watching.story.timeline import NEVER, Fact, between, by_time
from etcs_orchestrator.engine.watching.story.tolerances import BALISE_SPACING_MM
from etcs_wire import Record, WireError, decode

SPECIAL_DISTANCE = 32767  # "Now", "infinite" or "unknown".
UNKNOWN_GROUP = (1 << 24) - 1
_UNITS_MM = {0: 100, 1: 1000, 2: 10_000}  # By Q_SCALE.
_INFILL_REFERENCE = 136
_FITS_ALL, _FITS_NONE = 255, 254  # M_MCOUNT

# SUBSET-026 A.3.2, coded as in packet 3 with Q_SCALE = 1 m.
DEFAULT_VALUES: Record = {
    "Q_SCALE": 1, "V_NVSHUNT": 6, "V_NVSTFF": 8, "V_NVONSIGHT": 6, "V_NVLIMSUPERV": 20, "V_NVUNFIT": 20,
    "V_NVREL": 8, "D_NVROLL": 2, "Q_NVSBTSMPERM": 1, "Q_NVEMRRLS": 0, "Q_NVGUIPERM": 0, "Q_NVSBFBPERM": 0,
    "Q_NVINHSMICPERM": 0, "V_NVALLOWOVTRP": 0, "V_NVSUPOVTRP": 6, "D_NVOVTRP": 200, "T_NVOVTRP": 60,
    "D_NVPOTRP": 200, "M_NVCONTACT": 2, "T_NVCONTACT": 255, "M_NVDERUN": 1, "D_NVSTFF": SPECIAL_DISTANCE,
    "Q_NVDRIVER_ADHES": 0, "A_NVMAXREDADH1": 20, "A_NVMAXREDADH2": 14, "A_NVMAXREDADH3": 14, "Q_NVLOCACC": 12,
    "M_NVAVADH": 0, "M_NVEBCL": 9,
}  # fmt: skip


def unit_mm(record: Record) -> int:
    """0 for the spare value of Q_SCALE."""
    return _UNITS_MM.get(record["Q_SCALE"], 0)


def _link_accuracies_mm(packet: Record) -> Iterator[int]:
    return (1000 * link["Q_LOCACC"] for link in packet["links"])


def quantities(values: Record) -> Record:
    """National values with their distances in millimetres, so that the scale does not matter."""
    return {
        name: value * unit_mm(values) if name.startswith("D_NV") and value != SPECIAL_DISTANCE else value
        for name, value in values.items()
        if "_NV" in name and name != "Q_NVKINT"
    }


def is_consistent(fact: Fact) -> bool:
    """Whether it holds no spare value, which would make a device reject it (SUBSET-026 3.16.1.1)."""
    message = fact.message
    try:
        decode(message.kind, message.data, system_version=message.version, strict=True)
    except WireError:
        return False
    return True


@dataclass
class Passage:
    """One pass over a balise group."""

    nid: int
    telegrams: list[Fact] = field(default_factory=list)
    places_mm: list[int] = field(default_factory=list)

    @property
    def t_ms(self) -> int:
        return self.telegrams[0].t_ms

    @property
    def end_ms(self) -> int:
        return self.telegrams[-1].t_ms

    @property
    def linked(self) -> bool:
        return any(telegram.record["Q_LINK"] for telegram in self.telegrams)

    @cached_property
    def _numbers(self) -> list[int]:
        return [telegram.record["N_PIG"] for telegram in self.telegrams]

    @property
    def place_mm(self) -> int:
        return self.places_mm[self._numbers.index(min(self._numbers))]

    @property
    def doubt_mm(self) -> int:
        """How far the location reference may lie from `place_mm`, when its balise was not read."""
        return BALISE_SPACING_MM * min(self._numbers)

    @property
    def nominal(self) -> int:
        """1 if its nominal direction is that of cab A, -1 if not, and 0 if its balises do not say."""
        slope = (self._numbers[-1] - self._numbers[0]) * (self.places_mm[-1] - self.places_mm[0])
        return (slope > 0) - (slope < 0)

    @cached_property
    def sound(self) -> bool:
        """Whether it gives a device no reason to reject it (SUBSET-026 3.16.2.4)."""
        records = [telegram.record for telegram in self.telegrams]
        whole = list(range(records[0]["N_TOTAL"] + 1))
        counts = {record["M_MCOUNT"] for record in records} - {_FITS_ALL}
        return (
            self._numbers in (whole, whole[::-1])
            and (len(whole) > 1 or self.linked)
            and len(counts) <= 1
            and _FITS_NONE not in counts
            and len({(r["N_TOTAL"], r["Q_LINK"], r["M_VERSION"]) for r in records}) == 1
            and records[0]["M_VERSION"] >> 4 in (1, 2)
            and all(map(is_consistent, self.telegrams))
        )


class Heard(NamedTuple):
    """A packet that reached the train. It may have been rejected; the rules seldom need to know."""

    t_ms: int
    seq: int
    packet: Record
    origin_mm: int | None  # Where its distances count from; None if the lab cannot tell.
    shift_mm: int  # How far that may be out.
    by_radio: bool
    in_version_1: bool = False
    whole_ms: int = 0  # When its message was complete. A train may stand for long within a group.

    def mm(self, distance: int) -> int:
        return distance * unit_mm(self.packet)


class Trackside:
    def __init__(self, telegrams: list[Fact], loops: list[Fact], radio: list[Fact], path: Path) -> None:
        self.telegrams, self.loops, self.radio = telegrams, loops, radio
        self.passages: list[Passage] = []
        self._heard: dict[int, list[Heard]] = defaultdict(list)
        for telegram in telegrams:
            if telegram.record:
                self._pass(telegram, path.antenna_mm(telegram.t_ms))
        self._passages_of: dict[int | None, list[Passage]] = defaultdict(list)
        self._first_heard: dict[object, dict[int, int]] = {}
        for passage in self.passages:
            self._passages_of[passage.nid].append(passage)
            for telegram in passage.telegrams:
                self._hear(telegram, passage)
        for fact in radio:
            self._hear(fact, self.passage_of(fact.record.get("NID_LRBG"), fact.t_ms))
        for fact in loops:
            self._hear(fact, None)
        for heard in self._heard.values():
            heard.sort(key=by_time)

    def _pass(self, telegram: Fact, place_mm: int) -> None:
        record, last = telegram.record, self.passages[-1] if self.passages else None
        nid = record["NID_C"] << 14 | record["NID_BG"]
        again = last and any(one.record["N_PIG"] == record["N_PIG"] for one in last.telegrams)
        if not last or last.nid != nid or again:
            self.passages.append(last := Passage(nid))
        last.telegrams.append(telegram)
        last.places_mm.append(place_mm)

    def _hear(self, fact: Fact, reference: Passage | None) -> None:
        origin_mm, shift_mm = (reference.place_mm, reference.doubt_mm) if reference else (None, 0)
        whole_ms = max(fact.t_ms, reference.end_ms) if reference else fact.t_ms
        if "D_REF" in fact.record:
            shift_mm += abs(fact.record["D_REF"]) * unit_mm(fact.record)
        for packet in fact.packets:
            if packet["NID_PACKET"] == _INFILL_REFERENCE:
                origin_mm = None
            by_radio = fact.message.kind == "radio"
            old = fact.message.version < 2 if by_radio else fact.record["M_VERSION"] >> 4 == 1
            heard = Heard(fact.t_ms, fact.seq, packet, origin_mm, shift_mm, by_radio, old, whole_ms)
            self._heard[packet["NID_PACKET"]].append(heard)

    def passages_of(self, nid: int | None, t_ms: int) -> Sequence[Passage]:
        return between(self._passages_of.get(nid, ()), 0, t_ms)

    def passage_of(self, nid: int | None, t_ms: int) -> Passage | None:
        return next(reversed(self.passages_of(nid, t_ms)), None)

    def values(
        self, numbers: tuple[int, ...], read: Callable[[Record], Iterable[int]], to_ms: int
    ) -> list[int]:
        """Each value that `read` finds in those packets, once. A long line repeats the same few."""
        if (first := self._first_heard.get((numbers, read))) is None:
            first = self._first_heard[numbers, read] = {}
            for heard in sorted(self.heard(numbers, NEVER), key=by_time):
                for value in read(heard.packet):
                    first.setdefault(value, heard.t_ms)
        return [value for value, t_ms in first.items() if t_ms <= to_ms]

    def heard(self, numbers: Sequence[int], to_ms: int, from_ms: int = 0) -> list[Heard]:
        return [one for number in numbers for one in between(self._heard.get(number, ()), from_ms, to_ms)]

    def messages(self, numbers: Sequence[int], to_ms: int, from_ms: int = 0) -> list[Fact]:
        return [fact for fact in between(self.radio, from_ms, to_ms) if fact.number in numbers]

    def national_values(self, to_ms: int) -> list[Record]:
        """Every set that could be in force; version 1 leaves some values as they were."""
        sets = [DEFAULT_VALUES]
        for heard in sorted(self.heard((3, 203), to_ms), key=by_time):
            sets.append(sets[-1] | heard.packet)
            if "Q_NVSRBKTRG" in heard.packet:  # Its name in version 1 (SUBSET-026 6.5.1.5).
                sets[-1]["Q_NVSBTSMPERM"] = heard.packet["Q_NVSRBKTRG"]
        return sets

    def accuracies_mm(self, to_ms: int) -> Iterator[int]:
        """Every location accuracy that a group could have (SUBSET-026 3.6.4.2.3)."""
        yield from (1000 * values["Q_NVLOCACC"] for values in self.national_values(to_ms))
        yield from self.values((5,), _link_accuracies_mm, to_ms)

    def balise_trouble(self, to_ms: int) -> bool:
        """Whether a group could have been found faulty, missing or out of place."""
        return self._balise_trouble_ms <= to_ms

    @cached_property
    def _balise_trouble_ms(self) -> int:
        unread = (telegram for telegram in self.telegrams if not telegram.record)
        unsound = (passage for passage in self.passages if not passage.sound)
        return min(map(by_time, (*self.heard((5,), NEVER), *unread, *unsound)), default=NEVER + 1)

    def foreign_version(self, to_ms: int) -> bool:
        """Whether a telegram had a system version above 2; the rest of it may be unreadable."""
        heads = (telegram.message.data[:1] for telegram in between(self.telegrams, 0, to_ms))
        return any(head and head[0] >> 4 & 7 > 2 for head in heads)

    def contact_supervised(self, to_ms: int) -> bool:
        return any(values["T_NVCONTACT"] != 255 for values in self.national_values(to_ms))

    def radio_trouble(self, to_ms: int) -> bool:
        """Whether a message could have been found faulty, out of sequence or overdue (3.16.3)."""
        return self.contact_supervised(to_ms) or self._disorder_ms <= to_ms

    @cached_property
    def _disorder_ms(self) -> int:
        messages = (fact for fact in self.radio if fact.event == "data")
        return next((fact.t_ms for fact in messages if not self.is_orderly(fact)), NEVER + 1)

    @cached_property
    def _stamp_before(self) -> dict[int, int]:
        """By the `seq` of each message, the highest time stamp that its RBC had sent before."""
        highest: dict[int, int] = {}
        before = {}
        for fact in (fact for fact in self.radio if fact.record):
            before[fact.seq] = highest.get(fact.link["nid_rbc"], -1)
            highest[fact.link["nid_rbc"]] = max(before[fact.seq], fact.record["T_TRAIN"])
        return before

    def is_orderly(self, fact: Fact) -> bool:
        """Whether a radio message gives a device no reason to reject it as inconsistent."""
        if not fact.record or not is_consistent(fact):
            return False
        if fact.link["high_priority"] and fact.number not in (15, 16):  # 3.16.3.1.3.1
            return False
        known = fact.record["NID_LRBG"] == UNKNOWN_GROUP or self.passage_of(
            fact.record["NID_LRBG"], fact.t_ms
        )
        return bool(known) and fact.record["T_TRAIN"] > self._stamp_before[fact.seq]
