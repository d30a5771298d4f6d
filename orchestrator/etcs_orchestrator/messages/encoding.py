"""Turns what a user gives to `encode` into bytes."""

from collections import ChainMap
from collections.abc import Mapping
from typing import Any

import etcs_wire
from etcs_orchestrator.messages.spelling import raw_value, text_bytes
from etcs_orchestrator.text import slips
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.yamlfile import Document, Padded
from etcs_wire import bare, codes
from etcs_wire.codec import frame
from etcs_wire.frames import Numbered
from etcs_wire.layout import variable_of
from etcs_wire.variable import Variable

_BYTE_STRINGS = ("M_DATA", "X_TEXT", "X_CAPTION", "X_VALUE")
_Place = list[str | int]


def _variables(kind: str, version: float) -> Mapping[str, Variable]:
    codec = frame(kind, version) if kind == "jru" else None
    own: list[Any] = [codec.variables] if isinstance(codec, Numbered) else []
    tables: list[Any] = [*own, *(packets.variables for packets in bare.sets_of(kind, version))]
    return ChainMap(*tables)


class _Speller:
    """Puts raw numbers in the place of names and amounts."""

    def __init__(self, document: Document, kind: str, version: float) -> None:
        self._document, self._kind, self._version = document, kind, version
        self._variables = _variables(kind, version)

    def _value(self, name: str, value: Any, around: Mapping[str, Any], place: _Place) -> Any:
        if isinstance(value, Padded) and value.may_be_bits:
            # The standards print bit patterns that way, and `0010` would silently become ten.
            advice = f"write {int(value)} or 0b{value.text}, or put a string of bits in quotes"
            raise self._document.error(place, f"'{value.text}' may be decimal or bits; {advice}")
        variable = self._variables.get(variable_of(name))
        if variable is None:
            return value
        try:
            if name in _BYTE_STRINGS and isinstance(value, str):
                return list(text_bytes(variable, value))
            return raw_value(variable, value, around)
        except ValueError as error:
            raise self._document.error(place, f"{name}: {error}") from None

    def record(self, given: Any, place: _Place, outer: Mapping[str, Any]) -> Any:
        if isinstance(given, list):
            return [self.record(item, [*place, index], outer) for index, item in enumerate(given)]
        if not isinstance(given, dict):
            return self._value("", given, outer, place)
        found: dict[str, Any] = {}
        # These two say how the others are read, wherever they stand.
        for key in sorted(given, key=lambda key: key not in ("M_VERSION", "Q_SCALE")):
            around, at = {**outer, **found}, [*place, key]
            if key == "packets" and self._kind == "jru":
                found[key] = _Speller(self._document, "stm", self._version).record(given[key], at, {})
                continue
            value = self._value(key, given[key], around, at)
            found[key] = self.record(value, at, around) if isinstance(value, list | dict) else value
            if (
                key == "M_VERSION"
                and not place
                and self._kind in ("balise", "loop")
                and isinstance(value, int)
            ):
                self._variables = _variables(self._kind, codes.system_version_of(value))
        return found

    def fields(self, given: list[Any], place: _Place) -> list[Any]:
        found = []
        before: dict[str, Any] = {}
        for index, field in enumerate(given):
            if isinstance(field, dict) and isinstance(name := field.get("name"), str) and "value" in field:
                value = before[name] = self._value(name, field["value"], before, [*place, index, "value"])
                if isinstance(value, int) and value < 0 and not isinstance(field["value"], int):
                    value %= 1 << self._variables[name].bits
                field = {**field, "value": value}
            found.append(field)
        return found


def _encoded(
    document: Document, given: Mapping[str, Any], place: _Place, kind: str, asked: float | None
) -> bytes:
    if "fields" not in given:
        version = asked or 2
        record = _Speller(document, kind, version).record(given, place, {})
        if kind == "packet" or ("NID_PACKET" in record and kind != "jru"):
            return bare.encode_packet(kind, record, system_version=version)
        return etcs_wire.encode(kind, record, system_version=version)
    if not isinstance(given["fields"], list):
        raise etcs_wire.EncodeError("must be a list", variable="fields")
    version = asked or next((one for one in codes.SYSTEM_VERSIONS if one == given.get("system_version")), 2)
    fields = _Speller(document, kind, version).fields(given["fields"], [*place, "fields"])
    encode = bare.encode_packet_fields if kind == "packet" or given.get("bare") else etcs_wire.encode_fields
    return encode(kind, fields, system_version=version, padding=given.get("padding", ""))


def _has_loop_header(given: Mapping[str, Any]) -> bool:
    fields = given.get("fields")
    if isinstance(fields, list):
        return any(isinstance(field, Mapping) and field.get("name") == "NID_LOOP" for field in fields[:5])
    return "NID_LOOP" in given


def _user_data(document: Document, given: Mapping[str, Any], place: _Place) -> tuple[bytes, int]:
    """The user bits, and how many of them count. Ones follow a telegram that states no padding."""
    from bitstring import Bits

    from etcs_wire.shaping import SHORT

    if "user_hex" in given and not given.get("fields"):
        if not isinstance(given["user_hex"], str):
            raise etcs_wire.EncodeError("must be hex in quotes", variable="user_hex")
        user = etcs_wire.parse_hex(given["user_hex"])
        bits = 8 * len(user)
    else:
        kind = "loop" if _has_loop_header(given) else "balise"
        if "NID_PACKET" in given or given.get("bare"):
            raise etcs_wire.EncodeError("a packet is shaped only inside a telegram", variable="NID_PACKET")
        user = _encoded(document, given, place, kind, None)
        bits = etcs_wire.message_bits(kind, user) + len(given.get("padding", ""))
        if "padding" not in given:
            return (Bits.from_bytes(user, length=bits) + Bits.from_ones(-bits % 8)).to_bytes(), bits
    # The user data of a short telegram ends in six bits that only fill its last byte.
    return user, SHORT.user_bits if bits == 8 * SHORT.user_bytes else bits


def _shaped(document: Document, given: Mapping[str, Any], place: _Place, long: bool) -> bytes:
    from etcs_wire.shaping import SHORT, candidates, shape

    user, bits = _user_data(document, given, place)
    long = long or given.get("long") is True or bits > SHORT.user_bits
    # A decoded telegram goes back into the shape it came in, if that is still a correct one.
    wanted = given.get("scrambling_bits"), given.get("extra_shaping_bits")
    if isinstance(wanted[0], int):
        for candidate in candidates(user, long):
            if (candidate.scrambling_bits, candidate.extra_shaping_bits) == wanted:
                return candidate.data
            if candidate.scrambling_bits > wanted[0]:
                break
    return shape(user, long=long)


def encode_document(document: Document, kind: str, system_version: float | None, long: bool) -> list[bytes]:
    """One record, or the several that `decode --json` lists under `messages`."""
    several = isinstance(document.data, dict) and isinstance(document.data.get("messages"), list)
    found = []
    for index, given in enumerate(document.data["messages"] if several else [document.data]):
        place: _Place = ["messages", index] if several else []
        where = f"{document.name}: message {index + 1}" if several else document.name
        if not isinstance(given, dict):
            raise InputError(f"{where}: expected a record of variables, or the output of decode --json")
        try:
            if kind == "shaped":
                found.append(_shaped(document, given, place, long))
            else:
                found.append(_encoded(document, given, place, kind, system_version))
        except etcs_wire.WireError as error:
            raise InputError(f"{where}: {slips.explained(str(error))}") from None
    return found
