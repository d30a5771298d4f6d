"""What the curves need to know of the train (3.13.2.2)."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from etcs_evc.curves import conversion
from etcs_evc.curves.conversion import BrakePosition
from etcs_evc.curves.steps import Steps

SpecialBrake = Literal["regenerative", "eddy_current", "magnetic_shoe", "ep"]


@dataclass(frozen=True)
class Gamma:
    """The brake model of a train for one combination of special brakes (3.13.2.2.3)."""

    emergency: Steps
    service: Steps
    t_emergency: float
    t_service: float
    #: A factor for each emergency step, in a row for each M_NVEBCL from 0. The last row serves the rest.
    kdry: tuple[tuple[float, ...], ...]
    kwet: tuple[float, ...]
    #: The model holds only while all of these are in use.
    special_brakes: frozenset[SpecialBrake] = frozenset()

    def __post_init__(self) -> None:
        steps = len(self.emergency.starts)
        for name, rows in (("kdry", self.kdry or [()]), ("kwet", [self.kwet])):
            if any(len(row) != steps for row in rows):
                raise ValueError(f"{name} needs one factor for each step of the emergency brake: {steps}")

    def safe(self, m_nvebcl: int, m_nvavadh: float) -> Steps:
        """A_brake_safe (3.13.6.2.1.4)."""
        kdry = self.kdry[min(m_nvebcl, len(self.kdry) - 1)]
        rows = zip(kdry, self.kwet, self.emergency.values, strict=True)
        values = tuple(dry * (wet + m_nvavadh * (1 - wet)) * nominal for dry, wet, nominal in rows)
        return Steps(self.emergency.starts, values)


class NormalService(NamedTuple):
    """A_brake_normal_service in the train's brake position, for guidance curves (3.13.2.2.3.1.9)."""

    #: One model, or three among which the full service deceleration chooses.
    models: tuple[Steps, ...]
    a_sb01: float = 0
    a_sb12: float = 0
    kn_uphill: Steps = Steps.constant(0)
    kn_downhill: Steps = Steps.constant(0)

    def model(self, service: Steps) -> Steps:
        """3.13.2.2.3.1.10"""
        full = service.at(0)
        chosen = 0 if full <= self.a_sb01 else 1 if full <= self.a_sb12 else 2
        return self.models[min(chosen, len(self.models) - 1)]


@dataclass(frozen=True)
class Train:
    """A lambda train has a brake percentage within the conversion model's limits; any other needs `gamma`."""

    length: float
    max_speed: float
    brake_position: BrakePosition = "passenger_p"
    brake_percentage: float | None = None
    gamma: tuple[Gamma, ...] = ()
    normal_service: NormalService | None = None
    #: M_rotating_nom in per cent; None if it is unknown.
    rotating_mass: float | None = None
    traction_cut_off_time: float = 0
    traction_cut_off_interface: bool = False
    service_brake_interface: bool = True
    antenna_to_front: float = 0
    #: Special brakes whose status is "not active" (3.13.5.2).
    inactive_brakes: frozenset[SpecialBrake] = frozenset()
    #: A brake that needs no adhesion is active, and may be counted on (3.13.2.2.6.6).
    adhesion_independent_brake: bool = False

    def __post_init__(self) -> None:
        if self.converted_percentage is not None or any(not model.special_brakes for model in self.gamma):
            return
        if self.gamma:
            raise ValueError("one gamma model must hold without any special brake")
        if self.brake_percentage is None:
            raise ValueError("a train needs a brake percentage or a gamma model")
        needs = conversion.objection(self.brake_percentage, self.brake_position, self.length, self.max_speed)
        raise ValueError(f"the conversion model needs {needs} (3.13.3.2.1); give a gamma model instead")

    @property
    def converted_percentage(self) -> float | None:
        """The brake percentage, if the conversion model is the one to use (3.13.2.2.1.3)."""
        given = self.brake_percentage
        if given is None or conversion.objection(given, self.brake_position, self.length, self.max_speed):
            return None
        return given

    def model(self, inhibited: frozenset[SpecialBrake] = frozenset()) -> Gamma:
        """The gamma model that uses the most of the special brakes that are left."""
        lacking = inhibited | self.inactive_brakes
        usable = [model for model in self.gamma if not model.special_brakes & lacking]
        return max(usable, key=lambda model: len(model.special_brakes))

    def a_brake_emergency(self, inhibited: frozenset[SpecialBrake] = frozenset()) -> Steps:
        if (percentage := self.converted_percentage) is not None:
            return conversion.emergency_deceleration(percentage)
        return self.model(inhibited).emergency

    def a_brake_service(self, inhibited: frozenset[SpecialBrake] = frozenset()) -> Steps:
        if (percentage := self.converted_percentage) is not None:
            return conversion.service_deceleration(percentage)
        return self.model(inhibited).service

    def build_up_times(self, target_speed: float) -> tuple[float, float]:
        """T_brake_emergency and T_brake_service, with the special brakes that are active now."""
        if self.converted_percentage is not None:
            return conversion.build_up_times(self.brake_position, self.length, target_speed)
        model = self.model()
        return model.t_emergency, model.t_service
