"""The shipped test sequences against their source. The catalogue's test runs them."""

import json
from pathlib import Path

import pytest

from etcs_orchestrator.scenario.plan import plan
from etcs_orchestrator.scenario.survey import Survey
from tests.engine.harness import shipped

SOURCE = Path(__file__).parents[3] / "shared/journeys/subset-076-6-3"


@pytest.fixture(scope="module", params=["035", "063"])
def sequence(request):
    return request.param, plan(shipped(f"sequence.{request.param}[L1-NP]"))


def source_steps(number):
    if not SOURCE.exists():
        pytest.skip("../shared/journeys is absent")
    return json.loads((SOURCE / f"subset-076-6-3-{number}_v231.json").read_text())["steps"]


def source_bits(number, step, telegram):
    """With the two changes that the manual lists."""
    bits = "".join(f"{byte:08b}" for byte in bytes.fromhex(telegram["hex"]))[: telegram["bits"]]
    if (number, step) == ("035", 155):
        return bits[0] + "0110000" + bits[8:]
    return bits if bits.endswith("1" * 8) else bits + "1" * 8


def test_three_steps_in_four_have_a_check(sequence):
    steps = sequence[1].body.steps
    assert 4 * len({one.step for one in steps if one.checks}) >= 3 * len({one.step for one in steps})


def test_the_step_numbers_are_those_of_the_source(sequence):
    number, planned = sequence
    ours = list(dict.fromkeys(one.step for one in planned.body.steps))
    assert ours == [one["step"] for one in source_steps(number)]


def test_the_groups_have_the_places_and_bits_of_the_source(sequence):
    number, planned = sequence
    sending = [one for one in source_steps(number) if one.get("telegrams")]
    survey = Survey(planned.line, {})
    for group, step in zip(planned.line.groups, sending, strict=True):
        assert group.at == 1000 * (step["distance_m"] or 8000)
        for data, telegram in zip(survey.group(group).data.values(), step["telegrams"], strict=True):
            bits = "".join(f"{byte:08b}" for byte in data)
            assert bits.startswith(source_bits(number, step["step"], telegram)), step["step"]
