"""The body of a scenario, for one run; and the JSON Schema of a whole file."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from etcs_orchestrator.scenario.actions import Action, Function, frame_schema, typed_frame
from etcs_orchestrator.scenario.checks import Check
from etcs_orchestrator.scenario.definitions import Definition
from etcs_orchestrator.scenario.expressions import Instant, Span
from etcs_orchestrator.scenario.header import Header
from etcs_orchestrator.scenario.line import Line
from etcs_orchestrator.text.model import BadKey, Many, Model, Text, choice
from etcs_orchestrator.text.names import InterfaceK, Level, Ntc, StartMode, StmState, enum, one_of
from etcs_orchestrator.text.quantities import Distance, Duration, Speed
from etcs_orchestrator.text.yamlfile import as_text
from etcs_proto.v1 import node_pb2 as pb

_USE = {"properties": {"use": {"type": "string", "description": "The name of a definition."}}}
_RBC_VERSIONS = {"1.0": 16, "1.1": 17, "2.0": 32, "2.1": 33}


def _rbc_version(given: Any) -> str:
    text = str(as_text(given))
    return choice(text if "." in text else f"{text}.0", "system version", tuple(_RBC_VERSIONS))


def _whole(key: str, units: str) -> AfterValidator:
    def check(thousandths: int) -> int:
        if thousandths % 1000:
            raise ValueError(f"'{key}' is sent in whole {units}, so it cannot be {thousandths / 1000:g}")
        return thousandths

    return AfterValidator(check)


class LevelOrder(Model):
    to: Level
    window: Annotated[Distance, _whole("window", "metres")] = Field(
        default=100_000, description="L_ACKLEVELTR."
    )
    ahead: Distance = Field(default=45_000, description="From the train to the start of the window.")


class Start(Model, arbitrary_types_allowed=True):
    """The state that the lab drives the device to, from power-on."""

    level: Level | None = Field(default=None, description="In place of that of the combination.")
    mode: StartMode | None = Field(default=None, description="In place of that of the combination.")
    entered_from: Level | None = Field(default=None, description="An immediate order has just come.")
    level_order: LevelOrder | None = None
    session: Annotated[str, one_of("session", "established"), enum("established")] | None = None
    report_every: Annotated[Duration, _whole("report_every", "seconds")] | None = Field(
        default=None, ge=1000, le=254_000
    )
    keep_alive: Duration | None = Field(
        default=None, ge=100, le=3_600_000, description="Every RBC sends an empty message after this silence."
    )
    radio_sessions: int = Field(
        default=1, ge=1, le=2, description="A device that holds fewer at once is left out."
    )
    euroloop: bool = Field(default=False, description="A loop and its main signal group are announced.")
    speed: Speed | None = Field(default=None, ge=0)
    stm: StmState | None = Field(default=None, description="The state of STM X.")
    stms: int = Field(default=0, ge=0, le=4, description="STMs to install, if the levels need fewer.")
    train_data: Annotated[str, one_of("train data", "awaited"), enum("awaited")] | None = Field(
        default=None, description="The first start of mission stops before it, with every STM in CO."
    )
    needs_data: bool | None = Field(default=None, description="Whether the STMs need national data.")
    data_view: bool | None = Field(default=None, description="Whether an STM under test has values to view.")
    ntc_dialogue: (
        Annotated[pb.NtcDialogue, typed_frame(pb.NtcDialogue), frame_schema(pb.NtcDialogue)] | None
    ) = Field(
        default=None, description="How the EVC's windows for the national data of STM X are configured."
    )
    unpowered: Many[Ntc] = Field(default=[], description="STMs that are installed, and left switched off.")
    unanswered: Many[Function] = Field(
        default=[], description="With an unpowered STM under test: connections that only the steps answer."
    )
    interface_k: InterfaceK | None = Field(
        default=None, description="STM X uses it, and the EVC has this kind."
    )
    look_up: dict[Ntc, Many[Ntc]] = Field(
        default={}, description="By level NTC, its STMs in order of priority."
    )
    cab: Annotated[str, one_of("cab", "a", "b"), enum("a", "b")] = Field(
        default="a", description="The cab that is opened. Speeds are positive the way it faces."
    )
    groups: Annotated[str, one_of("direction", "nominal", "reverse"), enum("nominal", "reverse")] = Field(
        default="nominal", description="The direction in which that cab passes the balise groups."
    )
    rbc_version: Annotated[str, BeforeValidator(_rbc_version), enum(*_RBC_VERSIONS)] | None = Field(
        default=None, description="The system version of the RBC, if not 2.0."
    )
    train: Annotated[pb.TrainData, typed_frame(pb.TrainData), frame_schema(pb.TrainData)] | None = Field(
        default=None, description="Changes to the train data that the lab's driver enters."
    )
    national_values: dict[str, Any] = {}
    do: Many[Action] = []
    check: Many[Check] = []

    @property
    def m_version(self) -> int | None:
        return _RBC_VERSIONS[self.rbc_version] if self.rbc_version else None

    @classmethod
    def _other_key(cls, key: str, known: list[str]) -> str:
        if key.lower() in pb.TrainCommands.DESCRIPTOR.fields_by_name:
            raise BadKey(f"'{key}' is checked, not set: write check: {{tiu: {{{key}: ...}}}}", key)
        return super()._other_key(key, known)


class Unresolved(Model):
    """A part of the source document that nobody has turned into actions or checks yet."""

    line: int = 0
    text: Text
    comment: bool = Field(default=False, description="The steps run all the same, but give no verdict.")


class Part(Model):
    """Inputs, and what must and must not follow them."""

    position: Distance | None = Field(default=None, description="The train is driven there first.")
    at: Instant | None = None
    do: Many[Action] = []
    wait: Span | None = None
    expect: Many[Check] = []
    expect_no: Many[Check] = []
    expect_still: Many[Check] = []
    mark: Annotated[Text, Field(pattern=r"^[A-Za-z]\w*$")] | None = None
    clause: Text = Field(default="", description="The clause that sets this demand; a failure names it.")
    note: Text = ""
    unresolved: Many[Unresolved] = []

    @field_validator("do", "expect", "expect_no", "expect_still", mode="before")
    @classmethod
    def _not_blank(cls, given: Any) -> Any:
        if given is None:
            raise ValueError("nothing follows this key; check the indentation")
        return given

    @property
    def checks(self) -> list[Check]:
        return [*self.expect, *self.expect_no, *self.expect_still]


class Instead(Part):
    """Replaces the checks of a step, and whatever else it gives, in the runs that `when` picks."""

    waive: Text | None = Field(default=None, description="The clause that makes the step impossible.")
    waive_part: Text | None = Field(default=None, description="The same, for a part of the step.")
    reason: Text = ""


class Step(Part):
    step: int = Field(ge=0, le=9999, description="Entries with the same number are one step.")
    instead: Many[Instead] = []

    @model_validator(mode="after")
    def _apply_instead(self) -> Self:
        if len(self.instead) > 1:
            raise BadKey("two entries of 'instead' apply to the same run", "instead")
        for other in self.instead:
            if (other.waive or other.waive_part) and not other.reason:
                raise BadKey("a waiver needs a 'reason' beside its clause", "instead")
            if self.checks and not (other.checks or other.waive or other.waive_part or other.unresolved):
                raise BadKey(
                    "this drops the checks of the step: give others, or 'waive' with its clause", "instead"
                )
            replaced = other.model_fields_set | {"expect", "expect_no", "expect_still"}
            for name in replaced & set(Part.model_fields):
                setattr(self, name, getattr(other, name))
        waived = any(other.waive for other in self.instead)
        if not (self.do or self.checks or self.wait or self.unresolved or waived) and self.position is None:
            raise ValueError(f"step {self.step} does nothing and checks nothing")
        return self


class Body(Model):
    start: Many[Start] = Field(default=[], description="Later entries add to earlier ones.")
    line: Many[Line] = Field(default=[], description="Adds to the lines that the scenario includes.")
    steps: list[Step] = Field(min_length=1)
    never: Many[Check] = Field(default=[], description="What must not happen at any time of the test.")
    always: Many[Check] = Field(default=[], description="What must hold at every time of the test.")
    end: Many[Check] = []
    control: Many[Part] = Field(default=[], description="Shows that a rejected input could have had effect.")
    unresolved: Many[Unresolved] = []


class ScenarioFile(Header, Body):
    """An etcs-lab scenario."""

    define: dict[str, Definition] = Field(default={}, description="What recurs in this file, for `use`.")


def _as_written(schema: Any) -> Any:
    """Widens the schema of one run to that of a file, which has guards, variables and bare list items."""
    if isinstance(schema, list):
        return [_as_written(part) for part in schema]
    if not isinstance(schema, dict):
        return schema
    result: dict[str, Any] = {}
    for key, value in schema.items():
        if key in ("properties", "$defs"):
            result[key] = {name: _as_written(part) for name, part in value.items()}
        elif key not in ("default", "propertyNames"):
            result[key] = value if key in ("enum", "examples", "required") else _as_written(value)
    if result.get("additionalProperties") is False:
        result["properties"] |= {guard: {"type": "object"} for guard in ("when", "unless")}
    if result.get("type") == "object":
        return {"if": {"type": "object", "required": ["use"]}, "then": _USE, "else": result} | {
            key: result.pop(key) for key in ("$defs", "title", "description") if key in result
        }
    if result.get("type") == "array":
        return {"anyOf": [result, result["items"]], "description": result.pop("description", "")}
    if {"1.0", "1"} & set(result.get("enum", ())):
        return {"anyOf": [result, {"type": "number"}, {"type": "string", "pattern": r"\$"}]}
    if "enum" in result or result.get("type") in ("integer", "boolean"):
        return {"anyOf": [result, {"type": "string", "pattern": r"\$"}]}
    if result.get("type") == "string":
        result["type"] = ["string", "number"]
    return result


def json_schema() -> dict[str, Any]:
    schema: dict[str, Any] = _as_written(ScenarioFile.model_json_schema())
    # Programs look for a file's keys at the top, and those hold with `use` as without.
    keys = schema["else"]["properties"]
    schema["else"]["properties"] = dict.fromkeys(keys, True)
    dialect = "https://json-schema.org/draft/2020-12/schema"
    return {"$schema": dialect, "type": "object", "properties": keys, **schema}
