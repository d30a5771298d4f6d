"""Ceiling speed (3.13.10.3) and unwanted movement (3.14), each limit from both sides."""

import pytest

from etcs_proto.v1 import node_pb2 as pb
from tests.evc.rig import Rig, description, level_order, located, ma, packet, telegram

S = pb.Speedometer


@pytest.mark.parametrize(
    ("ceiling", "kmh", "status", "brakes"),
    [
        (100, 99.9, S.STATUS_NORMAL, set()),
        (100, 100.1, S.STATUS_OVERSPEED, set()),
        (100, 103.9, S.STATUS_OVERSPEED, set()),
        (100, 104.1, S.STATUS_WARNING, set()),
        (100, 105.4, S.STATUS_WARNING, set()),
        (100, 105.6, S.STATUS_INTERVENTION, {"service"}),
        (100, 107.4, S.STATUS_INTERVENTION, {"service"}),
        (100, 107.6, S.STATUS_INTERVENTION, {"service", "emergency"}),
        (160, 167.7, S.STATUS_WARNING, set()),
        (160, 167.8, S.STATUS_INTERVENTION, {"service"}),
        (160, 171.2, S.STATUS_INTERVENTION, {"service"}),
        (160, 171.3, S.STATUS_INTERVENTION, {"service", "emergency"}),
    ],
)
def test_the_margins_above_a_ceiling(ceiling, kmh, status, brakes):
    rig = Rig().start("L1")
    rig.group(ma(5000), *description(speed=ceiling))
    rig.run(10, kmh)
    assert (rig.speeds.permitted_kmh, rig.speeds.status, rig.brakes) == (ceiling, status, brakes)


def test_the_service_brake_goes_at_the_ceiling_and_the_emergency_brake_at_standstill():
    rig = Rig().start("L1")
    for kmh, brakes in ((50, {"service", "emergency"}), (41, {"service", "emergency"}), (39, {"emergency"})):
        rig.run(5, kmh)
        assert rig.brakes == brakes
    rig.stop()
    assert rig.brakes == set()


@pytest.mark.parametrize(("q_front", "last"), [(1, 309.5), (0, 409.5)])
def test_a_tsr_holds_from_the_max_safe_front_to_the_min_safe_front_or_rear(q_front, last):
    rig = Rig().supervise(
        "L1", located(65, NID_TSR=1, D_TSR=200, L_TSR=100, Q_FRONT=q_front, V_TSR=8), length=5000
    )
    for at, ceiling in ((185.5, None), (186, 40), (last, 40), (last + 0.5, 120)):
        rig.run_to(at)
        assert (None if rig.speeds.HasField("target_kmh") else rig.speeds.permitted_kmh) == ceiling


@pytest.mark.parametrize(("nid", "permitted"), [(1, 120), (255, 40)])
def test_tsr_revocation(nid, permitted):
    rig = Rig().supervise("L1", located(65, NID_TSR=nid, D_TSR=0, L_TSR=900, Q_FRONT=1, V_TSR=8), length=5000)
    rig.group(packet(66, NID_TSR=nid))
    assert rig.speeds.permitted_kmh == permitted


@pytest.mark.parametrize(
    ("categories", "permitted"),
    [
        ([{"Q_DIFF": 0, "NC_CDDIFF": 0, "V_DIFF": 26}], 130),
        ([{"Q_DIFF": 0, "NC_CDDIFF": 3, "V_DIFF": 26}], 120),
        ([{"Q_DIFF": 1, "NC_DIFF": 2, "V_DIFF": 28}], 140),
        ([{"Q_DIFF": 2, "NC_DIFF": 2, "V_DIFF": 28}], 120),
        ([{"Q_DIFF": 2, "NC_DIFF": 2, "V_DIFF": 10}], 50),
        ([{"Q_DIFF": 1, "NC_DIFF": 0, "V_DIFF": 10}], 120),
    ],
)
def test_the_speed_of_the_trains_category(categories, permitted):
    speeds, gradients = description()
    speeds["speeds"][0]["categories"] = categories
    rig = Rig().start("L1")
    rig.group(ma(), speeds, gradients)
    assert rig.speeds.permitted_kmh == permitted


@pytest.mark.parametrize(
    ("started", "direction", "sense"),
    [
        (False, pb.DIRECTION_FORWARD, 1),
        (False, pb.DIRECTION_FORWARD, -1),
        (True, pb.DIRECTION_NEUTRAL, 1),
        (True, pb.DIRECTION_BACKWARD, 1),
        (True, pb.DIRECTION_BACKWARD, -1),
    ],
)
def test_unwanted_movement_brakes_after_2_m_and_again_after_the_release(started, direction, sense):
    rig = Rig().start("L1") if started else Rig().prepare("L1")
    rig.inputs(direction=direction)
    for _ in range(2):
        rig.run(2 * sense, 3.6)
        assert rig.brakes == set()
        rig.run(0.05 * sense, 3.6)
        assert (rig.brakes, rig.notices, rig.display.awaiting_ack) == ({"service"}, {"RUNAWAY_MOVEMENT"}, "")
        rig.stop()
        rig.acknowledge("ST01")
        assert rig.brakes == set()


def test_balises_passed_against_the_permitted_direction_are_ignored():
    rig = Rig().start("L1")
    rig.lay_group(-10, 1, level_order("L0"))
    rig.run(-15)
    assert (rig.level, len(rig.recorded(6, "data"))) == ("L1", 2)


def test_cab_b_runs_towards_falling_odometer_readings():
    rig = Rig().prepare("L1")
    rig.inputs(cab=pb.CAB_B)
    rig.enter(driver_id="5")
    rig.enter(level={"level": pb.LEVEL_L1})
    rig.press("TRAIN_DATA")
    rig.enter(train_data={"length_m": 100, "max_speed_kmh": 80})
    rig.enter(running_number=1)
    rig.lay(-1, telegram(1, ma(100, V_LOA=16), *description()))
    rig.run_to(-113)
    assert (rig.mode, rig.brakes, rig.speeds.permitted_kmh) == ("FS", set(), 80)
    rig.run(-0.5)
    assert rig.mode == "TR"


def test_moving_during_train_data_entry_brakes():
    rig = Rig().start("L0")
    rig.press("TRAIN_DATA")
    rig.run(0.5)
    assert rig.brakes == {"service"}


def test_a_text_that_ends_unacknowledged_brakes():
    start = {"D_TEXTDISPLAY": 32767, "M_MODETEXTDISPLAY": 15, "M_LEVELTEXTDISPLAY": 5}
    end = {"L_TEXTDISPLAY": 32767, "T_TEXTDISPLAY": 10, "M_MODETEXTDISPLAY_2": 15, "M_LEVELTEXTDISPLAY_2": 5}
    flags = {
        "Q_TEXTCLASS": 1,
        "Q_TEXTDISPLAY": 0,
        "Q_TEXTCONFIRM": 2,
        "Q_CONFTEXTDISPLAY": 0,
        "Q_TEXTREPORT": 0,
    }
    rig = Rig().start("L0")
    rig.group(located(72, X_TEXT=b"Slow", **start | end | flags))
    rig.stop()
    rig.wait(9.8)
    assert (list(rig.display.texts), rig.brakes) == (["Slow"], set())
    rig.wait(0.1)
    assert rig.brakes == {"service"}
    rig.acknowledge("text")
    assert (list(rig.display.texts), rig.brakes) == ([], set())
