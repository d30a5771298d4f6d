"""What bounds a movement in SH (4.4.8), and whether shunting outlasts a closed desk."""

from etcs_evc.component import Component, group_ids
from etcs_evc.profiles import Area
from etcs_wire import Record


class Shunting(Component):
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

    def store_groups(self, packet: Record | None, nid_c: int) -> None:
        self.groups = group_ids(packet["groups"], nid_c) if packet else None

    def check_group(self, nid: int) -> None:
        if self.evc.mode == "SH" and self.groups is not None and nid not in self.groups:
            self.evc.events.add("off the SH list")
