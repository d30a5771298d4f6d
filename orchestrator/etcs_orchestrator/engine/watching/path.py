"""Where the train really was, and how fast, at any instant of a run."""

from array import array
from bisect import bisect_left, bisect_right

from etcs_node import CYCLE_MS
from etcs_proto.v1 import node_pb2 as pb


class Path:
    """Follows the balise antenna. There is a sample for each cycle of movement, and none at rest."""

    def __init__(self) -> None:
        self._times, self._antenna, self._speeds, self._run = (array("q", [v]) for v in (-CYCLE_MS, 0, 0, 0))

    def add(self, t_ms: int, motion: pb.Motion) -> None:
        if len(self._times) == 1:
            self._antenna[0] = motion.antenna_before_mm
        self._run.append(self._run[-1] + abs(motion.antenna_mm - self._antenna[-1]))
        self._times.append(t_ms)
        self._antenna.append(motion.antenna_mm)
        self._speeds.append(motion.speed_mm_s)

    def _index(self, t_ms: int) -> int:
        return max(0, bisect_right(self._times, t_ms) - 1)

    def _span(self, from_ms: int, to_ms: int) -> slice:
        return slice(self._index(from_ms), self._index(to_ms + CYCLE_MS - 1) + 1)

    def antenna_mm(self, t_ms: int) -> int:
        index = bisect_left(self._times, t_ms)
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

    def antenna_range(self, from_ms: int, to_ms: int) -> tuple[int, int]:
        span = self._span(from_ms, to_ms)
        first, last = self._antenna[span.start], self._antenna[span.stop - 1]
        if abs(last - first) == self._run[span.stop - 1] - self._run[span.start]:  # It has not turned.
            return min(first, last), max(first, last)
        places = self._antenna[span]
        return min(places), max(places)

    def speed_range(self, from_ms: int, to_ms: int) -> tuple[int, int]:
        """With their signs."""
        speeds = self._speeds[self._span(from_ms, to_ms)]
        return min(speeds), max(speeds)

    def pace_range(self, from_ms: int, to_ms: int) -> tuple[int, int]:
        """The lowest and highest speed, whichever way the train went."""
        low, high = self.speed_range(from_ms, to_ms)
        return max(0, low, -high), max(high, -low)

    def run_mm(self, from_ms: int, to_ms: int) -> int:
        """The distance covered, forwards and backwards alike."""
        return self._run[self._index(to_ms + CYCLE_MS - 1)] - self._run[self._index(from_ms)]

    def paces(self) -> list[tuple[int, int]]:
        """Each instant at which the speed changed, with that speed."""
        samples = zip(self._times[1:], self._speeds[1:], self._speeds, strict=False)
        return [(t_ms, abs(speed)) for t_ms, speed, before in samples if speed != before]
