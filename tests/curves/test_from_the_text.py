"""What the vectors do not cover. Every expected value is worked out by hand from SUBSET-026 3.13."""

from dataclasses import replace
from math import inf

import pytest
from pytest import approx

from etcs_evc.curves import (
    Braking,
    Fixed,
    Gamma,
    Gradient,
    Inhibition,
    Motion,
    National,
    NormalService,
    Plan,
    Restriction,
    Steps,
    Stop,
    Target,
    Track,
    Train,
    approach,
    f41,
    lowest_speed,
    most_restrictive,
    permitted_braking_speed,
    trip_location,
)
from tests.curves.trains import EXACT, braking, gamma

SVL, EOA = Target("svl", 5000), Target("eoa", 5000)


def mrsp(*restrictions):
    return most_restrictive(Restriction(*each) for each in restrictions)


def stopping_distance(model, target=SVL, speed=72):
    return target.location - approach(model, target).curve.location(speed)


@pytest.mark.parametrize(("speed", "error"), [(0, 2), (30, 2), (265, 7), (500, 12), (600, 12)])
def test_speed_inaccuracy_of_subset_041(speed, error):
    assert f41(speed) == approx(error)


@pytest.mark.parametrize(
    ("ceiling", "limits"),
    [
        (110, (114, 115.5, 117.5)),
        (125, (129.5, 131.175, 133.625)),
        (160, (165, 167.75, 171.25)),
        (300, (305, 310, 315)),
    ],
)
def test_ceiling_limits(ceiling, limits):
    assert [margin.above(ceiling) for margin in Fixed()[:3]] == approx(limits)


def test_the_ebd_of_a_speed_target_crosses_its_ceiling_ebi():
    assert approach(braking(), Target("mrsp", 5000, 160)).curve.speed(5000) == approx(171.25)


def test_a_step_includes_its_upper_speed():
    steps = Steps.of((0, 1.0), (100, 0.5))
    assert (steps.at(0), steps.at(100), steps.at(100.01)) == (1.0, 1.0, 0.5)


def test_limits_lie_back_from_the_ebd_by_their_times():
    assert approach(braking(), SVL).limits(Motion(72)) == approx((4760, 4700, 4660, 4620, 4520))


def test_a_forbidden_service_brake_takes_no_time_but_still_sets_the_indication():
    model = braking(national=replace(EXACT, q_nvsbtsmperm=False), gamma=(gamma(t_service=10),))
    assert approach(model, SVL).limits(Motion(72)) == approx((4760, 4760, 4720, 4680, 4680 - 8 * 20))


@pytest.mark.parametrize(("interface", "t_traction", "t_berem"), [(False, 6, 0), (True, 1, 1)])
def test_traction_is_cut_off_at_the_warning(interface, t_traction, t_berem):
    times = braking(traction_cut_off_time=6, traction_cut_off_interface=interface).times(0)
    assert (times.t_traction, times.t_berem) == (t_traction, t_berem)


def test_displayed_speeds():
    # 7 s at 20 m/s lie before the SBD, and 9 s before the EBD; 50 m from the target a curve has 10 m/s.
    eoa, svl = approach(braking(), EOA), approach(braking(), SVL)
    assert eoa.permitted_speed(5000 - 50 - 140, Motion(72)) == approx(36)
    assert eoa.sbi_speed(5000 - 50 - 60, Motion(72)) == approx(36)
    assert svl.permitted_speed(5000 - 50 - 180, Motion(72)) == approx(36)
    assert svl.sbi_speed(5000 - 50 - 100, Motion(72)) == approx(36)
    assert (eoa.permitted_speed(4900, Motion(72)), eoa.sbi_speed(4990, Motion(72))) == (0, 0)
    loa = approach(braking(), Target("loa", 5000, 40))
    assert (loa.permitted_speed(4990, Motion(72)), loa.sbi_speed(4990, Motion(72))) == (40, 45.5)


def test_a_descent_counts_from_its_start_until_the_rear_has_left_it():
    # 150 m of it and the train's 100 m end 50 m before the target, and take 0.1962 m/s² off the brake.
    track = Track((Gradient(-inf, 4700, 0), Gradient(4700, 4850, -20), Gradient(4850, inf, 0)))
    squared = 2 * 50 + 2 * 0.8038 * 250
    assert stopping_distance(braking(track), speed=108) == approx(300 + (900 - squared) / 2)


