"""Keeps the frames of a run whose records come late, so that it can be seen again with each in its place.

SUBSET-027 4.1.1.4 gives a record 5 s to reach the recorder. Its time stamp tells when the event happened.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from heapq import heappop, heappush

from etcs_orchestrator.engine.carrying.switchboard import cycle_of
from etcs_orchestrator.engine.carrying.trace import Event
from etcs_orchestrator.engine.sight import Sight
from etcs_orchestrator.engine.watching.observer import Observer
from etcs_orchestrator.engine.watching.pages import Paged
from etcs_orchestrator.engine.watching.story.interfaces import stamp_of
from etcs_orchestrator.engine.watching.story.tolerances import RECORD_MS, RESPONSE_MS

#: A stamp that is older than this on arrival comes of a wrong clock rather than a slow recorder.
OLDEST_MS = 2 * RECORD_MS


def stamped_ms(record: Sight) -> int:
    """When a record says that its event happened; its arrival if that cannot be so."""
    stamp = stamp_of(record.value.record) if record.value.record else None
    return stamp[1] if stamp and 0 <= record.t_ms - stamp[1] <= OLDEST_MS else record.t_ms


def is_late(record: Sight) -> bool:
    return record.t_ms - stamped_ms(record) > RESPONSE_MS


class Archive:
    def __init__(self, events: Iterable[Event], new_observer: Callable[[], Observer]) -> None:
        self.new_observer = new_observer
        #: All that has crossed the interfaces, as it arrived.
        self.arrived = new_observer()
        #: The same frames, each record with the instant of its stamp.
        self.frames: Paged[tuple[int, Event]] = Paged(self.arrived.scratch)
        for event in events:
            self.observe(event)

    def observe(self, event: Event) -> None:
        self.arrived.observe(event)
        last = self.arrived.channels["jru"][-1:]
        self.frames.append((stamped_ms(last[0]) if last and last[0].seq == event.seq else event.t_ms, event))


class Replay:
    """The run once more, as if each record had come at once, by a clock that is `behind_ms` slow."""

    def __init__(self, archive: Archive, behind_ms: int) -> None:
        self.seen = archive.new_observer()
        self.now_ms = 0
        self._frames, self._behind_ms = archive.frames, behind_ms
        self._waiting: list[tuple[int, int, Event]] = []
        self._taken = self._last_record_ms = 0

    def run_to(self, t_ms: int) -> None:
        self.now_ms = max(self.now_ms, t_ms)
        for at_ms, event in self._frames[self._taken :]:
            # No stamp can bring this frame, or any that follows, further forward than OLDEST_MS.
            if (arrived_ms := event.t_ms) - OLDEST_MS > self.now_ms:
                break
            self._taken += 1
            if event.kind == "jru":
                # Records keep their order, and none is moved beyond its arrival.
                at_ms = min(max(cycle_of(at_ms + self._behind_ms), self._last_record_ms), event.t_ms)
                self._last_record_ms, event = at_ms, replace(event, t_ms=at_ms)
            heappush(self._waiting, (at_ms, event.seq, event))
            self._show(min(self.now_ms, arrived_ms - OLDEST_MS - 1))
        self._show(self.now_ms)

    def _show(self, t_ms: int) -> None:
        while self._waiting and self._waiting[0][0] <= t_ms:
            self.seen.observe(heappop(self._waiting)[2])
