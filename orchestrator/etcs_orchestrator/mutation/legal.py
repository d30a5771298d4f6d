"""The freedoms of the standards. A mutant that passes is a survivor, unless it only uses one of these.

Each is a statement about a kind of output, decided from the mutant and the real outputs. None names a run.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from typing import Any

from etcs_orchestrator.engine.watching.rules.stm_link import SUPPLIERS_OWN
from etcs_orchestrator.engine.watching.story.tolerances import CLOCK_MS, SKEW_MS
from etcs_orchestrator.engine.watching.story.trackside import UNKNOWN_GROUP
from etcs_orchestrator.mutation.mutant import Mutant
from etcs_orchestrator.mutation.operators import shown_value
from etcs_orchestrator.mutation.outputs import RECORD_HEADER, STATES, Output, Outputs, copy_of, items
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire.codes import NID_STMSTATE, NID_STMSTATEORDER

_STM_ANSWER_MS = 10_000
Covers = Callable[[Mutant, Outputs], object]


@dataclass(frozen=True)
class Freedom:
    name: str
    clause: str
    covers: Covers


FREEDOMS: list[Freedom] = []


def _freedom(name: str, clause: str) -> Callable[[Covers], Covers]:
    def register(covers: Covers) -> Covers:
        FREEDOMS.append(Freedom(name, clause, covers))
        return covers

    return register


def _matches(name: str, patterns: str) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns.split())


def _free_values(name: str, clause: str, output: str, variables: str) -> None:
    """The standard prescribes no value for these variables of that output."""
    _freedom(name, clause)(
        lambda mutant, _: (
            any(_matches(one.replace(" ", "-"), output) for one in mutant.output.split("+"))
            and _matches(mutant.part, variables)
        )
    )


# What is sent again, or a little sooner or later

# Records and packets that give a state, where the others tell of an event.
_STATE_MESSAGES = (
    "JRU-[1234] JRU-15 JRU-2[01346] JRU-3? JRU-4? "
    "STM-[12579] STM-1[35] STM-2[0] STM-3[01] STM-47 STM-13[69] STM-14[13] STM-17[5678] STM-181"
)


def _is_state(mutant: Mutant) -> bool:
    status = mutant.source and mutant.source.record.get("NID_STMEVENT") == 1
    return bool(status) or all(
        _matches(one.replace(" ", "-"), _STATE_MESSAGES) for one in mutant.output.split("+")
    )


def _content(output: Output) -> dict[str, Any]:
    """Without what changes from one moment to the next."""
    parts = [output.record, *output.record.get("packets", ())]
    skipped = (*RECORD_HEADER, "packets") if output.kind == "jru" else (*RECORD_HEADER[:7], "packets")
    return {
        f"{index}.{k}": v for index, part in enumerate(parts) for k, v in part.items() if k not in skipped
    }


@_freedom("A state that is true may be told again", "SUBSET-027 4.3.1.1; SUBSET-035 10.4, 10.5, 11.1")
def _told_again(mutant: Mutant, outputs: Outputs) -> object:
    # Whether it is still true at that time is for the standing rules to say, and they have passed it.
    report = mutant.source and mutant.source.record.get("NID_STMPACKET") == 15  # It comes on each link.
    return mutant.operator in ("repeat", "insert") and (report or _is_state(mutant))


@_freedom("A connection that has been released may be released again", "node.proto")
def _released_again(mutant: Mutant, outputs: Outputs) -> object:
    release = mutant.source and mutant.source.frame.radio.event == pb.Radio.EVENT_DISCONNECT
    return mutant.operator == "repeat" and release


@_freedom("A state that the next one replaces within the response time may be left out", "SUBSET-041 5.2.1")
def _replaced(mutant: Mutant, outputs: Outputs) -> object:
    source = mutant.source
    if source and source.kind == "prof" and mutant.part == "NID_PACKET" and mutant.now >= SUPPLIERS_OWN:
        # The state is left out, and a packet that the supplier may define stands in its place.
        soon = (one for one in outputs if one.seq > source.seq and one.t_ms - source.t_ms <= SKEW_MS)
        link = [one for one in soon if one.frame.prof.nid_stm == source.frame.prof.nid_stm]
        return _is_state(mutant) and any(mutant.was in _values(one, "NID_PACKET") for one in link)
    if mutant.operator != "drop" or not source or not (source.kind in STATES or _is_state(mutant)):
        return False
    return any(
        0 <= one.t_ms - source.t_ms <= SKEW_MS for one in outputs.alike(source) if one.seq > source.seq
    )


@_freedom("A state that has been told already need not be told again", "SUBSET-027 4.3.1.1")
def _redundant(mutant: Mutant, outputs: Outputs) -> object:
    source = mutant.source
    if mutant.operator != "drop" or not source or not _is_state(mutant):
        return False
    before = outputs.before(source)
    recent = before and (mutant.output != "JRU 1" or source.t_ms - before.t_ms <= SKEW_MS)
    return before and recent and _content(before) == _content(source)


def _values(output: Output, part: str) -> list[Any]:
    if output.kind not in STATES:
        return [field.value for field in output.fields if field.name == part]
    fields = [item for item in items(output.frame) if item.field == part]
    return [shown_value(output.frame, item, item.read(output.frame)) for item in fields]


@_freedom("A value may change sooner or later, within the response time", "SUBSET-041 5.2.1")
def _shifted(mutant: Mutant, outputs: Outputs) -> object:
    source = mutant.source
    if mutant.operator != "change" or not source:
        return False
    header = source.kind == "jru" and mutant.part in RECORD_HEADER
    alike = [one for one in outputs if one.kind == "jru"] if header else outputs.alike(source)
    near = [one for one in alike if abs(one.t_ms - source.t_ms) <= SKEW_MS]
    near += [one for one in alike if one.t_ms < source.t_ms - SKEW_MS][-1:]
    if mutant.now == "nothing":
        return any(mutant.was not in _values(one, mutant.part) for one in near)
    return any(mutant.now in _values(one, mutant.part) for one in near)


# Tolerances


def _apart(mutant: Mutant) -> float:
    numbers = str(mutant.was).isdecimal() and str(mutant.now).isdecimal()
    return abs(int(mutant.was) - int(mutant.now)) if numbers else float("inf")


@_freedom("A time stamp may be off by what the clock and the delivery allow", "SUBSET-027 4.1.1.4")
def _stamp(mutant: Mutant, outputs: Outputs) -> object:
    return mutant.part == "TTS" and -2 * CLOCK_MS < 50 * (mutant.now - mutant.was) <= CLOCK_MS


@_freedom("The speed may be off by 2 km/h", "SUBSET-041 5.3.1.2")
def _speed(mutant: Mutant, outputs: Outputs) -> object:
    return mutant.part == "speed_kmh" and _apart(mutant) <= 2


@_freedom(
    "The odometer's cycle may exceed the typical one, and the version has no period",
    "SUBSET-035 7.2.1.3, 12.4.1.3",
)
def _multicast(mutant: Mutant, outputs: Outputs) -> object:
    multicast = mutant.source and mutant.source.frame.prof.function == pb.Prof.FUNCTION_ODOMETER
    return multicast and (mutant.operator == "drop" or (mutant.output != "STM-8" and not mutant.part))


@_freedom("An STM has no time limit before it is given an order", "SUBSET-035 8.2, 8.3")
def _unhurried(mutant: Mutant, outputs: Outputs) -> object:
    return (
        outputs.of_an_stm
        and mutant.operator == "delay"
        and _matches(mutant.output, "STM-1 STM-13 STM-181 prof?event")
    )


@_freedom("What a national system shows, commands and limits is its own", "SUBSET-035 8.6.1, 11.1, 13.1.1.1")
def _national(mutant: Mutant, outputs: Outputs) -> object:
    own = _matches(mutant.output, "STM-1[67] STM-3[2589] STM-4[36] STM-12[89] STM-130")
    # A national trip has only to be reported within 10 s of the last time (10.13.1.1).
    timing = mutant.output == "STM-18" and mutant.operator in ("delay", "repeat")
    return outputs.of_an_stm and (own or timing) and not _matches(mutant.part, "NID_STM* NID_PACKET L_*")


@_freedom(
    "An STM has 10 s to answer, and owes nothing once it is ordered to FA", "SUBSET-035 8.8.1.2, 10.7.4.9"
)
def _overtaken(mutant: Mutant, outputs: Outputs) -> object:
    unanswered = mutant.operator in ("drop", "delay") or mutant.part == "Q_FOLLOWING"
    soon = (one for one in outputs if mutant.t_ms <= one.t_ms <= mutant.t_ms + _STM_ANSWER_MS)
    return (
        outputs.of_an_stm
        and unanswered
        and mutant.output in ("STM-13", "STM-15", "STM-179", "STM-181")
        and any(map(_reports_failure, soon))
    )


@_freedom("An STM needs only its control connection", "SUBSET-035 8.2.1.5, 8.3.1.6")
def _other_connection(mutant: Mutant, outputs: Outputs) -> object:
    control = mutant.source and mutant.source.frame.prof.function == pb.Prof.FUNCTION_CONTROL
    return outputs.of_an_stm and mutant.now == "EVENT_CLOSE" and not control


def _reports_failure(output: Output) -> bool:
    return any(
        packet.get("NID_STMSTATE") == NID_STMSTATE["FA"] for packet in output.record.get("packets", ())
    )


@_freedom("An STM that fails reports so only where it can", "SUBSET-035 9.3.1.4.1")
def _failing(mutant: Mutant, outputs: Outputs) -> object:
    source = mutant.source
    if not (outputs.of_an_stm and source and source.frame.prof.function != pb.Prof.FUNCTION_CONTROL):
        return False
    return _reports_failure(source)


@_freedom("The distance to the target is shown in steps of 10 m", "ERA_ERTMS_015560 8.2.2.2")
def _target_distance(mutant: Mutant, outputs: Outputs) -> object:
    return mutant.part == "target_distance_m" and _apart(mutant) <= 10


@_freedom("A call may have to wait until the mobile has registered", "SUBSET-026 3.5.6")
def _registration(mutant: Mutant, outputs: Outputs) -> object:
    return (
        mutant.operator == "delay"
        and mutant.source
        and mutant.source.frame.radio.event == pb.Radio.EVENT_CONNECT
    )


@_freedom("A window that waits for an STM or the RBC has no time limit", "SUBSET-041 5.2.1.10")
def _awaited_window(mutant: Mutant, outputs: Outputs) -> object:
    return (mutant.operator, mutant.part, mutant.now) == ("undo", "window", "WINDOW_NTC_SELECTION")


@_freedom("An STM that has failed is owed nothing more", "SUBSET-035 8.8.1.1, 10.3.2.3")
def _failed_stm(mutant: Mutant, outputs: Outputs) -> object:
    source = mutant.source
    if (
        not source
        or source.kind != "prof"
        or not (mutant.operator in ("drop", "delay") or mutant.now == "EVENT_CLOSE")
    ):
        return False
    records = (one for one in outputs if one.name == "JRU 14" and one.t_ms <= source.t_ms + SKEW_MS)
    return any(
        one.record["NID_STMX"] == source.frame.prof.nid_stm and _reports_failure(one) for one in records
    )


@_freedom("An STM's objects may go with its conditional order to CS", "SUBSET-074-2-5; SUBSET-035 10.3.3.2")
def _released_objects(mutant: Mutant, outputs: Outputs) -> object:
    source = mutant.source
    if mutant.operator != "bring forward" or not source or source.kind != "display":
        return False
    before = outputs.before(source)
    if not before or source.frame.display.HasField("stm_objects"):
        return False
    orders = [
        packet["NID_STMSTATEORDER"]
        for one in outputs
        if one.t_ms <= mutant.t_ms and one.frame.prof.nid_stm == before.frame.display.stm_objects.nid_stm
        for packet in one.record.get("packets", ())
        if one.kind == "prof" and "NID_STMSTATEORDER" in packet
    ]
    changed = {part.part for part in _parts(mutant, outputs)}
    return changed == {"stm_objects"} and orders[-1:] == [NID_STMSTATEORDER["C-CS"]]


# What has no meaning where it stands


@_freedom("A single balise has no direction of its own", "SUBSET-026 3.4.2.3")
def _single_balise(mutant: Mutant, outputs: Outputs) -> object:
    if not mutant.source or mutant.part not in ("Q_DIRLRBG", "Q_DLRBG", "Q_DIRTRAIN"):
        return False
    heads = (
        {field.name: field.value for field in reversed(one.fields)} for one in outputs if one.name == "JRU 6"
    )
    singles = {head["NID_C"] << 14 | head["NID_BG"] for head in heads if not head["N_TOTAL"]}
    return singles.intersection(_values(mutant.source, "NID_LRBG"))


def _has_objects(shown: object) -> bool:
    return any(kind in str(shown) for kind in ("buttons", "indicators", "texts", "sounds", "supervision"))


@_freedom("The reason for a disconnection is the safety layers' to give", "SUBSET-027 4.2.4.14.5")
def _disconnection_reason(mutant: Mutant, outputs: Outputs) -> object:
    return mutant.part == "M_DISCREASON"


@_freedom("The protocol gives the field no meaning in that frame", "node.proto")
def _meaningless(mutant: Mutant, outputs: Outputs) -> object:
    frame = mutant.source.frame if mutant.source else pb.Frame()
    window = (outputs.last(mutant.t_ms, "display") or Output(0, 0, frame)).frame.display.window
    return {
        "final": frame.prof.event != pb.Prof.EVENT_CLOSE,
        "stm_objects": not any(map(_has_objects, (mutant.was, mutant.now))),
        "station": frame.prof.event != pb.Prof.EVENT_OPEN,
        "nid_radio": frame.radio.event != pb.Radio.EVENT_CONNECT,
        "offered_levels": window != pb.Display.WINDOW_LEVEL,
        "offer": window in (pb.Display.WINDOW_NONE, pb.Display.WINDOW_MAIN),
    }.get(mutant.part)


@_freedom("Without an LRBG, a position says nothing", "SUBSET-026 3.6.2.2.2.1")
def _no_position(mutant: Mutant, outputs: Outputs) -> object:
    variables = "Q_SCALE D_LRBG Q_DIRLRBG Q_DLRBG L_DOUBTOVER L_DOUBTUNDER Q_DIRTRAIN"
    return (
        mutant.source
        and _matches(mutant.part, variables)
        and UNKNOWN_GROUP in _values(mutant.source, "NID_LRBG")
    )


@_freedom("There is no code for a level that is not yet known", "SUBSET-026 7.5.1.65, 5.4.3.2 S2")
def _no_level(mutant: Mutant, outputs: Outputs) -> object:
    shown = (one for one in outputs if one.kind == "display" and one.t_ms < mutant.t_ms - SKEW_MS)
    return mutant.part == "M_LEVEL" and not any(
        name[:2] == "LE" for one in shown for name in one.frame.display.symbols
    )


@_freedom("A DMI lists only the buttons of the menu that is open", "ERA_ERTMS_015560 11.2")
def _menus(mutant: Mutant, outputs: Outputs) -> object:
    # The rule `buttons` has passed any that is added: it works in that mode and at that speed.
    return mutant.part == "enabled"


# What the supplier or the train decides

_free_values(
    "The vehicle's own data",
    "SUBSET-026 3.13.2.2, 3.18.3.2",
    "JRU-2 JRU-38 JRU-41 JRU-47 message-129 STM-17[56]",
    "T_TRACTION_CUT_OFF T_BRAKE_* M_BRAKE_POSITION M_BRAKE_*_CONF M_NOM_ROT_MASS M_*BRAKE M_VOLTAGE "
    "Q_TRACTIONCUTOFFINTERFACE Q_SERVICEBRAKEFEEDBACK M_TRAINTYPE NID_CTRACTION Q_CAB_B M_TRAIN_DATA_ENTRY "
    "NID_NTC",
)
_free_values(
    "The on-board's own figures for the STMs",
    "SUBSET-035 6.4, 8.3.1.2, 10.1.1.4, 10.6, 12.3.1.6, 12.4, 16.3",
    "STM-[1289] STM-3[01] STM-14[13]",
    "N_ADDR_* Q_ADDR_* N_VERMINOR NID_DRV_LANG NID_DMICHANNEL M_*_CMD_AVAIL T_?B_MAXDELAY T_ODOCYCLE "
    "T_ODOMAXPROD D_RES",
)
_free_values(
    "The train's telephone numbers and home network",
    "SUBSET-026 3.5.3.7, 3.5.6",
    "message-159 JRU-24",
    "NID_RADIO NID_MN",
)
_free_values(
    "Which data an STM needs is a national matter",
    "SUBSET-035 10.7.2",
    "STM-179 STM-181 STM-183",
    "Q_DATAENTRY NID_DATA X_CAPTION X_VALUE",
)
_free_values(
    "What an STM tests, and with what result", "SUBSET-035 10.9.1", "STM-2[13]", "NID_TEST M_TESTOK X_TEXT"
)


@_freedom("An STM may ask to test at any time", "SUBSET-035 10.9.1.1")
def _test_request(mutant: Mutant, outputs: Outputs) -> object:
    return mutant.output == "STM-21" and mutant.operator in ("repeat", "insert")


@_freedom("A device may have a cold movement detector of its own", "SUBSET-026 3.15.8")
def _own_detector(mutant: Mutant, outputs: Outputs) -> object:
    return (mutant.part, mutant.was, mutant.now) == ("M_COLD_MVT", 2, 0)


@_freedom("A window may propose stored data", "SUBSET-026 5.4.3.2; ERA_ERTMS_015560 10.3")
def _proposal(mutant: Mutant, outputs: Outputs) -> object:
    return mutant.part == "offer" and "stored: true" in (mutant.was, mutant.now)


def _parts(mutant: Mutant, outputs: Outputs) -> Iterator[Mutant]:
    """A state that is dropped or moved is, for a time, as if each of its changes had been undone."""
    source = mutant.source
    assert source
    before = outputs.before(source)
    old = copy_of(before.frame if before else source.frame)
    if not before:
        getattr(old, source.kind).Clear()
    for item in items(old, source.frame):
        if item.read(old) != item.read(source.frame):
            was, now = (shown_value(old, item, item.read(frame)) for frame in (source.frame, old))
            yield replace(mutant, operator="undo", part=item.field, was=was, now=now)


_NOTHING_NEW = Freedom("A state frame that changes nothing need not be sent", "node.proto", lambda *_: False)
FREEDOMS.append(_NOTHING_NEW)


def freedom_of(mutant: Mutant, outputs: Outputs) -> Freedom | None:
    found = next((freedom for freedom in FREEDOMS if freedom.covers(mutant, outputs)), None)
    if found or mutant.part or not mutant.source or mutant.source.kind not in STATES:
        return found
    each = [freedom_of(part, outputs) for part in _parts(mutant, outputs)]
    return None if None in each else each[0] if each else _NOTHING_NEW
