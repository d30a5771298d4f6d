"""What a campaign tests, in the form in which its result records it."""

from collections.abc import Iterable
from typing import Any, get_args

from pydantic.fields import FieldInfo

from etcs_orchestrator.results import Origin, ScenarioInfo
from etcs_orchestrator.scenario.catalogue import shipped
from etcs_orchestrator.scenario.profile import DeviceProfile
from etcs_orchestrator.scenario.variants import ScenarioFile, Variant
from etcs_orchestrator.text.quantities import Distance, Duration, seconds

# The texts that the lab's codecs and checks follow. Only that of the recorder goes with the SRS.
_RECORDER = {"3.4.0": "3.1.0", "3.6.0": "3.3.0"}
_OTHERS = {"SUBSET-035": "3.2.0", "SUBSET-036": "3.1.0", "SUBSET-058": "3.2.0"}


def _origin(scenario: ScenarioFile) -> Origin:
    ours = shipped(scenario.id)
    return "user" if ours is None else "shipped" if ours.text == scenario.text else "modified"


def scenarios_of(variants: Iterable[Variant]) -> dict[str, ScenarioInfo]:
    scenarios = {variant.case: variant.scenario for variant in variants}
    return {case: ScenarioInfo(sha256=one.sha256, origin=_origin(one)) for case, one in scenarios.items()}


def _inside(annotation: Any) -> list[Any]:
    return [each for part in get_args(annotation) for each in (part, *_inside(part))]


def _holds(field: FieldInfo, quantity: Any) -> bool:
    """Pydantic moves the annotations of a plain field to its metadata, but not those inside a type."""
    return get_args(quantity)[1] in [*field.metadata, *_inside(field.annotation)]


def _with_unit(field: FieldInfo, value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_unit(field, each) for key, each in value.items()}
    if isinstance(value, int) and _holds(field, Duration):
        return seconds(value)
    return f"{value / 1000:.10g} m" if isinstance(value, int) and _holds(field, Distance) else value


def profile_of(profile: DeviceProfile) -> dict[str, Any]:
    """Every key, given or not, with its value as a profile file would state it."""
    fields = DeviceProfile.model_fields
    return {key: _with_unit(fields[key], value) for key, value in profile.model_dump(mode="json").items()}


def standards_of(profile: DeviceProfile) -> dict[str, str]:
    return {"SUBSET-026": profile.srs, "SUBSET-027": _RECORDER[profile.srs], **_OTHERS}
