"""The way to one replica during one campaign. In this process and over gRPC it looks the same."""

import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from queue import SimpleQueue
from typing import NamedTuple

from etcs_node import Outcome
from etcs_node.clock import awake
from etcs_node.runs import Capacity, Runs
from etcs_orchestrator.bench import reference
from etcs_orchestrator.bench.replica import Replica
from etcs_proto.v1 import node_pb2 as pb

_NOTHING = Outcome()


class Step(NamedTuple):
    run: int
    open: pb.Config | None = None
    now_ms: int = 0
    inputs: Sequence[pb.Frame] = ()
    close: bool = False


class Answer(NamedTuple):
    link: "Link"
    outcomes: list[Outcome | str] | str  # For each step its outcome or breakdown; or why the link broke.
    at: float  # On the clock `awake`.
    logs: Sequence[tuple[int, bytes]] = ()  # What devices have logged, by the place of the step.


class Link(ABC):
    """Takes one batch at a time, and puts the answer on the queue."""

    def __init__(self, replica: Replica, answers: SimpleQueue[Answer]) -> None:
        self.replica = replica
        self._answers = answers

    def _answer(self, outcomes: list[Outcome | str] | str, logs: Sequence[tuple[int, bytes]] = ()) -> None:
        self._answers.put(Answer(self, outcomes, awake(), logs))

    @abstractmethod
    def send(self, steps: list[Step]) -> None: ...

    @abstractmethod
    def close(self, deadline: float) -> None:
        """Gives the node until the deadline to forget its runs."""


class InProcessLink(Link):
    def __init__(self, replica: Replica, answers: SimpleQueue[Answer]) -> None:
        super().__init__(replica, answers)
        self._runs = Runs(reference.node_type(replica.kind, replica.fault), Capacity(replica.max_runs))

    def send(self, steps: list[Step]) -> None:
        outcomes: list[Outcome | str] = []
        for run, config, now_ms, inputs, close in steps:
            if close:
                self._runs.close(run)
                outcomes.append(_NOTHING)
            else:
                outcomes.append(self._runs.step(run, config, now_ms, inputs))
        self._answer(outcomes)

    def close(self, deadline: float) -> None:
        self._runs.close_all()


def _outcome(reply: pb.StepReply) -> Outcome | str:
    return reply.error or Outcome(
        reply.outputs[:],
        reply.due_ms if reply.HasField("due_ms") else None,
        (reply.quiet.from_mm, reply.quiet.to_mm) if reply.HasField("quiet") else None,
    )


class GrpcLink(Link):
    """One Exchange stream. It has no deadline of its own: the scheduler times each batch."""

    def __init__(
        self, replica: Replica, answers: SimpleQueue[Answer], timeout_s: float = 0, again: bool = False
    ) -> None:
        """A link that is opened `again` waits for the network, which is slow to return to a laptop."""
        from etcs_orchestrator.bench.handshake import connect
        from etcs_proto.v1.node_pb2_grpc import NodeStub

        super().__init__(replica, answers)
        self._timeout_ms = round(timeout_s * 1000)
        self._asked: list[int] | None = None
        self._batches: SimpleQueue[pb.Batch | None] = SimpleQueue()
        self._channel = connect(replica)
        stub = NodeStub(self._channel)  # type: ignore[no-untyped-call]
        self._stream = stub.Exchange(iter(self._batches.get, None), wait_for_ready=again)
        self._reader = threading.Thread(target=lambda: self._answer(self._read()), daemon=True)
        self._reader.start()

    def _read(self) -> str:
        """Passes answers on while the stream lasts, and returns why it ended."""
        import grpc

        try:
            for answer in self._stream:
                asked, self._asked = self._asked, None
                replies = answer.replies[:]
                if [reply.run for reply in replies] != asked:
                    return "broke the protocol: a batch needs one reply for each step, in the same order"
                logs = [(place, reply.log) for place, reply in enumerate(replies) if reply.log]
                self._answer([_outcome(reply) for reply in replies], logs)
        except grpc.RpcError as error:
            return f"was lost: {error.details() or error.code().name}"
        return "ended its stream"

    def send(self, steps: list[Step]) -> None:
        batch = pb.Batch(timeout_ms=self._timeout_ms)
        add = batch.steps.add
        for run, config, now_ms, inputs, close in steps:
            if close or config is not None:
                add(run=run, open=config, now_ms=now_ms, inputs=inputs, close=close)
            else:
                add(run=run, now_ms=now_ms, inputs=inputs)
        self._asked = [step.run for step in steps]
        self._batches.put(batch)

    def close(self, deadline: float) -> None:
        # A device that holds one run must have seen this stream end before the next one opens a run.
        self._batches.put(None)
        self._reader.join(max(0, deadline - time.monotonic()))
        self._stream.cancel()
        self._channel.close()


def open_link(
    replica: Replica, answers: SimpleQueue[Answer], timeout_s: float = 0, again: bool = False
) -> Link:
    return (
        GrpcLink(replica, answers, timeout_s, again) if replica.address else InProcessLink(replica, answers)
    )
