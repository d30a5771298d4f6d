"""A variable: its width, the values it may take and what they mean."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

Style = Literal["number", "scaled", "flags", "digits", "text", "group", "version"]


class Variable(NamedTuple):
    """Raw values in ``ordinary`` are read by ``style``, those in ``names`` are special.

    All others are spare. For the ``flags`` style, ``names`` is keyed by bit instead, with 0 the
    least significant.
    """

    bits: int
    ordinary: range
    names: Mapping[int, str]
    style: Style = "number"
    unit: str = ""
    step: float = 1
    signed: bool = False
    name: str = ""
    #: For the ``digits`` style: F may stand anywhere, not only at the end.
    gaps: bool = False

    def __repr__(self) -> str:
        return f"<{self.name}>"

    def __hash__(self) -> int:
        return hash((self.name, self.bits))

    def has_spares(self) -> bool:
        if self.style == "digits":
            return True
        named = 0 if self.style == "flags" else sum(raw not in self.ordinary for raw in self.names)
        return self.ordinary.stop - self.ordinary.start + named < 1 << self.bits

    def is_spare(self, raw: int) -> bool:
        if self.style == "flags":
            return raw not in self.ordinary
        if raw in self.names:
            return False
        if raw not in self.ordinary:
            return True
        return self.style == "digits" and not self.digits(raw).isdecimal()

    def digits(self, raw: int) -> str:
        """The digits of a BCD value, without the F nibbles that fill it up."""
        nibbles = f"{raw:0{self.bits // 4}X}"
        return nibbles.replace("F", "") if self.gaps else nibbles.rstrip("F")

    def number(self, raw: int) -> int:
        """The raw value with its sign, as a record holds it."""
        return raw - (1 << self.bits) if self.signed and raw >> (self.bits - 1) else raw


def number(
    bits: int,
    unit: str = "",
    step: float = 1,
    *,
    low: int = 0,
    top: int | None = None,
    special: Mapping[int, str] | None = None,
    style: Style = "number",
    signed: bool = False,
) -> Variable:
    """A quantity or an identity, with raw values from ``low`` to ``top``."""
    ordinary = range(low, 1 << bits if top is None else top + 1)
    return Variable(bits, ordinary, special or {}, style, unit, step, signed)


def choice(bits: int, *names: str | None) -> Variable:
    """An enumeration counted from 0. None marks a gap."""
    return Variable(bits, range(0), {code: name for code, name in enumerate(names) if name})


def flags(bits: int, *names: str, low: int = 0) -> Variable:
    """A set of bits, named from the least significant up."""
    return Variable(bits, range(low, 1 << len(names)), dict(enumerate(names)), "flags")


def define(table: Mapping[str, Variable]) -> dict[str, Variable]:
    """Name the variables of a table whose keys list the names that share a coding."""
    return {name: coding._replace(name=name) for names, coding in table.items() for name in names.split()}
