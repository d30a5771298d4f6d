"""How patterns meet the text.

Letter case, spaces and a closing full stop count neither in a pattern nor in the text. A pattern must cover
a whole statement and has no gaps, so that an added "not" or "unless" cannot slip through.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import count
from typing import Generic, NamedTuple, Self, TypeVar

from etcs_orchestrator.importer.cells import Cell, Line

T = TypeVar("T")

LONGEST = 1000


class Said(NamedTuple):
    """A statement that a pattern has recognised."""

    kind: str
    parts: dict[str, str]
    line: Line
    spans: Mapping[str, tuple[int, int]] = {}

    @classmethod
    def of(cls, kind: str, found: re.Match[str], line: Line) -> Self:
        groups = {name.partition("__")[0]: name for name, text in found.groupdict().items() if text}
        parts = {part: found[group] for part, group in groups.items()}
        return cls(kind, parts, line, {part: found.span(group) for part, group in groups.items()})

    def part(self, name: str) -> str:
        return self.parts.get(name, "")

    def piece(self, name: str) -> Line:
        """A part as it is written."""
        return self.line.piece(*self.spans.get(name, (0, 0)))

    @property
    def negated(self) -> bool:
        return bool(self.part("not"))

    @property
    def off(self) -> bool:
        """Whether the verb is the contrary one, as "removed" is for "displayed"."""
        return bool(self.part("off") or self.part("gone"))

    @property
    def verb(self) -> str:
        return "removed" if self.off else "displayed"


def pattern(text: str) -> re.Pattern[str]:
    """Several groups may have one name. Of those that take part in a match, the last counts."""
    numbers = count()
    text = re.sub(r"\(\?P<(\w+)>", lambda group: f"(?P<{group[1]}__{next(numbers)}>", text)
    return re.compile("".join(text.split()), re.ASCII)


class Phrases:
    """A table from kinds of statement to their patterns. The first that fits counts."""

    def __init__(self, **kinds: str | tuple[str, ...]) -> None:
        self._kinds = {kind: (texts,) if isinstance(texts, str) else texts for kind, texts in kinds.items()}

    @cached_property
    def _patterns(self) -> list[tuple[str, re.Pattern[str]]]:
        return [(kind, pattern(text)) for kind, texts in self._kinds.items() for text in texts]

    def matches(self, line: Line) -> Iterator[Said]:
        for kind, compiled in self._patterns if len(line.key) <= LONGEST else ():
            if found := compiled.fullmatch(line.key):
                yield Said.of(kind, found, line)

    def match(self, line: Line) -> Said | None:
        return next(self.matches(line), None)

    def search(self, line: Line) -> list[Said]:
        """Every statement that stands somewhere in free prose."""
        key = line.key[: 5 * LONGEST]
        return [Said.of(kind, found, line) for kind, one in self._patterns for found in one.finditer(key)]


class Names(Generic[T]):
    """The names of some things, each a small pattern. Between two words a hyphen may stand, or not."""

    def __init__(self, *tables: Mapping[T, str] | Iterable[tuple[T, str]]) -> None:
        pairs = [
            pair for table in tables for pair in (table.items() if isinstance(table, Mapping) else table)
        ]
        self._names = [
            (thing, re.sub(r"(?<=[a-z])[ -](?=[a-z])", "-?", text.lower())) for thing, text in pairs
        ]
        self.any = f"(?:{'|'.join(dict.fromkeys(text for _, text in self._names))})"

    @cached_property
    def _patterns(self) -> list[tuple[T, re.Pattern[str]]]:
        return [(thing, pattern(text)) for thing, text in self._names]

    def all(self, key: str) -> list[T]:
        """The things of that name, in the order of the tables."""
        fitting = (thing for thing, one in self._patterns if len(key) <= LONGEST and one.fullmatch(key))
        return list(dict.fromkeys(fitting))

    def __getitem__(self, key: str) -> T:
        return self.all(key)[0]


def sentences(*cells: Cell) -> Iterator[Line]:
    for line in (line for cell in cells if not cell.blank for line in cell.lines):
        for text in re.split(r"(?<=\.)\s+", line.text):
            if (sentence := Line(line.number, text)).key not in ("", "-"):
                yield sentence
