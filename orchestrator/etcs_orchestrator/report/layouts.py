"""Where the fields of each message lie. The page cuts their values from the bytes by itself.

Decoding every message would take most of a report's time, and most differ from an earlier one only
in their time stamps, positions and speeds. Such a message has the earlier one's layout and title.
"""

import re
from collections.abc import Hashable
from typing import Any, TypeVar

from etcs_wire import Field, WireError, decode, decode_fields, title
from etcs_wire.shaping import deshape
from etcs_wire.variable import Variable

#: Variables that decide neither what follows them nor a message's title.
FREE = re.compile(
    r"(?:[DTV]_|L_DOUBT|Q_DIR|Q_DLRBG)\w*"
    r"|YEAR|MONTH|DAY|HOUR|MINUTES|SECONDS|TTS|NID_LRBG|DRIVER_ID|DMI_SYMB_STATUS|M_MODE"
)
_MAX_REMEMBERED = 50_000

Key = TypeVar("Key", bound=Hashable)
Reading = dict[str, str | int]


def _number(table: dict[Key, int], key: Key) -> int:
    return table.setdefault(key, len(table))


def _coding(variable: Variable) -> dict[str, Any]:
    """Bounds are text, since they may be too large for a JavaScript number."""
    ordinary = [str(variable.ordinary.start), str(variable.ordinary.stop)]
    names = {str(raw): name for raw, name in variable.names.items()}
    return variable._asdict() | {"ordinary": ordinary, "names": names}


class Layouts:
    """Shared by all the runs of a report."""

    def __init__(self) -> None:
        self._variables: dict[Variable, int] = {}
        self._paths: dict[tuple[str, ...], int] = {}
        self._layouts: dict[tuple[int, ...], int] = {}
        # By kind, length and version, then by the mask of the bits that matter, then by those bits.
        self._known: dict[Hashable, dict[int, dict[int, Reading]]] = {}
        self._remembered = 0

    def tables(self) -> dict[str, Any]:
        """A layout lists, for each field, the numbers of its variable and its path, and its offset."""
        return {
            "variables": [_coding(variable) for variable in self._variables],
            "paths": list(self._paths),
            "layouts": list(self._layouts),
        }

    def read(
        self, kind: str, hex_text: str, version: float = 2, session_version: float | None = None
    ) -> Reading:
        """`title` and `layout`, or `error`. A shaped telegram also gets `user_hex`."""
        bits = int(hex_text, 16)
        size = kind, len(hex_text), version, session_version
        for mask, readings in self._known.get(size, {}).items():
            if found := readings.get(bits & mask):
                return found
        reading, fields = self._decode(kind, bytes.fromhex(hex_text), version, session_version)
        width = 4 * len(hex_text)
        mask = (1 << width) - 1
        for field in fields:
            if FREE.fullmatch(field.name):
                mask &= ~((1 << field.bits) - 1 << width - field.offset - field.bits)
        self._remembered += 1
        if self._remembered % _MAX_REMEMBERED == 0:
            self._known.clear()
        self._known.setdefault(size, {}).setdefault(mask, {})[bits & mask] = reading
        return reading

    def _decode(
        self, kind: str, data: bytes, version: float, session_version: float | None
    ) -> tuple[Reading, list[Field]]:
        try:
            if kind == "shaped":
                user_hex = deshape(data).user.hex().upper()
                return self.read("balise", user_hex) | {"user_hex": user_hex}, []
            fields = decode_fields(kind, data, system_version=version, session_version=session_version)
            label = title(kind, decode(kind, data, system_version=version), system_version=version)
        except WireError as error:
            return {"error": str(error)}, []
        layout: list[int] = []
        for field in fields:
            layout += _number(self._variables, field.variable), _number(self._paths, field.path), field.offset
        return {"title": label, "layout": _number(self._layouts, tuple(layout))}, fields
