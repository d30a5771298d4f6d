"""A clock for time-outs. It stands still while this process does: after Ctrl-Z, or in a sleeping laptop.

On any other clock, whoever this process was waiting for would be blamed for the pause.
"""

import threading
import time
from collections.abc import Iterator

_TICK_S = 0.1
_GAP_S = 0.5  # Between two readings, this much means that the process did not run.
_PAUSE_S = 3  # A busy machine leaves short gaps too; one this long is a pause that others may have noticed.


class _Clock:
    def __init__(self) -> None:
        self.pauses = 0
        self._lock = threading.Lock()
        self._read_at: float | None = None
        self._date = self._stood_s = 0.0

    def read(self) -> float:
        with self._lock:
            now, date = time.monotonic(), time.time()
            if self._read_at is None:
                threading.Thread(target=self._tick, name="clock", daemon=True).start()
            else:
                if (gap_s := now - self._read_at) > _GAP_S:
                    self._stood_s += gap_s
                # On Linux and macOS, only the calendar shows that the whole machine has slept.
                if date - self._date > _PAUSE_S:
                    self.pauses += 1
            self._read_at, self._date = now, date
            return now - self._stood_s

    def _tick(self) -> None:
        while True:
            time.sleep(_TICK_S)
            self.read()


_CLOCK = _Clock()


def awake() -> float:
    """Seconds from an arbitrary start, without those for which this process was stopped."""
    return _CLOCK.read()


def pauses() -> int:
    """How often this process has been stopped for some seconds."""
    _CLOCK.read()
    return _CLOCK.pauses


def waits(deadline: float) -> Iterator[float]:
    """The time-outs with which to wait, again and again, until `awake()` reaches the deadline."""
    while (left_s := deadline - awake()) > 0:
        yield left_s
