"""Targets, their curves (3.13.8) and the supervision limits on the way to them (3.13.9.3, 3.13.9.5)."""

from abc import ABC, abstractmethod
from functools import cached_property, lru_cache
from math import inf
from typing import Literal, NamedTuple

from etcs_evc.curves.braking import Braking
from etcs_evc.curves.curve import Curve
from etcs_evc.curves.track import Mrsp
from etcs_evc.curves.values import KMH

#: 3.13.9.3.2.9
_MOST_A_EST2 = 0.4


class Target(NamedTuple):
    """3.13.8.2.1. "sr" is the end of the distance to run in Staff Responsible."""

    kind: Literal["mrsp", "loa", "eoa", "svl", "sr"]
    location: float
    speed: float = 0
    #: It is due to a temporary speed restriction.
    tsr: bool = False


class Motion(NamedTuple):
    """What the odometer estimates."""

    speed: float
    acceleration: float = 0
    #: The speed under-reading amount.
    v_ura: float = 0


class Limits(NamedTuple):
    """Locations for one speed. `sbi` is SBI1 for an EOA, whose `ebi` is infinite, and SBI2 otherwise."""

    ebi: float
    sbi: float
    w: float
    p: float
    i: float


class Approach(ABC):
    """The way to one target. Locations are those of the estimated front for an EOA, else the max safe one."""

    def __init__(self, braking: Braking, target: Target) -> None:
        self.braking = braking.towards_tsr if target.tsr else braking
        self.target = target
        self.times = braking.times(target.speed)
        # A train at a steady speed asks for the same limits in every cycle.
        self.limits = lru_cache(maxsize=4)(self._limits)
        self._build_up_of: tuple[Motion, tuple[float, float]] | None = None
        self.predicted = lru_cache(maxsize=4)(self._predicted)

    @property
    @abstractmethod
    def curve(self) -> Curve:
        """The SBD for an EOA, and the EBD for any other target."""

    @abstractmethod
    def interventions(self, motion: Motion) -> tuple[float, float]:
        """The locations of EBI and SBI."""

    @abstractmethod
    def _speed_shown(self, front: float, motion: Motion, lead_time: float) -> float:
        """The speed of a limit that lies `lead_time` before the SBI, as the display simplifies it."""

    @cached_property
    def foot(self) -> float:
        """Where the guidance curve ends (3.13.8.5.2), and the displayed distance counts to (3.13.9.3.5.9)."""
        target = self.target
        if target.kind not in ("mrsp", "loa"):
            return target.location
        _, sbi = self.interventions(self._predicted_motion(target.speed))
        foot = sbi - target.speed / KMH * self.braking.fixed.t_driver
        return foot if abs(foot) < inf else target.location

    @cached_property
    def gui(self) -> Curve | None:
        deceleration = self.braking.a_normal_service
        return Curve(deceleration, self.foot, self.target.speed) if deceleration else None

    def _limits(self, motion: Motion) -> Limits:
        """3.13.9.3.4 to 3.13.9.3.6"""
        fixed, per_second = self.braking.fixed, motion.speed / KMH
        ebi, sbi = self.interventions(motion)
        p = sbi - per_second * fixed.t_driver
        if self.gui:
            p = min(p, self.gui.location(motion.speed))
        return Limits(
            ebi, sbi, sbi - per_second * fixed.t_warning, p, p - per_second * self.times.t_indication
        )

    def _predicted(self, speed: float) -> Limits:
        """The limits with no acceleration and the speed inaccuracy of SUBSET-041, whatever is measured."""
        return self.limits(self._predicted_motion(speed))

    def _predicted_motion(self, speed: float) -> Motion:
        return Motion(speed, 0, self.braking.v_delta0(speed))

    def permitted_speed(self, front: float, motion: Motion) -> float:
        """For the display (3.13.9.3.5.5 to 3.13.9.3.5.8)."""
        speed = self._speed_shown(front, motion, self.braking.fixed.t_driver)
        return max(min(speed, self.gui.speed(front)) if self.gui else speed, self.target.speed)

    def sbi_speed(self, front: float, motion: Motion) -> float:
        """For the display (3.13.9.3.3.7, 3.13.9.3.3.8)."""
        least = 0 if self.target.kind == "eoa" else self.braking.fixed.sbi.above(self.target.speed)
        return max(self._speed_shown(front, motion, 0), least)

    def pre_indication(self, mrsp: Mrsp) -> float:
        """3.13.9.5. It is infinite if the MRSP keeps the train below the target speed all the way."""
        before, target = None, self.target
        for element in mrsp:
            if element.start >= target.location:
                break
            if element.speed == inf:
                continue
            # The EBD ends at the target speed, so a lower speed has no indication location.
            if element.speed >= target.speed:
                indication = min(self.predicted(element.speed).i, target.location)
                lead = self.braking.fixed.t_preindication / KMH
                if before and indication <= element.start:
                    return element.start - before.speed * lead
                if indication <= element.end:
                    return indication - element.speed * lead
            before = element
        return inf


class _ByServiceBrake(Approach):
    @cached_property
    def curve(self) -> Curve:
        """3.13.8.4"""
        return Curve(self.braking.a_expected, self.target.location, 0)

    def interventions(self, motion: Motion) -> tuple[float, float]:
        """3.13.9.3.3.1"""
        return inf, self.curve.location(motion.speed) - motion.speed / KMH * self.times.t_bs

    def _speed_shown(self, front: float, motion: Motion, lead_time: float) -> float:
        return self.curve.speed(front + motion.speed / KMH * (lead_time + self.times.t_bs))


class _ByEmergencyBrake(Approach):
    @cached_property
    def curve(self) -> Curve:
        """3.13.8.3"""
        kind, location, speed, _ = self.target
        at_target = self.braking.fixed.ebi.above(speed) if kind in ("mrsp", "loa") else 0
        return Curve(self.braking.a_safe, location, at_target)

    def _build_up(self, motion: Motion, least: float) -> tuple[float, float]:
        """V_bec and D_bec (3.13.9.3.2.10), for a train that is taken to run at `least` or faster."""
        times, a_est1 = self.times, max(motion.acceleration, 0)
        speed = motion.speed + (0 if self.braking.national.q_nvinhsmicperm else motion.v_ura)
        v_delta1 = a_est1 * times.t_traction * KMH
        v_delta2 = min(a_est1, _MOST_A_EST2) * times.t_berem * KMH
        cut_off = max(speed + v_delta1, least)
        run = max(speed + v_delta1 / 2, least) * times.t_traction + (cut_off + v_delta2 / 2) * times.t_berem
        return cut_off + v_delta2, run / KMH

    def interventions(self, motion: Motion) -> tuple[float, float]:
        """3.13.9.3.2.12, 3.13.9.3.3.2"""
        v_bec, d_bec = self._build_up(motion, self.target.speed)
        ebi = self.curve.location(v_bec) - d_bec
        return ebi, ebi - motion.speed / KMH * self.times.t_bs

    def _speed_shown(self, front: float, motion: Motion, lead_time: float) -> float:
        if self._build_up_of is None or self._build_up_of[0] != motion:
            self._build_up_of = motion, self._build_up(motion, 0)
        v_bec, d_be_display = self._build_up_of[1]
        ahead = front + motion.speed / KMH * (lead_time + self.times.t_bs) + d_be_display
        return self.curve.speed(ahead) - (v_bec - motion.speed)


def approach(braking: Braking, target: Target) -> Approach:
    return (_ByServiceBrake if target.kind == "eoa" else _ByEmergencyBrake)(braking, target)
