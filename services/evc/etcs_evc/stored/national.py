"""The national values on board (3.18.2)."""

from collections.abc import Container
from typing import NamedTuple, Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.values import NationalValues
from etcs_evc.position import PositionView
from etcs_evc.position.location import Location
from etcs_evc.stored.authority import Authority
from etcs_wire import Record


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
        self.packet: Record | None = None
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
        self.packet = packet
        self.values = NationalValues.from_packet(packet) if packet else self.parts.national_defaults
        if not self.values.q_nvdriver_adhes:
            self.evc.data.set_slippery(False)  # 3.18.4.6.2.1
        self.evc.position.set_default_accuracy(self.values.q_nvlocacc)

    def check_country(self, nid_c: int) -> bool:
        """Fall back to the defaults in a country that the set is not for (3.18.2.5). True if it did."""
        if self.packet is None or any(entry["NID_C"] == nid_c for entry in self.packet["countries"]):
            return False
        self.apply(None)
        return True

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
