"""Ceiling speed monitoring (3.13.10.3)."""

from collections.abc import Mapping
from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.stored import StoredView
from etcs_evc.stored.track import NO_LIMIT
from etcs_evc.supervision.brakes import Brakes
from etcs_evc.supervision.override import Override
from etcs_proto.v1 import node_pb2 as pb

_S = pb.Speedometer


class _View(StoredView, Protocol):
    brakes: Brakes
    override: Override


class Ceiling(Component[_View]):
    def reset(self) -> None:
        #: By NID_NTC. A system speed comes with the metres before the border over which it holds.
        self.stm_max_kmh: Mapping[int, int] = {}
        self.stm_system_kmh: Mapping[int, tuple[int, int]] = {}
        self.limit_kmh = NO_LIMIT
        self.status = _S.STATUS_NORMAL

    def set_stm_speeds(self, max_kmh: Mapping[int, int], system_kmh: Mapping[int, tuple[int, int]]) -> None:
        self.stm_max_kmh, self.stm_system_kmh = max_kmh, system_kmh

    def mode_speed(self) -> int:
        """3.11.7"""
        evc = self.evc
        match evc.mode:
            case "SR":
                return evc.national.values.v_nvstff
            case "UN":
                return evc.national.values.v_nvunfit
            case "OS" | "LS":
                return evc.profiles.speed_limit(evc.mode, evc.profiles.demanded())
            case "SH":
                return evc.profiles.speed_limit("SH", evc.shunting.area)
            case "RV":
                return evc.reversing.speed_kmh
        return NO_LIMIT

    def stm_speed(self) -> int:
        """The limits that an STM sets around the border of its level (SUBSET-035 10.12)."""
        evc, speeds = self.evc, [NO_LIMIT]
        current, order = evc.level, evc.borders.order
        if current and current.ntc is not None and self.active("STM max speed"):
            speeds.append(self.stm_max_kmh.get(current.ntc, NO_LIMIT))
        if order and order.level.ntc is not None and order.level != current:
            to_go = order.border.ahead_of("max front")
            if to_go <= 0 and self.active("STM max speed"):
                speeds.append(self.stm_max_kmh.get(order.level.ntc, NO_LIMIT))
            speed, metres = self.stm_system_kmh.get(order.level.ntc, (NO_LIMIT, 0))
            if to_go <= 1000 * metres and self.active("STM system speed"):
                speeds.append(speed)
        return min(speeds)

    def limit(self) -> int:
        """The most restrictive speed at the train (3.13.7)."""
        evc, mode, functions = self.evc, self.evc.mode, self.parts.functions
        speeds = [self.mode_speed()]
        if mode in functions["track speed"]:
            speeds.append(evc.track.permanent_speed())
        if mode in functions["temporary speed"]:
            speeds.append(evc.track.temporary_speed())
        if mode in functions["train speed"] and evc.data.train_valid:
            speeds.append(evc.data.train.max_speed_kmh)
        if evc.override.running and mode in functions["override speed"]:
            speeds.append(evc.national.values.v_nvsupovtrp)
        if self.stm_max_kmh or self.stm_system_kmh:
            speeds.append(self.stm_speed())
        return min(speeds)

    def update(self) -> None:
        speed = self.evc.position.speed_kmh
        limit = self.limit_kmh = self.limit()
        if speed > limit:
            self.above(speed, limit)
        elif self.status != _S.STATUS_NORMAL:
            self.within()

    def above(self, speed: float, limit: int) -> None:
        brakes = self.evc.brakes
        if speed > self.fixed.service_intervention.above(limit):
            brakes.demand("overspeed")
        if speed > self.fixed.emergency_intervention.above(limit):
            brakes.demand("gross overspeed")
        if "overspeed" in brakes.demands or "gross overspeed" in brakes.demands:
            self.status = _S.STATUS_INTERVENTION
        elif self.status == _S.STATUS_WARNING or speed > self.fixed.warning.above(limit):
            self.status = _S.STATUS_WARNING
        else:
            self.status = _S.STATUS_OVERSPEED

    def within(self) -> None:
        evc = self.evc
        evc.brakes.release("overspeed")
        if evc.position.still or evc.national.values.q_nvemrrls:
            evc.brakes.release("gross overspeed")
        if "gross overspeed" not in evc.brakes.demands:
            self.status = _S.STATUS_NORMAL
