"""What lies on the track, and what an antenna meets on its way."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass

from etcs_proto.v1 import node_pb2 as pb

# The ends of the track are those of a sint64.
_FIRST_MM = -(2**63)
_LAST_MM = 2**63 - 1


@dataclass
class Loop:
    """Both ends belong to the loop. ``next_ms`` is set while the antenna is over it."""

    low_mm: int
    high_mm: int
    message: pb.LoopMessage
    next_ms: int | None = None

    def covers(self, position_mm: int) -> bool:
        return self.low_mm <= position_mm <= self.high_mm

    def first_met(self, before_mm: int, after_mm: int) -> int | None:
        """Where an antenna that moves between two places first is over the loop."""
        nearest = max(self.low_mm, min(before_mm, self.high_mm))
        return nearest if min(before_mm, after_mm) <= nearest <= max(before_mm, after_mm) else None


class Track:
    def __init__(self) -> None:
        self.balises: dict[int, bytes] = {}
        self.loops: dict[int, Loop] = {}
        self._positions: list[int] = []
        self._marks = [_FIRST_MM, _LAST_MM]

    def lay(self, order: pb.TrackOrder) -> None:
        """Removal comes first, so one order can clear a place and use it again."""
        for position in order.remove_at_mm:
            self.balises.pop(position, None)
            self.loops.pop(position, None)
        for balise in order.balises:
            self.balises[balise.position_mm] = balise.data
        for loop in order.loops:
            low, high = sorted((loop.stretch.from_mm, loop.stretch.to_mm))
            self.loops[loop.stretch.from_mm] = Loop(low, high, loop.message)
        self._positions = sorted(self.balises)
        ends = (end for loop in self.loops.values() for end in (loop.low_mm, loop.high_mm))
        self._marks = sorted({_FIRST_MM, _LAST_MM, *self._positions, *ends})

    def passed(self, before_mm: int, after_mm: int) -> list[int]:
        """The balises reached, in order. One at the starting point was read on arrival there."""
        positions = self._positions
        if after_mm >= before_mm:
            return positions[bisect_right(positions, before_mm) : bisect_right(positions, after_mm)]
        return positions[bisect_left(positions, after_mm) : bisect_left(positions, before_mm)][::-1]

    def clear_stretch(self, position_mm: int) -> tuple[int, int] | None:
        """From the nearest balise or loop end behind to the nearest ahead; None on top of one."""
        index = bisect_left(self._marks, position_mm)
        if self._marks[index] == position_mm:
            return None
        return self._marks[index - 1], self._marks[index]
