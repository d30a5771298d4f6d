"""What the scheduler keeps track of: the runs under way, and the nodes that they wait for."""

import math
import re
import threading
import time
from collections.abc import Callable, Sequence

from etcs_node import Node, Outcome
from etcs_node.clock import awake, pauses
from etcs_orchestrator.bench.links import Link, Step
from etcs_orchestrator.bench.replica import Replica
from etcs_orchestrator.campaign.pace import Pace
from etcs_orchestrator.engine.run import Request, Run
from etcs_orchestrator.scenario.catalogue import Variant
from etcs_proto.v1 import node_pb2 as pb

# A reply has no code for this refusal, so it is known by the first line of its text.
_FULL = re.compile(
    r".*(\b(full|busy|occupied|in use|capacity|no (free )?(room|slots?)|too many (runs|clients|streams)"
    r"|another (run|client|stream)|one run at a time|already (open|running|active))\b|max.?runs|exhausted)",
    re.I,
)
# Of a stream that has ended so, the node has died or hung, and has not refused anything.
_GONE = ("UNAVAILABLE", "DEADLINE_EXCEEDED")

# By address, when this process last left a node that had held a run for it. It outlasts a campaign.
_left_at: dict[str, float] = {}


class Cancellable:
    """A device in this process. Its run goes through in one call, which a cancellation must cut short."""

    def __init__(self, open_node: Callable[[pb.Config], Node], cancel: threading.Event, config: pb.Config):
        self._node, self._cancel = open_node(config), cancel

    def step(self, now_ms: int, inputs: Sequence[pb.Frame]) -> Outcome:
        if self._cancel.is_set():
            raise InterruptedError
        return self._node.step(now_ms, inputs)


class Job:
    """A run under way."""

    def __init__(self, index: int, variant: Variant, run: Run, pace: Pace | None) -> None:
        self.index = index
        self.variant = variant
        self.pauses = pauses()  # Of the lab, when the run began.
        self.run = run
        self.pace = pace
        self.stations: dict[str, Station] = {}
        self.handles: dict[str, int] = {}  # One for each node, as a station may play both STMs.
        self.needs = dict(run.needs)  # Those that the run does not step itself.
        self.unopened = {name: need.config for name, need in run.needs.items()}
        self.device: Station | None = None
        self.requests: list[Request] = []
        self.outcomes: list[Outcome] = []
        self.missing = 0
        self.ended = False


class Station:
    """A replica, with the runs that it holds and the steps that wait for it."""

    def __init__(self, replica: Replica, room: int) -> None:
        self.replica = replica
        self.room = room
        self.held = 0
        self.failure = None if replica.state == "ready" else f"{replica} {replica.detail}"
        self.link: Link | None = None
        self.waiting: list[tuple[Job, int, Step]] = []  # With the place of its outcome in the job.
        self.sent: list[tuple[Job, int, Step]] = []
        self.sent_at = self.waiting_since = 0.0
        self.reopened = False
        # How often the lab had paused when it sent the last batch, and the last that was answered.
        self.pauses_sent = self.pauses_answered = pauses()
        self.refused: list[tuple[Job, int, Step]] = []  # Opening steps for which it had no room.
        self.refused_at = 0.0
        self.full_since: float | None = None  # It has done nothing but refuse since then.
        self.has_served = False  # Whether it has taken a run on this stream.

    def note_leaving(self) -> None:
        if self.has_served and self.replica.address:
            _left_at[str(self.replica.address)] = awake()

    def seems_full(self, refusal: str, timeout_s: float, code: str = "OK") -> bool:
        """Whatever its words, a node may still be freeing the run of the stream that we have just ended."""
        # gRPC has the same code for a message that is too large.
        if _FULL.match(refusal) or (code == "RESOURCE_EXHAUSTED" and "larger than max" not in refusal):
            return True
        since_s = awake() - _left_at.get(str(self.replica.address), -math.inf)
        return since_s < timeout_s and not self.has_served and code not in _GONE

    def enqueue(self, job: Job, place: int, step: Step) -> None:
        if not self.waiting:
            self.waiting_since = time.monotonic()
        self.waiting.append((job, place, step))
