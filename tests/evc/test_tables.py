"""The kernel's tables beside those of the standard's text."""

import re
from pathlib import Path

import pytest

from etcs_evc import Parts
from etcs_evc.tables.acceptance import Cell
from etcs_proto.v1 import node_pb2 as pb

CHAPTER_4 = Path(__file__).parents[3] / "shared/standards/subset-026-4-v3.4.0.txt"

# The entries of table 4.10.1.3.3 that each of the kernel's rows stands for.
DELETIONS = {
    20: ["route_suitability"],
    25: ["geographical_position"],
    30: ["track_conditions"],
    31: ["stopping_conditions"],
    32: ["metal_masses"],
    47: ["level_crossings"],
    53: ["lssma_order"],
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
# The kernel's name for each pair of entries of 4.8.3: from the track, then from the RBC.
BY_LEVEL = """
    national_values linking signal_speed authority repositioning gradient static_speed axle_load_speed
    level_order conditional_level_order session_order network_registration ma_request_parameters
    report_parameters sr_authorisation stop_if_in_sr loop_sr_distance tsr tsr_revocation tsr_inhibition
    tsr_gradient route_suitability adhesion text text geographical_position handover_order
    danger_for_shunting stop_shunting radio_infill_area riu_session loop_marker coordinate_system
    infill_reference track_condition+stopping_condition big_metal_masses group_identity trip_exit
    train_data_ack shortening_request unconditional_stop conditional_stop stop_revocation shunting_refused
    shunting_authorised system_version version_order track_ahead_free running_number session_initiation
    termination_ack train_rejected train_accepted position_confirmed reversing_area reversing_supervision
    default_information free_to_border braking_distance level_crossing cover_order ls_marker lssma_on
    lssma_off other_data
"""
# The same for each entry of 4.8.4. The two left out are the STM control function's.
BY_MODE = """
    national_values linking signal_speed authority repositioning gradient static_speed axle_load_speed - -
    level_order+conditional_level_order session_order network_registration ma_request_parameters
    report_parameters sr_authorisation stop_if_in_sr loop_sr_distance tsr tsr_revocation tsr_inhibition
    tsr_gradient route_suitability adhesion text text geographical_position handover_order
    danger_for_shunting stop_shunting radio_infill_area riu_session loop_marker coordinate_system
    infill_reference track_condition stopping_condition big_metal_masses group_identity trip_exit
    train_data_ack shortening_request unconditional_stop conditional_stop stop_revocation shunting_refused
    shunting_authorised system_version version_order track_ahead_free running_number session_initiation
    termination_ack train_rejected train_accepted position_confirmed reversing_area reversing_supervision
    default_information free_to_border braking_distance level_crossing cover_order ls_marker lssma_on
    lssma_off other_data
"""
# Entries of the DMI's inputs (4.7.2.1) and outputs (4.7.2.2), and of the functions (4.5.2.1).
BUTTONS = {
    "TRACK_AHEAD_FREE": 32,
    **dict.fromkeys(("LAST_RBC", "SHORT_NUMBER", "RADIO_NETWORK"), 7),
    "SR_DATA": 33,
    "SET_VBC": 34,
    "REMOVE_VBC": 34,
    "TRAIN_DATA": 1,
    "DRIVER_ID": 3,
    "RUNNING_NUMBER": 4,
    "LEVEL": 5,
    "ADHESION": 6,
    "RBC_CONTACT": 7,
    "TRAIN_INTEGRITY": 8,
    "START": 9,
    "OVERRIDE": 10,
    "SHUNTING": 11,
    "CONTINUE_SHUNTING": 12,
    "EXIT_SHUNTING": 13,
    "NON_LEADING": 14,
}
SHOWN = {
    "level acknowledgement": "1.17",
    "profile acknowledgement": "1.19",
    "mode": "2.1",
    "level": "2.2",
    "speed": "2.3",
    "permitted speed": "2.4",
    "SBI speed": "2.5",
    "target speed": "2.6",
    "target distance": "2.7",
    "release speed": "2.8",
    "brake": "2.17",
    "text": "2.19",
    "emergency stop": "2.28",
    "level announcement": "2.30",
    "adhesion": "2.32",
}
FUNCTIONS = {
    "track conditions": 68,
    "stopping conditions": 69,
    "authority": 47,
    "trackside input": 5,
    "linking": 3,
    "radio contact": 9,
    "track speed": 35,
    "temporary speed": 37,
    "train speed": 40,
    "STM max speed": 41,
    "STM system speed": 42,
    "override speed": 45,
    "override": 67,
    "backward only": 52,
    "roll away": 53,
    "standstill": 55,
    "emergency brake": 59,
}
REPORTS = {
    "mode change": 15,
    "integrity confirmed": 16,
    "radio area left": 19,
    "level ordered": 20,
    "level selected": 21,
    "session established": 22,
    "parameters": 23,
    "new LRBG": 24,
}


@pytest.fixture(scope="module")
def clauses():
    """The text of each numbered paragraph and table entry, split at its semicolons."""
    if not CHAPTER_4.exists():
        pytest.skip("the text of SUBSET-026 is not beside the repository")
    text = re.sub(r"\n\t+", " ", CHAPTER_4.read_text(encoding="utf-8"))
    numbered = (line.partition("\t") for line in text.splitlines())
    return {number: [cell.strip() for cell in body.split(";")] for number, _, body in numbered}


def entries(clauses, table):
    return [cells for number, cells in clauses.items() if re.fullmatch(rf"Entry {table}\.\d+", number)]


def row(columns, cells):
    return {
        column: Cell(cell[0] == "A", tuple(map(int, re.findall(r"\d+", cell))))
        for column, cell in zip(columns, cells, strict=True)
        if cell not in ("", "NR")
    }


def modes_in(cell):
    """Footnote numbers may stick to a mode's name."""
    return set(re.findall(r"\b([A-Z]{2})\d?\b", cell))


def offered_in(cells):
    return {mode for cell in cells[1:] if cell.startswith(("A:", "X:")) for mode in modes_in(cell)}


def test_the_transitions_are_those_of_4_6_2(clauses):
    ours = {
        f"{mode}->{cell.target} {','.join(map(str, cell.conditions))} p{cell.priority}"
        for mode, cells in Parts().transitions.items()
        for cell in cells
    }
    assert ours == {cells[0] for cells in entries(clauses, "4.6.2")}


def test_acceptance_by_level_is_that_of_4_8_3(clauses):
    theirs, parts = entries(clauses, "4.8.3.1.1.2"), Parts()
    for ours, rows in ((parts.by_level_from_track, theirs[::2]), (parts.by_level_from_rbc, theirs[1::2])):
        assert ours == {
            kind: row(("L0", "LNTC", "L1", "L2", "L3"), cells[2:])
            for kinds, cells in zip(BY_LEVEL.split(), rows, strict=True)
            for kind in kinds.split("+")
            if cells[2]
        }


def test_acceptance_by_mode_is_that_of_4_8_4(clauses):
    assert Parts().by_mode == {
        kind: row(clauses["Table 4.8.4.2.2"][1:], cells[1:])
        for kinds, cells in zip(BY_MODE.split(), entries(clauses, "4.8.4.2.2"), strict=True)
        for kind in kinds.split("+")
        if kind != "-"
    }


def test_the_dmi_offers_and_shows_what_4_7_2_says(clauses):
    parts = Parts()
    on_request = {"SH", "SR", "OS"}  # 4.4.8.1.10, 4.4.11.1.7, 4.4.12.1.4
    toggles = {
        pb.BUTTON_SPEED_INFO: on_request,
        pb.BUTTON_TUNNEL_STOPPING_AREA: offered_in(clauses["Entry 4.7.2.2.22"]),
        pb.BUTTON_GEOGRAPHICAL_POSITION: offered_in(clauses["Entry 4.7.2.2.23"]),
        pb.BUTTON_DATA_VIEW: offered_in(clauses["Entry 4.7.2.2.12"]),
        pb.BUTTON_LANGUAGE: offered_in(clauses["Entry 4.7.2.1.2"]),
    }
    assert parts.buttons == toggles | {
        pb.Button.Value(f"BUTTON_{name}"): offered_in(clauses[f"Entry 4.7.2.1.{entry}"])
        for name, entry in BUTTONS.items()
    }
    assert parts.shown == {"limits on request": on_request} | {
        item: offered_in(clauses[f"Entry 4.7.2.{entry}"]) for item, entry in SHOWN.items()
    }


def test_functions_run_in_the_modes_of_4_5_2(clauses):
    parts = Parts()
    for table, numbers in ((parts.functions, FUNCTIONS), (parts.report_triggers, REPORTS)):
        theirs = {name: modes_in(clauses[f"4.5.2.1.{entry}"][-1]) for name, entry in numbers.items()}
        assert {name: table[name] for name in numbers} == theirs


@pytest.mark.parametrize(("entry", "rows"), DELETIONS.items())
def test_entering_a_mode_deletes_what_4_10_says(clauses, entry, rows):
    cells = dict(zip(clauses["Table 4.10.1.3.3"][1:], clauses[f"Entry 4.10.1.3.3.{entry}"][1:], strict=True))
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
