"""Layer 5: the sessions with RBCs and infill units, and what the train reports and asks for."""

from typing import Protocol

from etcs_evc.radio.contact import ContactSupervision
from etcs_evc.radio.handover import Handover
from etcs_evc.radio.infill import RadioInfill
from etcs_evc.radio.ma_requests import MaRequests
from etcs_evc.radio.network import Network
from etcs_evc.radio.reports import Reports
from etcs_evc.radio.session import Session
from etcs_evc.radio.track_ahead import TrackAheadFree
from etcs_evc.supervision import SupervisionView


class RadioView(SupervisionView, Protocol):
    """The on-board up to this layer."""

    network: Network
    #: With the supervising RBC, with the other RBC of a handover, and with radio infill units.
    session: Session
    second_session: Session
    infill_sessions: tuple[Session, Session]
    reports: Reports
    ma_requests: MaRequests
    contact: ContactSupervision
    handover: Handover
    infill: RadioInfill
    track_ahead: TrackAheadFree
