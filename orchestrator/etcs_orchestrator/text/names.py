"""Levels, modes, STM states and DMI symbols, by the names that scenarios use."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator, WithJsonSchema

from etcs_orchestrator.text.errors import closest
from etcs_orchestrator.text.model import choice
from etcs_wire.codes import M_LEVEL, M_MODE, NID_STMSTATE
from etcs_wire.symbols import SYMBOL_BITS

LEVELS = tuple(M_LEVEL)
MODES = tuple(M_MODE)
STM_STATES = tuple(NID_STMSTATE)
RADIO_LEVELS = ("L2", "L3")
MODES_WITH_AUTHORITY = ("FS", "OS", "LS")
SUPPLIER_DELAYS = tuple(f"Ts{number}" for number in range(1, 18))  # Those of SUBSET-074-2-6.
#: Each of the other parts numbers its delays anew.
PART_DELAYS = tuple(f"Ts{number}" for number in range(30))
_PARTS = ("1", "2", "3", "4", "5", "8", "9", "10", "11", "12")

# ERA_ERTMS_015560, chapter 13. The reference EVC has its own table, so that a slip in either shows.
LEVEL_SYMBOL = dict(zip(LEVELS, ("LE01", "LE02", "LE03", "LE04", "LE05"), strict=True))
ANNOUNCEMENT = dict(zip(LEVELS, ("LE06", "LE08", "LE10", "LE12", "LE14"), strict=True))
MODE_SYMBOL = {
    "SH": "MO01", "TR": "MO04", "PT": "MO06", "OS": "MO07", "SR": "MO09", "FS": "MO11", "NL": "MO12",
    "SB": "MO13", "RV": "MO14", "UN": "MO16", "SF": "MO18", "SN": "MO19", "LS": "MO21",
}  # fmt: skip
ACK_REQUEST = {
    "L0": "LE07", "LNTC": "LE09", "L1": "LE11", "L2": "LE13", "L3": "LE15", "SH": "MO02", "TR": "MO05",
    "OS": "MO08", "SR": "MO10", "RV": "MO15", "UN": "MO17", "SN": "MO20", "LS": "MO22",
}  # fmt: skip

_ALIASES = {
    **{f"level {name}": symbol for name, symbol in LEVEL_SYMBOL.items()},
    **{f"announce {name}": symbol for name, symbol in ANNOUNCEMENT.items()},
    **{f"mode {name}": symbol for name, symbol in MODE_SYMBOL.items()},
    **{f"ack {name}": symbol for name, symbol in ACK_REQUEST.items()},
    "override": "MO03",
    "brake": "ST01",
}
_MEANING = {symbol: alias for alias, symbol in _ALIASES.items()}
_SPELLINGS = {alias.lower(): symbol for alias, symbol in _ALIASES.items()} | {
    s.lower(): s for s in SYMBOL_BITS
}


def symbol(value: Any) -> str:
    """The identifier of a symbol that is given as `LE13`, or by its meaning, as `ack L2`."""
    found = _SPELLINGS.get(" ".join(str(value).split()).lower())
    if found is None:
        raise ValueError(f"unknown DMI symbol '{value}'{closest(value, [*SYMBOL_BITS, *_ALIASES])}")
    return found


def either_symbol(value: Any) -> str:
    """One symbol, or a choice that the standard leaves to the device, as `TC02 or TC03`."""
    return " or ".join(map(symbol, re.split(r"(?i)\s+or\s+", str(value))))


def describe_symbol(identifier: str) -> str:
    return f"{identifier} ({_MEANING[identifier]})" if identifier in _MEANING else identifier


def enum(*choices: str) -> WithJsonSchema:
    return WithJsonSchema({"type": "string", "enum": list(choices)})


def one_of(what: str, *choices: str) -> BeforeValidator:
    return BeforeValidator(lambda value: choice(value, what, choices))


Level = Annotated[str, one_of("level", *LEVELS), enum(*LEVELS)]
Mode = Annotated[str, one_of("mode", *MODES), enum(*MODES)]
#: A run can also start unpowered.
StartMode = Annotated[str, one_of("mode", *MODES, "NP"), enum(*MODES, "NP")]
StmState = Annotated[str, one_of("STM state", *STM_STATES), enum(*STM_STATES)]
Symbol = Annotated[str, BeforeValidator(symbol), enum(*SYMBOL_BITS, *_ALIASES)]
_ONE_OR_A_CHOICE = [{"enum": [*SYMBOL_BITS, *_ALIASES]}, {"pattern": " or "}]
EitherSymbol = Annotated[
    str, BeforeValidator(either_symbol), WithJsonSchema({"type": "string", "anyOf": _ONE_OR_A_CHOICE})
]
#: What a scenario calls the STMs, and the levels NTC with their numbers.
STMS = ("X", "Y", "Z", "W")
NATIONAL_REQUESTS = (
    "trip", "end_trip", "override", "test", "show_objects", "max_speed", "system_speed", "fail",
)  # fmt: skip
NationalRequest = Annotated[str, one_of("national request", *NATIONAL_REQUESTS), enum(*NATIONAL_REQUESTS)]
Ntc = Annotated[str, one_of("STM", *STMS), enum(*STMS)]
SpecificationPart = Annotated[str, one_of("part", *_PARTS), enum(*_PARTS)]
INTERFACES_K = ("guaranteed", "checked")
InterfaceK = Annotated[str, one_of("kind of interface K", *INTERFACES_K), enum(*INTERFACES_K)]
Device = Annotated[str, one_of("device", "evc", "stm"), enum("evc", "stm")]

#: Each version of SUBSET-026 that a device may follow, with the system version that it defines.
SYSTEM_VERSIONS: dict[str, float] = {"3.4.0": 2, "3.6.0": 2.1}
Srs = Annotated[str, one_of("SRS version", *SYSTEM_VERSIONS), enum(*SYSTEM_VERSIONS)]
