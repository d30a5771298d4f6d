"""The device profile: what a supplier declares about the device under test."""

from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import Field, ModelWrapValidatorHandler, PrivateAttr, field_validator, model_validator

from etcs_orchestrator.scenario.actions import Function
from etcs_orchestrator.text import typed, yamlfile
from etcs_orchestrator.text.model import BadKey, Many, Model, Text, choice, load
from etcs_orchestrator.text.names import (
    INTERFACES_K,
    LEVELS,
    MODES,
    NATIONAL_REQUESTS,
    PART_DELAYS,
    STMS,
    SUPPLIER_DELAYS,
    SYSTEM_VERSIONS,
    InterfaceK,
    Level,
    Mode,
    NationalRequest,
    SpecificationPart,
    Srs,
    one_of,
)
from etcs_orchestrator.text.quantities import Distance, Duration
from etcs_proto.v1 import node_pb2 as pb

if TYPE_CHECKING:
    from etcs_orchestrator.scenario.planned import Plan

# The reference EVC declares the general response time of SUBSET-041, and longer for its start-up.
_DELAYS_MS = dict.fromkeys(SUPPLIER_DELAYS, 1500) | {"Ts9": 3000, "Ts10": 7000, "Ts11": 3000}
# By part: the delays that span more than one response, and so get more than 1.5 s unless declared.
_LONGER_MS: dict[str, dict[str, int]] = {
    # With the 5 s that an STM has to report DA, and the 2 s of a window (SUBSET-041 5.2.1.10).
    "1": {"Ts10": 6500, "Ts11": 8000, "Ts20": 10_000, "Ts23": 2000},
    # An STM gets the 10 s of an order, and its pause on top (7.1.1.3). The odometer is as in part 6.
    "2": dict.fromkeys(("Ts4", "Ts5", "Ts6", "Ts7", "Ts19"), 10_000)
    | {"Ts3": 180_000, "Ts8": 20_000, "Ts21": 7000, "Ts22": 7000, "Ts23": 3000},
    # An STM has 10 s to follow an order. A later DA or HS also waits for the FA of the STM before it.
    "3": dict.fromkeys(("Ts14", "Ts15"), 10_000),
    "4": dict.fromkeys(("Ts3", "Ts4", "Ts6"), 10_000),
    "5": dict.fromkeys(("Ts19", "Ts20", "Ts8", "Ts9"), 10_000) | {"Ts5": 3000},
    # In SB the brake comes after D_NVROLL, and a window may take 2 s (SUBSET-041 5.2.1.10).
    "10": {"Ts2": 2000, "Ts3": 3000, "Ts4": 2000, "Ts9": 2000, "Ts13": 2000, "Ts17": 4000}
    | {"Ts7": 5000, "Ts8": 10_000},  # The STM's. Ts7 and its request for data share 10 s.
    "11": {"Ts4": 10_000, "Ts5": 10_000},
    "12": {"Ts5": 10_000},
}
# By part: the delays that are no response of the on-board. They are an STM's, or the odometer's periods.
_NO_RESPONSES = {
    "1": (20,), "2": (3, 4, 5, 6, 7, 8, 19, 21, 22, 23), "3": (14, 15), "4": (3, 4, 6),
    "5": (4, 8, 9, 19, 20), "10": (7, 8), "11": (4, 5), "12": (5,),
}  # fmt: skip
_WITH_TIME_OUT_MS = {("1", "Ts10"): 5000, ("1", "Ts11"): 5000}  # SUBSET-035 10.3.2.4 D16
#: The interfaces that an EVC may lack, each with the key that says so.
OPTIONAL_INTERFACES = {"LTM": "euroloop", "PROF": "stm_interface", "JRU": "recorder"}
#: Equipment that the reference EVC has, and a device with a profile file only if that declares it.
_EXTRAS = ("cold_movement_detector", "train_data_input", "radio_infill", "antenna_alarm")
_EXTRA_LISTS = ("national_requests", "stm_retries", "interface_k")


