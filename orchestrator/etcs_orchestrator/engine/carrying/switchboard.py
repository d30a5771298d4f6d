"""Owns the time of one run and carries every frame between its nodes."""

from collections.abc import Callable, Generator, Sequence
from typing import NamedTuple

from etcs_node import CYCLE_MS, Node, Outcome
from etcs_node.runs import breakdown
from etcs_orchestrator.engine.carrying.ahead import Ahead
from etcs_orchestrator.engine.carrying.ahead import cycle_of as cycle_of
from etcs_orchestrator.engine.carrying.allowance import Allowance
from etcs_orchestrator.engine.carrying.links import Links
from etcs_orchestrator.engine.carrying.trace import Event, Trace, by_time
from etcs_orchestrator.engine.problems import LabFault, Misconduct
from etcs_proto.v1 import node_pb2 as pb

_MULTICAST = 255
_NEVER = 1 << 64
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


class _Port:
    """Where one node is plugged in."""

    __slots__ = ("ahead", "due_ms", "inbox", "name", "node", "open", "routes")

    def __init__(self, name: str) -> None:
        self.name = name
        self.routes = _ROUTES[name.partition("-")[0]]
        self.inbox: list[pb.Frame] = []
        self.due_ms = 0 if name == "odometry" else _NEVER
        self.ahead = Ahead() if name == "odometry" else None
        # For a node that the switchboard steps itself: how to start it, and the node once it is started.
        self.open: Callable[[], Node] | None = None
        self.node: Node | None = None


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
        self._allowance = Allowance()
        self._ports = {node: _Port(node) for node in nodes}
        self._stms = [node for node in nodes if node.startswith("stm-")]
        # The nodes of one stage send each other nothing, so they can be stepped together.
        stages = (["odometry", "rbc", *self._stms], ["balise"], ["evc"])
        self._stages = [[self._ports[node] for node in stage if node in nodes] for stage in stages]
        self._quiet_mm: tuple[int, int] | None = None
        self._posted: list[Event] = []
        self._events: list[Event] = []

    def hold(self, node: str, open_node: Callable[[], Node]) -> None:
        """Steps this node here and at once, so that no request is made for it."""
        self._ports[node].open, self._ports[node].ahead = open_node, None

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
        now = self.now_ms = self._next_cycle(wake_ms)
        if self._posted:
            posted, self._posted = self._posted, []
            for event in posted:
                self._carry(event)
        for stage in self._stages:
            requests = []
            # Outputs are taken in the order of the nodes, so those behind a request wait for its answer.
            waiting: list[tuple[_Port, Outcome | None]] = []
            for port in stage:
                inputs = port.inbox
                if not inputs and port.due_ms > now:
                    continue
                port.inbox = []
                if port.open:
                    outcome: Outcome | None = self._step(port, port.open, inputs)
                else:
                    outcome = port.ahead.at(now) if port.ahead and not inputs else None
                if outcome is None:
                    requests.append(Request(port.name, now, inputs))
                if outcome is None or waiting:
                    waiting.append((port, outcome))
                else:
                    self._take(port, outcome)
            if requests:
                answers = iter((yield requests))
                for port, outcome in waiting:
                    if outcome is None:
                        outcome = port.ahead.keep(now, next(answers)) if port.ahead else next(answers)
                    self._take(port, outcome)
        self._record()

    def _next_cycle(self, wake_ms: int) -> int:
        next_ms = self.now_ms + CYCLE_MS
        for port in self._ports.values():
            if port.due_ms <= next_ms or port.inbox:
                return next_ms
            wake_ms = min(wake_ms, port.due_ms)
        return max(next_ms, cycle_of(min([wake_ms, *map(by_time, self._posted)])))

    def _step(self, port: _Port, open_node: Callable[[], Node], inputs: list[pb.Frame]) -> Outcome:
        try:
            if port.node is None:
                port.node = open_node()
            return port.node.step(self.now_ms, inputs)
        except Exception as error:
            raise LabFault(f"node {port.name} broke down: {breakdown(error)}") from None

    def _record(self) -> None:
        events, self._events = self._events, []
        events.sort(key=by_time)
        record = self._trace.record
        for event in events:
            record(event)
            # The judge goes by the true motion, and needs a reading only if a fault has spoilt it.
            if event.kind != "odometry" or event.fault:
                try:
                    self._observe(event)
                except Misconduct as found:
                    self.misconduct = self.misconduct or found

    def _breach(self, node: str, expected: str, observed: str) -> None:
        if node != self._device:
            raise LabFault(f"node {node}: expected {expected}; {observed}")
        self.misconduct = self.misconduct or Misconduct(expected, observed)

    def _take(self, port: _Port, outcome: Outcome) -> None:
        now, node, routes = self.now_ms, port.name, port.routes
        outputs, due_ms, quiet_mm = outcome
        port.due_ms = _NEVER if due_ms is None else due_ms
        if port.due_ms <= now:
            self._breach(node, "a due_ms later than now_ms, or none", f"it was {due_ms} at now_ms {now}")
        if node == "balise":
            self._quiet_mm = quiet_mm
        elif outputs and node == self._device and (excess := self._allowance.spend(now, outputs)):
            self.misconduct = self.misconduct or excess
            return
        for frame in outputs:
            kind = frame.WhichOneof("payload")
            if kind is None:
                continue  # From a later version of the protocol.
            stated_ms = frame.t_ms
            t_ms = stated_ms or now
            if kind not in routes:
                self._breach(node, f"only {', '.join(routes)} frames from {node}", f"it sent a {kind} frame")
            elif not now - CYCLE_MS < t_ms <= now:
                self._breach(node, f"an instant in the cycle that ends at {now} ms", f"t_ms was {t_ms}")
            elif kind == "prof":
                self._address(node, self._stamped(frame, t_ms))
            else:
                target = routes[kind]
                if not stated_ms and target != "lab":
                    frame = self._stamped(frame, t_ms)
                event = Event(t_ms, kind, node, target, frame)
                if self.links.armed:
                    self._carry(event)
                else:
                    self._events.append(event)
                    if target != "lab":
                        self._deliver(event)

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
            targets = ["evc" if "evc" in self._ports else "lab"]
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
        if port := self._ports.get(event.target):
            port.inbox.append(event.frame)
