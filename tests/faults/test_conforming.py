"""A device that differs from the reference within the standard passes."""

import pytest

from etcs_faults import VARIANTS, real_devices
from etcs_orchestrator.bench import Bench, reference
from etcs_orchestrator.bench.config import LabConfig
from etcs_orchestrator.campaign.direct import execute
from etcs_orchestrator.campaign.runner import Options, run_campaign
from etcs_orchestrator.engine.run import RunSettings
from etcs_orchestrator.scenario.catalogue import builtin, select
from etcs_orchestrator.scenario.profile import DeviceProfile


def profile_of(name):
    return DeviceProfile().model_copy(update=dict(VARIANTS[name].profile))


# The habits of real devices have tests of their own, and `random` takes them through every case.
NAMES = [name for name, variant in VARIANTS.items() if variant not in real_devices.VARIANTS]


@pytest.mark.parametrize(("turn", "name"), list(enumerate(NAMES)))
@pytest.mark.slow
def test_variant_passes_a_run_of_every_eighth_case(turn, name):
    ours = [scenario for scenario in builtin() if scenario.under_test == VARIANTS[name].kind]
    ours = [scenario for scenario in ours if scenario.id != "own.journey"]  # It costs as much as fifty runs.
    cases = [scenario.variants() for scenario in ours if not (scenario.header.part or scenario.is_sequence)]
    # Each variant takes other cases and runs, so that together they see most combinations.
    cases = cases if len(cases) < 10 else cases[turn % 8 :: 8]
    # Of the 202 sides of SUBSET-074-2 v3.1.0 it takes only one or two.
    cases += [scenario.variants() for scenario in ours if scenario.header.part][turn::75]
    chosen = [runs[(turn + number) % len(runs)] for number, runs in enumerate(cases)]
    with Bench(LabConfig(profile=profile_of(name)), in_process=True, fault=name) as bench:
        result = run_campaign(chosen, bench, Options())
    assert len(result.runs) + len(result.left_out) == len(cases)
    assert VARIANTS[name].lacks or not result.left_out
    assert [f"{run.id}: {run.failure}" for run in result.runs if run.verdict != "pass"] == []


@pytest.mark.parametrize("name", NAMES)
def test_variant_differs_from_the_reference(name, tmp_path):
    kind = VARIANTS[name].kind
    variant = select(["5100400.17" if kind == "evc" else "9f.1.0"])[0].variants()[0]
    if name == "mode-request-first":
        variant = next(one for one in select(["5100400.32"])[0].variants() if one.mode == "OS")
    if name.startswith("conditions-"):
        variant = select(["own.track-air-tightness"])[0].variants()[0]
    traces = []
    devices = (reference.node_type(kind), DeviceProfile()), (VARIANTS[name].node_type(), profile_of(name))
    for device, profile in devices:
        assert execute(variant, device, RunSettings(profile=profile, traces=tmp_path)).verdict == "pass"
        traces.append((tmp_path / variant.trace_name).read_bytes())
    assert traces[0] != traces[1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "case"),
    [
        ("running-number-first", "sequence.035"),
        ("start-up-messages", "sequence.063"),
        ("random-7", "sequence.035"),
        ("random-2", "sequence.063"),
    ],
)
def test_another_course_through_start_of_mission_passes_a_sequence(name, case):
    with Bench(LabConfig(), in_process=True, fault=name) as bench:
        (result,) = run_campaign(select([case])[0].variants(), bench, Options()).runs
    assert (result.verdict, result.failure) == ("pass", None)
