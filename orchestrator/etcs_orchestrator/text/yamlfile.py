"""YAML and JSON as plain data with line numbers.

libyaml parses; values are typed here by the YAML 1.2 core schema, so `off` is text and `010` is ten.
"""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

import yaml

from etcs_orchestrator.text import slips
from etcs_orchestrator.text.doubts import doubts
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.mending import indents_oddly, mended
from etcs_orchestrator.text.notices import notice
from etcs_orchestrator.text.scalars import LOADER

MAX_DEPTH = 32
MAX_VALUES = 50_000  # Counted with aliases expanded.
MAX_ALIASES = 200

Place = Sequence[str | int]

_TOO_DEEP = f"nested deeper than the limit of {MAX_DEPTH} levels"
_INTEGER = re.compile(r"[-+]?[0-9]{1,40}|(0x[0-9a-fA-F]{1,32}|0o[0-7]{1,30}|0b[01]{1,64})")
_DECIMAL = re.compile(r"[-+]?(\.[0-9]+|[0-9]{1,30}\.[0-9]*)([eE][-+]?[0-9]{1,2})?")
_ESCAPE = re.compile(r"(\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2})|\\.")
_WITH_UNIT = re.compile(r"(?i)[0-9]+\s*(?:ms|min|s|h|[ck]?m|km/h|m/s(?:\^?2|²)?)(?:\s.*)?")
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}


