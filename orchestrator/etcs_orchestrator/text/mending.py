"""Takes out of YAML the unseen characters that would change its structure."""

import re
from bisect import bisect_right

from etcs_orchestrator.text.characters import ODD_SPACES, ZERO_WIDTH
from etcs_orchestrator.text.scalars import scalars

# A space before `#412` would make a comment of it. Tabs do no harm on a line that holds no data.
_BLANK = re.compile(rf"(?m)(?<!\S)[{ODD_SPACES}]|[{ODD_SPACES}](?!#\w)|^ *+\t[ \t]*+(?=#|$)")
# Between two letters of another script, or two emoji, a joiner is part of the spelling.
_STRAY = re.compile(f"(?<![^\0-\x7f])[{ZERO_WIDTH}]+|[{ZERO_WIDTH}](?![^\0-\x7f])")


def _outside_texts(text: str, pattern: re.Pattern[str], filler: str, *, plain_too: bool) -> str:
    """Fills the place of each match, unless it lies inside a value."""
    if not pattern.search(text):
        return text
    blanked = pattern.sub(lambda found: " " * len(found[0]), text)
    kept = [one for one in scalars(blanked) if plain_too or not one.plain]
    starts = [one.start for one in kept]

    def replacement(found: re.Match[str]) -> str:
        index = bisect_right(starts, found.start()) - 1
        if index < 0 or found.start() >= kept[index].end:
            return filler * len(found[0])
        # Where a value goes on over several lines, the start of each is indentation.
        before = blanked[max(0, found.start() - 200) : found.start()].rstrip(" ")
        return filler * len(found[0]) if before.endswith("\n") and found[0].strip("\t ") else found[0]

    return pattern.sub(replacement, text)


def mended(text: str) -> str:
    """With plain spaces between the values, and with no stray character of zero width outside quotes."""
    if text.isascii() and "\t" not in text:
        return text
    text = _outside_texts(text, _STRAY, "", plain_too=False)
    return _outside_texts(text, _BLANK, " ", plain_too=True)


def indents_oddly(text: str) -> bool:
    return re.search(f"(?m)^[ -]*[{ODD_SPACES}{ZERO_WIDTH}]", text) is not None
