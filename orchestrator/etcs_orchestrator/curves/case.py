"""Turns a file of inputs into the train, track and target of the calculation."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, inf
from os import PathLike
from pathlib import Path
from typing import Any

from etcs_evc import curves
from etcs_evc.curves import Steps
from etcs_orchestrator.curves import schema
from etcs_orchestrator.text.model import load
from etcs_orchestrator.text.notices import notice
from etcs_orchestrator.text.numerals import TWO_READINGS, read_as_decimal
from etcs_orchestrator.text.textfile import read_text
from etcs_orchestrator.text.yamlfile import Document, Items, Mapping, Place, Written, line_of, parse

#: The keys that take metres, with the columns that do if it is a table.
_IN_METRES: dict[str, tuple[int, ...]] = dict.fromkeys(("slippery", "restrictions"), (0, 1)) | dict.fromkeys(
    ("length", "location", "svl", "lrbg", "gradients", "inhibitions", "kr_int"), (0,)
)


@dataclass(frozen=True)
class Case:
    plan: curves.Plan
    #: The ways to the one target, or to its SvL and its EOA.
    approaches: tuple[curves.Approach, ...]
    acceleration: float
    v_ura: float
    speeds: tuple[float, ...]
    #: The MRSP before any restriction.
    ceiling: float

    @property
    def target(self) -> curves.Target:
        return self.approaches[-1].target


def read_case(path: str | PathLike[str]) -> Case:
    """From a YAML or JSON file. Raises `InputError`, which names the line and the cause."""
    return _case(parse(read_text(Path(path)), str(path)))


def parse_case(data: dict[str, Any]) -> Case:
    """From what such a file holds, as dictionaries and lists."""
    return _case(Document("input", data))


def _two_readings(data: Any, place: list[str | int]) -> Iterator[tuple[str, Place]]:
    """Distances such as `5.000`, whose author may have meant thousands."""
    if isinstance(data, Mapping | Items):
        for key in data.lines:
            yield from _two_readings(data[key], [*place, key])  # type: ignore[index]
    elif isinstance(data, Written) and TWO_READINGS.fullmatch(data.text) and len(place) > 1:
        columns = _IN_METRES.get(str(place[1]).lower(), ())
        if (place[3] if len(place) > 3 else 0) in columns:
            yield data.text, place


def _case(document: Document) -> Case:
    for digits, place in _two_readings(document.data, []):
        notice(f"{document.name}:{line_of(document.data, place)}: {read_as_decimal(digits, 'm')}")
    file = load(schema.File, document)
    try:
        train = _train(file.train)
    except ValueError as error:
        raise document.error(
            ["train", "gamma" if file.train.gamma else "brake_percentage"], str(error)
        ) from None
    braking = curves.Braking(train, _track(file.track), _national(file.national_values))
    ceiling = min(file.track.line_speed, train.max_speed)
    restrictions = [(-inf, inf, ceiling), *file.track.restrictions]
    mrsp = curves.most_restrictive(curves.Restriction(*each) for each in restrictions)
    target = file.target
    if target.type == "eoa":
        plan = curves.Plan(braking, mrsp, _stop(file), v_ura=file.state.v_ura)
    else:
        plan = curves.Plan(
            braking, mrsp, others=[curves.Target(target.type, target.location, target.speed or 0)]
        )
    every_ten = [*range(10 * ceil((target.speed or 1) / 10), ceil(ceiling), 10), ceiling]
    speeds = tuple(every_ten if file.speeds is None else file.speeds)
    approaches = plan.approaches[-2 if target.type == "eoa" else -1 :]
    return Case(plan, approaches, file.state.acceleration, file.state.v_ura, speeds, ceiling)


def _train(train: schema.Train) -> curves.Train:
    normal = None
    if train.normal_service:
        uphill, downhill = Steps.of(*train.kn_uphill), Steps.of(*train.kn_downhill)
        normal = curves.NormalService(
            (Steps.of(*train.normal_service),), kn_uphill=uphill, kn_downhill=downhill
        )
    return curves.Train(
        train.length,
        train.max_speed,
        train.brake_position,
        train.brake_percentage,
        tuple(map(_gamma, train.gamma)),
        normal,
        train.rotating_mass,
        train.traction_cut_off_time,
        train.traction_cut_off_interface,
        train.service_brake_interface,
        train.antenna_to_front or 0,
        frozenset(train.inactive_brakes),
        train.adhesion_independent_brake,
    )


def _gamma(model: schema.Gamma) -> curves.Gamma:
    return curves.Gamma(
        Steps.of(*model.emergency),
        Steps.of(*model.service),
        model.t_emergency,
        model.t_service,
        (tuple(model.kdry),),
        tuple(model.kwet),
        frozenset(model.special_brakes),
    )


def _track(track: schema.Track) -> curves.Track:
    changes = [start for start, _ in track.gradients[1:]]
    sections = zip([-inf, *changes], [*changes, inf], track.gradients, strict=True)
    return curves.Track(
        tuple(curves.Gradient(start, end, per_mille) for start, end, (_, per_mille) in sections),
        tuple(track.slippery or ()),
        tuple(curves.Inhibition(start, brake) for start, brake in track.inhibitions),
        start=track.gradients[0][0],
    )


def _national(values: schema.NationalValues) -> curves.National:
    given: dict[str, Any] = {
        name: Steps.of(*value) if isinstance(value, list) else value
        for name, value in values
        if value is not None
    }
    if kv_int := given.pop("kv_int", None):
        given |= {"kv_int_freight": kv_int, "kv_int_passenger": kv_int}
    return curves.National(kv_int_passenger_b=given.pop("kv_int_b", None), **given)


def _stop(file: schema.File) -> curves.Stop:
    target, state, trip = file.target, file.state, None
    if state.lrbg is not None:
        antenna = file.train.antenna_to_front if state.level == 1 else None
        trip = curves.trip_location(target.location, state.lrbg, state.q_locacc, antenna or 0)
    svl = target.location if target.svl is None else target.svl
    return curves.Stop(target.location, svl, target.release_speed, trip)
