"""Makes a command's arguments and output the same on Windows as elsewhere."""

import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from glob import glob

# With a folder or an extension, a pattern is meant for files. `5100400.*` is meant for case ids.
_OF_FILES = re.compile(r"[/\\]|\.[a-z]+$", re.I)


def windows_arguments(given: Iterable[str]) -> Iterator[str]:
    """Does what a POSIX shell would have done.

    Typer's own version also expands variables in any text, and takes every pattern for one of files.
    """
    for word in given:
        if re.fullmatch(r"'[^']*'", word):  # cmd.exe leaves single quotes in place.
            yield word[1:-1]
            continue
        if re.match(r"~[/\\]", word):
            word = os.path.expanduser(word)
        wild = re.search(r"[*?]", word) and _OF_FILES.search(word)
        # Brackets are plain letters in a Windows pattern.
        yield from (sorted(glob(word.replace("[", "[[]"), recursive=True)) if wild else []) or [word]


def arguments() -> list[str]:
    return list(windows_arguments(sys.argv[1:])) if sys.platform == "win32" else sys.argv[1:]


def set_up_output() -> None:
    """Files and pipes get UTF-8, which the lab reads back. Windows would give them its legacy code page."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=stream.encoding if chosen else "utf-8", errors="backslashreplace")
