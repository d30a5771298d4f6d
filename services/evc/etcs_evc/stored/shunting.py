"""What bounds a movement in SH (4.4.8), and whether shunting outlasts a closed desk."""

from collections.abc import Container
from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.units import group_ids
from etcs_evc.position import PositionView
from etcs_evc.position.location import Location
from etcs_evc.stored.authority import Authority
from etcs_evc.stored.messages import Item, Message
from etcs_evc.stored.profiles import Area, Profiles
from etcs_wire import Record


class _View(PositionView, Protocol):
    authority: Authority
    profiles: Profiles


class Shunting(Component[_View]):
    def connect(self) -> None:
        self.evc.authority.accepted.subscribe(self.follow_authority)
        self.evc.authority.cut_back.subscribe(self.follow_cut)

    def reset(self) -> None:
        self.groups: list[int] | None = None
        #: The area of the mode profile that led to SH, for its speed.
        self.area: Area | None = None
        self.continue_on_desk_closure = False
        self.stop_on_desk_opening = False

    def enter(self, old: str, mode: str) -> None:
        self.continue_on_desk_closure = False
        if mode == "SH" and old != "PS":
            self.area = self.evc.profiles.demanded()

    def select_continue(self) -> None:
        self.continue_on_desk_closure = True

    def set_stop_on_desk_opening(self, stop: bool) -> None:
        self.stop_on_desk_opening = stop

    def follow_authority(self, message: Message, item: Item, origin: Location) -> None:
        """The list goes with its area, and infill leaves an area in rear of its reference (3.12.4.4)."""
        areas = self.evc.profiles.areas
        if item.infill is None or not any(area.mode == "SH" and area.start < origin for area in areas):
            self.store_groups(item.attached.get(49), message.nid_c)

    def follow_cut(self, location: Location, spared: Container[str]) -> None:
        if self.evc.mode != "SH":
            self.forget_groups()

    def forget_groups(self) -> None:
        self.groups = None

    def store_groups(self, packet: Record | None, nid_c: int) -> None:
        self.groups = group_ids(packet["groups"], nid_c) if packet else None

    def check_group(self, nid: int) -> None:
        if self.evc.mode == "SH" and self.groups is not None and nid not in self.groups:
            self.evc.events.add("off the SH list")
