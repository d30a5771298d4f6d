"""Faults in an STM."""

from etcs_faults.fault import Fault, fault
from etcs_faults.hooks import action, late
from etcs_proto.v1 import node_pb2 as pb
from etcs_stm import Stm
from etcs_wire import codes, decode

_CLAUSE = "SUBSET-035 9.2.1.1"


def _ignores_failure_in(state: str) -> Fault:
    return fault(
        f"stm-device-ignores-failure-in-{state.lower()}",
        _CLAUSE,
        f"Ignores the failure order in {state} only",
        action(Stm.obey, lambda stm, order: order == "FA" and stm.memory.state == state),
    )


def _reports_failure(frame: pb.Frame) -> bool:
    packets = decode("stm", frame.prof.data)["packets"] if frame.prof.data else ()
    return any(packet.get("NID_STMSTATE") == codes.NID_STMSTATE["FA"] for packet in packets)


def _fail_off_control(stm: Stm, state: str) -> None:
    Stm.enter(stm, state)
    stm.links.frames = [f for f in stm.links.frames if f.prof.function != pb.Prof.FUNCTION_CONTROL]


def _fail_and_recover(stm: Stm, state: str) -> None:
    before = stm.memory.state
    Stm.enter(stm, state)
    Stm.enter(stm, before)


FAULTS = (
    fault(
        "stm-device-ignores-failure",
        _CLAUSE,
        "Ignores the failure order",
        action(Stm.obey, lambda stm, order: order == "FA"),
    ),
    _ignores_failure_in("DE"),
    _ignores_failure_in("DA"),
    fault(
        "stm-device-failure-late",
        "SUBSET-035 10.3.2.4, C16",
        "Reports FA after 11 s, when the on-board has stopped waiting",
        late(Stm.step, 11_000, _reports_failure),
    ),
    fault(
        "stm-device-failure-off-control",
        "SUBSET-035 9.3.1.4",
        "Reports FA on every connection but that of the control function",
        action(Stm.enter, lambda stm, state: state == "FA", _fail_off_control),
    ),
    fault(
        "stm-device-leaves-failure",
        _CLAUSE,
        "Reports FA, and goes back to the state that it was in",
        action(Stm.enter, lambda stm, state: state == "FA", _fail_and_recover),
    ),
)
