"""System versions (3.17)."""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.units import RADIO_LEVELS
from etcs_evc.position import PositionView
from etcs_evc.stored.national import National
from etcs_wire import Record

#: The M_VERSION that is operated for each supported X.
SUPPORTED = {1: 17, 2: 32}
#: The national values that version 1 lacks, at their defaults (A.3.2).
_VERSION_2_VALUES = {"V_NVLIMSUPERV": 20, "Q_NVLOCACC": 12}
#: The national values of packet 203, at their defaults (A.3.2).
_BRAKING_VALUES = {
    "Q_NVGUIPERM": 0,
    "Q_NVSBFBPERM": 0,
    "Q_NVINHSMICPERM": 0,
    "A_NVMAXREDADH1": 20,
    "A_NVMAXREDADH2": 14,
    "A_NVMAXREDADH3": 14,
    "M_NVAVADH": 0,
    "M_NVEBCL": 9,
    "Q_NVKINT": 0,
}
_CORRECTION_FACTORS = ("kv_sets", "kr_steps", "M_NVKTINT")


class _View(PositionView, Protocol):
    national: National


class Versions(Component[_View]):
    """The operated system version, as its X."""

    def reset(self) -> None:
        self.of_track = max(SUPPORTED)
        #: None unless a session is open.
        self.of_rbc: int | None = None

    def operated(self) -> int:
        """That of the RBC goes before that of the balises (3.17.2.8)."""
        return self.of_rbc if self.of_rbc and self.evc.level_name in RADIO_LEVELS else self.of_track

    def set_rbc(self, x: int | None) -> None:
        self.of_rbc = x

    def met(self, x: int, *, new_country: bool) -> None:
        """3.17.2.3, 3.17.2.6"""
        self.of_track = x if new_country else max(x, self.of_track)

    def order(self, x: int) -> None:
        if x in SUPPORTED:
            self.of_track = x

    def complete_national_values(self, packet: Record) -> Record:
        """Add what version 1 cannot send; version 2 keeps it from the set in force (6.6.3.2.3.2, .3)."""
        kept = (self.operated() > 1 and self.evc.national.packet) or _VERSION_2_VALUES
        added = {name: kept[name] for name in _VERSION_2_VALUES}
        if "Q_NVKINT" not in packet:  # Without packet 203 the braking values stay (6.6.3.2.3.4).
            old = self.evc.national.packet or _BRAKING_VALUES
            added |= {name: old[name] for name in (*_BRAKING_VALUES, *_CORRECTION_FACTORS) if name in old}
        return added | packet
