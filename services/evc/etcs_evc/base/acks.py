"""Requests for the driver's acknowledgement: one at a time, first in, first out (DMI 5.4.1)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from etcs_evc.base.component import Component
from etcs_evc.base.state import OnboardState

Kind = Literal["level", "mode", "text", "stm", "brake"]


@dataclass(eq=False)
class Request:
    kind: Kind
    #: The level or mode; otherwise "plain text", "fixed text", "stm" or "brake".
    subject: str
    ntc: int | None = None
    #: From then on the service brake is commanded. None while the transition is still ahead.
    deadline_ms: int | None = None

    @property
    def name(self) -> str:
        """Its key in the tables of symbols and driver's actions."""
        return f"acknowledge {self.subject}"


class Acknowledgements(Component[OnboardState]):
    def reset(self) -> None:
        self.queue: list[Request] = []
        self.shown: Request | None = None
        self.next_ms = 0

    def add(self, request: Request) -> Request:
        self.queue.append(request)
        return request

    def find(self, kind: Kind, subject: str | None = None) -> Request | None:
        for request in self.queue:
            if request.kind == kind and subject in (None, request.subject):
                return request
        return None

    def withdraw(self, unwanted: Callable[[Request], bool]) -> None:
        self.queue = [request for request in self.queue if not unwanted(request)]
        if self.shown and self.shown not in self.queue:
            self.shown = None
            self.next_ms = self.clock.after(self.fixed.ack_gap_ms) if self.queue else 0

    def start_timer(self, request: Request, delay_ms: int) -> None:
        """The transition has been made, so the driver's time runs."""
        request.deadline_ms = self.clock.after(delay_ms)

    def remove(self, request: Request | None) -> None:
        self.withdraw(lambda each: each is request)

    def withdraw_proposal(self, *modes: str) -> None:
        """Take back the request for a mode that has not been entered."""
        self.withdraw(lambda r: r.kind == "mode" and r.subject in modes and r.deadline_ms is None)

    def require(self, kind: Kind, subject: str, wanted: bool) -> None:
        """Keep a request in the queue for as long as it is wanted."""
        if wanted or self.queue:
            request = self.find(kind, subject)
            if wanted and not request:
                self.add(Request(kind, subject))
            elif request and not wanted:
                self.remove(request)

    def update(self) -> None:
        if self.queue and self.shown is None and self.clock.reached(self.next_ms):
            self.shown = self.queue[0]

    def token(self) -> str:
        """What the driver has to name to acknowledge the request shown."""
        return self.parts.symbols.get(self.shown.name, "text") if self.shown else ""

    def overdue(self) -> bool:
        """5.10.4.2, 5.9.2.4"""
        return any(r.deadline_ms is not None and self.clock.reached(r.deadline_ms) for r in self.queue)
