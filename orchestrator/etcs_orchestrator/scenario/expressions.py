"""The two small notations of scenarios: times (`T0 + 5 s`) and places (`border + 20 m`)."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import PlainValidator, WithJsonSchema

from etcs_orchestrator.text.model import choice
from etcs_orchestrator.text.names import PART_DELAYS
from etcs_orchestrator.text.numerals import compact
from etcs_orchestrator.text.quantities import quantity

#: The place that positions count from: 0 m of the line.
ORIGIN = "origin"
# Each place, and the front end that the SRS compares with it.
PLACES = {
    "border": "estimated",  # 5.10.1.5
    "window": "max_safe",  # 5.10.4.1 a
    "profile": "max_safe",  # 4.6.3 [40], [51], [72]
    "ack_area": "estimated",  # 5.7.3.2, 5.9.3.2, 5.19.3.2
    "eoa": "min_safe",  # 4.6.3 [12], [16]
    "stop": "min_safe",
    "link": "exact",
    "handover": "max_safe",  # 5.15.1.4
    "infill_area": "estimated",
    "taf_start": "estimated",
    "taf_end": "estimated",
    "condition": "max_safe",  # 3.12.1.2.1
    "condition_end": "min_safe_rear",
    "crossing": "estimated",  # 5.16.2.1
    "crossing_end": "min_safe",  # 5.16.1.5 b
    "tsr": "max_safe",  # 3.13.10.2.8
    "tsr_end": "min_safe_rear",  # 3.11.5.3
    "reversing": "estimated",  # 3.15.4
    "kilometre": "estimated",  # 3.6.6.4.2
    "unsuitability": "min_safe",  # 3.12.2.8
}


@dataclass(frozen=True)
class Time:
    """A mark of the run, if any, plus a fixed time, plus supplier delays."""

    mark: str | None = None
    fixed_ms: int = 0
    delays: tuple[tuple[str, ...], ...] = ()  # The longest of each group counts.

    def length_ms(self, declared: Mapping[str, int]) -> int:
        return self.fixed_ms + sum(max(declared[name] for name in group) for group in self.delays)

    @property
    def supplier_delay(self) -> str | None:
        """The name of the delay, if this is one alone."""
        alone = not self.fixed_ms and len(self.delays) == 1 and len(self.delays[0]) == 1
        return self.delays[0][0] if alone else None


def _time(value: Any) -> Time:
    marks, fixed, delays = [], 0, []
    for term in compact(value).split("+"):
        if term.startswith("max(") and term.endswith(")"):
            names = term[4:-1].split(",")
            delays.append(tuple(choice(name, "supplier delay", PART_DELAYS) for name in names))
        elif re.fullmatch(r"ts\d+", term):
            delays.append((choice(term, "supplier delay", PART_DELAYS),))
        elif re.fullmatch(r"[a-z]\w*", term):
            marks.append(term)
        else:
            fixed += quantity(term, "duration")
    if len(marks) > 1:
        raise ValueError(f"'{value}' adds two instants")
    return Time(marks[0] if marks else None, fixed, tuple(delays))


def _span(value: Any) -> Time:
    time = _time(value)
    if time.mark:
        raise ValueError(f"'{value}' is no duration: write as '5 s' or 'Ts1'")
    return time


def _instant(value: Any) -> Time:
    time = _time(value)
    return time if time.mark else Time("t0", time.fixed_ms, time.delays)


@dataclass(frozen=True)
class Location:
    """A distance from a place, or from the front of the train if `place` is None."""

    place: str | None
    offset_mm: int = 0

    def __str__(self) -> str:
        if self.place == ORIGIN:
            return f"{self.offset_mm / 1000:.10g} m"
        if self.place is None:
            return f"{abs(self.offset_mm) / 1000:g} m {'behind' if self.offset_mm < 0 else 'ahead'}"
        return f"{self.place} {self.offset_mm / 1000:+g} m" if self.offset_mm else self.place


def location(value: Any) -> Location:
    text = compact(value)
    if match := re.fullmatch(r"(.+)(ahead|behind)", text):
        return Location(None, quantity(match[1], "distance") * (1 if match[2] == "ahead" else -1))
    if match := re.fullmatch(r"(?:at)?([0-9., ]+[ck]?m)", text):
        return Location(ORIGIN, quantity(match[1], "distance"))
    if match := re.fullmatch(r"([a-z_]+)(?:([-+])(.+))?", text):
        offset = quantity(match[3], "distance") * (-1 if match[2] == "-" else 1) if match[2] else 0
        return Location(choice(match[1], "place", tuple(PLACES)), offset)
    raise ValueError(f"'{value}' is no location: write as '700 m', '50 m ahead', 'window' or 'border + 20 m'")


def _schema(*examples: str) -> WithJsonSchema:
    return WithJsonSchema({"type": "string", "examples": list(examples)})


Span = Annotated[Time, PlainValidator(_span), _schema("5 s", "Ts1")]
Instant = Annotated[Time, PlainValidator(_instant), _schema("T0 + 5 s", "step 1", "switch + 6 s")]
Where = Annotated[Location, PlainValidator(location), _schema("50 m ahead", *PLACES)]
