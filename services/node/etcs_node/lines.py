"""The node protocol as JSON lines: a `Step` for the program to read, and the `StepReply` that it writes.

Lines are written in one spelling, that of a trace, and read in any that is unambiguous.
"""

import json
import math
import re
from contextlib import suppress
from difflib import get_close_matches
from functools import cache
from typing import Any, TypeVar

from google.protobuf.descriptor import FieldDescriptor

from etcs_node.plain import enum_names, is_map, to_data
from etcs_proto.v1 import node_pb2 as pb

M = TypeVar("M", pb.Step, pb.StepReply)

_TOP = "at the top"
_WHOLE = re.compile(r"[+-]?[0-9]{1,20}")
_TRUTH = {"true": True, "1": True, "false": False, "0": False}
_RANGES = {
    FieldDescriptor.CPPTYPE_UINT32: range(1 << 32),
    FieldDescriptor.CPPTYPE_UINT64: range(1 << 64),
    FieldDescriptor.CPPTYPE_INT32: range(-(1 << 31), 1 << 31),
    FieldDescriptor.CPPTYPE_INT64: range(-(1 << 63), 1 << 63),
    FieldDescriptor.CPPTYPE_ENUM: range(1 << 31),
}


class BadLine(ValueError):
    """The text names the place in the line, and the cause."""


def step_line(step: pb.Step) -> bytes:
    data = to_data(step)
    del data["close"]  # The end of its input closes a program's run.
    return json.dumps(data, separators=(",", ":")).encode() + b"\n"


def read_line(kind: type[M], line: bytes) -> M:
    try:
        data = json.loads(line.decode("utf-8-sig"), object_pairs_hook=_object)
    except UnicodeDecodeError as error:
        raise BadLine(f"byte {error.start + 1} is not UTF-8") from None
    except json.JSONDecodeError as error:
        raise BadLine(f"it is no JSON ({error.msg}: column {error.colno})") from None
    except RecursionError:
        raise BadLine("it is nested too deeply") from None
    try:
        return kind(**_message(kind.DESCRIPTOR, data, _TOP))
    except UnicodeEncodeError:
        raise BadLine("a text in it holds half of a surrogate pair") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise BadLine(f"'{key:.40}' is given twice")
        found[key] = value
    return found


def _folded(name: str) -> str:
    """The same for `due_ms` and `dueMs`."""
    return name.replace("_", "").lower()


@cache
def _fields(descriptor: Any) -> dict[str, Any]:
    return {_folded(field.name): field for field in descriptor.fields}


@cache
def _enum_numbers(enum: Any) -> dict[str, int]:
    short = {_folded(name): number for number, name in enum_names(enum).items()}
    return {_folded(value.name): value.number for value in enum.values} | short


def _unknown(place: str, what: str, given: str, names: list[str]) -> BadLine:
    near = get_close_matches(given.lower()[:100], names, n=1)
    hint = f"closest: '{near[0]}'" if near else f"one of {', '.join(names)}"
    return BadLine(f"{place}: unknown {what} '{given:.40}' ({hint})")


def _unfit(place: str, expected: str, value: Any) -> BadLine:
    found = (
        "a list" if isinstance(value, list) else "an object" if isinstance(value, dict) else json.dumps(value)
    )
    return BadLine(f"{place}: expected {expected}, found {found:.40}")


def _message(descriptor: Any, data: Any, place: str) -> dict[str, Any]:
    if not isinstance(data, dict):
        raise _unfit(place, "a JSON object", data)
    arguments: dict[str, Any] = {}
    for key, value in data.items():
        # A misspelt key that was ignored would make a correct device look silent.
        if (field := _fields(descriptor).get(_folded(key))) is None:
            raise _unknown(place, "key", key, list(descriptor.fields_by_name))
        if value is None:
            continue
        rivals = field.containing_oneof.fields if field.containing_oneof else [field]
        if given := [other.name for other in rivals if other.name in arguments]:
            raise BadLine(f"{place}: '{key}' cannot go with '{given[0]}'")
        here = key if place == _TOP else f"{place}.{key}"
        arguments[field.name] = _field(field, value, here)
    return arguments


def _field(field: Any, value: Any, place: str) -> Any:
    if is_map(field):
        if not isinstance(value, dict):
            raise _unfit(place, "a JSON object", value)
        key, entry = field.message_type.fields
        return {_value(key, k, place): _value(entry, one, f"{place}.{k:.40}") for k, one in value.items()}
    if field.is_repeated:
        items = value if isinstance(value, list) else [value]
        return [_value(field, item, f"{place}[{index}]") for index, item in enumerate(items)]
    return _value(field, value, place)


def _value(field: Any, value: Any, place: str) -> Any:
    if field.message_type:
        return _message(field.message_type, value, place)
    if field.type == FieldDescriptor.TYPE_STRING:
        if type(value) not in (str, int):
            raise _unfit(place, "text", value)
        return str(value)
    if field.type == FieldDescriptor.TYPE_BYTES:
        try:
            return bytes.fromhex(value.lower().removeprefix("0x"))
        except (AttributeError, ValueError):
            raise _unfit(place, "hex in quotes, two digits for each byte", value) from None
    if field.type == FieldDescriptor.TYPE_BOOL:
        if isinstance(value, list | dict) or str(value).lower() not in _TRUTH:
            raise _unfit(place, "true or false", value)
        return _TRUTH[str(value).lower()]
    if field.enum_type and isinstance(value, str) and not _WHOLE.fullmatch(value):
        if (number := _enum_numbers(field.enum_type).get(_folded(value))) is None:
            raise _unknown(place, "value", value, list(enum_names(field.enum_type).values()))
        return number
    if field.cpp_type not in _RANGES:
        return _real(value, place)
    return _whole(value, _RANGES[field.cpp_type], place)


def _real(value: Any, place: str) -> float:
    with suppress(ValueError, OverflowError):
        if type(value) in (int, float, str) and math.isfinite(number := float(value)):
            return number
    raise _unfit(place, "a number", value)


def _whole(value: Any, allowed: range, place: str) -> int:
    in_quotes = isinstance(value, str) and _WHOLE.fullmatch(value.strip())
    if not (type(value) is int or in_quotes or (isinstance(value, float) and value.is_integer())):
        raise _unfit(place, "a whole number", value)
    if int(value) not in allowed:
        raise _unfit(place, f"a number from {allowed.start} to {allowed.stop - 1}", value)
    return int(value)
