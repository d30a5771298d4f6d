"""A profile can say that the EVC has no Euroloop, no STM interface or no recorder."""

from dataclasses import replace

import pytest

from etcs_faults import FAULTS, VARIANTS
from etcs_node.host import Host
from etcs_orchestrator.bench import Bench, HandshakeError
from etcs_orchestrator.bench.config import LabConfig
from etcs_orchestrator.campaign.runner import Options, run_campaign
from etcs_orchestrator.scenario.catalogue import select
from etcs_orchestrator.scenario.profile import DeviceProfile
from tests.engine.harness import execute, execute_on, outcome, shipped, written

NO_RECORDER = DeviceProfile(recorder=False)


def first_runs(*cases):
    return [select([case])[0].variants()[0] for case in cases]


def campaign(runs, variant):
    with Bench(LabConfig(), in_process=True, fault=variant) as bench:
        return run_campaign(runs, bench, Options())


@pytest.mark.parametrize(
    ("variant", "key", "case"),
    [("no-euroloop", "euroloop", "4080424.8"), ("no-stm-interface", "stm_interface", "6h.1")],
)
def test_runs_that_need_it_are_left_out_and_the_rest_is_run(variant, key, case):
    result = campaign(first_runs(case, "5100400.1"), variant)
    assert [(run.case, run.verdict) for run in result.runs] == [("5100400.1", "pass")]
    assert [(left.case, f"{key}: false" in left.reason) for left in result.left_out] == [(case, True)]


@pytest.mark.parametrize(
    ("variant", "key", "case"),
    [
        ("no-euroloop", "euroloop", "4080424.8"),
        ("no-stm-interface", "stm_interface", "5100400.1"),
        ("no-recorder", "recorder", "5100400.7"),
    ],
)
def test_a_refused_handshake_names_the_key(variant, key, case):
    with (
        Host(VARIANTS[variant].node_type(), version="1") as host,
        Bench(LabConfig(nodes={"evc": [str(host.address)]})) as bench,
        pytest.raises(HandshakeError) as refusal,
    ):
        run_campaign(first_runs(case), bench, Options())
    assert f"set `{key}: false` in the device profile" in str(refusal.value)


def test_each_jru_step_is_waived_and_no_other():
    (run,) = campaign(first_runs("5100400.1"), "no-recorder").runs
    # Steps 2, 4, 6, 8 and 10 of the document are at the JRU.
    assert [step.number for step in run.steps if step.status == "waived"] == [2, 4, 6, 8, 10]
    assert [step.number for step in run.steps if (step.waiver or "").startswith("recorder: false")] == [
        2,
        4,
        6,
        8,
        10,
    ]


def test_a_step_with_another_check_is_judged_and_partly_waived():
    steps = (
        "steps: [{step: 1, do: {balise: {packets: [12, 21, 27]}}, expect: [{jru: {message: 6}}, {mode: %s}]}]"
    )
    result = execute(written(steps % "FS", "{L1: SR}"), profile=NO_RECORDER)
    assert (result.steps[0].status, result.steps[0].waiver[:15]) == ("pass", "recorder: false")
    assert outcome(execute(written(steps % "OS", "{L1: SR}"), profile=NO_RECORDER)) == ("fail", "step", 1)


def test_a_mode_that_shows_nothing_is_never_passed():
    body = """steps: [{step: 1, expect_still: {mode: SL}}]
always: {level: L1}
never: {jru: {message: 3}}
end: {level: L1}
"""
    result = execute(written(body, "{L1: SL}"), profile=NO_RECORDER)
    assert result.steps[0].status == "waived"
    assert {condition.status for condition in result.conditions} == {"not-observable"}


def test_a_run_that_checks_only_records_is_left_out():
    only = written("steps: [{step: 1, do: {balise: {packets: []}}, expect: {jru: {message: 6}}}]")
    (left,) = campaign([only, *first_runs("5100400.7")], "no-recorder").left_out
    assert "recorder: false" in left.reason


def test_a_fault_is_caught_on_the_display_alone():
    faulty = FAULTS["accept-without-train-data"]
    device = replace(faulty, hooks=faulty.hooks + VARIANTS["no-recorder"].hooks).node_type()
    result = execute_on(shipped("own.stand-by-no-train-data[L1-SB]"), device.open, profile=NO_RECORDER)
    assert result.verdict == "fail"
