"""Layer 6: changes of level and mode, and the procedures of chapter 5."""

from typing import Protocol

from etcs_evc.procedures.levels import Levels
from etcs_evc.procedures.mission import Mission
from etcs_evc.procedures.modes import Modes
from etcs_evc.procedures.settlement import Settlement
from etcs_evc.procedures.storage import Storage
from etcs_evc.radio import RadioView
from etcs_evc.stm import StmControl


class ProceduresView(RadioView, Protocol):
    """The on-board up to this layer."""

    stm: StmControl
    levels: Levels
    storage: Storage
    mission: Mission
    modes: Modes
    settlement: Settlement

    def settle(self) -> None:
        """Bring level and mode up to date. Parts ask the kernel, so that a subclass sees every call."""
