"""One alteration of a device's outputs, and the node that carries it out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from etcs_node import Node, Outcome
from etcs_orchestrator.engine.sight import NEVER
from etcs_orchestrator.mutation.outputs import Output, channel_of, copy_of, kind_of
from etcs_proto.v1 import node_pb2 as pb


@dataclass(frozen=True)
class Overlay:
    """Alters every frame for a time; None drops it. A state is sent anew when that time begins and ends."""

    from_ms: int
    to_ms: int
    alter: Callable[[pb.Frame], pb.Frame | None]
    state: str | None = None


@dataclass(frozen=True)
class Mutant:
    operator: str
    output: str  # Its name, as "JRU 21" or "display".
    t_ms: int
    part: str = ""  # The variable or field that is altered, if only one is.
    was: Any = None
    now: Any = None
    #: The output that is taken out, and what is sent in its place, each after a delay.
    target: Output | None = None
    instead: Sequence[tuple[int, pb.Frame]] = ()
    #: Frames that are sent besides, each at its instant.
    extra: Sequence[tuple[int, pb.Frame]] = ()
    overlay: Overlay | None = None
    source: Output | None = field(default=None, compare=False)  # The real output that it was made from.

    def __str__(self) -> str:
        change = f" from {self.was} to {self.now}" if self.was != self.now else ""
        return " ".join(f"{self.operator} {self.output} {self.part}{change}".split())


class Mutated:
    """Stands between a device and the lab."""

    def __init__(self, device: Node, mutant: Mutant) -> None:
        self._device, self._mutant = device, mutant
        self._target = mutant.target
        self._extra = list(mutant.extra)
        self._held: list[tuple[int, pb.Frame]] = []
        self._state: pb.Frame | None = None
        overlay = mutant.overlay
        self._edges = [overlay.from_ms, overlay.to_ms] if overlay and overlay.state else []

    def step(self, now_ms: int, inputs: Sequence[pb.Frame]) -> Outcome:
        outcome = self._device.step(now_ms, inputs)
        for frame in self._overlaid(now_ms, list(map(copy_of, outcome.outputs))):
            hit = self._target and now_ms >= self._target.t_ms and frame == self._target.frame
            self._target = None if hit else self._target
            for delay_ms, sent in self._mutant.instead if hit else [(0, frame)]:
                ahead = [t_ms for t_ms, held in self._held if channel_of(held) == channel_of(sent)]
                self._held.append((max([now_ms + delay_ms, *ahead]), sent))
        ready = [frame for t_ms, frame in (*self._held, *self._extra) if t_ms <= now_ms]
        self._held = [entry for entry in self._held if entry[0] > now_ms]
        self._extra = [entry for entry in self._extra if entry[0] > now_ms]
        times = [outcome.due_ms or NEVER, *self._edges, *(t_ms for t_ms, _ in (*self._held, *self._extra))]
        return Outcome(ready, min(times) if min(times) < NEVER else None)

    def _overlaid(self, now_ms: int, frames: list[pb.Frame]) -> list[pb.Frame]:
        overlay = self._mutant.overlay
        if overlay is None:
            return frames
        states = [frame for frame in frames if kind_of(frame) == overlay.state]
        self._state = states[-1] if states else self._state
        if self._edges and self._edges[0] <= now_ms:
            self._edges = [edge for edge in self._edges if edge > now_ms]
            if self._state and not states:
                frames.append(self._state)
        if not overlay.from_ms <= now_ms < overlay.to_ms:
            return frames
        altered = (
            overlay.alter(frame) if overlay.state in (None, kind_of(frame)) else frame for frame in frames
        )
        return [frame for frame in altered if frame is not None]
