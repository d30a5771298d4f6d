"""The pieces that statements are built from.

The names of their groups mean the same everywhere. `not` negates a statement, and `still` says that a state
stays. `off` is the contrary verb, as "released" for "applied", and `gone` is one that tells of a change.
"""

import re

from etcs_orchestrator.importer import vocabulary
from etcs_orchestrator.text.symbols import MODE_WORDS

Q = "[\"']"
THE = "(?:the|an?|its)?"
LEVEL = r"(?:level)? l? (?:ntc (?:\[[xy]\])? | [0-3])"
MODE = f"(?:{'|'.join(MODE_WORDS).lower()})"
LEVELS = f"(?P<levels> {LEVEL} (?:/ {LEVEL})* /?)"
MODES = f"(?P<modes> {MODE} (?:(?:/|,|or|and)? {MODE})* ,?)"
A_LEVEL = r"(?:ertms/etcs|etcs)? (?P<levels> (?:level l?|l) (?:ntc (?:\[[xy]\])? | [0-3]))"
A_MODE = rf"(?:mode)? {Q}? (?P<mode> {vocabulary.MODES.any}) {Q}? (?:mode)?"
_FAMILY = "(?:le|mo|st|tc|dr|lx|ls)"
IDS = rf"(?P<ids> {_FAMILY} \d+ (?:(?:/|,|and|or) {_FAMILY}? \d+)*)"

BE = "(?:is|are|was|has been|have been|shall be|will be|becomes|gets)"
IS = f"""(?:{BE} | (?:is|are|was) (?P<not> not | never) | (?:shall|must|will) (?P<not> not) be | must be
    | has (?P<not> not) been | (?:is|are) (?P<not> (?P<ended> no longer | not any more))
    | (?P<still> (?:is|are) (?:still|permanently) | remains? | stays? | continues? to be))"""
DOES = "(?:(?:does|shall|must) (?P<not> not) | (?P<not> doesn't) | shall | has)?"
_ON_DISPLAY = "(?:to the driver)? (?:(?:on|from|in|by) (?:the)? dmi)? (?:to the driver)?"
SEEN = f"""(?:{IS} (?:displayed | shown | indicated | (?P<gone> removed | hidden | cleared))
    | appears | (?P<gone> disappears)) {_ON_DISPLAY}"""
RECORDED = f"{IS} recorded (?:(?:on|in|by) (?:the)? jru)?"

TRAIN = "(?:the)? train"
ONBOARD = "(?:the)? (?:ertms/etcs|etcs)? (?:on-?board (?:equipment|system|unit)? | evc | obu | system)"
RBC = r"(?:the)? (?P<rbc> (?:accepting|new)? rbc \d{0,5} | riu | radio in-?fill unit)"
STM = r"(?:the)? stm \[? (?P<ntc> [xyzw])? \]?"

_AMOUNT = r"\d{1,7} (?:[.,] \d{1,3})?"
SPEED = r"(?P<speed> \d{1,3}) km/?h"
DISTANCE = f"(?P<distance> {_AMOUNT}) (?P<metres> m | metres? | meters? | km)"
DURATION = f"""\\[? (?:(?P<amount> {_AMOUNT} | one|two|three|four|five|six|seven|eight|nine|ten)
    (?P<unit> seconds? | sec | s | ms | minutes? | min) | (?:the)? (?:timer?)? (?P<timer> t_[a-z_]+)) \\]?"""
TEXT = "(?:\" (?P<text> [^\"]+) \" | ' (?P<text> [^']+) ')"
VALUES = r"(?:\( (?P<values> [^()]+) \))?"


def quoted(part: str, names: str) -> str:
    return f"{Q}? (?P<{part}> {names}) {Q}?"


def unnamed(text: str) -> str:
    """The same pattern, for a place where its parts must not count as those of the statement."""
    return re.sub(r"\?P<\w+>", "?:", text)


def driver(verbs: str) -> str:
    """The driver does something, or does not. The verbs are given without their endings."""
    return f"(?:the)? driver {DOES} (?:{verbs}) (?:e?s|e?d)?"


def _titled(part: str, names: str) -> str:
    return rf":? (?:{quoted(part, names)} | \( {quoted(part, names)} \))"


_PACKET_NAME = _titled("name", f"{vocabulary.PACKETS_TO_TRAIN.any} | {vocabulary.PACKETS_TO_TRACK.any}")
PACKET = f"""(?:,|and|,and|(?P<either> or))? {THE}
    (?:(?:packets? (?:number)?)? (?P<number> \\d{{1,3}}) (?!\\d)
    (?:{_PACKET_NAME})?
    | packet {_PACKET_NAME}) {VALUES}"""
_ANY_PACKET = unnamed(PACKET)

_AFTER_PACKET = r"(?= ,|and|or | \d | packet | is | are | was |ha|shall|must|will|be|gets|to|from|$)"
# Atomic, because a name can match in two ways, and a list of them in very many.
BARE_PACKETS = f"(?= {THE} packet) (?P<packets> (?> {_ANY_PACKET} {_AFTER_PACKET})+)"
PACKETS = f"(?:,? (?:containing|including|with) [,:]? {BARE_PACKETS} ,?)?"
_MESSAGE_NAME = _titled("name", vocabulary.MESSAGES.any)
RADIO = f"""(?:(?:euro)? (?:radio)? message (?P<number> \\d{{1,3}})? (?:{_MESSAGE_NAME}
    | " (?P<title> [^"]+) ")?
    | {_MESSAGE_NAME} (?:message)?) {VALUES} {PACKETS}"""
STM_PACKET = (
    f"(?:packet)? stm-? (?P<number> \\d{{1,3}}) (?:{_titled('name', vocabulary.STM_PACKETS.any)})? {VALUES}"
)
