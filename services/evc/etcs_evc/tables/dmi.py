"""What the driver sees and may do (4.7.2), and how the JRU names it (SUBSET-027)."""

from typing import NamedTuple

from etcs_evc.tables.modes import ALL, modes
from etcs_proto.v1 import node_pb2 as pb

#: 4.7.2: the modes in which each item is shown. In SB and TR the desk must be open too.
SHOWN = {
    "mode": ALL - modes("NP PS SL"),
    "level": ALL - modes("NP PS SL SF IS"),
    "speed": ALL - modes("NP PS SL SF IS"),
    "permitted speed": modes("SH FS SR OS RV"),
    "SBI speed": modes("FS"),
    "target speed": modes("FS SR OS"),
    "target distance": modes("FS SR OS RV"),
    "release speed": modes("FS LS OS"),
    "limits on request": modes("SH SR OS"),  # 4.4.8.1.10, 4.4.11.1.7, 4.4.12.1.4
    "level announcement": modes("FS LS SR OS NL UN TR PT SN"),
    "level acknowledgement": modes("SB FS LS SR OS UN TR SN"),
    "profile acknowledgement": modes("SB FS LS OS PT"),
    "brake": modes("SB SH FS LS SR OS UN TR PT SN RV"),
    "adhesion": modes("SB FS LS SR OS UN TR PT SN RV"),
    "text": modes("SB FS LS SR OS NL UN TR PT RV"),
    "emergency stop": modes("FS LS OS TR PT"),
}

#: 4.7.2: the modes in which each button may be enabled.
BUTTONS = {
    pb.BUTTON_START: modes("SB SR PT"),
    pb.BUTTON_SHUNTING: modes("SB FS LS SR OS UN PT SN"),
    pb.BUTTON_EXIT_SHUNTING: modes("SH"),
    pb.BUTTON_CONTINUE_SHUNTING: modes("SH"),
    pb.BUTTON_NON_LEADING: modes("SB SH FS LS SR OS"),
    pb.BUTTON_OVERRIDE: modes("SB SH FS LS SR OS UN PT SN"),
    pb.BUTTON_TRAIN_DATA: modes("SB FS LS SR OS UN SN"),
    pb.BUTTON_LEVEL: modes("SB FS LS SR OS NL UN SN"),
    pb.BUTTON_DRIVER_ID: modes("SB SH FS LS SR OS NL UN SN"),
    pb.BUTTON_RUNNING_NUMBER: modes("SB FS LS SR OS NL UN SN"),
    pb.BUTTON_RBC_CONTACT: modes("SB FS LS SR OS NL PT"),
    pb.BUTTON_LAST_RBC: modes("SB FS LS SR OS NL PT"),
    pb.BUTTON_SHORT_NUMBER: modes("SB FS LS SR OS NL PT"),
    pb.BUTTON_RADIO_NETWORK: modes("SB FS LS SR OS NL PT"),
    pb.BUTTON_SR_DATA: modes("SR"),
    pb.BUTTON_SET_VBC: modes("SB"),
    pb.BUTTON_REMOVE_VBC: modes("SB"),
    pb.BUTTON_ADHESION: modes("SB FS LS SR OS UN SN"),
    pb.BUTTON_SPEED_INFO: SHOWN["limits on request"],
    pb.BUTTON_TRACK_AHEAD_FREE: modes("SB LS SR OS PT"),
    pb.BUTTON_TRAIN_INTEGRITY: modes("SB FS LS SR OS PT"),
    pb.BUTTON_GEOGRAPHICAL_POSITION: modes("SB FS LS SR OS NL UN TR PT"),
    pb.BUTTON_TUNNEL_STOPPING_AREA: modes("FS LS OS"),
    pb.BUTTON_DATA_VIEW: modes("SB FS LS SR OS UN TR PT SN RV"),
    pb.BUTTON_LANGUAGE: modes("SB SH FS LS SR OS NL UN TR PT SN RV"),
}
#: The choice is passed on to the STMs. The wording of the on-board's own messages stays English.
LANGUAGES = ("en", "de", "es", "fr", "it", "nl")

_LEVELS = ("L0", "LNTC", "L1", "L2", "L3")
_MODE_SYMBOLS = {"SH": 1, "TR": 4, "PT": 6, "OS": 7, "SR": 9, "FS": 11, "NL": 12, "SB": 13, "RV": 14}
_MODE_SYMBOLS |= {"UN": 16, "SF": 18, "SN": 19, "LS": 21}
_MODE_ACK_ACTIONS = {"OS": 0, "SH": 1, "TR": 2, "SR": 3, "UN": 4, "RV": 5, "LS": 13, "SN": 28}

