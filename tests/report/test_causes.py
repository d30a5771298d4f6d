"""One defect is one cause, two are two, and every output names the earliest offence."""

import json
from pathlib import Path
from xml.etree.ElementTree import fromstring

import pytest

from etcs_orchestrator.bench.reference import node_type
from etcs_orchestrator.campaign.direct import execute
from etcs_orchestrator.cli.progress import Progress, summary
from etcs_orchestrator.report import html_report
from etcs_orchestrator.results import Breach, Failure, RunResult, StepResult
from etcs_orchestrator.results.causes import by_cause, name_causes, offences
from etcs_orchestrator.results.junit import junit_xml
from etcs_orchestrator.results.symptoms import symptom
from etcs_orchestrator.scenario.catalogue import select
from tests.engine.harness import shipped
from tests.report.campaigns import blocks, campaign, motion, run, words

TRIP = Failure(part="step", step=9, message="expected mode FS; found mode TR", t_ms=142_900)


# What the last release stored for a failure of each kind. The one before stored no cause, only its wording.
RELEASED = [
    json.loads(line)
    for line in Path(__file__).with_name("released_causes.jsonl").read_text(encoding="utf-8").splitlines()
]


def breach(message="the JRU gave 600 km/h at 40.0 km/h", rule="true-speed", t_ms=18_200, **more):
    return Breach(rule=rule, clause="SUBSET-027 4.2.3", t_ms=t_ms, message=message, **more)


def failed_with(fault, *cases):
    variants = [select([case])[0].variants()[0] for case in cases]
    return [execute(variant, node_type("evc", fault)) for variant in variants]


# Users keep these in their stored results, so a new wording of a failure must not change them.
@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("level-brake-never", "missing or late: service_brake applied on the TIU, in the cases of 5100400"),
        (
            "level-brake-after-3s",
            "unwanted or early: service_brake applied on the TIU, in the cases of 5100400",
        ),
        ("jru-brake-release-missing", "missing or late: JRU message 4 (M_BRAKE_COMMAND_STATE = 0)"),
        ("jru-level-ack-missing", "missing or late: JRU message 11 for the acknowledgement of a level"),
    ],
)
def test_one_defect_is_one_cause_across_cases_levels_and_instants(fault, cause):
    runs = failed_with(fault, "5100400.7", "5100400.10", "5100400.29")
    assert len({one.failure.check for one in runs}) == 3
    assert {group.cause: len(group.members) for group in by_cause(runs)}[cause] == 3


@pytest.mark.parametrize(
    "old",
    [
        pytest.param(old, id=old["fault"], marks=[pytest.mark.slow] * bool(n % 4))
        for n, old in enumerate(RELEASED)
    ],
)
def test_a_failure_has_the_cause_that_earlier_releases_gave_it(old):
    variant = shipped(old["run"])
    now = execute(variant, node_type(variant.scenario.under_test, old["fault"]))
    assert (now.verdict, now.failure.part, now.failure.cause) == (old["verdict"], old["part"], old["cause"])
    assert sorted({offence.cause for offence in offences(now)}) == old["causes"]
    for wording in ({"check": now.failure.check}, {"message": old.get("first_wording", now.failure.check)}):
        failure = Failure(**{"part": old["part"], "rule": now.failure.rule, "message": "new words"} | wording)
        stored = RunResult(**now.model_dump() | {"failure": failure})
        assert name_causes(stored).failure.cause == old["cause"]


