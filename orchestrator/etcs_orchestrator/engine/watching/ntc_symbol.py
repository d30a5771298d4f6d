"""Level NTC on a display that leaves its symbol out in SN and NL (ERA_ERTMS_015560 v3.6.0 8.2.3.2.2).

SUBSET-026 4.7.2 shows the level in these modes, so a device of SRS 3.6.0 may do either. The missing
symbol can only mean level NTC. The lab reads it so, and every check then holds for both kinds of device.
"""

from collections.abc import Collection
from typing import Any

from etcs_orchestrator.text.names import LEVEL_SYMBOL, MODE_SYMBOL
from etcs_wire import Record
from etcs_wire.symbols import symbol_status, symbols_of

_NTC = LEVEL_SYMBOL["LNTC"]
_MODES = {MODE_SYMBOL["SN"], MODE_SYMBOL["NL"]}
_SYMBOL_STATUS, _NTC_SELECTED = 21, 26


def _left_out(symbols: Collection[str]) -> bool:
    return not _MODES.isdisjoint(symbols) and not any(symbol in symbols for symbol in LEVEL_SYMBOL.values())


class ImpliedNtc:
    def __init__(self) -> None:
        self._display: dict[str, Any] = {"symbols": []}
        self._nid_ntc: int | None = None

    def display(self, shown: dict[str, Any]) -> dict[str, Any]:
        """If the display does not say which NTC it is, the recorder does."""
        self._display = shown
        if not _left_out(shown["symbols"]):
            return shown
        named = {} if self._nid_ntc is None else {"level_ntc": self._nid_ntc}
        return named | shown | {"symbols": [_NTC, *shown["symbols"]]}

    def follow(self, record: Record) -> dict[str, Any] | None:
        """Completes a record of the symbols. Returns the display anew if a record tells more about it."""
        if record["NID_MESSAGE"] == _SYMBOL_STATUS and _left_out(symbols_of(record["DMI_SYMB_STATUS"])):
            record["DMI_SYMB_STATUS"] |= symbol_status([_NTC])
        elif record["NID_MESSAGE"] == _NTC_SELECTED:
            return self.learn(record["NID_NTC"])
        return None

    def learn(self, nid_ntc: int) -> dict[str, Any] | None:
        """Returns the display anew if it has not said itself which NTC it is."""
        self._nid_ntc = nid_ntc
        return self.display(self._display) if _left_out(self._display["symbols"]) else None
