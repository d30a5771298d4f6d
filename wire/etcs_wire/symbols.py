"""The DMI symbols as DMI_SYMB_STATUS of SUBSET-027 holds them."""

from collections.abc import Iterable

_FAMILIES = {"LE": 15, "MO": 22, "ST": 6, "TC": 37, "DR": 5, "LX": 1, "LS": 1}
_NAMES = [f"{family}{n:02}" for family, size in _FAMILIES.items() for n in range(1, size + 1)]

#: Each symbol's bit number. Bit 1 is the least significant, and is sent last.
SYMBOL_BITS: dict[str, int] = {name: bit for bit, name in enumerate(_NAMES, 1)}


def symbol_status(names: Iterable[str]) -> int:
    """The DMI_SYMB_STATUS that shows these symbols. An unknown name is a KeyError."""
    status = 0
    for name in names:
        status |= 1 << (SYMBOL_BITS[name] - 1)
    return status


def symbols_of(status: int) -> frozenset[str]:
    """The symbols that a DMI_SYMB_STATUS shows."""
    return frozenset(name for index, name in enumerate(_NAMES) if status >> index & 1)
