"""The tables and times of SUBSET-035 that the on-board's STM functions work from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from etcs_wire import codes


class OrderRule(NamedTuple):
    """A cell of the state order table: in one of `states`, `condition` gives `order`."""

    condition: str
    states: frozenset[str]
    order: str


def _rules(order: str, states: str, conditions: str) -> tuple[OrderRule, ...]:
    return tuple(OrderRule(condition, _names(states), order) for condition in conditions.split())


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


_WORKING = "PO CO DE CS HS DA"

#: 10.3.2.2; the first rule that holds is taken. A1 and A17 give no order.
ORDERS = (
    *_rules("FA", f"NP {_WORKING}", "B16"),
    *_rules("FA", _WORKING, "A16 C16 H16 P16"),
    *_rules("FA", "CS HS", "D16"),
    *_rules("FA", "DA", "E16 F16 Q16"),
    *_rules("FA", "PO CO DE", "I16"),
    *_rules("FA", "PO", "L16"),
    *_rules("FA", "CO DE CS HS DA", "O16"),
    *_rules("FA", "CS HS DA", "N16"),
    *_rules("CO", "PO", "A2"),
    *_rules("DE", "CO", "A3"),
    *_rules("CS", "CO DE", "A4a"),
    *_rules("CS", "HS DA", "E4a I4a"),
    *_rules("CS", "DA", "B4a K4a L4a"),
    *_rules("C-CS", "DA", "A4b B4b"),
    *_rules("DA", "CS HS", "A9"),
    *_rules("CS", "HS", "C4a G4a H4a J4a"),
    *_rules("HS", "CS", "A6 B6"),
)

#: The states that an STM may ask for, by the state it is in (9.2.1.1).
REQUESTS = {"PO": _names("CO"), "CO": _names("DE CS"), "DE": _names("CS")}


class Access(NamedTuple):
    modes: frozenset[str]
    active_only: bool = False


#: 5.3.1.1. "bus" stands for every function that any STM may use.
ACCESS = {
    "bus": Access(frozenset(codes.M_MODE) - {"SF", "IS"}),
    "tiu_command": Access(_names("SL NL SN"), active_only=True),
    "biu_command": Access(_names("SN"), active_only=True),
    "dmi": Access(_names("NL SN"), active_only=True),
    "dmi_preliminary": Access(_names("SB FS LS SR OS NL UN TR PT SN")),
}


@dataclass(frozen=True)
class StmRules:
    version: tuple[int, int] = (4, 0)
    orders: tuple[OrderRule, ...] = ORDERS
    requests: Mapping[str, frozenset[str]] = field(default_factory=REQUESTS.copy)
    access: Mapping[str, Access] = field(default_factory=ACCESS.copy)
    #: 10.1.1.2
    available_states: frozenset[str] = _names("CS HS DA")
    #: SUBSET-027: the packets that go into message 14. STM-15 is recorded when it brings news.
    recorded: frozenset[int] = frozenset(
        (6, 14, 15, 16, 17, 18, 20, 21, 22, 23, 31, 32, 34, 35, 38, 39, 40, 43, 46, 47, 128, 129, 130, 161)
    )
    #: C16, D16, E16 and F16, O16, N16
    order_timeout_ms: int = 10_000
    da_timeout_ms: int = 5_000
    conditional_timeout_ms: int = 10_000
    data_entry_timeout_ms: int = 10_000
    data_view_timeout_ms: int = 10_000
    #: The standard leaves it open how the result of a test is shown (10.9.1.3.1).
    test_result_ms: int = 30_000
    #: 10.13.1.1
    national_trip_ms: int = 10_000
    #: 13.2.1.3
    dmi_disconnection_ms: int = 2_000
    #: 10.3.3.8
    non_leading_grace_ms: int = 5_000
    #: The standard sets neither period. SUBSET-074-2-6 waits 7 s for the parameters.
    odometer_period_ms: int = 500
    odometer_parameters_period_ms: int = 5_000
