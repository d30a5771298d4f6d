"""What the driver does on the DMI, but for the acknowledgement of a level or mode."""

from etcs_orchestrator.importer import values, vocabulary
from etcs_orchestrator.importer.draft import Data, Draft
from etcs_orchestrator.importer.grammar import (
    A_LEVEL,
    BE,
    DISTANCE,
    SPEED,
    STM,
    TEXT,
    THE,
    VALUES,
    Q,
    driver,
    quoted,
)
from etcs_orchestrator.importer.matching import Said
from etcs_orchestrator.importer.rows import Table
from etcs_orchestrator.importer.values import NotUnderstood
from etcs_orchestrator.importer.vocabulary import ACK

ACTS = Table[Data]()
MENUS = ("main", "override_menu", "special", "settings")

_DMI = "I DMI"
_ON_DMI = "(?:on (?:the)? dmi)?"
_BY = f"(?:by the driver)? {_ON_DMI}"
_SELECTS = driver("select | press | push | choose | chose | activate | request")
_ENTERS = f"""(?:{driver("enter | re-?enter | change | modify | modifie | select | set")}
    (?P<validates> and validates)? | (?P<validates> {driver("validate | confirm")})) {THE}
    (?:new|correct|valid)?"""
_ACKNOWLEDGES = driver("acknowledge | confirm")
_BUTTON = f"(?:button|option)? {quoted('button', vocabulary.BUTTONS.any)} (?:button)?"
_TEXT = f"(?:(?P<form> plain|fixed)? text (?:message|information)? {TEXT}?)"
_STATUS = f"(?:system)? status message (?:{quoted('status', vocabulary.STATUS_MESSAGES.any)})?"
_FIGURE = rf"{Q}? (?P<figure> \d{{1,8}}) {Q}?"
_TRAIN_DATA = {
    "L_TRAIN": "length_m", "V_MAXTRAIN": "max_speed_kmh", "M_BRAKE_PERCENTAGE": "brake_percentage",
    **{name: name.lower() for name in ("NC_CDTRAIN", "NC_TRAIN", "M_LOADINGGAUGE", "M_AXLELOADCAT")},
    **{name: name.lower() for name in ("M_AIRTIGHT", "N_AXLE")},
}  # fmt: skip
_LANGUAGES = {
    "english": "en",
    "german": "de",
    "french": "fr",
    "italian": "it",
    "spanish": "es",
    "dutch": "nl",
}
_STM_OF = f"(?:(?:of|for) {STM})?"


def for_stm(said: Said) -> Data:
    return {"ntc": said.part("ntc").upper()} if said.part("ntc") not in ("", "x") else {}


def _fields(said: Said, names: dict[str, str]) -> Data:
    given = values.read(values.assignments(said.piece("values")), recorded=True)
    if unknown := [name for name in given if name not in names or not isinstance(given[name], int)]:
        raise NotUnderstood(f"{unknown[0]} cannot be entered there, or not with that value")
    return {names[name]: 5 * raw if name == "V_MAXTRAIN" else raw for name, raw in given.items()}


def train_data(said: Said) -> Data:
    return _fields(said, _TRAIN_DATA)


@ACTS.row(_DMI, f"{_ACKNOWLEDGES} {THE} {_TEXT} {_ON_DMI}", f"{_TEXT} {BE} acknowledged {_BY}")
def _acknowledge_text(draft: Draft, said: Said) -> Data:
    quoted_text, number = said.piece("text").text, draft.sent.last(72, 76)
    if number and not vocabulary.STATUS_MESSAGES.all(said.part("text")):
        sent = draft.sent.text(said.part("form"), "") if quoted_text else ""
        if sent != quoted_text:
            raise NotUnderstood(f"the text that waits for the driver is '{sent}'")
        draft.sent.settle(number, "Q_TEXTCONFIRM", 1)
    return {"acknowledge": "text"}


ACTS.fixed("acknowledge_status", _DMI, lambda: {"acknowledge": "text"}, f"{_ACKNOWLEDGES} {THE} {_STATUS}")
ACTS.fixed(
    "acknowledge_brake",
    _DMI,
    lambda: {"acknowledge": "ST01"},
    f"""{_ACKNOWLEDGES} {THE} {Q}? (?:(?:service|emergency)? brake (?:release|intervention|command)?
        | release of the brakes? | (?:symbol)? st01) {Q}? (?:symbol)?""",
)


@ACTS.row(
    _DMI, f"{_ENTERS} (?:level (?:to)?)? {Q}? {A_LEVEL} {Q}?", f"{Q}? {A_LEVEL} {Q}? {BE} selected {_BY}"
)
def _select_level(draft: Draft, said: Said) -> Data:
    ntc = {"ntc": "Y"} if values.ntc(said) == "Y" else {}
    return {"enter": {"level": {"level": values.levels(said)[0].lower()}}, **ntc}


