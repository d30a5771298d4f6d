"""The two telegram formats (SUBSET-036 4.3.1.2, 4.3.2.4), and arithmetic over GF(2).

bitstring cuts, joins and aligns the bits. It has no polynomial division, and the search for a telegram
tries thousands of words, so those two hold a telegram as an integer whose most significant bit is sent first.
The same integer is its polynomial.
"""

from typing import NamedTuple

from bitstring import Bits

# The lowest bit of each part that follows the shaped data, and the width of each.
DATA_AT = 110
CONTROL_AT, CONTROL_BITS = 107, 3
SCRAMBLING_AT, SCRAMBLING_BITS = 95, 12
EXTRA_AT, EXTRA_BITS = 85, 10
#: Not inverted, and the one format that is defined.
CONTROL = 0b001


class Format(NamedTuple):
    name: str
    bits: int
    user_bits: int
    #: The longest run of valid words allowed when reading 2 to 9 bits out of step.
    off_synch_run: int
    f: int
    g: int

    @property
    def user_bytes(self) -> int:
        return (self.user_bits + 7) // 8

    @property
    def ones(self) -> int:
        return (1 << self.bits) - 1

    def rotated(self, telegram: int, places: int) -> int:
        """The telegram turned to the right, so that bit ``places`` becomes bit 0."""
        return (telegram >> places | telegram << (self.bits - places)) & self.ones


def _polynomial(exponents: str) -> int:
    return sum(1 << int(exponent) for exponent in exponents.split())


LONG = Format(
    "long",
    bits=1023,
    user_bits=830,
    off_synch_run=10,
    f=_polynomial("10 9 7 6 4 3 2 1 0"),
    g=_polynomial(
        "75 73 72 71 67 62 61 60 57 56 55 52 51 49 46 45 44 43 41 37 35 34 33 31 30 28 26 24 21 17 16 15"
        " 13 12 11 9 4 1 0"
    ),
)
SHORT = Format(
    "short",
    bits=341,
    user_bits=210,
    off_synch_run=6,
    f=_polynomial("10 8 7 5 3 1 0"),
    g=_polynomial(
        "75 72 71 70 69 68 66 65 64 63 60 55 54 49 47 46 45 44 43 42 41 39 38 37 36 34 33 32 31 30 27 25"
        " 22 19 17 13 12 11 10 6 3 1 0"
    ),
)


def product(left: int, right: int) -> int:
    result = 0
    for exponent in range(right.bit_length()):
        if right >> exponent & 1:
            result ^= left << exponent
    return result


def remainder(dividend: int, divisor: int) -> int:
    width = divisor.bit_length()
    while (shift := dividend.bit_length() - width) >= 0:
        dividend ^= divisor << shift
    return dividend


def left_aligned(value: int, bits: int) -> bytes:
    return Bits(u=value, length=bits).to_bytes()


def split(bits: Bits, width: int) -> list[int]:
    """The unsigned numbers of that width, from the left."""
    return [part.u for part in bits.cut(width)]
