"""STM connections that the steps work by hand: for an STM that is off, or towards one under test."""

from etcs_orchestrator.engine.carrying.trace import Event
from etcs_orchestrator.engine.lab import Cause, Lab, Script
from etcs_orchestrator.scenario.actions import StmMessage
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record
from etcs_wire.codes import CONTROL_ADDRESS, FUNCTION_NAMES, Q_ADDR_ABSENT, default_stm_address


def _last_told(lab: Lab, nid_stm: int, number: int) -> Record:
    for sight in reversed(lab.seen.channels["stm"]):
        if sight.value.link["nid_stm"] == nid_stm and sight.value.data:
            for packet in sight.value.record["packets"]:
                if packet["NID_PACKET"] == number:
                    return dict(packet)
    return {}


def offered(lab: Lab, nid_stm: int, function: str) -> tuple[int, int]:
    """The address and Q_ADDR that the on-board has given for a function (SUBSET-035 10.1.1.4)."""
    addresses = _last_told(lab, nid_stm, 2)
    if function == "control" or not addresses:
        return CONTROL_ADDRESS, 2
    name = FUNCTION_NAMES[function]
    if function == "dmi":
        name += str(_last_told(lab, nid_stm, 31).get("NID_DMICHANNEL") or 1)
    return addresses[f"N_ADDR_{name}"], addresses[f"Q_ADDR_{name}"]


def _opening(lab: Lab, nid_stm: int, message: StmMessage) -> pb.Prof.Station:
    """An STM has one address (6.3.1.1), and goes no higher than its own safety level or the function's."""
    links = (sight.value.link for sight in lab.seen.channels["stm_in"])
    first: Record = next(
        (one["station"] for one in links if one["nid_stm"] == nid_stm and "station" in one), {}
    )
    address = (
        first.get("address", default_stm_address(nid_stm)) if message.address is None else message.address
    )
    function_address, q_addr = offered(lab, nid_stm, message.function)
    own = min(int(message.safety_level[2:]), first.get("safety_level", 4))
    return pb.Prof.Station(
        address=address, function_address=function_address, safety_level=min(own, 2 * q_addr)
    )


def send(lab: Lab, message: StmMessage, data: bytes) -> Script[Cause]:
    """The event, if there is one, and then the message. Nothing goes to a function that is not there."""
    on_evc, nid_stm = lab.device == "evc", lab.profile.ntc(message.ntc)
    link = {"function": f"FUNCTION_{message.function.upper()}", "nid_stm": nid_stm}
    frames = []
    if message.event:
        station = _opening(lab, nid_stm, message) if message.event == "open" else None
        event = f"EVENT_{message.event.upper()}"
        frames.append(pb.Frame(prof=link | {"event": event, "final": message.final, "station": station}))
    if message.packets or message.hex is not None or not message.event:
        frames.append(pb.Frame(prof=link | {"event": "EVENT_DATA", "data": data}))
    if on_evc and offered(lab, nid_stm, message.function)[1] == Q_ADDR_ABSENT:
        frames = []
    for frame in frames:
        frame.t_ms = lab.next_ms
    source = lab.stm(message.ntc) if on_evc else "lab"
    events = [Event(lab.next_ms, "prof", source, lab.device, frame) for frame in frames]
    lab.board.inject(events)
    yield lab.next_ms
    text = "the STM's message" if on_evc else "the message to the STM"
    return Cause.instant(text, lab.now_ms, [event.seq for event in events])
