"""Start of mission off its main path (SUBSET-026 5.4.3, 5.4.5)."""

import pytest

from etcs_proto.v1 import node_pb2 as pb
from tests.evc.rig import NID_C, NUMBER, TRAIN, D, Rig, description, ma, profile, session_order

R = pb.Radio
RBC = {"nid_c": NID_C, "nid_rbc": 1, "nid_radio": NUMBER}


def buttons(rig):
    return {pb.Button.Name(button).removeprefix("BUTTON_") for button in rig.display.enabled} - {"ISOLATE"}


def end_session(rig):
    rig.rbc(24, session_order(establish=0))
    rig.rbc(39)


def at_s20_with_a_position():
    rig = Rig().start("L2")
    rig.group()
    rig.stop()
    rig.inputs(cab=pb.CAB_NONE)
    end_session(rig)
    return rig.prepare("L2")


def waiting_at(step):
    rig = at_s20_with_a_position()
    if step == "S11":
        rig.press("TRAIN_DATA")
        rig.enter(train_data=TRAIN)
        return rig
    rig.press("START")
    if step == "S24":
        rig.rbc(2, Q_SCALE=1, D_SR=32767)
    elif step == "S25":
        rig.rbc(3, ma(number=15), *description(), profile("OS", 0))
    return rig


@pytest.mark.parametrize("step", ["S11", "S21", "S24", "S25"])
def test_the_further_choices_are_offered_only_at_s10_and_s20(step):
    assert {"OVERRIDE", "DRIVER_ID", "LEVEL", "SHUNTING"} <= buttons(at_s20_with_a_position())
    assert buttons(waiting_at(step)) == set()


@pytest.mark.parametrize("step", ["S11", "S21", "S24", "S25"])
def test_a_session_lost_beyond_d11_leads_to_s10_where_start_proposes_sr(step):
    rig = waiting_at(step)
    rig.link(R.EVENT_LOST)
    rig.wait(301)
    assert (rig.display.awaiting_ack, rig.display.window) == ("", D.WINDOW_MAIN)
    rig.press("START")
    rig.acknowledge("MO10")
    assert rig.mode == "SR"


def test_a_session_lost_before_the_verdict_is_begun_again_with_message_157():
    rig = Rig()
    rig.inputs(cab=pb.CAB_A)
    rig.enter(driver_id="1")
    rig.enter(level={"level": "LEVEL_L2"})
    rig.enter(rbc_contact=RBC)
    rig.open_session()
    rig.link(R.EVENT_LOST)
    rig.wait(301)
    assert {"TRAIN_DATA", "LEVEL"} <= buttons(rig)
    rig.open_session()
    assert [message["Q_STATUS"] for message in rig.messages(157)] == [2, 2]


def test_entering_the_level_again_leads_through_s2_and_s3():
    rig = Rig().prepare("L2")
    rig.press("LEVEL")
    assert "LE04" not in rig.display.symbols
    rig.enter(level={"level": "LEVEL_L3"})
    assert rig.display.window == D.WINDOW_RBC_CONTACT
    rig.enter(rbc_contact=RBC)
    assert ("START" in buttons(rig), len(rig.messages(155))) == (True, 1)


def test_the_end_of_shunting_is_reported_over_a_session_of_its_own():
    rig = Rig().start("L2")
    rig.press("SHUNTING")
    rig.rbc(28, T_TRAIN_2=rig.messages(130)[-1]["T_TRAIN"])
    end_session(rig)
    rig.press("EXIT_SHUNTING")
    rig.open_session()
    assert (rig.sent[-1]["NID_MESSAGE"], rig.sent[-1]["packets"][0]["M_MODE"]) == (136, 6)
    assert rig.display.window == D.WINDOW_NONE
    end_session(rig)
    assert rig.display.window == D.WINDOW_DRIVER_ID


def test_the_entry_to_sl_and_the_exit_from_it_are_reported():
    rig = Rig().start("L2")
    rig.inputs(cab=pb.CAB_NONE)
    for sleeping, m_mode in ((True, 5), (False, 6)):
        end_session(rig)
        rig.inputs(sleeping=sleeping)
        rig.open_session()
        assert (rig.sent[-1]["NID_MESSAGE"], rig.sent[-1]["packets"][0]["M_MODE"]) == (136, m_mode)
    assert len(rig.messages(150)) == 1


def test_a_sleeping_engine_leaves_no_word_of_an_incompatible_rbc_for_the_next_driver():
    rig = Rig().start("L2")
    rig.inputs(cab=pb.CAB_NONE)
    end_session(rig)
    rig.inputs(sleeping=True)
    rig.link(R.EVENT_CONNECTED)
    rig.rbc(32, M_VERSION=48)
    rig.inputs(cab=pb.CAB_A)
    assert (len(rig.messages(154)), rig.notices) == (1, set())
