"""The 1024 valid words of SUBSET-036 annex B2, which stand for the blocks 0 to 1023.

The annex lists them and gives no rule that yields them. They ascend, and the complement of a valid
word is valid, so it is enough to know which of the words 0 to 1023 are: one bit each, 0 leftmost.
"""

from bitstring import Bits

WORD_BITS = 11
WORD_MASK = (1 << WORD_BITS) - 1

_LOWER_HALF = (
    "00000000000000007FFFFFFC7FFFFFFE424BBE500E11C03E5005C0287A31800A"
    "5FF38F303403CCEE7F03FCFC0FFFF0526CFFFF8C0FFFF32E4033F0FC3FFFCF32"
    "4C03FCFC1F09E006708FFFF03F7F8B024009FFF01C1FC03E7701C02C3CF7CCFA"
    "530F8C5C1403A00E7C0388300AF9F3025FFFFEF41CFFC02E400080000FFFFFFC"
)
_MARKS = Bits(hex=_LOWER_HALF)

#: For each 11-bit value, 1 if it is a valid word.
VALID = bytes(iter(_MARKS + _MARKS[::-1]))
WORDS = tuple(word for word, valid in enumerate(VALID) if valid)
BLOCK_OF = {word: block for block, word in enumerate(WORDS)}
