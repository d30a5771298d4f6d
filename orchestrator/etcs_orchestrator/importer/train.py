"""What the train does: the inputs of SUBSET-034, its power and its movement."""

from etcs_orchestrator.importer import values, vocabulary
from etcs_orchestrator.importer.draft import Data, Draft
from etcs_orchestrator.importer.driver import train_data
from etcs_orchestrator.importer.grammar import BE, DISTANCE, ONBOARD, SPEED, THE, VALUES, Q, driver
from etcs_orchestrator.importer.matching import Names, Said
from etcs_orchestrator.importer.rows import Table
from etcs_orchestrator.importer.trackside import AHEAD
from etcs_orchestrator.importer.values import NotUnderstood

ACTS = Table[Data]()
CRUISE_KMH = 18  # The lab's own speed.

_TIU, _MOVES = "I TIU/INT", "I INT/ODO/TIU"
_SET = f"(?:{BE} (?:set|switched|moved|put|placed)? (?:to | in (?!active) | at)? (?:position)? | changes to)"
_ON = "active|activated|on|set|requested|permitted|received|present|available"
_OFF = f"inactive|deactivated|off|reset|removed|withdrawn|(?:not|no longer) (?:{_ON})"
_DESK = "(?:(?P<other> other|opposite|second)? (?:desk|cab|cabin) (?P<cab> [ab])?)"
_SIGNALS = Names(
    {"sleeping": "sleeping", "passive_shunting": "passive shunting", "non_leading": "non leading"}
)
# The train reports these the other way round.
_SUPPLIES = Names(
    {
        "regenerative_brake_off": "regenerative brake",
        "eddy_current_brake_off": "eddy current brake",
        "magnetic_shoe_brake_off": "magnetic shoe brake",
        "ep_brake_off": "(?:ep|electro pneumatic) brake",
        "additional_brake_off": "additional brake",
        "traction_off": "traction",
    }
)
_FRONTS = Names(
    {
        "max_safe": "max(?:imum)? safe front (?:end)?",
        "min_safe": "min(?:imum)? safe (?:front (?:end)?|antenna position)",
        "estimated": "estimated front (?:end)?",
        "min_safe_rear": "(?:min(?:imum)? safe)? rear (?:end)?",
        "front": "front (?:end)?",
    }
)
_LIMITS = Names(
    {
        "indication": r"indication (?:supervision)? limit (?:\(i\))?",
        "permitted": r"permitted speed (?:supervision)? (?:limit)? (?:\(p\))?",
        "warning": r"warning (?:supervision)? (?:limit|speed) (?:\(w\))?",
        "sbi": r"(?:service brake intervention|sbi) (?:supervision)? (?:limit|speed)? (?:\(sbi\))?",
        "ebi": r"(?:emergency brake intervention|ebi) (?:supervision)? (?:limit|speed)? (?:\(ebi\))?",
    }
)
_WHO = f"(?:(?P<front> {_FRONTS.any}) (?:of (?:the)? train)? | train (?:'s)? (?P<front> {_FRONTS.any})?)"
_WITH = f"(?:with its (?P<front> {_FRONTS.any}))?"
_REACHES = "(?:has)? (?:reach|enter|(?:over-?)? pass|cross|arrives at) (?:e?s|ed)?"
_RUNS = "(?:is (?:moving|running|driven) | moves | runs | drives | travels | starts (?:moving | to move))"
_BACK = "(?:(?P<back> backwards? | in reverse) | forwards?)?"


@ACTS.row(
    _TIU,
    f"{_DESK} {BE}? (?:open|opened|active|activated | (?P<shut> closed|deactivated|inactive|not active))",
    f"(?:{driver('open | activate')} | (?P<shut> {driver('close | deactivate')})) {THE} {_DESK}",
    f"(?P<shut> (?:both|all) (?:desks|cabs) {BE} closed | no (?:desk|cab) is (?:open|active))",
)
def _desk(draft: Draft, said: Said) -> Data:
    if said.part("shut"):
        if said.part("other") or said.part("cab") not in ("", draft.cab):
            raise NotUnderstood(f"the desk that is open is {draft.cab.upper()}")
        return {"train": {"cab": "none"}}
    draft.cab = said.part("cab") or ({"a": "b", "b": "a"}[draft.cab] if said.part("other") else draft.cab)
    return {"train": {"cab": draft.cab}}


