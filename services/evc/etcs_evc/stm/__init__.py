"""The on-board's side of the FFFIS STM (SUBSET-035). It knows nothing of the kernel."""

from etcs_evc.stm.control import StmControl
from etcs_evc.stm.interface import OnboardView, StmOutput
from etcs_evc.stm.rules import StmRules

__all__ = ["OnboardView", "StmControl", "StmOutput", "StmRules"]
