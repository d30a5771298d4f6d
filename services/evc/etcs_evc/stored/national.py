"""The national values on board (3.18.2)."""

from collections.abc import Container
from typing import NamedTuple, Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.values import NationalValues
from etcs_evc.position import PositionView
from etcs_evc.position.location import Location
from etcs_evc.stored.authority import Authority
from etcs_wire import Record
from etcs_wire.codes import DEFAULT_NATIONAL_VALUES

VERSION_2_VALUES = ("V_NVLIMSUPERV", "Q_NVLOCACC")
_BRAKING_VALUES = (
    *("Q_NVKINT", "Q_NVGUIPERM", "Q_NVSBFBPERM", "Q_NVINHSMICPERM", "M_NVAVADH", "M_NVEBCL"),
    *("A_NVMAXREDADH1", "A_NVMAXREDADH2", "A_NVMAXREDADH3", "kv_sets", "kr_steps", "M_NVKTINT"),
)
#: The values that a set of version 1 may lack. They stay, with their own countries (6.6.3.2.3.3, .4).
_SUBSETS = (VERSION_2_VALUES, _BRAKING_VALUES)


def _holds_in(packet: Record, nid_c: int) -> bool:
    return any(entry["NID_C"] == nid_c for entry in packet["countries"])


class _Pending(NamedTuple):
    packet: Record
    sense: int
    start: Location


class _View(PositionView, Protocol):
    authority: Authority


class National(Component[_View]):
    """The set of national values in force, and the one that waits for its location."""

    def connect(self) -> None:
        self.evc.authority.cut_back.subscribe(self.follow_cut)

    def reset(self) -> None:
        self.values = self.parts.national_defaults
        #: All values in force, as one packet; None for the defaults.
        self.packet: Record | None = None
        #: What they are made of: the last set, and the subsets that are left of earlier ones.
        self.sets: list[Record] = []
        self.pending: _Pending | None = None

    def store(self, packet: Record, sense: int, start: Location | None) -> None:
        """Take a set that applies from `start`, or at once without one (3.18.2.9)."""
        self.pending = None
        if start is None:
            self.apply(packet)
        else:
            self.pending = _Pending(packet, sense, start)
            self.update()

    def apply(self, packet: Record | None) -> None:
        """A set overwrites the values that it holds (3.18.2.8.1); None deletes them all."""
        left = [
            {name: old[name] for name in (*names, "countries") if name in old}
            for names in _SUBSETS
            for old in self.sets
            if packet and names[0] in old and names[0] not in packet
        ]
        self.use([*left, packet] if packet else [])

    def use(self, sets: list[Record]) -> None:
        given = {name: value for each in sets for name, value in each.items()}
        self.sets, self.packet = sets, DEFAULT_NATIONAL_VALUES | given if sets else None
        self.values = NationalValues.from_packet(self.packet) if self.packet else self.parts.national_defaults
        if not self.values.q_nvdriver_adhes:
            self.evc.data.set_slippery(False)  # 3.18.4.6.2.1
        self.evc.position.set_default_accuracy(self.values.q_nvlocacc)

    def check_country(self, nid_c: int) -> bool:
        """Fall back to the defaults in a country that the set is not for (3.18.2.5). True if it did."""
        if not self.is_foreign(nid_c):
            return False
        self.use([each for each in self.sets if _holds_in(each, nid_c)])
        return True

    def is_foreign(self, nid_c: int) -> bool:
        return not all(_holds_in(each, nid_c) for each in self.sets)

    def forget_pending(self) -> None:
        self.pending = None

    def follow_cut(self, location: Location, spared: Container[str]) -> None:
        if "national_values" not in spared and self.pending and self.pending.start > location:
            self.forget_pending()

    def update(self) -> None:
        pending = self.pending
        if pending and pending.start.reached("front"):
            self.pending = None
            self.apply(pending.packet)
