"""The cases on an STM's start-up, with devices other than the reference ones."""

import pytest

from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import decode, encode
from tests.engine.harness import execute, outcome, record_of, recording, shipped


def with_addresses(**values):
    def tamper(now_ms, frame):
        if frame.prof.data and frame.prof.function == pb.Prof.FUNCTION_CONTROL:
            packets = decode("stm", frame.prof.data)["packets"]
            changed = [one | values if one["NID_PACKET"] == 2 else one for one in packets]
            frame.prof.data = encode("stm", {"NID_STM": frame.prof.nid_stm, "packets": changed})

    return tamper


def test_an_on_board_need_not_offer_a_juridical_function():
    result = execute(shipped("074.2a.19[L1-SR]"), with_addresses(Q_ADDR_JD=3, N_ADDR_JD=127))
    assert outcome(result) == ("pass",)
    assert [step.number for step in result.steps if step.status == "waived"] == [3]


def test_a_function_is_called_at_the_address_that_the_on_board_gave():
    """The reference EVC listens only at address 2."""
    assert outcome(execute(shipped("074.2a.19[L1-SR]"), with_addresses(N_ADDR_BI=9))) == ("fail", "step", 5)


def test_an_address_outside_the_on_board_s_range_breaks_a_rule():
    result = execute(shipped("074.8b.1[L1-FS]"), with_addresses(N_ADDR_JD=20))
    assert [breach.rule for breach in result.breaches] == ["stm-connection"]


@pytest.mark.parametrize(("name", "value"), [("address", 49), ("function_address", 3), ("safety_level", 3)])
def test_a_wrong_station_breaks_a_rule(name, value):
    def tamper(now_ms, frame):
        if frame.prof.HasField("station"):
            setattr(frame.prof.station, name, value)

    result = execute(shipped("074.9b.1.stm[LNTC-SN]"), tamper)
    assert [breach.rule for breach in result.breaches] == ["stm-station"]


def test_an_adapter_need_not_give_the_station():
    result = execute(shipped("074.2a.7.stm[L1-NL]"), lambda now_ms, frame: frame.prof.ClearField("station"))
    assert outcome(result) == ("pass",)


def test_an_optional_connection_that_is_open_must_carry_the_new_state():
    def tamper(now_ms, frame):
        on_biu = frame.prof.data and frame.prof.function == pb.Prof.FUNCTION_BIU
        return [] if on_biu and len(decode("stm", frame.prof.data)["packets"]) == 1 else None

    assert outcome(execute(shipped("074.2a.10.stm[L1-OS]"), tamper)) == ("fail", "step", 4)


@pytest.mark.parametrize("name", ["M_DISCSENDER", "M_DISCTYPE"])
def test_a_disconnection_is_recorded_with_its_sender_and_type(name):
    def tamper(now_ms, frame):
        record = record_of(frame)
        return recording(record | {name: 1}) if name in record else None

    result = execute(shipped("074.9c.2[LNTC-SN]"), tamper)
    assert [breach.rule for breach in result.breaches] == ["record-stm"]
