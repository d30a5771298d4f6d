"""The ways in which people and tools write bytes down."""

import base64
import binascii
import codecs
import re
from collections.abc import Iterator
from contextlib import suppress

from etcs_orchestrator.text.textfile import encoding_of
from etcs_wire import DecodeError, WireError, parse_hex

_COMMENT = re.compile(r"#.*|(?:^|(?<=\s))//(?:\s.*|$)|^\s*//[^+/=]*\s.*")
_OFFSET = re.compile(r"\s*(?:0x)?([0-9A-Fa-f]{4,16})(?::\s*|\s+|$)(.*)", re.DOTALL)
_PRINTED = re.compile(r"\s+[|>].*[|<]\s*$|(?<=[0-9A-Fa-f]{2}) {2,}(?![0-9A-Fa-f]{2}(?: |$)).*", re.DOTALL)
_BASE64 = re.compile(r"[A-Za-z0-9+/_-]{4,}={0,2}")
_NOT_TEXT = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_NUMBERS = re.compile(r"[\s\[{(]*+(-?\d{1,3}(?:[\s,]++-?\d{1,3})++)[\s,\]});]*+", re.ASCII)
_TEXT_SHARE = 0.7


def _any_byte(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return " " if error.object[error.start : error.end] == b"\xa0" else "\ufffd", error.end


#: As "replace", but the no-break space of Windows-1252 is read as a space.
ANY_BYTE = "etcs-lab-any-byte"
codecs.register_error(ANY_BYTE, _any_byte)


def is_text(head: bytes) -> bool:
    """By the start of a file. Text about bytes is mostly ASCII, and coded messages are full of controls."""
    text = head.decode(encoding_of(head), ANY_BYTE).rstrip("\0")
    plain = sum(
        (character.isascii() and character.isprintable()) or character.isspace() for character in text
    )
    return bool(text) and plain >= _TEXT_SHARE * len(text) and len(_NOT_TEXT.findall(text)) <= len(text) // 50


def without_comment(line: str) -> str:
    return _COMMENT.sub("", line) if "#" in line or "//" in line else line


class Dump:
    """Takes the offsets and the printed characters off the lines of xxd, hexdump -C and od -A x -t x1."""

    def __init__(self, first_lines: list[str]) -> None:
        """Offsets are known by counting the bytes between them, since data may start with zeros too."""
        found = [match for line in first_lines[:2] if (match := _OFFSET.fullmatch(line))]
        self.active = False
        if found and len(found) == len(first_lines[:2]) and not int(found[0][1], 16):
            digits = len(re.findall("[0-9A-Fa-f]", _PRINTED.sub("", found[0][2])))
            marked = ":" in first_lines[0] or "|" in first_lines[0]
            self.active = 2 * int(found[1][1], 16) == digits > 0 if found[1:] else marked and digits > 0
        self._colon = self.active and ":" in first_lines[0][:20]

    def data(self, line: str) -> str:
        if not self.active or not (match := _OFFSET.fullmatch(line)):
            return line
        # After an offset with a colon, two spaces end the bytes whatever follows.
        return match[2].partition("  ")[0] if self._colon else _PRINTED.sub("", match[2])


def _from_base64(text: str) -> bytes | None:
    packed = "".join(text.split()).strip("\"'")
    if not _BASE64.fullmatch(packed):
        return None
    try:
        return base64.b64decode(packed.rstrip("=") + "==", altchars=b"-_")
    except binascii.Error:
        return None


def _numbers(text: str) -> list[str]:
    found = _NUMBERS.fullmatch(text)
    return re.findall(r"-?\d+", found[1]) if found else []


def _as_list(text: str) -> bool:
    return any(sign in text for sign in ",[{(")


def _from_decimal(text: str) -> bytes | None:
    """Java prints a byte above 127 as a negative number."""
    numbers = [int(word) for word in _numbers(text)]
    fitting = numbers and all(-128 <= number <= 255 for number in numbers)
    return bytes(number % 256 for number in numbers) if fitting else None


def _only_decimal(text: str) -> bool:
    """A byte in hex has two digits. Spaces alone may also break hex at any other place."""
    return _as_list(text) and any(len(word) != 2 or word[0] == "-" for word in _numbers(text))


def reading_taken(text: str, data: bytes) -> str:
    """For a text that could be decimal or hex, the one that gave these bytes."""
    decimal = _from_decimal(text)
    if decimal is None or _only_decimal(text):
        return ""
    if data == decimal:
        return "the numbers were read as decimal bytes; write 0x before each for hex"
    return "the numbers were read as hex, though they could be decimal bytes" * _as_list(text)


def spellings(text: str) -> Iterator[bytes]:
    """The bytes that a text may stand for, the likeliest first."""
    decimal = _from_decimal(text)
    if _only_decimal(text):
        yield from [decimal] if decimal else []
        return
    uneven = len({len(word) for word in _numbers(text)}) > 1
    if decimal and uneven:
        yield decimal
    with suppress(WireError):
        yield parse_hex(text)
    if re.fullmatch(r"[01\s]{16,}", text) and (bits := "".join(text.split())):
        yield int(bits + "0" * (-len(bits) % 8), 2).to_bytes((len(bits) + 7) // 8)
    if decimal and not uneven:
        yield decimal
    if data := _from_base64(text):
        yield data


def likeliest(text: str) -> bytes:
    """For a text of which no reading decodes. Raises what is wrong with it as hex, unless it is base64."""
    if _only_decimal(text):
        if decimal := _from_decimal(text):
            return decimal
        wrong = next(word for word in _numbers(text) if not -128 <= int(word) <= 255)
        raise DecodeError(f"{wrong} is no byte, in a list that was read as decimal")
    letters = re.findall("[G-WYZg-wyz+/]", text)
    if (len(letters) >= 4 and len(text.split()) <= text.count("\n") + 1) and (data := _from_base64(text)):
        return data
    return parse_hex(text)
