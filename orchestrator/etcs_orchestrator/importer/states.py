"""What the device shows or commands for a while, but for symbols, its level and its mode."""

from typing import Any

from etcs_orchestrator.importer import values, vocabulary
from etcs_orchestrator.importer.draft import Data, Draft
from etcs_orchestrator.importer.driver import MENUS, for_stm
from etcs_orchestrator.importer.grammar import (
    A_LEVEL,
    BE,
    DISTANCE,
    DOES,
    IS,
    ONBOARD,
    SEEN,
    SPEED,
    STM,
    TEXT,
    THE,
    Q,
    quoted,
)
from etcs_orchestrator.importer.matching import Names, Said
from etcs_orchestrator.importer.partners import FUNCTIONS, RADIO_CONNECTION
from etcs_orchestrator.importer.rows import State, Table
from etcs_orchestrator.importer.values import NotUnderstood
from etcs_orchestrator.text.names import STM_STATES

STATES = Table[State]()
# A mobile may have to register with its network first. The lab's set-up allows as much.
CONNECTING, ENDING = "60 s", "10 s"

_DMI, _TIU = "O DMI", "O TIU"
_STATUS = quoted("status", vocabulary.STATUS_MESSAGES.any)
_MESSAGE = "(?:(?:(?:system)? status | text)? (?:message|indication) | text)"
_BUTTON = quoted("button", vocabulary.BUTTONS.any)
_WINDOW = quoted("window", vocabulary.WINDOWS.any)
_ORDERED = f"(?:{IS} | (?P<not> not))?"
_COMMAND = f"""{_ORDERED} (?:commanded | applied | triggered | activated | active
    | (?P<off> released | inactive) | (?P<gone> revoked | withdrawn | deactivated))"""
_SPEEDS = Names(
    {
        "speed_kmh": "(?:current|actual)? train speed|(?:current|actual) speed",
        "permitted_kmh": "(?:maximum)? permitted speed",
        "target_kmh": "target speed",
        "release_kmh": "release speed",
        "sbi_kmh": "(?:sbi|(?:service brake)? intervention) speed",
        "lssma_kmh": "lssma|lowest supervised speed (?:within the (?:ma|movement authority))?",
    }
)
_DISTANCES = Names(
    {
        "target_distance_m": "target distance|distance to (?:the)? target",
        "geographical_position_m": "geographical position",
        "tunnel_distance_m": "(?:remaining)? distance to the tunnel stopping area",
    }
)
_SUPERVISION = Names(
    {name: name for name in ("normal", "indication", "warning", "intervention")}, {"overspeed": "over speed"}
)
_MONITORING = Names(
    {
        "ceiling": r"ceiling speed monitoring (?:\(csm\))?|csm",
        "pre_indication": r"pre indication monitoring (?:\(pim\))?|pim",
        "target": r"target speed monitoring (?:\(tsm\))?|tsm",
        "release": r"release speed monitoring (?:\(rsm\))?|rsm",
    }
)
_SOUNDS = Names(
    {
        "sound_info": "sinfo (?:-? information on dmi)?|information",
        "sound_overspeed": "s1 (?:-? over speed)?|over speed",
        "sound_warning": "s2 (?:-? warning)?|warning",
    }
)
_SPECIAL_BRAKES = Names(
    {
        "regenerative_brake": "regenerative brake",
        "magnetic_shoe_brake": "magnetic shoe brake",
        "eddy_current_service_brake": "eddy current brakes? for (?:the)? service brak(?:e|ing)",
        "eddy_current_emergency_brake": "eddy current brakes? for (?:the)? emergency brak(?:e|ing)",
    }
)
_OF_PACKET = "(?:the)? (?:speed of the)? (?:v_tsr | tsr (?:speed)? | temporary speed restriction)"
_COMPARED = {"above": "above|higher than|greater than", "below": "below|lower than|less than"}
_VALUE = f"""(?:(?:equal to | = | of)? | (?P<above> {_COMPARED["above"]}) | (?P<below> {_COMPARED["below"]}))
    (?:{SPEED} | (?P<tsr> {_OF_PACKET}))"""
_CHANGES = (
    f"(?:{DOES} (?P<changes> changes? | returns?) | {IS} (?P<changes> updated|changed|reduced"
    f"|increased|restored))"
)
_STM_STATE = f"(?:the)? (?:state)? {quoted('state', '|'.join(STM_STATES).lower())} (?:state)?"


def _pair(subject: str, key: str, so: Any, otherwise: Any, **rest: Any) -> State:
    return State({subject: {key: so}}, {subject: {key: otherwise}}, **rest)


