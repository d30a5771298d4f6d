"""A document as the run of its table cells."""

import unicodedata
from dataclasses import dataclass, field
from functools import cached_property

MAX_LINES = 1_000_000

_PLAIN = str.maketrans("“”„‘’´`‐‑–—", "\"\"\"''''----", "\u200b\u00ad\ufeff")


@dataclass(frozen=True)
class Line:
    number: int
    text: str

    @cached_property
    def key(self) -> str:
        """The text as phrases see it: without case, spaces or a closing full stop."""
        return "".join(self.text.lower().split()).rstrip(".")


@dataclass
class Cell:
    number: int
    lines: list[Line] = field(default_factory=list)

    def add(self, number: int, text: str) -> None:
        if text := " ".join(unicodedata.normalize("NFKC", text.translate(_PLAIN)).split()):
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
