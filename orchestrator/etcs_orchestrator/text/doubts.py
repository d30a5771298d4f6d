"""Finds what is sound YAML, and yet may not say what its author meant."""

import re
from collections.abc import Iterator
from itertools import pairwise

from etcs_orchestrator.text.characters import character_name, first_unseen
from etcs_orchestrator.text.quantities import doubt
from etcs_orchestrator.text.scalars import PROSE, Scalar, scalars
from etcs_orchestrator.text.slips import COMMA, STRAIGHT_QUOTES

MAX_NOTICES = 20  # For one file.

_QUOTED = re.compile("[“”„‘’‚«»].*[“”‘’«»]", re.DOTALL)
_QUANTITY = re.compile(r"(?<![\w.,])[0-9]*[.,][0-9]{2,} ?(?:ms|min|[ck]?m|s|h)(?![\w/])", re.IGNORECASE)
_WORTH_A_LOOK = re.compile(r"[0-9][.,][0-9]{2,} ?[a-zA-Z]|[0-9],[0-9]|[^\s#][ \t]+#|:\s+[&!]")
_SIGN = re.compile(r""": +(&(?P<anchor>[\w-]+)|!)(?: +[^\s\[{|>#'"]|$)""")
_COMPARED = re.compile(r"(?i)important|\w*text|\w*caption")


def _doubts(scalar: Scalar, rest: str, aliases: set[str]) -> Iterator[str]:
    """`rest` is what follows it on its line."""
    prose = PROSE.fullmatch(scalar.key)
    if scalar.plain and (cut := re.match(r"(:?)([ \t]+)(#(?!#).*)", rest)):
        # A comment is set off, or follows a value that is no prose, or a key that has its value below.
        spaced = cut[3].startswith("# ")
        comment = spaced and (cut[2] != " " or (cut[1] and not cut[3][2:3].isdigit()))
        numbered = re.match("#[0-9]", cut[3]) and not scalar.text.isdigit()
        if (prose and not comment) or numbered:
            advice = "put the text in quotes" + ", or else put two spaces before the #" * spaced
            yield f"' #' starts a comment, so '{cut[3]:.40}' is left out; to keep it, {advice}"
    if prose and scalar.plain and (sign := _SIGN.match(rest)) and sign["anchor"] not in aliases:
        yield f"'{sign[1]:.40}' is a sign of YAML, and is left out; to keep it, put the text in quotes"
    if scalar.plain and _QUOTED.fullmatch(scalar.text) and not re.search("[“”„«»]", scalar.text[1:-1]):
        yield f"{scalar.text:.60} is read with its quotes, since {STRAIGHT_QUOTES}"
    if scalar.plain and _COMPARED.fullmatch(scalar.key) and (odd := first_unseen(scalar.text)):
        yield f"this text holds {character_name(odd)}, which is taken as it is; if that is meant, use quotes"
    if not prose:
        decimals = re.match(r",[0-9][^,}\]]*", rest)  # The scanner ends a value in braces at its comma.
        yield from filter(
            None, map(doubt, _QUANTITY.findall(scalar.text + (decimals[0] if decimals else "")))
        )


def _split_numbers(text: str, values: list[Scalar]) -> Iterator[tuple[int, str]]:
    """In brackets, `0,8` is two numbers. It may be meant as one if the other commas have their space."""
    spaced = {one.in_list for one in values if text.startswith(", ", one.end)}
    for one, after in pairwise(values):
        pair = text[one.start : min(after.end, one.start + 40)]
        if one.in_list is None or not (digits := re.fullmatch("[-+]?([0-9]+),([0-9]+)", pair)):
            continue
        # Speeds are listed from the slowest up, and both readings of `40,5` are speeds.
        falling = one.key.lower() == "speeds" and int(digits[2]) < int(digits[1])
        if one.in_list in spaced or re.match("0[0-9]", digits[2]) or falling:
            yield one.line, f"'{pair}' is read as two numbers; {COMMA}"


def doubts(text: str, name: str) -> list[str]:
    """The text of a notice for each."""
    if text.isascii() and not _WORTH_A_LOOK.search(text):
        return []
    values = list(scalars(text))
    found = list(_split_numbers(text, values))
    aliases = set(re.findall(r"\*([\w-]+)", text))
    for one in values:
        rest = text[one.end : one.end + 200].partition("\n")[0]
        found += [(one.line, told) for told in _doubts(one, rest, aliases)]
    return [f"{name}:{line}: {told}" for line, told in sorted(set(found))[:MAX_NOTICES]]
