"""A node is a plain object: given the time and its inputs, it returns its outputs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from etcs_proto.v1 import node_pb2 as pb

CYCLE_MS = 100


class Outcome(NamedTuple):
    """What one step gives; the fields mean what they do in `StepReply`."""

    outputs: Sequence[pb.Frame] = ()
    due_ms: int | None = None
    quiet_mm: tuple[int, int] | None = None


class Node(Protocol):
    """One node in one run. It reads no clock, does no I/O and never changes a frame it is given."""

    def step(self, now_ms: int, inputs: Sequence[pb.Frame]) -> Outcome: ...


@dataclass(frozen=True)
class NodeType:
    """A product that can be hosted: what it says in the handshake, and how a run of it starts."""

    kind: str
    name: str
    interfaces: tuple[str, ...]
    open: Callable[[pb.Config], Node]
    takes_orders: bool = False