@ACTS.row(
    _DMI,
    f"{_SELECTS} {THE} {_BUTTON} {_ON_DMI}",
    f"{_BUTTON} {BE} (?:selected|pressed) {_BY}",
    f"{driver('open | select')} {THE} {quoted('button', vocabulary.BUTTONS.any)} (?P<window> window|menu)",
    f"{driver('confirm | acknowledge')} (?:that)? {THE}"
    f" {quoted('button', 'track ahead free | train integrity')}",
    f"{driver('confirm')} that the (?P<clear> track ahead is free)",
)
def _press(draft: Draft, said: Said) -> Data:
    button = "track_ahead_free" if said.part("clear") else vocabulary.BUTTONS[said.part("button")]
    button = "override_menu" if button == "override" and said.part("window") else button
    # A DMI need not have menus, and the lab finds its own way to the button that is pressed next.
    return {"driver": {"press": button}} if button in MENUS else {"press": button}


@ACTS.row(_DMI, f"(?:the)? driver (?:tries|attempts) to (?:select|press) {THE} {_BUTTON}")
def _try_button(draft: Draft, said: Said) -> Data:
    return {"driver": {"press": vocabulary.BUTTONS[said.part("button")]}}


_SHOWS = f"{driver('request | ask')} (?:to (?:see|show|hide|display) | (?:the)? display of)? {THE}"
ACTS.fixed(
    "ask_limits", _DMI, lambda: {"press": "speed_info"}, f"{_SHOWS} (?:permitted speed | supervision limits)"
)
ACTS.fixed(
    "ask_position", _DMI, lambda: {"press": "geographical_position"}, f"{_SHOWS} geographical position"
)
ACTS.fixed("close_window", _DMI, lambda: {"press": "close"}, f"{driver('close')} the window")
ACTS.fixed(
    "isolate_etcs", _DMI, lambda: {"press": "isolate"}, f"{driver('isolate')} the on-?board (?:equipment)?"
)
ACTS.fixed(
    "validate", _DMI, lambda: {"enter": {"validate": True}}, f"{driver('validate')} the (?:entered)? data"
)
ACTS.fixed(
    "reject_data", _DMI, lambda: {"enter": {"validate": False}}, f"{driver('reject')} the (?:entered)? data"
)
ACTS.fixed(
    "revalidate",
    _DMI,
    lambda: {"enter": {"revalidate": True}},
    f"{driver('re-?validate')} the (?:stored)? (?:data | driver id | level | train data | train running"
    f" number)",
)


@ACTS.row(_DMI, f"{_ENTERS} driver id (?:{TEXT} | {_FIGURE})?")
def _driver_id(draft: Draft, said: Said) -> Data:
    return {"enter": {"driver_id": said.piece("text").text or said.part("figure") or "1234"}}


@ACTS.row(_DMI, f"{_ENTERS} (?:train)? running number (?:to)? (?:{_FIGURE})?")
def _running_number(draft: Draft, said: Said) -> Data:
    return {"enter": {"running_number": int(said.part("figure") or 4321)}}


@ACTS.row(_DMI, f"{_ENTERS} train data {VALUES}", f"train data {VALUES} {BE} (?:entered|validated) {_BY}")
def _enter_train_data(draft: Draft, said: Said) -> Data:
    return {"enter": {"train_data": train_data(said)}}


@ACTS.row(_DMI, f"{_ENTERS} rbc (?:data | contact (?:information)? | id) {VALUES}")
def _rbc_contact(draft: Draft, said: Said) -> Data:
    given = _fields(said, {"NID_C": "nid_c", "NID_RBC": "nid_rbc"})
    return {"enter": {"rbc_contact": {"nid_c": 352, "nid_rbc": 7, "nid_radio": "0031 88 1234"} | given}}


@ACTS.row(
    _DMI,
    f"{_ENTERS} sr speed (?:of)? {SPEED} and {THE} (?:sr)? distance (?:of)? {DISTANCE}",
    f"{_ENTERS} sr speed (?:/|and) distance {VALUES}",
)
def _sr_data(draft: Draft, said: Said) -> Data:
    if said.part("speed"):
        given = {"speed_kmh": int(said.part("speed")), "distance_m": round(values.distance_m(said))}
    else:
        given = {"speed_kmh": 25, "distance_m": 2000} | _fields(
            said, {"V_SR": "speed_kmh", "D_SR": "distance_m"}
        )
    return {"enter": {"sr_data": given}}


