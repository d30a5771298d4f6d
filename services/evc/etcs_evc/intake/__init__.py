"""Layer 7: information from the trackside is checked, filtered and handed to the part that owns it."""

from typing import Protocol

from etcs_evc.intake.acceptance import Acceptance
from etcs_evc.intake.balises import Balises
from etcs_evc.intake.effects import Effects
from etcs_evc.intake.loops import Loops
from etcs_evc.procedures import ProceduresView


class IntakeView(ProceduresView, Protocol):
    """The on-board up to this layer."""

    acceptance: Acceptance
    balises: Balises
    loops: Loops
    effects: Effects
