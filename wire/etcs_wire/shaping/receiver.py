"""The receiver of SUBSET-036 4.3.4.1, for bits that start anywhere in the telegram."""

from typing import NamedTuple

from etcs_wire.errors import DecodeError
from etcs_wire.shaping.formats import (
    CONTROL,
    CONTROL_AT,
    CONTROL_BITS,
    DATA_AT,
    EXTRA_AT,
    EXTRA_BITS,
    LONG,
    SCRAMBLING_AT,
    SCRAMBLING_BITS,
    SHORT,
    Format,
    left_aligned,
    remainder,
)
from etcs_wire.shaping.scrambler import BLOCK_BITS, descramble, unfold
from etcs_wire.shaping.words import BLOCK_OF, WORD_BITS, WORD_MASK

#: The longest recording taken. A receiver changes its rules after a window has moved 7500 bits.
MOST_BITS = 7500
#: The bits after a telegram that must repeat its start, in a recording longer than one telegram.
_REPEATED_BITS = {LONG: 77, SHORT: 121}


class Deshaped(NamedTuple):
    #: The 830 or 210 user bits, left-aligned and padded with zeros.
    user: bytes
    long: bool
    scrambling_bits: int
    extra_shaping_bits: int
    #: The bits came in inverted, and were turned back.
    inverted: bool
    #: How many bits of the telegram had gone by when the bits that were used began.
    start: int


def deshape(data: bytes, bits: int | None = None) -> Deshaped:
    """The user bits of a telegram, whichever of its bits comes first, inverted or not.

    ``bits`` is how much of the left-aligned ``data`` counts: 341, 1023, or any other length from
    341 on for a recording, which may have noise around the telegram. By default 43 bytes are a
    short telegram, 128 a long one, and any other number a recording.
    """
    if bits is None:
        bits = {43: SHORT.bits, 128: LONG.bits}.get(len(data), 8 * len(data))
    if bits > 8 * len(data):
        raise DecodeError(f"{bits} bits are announced, but the data ends", "", "", 8 * len(data))
    if bits < SHORT.bits:
        raise DecodeError(f"{bits} bits is less than the 341 of a short telegram", "", "", max(bits, 0))
    if bits > MOST_BITS:
        raise DecodeError(f"{bits} bits is more than the limit of {MOST_BITS}", "", "", MOST_BITS)
    stream = int.from_bytes(data[: (bits + 7) // 8]) >> -bits % 8
    if bits == SHORT.bits:
        return _read(stream, SHORT)
    if bits == LONG.bits:
        return _read(stream, LONG)
    return _scan(stream, bits)


def _scan(stream: int, bits: int) -> Deshaped:
    """Slide a window along a recording, for each format, until it holds a telegram."""
    for form, repeated in _REPEATED_BITS.items():
        for after in range(bits - form.bits, repeated - 1, -1):
            window = stream >> (after - repeated) & (1 << form.bits + repeated) - 1
            if window >> form.bits != window & (1 << repeated) - 1:
                continue
            # A stretch of equal bits repeats too, and dividing it each time would be slow.
            if window >> repeated in (0, form.ones):
                continue
            try:
                return _read(window >> repeated, form)
            except DecodeError:
                continue
    reason = (
        f"{bits} bits is neither a short telegram (341) nor a long one (1023), and holds none that is"
        " followed by the start of its repetition"
    )
    raise DecodeError(reason, "", "", 0)


def _read(window: int, form: Format) -> Deshaped:
    where = f"{form.name} telegram"
    if remainder(window, form.g):
        raise DecodeError("the check bits do not match; the telegram is corrupt", where, "", 0)
    start = _start(window, form)
    if start is None:
        raise DecodeError("the check bits mark no start of a telegram", where, "", 0)
    telegram = form.rotated(window, start)

    inverted = bool(telegram >> (DATA_AT - 1) & 1)
    if inverted:
        telegram ^= form.ones
    blocks = []
    for index, shift in enumerate(range(form.bits - WORD_BITS, -1, -WORD_BITS)):
        word = telegram >> shift & WORD_MASK
        if word not in BLOCK_OF:
            offset = (index * WORD_BITS - start) % form.bits
            raise DecodeError(f"{word:011b} is not a valid word", where, "", offset)
        blocks.append(BLOCK_OF[word])
    control = (telegram >> CONTROL_AT) % (1 << CONTROL_BITS)
    if control != CONTROL:
        offset = (form.bits - DATA_AT - start) % form.bits
        raise DecodeError(f"unknown telegram format: control bits {control:03b}", where, "", offset)

    scrambling = (telegram >> SCRAMBLING_AT) % (1 << SCRAMBLING_BITS)
    extra = (telegram >> EXTRA_AT) % (1 << EXTRA_BITS)
    user = unfold(list(descramble(blocks[: form.user_bits // BLOCK_BITS], scrambling)))
    return Deshaped(left_aligned(user, form.user_bits), form is LONG, scrambling, extra, inverted, start)


def _start(window: int, form: Format) -> int | None:
    """Each bit that has gone by multiplies the remainder modulo f by x (annex A1.2)."""
    found = remainder(window, form.f)
    expected = remainder(form.g, form.f)
    for start in range(form.bits):
        if found == expected:
            return start
        expected = remainder(expected << 1, form.f)
    return None