class DeviceProfile(Model):
    """Without arguments, the profile of the reference devices."""

    name: Text = "reference"
    srs: Srs = Field(default="3.4.0", description="The version of SUBSET-026 that the device follows.")
    nid_engine: int = Field(default=4711, ge=0, lt=1 << 24)
    nid_stm: int = Field(default=20, ge=0, le=254, description="NID_STM and NID_NTC of STM X.")
    second_nid_stm: int = Field(default=22, ge=0, le=254, description="The same for STM Y.")
    further_nid_stms: Many[Annotated[int, Field(ge=0, le=254)]] = Field(
        default=[],
        max_length=2,
        description="The same for STMs Z and W; else free numbers from 24.",
    )
    stm_retries: Many[Function] = Field(
        default=["tiu", "biu", "jd"],
        description="Connections that the STM opens, and tries again after a failure. A file must list them.",
    )
    interface_k: Many[InterfaceK] = Field(
        default=list(INTERFACES_K), description="The kinds that the EVC can have. A file must list them."
    )
    national_requests: Many[NationalRequest] = Field(
        default=list(NATIONAL_REQUESTS), description="Those that the STM fulfils. A file must list them."
    )
    antenna_offset: Distance = Field(default=4000, le=15_000)
    antenna_offset_b: Distance | None = Field(
        default=None, le=500_000, description="The same from cab B, if it differs."
    )
    service_brake: bool = Field(default=True, description="False if the EVC has no service brake interface.")
    euroloop: bool = Field(default=True, description="False if the EVC cannot read a Euroloop.")
    stm_interface: bool = Field(default=True, description="False if the EVC has no FFFIS STM interface.")
    recorder: bool = Field(default=True, description="False if the EVC sends no SUBSET-027 records.")
    cold_movement_detector: bool = Field(
        default=True, description="Whether the EVC has one. A profile file must say true to declare it."
    )
    antenna_alarm: bool = Field(
        default=True, description="Whether the node takes the input metal_mass. A file must say true."
    )
    train_data_input: bool = Field(
        default=True, description="Whether the train can change train data. A file must say true likewise."
    )
    late_records: bool = Field(
        default=False, description="True if a record may come up to 5 s late, though none does in the set-up."
    )
    radio_infill: bool = Field(
        default=True, description="Whether the EVC takes infill by radio. A file must say true likewise."
    )
    radio_sessions: int = Field(default=2, ge=1, le=2, description="How many sessions it can hold at once.")
    ntc_data_entry: bool | None = Field(default=None, description="Whether the STM needs national data.")
    ntc_data_view: bool | None = Field(default=None, description="Whether the STM has values to view.")
    ntc_data: dict[int, Annotated[Text, Field(max_length=10)]] = Field(
        default={},
        description="By NID_DATA, values that the STM accepts, where those it proposes will not do.",
    )
    start_up: Duration = Field(default=180_000, description="From power-on to the first window, at most.")
    vehicle: dict[str, Any] = Field(
        default={}, description="The brakes of the train, for `EvcConfig.vehicle`."
    )
    levels: Many[Level] = list(LEVELS)
    modes: Many[Mode] = list(MODES)
    delays: dict[Annotated[str, one_of("supplier delay", *SUPPLIER_DELAYS)], Duration] = _DELAYS_MS
    part_delays: dict[
        SpecificationPart, dict[Annotated[str, one_of("supplier delay", *PART_DELAYS)], Duration]
    ] = Field(default={}, description="The delays of each other part of SUBSET-074-2 v3.1.0.")

    _declared: frozenset[str] = PrivateAttr(frozenset())

    @model_validator(mode="wrap")
    @classmethod
    def _note_declared(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        profile = handler(data)
        if isinstance(data, dict):
            given: Any = next((value for key, value in data.items() if key.lower() == "delays"), {})
            profile._declared = frozenset(choice(name, "supplier delay", SUPPLIER_DELAYS) for name in given)
        return profile

    @field_validator("vehicle")
    @classmethod
    def _a_vehicle(cls, given: dict[str, Any]) -> dict[str, Any]:
        return typed.to_data(typed.from_data(pb.Vehicle, given)) if given else {}

    @field_validator("delays")
    @classmethod
    def _complete(cls, given: dict[str, int]) -> dict[str, int]:
        return _DELAYS_MS | given

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        if self.nid_stm == self.second_nid_stm:
            raise BadKey(f"nid_stm and second_nid_stm are both {self.nid_stm}; they must differ", "nid_stm")
        if len({self.nid_stm, self.second_nid_stm, *self.further_nid_stms}) < 2 + len(self.further_nid_stms):
            raise BadKey("each STM needs a number of its own", "further_nid_stms")
        return self

    @property
    def system_version(self) -> float:
        """The highest that the device supports."""
        return SYSTEM_VERSIONS[self.srs]

    def delays_in(self, part: str | None) -> dict[str, int]:
        """The supplier delays as that part of SUBSET-074-2 numbers them."""
        if part is None:
            return self.delays
        return dict.fromkeys(PART_DELAYS, 1500) | _LONGER_MS.get(part, {}) | self.part_delays.get(part, {})

    def declared_responses(self) -> list[int]:
        """How long the on-board takes to respond, by each of the `part_delays` that says so."""
        return [
            ms - _WITH_TIME_OUT_MS.get((part, name), 0)
            for part, delays in self.part_delays.items()
            for name, ms in delays.items()
            if int(name[2:]) not in _NO_RESPONSES.get(part, ())
        ]

    def declares(self, delay: str, part: str | None = None) -> bool:
        """Whether that supplier delay was given, and is not the default."""
        return delay in (self.part_delays.get(part, {}) if part else self._declared)

    def ntc(self, name: str) -> int:
        given = (self.nid_stm, self.second_nid_stm, *self.further_nid_stms)
        return (*given, *(number for number in range(24, 32, 2) if number not in given))[STMS.index(name)]

    def stms(self, plan: "Plan") -> str:
        """The names of the STMs that take part in a run."""
        return "".join(STMS[: plan.stms]) if self.stm_interface or plan.under_test != "evc" else ""

    def excludes(self, plan: "Plan") -> str | None:
        """Why this device cannot take part in a run, if so."""
        if lacking := ", ".join(name for name in plan.start.unanswered if name not in self.stm_retries):
            return f"the device profile does not declare stm_retries: [{lacking}]"
        if plan.under_test != "evc":
            for key, wanted in (
                ("ntc_data_entry", plan.start.needs_data),
                ("ntc_data_view", plan.start.data_view),
            ):
                if {wanted, getattr(self, key)} == {True, False}:
                    return f"the run is for an STM with {key}: {str(wanted).lower()}"
            lacking = ", ".join(name for name in plan.national_requests if name not in self.national_requests)
            return f"the device profile does not declare national_requests: [{lacking}]" if lacking else None
        missing = [f"level {level}" for level in LEVELS if level in plan.levels and level not in self.levels]
        missing += [f"mode {mode}" for mode in MODES if mode in plan.modes and mode not in self.modes]
        if plan.needs_service_brake and not self.service_brake:
            missing.append("a service brake")
        if plan.needs_loop and not self.euroloop:
            missing.append("a Euroloop (euroloop: false)")
        if plan.needs_cold_movement_detector and not self.cold_movement_detector:
            missing.append("a cold movement detector (cold_movement_detector: true)")
        if plan.needs_antenna_alarm and not self.antenna_alarm:
            missing.append("a way to raise the alarm of the balise antenna (antenna_alarm: true)")
        if plan.needs_train_data_input and not self.train_data_input:
            missing.append("an input for train data (train_data_input: true)")
        if plan.start.interface_k not in (None, *self.interface_k):
            missing.append(f"that kind of interface K (interface_k: {plan.start.interface_k})")
        if plan.needs_radio_infill and not self.radio_infill:
            missing.append("radio infill (radio_infill: true)")
        if plan.start.radio_sessions > self.radio_sessions:
            missing.append("two radio sessions at once (radio_sessions: 1)")
        if not self.stm_interface and plan.needs_stm:
            missing.append("an STM interface (stm_interface: false)")
        judged = plan.checks[len(plan.start.check) :]
        if not self.recorder and all(check.jru or check.not_observable for check in judged):
            missing.append("a recorder, and the run checks nothing else (recorder: false)")
        return f"the device profile does not declare {', '.join(missing)}" if missing else None


def parse_profile(text: str, name: str) -> DeviceProfile:
    profile = load(DeviceProfile, yamlfile.parse(text, name))
    undeclared: dict[str, Any] = dict.fromkeys(_EXTRAS, False) | {key: [] for key in _EXTRA_LISTS}
    return profile.model_copy(
        update={k: v for k, v in undeclared.items() if k not in profile.model_fields_set}
    )
