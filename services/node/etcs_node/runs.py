"""The runs that one client holds on one node, whether it calls over gRPC or in the same process."""

import logging
import threading
from collections.abc import Sequence

from etcs_node.node import Node, NodeType, Outcome
from etcs_proto.v1 import node_pb2 as pb

MAX_RUNS = 4096

_log = logging.getLogger(__name__)


def breakdown(error: Exception) -> str:
    _log.debug("a run broke down", exc_info=error)
    return f"{type(error).__name__}: {error}"


class Capacity:
    """Room for runs, shared by all the clients of a node."""

    def __init__(self, max_runs: int) -> None:
        self.max_runs = max_runs
        self.free = threading.BoundedSemaphore(max_runs)

    def take(self) -> str | None:
        """Takes room for one run, or says that there is none."""
        if self.free.acquire(blocking=False):
            return None
        return f"it is full (max_runs = {self.max_runs}); is another campaign using it?"


class Runs:
    def __init__(self, node_type: NodeType, capacity: Capacity) -> None:
        self._type = node_type
        self._capacity = capacity
        self._nodes: dict[int, Node] = {}

    def step(
        self, run: int, config: pb.Config | None, now_ms: int, inputs: Sequence[pb.Frame]
    ) -> Outcome | str:
        """The outcome, or why the run broke down. A run that broke down is forgotten."""
        if config is not None and (refusal := self._open(run, config)):
            return refusal
        node = self._nodes.get(run)
        if node is None:
            return f"run {run} is not open"
        try:
            return node.step(now_ms, inputs)
        except Exception as error:
            self.close(run)
            return breakdown(error)

    def _open(self, run: int, config: pb.Config) -> str | None:
        if run in self._nodes:
            return f"run {run} is open already"
        if refusal := self._capacity.take():
            return refusal
        try:
            self._nodes[run] = self._type.open(config)
        except Exception as error:
            self._capacity.free.release()
            return breakdown(error)
        return None

    def close(self, run: int) -> None:
        if self._nodes.pop(run, None) is not None:
            self._capacity.free.release()

    def close_all(self) -> None:
        for run in list(self._nodes):
            self.close(run)