def _shown(key: str, contrary: str, thing: str, usual: bool | None = False, **more: Any) -> State:
    return State({"dmi": {key: thing, **more}}, {"dmi": {contrary: thing, **more}}, usual)


@STATES.row(
    _DMI,
    f"{_MESSAGE} {_STATUS} {SEEN}",
    f"{_STATUS} {_MESSAGE} {SEEN}",
    f"{Q} (?P<status> {vocabulary.STATUS_MESSAGES.any}) {Q} {SEEN}",
)
def _status_message(draft: Draft, said: Said) -> State:
    written = said.piece("status").text
    if draft.sent.packets.get(72, {}).get("X_TEXT") == written and "status" not in said.line.key:
        return _shown("text", "no_text", written)
    reason = vocabulary.STATUS_MESSAGES[said.part("status")]
    return _shown("message", "no_message", reason, None if reason.startswith("entering") else False)


@STATES.row(
    _DMI,
    f"(?P<form> plain|fixed)? text (?:message|information)? {TEXT}? {SEEN} (?P<important> as important)?",
    f"(?P<important> important) (?P<form> plain|fixed)? text (?:message)? {TEXT}? {SEEN}",
)
def _text(draft: Draft, said: Said) -> State:
    text = draft.sent.text(said.part("form"), said.piece("text").text)
    if not draft.sent.has_text(text):
        never = "fail" if said.negated or said.off else "pass"
        raise NotUnderstood(f"no such text has been sent, so this could never {never}")
    if not said.part("important"):
        return _shown("text", "no_text", text)
    draft.sent.settle(draft.sent.last(72, 76) or 72, "Q_TEXTCLASS", None if said.negated else 1)
    return State({"dmi": {"important": text}}, {"dmi": {"no_text": text}} if said.off else None)


@STATES.row(
    _DMI,
    f"(?:button {_BUTTON} | {_BUTTON} button) {IS} (?:enabled | available | active"
    f" | (?P<off> disabled | unavailable))",
    f"driver (?:can | (?P<off> cannot | can't) | is (?P<off> not)? able to) (?:select|press) {THE}"
    f" {_BUTTON} (?:button)?",
    f"it is (?P<off> not)? possible to (?:select|press) {THE} {_BUTTON} (?:button)?",
)
def _button(draft: Draft, said: Said) -> State:
    return _shown("enabled", "disabled", vocabulary.BUTTONS[said.part("button")], None)


@STATES.row(
    _DMI,
    f"(?:window {_WINDOW} | {_WINDOW} (?:window|menu))"
    f" (?:{SEEN} | {IS} (?:open | opened | (?P<gone> closed)))",
    f"{ONBOARD} (?:asks|requests|requires) the driver to enter {THE} {_WINDOW}",
    f"driver {BE} (?:asked|requested) to enter {THE} {_WINDOW}",
)
def _window(draft: Draft, said: Said) -> State:
    window = vocabulary.WINDOWS[said.part("window")]
    guard = {"if_menus": True} if window in (*MENUS, "radio_data", "adhesion") else {}
    return State({"dmi": {"window": window, **guard}}, usual=None)


@STATES.row(_DMI, f"{Q}? {A_LEVEL} {Q}? {IS} offered (?:to the driver)?")
def _offered(draft: Draft, said: Said) -> State:
    return _shown("offers", "offers_not", values.ntc(said) or values.levels(said)[0], None)


@STATES.row(
    _DMI,
    f"brake release {IS} to be acknowledged",
    f"driver {IS} (?:asked|requested) to acknowledge the brake release",
)
def _brake_request(draft: Draft, said: Said) -> State:
    return State({"dmi": {"to_acknowledge": "ST01"}})


@STATES.row(_DMI, f"{STM} {IS} offered for (?:national|ntc) data entry")
def _ntc_waiting(draft: Draft, said: Said) -> State:
    return _shown("waiting", "not_waiting", said.part("ntc").upper() or "X", None)


@STATES.row(_DMI, f"(?:national|ntc) data of {STM} {IS} displayed in the data view")
def _ntc_viewed(draft: Draft, said: Said) -> State:
    return _shown("viewed", "not_viewed", said.part("ntc").upper() or "X", None)


@STATES.row(_DMI, f"(?:national|ntc) data window (?:with the title)? {TEXT} {SEEN}")
def _ntc_page(draft: Draft, said: Said) -> State:
    return State({"dmi": {"ntc_data": {"title": said.piece("text").text}}}, usual=None)


