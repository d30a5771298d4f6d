"""The supervised targets and their curves (3.13.8), calculated only when their inputs change.

The curves work in metres, and the rest of the on-board in millimetres.
"""

from collections.abc import Iterable, Sequence
from math import ceil, inf
from typing import NamedTuple

from etcs_evc import curves
from etcs_evc.base.component import Component
from etcs_evc.base.units import FAR
from etcs_evc.curves import Plan, Stop, Target
from etcs_evc.position.location import Location
from etcs_evc.position.train import TrainEnd
from etcs_evc.stored import StoredView
from etcs_evc.stored.authority import CALCULATED, NATIONAL, MovementAuthority
from etcs_evc.stored.conditions import Stage
from etcs_evc.stored.profiles import Area
from etcs_evc.stored.track import Segment, Tsr

_MM_S_IN_KMH = 0.0036
#: By the command that serves a track condition: the brake that it takes away, and whether it does so from
#: the emergency and from the service brake. The regenerative brake needs the line's power (3.12.1.3.3).
_INHIBITED: dict[str, tuple[curves.SpecialBrake, bool, bool]] = {
    "pantograph": ("regenerative", True, True),
    "main_switch": ("regenerative", True, True),
    "regenerative_brake": ("regenerative", True, True),
    "eddy_current_service_brake": ("eddy_current", False, True),
    "eddy_current_emergency_brake": ("eddy_current", True, False),
    "magnetic_shoe_brake": ("magnetic_shoe", True, True),
}


class Restrictions(NamedTuple):
    """What the MRSP is made of (3.13.7)."""

    #: The lowest of those that hold everywhere.
    overall_kmh: int
    located: Sequence[Segment] = ()
    temporary: Sequence[Tsr] = ()


class Ends(NamedTuple):
    """The targets beside those of the MRSP."""

    stop: Stop | None = None
    others: tuple[Target, ...] = ()


class TemporaryStop(NamedTuple):
    """A place that is supervised as the end of authority for now, with no release speed."""

    location: Location
    #: It is the supervised location too.
    as_svl: bool = True


