"""Variants of the reference EVC and STM: faulty ones that the lab must fail, and conforming ones."""

from collections.abc import Mapping
from dataclasses import replace
from types import MappingProxyType

from etcs_faults import (
    acceptance,
    conforming,
    curves,
    handover,
    levels,
    line,
    missions,
    national_data,
    real_devices,
    records,
    standing_agreement,
    standing_brakes,
    standing_cause,
    standing_stm,
    standing_truth,
    stm,
    stm_control,
    stm_start_up,
    stm_transitions,
    supervision,
    texts,
    trackside,
    versions,
)
from etcs_faults.drawn import drawn
from etcs_faults.fault import Fault, Survey

__all__ = ["FAULTS", "VARIANTS", "Fault", "Survey", "random_variant"]

_AREAS = (
    levels,
    acceptance,
    records,
    trackside,
    handover,
    supervision,
    curves,
    line,
    stm_control,
    stm_start_up,
    stm_transitions,
    national_data,
    missions,
    texts,
    stm,
    versions,
    standing_agreement,
    standing_truth,
    standing_brakes,
    standing_cause,
    standing_stm,
)

FAULTS: Mapping[str, Fault] = MappingProxyType({each.name: each for area in _AREAS for each in area.FAULTS})
_FIXED = {each.name: each for area in (conforming, real_devices, line, versions) for each in area.VARIANTS}


def random_variant(seed: int) -> Fault:
    """The conforming variant `random-SEED`."""
    return drawn(seed, _FIXED)


_RANDOM = replace(
    random_variant(0),
    name="random",
    description="Draws all these freedoms and its delays from a seed; random-N takes seed N",
)
VARIANTS: Mapping[str, Fault] = MappingProxyType(_FIXED | {"random": _RANDOM})