def test_the_default_gradient_holds_only_for_a_tsr_and_outside_the_profile():
    model = braking(Track((Gradient(0, 1000, 0),), tsr_gradient=-20))

    def distance(location, tsr):
        return stopping_distance(model, Target("mrsp", location, 28.5, tsr))

    assert [distance(5000, True), distance(5000, False), distance(900, True)] == approx(
        [150 / 0.8038, 150, 150]
    )


@pytest.mark.parametrize(
    ("train", "most"),
    [({}, 0.6), ({"adhesion_independent_brake": True}, 0.8), ({"brake_position": "freight_p"}, 0.4)],
)
def test_reduced_adhesion_lasts_a_train_length_beyond_its_area_and_spares_the_sbd(train, most):
    national = replace(EXACT, a_nvmaxredadh1=0.8, a_nvmaxredadh2=0.6, a_nvmaxredadh3=0.4)
    model = braking(Track(slippery=((0, 4850),)), national, **train)
    assert stopping_distance(model) == approx(50 + 150 / most)
    assert stopping_distance(model, EOA) == approx(200)


def test_special_brakes_count_until_their_inhibition_or_while_they_are_active():
    models = (
        gamma(0.5, 0.5),
        gamma(1, 1, 1, 1, ["regenerative"]),
        gamma(2, 2, brakes=["eddy_current", "regenerative"]),
    )
    assert stopping_distance(braking(gamma=models)) == approx(100)
    assert stopping_distance(braking(gamma=models, inactive_brakes={"regenerative"})) == approx(400)
    assert braking(gamma=models, inactive_brakes={"eddy_current"}).times(0).t_be == 1
    model = braking(Track(inhibitions=(Inhibition(4900, "eddy_current", emergency=False),)), gamma=models)
    assert (stopping_distance(model), stopping_distance(model, EOA)) == approx((100, 100 + 50))


def test_the_confidence_level_chooses_kdry():
    model = Gamma(Steps.constant(1), Steps.constant(1), 2, 3, ((1.0,), (0.8,), (0.5,)), (0.5,))
    safe = [model.safe(level, adhesion).values[0] for level, adhesion in ((0, 1), (1, 0.5), (9, 0))]
    assert safe == approx([1, 0.6, 0.25])


@pytest.mark.parametrize(("gradient", "a"), [(10, 0.5 + 0.0981 - 0.02), (-10, 0.5 - 0.0981 + 0.04)])
def test_kn_takes_back_part_of_the_gradient_on_the_guidance_curve(gradient, a):
    models = tuple(map(Steps.constant, (0.3, 0.5, 0.7)))
    normal = NormalService(models, 0.9, 1.0, Steps.constant(2), Steps.constant(4))
    model = braking(
        Track((Gradient(-inf, inf, gradient),)), replace(EXACT, q_nvguiperm=True), normal_service=normal
    )
    assert approach(model, EOA).gui.location(72) == approx(5000 - 200 / a)


def test_a_train_outside_the_conversion_model_needs_its_gamma_model():
    with pytest.raises(ValueError, match="maximum speed of up to 200 km/h, not 205"):
        Train(100, 205, brake_percentage=100)
    assert stopping_distance(braking(max_speed=205, brake_percentage=100)) == approx(200)
    assert stopping_distance(braking(brake_percentage=100)) == approx(200 / (0.826 * 0.7 * 0.9))


def test_on_a_descent_too_steep_for_the_brake_the_curve_keeps_the_speed_of_entry():
    # The braked train gains 0.962 m/s² from 4400 to 4600, and then has 400 m to stop.
    track = Track((Gradient(-inf, 4400, 0), Gradient(4400, 4500, -200), Gradient(4500, inf, 0)))
    curve = approach(braking(track), SVL).curve
    entry = 3.6 * (800 - 2 * 0.962 * 200) ** 0.5
    assert [curve.speed(at) for at in (4400, 4600, 4750)] == approx([entry] * 3)
    assert curve.location(entry + 0.001) == approx(4400, abs=0.1)
    assert approach(braking(Track((Gradient(-inf, inf, -200),))), SVL).curve.location(10) == -inf


