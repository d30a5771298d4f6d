"""Faults that a scenario puts on the links to and from the device under test."""

from dataclasses import dataclass, replace

from etcs_orchestrator.engine.carrying.trace import INTERFACES, Event
from etcs_orchestrator.engine.problems import Undecided
from etcs_orchestrator.scenario.actions import LinkFault
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire.codes import ANY_RBC

_CARRIED = frozenset(("balise", "loop", "radio", "prof", "train_inputs", "train_commands", "odometry"))
_MARKS = {
    "drop": "dropped",
    "delay": "delayed",
    "duplicate": "duplicated",
    "corrupt": "corrupted",
    "cut": "cut",
}


@dataclass
class _Armed:
    order: LinkFault
    left: int


def _copy(event: Event) -> Event:
    """The same frame once more, now sent by the lab."""
    frame = pb.Frame()
    frame.CopyFrom(event.frame)
    return replace(event, source="lab", frame=frame, delivered=True, data=None)


def _loss(opening: Event, target: str, now_ms: int) -> Event:
    lost = _copy(opening)
    lost.payload.event = pb.Radio.EVENT_LOST if opening.kind == "radio" else pb.Prof.EVENT_LOST
    lost.frame.t_ms = now_ms
    return replace(lost, t_ms=now_ms, target=target, fault=None)


def _covers(order: LinkFault, event: Event) -> bool:
    if INTERFACES[event.kind] != order.interface:
        return False
    return order.function is None or (event.kind == "prof" and event.as_data()["function"] == order.function)


class Links:
    def __init__(self, device: str) -> None:
        self.armed: list[_Armed] = []
        self._device = device
        self._open: dict[tuple[str, int, int], Event] = {}

    def note(self, event: Event) -> None:
        """Follows which connections are open, so that a cut can tell both ends."""
        link = event.payload
        if event.kind == "radio":
            key = ("radio", link.nid_c, link.nid_rbc)
            opens = link.event == pb.Radio.EVENT_CONNECT
            if link.event == pb.Radio.EVENT_CONNECTED and (call := self._open.pop(("radio", *ANY_RBC), None)):
                call.payload.nid_c, call.payload.nid_rbc = link.nid_c, link.nid_rbc
                self._open[key] = call
            ends = link.event in (pb.Radio.EVENT_DISCONNECT, pb.Radio.EVENT_LOST)
        else:
            key = ("prof", link.nid_stm, link.function)
            opens = link.event == pb.Prof.EVENT_OPEN
            ends = link.event in (pb.Prof.EVENT_CLOSE, pb.Prof.EVENT_LOST)
        if opens:
            self._open[key] = _copy(event)
            self._open[key].source = event.source
        elif ends:
            self._open.pop(key, None)

    def arm(self, order: LinkFault, now_ms: int) -> list[Event]:
        """Returns the frames that tell of connections lost."""
        if order.restore:
            self.armed = [
                fault
                for fault in self.armed
                if fault.order.interface != order.interface
                or order.function not in (None, fault.order.function)
            ]
            return []
        self.armed.append(_Armed(order, order.count))
        broken = [event for event in self._open.values() if order.cut and _covers(order, event)]
        return [_loss(event, end, now_ms) for event in broken for end in (event.source, event.target)]

    def check_all_hit(self) -> None:
        """A run whose fault never happened has not shown what it set out to."""
        for fault in self.armed:
            if not fault.order.cut and fault.left == fault.order.count:
                raise Undecided(f"link fault '{fault.order.fault}' met no message on {fault.order.interface}")

    def _hit(self, event: Event) -> _Armed | None:
        if event.kind not in _CARRIED or self._device not in (event.source, event.target):
            return None
        way = "out" if event.source == self._device else "in"
        signalling = event.kind in ("radio", "prof") and event.as_data()["event"] != "data"
        if signalling and event.as_data()["event"] == "lost":
            return None
        for fault in self.armed:
            order = fault.order
            if _covers(order, event) and (order.cut or (order.direction in (way, "both") and not signalling)):
                return fault
        return None

    def apply(self, event: Event) -> list[Event]:
        """Marks a frame that a fault hits, and returns what travels in its place or beside it."""
        fault = self._hit(event)
        if fault is None:
            return []
        order = fault.order
        event.fault, event.delivered = _MARKS[order.fault], bool(order.duplicate)
        if order.cut:
            request = event.kind in ("radio", "prof") and event.as_data()["event"] in ("connect", "open")
            return [_loss(event, event.source, event.t_ms)] if request else []
        fault.left -= 1
        if not fault.left:
            self.armed.remove(fault)
        if order.drop:
            return []
        copy = _copy(event)
        copy.t_ms = copy.frame.t_ms = event.t_ms + (order.by or 0)
        if order.corrupt:
            data = bytearray(copy.payload.data)
            if order.bit >= 8 * len(data):
                raise Undecided(f"bit {order.bit} cannot be corrupted in a message of {8 * len(data)} bits")
            data[order.bit // 8] ^= 0x80 >> order.bit % 8
            copy.payload.data = bytes(data)
        return [copy]
