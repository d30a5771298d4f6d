"""The keys of a file of braking curve inputs, and the values that they may have."""

import re
from itertools import pairwise
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import AfterValidator, BeforeValidator, Field, StrictBool, model_validator

from etcs_evc.curves import BrakePosition, SpecialBrake, Steps
from etcs_orchestrator.text.model import BadKey, Many, Model, choice, listed
from etcs_orchestrator.text.numerals import compact

MAX_ENTRIES = 1000
_FURTHEST_M = 10_000_000


def _not_a_switch(value: Any) -> Any:
    if isinstance(value, str) and re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", plain := compact(value)):
        return plain  # With its thousands set apart by spaces.
    if isinstance(value, bool):
        raise ValueError(f"a number is needed here, not {str(value).lower()}")
    return value


def _one_of(what: str, choices: tuple[str, ...]) -> BeforeValidator:
    return BeforeValidator(lambda value: choice(value, what, choices))


def _rows(*columns: str) -> BeforeValidator:
    def check(rows: Any) -> Any:
        shape = f"[{', '.join(columns)}]"
        if not isinstance(rows, list) or not 0 < len(rows) <= MAX_ENTRIES:
            raise ValueError(f"a list of 1 to {MAX_ENTRIES} entries is needed here, each {shape}")
        for index, row in enumerate(rows):
            if not isinstance(row, list) or len(row) != len(columns):
                raise BadKey(f"each entry should be {shape}; found '{row!s:.60}'", index)
        return rows

    return BeforeValidator(check)


def _steps(pairs: list[tuple[float, float]]) -> list[tuple[float, float]]:
    Steps.of(*pairs)
    return pairs


def _in_order(pairs: list[tuple[float, float]]) -> list[tuple[float, float]]:
    for index, ((before, _), (start, _)) in enumerate(pairwise(pairs), 1):
        if start <= before:
            raise BadKey(f"gradients must start in rising order, but {start:g} follows {before:g}", index)
    return pairs


def _forwards(areas: list[tuple[float, ...]]) -> list[tuple[float, ...]]:
    for index, (start, end, *_) in enumerate(areas):
        if end <= start:
            raise BadKey(f"an area must end beyond its start, {start:g}, not at {end:g}", index)
    return areas


Number = Annotated[float, Field(allow_inf_nan=False), BeforeValidator(_not_a_switch)]
Location = Annotated[Number, Field(ge=-_FURTHEST_M, le=_FURTHEST_M)]
Length = Annotated[Number, Field(ge=0, le=4095)]
Speed = Annotated[Number, Field(ge=0, le=600)]
Seconds = Annotated[Number, Field(ge=0, le=300)]
Factor = Annotated[Number, Field(gt=0, le=3)]
Deceleration = Annotated[Number, Field(gt=0, le=10)]
Brake = Annotated[SpecialBrake, _one_of("special brake", get_args(SpecialBrake))]
Decelerations = Annotated[list[tuple[Speed, Deceleration]], _rows("from", "value"), AfterValidator(_steps)]
Kv = Annotated[list[tuple[Speed, Factor]], _rows("from", "value"), AfterValidator(_steps)]
Kr = Annotated[list[tuple[Length, Factor]], _rows("from", "value"), AfterValidator(_steps)]
Kn = Annotated[
    list[tuple[Speed, Annotated[Number, Field(ge=0, le=10)]]], _rows("from", "value"), AfterValidator(_steps)
]


class Gamma(Model):
    emergency: Decelerations
    service: Decelerations
    kdry: Many[Factor]
    kwet: Many[Factor]
    t_emergency: Seconds
    t_service: Seconds
    special_brakes: Many[Brake] = []

    @model_validator(mode="after")
    def _one_factor_a_step(self) -> Self:
        for key, factors in (("kdry", self.kdry), ("kwet", self.kwet)):
            if len(factors) != len(self.emergency):
                counts = f"{len(self.emergency)}, not {len(factors)}"
                raise BadKey(f"'{key}' needs as many numbers as 'emergency' has steps: {counts}", key)
        return self


class Train(Model):
    length: Annotated[Length, Field(gt=0)]
    max_speed: Annotated[Speed, Field(gt=0)]
    brake_position: Annotated[BrakePosition, _one_of("brake position", get_args(BrakePosition))]
    brake_percentage: Number | None = None
    gamma: Many[Gamma] = []
    rotating_mass: Annotated[Number, Field(ge=0, le=100)] | None = None
    traction_cut_off_time: Seconds = 0
    traction_cut_off_interface: StrictBool = False
    service_brake_interface: StrictBool = True
    normal_service: Decelerations | None = None
    kn_uphill: Kn = [(0, 0)]
    kn_downhill: Kn = [(0, 0)]
    antenna_to_front: Length | None = None
    inactive_brakes: Many[Brake] = []
    adhesion_independent_brake: StrictBool = False


