"""What depends on the mode: transitions (4.6.2), functions (4.5.2) and stored data (4.9, 4.10)."""

from typing import NamedTuple

Modes = frozenset[str]


def modes(names: str) -> Modes:
    return frozenset(names.split())


ALL = modes("FS IS LS NL NP OS PS PT RV SB SF SH SL SN SR TR UN")


class Transition(NamedTuple):
    priority: int
    target: str
    #: Numbers of 4.6.3. Any one of them is enough.
    conditions: tuple[int, ...]


def _row(*cells: str) -> tuple[Transition, ...]:
    """Cells read "p4 TR 18 20": priority, target, conditions."""
    split = (cell.split() for cell in cells)
    return tuple(Transition(int(p[1:]), to, tuple(map(int, numbers))) for p, to, *numbers in split)


_ANY = ("p1 IS 1", "p2 NP 29")
_FAIL = (*_ANY, "p3 SF 13")
_WITH_AUTHORITY = (*_FAIL, "p4 TR 12 16 17 18 20 41 65 66 69", "p5 SB 28", "p6 SH 5 6 50 51", "p6 SR 37")
_LEAVING_ETCS = ("p6 NL 46", "p6 UN 21", "p6 SN 56")
_ENTERING_ETCS = ("p6 SB 28", "p7 SH 5 61", "p7 FS 25", "p7 LS 71", "p7 OS 34")

#: 4.6.2, by the mode left.
TRANSITIONS = {
    "NP": _row("p1 IS 1", "p2 SB 4"),
    "SB": _row(
        *_FAIL,
        *("p4 TR 20", "p5 SL 14", "p6 NL 46", "p7 SH 5 6 50", "p7 FS 10", "p7 LS 70"),
        *("p7 SR 8 37", "p7 OS 15", "p7 UN 60", "p7 SN 58"),
    ),
    "PS": _row(*_FAIL, "p4 SB 22", "p4 SH 23", "p4 SL 14"),
    "SH": _row(*_FAIL, "p4 TR 49 52 65", "p5 SB 19 27 30", "p5 PS 26", "p5 NL 46"),
    "FS": _row(*_WITH_AUTHORITY, *_LEAVING_ETCS, "p6 LS 70 72", "p6 OS 15 40", "p6 RV 59"),
    "LS": _row(*_WITH_AUTHORITY, *_LEAVING_ETCS, "p6 FS 31 32", "p6 OS 15 73", "p6 RV 59"),
    "OS": _row(*_WITH_AUTHORITY, *_LEAVING_ETCS, "p6 FS 31 32", "p6 LS 70 74", "p6 RV 59"),
    "SR": _row(
        *_FAIL,
        *("p4 TR 18 20 42 43 36 54 65", "p5 SB 28", "p6 SH 5 6 51"),
        *_LEAVING_ETCS,
        *("p6 FS 31 32", "p6 LS 72", "p6 OS 40"),
    ),
    "SL": _row(*_ANY, "p3 SB 2 3"),
    "NL": _row(*_ANY, "p3 SB 28 47"),
    "UN": _row(*_FAIL, "p4 SR 44 45", "p5 TR 67 39 20", *_ENTERING_ETCS, "p7 SN 56"),
    "SN": _row(*_FAIL, "p4 SR 44 45", "p5 TR 67 39 38 35 20", *_ENTERING_ETCS, "p7 UN 21"),
    "TR": _row(*_FAIL, "p4 SH 68", "p4 UN 62", "p4 PT 7", "p4 SN 63"),
    "PT": _row(*_FAIL, "p4 SB 28", "p5 SH 5 6 50", "p5 FS 31", "p5 LS 70", "p5 SR 8 37", "p5 OS 15"),
    "RV": _row(*_FAIL, "p4 SB 28"),
    "SF": _row(*_ANY),
    "IS": (),
}

