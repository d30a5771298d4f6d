"""A deceleration curve: a chain of arcs of parabola through one anchor (3.13.8.1.3)."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise
from math import inf, sqrt
from typing import NamedTuple

from etcs_evc.curves.steps import Steps
from etcs_evc.curves.values import KMH

#: Curves are followed up to this speed, which no train reaches.
_TOP = 1000.0
#: Braking with 1 m/s² over 1 m takes this much off the square of a speed in km/h.
_RATE = 2 * KMH**2

_Point = tuple[float, float]


class Deceleration(NamedTuple):
    """A(V, d): a step function of speed for each zone of the track."""

    #: Where the zones start. The first starts at minus infinity.
    starts: tuple[float, ...]
    zones: tuple[Steps, ...]
    #: The train's front is at or beyond this location, which is one of the starts.
    rear: float


class Curve:
    """The square of its speed is linear between the corners, and never rises towards the target.

    3.13 has no rule for a descent on which the braked train gains speed. The curve then stays at the
    speed with which the train may enter the descent, until braking takes it below that speed.
    """

    def __init__(self, deceleration: Deceleration, location: float, speed: float) -> None:
        before = list(_backwards(deceleration, location, speed))
        corners = [*reversed(before), (location, speed), *_forwards(deceleration, location, speed)]
        squared = list(_never_rising([(at, value**2) for at, value in corners]))
        self._locations = [at for at, _ in squared]
        # Negative, so that they are in rising order.
        self._squares = [-square for _, square in squared]

    def speed(self, location: float) -> float:
        locations, squares = self._locations, self._squares
        n = bisect_right(locations, location)
        if n in (0, len(locations)):
            return sqrt(abs(squares[max(n - 1, 0)]))
        share = (location - locations[n - 1]) / (locations[n] - locations[n - 1])
        return sqrt(abs(squares[n - 1] + share * (squares[n] - squares[n - 1])))

    def location(self, speed: float) -> float:
        """Where the curve comes down to a speed: -inf if it is never higher, inf if it never gets there."""
        locations, squares, square = self._locations, self._squares, -(speed**2)
        n = bisect_left(squares, square)
        if n in (0, len(squares)):
            return inf if n else -inf
        share = (square - squares[n - 1]) / (squares[n] - squares[n - 1])
        return locations[n - 1] + share * (locations[n] - locations[n - 1])


def _arc(at: float, speed: float, a: float, to_speed: float, border: float) -> _Point:
    """The end of an arc: where it reaches a speed, or the border of its zone if that comes first."""
    reached = at - (to_speed**2 - speed**2) / (_RATE * a)
    if abs(reached - at) <= abs(border - at):
        return reached, to_speed
    return border, sqrt(max(speed**2 - _RATE * a * (border - at), 0))


def _step_below(steps: Steps, speed: float) -> float:
    return steps.starts[bisect_left(steps.starts, speed) - 1]


def _backwards(deceleration: Deceleration, at: float, speed: float) -> Iterator[_Point]:
    while speed < _TOP:
        zone = bisect_left(deceleration.starts, at) - 1
        border, steps = deceleration.starts[zone], deceleration.zones[zone]
        if (a := steps.above(speed)) > 0:
            higher = next((start for start in steps.starts if start > speed), _TOP)
            at, speed = _arc(at, speed, a, higher, border)
        elif speed > 0 and at > deceleration.rear and (a := steps.at(speed)) < 0:
            at, speed = _arc(at, speed, a, _step_below(steps, speed), border)
        elif zone:
            at = border
        else:
            return
        yield at, speed


def _forwards(deceleration: Deceleration, at: float, speed: float) -> Iterator[_Point]:
    ends = (*deceleration.starts[1:], inf)
    while speed > 0:
        zone = bisect_right(deceleration.starts, at) - 1
        border, steps = ends[zone], deceleration.zones[zone]
        if (a := steps.at(speed)) > 0:
            at, speed = _arc(at, speed, a, _step_below(steps, speed), border)
        elif border < inf:
            at = border
        else:
            return
        yield at, speed


def _never_rising(corners: list[_Point]) -> Iterator[_Point]:
    lowest = corners[0][1]
    yield corners[0]
    for (start, before), (end, after) in pairwise(corners):
        if after < lowest < before:
            yield start + (end - start) * (before - lowest) / (before - after), lowest
        lowest = min(lowest, after)
        yield end, lowest
