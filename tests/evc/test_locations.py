"""Relocation (3.6.4), actions at a location (A.3.5.1) and the order of events in a cycle (A.3.5.2)."""

import pytest

from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import encode
from tests.evc.rig import (
    NID_C,
    Rig,
    description,
    level_order,
    linking,
    located,
    ma,
    national,
    packet,
    profile,
    telegram,
    text,
)


class Drifting(Rig):
    """Its odometer reads 0.9 % short, and declares 2 % doubt."""

    def step(self, *frames):
        for frame in frames:
            if frame.HasField("odometry"):
                true = frame.odometry.distance_mm
                frame.odometry.distance_mm = true * 991 // 1000
                frame.odometry.doubt_minus_mm = frame.odometry.doubt_plus_mm = abs(true) // 50
        super().step(*frames)


def lay_unlinked(rig, at, nid_bg, *packets):
    header = {"Q_LINK": 0, "N_TOTAL": 1}
    rig.lay(at, telegram(nid_bg, *packets, **header), telegram(nid_bg, N_PIG=1, **header))


def tsr(start, length):
    return located(65, NID_TSR=1, D_TSR=start, L_TSR=length, Q_FRONT=1, V_TSR=12)


def in_tsr(rig):
    """Its speed is the ceiling, and no longer a target ahead."""
    return (rig.speeds.permitted_kmh, rig.speeds.monitoring) == (60, pb.Speedometer.MONITORING_CEILING)


def place_where(rig, holds, limit):
    """The antenna's true position, in metres, when something first holds."""
    while not holds() and rig.antenna_mm < 1000 * limit:
        rig.run(0.5)
    return rig.antenna_mm / 1000


# Relocation


@pytest.mark.parametrize("linking_first", [True, False])
@pytest.mark.parametrize("together", [True, False])
def test_an_ma_from_an_earlier_group_goes_by_linking_whenever_that_comes(linking_first, together):
    rig = Drifting().start("L2")
    rig.group(national(V_NVSTFF=32), nid_bg=1)
    first = rig.lrbg
    rig.lay_group(3001, 2)
    rig.run_to(2900 if linking_first else 3010, 140)
    links = [linking((3000, 2, 2))]
    if not together:
        rig.rbc(24, *links, NID_LRBG=first)
    rig.rbc(3, ma(3200, 15), *description(speed=160), *links * together, NID_LRBG=first)
    rig.run_to(3190)
    # Min safe front: 3 m ahead of the antenna, less Q_LOCACC = 2 m, less 2.9 % of the run from group 2.
    assert place_where(rig, lambda: rig.mode == "TR", 3300) == pytest.approx(3001 + 199 / 0.971, abs=1)


def test_linking_from_the_transition_buffer_serves_the_border_group():
    rig = Drifting().start("L0")
    rig.group(level_order("L1", 1010), linking((1000, 2, 2)), ma(1200), *description())
    rig.lay_group(1001, 2)
    rig.run_to(1190, 90)
    assert rig.mode == "FS"
    assert place_where(rig, lambda: rig.mode == "TR", 1300) == pytest.approx(1001 + 202 / 0.971, abs=1)


def test_late_linking_is_evaluated_before_a_level_order_of_its_message():
    rig = Drifting().supervise("L2", length=4000)
    first = rig.lrbg
    rig.lay_group(3001, 2)
    rig.run_to(3010, 110)
    rig.rbc(24, level_order("L3", 3100), linking((3000, 2, 2)), NID_LRBG=first)
    assert place_where(rig, lambda: rig.level == "L3", 3200) == pytest.approx(3001 + 97 / 0.991, abs=1)


def test_without_linking_to_the_lrbg_an_earlier_group_lies_at_the_estimated_distance():
    rig = Drifting().supervise("L2", length=4000)
    first = rig.lrbg
    rig.lay_group(101, 2)
    rig.run_to(110)
    rig.rbc(24, linking((2900, 3, 2)))
    rig.lay_group(3001, 3)
    rig.run_to(3010, 110)
    rig.rbc(24, level_order("L3", 3100), NID_LRBG=first)
    assert place_where(rig, lambda: rig.level == "L3", 3200) == pytest.approx(1 + 3097 / 0.991, abs=1)


