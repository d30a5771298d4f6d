"""Layer 1: units, time, values, the driver's data, and the current mode and level as plain state."""

from typing import Protocol

from etcs_evc.base.acks import Acknowledgements
from etcs_evc.base.data import Data
from etcs_evc.base.state import OnboardState


class BaseView(OnboardState, Protocol):
    """The on-board up to this layer."""

    acks: Acknowledgements
    data: Data
