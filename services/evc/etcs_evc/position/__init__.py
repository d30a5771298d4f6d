"""Layer 2: where the train is, and which balise groups it has passed and expects."""

from typing import Protocol

from etcs_evc.base import BaseView
from etcs_evc.position.linking import Linking
from etcs_evc.position.train import Fix, Position

__all__ = ["Fix", "Position", "PositionView"]


class PositionView(BaseView, Protocol):
    """The on-board up to this layer."""

    position: Position
    linking: Linking
