"""Establishing a session (SUBSET-026 3.5.3), and what the driver sees of its connection (3.5.7)."""

import pytest

from etcs_proto.v1 import node_pb2 as pb
from tests.evc.rig import NID_C, NUMBER, TRAIN, Rig, packet, session_order

R = pb.Radio


def calls(rig):
    return [frame.radio for _, frame in rig.log if frame.radio.event == R.EVENT_CONNECT]


def shown(rig):
    return {"ST03", "ST04"} & set(rig.display.symbols)


def ordered_to_call(**changes):
    rig = Rig().start("L1")
    rig.group(session_order() | changes)
    rig.stop()
    return rig


def failed_start_of_mission():
    rig = Rig()
    rig.inputs(cab=pb.CAB_A, direction=pb.DIRECTION_FORWARD)
    rig.enter(driver_id="1")
    rig.enter(level={"level": "LEVEL_L2"})
    rig.enter(rbc_contact={"nid_c": NID_C, "nid_rbc": 1, "nid_radio": NUMBER})
    for _ in range(3):
        assert shown(rig) == set()
        rig.link(R.EVENT_LOST)
    return rig


@pytest.mark.parametrize("answer", [R.EVENT_LOST, R.EVENT_DISCONNECT])
def test_a_failed_request_is_repeated_at_once(answer):
    rig = ordered_to_call()
    for count in range(2, 10):
        rig.link(answer)
        assert len(calls(rig)) == count


def test_start_of_mission_gives_up_after_three_requests_and_says_so():
    rig = failed_start_of_mission()
    rig.wait(5)
    assert (len(calls(rig)), shown(rig)) == (3, {"ST04"})


def test_the_special_number_stands_for_the_short_number_of_eirene():
    assert calls(ordered_to_call(NID_RADIO=2**64 - 1))[-1].nid_radio == 0x1500FFFFFFFFFFFF


def test_an_order_to_terminate_stops_a_call_that_waits_for_the_old_session_to_end():
    rig = Rig().start("L2")
    rig.group(session_order() | {"NID_RBC": 2})
    rig.group(session_order(establish=0) | {"NID_RBC": 2})
    rig.rbc(39)
    assert [call.nid_rbc for call in calls(rig)] == [1]


def test_a_connection_from_the_rbc_without_a_session_does_not_hold_up_the_trains_own():
    rig = Rig().start("L1")
    rig.link(R.EVENT_CONNECT)
    rig.rbc(38, T_TRAIN=0xFFFFFFFF)  # 4.8.3 rejects it in level 1.
    rig.group(session_order())
    assert [message["NID_MESSAGE"] for message in rig.sent] == [155]


def test_a_session_that_the_rbc_opens_has_the_version_that_it_gave_before():
    rig = Rig()
    rig.rbc_version = 1
    rig.start("L2")
    rig.rbc(24, session_order(establish=0))
    rig.rbc(39)
    rig.link(R.EVENT_CONNECT)
    rig.rbc(38, T_TRAIN=0xFFFFFFFF)
    assert [m["packets"][1]["NID_OPERATIONAL"] for m in rig.messages(129)] == [0x4711FFFF] * 2


def test_a_lost_connection_is_shown_as_up_for_45_s():
    rig = Rig().start("L2")
    rig.link(R.EVENT_LOST)
    rig.wait(44.9)
    assert shown(rig) == {"ST03"}
    rig.wait(0.1)
    assert shown(rig) == {"ST04"}
    rig.link(R.EVENT_CONNECTED)
    assert shown(rig) == {"ST03"}


def test_an_ordered_call_shows_nothing_for_45_s():
    rig = ordered_to_call()
    rig.wait(44.5)
    assert shown(rig) == set()
    rig.wait(0.5)
    assert shown(rig) == {"ST04"}


@pytest.mark.parametrize("seconds", [10, 50])
def test_nothing_is_shown_once_the_requests_stop(seconds):
    rig = Rig().start("L2")
    rig.link(R.EVENT_LOST)
    rig.wait(seconds)
    rig.group(session_order(establish=0))
    rig.stop()
    rig.wait(70)
    assert shown(rig) == set()


@pytest.mark.parametrize(("level", "after", "called"), [("L2", {"ST04"}, 4), ("L1", set(), 3)])
def test_a_failure_stays_to_the_end_of_start_of_mission_and_while_the_calls_go_on(level, after, called):
    rig = failed_start_of_mission()
    if level == "L1":
        rig.press("LEVEL")
        rig.enter(level={"level": "LEVEL_L1"})
    rig.press("TRAIN_DATA")
    rig.enter(train_data=TRAIN)
    rig.enter(running_number=1)
    rig.press("START")
    assert shown(rig) == {"ST04"}
    rig.acknowledge("MO10")
    assert (shown(rig), len(calls(rig))) == (after, called)


def test_an_order_to_call_is_rejected_while_the_ordered_network_is_out_of_reach():
    rig = Rig().start("L1")
    rig.step(pb.Frame(coverage={"networks": [0x11FFFF]}))
    rig.group(packet(45, NID_MN=0x22FFFF), session_order())
    rig.group(packet(45, NID_MN=0x11FFFF))
    assert calls(rig) == []
    rig.group(session_order())
    assert len(calls(rig)) == 1


def test_a_mobile_in_use_changes_its_network_only_after_the_session():
    rig = Rig().start("L1")
    rig.step(pb.Frame(coverage={"networks": [0x11FFFF]}))
    rig.group(packet(45, NID_MN=0x11FFFF), session_order())
    rig.open_session()
    rig.rbc(24, packet(45, NID_MN=0x22FFFF))
    rig.link(R.EVENT_LOST)
    assert len(calls(rig)) == 2
    rig.link(R.EVENT_CONNECTED)
    rig.rbc(24, session_order(establish=0))
    rig.rbc(39)
    rig.group(session_order())
    assert len(calls(rig)) == 2
