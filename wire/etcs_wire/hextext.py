"""Hex as people paste it."""

import re

from etcs_wire.errors import DecodeError

#: The longest message, a juridical record of 2047 bytes, fits several times in any notation.
MOST_CHARACTERS = 65536

_WORD = re.compile(r"""[^\s,;:_\-"'\[\]{}()\\\ufeff\u200b]+""")
_PREFIX = re.compile(r"0?[xX]")
_NOT_HEX = re.compile(r"[^0-9a-fA-F]")


def parse_hex(text: str) -> bytes:
    """Read hex in either case, with any spaces, line breaks, commas, colons and ``0x`` prefixes."""
    if len(text) > MOST_CHARACTERS:
        raise DecodeError(f"{len(text)} characters is too long for hex (limit {MOST_CHARACTERS})")
    words = []
    for match in _WORD.finditer(text):
        prefix = _PREFIX.match(match[0])
        skipped = prefix.end() if prefix and prefix.end() < len(match[0]) else 0
        word = match[0][skipped:]
        if wrong := _NOT_HEX.search(word):
            place = match.start() + skipped + wrong.start() + 1
            raise DecodeError(f"{wrong[0]!r} is not a hex digit", f"character {place}")
        # Programs print a byte below 16 as 0xA.
        words.append(word.zfill(2) if skipped else word)
    digits = "".join(words)
    if not digits:
        raise DecodeError("no hex digits were given")
    if len(digits) % 2:
        reason = f"{len(digits)} hex digits do not make whole bytes; if none is lost, add a last 0"
        raise DecodeError(reason)
    return bytes.fromhex(digits)
