"""States over time, and things that happen at an instant."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, Generic, NamedTuple, TypeVar

from etcs_orchestrator.engine.sight import NEVER as NEVER
from etcs_orchestrator.engine.sight import Sight
from etcs_orchestrator.engine.watching.observer import Message
from etcs_wire import Record

T = TypeVar("T")
U = TypeVar("U")
by_time = attrgetter("t_ms")


@dataclass(slots=True, eq=False)
class Fact:
    """A message, an event of a connection, or an action of the driver."""

    t_ms: int  # When it crossed the interface.
    seq: int
    record: Record
    since_ms: int  # When it came about. Only a record says so; for the others it is `t_ms`.
    message: Message

    @classmethod
    def of(cls, sight: Sight) -> "Fact":
        message = sight.value
        record = message.record if message.event == "data" else {}
        return cls(sight.t_ms, sight.seq, record, sight.t_ms, message)

    @property
    def number(self) -> int | None:
        return self.record.get("NID_MESSAGE")

    @property
    def packets(self) -> list[Record]:
        packets: list[Record] = self.record.get("packets", [])
        return packets

    @property
    def link(self) -> dict[str, Any]:
        return self.message.link or {}

    @property
    def event(self) -> str:
        return self.message.event

    def packet(self, *numbers: int) -> Record | None:
        return next((packet for packet in self.packets if packet["NID_PACKET"] in numbers), None)


def between(items: Sequence[T], from_ms: int, to_ms: int) -> Sequence[T]:
    """Those of a sequence in order of `t_ms` that lie in a span, both ends included."""
    return items[bisect_left(items, from_ms, key=by_time) : bisect_right(items, to_ms, key=by_time)]


class Span(NamedTuple):
    start_ms: int
    end_ms: int  # NEVER for the last.
    seq: int
    value: Any


class Timeline(Generic[T]):
    """A state that has one value from each change to the next."""

    def __init__(self, first: T, changes: Iterable[tuple[int, int, T]] = ()) -> None:
        self._times, self._seqs, self._values = [-NEVER], [0], [first]
        for t_ms, seq, value in changes:
            self.add(t_ms, seq, value)

    @classmethod
    def of(cls, sights: Sequence[Sight]) -> "Timeline[Any]":
        return cls(sights[0].value, ((sight.t_ms, sight.seq, sight.value) for sight in sights[1:]))

    def add(self, t_ms: int, seq: int, value: T) -> None:
        if value != self._values[-1]:
            self._times.append(max(t_ms, self._times[-1]))
            self._seqs.append(seq)
            self._values.append(value)

    @property
    def last(self) -> T:
        return self._values[-1]

    def at(self, t_ms: int) -> T:
        return self._values[bisect_right(self._times, t_ms) - 1]

    def span_at(self, t_ms: int) -> Span:
        return self._span(bisect_right(self._times, t_ms) - 1)

    def during(self, from_ms: int, to_ms: int) -> list[T]:
        """Every value that it had in that time, however briefly."""
        return self._values[max(0, bisect_left(self._times, from_ms) - 1) : bisect_right(self._times, to_ms)]

    def _span(self, index: int) -> Span:
        end_ms = self._times[index + 1] if index + 1 < len(self._times) else NEVER
        return Span(self._times[index], end_ms, self._seqs[index], self._values[index])

    def spans(self, from_ms: int = -NEVER, to_ms: int = NEVER) -> Iterator[Span]:
        first = max(0, bisect_left(self._times, from_ms) - 1)
        return map(self._span, range(first, bisect_right(self._times, to_ms)))

    def changes(self) -> Iterator[tuple[T, Span]]:
        """Each change, as the value before it and the span that it begins."""
        return ((self._values[index - 1], self._span(index)) for index in range(1, len(self._times)))

    def map(self, convert: Callable[[T], U]) -> "Timeline[U]":
        values = map(convert, self._values)
        return Timeline(next(values), zip(self._times[1:], self._seqs[1:], values, strict=True))

    def field(self: "Timeline[dict[str, Any]]", name: str) -> "Timeline[Any]":
        return self.map(lambda state: state.get(name))


def joined(convert: Callable[..., U], *timelines: Timeline[Any]) -> Timeline[U]:
    """A state that follows from several others."""
    values = [line.at(-NEVER) for line in timelines]
    result = Timeline(convert(*values))
    changes = [(span, index) for index, line in enumerate(timelines) for _, span in line.changes()]
    for span, index in sorted(changes, key=lambda change: change[0].start_ms):
        values[index] = span.value
        result.add(span.start_ms, span.seq, convert(*values))
    return result
