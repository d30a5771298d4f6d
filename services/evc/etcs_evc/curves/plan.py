"""The list of supervised targets (3.13.8.2), with all that can be calculated before the train gets there."""

from collections.abc import Iterable
from itertools import pairwise
from math import inf
from typing import NamedTuple

from etcs_evc.curves.braking import Braking
from etcs_evc.curves.limits import Approach, Target, approach
from etcs_evc.curves.speeds import Given, release
from etcs_evc.curves.track import Mrsp


class Stop(NamedTuple):
    """An end of authority."""

    eoa: float
    #: None beside a limit of authority, which has no supervised location (3.8.4.5.2).
    svl: float | None
    #: None if no release speed is supervised.
    release_speed: Given | None = None
    #: The `trip_location`, for a release speed. None stands for the EOA itself.
    trip: float | None = None


class Plan:
    """`others` are a limit of authority or the end of the distance in SR. Speed decreases are targets as
    far as they lie beyond `max_front`.
    """

    def __init__(
        self,
        braking: Braking,
        mrsp: Mrsp,
        stop: Stop | None = None,
        others: Iterable[Target] = (),
        *,
        max_front: float = -inf,
        v_ura: float = 0,
    ) -> None:
        self.braking, self.mrsp = braking, mrsp
        targets = [
            Target("mrsp", element.start, element.speed, element.tsr)
            for before, element in pairwise(mrsp)
            if element.speed < before.speed and element.start > max_front
        ]
        targets += others
        if stop:
            targets += [] if stop.svl is None else [Target("svl", stop.svl)]
            targets.append(Target("eoa", stop.eoa))
        self.targets = tuple(targets)
        self.approaches = tuple(approach(braking, target) for target in targets)
        self.stops = self.towards("eoa", "svl")
        self.pre_indications = {each: each.pre_indication(mrsp) for each in self.approaches}
        self.release = None
        if stop and stop.svl is not None and stop.release_speed is not None:
            *by_ebd, eoa = self.approaches
            trip = stop.eoa if stop.trip is None else stop.trip
            self.release = release(stop.release_speed, eoa, by_ebd, mrsp, trip, v_ura)

    def towards(self, *kinds: str) -> list[Approach]:
        return [each for each in self.approaches if each.target.kind in kinds]
