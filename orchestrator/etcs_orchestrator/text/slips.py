"""Names the slip of the pen behind an error in YAML or JSON."""

import re

import yaml

from etcs_orchestrator.text.characters import character_name, first_unseen, visible
from etcs_orchestrator.text.numerals import TWO_READINGS, both_readings
from etcs_orchestrator.text.scalars import BREAK, PROSE

STRAIGHT_QUOTES = "typographic quotes do not quote; write straight ones (\" or ')"
_DASH = "a list item starts with a plain hyphen (-)"
_SPACE = "a colon after a key needs a space"
COMMA = "if that is a decimal comma, write a point, and write thousands without a separator"


def _line(text: str, number: int) -> str:
    return "".join(BREAK.split(text, number + 1)[number : number + 1])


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
        return STRAIGHT_QUOTES
    if "escape" in problem or "hexdecimal" in problem:
        return "between double quotes a backslash starts an escape; use single quotes"
    keys = list(re.finditer(r"(?:^[ -]*|[{,] *)(\w+): +", line[:column]))
    if keys and not line.startswith(("{", "'", '"'), keys[-1].end()):
        key, value = keys[-1][1], line[keys[-1].end() :].rstrip()
        if line.count("{", 0, column) > line.count("}", 0, column):
            value = re.split("[,}]", value)[0]
        if re.search(r":(?: |$)", value) and (PROSE.fullmatch(key) or " " in value.split(":")[0]):
            quoted = value.replace("'", "''")
            return f"the {key} holds a colon, so put it in quotes: {key}: '{quoted:.300}'"
    if (prose := re.match(r"[ -]*(\w+): +[^\w\s]", line)) and PROSE.fullmatch(prose[1]):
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
        message += f"; {STRAIGHT_QUOTES}"
    elif re.search("'[–—•] ", message):
        message += f"; {_DASH}"
    elif re.search(r"unknown (?:variable or )?key '\w+:\S", message):
        message += f"; {_SPACE}"
    elif "valid string; found '{" in message:
        message += "; put a text that holds a colon or braces in quotes"
    elif "comma" not in message and "thousands" not in message:
        number = r"(?<![\w.,])[-+]?[0-9]+(?:,[0-9]+|(?:\.[0-9]{3})+[.,][0-9]+)(?![\w.,])"
        if comma := re.search(number, message) or re.search(number, _line(text, line - 1).split(" #")[0]):
            message += f"; '{comma[0]:.30}' is not read as one number: {COMMA}"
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
        return f"{problem}; {COMMA}"
    return problem
