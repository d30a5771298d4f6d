"""Every statement that a step can make: its patterns, its columns, and the function that translates it."""

from collections.abc import Callable
from typing import Any

from etcs_orchestrator.importer import acts, inputs, outputs, records, stored, vocabulary
from etcs_orchestrator.importer.draft import Data
from etcs_orchestrator.importer.grammar import (
    A_LEVEL,
    A_MODE,
    BARE_PACKETS,
    BE,
    DOES,
    DURATION,
    IDS,
    IS,
    LEVELS,
    MODE,
    MODES,
    ONBOARD,
    PACKETS,
    RADIO,
    RBC,
    RECORDED,
    SEEN,
    STM,
    STM_PACKET,
    TEXT,
    THE,
    VALUES,
    Q,
    driver,
    quoted,
    unnamed,
)
from etcs_orchestrator.importer.matching import Phrases
from etcs_orchestrator.importer.partners import ON_CONNECTION, RADIO_CONNECTION
from etcs_orchestrator.importer.rows import Row, Table
from etcs_orchestrator.importer.sequence import Step
from etcs_orchestrator.importer.statements import Reader
from etcs_orchestrator.importer.states import STATES
from etcs_orchestrator.importer.vocabulary import ACK

Event = Row[Callable[[Step], Data]]

_NAME = (
    f"(?:{quoted('symbol', vocabulary.SYMBOLS.any)} (?:\\( {IDS} \\))? | {IDS} [:-]?"
    f" \\(? {quoted('symbol', vocabulary.SYMBOLS.any)} \\)?)"
)
_FAMILY = "(?:level | mode | status | track condition | driver request | level crossing | dmi)?"
_SYMBOL = f"""(?:{_FAMILY} (?:symbol|icon) (?:for|of)? {_NAME} | indication of {_NAME}
    | {_NAME} (?:symbol|indication|icon) (?:\\( {IDS} \\))?
    | (?P<symbol> [a-z][a-z]\\d\\d) | (?:service|emergency|eb)
    (?P<brake> (?:brake)? (?:intervention|application)))"""
_ACKNOWLEDGES = driver("acknowledge")
_MODE_CHANGE = "(?:(?:mode)? (?:transition|change) to)?"
_ARRIVES = f"{BE} received"
_HAS = f"(?:{ONBOARD} | train) (?:receives|reads)"
_GROUP = "(?:(?:euro)? balise (?:group)? (?:message|telegrams?) | telegrams? | bg (?:message|telegram))"
_FROM_GROUP = f"(?:from {THE} (?:balise (?:group)? | bg))?"
_LOOP = "(?:euro)? loop message"
_SUBJECT = f"(?:{ONBOARD} | train | (?:current|etcs)? (?:mode|level))"
_FROM = f"(?:from (?P<origin> {unnamed(A_LEVEL)} | {unnamed(A_MODE)}))?"
_BECOMES = f"""(?:{DOES} (?P<changes> (?:(?:change|switch|goe?|transit|return) (?:e?s|e?d)? (?:back)?
    | (?:performs?|makes?) {THE} (?:mode|level)? transition) {_FROM} to | enters?) | {IS} (?:in)?)"""
_END_OF = "(?:(?P<removal> removal|deletion|end) of | display of)?"


def _event(translate: Callable[[Step], Data], columns: str, *patterns: str) -> Event:
    return Row(translate.__name__, columns, patterns, translate)


def _events(translate: Callable[[Step], Data], *tables: Table[Any]) -> list[Event]:
    return [Row(row.kind, row.columns, row.patterns, translate) for table in tables for row in table]


