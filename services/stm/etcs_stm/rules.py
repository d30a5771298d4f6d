"""The table and times of SUBSET-035 that an STM works from."""

from collections.abc import Mapping
from dataclasses import dataclass, field

#: 9.2.1.1: the state that an order leads to, by present state and order.
TRANSITIONS = {
    ("PO", "CO"): "CO",
    ("CO", "DE"): "DE",
    ("CO", "CS"): "CS",
    ("DE", "CS"): "CS",
    ("CS", "HS"): "HS",
    ("CS", "DA"): "DA",
    ("HS", "CS"): "CS",
    ("HS", "DA"): "DA",
    ("DA", "CS"): "CS",
    ("DA", "C-CS"): "CS",
} | {(state, "FA"): "FA" for state in ("PO", "CO", "DE", "CS", "HS", "DA")}


@dataclass(frozen=True)
class Rules:
    version: tuple[int, int] = (4, 0)
    transitions: Mapping[tuple[str, str], str] = field(default_factory=TRANSITIONS.copy)
    #: 7.1.1.3: the pause after two failed attempts to connect.
    retry_ms: int = 10_000
    #: An attempt has failed if its version goes unanswered this long.
    attempt_ms: int = 5_000
    #: STM-18 has to come within 10 s of the last (10.13.1.1).
    national_trip_period_ms: int = 2_000
