"""Numbers with units, as whole milliseconds and millimetres."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator, WithJsonSchema

MAX_RUN_MS = 2 * 3_600_000

_QUANTITY = re.compile(r"([-+]?(?:\d{1,9}(?:\.\d{0,9})?|\.\d{1,9}))([a-z/²^0-9]+)")
_UNITS: dict[str, dict[str, float]] = {
    "duration": {"s": 1000, "ms": 1, "min": 60_000, "h": 3_600_000},
    "distance": {"m": 1000, "cm": 10, "km": 1_000_000},
    "speed": {"km/h": 1000 / 3.6, "m/s": 1000},
    "acceleration": {"m/s2": 1000, "m/s²": 1000, "m/s^2": 1000},
}
_LIMITS = {
    "duration": (0, MAX_RUN_MS, "0 to 2 h"),
    "distance": (0, 1_000_000_000, "0 to 1000 km"),
    "speed": (-166_667, 166_667, "-600 to 600 km/h"),
    "acceleration": (10, 10_000, "0.01 to 10 m/s2"),
}


def quantity(value: Any, kind: str) -> int:
    units = _UNITS[kind]
    match = _QUANTITY.fullmatch("".join(str(value).split()).lower().replace("−", "-"))
    if not match or match[2] not in units:
        example = f"'1.5 {next(iter(units))}'"
        raise ValueError(
            f"'{value}' is no {kind}: write a number and a unit ({', '.join(units)}), as {example}"
        )
    number = round(float(match[1]) * units[match[2]])
    low, high, limits = _LIMITS[kind]
    if not low <= number <= high:
        raise ValueError(f"'{value}' is outside the limit for a {kind}, {limits}")
    return number


def seconds(ms: int) -> str:
    return f"{ms / 1000:.3f}".rstrip("0").rstrip(".") + " s"


def _schema(*examples: str) -> WithJsonSchema:
    return WithJsonSchema({"type": "string", "examples": list(examples)})


Duration = Annotated[int, BeforeValidator(lambda v: quantity(v, "duration")), _schema("5 s", "100 ms")]
Distance = Annotated[int, BeforeValidator(lambda v: quantity(v, "distance")), _schema("100 m")]
Speed = Annotated[int, BeforeValidator(lambda v: quantity(v, "speed")), _schema("40 km/h", "5 m/s")]
Acceleration = Annotated[int, BeforeValidator(lambda v: quantity(v, "acceleration")), _schema("1 m/s2")]
