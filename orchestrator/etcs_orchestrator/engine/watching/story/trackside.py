"""What the track has told the train: the groups that it passed, and every packet with its reference."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, filterfalse
from typing import Any, NamedTuple, TypeVar

from etcs_orchestrator.engine.watching.observer import decoded
from etcs_orchestrator.engine.watching.pages import History, Scratch, chained, close, merged
from etcs_orchestrator.engine.watching.path import Path
from etcs_orchestrator.engine.watching.story.timeline import NEVER, Fact, Timeline, between, by_time
from etcs_orchestrator.engine.watching.story.tolerances import BALISE_SPACING_MM
from etcs_wire import Record, WireError
from etcs_wire.packets import is_raw

T = TypeVar("T")
V = TypeVar("V", bound=Hashable)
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
        decoded(message.kind, message.data, message.version, True)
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
    reference: int = UNKNOWN_GROUP  # The group at `origin_mm`.

    def mm(self, distance: int) -> int:
        return distance * unit_mm(self.packet)


def _passages(telegrams: Iterable[Fact], path: Path) -> Iterator[Passage]:
    last: Passage | None = None
    for telegram in (telegram for telegram in telegrams if telegram.record):
        record = telegram.record
        nid = record["NID_C"] << 14 | record["NID_BG"]
        again = last and any(one.record["N_PIG"] == record["N_PIG"] for one in last.telegrams)
        if not last or last.nid != nid or again:
            if last:
                yield last
            last = Passage(nid)
        last.telegrams.append(telegram)
        last.places_mm.append(path.antenna_mm(telegram.t_ms))
    if last:
        yield last


def _hear(fact: Fact, reference: Passage | None) -> Iterator[Heard]:
    origin_mm, shift_mm = (reference.place_mm, reference.doubt_mm) if reference else (None, 0)
    whole_ms = max(fact.t_ms, reference.end_ms) if reference else fact.t_ms
    nid = reference.nid if reference else UNKNOWN_GROUP
    if "D_REF" in fact.record:
        shift_mm += abs(fact.record["D_REF"]) * unit_mm(fact.record)
    # A packet that its system version does not define means nothing (SUBSET-026 3.17.3.5, 3.17.3.11).
    for packet in filterfalse(is_raw, fact.packets):
        if packet["NID_PACKET"] == _INFILL_REFERENCE:
            origin_mm = None
        by_radio = fact.message.kind == "radio"
        old = fact.message.version < 2 if by_radio else fact.record["M_VERSION"] >> 4 == 1
        yield Heard(fact.t_ms, fact.seq, packet, origin_mm, shift_mm, by_radio, old, whole_ms, nid)


class Trackside:
    """A long line repeats the same few things, so a question about all of the past is answered in one go."""

    def __init__(
        self,
        telegrams: Sequence[Fact],
        loops: Sequence[Fact],
        radio: Sequence[Fact],
        path: Path,
        scratch: Scratch,
    ) -> None:
        self.telegrams, self.loops, self.radio = telegrams, loops, radio
        self._scratch = scratch
        self._answers: dict[Hashable, Any] = {}
        self.passages = scratch.keep(_passages(telegrams, path))
        self._passes: dict[int | None, list[int]] = {}  # By group, its places in `passages`.
        for index, passage in enumerate(self.passages):
            self._passes.setdefault(passage.nid, []).append(index)
        self._heard: dict[int, History[Heard]] = defaultdict(scratch.history)
        for heard in merged(
            (one for passage in self.passages for fact in passage.telegrams for one in _hear(fact, passage)),
            (one for fact in radio if fact.packets for one in _hear(fact, self._reference_of(fact))),
            (one for fact in loops for one in _hear(fact, None)),
            key=by_time,
        ):
            self._heard[heard.packet["NID_PACKET"]].append(heard)
        for history in self._heard.values():
            close(history)

    @cached_property
    def longest_passage_ms(self) -> int:
        """No packet's `whole_ms` is later than its `t_ms` by more."""
        return max((passage.end_ms - passage.t_ms for passage in self.passages), default=0)

    def _reference_of(self, message: Fact) -> Passage | None:
        return self.passage_of(message.record.get("NID_LRBG"), message.t_ms)

    def passages_of(self, nid: int | None, t_ms: int) -> Sequence[Passage]:
        return [one for index in self._passes.get(nid, ()) if (one := self.passages[index]).t_ms <= t_ms]

    def passage_of(self, nid: int | None, t_ms: int) -> Passage | None:
        return next(reversed(self.passages_of(nid, t_ms)), None)

    def heard(self, numbers: Sequence[int], to_ms: int, from_ms: int = 0) -> Sequence[Heard]:
        """By number, and then by time."""
        parts = [between(self._heard[number], from_ms, to_ms) for number in numbers if number in self._heard]
        return chained(parts) if parts else ()

    def in_turn(self, numbers: Sequence[int], to_ms: int = NEVER) -> Iterable[Heard]:
        """By time alone."""
        return merged(*(self.heard((number,), to_ms) for number in numbers), key=by_time)

    def once(self, question: Hashable, answer: Callable[[], T]) -> T:
        """Keeps an answer. A function that is part of the question must be the same object each time."""
        if question not in self._answers:
            self._answers[question] = answer()
        known: T = self._answers[question]
        return known

    def values(self, numbers: tuple[int, ...], read: Callable[[Record], Iterable[V]], to_ms: int) -> list[V]:
        """Each value that `read` finds in those packets, once."""

        def first_heard() -> dict[V, int]:
            first: dict[V, int] = {}
            for heard in self.in_turn(numbers):
                for value in read(heard.packet):
                    first.setdefault(value, heard.t_ms)
            return first

        return [value for value, t_ms in self.once((numbers, read), first_heard).items() if t_ms <= to_ms]

    def last_whole_ms(self, numbers: tuple[int, ...], test: Callable[[Heard], object], to_ms: int) -> int:
        """The latest `whole_ms` of those packets that pass a test; before all time if there is none."""

        def latest() -> Timeline[int]:
            line = Timeline(-2 * NEVER, scratch=self._scratch)
            for heard in filter(test, self.in_turn(numbers)):
                line.add(heard.t_ms, heard.seq, max(line.last, heard.whole_ms))
            return line

        return self.once((numbers, test), latest).at(to_ms)

    def messages(self, numbers: tuple[int, ...], to_ms: int, from_ms: int = 0) -> Sequence[Fact]:
        found = (fact for fact in self.radio if fact.number in numbers)
        return between(self.once(numbers, lambda: self._scratch.keep(found)), from_ms, to_ms)

    def national_changes(self, to_ms: int) -> Iterator[tuple[int, Record]]:
        """The default values, and the set after each packet. Version 1 leaves some values as they were."""
        values = DEFAULT_VALUES
        yield -NEVER, values
        for heard in self.in_turn((3, 203), to_ms):
            values = values | heard.packet
            if "Q_NVSRBKTRG" in heard.packet:  # Its name in version 1 (SUBSET-026 6.5.1.5).
                values["Q_NVSBTSMPERM"] = heard.packet["Q_NVSRBKTRG"]
            yield heard.t_ms, values

    @cached_property
    def _national_sets(self) -> list[tuple[int, Record]]:
        first: list[tuple[int, Record]] = []
        for t_ms, values in self.national_changes(NEVER):
            if all(values != known for _, known in first):
                first.append((t_ms, values))
        return first

    def national_values(self, to_ms: int) -> list[Record]:
        """Every set that could be in force, once."""
        return [values for t_ms, values in self._national_sets if t_ms <= to_ms]

    def accuracies_mm(self, to_ms: int) -> list[int]:
        """Every location accuracy that a group could have (SUBSET-026 3.6.4.2.3)."""
        national = [1000 * values["Q_NVLOCACC"] for values in self.national_values(to_ms)]
        return national + self.values((5,), _link_accuracies_mm, to_ms) if 5 in self._heard else national

    def balise_trouble(self, to_ms: int) -> bool:
        """Whether a group could have been found faulty, missing or out of place."""
        return self.faulty_group_ms <= to_ms or bool(self.heard((5,), to_ms))

    @cached_property
    def faulty_group_ms(self) -> int:
        """When the train first met a group that it could find faulty in itself."""
        unread = (telegram for telegram in self.telegrams if not telegram.record)
        unsound = (passage for passage in self.passages if not passage.sound)
        return min(map(by_time, chain(unread, unsound)), default=NEVER + 1)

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
    def _stale(self) -> set[int]:
        """The `seq` of each message whose RBC had sent as high a time stamp before."""
        highest: dict[int, int] = {}
        stale = set()
        for fact in (fact for fact in self.radio if fact.record):
            if fact.record["T_TRAIN"] > highest.get(fact.link["nid_rbc"], -1):
                highest[fact.link["nid_rbc"]] = fact.record["T_TRAIN"]
            else:
                stale.add(fact.seq)
        return stale

    def is_orderly(self, fact: Fact) -> bool:
        """Whether a radio message gives a device no reason to reject it as inconsistent."""
        if not fact.record or not is_consistent(fact):
            return False
        if fact.link["high_priority"] and fact.number not in (15, 16):  # 3.16.3.1.3.1
            return False
        known = fact.record["NID_LRBG"] == UNKNOWN_GROUP or self.passage_of(
            fact.record["NID_LRBG"], fact.t_ms
        )
        return bool(known) and fact.seq not in self._stale
