"""The one place where users' bytes become text."""

import codecs
import io
from collections.abc import Iterator
from pathlib import Path

from etcs_orchestrator.text.errors import InputError

MAX_BYTES = 1 << 20

# UTF-32 first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of its first, ASCII, character (YAML 1.2, 5.2).
    if data[:1] == b"\0":
        return "utf-16-be"
    return "utf-16-le" if data[1:2] == b"\0" else "utf-8"


def decode_text(data: bytes, name: str, max_bytes: int = MAX_BYTES) -> str:
    """Text with plain line ends, from UTF-8, UTF-16 or UTF-32. A code page is never guessed."""
    if len(data) > max_bytes:
        raise InputError(f"{name}: larger than the limit of {max_bytes // 1024} KiB")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"{name}:{line}: byte 0x{data[error.start]:02X} is not {encoding.upper()} text; "
            "save the file as UTF-8"
        ) from None
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def read_bytes(path: Path, max_bytes: int = MAX_BYTES) -> bytes:
    """At most one byte more than the limit, so that a huge file is refused without being read."""
    try:
        with path.open("rb") as file:
            return file.read(max_bytes + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


def read_text(path: Path, max_bytes: int = MAX_BYTES) -> str:
    return decode_text(read_bytes(path, max_bytes), str(path), max_bytes)


def read_lines(path: Path, max_characters: int) -> Iterator[str]:
    """For a file of any size. A byte that is not UTF-8 becomes a lone surrogate, and spoils only its line."""
    try:
        with path.open("rb") as file:
            encoding = _encoding(file.peek(4))
            text = io.TextIOWrapper(file, encoding, "surrogateescape" if encoding == "utf-8" else "replace")
            for number, line in enumerate(iter(lambda: text.readline(max_characters + 1), ""), 1):
                if len(line) > max_characters:
                    raise InputError(f"{path}:{number}: longer than the limit of {max_characters} characters")
                yield line.lstrip("\ufeff").rstrip("\x1a")
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