#: 4.5.2: the modes in which each function runs.
FUNCTIONS = {
    "trackside input": ALL - modes("NP SF IS"),
    "linking": modes("FS LS OS"),
    "balise error brake": modes("SB SH FS LS SR OS UN SN"),
    "crossing direction": modes("SL PS SH"),  # 3.6.3.1.3.1
    "radio contact": modes("FS LS OS"),
    "handover": modes("FS LS SR OS SL NL TR"),
    "braking curves": modes("FS LS OS SR UN"),
    "authority": modes("FS LS OS"),
    "track speed": modes("FS LS OS"),
    "temporary speed": modes("FS LS OS SR UN"),
    "train speed": modes("FS LS OS SR UN RV"),
    "STM max speed": modes("FS LS OS SR UN SN"),
    "STM system speed": modes("FS LS OS SR UN"),
    "override": modes("SH SR UN SN"),
    "override speed": modes("SH SR UN"),
    "standstill": modes("SB"),
    "roll away": modes("SH FS LS OS SR UN PT RV"),
    "forward only": modes("FS LS OS SR"),
    "backward only": modes("PT RV"),
    "reversing area": modes("FS LS OS"),
    "track conditions": modes("FS LS OS NL TR PT"),
    "stopping conditions": modes("FS LS OS"),
    "emergency brake": modes("NP TR SF"),
    "train data change": modes("SB FS LS SR OS UN TR PT SN"),  # 5.17.2.2 S0
    "mission": modes("FS LS SR OS NL UN SN"),  # 5.4.6
}

#: 3.6.5.1.4 with 4.5.2: the modes in which each event is reported to the RBC.
REPORT_TRIGGERS = {
    "standstill": modes("FS LS SR OS RV"),
    "mode change": ALL - modes("NP PS"),
    "level ordered": modes("FS LS SR OS NL TR"),
    "level selected": modes("SB FS LS SR OS NL"),
    "radio area left": modes("FS LS SR OS UN TR SN"),
    "session established": ALL - modes("NP PS SF IS"),
    "integrity confirmed": modes("SB FS LS SR OS PT"),
    "parameters": modes("SB FS LS SR OS NL UN TR PT SN RV"),
    "new LRBG": modes("FS LS SR OS NL UN TR PT SN RV"),
}

_WITHOUT_AUTHORITY = modes("NP SB PS SH SR SL NL UN TR SN RV")

#: 4.10: the modes whose entry deletes each kind of data, or has it revalidated.
#: Each key names a method of `Storage`.
MODE_DELETIONS = {
    "authority": _WITHOUT_AUTHORITY,
    "mode_profile": _WITHOUT_AUTHORITY,
    "track_description": _WITHOUT_AUTHORITY,
    "linking": _WITHOUT_AUTHORITY,
    "route_suitability": _WITHOUT_AUTHORITY,
    "level_crossings": _WITHOUT_AUTHORITY,
    "stopping_conditions": _WITHOUT_AUTHORITY | {"PT"},
    "track_conditions": _WITHOUT_AUTHORITY - {"NL", "TR"},
    "metal_masses": modes("NP SB PS SH SR SL RV"),
    "geographical_position": modes("NP PS SH SL SN RV"),
    "lssma_order": ALL - modes("LS PT"),
    "reversing": _WITHOUT_AUTHORITY - {"RV"},
    "level_order": modes("NP SB SH SR SL NL UN SN RV"),
    "held_level_order": modes("NP"),
    "emergency_stops": modes("NP SB PS SH SR SL NL UN SN RV"),
    "temporary_speeds": modes("NP SB PS SH SL NL SN RV"),
    "tsr_inhibition": modes("NP SB PS SH SR SL NL UN SN RV"),
    "track_adhesion": modes("NP SB PS SH SL NL SN"),
    "driver_adhesion": modes("NP SB PS SH SL NL"),
    "shunting_list": modes("NP SB SR SL NL UN TR SN RV"),
    "stop_shunting": modes("NP SB SL"),
    "staff_responsible": ALL - modes("SR PT"),
    "texts": modes("NP SB PS SH SL SN"),
    "radio_parameters": modes("NP"),
    "handover_order": _WITHOUT_AUTHORITY,
    "infill_area": _WITHOUT_AUTHORITY | {"OS"},
    "track_ahead_request": modes("NP SB PS SH FS LS SL NL UN TR SN RV"),
    "pending_national_values": modes("NP"),
    "train_data": modes("NP"),
    "train_data_validity": modes("SB SH"),
    "train_integrity": modes("NP SB PS SH SL NL"),  # Not in 4.10: the train may be made up anew.
    "driver_data": modes("NP SL"),
    "driver_data_validity": modes("SB"),
    "level_validity": modes("NP"),
    "supported_levels": modes("NP"),
    "loop_marker": modes("NP"),
    "position_validity": modes("NP"),
    "rbc_contact": modes("UN SN"),
    "rbc_contact_validity": modes("NP"),
}

