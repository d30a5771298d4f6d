"""Acceptance of information by level (4.8.3) and by mode (4.8.4).

A cell is A (accept) or R (reject), followed by the numbers of its exceptions. The two clauses
number their exceptions separately.
"""

from typing import NamedTuple


class Cell(NamedTuple):
    accept: bool
    exceptions: tuple[int, ...] = ()


Table = dict[str, dict[str, Cell]]


def cell(text: str) -> Cell:
    return Cell(text[0] == "A", tuple(int(number) for number in text[1:].split(",") if number))


def _table(columns: str, rows: dict[str, str]) -> Table:
    return {
        kind: dict(zip(columns.split(), map(cell, cells.split()), strict=True))
        for kinds, cells in rows.items()
        for kind in kinds.split()
    }


#: The kind of information in each packet. Packet 12 holds two; 49, 63 and 80 go with an authority.
PACKETS = {
    2: "version_order",
    3: "national_values",
    5: "linking",
    6: "cover_order",
    13: "loop_sr_distance",
    16: "repositioning",
    21: "gradient",
    27: "static_speed",
    39: "track_condition",
    40: "track_condition",
    41: "level_order",
    42: "session_order",
    44: "other_data",
    45: "network_registration",
    46: "conditional_level_order",
    51: "axle_load_speed",
    52: "braking_distance",
    57: "ma_request_parameters",
    58: "report_parameters",
    64: "tsr_inhibition",
    65: "tsr",
    66: "tsr_revocation",
    67: "big_metal_masses",
    68: "track_condition",
    69: "track_condition",
    70: "route_suitability",
    71: "adhesion",
    72: "text",
    76: "text",
    79: "geographical_position",
    88: "level_crossing",
    90: "free_to_border",
    131: "handover_order",
    132: "danger_for_shunting",
    133: "radio_infill_area",
    134: "loop_marker",
    135: "stop_shunting",
    137: "stop_if_in_sr",
    138: "reversing_area",
    139: "reversing_supervision",
    140: "running_number",
    141: "tsr_gradient",
    143: "riu_session",
    180: "lssma_on",
    181: "ls_marker",
    254: "default_information",
}

#: The media that may carry a packet (7.3.3.10), for those that the tables of 4.8.3 would let through
#: from another.
MEDIA = {
    **dict.fromkeys((2, 6, 16, 46, 67, 90, 132, 133, 134, 135, 137, 141, 181), frozenset({"balise"})),
    **dict.fromkeys((3, 42, 72, 76, 79, 131), frozenset({"balise", "rbc"})),
    12: frozenset({"balise", "loop", "riu"}),
    13: frozenset({"loop"}),
    15: frozenset({"rbc"}),
    45: frozenset({"balise", "rbc", "riu"}),
    143: frozenset({"riu"}),
}

#: The kind of information in the variables of each radio message.
MESSAGES = {
    2: "sr_authorisation",
    6: "trip_exit",
    8: "train_data_ack",
    15: "conditional_stop",
    16: "unconditional_stop",
    18: "stop_revocation",
    27: "shunting_refused",
    28: "shunting_authorised",
    32: "system_version",
    34: "track_ahead_free",
    38: "session_initiation",
    39: "termination_ack",
    40: "train_rejected",
    41: "train_accepted",
    43: "position_confirmed",
    45: "coordinate_system",
}

_LEVELS = "L0 LNTC L1 L2 L3"

#: 4.8.3, from a balise group, a loop or a radio infill unit.
BY_LEVEL_FROM_TRACK = _table(
    _LEVELS,
    {
        """national_values level_order session_order network_registration stop_shunting loop_marker
        big_metal_masses group_identity system_version version_order termination_ack
        default_information cover_order ls_marker other_data""": "A A A A A",
        """linking signal_speed gradient static_speed axle_load_speed route_suitability track_condition
        stopping_condition reversing_area reversing_supervision braking_distance
        lssma_on""": "R1 R1 A R1 R1",
        "authority": "R1 R1 A4 R1 R1",
        "repositioning loop_sr_distance riu_session lssma_off": "R R A R R",
        "conditional_level_order": "A11 A11 A11 A11 A11",
        "stop_if_in_sr": "R R A A A",
        "tsr": "A R1,2 A A8 A8",
        "tsr_revocation tsr_gradient text geographical_position": "A R1,2 A A A",
        "adhesion": "R1 R1 A R R",
        "handover_order": "R R R A A",
        "danger_for_shunting": "A13 A13 A A A",
        "radio_infill_area infill_reference": "R R A R1 R1",
        "free_to_border": "A9 A9 A9 R R",
        "level_crossing": "R1,2 R1,2 A A A",
    },
)

#: 4.8.3, from the RBC.
BY_LEVEL_FROM_RBC = _table(
    _LEVELS,
    {
        """national_values tsr_inhibition adhesion geographical_position unconditional_stop
        conditional_stop""": "R2 R2 R2 A A",
        """linking gradient static_speed axle_load_speed tsr tsr_revocation route_suitability
        track_condition stopping_condition reversing_area reversing_supervision braking_distance
        level_crossing""": "R2 R2 R2 A3 A3",
        "authority": "R2 R2 R2 A3,4,5 A3,4,5",
        """level_order session_order network_registration ma_request_parameters report_parameters
        train_data_ack system_version termination_ack other_data""": "A A A A A",
        """sr_authorisation handover_order shunting_refused shunting_authorised
        track_ahead_free""": "R R R A3 A3",
        "text": "R2 R2 R2 A12 A12",
        "coordinate_system": "A10 A10 A10 A10 A10",
        """trip_exit stop_revocation running_number session_initiation train_rejected train_accepted
        position_confirmed lssma_off""": "R R R A A",
        "shortening_request": "R R R A3,4,5 A3,4,5",
        "lssma_on": "R2 R2 R2 A3,5 A3,5",
    },
)

