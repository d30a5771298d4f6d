"""Mode transitions (4.6)."""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.events import Topic
from etcs_evc.procedures.conditions import ConditionView, ProcedureTables, Test
from etcs_evc.procedures.levels import Levels
from etcs_evc.procedures.mission import Mission
from etcs_evc.procedures.storage import Storage
from etcs_evc.stored.profiles import PROFILE_MODES

#: The conditions by which a mode profile imposes its mode without the driver's acknowledgement.
_IMPOSED = frozenset({34, 40, 51, 61, 71, 72, 73, 74})


class _View(ConditionView, Protocol):
    levels: Levels
    storage: Storage
    mission: Mission

    @property
    def parts(self) -> ProcedureTables: ...


class Modes(Component[_View]):
    def connect(self) -> None:
        #: With the new mode and the number of the condition that led to it.
        self.entered: Topic[[str, int]] = Topic()

    def reset(self) -> None:
        self._rows: dict[tuple[str, bool], list[tuple[Test, str, int]]] = {}

    def row(self, mode: str, eventful: bool) -> list[tuple[Test, str, int]]:
        """The ways out of a mode, by priority."""
        row = self._rows.get((mode, eventful))
        if row is None:
            conditions = self.evc.parts.conditions
            row = self._rows[mode, eventful] = [
                (conditions[number].holds, transition.target, number)
                for transition in sorted(self.parts.transitions[mode], key=lambda each: each.priority)
                for number in transition.conditions
                if eventful or not conditions[number].momentary
            ]
        return row

    def update(self) -> bool:
        """Make the transition that is due, if any."""
        evc = self.evc
        for holds, target, number in self.row(evc.mode, bool(evc.events or evc.acknowledged)):
            if holds(evc):
                self.enter(target, number)
                return True
        return False

    def enter(self, mode: str, condition: int) -> None:
        evc = self.evc
        old = evc.mode
        evc.set_mode(mode)
        evc.staff_responsible.enter(mode)
        evc.shunting.enter(old, mode)
        evc.override.enter(mode)
        evc.storage.enter_mode(mode)
        imposed = condition in _IMPOSED and mode in PROFILE_MODES
        evc.acks.withdraw(lambda r: r.kind == "mode" and not (imposed and r.subject == mode))
        if not evc.levels.ack_possible():
            evc.levels.withdraw_requests()
        if imposed:
            evc.profiles.entered_unacknowledged(mode)
        evc.brakes.enter(mode)
        evc.movement.enter()
        evc.mission.enter(old, mode)
        self.entered.publish(mode, condition)
