"""What a scenario can do: the inputs of a step."""

from collections.abc import Callable
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, PlainValidator, WithJsonSchema, model_validator

from etcs_orchestrator.scenario.airgap import user_bits
from etcs_orchestrator.scenario.checks import FUNCTIONS, Button
from etcs_orchestrator.scenario.expressions import Where
from etcs_orchestrator.scenario.identities import Identity, identity
from etcs_orchestrator.scenario.variables import variable
from etcs_orchestrator.text import typed
from etcs_orchestrator.text.model import BadKey, Many, Model, Text, choice
from etcs_orchestrator.text.names import Device, NationalRequest, Ntc, enum, one_of, symbol
from etcs_orchestrator.text.quantities import Acceleration, Distance, Duration, Speed
from etcs_orchestrator.text.yamlfile import as_text
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import parse_hex

_FAULTS = ("drop", "delay", "duplicate", "corrupt", "cut", "restore")
_INTERFACES = ("BTM", "LTM", "RTM", "PROF", "TIU", "ODO")
_FRONTS = ("estimated", "max_safe", "min_safe", "min_safe_rear", "exact")
_EVENTS, _SAFETY = ("open", "close", "lost"), ("SL0", "SL2", "SL4")
_LIMITS = ("indication", "permitted", "warning", "sbi", "ebi")
_FINDINGS = ("none", "detected")
PROCEDURES = (
    "trip",
    "post_trip",
    "start",
    "start_of_mission",
    "revalidation",
    "way_to_driver_id",
    "way_to_start",
)

Function = Annotated[str, one_of("function", *FUNCTIONS), enum(*FUNCTIONS)]
Hex = Annotated[
    bytes,
    PlainValidator(lambda given: parse_hex(str(as_text(given))) if given else b""),
    WithJsonSchema({"type": "string"}),
]
Packet = Annotated[
    dict[str, Any],
    BeforeValidator(lambda given: given if isinstance(given, dict) else {"packet": given}),
    WithJsonSchema({"anyOf": [{"type": "integer"}, {"type": "object", "properties": {"packet": {}}}]}),
]
Sender = Annotated[Identity, PlainValidator(identity), WithJsonSchema({"type": ["integer", "string"]})]
_Interface = Annotated[str, one_of("interface", *_INTERFACES), enum(*_INTERFACES)]


def typed_frame(message: Any) -> PlainValidator:
    return PlainValidator(lambda given: typed.from_data(message, given))


def frame_schema(message: Any) -> WithJsonSchema:
    return WithJsonSchema(typed.json_schema(message.DESCRIPTOR))


class Coded(Model, extra="allow"):
    """A bit-coded message. Upper-case keys are header variables; the lab chooses those left out."""

    packets: Many[Packet] = []
    hex: Hex | None = Field(default=None, description="The exact bytes, in place of variables and packets.")

    @classmethod
    def kind(cls) -> str:
        return "balise"

    @classmethod
    def _other_key(cls, key: str, known: list[str]) -> str:
        return variable(key, cls.kind(), known)

    @property
    def variables(self) -> dict[str, Any]:
        return self.model_extra or {}

    @model_validator(mode="after")
    def _hex_alone(self) -> Self:
        if self.hex is not None and (self.packets or self.variables):
            raise BadKey("'hex' takes the place of packets and variables; give one or the other", "hex")
        if self.hex and self.kind() in ("balise", "loop"):
            try:
                self.hex = user_bits(self.hex)
            except ValueError as error:
                raise BadKey(str(error), "hex") from None
        return self


class Telegram(Coded):
    missing: bool = Field(default=False, description="Leave this balise off the track.")

    @model_validator(mode="wrap")
    @classmethod
    def _by_word(cls, given: Any, read: Callable[[Any], Self]) -> Self:
        bare = isinstance(given, str) and choice(given, "balise", ("missing",))
        return read({"missing": True} if bare else given)

    @classmethod
    def __get_pydantic_json_schema__(cls, core: Any, handler: Any) -> dict[str, Any]:
        return {"anyOf": [{"const": "missing"}, handler(core)]}


class Balises(Coded):
    count: int = Field(default=2, ge=1, le=8)
    telegrams: Many[Telegram] = Field(default=[], max_length=8)

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.telegrams and (self.packets or self.hex is not None or "count" in self.model_fields_set):
            raise BadKey("'telegrams' takes the place of packets, hex and count", "telegrams")
        return self


class BaliseGroup(Balises):
    """`packets` go into the first balise; `telegrams` describes the balises one by one."""

    at: Where | None = Field(default=None, description="Where the first balise lies; else just ahead.")
    lay_only: bool = Field(default=False, description="Do not drive over it yet.")


