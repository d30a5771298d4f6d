"""The level transition that lies ahead (5.10.1)."""

from dataclasses import dataclass

from etcs_evc.base.acks import Request
from etcs_evc.base.component import Component
from etcs_evc.base.units import Level
from etcs_evc.position import PositionView
from etcs_evc.position.location import Location
from etcs_evc.position.train import Fix


@dataclass(eq=False)
class Order:
    level: Level
    #: The table of priority of the area beyond the border.
    supported: tuple[Level, ...]
    sense: int
    border: Location
    immediate: bool
    ack_start: Location
    source: Fix | None = None
    #: Packet 46: nothing happens if the current level is supported.
    conditional: bool = False
    request: Request | None = None
    acknowledged: bool = False

    def ask(self, request: Request | None) -> None:
        self.request = request

    def acknowledge(self) -> None:
        self.request, self.acknowledged = None, True


class Borders(Component[PositionView]):
    def reset(self) -> None:
        self.order: Order | None = None

    def store(self, order: Order) -> None:
        self.order = order
