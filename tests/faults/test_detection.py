"""Every fault is caught, every case can fail, and the faults that matter most fail where they should."""

import csv
from dataclasses import replace
from pathlib import Path

import pytest

from etcs_faults import FAULTS
from etcs_orchestrator.campaign.direct import execute
from etcs_orchestrator.campaign.fault_matrix import catch
from etcs_orchestrator.engine.watching.rules import RULES
from etcs_orchestrator.mutation.trial import try_case
from etcs_orchestrator.scenario.catalogue import builtin, select
from tests.engine.harness import shipped

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
WITNESSES = [line.split() for line in Path(__file__).with_name("witnesses.txt").read_text().splitlines()[1:]]
OF_RULES = [fault for fault in FAULTS.values() if fault.rule]


def result_of(fault, run_id):
    return execute(shipped(run_id), FAULTS[fault].node_type())


@pytest.mark.parametrize(("fault", "run_id"), WITNESSES)
def test_run_fails_the_fault_at_a_step_or_end_condition(fault, run_id):
    result = result_of(fault, run_id)
    assert catch(result), f"{result.verdict}: {result.failure}"


def test_every_fault_and_every_case_has_a_witness():
    assert {fault for fault, _ in WITNESSES} == {name for name, fault in FAULTS.items() if not fault.rule}
    assert {run_id.partition("[")[0] for _, run_id in WITNESSES} >= {
        scenario.id for scenario in builtin() if not scenario.header.part
    }


def shortest_without_a_witness():
    """One for each part and side. `etcs-lab mutate '074.*' --sample 0` does the same for them all."""
    witnessed = {run_id.partition("[")[0] for _, run_id in WITNESSES}
    left = sorted((one for one in builtin() if one.id not in witnessed), key=lambda one: -len(one.text))
    short = (one for one in left if "\nsteps:" in one.text)
    return sorted({(one.header.part, one.under_test): one.id for one in short}.values())


@pytest.mark.parametrize("case", shortest_without_a_witness())
def test_a_mutant_fails_each_step_of_a_case_that_has_no_witness(case):
    trial = try_case(select([case])[0], seed=0, size=0)
    assert (trial.errors, trial.survivors) == ([], [])
    assert trial.steps_able_to_fail == trial.steps > 0


@pytest.mark.parametrize("fault", OF_RULES, ids=lambda fault: fault.name)
def test_only_its_standing_rule_catches_the_fault(fault):
    result = result_of(fault.name, fault.witness)
    assert [breach.rule for breach in result.breaches] == [fault.rule]
    assert (result.verdict, result.failure.part) == ("fail", "rule")
    assert {step.status for step in result.steps} <= {"pass", "waived"}
    assert "fail" not in {condition.status for condition in result.conditions}


def test_every_standing_rule_has_a_fault_that_only_it_catches():
    assert {fault.rule for fault in OF_RULES} == {rule.name for rule in RULES}


def test_a_breach_before_the_failed_step_leaves_the_catch_with_that_step():
    both = replace(
        FAULTS["level-brake-never"],
        hooks=FAULTS["level-brake-never"].hooks + FAULTS["jru-other-engine"].hooks,
    )
    result = execute(shipped("5100400.7[L0-UN]"), both.node_type())
    assert result.breaches[0].t_ms < result.failure.t_ms
    assert catch(result).step == 4


def test_the_witnesses_cover_the_cases_of_the_documents():
    table = ROOT.parent / "shared/documents/cases.tsv"
    if not table.exists():
        pytest.skip("../shared/documents/cases.tsv is absent")
    cases = {row["case"] for row in csv.DictReader(table.read_text().splitlines(), delimiter="\t")}
    assert len(cases) == 92
    assert cases <= {run_id.partition("[")[0] for _, run_id in WITNESSES}


# The step numbers are those of the documents.
@pytest.mark.parametrize(
    ("fault", "run_id", "step", "said"),
    [
        ("level-brake-after-3s", "5100400.7[L0-UN]", 3, "got service_brake applied"),
        ("level-brake-after-7s", "5100400.7[L0-UN]", 4, "still service_brake released"),
        ("level-brake-never", "5100400.7[L0-UN]", 4, "still service_brake released"),
        ("level-brake-released-at-standstill", "5100400.7[L0-UN]", 7, "got service_brake released"),
        ("level-ack-in-nl", "5100400.39[L1-NL,to=L0]", 1, "got LE03 LE07"),
        ("level-ack-in-nl", "5100400.40[L0-NL,from=L1]", 1, "got LE01 LE07"),
        ("level-window-estimated-front", "5100400.4[L1-FS]", 1, "max safe front end; by t="),
        ("level-window-15m-early", "5100400.4[L1-FS]", 1, "it was so already"),
        ("jru-from-rbc-bit", "4080424.3[L2-FS,profile=OS]", 8, "recorded with other bits"),
        ("accept-ma-beyond-gradient", "4080424.7[L1-FS,short=gradients]", 3, "MO01"),
        ("accept-ma-beyond-speed-profile", "4080424.7[L1-FS,short=speeds]", 3, "MO01"),
        ("stm-device-ignores-failure", "9a.1.0[LNTC-SN]", 1, "none came"),
        ("stm-device-ignores-failure", "9f.1.0[LNTC-SN]", 2, "none came"),
        ("stm-brake-for-passive-failure", "9d.2.0.1.2[L1-FS]", 1, "emergency_brake applied"),
        ("stm-brake-commands-when-passive", "own.stm-passive-commands[LNTC-SN]", 1, "brake applied"),
        ("stm-no-back-up", "6e.2[LNTC-SN]", 2, "still emergency_brake released"),
        ("stm-speed-sign", "6f.2[LNTC-SN]", 2, "V_EST"),
        ("stm-brake-status-late", "6e.1[LNTC-SN]", 2, "within 1.5 s"),
    ],
)
def test_fault_fails_the_step_that_tests_its_rule(fault, run_id, step, said):
    result = result_of(fault, run_id)
    assert (result.verdict, result.failure.part, result.failure.step) == ("fail", "step", step)
    assert said in result.failure.check
    assert {earlier.status for earlier in result.steps if earlier.number < step} <= {"pass"}


@pytest.mark.parametrize(
    ("fault", "run_id"),
    [
        ("level-brake-never", "5100400.6[L0-UN]"),
        ("level-ack-in-nl", "5100400.4[L1-FS]"),
        ("level-window-estimated-front", "5100400.7[L0-UN]"),
        ("accept-ma-beyond-gradient", "4080424.7[L1-FS,short=speeds]"),
        ("stm-no-back-up", "6e.1[LNTC-SN]"),
        ("stm-speed-sign", "6f.1[LNTC-SL]"),
        ("stm-device-ignores-failure-in-da", "9e.1.0[LNTC-SN]"),
    ],
)
def test_fault_passes_the_neighbouring_case_that_leaves_its_rule_alone(fault, run_id):
    assert result_of(fault, run_id).verdict == "pass"


def test_the_manual_lists_every_scenario_of_our_own():
    manual = (ROOT / "docs/faults.md").read_text()
    assert [s.id for s in builtin() if s.source == "own" and f"`{s.id}`" not in manual] == []
