"""Messages of the node protocol as plain data, as traces and JSON lines show them.

Enum values are their lower-case names, without the prefix. Bytes are hex.
"""

import re
from collections.abc import Callable
from functools import cache
from typing import Any

from google.protobuf.descriptor import FieldDescriptor
from google.protobuf.message import Message


@cache
def enum_names(enum: Any) -> dict[int, str]:
    prefix = re.sub(r"(?<!^)(?=[A-Z])", "_", enum.name).upper() + "_"
    return {value.number: value.name.removeprefix(prefix).lower() for value in enum.values}


def is_map(field: Any) -> bool:
    return bool(field.message_type and field.message_type.GetOptions().map_entry)


def _converter(field: Any) -> Callable[[Any], Any] | None:
    if is_map(field):
        return lambda entries: {str(key): value for key, value in sorted(entries.items())}  # As JSON needs.
    one: Callable[[Any], Any] | None = None
    if field.enum_type:
        names = enum_names(field.enum_type)
        one = lambda number: names.get(number, number)  # noqa: E731
    elif field.message_type:
        one = to_data
    elif field.type == FieldDescriptor.TYPE_BYTES:
        one = bytes.hex
    if field.is_repeated:
        return list if one is None else lambda values: [one(value) for value in values]
    return one


@cache
def _fields(descriptor: Any) -> list[tuple[str, bool, Callable[[Any], Any] | None]]:
    return [(field.name, field.has_presence, _converter(field)) for field in descriptor.fields]


def to_data(message: Message) -> dict[str, Any]:
    """Every field but the absent ones. Several times faster than protobuf's `MessageToDict`."""
    data = {}
    for name, optional, convert in _fields(message.DESCRIPTOR):
        if not optional or message.HasField(name):
            value = getattr(message, name)
            data[name] = convert(value) if convert else value
    return data