def test_data_from_an_unlinked_group_has_a_confidence_interval_of_its_own():
    rig = Drifting().supervise("L1", *description(20_000), length=15_000)
    lay_unlinked(rig, 3000, 7, tsr(200, 100))
    rig.run_to(3100, 110)
    # From the LRBG the doubt would be 76 m. From the unlinked group it is 12 m and 2 %.
    start = place_where(rig, lambda: in_tsr(rig), 3400)
    end = place_where(rig, lambda: not in_tsr(rig), 3400)
    assert (start, end) == pytest.approx((3000 + 185 / 1.011, 3000 + 309 / 0.971), abs=1)


def test_the_next_unlinked_group_resets_that_interval():
    rig = Drifting().supervise("L1", *description(20_000), length=15_000)
    lay_unlinked(rig, 100, 7, tsr(2000, 100))
    lay_unlinked(rig, 2000, 8)
    rig.run_to(2050, 110)
    ahead = 2000 - 1900 * 0.991
    start = place_where(rig, lambda: in_tsr(rig), 2300)
    assert start == pytest.approx(2000 + (ahead - 15) / 1.011, abs=1)


def test_linking_from_an_unlinked_group_relocates_only_that_groups_data():
    rig = Drifting().supervise("L1", level_order("L2", 3300), *description(20_000), length=15_000)
    lay_unlinked(rig, 101, 7, linking((2900, 2, 0)), tsr(3000, 50))
    rig.lay_group(3001, 2)
    rig.run_to(3010, 110)
    assert place_where(rig, lambda: in_tsr(rig), 3200) == pytest.approx(3095, abs=1)
    assert place_where(rig, lambda: rig.level == "L2", 3400) == pytest.approx(1 + 3297 / 0.991, abs=1)


# Once passed, passed


def roll_back(rig):
    rig.stop()
    rig.run(-1.5, 3.6)
    rig.stop()


def test_rolling_back_does_not_undo_the_exit_from_an_on_sight_area():
    rig = Rig().supervise("L1", profile("OS", 0, 100))
    rig.acknowledge("MO08")
    place_where(rig, lambda: rig.mode == "FS", 200)
    roll_back(rig)
    rig.wait(6)
    assert (rig.mode, rig.display.awaiting_ack, rig.brakes) == ("FS", "", set())


def test_rolling_back_does_not_undo_the_entry_either():
    rig = Rig().supervise("L1", profile("OS", 100))
    place_where(rig, lambda: rig.mode == "OS", 200)
    rig.acknowledge("MO08")
    roll_back(rig)
    assert rig.mode == "OS"


def test_rolling_back_does_not_take_the_request_for_a_mode_back():
    rig = Rig().supervise("L1", profile("OS", 200, window=100))
    place_where(rig, lambda: rig.display.awaiting_ack, 150)
    roll_back(rig)
    assert (rig.mode, rig.display.awaiting_ack) == ("FS", "MO08")


@pytest.mark.parametrize(("start", "mode"), [(50, "OS"), (150, "FS")])
def test_a_group_that_repeats_the_area_does_not_undo_its_mode(start, mode):
    rig = Drifting().supervise("L1", profile("OS", 3000), linking((2950, 2, 2)), length=4000)
    rig.lay_group(2951, 2, ma(1000), profile("OS", start))
    rig.run_to(2900, 110)
    rig.run_to(2953.5)
    assert rig.mode == "OS"
    rig.run_to(2960)
    assert rig.mode == mode


@pytest.mark.parametrize(("border", "asked"), [(150, "LE07"), (250, "")])
def test_a_group_that_repeats_a_level_order_does_not_take_its_request_back(border, asked):
    rig = Drifting().supervise("L1", level_order("L0", 3100, 100), linking((2950, 2, 2)), length=4000)
    rig.lay_group(2951, 2, level_order("L0", border, 100))
    rig.run_to(2900, 110)
    rig.run_to(2953.5)
    assert rig.display.awaiting_ack == "LE07"
    rig.run_to(2960)
    assert rig.display.awaiting_ack == asked


