"""What a scenario can check: one subject, and when."""

from dataclasses import dataclass, field
from typing import Annotated, Any, Self

from pydantic import Field, PlainValidator, WithJsonSchema, model_validator

from etcs_orchestrator.scenario.expressions import Instant, Span
from etcs_orchestrator.scenario.identities import Identity, identity
from etcs_orchestrator.scenario.patterns import Pattern
from etcs_orchestrator.scenario.variables import Condition, constant
from etcs_orchestrator.text import typed
from etcs_orchestrator.text.model import BadKey, Many, Model, Text, choice, listed
from etcs_orchestrator.text.names import (
    LEVELS,
    MODES,
    STM_STATES,
    STMS,
    EitherSymbol,
    Ntc,
    Symbol,
    enum,
    one_of,
    symbol,
)
from etcs_proto.v1 import node_pb2 as pb

UNCHANGED = "unchanged"
_REPORTED = (*STM_STATES, "NP")  # NP: it has reported nothing (SUBSET-035 10.3.2.3).
FUNCTIONS = ("control", "tiu", "biu", "jd", "odometer", "dmi")
_EVENTS = {"radio": ("connect", "connected", "disconnect"), "stm": ("open", "close")}


def _names(enum_type: Any) -> tuple[str, ...]:
    return tuple(name for name in typed.enum_names(enum_type.DESCRIPTOR).values() if name != "unspecified")


_BUTTONS, _WINDOWS, _REASONS = map(_names, (pb.Button, pb.Display.Window, pb.StatusMessage.Reason))
Button = Annotated[str, one_of("button", *_BUTTONS), enum(*_BUTTONS)]
_Reason = Annotated[str, one_of("status message", *_REASONS), enum(*_REASONS)]
_Offer = Annotated[str, one_of("level", *LEVELS, *STMS), enum(*LEVELS, *STMS)]
_Link = Annotated[
    str,
    one_of("connection state", "established", "closed", UNCHANGED),
    enum("established", "closed", UNCHANGED),
]


def _as_given(given: Any, read: Any) -> Any:
    """Of the values read, those that the check names."""
    if isinstance(given, dict):
        return {key.lower(): _as_given(value, read.get(key.lower())) for key, value in given.items()}
    if isinstance(read, list):
        return [_as_given(one, value) for one, value in zip(listed(given), read, strict=True)]
    return read


def _bits_read(given: Any) -> Any:
    if isinstance(given, dict):
        return {k: constant(k, v) if k.lower() == "attribute" else _bits_read(v) for k, v in given.items()}
    return [_bits_read(one) for one in given] if isinstance(given, list) else given


def _objects(given: Any) -> dict[str, Any]:
    if str(given).lower() == "none" and given is not None:
        return {}
    if not isinstance(given, dict) or not given or "nid_stm" in map(str.lower, given):
        raise ValueError("expected 'none', or any of buttons, indicators, texts, sounds and supervision")
    wanted: dict[str, Any] = _as_given(
        given, typed.to_data(typed.from_data(pb.StmObjects, _bits_read(given)))
    )
    if any("id" not in one for objects in wanted.values() if isinstance(objects, list) for one in objects):
        raise ValueError("each object needs its 'id'")
    return wanted


_Objects = Annotated[
    dict[str, Any],
    PlainValidator(_objects),
    WithJsonSchema({"anyOf": [{"type": "object"}, {"const": "none"}]}),
]


class NtcPage(Model):
    """The national data of one STM, in its entry, validation or view window. A list must be exact."""

    title: Text | None = None
    labels: Many[Text] | None = None
    values: Many[Text] | None = None

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not self.model_dump(exclude_none=True):
            raise ValueError("'ntc_data' checks nothing: give 'title', 'labels' or 'values'")
        return self


class Dmi(Model):
    shown: Many[EitherSymbol] = []
    hidden: Many[EitherSymbol] = []
    message: Many[_Reason] = []
    no_message: Many[_Reason] = []
    ntc: Ntc = Field(default="X", description="The STM that an NTC message is about.")
    level_ntc: Ntc | None = None
    announced_ntc: Ntc | None = None
    window: Annotated[str, one_of("window", *_WINDOWS), enum(*_WINDOWS)] | None = None
    enabled: Many[Button] = []
    disabled: Many[Button] = []
    to_acknowledge: Symbol | None = Field(default=None, description="The request that waits for the driver.")
    waiting: Many[Ntc] = Field(default=[], description="STMs that can be selected for national data entry.")
    not_waiting: Many[Ntc] = []
    viewed: Many[Ntc] = Field(default=[], description="STMs that have pages in the data view.")
    not_viewed: Many[Ntc] = []
    ntc_data: NtcPage | None = None
    offers: Many[_Offer] = []
    offers_not: Many[_Offer] = []
    text: Text | None = None
    no_text: Text | None = Field(default=None, description="A text that is not shown.")
    important: Text | None = Field(default=None, description="A text that stands out as important.")
    objects: _Objects | None = Field(default=None, description="What is shown and played for that STM.")
    if_menus: bool = Field(default=False, description="Waives 'window' on a DMI that reports no menus.")

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if self.objects is None and not any(getattr(self, name) for name in self.model_fields_set - {"ntc"}):
            raise ValueError("'dmi' checks nothing: give 'shown', 'hidden' or another key")
        return self


