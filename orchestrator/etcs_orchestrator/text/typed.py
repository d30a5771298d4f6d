"""Typed frames as plain data and back. Enum values are their lower-case names, without the prefix."""

import re
from typing import Any, TypeVar

from google.protobuf.descriptor import FieldDescriptor
from google.protobuf.message import Message

from etcs_node.plain import enum_names as enum_names
from etcs_node.plain import is_map
from etcs_node.plain import to_data as to_data
from etcs_orchestrator.text.dialling import radio_number
from etcs_orchestrator.text.errors import closest
from etcs_orchestrator.text.model import BadKey, choice, listed
from etcs_orchestrator.text.yamlfile import as_text

P = TypeVar("P", bound=Message)


def field_named(descriptor: Any, key: str) -> Any:
    names = list(descriptor.fields_by_name)
    if key.lower() not in names:
        hint = closest(key, names) or f" (one of {', '.join(names)})"
        raise BadKey(f"unknown key '{key}'{hint}", key)
    return descriptor.fields_by_name[key.lower()]


def plain_value(field: Any, value: Any) -> Any:
    """A user's value for one scalar field, spelt as `to_data` would."""
    if field.enum_type:
        names = tuple(name for name in enum_names(field.enum_type).values() if name != "unspecified")
        return choice(value, field.name, names)
    if field.type == FieldDescriptor.TYPE_BOOL:
        words = ("true", "on", "yes", "false", "off", "no")
        return choice(value, field.name, words) in words[:3]
    if field.type == FieldDescriptor.TYPE_STRING:
        return as_text(value)
    if field.type == FieldDescriptor.TYPE_BYTES:
        return bytes.fromhex(str(as_text(value)))
    if field.type == FieldDescriptor.TYPE_DOUBLE:
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise ValueError(f"'{field.name}' should be a number; found '{value}'")
        return float(value)
    if field.name == "nid_radio":
        return int(radio_number(field.name, value))
    return _whole(field.name, value)


def _whole(name: str, value: Any) -> int:
    if isinstance(value, bool) or not re.fullmatch(r"-?\d{1,20}", str(value)):
        raise ValueError(f"'{name}' should be a whole number; found '{as_text(value)}'")
    return int(value)


def _key(field: Any, given: Any) -> str | int:
    named = field.message_type.fields_by_name["key"].type == FieldDescriptor.TYPE_STRING
    return str(given).upper() if named else _whole(field.name, given)


def _value(field: Any, value: Any) -> Any:
    if field.message_type:
        # A list stands for the `Numbers` message that wraps it.
        wrapped = {"values": value} if field.message_type.name == "Numbers" else value
        return _arguments(field.message_type, wrapped)
    plain = plain_value(field, value)
    if field.enum_type:
        return next(number for number, name in enum_names(field.enum_type).items() if name == plain)
    return plain


def _arguments(descriptor: Any, data: Any) -> dict[str, Any]:
    if not isinstance(data, dict):
        raise ValueError(f"expected a mapping with keys of: {', '.join(descriptor.fields_by_name)}")
    arguments: dict[str, Any] = {}
    for key, value in data.items():
        field = field_named(descriptor, key)
        group = field.containing_oneof
        if group and any(other.name in arguments for other in group.fields):
            raise BadKey(f"'{key}' needs an action of its own", key)
        try:
            if is_map(field):
                arguments[field.name] = {_key(field, k): _whole(k, one) for k, one in dict(value).items()}
            elif field.is_repeated:
                arguments[field.name] = [_value(field, item) for item in listed(value)]
            else:
                arguments[field.name] = _value(field, value)
        except (ValueError, TypeError) as error:
            raise BadKey(str(error), key, *getattr(error, "place", ())) from None
    return arguments


def from_data(kind: type[P], data: Any) -> P:
    """Raises ValueError, naming the key, for data that does not fit."""
    arguments = _arguments(kind.DESCRIPTOR, data)
    try:
        return kind(**arguments)
    except (ValueError, TypeError) as error:
        raise ValueError(f"{error} in {', '.join(arguments)}") from None


def json_schema(descriptor: Any) -> dict[str, Any]:
    def of(field: Any) -> dict[str, Any]:
        if field.enum_type:
            return {"type": "string", "enum": list(enum_names(field.enum_type).values())}
        if field.message_type and not is_map(field) and field.message_type.name != "Numbers":
            return json_schema(field.message_type)
        return {}

    properties = {field.name: of(field) for field in descriptor.fields}
    return {"type": "object", "properties": properties, "additionalProperties": False}
