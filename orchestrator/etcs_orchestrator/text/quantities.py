"""Numbers with units, as whole milliseconds and millimetres."""

import re
from contextlib import suppress
from fractions import Fraction
from typing import Annotated, Any

from pydantic import BeforeValidator, WithJsonSchema

from etcs_orchestrator.text.numerals import TWO_READINGS, compact, exactly, read_as_decimal, two_readings

MAX_RUN_MS = 2 * 3_600_000

_QUANTITY = re.compile(r"([-+]?[0-9.,]{1,40})([a-z][a-z/²^0-9]*)")
_UNITS: dict[str, dict[str, int | Fraction]] = {
    "duration": {"s": 1000, "ms": 1, "min": 60_000, "h": 3_600_000},
    "distance": {"m": 1000, "cm": 10, "km": 1_000_000},
    "speed": {"km/h": Fraction(2500, 9), "m/s": 1000},
    "acceleration": {"m/s2": 1000, "m/s²": 1000, "m/s^2": 1000},
}
_LIMITS = {
    "duration": (0, MAX_RUN_MS, "0 to 2 h"),
    "distance": (0, 1_000_000_000, "0 to 1000 km"),
    "speed": (-166_667, 166_667, "-600 to 600 km/h"),
    "acceleration": (10, 10_000, "0.01 to 10 m/s2"),
}


def _measured(text: str, kind: str) -> tuple[str, str, Fraction]:
    """The digits, the unit, and the exact amount."""
    units = _UNITS[kind]
    match = _QUANTITY.fullmatch(compact(text))
    if not match or match[2] not in units or (number := exactly(match[1], match[2])) is None:
        example = f"'1.5 {next(iter(units))}'"
        raise ValueError(
            f"'{text}' is no {kind}: write a number and a unit ({', '.join(units)}), as {example}"
        )
    digits, unit = match[1], match[2]
    if unit == "ms" and number.denominator > 1:
        thousands = f", and may mean {digits.replace('.', '')} ms" if TWO_READINGS.fullmatch(digits) else ""
        raise ValueError(f"'{digits} ms' is no whole number of milliseconds{thousands}")
    if unit in ("ms", "cm") and TWO_READINGS.fullmatch(digits):
        raise ValueError(two_readings(digits, unit))
    return digits, unit, number * units[unit]


def quantity(value: Any, kind: str) -> int:
    number = round(_measured(str(value), kind)[2])
    low, high, limits = _LIMITS[kind]
    if not low <= number <= high:
        raise ValueError(f"'{value}' is outside the limit for a {kind}, {limits}")
    return number


def doubt(text: str) -> str | None:
    """What a user must be told about a duration or a distance that `quantity` reads, if anything."""
    for kind, smallest in (("duration", "ms"), ("distance", "mm")):
        with suppress(ValueError):
            digits, unit, amount = _measured(text, kind)
            if unit == "m" and TWO_READINGS.fullmatch(digits):
                return read_as_decimal(digits, unit)
            if amount.denominator > 1:
                return f"'{text}' is rounded to {round(amount)} {smallest}, since the lab counts no finer"
    return None


def seconds(ms: int) -> str:
    return f"{ms / 1000:.3f}".rstrip("0").rstrip(".") + " s"


def _schema(*examples: str) -> WithJsonSchema:
    return WithJsonSchema({"type": "string", "examples": list(examples)})


Duration = Annotated[int, BeforeValidator(lambda v: quantity(v, "duration")), _schema("5 s", "100 ms")]
Distance = Annotated[int, BeforeValidator(lambda v: quantity(v, "distance")), _schema("100 m")]
Speed = Annotated[int, BeforeValidator(lambda v: quantity(v, "speed")), _schema("40 km/h", "5 m/s")]
Acceleration = Annotated[int, BeforeValidator(lambda v: quantity(v, "acceleration")), _schema("1 m/s2")]
