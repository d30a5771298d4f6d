"""The way to one replica during one campaign. In this process and over gRPC it looks the same."""

import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from queue import SimpleQueue
from typing import TYPE_CHECKING, NamedTuple, Protocol

from etcs_node import Outcome
from etcs_node.clock import awake
from etcs_node.runs import Capacity, Runs
from etcs_orchestrator.bench import reference
from etcs_orchestrator.bench.replica import Replica
from etcs_proto.v1 import node_pb2 as pb

if TYPE_CHECKING:
    import grpc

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
    code: str = "OK"  # gRPC's name for how the stream ended.


class Answers(Protocol):
    def put(self, answer: Answer, /) -> None:
        """May be called in any thread."""


class Link(ABC):
    """Takes one batch at a time, and hands its answer in."""

    def __init__(self, replica: Replica, answers: Answers) -> None:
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
    def __init__(self, replica: Replica, answers: Answers) -> None:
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
    """One Exchange stream. It has no deadline of its own: the scheduler times each batch.

    The thread in which gRPC asks for the next batch also reads the reply. Much of a round trip is spent
    in waking threads, and if the answer leads straight to another batch, none is woken for that.
    """

    def __init__(self, replica: Replica, answers: Answers, timeout_s: float = 0, again: bool = False) -> None:
        """A link that is opened `again` waits for the network, which is slow to return to a laptop."""
        from etcs_orchestrator.bench.handshake import connect
        from etcs_proto.v1.node_pb2_grpc import NodeStub

        super().__init__(replica, answers)
        self._timeout_ms = round(timeout_s * 1000)
        self._batches: SimpleQueue[tuple[pb.Batch, list[int]] | None] = SimpleQueue()
        self._ended = threading.Event()
        self._channel = connect(replica)
        stub = NodeStub(self._channel)  # type: ignore[no-untyped-call]
        self._stream = stub.Exchange(self._converse(), wait_for_ready=again)
        self._stream.add_done_callback(self._end)

    def _converse(self) -> Iterator[pb.Batch]:
        import grpc

        for batch, asked in iter(self._batches.get, None):
            yield batch
            try:
                replies = next(self._stream).replies[:]
            except (StopIteration, grpc.RpcError):
                return  # `_end` says why.
            if [reply.run for reply in replies] != asked:
                self._answer("broke the protocol: a batch needs one reply for each step, in the same order")
                return
            logs = [(place, reply.log) for place, reply in enumerate(replies) if reply.log]
            self._answer([_outcome(reply) for reply in replies], logs)

    def _end(self, call: "grpc.Call") -> None:
        code = call.code().name
        cause = "ended its stream" if code == "OK" else f"was lost: {call.details() or code}"
        self._answers.put(Answer(self, cause, awake(), code=code))
        self._ended.set()

    def send(self, steps: list[Step]) -> None:
        batch = pb.Batch(timeout_ms=self._timeout_ms)
        add = batch.steps.add
        for run, config, now_ms, inputs, close in steps:
            if close or config is not None:
                add(run=run, open=config, now_ms=now_ms, inputs=inputs, close=close)
            else:
                add(run=run, now_ms=now_ms, inputs=inputs)
        self._batches.put((batch, [step.run for step in steps]))

    def close(self, deadline: float) -> None:
        # A device that holds one run must have seen this stream end before the next one opens a run.
        self._batches.put(None)
        self._ended.wait(max(0, deadline - time.monotonic()))
        self._stream.cancel()
        self._channel.close()


def open_link(replica: Replica, answers: Answers, timeout_s: float = 0, again: bool = False) -> Link:
    return (
        GrpcLink(replica, answers, timeout_s, again) if replica.address else InProcessLink(replica, answers)
    )