class NationalValues(Model):
    """One that is left out is at its default (A.3.2)."""

    q_nvsbtsmperm: StrictBool | None = None
    q_nvguiperm: StrictBool | None = None
    q_nvinhsmicperm: StrictBool | None = None
    m_nvavadh: Annotated[Number, Field(ge=0, le=1)] | None = None
    a_nvmaxredadh1: Deceleration | None = None
    a_nvmaxredadh2: Deceleration | None = None
    a_nvmaxredadh3: Deceleration | None = None
    kv_int: Kv | None = None
    kv_int_b: Kv | None = None
    a_nvp12: Annotated[Number, Field(ge=0, le=10)] | None = None
    a_nvp23: Annotated[Number, Field(ge=0, le=10)] | None = None
    kr_int: Kr | None = None
    kt_int: Factor | None = None

    @model_validator(mode="after")
    def _pivots(self) -> Self:
        if self.kv_int_b is None:
            return self
        if self.a_nvp12 is None or self.a_nvp23 is None:
            raise BadKey("'kv_int_b' needs the pivots A_NVP12 and A_NVP23", "kv_int_b")
        if self.a_nvp23 < self.a_nvp12:
            raise BadKey("A_NVP23 must not be below A_NVP12", "a_nvp23")
        return self


def _areas(value: Any) -> Any:
    return [[-_FURTHEST_M, _FURTHEST_M]] if value is True else value or None


class Track(Model):
    line_speed: Annotated[Speed, Field(gt=0)]
    gradients: Annotated[
        list[tuple[Location, Annotated[Number, Field(ge=-255, le=255)]]],
        _rows("start", "gradient"),
        AfterValidator(_in_order),
    ] = [(0, 0)]
    slippery: Annotated[
        Annotated[list[tuple[Location, Location]], _rows("start", "end"), AfterValidator(_forwards)] | None,
        BeforeValidator(_areas),
    ] = None
    restrictions: Annotated[
        list[tuple[Location, Location, Speed]], _rows("start", "end", "speed"), AfterValidator(_forwards)
    ] = []
    inhibitions: Annotated[list[tuple[Location, Brake]], _rows("start", "brake")] = []


def _release_speed(value: Any) -> Any:
    if isinstance(value, str):
        return choice(value, "release speed", ("calculated",))
    if value is not None and not (isinstance(_not_a_switch(value), int | float) and 0 <= value <= 600):
        raise ValueError(f"'release_speed' should be 0 to 600 km/h or 'calculated'; found '{value!s:.60}'")
    return value


class Target(Model):
    type: Annotated[Literal["eoa", "loa", "mrsp"], _one_of("type of target", ("eoa", "loa", "mrsp"))]
    location: Location
    speed: Speed | None = None
    svl: Location | None = None
    release_speed: Annotated[float | Literal["calculated"] | None, BeforeValidator(_release_speed)] = None

    @model_validator(mode="after")
    def _fits_type(self) -> Self:
        if self.type == "eoa":
            if self.speed:
                raise BadKey("an EOA has no speed; for a limit of authority write 'type: loa'", "speed")
            if self.svl is not None and self.svl < self.location:
                raise BadKey(
                    f"'svl' is a location, and must not lie before the EOA at {self.location:g}", "svl"
                )
            return self
        for key in ("svl", "release_speed"):
            if getattr(self, key) is not None:
                raise BadKey(f"'{key}' goes only with 'type: eoa'", key)
        if self.speed is None:
            raise ValueError("'speed' is missing")
        if self.type == "loa" and not self.speed:
            raise BadKey("a limit of authority has a speed above 0; to stop there write 'type: eoa'", "speed")
        return self


class State(Model):
    acceleration: Annotated[Number, Field(ge=-10, le=10)] = 0
    v_ura: Annotated[Number, Field(ge=0, le=100)] = 0
    level: Annotated[int, Field(ge=1, le=3), BeforeValidator(_not_a_switch)] | None = None
    lrbg: Location | None = None
    q_locacc: Annotated[Number, Field(ge=0, le=63)] = 12


class File(Model):
    train: Train
    national_values: NationalValues = Field(default_factory=NationalValues)
    track: Track
    target: Target
    state: State = Field(default_factory=State)
    speeds: Annotated[list[Speed], Field(max_length=MAX_ENTRIES), BeforeValidator(listed)] | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.national_values.q_nvguiperm and self.train.normal_service is None:
            raise BadKey(
                "guidance curves need 'normal_service' under 'train'", "national_values", "q_nvguiperm"
            )
        if self.target.release_speed != "calculated":
            return self
        place = "target", "release_speed"
        if self.state.level is None or self.state.lrbg is None:
            raise BadKey("a calculated release speed needs 'level' and 'lrbg' under 'state'", *place)
        if self.state.level == 1 and self.train.antenna_to_front is None:
            raise BadKey(
                "a calculated release speed in level 1 needs 'antenna_to_front' under 'train'", *place
            )
        if self.state.lrbg > self.target.location:
            raise BadKey(f"'lrbg' must not lie beyond the EOA at {self.target.location:g}", "state", "lrbg")
        return self
