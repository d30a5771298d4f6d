"""Movement authorities, mode profiles, trip and override."""

import pytest

from etcs_proto.v1 import node_pb2 as pb
from tests.evc.rig import TRAIN, Rig, description, level_order, located, ma, national, packet, profile

REQUESTS = {"OS": "MO08", "SH": "MO02", "LS": "MO22"}


# The end lies at 201 m; the min safe antenna is 12 m behind the antenna, the min safe front 9 m.
@pytest.mark.parametrize(("level", "last"), [("L1", 213), ("L2", 210)])
def test_the_train_trips_when_it_has_surely_passed_the_end_of_authority(level, last):
    rig = Rig().supervise(level, length=200)
    rig.run_to(last)
    assert rig.mode == "FS"
    rig.run(0.5)
    assert (rig.mode, rig.brakes, rig.notices) == ("TR", {"emergency"}, {"UNAUTHORIZED_PASSING"})


@pytest.mark.parametrize(("described", "mode"), [(1049, "SR"), (1050, "FS")])
def test_the_description_must_reach_the_supervised_location(described, mode):
    rig = Rig().start("L1")
    rig.group(ma(1000, Q_DANGERPOINT=1, D_DP=50, V_RELEASEDP=127), *description(described))
    assert rig.mode == mode


@pytest.mark.parametrize(("waited", "mode"), [(5, "FS"), (40, "TR")])
def test_a_section_is_revoked_unless_entered_in_time(waited, mode):
    rig = Rig().start("L1")
    first = {"L_SECTION": 50, "Q_SECTIONTIMER": 0}
    timed = ma(500, sections=[first], Q_SECTIONTIMER=1, T_SECTIONTIMER=30, D_SECTIONTIMERSTOPLOC=10)
    rig.group(timed, *description())
    rig.stop()
    rig.wait(waited)
    rig.run_to(300)
    assert rig.mode == mode


@pytest.mark.parametrize(("seconds", "mode"), [(10, "TR"), (100, "FS")])
def test_the_end_section_timer_withdraws_the_authority_to_the_train(seconds, mode):
    rig = Rig().start("L1")
    rig.group(ma(300, Q_ENDTIMER=1, T_ENDTIMER=seconds, D_ENDTIMERSTARTLOC=200), *description())
    rig.run_to(250)
    assert rig.mode == mode


@pytest.mark.parametrize("mode", REQUESTS)
def test_a_profile_acknowledged_on_the_approach_switches_at_once(mode):
    rig = Rig().supervise("L1", profile(mode, 300, 100, window=100))
    rig.run_to(197.5)
    assert rig.display.awaiting_ack == ""
    rig.run(0.5)
    rig.acknowledge(REQUESTS[mode])
    rig.run_to(409)
    assert (rig.mode, rig.brakes) == (mode, set())
    rig.run_to(411)
    assert rig.mode == ("SH" if mode == "SH" else "FS")


@pytest.mark.parametrize("mode", REQUESTS)
def test_an_unacknowledged_profile_imposes_its_mode_and_brakes_after_5_s(mode):
    rig = Rig().supervise("L2", profile(mode, 300, window=100))
    rig.run_to(285.5)
    assert rig.mode == "FS"
    rig.run(0.5)
    rig.wait(4.9)
    assert (rig.mode, rig.brakes) == (mode, set())
    rig.wait(0.1)
    assert rig.brakes == {"service"}
    rig.acknowledge(REQUESTS[mode])
    assert (rig.mode, rig.brakes) == (mode, set())


@pytest.mark.parametrize(("kmh", "request_"), [(29, "MO08"), (31, "")])
def test_the_request_needs_a_speed_below_that_of_the_mode(kmh, request_):
    rig = Rig().supervise("L1", profile("OS", 300, window=100))
    rig.run_to(250, kmh)
    assert rig.display.awaiting_ack == request_


def after_a_trip():
    rig = Rig().start("L2")
    rig.group(packet(137, Q_SRSTOP=0))
    rig.stop()
    rig.acknowledge("MO05")
    assert (rig.mode, rig.brakes) == ("PT", set())
    return rig


@pytest.mark.parametrize("mode", REQUESTS)
def test_post_trip_takes_an_authority_only_after_the_rbc_has_recognised_the_exit(mode):
    rig = after_a_trip()
    authority = ma(number=15), *description(), profile(mode, 0)
    rig.rbc(3, *authority)
    assert rig.display.awaiting_ack == "" and pb.BUTTON_START not in rig.display.enabled
    rig.rbc(6)
    rig.rbc(3, *authority)
    rig.wait(10)
    assert (rig.mode, rig.brakes) == ("PT", set())
    rig.acknowledge(REQUESTS[mode])
    assert rig.mode == mode


def test_post_trip_allows_200_m_backwards():
    rig = after_a_trip()
    rig.inputs(direction=pb.DIRECTION_BACKWARD)
    rig.run(-200)
    assert rig.brakes == set()
    rig.run(-0.5)
    rig.stop()
    assert (rig.brakes, rig.notices >= {"PT_DISTANCE_EXCEEDED"}) == ({"service"}, True)
    rig.acknowledge("ST01")
    assert rig.brakes == set()


def test_an_authority_is_rejected_while_train_data_is_unacknowledged():
    rig = Rig().supervise("L2")
    rig.stop()
    rig.press("TRAIN_DATA")
    rig.enter(train_data=TRAIN)
    rig.rbc(3, ma(number=15), profile("OS", 0))
    assert rig.mode == "FS"
    rig.acknowledge_train_data()
    rig.rbc(3, ma(number=15), profile("OS", 0))
    assert rig.mode == "OS"


