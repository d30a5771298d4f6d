"""The files that a scenario includes. A user's own are attached to its text, and so go wherever it goes."""

import re
from collections.abc import Sequence
from pathlib import Path, PurePosixPath

from etcs_orchestrator.scenario.shelf import DEFINITIONS, LINE, collections, file_of
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.model import choice
from etcs_orchestrator.text.textfile import MAX_BYTES, read_text

TABLES = (".csv", ".tsv")
_OWN = (DEFINITIONS, LINE, *TABLES)
_HEAD, _MARGIN = "#included ", "#|"


def is_own(name: str) -> bool:
    return name.lower().endswith(_OWN)


def included_name(given: str) -> str:
    """A collection of the lab, or a path from the folder of the scenario."""
    if is_own(name := given.strip().replace("\\", "/")) and name.isprintable():
        return name
    if PurePosixPath(name).suffix:
        raise ValueError(f"'{name:.70}' cannot be included: its name must end in {', '.join(_OWN)}")
    return choice(given, "collection", tuple(collections()))


def detached(text: str) -> tuple[str, dict[str, str]]:
    """The scenario itself, and the text of each attached file by its name."""
    own, *parts = re.split(f"(?m)^{_HEAD}(.+)\n(?={re.escape(_MARGIN)})", text)
    files = {}
    for name, body in zip(parts[::2], parts[1::2], strict=True):
        lines = body.rstrip("\n").split("\n")
        if not all(line.startswith(_MARGIN) for line in lines):
            return text, {}  # Mere comments: the scenario goes on after them.
        files[name.strip()] = "".join(f"{line.removeprefix(_MARGIN)}\n" for line in lines)
    return own, files


def attached(text: str, path: Path, names: Sequence[str]) -> str:
    """Reads the included files that the text does not carry yet."""
    there = detached(text)[1]
    for name in dict.fromkeys(name for name in names if is_own(name) and name not in there):
        try:
            lines = read_text(path.parent / name).removesuffix("\n").split("\n")
        except InputError as error:
            raise InputError(f"{error} (included by {path})") from None
        text = text.removesuffix("\n") + f"\n{_HEAD}{name}\n" + "".join(f"{_MARGIN}{one}\n" for one in lines)
        if len(text.encode()) > MAX_BYTES:
            raise InputError(f"{path}: with {name}, larger than the limit of {MAX_BYTES // 1024} KiB")
    return text


def files_of(text: str, names: Sequence[str]) -> dict[str, str]:
    """The text of each included file, by its file name. It reads none of a user's."""
    there = detached(text)[1]
    for name in names:
        if is_own(name) and name not in there:
            raise ValueError(
                f"'{name:.70}' has not come with the scenario; 'etcs-lab pack' attaches what a file includes"
            )
    return dict(
        (name, there[name]) if is_own(name) else (file_of(name), collections()[name]) for name in names
    )
