"""The recurring wording of the documents, as tables from a kind of statement to its patterns.

Letter case, spaces and a closing full stop count neither in a pattern nor in the text. A pattern must cover
a whole statement and has no gaps, so that an added "not" or "unless" cannot slip through.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from etcs_orchestrator.importer.cells import Cell, Line
from etcs_orchestrator.text.names import MODES

_LONGEST = 1000

LEVEL = r"(?:level)? l? (?:ntc (?:\[[xy]\])? | [0-3])"
MODE = f"(?:{'|'.join(MODES).lower()})"
_LEVELS = f"(?P<levels> {LEVEL} (?:/ {LEVEL})* /?)"
_MODES = f"(?P<modes> {MODE} (?:(?:/|,|or|and)? {MODE})* ,?)"
_IDS = r"(?P<ids> (?:le|mo|st) \d+ (?:(?:/|,|and|or) (?:le|mo|st)? \d+)*)"
_NOT = "(?P<not> not)?"
_SEEN = "is (?P<verb> displayed | removed)"
_VALUES = r"(?:\( (?P<values> [^()]+) \))?"
_PACKETS = r"(?:containing ,? (?P<packets> (?:(?:,|and)? packet \d+ (?:\([^()]+\))?)+))?"
_RADIO = f'with euroradio message (?:"(?P<name> [^"]+)")? {_VALUES} {_PACKETS}'
_ACK = "acknowledge?ment"
_TRANSITION = "(?:the)? level transition"
_TRAIN = "(?:the)? train"
_DRIVER = "the driver"
_IN_TIME = rf"within (?:the)? (?:driver)? {_ACK} time \[ (?P<time> \w+?) seconds? \] after {_TRANSITION}"
_FRONT = "the max safe front end"
_ANNOUNCED = rf"\( defined in {_TRANSITION} announcement with l_ackleveltr \)"
_NEW_LEVEL = "the new level"
_AT_ONCE = f"upon receipt of (?:an|the) order to switch to {_NEW_LEVEL} immediately"
_ACK_AREA = "the location defined by d_mamode and l_ackmamode"
_BEGINNING = "beg+inning"
_PROFILE = "(?:the)? mode profile"
_WHOLE_MA = "do(?:es)? not cover the full length of (?:the)? ma"
_CAB = "a cab needs to be active"
_CHANGE = f"change to {_MODES}"
_WINDOW = f"an {_ACK} window"
_STOP = "(?:the)? (?:conditional)? emergency stop"
_PAYLOAD = (
    f"(?:(?:complete)? message (?:including {_PROFILE})? | {_PROFILE} | (?:the)? packets (?:and telegram)?)"
)
_LOOP_GLOSS = r"(?:\( identity number of the loop \))?"
_NEW_STOP = "the new stop location after the on-board accepts this message 15"
_PROFILE_START = f"the {_BEGINNING} of the start location of {_PROFILE}"
_MISSING = "not available (?:for any reason)?"
_BRAKE = "(?P<brake> service | emergency) brake"


class Said(NamedTuple):
    """A statement that a pattern has recognised."""

    kind: str
    parts: dict[str, str]
    line: Line

    def part(self, name: str) -> str:
        return self.parts.get(name) or ""


def pattern(text: str) -> re.Pattern[str]:
    return re.compile(text.replace(" ", ""), re.ASCII)


class Phrases:
    def __init__(self, **kinds: str | tuple[str, ...]) -> None:
        self._patterns = [
            (kind, pattern(text))
            for kind, texts in kinds.items()
            for text in ((texts,) if isinstance(texts, str) else texts)
        ]

    def match(self, line: Line) -> Said | None:
        for kind, compiled in self._patterns if len(line.key) <= _LONGEST else ():
            if found := compiled.fullmatch(line.key):
                return Said(kind, found.groupdict(), line)
        return None

    def search(self, line: Line) -> list[Said]:
        """Every statement that stands somewhere in free prose."""
        key = line.key[: 5 * _LONGEST]
        return [Said(kind, m.groupdict(), line) for kind, p in self._patterns for m in p.finditer(key)]


def sentences(*cells: Cell) -> Iterator[Line]:
    for line in (line for cell in cells if not cell.blank for line in cell.lines):
        for text in re.split(r"(?<=\.)\s+", line.text):
            if (sentence := Line(line.number, text)).key not in ("", "-"):
                yield sentence


LISTS = Phrases(levels=_LEVELS, modes=_MODES, codes=r"\d{1,9} (?:/ \d{1,9})*")
COMBINATION = pattern(f"{_LEVELS} : {_MODES} [;.]?")

# Steps, and the conditions on interfaces.
EVENTS = Phrases(
    symbol=(
        f'{_NOT} the level symbol " (?P<ack> acknowledge)? {_LEVELS} (?P<announce> announcement)? " {_SEEN}',
        f'{_NOT} the mode symbol " (?P<ack> acknowledge)? mode <? {_MODES} >? " {_SEEN}',
        f'{_NOT} the status symbol " {_BRAKE} intervention " {_SEEN}',
    ),
    brake=f"{_BRAKE} (?:is)? {_NOT} commanded",
    connection="safe connection set-up",
    acknowledge=(
        f'{_NOT} {_DRIVER} acknowledges " {_LEVELS} announcement "',
        f'{_NOT} {_DRIVER} acknowledges " mode <? {_MODES} >? "',
    ),
    record=rf"{_NOT} (?P<name> [a-z'/-]*) \( nid_message_jru = (?P<number> \d{{1,3}})"
    r" (?:; (?P<values> [^()]+))? \) is recorded",
    radio_in=rf"sa- (?P<urgent> hp-)? data \. indication {_RADIO} is received",
    radio_out=rf"{_NOT} sa-data \. request {_RADIO} is transmitted",
    balise=f"one balise group message {_VALUES} {_PACKETS} is received",
    loop=f"one euroloop message {_VALUES} {_PACKETS} is received",
    standstill=rf"{_TRAIN} is at standstill (?:\( v_train = 0 \))?",
    moving=f"{_TRAIN} is moving",
    use=(
        rf"use_ft (?P<reference> \d+ (?:\.tc\d+)?) to {_CHANGE}",
        rf"use_ft (?P<reference> \d+ (?:\.tc\d+)?) to change from (?P<from> {MODE}) mode to {_MODES} mode"
        r" (?:\( transition \[ (?P<condition> \d+) \] in 4\.6\.3 table \))?",
    ),
)

# The Comments column. A statement that the event beside it has no use for is as unresolved as an unknown one.
REMARKS = Phrases(
    ids=(
        rf"(?:dmi object : ,?)? (?:the)? (?:displayed)? symbol {_IDS} (?:\( current level \))?"
        " (?:is (?P<verb> displayed | removed | recorded))?",
        f"one of the symbols {_IDS}",
        f"symbols as {_IDS} are (?P<verb> not displayed)",
    ),
    request_gone=(
        f"the {_ACK} request for {_TRANSITION} (?:, symbol {_IDS})? is removed",
        f"the request of {_ACK} is not displayed",
    ),
    exempt=rf"\(? except (?:if)? in {_MODES} modes? \)?",
    window=f"{_FRONT} of {_TRAIN} enters the {_ACK} window (?:{_ANNOUNCED})?",
    switched=f"{_TRAIN} is inside {_NEW_LEVEL} area after executing a level transition {_AT_ONCE}",
    no_request=(
        f"the on-board equipment does not (?:require|request) any {_ACK} from the driver?",
        f"the symbol requesting driver {_ACK} (?:for|of) {_TRANSITION} is not displayed",
    ),
    acknowledged=(f"{_DRIVER} acknowledges {_TRANSITION}", f"{_DRIVER} {_ACK} is recorded"),
    in_time=f"{_DRIVER} acknowledges {_TRANSITION} {_IN_TIME}",
    too_late=f"{_DRIVER} does not acknowledge {_TRANSITION} {_IN_TIME}",
    left_pending=f"{_DRIVER} does not acknowledge before entering the {_LEVELS} area",
    ack_area=f"no {_ACK} is displayed when {_TRAIN} reaches {_ACK_AREA}"
    rf" (?:\( this location might? have been passed before changing to {_LEVELS} \))?",
    only_if=f"only if the next level is {_LEVELS}"
    f" (?:, when {_TRAIN} reaches the previously announced location)?",
    other_mode=(
        "m_mamode inside packet 80 has to gu?arantee a change of mode (?:at the end of this tc)?",
        "m_mamode inside packet 80 has to be different from the current mode",
    ),
    by_profile=f"the {_CHANGE} will depend on the specific values received in packet 80 at the {_BEGINNING}",
    past_main_group=f"{_TRAIN} has passed the location of the main (?:bg | balise group) ,"
    " which the euroloop message refers to",
    same_loop=rf"variable nid_loop {_LOOP_GLOSS} should have the same value"
    r" as in previously received packet 134 \( eolm \)",
    short_description=f"the track description {_WHOLE_MA}",
    stop_beyond_profile=(
        f"the value of d_ref will be chosen so that {_NEW_STOP} is beyond {_PROFILE_START}"
        " that will be received on-board afterwards",
        "(?:in)? this way testing the absence of the ac?knowledgement at the end will have sense",
    ),
    fate=f"{_PAYLOAD} (?:is|are) (?:recorded and)? (?P<fate> accepted | rejected)",
    recorded=f"{_PAYLOAD} (?:is|are) recorded",
    names_message=("validated train data", f"{_STOP} accepted"),
)

CONSTRAINTS = Phrases(
    # Every set-up recipe of the lab provides these, and a device profile says which brakes there are.
    given=(
        rf"{_CAB} (?:and train data must be valid)? \( sb mode \)",
        '(?:in pt mode)? the information "recognition of exit (?:of|from) tr mode" has been received',
        f"if the service brake were {_MISSING} , emergency brake shall be used",
    ),
    in_window=f"{_DRIVER} acknowledges {_TRANSITION} (?P<from> {LEVEL}) / {_LEVELS} inside the defined area"
    rf" (?:\( l_ackleveltr : length of the {_ACK} area in rear of the required level \))?",
    order=f"a {_LEVELS} transition order is stored on-?board",
    euroloop=rf"{_TRAIN} has received a transmission of announcement of euroloop via balise group \( eolm \)",
    requests=f"depending on the required level transition , the {_ACK} symbols for {_TRANSITION} (?:,|are)"
    f" {_IDS} (?:, are not displayed)?",
)

# The description of a level transition order, among the internal states.
ORDERS = Phrases(
    stored=(
        f"(?:level)? transition (?:to {_LEVELS})? (?:at further location)?"
        f" (?P<window> with {_WINDOW} before the (?:level)? transition (?:level)? border)?",
        f"{_LEVELS} transition",
    ),
    absent=f"a level transition order to {_LEVELS} must not be stored",
    rejected=f"{_PROFILE} has been rejected and is recorded",
)

# Searched for in a case's title, which alone tells how some cases begin.
STORY = Phrases(
    switched=f"equipment has switched (?:from (?P<from> {LEVEL}) to {_LEVELS} | to the next level)",
    announced=f"acknowledge the transition from (?P<from> {LEVEL}) to {_LEVELS}",
    short_description=f"because the ssp and gradient (?:profile)? {_WHOLE_MA}",
    reason_in_tables=(
        "because train data has been sent to the rbc",
        f"because an {_STOP} that has been accepted",
        f"because a (?:{_LEVELS} | level) transition is stored",
    ),
    fate="(?:message is | train) (?P<fate> accept | reject)",
)
TIMES = Phrases(time=r"time \[ (?P<time> \w+?) seconds? \]")

MESSAGE_HEADINGS = Phrases(
    radio=r"step \d+ : radio message (?P<number> \d{1,3})",
    balise=r"step \d+ : eurobalise telegram \( balise (?P<index> [1-8]) / (?P<count> [1-8]) \)",
    loop=r"step \d+ : euroloop message",
)

# The Comment column of a message table. `gloss` explains a variable, and asks for nothing.
_OF_GROUP = "(?:in|of) (?:the|a) (?:balise)? group"
_DUPLICATE = "a duplicate (?:of the balise before or after this one)?"
_NEW_MESSAGE = "a change of balise group message"
_ONE_SECTION = "only one section in the ma"
_CONDITION = r'[a-z_]+ (?:\([a-z,]+\))? [=≠] (?:\d+ (?:or \d+ | \(ntc\))? | ntc | "[^"]+" (?:or "[^"]+")?)'
VARIABLE_REMARKS = Phrases(
    modes=_MODES,
    gloss=(
        rf"(?:[a-z_]+ \(k\) given only)? if {_CONDITION}",
        f"set to zero if (?:{_CONDITION} or if)? {_ONE_SECTION}",
        'can be set to "no time-out"',
        r"0 = downhill 1 = uphill | basic ssp | version of the (?:ertms/etcs)? system | country or region",
        r"defines the type of media : (?:balise \(0\) | loop \(1\))",
        r"defines the direction of the information : down-link telegram \([a-z]+\) \(0\) ,"
        r" up-link telegram \([a-z]+\) \(1\)",
        f"(?:position | defines the position of the balise | total number of balises) {_OF_GROUP}",
        f"used to indicate whether the information of the balise is {_DUPLICATE}",
        r"message counter \( m_mcount \) - 8 bits",
        f"to enable detection of {_NEW_MESSAGE} during passage {_OF_GROUP}",
        "identity of (?:the)? (?:balise group | euroloop | traction system)",
        "type of national system available",
        r"marks the balise group as linked \( q_link = 1 \) or unlinked \( q_link = 0 \)",
        f"identification number of (?:{_STOP} | the acknowledged emergency) message",
        f"distance between lrbg and the position reference to {_STOP}",
        "(?:train)? position report",
    ),
)

# SUBSET-027 4.2.2, as the documents spell them.
RECORD_NAMES = {
    "generalmessage": 1, "traindata": 2, "emergencybrakecommandstate": 3, "servicebrakecommandstate": 4,
    "telegramfrombalise": 6, "messagefromeuroloop": 7, "messagefromrbc": 9, "messagetorbc": 10,
    "driver'sactions": 11, "dmisymbolstatus": 21,
}  # fmt: skip
