"""System versions (3.17)."""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.units import RADIO_LEVELS
from etcs_evc.position import PositionView
from etcs_evc.stored.national import VERSION_2_VALUES, National
from etcs_wire import Record
from etcs_wire.codes import DEFAULT_NATIONAL_VALUES

#: The M_VERSION that is operated for each supported X.
SUPPORTED = {1: 17, 2: 32}


class _View(PositionView, Protocol):
    national: National


class Versions(Component[_View]):
    """The operated system version, as its X. It outlasts a session, and the power (3.17.2.9)."""

    def reset(self) -> None:
        self.current = max(SUPPORTED)
        #: None unless a session is open.
        self.of_rbc: int | None = None
        #: What the trackside last called for, and when. It counts at a border out of the RBC's area.
        self.of_track, self.called_for_ms = self.current, -1

    def operated(self) -> int:
        return self.current

    def follow_rbc(self) -> bool:
        """The RBC's version goes before that of balises and loops (3.17.2.8). Tells whether it did."""
        if self.of_rbc is None or self.evc.level_name not in RADIO_LEVELS:
            return False
        self.current = self.of_rbc
        return True

    def set_rbc(self, x: int | None) -> None:
        self.of_rbc = x
        self.follow_rbc()

    def level_switched(self) -> None:
        """3.17.2.8 a and d. The group that orders the new level counts in that level (4.8.1.3)."""
        if not self.follow_rbc() and self.called_for_ms == self.clock.now:
            self.current = self.of_track

    def met(self, x: int, *, new_country: bool) -> None:
        """3.17.2.3, 3.17.2.6"""
        self.order(x if new_country else max(x, self.current))

    def order(self, x: int) -> None:
        """3.17.2.5, 3.17.2.7"""
        if x in SUPPORTED:
            self.current, self.of_track, self.called_for_ms = x, x, self.clock.now
            self.follow_rbc()

    def complete_national_values(self, packet: Record) -> Record:
        """While version 1 is operated, what it cannot send goes back to its default (6.6.3.2.3.2)."""
        if self.current > 1:
            return packet
        return {name: DEFAULT_NATIONAL_VALUES[name] for name in VERSION_2_VALUES} | packet
