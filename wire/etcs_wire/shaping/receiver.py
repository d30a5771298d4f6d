"""The receiver of SUBSET-036 4.3.4.1, for bits that start anywhere in the telegram."""

from contextlib import suppress
from typing import NamedTuple, cast

from bitstring import BitArray, Bits

from etcs_wire.errors import DecodeError
from etcs_wire.shaping.formats import (
    CONTROL,
    CONTROL_BITS,
    DATA_AT,
    EXTRA_BITS,
    LONG,
    SCRAMBLING_BITS,
    SHORT,
    Format,
    left_aligned,
    remainder,
    split,
)
from etcs_wire.shaping.scrambler import BLOCK_BITS, descramble, unfold
from etcs_wire.shaping.words import BLOCK_OF, WORD_BITS

#: The longest recording taken. A receiver changes its rules after a window has moved 7500 bits.
MOST_BITS = 7500
#: The bits after a telegram that must repeat its start, in a recording longer than one telegram.
_REPEATED_BITS = {LONG: 77, SHORT: 121}
_AFTER_THE_DATA = f"u{CONTROL_BITS}, u{SCRAMBLING_BITS}, u{EXTRA_BITS}"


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
    short telegram, 128 a long one or a short one that repeats, and any other number a recording.
    """
    if bits is None:
        bits = {43: SHORT.bits, 128: LONG.bits}.get(len(data), 8 * len(data))
    if bits > 8 * len(data):
        raise DecodeError(f"{bits} bits are announced, but the data ends", "", "", 8 * len(data))
    if bits < SHORT.bits:
        raise DecodeError(f"{bits} bits is less than the 341 of a short telegram", "", "", max(bits, 0))
    if bits > MOST_BITS:
        raise DecodeError(f"{bits} bits is more than the limit of {MOST_BITS}", "", "", MOST_BITS)
    stream = Bits.from_bytes(data, length=bits)
    if bits == SHORT.bits:
        return _read(stream, SHORT)
    if bits == LONG.bits:
        return _in_long_buffer(stream)
    return _scan(stream)


def _in_long_buffer(stream: Bits) -> Deshaped:
    """A balise repeats its telegram without a gap, so 1023 bits may hold a short one three times."""
    try:
        return _read(stream, LONG)
    except DecodeError:
        with suppress(DecodeError):
            return _scan(stream)
        raise


def _scan(stream: Bits) -> Deshaped:
    """Slide a window along a recording, for each format, until it holds a telegram."""
    bits = len(stream)
    for form, repeated in _REPEATED_BITS.items():
        for end in range(form.bits, bits - repeated + 1):
            window = stream[end - form.bits : end]
            # A stretch of equal bits repeats too, and dividing it each time would be slow.
            if not window.startswith(stream[end : end + repeated]) or window.all(0) or window.all(1):
                continue
            try:
                return _read(window, form)
            except DecodeError:
                continue
    reason = (
        f"{bits} bits is neither a short telegram (341) nor a long one (1023), and holds none that is"
        " followed by the start of its repetition"
    )
    raise DecodeError(reason, "", "", 0)


def _read(window: Bits, form: Format) -> Deshaped:
    where = f"{form.name} telegram"
    if remainder(window.u, form.g):
        raise DecodeError("the check bits do not match; the telegram is corrupt", where, "", 0)
    start = _start(window.u, form)
    if start is None:
        raise DecodeError("the check bits mark no start of a telegram", where, "", 0)
    telegram = BitArray(window)
    telegram.ror(start)

    control_at = form.bits - DATA_AT
    inverted = telegram[control_at]
    if inverted:
        telegram.invert()
    blocks = []
    for index, word in enumerate(split(telegram, WORD_BITS)):
        if word not in BLOCK_OF:
            offset = (index * WORD_BITS - start) % form.bits
            raise DecodeError(f"{word:011b} is not a valid word", where, "", offset)
        blocks.append(BLOCK_OF[word])
    control, scrambling, extra = cast(list[int], telegram[control_at:].unpack(_AFTER_THE_DATA))
    if control != CONTROL:
        offset = (control_at - start) % form.bits
        raise DecodeError(f"unknown telegram format: control bits {control:03b}", where, "", offset)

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
