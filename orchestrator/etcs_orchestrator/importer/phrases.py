"""The wording of the parts of a case other than its events: comments, constraints, titles and headings."""

from etcs_orchestrator.importer.grammar import IDS, LEVEL, LEVELS, MODES, TRAIN, Q
from etcs_orchestrator.importer.matching import Phrases, pattern
from etcs_orchestrator.importer.vocabulary import MESSAGES

_ACK = "acknowledge?ment"
_TRANSITION = "(?:the)? level transition"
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
_CHANGE = f"change to {MODES}"
_WINDOW = f"an {_ACK} window"
_STOP = "(?:the)? (?:conditional)? emergency stop"
_PAYLOAD = (
    f"(?:(?:complete)? message (?:including {_PROFILE})? | {_PROFILE} | (?:the)? packets (?:and telegram)?)"
)
_LOOP_GLOSS = r"(?:\( identity number of the loop \))?"
_NEW_STOP = "the new stop location after the on-board accepts this message 15"
_PROFILE_START = f"the {_BEGINNING} of the start location of {_PROFILE}"
_MISSING = "not available (?:for any reason)?"

LISTS = Phrases(levels=LEVELS, modes=MODES, codes=r"\d{1,9} (?:/ \d{1,9})*")
COMBINATION = pattern(f"{LEVELS} : {MODES} [;.]?")

# The Comments column. A statement that the event beside it has no use for is as unresolved as an unknown one.
REMARKS = Phrases(
    ids=(
        rf"(?:dmi object : ,?)? (?:the)? (?:displayed)? (?:dmi)? symbols? :? {IDS} (?:\( current level \))?"
        " (?:is (?P<verb> displayed | removed | recorded))?",
        f"(?:one of the symbols)? {IDS}",
        f"symbols as {IDS} are (?P<verb> not displayed)",
    ),
    request_gone=(
        f"the {_ACK} request for {_TRANSITION} (?:, symbol {IDS})? is removed",
        f"the request of {_ACK} is not displayed",
    ),
    exempt=rf"\(? except (?:if)? in {MODES} modes? \)?",
    window=f"{_FRONT} of {TRAIN} enters the {_ACK} window (?:{_ANNOUNCED})?",
    switched=f"{TRAIN} is inside {_NEW_LEVEL} area after executing a level transition {_AT_ONCE}",
    no_request=(
        f"the on-board equipment does not (?:require|request) any {_ACK} from the driver?",
        f"the symbol requesting driver {_ACK} (?:for|of) {_TRANSITION} is not displayed",
    ),
    acknowledged=(f"{_DRIVER} acknowledges {_TRANSITION}", f"{_DRIVER} {_ACK} is recorded"),
    in_time=f"{_DRIVER} acknowledges {_TRANSITION} {_IN_TIME}",
    too_late=f"{_DRIVER} does not acknowledge {_TRANSITION} {_IN_TIME}",
    left_pending=f"{_DRIVER} does not acknowledge before entering the {LEVELS} area",
    ack_area=f"no {_ACK} is displayed when {TRAIN} reaches {_ACK_AREA}"
    rf" (?:\( this location might? have been passed before changing to {LEVELS} \))?",
    only_if=f"only if the next level is {LEVELS}"
    f" (?:, when {TRAIN} reaches the previously announced location)?",
    other_mode=(
        "m_mamode inside packet 80 has to gu?arantee a change of mode (?:at the end of this tc)?",
        "m_mamode inside packet 80 has to be different from the current mode",
    ),
    by_profile=f"the {_CHANGE} will depend on the specific values received in packet 80 at the {_BEGINNING}",
    past_main_group=f"{TRAIN} has passed the location of the main (?:bg | balise group) ,"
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
    in_window=f"{_DRIVER} acknowledges {_TRANSITION} (?P<from> {LEVEL}) / {LEVELS} inside the defined area"
    rf" (?:\( l_ackleveltr : length of the {_ACK} area in rear of the required level \))?",
    order=f"a {LEVELS} transition order is stored on-?board",
    euroloop=rf"{TRAIN} has received a transmission of announcement of euroloop via balise group \( eolm \)",
    requests=f"depending on the required level transition , the {_ACK} symbols for {_TRANSITION} (?:,|are)"
    f" {IDS} (?:, are not displayed)?",
)

# The description of a level transition order, among the internal states.
ORDERS = Phrases(
    stored=(
        f"(?:level)? transition (?:to {LEVELS})? (?:at further location)?"
        f" (?P<window> with {_WINDOW} before the (?:level)? transition (?:level)? border)?",
        f"{LEVELS} transition",
    ),
    absent=f"a level transition order to {LEVELS} must not be stored",
    rejected=f"{_PROFILE} has been rejected and is recorded",
)

# Searched for in a case's title, which alone tells how some cases begin.
STORY = Phrases(
    switched=f"equipment has switched (?:from (?P<from> {LEVEL}) to {LEVELS} | to the next level)",
    announced=f"acknowledge the transition from (?P<from> {LEVEL}) to {LEVELS}",
    short_description=f"because the ssp and gradient (?:profile)? {_WHOLE_MA}",
    reason_in_tables=(
        "because train data has been sent to the rbc",
        f"because an {_STOP} that has been accepted",
        f"because a (?:{LEVELS} | level) transition is stored",
    ),
    fate="(?:message is | train) (?P<fate> accept | reject)",
)
TIMES = Phrases(time=r"time \[ (?P<time> \w+?) seconds? \]")

MESSAGE_HEADINGS = Phrases(
    radio=rf"step \d+ : (?:euro)? radio message (?P<number> \d{{1,3}})"
    rf" (?:[:(-]? {Q}? {MESSAGES.any} {Q}? \)?)?",
    balise=r"step \d+ : (?:euro)? balise telegram \( balise (?P<index> [1-8]) / (?P<count> [1-8]) \)",
    single=r"step \d+ : (?:euro)? balise (?:telegram | group message)",
    loop=r"step \d+ : euroloop message",
)

# The Comment column of a message table. `gloss` explains a variable, and asks for nothing.
_OF_GROUP = "(?:in|of) (?:the|a) (?:balise)? group"
_DUPLICATE = "a duplicate (?:of the balise before or after this one)?"
_NEW_MESSAGE = "a change of balise group message"
_ONE_SECTION = "only one section in the ma"
_CONDITION = r'[a-z_]+ (?:\([a-z,]+\))? [=≠] (?:\d+ (?:or \d+ | \(ntc\))? | ntc | "[^"]+" (?:or "[^"]+")?)'
VARIABLE_REMARKS = Phrases(
    modes=MODES,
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
