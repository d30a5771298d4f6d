"""Where the train really was, and how fast, at any instant of a run."""

import bisect
from collections.abc import Callable, Iterator

from etcs_node import CYCLE_MS
from etcs_orchestrator.engine.sight import NEVER
from etcs_orchestrator.engine.watching import pages
from etcs_orchestrator.engine.watching.pages import History, Paged, Scratch
from etcs_proto.v1 import node_pb2 as pb


class Path:
    """Follows the balise antenna. There is a sample for each cycle of movement, and none at rest."""

    def __init__(self, scratch: Scratch | None = None) -> None:
        self._scratch = scratch or Scratch()
        self._times: History[int] = [-CYCLE_MS]
        self._antenna: History[int] = [0]
        self._speeds: History[int] = [0]
        self._run: History[int] = [0]
        self._left: Callable[..., int] = bisect.bisect_left
        self._right: Callable[..., int] = bisect.bisect_right
        self._count = self._last_mm = self._run_mm = 0

    def add(self, t_ms: int, motion: pb.Motion) -> None:
        antenna_mm = motion.antenna_mm
        if not self._count:
            self._last_mm = motion.antenna_before_mm
            self._antenna = [self._last_mm]
        self._run_mm += abs(antenna_mm - self._last_mm)
        self._last_mm = antenna_mm
        self._run.append(self._run_mm)
        self._times.append(t_ms)
        self._antenna.append(antenna_mm)
        self._speeds.append(motion.speed_mm_s)
        self._count += 1
        if self._count == pages.LONG:  # Until then, lists are faster.
            columns = self._times, self._antenna, self._speeds, self._run
            self._times, self._antenna, self._speeds, self._run = (
                Paged(self._scratch, one) for one in columns
            )
            self._left, self._right = pages.bisect_left, pages.bisect_right

    def _ends(self, from_ms: int, to_ms: int) -> tuple[int, int]:
        """The samples before and after a span of time."""
        times = self._times
        return (self._right(times, from_ms) or 1) - 1, (self._right(times, to_ms + CYCLE_MS - 1) or 1) - 1

    def antenna_mm(self, t_ms: int) -> int:
        index = self._left(self._times, t_ms)
        if index == 0 or index == len(self._times) or self._times[index] - t_ms >= CYCLE_MS:
            return self._antenna[max(0, index - 1)]
        before, after = self._antenna[index - 1], self._antenna[index]
        return after - (after - before) * (self._times[index] - t_ms) // CYCLE_MS

    def reached_ms(self, antenna_mm: int, way: int) -> int:
        """The end of the cycle in which the antenna last got that far; of the next, if it has not."""
        index = len(self._times)
        while index > 1 and way * (self._antenna[index - 1] - antenna_mm) >= 0:
            index -= 1
        return self._times[index] if index < len(self._times) else self._times[-1] + CYCLE_MS

    def ahead_until_ms(self, way: int, limit_mm: int) -> int:
        """Until when the antenna only went that way, and was short of a place that is counted that way."""
        for t_ms, before, after in zip(self._times[1:], self._antenna, self._antenna[1:], strict=False):
            if not way * before <= way * after < limit_mm:
                return t_ms - CYCLE_MS
        return NEVER

    def antenna_range(self, from_ms: int, to_ms: int) -> tuple[int, int]:
        start, end = self._ends(from_ms, to_ms)
        first, last = self._antenna[start], self._antenna[end]
        if abs(last - first) == self._run[end] - self._run[start]:  # It has not turned.
            return (first, last) if first < last else (last, first)
        places = self._antenna[start : end + 1]
        return min(places), max(places)

    def speed_range(self, from_ms: int, to_ms: int) -> tuple[int, int]:
        """With their signs."""
        start, end = self._ends(from_ms, to_ms)
        speeds = self._speeds[start : end + 1]
        return min(speeds), max(speeds)

    def pace_range(self, from_ms: int, to_ms: int) -> tuple[int, int]:
        """The lowest and highest speed, whichever way the train went."""
        low, high = self.speed_range(from_ms, to_ms)
        return max(0, low, -high), max(high, -low)

    def run_mm(self, from_ms: int, to_ms: int) -> int:
        """The distance covered, forwards and backwards alike."""
        start, end = self._ends(from_ms, to_ms)
        return self._run[end] - self._run[start]

    def paces(self) -> Iterator[tuple[int, int]]:
        """Each instant at which the speed changed, with that speed."""
        samples = zip(self._times[1:], self._speeds[1:], self._speeds, strict=False)
        return ((t_ms, abs(speed)) for t_ms, speed, before in samples if speed != before)
