"""Start and end of mission, and the modes that the driver or the train selects."""

import pytest

from etcs_proto.v1 import node_pb2 as pb
from tests.evc.rig import TRAIN, D, Rig, description, level_order, ma, national, packet, session_order


@pytest.mark.parametrize(
    ("level", "mode", "symbols"),
    [
        ("L0", "UN", ["LE01", "MO16"]),
        ("L1", "SR", ["LE03", "MO09"]),
        ("L2", "SR", ["LE04", "MO09", "ST03"]),
        ("L3", "SR", ["LE05", "MO09", "ST03"]),
    ],
)
def test_start_of_mission_leads_to_the_mode_of_its_level(level, mode, symbols):
    rig = Rig().start(level)
    assert (rig.mode, rig.level, list(rig.display.symbols), rig.brakes) == (mode, level, symbols, set())


def test_level_2_start_of_mission_sends_its_messages_in_order():
    rig = Rig().start("L2")
    numbers = [message["NID_MESSAGE"] for message in rig.sent if message["NID_MESSAGE"] != 136]
    assert numbers == [155, 159, 157, 129, 132]
    assert rig.messages(157)[0]["Q_STATUS"] == 2
    assert rig.messages(136)[0]["packets"][1]["NID_OPERATIONAL"] == 0x4711FFFF
    stamps = [message["T_TRAIN"] for message in rig.sent]
    assert stamps == sorted(set(stamps))


def test_start_waits_for_the_rbc_to_acknowledge_the_train_data():
    rig = Rig().prepare("L2")
    rig.press("TRAIN_DATA")
    rig.enter(train_data=TRAIN)
    rig.rbc(8, T_TRAIN_2=1)
    assert pb.BUTTON_START not in rig.display.enabled
    rig.acknowledge_train_data()
    assert pb.BUTTON_START in rig.display.enabled


def test_three_failed_calls_leave_start_of_mission_at_the_main_window():
    rig = Rig()
    rig.inputs(cab=pb.CAB_A)
    rig.enter(driver_id="1")
    rig.enter(level={"level": pb.LEVEL_L2})
    rig.enter(rbc_contact={"nid_c": 426, "nid_rbc": 1})
    for _ in range(3):
        assert rig.display.window == D.WINDOW_NONE
        rig.link(pb.Radio.EVENT_LOST)
        rig.wait(2)
    assert rig.radio_events == [pb.Radio.EVENT_CONNECT] * 3
    assert rig.display.window == D.WINDOW_MAIN
    assert "ST04" in rig.display.symbols


def test_a_second_start_of_mission_keeps_level_and_position():
    rig = Rig().supervise("L2")
    rig.stop()
    rig.inputs(cab=pb.CAB_NONE)
    assert (rig.mode, rig.display, len(rig.messages(150))) == ("SB", D(), 1)
    rig.rbc(24, session_order(establish=0))
    rig.rbc(39)
    rig.prepare("L2")
    assert rig.messages(157)[-1]["Q_STATUS"] == 1
    rig.rbc(3, ma(number=15), *description())
    assert rig.mode == "FS"


def test_an_unanswered_end_of_mission_is_repeated_three_times_and_then_ends_the_session():
    rig = Rig().start("L2")
    rig.inputs(cab=pb.CAB_NONE)
    closed = rig.now
    rig.wait(125)
    assert [m["t"] - closed for m in rig.messages(150)] == [0, 15_000, 30_000, 45_000]
    assert [m["t"] - closed for m in rig.messages(156)] == [60_000, 75_000, 90_000, 105_000]
    assert rig.radio_events[-1] == pb.Radio.EVENT_DISCONNECT


def test_without_power_the_emergency_brake_is_on_and_the_level_must_be_entered_again():
    rig = Rig().supervise("L1")
    rig.stop()
    rig.step(pb.Frame(power={"on": False}))
    assert (rig.brakes, rig.display, rig.due) == ({"emergency"}, D(), None)
    rig.step(pb.Frame(power={"on": True}))
    rig.enter(driver_id="2")
    assert (rig.mode, rig.brakes, rig.display.window) == ("SB", set(), D.WINDOW_LEVEL)


@pytest.mark.parametrize(
    "action",
    [{"driver_id": ""}, {"driver_id": "x" * 17}, {"driver_id": "€"}, {"press": pb.BUTTON_START}],
)
def test_an_impossible_entry_changes_nothing(action):
    rig = Rig()
    rig.inputs(cab=pb.CAB_A)
    before = rig.display
    rig.enter(**action)
    assert rig.display == before


@pytest.mark.parametrize(("answer", "mode", "notices"), [(28, "SH", set()), (27, "SR", {"SH_REFUSED"})])
def test_shunting_in_level_2_is_for_the_rbc_to_decide(answer, mode, notices):
    rig = Rig().start("L2")
    rig.press("SHUNTING")
    assert rig.mode == "SR"
    rig.rbc(answer, T_TRAIN_2=rig.messages(130)[0]["T_TRAIN"])
    assert (rig.mode, rig.notices, len(rig.messages(150))) == (mode, notices, int(mode == "SH"))


