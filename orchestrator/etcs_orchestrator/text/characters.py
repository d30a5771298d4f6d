"""Characters that come with text from a word processor or a web page, and that nobody sees."""

import re
import unicodedata

#: No-break, thin and other spaces, for use inside the brackets of a regular expression.
ODD_SPACES = "\xa0\u1680\u2000-\u200a\u202f\u205f\u3000"
#: The soft hyphen, joiners, marks of writing direction, and the byte order mark.
ZERO_WIDTH = "\xad\u200b-\u200f\u202a-\u202e\u2060-\u2064\u2066-\u2069\ufeff"

_UNSEEN = re.compile(f"[{ODD_SPACES}{ZERO_WIDTH}\x85\u2028\u2029]")
_ZERO_WIDTH = re.compile(f"[{ZERO_WIDTH}]")


def without_zero_width(text: str) -> str:
    return text if text.isascii() else _ZERO_WIDTH.sub("", text)


def character_name(character: str) -> str:
    return f"U+{ord(character):04X} {unicodedata.name(character, 'control character').lower()}"


def visible(text: str) -> str:
    """For a message, in which a word with such a character would look like the right one."""
    return _UNSEEN.sub(lambda found: f"<{character_name(found[0])}>", text)


def first_unseen(text: str) -> str | None:
    found = _UNSEEN.search(text)
    return found[0] if found else None
