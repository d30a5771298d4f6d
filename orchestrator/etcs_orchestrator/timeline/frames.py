"""Reads a trace file, one line at a time."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import orjson

from etcs_orchestrator.text.textfile import read_lines

MAX_LINE_CHARACTERS = 1 << 22
_MAX_DEPTH = 16
_HEAD = {"seq": int, "t_ms": int, "phase": str, "interface": str, "source": str, "target": str}


class Frame(NamedTuple):
    seq: int
    t_ms: int
    phase: str
    interface: str
    source: str
    target: str
    kind: str  # The codec of `data`; without `data`, the name of the typed payload.
    data: bytes | None
    values: dict[str, Any]  # The typed payload, or what goes with `data` on its link.
    fault: str | None


class Damage(NamedTuple):
    line: int
    cause: str


def read_frames(path: Path) -> Iterator[Frame | Damage]:
    for number, line in enumerate(read_lines(path, MAX_LINE_CHARACTERS), 1):
        if not line.strip():
            continue
        try:
            yield _frame(orjson.loads(line))
        except orjson.JSONDecodeError as error:
            cut = not line.endswith("\n") and line.startswith("{")
            yield Damage(
                number, "the file ends within a frame" if cut else f"no JSON at column {error.colno}"
            )
        except ValueError as error:
            yield Damage(number, str(error))


def _member(line: dict[str, Any], key: str, kind: type, default: Any = None) -> Any:
    value = line.get(key, default)
    if type(value) is not kind:
        expected = {int: "a whole number", str: "text", dict: "an object"}[kind]
        raise ValueError(f"'{key}' should be {expected}" if key in line else f"no frame: it lacks '{key}'")
    return value


def _too_deep(value: Any, depth: int = 0) -> bool:
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return depth > _MAX_DEPTH or any(_too_deep(part, depth + 1) for part in parts)


def _frame(line: Any) -> Frame:
    if not isinstance(line, dict):
        raise ValueError("no frame: expected a JSON object")
    head = {key: _member(line, key, kind) for key, kind in _HEAD.items()}
    data = None
    if "hex" in line:
        kind, values, digits = (
            _member(line, "kind", str),
            _member(line, "link", dict, {}),
            _member(line, "hex", str),
        )
        try:
            data = bytes.fromhex(digits)
        except ValueError:
            raise ValueError("'hex' should be two hex digits for each byte") from None
    else:
        payload = _member(line, "data", dict)
        if len(payload) != 1:
            raise ValueError("'data' should hold one payload")
        (kind,) = payload
        values = _member(payload, kind, dict)
    if _too_deep(values):
        raise ValueError(f"it is nested more than {_MAX_DEPTH} deep")
    return Frame(**head, kind=kind, data=data, values=values, fault=_member(line, "fault", str, "") or None)