@pytest.mark.parametrize(("front", "permitted"), [(51.5, True), (101.5, False)])
def test_rolling_back_over_a_limit_of_a_reversing_area_changes_nothing(front, permitted):
    area = located(138, D_STARTREVERSE=50, L_REVERSEAREA=50)
    rig = Rig().supervise("L1", area, located(139, D_REVERSE=100, V_REVERSE=4))
    rig.run_to(front - 3)
    roll_back(rig)
    assert ("ST06" in rig.display.symbols) == permitted


def test_a_text_that_needs_a_location_and_a_level_remembers_the_location():
    both = text(D_TEXTDISPLAY=50, M_LEVELTEXTDISPLAY=3, Q_TEXTDISPLAY=1)
    rig = Rig().supervise("L1", both)
    rig.run_to(48.5)
    roll_back(rig)
    assert not rig.display.texts
    rig.press("LEVEL")
    rig.enter(level={"level": "LEVEL_L2"})
    assert rig.display.texts == ["Ems"]


# One cycle


@pytest.mark.parametrize("before_m", [0.05, 0.3, 0.6, 1.0])
def test_stop_if_in_sr_just_before_the_former_eoa_meets_the_override(before_m):
    rig = Rig().supervise("L1", length=100)
    rig.run_to(50)
    rig.stop()
    rig.press("OVERRIDE")
    # The min safe antenna is 12 m behind the real one, so it passes the former EOA at 113 m.
    rig.lay_group(110 - before_m, 5, packet(137, Q_SRSTOP=0))
    rig.run_to(130, 29)
    assert (rig.mode, "MO03" in rig.display.symbols) == ("SR", False)


@pytest.mark.parametrize(("last_balise", "mode"), [(1012, "FS"), (1014, "TR")])
def test_a_new_ma_counts_only_if_it_comes_before_the_eoa_is_passed(last_balise, mode):
    rig = Rig().supervise("L1", length=1000)
    rig.lay_group(last_balise - 3, 5, ma(1000))
    rig.run_to(1005)
    rig.run(1, 500)  # One cycle of 13.9 m holds the whole group, and the EOA at 1013 m.
    assert rig.mode == mode


def test_a_telegram_beyond_a_border_is_filtered_by_the_new_level():
    rig = Rig().supervise("L1", level_order("L2", 1000))
    rig.lay_group(1001, 5, ma(100, V_MAIN=0))
    rig.run_to(995)
    rig.run(1, 500)
    assert (rig.level, rig.mode) == ("L2", "FS")


@pytest.mark.parametrize("kmh", [300, 500])
def test_a_radio_message_ahead_of_a_telegram_does_not_close_its_window(kmh):
    rig = Rig().supervise("L2", national(Q_NVLOCACC=0), linking((200, 9, 0)))
    rig.lay_group(201, 9)
    rig.run_to(200.5)
    header = {"NID_MESSAGE": 24, "T_TRAIN": rig.now // 10, "M_ACK": 0, "NID_LRBG": rig.lrbg, "packets": []}
    radio = pb.Radio(event=pb.Radio.EVENT_DATA, nid_c=NID_C, nid_rbc=1, data=encode("radio", header))
    step = rig.step
    rig.step = lambda odometry, *telegrams: step(odometry, pb.Frame(radio=radio), *telegrams)
    rig.run(1, kmh)
    assert (rig.mode, rig.recorded(12, "M_ERROR"), rig.lrbg) == ("FS", [], NID_C << 14 | 9)


# Distance run


def test_the_override_distance_adds_up_movements_both_ways():
    rig = Rig().start("L1")
    rig.group(national(D_NVOVTRP=50))
    rig.stop()
    rig.press("SHUNTING")
    rig.press("OVERRIDE")
    rig.run(30)
    rig.run(-19)
    assert "MO03" in rig.display.symbols
    rig.run(-2)
    assert "MO03" not in rig.display.symbols


def test_the_safe_train_length_grows_from_where_integrity_was_confirmed():
    rig = Rig().supervise("L3")
    rig.stop()
    rig.press("TRAIN_INTEGRITY")
    rig.run(50)
    rig.stop()
    reports = [message["packets"][0] for message in rig.messages(136)[-2:]]
    # The train is 100 m long, and Q_NVLOCACC is 12 m.
    assert [(each["Q_LENGTH"], each["L_TRAININT"]) for each in reports] == [(2, 112), (2, 162)]
