"""Ceiling speed monitoring (3.13.10.3) and protection against unwanted movement (3.14.2 to 3.14.4)."""

from etcs_evc.component import Component
from etcs_evc.track import NO_LIMIT
from etcs_proto.v1 import node_pb2 as pb

_S = pb.Speedometer
_CONTROLLER_SENSES = {pb.DIRECTION_FORWARD: 1, pb.DIRECTION_BACKWARD: -1}


class Ceiling(Component):
    def reset(self) -> None:
        self.limit_kmh = NO_LIMIT
        self.status = _S.STATUS_NORMAL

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
        output, current, order = evc.stm_output, evc.levels.current, evc.levels.order
        if current and current.ntc is not None and self.active("STM max speed"):
            speeds.append(output.max_speed_kmh.get(current.ntc, NO_LIMIT))
        if order and order.level.ntc is not None and order.level != current:
            to_go = order.border - evc.position.max_safe_front(order.sense, order.source)
            if to_go <= 0 and self.active("STM max speed"):
                speeds.append(output.max_speed_kmh.get(order.level.ntc, NO_LIMIT))
            speed, metres = output.system_speed_kmh.get(order.level.ntc, (NO_LIMIT, 0))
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
        if evc.stm_output.max_speed_kmh or evc.stm_output.system_speed_kmh:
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


class Movement(Component):
    def reset(self) -> None:
        #: For each protection: the sense it permits (0 for none), and the odometer reading it counts from.
        self.anchors: dict[str, tuple[int, int]] = {}
        self.entered_at = 0
        #: How far back the train has been since it overran its distance in PT or RV.
        self.furthest_back: int | None = None

    def enter(self) -> None:
        position = self.evc.position
        self.entered_at, self.furthest_back = position.orientation * position.odometer, None
        self.anchors = {}

    def restart(self) -> None:
        """Count anew from here, after a brake release (3.14.2.7, 3.14.3.5, 3.14.4.4)."""
        self.anchors = {}

    def permitted_sense(self) -> int:
        """The one sense that reverse movement protection allows; 0 if it is not active."""
        orientation = self.evc.position.orientation
        return orientation if self.active("forward only") else -orientation * self.active("backward only")

    def update(self) -> None:
        evc = self.evc
        if self.active("standstill"):
            self.guard("standstill", 0)
        if self.active("roll away"):
            self.guard("roll away", evc.position.orientation * _CONTROLLER_SENSES.get(evc.train.direction, 0))
        if sense := self.permitted_sense():
            self.guard("reverse movement", sense)
        if evc.mode == "PT":
            backed = self.entered_at - evc.position.orientation * evc.position.odometer
            self.guard_distance("post trip distance", backed > evc.national.values.d_nvpotrp)
        elif evc.mode == "RV":
            self.guard_distance("reversing distance", evc.reversing.overrun())
        if evc.driver.window == pb.Display.WINDOW_TRAIN_DATA and evc.mode != "SB" and not evc.position.still:
            evc.brakes.demand("train data entry")  # 3.18.3.3.1

    def guard(self, protection: str, sense: int) -> None:
        odometer = self.evc.position.odometer
        known = self.anchors.get(protection)
        if known is None or known[0] != sense or sense * (odometer - known[1]) > 0:
            self.anchors[protection] = sense, odometer
        elif abs(odometer - known[1]) > self.evc.national.values.d_nvroll:
            self.evc.brakes.demand(protection)

    def guard_distance(self, reason: str, overrun: bool) -> None:
        """Brake at the limit, and again at any further movement backwards (3.14.1.7.1, 3.14.1.7.4)."""
        here = self.evc.position.orientation * self.evc.position.odometer
        if not overrun:
            self.furthest_back = None
            self.evc.brakes.release("reversing distance")
        elif self.furthest_back is None or here < self.furthest_back:
            self.furthest_back = here
            self.evc.brakes.demand(reason)
