"""What has been read of the shipped scenarios, kept beside the bytecode so that `list` reads none again."""

import contextlib
import os
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import orjson

from etcs_orchestrator.scenario import header
from etcs_orchestrator.scenario.header import Header

FILE = Path(__file__).with_name("__pycache__") / "catalogue.json"


def _stamp(path: str) -> list[int]:
    status = os.stat(path)
    return [status.st_size, status.st_mtime_ns]


def _load(reader: list[int]) -> dict[str, Any]:
    with contextlib.suppress(OSError, ValueError, LookupError, TypeError):
        stored = orjson.loads(FILE.read_bytes())
        if stored["reader"] == reader:
            return dict(stored["files"])
    return {}


def _store(reader: list[int], files: dict[str, Any]) -> None:
    """An installation that cannot be written to goes without."""
    with contextlib.suppress(OSError):
        FILE.parent.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=FILE.parent) as folder:
            draft = Path(folder, FILE.name)
            draft.write_bytes(orjson.dumps({"reader": reader, "files": files}))
            draft.replace(FILE)


def heads(paths: Iterable[str], read: Callable[[str], tuple[str, Header]]) -> list[tuple[str, str, Header]]:
    """Each path with its text and head. `read` is asked only for files that are new or have changed."""
    reader = _stamp(header.__file__)
    known, files, found = _load(reader), {}, []
    for path in paths:
        stamp, entry = _stamp(path), known.get(path)
        if entry is None or entry[0] != stamp:
            text, head = read(path)
            entry = [stamp, text, head.model_dump(mode="json")]
        files[path] = entry
        found.append((path, entry[1], Header.model_construct(**entry[2])))
    if files != known:
        _store(reader, files)
    return found