class Loop(Coded):
    @classmethod
    def kind(cls) -> str:
        return "loop"


class RadioMessage(Coded):
    message: int | None = None
    high_priority: bool = False
    rbc: Sender | None = Field(default=None, description="The RBC that sends it, as 8 or 353/8.")
    riu: Sender | None = Field(default=None, description="The radio infill unit that sends it.")
    cyclic: bool = Field(default=False, description="The unit repeats it while the train is in its area.")

    @property
    def sender(self) -> Identity | None:
        return self.rbc or self.riu

    @classmethod
    def kind(cls) -> str:
        return "radio"

    @model_validator(mode="after")
    def _numbered(self) -> Self:
        if (self.message is None) == (self.hex is None):
            raise ValueError("a radio message needs 'message' or 'hex'")
        if self.rbc and self.riu:
            raise BadKey("a message comes from an 'rbc' or from a 'riu', not from both", "riu")
        if self.cyclic and (not self.riu or self.message != 37):
            raise BadKey("'cyclic' is for message 37 from a 'riu'", "cyclic")
        return self


class StmMessage(Coded):
    """Sent to the device under test: by the STM emulator, or by the lab as the on-board."""

    function: Function = "control"
    ntc: Ntc = "X"
    event: Annotated[str, one_of("event", *_EVENTS), enum(*_EVENTS)] | None = Field(
        default=None, description="Happens to the connection, before any packets are sent."
    )
    final: bool = Field(default=False, description="With `close`: a final disconnection.")
    safety_level: Annotated[str, one_of("safety level", *_SAFETY), enum(*_SAFETY)] = "SL4"
    address: int | None = Field(default=None, ge=50, le=126, description="The STM's; else NID_STM + 70.")

    @classmethod
    def kind(cls) -> str:
        return "stm"

    @model_validator(mode="after")
    def _with_its_event(self) -> Self:
        for key, event in (("final", "close"), ("safety_level", "open"), ("address", "open")):
            if key in self.model_fields_set and self.event != event:
                raise BadKey(f"'{key}' goes with 'event: {event}'", key)
        return self


class Drive(Model):
    speed: Speed | None = Field(
        default=None, description="Below 0 away from the cab of `start`. 18 km/h if standing."
    )
    acceleration: Acceleration = 1000
    to: Where | None = None
    front: Annotated[str, one_of("front end", *_FRONTS), enum(*_FRONTS)] | None = None
    reach: bool = Field(default=False, description="Wait until the train has that speed.")
    towed: bool = False
    pass_: Annotated[str, one_of("limit", *_LIMITS), enum(*_LIMITS)] | None = Field(
        default=None, alias="pass", description="Drive on until the train is beyond that supervision limit."
    )
    resume: bool = Field(default=False, description="Follow the speed profile of the line again.")

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.to and (self.speed == 0 or self.reach):
            raise ValueError("'to' goes with neither a speed of 0 nor 'reach'")
        if (self.pass_ or self.resume) and len(self.model_fields_set) > 1:
            raise ValueError("'pass' and 'resume' each stand alone")
        return self


def _stop(given: Any) -> Any:
    words = {"stop": {"speed": "0 km/h", "reach": True}, "resume": {"resume": True}}
    return words.get(str(given).lower(), given)


class Power(Model):
    device: Device = "evc"
    ntc: Ntc = "X"
    on: bool
    cold_movement: Annotated[str, one_of("finding", *_FINDINGS), enum(*_FINDINGS)] | None = Field(
        default=None, description="What the EVC's cold movement detector has found; else it cannot tell."
    )

    @model_validator(mode="after")
    def _found_at_power_on(self) -> Self:
        if self.cold_movement and not (self.on and self.device == "evc"):
            raise BadKey("'cold_movement' goes only with switching the EVC on", "cold_movement")
        return self


class LinkFault(Model):
    drop: _Interface | None = None
    delay: _Interface | None = None
    duplicate: _Interface | None = None
    corrupt: _Interface | None = None
    cut: _Interface | None = None
    restore: _Interface | None = None
    direction: Annotated[str, one_of("direction", "in", "out", "both"), enum("in", "out", "both")] = Field(
        default="in", description="Seen from the device under test. A cut is always both."
    )
    function: Function | None = None
    count: int = Field(default=1, ge=1, description="How many frames it hits. A cut lasts until restored.")
    by: Duration | None = None
    bit: int = Field(default=0, ge=0, description="The bit to invert, counted from 0.")

    @property
    def fault(self) -> str:
        return next(name for name in _FAULTS if getattr(self, name))

    @property
    def interface(self) -> str:
        return str(getattr(self, self.fault))

    @model_validator(mode="after")
    def _one_fault(self) -> Self:
        if sum(getattr(self, name) is not None for name in _FAULTS) != 1:
            raise ValueError(f"give one of {', '.join(_FAULTS)}, with its interface")
        if bool(self.delay) != bool(self.by):
            raise ValueError("'delay' and 'by' go together")
        if self.corrupt in ("TIU", "ODO"):
            raise ValueError(f"{self.corrupt} carries no bits to corrupt")
        return self