class Connections(Model):
    radio: _Link | None = None
    control: _Link | None = None
    tiu: _Link | None = None
    biu: _Link | None = None
    jd: _Link | None = None
    dmi: _Link | None = None


def _fields(message: Any) -> PlainValidator:
    """Wanted values for the fields of a state frame; `unchanged` alone stands for all of them."""
    descriptor = message.DESCRIPTOR

    def wanted(described: Any, value: Any) -> Any:
        if str(value).lower() == UNCHANGED:
            return UNCHANGED
        if described.is_repeated:
            return [typed.plain_value(described, item) for item in listed(value)]
        if described.enum_type or described.type == described.TYPE_BOOL:
            return typed.plain_value(described, value)
        return Condition(described.name, value)

    def read(given: Any) -> dict[str, Any]:
        if str(given).lower() == UNCHANGED:
            return dict.fromkeys(descriptor.fields_by_name, UNCHANGED)
        if not isinstance(given, dict) or not given:
            raise ValueError(f"expected 'unchanged', or values for: {', '.join(descriptor.fields_by_name)}")
        values = {}
        for key, value in given.items():
            described = typed.field_named(descriptor, key)
            if described.name in values:
                raise BadKey(f"'{described.name}' is given twice", key)
            try:
                values[described.name] = wanted(described, value)
            except ValueError as error:
                raise BadKey(str(error), key) from None
        return values

    return PlainValidator(read)


def _state_schema(message: Any) -> WithJsonSchema:
    schema = typed.json_schema(message.DESCRIPTOR)
    for described in schema["properties"].values():
        described.get("enum", []).append(UNCHANGED)
    return WithJsonSchema({"anyOf": [schema, {"const": UNCHANGED}]})


@dataclass
class MessageCheck:
    """A message or connection event that the device under test sends."""

    pattern: Pattern
    event: str = "data"
    function: str | None = None
    ntc: str = "X"
    symbols: dict[str, bool] = field(default_factory=dict)
    carries: Pattern | None = None
    rbc: Identity | None = None
    riu: Identity | None = None
    final: bool | None = None
    if_connected: bool = False
    function_address: int | None = None


def _symbol_bits(given: Any) -> dict[str, bool]:
    if not isinstance(given, dict) or not given or any(bit not in (0, 1) for bit in given.values()):
        raise ValueError("'symbols' gives 1 or 0 for each symbol, as {LE07: 1}")
    bits = {symbol(name): bool(bit) for name, bit in given.items()}
    if len(bits) < len(given):
        raise ValueError("a symbol is given twice")
    return bits


def _flag(given: Any) -> bool:
    return choice(given, "value", ("true", "false")) == "true"


def _bus_address(given: Any) -> int:
    if type(given) is not int or not 0 <= given <= 126:
        raise ValueError("a bus address is a number from 0 to 126")
    return given


def _message(kind: str) -> PlainValidator:
    readers: dict[str, dict[str, Any]] = {
        "jru": {"symbols": _symbol_bits, "carries": lambda given: Pattern("radio", given)},
        "radio": {
            "event": lambda given: choice(given, "event", _EVENTS["radio"]),
            "rbc": identity,
            "riu": identity,
        },
        "stm": {
            "event": lambda given: choice(given, "event", _EVENTS["stm"]),
            "final": _flag,
            "if_connected": _flag,
            "function_address": _bus_address,
            "function": lambda given: choice(given, "function", FUNCTIONS),
            "ntc": lambda given: choice(given, "STM", STMS),
        },
    }

    def read(given: Any) -> MessageCheck:
        if not isinstance(given, dict) or not given:
            raise ValueError(f"'{kind}' takes a mapping, as {{message: 136}} or {{packets: [15]}}")
        own = readers[kind]
        check = MessageCheck(Pattern(kind, {key: v for key, v in given.items() if key.lower() not in own}))
        for key in given:
            try:
                if key.lower() in own:
                    setattr(check, key.lower(), own[key.lower()](given[key]))
            except ValueError as error:
                raise BadKey(str(error), key, *getattr(error, "place", ())) from None
        if check.symbols and check.pattern.messages != [21]:
            raise ValueError("'symbols' needs 'message: 21'")
        if check.symbols and check.pattern.keys:
            raise ValueError("other variables need a check of their own, apart from 'symbols'")
        if check.carries and check.pattern.messages not in ([5], [8], [9], [10]):
            raise ValueError("'carries' needs 'message: 9' or 'message: 10', or for an infill unit 8 or 5")
        if check.rbc and check.riu:
            raise ValueError("a message goes to an 'rbc' or to a 'riu', not to both")
        if check.final is not None and check.event != "close":
            raise ValueError("'final' goes with 'event: close'")
        if check.function_address is not None and check.event != "open":
            raise ValueError("'function_address' goes with 'event: open'")
        if check.if_connected and check.function in (None, "control", "odometer"):
            raise ValueError("'if_connected' needs a 'function' that an STM may do without")
        if check.event != "data" and str(check.pattern):
            raise ValueError("a connection event has no message, packets or variables")
        return check

    return PlainValidator(read)


