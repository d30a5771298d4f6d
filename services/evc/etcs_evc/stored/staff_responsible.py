"""What bounds a movement in SR: a distance and a list of balise groups (4.4.11)."""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.position import PositionView
from etcs_evc.stored.national import National


class _View(PositionView, Protocol):
    national: National


class StaffResponsible(Component[_View]):
    def reset(self) -> None:
        self.start = 0
        #: From the RBC; None for the national value.
        self.distance: int | None = None
        self.groups: list[int] | None = None

    def enter(self, mode: str) -> None:
        if mode == "SR" and self.distance is None:
            self.start = self.evc.position.front

    def authorise(self, distance: int, groups: list[int] | None) -> None:
        self.start, self.distance, self.groups = self.evc.position.front, distance, groups

    def restart(self) -> None:
        self.start, self.distance, self.groups = self.evc.position.front, None, None

    def end(self) -> int:
        national = self.evc.national.values.d_nvstff
        return self.start + (national if self.distance is None else self.distance)

    def check_group(self, nid: int) -> None:
        if self.evc.mode == "SR" and self.groups is not None and nid not in self.groups:
            self.evc.events.add("off the SR list")
