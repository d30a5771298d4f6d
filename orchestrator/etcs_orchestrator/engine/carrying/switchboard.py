"""Owns the time of one run and carries every frame between its nodes."""

from collections.abc import Callable, Generator, Sequence
from typing import NamedTuple

from etcs_node import CYCLE_MS, Outcome
from etcs_orchestrator.engine.carrying.links import Links
from etcs_orchestrator.engine.carrying.trace import Event, Trace, by_time
from etcs_orchestrator.engine.problems import LabFault, Misconduct
from etcs_proto.v1 import node_pb2 as pb

_MULTICAST = 255
# Where each kind of node may send what. STM frames are addressed by their NID_STM.
_ROUTES = {
    "odometry": {"motion": "balise", "odometry": "evc", "train_inputs": "evc"},
    "balise": {"balise": "evc", "loop": "evc"},
    "rbc": {"radio": "evc"},
    "stm": {"prof": "evc"},
    "evc": {
        "radio": "rbc",
        "prof": "stm",
        "train_commands": "odometry",
        "jru": "lab",
        "display": "lab",
        "speedometer": "lab",
    },
}


class Request(NamedTuple):
    node: str
    now_ms: int
    inputs: list[pb.Frame]


def cycle_of(t_ms: int) -> int:
    return -(-t_ms // CYCLE_MS) * CYCLE_MS


class Switchboard:
    def __init__(
        self, nodes: Sequence[str], device: str, trace: Trace, observe: Callable[[Event], None]
    ) -> None:
        self.now_ms = -CYCLE_MS
        self.links = Links(device)
        self.misconduct: Misconduct | None = None
        self._device = device
        self._trace = trace
        self._observe = observe
        self._routes = {node: _ROUTES[node.partition("-")[0]] for node in nodes}
        self._stms = [node for node in nodes if node.startswith("stm-")]
        # The nodes of one stage send each other nothing, so they can be stepped together.
        stages = (["odometry", "rbc", *self._stms], ["balise"], ["evc"])
        self._stages = [[node for node in stage if node in nodes] for stage in stages]
        self._inboxes: dict[str, list[pb.Frame]] = {node: [] for node in nodes}
        self._due: dict[str, int] = {"odometry": 0} if "odometry" in nodes else {}
        self._quiet_mm: tuple[int, int] | None = None
        self._posted: list[Event] = []
        self._events: list[Event] = []

    def post(self, target: str, frame: pb.Frame) -> Event:
        """A frame from the lab, for the next cycle."""
        frame.t_ms = self.now_ms + CYCLE_MS
        event = Event(frame.t_ms, frame.WhichOneof("payload") or "", "lab", target, frame)
        self._posted.append(event)
        return event

    def inject(self, events: list[Event]) -> None:
        self._posted += events

    def cycle(self, wake_ms: int) -> Generator[list[Request], Sequence[Outcome], None]:
        """Runs the next cycle in which something happens, or that of `wake_ms` if it comes first."""
        now = self.now_ms + CYCLE_MS
        if self._due.get("odometry") != now and not any(self._inboxes.values()):
            pending = min([wake_ms, *self._due.values(), *map(by_time, self._posted)])
            now = max(now, cycle_of(pending))
        self.now_ms = now
        if self._posted:
            posted, self._posted = self._posted, []
            for event in posted:
                self._carry(event)
        inboxes, due = self._inboxes, self._due
        for stage in self._stages:
            requests = []
            for node in stage:
                if inboxes[node] or (node in due and due[node] <= now):
                    requests.append(Request(node, now, inboxes[node]))
                    inboxes[node] = []
            if requests:
                outcomes = yield requests
                for request, outcome in zip(requests, outcomes, strict=True):
                    self._take(request.node, outcome)
        events, self._events = self._events, []
        events.sort(key=by_time)
        for event in events:
            self._trace.record(event)
            try:
                self._observe(event)
            except Misconduct as found:
                self.misconduct = self.misconduct or found

    def _breach(self, node: str, expected: str, observed: str) -> None:
        if node != self._device:
            raise LabFault(f"node {node}: expected {expected}; {observed}")
        self.misconduct = self.misconduct or Misconduct(expected, observed)

    def _take(self, node: str, outcome: Outcome) -> None:
        now, routes = self.now_ms, self._routes[node]
        if outcome.due_ms is None:
            self._due.pop(node, None)
        else:
            self._due[node] = outcome.due_ms
        if node == "balise":
            self._quiet_mm = outcome.quiet_mm
        for frame in outcome.outputs:
            kind = frame.WhichOneof("payload")
            if kind is None:
                continue  # From a later version of the protocol.
            t_ms = frame.t_ms or now
            if kind not in routes:
                self._breach(node, f"only {', '.join(routes)} frames from {node}", f"it sent a {kind} frame")
            elif not now - CYCLE_MS < t_ms <= now:
                self._breach(node, f"an instant in the cycle that ends at {now} ms", f"t_ms was {t_ms}")
            elif kind == "prof":
                self._address(node, self._stamped(frame, t_ms))
            else:
                target = routes[kind]
                if target != "lab" and not frame.t_ms:
                    frame = self._stamped(frame, t_ms)
                self._carry(Event(t_ms, kind, node, target, frame))

    @staticmethod
    def _stamped(frame: pb.Frame, t_ms: int) -> pb.Frame:
        stamped = pb.Frame()  # A node in this process may keep its frame and send it again.
        stamped.CopyFrom(frame)
        stamped.t_ms = t_ms
        return stamped

    def _address(self, node: str, frame: pb.Frame) -> None:
        stm = f"stm-{frame.prof.nid_stm}"
        if node == "evc":
            targets = (self._stms or ["lab"]) if frame.prof.nid_stm == _MULTICAST else [stm]
        else:
            targets = ["evc" if "evc" in self._inboxes else "lab"]
            if stm != node:
                self._breach(node, f"frames of {node}", f"one had nid_stm {frame.prof.nid_stm}")
        for index, target in enumerate(targets):
            self._carry(Event(frame.t_ms, "prof", node, target, frame, repeat=index > 0))

    def _carry(self, event: Event) -> None:
        if event.t_ms > self.now_ms:
            self._posted.append(event)
            return
        others = self.links.apply(event) if self.links.armed and not event.fault else ()
        self._events.append(event)
        if event.delivered:
            self._deliver(event)
        for other in others:
            self._carry(other)

    def _deliver(self, event: Event) -> None:
        kind = event.kind
        if kind == "motion" and self._quiet_mm:
            if self._quiet_mm[0] < event.frame.motion.antenna_mm < self._quiet_mm[1]:
                return
        elif kind == "track_order":
            self._quiet_mm = None
        elif kind in ("radio", "prof"):
            self.links.note(event)
        if event.target in self._inboxes:
            self._inboxes[event.target].append(event.frame)
