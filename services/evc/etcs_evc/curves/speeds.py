"""Speeds that are sought on a curve: release speed (3.13.9.4), permitted braking distance (3.11.11)."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf
from typing import Literal, NamedTuple

from etcs_evc.curves.braking import Braking
from etcs_evc.curves.limits import Approach, Target, approach
from etcs_evc.curves.track import Gradient, Mrsp, Track, lowest_speed
from etcs_evc.curves.values import KMH

#: A release speed as the trackside gives it.
Given = float | Literal["calculated"]

_HIGHEST_SPEED, _PRECISION = 600.0, 0.01
#: From a balise to the brake command (SUBSET-041 5.2.1.1).
_T_41 = 1.0


class Release(NamedTuple):
    speed: float
    #: SBI1 at that speed, for the estimated front.
    start_by_sbd: float
    #: The most restrictive SBI2 at that speed, for the max safe front.
    start_by_ebd: float

    def reached(self, front: float, max_front: float) -> bool:
        """Whether release speed monitoring has begun (3.13.9.4.7)."""
        return front > self.start_by_sbd or max_front > self.start_by_ebd


def trip_location(
    eoa: float, reference: float, q_locacc: float, antenna: float, interval: float = 0
) -> float:
    """d_tripEOA (3.13.9.4.8.2). `antenna` is 0 outside level 1; `interval` is the confidence interval now."""
    return eoa + antenna + max(2 * q_locacc + 10 + 0.1 * (eoa - reference), interval)


def release(
    given: Given, eoa: Approach, by_ebd: Sequence[Approach], mrsp: Mrsp, trip: float, v_ura: float = 0
) -> Release:
    """`by_ebd` holds the way to the SvL, and to any other EBD based targets."""
    svl = next(each for each in by_ebd if each.target.kind == "svl")
    counted = [svl]
    if isinstance(given, str):
        counted += [each for each in by_ebd if trip <= each.target.location <= svl.target.location]
        given = min(_calculated(each, trip, v_ura) for each in counted)

    def at(speed: float) -> Release:
        return Release(speed, eoa.predicted(speed).sbi, min(each.predicted(speed).sbi for each in counted))

    presumed = at(given)
    lowest = lowest_speed(mrsp, min(presumed.start_by_sbd, presumed.start_by_ebd), trip)
    return presumed if given <= lowest else at(lowest)  # 3.13.9.4.9


def _calculated(way: Approach, trip: float, v_ura: float) -> float:
    """3.13.9.4.8.2"""

    def safe(speed: float) -> bool:
        actual = speed + way.braking.v_delta0(speed, v_ura)
        return actual < way.curve.speed(trip + actual / KMH * (way.times.t_traction + way.times.t_berem))

    return _highest(safe, way.target.speed)


def permitted_braking_speed(braking: Braking, distance: float, gradient: float, *, service: bool) -> int:
    """V_PBD: the speed from which the train stops within a distance (3.11.11)."""
    train = replace(braking.train, traction_cut_off_interface=False)
    plain = Braking(train, Track((Gradient(-inf, inf, gradient),)), braking.national, braking.fixed)
    ebd, sbd = approach(plain, Target("svl", distance)), approach(plain, Target("eoa", distance))
    times, margin = ebd.times, plain.fixed.sbi if service else plain.fixed.ebi

    def stops(v_pbd: float) -> bool:
        speed = margin.above(v_pbd)
        actual = speed + plain.v_delta0(speed)
        lead = train.antenna_to_front + (speed / KMH * times.t_bs if service else 0)
        if service and speed >= sbd.curve.speed(lead + speed / KMH * _T_41):
            return False
        return actual < ebd.curve.speed(lead + actual / KMH * (_T_41 + times.t_traction + times.t_berem))

    return 5 * int(_highest(stops, 0) // 5)


def _highest(holds: Callable[[float], bool], least: float) -> float:
    """The highest speed for which something holds that fails at all higher ones, or else `least`."""
    low, high = least, _HIGHEST_SPEED
    while high - low > _PRECISION:
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low
