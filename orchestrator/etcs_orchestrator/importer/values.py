"""Reads the lists and numbers inside a phrase."""

import re
from collections.abc import Iterable

from etcs_orchestrator.importer.phrases import MODE, Said
from etcs_wire.symbols import SYMBOL_BITS
from etcs_wire.tables.etcs_variables import VARIABLES as ETCS_VARIABLES
from etcs_wire.tables.jru import VARIABLES as JRU_VARIABLES

Value = int | list[int]

_WORDS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_SYMBOL_OF_BIT = {bit: name for name, bit in SYMBOL_BITS.items()}


class NotUnderstood(Exception):
    """The statement at hand stays unresolved. The text says why."""


def spoken(names: Iterable[object]) -> str:
    return "/".join(map(str, names)) or "none"


def levels(said: Said, part: str = "levels") -> list[str]:
    return list(dict.fromkeys(f"L{name.upper()}" for name in re.findall("ntc|[0-3]", said.part(part))))


def modes(said: Said, part: str = "modes") -> list[str]:
    words = re.findall(f"or|and|{MODE}", said.part(part))
    return list(dict.fromkeys(word.upper() for word in words if word not in ("or", "and")))


def ntc(said: Said) -> str | None:
    """X or Y, where a level says which national system it means."""
    return found[1].upper() if (found := re.search(r"\[([xy])\]", said.part("levels"))) else None


def symbol_ids(said: Said) -> list[str]:
    """In `LE10/ 14`, the second is of the same family as the first."""
    found, family = [], ""
    for given, digits in re.findall(r"(le|mo|st)?(\d+)", said.part("ids")):
        family = given.upper() or family
        found.append(family + digits)
    return found


def seconds(text: str) -> int:
    if text in _WORDS:
        return _WORDS.index(text)
    if found := re.fullmatch(r"[a-z]?(\d{1,3})", text):
        return int(found[1])
    raise NotUnderstood(f"'{text}' is no number of seconds")


def width(name: str) -> int:
    variable = ETCS_VARIABLES.get(name) or JRU_VARIABLES.get(name)
    if variable is None:
        raise NotUnderstood(f"there is no variable {name}")
    return variable.bits


def number(name: str, text: str) -> int:
    """Bits, if there is one digit for each bit of the variable: as a decimal that would never fit."""
    bits = width(name)
    if re.fullmatch(f"[01]{{{bits}}}", text):
        return int(text, 2)
    if not re.fullmatch("0|[1-9][0-9]{0,18}", text):
        raise NotUnderstood(f"'{text}' is neither a decimal nor the {bits} bits of {name}")
    if int(text) >> bits:
        raise NotUnderstood(f"{text} does not fit the {bits} bits of {name}")
    return int(text)


def value(name: str, text: str) -> Value:
    """A number, or a choice such as `<0|1>`."""
    options = [number(name, option) for option in re.split("[|/]", text.removeprefix("<").removesuffix(">"))]
    return options if len(options) > 1 else options[0]


def assignments(text: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for item in filter(None, text.split(";")):
        name, equals, given = item.partition("=")
        if not equals or name.upper() in found:
            raise NotUnderstood(f"'{item}' does not give one variable its value")
        found[name.upper()] = given
    return found


def variables(text: str) -> dict[str, Value]:
    return {name: value(name, given) for name, given in assignments(text).items()}


def symbol_bits(text: str) -> dict[str, int]:
    """`<Bit07=1>`, or a choice: `<Bit07/Bit09=1>` or `<Bit17=1|Bit23=1>`."""
    group = r"bit\d{1,3}(?:/bit\d{1,3})*=[01]"
    if not re.fullmatch(rf"<{group}(?:\|{group})*>", text):
        raise NotUnderstood(f"'{text}' is no list of symbol bits")
    found = {}
    for part in text.strip("<>").split("|"):
        for bit in map(int, re.findall(r"bit(\d+)", part)):
            if bit not in _SYMBOL_OF_BIT:
                raise NotUnderstood(f"DMI_SYMB_STATUS has no bit {bit}")
            found[_SYMBOL_OF_BIT[bit]] = int(part[-1])
    return found