#: 4.9: the same for levels.
LEVEL_DELETIONS = {
    "radio_parameters": frozenset({"L1"}),
    "track_ahead_request": frozenset({"L1"}),
    "tsr_inhibition": frozenset({"L0", "LNTC", "L1"}),
}

#: A.3.4 k: what goes when the desk is closed during start of mission.
DESK_DELETIONS = (
    *("authority", "mode_profile", "track_description", "linking", "reversing", "level_order"),
    *("emergency_stops", "temporary_speeds", "tsr_inhibition", "shunting_list", "staff_responsible"),
    *("handover_order", "infill_area", "track_ahead_request"),
    *("texts", "pending_national_values", "train_data_validity", "driver_data_validity"),
    *("track_adhesion", "driver_adhesion"),
    *("route_suitability", "level_crossings", "stopping_conditions", "track_conditions", "metal_masses"),
)

#: 5.10.4.4: the transitions that the driver acknowledges, as (from, to).
LEVEL_ACKS = frozenset(
    {
        *((old, "L0") for old in ("LNTC", "L1", "L2", "L3")),
        *((old, "LNTC") for old in ("L0", "LNTC", "L1", "L2", "L3")),
        *(("LNTC", new) for new in ("L1", "L2", "L3")),
    }
)


class BrakeRule(NamedTuple):
    emergency: bool
    #: "standstill", "acknowledgement" (at standstill), or "cause" if its supervision releases it.
    release: str
    #: The command outlasts a change to one of these modes.
    kept_in: Modes
    notice: str = ""
    #: Location data is cut back to the train at standstill (A.3.4).
    shortens: bool = False
    #: The modes in which the emergency brake takes the place of the service brake.
    emergency_in: Modes = frozenset()


_MOVING = modes("SH FS LS OS SR UN SN")

#: 3.14.1, by the reason for the command.
BRAKE_RULES = {
    "standstill": BrakeRule(False, "acknowledgement", modes("SB"), "runaway movement"),
    "roll away": BrakeRule(False, "acknowledgement", FUNCTIONS["roll away"], "runaway movement"),
    "reverse movement": BrakeRule(False, "acknowledgement", modes("FS LS OS SR"), "runaway movement"),
    "post trip distance": BrakeRule(False, "acknowledgement", modes("PT"), "PT distance exceeded"),
    "reversing distance": BrakeRule(True, "acknowledgement", modes("RV"), "RV distance exceeded"),
    "train data entry": BrakeRule(False, "acknowledgement", _MOVING),
    "train data changed": BrakeRule(False, "acknowledgement", _MOVING - {"SH"}, "train data changed"),
    "balise error": BrakeRule(False, "standstill", _MOVING, "balise read error", shortens=True),
    "radio contact": BrakeRule(False, "standstill", modes("FS LS OS"), "communication error", shortens=True),
    "overspeed": BrakeRule(False, "cause", _MOVING, emergency_in=modes("RV")),  # 4.4.18.1.6
    "overspeed without service brake": BrakeRule(True, "cause", _MOVING),  # 3.13.10.2.3
    "gross overspeed": BrakeRule(True, "cause", _MOVING),
}
