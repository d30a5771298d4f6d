"""The curves against results from other calculators."""

import json
from pathlib import Path

import pytest

from etcs_orchestrator.curves import parse_case, table, tabulate

VECTORS = Path(__file__).parents[3] / "shared" / "vectors" / "braking.jsonl"
if not VECTORS.exists():
    pytest.skip("the braking curve vectors are not beside the repository", allow_module_level=True)
CASES = [json.loads(line) for line in VECTORS.read_text().splitlines()]


@pytest.mark.parametrize("vector", CASES, ids=[case["id"] for case in CASES])
def test_a_vector_is_met(vector):
    case, expected = parse_case(vector["input"]), dict(vector["expected"])
    found = tabulate(case)
    for name, value in expected.pop("model", {}).items():
        if isinstance(value, list):
            starts, decelerations = zip(*found["model"][name], strict=True)
            assert starts == pytest.approx([start for start, _ in value], abs=0.01)
            assert decelerations == pytest.approx([a for _, a in value], abs=0.0001)
        else:
            assert found["model"][name] == pytest.approx(value, abs=0.01)
    for row, wanted in zip(found["curves"], expected.pop("curves"), strict=True):
        assert {name: row[name] for name in wanted} == pytest.approx(wanted, abs=0.5)
    for name, value in expected.items():
        assert found[name] == pytest.approx(value, abs=1.5 if name == "release_speed" else 0.5)
    assert "none" not in table(case)
