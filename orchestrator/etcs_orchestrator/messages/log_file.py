"""The bytes of a recorder's file, binary or hex, a piece at a time."""

import io
import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from etcs_orchestrator.messages.notations import ANY_BYTE, Dump, is_text, without_comment
from etcs_orchestrator.text.textfile import encoding_of

PIECE = 1 << 15

_SEPARATORS = re.compile(r"""[\s,;:_\-"'\[\]{}()\\\ufeff\u200b\x1a]+""")
_PREFIXED = re.compile(r"(?<![0-9A-Za-z])0?[xX]([0-9A-Fa-f]+)")
_NOT_HEX = re.compile(r"[^0-9A-Fa-f]")
_LAST_WORD = re.compile(r"(?<=[^0-9A-Za-z])[0-9A-Za-z]{1,4200}\Z")


class Piece(NamedTuple):
    data: bytes
    line: int | None = None  # None in a binary file.
    flaw: str = ""  # Why these bytes only stand in for text that is no hex.


class _Replayed(io.RawIOBase):
    """A stream with its first bytes put back, since a pipe cannot be wound back."""

    def __init__(self, head: bytes, rest: io.BufferedIOBase) -> None:
        self._head, self._rest = io.BytesIO(head), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "bytearray | memoryview") -> int:  # type: ignore[override]
        return self._head.readinto(buffer) or self._rest.readinto(buffer)


def pieces(file: io.BufferedIOBase) -> Iterator[Piece]:
    head = file.read(4096)
    if is_text(head):
        stream = io.BufferedReader(_Replayed(head, file))
        yield from _of_hex(io.TextIOWrapper(stream, encoding_of(head), ANY_BYTE))
    else:
        yield from map(Piece, chain([head], iter(lambda: file.read(PIECE), b"")))


def _stretches(text: io.TextIOWrapper) -> Iterator[tuple[int, str, bool]]:
    """Each line with its number, and whether it has ended. One of any length comes in several stretches."""
    number, carried, in_comment = 1, "", False
    for read in iter(lambda: text.readline(PIECE), ""):
        ended = len(read) < PIECE or read.endswith("\n")
        whole, carried = "" if in_comment else carried + read, ""
        stretch = without_comment(whole).lstrip("\ufeff")
        in_comment = not ended and (in_comment or "#" in whole)
        if not ended and not in_comment and (word := _LAST_WORD.search(stretch, len(stretch) - 4200)):
            stretch, carried = stretch[: word.start()], word[0]
        if stretch.strip():
            yield number, stretch, ended
        number += ended
    if carried:
        yield number, carried, True


def _of_hex(text: io.TextIOWrapper) -> Iterator[Piece]:
    stretches = _stretches(text)
    first = list(islice(stretches, 2))
    dump = Dump([line.rstrip("\n") for _, line, _ in first])
    half, number = "", 0  # The first digit of a byte that the end of a stretch has cut.
    for number, line, ended in chain(first, stretches):
        line = half + dump.data(line.rstrip("\n"))
        half = ""
        try:
            yield Piece(bytes.fromhex(line), number)
            continue
        except ValueError:
            digits = _SEPARATORS.sub("", _PREFIXED.sub(lambda match: match[1].zfill(2), line))
        if len(digits) % 2 and not ended:
            digits, half = digits[:-1], digits[-1]
        if dump.active and digits == "*":
            yield Piece(b"\0", number, "the dump leaves out lines that repeat; make it with -v")
        else:
            yield from _of_digits(digits, number)
    if half:
        yield from _of_digits(half, number)


def _of_digits(digits: str, line: int) -> Iterator[Piece]:
    """Text that is no hex spoils only the bytes from its first wrong character to its last."""
    start = 0
    if wrong := [match.start() for match in _NOT_HEX.finditer(digits)]:
        for first, last in _clusters(wrong):
            yield Piece(bytes.fromhex(digits[start : first - first % 2]), line)
            start = last + 2 - last % 2
            yield Piece(bytes((start - first + 1) // 2), line, f"{digits[first]!r} is not a hex digit")
    rest = digits[start:]
    if len(rest) % 2:
        # Where the digit was lost cannot be told, so all of them are in doubt.
        yield Piece(bytes.fromhex(rest + "0"), line, "the line has an odd number of hex digits")
    else:
        yield Piece(bytes.fromhex(rest), line)


def _clusters(places: list[int]) -> Iterator[tuple[int, int]]:
    """Runs of places with no room for a record between them."""
    first = last = places[0]
    for place in places:
        if place - last > 64:
            yield first, last
            first = place
        last = place
    yield first, last
