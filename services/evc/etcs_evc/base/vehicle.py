"""The train as the braking curves see it: the driver's train data and the configured vehicle (3.13.2.2)."""

from collections.abc import Sequence
from typing import NamedTuple, get_args

from etcs_evc.curves import BrakePosition, Gamma, NormalService, SpecialBrake, Steps, Train
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record

#: For a train outside the conversion model, if no other is configured (3.13.3.2.2).
_PREPROGRAMMED = Gamma(Steps.constant(1.0), Steps.constant(0.8), 3, 4, ((0.8,),), (0.9,))
#: 3.13.2.2.3.1.2
_MOST_STEPS = 7
_MOST_MODELS = 16
_UNKNOWN_MASS = 16


class _Special(NamedTuple):
    """A special brake on the train interface and in the records."""

    name: SpecialBrake
    off: str
    #: Its bit in M_BRAKE_GAMMA_CONF.
    bit: int
    #: The variable that tells of its interface, and the code for one that affects every model it can.
    interface: tuple[str, int]
    #: The record of its status.
    record: tuple[int, str]


_V = pb.Vehicle
_SPECIAL = {
    _V.SPECIAL_BRAKE_REGENERATIVE: _Special(
        "regenerative", "regenerative_brake_off", 1, ("M_REGENERATIVEBRAKE", 3), (33, "M_RB_STATUS")
    ),
    _V.SPECIAL_BRAKE_EDDY_CURRENT: _Special(
        "eddy_current", "eddy_current_brake_off", 2, ("M_EDDYCURRENTBRAKE", 3), (35, "M_ECB_STATUS")
    ),
    _V.SPECIAL_BRAKE_MAGNETIC_SHOE: _Special(
        "magnetic_shoe", "magnetic_shoe_brake_off", 4, ("M_MAGNETICSHOEBRAKE", 1), (34, "M_MSB_STATUS")
    ),
    _V.SPECIAL_BRAKE_EP: _Special(
        "ep", "ep_brake_off", 8, ("M_ELECTROPNEUMATICBRAKE", 2), (36, "M_EP_STATUS")
    ),
}


def train_model(config: pb.EvcConfig, data: pb.TrainData, inputs: pb.TrainInputs) -> Train:
    """Raises ValueError for a vehicle that makes no sense."""
    vehicle = config.vehicle
    if not (0 <= vehicle.traction_cut_off_time <= 40 and vehicle.rotating_mass <= 15):
        raise ValueError("the vehicle's traction cut-off takes 0 to 40 s, and its rotating mass is 0 to 15 %")
    if len(vehicle.special) >= _MOST_MODELS or not all(model.needs for model in vehicle.special):
        raise ValueError(
            "a vehicle has up to 15 special models, and each names the special brakes that it needs"
        )
    plain = _gamma(vehicle.gamma) if vehicle.HasField("gamma") else _PREPROGRAMMED
    if len(vehicle.tractions) > 31 or any(
        t.m_voltage > 5 or t.nid_ctraction > 1023 for t in vehicle.tractions
    ):
        raise ValueError("a vehicle has up to 31 traction systems: M_VOLTAGE 0 to 5, NID_CTRACTION 0 to 1023")
    return Train(
        data.length_m,
        data.max_speed_kmh,
        _brake_position(data.nc_train),
        data.brake_percentage,
        (plain, *map(_gamma, vehicle.special)),
        NormalService((_steps(vehicle.normal_service),)) if vehicle.normal_service else None,
        vehicle.rotating_mass if vehicle.HasField("rotating_mass") else None,
        vehicle.traction_cut_off_time,
        traction_cut_off_interface=True,
        service_brake_interface=not config.no_service_brake,
        antenna_to_front=config.antenna_offset_mm / 1000,
        inactive_brakes=frozenset(brake.name for brake in _SPECIAL.values() if getattr(inputs, brake.off)),
        adhesion_independent_brake=vehicle.additional_brake and not inputs.additional_brake_off,
    )


def _brake_position(nc_train: int) -> BrakePosition:
    """7.5.1.84"""
    return "freight_g" if nc_train & 2 else "freight_p" if nc_train & 1 else "passenger_p"


