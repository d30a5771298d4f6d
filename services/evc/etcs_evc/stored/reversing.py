"""Reversing areas (3.15.4, 4.4.18, 5.13)."""

from collections.abc import Container
from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.units import FAR, length_mm, scale_mm
from etcs_evc.position import PositionView
from etcs_evc.position.location import Location
from etcs_evc.stored.authority import Authority
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record


class _View(PositionView, Protocol):
    authority: Authority


class Reversing(Component[_View]):
    def connect(self) -> None:
        self.evc.authority.cut_back.subscribe(self.follow_cut)

    def reset(self) -> None:
        self.area: tuple[Location, Location] | None = None
        self.distance: int | None = None
        self.speed_kmh = 0
        #: The end of the area in which reversing began, which the distance counts from.
        self.reference: Location | None = None

    def store_area(self, packet: Record, origin: Location) -> None:
        start = origin + packet["D_STARTREVERSE"] * scale_mm(packet)
        self.area = start, start + packet["L_REVERSEAREA"] * scale_mm(packet)
        self.reference = self.area[1]

    def follow_cut(self, location: Location, spared: Container[str]) -> None:
        if "reversing_area" not in spared:
            self.cut(location)

    def cut(self, location: Location) -> None:
        if self.area:
            start, end = self.area
            self.area = (start, min(end, location)) if start < location else None

    def store_supervision(self, packet: Record) -> None:
        self.distance = length_mm(packet["D_REVERSE"], scale_mm(packet))
        self.speed_kmh = 5 * packet["V_REVERSE"]

    def inside(self) -> bool:
        return self.area is not None and self.area[0].reached("front") and not self.area[1].passed("front")

    def permitted(self) -> bool:
        # The area comes first, so that its limits are seen to pass at any speed.
        return (
            self.inside()
            and self.distance is not None
            and self.evc.position.still
            and self.active("reversing area")
        )

    def overrun(self) -> bool:
        reference, distance = self.reference, self.distance
        return reference is not None and distance is not None and reference.ahead_of("front") > distance

    def remaining_m(self) -> float | None:
        """4.4.18.1.5; None for an infinite distance."""
        if self.reference is None or self.distance is None or self.distance >= FAR:
            return None
        return max(self.distance - self.reference.ahead_of("front"), 0) / 1000

    def update(self) -> None:
        wanted = self.permitted() and self.evc.train.direction == pb.DIRECTION_BACKWARD
        self.evc.acks.require("mode", "RV", wanted)