@STATES.row(_DMI, rf"stm (?P<object> button|indicator|text) (?P<id> \d{{1,3}}) {BE} the only one displayed")
def _stm_object(draft: Draft, said: Said) -> State:
    return State({"dmi": {"objects": {f"{said.part('object')}s": [{"id": int(said.part("id"))}]}}})


STATES.fixed(
    "no_stm_objects",
    _DMI,
    lambda: State({"dmi": {"objects": "none"}}, usual=None),
    f"no stm objects? {BE} displayed",
)


def _figure(key: str, wanted: Any) -> State:
    """Braking curves bring a figure to its new value before the place that a case names."""
    return State(
        {"speed": {key: wanted}},
        {"speed": {key: {"not": wanted}}} if type(wanted) is int else None,
        loose=True,
    )


def _restriction(draft: Draft) -> int:
    raw = draft.sent.settle(65, "V_TSR")
    if not isinstance(raw, int):
        raise NotUnderstood("no temporary speed restriction has been sent")
    return 5 * raw


@STATES.row(
    _DMI,
    f"(?:displayed|new)? (?P<figure> {_SPEEDS.any}) (?:displayed)? (?:{IS} | {_CHANGES} to | (?==)) {_VALUE}",
    rf"(?:new)? (?P<figure> {_SPEEDS.any}) \(? {_VALUE} \)? {SEEN}",
    f"(?P<figure> {_SPEEDS.any}) {IS} (?:displayed|shown) as {_VALUE}",
)
def _speed(draft: Draft, said: Said) -> State:
    key = _SPEEDS[said.part("figure")]
    if said.part("tsr") and not draft.tsr_reached:
        draft.sent.settle(65, "D_TSR")
    kmh = _restriction(draft) if said.part("tsr") else int(said.part("speed"))
    if word := next(filter(said.part, _COMPARED), None):
        return _figure(key, {word: kmh})
    # The odometer may be 2 km/h out at low speeds, and 12 km/h at 500 km/h (SUBSET-041 5.3.1.2).
    margin = 0 if key != "speed_kmh" or not kmh else 2 + max(0, kmh - 30 + 46) * 10 // 470
    return _figure(key, {"min": max(0, kmh - margin), "max": kmh + margin} if margin else kmh)


@STATES.row(
    _DMI,
    f"(?:displayed)? (?P<figure> {_DISTANCES.any}) {IS} (?:(?P<above> above|more than)"
    f" | (?P<below> below|less than))? {DISTANCE}",
)
def _distance(draft: Draft, said: Said) -> State:
    metres, word = round(values.distance_m(said)), next(filter(said.part, _COMPARED), None)
    return _figure(_DISTANCES[said.part("figure")], {word: metres} if word else metres)


@STATES.row(_DMI, f"(?P<figure> {_SPEEDS.any} | {_DISTANCES.any}) {SEEN}")
def _any_figure(draft: Draft, said: Said) -> State:
    key = (_SPEEDS.all(said.part("figure")) or _DISTANCES.all(said.part("figure")))[0]
    return State({"speed": {key: {"min": 0}}}, loose=True)


_STATUS_NAME = quoted("supervision", _SUPERVISION.any)


@STATES.row(
    _DMI,
    f"{_STATUS_NAME} (?:supervision)? (?:status|indication) {SEEN}",
    f"(?:supervision)? status (?:{IS} | {_CHANGES} to) {_STATUS_NAME}",
    f"supervision status {_STATUS_NAME} {SEEN}",
)
def _supervision(draft: Draft, said: Said) -> State:
    status = _SUPERVISION[said.part("supervision")]
    return State({"speed": {"status": status}}, usual=status == "normal", loose=True)


@STATES.row(_DMI, f"(?P<monitoring> {_MONITORING.any}) (?:{SEEN} | {IS} (?:active|entered))")
def _monitoring(draft: Draft, said: Said) -> State:
    return State({"speed": {"monitoring": _MONITORING[said.part("monitoring")]}}, usual=None)


@STATES.row(
    _DMI,
    f"(?:sound {quoted('sound', _SOUNDS.any)} | {quoted('sound', _SOUNDS.any)} sound)"
    f" (?:{IS} (?:played | generated | (?P<gone> stopped)) | sounds | (?P<gone> stops))",
)
def _sound(draft: Draft, said: Said) -> State:
    return _pair("speed", _SOUNDS[said.part("sound")], True, False)


_BRAKE = "(?P<brake> service brakes? | emergency brakes? | sb | eb)"


