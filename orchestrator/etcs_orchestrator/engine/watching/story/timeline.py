"""States over time, and things that happen at an instant."""

import bisect
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, repeat
from operator import attrgetter, itemgetter
from typing import Any, Generic, NamedTuple, TypeVar

from etcs_orchestrator.engine.carrying.trace import by_time as by_time
from etcs_orchestrator.engine.sight import NEVER as NEVER
from etcs_orchestrator.engine.sight import Sight
from etcs_orchestrator.engine.watching.observer import Message
from etcs_orchestrator.engine.watching.pages import History, Scratch, bisect_left, bisect_right, merged
from etcs_wire import Record

T = TypeVar("T")
U = TypeVar("U")
by_seq = attrgetter("seq")


@dataclass(slots=True, eq=False)
class Fact:
    """A message, an event of a connection, or an action of the driver."""

    t_ms: int  # When it crossed the interface.
    seq: int
    record: Record
    since_ms: int  # When it came about. Only a record says so; for the others it is `t_ms`.
    message: Message
    own: bool  # Whether the device sent it.
    number: int | None
    packets: Sequence[Record]

    @classmethod
    def of(cls, sight: Sight, own: bool) -> "Fact":
        t_ms, seq, message, _ = sight
        record = message.record if message.event == "data" else {}
        return cls(
            t_ms, seq, record, t_ms, message, own, record.get("NID_MESSAGE"), record.get("packets", ())
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fact) and self.seq == other.seq

    @property
    def link(self) -> dict[str, Any]:
        return self.message.link or {}

    @property
    def event(self) -> str:
        return self.message.event

    def packet(self, *numbers: int) -> Record | None:
        for packet in self.packets:
            if packet["NID_PACKET"] in numbers:
                return packet
        return None


def between(items: Sequence[T], from_ms: int, to_ms: int) -> Sequence[T]:
    """Those of a sequence in order of `t_ms` that lie in a span, both ends included."""
    if not items:
        return ()
    return items[bisect_left(items, from_ms, key=by_time) : bisect_right(items, to_ms, key=by_time)]


class Span(NamedTuple):
    start_ms: int
    end_ms: int  # NEVER for the last.
    seq: int
    value: Any


_span: Callable[[Iterable[Any]], Span] = partial(tuple.__new__, Span)  # Thrice as fast as `Span(...)`.


class Timeline(Generic[T]):
    """A state that has one value from each change to the next.

    One that can change all the time is given the `scratch` of the run, and passes it on to those made of it.
    """

    def __init__(
        self, first: T, changes: Iterable[tuple[int, int, T]] = (), scratch: Scratch | None = None
    ) -> None:
        self.scratch = scratch if scratch and scratch.in_use else None
        new = self.scratch.history if self.scratch else list
        self._times: History[int] = new()
        self._seqs: History[int] = new()
        self._values: History[T] = new()
        self._left: Callable[..., int] = bisect_left if self.scratch else bisect.bisect_left
        self._right: Callable[..., int] = bisect_right if self.scratch else bisect.bisect_right
        self._fields: dict[str, Timeline[Any]] = {}
        self.last, self._last_ms = first, -NEVER
        self._append(-NEVER, 0, first)
        for t_ms, seq, value in changes:
            if value != self.last:
                self._append(t_ms, seq, value)

    @classmethod
    def of(cls, sights: Sequence[Sight], scratch: Scratch) -> "Timeline[Any]":
        return cls(sights[0].value, map(itemgetter(0, 1, 2), sights[1:]), scratch)

    def add(self, t_ms: int, seq: int, value: T) -> None:
        if value != self.last:
            self._fields.clear()
            self._append(t_ms, seq, value)

    def _append(self, t_ms: int, seq: int, value: T) -> None:
        if t_ms > self._last_ms:
            self._last_ms = t_ms
        self.last = value
        self._times.append(self._last_ms)
        self._seqs.append(seq)
        self._values.append(value)

    def at(self, t_ms: int) -> T:
        return self._values[self._right(self._times, t_ms) - 1]

    def span_at(self, t_ms: int) -> Span:
        times = self._times
        index = self._right(times, t_ms) - 1
        end_ms = times[index + 1] if index + 1 < len(times) else NEVER
        return _span((times[index], end_ms, self._seqs[index], self._values[index]))

    def during(self, from_ms: int, to_ms: int) -> Sequence[T]:
        """Every value that it had in that time, however briefly."""
        return self._values[(self._left(self._times, from_ms) or 1) - 1 : self._right(self._times, to_ms)]

    def spans(self, from_ms: int = -NEVER, to_ms: int = NEVER) -> Iterator[Span]:
        return self._spans((self._left(self._times, from_ms) or 1) - 1, self._right(self._times, to_ms))

    def _spans(self, start: int, stop: int) -> Iterator[Span]:
        ends = chain(self._times[start + 1 : stop + 1], (NEVER,))
        columns = self._times[start:stop], ends, self._seqs[start:stop], self._values[start:stop]
        return map(_span, zip(*columns, strict=False))

    def changes(self) -> Iterator[tuple[T, Span]]:
        """Each change, as the value before it and the span that it begins."""
        return zip(self._values, self._spans(1, len(self._times)), strict=False)

    def entered_ms(self, values: Collection[T], t_ms: int) -> int:
        """When it last took one of these values, up to that time; 0 if it has had none in the run."""
        for index in range(self._right(self._times, t_ms) - 1, (self._left(self._times, 0) or 1) - 2, -1):
            if self._values[index] in values:
                return self._times[index]
        return 0

    def map(self, convert: Callable[[T], U]) -> "Timeline[U]":
        values = map(convert, self._values)
        return Timeline(next(values), zip(self._times[1:], self._seqs[1:], values, strict=True), self.scratch)

    def field(self: "Timeline[dict[str, Any]]", name: str) -> "Timeline[Any]":
        if name not in self._fields:
            self._fields[name] = self.map(lambda state: state.get(name))
        return self._fields[name]

    def _numbered(self, number: int) -> Iterable[tuple[int, int, T, int]]:
        changes = zip(self._times[1:], self._seqs[1:], self._values[1:], repeat(number))
        return changes if self.scratch else list(changes)


def joined(convert: Callable[..., U], *timelines: Timeline[Any]) -> Timeline[U]:
    """A state that follows from several others."""
    values = [line.at(-NEVER) for line in timelines]
    scratch = next((line.scratch for line in timelines if line.scratch), None)
    result = Timeline(convert(*values), scratch=scratch)
    changes = (line._numbered(number) for number, line in enumerate(timelines))
    for t_ms, seq, value, number in merged(*changes, key=itemgetter(0)):
        values[number] = value
        result.add(t_ms, seq, convert(*values))
    return result
