"""The whole catalogue against the list of cases in the documents. `make test-compose` runs it over gRPC."""

import csv
import json
import re
from pathlib import Path

import pytest

from tests.commands import lab

ROOT = Path(__file__).parents[2]
CASES = ROOT.parent / "shared/documents/cases.tsv"

# In one worker, so that the catalogue runs once.
pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("catalogue")]


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    result = tmp_path_factory.mktemp("catalogue") / "result.json"
    done = lab(
        "run", "*", "examples/late-ack.yaml", "--in-process", "--json", result, cwd=ROOT, timeout_s=1800
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return json.loads(result.read_text())["runs"]


def test_every_run_passes_with_evidence_for_every_step(runs):
    assert {run["verdict"] for run in runs} == {"pass"}
    assert "my.late-ack" in {run["case"] for run in runs}
    for run in runs:
        for step in run["steps"]:
            assert step["waiver"] if step["status"] == "waived" else step["evidence"], (run["id"], step)
            assert step["status"] in ("pass", "waived")


def test_every_combination_and_step_of_the_documents_is_run(runs):
    if not CASES.exists():
        pytest.skip("the list of cases is not beside this checkout")
    rows = list(csv.DictReader(CASES.read_text().splitlines(), delimiter="\t"))
    assert len(rows) == 92
    for row in rows:
        ours = [run for run in runs if run["case"] == row["case"]]
        assert set(row["combinations"].split()) <= {f"{run['level']}-{run['mode']}" for run in ours}, row
        for run in ours:
            numbers = [step["number"] for step in run["steps"] if step["number"]]
            assert (run["under_test"], numbers) == (row["under_test"], list(range(1, int(row["steps"]) + 1)))


def test_every_rejection_has_a_control(runs):
    rejections = {f"4080424.{number}" for number in (2, 3, 4, 6, 7, 9, 10, 11)}
    for run in runs:
        if run["case"] in rejections:
            assert any(one["part"] == "control" and one["evidence"] for one in run["conditions"]), run["id"]


def test_the_manual_lists_every_waiver(runs):
    manual = (ROOT / "docs/catalogue.md").read_text() + (ROOT / "docs/sequences.md").read_text()
    rows = [line.split("|") for line in manual.splitlines() if "|" in line]
    for run in runs:
        if run["case"].startswith("074."):
            continue
        feature, _, number = run["case"].rpartition(".")
        for waiver in {step["waiver"] for step in run["steps"]} - {None}:
            clause = waiver.partition(":")[0]
            listed = [
                row[1].replace(",", " ").replace(":", " ").split() for row in rows if clause in "".join(row)
            ]
            assert any(run["case"] in words or {feature, number} <= set(words) for words in listed), (
                run["id"],
                clause,
            )


def test_the_manual_lists_every_waiver_of_the_stm_cases(runs):
    tables = re.findall(r"\| Waived in part \|.*?\n\n", (ROOT / "docs/stm.md").read_text(), re.DOTALL)
    places = " ".join(row.split("|")[1] for table in tables for row in table.strip().splitlines())
    cases = set(re.findall(r"\d+[a-z]\.\d+", places))
    parts = {
        part for found in re.findall(r"Each step of parts? (\d+)(?: and (\d+))?", places) for part in found
    }
    for run in runs:
        named = re.match(r"074\.((\d+)[a-z]\.\d+)", run["case"])
        if named and any(step["waiver"] for step in run["steps"]):
            assert named[1] in cases or named[2] in parts, run["id"]