@ACTS.row(
    _TIU,
    f"direction controller (?:position)? {_SET} {Q}? (?P<way> neutral|forward|backward|reverse) s? {Q}?"
    f" (?:position)?",
    f"{driver('set | put | move')} the direction controller (?:to|in) {Q}? (?P<way> neutral|forward"
    f"|backward|reverse) s? {Q}?",
)
def _direction(draft: Draft, said: Said) -> Data:
    return {"train": {"direction": said.part("way").replace("reverse", "backward")}}


_SIGNAL = f"{Q}? (?P<signal> {_SIGNALS.any}) {Q}? (?:input)? (?:signal)?"


@ACTS.row(
    _TIU,
    f"{_SIGNAL} (?:{_SET})? {Q}? (?:{_SIGNALS.any})? (?:{_ON} | (?P<low> {_OFF})) {Q}?",
    f"(?:{driver('set | activate')} | (?P<low> {driver('reset | deactivate')})) {THE} {_SIGNAL}"
    f" (?<=input|ignal)",
)
def _signal(draft: Draft, said: Said) -> Data:
    return {"train": {_SIGNALS[said.part("signal")]: not said.part("low")}}


@ACTS.row(_TIU, f"(?P<supply> {_SUPPLIES.any}) (?:status)? {_SET} {Q}? (?:{_ON} | (?P<low> {_OFF})) {Q}?")
def _supply(draft: Draft, said: Said) -> Data:
    return {"train": {_SUPPLIES[said.part("supply")]: bool(said.part("low"))}}


@ACTS.row(
    _TIU,
    "(?P<brake> service|emergency) brake (?:fails | has failed | is out of order | (?P<well> works again))",
)
def _brake_failure(draft: Draft, said: Said) -> Data:
    return {"train": {f"{said.part('brake')}_brake_failed": not said.part("well")}}


@ACTS.row(_TIU, r"(?P<brake> service|emergency) brake deceleration is (?P<rate> \d (?:\.\d{1,3})?) m/s2")
def _deceleration(draft: Draft, said: Said) -> Data:
    return {"train": {f"{said.part('brake')}_brake_mm_s2": round(1000 * float(said.part("rate")))}}


@ACTS.row(
    "I BTM/INT/TIU", "antenna (?:is over | enters | (?P<past> leaves | has left)) (?:a|the) big metal mass"
)
def _metal_mass(draft: Draft, said: Said) -> Data:
    return {"train": {"metal_mass": not said.part("past")}}


@ACTS.row(
    _TIU, f"(?:new)? train data {VALUES} {BE} received from (?:the train interface | an external source)"
)
def _train_data_input(draft: Draft, said: Said) -> Data:
    return {"train": {"train_data": train_data(said) or {"length_m": 300}}}


_POWERED = f"(?:(?:power (?:supply)? of)? {ONBOARD} | power)"


@ACTS.row(
    _TIU,
    f"{_POWERED} {BE} (?:switched|powered|turned) (?:on|up | (?P<dead> off|down))"
    " (?:,? (?:with|after) (?:(?P<moved> a) | (?P<unmoved> no)) cold movement (?:detected)?)?",
    f"{driver('switch | power | turn')} (?:on | (?P<dead> off)) {_POWERED}",
)
def _power(draft: Draft, said: Said) -> Data:
    found = "detected" if said.part("moved") else "none" if said.part("unmoved") else None
    return {"power": {"on": not said.part("dead")} | ({"cold_movement": found} if found else {})}


@ACTS.row(
    _MOVES,
    f"train (?:{_RUNS} {_BACK} (?:at|with) | (?:accelerates|speeds up|slows down|decelerates|brakes) to"
    f" | reaches)"
    f" (?:(?:a|the) speed (?:of)?)? {SPEED}",
    f"(?:train speed | speed of the train) (?:is (?:(?:increased|decreased|reduced) to)?"
    f" | (?:rises|falls) to) {SPEED}",
    f"(?:the)? driver (?:accelerates | (?:increases|decreases|reduces) the (?:train)? speed) to {SPEED}",
)
def _run_at(draft: Draft, said: Said) -> Data:
    return {
        "drive": {"speed": f"{'-' if said.part('back') else ''}{int(said.part('speed'))} km/h", "reach": True}
    }


