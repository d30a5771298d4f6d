"""Layer 4: the train's movement held against the stored data, and the brake commands that follow."""

from typing import Protocol

from etcs_evc.stored import StoredView
from etcs_evc.supervision.approaches import Approaches
from etcs_evc.supervision.brakes import Brakes
from etcs_evc.supervision.ceiling import Ceiling
from etcs_evc.supervision.lssma import Lssma
from etcs_evc.supervision.movement import Movement
from etcs_evc.supervision.override import Override
from etcs_evc.supervision.targets import Targets

__all__ = ["Ceiling", "Movement", "SupervisionView"]


class SupervisionView(StoredView, Protocol):
    """The on-board up to this layer."""

    brakes: Brakes
    override: Override
    targets: Targets
    ceiling: Ceiling
    approaches: Approaches
    lssma: Lssma
    movement: Movement
