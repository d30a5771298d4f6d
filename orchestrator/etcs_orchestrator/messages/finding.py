"""Finds the messages in what a user gives to `decode`.

One text can be a message over many lines, or a message on each. What decodes without a doubt decides.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from etcs_orchestrator.messages.fitting import LENGTH_BITS, Reading, fits, hint, length_of, read
from etcs_orchestrator.messages.notations import (
    Dump,
    is_text,
    likeliest,
    reading_taken,
    spellings,
    without_comment,
)
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.textfile import MAX_BYTES, decode_text
from etcs_wire import WireError, message_numbers

MAX_ENTRIES = 10_000  # Lines of a text, and messages in a row.

_MOST_HINTS = 20
_SHAPED_BYTES = (43, 128)
_Line = tuple[int, str]

_DIRECTIVE = re.compile(r"\s*\.([A-Za-z]\w*)(.*)")
_CELL_BREAKS = (re.compile(r"[;\t|]"), re.compile(r"[;\t|,]"), re.compile(r"[;|,\s]+"))
_LEAST_CELL = 8  # Characters. Shorter cells are the bytes of one message, or numbers.
_HEX_RUN = re.compile(r"[0-9A-Fa-f]{8}")


@dataclass
class Found:
    """A message, or why a place holds none."""

    line: int | None = None
    byte: int | None = None  # Where it starts among messages that follow each other without a break.
    reading: Reading | None = None
    error: str = ""
    data: bytes = b""

    @property
    def sound(self) -> bool:
        return self.reading is not None and not self.reading.doubt


class Finder:
    def __init__(self, kind: str, version: float) -> None:
        self._kind, self._version = kind, version

    def _too_much(self, cause: str) -> InputError:
        return InputError(cause + "; `etcs-lab log` reads a file of any size" * (self._kind == "jru"))

    def in_file(self, content: bytes, name: str) -> list[Found]:
        if len(content) > MAX_BYTES:
            raise self._too_much(f"{name}: larger than the limit of {MAX_BYTES // 1024} KiB")
        if is_text(content[:4096]) or not content:
            found = self.in_text(decode_text(content, name))
            # A few bytes of a binary message may all be printable.
            if any(one.reading for one in found) or not fits(self._kind, content, self._version):
                return found
        return self._told(self._in_bytes(content))

    def in_text(self, text: str) -> list[Found]:
        if text.count("\n") > MAX_ENTRIES:
            raise self._too_much(f"more than the limit of {MAX_ENTRIES} lines")
        numbered = list(enumerate(text.split("\n"), 1))
        dump = Dump([line for _, line in numbered if without_comment(line).strip()][:2])
        lines = [
            (number, "" if not line.strip() else without_comment(dump.data(line)))
            for number, line in numbered
            if not line.strip() or without_comment(line).strip()
        ]
        filled = [line for line in lines if line[1].strip()]
        if any(_DIRECTIVE.match(line) for _, line in filled):
            return self._told(list(self._in_tgm(filled)))
        blocks = [
            list(block) for is_filled, block in groupby(lines, lambda one: bool(one[1].strip())) if is_filled
        ]
        listings = [] if dump.active else [self._in_list(filled)]
        if 1 < len(blocks) < len(filled):
            listings.append([one for block in blocks for one in self._in_lines(block)])
        listed = max(listings, key=lambda found: (_soundness(found), -len(found)), default=[])
        # Joined, the telegrams of a list would pass for one with a lot of padding.
        if _soundness(listed) > 1 or (len(filled) == 1 and _soundness(listed)):
            return self._told(listed)
        whole = self._in_lines(filled)
        if all(one.reading for one in whole) or _soundness(whole) > _soundness(listed):
            return self._told(whole, unplaced=True)
        if _soundness(listed) or (len(listed) > 1 and all(map(self._is_entry, listed[:_MOST_HINTS]))):
            return self._told(listed)
        return self._told(whole, unplaced=True)

    def _is_entry(self, found: Found) -> bool:
        """Whether a line that does not decode is still a message by itself, and no part of one."""
        return (self._kind == "shaped" and len(found.data) in _SHAPED_BYTES) or bool(self._hint(found))

    def _hint(self, found: Found) -> str:
        return hint(self._kind, found.data, self._version) if found.data and not found.sound else ""

    def _told(self, found: list[Found], *, unplaced: bool = False) -> list[Found]:
        """Adds what would fit. It is looked for only now, since that tries every kind."""
        for count, one in enumerate(one for one in found if not one.sound):
            better = self._hint(one) if count < _MOST_HINTS else ""
            if one.reading:
                one.reading.remarks.insert(0, one.reading.doubt + better)
            else:
                one.error += better
        for one in found if unplaced else ():
            one.line = None
        return found

    def _one(self, data: bytes, line: int | None = None, byte: int | None = None) -> Found:
        try:
            return Found(line, byte, read(self._kind, data, self._version), data=data)
        except WireError as error:
            return Found(line, byte, error=str(error), data=data)

    def _in_bytes(self, data: bytes, line: int | None = None) -> list[Found]:
        """One message or, of a kind that states its length, several in a row."""
        whole = self._one(data, line)
        if whole.reading or self._kind not in LENGTH_BITS:
            return [whole]
        found: list[Found] = []
        start = 0
        while start < len(data):
            size = length_of(self._kind, data[start : start + 3])
            one = self._one(data[start : start + size if size > 3 else None], line, start)
            if not found and not one.reading:
                return [whole]
            if len(found) == MAX_ENTRIES:
                raise self._too_much(f"more than the limit of {MAX_ENTRIES} messages")
            found.append(one)
            start += len(one.data)
            if not one.reading and not self._starts_message(data[start : start + 3]):
                one.error += f"; the {len(data) - start} bytes after it are not read" * (start < len(data))
                break
        return found

    def _starts_message(self, head: bytes) -> bool:
        return bool(head) and head[0] in message_numbers(self._kind, self._version)

    def _in_words(self, text: str, line: int | None) -> list[Found]:
        found = self._best_reading(text, line)
        if taken := reading_taken(text, b"".join(one.data for one in found)):
            if found[0].reading:
                found[0].reading.remarks.append(taken)
            else:
                found[0].error += f" ({taken})"
        return found

    def _best_reading(self, text: str, line: int | None) -> list[Found]:
        tried = []
        for data in spellings(text):
            tried.append(found := self._in_bytes(data, line))
            if all(one.sound for one in found):
                return found
        try:
            first = self._in_bytes(likeliest(text), line)
        except WireError as error:
            first = [Found(line, error=str(error))]
        return max([first, *tried], key=_soundness)

    def _in_lines(self, lines: list[_Line]) -> list[Found]:
        return self._in_words("\n".join(text for _, text in lines), lines[0][0] if lines else None)

    def _in_row(self, number: int, text: str) -> list[Found]:
        """The cells of a row that are of this kind, such as one column of `user data;shaped data`."""
        cells: list[Found] = []
        for pattern in _CELL_BREAKS:
            words = [word.strip() for word in pattern.split(text)]
            if len(words) > 1 and (long := [word for word in words if len(word) >= _LEAST_CELL]):
                cells = [one for word in long for one in self._in_words(word, number)]
                sound = [one for one in cells if one.sound]
                # A cell of the same size as a sound one is no other column, but a damaged message.
                sizes = {len(one.data) for one in sound}
                if sound:
                    return [one for one in cells if one.sound or len(one.data) in sizes]
        whole = self._in_words(text, number)
        if cells and ";" in text and not any(one.sound for one in whole):
            return [max(cells, key=lambda one: (bool(one.reading), len(one.data)))]
        return whole

    def _in_list(self, lines: list[_Line]) -> list[Found]:
        lines = [line for line in lines if line[1].strip('[]{}(),;" \t')]
        rows = [self._in_row(*line) for line in lines]
        # The heads of the columns, and Excel's `sep=;` above them.
        for _, text in lines[: min(2, len(lines) - 1)]:
            if rows[0][0].reading or _HEX_RUN.search(text.replace(" ", "")):
                break
            del rows[0]
        return [one for row in rows for one in row]

    def _in_tgm(self, lines: list[_Line]) -> Iterator[Found]:
        """`.NROFTGMS` counts the telegrams, and each follows a `.TGML` or `.TGMS`."""
        sections: list[tuple[str, list[_Line]]] = [("", [(0, "")])]  # For a title above the first.
        for number, line in lines:
            if match := _DIRECTIVE.match(line):
                sections.append((match[1].upper(), [(number, match[2])]))
            else:
                sections[-1][1].append((number, line))
        telegrams = [body for name, body in sections if name in ("TGM", "TGML", "TGMS")]
        for body in telegrams:
            yield from self._in_lines(body)
        for name, ((number, count), *_) in sections:
            if name == "NROFTGMS" and count.strip().lstrip("0") != str(len(telegrams)).lstrip("0"):
                yield Found(
                    number, error=f".NROFTGMS says {count.strip():.20}, but there are {len(telegrams)}"
                )
        if not telegrams:
            yield Found(error="no line starts with .TGML or .TGMS")


def _soundness(found: list[Found]) -> int:
    return sum(one.sound for one in found)