@ACTS.row(
    _DMI, f"{_ENTERS} (?:adhesion (?:factor)? (?:to)?)? {Q}? (?P<dry> non-?|not)? slippery (?:rail)? {Q}?"
)
def _adhesion(draft: Draft, said: Said) -> Data:
    return {"enter": {"slippery": not said.part("dry")}}


@ACTS.row(
    _DMI,
    f"(?:{driver('set')} | (?P<remove> {driver('remove')})) {THE} (?:vbc | virtual balise cover)"
    f" (?:with)? {THE} (?:code)? {_FIGURE}",
)
def _balise_cover(draft: Draft, said: Said) -> Data:
    return {"enter": {"remove_vbc" if said.part("remove") else "set_vbc": int(said.part("figure"))}}


@ACTS.row(_DMI, f"{_ENTERS} radio network (?:id)? {_FIGURE}")
def _radio_network(draft: Draft, said: Said) -> Data:
    return {"enter": {"radio_network": int(said.part("figure"))}}


@ACTS.row(_DMI, f"{_ENTERS} language {quoted('language', '|'.join(_LANGUAGES) + '|[a-z]{2}')}")
def _language(draft: Draft, said: Said) -> Data:
    return {"enter": {"language": _LANGUAGES.get(said.part("language"), said.part("language"))}}


@ACTS.row(_DMI, f"{_SELECTS} {STM} for (?:national|ntc) data entry")
def _select_ntc(draft: Draft, said: Said) -> Data:
    return {"select_ntc": said.part("ntc").upper() or "X"}


@ACTS.row(_DMI, rf"{driver('skip')} the (?:national|ntc) data entry (?:of|for) ntc (?P<figure> \d{{1,3}})")
def _skip_ntc(draft: Draft, said: Said) -> Data:
    return {"enter": {"skip_ntc": int(said.part("figure"))}}


@ACTS.row(_DMI, rf"{driver('enter')} {TEXT} as (?:national|ntc) data (?P<figure> \d{{1,3}}) {_STM_OF}")
def _ntc_data(draft: Draft, said: Said) -> Data:
    return {"ntc_data": {int(said.part("figure")): said.piece("text").text}, **for_stm(said)}


@ACTS.row(_DMI, rf"(?:{driver('press | push')} | (?P<up> {driver('release')})) (?:the)? stm button {_FIGURE}")
def _stm_button(draft: Draft, said: Said) -> Data:
    return {"driver": {"stm_button": {"id": int(said.part("figure")), "released": bool(said.part("up"))}}}


_PERFORMS = f"{driver('perform | complete')} {THE}"
_MISSION = "(?:start of mission | som) (?:procedure)?"
ACTS.fixed(
    "start_of_mission",
    _DMI,
    lambda: {"procedure": "start_of_mission"},
    f"{_PERFORMS} {_MISSION}",
    f"{_MISSION} {BE} (?:performed|completed)",
)
ACTS.fixed(
    "revalidation",
    _DMI,
    lambda: {"procedure": "revalidation"},
    f"{_PERFORMS} {_MISSION} with the stored data",
)
ACTS.fixed(
    "start_and_acknowledge",
    _DMI,
    lambda: {"procedure": "start"},
    f"{_SELECTS} {Q}? start {Q}? and (?:acknowledges the proposed mode | gives the {ACK})",
)
ACTS.fixed(
    "leave_trip",
    _DMI,
    lambda: {"procedure": "post_trip"},
    f"{_PERFORMS} (?:post trip procedure | exit from (?:trip|tr) (?:mode)?)",
)


@ACTS.row(
    _DMI,
    f"{driver('answer')} (?:the|any) supplier's own dialogues? before {THE} {Q}? (?:(?P<start> start)"
    f" | driver id) {Q}?",
)
def _make_way(draft: Draft, said: Said) -> Data:
    return {"procedure": "way_to_start" if said.part("start") else "way_to_driver_id"}


def recorded_as(draft: Draft, action: Data) -> int | None:
    """M_DRIVERACTIONS for an action, if SUBSET-027 4.2.4.11 has one."""
    entered = action.get("enter", {})
    if action.get("acknowledge") == "text":
        return {72: 23, 76: 24}.get(draft.sent.last(72, 76) or 0)
    if "level" in entered:
        return vocabulary.LEVEL_CODES[entered["level"]["level"].upper()]
    others = {"train_data": 21, "language": 29, "ST01": 16}
    name = action.get("press") or action.get("acknowledge") or next(iter(entered), "")
    return vocabulary.BUTTON_CODES.get(name) if "press" in action else others.get(name)
