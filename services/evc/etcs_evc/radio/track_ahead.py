"""The RBC's question to the driver whether the track ahead is free (3.15.5)."""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.units import scale_mm
from etcs_evc.position.location import Location
from etcs_evc.radio.reports import Reports
from etcs_evc.supervision import SupervisionView
from etcs_wire import Record


class _View(SupervisionView, Protocol):
    reports: Reports


class TrackAheadFree(Component[_View]):
    def reset(self) -> None:
        #: Where the question is to appear, and where to go unanswered.
        self.request: tuple[Location, Location] | None = None

    def store(self, request: Record, origin: Location) -> None:
        """It replaces the last one (3.15.5.6)."""
        start = origin + request["D_TAFDISPLAY"] * scale_mm(request)
        self.request = start, start + request["L_TAFDISPLAY"] * scale_mm(request)

    def asked(self) -> bool:
        if self.request is None:
            return False
        start, end = self.request
        return start.reached("front") and not end.reached("front")

    def confirm(self) -> None:
        self.reset()
        self.evc.reports.queue(149)
