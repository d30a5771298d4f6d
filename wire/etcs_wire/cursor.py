"""Where a codec stands in the bits that it reads or writes.

The bits are plain integers here, though bitstring does the bit work elsewhere. Every frame of a run passes
through this module, and a bitstring object for each took a fifth of the time of decoding.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from etcs_wire.errors import DecodeError, EncodeError
from etcs_wire.variable import Variable

Record = dict[str, Any]


class Field(NamedTuple):
    """One variable as it was sent."""

    name: str
    bits: int
    #: The unsigned raw number; ``variable.number(value)`` has the sign.
    value: int
    #: The first bit, counted from 0 at the start of the data.
    offset: int
    #: NID_PACKET of the packet that holds the field, or None outside packets.
    packet: int | None
    #: The embedded message, packet and list entries that hold the field, outermost first.
    path: tuple[str, ...]
    variable: Variable


class Cursor:
    """The place reached, kept in a form that costs nothing until somebody asks for it."""

    __slots__ = ("outer", "packet", "places")

    def __init__(self) -> None:
        self.places: list[tuple[str, int]] = []
        self.packet: int | None = None
        #: The record around the list entry in hand, for conditions that refer to it.
        self.outer: Mapping[str, Any] = {}

    def path(self) -> tuple[str, ...]:
        return tuple(pattern.format(number) for pattern, number in self.places)

    def where(self) -> str:
        return ", ".join(label.partition(": ")[0] for label in self.path())


class Reader(Cursor):
    __slots__ = ("_data", "allow_unknown", "end", "fields", "limit", "pos", "strict")

    def __init__(self, data: bytes, *, strict: bool = False, trace: bool = False) -> None:
        super().__init__()
        self._data = data
        self.pos = 0
        self.end = len(data) * 8
        #: What ends at ``end``, for error messages.
        self.limit = "the data"
        self.strict = strict
        self.allow_unknown = not strict
        self.fields: list[Field] | None = [] if trace else None

    def take(self, bits: int) -> int:
        """The next bits as a number. The caller has checked that they are there."""
        start = self.pos
        stop = self.pos = start + bits
        return int.from_bytes(self._data[start >> 3 : stop + 7 >> 3]) >> (-stop & 7) & ((1 << bits) - 1)

    def take_text(self, bits: int) -> str:
        return f"{self.take(bits):0{bits}b}" if bits else ""

    def read(self, variable: Variable) -> int:
        """Read one variable, with every check."""
        start = self.pos
        if start + variable.bits > self.end:
            left = self.end - start
            reason = f"needs {variable.bits} bits, but {self.limit} ends after {left}"
            raise self.error(reason, variable.name, start)
        value = self.take(variable.bits)
        if self.strict and variable.is_spare(value):
            raise self.error(f"{value} is a spare value", variable.name, start)
        if self.fields is not None:
            self.fields.append(
                Field(variable.name, variable.bits, value, start, self.packet, self.path(), variable)
            )
        return value

    def peek(self, variable: Variable) -> int:
        start = self.pos
        if start + variable.bits > self.end:
            return self.read(variable)
        value = self.take(variable.bits)
        self.pos = start
        return value

    def error(self, reason: str, variable: str, offset: int) -> DecodeError:
        return DecodeError(reason, self.where(), variable, offset)


class Writer(Cursor):
    __slots__ = ("pos", "value")

    def __init__(self) -> None:
        super().__init__()
        self.value = 0
        self.pos = 0

    def put(self, value: int, bits: int) -> None:
        self.value = self.value << bits | value
        self.pos += bits

    def put_text(self, text: object, key: str) -> None:
        if not isinstance(text, str) or text.strip("01"):
            raise self.error("must be a string of 0 and 1 (in YAML, put it in quotes)", key)
        self.put(int(text or "0", 2), len(text))

    def fill(self, offset: int, bits: int, value: int) -> None:
        """Set a length that was written as zeros because it was not yet known."""
        self.value |= value << (self.pos - offset - bits)

    def to_bytes(self) -> bytes:
        spare = -self.pos % 8
        return (self.value << spare).to_bytes((self.pos + spare) // 8)

    def error(self, reason: str, variable: str = "", offset: int | None = None) -> EncodeError:
        return EncodeError(reason, self.where(), variable, offset)