def _acknowledged(given: Any) -> str:
    return "text" if str(given).lower() == "text" else symbol(given)


_Driver = Annotated[pb.DriverInput, typed_frame(pb.DriverInput), frame_schema(pb.DriverInput)]


class National(Model):
    name: NationalRequest
    speed_kmh: int = Field(default=0, ge=0, le=600, multiple_of=5)
    distance_m: int = Field(default=0, ge=0, le=327_670, multiple_of=10)


def _named(given: Any) -> Any:
    return given if isinstance(given, dict) else {"name": given}


_National = Annotated[National, BeforeValidator(_named, json_schema_input_type=National | NationalRequest)]


class Action(Model, arbitrary_types_allowed=True):
    acknowledge: Annotated[str, BeforeValidator(_acknowledged)] | None = None
    press: Button | None = None
    enter: _Driver | None = Field(default=None, description="Opens the window and enters the data.")
    driver: _Driver | None = Field(default=None, description="A driver input, whatever the display offers.")
    train: Annotated[pb.TrainOrder, typed_frame(pb.TrainOrder), frame_schema(pb.TrainOrder)] | None = None
    select_ntc: Ntc | None = Field(default=None, description="Opens the national data window of that STM.")
    ntc_data: dict[int, Text] | None = Field(default=None, description="The driver's values, by NID_DATA.")
    answer: Annotated[str, one_of("answer", "request", "to_end"), enum("request", "to_end")] | None = Field(
        default=None, description="The lab gives an STM under test the national data that it asks for."
    )
    isolate: Many[Ntc] | None = Field(
        default=None, description="The STMs that the train reports as isolated."
    )
    power: Power | None = None
    networks: Many[Annotated[int, Field(ge=0, lt=1 << 24)]] | None = Field(
        default=None, description="NID_MN of the radio networks that are in reach from now on."
    )
    drive: Annotated[Drive, BeforeValidator(_stop, json_schema_input_type=Drive | str)] | None = None
    position: Distance | None = Field(default=None, description="Drives to that position of the line.")
    balise: BaliseGroup | None = None
    loop: Loop | None = None
    radio: RadioMessage | None = None
    stm: StmMessage | None = None
    resend: int | None = Field(default=None, description="Sends the packets of that step once more.")
    rbc: Annotated[pb.RbcOrder, typed_frame(pb.RbcOrder), frame_schema(pb.RbcOrder)] | None = None
    stm_order: Annotated[pb.StmOrder, typed_frame(pb.StmOrder), frame_schema(pb.StmOrder)] | None = None
    national: _National | None = Field(default=None, description="For the national system of an STM.")
    link: LinkFault | None = None
    procedure: Annotated[str, one_of("procedure", *PROCEDURES), enum(*PROCEDURES)] | None = None

    ntc: Ntc = Field(default="X", description="The STM that `stm_order`, `national` or `ntc_data` is for.")
    by_hand: bool = Field(default=False, description="`enter` leaves national data to the next steps.")
    note: Text = ""

    @property
    def kinds(self) -> list[str]:
        return [
            name
            for name in self.model_fields_set - {"ntc", "by_hand", "note"}
            if getattr(self, name) is not None
        ]

    @property
    def kind(self) -> str:
        return self.kinds[0]

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if len(self.kinds) != 1:
            found = " and ".join(sorted(self.kinds)) or "none"
            raise ValueError(f"an action does one thing, such as drive or radio; found {found}. Use a list")
        if self.by_hand and not (self.enter and self.enter.WhichOneof("action") in ("train_data", "level")):
            raise BadKey("'by_hand' goes with the entry of train data or a level", "by_hand")
        if self.ntc_data and not all(0 <= nid_data <= 255 for nid_data in self.ntc_data):
            raise BadKey("NID_DATA is 0 to 255", "ntc_data")
        if self.enter and self.enter.WhichOneof("action") in (None, "press", "acknowledge"):
            raise BadKey("'enter' takes data; 'press' and 'acknowledge' are actions of their own", "enter")
        return self
