"""Equipment that a profile file has to declare, and the inputs that go with it."""

import pytest

from etcs_orchestrator.scenario.plan import plan
from etcs_orchestrator.scenario.profile import DeviceProfile, parse_profile
from tests.engine.harness import shipped

RUNS = {
    "cold_movement_detector": "own.cold-movement[L2-SB,movement=none]",
    "antenna_alarm": "own.metal-mass-level-0[L0-UN]",
    "train_data_input": "own.train-data-input[L2-FS,change=length]",
}


@pytest.mark.parametrize(("key", "run_id"), RUNS.items())
def test_its_runs_are_left_out_unless_the_file_declares_it(key, run_id):
    planned = plan(shipped(run_id))
    assert DeviceProfile().excludes(planned) is None
    assert parse_profile(f"{key}: true", "profile.yaml").excludes(planned) is None
    assert f"{key}: true" in parse_profile("name: mine", "profile.yaml").excludes(planned)
