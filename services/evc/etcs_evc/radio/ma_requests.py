"""Asking the RBC for a movement authority (3.8.2)."""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.units import FAR, RADIO_LEVELS
from etcs_evc.position.location import Location
from etcs_evc.radio.reports import Reports
from etcs_evc.radio.session import Session
from etcs_evc.stored.messages import Item, Message
from etcs_evc.supervision import SupervisionView
from etcs_wire import Record

#: Q_MARQSTREASON
START_SELECTED, _NEAR_END, _TIMER_EXPIRING, _DESCRIPTION_DELETED, _FREE_TO_BORDER = 1, 2, 4, 8, 16
_NEVER, _NO_TIMER_REQUEST = 255, 1023


class _View(SupervisionView, Protocol):
    session: Session
    reports: Reports


class MaRequests(Component[_View]):
    def connect(self) -> None:
        evc = self.evc
        evc.authority.accepted.subscribe(self.follow_authority)
        evc.authority.description_deleted.subscribe(self.description_deleted)
        evc.session.closing.subscribe(self.withdraw)
        evc.session.ended.subscribe(self.withdraw)

    def reset(self) -> None:
        #: Packet 57.
        self.parameters: Record | None = None
        #: Those of the request that is still unanswered.
        self.reasons = 0
        self.repeat_ms = FAR
        #: An MA that ends no further than this has been asked about already.
        self.asked_up_to = -FAR

    def withdraw(self) -> None:
        self.reasons = 0

    def set_parameters(self, packet: Record | None) -> None:
        self.parameters = packet

    def follow_authority(self, message: Message, item: Item, origin: Location) -> None:
        if message.medium == "rbc":
            self.withdraw()

    def level_switched(self, old: str) -> None:
        if old in RADIO_LEVELS and self.evc.level_name not in RADIO_LEVELS:
            self.withdraw()

    def update(self) -> None:
        if self.parameters and self.timer_expiring(self.parameters["T_TIMEOUTRQST"]):
            self.request(_TIMER_EXPIRING)
        if self.parameters and self.parameters["T_MAR"] != _NEVER:
            self.follow_end(self.parameters["T_MAR"])
        if self.reasons and self.clock.reached(self.repeat_ms):
            self.send()

    def request(self, reason: int) -> None:
        if self.evc.session.open and self.evc.level_name in RADIO_LEVELS and not self.reasons & reason:
            self.reasons |= reason
            self.send()

    def send(self) -> None:
        seconds = self.parameters["T_CYCRQST"] if self.parameters else None
        cycle_ms = self.fixed.ma_request_cycle_ms if seconds is None else 1000 * max(seconds, 1)
        self.repeat_ms = FAR if seconds == _NEVER else self.clock.after(cycle_ms)
        self.evc.reports.queue(132, {"Q_MARQSTREASON": self.reasons})

    def near_end(self, seconds: int) -> bool:
        """3.8.2.3 a"""
        return self.evc.targets.near_end(seconds * self.fixed.warning.above(self.evc.ceiling.limit_kmh) / 3.6)

    def follow_end(self, seconds: int) -> None:
        """If the answer brings the train no further, the next request waits for the repetition cycle."""
        self.evc.ceiling.update_limits()  # An MA may have come in this very cycle.
        ma, position = self.evc.authority.ma, self.evc.position
        if ma is None or not self.near_end(seconds):
            self.asked_up_to = -FAR
        elif ma.end.mm > self.asked_up_to or self.clock.reached(self.repeat_ms):
            self.request(_NEAR_END)
            if self.reasons & _NEAR_END:
                self.asked_up_to = ma.end.mm + (position.max_front - position.min_front)

    def timer_expiring(self, seconds: int) -> bool:
        ma = self.evc.authority.ma
        if ma is None or seconds == _NO_TIMER_REQUEST:
            return False
        first_ms = min(ma.target_expires_ms if ma.target_kmh else FAR, *(s.expires_ms for s in ma.sections))
        return self.clock.reached(first_ms - 1000 * seconds)

    def description_deleted(self) -> None:
        self.request(_DESCRIPTION_DELETED)

    def report_free_to_border(self, nid: int) -> None:
        self.evc.reports.queue(
            132, {"Q_MARQSTREASON": _FREE_TO_BORDER}, [{"NID_PACKET": 9, "NID_LTRBG": nid}]
        )
