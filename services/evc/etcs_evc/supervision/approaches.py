"""What depends on a braking curve that is not itself supervised: the release of a level crossing (5.16),
and the indication of non-stopping and tunnel stopping areas (5.18.4, 5.18.8).
"""

from typing import Literal, Protocol

from etcs_evc.base.component import Component
from etcs_evc.curves import Approach, Braking, Target, approach
from etcs_evc.position.location import Location
from etcs_evc.position.train import TrainEnd
from etcs_evc.stored import StoredView
from etcs_evc.stored.conditions import Condition
from etcs_evc.stored.crossings import Crossing
from etcs_evc.supervision.ceiling import Ceiling
from etcs_evc.supervision.targets import Targets
from etcs_evc.tables.track_conditions import NON_STOPPING, TUNNEL


class _View(StoredView, Protocol):
    targets: Targets
    ceiling: Ceiling


class Approaches(Component[_View]):
    def reset(self) -> None:
        self._braking: Braking | None = None
        self._ways: dict[Target, Approach] = {}

    def towards(self, location: Location, kind: Literal["eoa", "svl"] = "eoa") -> Approach:
        """A curve is kept for as long as the plan whose brakes and gradients it shares."""
        braking, target = self.evc.targets.plan.braking, Target(kind, location.mm / 1000)
        if braking is not self._braking:
            self._braking, self._ways = braking, {}
        if target not in self._ways:
            self._ways[target] = approach(braking, target)
        return self._ways[target]

    # Level crossings

    def release_crossings(self) -> None:
        crossings = self.evc.crossings
        crossings.drop_passed()
        for each in crossings.closed() if self.active("authority") else ():
            if end := self.releasing_end(each):
                crossings.release(each, end)

    def releasing_end(self, crossing: Crossing) -> TrainEnd | None:
        """The front end from which its speed holds, once that takes the place of the stop."""
        position = self.evc.position
        if crossing.stopping_mm is not None:  # 5.16.2.1
            inside = 0 <= crossing.start.ahead_of("front") <= crossing.stopping_mm
            return "front" if inside and position.still else None
        # 5.16.3.2, 3.13.9.3.5.12
        by_sbd = self.towards(crossing.start).predicted(crossing.speed_kmh)
        by_ebd = self.towards(crossing.start, "svl").predicted(crossing.speed_kmh)
        if by_ebd.sbi - by_sbd.sbi >= (position.max_front - position.front) / 1000:
            return "front" if position.front / 1000 >= by_sbd.p else None
        return "max front" if position.max_front / 1000 >= by_ebd.p else None

    def indicate_crossings(self) -> None:
        """5.16.1.4 a"""
        target = self.evc.ceiling.state.mrdt
        for each in self.evc.crossings.closed():
            if target and target.kind in ("eoa", "svl") and target.location == each.start.mm / 1000:
                self.evc.crossings.indicate(each)

    # Stopping areas

    def would_stop_in(self, area: Condition) -> bool:
        """5.18.4.2"""
        position, motion = self.evc.position, self.evc.targets.motion()
        first = self.towards(area.start).limits(motion).sbi
        last = self.towards(area.end + self.evc.data.length_mm).limits(motion).sbi
        return position.max_front / 1000 > first and position.min_front / 1000 < last

    def non_stopping_symbols(self) -> list[str]:
        """5.18.4.3, 5.18.4.4"""
        areas = filter(self.would_stop_in, self.evc.track_conditions.of(NON_STOPPING))
        return ["TC11" if area.start.ahead_of("max front") > 0 else "TC10" for area in areas]

    def can_stop_in(self, area: Condition) -> bool:
        """5.18.8.3: by the permitted speed limit, without the guidance curve."""
        way, motion = self.towards(area.end), self.evc.targets.motion()
        permitted = way.limits(motion).sbi - motion.speed / 3.6 * way.braking.fixed.t_driver
        return self.evc.position.front / 1000 < permitted

    def tunnel_stopping_area(self) -> Condition | None:
        areas = sorted(self.evc.track_conditions.of(TUNNEL), key=lambda area: area.end)
        return next(filter(self.can_stop_in, areas), None)
