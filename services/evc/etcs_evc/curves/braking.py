"""How one train brakes on one track: its decelerations and build-up times (3.13.4 to 3.13.6)."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from math import inf
from operator import mul
from typing import NamedTuple

from etcs_evc.curves.curve import Deceleration
from etcs_evc.curves.steps import Steps
from etcs_evc.curves.track import Track
from etcs_evc.curves.train import SpecialBrake, Train
from etcs_evc.curves.values import Fixed, G, National, f41

#: A zone is looked at this far beyond its start, so that rounding cannot put it in the one before.
_INSIDE = 1e-6


class Times(NamedTuple):
    """For one target, in seconds."""

    t_be: float
    #: Both T_bs1 and T_bs2, as there is no service brake feedback.
    t_bs: float
    t_traction: float
    t_berem: float
    t_indication: float


class _Zone(NamedTuple):
    gradient: float
    slippery: bool
    not_in_emergency: frozenset[SpecialBrake]
    not_in_service: frozenset[SpecialBrake]


@dataclass(frozen=True)
class Braking:
    train: Train
    track: Track = field(default_factory=Track)
    national: National = field(default_factory=National)
    fixed: Fixed = field(default_factory=Fixed)

    @property
    def service_brake_available(self) -> bool:
        """3.13.10.4.9"""
        return self.train.service_brake_interface and self.national.q_nvsbtsmperm

    def times(self, target_speed: float) -> Times:
        """3.13.6.2.2, 3.13.6.3.2, 3.13.9.3.2, 3.13.9.3.3, 3.13.9.3.6"""
        train = self.train
        t_be, t_service = train.build_up_times(target_speed)
        if train.converted_percentage is not None:
            t_be *= self.national.kt_int
        t_bs = t_service if self.service_brake_available else 0
        t_traction = train.traction_cut_off_time
        if train.traction_cut_off_interface:
            t_traction = max(t_traction - (self.fixed.t_warning + t_bs), 0)
        return Times(t_be, t_bs, t_traction, max(t_be - t_traction, 0), max(0.8 * t_service, 5))

    def v_delta0(self, speed: float, v_ura: float = 0) -> float:
        """The compensation of speed inaccuracy in what is calculated in advance."""
        return 0 if self.national.q_nvinhsmicperm else max(f41(speed), v_ura)

    def a_gradient(self, per_mille: float) -> float:
        """3.13.4.3.2"""
        mass = self.train.rotating_mass
        if mass is None:
            mass = self.fixed.m_rotating_max if per_mille > 0 else self.fixed.m_rotating_min
        return G * per_mille / (1000 + 10 * mass)

    def a_brake_safe(self, inhibited: frozenset[SpecialBrake] = frozenset()) -> Steps:
        """3.13.6.2.1.4"""
        train, national = self.train, self.national
        if train.converted_percentage is None:
            return train.model(inhibited).safe(national.m_nvebcl, national.m_nvavadh)
        kr_int = national.kr_int.at(train.length)
        return train.a_brake_emergency().combine(self.kv_int(), mul).map(lambda a: kr_int * a)

    def kv_int(self) -> Steps:
        """3.13.6.2.1.8"""
        train, national = self.train, self.national
        if train.brake_position != "passenger_p":
            return national.kv_int_freight
        a_ebmax = max(a for start, a in train.a_brake_emergency() if start == 0 or start < train.max_speed)
        if national.kv_int_passenger_b is None or a_ebmax <= national.a_nvp12:
            return national.kv_int_passenger
        if a_ebmax >= national.a_nvp23:
            return national.kv_int_passenger_b
        share = (a_ebmax - national.a_nvp12) / (national.a_nvp23 - national.a_nvp12)
        return national.kv_int_passenger.combine(
            national.kv_int_passenger_b, lambda a, b: a + share * (b - a)
        )

    def a_maxredadh(self) -> float:
        """3.13.2.3.7.7"""
        national = self.national
        if self.train.brake_position != "passenger_p":
            return national.a_nvmaxredadh3
        return national.a_nvmaxredadh1 if self.train.adhesion_independent_brake else national.a_nvmaxredadh2

    @cached_property
    def a_safe(self) -> Deceleration:
        """3.13.6.2.1.3"""

        def in_zone(zone: _Zone) -> Steps:
            most, slope = self.a_maxredadh() if zone.slippery else inf, self.a_gradient(zone.gradient)
            return self.a_brake_safe(zone.not_in_emergency).map(lambda a: min(a, most) + slope)

        return self._along_track(in_zone)

    @cached_property
    def a_expected(self) -> Deceleration:
        """3.13.6.3.1.3"""

        def in_zone(zone: _Zone) -> Steps:
            slope = self.a_gradient(zone.gradient)
            return self.train.a_brake_service(zone.not_in_service).map(lambda a: a + slope)

        return self._along_track(in_zone)

    @cached_property
    def a_normal_service(self) -> Deceleration | None:
        """3.13.6.4.3; None where there are no guidance curves."""
        normal = self.train.normal_service
        if normal is None or not self.national.q_nvguiperm:
            return None

        def in_zone(zone: _Zone) -> Steps:
            slope = self.a_gradient(zone.gradient)
            model = normal.model(self.train.a_brake_service(zone.not_in_service))
            kn = normal.kn_uphill if zone.gradient > 0 else normal.kn_downhill
            return model.combine(kn, lambda a, k: a + slope - k * zone.gradient / 1000)

        return self._along_track(in_zone)

    @cached_property
    def towards_tsr(self) -> "Braking":
        """The same with the default gradient for TSR wherever the profile has none (3.13.4.1.3 a)."""
        if not self.track.tsr_gradient:
            return self
        return Braking(self.train, self.track.with_default_gradient(), self.national, self.fixed)

    def _along_track(self, in_zone: Callable[[_Zone], Steps]) -> Deceleration:
        zones = self._zones
        steps = {zone: in_zone(zone) for zone in set(zones.values())}
        return Deceleration(tuple(zones), tuple(steps[zone] for zone in zones.values()), self.track.start)

    @cached_property
    def _zones(self) -> dict[float, _Zone]:
        """By the location of the train's front at which each starts."""
        track, length = self.track, self.train.length
        borders = {track.start, *(inhibition.start for inhibition in track.inhibitions)}
        for start, end, *_ in (*track.gradients, *track.slippery):
            borders |= {start, start + length, end, end + length}
        starts = sorted(borders - {-inf, inf})
        zones = {-inf: self._zone(starts[0] - 1 if starts else 0)}
        return zones | {start: self._zone(start + _INSIDE) for start in starts}

    def _zone(self, front: float) -> _Zone:
        track, rear = self.track, front - self.train.length
        passed = [inhibition for inhibition in track.inhibitions if inhibition.start <= front]
        return _Zone(
            track.lowest_gradient(rear, front),
            any(start <= front and rear < end for start, end in track.slippery),  # 3.13.5.3
            frozenset(each.brake for each in passed if each.emergency),
            frozenset(each.brake for each in passed if each.service),
        )
