"""Values of the standard's variables as scenarios write them, and conditions on them."""

import re
from collections.abc import Callable, Mapping
from numbers import Rational
from typing import Any

from etcs_orchestrator.text.dialling import radio_number
from etcs_orchestrator.text.errors import closest
from etcs_orchestrator.text.model import BadKey, choice
from etcs_orchestrator.text.names import STMS
from etcs_orchestrator.text.numerals import compact
from etcs_orchestrator.text.yamlfile import Padded, as_text
from etcs_wire import codes, variable_names

_NAMED: dict[str, Mapping[str, int]] = {
    "M_MODE": codes.M_MODE,
    "M_MODESTM": codes.M_MODE,
    "M_LEVEL": codes.M_LEVEL,
    "M_LEVELTR": codes.M_LEVEL,
    "M_MODETEXTDISPLAY": codes.M_MODE,
    "M_LEVELTEXTDISPLAY": codes.M_LEVEL,
    "M_MAMODE": {"OS": 0, "SH": 1, "LS": 2},
    "NID_STMSTATE": codes.NID_STMSTATE,
    "NID_STMSTATEORDER": codes.NID_STMSTATEORDER,
    "NID_STMSTATEREQUEST": codes.NID_STMSTATEREQUEST,
    "D_LEVELTR": {"now": 32767},
    "D_VALIDNV": {"now": 32767},
}
BYTE_STRINGS = ("M_DATA", "X_TEXT", "X_CAPTION", "X_VALUE")
_OF_AN_STM = ("NID_NTC", "NID_NTC_2", "NID_STM", "NID_STMX", "level_ntc", "announced_ntc", "nid_ntc")
_OF_A_GROUP = ("NID_LRBG", "NID_PRVLRBG", "NID_LTRBG")
_BOUNDS: dict[str, tuple[str, Callable[[float, float], bool]]] = {
    "is": ("=", lambda found, bound: found == bound),
    "not": ("≠", lambda found, bound: found != bound),
    "min": ("≥", lambda found, bound: found >= bound),
    "max": ("≤", lambda found, bound: found <= bound),
    "above": (">", lambda found, bound: found > bound),
    "below": ("<", lambda found, bound: found < bound),
}
_NEAR = ("near", "margin", "scale", "absolute")
_REFERENCE = re.compile(r"(?:([a-z]\w*)\.)?([a-z]+_\w+)", re.IGNORECASE)

# Gives the number behind a name that is known only in a run: X, Y, or another variable.
Lookup = Callable[[str], Any]


def variable(key: str, kind: str, others: list[str]) -> str:
    """The standard's spelling of a variable of this kind of message."""
    names = variable_names(kind)
    if key.upper() not in names:
        raise BadKey(f"unknown variable or key '{key}'{closest(key, [*names, *others])}", key)
    return key.upper()


def _group(name: str, value: Any) -> int | None:
    """A balise group written as `426/353` or `{NID_C: 426, NID_BG: 353}`."""
    if isinstance(value, dict):
        parts = {key.upper(): part for key, part in value.items()}
        if not parts.keys() & {"NID_C", "NID_BG"}:
            return None
        value = "{NID_C}/{NID_BG}".format(**parts) if parts.keys() == {"NID_C", "NID_BG"} else "/"
    if "/" not in str(value):
        return None
    match = re.fullmatch(r"([0-9]{1,4}) */ *([0-9]{1,5})", str(value).strip())
    if not match or int(match[1]) >= 1 << 10 or int(match[2]) >= 1 << 14:
        raise ValueError(f"{name} takes NID_C up to 1023 and NID_BG up to 16383, as 426/353")
    return int(match[1]) << 14 | int(match[2])


def constant(name: str, value: Any) -> int | str | None:
    """The number that a value spells, "X" or "Y" for an STM, or None if it is neither."""
    if name == "NID_RADIO" and not isinstance(value, dict) and not _REFERENCE.fullmatch(str(value).strip()):
        return radio_number(name, value)
    if name in _OF_A_GROUP and (group := _group(name, value)) is not None:
        return group
    if isinstance(value, Padded) and value.may_be_bits:
        raise ValueError(
            f"{name}: '{value.text}' may be decimal or bits; write {int(value)} or {value.text}b"
        )
    if isinstance(value, int) and not isinstance(value, bool):
        return int(value)
    if re.fullmatch(r"-?\d{1,20}", text := compact(value)):
        return int(text)
    text = text.replace(" ", "").upper()
    if re.fullmatch(r"[01]{1,64}B", text):
        return int(text[:-1], 2)
    if name in _OF_AN_STM and text in STMS:
        return text
    return next((code for word, code in _NAMED.get(name, {}).items() if word.upper() == text), None)


