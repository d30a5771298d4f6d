"""Brings level and mode up to date with the position, the time and what has just happened."""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.events import Topic
from etcs_evc.procedures.levels import Levels
from etcs_evc.procedures.mission import Mission
from etcs_evc.procedures.modes import Modes
from etcs_evc.radio import RadioView

#: More transitions in a row than any input can cause; it stops a swapped table that loops.
_MOST_TRANSITIONS = 8


class _View(RadioView, Protocol):
    levels: Levels
    mission: Mission
    modes: Modes


class Settlement(Component[_View]):
    def connect(self) -> None:
        #: Level and mode may have changed, and agree with each other.
        self.stepped: Topic[[]] = Topic()

    def settle(self) -> None:
        """It follows each message, so that the next meets the result."""
        evc = self.evc
        for _ in range(_MOST_TRANSITIONS):
            mode = evc.mode
            evc.national.update()
            evc.linking.update()
            evc.levels.update()
            evc.authority.update()
            evc.contact.update()
            evc.brakes.release_at_standstill()
            evc.override.update()
            changed = evc.modes.update()
            if evc.events or evc.acknowledged:
                evc.override.review(mode)
                evc.forget_events()
            elif not changed:
                break
            self.stepped.publish()
        evc.mission.update()
        evc.profiles.update()
        evc.reversing.update()
