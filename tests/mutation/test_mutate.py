"""`etcs-lab mutate`: its counts, and that it would tell of a lab that had gone blind."""

import json
from itertools import islice
from random import Random

import pytest

from etcs_orchestrator.engine.watching import rules
from etcs_orchestrator.mutation.legal import freedom_of
from etcs_orchestrator.mutation.mutant import Mutant
from etcs_orchestrator.mutation.operators import sample
from etcs_orchestrator.mutation.outputs import Output, Outputs
from etcs_orchestrator.mutation.trial import try_case
from etcs_orchestrator.scenario.catalogue import parse_scenario, select
from etcs_proto.v1 import node_pb2 as pb
from tests.commands import lab

HEAD = "id: my.case\ntitle: t\ncombinations: {L0: UN}\nstart: {entered_from: L1}\n"
ASKED = "steps:\n  - {step: 1, expect: {dmi: {shown: LE07}}}\n"


def test_a_user_s_scenario_gives_the_file_of_the_contract(tmp_path):
    (tmp_path / "mine.yaml").write_text(HEAD + ASKED + "  - {step: 2, do: {acknowledge: LE07}}\n")
    done = lab("mutate", "mine.yaml", "--sample", "12", "--json", "out/m.json", cwd=tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
    outcome = json.loads((tmp_path / "out/m.json").read_text())
    assert outcome["mutants"] == outcome["killed"] + outcome["legal"] >= 12
    # Step 2 only gives an input.
    assert (outcome["survivors"], outcome["steps"], outcome["steps_able_to_fail"]) == ([], 1, 1)


def test_a_step_that_only_repeats_an_earlier_one_is_not_shown_able_to_fail(tmp_path):
    (tmp_path / "mine.yaml").write_text(HEAD + ASKED + "  - {step: 2, expect: {dmi: {shown: LE07}}}\n")
    done = lab("mutate", "mine.yaml", "--sample", "0", cwd=tmp_path)
    assert done.returncode == 1
    assert "Not shown able to fail:\n  my.case step 2" in done.stdout


def test_a_scenario_that_the_reference_fails_proves_nothing(tmp_path):
    (tmp_path / "mine.yaml").write_text(HEAD + "steps: [{step: 1, expect: {dmi: {shown: LE13}}}]\n")
    done = lab("mutate", "mine.yaml", cwd=tmp_path)
    assert done.returncode == 3
    assert "FAIL my.case[L0-UN]" in done.stdout and "0 mutants" in done.stdout


def test_without_the_standing_rules_mutants_survive(monkeypatch):
    scenario = parse_scenario(HEAD + ASKED, "t.yaml")
    monkeypatch.setattr(rules, "RULES", ())
    trial = try_case(scenario, seed=0, size=24)
    assert len(trial.survivors) >= 8
    assert trial.killed_by_rules_alone == 0


def test_the_same_seed_draws_the_same_mutants():
    (scenario,) = select(["9f.1.0"])
    assert try_case(scenario, 3, 10) == try_case(scenario, 3, 10)


def outputs_of(*timed):
    outputs = Outputs(Output(seq, t_ms, frame) for seq, (t_ms, frame) in enumerate(timed, 1))
    outputs.end_ms = 60_000
    return outputs


def display(*symbols):
    return pb.Frame(display=pb.Display(symbols=symbols))


def test_every_operator_is_drawn():
    event = pb.Frame(radio=pb.Radio(event=pb.Radio.EVENT_CONNECT))
    outputs = outputs_of((0, display("MO13")), (10_000, event), (20_000, display("MO16")))
    drawn = {mutant.operator for mutant in islice(sample(outputs, Random(0)), 200)}
    assert drawn == {"drop", "delay", "bring forward", "repeat", "change", "insert", "lapse"}


@pytest.mark.parametrize(("next_ms", "legal"), [(11_500, True), (14_000, False)])
def test_a_dropped_state_is_legal_only_if_the_next_comes_within_the_response_time(next_ms, legal):
    outputs = outputs_of((0, display("MO13")), (10_000, display("MO13", "MO17")), (next_ms, display("MO16")))
    mutant = Mutant("drop", "display", 10_000, target=outputs[1], source=outputs[1])
    assert (freedom_of(mutant, outputs) is not None) == legal