# fmt: off
#: 4.8.4. Nothing is received in NP, SF and IS.
BY_MODE = _table(
            "SB   PS SH FS LS OS SR SL NL UN TR PT   SN RV",
    {
        "national_values network_registration":
            "A2   A  A  A  A  A  A  A  A  A  A  A1   A  A",
        "linking":
            "A2,4 R  R  A  A  A  A  R  A  A  R  A1   A  R",
        """signal_speed authority gradient static_speed axle_load_speed route_suitability adhesion
        stopping_condition braking_distance level_crossing""":
            "A2,4 R  R  A  A  A  A  R  R  A  R  A1   A  R",
        "repositioning shortening_request":
            "R    R  R  A  A  A  R  R  R  R  R  R    R  R",
        "tsr_inhibition":
            "A2   R  R  A  A  A  A  R  R  A  A  A1   A  R",
        "level_order conditional_level_order":
            "A2   A7 A7 A  A  A  A  A  A  A  A  A1,5 A  R",
        "session_order":
            "A    A3 A3 A  A  A  A  A  A  A  A  A1   A  A",
        "ma_request_parameters":
            "A2   R  R  A  A  A  A  R  R  A  R  A1   A  R",
        "report_parameters":
            "A2   R  R  A  A  A  A  R  A  A  R  A1   A  A",
        "sr_authorisation":
            "A2,4 R  R  R  R  R  A  R  R  R  R  A1   R  R",
        "stop_if_in_sr":
            "R    R  R  R  R  R  A  R  R  R  R  R    R  R",
        "loop_sr_distance":
            "R    R  R  R  R  R  A6 R  R  R  R  R    R  R",
        "tsr tsr_revocation tsr_gradient":
            "A2,4 R  R  A  A  A  A  R  R  A  A  A1   A  R",
        "text":
            "A2   R  R  A  A  A  A  R  A  A  A  A1   A  A",
        "geographical_position":
            "A2   R  R  A  A  A  A  R  A  A  A  A1   A  R",
        "handover_order":
            "A2,4 A8 A8 A  A  A  A  A  A  R  A  A1   R  R",
        "danger_for_shunting":
            "R    R  A  R  R  R  R  R  R  R  R  R    R  R",
        "stop_shunting":
            "R    A  R  R  R  R  R  R  R  R  R  R    R  R",
        "radio_infill_area riu_session":
            "R    R  R  A  A  A  A  R  R  R  R  R    R  R",
        "loop_marker":
            "R    R  A  A  A  A  A  A  A  A  A  R    A  A",
        "coordinate_system":
            "A2   R  R  R  R  R  A  R  A  A  R  A1   A  R",
        "infill_reference":
            "R    R  R  A  A  R  R  R  R  R  R  R    R  R",
        "track_condition":
            "A2,4 R  R  A  A  A  A  R  A  A  A  A1   A  R",
        "big_metal_masses":
            "A2,4 A  A  A  A  A  A  A  A  A  A  A1   A  R",
        "group_identity default_information":
            "A2   A  A  A  A  A  A  A  A  A  A  A    A  A",
        "trip_exit":
            "R    R  R  R  R  R  R  R  R  R  R  A    R  R",
        "train_data_ack":
            "A2   R  R  A  A  A  A  R  R  A  A  A    A  A",
        "unconditional_stop":
            "A2   R  R  A  A  A  A  R  R  A  R  R    A  R",
        "conditional_stop":
            "R    R  R  A  A  A  R  R  R  A  R  R    A  R",
        "stop_revocation":
            "R    R  R  A  A  A  R  R  R  R  R  A1   R  R",
        "shunting_refused shunting_authorised":
            "A2   R  R  A  A  A  A  R  R  R  R  A1   R  R",
        "system_version version_order termination_ack cover_order ls_marker other_data":
            "A    A  A  A  A  A  A  A  A  A  A  A    A  A",
        "track_ahead_free":
            "A2   R  R  R  A  A  A  R  R  R  R  A1   R  R",
        "running_number":
            "A2   R  R  A  A  A  A  R  A  R  A  A    R  A",
        "session_initiation":
            "A    R  R  A  A  A  A  A  A  R  A  A    R  A",
        "train_rejected train_accepted position_confirmed":
            "A2   R  R  R  R  R  R  R  R  R  R  R    R  R",
        "reversing_area reversing_supervision":
            "A2,4 R  R  A  A  A  A  R  R  A  R  A1   A  A",
        "free_to_border":
            "A2   R  R  A  A  A  A  R  R  A  A  A    A  R",
        "lssma_on":
            "R    R  R  A9 A  A9 A9 R  R  A9 R  R    A9 R",
        "lssma_off":
            "R    R  R  R  A  R  R  R  R  R  R  R    R  R",
    },
)
# fmt: on
