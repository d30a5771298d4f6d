"""Speed and distance monitoring (SUBSET-026 v3.4.0, 3.13) as pure functions.

Units are m, s, km/h and m/s², with gradients in ‰. Locations grow in the running direction.
This package uses nothing else of the on-board.
"""

from etcs_evc.curves.braking import Braking, Times
from etcs_evc.curves.conversion import BrakePosition
from etcs_evc.curves.curve import Curve
from etcs_evc.curves.limits import Approach, Limits, Motion, Target, approach
from etcs_evc.curves.monitoring import Command, Indications, Sample, State, Status, indications, monitor
from etcs_evc.curves.plan import Plan, Stop
from etcs_evc.curves.speeds import Release, permitted_braking_speed, trip_location
from etcs_evc.curves.steps import Steps
from etcs_evc.curves.track import (
    Gradient,
    Inhibition,
    Mrsp,
    Restriction,
    Track,
    lowest_speed,
    most_restrictive,
)
from etcs_evc.curves.train import Gamma, NormalService, SpecialBrake, Train
from etcs_evc.curves.values import Fixed, Margin, National, f41

__all__ = [
    "Approach",
    "BrakePosition",
    "Braking",
    "Command",
    "Curve",
    "Fixed",
    "Gamma",
    "Gradient",
    "Indications",
    "Inhibition",
    "Limits",
    "Margin",
    "Motion",
    "Mrsp",
    "National",
    "NormalService",
    "Plan",
    "Release",
    "Restriction",
    "Sample",
    "SpecialBrake",
    "State",
    "Status",
    "Steps",
    "Stop",
    "Target",
    "Times",
    "Track",
    "Train",
    "approach",
    "f41",
    "indications",
    "lowest_speed",
    "monitor",
    "most_restrictive",
    "permitted_braking_speed",
    "trip_location",
]