_INPUTS = [
    _event(
        inputs.acknowledge,
        "I DMI",
        f"{_ACKNOWLEDGES} {THE} {Q}? (?:acknowledge)? {LEVELS} announcement {Q}?",
        f"{_ACKNOWLEDGES} {THE} {Q}? (?:acknowledge)? mode <? {MODES} >? {Q}?",
        f"{_ACKNOWLEDGES} {THE} (?:(?:level)? transition to)? {Q}? {A_LEVEL} {Q}? (?:transition)?",
        f"{_ACKNOWLEDGES} {THE} {_MODE_CHANGE} {Q}? {A_MODE} {Q}?",
        f"{_ACKNOWLEDGES} the level transition",
        f"{_ACKNOWLEDGES} {THE} (?:symbol)? (?P<symbol> (?:le|mo) \\d\\d)",
        f"(?:request for {ACK} for)? {A_MODE} {BE} acknowledged (?:by the driver)?",
    ),
    _event(
        inputs.balise,
        "I BTM",
        f"{_GROUP} {VALUES} {PACKETS} {_ARRIVES} {_FROM_GROUP}",
        f"{_HAS} {THE} {_GROUP} {VALUES} {PACKETS}",
        f"balise group {VALUES} {PACKETS} {BE} (?:passed|read)",
        f"{BARE_PACKETS} {_ARRIVES} from {THE} (?:balise (?:group)? | bg)",
        f"(?:balise group | bg) sends {THE} (?:message|telegram) {VALUES} {PACKETS}",
        f"train (?:passes (?:over)? | overpasses) {THE} (?:balise group | bg) {VALUES} {PACKETS}",
        f"message {VALUES} {PACKETS} {_ARRIVES} from {THE} (?:balise (?:group)? | bg)",
    ),
    _event(
        inputs.loop,
        "I LTM",
        f"{_LOOP} {VALUES} {PACKETS} {_ARRIVES}",
        f"{_HAS} {THE} {_LOOP} {VALUES} {PACKETS}",
    ),
    _event(
        inputs.radio_in,
        "I RTM",
        rf"(?:sa- (?P<urgent> hp-)? data \. indication with)? {RADIO} {_ARRIVES} (?:from {RBC})?"
        " (?P<urgent> with high priority)?",
        f"{BARE_PACKETS} {_ARRIVES} (?:from {RBC})?",
        f"{RBC} sends {THE} {RADIO} (?:to the train)?",
        f"{_HAS} {THE} {RADIO} (?:from {RBC})?",
    ),
    _event(
        inputs.stm_in,
        "I STM/PROF",
        f"{STM_PACKET} {_ARRIVES} (?:from {STM})? {ON_CONNECTION}",
        f"{STM} sends {STM_PACKET} {ON_CONNECTION}",
    ),
    _event(
        inputs.standstill,
        "I INT/ODO/TIU",
        r"train (?:(?:is at | reaches | comes to | has come to | is brought to) a? standstill | stops"
        r" | has stopped | comes to a (?:stop|halt) | is stationary | stands still"
        r" | is stopped) (?:\( v_train = 0 \))?",
        "driver (?:stops the train | brings the train to a? standstill)",
    ),
    _event(
        inputs.moving,
        "I INT/ODO/TIU",
        r"train (?:is moving | is running | moves | starts (?:moving | to move)) (?:forwards?)?"
        r" (?:\( v_train > 0 \))?",
    ),
    _event(
        inputs.use,
        "- -",
        rf"use_ft (?P<reference> \d+ (?:\.tc\d+)?) to change to {MODES}",
        rf"use_ft (?P<reference> \d+ (?:\.tc\d+)?) to change from (?P<from> {MODE}) mode to {MODES} mode"
        r" (?:\( transition \[ (?P<condition> \d+) \] in 4\.6\.3 table \))?",
    ),
    _event(
        acts.wait,
        "I/- INT/-",
        f"(?:time (?:of)?)? {DURATION} (?:has|have)? (?:elapse|expire|pass) (?:e?s|e?d)?",
        f"(?:driver)? waits? (?:for)? {DURATION}",
    ),
    *_events(acts.act, *acts.TABLES),
]
_OUTPUTS = [
    _event(
        outputs.symbol,
        "O DMI",
        f'level symbol " (?P<ack> acknowledge)? {LEVELS} (?P<announce> announcement)? " {SEEN}',
        f'mode symbol " (?P<ack> acknowledge)? mode <? {MODES} >? " {SEEN}',
        f"{_SYMBOL} {SEEN}",
        f"(?P<symbol> override) (?:{IS} (?:active | (?P<off> inactive)) | (?P<gone> ends))",
        f"(?:new|actual|current)? (?:{A_LEVEL} | (?=mode|.*mode(?:is|shall|remains)) {A_MODE}) {SEEN}",
        f"(?=.*(?:ack|announce)) {quoted('symbol', vocabulary.SYMBOLS.any)} {SEEN}",
        f"driver {IS} (?P<ack> asked|requested) to acknowledge {THE} (?:{_MODE_CHANGE} {A_MODE}"
        f" | (?:transition to)? {A_LEVEL})",
        f"(?P<ack> {ACK}) (?:of|for) {THE} (?:{_MODE_CHANGE} {A_MODE} | (?:transition to)? {A_LEVEL})"
        f" {IS} requested",
    ),
    *_events(outputs.state, STATES),
    _event(
        outputs.change,
        "O/- DMI/JRU/INT/-",
        f"{_SUBJECT} {_BECOMES} (?:the)? (?:{A_LEVEL} | {A_MODE})",
        f"train {IS} (?P<tripped> tripped)",
        f"(?:mode|level)? (?P<changes> transition|change) {_FROM} to (?:{A_LEVEL} | {A_MODE})"
        " (?:takes place | occurs | is performed)",
    ),
    _event(
        outputs.unchanged,
        "O/- DMI/JRU/INT/-",
        "(?:current|etcs)? (?P<what> mode|level) (?:(?:does|shall) not change"
        " | (?:is|remains|stays) unchanged | is not changed)",
    ),
    _event(
        records.record,
        "O JRU",
        rf"jru message (?P<number> \d{{1,3}}) {VALUES} {RECORDED}",
        rf"(?! no | jru | the) (?! {Q}? {vocabulary.RECORDS.any} {Q}? \() (?P<title> [a-z'/-]+)"
        rf" \( (?P<values> nid_message_jru [^()]+) \) {RECORDED}",
        rf"(?:jru message)? (?:{quoted('name', vocabulary.RECORDS.any)})?"
        rf" \( (?P<values> nid_message_jru [^()]+) \) {RECORDED}",
        f"(?:jru message)? (?! general message \\( nid_message =)"
        f" {quoted('name', vocabulary.RECORDS.any)} {VALUES} {RECORDED}",
    ),
    _event(
        records.change_recorded,
        "O JRU",
        f"(?:(?:mode|level)? (?:transition|change) to | new | current | new current) (?:{A_LEVEL}"
        f" | {A_MODE}) {RECORDED}",
        f"(?:new (?P<what> mode|level) | (?P<what> mode|level) (?:transition|change)) {RECORDED}",
        f"change of (?P<what> mode|level) {RECORDED}",
    ),
    _event(
        records.action_recorded,
        "O JRU",
        f"(?:driver (?:'?s)? action)? {quoted('action', vocabulary.DRIVER_ACTIONS.any)} {RECORDED}",
        f"(?:driver (?:'?s)?)? selection of {quoted('button', vocabulary.BUTTONS.any)}"
        f" (?:by the driver)? {RECORDED}",
        f"(?:driver (?:'?s)? (?:selection|request|validation|{ACK})"
        f" | {ACK} (?:(?:from|of) the driver)?) {RECORDED}",
    ),
    _event(
        records.brake_recorded,
        "O JRU",
        "(?P<brake> service brake | emergency brake | sb | eb) (?:application | intervention | command"
        f" | (?P<removal> release | revocation)) {RECORDED}",
        f"(?P<removal> release) of (?:the)? (?P<brake> service brake | emergency brake) {RECORDED}",
    ),
    _event(records.symbol_recorded, "O JRU", f"{_END_OF} {THE} {_SYMBOL} {RECORDED}"),
    _event(
        records.text_recorded,
        "O JRU",
        f"{_END_OF} {THE} (?P<form> plain|fixed)? text (?:message)? {TEXT}? {RECORDED}",
    ),
    _event(
        records.message_recorded,
        "O JRU",
        f"(?:complete|received)? (?:(?:(?P<balise> {_GROUP}) | (?P<loop> {_LOOP})) {PACKETS} | {RADIO})"
        f" {RECORDED}",
    ),
    _event(
        outputs.radio_out,
        "O RTM",
        rf"(?:sa-data \. request with)? {RADIO} {IS} (?:transmitted|sent) (?:to {RBC})?",
        f"(?:{ONBOARD} | train) {DOES} (?:sends? | transmits?) {THE} {RADIO} (?:to {RBC})?",
    ),
    _event(
        outputs.radio_event,
        "O RTM",
        rf"sa- (?:connect | (?P<end> disconnect)) \.? request (?:{IS} (?:transmitted|sent))? (?:to {RBC})?",
        f"{ONBOARD} {DOES} (?:calls? {RBC} | requests? {THE} (?:set-?up of {THE})? {RADIO_CONNECTION}"
        f" | (?P<end> releases?) the {RADIO_CONNECTION})",
    ),
    _event(
        outputs.stored_data,
        "O/- INT/DMI/JRU/-",
        f"{stored.ITEMS.any} {IS} (?:stored | deleted) (?:on-?board | (?:by|in|from) {ONBOARD})?",
        f"{ONBOARD} {DOES} (?:stores? | deletes?) {THE} {stored.ITEMS.any}",
    ),
    _event(
        outputs.stm_out,
        "O STM/PROF",
        f"{STM_PACKET} {IS} (?:transmitted|sent) (?:to {STM})? {ON_CONNECTION}",
        f"{ONBOARD} {DOES} sends? {STM_PACKET} (?:to {STM})? {ON_CONNECTION}",
    ),
]

EVENTS = {event.kind: event for event in (*_INPUTS, *_OUTPUTS)}
INPUTS = {event.kind for event in _INPUTS}
READER = Reader(
    Phrases(**{kind: event.patterns for kind, event in EVENTS.items()}),
    {"i": INPUTS, "o": EVENTS.keys() - INPUTS},
)
