"""The habits of real devices: each passes the runs that it concerns, and shows itself in them."""

import pytest

from etcs_faults import VARIANTS, random_variant, real_devices
from etcs_orchestrator.bench import Bench, reference
from etcs_orchestrator.bench.config import LabConfig
from etcs_orchestrator.campaign.runner import Options, run_campaign
from tests.engine.harness import execute_on, shipped, trace_of

# The first run of each is one whose trace the habit changes.
CONCERNED = {
    "slow-boot": ["5100400.1[L0-UN]", "6f.2[LNTC-SN]", "9a.2.0.1.2[L1-FS]"],
    "self-test": ["5100400.7[L0-SB]", "9c.2.0.1.2[L1-FS]"],
    "late-display": ["own.stand-by-no-train-data[L1-SB]", "own.stand-by-desk-closed[L1-SB]", "6c.1[LNTC-SN]"],
    "slow-windows": ["9b.2.0.1.1.0[L1-FS]"],
    "menus": ["5100400.28[L1-SR]", "4080424.2[L2-SR,profile=OS]", "6h.1[LNTC-SN]", "9b.2.0.1.1.0[L1-FS]"],
    "radio-menu": ["own.radio-cut[L2-FS]", "srs.start-of-mission-stuck[L1-SB]", "5100400.28[L1-SR]"],
    "validation": ["4080424.2[L2-SR,profile=OS]", "own.stand-by-no-train-data[L1-SB]"],
    "national-data": ["9c.2.0.1.2[L1-FS]", "own.stm-handover[LNTC-SN]"],
    "running-number-first": ["own.radio-cut[L2-FS]"],
    "start-up-messages": ["5100400.1[L0-UN]", "9a.2.0.1.2[L1-FS]"],
    "acknowledgement-first": ["9a.2.0.1.2[L1-FS]", "9b.2.0.1.1.0[L1-FS]"],
    "early-standstill": ["own.ceiling-speed[L1-SR,brake=emergency]", "own.unwanted-movement[L0-SB]"],
    "other-scale": ["6h.1[LNTC-SN]"],
    "no-euroloop": [],
    "no-stm-interface": ["5100400.1[L0-UN]", "5100400.17[LNTC-SN]"],
    "no-recorder": ["5100400.7[L0-UN]", "5100400.7[L0-SB]", "own.stand-by-desk-closed[L1-SB]"],
    "stm-device-slow-boot": ["9f.1.0[LNTC-SN]"],
}


def test_every_habit_has_its_runs():
    assert list(CONCERNED) == [variant.name for variant in real_devices.VARIANTS]


@pytest.mark.parametrize("name", [name for name, runs in CONCERNED.items() if runs])
@pytest.mark.slow
def test_habit_passes_the_runs_that_it_concerns(name, tmp_path):
    variant, runs = VARIANTS[name], [shipped(run) for run in CONCERNED[name]]
    plain = trace_of(execute_on(runs[0], reference.node_type(variant.kind).open, traces=tmp_path), tmp_path)
    with Bench(LabConfig(), in_process=True, fault=name) as bench:
        result = run_campaign(runs, bench, Options(traces=tmp_path))
    assert [f"{run.id}: {run.failure}" for run in result.runs if run.verdict != "pass"] == []
    assert len(result.runs) == len(runs)
    assert trace_of(result.runs[0], tmp_path) != plain


@pytest.mark.parametrize(
    ("seed", "run"),
    [
        (7, "074.4g.1[LNTC-SN]"),  # The timetable moves on while the driver waits for a window.
        (0, "074.3b.9[L1-FS]"),  # The level is changed within the STM's 5 s.
        (0, "074.3d.1[L1-FS]"),  # A message is recorded before the DMI lights up.
    ],
)
def test_a_slow_display_is_not_held_against_a_device(seed, run):
    with Bench(LabConfig(), in_process=True, fault=f"random-{seed}") as bench:
        assert run_campaign([shipped(run)], bench, Options(seed=seed)).runs[0].verdict == "pass"


def test_seeds_give_other_devices_and_one_seed_the_same():
    drawn = [random_variant(seed).description.partition(": ")[2] for seed in range(10)]
    assert len(set(drawn)) == 10
    assert reference.find_fault("Random-3").description == random_variant(3).description


def test_ten_seeds_draw_every_habit_of_an_evc():
    drawn = {
        name for seed in range(10) for name in random_variant(seed).description.partition(": ")[2].split(", ")
    }
    assert {variant.name for variant in real_devices.VARIANTS if variant.kind == "evc"} <= drawn
