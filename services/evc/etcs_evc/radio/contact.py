"""Supervision of the radio contact: T_NVCONTACT (3.16.3.4)."""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.units import FAR, RADIO_LEVELS
from etcs_evc.radio.reports import Reports
from etcs_evc.radio.session import Session
from etcs_evc.supervision import SupervisionView
from etcs_proto.v1 import node_pb2 as pb

#: M_ERROR
_CONTACT_LOST = 5
#: M_NVCONTACT
_TRIP, _SERVICE_BRAKE = 0, 1


class _View(SupervisionView, Protocol):
    session: Session
    reports: Reports


class ContactSupervision(Component[_View]):
    def connect(self) -> None:
        self.evc.session.rbc_heard.subscribe(self.heard)

    def reset(self) -> None:
        self.heard_ms = 0
        #: Whether the reaction has been taken, and when the connection is to be renewed.
        self.reacted = False
        self.renew_ms = FAR

    def heard(self, at_ms: int) -> None:
        self.heard_ms = at_ms
        if self.reacted and not self.expired():
            self.reacted, self.renew_ms = False, FAR
            self.evc.brakes.release("radio contact")

    def level_switched(self, old: str) -> None:
        if old not in RADIO_LEVELS and not self.evc.session.open:
            self.heard(self.clock.now)

    def expired(self) -> bool:
        since_ms = max(self.heard_ms, self.evc.track_conditions.radio_hole_ms)  # 3.16.3.4.1.3
        return self.clock.reached(since_ms + self.evc.national.values.t_nvcontact + 1)

    def update(self) -> None:
        if self.reacted:
            if self.clock.reached(self.renew_ms):
                self.renew_connection()
        elif self.evc.level_name in RADIO_LEVELS and self.active("radio contact") and self.expired():
            self.reacted, self.renew_ms = True, self.clock.after(self.fixed.contact_extra_ms)
            self.react()

    def react(self) -> None:
        evc = self.evc
        evc.reports.radio_error(_CONTACT_LOST)
        if evc.national.values.m_nvcontact == _TRIP:
            evc.events.add("contact trip")
        elif evc.national.values.m_nvcontact == _SERVICE_BRAKE:
            evc.brakes.demand("radio contact")

    def renew_connection(self) -> None:
        """3.16.3.4.3"""
        session, self.renew_ms = self.evc.session, FAR
        if session.open and session.connected:
            session.signal(pb.Radio.EVENT_DISCONNECT)
            session.connection_down()
