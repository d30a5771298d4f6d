"""The one place where users' bytes become text."""

import codecs
import io
import re
from collections.abc import Iterator
from pathlib import Path

from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.notices import notice

MAX_BYTES = 1 << 20

# UTF-32 first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Latin letters, dashes and quotes in UTF-8. As Windows-1252 these are pairs like "Ã©", which nobody writes.
_SURELY_UTF_8 = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x89][\x80-\xbf]|\xef\xbb\xbf")
_BINARY = re.compile(rb"[\x00-\x06\x0e-\x19]")


def encoding_of(data: bytes) -> str:
    """The form of Unicode that the first four bytes point to."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of its first, ASCII, character (YAML 1.2, 5.2).
    if data[:1] == b"\0":
        return "utf-16-be"
    return "utf-16-le" if data[1:2] == b"\0" else "utf-8"


def _windows_1252(data: bytes) -> str | None:
    """Nothing for damaged UTF-8 or a binary file, which would be read as nonsense."""
    if _SURELY_UTF_8.search(data) or _BINARY.search(data):
        return None
    sound = data.decode("utf-8", "ignore")
    if len(sound) - len(sound.encode("ascii", "ignore")) > len(data) - len(sound.encode()):
        return None  # More letters of some other script than stray bytes.
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        return None


def _word_at(text: str, index: int) -> str:
    before = re.split(r"[ \t\r\n]", text[max(0, index - 20) : index])[-1]
    return before + re.split(r"[ \t\r\n]", text[index : index + 20])[0]


def decode_text(data: bytes, name: str, max_bytes: int = MAX_BYTES) -> str:
    """Text with plain line ends, from UTF-8, UTF-16, UTF-32 or, with a notice, Windows-1252."""
    if len(data) > max_bytes:
        raise InputError(f"{name}: larger than the limit of {max_bytes // 1024} KiB")
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = len(re.split(r"\r\n?|\n", data[: error.start].decode(encoding, "replace")))
        if encoding != "utf-8" or (legacy := _windows_1252(data)) is None:
            raise InputError(
                f"{name}:{line}: byte 0x{data[error.start]:02X} is not {encoding.upper()} text; "
                "save the file as UTF-8"
            ) from None
        text = legacy
        notice(
            f"{name}:{line}: not UTF-8, so it is read as Windows-1252, which gives "
            f"'{_word_at(text, error.start)}'; if that is wrong, save the file as UTF-8"
        )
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
            encoding = encoding_of(file.peek(4))
            text = io.TextIOWrapper(file, encoding, "surrogateescape" if encoding == "utf-8" else "replace")
            for number, line in enumerate(iter(lambda: text.readline(max_characters + 1), ""), 1):
                if len(line) > max_characters:
                    raise InputError(f"{path}:{number}: longer than the limit of {max_characters} characters")
                yield line.lstrip("\ufeff").rstrip("\x1a")
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