def test_the_mrsp_is_the_lowest_of_all_and_each_decrease_ahead_is_a_target():
    slow = Restriction(2000, 2100, 60, tsr=True).until_cleared(100)
    profile = mrsp((-inf, inf, 160), (0, 3000, 120), (1000, 2500, 140), slow, (3000, 4000, 100))
    assert [(each.start, each.speed) for each in profile[1:]] == [
        (0, 120),
        (2000, 60),
        (2200, 120),
        (3000, 100),
        (4000, 160),
    ]
    assert [lowest_speed(profile, *span) for span in ((1900, 1999), (1990, 2000), (2200, 2300))] == [
        120,
        60,
        120,
    ]
    assert Plan(braking(), profile, max_front=10).targets == (
        ("mrsp", 2000, 60, True),
        ("mrsp", 3000, 100, False),
    )


@pytest.mark.parametrize(
    ("profile", "location"),
    [
        ([(-inf, inf, 72)], 4520 - 140),
        ([(-inf, 4600, 36), (4600, inf, 72)], 4600 - 70),  # 3.13.9.5.6
        ([(-inf, 4000, 36), (4000, inf, 72)], 4520 - 140),
        ([(-inf, 4530, 72), (4530, inf, 36)], 4520 - 140),
        ([(-inf, 4510, 72), (4510, inf, 36)], 5000 - 50 - 140 - 70),
    ],
)
def test_pre_indication_over_several_elements(profile, location):
    assert approach(braking(), SVL).pre_indication(mrsp(*profile)) == approx(location)


def test_pre_indication_allows_for_speed_inaccuracy():
    actual = (30 + 2) / 3.6
    expected = 5000 - actual**2 / 2 - 2 * actual - 30 / 3.6 * (3 + 4 + 5 + 7)
    assert approach(braking(national=National()), SVL).pre_indication(mrsp((-inf, inf, 30))) == approx(
        expected
    )


def test_a_measured_confidence_interval_counts_once_it_exceeds_the_predicted_one():
    assert [trip_location(1000, 500, 12, 5, interval) for interval in (80, 90)] == [1005 + 84, 1005 + 90]


def test_a_calculated_release_speed_respects_a_target_before_the_svl_and_the_mrsp():
    def speed(*restrictions, given="calculated"):
        profile = mrsp((-inf, inf, 100), *restrictions)
        return Plan(braking(), profile, Stop(5000, 5340, given, trip=5100)).release.speed

    assert speed() == approx(72, abs=0.05)  # 40 m of build-up and 200 m of braking
    assert speed((5120, 6000, 28.5)) == approx(36, abs=0.05)  # 20 m of build-up, then the EBD has 10 m/s
    assert speed((4900, 4950, 30)) == 30
    assert speed((4950, 4960, 30), given=40) == 30
    assert speed((4000, 4500, 30), given=40) == 40


def test_release_speed_monitoring_starts_at_the_limit_that_its_own_front_end_passes_first():
    release = Plan(braking(), mrsp((-inf, inf, 100)), Stop(5000, 5050, 36)).release
    assert release == approx((36, 4920, 4950))
    assert [release.reached(*fronts) for fronts in ((4919, 4949), (4921, 4922), (4900, 4951))] == [
        False,
        True,
        True,
    ]


@pytest.mark.parametrize(
    ("distance", "gradient", "service", "speed"),
    [
        # At 65 + 7.5 km/h: 3 s of delay, 202.8 m of braking and 10 m to the antenna make 273.2 m.
        (274, 0, False, 65), (272, 0, False, 60), (274, -10, False, 60),
        # At 65 + 5.5 km/h: 6 s of delay, 191.8 m of braking and the antenna make 319.3 m.
        (320, 0, True, 65), (318, 0, True, 60), (5, 0, False, 0),
    ],
)  # fmt: skip
def test_permitted_braking_distance(distance, gradient, service, speed):
    model = braking(Track(slippery=((-inf, inf),)), antenna_to_front=10)
    assert permitted_braking_speed(model, distance, gradient, service=service) == speed


def test_a_weak_service_brake_sets_the_permitted_braking_speed():
    # At 65 + 5.5 km/h: 4 s of delay and 767 m of braking make 845.3 m.
    model = Braking(Train(100, 200, gamma=(gamma(service=0.25),)), national=EXACT)
    assert [permitted_braking_speed(model, d, 0, service=True) for d in (846, 844)] == [65, 60]
