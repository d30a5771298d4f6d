"""Real time: when each cycle of a run is due on the wall clock, and whose doing an overrun is."""

from bisect import bisect_left
from collections import Counter
from itertools import accumulate

from etcs_node import CYCLE_MS
from etcs_orchestrator.results import Lateness

# A cycle that ends later than this after its time makes the next one start a whole cycle late.
OVERRUN_S = 2 * CYCLE_MS / 1000

# How many cycles started how late, in tenths of a millisecond; a campaign of any length fits.
Tally = Counter[int]


def summarise(tally: Tally) -> Lateness | None:
    if not tally:
        return None
    tenths = sorted(tally)
    below = list(accumulate(tally[value] for value in tenths))

    def quantile(share: float) -> float:
        return tenths[bisect_left(below, share * below[-1])] / 10

    return Lateness(cycles=below[-1], median_ms=quantile(0.5), p99_ms=quantile(0.99), max_ms=quantile(1))


class Pace:
    """The wall clock of one run. It starts after the first cycle, in which a device may be resetting."""

    def __init__(self, tally: Tally) -> None:
        self._tally = tally
        self._epoch: float | None = None
        self._first_ms: int | None = None
        self._started_ms = -1
        self._device_s = 0.0  # Spent waiting for the device since a cycle last started on time.

    def due(self, now_ms: int, clock: float) -> float:
        if self._first_ms is None:
            self._first_ms = now_ms
        if self._epoch is None:
            if now_ms == self._first_ms:
                return clock
            self._epoch = clock - self._first_ms / 1000
        return self._epoch + now_ms / 1000

    def sent(self, now_ms: int, clock: float) -> None:
        if self._epoch is not None and now_ms > self._started_ms:
            self._started_ms = now_ms
            late_s = max(0, clock - self._epoch - now_ms / 1000)
            self._tally[round(late_s * 10_000)] += 1
            if late_s < 0.02:
                self._device_s = 0

    def waited_for_device(self, seconds: float) -> None:
        if self._epoch is not None:
            self._device_s += seconds

    def overrun(self, now_ms: int, clock: float, device: str) -> str | None:
        late_s = 0 if self._epoch is None else clock - self._epoch - now_ms / 1000
        if late_s <= OVERRUN_S:
            return None
        what = f"the cycle at {now_ms / 1000:.1f} s was not done {late_s * 1000:.0f} ms after its time"
        if self._device_s > late_s / 2:
            return f"real-time overrun while waiting for {device}: {what}"
        return f"real-time overrun of the lab's own: {what}"
