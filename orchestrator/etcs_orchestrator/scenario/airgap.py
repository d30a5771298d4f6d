"""Tells a telegram in its air-gap form (SUBSET-036 4.3) from its user bits."""

from etcs_wire import WireError

_MOSTLY = 0.9  # Every word of a shaped telegram is valid, and half of those of other bits.


def _looks_shaped(data: bytes) -> bool:
    from bitstring import Bits

    from etcs_wire.shaping.formats import split
    from etcs_wire.shaping.words import BLOCK_OF, WORD_BITS

    stream = Bits.from_bytes(data)
    for offset in range(WORD_BITS):
        words = split(stream[offset : len(stream) - (len(stream) - offset) % WORD_BITS], WORD_BITS)
        if sum(word in BLOCK_OF for word in words) >= _MOSTLY * len(words):
            return True
    return False


def user_bits(data: bytes) -> bytes:
    """What a receiver takes out of a shaped telegram. Any other bytes are user bits already."""
    from etcs_wire.shaping import SHORT, deshape  # Slow to load, and few scenarios give hex.

    if 8 * len(data) < SHORT.bits:
        return data
    try:
        return deshape(data).user
    except WireError as error:
        if _looks_shaped(data):
            raise ValueError(
                f"'hex' is a shaped telegram that no receiver would take ({error}); "
                "copy it again, or give its user bits"
            ) from None
    return data
