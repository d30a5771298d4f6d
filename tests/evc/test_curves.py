"""How the on-board feeds its braking curves. Their mathematics is tested in tests/curves.

The gamma train here brakes with 1 m/s² after 2 s, or 3 s for the service brake, and its odometer is exact.
"""

import pytest

from etcs_evc import Evc
from etcs_evc.supervision import targets
from etcs_proto.v1 import node_pb2 as pb
from tests.evc.rig import Rig, description, located, ma, national, packet, profile

ONE = [{"from_kmh": 0, "value": 1}]
GAMMA = {"emergency": ONE, "service": ONE, "kdry": [1], "kwet": [1], "t_emergency": 2, "t_service": 3}
EXACT = national(Q_NVLOCACC=0, Q_NVINHSMICPERM=1, Q_NVDRIVER_ADHES=1, Q_NVGUIPERM=1, A_NVMAXREDADH1=16)
S = pb.Speedometer


def gamma_rig(level="L1", **vehicle):
    rig = Rig(vehicle={"gamma": GAMMA, "rotating_mass": 0, **vehicle}).start(level)
    rig.press("TRAIN_DATA")
    rig.enter(train_data={"length_m": 100, "max_speed_kmh": 160, "nc_train": 4})
    if level == "L2":
        rig.acknowledge_train_data()
    rig.group(EXACT)
    return rig


def before_the_end(rig, end, happened):
    """How far the front is from a place when something happens at 20 m/s. A cycle covers 2 m."""
    while not happened():
        rig.run(1, 72)
        assert rig.antenna_mm < 1000 * end
    return pytest.approx(end - rig.antenna_mm / 1000 - 3 + 1, abs=1.01)


def towards_eoa(rig, *packets, **fields):
    return rig.group(ma(1000, **fields), *description(), *packets) + 1000


def test_a_gamma_train_is_warned_and_braked_at_its_limits_and_recorded_as_one():
    rig = gamma_rig()
    end = towards_eoa(rig)
    assert before_the_end(rig, end, lambda: rig.commands.traction_cut_off) == 340
    assert before_the_end(rig, end, lambda: rig.brakes) == 300
    assert before_the_end(rig, end, lambda: "emergency" in rig.brakes) == 240
    assert rig.recorded(2, "Q_BRAKE_CAPT_TYPE") == [0, 1]
    assert rig.recorded(2, "brakes")[1][0]["emergency_sections"][0]["A_BRAKE_EMERGENCY_COMP"] == 100
    assert rig.recorded(22, "DMI_SOUND_STATUS") == [1, 2, 4]


def test_the_drivers_slippery_rail_and_a_guidance_curve_count():
    rig = gamma_rig(normal_service=[{"from_kmh": 0, "value": 0.4}])
    rig.enter(slippery=True)
    end = towards_eoa(rig)
    assert before_the_end(rig, end, lambda: rig.speeds.status == S.STATUS_OVERSPEED) == 500
    assert before_the_end(rig, end, lambda: "emergency" in rig.brakes) == 200 / 0.7 + 40


REGENERATIVE = GAMMA | {"emergency": [{"value": 2}], "needs": ["SPECIAL_BRAKE_REGENERATIVE"]}


@pytest.mark.parametrize(("off", "ebi"), [(False, 140), (True, 240)])
def test_a_special_brake_counts_while_it_is_active(off, ebi):
    rig = gamma_rig(special=[REGENERATIVE])
    end = towards_eoa(rig)
    rig.inputs(regenerative_brake_off=off)
    assert before_the_end(rig, end, lambda: "emergency" in rig.brakes) == ebi
    assert rig.recorded(33, "M_RB_STATUS") == [1] + [0] * off
    assert [model["M_BRAKE_GAMMA_CONF"] for model in rig.recorded(2, "brakes")[1]] == [0, 1]


@pytest.mark.parametrize(("condition", "ebi"), [(6, 190), (3, 190), (9, 190), (8, 140)])
def test_a_track_condition_takes_its_brake_away_up_to_the_foot_of_the_curve(condition, ebi):
    rig = gamma_rig(special=[REGENERATIVE])
    area = {"D_TRACKCOND": 900, "L_TRACKCOND": 10, "M_TRACKCOND": condition}
    end = towards_eoa(rig, located(68, Q_TRACKINIT=0, conditions=[area]))
    assert before_the_end(rig, end, lambda: "emergency" in rig.brakes) == ebi


