"""What the driver and the train are told of the line: track conditions, level crossings, route
suitability, the track kilometre and the LSSMA.
"""

from typing import NamedTuple, Protocol

from etcs_evc.base.component import Component
from etcs_evc.intake import IntakeView
from etcs_evc.interfaces.driver import Driver
from etcs_evc.interfaces.recorder import Recorder
from etcs_evc.stored.conditions import Stage
from etcs_proto.v1 import node_pb2 as pb

#: The areas B3, B4 and B5 of the display.
_PLACES = 3


class Shown(NamedTuple):
    symbols: tuple[str, ...] = ()
    notices: frozenset[str] = frozenset()
    #: Whether there is a track kilometre, and a tunnel stopping area, to ask for.
    offered: tuple[bool, bool] = (False, False)


class Figures(NamedTuple):
    """Named as in the Speedometer frame."""

    lssma_kmh: int | None = None
    geographical_position_m: int | None = None
    tunnel_distance_m: int | None = None


class _View(IntakeView, Protocol):
    recorder: Recorder
    driver: Driver


class TrackOutputs(Component[_View]):
    def reset(self) -> None:
        self.shown, self.figures = Shown(), Figures()
        #: The symbols of track conditions and level crossings, in the order in which they arose.
        self.queue: list[str] = []
        self._busy = False

    def update(self) -> None:
        evc = self.evc
        busy = bool(
            evc.track_conditions.stored
            or evc.crossings.stored
            or evc.suitability.unsuitable
            or evc.geography.reference
            or evc.geography.located
            or evc.mode == "LS"
        )
        if busy or self._busy:
            self._busy = busy
            self.compose()

    def compose(self) -> None:
        evc, driver = self.evc, self.evc.driver
        evc.geography.update()
        evc.approaches.indicate_crossings()
        evc.brakes.set_track_commands(evc.track_conditions.commands())
        offered = (
            driver.works(pb.BUTTON_GEOGRAPHICAL_POSITION),
            driver.works(pb.BUTTON_TUNNEL_STOPPING_AREA),
        )
        tunnel, tunnel_m = self.tunnel() if offered[1] else ("", None)
        lssma = evc.lssma.shown_kmh() if evc.mode == "LS" else None
        others = (
            tunnel,
            "DR03" if offered[0] and not driver.position_asked else "",
            "LS01" if lssma is not None else "",
        )
        notices = evc.suitability.notices() if self.active("authority") else frozenset()
        self.shown = Shown((*self.orders(), *filter(None, others)), notices, offered)
        if lssma != self.figures.lssma_kmh:
            evc.recorder.lssma(lssma)
        self.figures = Figures(lssma, self.kilometre() if offered[0] else None, tunnel_m)

    def orders(self) -> list[str]:
        """What finds no place waits for one (DMI 8.2.3.5.3, 8.2.3.8.3)."""
        evc = self.evc
        due = [*evc.track_conditions.symbols(), *evc.approaches.non_stopping_symbols()]
        if evc.crossings.shown() and self.active("authority"):
            due.append("LX01")
        self.queue = list(dict.fromkeys([*(symbol for symbol in self.queue if symbol in due), *due]))
        return self.queue[:_PLACES]

    def tunnel(self) -> tuple[str, int | None]:
        """The symbol, and the distance to the area (5.18.8.4, 5.18.8.5; DMI 8.2.3.6.5)."""
        if not self.evc.driver.tunnel_asked:
            return "DR05", None
        area = self.evc.approaches.tunnel_stopping_area()
        if area is None or area.stage >= Stage.INSIDE:
            return "TC36" if area else "", None
        return "TC37", max(round(area.start.ahead_of("front") / 1000), 0)

    def kilometre(self) -> int | None:
        geography = self.evc.geography
        asked = self.evc.driver.position_asked
        return geography.metres(geography.reference) if asked and geography.reference else None