#: The DMI specification's symbol for each thing shown. That of a mode's request follows the mode's own.
SYMBOLS = {
    **{level: f"LE{1 + n:02}" for n, level in enumerate(_LEVELS)},
    **{f"announce {level}": f"LE{6 + 2 * n:02}" for n, level in enumerate(_LEVELS)},
    **{f"acknowledge {level}": f"LE{7 + 2 * n:02}" for n, level in enumerate(_LEVELS)},
    **{mode: f"MO{n:02}" for mode, n in _MODE_SYMBOLS.items()},
    **{f"acknowledge {mode}": f"MO{_MODE_SYMBOLS[mode] + 1:02}" for mode in _MODE_ACK_ACTIONS},
    "override": "MO03",
    "brake": "ST01",
    "acknowledge brake": "ST01",
    "slippery": "ST02",
    "connection up": "ST03",
    "connection lost": "ST04",
    "reversing permitted": "ST06",
}

#: M_DRIVERACTIONS.
DRIVER_ACTIONS = {
    **{f"acknowledge {mode}": code for mode, code in _MODE_ACK_ACTIONS.items()},
    **{f"acknowledge {level}": code for level, code in zip(_LEVELS, (6, 10, 7, 8, 9), strict=True)},
    **{f"select {level}": code for level, code in zip(_LEVELS, (34, 38, 35, 36, 37), strict=True)},
    "shunting": 11,
    "non_leading": 12,
    "override": 14,
    "continue_shunting": 15,
    "acknowledge brake": 16,
    "exit_shunting": 17,
    "isolate": 18,
    "start": 19,
    "train_data": 20,
    "validate train data": 21,
    "track_ahead_free": 22,
    "acknowledge plain text": 23,
    "acknowledge fixed text": 24,
    "hide limits": 25,
    "train_integrity": 26,
    "show position": 30,
    "hide position": 33,
    "show tunnel": 39,
    "hide tunnel": 40,
    "show limits": 27,
    "select language": 29,
}


class Notice(NamedTuple):
    reason: pb.StatusMessage.Reason
    #: Its bit in SYSTEM_STATUS_MESSAGE, or 0 if it has none.
    bit: int


_S = pb.StatusMessage

#: The system status messages, by their text.
NOTICES = {
    "balise read error": Notice(_S.REASON_BALISE_READ_ERROR, 1),
    "trackside malfunction": Notice(_S.REASON_OTHER, 2),
    "communication error": Notice(_S.REASON_COMMUNICATION_ERROR, 3),
    "entering FS": Notice(_S.REASON_ENTERING_FS, 4),
    "entering OS": Notice(_S.REASON_ENTERING_OS, 5),
    "runaway movement": Notice(_S.REASON_RUNAWAY_MOVEMENT, 6),
    "SH refused": Notice(_S.REASON_SH_REFUSED, 7),
    "SH request failed": Notice(_S.REASON_OTHER, 8),
    "trackside not compatible": Notice(_S.REASON_TRACKSIDE_NOT_COMPATIBLE, 9),
    "train data changed": Notice(_S.REASON_TRAIN_DATA_CHANGED, 10),
    "train rejected": Notice(_S.REASON_TRAIN_REJECTED, 11),
    "end of authority passed": Notice(_S.REASON_UNAUTHORIZED_PASSING, 12),
    "no MA at the level transition": Notice(_S.REASON_NO_MA_AT_LEVEL_TRANSITION, 13),
    "SR distance exceeded": Notice(_S.REASON_SR_DISTANCE_EXCEEDED, 14),
    "SH stop order": Notice(_S.REASON_SH_STOP_ORDER, 15),
    "SR stop order": Notice(_S.REASON_SR_STOP_ORDER, 16),
    "emergency stop": Notice(_S.REASON_EMERGENCY_STOP, 17),
    "RV distance exceeded": Notice(_S.REASON_OTHER, 18),
    "no track description": Notice(_S.REASON_NO_TRACK_DESCRIPTION, 19),
    "network registration failed": Notice(_S.REASON_NETWORK_REGISTRATION_FAILED, 23),
    "route unsuitable: axle load": Notice(_S.REASON_UNSUITABLE_AXLE_LOAD, 20),
    "route unsuitable: loading gauge": Notice(_S.REASON_UNSUITABLE_LOADING_GAUGE, 21),
    "route unsuitable: traction": Notice(_S.REASON_UNSUITABLE_TRACTION, 22),
    "PT distance exceeded": Notice(_S.REASON_PT_DISTANCE_EXCEEDED, 0),
    "national trip": Notice(_S.REASON_OTHER, 0),
}

#: The reason shown for a trip, by its condition of 4.6.3.
TRIP_NOTICES = {
    **dict.fromkeys((12, 16, 18, 43, 67), "end of authority passed"),
    **dict.fromkeys((17, 66), "balise read error"),
    **dict.fromkeys((35, 38), "national trip"),
    **dict.fromkeys((36, 54), "SR stop order"),
    **dict.fromkeys((49, 52), "SH stop order"),
    20: "emergency stop",
    39: "no MA at the level transition",
    41: "communication error",
    42: "SR distance exceeded",
    65: "trackside not compatible",
    69: "no track description",
}
