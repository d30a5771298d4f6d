"""Patterns for bit-coded messages: which messages a check is about, and the values they must hold."""

from collections.abc import Iterator
from numbers import Rational
from typing import Any

from etcs_orchestrator.scenario.scale import in_metres
from etcs_orchestrator.scenario.variables import (
    BYTE_STRINGS,
    Condition,
    Lookup,
    byte_string,
    constant,
    not_a_value,
    variable,
)
from etcs_orchestrator.text.model import BadKey, listed
from etcs_wire import Record, message_numbers, packet_numbers, variable_names
from etcs_wire.tables.etcs_v2_1 import RENAMED

_NUMBERS = {"message": "NID_MESSAGE", "packet": "NID_PACKET"}


def flat(record: Record) -> dict[str, Any]:
    """Every variable of a message by name; the first of its name counts."""
    values = {name: value for name, value in record.items() if isinstance(value, Rational)}
    for names in RENAMED.items():  # A check may use the name of either version.
        if both := [values[name] for name in names if name in values]:
            values |= dict.fromkeys(names, both[0])
    for value in record.values():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            for part in value:
                values = flat(part) | values
    return values


def _shown(value: Any) -> str:
    return "absent" if value is None else str(value if value == int(value) else float(value))


def _is_count(word: str, value: Any) -> bool:
    """`items: []`, or bounds on how many there are. Some variables, as YEAR, have no underscore either."""
    return word.upper() not in variable_names("jru") and (value == [] or isinstance(value, dict))


class Pattern:
    """Variables that are left out are free. Packets may come in any order, among others."""

    def __init__(self, kind: str, given: Any) -> None:
        self._kind = kind
        self._numbers: dict[str, list[int]] = {}
        self.own_conditions: list[Condition] = []
        self._exact: dict[str, Any] = {}
        self._counts: dict[str, Condition] = {}
        self.packets: list[Pattern] = []
        self._groups: dict[str, list[Pattern]] = {}
        if not isinstance(given, dict):
            raise ValueError(f"expected a mapping of variables to values; found '{given!s:.60}'")
        for key, value in given.items():
            try:
                self._add(key, value)
            except ValueError as error:
                raise BadKey(str(error), key, *getattr(error, "place", ())) from None

    def _add(self, key: str, value: Any) -> None:
        word = key.lower()
        if word == "packets":
            parts = [one if isinstance(one, dict) else {"packet": one} for one in listed(value)]
            self.packets = [self._part(index, part) for index, part in enumerate(parts)]
        elif word == "bits":
            self._exact[word] = "".join(str(getattr(value, "text", value)).split())
        elif "_" not in word and isinstance(value, list) and value and isinstance(value[0], dict):
            self._groups[word] = [self._part(index, part) for index, part in enumerate(value)]
        elif "_" not in word and word not in _NUMBERS and _is_count(word, value):
            self._counts[word] = Condition("N_ITER", value or 0)
        else:
            name = _NUMBERS.get(word) or variable(key, self._kind, [*_NUMBERS, "packets"])
            if name in _NUMBERS.values():
                self._numbers[name] = [self._number(name, one) for one in listed(value) or ["nothing"]]
            elif name in BYTE_STRINGS:
                self._exact[name] = byte_string(name, value)
            else:
                self.own_conditions.append(Condition(name, value))

    def _part(self, index: int, given: Any) -> "Pattern":
        try:
            return Pattern(self._kind, given)
        except BadKey as error:
            raise BadKey(str(error), index, *error.place) from None

    def _number(self, name: str, value: Any) -> int:
        number = constant(name, value)
        if not isinstance(number, int):
            raise not_a_value(name, value)
        messages = message_numbers(self._kind) | message_numbers(self._kind, 2.1)
        if number not in (messages if name == "NID_MESSAGE" else packet_numbers(self._kind)):
            raise ValueError(f"there is no {self._kind} {name[4:].lower()} {number}")
        return number

    @property
    def messages(self) -> list[int]:
        return self._numbers.get("NID_MESSAGE", [])

    @property
    def packet_numbers(self) -> list[int]:
        return self._numbers.get("NID_PACKET", [])

    @property
    def keys(self) -> list[str]:
        """What is asked of the record itself, its number and packets apart."""
        return [
            *(condition.name for condition in self.own_conditions),
            *self._exact,
            *self._groups,
            *self._counts,
        ]

    @property
    def entries(self) -> list["Pattern"]:
        return [entry for group in self._groups.values() for entry in group]

    def conditions(self) -> Iterator[Condition]:
        yield from (*self.own_conditions, *self._counts.values())
        for part in (*self.packets, *self.entries):
            yield from part.conditions()

    def measured(self, record: Record) -> Record:
        """The record as this pattern reads it: with distances in metres, unless it asks about Q_SCALE."""
        raw = any(condition.name == "Q_SCALE" for condition in self.conditions())
        return record if raw else in_metres(record, self._kind == "jru")

    def selects(self, record: Record) -> bool:
        """Whether this is the kind of message meant, going by its number and its packets."""
        if any(record.get(name) not in numbers for name, numbers in self._numbers.items()):
            return False
        return all(any(map(wanted.selects, record.get("packets", ()))) for wanted in self.packets)

    def differences(self, record: Record, lookup: Lookup) -> list[str]:
        """How a selected message departs from the pattern."""

        def near(name: str) -> Any:
            return lookup(name) if "." in name or len(name) == 1 else flat(record).get(name)

        found = []
        for condition in self.own_conditions:
            value = record[condition.name] if condition.name in record else near(condition.name)
            if not condition.met(value, near):
                others = "".join(f", {name} = {near(name)}" for name in condition.references)
                found.append(f"{condition.name} = {_shown(value)}{others}")
        for name, wanted in self._exact.items():
            if name in BYTE_STRINGS:
                wanted = [lookup(byte) if isinstance(byte, str) else byte for byte in wanted]
            if record.get(name) != wanted:
                found.append(f"{name} = {record.get(name, 'absent')}")
        for part in self.packets:
            packets = filter(part.selects, record["packets"])
            nearest = min((part.differences(packet, lookup) for packet in packets), key=len)
            found += nearest
        for key, count in self._counts.items():
            if not count.met(len(record.get(key, [])), near):
                found.append(f"{len(record.get(key, []))} {key}")
        for key, parts in self._groups.items():
            entries = record.get(key, [])
            if len(entries) != len(parts):
                found.append(f"{len(entries)} {key}")
            for part, entry in zip(parts, entries, strict=False):
                found += part.differences(entry, lookup)
        return found

    def __str__(self) -> str:
        parts = [f"{name[4:].lower()} {' or '.join(map(str, ns))}" for name, ns in self._numbers.items()]
        values = [
            *map(str, self.own_conditions),
            *(f"{name} = {value}" for name, value in self._exact.items()),
        ]
        values += [f"{key} [{'; '.join(map(str, group))}]" for key, group in self._groups.items()]
        values += [f"{key}: {count}" for key, count in self._counts.items()]
        if values:
            parts.append(f"({', '.join(values)})")
        if self.packets:
            parts.append(f"{'with ' if parts else ''}{' and '.join(map(str, self.packets))}")
        return " ".join(parts)