@STATES.row(
    _TIU,
    f"{_BRAKE} (?:command)? {_COMMAND}",
    f"{ONBOARD} {DOES} (?:commands? | appl(?:y|ies) | (?P<gone> releases? | revokes?)) {THE} {_BRAKE}"
    f" (?:command)?",
)
def _brake(draft: Draft, said: Said) -> State:
    name = "service_brake" if said.part("brake").startswith("s") else "emergency_brake"
    return _pair("tiu", name, "applied", "released", usual=name == "emergency_brake" and draft.tripped)


@STATES.row(
    _TIU,
    f"brakes? (?:command)? {_COMMAND}",
    f"service (?:brake)? or {THE} emergency brake {BE}? (?:commanded|applied)",
)
def _any_brake(draft: Draft, said: Said) -> State:
    return State({"brake": "applied"}, {"brake": "released"}, draft.tripped)


@STATES.row(_TIU, f"traction cut-?off (?:command)? {_COMMAND}", f"traction {IS} cut-?off")
def _cut_off(draft: Draft, said: Said) -> State:
    return _pair("tiu", "traction_cut_off", True, False)


_COMMANDED = f"(?:{IS} commanded to be | {IS})"


@STATES.row(
    _TIU,
    f"(?P<unit> {_SPECIAL_BRAKES.any}) {_COMMANDED} (?:inhibited | (?P<off> allowed | permitted))",
    f"(?:inhibition of (?:the)? (?P<unit> {_SPECIAL_BRAKES.any}) | (?P<unit> {_SPECIAL_BRAKES.any})"
    f" inhibition) {_COMMAND}",
)
def _special_brake(draft: Draft, said: Said) -> State:
    return _pair("tiu", _SPECIAL_BRAKES[said.part("unit")], "inhibited", "allowed", loose=not said.off)


@STATES.row(
    _TIU,
    f"pantograph {_COMMANDED} (?:lowered | down | (?P<off> raised | lifted | up))",
    f"(?:lowering | (?P<off> raising)) (?:of)? (?:the)? pantograph {_ORDERED} commanded",
    f"{Q}? (?:lower | (?P<off> raise)) pantograph {Q}? {_ORDERED} commanded",
)
def _pantograph(draft: Draft, said: Said) -> State:
    return _pair("tiu", "pantograph", "lowered", "lifted", loose=not said.off)


@STATES.row(
    _TIU,
    f"(?:air (?:conditioning)? intakes? | (?:air)? flaps) {_COMMANDED} (?:closed | (?P<off> open | opened))",
    f"air tightness {_COMMAND}",
)
def _air_flaps(draft: Draft, said: Said) -> State:
    return _pair("tiu", "air_flaps", "closed", "open", loose=not said.off)


@STATES.row(
    _TIU,
    f"main (?:power)? switch {_COMMANDED} (?:open | opened | switched off | (?P<off> closed | switched on))",
)
def _main_switch(draft: Draft, said: Said) -> State:
    return _pair("tiu", "main_switch", "open", "closed", loose=not said.off)


@STATES.row(
    "I/O RTM",
    f"(?:radio)? (?:communication)? session (?:with the rbc)? {IS} (?:established"
    f" | (?P<off> terminated | closed))",
)
def _session(draft: Draft, said: Said) -> State:
    within = ENDING if said.off or said.negated else CONNECTING
    return State({"session": "established"}, {"session": "none"}, draft.in_session, within=within)


@STATES.row(
    "I/O RTM",
    f"{RADIO_CONNECTION} (?:{IS})? (?:set-?up | established | (?P<off> released | disconnected | closed))",
    rf"sa-connect \.? confirm (?:ation)? (?:{BE} received)?",
)
def _connection(draft: Draft, said: Said) -> State:
    within = ENDING if said.off or said.negated else CONNECTING
    return _pair("connection", "radio", "established", "closed", usual=draft.in_session, within=within)


@STATES.row(
    "I/O STM/PROF",
    f"(?:stm)? (?P<function> {FUNCTIONS.any}) connection (?:(?:of|to|with) {STM})? {IS} (?:established"
    f" | open | (?P<off> closed))",
)
def _stm_link(draft: Draft, said: Said) -> State:
    so, otherwise = (
        {"connection": {said.part("function"): one}, **for_stm(said)} for one in ("established", "closed")
    )
    return State(so, otherwise, None)


@STATES.row("I/O STM/PROF", f"{STM} (?:{IS} in | reports) {_STM_STATE}")
def _stm_state(draft: Draft, said: Said) -> State:
    check: Data = {"stm_state": said.part("state").upper(), **for_stm(said)}
    return State(
        check, usual=None, within=ENDING
    )  # The longest time to follow an order (SUBSET-035 10.3.2.4).