@pytest.mark.parametrize(("aspect", "mode"), [(0, "TR"), (1, "SH")])
def test_danger_for_shunting(aspect, mode):
    rig = Rig().start("L1")
    rig.press("SHUNTING")
    rig.group(packet(132, Q_ASPECT=aspect))
    assert rig.mode == mode


def test_a_level_order_in_shunting_waits_until_shunting_ends():
    rig = Rig().start("L1")
    rig.press("SHUNTING")
    rig.group(level_order("L2"))
    rig.stop()
    assert rig.level == "L1"
    rig.press("EXIT_SHUNTING")
    assert (rig.mode, rig.level) == ("SB", "L2")


@pytest.mark.parametrize(("packets", "mode"), [([], "SH"), ([packet(135)], "SB")])
def test_passive_shunting(packets, mode):
    rig = Rig().start("L1")
    rig.press("SHUNTING")
    rig.inputs(passive_shunting=True)
    rig.press("CONTINUE_SHUNTING")
    rig.inputs(cab=pb.CAB_NONE)
    rig.group(*packets)
    rig.stop()
    assert (rig.mode, rig.brakes) == ("PS", set())
    rig.inputs(cab=pb.CAB_A)
    assert rig.mode == mode


def test_a_sleeping_engine_changes_level_in_the_dark_whichever_way_it_is_towed():
    rig = Rig().start("L1")
    rig.inputs(cab=pb.CAB_NONE, sleeping=True)
    rig.lay_group(-10, 1, level_order("L0", 100, 50) | {"Q_DIR": 0})
    rig.run_to(-100)
    assert (rig.mode, rig.level) == ("SL", "L1")
    rig.run_to(-150)
    assert (rig.level, rig.display, rig.brakes) == ("L0", D(), set())


def test_non_leading_lasts_as_long_as_its_input():
    rig = Rig().prepare("L1")
    assert pb.BUTTON_NON_LEADING not in rig.display.enabled
    rig.inputs(non_leading=True)
    rig.press("NON_LEADING")
    assert rig.mode == "NL"
    rig.inputs(non_leading=False)
    assert rig.mode == "SB"


def test_isolation_releases_the_brakes():
    rig = Rig().start("L1")
    rig.group(packet(137, Q_SRSTOP=0))
    rig.press("ISOLATE")
    assert (rig.mode, rig.brakes) == ("IS", set())


def test_adhesion_is_the_drivers_only_where_the_national_values_say_so():
    rig = Rig().start("L0")
    rig.enter(slippery=True)
    assert "ST02" not in rig.display.symbols
    rig.group(national(Q_NVDRIVER_ADHES=1))
    rig.enter(slippery=True)
    assert "ST02" in rig.display.symbols


def test_the_general_message_is_recorded_every_5_s():
    rig = Rig()
    rig.wait(16)
    assert rig.recorded(1, "t") == [100, 5100, 10_100, 15_100]


@pytest.mark.parametrize("sleeping", [False, True])
def test_the_on_board_can_be_isolated_with_its_desks_closed(sleeping):
    rig = Rig()
    rig.inputs(sleeping=sleeping)
    rig.enter(press="BUTTON_ISOLATE")
    assert (rig.mode, rig.recorded(11, "M_DRIVERACTIONS")) == ("IS", [18])


def test_isolation_without_power_releases_the_emergency_brake():
    rig = Rig().start("L1")
    rig.step(pb.Frame(power={"on": False}))
    assert rig.brakes == {"emergency"}
    rig.enter(press="BUTTON_ISOLATE")
    assert rig.brakes == set()
    rig.step(pb.Frame(power={"on": True}))
    assert rig.mode == "IS"


def test_a_driver_tripped_by_choosing_level_2_is_asked_for_the_rbc_in_post_trip():
    rig = Rig().start("L0")
    rig.press("LEVEL")
    rig.enter(level={"level": "LEVEL_L2"})
    assert (rig.mode, rig.display.window) == ("TR", pb.Display.WINDOW_NONE)
    rig.acknowledge("MO05")
    assert (rig.mode, rig.display.window) == ("PT", pb.Display.WINDOW_RBC_CONTACT)


def test_each_cab_that_becomes_active_records_its_controller_and_type_of_data_entry():
    rig = Rig()
    for cab in (pb.CAB_A, pb.CAB_B):
        rig.inputs(cab=cab, direction=pb.DIRECTION_FORWARD)
    rig.inputs(traction=True)
    assert rig.recorded(39, "M_DIRECTION_CONTROLLER") == [2, 2]
    assert rig.recorded(41, "M_TRAIN_DATA_ENTRY") == [1, 1]
