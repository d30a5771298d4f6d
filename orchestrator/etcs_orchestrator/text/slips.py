"""Slips of the pen in YAML and JSON: those that can be mended, and words for the others."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, pairwise
from typing import Any, NamedTuple

import yaml

from etcs_orchestrator.text.characters import ODD_SPACES, ZERO_WIDTH, character_name, first_unseen, visible
from etcs_orchestrator.text.numerals import TWO_READINGS, both_readings
from etcs_orchestrator.text.quantities import doubt

LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
MAX_NOTICES = 20  # For one file.

_MAX_TOKENS = 500_000  # More than a file within the limits has.
_BREAK = re.compile("\r\n|[\r\n\x85\u2028\u2029]")  # Where libyaml starts a line.
# A space before `#412` would make a comment of it. Tabs do no harm on a line that holds no data.
_BLANK = re.compile(rf"[{ODD_SPACES}](?!#\w)|^[ \t]*\t(?=[ \t]*(?:#|$))", re.MULTILINE)
# Between two letters of another script, or two emoji, a joiner is part of the spelling.
_STRAY = re.compile(f"(?<![^\0-\x7f])[{ZERO_WIDTH}]+|[{ZERO_WIDTH}](?![^\0-\x7f])")
_QUOTED = re.compile("[“”„‘’‚«»].*[“”‘’«»]", re.DOTALL)
_QUANTITY = re.compile(r"(?<![\w.,])[0-9]*[.,][0-9]{2,} ?(?:ms|min|[ck]?m|s|h)(?![\w/])", re.IGNORECASE)
_WORTH_A_LOOK = re.compile(r"[0-9][.,][0-9]{2,} ?[a-zA-Z]|[0-9],[0-9]|[^\s#] +#(?:\S| [0-9])")
#: The keys whose values are words for people.
_PROSE = re.compile(r"(?i)title|name|note|reason|source|requirements|version|exec|important|\w*text|waive\w*")
_COMPARED = re.compile(r"(?i)important|\w*text|\w*caption")

_STRAIGHT_QUOTES = "typographic quotes do not quote; write straight ones (\" or ')"
_DASH = "a list item starts with a plain hyphen (-)"
_SPACE = "a colon after a key needs a space"
_COMMA = "if that is a decimal comma, write a point, and write thousands without a separator"


class _Scalar(NamedTuple):
    start: int
    end: int
    line: int
    plain: bool
    text: str
    key: str  # The last one before it.
    in_list: int | None  # Where the brackets open that hold it.


def _scalars(text: str) -> Iterator[_Scalar]:
    """As far as the text is YAML."""
    starts = [0, *(found.end() for found in _BREAK.finditer(text))]
    key, is_key = "", False
    brackets: list[int | None] = [None]

    def offset(mark: Any) -> int:
        return int(starts[min(mark.line, len(starts) - 1)] + mark.column)

    with suppress(yaml.YAMLError, UnicodeError):
        for token in islice(yaml.scan(text, Loader=LOADER), _MAX_TOKENS):
            if isinstance(token, yaml.ScalarToken):
                key = token.value if is_key else key
                start, end, line = offset(token.start_mark), offset(token.end_mark), token.start_mark.line + 1
                yield _Scalar(start, end, line, token.plain, token.value, key, brackets[-1])
            elif isinstance(token, yaml.FlowSequenceStartToken | yaml.FlowMappingStartToken):
                brackets.append(offset(token.start_mark) if token.id == "[" else None)
                if len(brackets) > 100:
                    return
            elif isinstance(token, yaml.FlowSequenceEndToken | yaml.FlowMappingEndToken):
                brackets = brackets[:-1] or [None]
            is_key = isinstance(token, yaml.KeyToken)


def _outside_texts(text: str, pattern: re.Pattern[str], filler: str, *, plain_too: bool) -> str:
    """Fills the place of each match, unless it lies inside a value."""
    if not pattern.search(text):
        return text
    blanked = pattern.sub(lambda found: " " * len(found[0]), text)
    kept = [one for one in _scalars(blanked) if plain_too or not one.plain]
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


def _doubts(scalar: _Scalar, rest: str) -> Iterator[str]:
    """`rest` is what follows it on its line."""
    prose = _PROSE.fullmatch(scalar.key)
    if scalar.plain and (cut := re.match(r"(:?) +(#(?:[^\s#]| [0-9]).*)", rest)):
        # Two spaces and `# `, or a word after a value that is no prose, are how comments are written.
        numbered = re.match("#[0-9]", cut[2]) and not scalar.text.isdigit()
        if (prose and not rest.startswith("  # ")) or numbered:
            yield f"' #' starts a comment, so '{cut[2]:.40}' is left out; to keep it, put the text in quotes"
    if scalar.plain and _QUOTED.fullmatch(scalar.text) and not re.search("[“”„«»]", scalar.text[1:-1]):
        yield f"{scalar.text:.60} is read with its quotes, since {_STRAIGHT_QUOTES}"
    if scalar.plain and _COMPARED.fullmatch(scalar.key) and (odd := first_unseen(scalar.text)):
        yield f"this text holds {character_name(odd)}, which is taken as it is; if that is meant, use quotes"
    if not prose:
        decimals = re.match(r",[0-9][^,}\]]*", rest)  # The scanner ends a value in braces at its comma.
        yield from filter(
            None, map(doubt, _QUANTITY.findall(scalar.text + (decimals[0] if decimals else "")))
        )


def _split_numbers(text: str, scalars: list[_Scalar]) -> Iterator[tuple[int, str]]:
    """In brackets, `0,8` is two numbers. It may be meant as one if the other commas have their space."""
    spaced = {one.in_list for one in scalars if text.startswith(", ", one.end)}
    for one, after in pairwise(scalars):
        pair = text[one.start : min(after.end, one.start + 40)]
        odd = one.in_list in spaced or re.search(",0[0-9]", pair)
        if one.in_list is not None and odd and re.fullmatch("[-+]?[0-9]+,[0-9]+", pair):
            yield one.line, f"'{pair}' is read as two numbers; {_COMMA}"


def doubts(text: str, name: str) -> list[str]:
    """Notices about what is sound YAML, and yet may not say what its author meant."""
    if text.isascii() and not _WORTH_A_LOOK.search(text):
        return []
    scalars = list(_scalars(text))
    found = list(_split_numbers(text, scalars))
    for one in scalars:
        found += [(one.line, told) for told in _doubts(one, text[one.end : one.end + 200].partition("\n")[0])]
    return [f"{name}:{line}: {told}" for line, told in sorted(set(found))[:MAX_NOTICES]]


def _line(text: str, number: int) -> str:
    return "".join(_BREAK.split(text, number + 1)[number : number + 1])


def _layout_advice(line: str) -> str | None:
    """For the slips that the parser may notice only on the next line."""
    if re.match(r" *[–—•] ", line):
        return _DASH
    return _SPACE if re.match(r" *\w+:[^\s:]", line) else None


def _advice(line: str, column: int, problem: str) -> str | None:
    """What a line on which the parser stopped most likely suffers from."""
    if re.match(r" *\t", line) or line[column : column + 1] == "\t":
        return "indent with spaces, not tabs"
    if line.startswith("```"):
        return "this line is the fence of a code block; delete it"
    if advice := _layout_advice(line):
        return advice
    if re.search(r"(?:^|[:,\[{-]) *[“”„‘‚«]", line):
        return _STRAIGHT_QUOTES
    if "escape" in problem or "hexdecimal" in problem:
        return "between double quotes a backslash starts an escape; use single quotes"
    keys = list(re.finditer(r"(?:^[ -]*|[{,] *)(\w+): +", line[:column]))
    if keys and not line.startswith(("{", "'", '"'), keys[-1].end()):
        key, value = keys[-1][1], line[keys[-1].end() :].rstrip()
        if line.count("{", 0, column) > line.count("}", 0, column):
            value = re.split("[,}]", value)[0]
        if re.search(r":(?: |$)", value) and (_PROSE.fullmatch(key) or " " in value.split(":")[0]):
            quoted = value.replace("'", "''")
            return f"the {key} holds a colon, so put it in quotes: {key}: '{quoted:.300}'"
    if (prose := re.match(r"[ -]*(\w+): +[^\w\s]", line)) and _PROSE.fullmatch(prose[1]):
        return f"if '{prose[1]}' is a text, put the whole of it in quotes, and double any ' inside '...'"
    if re.search(r"[{\[][^}\]]* #", line):
        return "' #' starts a comment; put a text that holds it in quotes"
    return f"the line holds {character_name(odd)}" if (odd := first_unseen(line)) else None


def syntax_error(text: str, error: yaml.MarkedYAMLError) -> tuple[int, str]:
    """The line of the slip, which may lie before that on which the parser gave up, and its cause."""
    cause = f"not YAML: {error.problem}{f' {error.context}' if error.context else ''}"
    marks = [mark for mark in (error.problem_mark, error.context_mark) if mark]
    if "block" in str(error.context):
        marks = marks[:1]  # A block may have begun anywhere.
    line = marks[0].line if marks else 0
    # The separators of Unicode end a line for the parser, though for few editors.
    if separator := re.search("[\x85\u2028\u2029]", text):
        above = text.count("\n", 0, separator.start())
        if line - 3 <= above <= line:
            return above + 1, f"not YAML: holds {character_name(separator[0])}"
    for mark in marks:
        if advice := _advice(_line(text, mark.line)[:2000], mark.column, str(error.problem)):
            return mark.line + 1, f"{cause}; {visible(advice)}"
    if line and (advice := _layout_advice(_line(text, line - 1))):
        return line, f"{cause}; {advice}"
    if "mapping values" in cause:
        cause += "; check the indentation, and put a text that holds a colon in quotes"
    return line + 1, cause


def explained(message: str, text: str = "", line: int = 1) -> str:
    """A message about a value, with the slip that shows in it or on its line of the text."""
    if re.search("'[“”„‘‚«]|[“”’»]'", message):
        message += f"; {_STRAIGHT_QUOTES}"
    elif re.search("'[–—•] ", message):
        message += f"; {_DASH}"
    elif re.search(r"unknown (?:variable or )?key '\w+:\S", message):
        message += f"; {_SPACE}"
    elif "valid string; found '{" in message:
        message += "; put a text that holds a colon or braces in quotes"
    elif "comma" not in message and "thousands" not in message:
        number = r"(?<![\w.,])[-+]?[0-9]+(?:,[0-9]+|(?:\.[0-9]{3})+[.,][0-9]+)(?![\w.,])"
        if comma := re.search(number, message) or re.search(number, _line(text, line - 1).split(" #")[0]):
            message += f"; '{comma[0]:.30}' is not read as one number: {_COMMA}"
        elif digits := re.search(f"found '({TWO_READINGS.pattern})'", message):
            message += f", which may mean {both_readings(digits[1])}"
    return visible(message)


def json_cause(text: str, problem: str) -> str:
    """What pydantic says of text that is no JSON, with the character or the comma at the place it names."""
    place = re.search(r"at line ([0-9]+) column ([0-9]+)", problem)
    if not place:
        return problem
    line = "".join(text.split("\n", int(place[1]))[int(place[1]) - 1 : int(place[1])]).encode()
    at = max(0, int(place[2]) - 1)  # It counts bytes.
    found = line[at : at + 4].decode(errors="ignore")[:1]
    if found and found in "“”„‘’‚«»":
        return f"{problem}; typographic quotes do not quote; write straight ones"
    if found and not found.isascii():
        return f"{problem}; that is {character_name(found)}"
    if found.isdigit() and re.fullmatch(rb"[0-9],", line[max(0, at - 2) : at]):
        return f"{problem}; {_COMMA}"
    return problem
