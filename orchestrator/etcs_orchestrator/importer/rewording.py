"""Says a sentence again in the form that the patterns have: in the passive, or once for each thing listed."""

import re

from etcs_orchestrator.importer.cells import Line
from etcs_orchestrator.importer.grammar import BE, DOES, ONBOARD, RBC, THE
from etcs_orchestrator.importer.matching import Said, pattern

_SESSION = f"{THE} (?:radio)? (?:communication)? session (?:with the rbc)?"
_DEEDS = {
    "The train is {not}tripped": "trips? the train",
    "The traction is {not}cut off": f"cuts? (?:off {THE} traction | {THE} traction off)",
    "The pantograph is {not}lowered": "lowers? the pantograph",
    "The pantograph is {not}raised": "raises? the pantograph",
    "The brakes are {not}applied": "(?:commands? | appl(?:y|ies)) (?:an?|any|the) brakes?",
    "The session is {not}established": f"(?:establish (?:es)? | sets? up) {_SESSION}",
    "The session is {not}terminated": f"terminates? {_SESSION}",
    "Message 155 is {not}sent": f"initiates? {_SESSION}",
    "Message 136 is {not}sent {to}": f"reports? (?:its|the) position (?P<to> to {RBC})?",
    "Message 132 is {not}sent": f"requests? {THE} (?:new)? (?:ma | movement authority) (?:from the rbc)?",
    "Message 147 is {not}sent": "acknowledges? the emergency stop",
}
_OTHER_FORMS = {
    **{plain: f"{ONBOARD} {DOES} {deed}" for plain, deed in _DEEDS.items()},
    "{rest} is {not}displayed": f"(?:{ONBOARD} | (?:the)? dmi) {DOES} (?:displays? | shows?) (?P<rest> .+)",
    "{rest} is {not}removed": f"(?:{ONBOARD} | (?:the)? dmi) {DOES} removes? (?P<rest> .+)",
    "{rest} is {not}recorded": f"(?:{ONBOARD} | (?:the)? jru) {DOES} records? (?P<rest> .+)",
    "{rest} is no longer {verb}": "(?P<rest> .+) (?:is|are) not (?P<verb> [a-z-]+) any (?:more|longer)",
    "The train passes {rest}": f"(?P<rest> .+) {BE} (?:over)? passed (?:by the train)?",
    "The driver enters {rest}": f"(?P<rest> .+) {BE} entered (?:by the driver)?",
}
_FORMS = [(plain, pattern(f"(?P<lead> not)? {other}")) for plain, other in _OTHER_FORMS.items()]


def other_forms(line: Line) -> list[str]:
    found = []
    for plain, other in _FORMS:
        if match := other.fullmatch(line.key):
            said = Said.of("", match, line)
            parts = {name: said.piece(name).text for name in ("rest", "verb", "to")}
            found.append(
                "NOT " * bool(said.part("lead")) + plain.format_map(parts | {"not": "not " * said.negated})
            )
    return found


def _words(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE)


_ENCLOSED = re.compile(r"\"[^\"]*\"|(?<!\w)'[^']*'(?!\w)|\([^()]*\)")
_LIST = _words(
    r"(?:(?P<none>neither|no) |both )?(?P<things>.+?) "
    r"(?P<verb>is|are|remain|stay|appear|disappear|have|shall|must|will)(?P<rest>(?: .*)?)\.?"
)
_BETWEEN = _words(r",? (and|or|nor) |, ")
_HEAD = _words(r"(?:the )?((?:[a-z]+ ){0,2}?(?:symbol|icon|button|message|text))s (.+)")
_TAIL = _words(r"(.+) (symbol|icon|button|message|brake|indication)s")
_QUALIFIED = _words(r"\b(?:with|containing|including)\b|=")
_SINGULAR = {"remain": "remains", "stay": "stays", "appear": "appears", "disappear": "disappears"}
_IN_BOTH = _words(r"(.+ (?:is|remains|stays) in) ([\w/ ]+) and (?:in )?([\w/ ]+)\.?")


def _things(text: str, masked: str) -> tuple[list[str], set[str]]:
    """Each with the noun that they share, and the words between them."""
    joints = list(_BETWEEN.finditer(masked))
    if not joints or not joints[-1][1]:
        return [], set()
    starts, ends = [0, *(one.end() for one in joints)], [*(one.start() for one in joints), len(text)]
    things = [text[start:end] for start, end in zip(starts, ends, strict=True)]
    head, tail = _HEAD.fullmatch(things[0]), _TAIL.fullmatch(things[-1])
    if head:
        # In "messages 136 and 132 with packet 4", nothing says whether both have it.
        if _QUALIFIED.search(things[-1]) and not all(map(_QUALIFIED.search, things)):
            return [], set()
        things = [f"{head[1]} {one}" for one in (head[2], *things[1:])]
    elif tail:
        things = [f"{one.removesuffix(f' {tail[2]}')} {tail[2]}" for one in (*things[:-1], tail[1])]
    return things, {one[1].lower() for one in joints if one[1]}


def one_by_one(text: str) -> list[str]:
    """A sentence for each thing of a list. Empty unless the sentence is plainly about each of them."""
    if both := _IN_BOTH.fullmatch(text):
        return [f"{both[1]} {both[2]}", f"{both[1]} {both[3]}"]
    masked = _ENCLOSED.sub(lambda inside: "_" * len(inside[0]), text)
    if not (found := _LIST.fullmatch(masked.removesuffix("."))):
        return []
    things, joints = _things(text[slice(*found.span("things"))], found["things"])
    none, verb = (found["none"] or "").lower(), found["verb"].lower()
    if joints != {{"neither": "nor", "no": "or", "": "and"}[none]} or things[0].lower().startswith("not "):
        return []
    rest = text[slice(*found.span("rest"))]
    return [f"{'No ' * bool(none)}{one} {_SINGULAR.get(verb, verb)}{rest}" for one in things]
