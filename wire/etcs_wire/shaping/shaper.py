"""The search for scrambling and extra shaping bits that give a correct telegram (SUBSET-036 4.3.2)."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from bitstring import Bits

from etcs_wire.errors import EncodeError
from etcs_wire.shaping.conditions import is_fit_to_send
from etcs_wire.shaping.formats import (
    CONTROL,
    CONTROL_AT,
    DATA_AT,
    EXTRA_AT,
    EXTRA_BITS,
    LONG,
    SCRAMBLING_AT,
    SCRAMBLING_BITS,
    SHORT,
    Format,
    left_aligned,
    product,
    remainder,
)
from etcs_wire.shaping.scrambler import fold, scramble
from etcs_wire.shaping.words import VALID, WORD_BITS, WORD_MASK, WORDS

#: The word of control bits and scrambling bits; the nine below it depend on the extra shaping bits.
_CONTROL_WORD_AT = DATA_AT - WORD_BITS
_TAIL_WORDS_AT = range(0, _CONTROL_WORD_AT, WORD_BITS)


class Candidate(NamedTuple):
    """A correct telegram, left-aligned, with the two choices that give it."""

    scrambling_bits: int
    extra_shaping_bits: int
    data: bytes


def shape(user: bytes, *, long: bool) -> bytes:
    """The first of the ``candidates``: 1023 or 341 bits, left-aligned and padded with zeros."""
    for candidate in candidates(user, long):
        return candidate.data
    raise EncodeError("no choice of scrambling and extra shaping bits gives a correct telegram")


def candidates(user: bytes, long: bool) -> Iterator[Candidate]:
    """Every correct telegram for the user bits, by rising scrambling and extra shaping bits.

    ``user`` is left-aligned and is filled up with ones to 830 or 210 bits. If it has the full 104
    or 27 bytes, the bits beyond those are padding.
    """
    form = LONG if long else SHORT
    if len(user) > form.user_bytes:
        reason = f"{len(user)} bytes is more than its {form.user_bits} user bits"
        raise EncodeError(reason, f"{form.name} telegram", "", form.user_bits)
    bits = Bits.from_bytes(user.ljust(form.user_bytes, b"\xff"), length=form.user_bits)
    return _search(fold(bits.u, form.user_bits), form)


def _search(blocks: list[int], form: Format) -> Iterator[Candidate]:
    divisor = product(form.f, form.g)
    tails = _tails(form)
    for scrambling in range(1 << SCRAMBLING_BITS):
        head = CONTROL << CONTROL_AT | scrambling << SCRAMBLING_AT
        if not VALID[head >> _CONTROL_WORD_AT]:
            continue
        data = 0
        for block in scramble(blocks, scrambling):
            data = data << WORD_BITS | WORDS[block]
        head |= data << DATA_AT
        head |= remainder(head, divisor) ^ form.g

        # The alphabet condition, a word at a time: each leaves about half of the choices.
        fitting = tails
        for shift in _TAIL_WORDS_AT:
            word = head >> shift & WORD_MASK
            fitting = [tail for tail in fitting if VALID[tail >> shift & WORD_MASK ^ word]]
        for tail in fitting:
            if is_fit_to_send(head ^ tail, form):
                yield Candidate(scrambling, tail >> EXTRA_AT, left_aligned(head ^ tail, form.bits))


@cache
def _tails(form: Format) -> list[int]:
    """Each value of the extra shaping bits, in place and with its share of the check bits.

    The check bits are linear in the rest, so a tail is simply XORed onto a telegram that has none.
    """
    divisor = product(form.f, form.g)
    placed = (extra << EXTRA_AT for extra in range(1 << EXTRA_BITS))
    return [extra | remainder(extra, divisor) for extra in placed]
