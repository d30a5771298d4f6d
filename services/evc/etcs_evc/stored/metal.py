"""Big metal masses, and the alarm of the balise transmission that they raise (3.12.1.3 i, 3.15.7)."""

from collections.abc import Container
from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.units import ETCS_LEVELS, scale_mm
from etcs_evc.position import PositionView
from etcs_evc.position.location import Location
from etcs_evc.stored.authority import Authority
from etcs_evc.stored.track import Segment, Track, cut
from etcs_wire import Record


class _View(PositionView, Protocol):
    track: Track
    authority: Authority


class MetalMasses(Component[_View]):
    def connect(self) -> None:
        self.evc.authority.cut_back.subscribe(self.follow_cut)

    def reset(self) -> None:
        self.forget()
        #: The distance that the train had run when the alarm began; None without an alarm.
        self.alarm_from: int | None = None

    def forget(self) -> None:
        self.areas: list[Segment] = []

    def store(self, packet: Record, origin: Location) -> None:
        """3.7.3.1 f"""
        new = [
            Segment(start, start + entry["L_TRACKCOND"] * scale_mm(packet), 0)
            for start, _, entry in Track.steps(packet, packet["areas"], "D_TRACKCOND", origin)
        ]
        self.areas = self.evc.track.replaced(self.areas, new[0].start, new)

    def follow_cut(self, location: Location, spared: Container[str]) -> None:
        self.areas = cut(self.areas, location)

    def set_alarm(self, raised: bool) -> None:
        if raised != (self.alarm_from is not None):
            self.alarm_from = self.evc.position.travelled if raised else None

    def announced(self) -> bool:
        """3.12.1.2.1.2"""
        offset = self.evc.position.antenna_offset
        return any(
            start.ahead_of("max front") + offset <= 0 <= end.ahead_of("min antenna")
            for start, end, *_ in self.areas
        )

    def tolerated(self, run_mm: int) -> bool:
        """3.15.7.2"""
        return self.evc.level_name not in ETCS_LEVELS and run_mm <= self.fixed.metal_immunity_mm

    def update(self) -> None:
        travelled = self.evc.position.travelled
        if self.alarm_from is None:
            return
        if self.announced():
            self.alarm_from = travelled
        elif not self.tolerated(travelled - self.alarm_from):
            self.evc.events.add("safety fault")