@ACTS.row(
    _MOVES,
    f"train {_RUNS} (?P<back> backwards? | in reverse)",
    f"train (?P<towed> rolls (?:away)? | is towed) {_BACK}",
)
def _roll(draft: Draft, said: Said) -> Data:
    towed = {"towed": True} if said.part("towed") else {}
    return {"drive": {"speed": f"{'-' if said.part('back') else ''}5 km/h", "reach": True, **towed}}


@ACTS.row(
    _MOVES,
    f"train (?:{_RUNS} | has (?:run|moved|travelled)) {_BACK} (?:for)? (?:a distance of)? {DISTANCE} {_BACK}",
)
def _run_distance(draft: Draft, said: Said) -> Data:
    return {"drive": {"to": f"{values.distance_m(said):.10g} m {'behind' if said.part('back') else 'ahead'}"}}


@ACTS.row(
    _MOVES,
    f"(?:driver | train (?:speed)? | speed of the train) (?:exceeds | (?:over-?)? passes) {THE}"
    f" (?P<limit> {_LIMITS.any})",
)
def _pass_limit(draft: Draft, said: Said) -> Data:
    return {"drive": {"pass": _LIMITS[said.part("limit")]}}


ACTS.fixed(
    "slow_down",
    _MOVES,
    lambda: {"drive": {"speed": f"{CRUISE_KMH} km/h"}},
    "driver (?:decreases|reduces) the speed (?:until the permitted speed is reached | (?:below|to) the"
    " permitted speed)",
    "(?:train speed | speed of the train | train) (?:falls|drops|is|slows down) (?:below | to) the"
    " permitted speed",
)
ACTS.fixed("trip", "I -/INT", lambda: {"procedure": "trip"}, "train trip is (?:provoked|caused)")


def _drive(place: str, said: Said, front: str | None = None) -> Data:
    """The lab knows which front end the standard compares with a place, unless the case names another."""
    named = _FRONTS[said.part("front")] if said.part("front") else front
    if named == "front":
        named = "min_safe" if place.endswith("_end") else None
    return {"drive": {"to": place} | ({"front": named} if named else {})}


@ACTS.row(_MOVES, f"{_WHO} {_REACHES} {THE} (?:position|location) {DISTANCE} {_WITH}")
def _reach_position(draft: Draft, said: Said) -> Data:
    return _drive(f"{values.distance_m(said):.10g} m", said)


@ACTS.row(
    _MOVES,
    f"{_WHO} (?:{_REACHES} {THE} (?:(?:start|beginning) (?:location)? of | (?P<end> end (?:location)? of))?"
    f" | (?P<end> leaves | exits | has left))"
    f" {THE} (?P<area> {vocabulary.AREAS.any}) {_WITH}",
)
def _reach_area(draft: Draft, said: Said) -> Data:
    place, sent = vocabulary.AREAS[said.part("area")], draft.sent
    if not said.part("end"):
        if place == "tsr":
            sent.settle(65, "D_TSR", AHEAD)
        return _drive(place, said)
    if place == "tsr":
        sent.settle(65, "L_TSR", "100 m")
    # The train's length plays no part with Q_FRONT 1, nor after a powerless section (3.11.5.3, 5.18.2.5).
    by_front = (
        sent.settle(65, "Q_FRONT") != 0
        if place == "tsr"
        else sent.packets.get(68, {}).get("M_TRACKCOND") in (3, 9)
    )
    return _drive(
        vocabulary.ENDS[place], said, "min_safe" if by_front and place in ("tsr", "condition") else None
    )


@ACTS.row(
    _MOVES,
    f"{_WHO} {_REACHES} {THE} (?:(?:start|beginning) (?:location)? of {THE})?"
    f" (?P<place> {vocabulary.PLACES.any}) {_WITH}",
)
def _reach_place(draft: Draft, said: Said) -> Data:
    return _drive(vocabulary.PLACES[said.part("place")], said)


ACTS.fixed(
    "approach",
    _MOVES,
    lambda: {"drive": {"speed": f"{CRUISE_KMH} km/h"}},
    f"train approaches {THE} {vocabulary.AREAS.any}",
    f"{_WHO} {_REACHES} the announcement (?:location|point) (?:(?:of|for) {THE} {vocabulary.AREAS.any})?",
)
