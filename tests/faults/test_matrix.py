"""The matrix, its shortcut and its command."""

import json
import multiprocessing
from dataclasses import replace

import pytest

from etcs_faults import FAULTS, VARIANTS, Survey
from etcs_orchestrator.bench import reference
from etcs_orchestrator.campaign import fault_matrix as matrix_module
from etcs_orchestrator.campaign.direct import execute
from etcs_orchestrator.campaign.fault_matrix import catch, fault_matrix
from etcs_orchestrator.engine.run import RunSettings
from etcs_orchestrator.scenario.catalogue import parse_scenario, select
from tests.commands import lab

pytestmark = pytest.mark.slow

HEAD = "id: mine\ntitle: Mine\ncombinations: {L0: UN}\nstart: {entered_from: L1}\n"
HARMLESS = HEAD + "steps: [{step: 1, expect_no: {mode: SH}}]\n"
OF_STEPS = [fault for fault in FAULTS.values() if not fault.rule]


def faults(*arguments):
    return lab("faults", *arguments)


def first_run(case):
    return select([case])[0].variants()[0]


def trace(variant, device, folder):
    execute(variant, device, RunSettings(traces=folder))
    return (folder / variant.trace_name).read_bytes()


@pytest.mark.parametrize("case", ["5100400.17", "4080424.3", "6f.2", "own.ceiling-speed", "9f.1.0"])
def test_dormant_faults_change_no_byte_of_a_trace(case, tmp_path):
    variant, survey = first_run(case), Survey(OF_STEPS)
    kind = variant.scenario.under_test
    assert trace(variant, survey.node_type(kind), tmp_path) == trace(
        variant, reference.node_type(kind), tmp_path
    )
    assert survey.reached


def test_fault_that_a_run_does_not_reach_changes_no_byte_of_its_trace(tmp_path):
    variant, survey = first_run("own.stop-revocation"), Survey(OF_STEPS)
    clean = trace(variant, survey.node_type("evc"), tmp_path)
    skipped = [fault for fault in OF_STEPS if fault.kind == "evc" and fault.name not in survey.reached]
    assert len(skipped) > 100
    assert [
        fault.name for fault in skipped[::5] if trace(variant, fault.node_type(), tmp_path) != clean
    ] == []


def test_shortcut_gives_the_rows_of_the_exhaustive_search():
    scenarios = select(["5100400.2", "5100400.7", "6e.2", "9c.1.0"])
    names = [
        "level-brake-after-3s",
        "level-brake-never",
        "stm-no-back-up",
        "stm-device-ignores-failure-in-da",
    ]
    quick, full = fault_matrix(scenarios, names), fault_matrix(scenarios, names, exhaustive=True)
    assert quick.faults == full.faults
    assert [row.caught_by for row in quick.faults] == [
        ["5100400.2", "5100400.7"],
        ["5100400.7"],
        ["6e.2"],
        [],
    ]
    assert quick.runs < full.runs


def test_fault_of_a_rule_is_tried_on_its_witness_unless_named_and_shows_no_case_able_to_fail():
    scenarios = select(["own.text-class", "5100400.3"])
    quick, named = (fault_matrix(scenarios, ["jru-other-engine"], named=named) for named in (False, True))
    assert quick.faults[0].caught_by == ["own.text-class"]
    assert quick.faults[0].evidence["own.text-class"].message.startswith("rule identity:")
    assert named.faults[0].caught_by == named.never_failed() == named.cases


def test_start_that_is_not_reached_catches_nothing():
    result = execute(first_run("5100400.1"), FAULTS["level-window-30m-early"].node_type())
    assert result.failure.part in ("setup", "start") and catch(result) is None


def test_failed_control_catches_nothing():
    result = execute(first_run("4080424.10"), FAULTS["reject-ma-in-pt"].node_type())
    assert (result.verdict, result.failure.part, catch(result)) == ("fail", "control", None)


def test_faulty_device_that_breaks_down_is_an_error_and_not_caught(monkeypatch):
    def node_type(kind, fault=None):
        clean = reference.node_type(kind)
        return replace(clean, open=lambda config: 1 / 0) if fault else clean

    monkeypatch.setattr(matrix_module, "node_type", node_type)
    matrix = fault_matrix(select(["5100400.3"]), ["level-brake-never"])
    assert matrix.uncaught() == ["level-brake-never"]
    assert "node evc broke down: ZeroDivisionError" in matrix.errors[0]


def test_lost_worker_is_an_error_and_catches_nothing():
    others = set(multiprocessing.active_children())

    def kill_workers(column):
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()

    matrix = fault_matrix(select(["5100400.2?"]), ["level-brake-never"], jobs=2, on_case=kill_workers)
    lost = {line.split()[1].rstrip(":") for line in matrix.errors}
    assert len(lost) >= 5
    assert lost.isdisjoint(matrix.faults[0].caught_by)


def test_command_writes_the_matrix(tmp_path):
    done = faults(
        "6e.*", "--fault", "STM-no-back-up", "--fault", "stm-back-up-unasked", "--json", tmp_path / "m"
    )
    assert done.returncode == 0, done.stdout + done.stderr
    rows = json.loads((tmp_path / "m").read_text())["faults"]
    assert [(row["name"], row["caught_by"]) for row in rows] == [
        ("stm-no-back-up", ["6e.2"]),
        ("stm-back-up-unasked", ["6e.1"]),
    ]
    assert "2 of 2 faults caught; 2 of 2 cases failed by a fault" in done.stdout


def test_command_fails_for_a_survivor_and_for_a_case_that_cannot_fail(tmp_path):
    (tmp_path / "mine.yaml").write_text(HARMLESS)
    done = faults(tmp_path / "mine.yaml", "--fault", "level-brake-never")
    assert done.returncode == 1
    assert "Caught by no case:\n  level-brake-never\nFailed by no fault:\n  mine\n" in done.stdout


def test_case_that_fails_the_reference_catches_nothing():
    wrong = parse_scenario(HEAD + "steps: [{step: 1, expect: {mode: SH}}]\n", "mine.yaml")
    matrix = fault_matrix([wrong], ["level-brake-never"])
    assert matrix.baseline_failures[0].startswith("FAIL mine[L0-UN]: step 1")
    assert matrix.uncaught() == ["level-brake-never"]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["--fault", "level-brake-nevr"], "level-brake-never"),
        (["--fault", "slow"], "conforms"),
        (["x"], "no case"),
    ],
)
def test_command_refuses_bad_names(arguments, said):
    done = faults(*arguments)
    assert done.returncode == 2
    assert said in done.stderr


def test_list_names_every_variant_with_its_clause():
    lines = {line.split()[0]: line for line in faults("--list").stdout.splitlines()}
    assert FAULTS.keys().isdisjoint(VARIANTS)
    for name, variant in {**FAULTS, **VARIANTS}.items():
        assert lines[name].endswith(f"({variant.clause})")
        assert variant.clause.startswith(("SUBSET-0", "ERA_ERTMS_"))