def message_schema(*keys: str) -> WithJsonSchema:
    return WithJsonSchema({"type": "object", "properties": {key: {} for key in keys}})


def _or_unchanged(what: str, *choices: str) -> Any:
    return one_of(what, *choices, UNCHANGED)


_TIMING = (
    "within",
    "by",
    "since",
    "for_",
    "until",
    "first",
    "lasts",
    "already",
    "capture",
    "mark",
    "clause",
    "note",
    "ntc",
    "functions",
)


class Check(Model):
    dmi: Dmi | None = None
    speed: Annotated[dict[str, Any], _fields(pb.Speedometer), _state_schema(pb.Speedometer)] | None = None
    tiu: Annotated[dict[str, Any], _fields(pb.TrainCommands), _state_schema(pb.TrainCommands)] | None = None
    train: Annotated[dict[str, Any], _fields(pb.TrainInputs), _state_schema(pb.TrainInputs)] | None = None
    mode: Many[Annotated[str, _or_unchanged("mode", *MODES), enum(*MODES, UNCHANGED)]] | None = None
    level: Many[Annotated[str, _or_unchanged("level", *LEVELS), enum(*LEVELS, UNCHANGED)]] | None = None
    session: (
        Annotated[
            str, _or_unchanged("session", "established", "none"), enum("established", "none", UNCHANGED)
        ]
        | None
    ) = None
    stm_state: (
        Many[Annotated[str, _or_unchanged("STM state", *_REPORTED), enum(*_REPORTED, UNCHANGED)]] | None
    ) = None
    brake: Annotated[str, one_of("command", "applied", "released"), enum("applied", "released")] | None = (
        Field(default=None, description="Applied: the service or the emergency brake. Released: both.")
    )
    connection: Connections | None = None
    jru: Annotated[MessageCheck, _message("jru"), message_schema("message", "symbols", "carries")] | None = (
        None
    )
    radio: (
        Annotated[
            MessageCheck, _message("radio"), message_schema("message", "packets", "event", "rbc", "riu")
        ]
        | None
    ) = None
    stm: (
        Annotated[
            MessageCheck,
            _message("stm"),
            message_schema(
                "function", "packets", "event", "final", "function_address", "if_connected", "ntc"
            ),
        ]
        | None
    ) = None
    level_order: Annotated[str, one_of("level", *LEVELS, "none"), enum(*LEVELS, "none")] | None = None
    not_observable: Text | None = None

    ntc: Ntc = Field(default="X", description="The STM that `stm_state` or `connection` is about.")
    functions: bool = Field(
        default=False,
        description="With `stm_state`: as reported on each open connection but that of control.",
    )
    within: Span | None = Field(default=None, description="Time allowed after the cause; 1.5 s if not given.")
    by: Instant | None = None
    since: Instant | None = Field(default=None, description="Takes the place of the last input as the cause.")
    for_: Span | None = Field(default=None, alias="for", description="Time watched after the cause.")
    until: Instant | None = None
    first: bool = Field(default=False, description="Judge the first message of its kind, not any of them.")
    lasts: bool = Field(default=True, description="An expected state must hold until the next input.")
    already: bool = Field(default=False, description="An expected state may have been so before its cause.")
    capture: Annotated[Text, Field(pattern=r"^[A-Za-z]\w*$")] | None = None
    mark: Annotated[Text, Field(pattern=r"^[A-Za-z]\w*$")] | None = Field(
        default=None, description="Names the instant of the expected output."
    )
    clause: Text = Field(default="", description="The clause that sets this demand; a failure names it.")
    note: Text = ""

    @property
    def subjects(self) -> list[str]:
        return [name for name in self.model_fields_set if name not in _TIMING]

    @property
    def subject(self) -> str:
        return self.subjects[0]

    @model_validator(mode="after")
    def _one_subject(self) -> Self:
        if len(self.subjects) != 1:
            found = " and ".join(sorted(self.subjects)) or "none"
            raise ValueError(f"a check has one subject, such as dmi, tiu or jru; found {found}. Use a list")
        given = getattr(self, self.subject)
        if not given or (isinstance(given, Connections) and not given.model_dump(exclude_none=True)):
            raise BadKey(f"'{self.subject}' checks nothing", self.subject)
        if self.functions and self.subject != "stm_state":
            raise BadKey("'functions' goes with 'stm_state'", "functions")
        if self.ntc != "X" and self.subject not in ("stm_state", "connection"):
            raise BadKey("'ntc' stands beside 'stm_state' or 'connection', and inside 'stm' or 'dmi'", "ntc")
        if (self.within and self.by) or (self.for_ and self.until):
            raise ValueError("give 'within' or 'by', and 'for' or 'until', not both")
        return self
