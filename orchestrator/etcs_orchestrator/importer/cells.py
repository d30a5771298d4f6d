"""A document as the run of its table cells."""

import unicodedata
from dataclasses import dataclass, field
from functools import cached_property

MAX_LINES = 1_000_000

_SIGNS = {'"': "“”„‟«»″", "'": "‘’‚‛´`′", "-": "‐‑‒–—−", "": "\u200b\u200e\u200f\u2060\u00ad\ufeff"}
_PLAIN = {ord(sign): plain for plain, signs in _SIGNS.items() for sign in signs}


@dataclass(frozen=True)
class Line:
    number: int
    text: str

    @cached_property
    def key(self) -> str:
        """The text as phrases see it: without case, spaces or a closing full stop."""
        return "".join(self.text.lower().split()).rstrip(".")

    def piece(self, start: int, end: int) -> "Line":
        """The text, as it is written, behind a span of the key."""
        places = [at for at, sign in enumerate(self.text) if not sign.isspace() for _ in sign.lower()]
        return Line(self.number, self.text[places[start] : places[end - 1] + 1] if start < end else "")


def plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text.translate(_PLAIN)).split())


@dataclass
class Cell:
    number: int
    lines: list[Line] = field(default_factory=list)
    after: list[Line] = field(default_factory=list)  # The paragraphs between its table and the next.
    chapter: int | None = None  # The line at which a heading stands among those.
    counted: bool = False  # Its text is a number that Word has counted.

    def add(self, number: int, text: str) -> None:
        if text := plain(text):
            self.lines.append(Line(number, text))

    @cached_property
    def whole(self) -> Line:
        """All paragraphs as one. Ask only once the cell is complete."""
        number = self.lines[0].number if self.lines else self.number
        return Line(number, " ".join(line.text for line in self.lines))

    @property
    def key(self) -> str:
        return self.whole.key

    @property
    def blank(self) -> bool:
        return self.key in ("", "-", "n/a", "none")