@pytest.mark.parametrize(("location", "answer", "end"), [(50, 3, "FS"), (150, 0, "TR"), (2500, 1, "FS")])
def test_a_conditional_emergency_stop(location, answer, end):
    rig = Rig().supervise("L2")
    rig.run_to(100)
    rig.rbc(15, NID_EM=2, Q_SCALE=1, D_REF=0, Q_DIR=1, D_EMERGENCYSTOP=location, high_priority=True)
    assert rig.messages(147)[0]["Q_EMERGENCYSTOP"] == answer
    rig.run_to(200)
    assert rig.mode == end


def test_an_emergency_stop_blocks_authorities_until_it_is_revoked():
    rig = Rig().supervise("L2")
    rig.rbc(15, NID_EM=2, Q_SCALE=1, D_REF=0, Q_DIR=1, D_EMERGENCYSTOP=500)
    for revoked, mode in ((1, "FS"), (2, "OS")):
        rig.rbc(18, NID_EM=revoked)
        rig.rbc(3, ma(number=15), *description(), profile("OS", 0))
        assert rig.mode == mode


def test_an_unconditional_emergency_stop_trips():
    rig = Rig().supervise("L2")
    rig.rbc(16, NID_EM=1)
    answer = rig.messages(147)[0]
    assert (rig.mode, answer["Q_EMERGENCYSTOP"], answer["packets"][0]["M_MODE"]) == ("TR", 2, 7)


def test_an_authority_from_the_rbc_may_bring_its_own_level_order():
    rig = Rig().start("L0")
    rig.group(packet(42, Q_RBC=1, NID_C=426, NID_RBC=1, NID_RADIO=2**64 - 1, Q_SLEEPSESSION=0))
    rig.open_session()
    rig.acknowledge_train_data()
    rig.rbc(3, ma(number=15), *description())
    assert rig.mode == "UN"
    rig.rbc(3, ma(number=15), *description(), level_order("L2"))
    report = rig.messages(136)[-1]["packets"][0]
    assert (rig.level, rig.mode, report["M_LEVEL"], report["M_MODE"]) == ("L2", "FS", 3, 0)


@pytest.mark.parametrize(
    ("waited", "run", "mode"), [(50, 10, "SR"), (60, 10, "TR"), (0, 190, "SR"), (0, 200, "TR")]
)
def test_override_suppresses_a_trip_order_for_60_s_and_200_m(waited, run, mode):
    rig = Rig().supervise("L1")
    rig.stop()
    rig.press("OVERRIDE")
    rig.wait(waited)
    rig.run(run)
    rig.group(ma(V_MAIN=0))
    assert rig.mode == mode


def test_override_serves_for_one_stop_order():
    rig = Rig().start("L1")
    rig.press("OVERRIDE")
    for mode in ("SR", "TR"):
        rig.group(packet(137, Q_SRSTOP=0))
        assert rig.mode == mode


@pytest.mark.parametrize(("waited", "mode"), [(0, "SR"), (60, "TR")])
def test_the_former_end_of_authority_may_be_passed_only_under_override(waited, mode):
    rig = Rig().supervise("L1", length=50)
    rig.stop()
    rig.press("OVERRIDE")
    rig.wait(waited)
    rig.run(100)
    assert (rig.mode, "MO03" in rig.display.symbols) == (mode, False)


def test_the_sr_distance_ends_in_a_trip():
    rig = Rig().start("L1")
    rig.group(national(D_NVSTFF=100))
    rig.run_to(100)
    assert rig.mode == "SR"
    rig.run(0.5)
    assert (rig.mode, rig.notices) == ("TR", {"SR_DISTANCE_EXCEEDED"})


def test_reversing():
    area = located(138, D_STARTREVERSE=0, L_REVERSEAREA=50), located(139, D_REVERSE=100, V_REVERSE=6)
    rig = Rig().supervise("L1", *area)
    rig.stop()
    rig.inputs(direction=pb.DIRECTION_BACKWARD)
    rig.acknowledge("MO15")
    rig.run_to(-52)
    assert (rig.mode, rig.brakes) == ("RV", set())
    rig.run(-0.5)
    assert rig.brakes == {"emergency"}


def test_in_reversing_the_emergency_brake_takes_the_place_of_the_service_brake():
    area = located(138, D_STARTREVERSE=0, L_REVERSEAREA=50), located(139, D_REVERSE=900, V_REVERSE=6)
    rig = Rig().supervise("L1", *area)
    rig.stop()
    rig.inputs(direction=pb.DIRECTION_BACKWARD)
    rig.acknowledge("MO15")
    rig.run(-5, kmh=36)
    assert rig.brakes == {"emergency"}
    rig.run(-5, kmh=29)
    assert rig.brakes == set()


@pytest.mark.parametrize("areas", [[], [profile("OS", 0)]])
def test_an_ma_after_a_trip_in_shunting_gives_no_mode_without_valid_train_data(areas):
    rig = Rig().start("L2")
    rig.press("SHUNTING")
    rig.rbc(28, T_TRAIN_2=rig.messages(130)[-1]["T_TRAIN"])
    rig.group(packet(132, Q_ASPECT=0))
    rig.stop()
    rig.acknowledge("MO05")
    rig.rbc(6)
    rig.rbc(3, ma(2000, 15), *description(), *areas)
    assert (rig.mode, rig.display.awaiting_ack) == ("PT", "")
