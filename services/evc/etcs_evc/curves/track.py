"""What the curves need to know of the track (3.13.2.3), and the most restrictive speed profile (3.13.7)."""

from collections.abc import Iterable
from itertools import pairwise
from math import inf
from typing import NamedTuple

from etcs_evc.curves.train import SpecialBrake


class Gradient(NamedTuple):
    start: float
    end: float
    #: Positive uphill.
    per_mille: float


class Inhibition(NamedTuple):
    """A special brake is not counted on from here to the foot of every curve (3.13.5.1)."""

    start: float
    brake: SpecialBrake
    emergency: bool = True
    service: bool = True


class Track(NamedTuple):
    #: As the trackside gives them: in order, and not compensated for the train's length.
    gradients: tuple[Gradient, ...] = ()
    #: The start and end of each area of reduced adhesion.
    slippery: tuple[tuple[float, float], ...] = ()
    inhibitions: tuple[Inhibition, ...] = ()
    #: It holds where the profile has no gradient, for targets that are due to a TSR (3.13.4.1.3).
    tsr_gradient: float = 0
    #: The train's front is at or beyond this location.
    start: float = -inf

    def lowest_gradient(self, rear: float, front: float) -> float:
        """Under a train (3.13.4.2). Track that the profile does not cover is level (3.13.4.1.3 b)."""
        lowest, covered = inf, rear
        for start, end, per_mille in self.gradients:
            if start <= front and end > rear:
                lowest = min(lowest, per_mille, 0 if start > covered else inf)
                covered = end
        return lowest if covered > front else min(lowest, 0)

    def with_default_gradient(self) -> "Track":
        """The gaps of the profile, filled with the default gradient for TSR."""
        ends = (-inf, *(gradient.end for gradient in self.gradients))
        starts = (*(gradient.start for gradient in self.gradients), inf)
        gaps = [Gradient(a, b, self.tsr_gradient) for a, b in zip(ends, starts, strict=True) if a < b]
        return self._replace(gradients=tuple(sorted([*self.gradients, *gaps])))


class Restriction(NamedTuple):
    """A speed restriction, or an element of the MRSP."""

    start: float
    end: float
    speed: float
    #: It is a temporary speed restriction.
    tsr: bool = False

    def until_cleared(self, train_length: float) -> "Restriction":
        """The same, lasting until the train's rear has left it (3.13.7.2)."""
        return self._replace(end=self.end + train_length)


Mrsp = tuple[Restriction, ...]


def most_restrictive(restrictions: Iterable[Restriction]) -> Mrsp:
    """The lowest speed at every location. Where nothing restricts it, the speed is infinite."""
    given = sorted(restrictions, key=lambda each: (each.speed, not each.tsr))
    borders = sorted({-inf, inf, *(each.start for each in given), *(each.end for each in given)})
    profile: list[Restriction] = []
    for start, end in pairwise(borders):
        speed, tsr = next(((r.speed, r.tsr) for r in given if r.start <= start < r.end), (inf, False))
        if profile and profile[-1].speed == speed:
            profile[-1] = profile[-1]._replace(end=end)
        else:
            profile.append(Restriction(start, end, speed, tsr))
    return tuple(profile)


def lowest_speed(mrsp: Mrsp, start: float, end: float) -> float:
    """Between two locations. For the min and the max safe front end, this is V_MRSP (3.13.10.2.8)."""
    return min((each.speed for each in mrsp if each.start <= end and each.end > start), default=inf)
