"""Where the keys and values of a YAML text lie, and what each is."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

import yaml

LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_MAX_TOKENS = 500_000  # More than a file within the limits has.
BREAK = re.compile("\r\n|[\r\n\x85\u2028\u2029]")  # Where libyaml starts a line.
#: The keys whose values are words for people.
PROSE = re.compile(
    r"(?i)title|name|note|reason|source|clause|requirements|version|exec|important|driver_id"
    r"|\w*text|\w*caption|waive\w*"
)


class Scalar(NamedTuple):
    start: int
    end: int
    line: int
    plain: bool
    text: str
    key: str  # The last one before it.
    in_list: int | None  # Where the brackets open that hold it.


def scalars(text: str) -> Iterator[Scalar]:
    """As far as the text is YAML."""
    starts = [0, *(found.end() for found in BREAK.finditer(text))]
    key, is_key = "", False
    brackets: list[int | None] = [None]

    def offset(mark: Any) -> int:
        return int(starts[min(mark.line, len(starts) - 1)] + mark.column)

    with suppress(yaml.YAMLError, UnicodeError):
        for token in islice(yaml.scan(text, Loader=LOADER), _MAX_TOKENS):
            if isinstance(token, yaml.ScalarToken):
                key = token.value if is_key else key
                start, end, line = offset(token.start_mark), offset(token.end_mark), token.start_mark.line + 1
                yield Scalar(start, end, line, token.plain, token.value, key, brackets[-1])
            elif isinstance(token, yaml.FlowSequenceStartToken | yaml.FlowMappingStartToken):
                brackets.append(offset(token.start_mark) if token.id == "[" else None)
                if len(brackets) > 100:
                    return
            elif isinstance(token, yaml.FlowSequenceEndToken | yaml.FlowMappingEndToken):
                brackets = brackets[:-1] or [None]
            is_key = isinstance(token, yaml.KeyToken)