def _steps(steps: Sequence[pb.Vehicle.Step]) -> Steps:
    # The limits are those of the JRU's record of train data.
    if len(steps) > _MOST_STEPS or not all(0 < s.value <= 2.55 and 0 <= s.from_kmh <= 600 for s in steps):
        raise ValueError(
            "a deceleration has up to 7 steps up to 600 km/h, each above 0 and at most 2.55 m/s²"
        )
    return Steps.of(*((step.from_kmh, step.value) for step in steps))


def _gamma(model: pb.Vehicle.BrakeModel) -> Gamma:
    times, factors = (model.t_emergency, model.t_service), (*model.kdry, *model.kwet)
    if not (all(0 <= time <= 200 for time in times) and all(0 < factor <= 1.55 for factor in factors)):
        raise ValueError("a brake builds up in 0 to 200 s, and kdry and kwet are above 0 and at most 1.55")
    if not _SPECIAL.keys() >= set(model.needs):
        raise ValueError("a brake model needs a special brake that does not exist")
    needs = frozenset(_SPECIAL[number].name for number in model.needs)
    return Gamma(
        _steps(model.emergency), _steps(model.service), *times, (tuple(model.kdry),), tuple(model.kwet), needs
    )


def _fitted(train: Train) -> list[_Special]:
    return [
        each for each in _SPECIAL.values() if any(each.name in model.special_brakes for model in train.gamma)
    ]


def brake_statuses(vehicle: pb.Vehicle, train: Train) -> list[tuple[int, Record]]:
    """Records 33 to 37, for the brakes that the vehicle has."""
    records: list[tuple[int, Record]] = [
        (brake.record[0], {brake.record[1]: int(brake.name not in train.inactive_brakes)})
        for brake in _fitted(train)
    ]
    if vehicle.additional_brake:
        records.append((37, {"M_AB_STATUS": int(train.adhesion_independent_brake)}))
    return records


def vehicle_variables(train: Train) -> Record:
    """The model as the JRU's record of train data has it (SUBSET-027 4.2.4.2)."""
    common = {
        "T_TRACTION_CUT_OFF": round(100 * train.traction_cut_off_time),
        "M_BRAKE_POSITION": get_args(BrakePosition).index(train.brake_position),
        "M_NOM_ROT_MASS": _UNKNOWN_MASS if train.rotating_mass is None else round(train.rotating_mass),
        **{brake.interface[0]: 0 for brake in _SPECIAL.values()},
        "Q_TRACTIONCUTOFFINTERFACE": int(train.traction_cut_off_interface),
        "Q_SERVICEBRAKEINTERFACE": int(train.service_brake_interface),
        "Q_SERVICEBRAKEFEEDBACK": 0,
    }
    if (percentage := train.converted_percentage) is not None:
        brakes = [{"M_BRAKE_LAMBDA_CONF": 0, "T_BRAKE_SERVICE": round(20 * train.build_up_times(0)[1])}]
        return common | {"Q_BRAKE_CAPT_TYPE": 0, "M_BRAKE_PERCENTAGE": round(percentage), "brakes": brakes}
    interfaces = dict(brake.interface for brake in _fitted(train))
    return common | interfaces | {"Q_BRAKE_CAPT_TYPE": 1, "brakes": list(map(_gamma_variables, train.gamma))}


def _gamma_variables(model: Gamma) -> Record:
    return {
        "M_BRAKE_GAMMA_CONF": sum(
            each.bit for each in _SPECIAL.values() if each.name in model.special_brakes
        ),
        "T_BRAKE_SERVICE": round(20 * model.t_service),
        "T_BRAKE_EMERGENCY": round(20 * model.t_emergency),
        "emergency_sections": [
            {
                "V_BRAKE_EMERGENCY_COMP": round(start),
                "A_BRAKE_EMERGENCY_COMP": round(100 * a),
                "dry_factors": 10 * [{"M_KDRY_RST": round(20 * dry)}],
                "M_KWET_RST": round(20 * wet),
            }
            for (start, a), dry, wet in zip(model.emergency, model.kdry[0], model.kwet, strict=True)
        ],
        "service_sections": [
            {"V_BRAKE_SERVICE_COMP": round(start), "A_BRAKE_SERVICE_COMP": round(100 * a)}
            for start, a in model.service
        ],
    }
