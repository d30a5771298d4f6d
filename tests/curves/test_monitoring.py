"""Tables 5 to 16 of 3.13.10, from both sides of each limit.

The line speed is 72 km/h. At that speed the SvL at 5000 m has its pre-indication at 4380 m, I at 4520,
P at 4620, W at 4660, SBI2 at 4700 and EBI at 4760; the EOA has each 40 m later, and no EBI.
"""

from dataclasses import replace
from math import inf

import pytest
from pytest import approx

from etcs_evc.curves import (
    Motion,
    Plan,
    Restriction,
    Sample,
    State,
    Stop,
    Target,
    indications,
    monitor,
    most_restrictive,
)
from tests.curves.trains import EXACT, braking

STOP = Stop(5000, 5000)


def plan(stop=STOP, others=(), slow=(), national=None, **train):
    mrsp = most_restrictive(Restriction(*each) for each in [(-inf, inf, 72), *slow])
    model = braking(national=replace(EXACT, **national or {}), traction_cut_off_interface=True, **train)
    return Plan(model, mrsp, stop, others)


def sample(front, speed, doubt=0):
    return Sample(Motion(speed), front, front + doubt, 72)


def drive(supervised, *points, state=None):
    state = state or State()
    for point in points:
        state = monitor(state, supervised, sample(*point))
    return state


def told(state):
    return " ".join([state.kind, state.status.name.lower(), *sorted(state.commands)])


@pytest.mark.parametrize(("front", "kind", "warning"), [(0, "CSM", "warning"), (4400, "TSM", "warning TCO")])
def test_ceiling_limits_hold_in_both_kinds_of_monitoring(front, kind, warning):
    speeds = {72: "normal", 72.1: "overspeed", 76: "overspeed", 76.1: warning, 77.5: warning}
    speeds |= {77.6: "intervention SB", 79.5: "intervention SB"}
    for speed, result in speeds.items():
        assert told(drive(plan(), (front, speed))) == f"{kind} {result}"
    assert "EB" in drive(plan(), (front, 79.6)).commands


@pytest.mark.parametrize(
    ("limit", "before", "after"),
    [
        (4380, "CSM normal", "TSM normal"),
        (4520, "TSM normal", "TSM indication"),
        (4620, "TSM indication", "TSM overspeed"),
        (4660, "TSM overspeed", "TSM warning TCO"),
        (4700, "TSM warning TCO", "TSM intervention SB TCO"),
        (4760, "TSM intervention SB TCO", "TSM intervention EB SB TCO"),
    ],
)
def test_each_limit_of_the_svl_is_passed_by_the_max_safe_front(limit, before, after):
    assert told(drive(plan(), (limit - 30.1, 72, 30))) == before
    assert told(drive(plan(), (limit - 29.9, 72, 30))) == after


def test_the_eoa_is_supervised_with_the_estimated_front_and_never_with_the_emergency_brake():
    far_svl = plan(Stop(5000, 9000))
    assert told(drive(far_svl, (4739.9, 72, 50))) == "TSM warning TCO"
    assert told(drive(far_svl, (4740.1, 72, 50))) == "TSM intervention SB TCO"
    assert "EB" not in drive(far_svl, (4999, 72)).commands


@pytest.mark.parametrize(
    ("speed", "status"), [(40, "NORMAL"), (44, "OVERSPEED"), (45.5, "WARNING"), (47.5, "INTERVENTION")]
)
def test_at_a_speed_target_the_margins_of_its_speed_apply(speed, status):
    state = drive(plan(None, [Target("loa", 5000, 40)]), (4999, speed))
    assert state.status.name == status
    assert "EB" not in state.commands


def test_a_warning_and_a_service_brake_last_until_the_permitted_speed():
    assert told(drive(plan(), (0, 77), (0, 72.1))) == "CSM warning"
    assert told(drive(plan(), (0, 78), (0, 72.1))) == "CSM intervention SB"
    assert told(drive(plan(), (0, 78), (0, 72))) == "CSM normal"
    # At 36 km/h, P is at 4860 m and I at 4810 m.
    assert told(drive(plan(), (4701, 72), (4861, 36))) == "TSM intervention SB TCO"
    assert told(drive(plan(), (4701, 72), (4859, 36))) == "TSM indication"
    assert told(drive(plan(), (4701, 72), (4809, 36))) == "TSM normal"


