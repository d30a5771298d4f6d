"""Puts in the place of each `use` what its definition stands for."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from pydantic import Field, RootModel

from etcs_orchestrator.scenario.expand import GUARDS, LISTS, SharedGuard
from etcs_orchestrator.scenario.header import Header
from etcs_orchestrator.scenario.shelf import DEFINITIONS
from etcs_orchestrator.text import yamlfile
from etcs_orchestrator.text.errors import InputError, closest
from etcs_orchestrator.text.model import Model, Text, listed, load
from etcs_orchestrator.text.yamlfile import MAX_DEPTH, MAX_VALUES, Document, Items, Mapping, as_text

_PARAMETER = re.compile(r"\$([A-Za-z_]+)")


class Definition(Model):
    """Something that recurs: a packet, an action, a check, steps, or several of them in a list."""

    note: Text = ""
    takes: dict[str, Any] = Field(default={}, description="Parameters with their defaults; null for none.")
    is_: Any = Field(alias="is", description="What it stands for, with `$name` for each parameter.")


class _Definitions(RootModel[dict[str, Definition]]):
    pass


def _definitions(document: Document) -> dict[str, Definition]:
    return {name.lower(): one for name, one in load(_Definitions, document).root.items()}


@lru_cache(maxsize=32)
def _collection(name: str, text: str) -> dict[str, Definition]:
    return _definitions(yamlfile.parse(text, name))


def _key(data: Any, name: str) -> str | None:
    return next((key for key in data if key.lower() == name), None) if isinstance(data, Mapping) else None


def _mapping(entries: list[tuple[str, Any, int]]) -> Mapping:
    mapping = Mapping((key, value) for key, value, _ in entries)
    mapping.lines = {key: line for key, _, line in entries}
    return mapping


def _items(entries: list[tuple[Any, int]]) -> Items:
    items = Items(item for item, _ in entries)
    items.lines = {index: line for index, (_, line) in enumerate(entries)}
    return items


def _entries(value: Any, line: int) -> list[tuple[Any, int]]:
    lines = value.lines if isinstance(value, Items) else {}
    return [(item, lines.get(index, line)) for index, item in enumerate(listed(value))]


def _filled(value: Any, arguments: dict[str, Any], line: int) -> Any:
    """A copy with the parameters given. Its mistakes are reported on the line that uses it."""
    if isinstance(value, dict):
        copy = _mapping([(key, _filled(each, arguments, line), line) for key, each in value.items()])
        for key in (key for key in copy if key.lower() in GUARDS and isinstance(copy[key], Mapping)):
            copy[key] = SharedGuard(copy[key])
            copy[key].lines = dict.fromkeys(copy[key], line)
        return copy
    if isinstance(value, list):
        return _items([(_filled(each, arguments, line), line) for each in value])
    if not isinstance(value, str):
        return value
    if (whole := _PARAMETER.fullmatch(value)) and whole[1].lower() in arguments:
        return arguments[whole[1].lower()]
    return _PARAMETER.sub(lambda found: str(as_text(arguments.get(found[1].lower(), found[0])))[:1000], value)


def _joined(base: Mapping, more: Mapping) -> Mapping:
    """Keys beside `use` replace those of the definition, but add to its actions, checks and conditions."""
    entries = {key.lower(): (key, value, base.lines[key]) for key, value in base.items()}
    for key, value in more.items():
        line = more.lines[key]
        if key.lower() in LISTS and key.lower() in entries:
            value = _items(_entries(*entries[key.lower()][1:]) + _entries(value, line))
        entries[key.lower()] = key, value, line
    return _mapping(list(entries.values()))


@dataclass
class _Resolver:
    name: str
    known: dict[str, Definition]
    values: int = 0

    def _error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.name}:{line}: {cause}")

    def resolved(self, value: Any, line: int, depth: int = 0) -> Any:
        self.values += 1
        if depth > 2 * MAX_DEPTH:
            raise self._error(
                line, f"a definition uses itself, or they nest over {2 * MAX_DEPTH} levels deep"
            )
        if self.values > 4 * MAX_VALUES:
            raise self._error(line, f"more than the limit of {4 * MAX_VALUES} values, definitions expanded")
        if isinstance(value, Items):
            entries = []
            for item, at in _entries(value, line):
                found = self.resolved(item, at, depth + 1)
                entries += _entries(found, at) if _key(item, "use") else [(found, at)]
            return _items(entries)
        if not isinstance(value, Mapping) or isinstance(value, SharedGuard):
            return value
        lines = value.lines
        data = _mapping(
            [(key, self.resolved(v, lines[key], depth + 1), lines[key]) for key, v in value.items()]
        )
        use = _key(data, "use")
        return self._used(data, use, depth) if use else data

    def _used(self, data: Mapping, use: str, depth: int) -> Any:
        name, line = str(as_text(data.pop(use))).lower(), data.lines.pop(use)
        if name not in self.known:
            hint = closest(name[:70], self.known) or "; give it under 'define', or 'include' its collection"
            raise self._error(line, f"nothing is defined as '{name:.70}'{hint}")
        definition, arguments = self.known[name], {}
        for parameter, default in definition.takes.items():
            key = _key(data, parameter.lower())
            arguments[parameter.lower()] = data.pop(key) if key else _filled(default, {}, line)
            if arguments[parameter.lower()] is None:
                raise self._error(line, f"'{name}' needs a value for '{parameter}'")
        found = self.resolved(_filled(definition.is_, arguments, line), line, depth + 1)
        if not data:
            return found
        if not all(isinstance(item, Mapping) for item in listed(found)) or found is None:
            raise self._error(line, f"'{name}' does not take '{next(iter(data))}'")
        if isinstance(found, Mapping):
            return _joined(found, data)
        return _items([(_joined(item, data), at) for item, at in _entries(found, line)])


def resolved(document: Document, included: dict[str, str]) -> Document:
    """The scenario without `define` and `use`. Its own definitions go before included ones of that name."""
    data = document.data
    files = (_collection(*file) for file in included.items() if file[0].lower().endswith(DEFINITIONS))
    known = {name: one for collection in files for name, one in collection.items()}
    define = _key(data, "define")
    if define:
        if not isinstance(data[define], Mapping):
            raise document.error([define], "'define' takes names, each with what it 'is'")
        known |= _definitions(Document(document.name, data[define]))
    skipped = {define, *(key for key in data if key.lower() in Header.model_fields)}
    body = _mapping([(key, value, data.lines[key]) for key, value in data.items() if key not in skipped])
    found = _Resolver(document.name, known).resolved(body, 1)
    if not isinstance(found, Mapping):
        raise document.error(["use"], "at the top of a file, 'use' must stand for keys such as 'steps'")
    return Document(document.name, found)
