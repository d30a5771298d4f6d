"""Folding and scrambling of the user bits, in blocks of ten (SUBSET-036 4.3.2.2)."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from bitstring import Array, Bits

from etcs_wire.shaping.formats import split

_MULTIPLIER = 2801775573
_FEEDBACK = 0xEA000001
_REGISTER = 2**32 - 1
BLOCK_BITS = 10
_BLOCKS = 1 << BLOCK_BITS
_TOP = 32 - BLOCK_BITS


def fold(user: int, bits: int) -> list[int]:
    """The blocks of the user bits, with the sum of them all in place of the first."""
    blocks = split(Bits(u=user, length=bits), BLOCK_BITS)
    return [sum(blocks) % _BLOCKS, *blocks[1:]]


def unfold(blocks: Sequence[int]) -> int:
    first = (blocks[0] - sum(blocks[1:])) % _BLOCKS
    return int(Array(f"u{BLOCK_BITS}", [first, *blocks[1:]]).data.u)


@cache
def _steps() -> tuple[list[tuple[int, int]], dict[int, tuple[int, int]]]:
    """Ten shifts at once, to scramble and to descramble.

    They depend only on the plain block XOR the top of the register. For each such value the first
    table has the scrambled block and what is fed back; the second leads from that block back.
    """
    forward = []
    for mixed in range(_BLOCKS):
        register, scrambled = mixed << _TOP, 0
        for _ in range(BLOCK_BITS):
            bit = register >> 31
            scrambled = scrambled << 1 | bit
            register = (register << 1 & _REGISTER) ^ (_FEEDBACK * bit)
        forward.append((scrambled, register))
    return forward, {scrambled: (mixed, feedback) for mixed, (scrambled, feedback) in enumerate(forward)}


def scramble(blocks: Iterable[int], scrambling_bits: int) -> Iterator[int]:
    table = _steps()[0]
    register = _MULTIPLIER * scrambling_bits & _REGISTER
    for block in blocks:
        scrambled, feedback = table[block ^ register >> _TOP]
        register = (register << BLOCK_BITS & _REGISTER) ^ feedback
        yield scrambled


def descramble(blocks: Iterable[int], scrambling_bits: int) -> Iterator[int]:
    table = _steps()[1]
    register = _MULTIPLIER * scrambling_bits & _REGISTER
    for block in blocks:
        mixed, feedback = table[block]
        yield mixed ^ register >> _TOP
        register = (register << BLOCK_BITS & _REGISTER) ^ feedback