class _Spelt:
    """A number that remembers its spelling."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __reduce__(self) -> tuple[type[Self], tuple[str]]:
        return type(self), (self.text,)


class Written(_Spelt, float):
    """A number with a point. `4080424.10` may be meant as text."""


class Padded(_Spelt, int):
    """An integer written with leading zeros: decimal, or the bit pattern of a document."""

    @property
    def may_be_bits(self) -> bool:
        return set(self.text) <= {"0", "1"} and int(self.text, 2) != self


class Raw(int):
    """An integer written as bits, with 0x, 0o or 0b, which can only be a raw value."""


def as_text(value: Any) -> Any:
    """A number as it was typed; anything else unchanged."""
    if isinstance(value, _Spelt):
        return value.text
    return str(value) if type(value) in (int, Raw) else value


class Mapping(dict[str, Any]):
    """A mapping that knows the line of each key."""

    lines: dict[str | int, int]


class Items(list[Any]):
    """A list that knows the line of each item."""

    lines: dict[str | int, int]


def line_of(data: Any, place: Place) -> int:
    """The line of the deepest part of `place` that the data has."""
    line = 1
    for part in place:
        for key, found in getattr(data, "lines", {}).items():
            if str(key).lower() == str(part).lower():
                line, data = found, data[key]
                break
    return line


@dataclass(frozen=True)
class Document:
    name: str
    data: Any
    text: str = ""

    def error(self, place: Place, message: str) -> InputError:
        line = line_of(self.data, place)
        return InputError(f"{self.name}:{line}: {slips.explained(message, self.text, line)}")


def _scalar(event: yaml.ScalarEvent) -> Any:
    text: str = event.value
    if event.style or event.tag:
        return text
    if len(text) < 6 and text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if text[0] in "−–" and re.fullmatch(r"[0-9]+(\.[0-9]+)?", text[1:]):
        text = f"-{text[1:]}"
    if match := _INTEGER.fullmatch(text):
        if match[1]:
            return Raw(text, 0)
        return Padded(text) if text[0] == "0" and len(text) > 1 else int(text)
    return Written(text) if _DECIMAL.fullmatch(text) else text


def _is_blank(event: Any) -> bool:
    return isinstance(event, yaml.ScalarEvent) and not event.value and not event.style


def _cut_at_comma(before: Any, event: Any) -> bool:
    """Whether only a comma between two digits sets these two apart, as in `1,5 s` between braces."""
    if (
        type(before) is not yaml.ScalarEvent
        or type(event) is not yaml.ScalarEvent
        or before.style
        or event.style
    ):
        return False
    end: Any = before.end_mark
    start: Any = event.start_mark
    adjoin = (end.line, end.column + 1) == (start.line, start.column)
    return bool(adjoin and before.value[-1:].isdigit() and event.value[:1].isdigit())


class _Composer:
    def __init__(self, events: Iterator[Any], name: str) -> None:
        self._events = events
        self._name = name
        self._anchors: dict[str, tuple[Any, int, int]] = {}
        self._values = self._aliases = self._deepest = 0

    def _refuse(self, event: Any, cause: str) -> InputError:
        return InputError(f"{self._name}:{event.start_mark.line + 1}: {cause}")

    def document(self) -> Any:
        found: list[Any] = []
        for event in self._events:
            if isinstance(event, yaml.NodeEvent) and (value := self._value(event, 0)) is not None:
                if found:
                    raise self._refuse(event, "a second document starts here; a file holds one")
                found.append(value)
        return found[0] if found else None

    def _count(self, event: Any, values: int, depth: int) -> None:
        self._values += values
        self._deepest = max(self._deepest, depth)
        if depth > MAX_DEPTH:
            raise self._refuse(event, _TOO_DEEP)
        if self._values > MAX_VALUES:
            raise self._refuse(event, f"more than the limit of {MAX_VALUES} values, aliases expanded")

    def _alias(self, event: yaml.AliasEvent, depth: int) -> Any:
        self._aliases += 1
        if self._aliases > MAX_ALIASES:
            raise self._refuse(event, f"more than the limit of {MAX_ALIASES} aliases")
        if event.anchor not in self._anchors:
            raise self._refuse(event, f"alias '*{event.anchor}' names no finished anchor")
        value, size, height = self._anchors[event.anchor]
        self._count(event, size, depth + height)
        return value

    def _value(self, event: Any, depth: int) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event, depth)
        if event.tag not in (None, "!", "tag:yaml.org,2002:str"):
            raise self._refuse(event, f"tag '{event.tag}' is not supported; put a text with a ! in quotes")
        before = self._values
        self._count(event, 1, depth)
        if isinstance(event, yaml.ScalarEvent):
            value = _scalar(event)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._items(depth + 1)
        else:
            value = self._mapping(depth + 1)
        if event.anchor:
            self._anchors[event.anchor] = (value, self._values - before, self._deepest - depth)
        return value

    def _items(self, depth: int) -> Items:
        items = Items()
        items.lines = {}
        before = None
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            # A number without a unit has no place in a list of quantities.
            if _cut_at_comma(before, event) and type(items[-1]) is int and _WITH_UNIT.fullmatch(event.value):
                items[-1] = f"{items[-1]},{event.value}"
            else:
                items.lines[len(items)] = event.start_mark.line + 1
                items.append(self._value(event, depth))
            before = event
        return items

    def _mapping(self, depth: int) -> Mapping:
        mapping = Mapping()
        mapping.lines = {}
        before = None
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            line = event.start_mark.line + 1
            if not isinstance(event, yaml.ScalarEvent):
                raise self._refuse(event, "a key must be plain text")
            key = event.value.strip()
            value = next(self._events)
            if _is_blank(value) and _cut_at_comma(before, event):
                last = next(reversed(mapping))
                self._count(event, 1, depth)
                mapping[last], before = f"{as_text(mapping[last])},{key}", event
                continue
            if key in mapping:
                raise self._refuse(event, f"'{key}' is given twice (first on line {mapping.lines[key]})")
            mapping.lines[key] = line
            mapping[key], before = self._value(value, depth), value
        return mapping


def parse(text: str, name: str) -> Document:
    """Gives a notice for each place that may not say what its author meant."""
    if text.lstrip().startswith(("{", "[")):
        # JSON escapes a character beyond U+FFFF as a surrogate pair, which libyaml refuses.
        text = _ESCAPE.sub(lambda escape: json.loads(f'"{escape[1]}"') if escape[1] else escape[0], text)
    clean = mended(text)
    try:
        document = _composed(clean, name)
    except InputError:
        # A no-break space after a colon in a title is text, and mending has made a key of it.
        if clean == text or indents_oddly(text) or not (unmended := _if_sound(text, name)):
            raise
        document = unmended
    for told in doubts(document.text, name):
        notice(told)
    return document


def _if_sound(text: str, name: str) -> Document | None:
    try:
        return _composed(text, name)
    except InputError:
        return None


def _composed(text: str, name: str) -> Document:
    try:
        return Document(name, _Composer(yaml.parse(text, Loader=LOADER), name).document(), text)
    except yaml.MarkedYAMLError as error:
        line, cause = slips.syntax_error(text, error)
        if "nesting depth" in str(error.problem):  # libyaml looks ahead, and may meet its own limit first.
            cause = _TOO_DEEP
        raise InputError(f"{name}:{line}: {cause}") from None
    except (yaml.YAMLError, UnicodeError):
        odd = re.search(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", text)
        line = text.count("\n", 0, odd.start() if odd else 0) + 1
        which = f", U+{ord(odd[0]):04X}" if odd else ""
        raise InputError(f"{name}:{line}: not YAML: holds a control character{which}") from None
