"""What bounds a movement in SR: a speed, a distance and a list of balise groups (4.4.11)."""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.position import PositionView
from etcs_evc.stored.national import National


class _View(PositionView, Protocol):
    national: National


class StaffResponsible(Component[_View]):
    def reset(self) -> None:
        self.start = 0
        #: From the driver; None for the national value.
        self.speed_kmh: int | None = None
        #: From the RBC or the driver, whoever came last; None for the national value.
        self.distance: int | None = None
        self.groups: list[int] | None = None

    def enter(self, mode: str) -> None:
        if mode == "SR" and self.distance is None:
            self.start = self.evc.position.front

    def authorise(self, distance: int, groups: list[int] | None) -> None:
        self.start, self.distance, self.groups = self.evc.position.front, distance, groups

    def set_limits(self, speed_kmh: int, distance: int) -> None:
        """4.4.11.1.5"""
        self.start, self.distance, self.speed_kmh = self.evc.position.front, distance, speed_kmh

    def speed_limit(self) -> int:
        return self.evc.national.values.v_nvstff if self.speed_kmh is None else self.speed_kmh

    def restart(self) -> None:
        self.speed_kmh = None
        self.start, self.distance, self.groups = self.evc.position.front, None, None

    def end(self) -> int:
        national = self.evc.national.values.d_nvstff
        return self.start + (national if self.distance is None else self.distance)

    def check_group(self, nid: int) -> None:
        if self.evc.mode == "SR" and self.groups is not None and nid not in self.groups:
            self.evc.events.add("off the SR list")
