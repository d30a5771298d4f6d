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
_WORTH_A_LOOK = re.compile(r"[0-9][.,][0-9]{2,} ?[a-zA-Z]|[0-9],[0-9]|[^\s#] +#(?:\S| [0-9])")
_COMPARED = re.compile(r"(?i)important|\w*text|\w*caption")


def _doubts(scalar: Scalar, rest: str) -> Iterator[str]:
    """`rest` is what follows it on its line."""
    prose = PROSE.fullmatch(scalar.key)
    if scalar.plain and (cut := re.match(r"(:?) +(#(?:[^\s#]| [0-9]).*)", rest)):
        # Two spaces and `# `, or a word after a value that is no prose, are how comments are written.
        numbered = re.match("#[0-9]", cut[2]) and not scalar.text.isdigit()
        if (prose and not rest.startswith("  # ")) or numbered:
            yield f"' #' starts a comment, so '{cut[2]:.40}' is left out; to keep it, put the text in quotes"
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
        odd = one.in_list in spaced or re.search(",0[0-9]", pair)
        if one.in_list is not None and odd and re.fullmatch("[-+]?[0-9]+,[0-9]+", pair):
            yield one.line, f"'{pair}' is read as two numbers; {COMMA}"


def doubts(text: str, name: str) -> list[str]:
    """The text of a notice for each."""
    if text.isascii() and not _WORTH_A_LOOK.search(text):
        return []
    values = list(scalars(text))
    found = list(_split_numbers(text, values))
    for one in values:
        found += [(one.line, told) for told in _doubts(one, text[one.end : one.end + 200].partition("\n")[0])]
    return [f"{name}:{line}: {told}" for line, told in sorted(set(found))[:MAX_NOTICES]]
