"""Protection against unwanted movement (3.14.2 to 3.14.4)."""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.stored import StoredView
from etcs_evc.supervision.brakes import Brakes
from etcs_proto.v1 import node_pb2 as pb

_CONTROLLER_SENSES = {pb.DIRECTION_FORWARD: 1, pb.DIRECTION_BACKWARD: -1}


class _View(StoredView, Protocol):
    brakes: Brakes


class Movement(Component[_View]):
    def connect(self) -> None:
        self.evc.brakes.release_confirmed.subscribe(self.restart)

    def reset(self) -> None:
        #: For each protection: the sense it permits (0 for none), and the odometer reading it counts from.
        self.anchors: dict[str, tuple[int, int]] = {}
        self.entered_at = 0
        #: How far back the train has been since it overran its distance in PT or RV.
        self.furthest_back: int | None = None

    def enter(self) -> None:
        position = self.evc.position
        self.entered_at, self.furthest_back = position.orientation * position.odometer, None
        self.anchors = {}

    def restart(self) -> None:
        """Count anew from here, after a brake release (3.14.2.7, 3.14.3.5, 3.14.4.4)."""
        self.anchors = {}

    def permitted_sense(self) -> int:
        """The one sense that reverse movement protection allows; 0 if it is not active."""
        orientation = self.evc.position.orientation
        return orientation if self.active("forward only") else -orientation * self.active("backward only")

    def update(self) -> None:
        evc, functions = self.evc, self.parts.functions
        if evc.mode in functions["standstill"]:
            self.guard("standstill", 0)
        if evc.mode in functions["roll away"]:
            self.guard("roll away", evc.position.orientation * _CONTROLLER_SENSES.get(evc.train.direction, 0))
        if sense := self.permitted_sense():
            self.guard("reverse movement", sense)
        if evc.mode == "PT":
            backed = self.entered_at - evc.position.orientation * evc.position.odometer
            self.guard_distance("post trip distance", backed > evc.national.values.d_nvpotrp)
        elif evc.mode == "RV":
            self.guard_distance("reversing distance", evc.reversing.overrun())

    def guard(self, protection: str, sense: int) -> None:
        odometer = self.evc.position.odometer
        known = self.anchors.get(protection)
        if known is None or known[0] != sense or sense * (odometer - known[1]) > 0:
            self.anchors[protection] = sense, odometer
        elif abs(odometer - known[1]) > self.evc.national.values.d_nvroll:
            self.evc.brakes.demand(protection)

    def guard_distance(self, reason: str, overrun: bool) -> None:
        """Brake at the limit, and again at any further movement backwards (3.14.1.7.1, 3.14.1.7.4)."""
        here = self.evc.position.orientation * self.evc.position.odometer
        if not overrun:
            self.furthest_back = None
            self.evc.brakes.release("reversing distance")
        elif self.furthest_back is None or here < self.furthest_back:
            self.furthest_back = here
            self.evc.brakes.demand(reason)
