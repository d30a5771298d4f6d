"""Finds the records in a recorder's file, and the next sound one after damage.

A record has no check sum and no mark at its start. Its length must suit its layout, and lead to another.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from etcs_orchestrator.messages.fitting import fits
from etcs_orchestrator.messages.log_file import PIECE, Piece
from etcs_orchestrator.messages.records import LEAST_BYTES, MOST_BYTES, Layouts, Record
from etcs_wire import DecodeError

_AHEAD = 3 * MOST_BYTES  # Enough for a record, one that starts inside it, and the one after that.
_SAMPLE_BYTES = 1 << 15
_VERSION_2_1 = 33


class Placed(NamedTuple):
    offset: int  # Of its first byte, counted from 0.
    line: int | None
    record: Record


class Damage(NamedTuple):
    offset: int
    line: int | None
    size: int
    cause: str
    filling: bool = False  # Only zeros or ones, up to the end of the file.


class _Window:
    """The part of the file that is in hand. All places are offsets in the file."""

    def __init__(self, pieces: Iterable[Piece]) -> None:
        self._pieces = iter(pieces)
        self._lines: deque[tuple[int, int | None]] = deque()  # Where each piece ends, and its line.
        self._flaws: deque[tuple[int, int, str]] = deque()
        self.data = b""
        self.start = self.end = 0
        self._exhausted = False

    def move_to(self, offset: int) -> None:
        """Forgets what lies before, and reads ahead."""
        while self._lines and self._lines[0][0] <= offset:
            self._lines.popleft()
        while self._flaws and self._flaws[0][1] <= offset:
            self._flaws.popleft()
        if self._exhausted or self.end >= offset + _AHEAD:
            return
        parts, self.start = [self.data[offset - self.start :]], offset
        for piece in self._pieces:
            parts.append(piece.data)
            if piece.flaw:
                self._flaws.append((self.end, self.end + len(piece.data), piece.flaw))
            if piece.data:
                self.end += len(piece.data)
                self._lines.append((self.end, piece.line))
            if self.end >= offset + PIECE:
                break
        else:
            self._exhausted = True
        self.data = b"".join(parts)

    @property
    def line(self) -> int | None:
        """That of the offset last moved to."""
        return self._lines[0][1] if self._lines else None

    def part(self, start: int, end: int) -> bytes:
        return self.data[start - self.start : end - self.start]

    def flaw(self, start: int, end: int) -> str:
        for first, last, cause in self._flaws:
            if first >= end:
                break
            if last > start:
                return cause
        return ""


class _Walk:
    def __init__(self, pieces: Iterable[Piece], layouts: Layouts) -> None:
        self._window, self._layouts = _Window(pieces), layouts
        self._engine: int | None = None
        # A known number and a length with room for the header. Erased memory is all ones.
        numbers = re.escape(bytes(sorted(layouts.numbers)))
        self._start = re.compile(b"(?=[%b][\x04-\xff])(?!\xff{%d})" % (numbers, LEAST_BYTES))

    def _at(self, offset: int) -> Record | str:
        """The record that starts there, or why none does."""
        window = self._window
        head = window.part(offset, offset + 3)
        if flaw := window.flaw(offset, offset + 3):
            return flaw
        if head[0] not in self._layouts.numbers:
            return f"NID_MESSAGE is {head[0]}, which is undefined"
        size = int.from_bytes(head[1:]) >> 5
        if flaw := window.flaw(offset, offset + size):
            return flaw
        if len(head) < 3 or offset + size > window.end:
            said = f", and L_MESSAGE says {size}" if len(head) == 3 else ""
            return f"the file ends after {window.end - offset} bytes of a record{said}"
        try:
            return self._layouts.read(window.part(offset, offset + size))
        except DecodeError as error:
            return str(error)

    def _next(self, offset: int) -> Record | str | None:
        """As `_at`, but None at the end of the file."""
        return None if offset == self._window.end else self._at(offset)

    def _engine_at(self, offset: int) -> int | None:
        """NID_ENGINE, if a sound header starts there."""
        head = self._window.part(offset, offset + LEAST_BYTES)
        if len(head) < LEAST_BYTES or head[0] not in self._layouts.numbers:
            return None
        header, spare = self._layouts.header(head)
        return None if spare else header["NID_ENGINE"]

    def _is_sure(self, offset: int) -> bool:
        """Whether a record starts there by more than chance. The cheap questions come first."""
        if (engine := self._engine_at(offset)) is None:
            return False
        head = self._window.part(offset, offset + 3)
        end = offset + (int.from_bytes(head[1:]) >> 5)
        following = self._engine_at(end)
        # Zeros are no witness: they are what most bytes of a record hold.
        of_this_train = engine == self._engine or (engine and engine == following)
        if not of_this_train and (following is None and end != self._window.end and self._engine is not None):
            return False
        found = self._at(offset)
        return isinstance(found, Record) and bool(of_this_train or not found.body.loose)

    def _search(self, start: int, end: int) -> int | None:
        window = self._window
        for match in self._start.finditer(
            window.data, start - window.start, end - window.start + LEAST_BYTES
        ):
            if (offset := window.start + match.start()) >= end:
                break
            if self._is_sure(offset):
                return offset
        return None

    def _hint(self, offset: int) -> str:
        size = int.from_bytes(self._window.part(offset + 1, offset + 3)) >> 5
        data, other = self._window.part(offset, offset + size), 2 if self._layouts.version == 2.1 else 2.1
        better = fits("jru", data, other) and not fits("jru", data, self._layouts.version)
        return f" (it would fit --system-version {other})" if better else ""

    def _skip(self, offset: int, cause: str) -> Damage:
        window, line, start = self._window, self._window.line, offset + 1
        values = set(window.part(offset, start))  # Of the bytes skipped, for as long as they are all one.
        flawed = bool(window.flaw(offset, start))
        while start < window.end:
            window.move_to(start)
            end = min(window.end, start + MOST_BYTES)
            if (found := self._search(start, end)) is not None:
                return Damage(offset, line, found - offset, cause)
            values.update(window.part(start, end) if len(values) == 1 else b"")
            flawed = flawed or bool(window.flaw(start, end))
            start = end
        return Damage(offset, line, window.end - offset, cause, values in ({0}, {255}) and not flawed)

    def __iter__(self) -> Iterator[Placed | Damage]:
        window, offset = self._window, 0
        window.move_to(0)
        found = self._next(0)
        while found is not None:
            if isinstance(found, Record):
                end = offset + len(found.data)
                following = self._next(end)
                in_step = following is None or (isinstance(following, Record) and not following.spare)
                # One that has lost bytes takes in the start of the next, and may decode all the same.
                inside = None if in_step and not found.body.loose else self._search(offset + 1, end)
                if inside is not None:
                    found = f"it is cut short, at {inside - offset} of its {len(found.data)} bytes"
                elif found.spare and (found.body.loose or not in_step):
                    found = found.spare
                else:
                    self._engine = found.header["NID_ENGINE"]
                    yield Placed(offset, window.line, found)
                    window.move_to(offset := end)
                    found = following
                    continue
            damage = self._skip(offset, found + self._hint(offset))
            yield damage
            window.move_to(offset := offset + damage.size)
            found = self._next(offset)


def read_log(pieces: Iterable[Piece], layouts: Layouts) -> Iterator[Placed | Damage]:
    return iter(_Walk(pieces, layouts))


def guess_version(pieces: Iterator[Piece]) -> tuple[float, Iterator[Piece]]:
    """The version by which the start of the file reads best, and all the pieces again."""
    sample, size = [], 0
    for piece in pieces:
        sample.append(piece)
        if (size := size + len(piece.data) + 1) >= _SAMPLE_BYTES:
            break

    def merit(version: float) -> tuple[int, bool]:
        records = [one.record for one in read_log(sample, Layouts(version)) if isinstance(one, Placed)]
        sound = [one for one in records if not one.spare and not one.body.spare]
        # Only an on-board of SRS 3.6.0 operates version 2.1.
        operated = sum(one.header["M_VERSION"] == _VERSION_2_1 for one in sound) > min(1, len(sound) - 1) >= 0
        return len(sound), operated == (version == 2.1)

    return max((2, 2.1), key=merit), chain(sample, pieces)
