"""The shipped cases of SUBSET-074-2 v3.1.0, and the codec, against that document."""

import csv
import re
from collections import Counter
from pathlib import Path

import pytest

from etcs_orchestrator.scenario.catalogue import builtin
from etcs_orchestrator.scenario.plan import plan
from etcs_wire.catalogue import packet_sets
from etcs_wire.codec import frame

DOCUMENTS = Path(__file__).parents[3] / "shared" / "documents" / "subset-074-2-v3.1.0"
pytestmark = pytest.mark.skipif(not DOCUMENTS.is_dir(), reason="SUBSET-074-2 is not beside the project")

ROW = re.compile(
    r"\b([A-Z]+_[A-Z0-9_]+|YEAR|MONTH|DAY|HOUR|MINUTES|SECONDS|TTS) ?(?:\([\w, ]*\))? (\d+)( \+ \d+)? "
)
# By part: the rows whose length is not that of SUBSET-058, and how often each is printed so.
WRONG_LENGTHS = {
    2: {("M_NVKVINT", 5): 3},  # It stands for M_NVKTINT.
    3: {("NID_STMSTATEORDER", 8): 2},
    5: {("N_ITER", 7): 4, ("L_CAPTION", 7): 4, ("NID_INDPOS", 7): 2},
    10: {("L_CAPTION", 5): 63, ("L_VALUE", 8): 165},
}
WRONG_NAMES = {
    "M_BRAKE_PERCENTAGE": "M_BRAKE_PERCENTAGE_STM",
    "M_BRAKE_PERCENTAGE_ST": "M_BRAKE_PERCENTAGE_STM",
    "M_TIEDCBEB_CMD_AVAI": "M_TIEDCBEB_CMD_AVAIL",
    "M_TIEDCBSB_CMD_AVAI": "M_TIEDCBSB_CMD_AVAIL",
    "M_TITR_C_STATUS": "M_TITR_STATUS",
    "N_L_ITER": "N_LITER",
    "L_PAKET": "L_PACKET",
    "NID_STMPACKET": "NID_PACKET",  # SUBSET-027's names for the head of a recorded packet.
    "L_STMPACKET": "L_PACKET",
}
LEFT_FROM_BASELINE_2 = {"NID_DRIVER"}


def lengths(name, part):
    """Part 6 also prints radio messages and records."""
    tables = [packet_sets("stm", 2)[0].variables]
    tables += [frame(kind, 2).variables for kind in ("radio", "jru") if part == 6]
    return {table[name].bits for table in tables if name in table}


@pytest.mark.parametrize("part", [1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12])
def test_printed_lengths_are_those_of_the_codec(part):
    text = " ".join((DOCUMENTS / f"subset-074-2-{part}-v3.1.0.md").read_text(encoding="utf-8").split())
    rows = [
        (WRONG_NAMES.get(name, name), int(bits) + int(more[3:] or 0))
        for name, bits, more in ROW.findall(text)
    ]
    wrong = Counter(
        row for row in rows if row[0] not in LEFT_FROM_BASELINE_2 and row[1] not in lengths(row[0], part)
    )
    assert len(rows) > 30
    assert wrong == WRONG_LENGTHS.get(part, {})


def sides():
    """By id, the numbers of steps that the inventory allows: its own, or with those that it borrows."""
    with (DOCUMENTS / "cases.tsv").open(encoding="utf-8") as file:
        rows = {row["case"]: row for row in csv.DictReader(file, delimiter="\t") if "pre" not in row["case"]}
    found = {}
    for case, row in rows.items():
        kind, _, other = row["same_as"].rpartition(":")
        onboard = int(rows[other if other and not kind else case]["onboard_steps"])
        own, lent = int(row["stm_steps"]), int(rows[other]["stm_steps"]) if kind == "stm" else 0
        found |= {f"074.{case}": {onboard}} if onboard else {}
        found |= {f"074.{case}.stm": {own + lent, own or lent}} if own or lent else {}
    # These borrow the steps of only one of the two STMs.
    found |= {"074.5c.11.stm": {2}, "074.5d.3.stm": {2}, "074.5d.6.stm": {4}, "074.5d.7.stm": {2}}
    return found | {"074.10f.3": {4}}  # Two of its five rows bear the number 3.


def shipped():
    return {scenario.id: scenario for scenario in builtin() if scenario.id.startswith("074.")}


def test_the_inventory_has_202_sides():
    assert Counter(case.endswith(".stm") for case in sides()) == {False: 146, True: 56}


@pytest.mark.parametrize("part", ["1", "2", "3", "4", "5", "8", "9", "10", "11", "12"])
def test_each_side_is_shipped_with_its_steps(part):
    wanted = {case: steps for case, steps in sides().items() if re.match(rf"074\.{part}[a-z]", case)}
    ours = {case: scenario for case, scenario in shipped().items() if scenario.header.part == part}
    assert ours.keys() == wanted.keys()
    wrong = {}
    for case, scenario in ours.items():
        assert (scenario.under_test == "stm") == case.endswith(".stm")
        numbers = set()
        for variant in scenario.variants():
            numbers |= {step.step for step in plan(variant, reviewed=True).body.steps}
            if len(numbers) in wanted[case]:
                break
        else:
            wrong[case] = sorted(numbers), wanted[case]
    assert wrong == {}
