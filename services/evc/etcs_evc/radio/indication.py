"""What the driver is told of the safe connection (3.5.7). Numbers are the conditions of its table 2."""

from etcs_evc.base.clock import Clock
from etcs_evc.base.units import FAR
from etcs_evc.base.values import FixedValues

#: Keys of the table of symbols.
_NONE, _UP, _LOST = "", "connection up", "connection lost"


class Indication:
    def __init__(self, clock: Clock, fixed: FixedValues) -> None:
        self.clock, self.fixed = clock, fixed
        self._status = _NONE
        self._expires_ms = FAR

    def status(self) -> str:
        return _LOST if self.clock.reached(self._expires_ms) else self._status  # [2]

    def start_timer(self) -> None:
        """3.5.7.3"""
        self._expires_ms = min(self._expires_ms, self.clock.after(self.fixed.connection_status_ms))

    def set_up(self) -> None:
        """[4]"""
        self._status, self._expires_ms = _UP, FAR

    def stopped(self, *, failed: bool = False) -> None:
        """[1], [5], [6]: the connection is released, or is no longer requested (3.5.7.4)."""
        self._status = _LOST if failed or self.status() == _LOST else _NONE
        self._expires_ms = FAR

    def clear(self) -> None:
        """[3]"""
        self._status, self._expires_ms = _NONE, FAR
