"""Start of mission off its main path (SUBSET-026 5.4.3, 5.4.5)."""

import pytest

from etcs_proto.v1 import node_pb2 as pb
from tests.evc.rig import NID_C, NUMBER, TRAIN, D, Rig, description, level_order, ma, profile, session_order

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


def restarted(rig, cold_movement="COLD_MOVEMENT_UNAVAILABLE"):
    rig.step(pb.Frame(power={"on": False}))
    rig.step(pb.Frame(power={"on": True, "cold_movement": cold_movement}))
    return rig


def at_s3():
    """After a power-off, so that the RBC contact is stored but invalid."""
    rig = restarted(at_s20_with_a_position())
    assert not rig.display.offer.stored  # 4.10 deletes the driver ID in NP.
    rig.enter(driver_id="1")
    rig.enter(revalidate=True)
    assert (rig.level, rig.display.window) == ("L2", D.WINDOW_RBC_CONTACT)
    return rig


def dialled(rig):
    call = [frame.radio for _, frame in rig.log if frame.radio.event == R.EVENT_CONNECT][-1]
    return call.nid_c, call.nid_rbc, call.nid_radio


@pytest.mark.parametrize(
    ("action", "entry", "call"),
    [
        ({"press": "BUTTON_LAST_RBC"}, 0, (NID_C, 1, NUMBER)),
        ({"press": "BUTTON_SHORT_NUMBER"}, 1, (1023, 16383, 0x1500FFFFFFFFFFFF)),
        ({"revalidate": True}, 2, (NID_C, 1, NUMBER)),
    ],
)
def test_the_three_ways_to_an_rbc(action, entry, call):
    rig = at_s3()
    rig.enter(**action)
    assert (rig.recorded(24, "Q_RBCENTRY")[-1], dialled(rig)) == (entry, call)
    rig.open_session()
    assert rig.messages(157)[-1]["Q_STATUS"] == 0
    rig.link(R.EVENT_LOST)
    assert dialled(rig) == (NID_C, 1, call[2])


def test_the_last_rbc_is_called_again_when_start_of_mission_ends_without_it():
    """3.5.3.4 g"""
    rig = at_s3()
    rig.press("LAST_RBC")
    for _ in range(3):
        rig.link(R.EVENT_LOST)
    before = rig.radio_events.count(R.EVENT_CONNECT)
    rig.inputs(non_leading=True)
    rig.press("NON_LEADING")
    assert rig.radio_events.count(R.EVENT_CONNECT) == before + 1


def test_without_a_network_s3_offers_only_the_choice_of_one_and_an_empty_list_leads_to_s10():
    rig = at_s3()
    rig.step(pb.Frame(coverage={}))
    assert (rig.display.window, buttons(rig)) == (D.WINDOW_RADIO_DATA, {"RADIO_NETWORK", "CLOSE"})
    rig.press("RADIO_NETWORK")
    assert (rig.display.window, rig.notices) == (D.WINDOW_MAIN, {"NETWORK_REGISTRATION_FAILED"})


def test_the_network_outlasts_the_power():
    rig = at_s3()
    rig.step(pb.Frame(coverage={"networks": [0x11FFFF, 0x22FFFF]}))
    rig.press("RADIO_NETWORK")
    rig.enter(radio_network=0x33FFFF)
    assert list(rig.display.offer.networks) == [0x11FFFF, 0x22FFFF]
    rig.enter(radio_network=0x22FFFF)
    restarted(rig).enter(running_number=1)
    assert rig.recorded(24, "NID_MN")[-2:] == [0x22FFFF] * 2


def test_after_start_of_mission_a_valid_rbc_contact_cannot_be_changed():
    """3.18.4.3.3"""
    assert not buttons(Rig().start("L2")) & {"RBC_CONTACT", "SHORT_NUMBER", "LAST_RBC", "RADIO_NETWORK"}


@pytest.mark.parametrize(
    ("findings", "window"),
    [
        (["NONE"], D.WINDOW_MAIN),
        (["DETECTED"], D.WINDOW_LEVEL),
        (["UNAVAILABLE"], D.WINDOW_LEVEL),
        (["DETECTED", "NONE"], D.WINDOW_LEVEL),
    ],
)
def test_only_a_train_that_is_known_not_to_have_moved_keeps_its_level(findings, window):
    rig = Rig().start("L1")
    rig.group()
    rig.stop()
    for finding in findings:
        restarted(rig, f"COLD_MOVEMENT_{finding}")
    rig.enter(driver_id="1")
    assert rig.display.window == window


@pytest.mark.parametrize(("finding", "offered"), [("NONE", 1), ("DETECTED", 4)])
def test_the_table_of_supported_levels_outlasts_the_power_only_without_a_movement(finding, offered):
    rig = Rig().start("L1")
    rig.group(level_order("L1"))
    rig.stop()
    restarted(rig, f"COLD_MOVEMENT_{finding}").enter(driver_id="1")
    rig.enter(press="BUTTON_LEVEL")
    assert len(rig.display.offered_levels) == offered


def test_a_cover_can_be_set_before_the_driver_id_and_a_code_out_of_range_is_refused():
    rig = Rig()
    rig.inputs(cab=pb.CAB_A)
    rig.press("SET_VBC")
    rig.enter(set_vbc=1 << 24)
    assert rig.display.window == D.WINDOW_SET_VBC
    rig.enter(set_vbc=5 + 64 * 426 + 65536 * 3)
    assert [rig.recorded(28, name) for name in ("NID_VBCMK", "NID_C", "T_VBC")] == [[5], [426], [3]]
    assert rig.display.window == D.WINDOW_DRIVER_ID


@pytest.mark.parametrize(
    ("speed", "distance", "taken"), [(600, 100_000, 1), (23, 9, 0), (605, 9, 0), (5, 100_001, 0)]
)
def test_sr_limits_have_the_range_and_resolution_of_a_3_11(speed, distance, taken):
    rig = Rig().start("L1")
    rig.press("SR_DATA")
    rig.enter(sr_data={"speed_kmh": speed, "distance_m": distance})
    assert len(rig.recorded(25, "V_SR")) == taken


def test_the_train_is_tripped_beyond_the_sr_distance_of_the_driver():
    rig = Rig().start("L1")
    rig.run(50)
    rig.stop()
    rig.press("SR_DATA")
    rig.enter(sr_data={"speed_kmh": 30, "distance_m": 100})
    rig.run(99)
    assert rig.mode == "SR"
    rig.run(2)
    assert rig.mode == "TR"
