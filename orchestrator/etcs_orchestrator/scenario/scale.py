"""Distances as quantities: a device may give them in any Q_SCALE (SUBSET-026 7.5.1.129)."""

from fractions import Fraction
from typing import Any

from etcs_wire import Record
from etcs_wire.tables import jru, stm

_METRES = {0: Fraction(1, 10), 1: 1, 2: 10}


def in_metres(record: Record, is_jru: bool = False, scale: int = 1) -> Record:
    """The record with each scaled distance in metres. Special values, such as "infinite", stay."""
    scale = record.get("Q_SCALE", scale)
    # The recorder has distances of its own, always in metres, under the names of scaled ones.
    variables = jru.VARIABLES if is_jru else stm.VARIABLES

    def converted(name: str, value: Any) -> Any:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return [in_metres(part, is_jru and name != "packets", scale) for part in value]
        variable = variables.get(name)
        if variable is None or variable.style != "scaled" or value in variable.names:
            return value
        return value * _METRES[scale] if scale in _METRES else None

    return {name: converted(name, value) for name, value in record.items()}