class Targets(Component[StoredView]):
    def connect(self) -> None:
        self.evc.position.relocated.subscribe(self.outdate)

    def outdate(self) -> None:
        self._inputs: tuple[object, ...] = ()

    def reset(self) -> None:
        self.outdate()
        self._next_target = inf
        self._authority_plan: Plan | None = None
        self.plan = Plan(curves.Braking(self.evc.data.model), ())

    def motion(self) -> curves.Motion:
        position = self.evc.position
        v_ura = position.reading.speed_doubt_mm_s * _MM_S_IN_KMH
        return curves.Motion(position.speed_kmh, position.acceleration(), v_ura)

    def sample(self, v_mrsp: float) -> curves.Sample:
        position = self.evc.position
        return curves.Sample(self.motion(), position.front / 1000, position.max_front / 1000, v_mrsp)

    def metres(self, location: Location, end: TrainEnd = "max front") -> float:
        """An unlinked group has a confidence interval of its own. Its data is moved by the difference."""
        position = self.evc.position
        train = position.max_front if end == "max front" else position.min_front
        return (train + location.ahead_of(end)) / 1000

    def inputs(self, restrictions: Restrictions) -> tuple[object, ...]:
        """All that the plan follows from. It is cheap to compare."""
        evc = self.evc
        inputs: tuple[object, ...] = evc.mode, evc.data.model, evc.national.values
        if not self.active("braking curves"):
            return inputs
        track, ma = evc.track, evc.authority.ma
        inputs += restrictions, track.gradients, track.slippery, track.tsr_gradient, evc.data.slippery
        if evc.track_conditions.stored:
            inputs += (self.inhibitions(),)
        if ma is None or evc.mode == "SR":
            return *inputs, evc.staff_responsible.end()
        if ma.release_speed == CALCULATED:
            inputs += self.trip_location(ma.end.mm / 1000), self.v_ura()
        return *inputs, ma, ma.end.mm, ma.target_kmh, ma.overlap_mm, self.temporary_stops()

    def update(self, restrictions: Restrictions) -> None:
        inputs, max_front = self.inputs(restrictions), self.evc.position.max_front / 1000
        if inputs == self._inputs and max_front < self._next_target:  # 3.13.8.2.3
            return
        self._inputs, self._authority_plan = inputs, None
        if self.active("braking curves"):
            mrsp = self.mrsp(restrictions)
            self.plan = Plan(self.braking(), mrsp, *self.ends(), max_front=max_front, v_ura=self.v_ura())
        else:
            self.plan = Plan(self.braking(), ())
        self._next_target = min((way.target.location for way in self.plan.towards("mrsp")), default=inf)

    def v_ura(self) -> float:
        """Rounded up, so that a calculated release speed does not follow every reading."""
        return max(ceil(2 * self.motion().v_ura) / 2, curves.f41(0))

    def braking(self) -> curves.Braking:
        evc = self.evc
        track = curves.Track(
            tuple(curves.Gradient(s.start.mm / 1000, s.end.mm / 1000, s.value) for s in evc.track.gradients),
            self.slippery(),
            self.inhibitions(),
            tsr_gradient=evc.track.tsr_gradient,
            start=evc.position.min_front / 1000,
        )
        return curves.Braking(
            evc.data.model, track, evc.national.values.for_curves(), self.fixed.for_curves()
        )

    def inhibitions(self) -> tuple[curves.Inhibition, ...]:
        """3.13.5.1"""
        return tuple(
            curves.Inhibition(each.start.mm / 1000, *_INHIBITED[each.kind.command])
            for each in self.evc.track_conditions.stored
            if each.kind.command in _INHIBITED and each.stage < Stage.LEFT
        )

    def slippery(self) -> tuple[tuple[float, float], ...]:
        """3.13.5.3 to 3.13.5.5"""
        if self.evc.data.slippery:
            return ((-inf, inf),)
        return tuple((area.start.mm / 1000, area.end.mm / 1000) for area in self.evc.track.slippery)

    def mrsp(self, restrictions: Restrictions) -> curves.Mrsp:
        """It starts with the track description that is still to be kept (3.13.9.5.3)."""
        position, static = self.evc.position, self.evc.track.static_speeds
        kept = max(static[0].start.mm, position.min_rear() - self.fixed.kept_behind_mm) if static else FAR
        first, length = min(kept, position.max_front) / 1000, self.evc.data.train.length_m

        def restriction(segment: Segment, tsr: bool = False) -> curves.Restriction:
            start, end = self.metres(segment.start), self.metres(segment.end, "min front")
            plain = curves.Restriction(max(start, first), end, segment.value, tsr)
            return plain.until_cleared(length) if segment.to_rear else plain

        return curves.most_restrictive(
            [
                curves.Restriction(first, inf, restrictions.overall_kmh),
                *map(restriction, restrictions.located),
                *(restriction(tsr.segment, True) for tsr in restrictions.temporary),
            ]
        )

    def ends(self) -> Ends:
        evc = self.evc
        if evc.mode == "SR":
            end = evc.staff_responsible.end()
            return Ends(None, (Target("sr", end / 1000),) if end < FAR // 2 else ())
        if evc.authority.ma is None or not self.active("authority"):
            return Ends()
        return self.ends_of(evc.authority.ma, self.temporary_stops())

    def temporary_stops(self) -> list[TemporaryStop]:
        evc = self.evc
        stops = self.profile_stops(evc.profiles.areas) if evc.profiles.areas else []
        if evc.crossings.stored:
            stops += [TemporaryStop(each.start) for each in evc.crossings.closed()]  # 5.16.1.1
        if evc.suitability.unsuitable:
            stops += [TemporaryStop(each.location) for each in evc.suitability.unsuitable]  # 3.12.2.4
        return stops

    def profile_stops(self, areas: Iterable[Area]) -> list[TemporaryStop]:
        """The start of each area whose mode has not been entered yet (5.7.3.4, 5.9.3.5, 5.19.3.5)."""
        evc = self.evc
        ahead = (a for a in areas if a.mode != evc.mode and not (a.entered or evc.profiles.reached(a)))
        return [TemporaryStop(area.start, area.as_svl) for area in ahead]

    def ends_of(self, ma: MovementAuthority, stops: Sequence[TemporaryStop] = ()) -> Ends:
        """3.13.8.2.1 b, c"""
        loa = (Target("loa", ma.end.mm / 1000, ma.target_kmh),) if ma.target_kmh else ()
        svls = [] if loa else [ma.supervised_location]
        if stops := [stop for stop in stops if stop.location <= ma.supervised_location]:
            eoa = min([stop.location for stop in stops] + ([] if loa else [ma.end]))
            svls += [stop.location for stop in stops if stop.as_svl]
            return Ends(Stop(eoa.mm / 1000, min(svls).mm / 1000 if svls else None), loa)
        if loa:
            return Ends(None, loa)
        eoa_m, svl_m, given = ma.end.mm / 1000, svls[0].mm / 1000, ma.release_speed
        if given is None:
            return Ends(Stop(eoa_m, svl_m))
        trip = self.trip_location(eoa_m)
        if given == CALCULATED:
            return Ends(Stop(eoa_m, svl_m, "calculated", trip))
        return Ends(
            Stop(eoa_m, svl_m, self.evc.national.values.v_nvrel if given == NATIONAL else 5 * given, trip)
        )

    def trip_location(self, eoa: float) -> float:
        """3.13.9.4.8.2"""
        position = self.evc.position
        reference = position.reference
        antenna = position.antenna_offset if self.evc.level_name == "L1" else 0
        origin = position.orientation * position.place_of(reference) if reference else 0
        accuracy = (
            reference.accuracy if reference and reference.accuracy is not None else position.default_accuracy
        )
        interval = ceil((position.max_front - position.min_front) / 1000)
        return curves.trip_location(eoa, origin / 1000, accuracy / 1000, antenna / 1000, interval)

    def near_end(self, lead_m: float) -> bool:
        """Whether the train is within a distance of the pre-indication for the MA's own end (3.8.2.3 a)."""
        ma = self.evc.authority.ma
        if ma is None or not self.active("authority"):
            return False
        if self._authority_plan is None:
            self._authority_plan = Plan(self.plan.braking, self.plan.mrsp, *self.ends_of(ma), max_front=inf)
        sample = self.sample(inf)
        # A limit of authority above the line speed has no pre-indication, so the limit itself counts.
        return any(
            sample.front_for(way) + lead_m > min(location, way.target.location)
            for way, location in self._authority_plan.pre_indications.items()
        )

    def in_rear_of_indication(self, ma: MovementAuthority, areas: Iterable[Area]) -> bool:
        """Whether a shortened MA, with its mode profile, may be accepted (3.8.6.1 b)."""
        plan, sample = (
            Plan(self.braking(), (), *self.ends_of(ma, self.profile_stops(areas))),
            self.sample(inf),
        )
        return all(sample.front_for(way) <= way.limits(sample.motion).i for way in plan.approaches)
