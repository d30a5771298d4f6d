"""Legal behaviour that a standing rule once blamed on a random walk, each as a short scenario."""

import pytest

from tests.engine.harness import execute, written

POWER_CYCLE = """
  - {step: 1, do: {power: {on: false}}, wait: 3 s}
  - {step: 2, do: {power: {on: true}}}
"""
CASES = {
    "no record ends an intervention that the power ends": (
        "{L0: UN}",
        """
steps:
  - step: 1
    do: {drive: {speed: 120 km/h, acceleration: 2 m/s2}}
    expect: {tiu: {service_brake: applied}, within: 30 s}
  - {step: 2, do: [{power: {on: false}}, {drive: stop}, {train: {cab: none}}], wait: 3 s}
  - {step: 3, do: {power: {on: true}}, wait: 5 s}
  - {step: 4, do: [{train: {cab: a}}], wait: 5 s}
  - {step: 5, do: [{train: {cab: none}}], wait: 5 s}
  - {step: 6, do: [{train: {cab: a}}], wait: 5 s}
""",
    ),
    "an STM that outlasts the on-board's power is failed (SUBSET-035 10.3.2.4 B16)": (
        "{L1: SR}",
        f"""
start: {{stms: 1}}
steps:{POWER_CYCLE}
  - {{step: 3, do: [{{link: {{cut: PROF}}}}, {{link: {{restore: PROF}}}}]}}
  - {{step: 4, expect: {{stm_state: FA, within: 15 s}}}}
""",
    ),
    "an STM that has not called again by the train data is shown as failed (SUBSET-035 10.14.1.2)": (
        "{L1: SR}",
        f"start: {{stms: 1}}\nsteps:{POWER_CYCLE}  - {{step: 3, do: {{procedure: start_of_mission}}}}\n",
    ),
    "the cold movement detector's word is recorded": (
        "{L1: SR}",
        "steps:" + POWER_CYCLE.replace("on: true", "on: true, cold_movement: detected"),
    ),
}


@pytest.mark.parametrize(("combination", "body"), CASES.values(), ids=CASES)
def test_the_reference_is_not_blamed(combination, body):
    result = execute(written(body + "end: {mode: SB}\n", combination))
    assert result.verdict == "pass", result.failure
