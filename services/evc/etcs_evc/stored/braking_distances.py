"""Speed restrictions that ensure a permitted braking distance (3.11.11)."""

from collections.abc import Container
from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.units import scale_mm
from etcs_evc.curves import Braking, permitted_braking_speed
from etcs_evc.position import PositionView
from etcs_evc.position.location import Location
from etcs_evc.stored.authority import Authority
from etcs_evc.stored.national import National
from etcs_evc.stored.track import Segment, Track, cut
from etcs_wire import Record


class _View(PositionView, Protocol):
    track: Track
    authority: Authority
    national: National


class BrakingDistances(Component[_View]):
    def connect(self) -> None:
        self.evc.authority.cut_back.subscribe(self.follow_cut)

    def reset(self) -> None:
        #: The value of each is a key of `orders`.
        self.areas: list[Segment] = []
        #: The distance in metres, the gradient, and whether the service brake must do.
        self.orders: dict[int, tuple[float, int, bool]] = {}
        self._inputs: tuple[object, ...] = ()
        self._speeds: list[Segment] = []

    def store(self, packet: Record, origin: Location) -> None:
        scale, track = scale_mm(packet), self.evc.track
        if packet["Q_TRACKINIT"]:
            self.areas = cut(self.areas, origin + packet["D_TRACKINIT"] * scale)
            return
        self.orders = {area.value: self.orders[area.value] for area in self.areas}
        new = []
        for start, _, entry in track.steps(packet, packet["sections"], "D_PBDSR", origin):
            key = max(self.orders, default=0) + 1
            gradient = entry["G_PBDSR"] if entry["Q_GDIR"] else -entry["G_PBDSR"]
            self.orders[key] = entry["D_PBD"] * scale / 1000, gradient, bool(entry["Q_PBDSR"])
            new.append(Segment(start, start + entry["L_PBDSR"] * scale, key))
        self.areas, self._inputs = track.replaced(self.areas, new[0].start, new), ()

    def follow_cut(self, location: Location, spared: Container[str]) -> None:
        if "braking_distance" not in spared:
            self.areas = cut(self.areas, location)

    def speeds(self) -> list[Segment]:
        """They are calculated anew only when an input has changed (3.11.11.3)."""
        inputs = self.areas, self.evc.data.model, self.evc.national.values
        if inputs != self._inputs:
            self._inputs = inputs
            self._speeds = [area._replace(value=self.speed(*self.orders[area.value])) for area in self.areas]
        return self._speeds

    def speed(self, metres: float, gradient: int, service: bool) -> int:
        values, fixed = self.evc.national.values.for_curves(), self.fixed.for_curves()
        braking = Braking(self.evc.data.model, national=values, fixed=fixed)
        return permitted_braking_speed(braking, metres, gradient, service=service)
