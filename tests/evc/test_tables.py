"""The kernel's tables beside those of the standard's text."""

from pathlib import Path

import pytest

from etcs_evc import Parts

CHAPTER_4 = Path(__file__).parents[3] / "shared/standards/subset-026-4-v3.4.0.txt"

# The entries of table 4.10.1.3.3 that each of the kernel's rows stands for.
DELETIONS = {
    2: ["pending_national_values"],
    3: ["linking"],
    4: ["authority"],
    **{entry: ["track_description"] for entry in (5, 6, 7, 19)},
    10: ["level_order"],
    11: ["stop_shunting"],
    12: ["shunting_list"],
    **{entry: ["radio_parameters"] for entry in (13, 14)},
    15: ["staff_responsible"],
    16: ["temporary_speeds"],
    17: ["tsr_inhibition"],
    21: ["track_adhesion"],
    22: ["driver_adhesion"],
    **{entry: ["texts"] for entry in (23, 24)},
    26: ["mode_profile"],
    29: ["loop_marker"],
    **{entry: ["emergency_stops"] for entry in (33, 34)},
    35: ["position_validity"],
    36: ["train_data", "train_data_validity"],
    37: ["level_validity"],
    38: ["supported_levels"],
    **{entry: ["driver_data", "driver_data_validity"] for entry in (39, 42)},
    41: ["rbc_contact", "rbc_contact_validity"],
    **{entry: ["reversing"] for entry in (43, 44)},
}


@pytest.mark.parametrize(("entry", "rows"), DELETIONS.items())
def test_entering_a_mode_deletes_what_4_10_says(entry, rows):
    if not CHAPTER_4.exists():
        pytest.skip("the text of SUBSET-026 is not beside the repository")
    lines = CHAPTER_4.read_text(encoding="utf-8").splitlines()

    def columns(start):
        line = next(line for line in lines if line.startswith(f"{start}\t"))
        return [cell.strip() for cell in line.split(";")[1:]]

    cells = dict(zip(columns("Table 4.10.1.3.3"), columns(f"Entry 4.10.1.3.3.{entry}"), strict=True))
    ours = {mode for row in rows for mode in Parts().mode_deletions[row]}
    assert ours - {"SF", "IS"} == {mode for mode, cell in cells.items() if cell not in ("U", "NR")}


def test_every_kind_of_information_has_a_row_for_levels_and_one_for_modes():
    parts = Parts()
    by_level = parts.by_level_from_track.keys() | parts.by_level_from_rbc.keys()
    assert by_level == parts.by_mode.keys() >= {*parts.packet_kinds.values(), *parts.message_kinds.values()}


def test_every_condition_is_used_by_a_transition_and_the_reverse():
    parts = Parts()
    used = {number for row in parts.transitions.values() for cell in row for number in cell.conditions}
    assert used == parts.conditions.keys()
