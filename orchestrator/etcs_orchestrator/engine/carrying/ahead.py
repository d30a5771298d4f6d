"""The outputs that the odometry node has given for cycles to come."""

from collections import deque

from etcs_node import CYCLE_MS, Outcome
from etcs_proto.v1 import node_pb2 as pb

#: How far ahead an odometry node in another process may go. A minute is 1,200 frames.
AHEAD_MS = 60_000


def cycle_of(t_ms: int) -> int:
    return -(-t_ms // CYCLE_MS) * CYCLE_MS


class Ahead:
    """Hands them out cycle by cycle, as if the node were stepped in each."""

    def __init__(self) -> None:
        self._cycles: deque[tuple[int, list[pb.Frame]]] = deque()
        self._due_ms: int | None = None

    def keep(self, now_ms: int, outcome: Outcome) -> Outcome:
        """Takes the place of all that was given before, and returns the part that is for this cycle."""
        self._cycles.clear()
        self._due_ms = outcome.due_ms
        present: list[pb.Frame] = []
        frames, last_ms = present, now_ms
        for frame in outcome.outputs:
            # An instant out of order or out of reach stays where it is, and is refused in that cycle.
            if last_ms < (t_ms := frame.t_ms) <= now_ms + AHEAD_MS:
                frames, last_ms = [], cycle_of(t_ms)
                self._cycles.append((last_ms, frames))
            frames.append(frame)
        return self._with_due(present)

    def at(self, now_ms: int) -> Outcome | None:
        """For a cycle in which the node has no input. None if it has to be stepped."""
        if self._cycles and self._cycles[0][0] == now_ms and (self._due_ms is None or self._due_ms > now_ms):
            return self._with_due(self._cycles.popleft()[1])
        return None

    def _with_due(self, frames: list[pb.Frame]) -> Outcome:
        if not self._cycles:
            return Outcome(frames, self._due_ms)
        next_ms = self._cycles[0][0]
        return Outcome(frames, next_ms if self._due_ms is None else min(next_ms, self._due_ms))