def byte_string(name: str, given: Any) -> list[int | str]:
    """Text, or a list of numbers and texts. In a list, X or Y alone stands for that STM's number."""
    parts: list[int | str] = []
    for part in given if isinstance(given, list) else [given]:
        if isinstance(given, list) and (number := constant("NID_STM", part)) is not None:
            parts.append(number)
        elif isinstance(part, str):
            parts += part.encode()
        elif isinstance(part, int) and not isinstance(part, bool):
            parts.append(int(part))
        else:
            raise not_a_value(name, part)
    return parts


def not_a_value(name: str, value: Any) -> ValueError:
    words = f" or one of {', '.join(_NAMED[name])}" if name in _NAMED else ""
    return ValueError(f"{name} should be a whole number{words}; found '{as_text(value)!s:.60}'")


class Condition:
    """What one variable must be: a value, one of a list, or bounds, which may name other variables."""

    def __init__(self, name: str, given: Any) -> None:
        self.name = name
        self.references: list[str] = []
        self._options: list[int | str] = []
        self._bounds: dict[str, Any] = {}
        if isinstance(given, dict) and constant(name, given) is None:
            self._read_bounds(given)
        else:
            self._options = [self._operand(one) for one in (given if isinstance(given, list) else [given])]
        if not self._options and not self._bounds:
            raise ValueError(f"{name} has no value to be compared with")

    def _read_bounds(self, given: dict[str, Any]) -> None:
        for key, value in given.items():
            word = choice(key, "comparison", (*_BOUNDS, *_NEAR))
            if word in _NEAR[1:] and not isinstance(value, int | float):
                raise ValueError(f"{self.name}: '{word}' should be a number; found '{value}'")
            self._bounds[word] = value if word in _NEAR[1:] else self._operand(value)
        if any(word in self._bounds for word in _NEAR) and not {"near", "margin"} <= set(self._bounds):
            raise ValueError(f"{self.name}: 'near' and 'margin' go together")

    def _operand(self, value: Any) -> int | str:
        number = constant(self.name, value)
        if number is not None:
            return number
        match = _REFERENCE.fullmatch(str(value).strip())
        if not match:
            raise not_a_value(self.name, value)
        self.references.append(f"{match[1].lower()}.{match[2].upper()}" if match[1] else match[2].upper())
        return self.references[-1]

    def check_range(self, low: int, high: int) -> None:
        """Refuses a condition that no value from `low` to `high` can meet."""
        fixed = {word: bound for word, bound in self._bounds.items() if isinstance(bound, int)}
        for value in (*self._options, fixed.get("is")):
            if isinstance(value, int) and not low <= value <= high:
                raise ValueError(f"{self.name} is {low} to {high}, never {value}")
        least = max(low, fixed.get("min", low), fixed.get("above", low - 1) + 1)
        if least > min(high, fixed.get("max", high), fixed.get("below", high + 1) - 1):
            raise ValueError(f"no value from {low} to {high} makes {self}")

    def met(self, found: Any, lookup: Lookup) -> bool:
        def number(operand: Any) -> Any:
            return lookup(operand) if isinstance(operand, str) else operand

        numeric: bool = isinstance(found, Rational)
        if not numeric or any(lookup(name) is None for name in self.references):
            return False
        if self._options:
            return any(found == number(option) for option in self._options)
        bounds = self._bounds
        if "near" in bounds:
            centre = number(bounds["near"]) * bounds.get("scale", 1)
            if abs(found - (abs(centre) if bounds.get("absolute") else centre)) > bounds["margin"]:
                return False
        return all(
            _BOUNDS[word][1](found, number(bound)) for word, bound in bounds.items() if word in _BOUNDS
        )

    def __str__(self) -> str:
        if self._options:
            return f"{self.name} = {' or '.join(map(str, self._options))}"
        parts = [f"{_BOUNDS[word][0]} {bound}" for word, bound in self._bounds.items() if word in _BOUNDS]
        if "near" in self._bounds:
            scale = f" × {self._bounds['scale']:g}" if "scale" in self._bounds else ""
            parts.append(f"within {self._bounds['margin']:g} of {self._bounds['near']}{scale}")
        return f"{self.name} {' and '.join(parts)}"
