"""Layer 5: the session with the RBC, and what the train reports and asks for."""

from typing import Protocol

from etcs_evc.radio.contact import ContactSupervision
from etcs_evc.radio.ma_requests import MaRequests
from etcs_evc.radio.network import Network
from etcs_evc.radio.reports import Reports
from etcs_evc.radio.session import Session
from etcs_evc.supervision import SupervisionView


class RadioView(SupervisionView, Protocol):
    """The on-board up to this layer."""

    network: Network
    session: Session
    reports: Reports
    ma_requests: MaRequests
    contact: ContactSupervision
