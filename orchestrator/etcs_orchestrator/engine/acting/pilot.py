"""The driver's hand on the controller: follows the speed profile of a line, or passes a supervision limit."""

from bisect import bisect_right
from typing import Any

from etcs_orchestrator.engine.acting import driving
from etcs_orchestrator.engine.lab import Cause, Lab, Script
from etcs_orchestrator.engine.problems import Undecided
from etcs_orchestrator.scenario.line import Line, Pace

_MM_S_PER_KMH = 1000 / 3.6
_BELOW_KMH = 3  # The driver keeps this far, and 1 %, under the permitted speed.
_BRAKING_MM_S2 = 1500  # Harder than any braking curve falls.
_CREEPING_MM_S2 = 100  # Slow enough to stop between two limits that are 1.5 km/h apart.
_STOPS_UNDER_KMH = 5
_ON_REQUEST = ("SR", "OS", "SH")  # The permitted speed is shown only when asked for (4.7.2).
_HALTED = ("TR", "PT", "SF", "NP")
_STATUSES = ("normal", "indication", "overspeed", "warning", "intervention")
_STATUS_BEYOND = {"indication": 1, "permitted": 2, "warning": 3, "sbi": 4}
# The margins of ceiling supervision in km/h: least, most, and the speeds between which they rise (A.3.1).
_MARGINS = {"warning": (4, 5, 110, 140), "sbi": (5.5, 10, 110, 210), "ebi": (7.5, 15, 110, 210)}


class Pilot:
    """Drives while `track.piloted`, which any other order ends."""

    def __init__(self, lab: Lab, line: Line) -> None:
        self._lab = lab
        self._paces = line.speeds
        self._starts = [pace.from_ - line.start for pace in line.speeds]
        self._index = 0
        self._ordered: int | None = None

    def attend(self) -> None:
        lab, track = self._lab, self._lab.track
        if not self._paces or track.facing != track.axis:
            return
        index = max(0, bisect_right(self._starts, track.axis * lab.front_mm) - 1)
        if index != self._index and track.axis * track.ordered_speed_mm_s > 0:
            track.piloted = True
        self._index = index
        if track.piloted and lab.mode in _HALTED:
            track.piloted, track.ordered_speed_mm_s = False, 0
        if not track.piloted or driving.braking(lab):
            self._ordered = None  # A brake cancels the order.
            return
        pace = self._paces[index]
        speed = pace.speed or self._permitted(pace)
        if speed != self._ordered:
            slowing = pace.speed is None and speed < abs(lab.seen.motion.speed_mm_s)
            self._ordered = speed
            driving.post_speed(lab, track.axis * speed, _BRAKING_MM_S2 if slowing else pace.acceleration)

    def _permitted(self, pace: Pace) -> int:
        lab = self._lab
        shown = lab.seen.state("speed").get("permitted_kmh")
        if shown is None:
            unshown = driving.CRUISE_MM_S
            return min(unshown, pace.max or unshown) if lab.mode in _ON_REQUEST else pace.max or unshown
        kmh = shown * 0.99 - _BELOW_KMH
        speed = round(kmh * _MM_S_PER_KMH) if kmh >= _STOPS_UNDER_KMH else 0
        return min(speed, pace.max or speed)


def _limit_kmh(limit: str, shown: dict[str, Any]) -> float | None:
    """In ceiling supervision the standard gives each limit. Near a target, the display has an upper bound."""
    permitted = shown.get("permitted_kmh")
    if permitted is None:
        return None
    if limit not in _MARGINS:
        return float(permitted)
    least, most, low, high = _MARGINS[limit]
    margin = min(most, max(least, least + (most - least) * (permitted - low) / (high - low)))
    if shown["monitoring"] == "ceiling":
        return float(permitted + margin)
    return None if limit == "ebi" else shown.get("sbi_kmh")


def pass_limit(lab: Lab, limit: str) -> Script[Cause]:
    """Until the device reacts, or its own display has the train beyond the limit; then holds that speed."""
    start_ms = open_ms = lab.next_ms
    way, ordered = lab.track.facing, None
    if "permitted_kmh" not in lab.seen.state("speed"):
        raise Undecided(f"the driver cannot pass the {limit} limit while no permitted speed is shown")

    def reacted() -> bool:
        if limit == "ebi":
            return bool(lab.seen.state("tiu")["emergency_brake"] == "applied")
        return _STATUSES.index(lab.seen.state("speed")["status"]) >= _STATUS_BEYOND[limit]

    while not reacted():
        shown, speed = lab.seen.state("speed"), abs(lab.seen.motion.speed_mm_s)
        bound, kmh = _limit_kmh(limit, shown), shown.get("speed_kmh", 0)
        if bound is not None and kmh > bound + 1:
            break
        if driving.braking(lab) and (limit != "ebi" or not lab.seen.state("train")["service_brake_failed"]):
            if limit == "ebi":
                raise Undecided("the service brake keeps the train from the ebi limit; let it fail first")
            break
        if shown["monitoring"] == "ceiling" and limit != "indication" and bound is not None:
            near = max(kmh, speed / _MM_S_PER_KMH) >= bound - 3  # The display may lag behind the train.
            if kmh < bound - 2:
                open_ms = lab.next_ms  # A reaction before this is too early, even with a rounded display.
            wanted = round((bound + 5) * _MM_S_PER_KMH), _CREEPING_MM_S2 if near else 1000
        else:  # The limit comes to the train.
            wanted = (ordered[0] if ordered and not speed else speed or driving.CRUISE_MM_S), 1000
        if wanted != ordered:
            ordered = wanted
            yield from driving.set_speed(lab, way * wanted[0], wanted[1], towed=True)
        else:
            yield lab.next_ms
    due_ms, evidence = lab.now_ms, lab.seen.last_motion
    if not driving.braking(lab):
        yield from driving.set_speed(lab, lab.seen.motion.speed_mm_s)
    return Cause(f"the train passing the {limit} limit", start_ms, open_ms, max(open_ms, due_ms), evidence)
