"""Reads the lists, numbers and times inside a phrase."""

import re
from collections.abc import Iterable
from typing import Any

from etcs_orchestrator.importer import vocabulary
from etcs_orchestrator.importer.cells import Line
from etcs_orchestrator.importer.grammar import MODE
from etcs_orchestrator.importer.matching import Said
from etcs_orchestrator.scenario.variables import BYTE_STRINGS, constant
from etcs_orchestrator.text.numerals import TWO_READINGS
from etcs_wire.symbols import SYMBOL_BITS
from etcs_wire.tables import etcs_variables, jru, stm
from etcs_wire.variable import Variable

FREE = ("finitevalue", "anyvalue", "any")
_WORDS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_SYMBOL_OF_BIT = {bit: name for name, bit in SYMBOL_BITS.items()}
_SECONDS = {"ms": 0.001, "min": 60, "minute": 60, "minutes": 60}
_COMPARISONS = {"<>": "not", "!=": "not", "≠": "not", ">=": "min", "≥": "min", "<=": "max", "≤": "max"} | {
    ">": "above",
    "<": "below",
}
_ASSIGNMENT = re.compile(r"([a-z]\w*)(<>|!=|>=|<=|[=≠≥≤<>])(.+)")
_SEPARATOR = re.compile(r"""(?:[;,]| and )(?=\s*[A-Za-z]\w*\s*[=≠≥≤<>!])(?=(?:[^"]*"[^"]*")*[^"]*$)|;\s*$""")


class NotUnderstood(Exception):
    """The statement at hand stays unresolved. The text says why."""


def spoken(names: Iterable[object]) -> str:
    return "/".join(map(str, names)) or "none"


def levels(said: Said, part: str = "levels") -> list[str]:
    return list(dict.fromkeys(f"L{name.upper()}" for name in re.findall("ntc|[0-3]", said.part(part))))


def modes(said: Said, part: str = "modes") -> list[str]:
    if part == "modes" and said.part("mode"):
        return [vocabulary.MODES[said.part("mode")]]
    words = re.findall(f"or|and|{MODE}", said.part(part))
    return list(dict.fromkeys(word.upper() for word in words if word not in ("or", "and")))


def ntc(said: Said) -> str | None:
    """X or Y, where a level says which national system it means."""
    return found[1].upper() if (found := re.search(r"\[([xy])\]", said.part("levels"))) else None


def symbol_ids(said: Said) -> list[str]:
    """In `LE10/ 14`, the second is of the same family as the first."""
    found, family = [], ""
    for given, digits in re.findall(r"(le|mo|st|tc|dr|lx|ls)?(\d+)", said.part("ids")):
        family = given.upper() or family
        found.append(family + digits)
    return found


def seconds(text: str) -> int:
    if text in _WORDS:
        return _WORDS.index(text)
    if found := re.fullmatch(r"[a-z]?(\d{1,3})", text):
        return int(found[1])
    raise NotUnderstood(f"'{text}' is no number of seconds")


def _amount(text: str) -> float:
    if TWO_READINGS.fullmatch(text):
        sign = "comma" if "," in text else "point"
        raise NotUnderstood(f"the {sign} in {text} may be a decimal one, or stand between thousands")
    return _WORDS.index(text) if text in _WORDS else float(text.replace(",", "."))


def duration_s(said: Said) -> float:
    return _amount(said.part("amount")) * _SECONDS.get(said.part("unit"), 1)


def distance_m(said: Said) -> float:
    return _amount(said.part("distance")) * (1000 if said.part("metres") == "km" else 1)


def far_end(said: Said) -> dict[str, int]:
    """The RBC or infill unit that a statement names. The lab's own are RBC 7, its neighbour 8 and unit 70."""
    name = said.part("rbc")
    if number := re.search(r"\d+", name):
        return {"rbc": int(number[0])}
    return {} if name in ("", "rbc") else {"rbc": 8} if name.endswith("rbc") else {"riu": 70}


def _variable(name: str, recorded: bool = False) -> Variable:
    """The JRU has a few variables of its own under names that SUBSET-026 uses too."""
    for table in (jru.VARIABLES,) if recorded else (etcs_variables.VARIABLES, jru.VARIABLES, stm.VARIABLES):
        if name in table:
            return table[name]
    raise NotUnderstood(f"there is no variable {name}")


def width(name: str) -> int:
    return _variable(name).bits


