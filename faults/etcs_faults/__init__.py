"""Variants of the reference EVC and STM: faulty ones that the lab must fail, and conforming ones."""

from collections.abc import Mapping
from types import MappingProxyType

from etcs_faults import acceptance, conforming, levels, records, stm, stm_control, supervision, trackside
from etcs_faults.fault import Fault, Survey

__all__ = ["FAULTS", "VARIANTS", "Fault", "Survey"]

_AREAS = (levels, acceptance, records, trackside, supervision, stm_control, stm)

FAULTS: Mapping[str, Fault] = MappingProxyType({each.name: each for area in _AREAS for each in area.FAULTS})
VARIANTS: Mapping[str, Fault] = MappingProxyType({each.name: each for each in conforming.VARIANTS})
