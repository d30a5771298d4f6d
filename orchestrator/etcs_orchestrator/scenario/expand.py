"""Turns a scenario's data into that of one run: `when` and `unless` decided, `$variables` filled in."""

import re
from itertools import product
from typing import Any

from etcs_orchestrator.scenario.header import DEVICE_VARIABLES, Header, Values, holds
from etcs_orchestrator.text.model import BadKey, listed
from etcs_orchestrator.text.yamlfile import Document, Items, Mapping, Place, as_text

_PROSE = frozenset(("note", "reason", "text", "not_observable"))
_VARIABLE = re.compile(r"\$([A-Za-z_]+)")
_DEVICES = [dict(zip(DEVICE_VARIABLES, one, strict=True)) for one in product(*DEVICE_VARIABLES.values())]
GUARDS = ("when", "unless")
# What a `when` may drop as a whole, though it is written without the brackets of a list.
LISTS = frozenset(
    (
        "start",
        "line",
        "do",
        "expect",
        "expect_no",
        "expect_still",
        "instead",
        "check",
        "never",
        "always",
        "end",
        "control",
        "unresolved",
    )
)


class SharedGuard(Mapping):
    """The condition of a `when` or `unless` in a definition. It may name values that this scenario lacks."""


class Expansion:
    def __init__(
        self, document: Document, header: Header, values: Values, srs: str = "3.4.0", radio_sessions: int = 2
    ) -> None:
        self._document = document
        self._header = header
        self._own_values = values
        self._values = {"srs": srs, "radio_sessions": str(radio_sessions)} | values  # Alternatives go first.
        #: The device variables on which this run depends.
        self.differs_by: set[str] = set()

    def body(self) -> Mapping:
        return self._mapping(self._document.data, [], skip=[])

    def _applies(self, item: Any, place: Place) -> bool:
        if not isinstance(item, dict):
            return True
        guards = []
        shared = any(isinstance(given, SharedGuard) for given in item.values())
        for key, given in item.items():
            if key.lower() not in GUARDS:
                continue
            if not isinstance(given, dict) or not given:
                raise self._document.error([*place, key], f"'{key}' takes variables and values: {{mode: SB}}")
            condition = {name: [str(as_text(one)) for one in listed(value)] for name, value in given.items()}
            try:
                known = {name.lower() for name in condition} <= self._values.keys()
                if not (shared and known):
                    self._header.check_condition(condition, srs=True)
            except BadKey as error:
                raise self._document.error([*place, key, *error.place], str(error)) from None
            guards.append((condition, key.lower() == "when"))

        def applies(values: Values) -> bool:
            return all(holds(condition, values) == wanted for condition, wanted in guards)

        def by_device(values: Values) -> set[bool]:
            return {applies(device | values) for device in _DEVICES}

        if guards and len(by_device(self._own_values)) > 1:
            named = {name.lower() for condition, _ in guards for name in condition}
            self.differs_by |= named - self._own_values.keys()
        if applies(self._values):
            return True
        if not shared and not any(True in by_device(values) for values in self._header.runs()):
            raise self._document.error(place, "this applies to no run of the scenario")
        return False

    def _text(self, text: str, place: Place) -> str:
        def value(match: re.Match[str]) -> str:
            if match[1].lower() not in self._values:
                known = ", ".join(f"${name}" for name in self._values)
                raise self._document.error(place, f"unknown variable '{match[0]}' (one of {known})")
            self.differs_by |= {match[1].lower()} - self._own_values.keys()
            return self._values[match[1].lower()]

        return _VARIABLE.sub(value, text) if "$" in text else text

    def _mapping(self, data: Mapping, place: Place, skip: list[str]) -> Mapping:
        result = Mapping()
        result.lines = {}
        for key, value in data.items():
            if key in skip:
                continue
            name = self._text(key, [*place, key])
            result.lines[name] = data.lines[key]
            if key.lower() in LISTS and isinstance(value, Mapping):
                result[name] = self._items([(value, data.lines[key], [*place, key])])
            else:
                result[name] = value if key.lower() in _PROSE else self._value(value, [*place, key])
        return result

    def _items(self, entries: list[tuple[Any, int, Place]]) -> Items:
        result = Items()
        result.lines = {}
        for item, line, place in entries:
            if not self._applies(item, place):
                continue
            result.lines[len(result)] = line
            if isinstance(item, Mapping):
                result.append(self._mapping(item, place, [key for key in item if key.lower() in GUARDS]))
            else:
                result.append(self._value(item, place))
        return result

    def _value(self, value: Any, place: Place) -> Any:
        if isinstance(value, str):
            return self._text(value, place)
        if isinstance(value, Mapping):
            return self._mapping(value, place, [])
        if isinstance(value, Items):
            return self._items([(item, value.lines[at], [*place, at]) for at, item in enumerate(value)])
        return value