def number(name: str, text: str, bits: int | None = None) -> int:
    """Bits, if there is one digit for each bit of the variable: as a decimal that would never fit."""
    bits = bits or width(name)
    if re.fullmatch(f"[01]{{{bits}}}", text):
        return int(text, 2)
    if not re.fullmatch("0|[1-9][0-9]{0,18}", text):
        raise NotUnderstood(f"'{text}' is neither a decimal nor the {bits} bits of {name}")
    if int(text) >> bits:
        raise NotUnderstood(f"{text} does not fit the {bits} bits of {name}")
    return int(text)


def meant(name: str, text: str, recorded: bool = False) -> int | str | None:
    """The value that words stand for, such as `SH`, `40 km/h` or `slippery rail`. A distance stays one."""
    variable = _variable(name, recorded)
    if variable.style == "scaled" and (found := re.fullmatch(r"([0-9]{1,7}(?:[.,][0-9]{1,3})?)(k?m)", text)):
        return f"{_amount(found[1]) * (1000 if found[2] == 'km' else 1):.10g} m"
    if found := re.fullmatch(r"([0-9]{1,7})(km/h|s|m)", text):
        steps, rest = divmod(int(found[1]), variable.step)
        plain = steps in variable.ordinary and steps not in variable.names
        return int(steps) if variable.unit == found[2] and not rest and plain else None
    if name == "M_DRIVERACTIONS":
        return next(iter(vocabulary.DRIVER_ACTIONS.all(text)), None)
    named = (raw for raw, words in variable.names.items() if Line(0, words).key == text)
    if variable.style != "flags" and (raw := next(named, None)) is not None:
        return raw
    word = next(iter(vocabulary.MODES.all(text)), text.replace("level", "l"))
    return constant(name, word) if word[:1].isalpha() and word.isalnum() and name != "NID_RADIO" else None


def _single(name: str, text: str, recorded: bool) -> int | str:
    bits = _variable(name, recorded).bits
    if found := re.fullmatch(r"(\d+)\((.+)\)", text):
        raw = number(name, found[1], bits)
        if meant(name, found[2].strip("\"'"), recorded) not in (raw, f"{raw} m"):
            raise NotUnderstood(f"{name} {raw} is not known to mean '{found[2]}'")
        return raw
    spelled = None if text.isdecimal() else meant(name, text, recorded)
    return number(name, text, bits) if spelled is None else spelled


def value(name: str, given: Line, recorded: bool = False) -> Any:
    """A number, a text in quotation marks, or a choice such as `<0|1>`."""
    if name in BYTE_STRINGS and (found := re.fullmatch(r'"(.*)"|\'(.*)\'', given.text.strip())):
        return found[1] or found[2] or ""
    text = given.key.removeprefix("<").removesuffix(">")
    options = [_single(name, option, recorded) for option in re.split(r"\||(?<!km)/|(?<=\d)or(?=\d)", text)]
    return options if len(options) > 1 else options[0]


def assignments(given: Line) -> dict[str, tuple[str, Line]]:
    """By variable, the sign of its comparison and its value as it is written."""
    found: dict[str, tuple[str, Line]] = {}
    for text in filter(str.strip, _SEPARATOR.split(given.text)):
        item = Line(given.number, text.lstrip("; "))
        parts = _ASSIGNMENT.fullmatch(item.key)
        if not parts or parts[1].upper() in found:
            raise NotUnderstood(f"'{item.text}' does not give one variable its value")
        found[parts[1].upper()] = parts[2], item.piece(*parts.span(3))
    return found


def read(given: dict[str, tuple[str, Line]], recorded: bool = False) -> dict[str, Any]:
    found = {}
    for name, (sign, text) in given.items():
        _variable(name, recorded)
        if sign != "=" or text.key not in FREE:
            one = value(name, text, recorded)
            found[name] = one if sign == "=" else {_COMPARISONS[sign]: one}
    return found


def variables(given: Line) -> dict[str, Any]:
    return read(assignments(given))


def flags(text: str) -> dict[int, int]:
    """`<Bit07=1>`, or a choice: `<Bit07/Bit09=1>` or `<Bit17=1|Bit23=1>`."""
    group = r"bit\d{1,3}(?:/bit\d{1,3})*=[01]"
    if not re.fullmatch(rf"<{group}(?:\|{group})*>", text):
        raise NotUnderstood(f"'{text}' is no list of bits")
    parts = text.strip("<>").split("|")
    return {int(bit): int(part[-1]) for part in parts for bit in re.findall(r"bit(\d+)", part)}


def symbol_bits(text: str) -> dict[str, int]:
    given = flags(text)
    if unknown := [bit for bit in given if bit not in _SYMBOL_OF_BIT]:
        raise NotUnderstood(f"DMI_SYMB_STATUS has no bit {unknown[0]}")
    return {_SYMBOL_OF_BIT[bit]: state for bit, state in given.items()}