@pytest.mark.parametrize(("off", "most"), [(False, 0.8), (True, 0.7)])
def test_an_additional_brake_raises_the_limit_on_slippery_rail(off, most):
    rig = gamma_rig(additional_brake=True)
    rig.enter(slippery=True)
    rig.inputs(additional_brake_off=off)
    end = towards_eoa(rig)
    assert before_the_end(rig, end, lambda: "emergency" in rig.brakes) == 200 / most + 40


def test_a_tsr_without_a_gradient_profile_has_the_default_gradient():
    rig = gamma_rig("L0")
    tsr = located(65, NID_TSR=1, D_TSR=1000, L_TSR=100, Q_FRONT=1, V_TSR=8)
    start = rig.group(tsr, packet(141, Q_GDIR=0, G_TSR=20)) + 1000
    braking = (400 - (47.5 / 3.6) ** 2) / (2 * 0.8038)
    assert before_the_end(rig, start, lambda: "emergency" in rig.brakes) == braking + 40


def test_the_release_speed_follows_the_supervised_location():
    rig = gamma_rig()
    overlap = {"Q_OVERLAP": 1, "D_STARTOL": 900, "T_OL": 1023, "D_OL": 100, "V_RELEASEOL": 6}
    rig.run_to(towards_eoa(rig, Q_DANGERPOINT=1, D_DP=20, V_RELEASEDP=3, **overlap) - 200, 36)
    assert rig.speeds.release_kmh == 30
    rig.stop()  # 3.8.4.4.3
    assert rig.speeds.release_kmh == 15


def test_a_section_that_times_out_leaves_the_national_release_speed():
    rig = gamma_rig()
    section = {"Q_SECTIONTIMER": 1, "T_SECTIONTIMER": 5, "D_SECTIONTIMERSTOPLOC": 100}
    towards_eoa(rig, sections=[{"L_SECTION": 300, "Q_SECTIONTIMER": 0}], **section)
    rig.wait(6)
    assert rig.speeds.release_kmh == 40


def test_a_mode_profile_is_a_target_without_release_speed_until_it_is_acknowledged():
    rig = gamma_rig()
    start = towards_eoa(rig, profile("OS", 300, window=250), Q_DANGERPOINT=1, D_DP=0, V_RELEASEDP=3) - 700
    rig.run_to(start - 103)
    assert (rig.speeds.target_distance_m, rig.speeds.HasField("release_kmh")) == (100, False)
    rig.acknowledge("MO08")
    rig.run_to(start + 20)
    assert (rig.mode, rig.brakes) == ("OS", set())


def test_an_answer_that_brings_the_train_no_further_is_not_asked_about_at_once():
    rig = gamma_rig("L2")
    short = ma(400, 15), *description()
    rig.rbc(3, *short, packet(57, T_MAR=10, T_TIMEOUTRQST=1023, T_CYCRQST=10))
    rig.stop()
    rig.rbc(3, *short)
    rig.wait(15)
    first, second = (m["t"] for m in rig.messages(132) if m["Q_MARQSTREASON"] == 2)
    assert second - first == 10_000


def test_a_permitted_braking_distance_is_calculated_anew_for_new_national_values():
    rig = gamma_rig()
    area = {"D_PBD": 270, "Q_GDIR": 1, "G_PBDSR": 0, "Q_PBDSR": 0, "D_PBDSR": 0, "L_PBDSR": 300}
    towards_eoa(rig, located(52, Q_TRACKINIT=0, sections=[area]))
    assert rig.speeds.permitted_kmh == 65  # 266 m from 72.5 km/h
    rig.group(national())
    assert rig.speeds.permitted_kmh == 60  # The speed may now be read 2.9 km/h too low.


def test_curves_are_not_calculated_again_while_their_inputs_stay(monkeypatch):
    rig = gamma_rig()
    towards_eoa(rig, Q_DANGERPOINT=1, D_DP=200, V_RELEASEDP=126)
    monkeypatch.setattr(targets, "Plan", None)
    rig.run(700, 36)
    assert rig.speeds.target_distance_m == 290


def test_each_entry_to_a_mode_hides_the_limits():
    rig = Rig().start("L1")
    rig.press("SPEED_INFO")
    assert rig.speeds.permitted_kmh == 40
    rig.group(ma(), *description(), profile("OS", 0))
    assert (rig.mode, rig.speeds.HasField("permitted_kmh")) == ("OS", False)


@pytest.mark.parametrize(
    "wrong", [{"kdry": []}, {"emergency": []}, {"service": [{"value": 0}]}, {"t_service": -1}]
)
def test_a_senseless_vehicle_is_refused(wrong):
    with pytest.raises(ValueError, match=r"step|brake"):
        Evc(pb.EvcConfig(vehicle={"gamma": GAMMA | wrong}))