def test_a_brake_that_two_functions_fail_to_apply_is_two_causes():
    runs = failed_with("level-brake-never", "5100400.7")
    runs += failed_with("ceiling-service-brake-late", "own.ceiling-speed")
    assert all("expected service_brake applied" in one.failure.check for one in runs)
    assert not {one.cause for one in offences(runs[0])} & {one.cause for one in offences(runs[1])}


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("the JRU gave 600 km/h at 40.0 km/h", "the JRU gave -3 km/h at 7 km/h", True),
        ("telegram A0007F12 at t=3 s (5.0 m) is lost", "telegram 90007F1B at t=4.5 s is lost", True),
        ("message 136 has no record", "message 132 has no record", False),
        ("MO04 is shown without a record", "MO08 is shown without a record", False),
        ("NID_ENGINE is 5", "V_TRAIN is 5", False),
    ],
)
def test_breaches_of_one_rule_differ_by_what_is_wrong_and_not_by_how_much(one, other, same):
    runs = [run(case, "fail", breaches=[breach(text)]) for case, text in (("1", one), ("2", other))]
    assert len(by_cause(runs)) == (1 if same else 2)


@pytest.mark.parametrize(
    "message",
    [
        "expected LE07 shown on the DMI to last until the next input; it came at t=3 s, and gave way to {}",
        "expected mode FS to last; it came at t=3 s, and gave way to {}",
        "expected the data entry to end; it went round in circles; the display showed {}",
        "expected main_switch open on the TIU, with no other value on the way; got {} at t=3 s",
        "expected radio message 146 to be the only answer; it came at t=3 s, and gave way to {}",
        "expected button start within 20 s; the display showed {}",
        "expected the train to reach eoa; it was halted; the display showed {}, balise_read_error",
        "expected mode FS; found mode OS ({}: if the device follows SRS 3.6.0 and not 3.4.0, say so)",
    ],
)
def test_what_else_the_run_showed_is_no_part_of_a_cause(message):
    assert symptom(message.format("LE03 MO11")) == symptom(message.format("LE04 MO07 ST03"))


def test_a_stored_cause_stands_and_a_failure_that_repeats_a_breach_counts_once():
    repeat = Failure(part="rule", rule="true-speed", message="in other words", t_ms=18_200)
    failed = run("1", "fail", failure=repeat, breaches=[breach(cause="as stored")])
    assert [group.cause for group in by_cause([failed])] == [failed.failure.cause] == ["as stored"]


def test_every_output_groups_the_runs_and_names_the_earliest_offence(capsys):
    runs = [run(str(n), "fail", breaches=[breach(f"the JRU gave {n} km/h")]) for n in range(42)]
    runs[0].failure = TRIP
    result = campaign(*runs)
    junit = fromstring(junit_xml(result))
    listing = f"{runs[0].id} {junit.find('.//failure').text}"
    for text in (summary(result), listing, words(html_report(result, None), "failures")):
        assert text.count("rule true-speed: the JRU gave # km/h") == 1
        assert "42 runs" in text and all(one.id in text for one in runs)
    assert (junit.get("tests"), junit.get("failures")) == ("42", "42")
    assert "t=18.2 s" in junit.find(".//failure").get("message")
    assert "t=142.9 s" in junit.find(".//failure").text
    shown = Progress(42)
    for one in runs:
        shown.add(one)
    printed = capsys.readouterr().out
    assert "earliest offence: rule true-speed: the JRU gave 0 km/h (t=18.2 s; SUBSET-027 4.2.3)" in printed
    assert printed.count("same cause as 0[L1-FS]") == 41


def test_the_evidence_of_a_breach_is_never_thinned_out(tmp_path):
    (tmp_path / "t").write_text(motion(1, 100, 0, 0) + motion(2, 200, 0, 0))
    failed = run("1", "fail", breaches=[breach(evidence=[2])], trace="t", simulated_s=1)
    (block,) = blocks(html_report(campaign(failed), tmp_path))
    assert [frame["seq"] for frame in block["frames"]] == [2]


def test_steps_waived_for_want_of_a_recorder_are_counted_on_the_first_screen():
    waivers = ["recorder: false: the device has none", "recorder: false", "SUBSET-026 4.7.2"]
    steps = [StepResult(number=n, status="waived", waiver=text) for n, text in enumerate(waivers)]
    result = campaign(run(steps=steps), standards={"SUBSET-026": "3.6.0"})
    for text in (summary(result), words(html_report(result, None), "summary")):
        assert "2 JRU steps waived" in text and "3.6.0" in text
