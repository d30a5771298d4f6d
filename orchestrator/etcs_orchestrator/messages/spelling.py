"""The raw number behind a value that is written as `decode` prints it, or as a scenario does."""

import re
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from etcs_orchestrator.text.errors import closest
from etcs_orchestrator.text.yamlfile import Written, as_text
from etcs_wire.variable import Variable

_METRES_PER_STEP = {0: Fraction(1, 10), 1: Fraction(1), 2: Fraction(10)}
_AMOUNT = re.compile(r"(-?[0-9]{1,20}(?:\.[0-9]{1,20})?) *(.*)")
_MAX_NAMES = 12


def _plain(text: str) -> str:
    return "".join(text.split()).lower()


def _named(variable: Variable, text: str) -> int | None:
    codes = [code for code, name in variable.names.items() if _plain(name) == _plain(text)]
    if len(codes) > 1:
        raise ValueError(f"'{text}' names {' and '.join(map(str, codes))}; give the number")
    return codes[0] if codes else None


def _flags(variable: Variable, names: list[str]) -> int | None:
    bits = [_named(variable, name) for name in names if _plain(name) != "none"]
    return None if None in bits else sum({1 << bit for bit in bits if bit is not None})


def _amount(variable: Variable, text: str, scale: Any) -> int | None:
    match, scaled = _AMOUNT.fullmatch(text), variable.style == "scaled"
    unit = "m" if scaled else variable.unit
    if not match or _plain(match[2]) != _plain(unit) or not (unit or variable.step != 1):
        return None
    step = _METRES_PER_STEP.get(scale) if scaled else Fraction(str(variable.step))
    if step is None:
        raise ValueError(f"'{text}' needs a Q_SCALE before it")
    raw = Fraction(match[1]) / step
    if raw.denominator != 1:
        raise ValueError(f"{text} is not a multiple of {float(step):g} {unit}".rstrip())
    if raw in variable.names:
        raise ValueError(f"{text} would be coded as {raw}, which means '{variable.names[int(raw)]}'")
    return int(raw)


def _styled(variable: Variable, text: str, scale: Any) -> int | None:
    match variable.style:
        case "flags":
            return _flags(variable, text.split(","))
        case "version" if found := re.fullmatch(r"([0-7])\.(1[0-5]|[0-9])", text):
            return int(found[1]) << 4 | int(found[2])
        case "digits" if found := re.fullmatch(r"(?i)digits *([0-9]+)", text):
            return int(found[1].ljust(variable.bits // 4, "F"), 16)
        case "group" if found := re.fullmatch(r"(?i)NID_C *([0-9]+),? *NID_BG *([0-9]+)", text):
            return _as_in_a_scenario("NID_LRBG", f"{found[1]}/{found[2]}")
        case "text" if variable.bits > 8 and len(data := text_bytes(variable, text)) <= variable.bits // 8:
            return int.from_bytes(data.ljust(variable.bits // 8, b"\0"))
    return _amount(variable, text, scale)


def _as_in_a_scenario(name: str, value: Any) -> int | None:
    from etcs_orchestrator.scenario.variables import constant

    number = constant(name, value)
    return number if isinstance(number, int) else None


def text_bytes(variable: Variable, text: str) -> bytes:
    with suppress(UnicodeEncodeError):
        return text.encode("utf-8" if variable.unit == "utf-8" else "latin-1")
    raise ValueError(f"'{text:.60}' has a character that ISO 8859-1 lacks")


def raw_value(variable: Variable, value: Any, record: Mapping[str, Any]) -> Any:
    """A whole number is raw already. `record` holds the Q_SCALE in force. Raises ValueError."""
    if isinstance(value, list) and variable.style == "flags":
        value = ",".join(map(str, value)) or "none"
    if not isinstance(value, str | Written):
        return value
    text = as_text(value).strip()
    number = None if variable.style == "flags" else _named(variable, text)
    if number is None:
        number = _styled(variable, text, record.get("Q_SCALE"))
    if number is None:
        number = _as_in_a_scenario(variable.name, text)
    if number is None:
        names = list(variable.names.values())
        listed = f" (one of {', '.join(names)})" if 0 < len(names) <= _MAX_NAMES else ""
        unit = "m" if variable.style == "scaled" else variable.unit
        forms = "a whole number" + f", an amount in {unit}" * bool(unit) + " or a name" * bool(names)
        raise ValueError(f"'{text:.60}' is not {forms}{closest(text, names) or listed}")
    return number