@pytest.mark.parametrize(("front", "too_fast"), [(0, 80), (4761, 72)])
def test_the_emergency_brake_lasts_until_standstill_unless_the_national_value_allows_otherwise(
    front, too_fast
):
    points = (front, too_fast), (front, 1)
    assert told(drive(plan(), *points)).endswith("intervention EB")
    assert told(drive(plan(), *points, (front, 0))).endswith("normal")
    assert told(drive(plan(national={"q_nvemrrls": True}), *points)).endswith("normal")


def test_the_emergency_brake_stands_in_for_the_service_brake_and_is_revoked_like_it():
    forbidden = plan(national={"q_nvsbtsmperm": False})
    assert told(drive(forbidden, (0, 78))) == "CSM intervention SB"
    assert told(drive(forbidden, (0, 78), (4500, 74))) == "TSM intervention SB"  # 3.13.10.6.2.1
    assert told(drive(forbidden, (4500, 78))) == "TSM intervention EB for SB"
    assert told(drive(forbidden, (4500, 78), (4500, 60))) == "TSM normal"
    assert told(drive(plan(service_brake_interface=False), (0, 78))) == "CSM intervention EB for SB"


def test_the_indication_lasts_until_the_target_speed_or_another_target():
    loa = plan(None, [Target("loa", 5000, 40)])
    indicated = drive(loa, (4650, 72), (4650, 41))
    assert told(indicated) == "TSM indication"
    assert told(drive(loa, (4650, 40), state=indicated)) == "TSM normal"
    assert told(drive(plan(None, [Target("loa", 5010, 40)]), (4650, 41), state=indicated)) == "TSM normal"


def test_a_command_is_revoked_only_when_every_target_allows_it():
    both = plan(slow=[(4900, 4950, 60)])
    assert told(drive(both, (4701, 72), (4850, 50))).startswith("TSM intervention")


def test_a_longer_authority_ends_target_speed_monitoring_and_the_traction_cut_off():
    warned = drive(plan(), (4500, 77))
    assert told(drive(plan(), (4300, 60), state=warned)) == "TSM normal"
    assert told(drive(plan(Stop(9000, 9000)), (4500, 77), state=warned)) == "CSM warning"


def test_release_speed_monitoring():
    # It starts at SBI2 for 36 km/h, which is 4900 m.
    released = plan(Stop(5000, 5000, 36))
    assert told(drive(released, (4899, 36))) == "TSM normal"
    assert told(drive(released, (4901, 36))) == "RSM indication"
    assert told(drive(released, (4901, 36.1), (4950, 1))) == "RSM intervention EB"
    assert told(drive(released, (4901, 36.1), (4950, 0))) == "RSM indication"
    assert told(drive(released, (4701, 72), (4901, 36))) == "RSM indication"  # 3.13.10.6.4
    assert (
        told(drive(plan(Stop(5100, 5100, 36)), (4901, 36), state=drive(released, (4901, 36)))) == "TSM normal"
    )


def shown(supervised, *point):
    return indications(drive(supervised, point), supervised, sample(*point))


def test_what_is_displayed():
    released = plan(Stop(5000, 5020, 36))
    assert shown(released, 0, 72) == (72, None, None, None, None, False)
    assert shown(released, 0, 73) == (72, 77.5, None, None, None, False)
    assert shown(released, 4500, 72) == (72, None, 0, 500, 36, True)
    assert shown(released, 4545, 72, 30) == (72, None, 0, 445, 36, False)
    assert shown(released, 4790, 72)[:2] == approx((36, 3.6 * 260**0.5))
    assert shown(released, 4900, 72)[:2] == (0, 36)
    assert shown(released, 4950, 0) == approx((36, None, 0, 50, 36, False))


def test_the_target_with_the_lowest_permitted_speed_is_displayed_up_to_its_permitted_limit():
    # The EBD has 36 km/h at 4700 m + (43.5² - 36²) / 25.92; 9 s at 10 m/s lie before that.
    found = shown(plan(Stop(5000, 5000, 30), slow=[(4700, 4800, 36)]), 4400, 50)
    assert (found.target_speed, found.release_speed) == (36, None)
    assert found.target_distance == approx(300 + 596.25 / 25.92 - 90)
