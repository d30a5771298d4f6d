"""The most restrictive speed (3.13.7), and the train held against it and its targets (3.13.10)."""

from collections.abc import Mapping
from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.units import FAR
from etcs_evc.curves import Command, Indications, Plan, Sample, State, indications, monitor
from etcs_evc.stored import StoredView
from etcs_evc.stored.track import NO_LIMIT, Segment
from etcs_evc.supervision.brakes import Brakes
from etcs_evc.supervision.override import Override
from etcs_evc.supervision.targets import Restrictions, Targets
from etcs_proto.v1 import node_pb2 as pb

_S = pb.Speedometer
_STATUSES = (
    _S.STATUS_NORMAL,
    _S.STATUS_INDICATION,
    _S.STATUS_OVERSPEED,
    _S.STATUS_WARNING,
    _S.STATUS_INTERVENTION,
)
_AT_EASE = State()
#: The brake rule of each command.
_REASONS: dict[Command, str] = {
    "SB": "overspeed",
    "EB for SB": "overspeed without service brake",
    "EB": "gross overspeed",
}


class _View(StoredView, Protocol):
    brakes: Brakes
    override: Override
    targets: Targets


class Ceiling(Component[_View]):
    def reset(self) -> None:
        #: By NID_NTC. A system speed comes with the metres before the border over which it holds.
        self.stm_max_kmh: Mapping[int, int] = {}
        self.stm_system_kmh: Mapping[int, tuple[int, int]] = {}
        self.limit_kmh = NO_LIMIT
        self.state = State()
        self.indications = Indications(NO_LIMIT)
        self._monitored: tuple[State, Plan, Sample] | None = None

    @property
    def status(self) -> pb.Speedometer.Status:
        return _STATUSES[self.state.status]

    def set_stm_speeds(self, max_kmh: Mapping[int, int], system_kmh: Mapping[int, tuple[int, int]]) -> None:
        self.stm_max_kmh, self.stm_system_kmh = max_kmh, system_kmh

    def mode_speed(self) -> int:
        """3.11.7"""
        evc = self.evc
        match evc.mode:
            case "SR":
                return evc.staff_responsible.speed_limit()
            case "UN":
                return evc.national.values.v_nvunfit
            case "OS" | "LS":
                return evc.profiles.speed_limit(evc.mode, evc.profiles.demanded())
            case "SH":
                return evc.profiles.speed_limit("SH", evc.shunting.area)
            case "RV":
                return evc.reversing.speed_kmh
        return NO_LIMIT

    def stm_restrictions(self) -> list[Segment]:
        """The limits that an STM sets around the border of its level (SUBSET-035 10.12.1)."""
        evc, order, found = self.evc, self.evc.borders.order, []
        if not order or order.level.ntc is None or order.level == evc.level:
            return []
        border, ntc = order.border, order.level.ntc
        if ntc in self.stm_max_kmh and self.active("STM max speed"):
            found.append(Segment(border, border + FAR, self.stm_max_kmh[ntc]))
        if ntc in self.stm_system_kmh and self.active("STM system speed"):
            speed, metres = self.stm_system_kmh[ntc]
            found.append(Segment(border - 1000 * metres, border, speed))
        return found if border.sense == evc.position.orientation else []

    def overall_speed(self) -> int:
        """The lowest of the limits that depend on no location."""
        evc, speed = self.evc, self.mode_speed()
        if evc.data.train_valid and self.active("train speed"):
            speed = min(speed, evc.data.train.max_speed_kmh)
        if evc.override.running and self.active("override speed"):
            speed = min(speed, evc.national.values.v_nvsupovtrp)
        if self.stm_max_kmh and evc.level and evc.level.ntc is not None and self.active("STM max speed"):
            speed = min(speed, self.stm_max_kmh.get(evc.level.ntc, NO_LIMIT))  # SUBSET-035 10.12.2.1
        return speed

    def track_restrictions(self) -> list[Segment]:
        """Those that hold in the modes with a movement authority."""
        evc = self.evc
        speeds = evc.track.permanent_speeds()
        if evc.crossings.stored:
            speeds = speeds + evc.crossings.speeds()
        return speeds + evc.braking_distances.speeds() if evc.braking_distances.areas else speeds

    def restrictions(self) -> Restrictions:
        located = self.track_restrictions() if self.active("track speed") else []
        if self.stm_max_kmh or self.stm_system_kmh:
            located += self.stm_restrictions()
        tsrs = self.evc.track.tsrs
        return Restrictions(
            self.overall_speed(), located, tsrs if tsrs and self.active("temporary speed") else ()
        )

    def limit(self, restrictions: Restrictions | None = None) -> int:
        """V_MRSP: the most restrictive speed at the train (3.13.10.2.8)."""
        speed, located, temporary = restrictions or self.restrictions()
        if located:
            speed = min(speed, self.evc.track.lowest(located))
        return min(speed, self.evc.track.temporary_speed()) if temporary else speed

    def update_limits(self) -> None:
        restrictions = self.restrictions()
        self.limit_kmh = self.limit(restrictions)
        self.evc.targets.update(restrictions)

    def update(self) -> None:
        self.update_limits()
        speed, limit = self.evc.position.speed_kmh, self.limit_kmh
        if speed > limit:
            self.above(speed, limit)
        else:
            self.within()

    def above(self, speed: float, limit: int) -> None:
        sample = self.evc.targets.sample(limit)
        self.supervise(sample._replace(motion=sample.motion._replace(speed=speed)))

    def within(self) -> None:
        if self.evc.targets.plan.targets or self.state != _AT_EASE:
            self.supervise(self.evc.targets.sample(self.limit_kmh))
        elif self.indications.permitted != self.limit_kmh:
            self.indications = Indications(self.limit_kmh)

    def supervise(self, sample: Sample) -> None:
        brakes, plan, before = self.evc.brakes, self.evc.targets.plan, self.state
        if before.commands:
            # A change of mode may have ended some (4.12).
            ended = {command for command, reason in _REASONS.items() if reason not in brakes.demands}
            before = before._replace(commands=before.commands - ended)
        if (monitored := (before, plan, sample)) == self._monitored:
            return
        self._monitored = monitored
        state = self.state = self.next_state(before, plan, sample)
        self.indications = indications(state, plan, sample)
        if state.commands or before.commands:
            for command, reason in _REASONS.items():
                (brakes.demand if command in state.commands else brakes.release)(reason)
            brakes.set_cut_off("TCO" in state.commands)

    def next_state(self, before: State, plan: Plan, sample: Sample) -> State:
        return monitor(before, plan, sample)
