"""The radio: its connections, the messages that something calls for, and those that nothing does."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from etcs_orchestrator.engine.watching.rules.handover import may_give_way, order_ends
from etcs_orchestrator.engine.watching.rules.modes import LEVELS_OF
from etcs_orchestrator.engine.watching.rules.position import group_name
from etcs_orchestrator.engine.watching.rules.rule import Offences, missing, rule, wrong
from etcs_orchestrator.engine.watching.story import hazards, parties
from etcs_orchestrator.engine.watching.story.connections import Connection, rbc_of
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import NEVER, Fact, between
from etcs_orchestrator.engine.watching.story.tolerances import AGE_MS, CLOCK_MS, SKEW_MS
from etcs_orchestrator.text.names import RADIO_LEVELS
from etcs_wire.codes import LEVEL_NAMES, MODE_NAMES
from etcs_wire.sessions import far_end

_REGISTRATION_MS = 60_000  # The time that a mobile is given to notice that its network has gone.
#: The short number of EIRENE, or the value that stands for it (3.5.3.15).
_SHORT_NUMBERS = (0x1500_FFFF_FFFF_FFFF, (1 << 64) - 1)
_WAIT_MS = 15_000  # Before a message is repeated (SUBSET-026 A.3.1).
_IN_MISSION = ("FS", "LS", "SR", "OS", "UN", "SN")
_END_OF_MISSION = {"SB": (*_IN_MISSION, "NL", "RV"), "SH": _IN_MISSION}  # 5.5.2; from PT it depends.
# SUBSET-026 4.5.2
_REPORT_STANDSTILL = ("FS", "LS", "SR", "OS", "RV")
_REPORT_LEVEL = ("FS", "LS", "SR", "OS", "NL", "TR")
_REPORT_GROUP = (*_IN_MISSION, "NL", "TR", "PT", "RV")


def _is_cut_short(story: Story, earlier: Connection, call: Connection) -> bool:
    """Whether a call came twice, or on top of a working connection with that party (3.5.3.4.1)."""
    return (
        rbc_of(earlier.opening) == rbc_of(call.opening)
        and earlier.ending is None
        and earlier.opening.seq < call.opening.seq
        and call.t_ms == earlier.end_ms
        and (earlier.accepted_ms + SKEW_MS < call.t_ms or earlier.t_ms == call.t_ms)
        and call.t_ms not in story.off_ms
    )


@rule("3.5.3, 3.5.5; SUBSET-037", "2 s for a message that was under way when the connection ended")
def radio_connection(story: Story) -> Offences:
    """The train calls only an RBC that it was told of, and sends only in a session that is connected."""
    for fact, ended in story.calls.strays:
        by_train = ended and ended.ending and ended.ending.seq in {one.seq for one in story.radio}
        if not ended or by_train or fact.t_ms > ended.end_ms + SKEW_MS:
            what = f"message {fact.number}" if fact.record else f"a {fact.event} event"
            if fact.event != "disconnect" or not ended:
                yield wrong(
                    fact, f"{what} went to RBC {fact.link['nid_rbc']}, with which no connection was open"
                )
    established: dict[tuple[int, int], bool] = {}
    for call in (call for call in story.calls.all if call.opening in story.radio):
        rbc, contacts = rbc_of(call.opening), story.contacts(call.t_ms)
        dialled = call.opening.link["nid_radio"]
        told = (*rbc, _SHORT_NUMBERS[1]) in contacts or story.pressed("short_number", call.t_ms)
        short = dialled in _SHORT_NUMBERS and told
        if (*rbc, dialled) not in contacts and not short:
            yield wrong(
                call.opening,
                f"the train called RBC {rbc[1]} on {dialled:X}, a contact that it had not been given",
            )
        if all(networks == [] for networks in story.coverage.during(call.t_ms - _REGISTRATION_MS, call.t_ms)):
            yield wrong(call.opening, "the train called the RBC, though no radio network was in reach")
        if any(_is_cut_short(story, earlier, call) for earlier in story.calls.all):
            yield wrong(call.opening, f"the train called RBC {rbc[1]}, to which it was connected already")
        version_ms = next(
            (fact.t_ms for fact in call.received if fact.message.data[:1] in (b"\x20", b"\x26")), NEVER
        )
        ending = False
        for fact in call.sent:
            number = fact.number
            if number in (154, 159):
                allowed = version_ms <= fact.t_ms and not ending
            else:
                allowed = number in (146, 155, 156) or established.get(rbc, False)
            if not allowed or (ending and number != 156):
                yield wrong(
                    fact, f"message {number} was sent {'after the end' if ending else 'outside'} of a session"
                )
            established[rbc] = number == 159 or (established.get(rbc, False) and number != 155)
            ending = ending or number == 156
    for fact in story.radio:
        if fact.link["high_priority"]:
            yield wrong(fact, "the train sent with high priority, which is for emergency stops from the RBC")


@rule("3.6.5.1.8; SUBSET-026 7.4.3.1", "3 s of age")
def reported_status(story: Story) -> Offences:
    """A position report gives the train's level and mode, and the two fit together."""
    for fact in story.radio:
        if report := fact.packet(0, 1):
            level, mode = LEVEL_NAMES.get(report["M_LEVEL"]), MODE_NAMES[report["M_MODE"]]
            modes = {mode, None}
            if fact.message.version == 1:  # 6.6.3.4
                modes |= {"SH": {"PS"}, "LS": {"SN"}}.get(mode, set())
            near = story.status.during(fact.t_ms - SKEW_MS - AGE_MS, fact.t_ms + SKEW_MS)
            ntcs = story.ntc.during(fact.t_ms - SKEW_MS - AGE_MS, fact.t_ms + SKEW_MS)
            true = any(one.level in (level, None) and one.mode in modes for one in near)
            if not true or (level not in LEVELS_OF.get(mode, (level,)) and len(modes) == 2):
                yield wrong(
                    fact, f"message {fact.number} reported {level}-{mode} in {near[-1].level}-{near[-1].mode}"
                )
            elif "NID_NTC" in report and report["NID_NTC"] not in ntcs and ntcs != [None]:
                yield wrong(fact, f"message {fact.number} reported NTC {report['NID_NTC']}, not {ntcs[-1]}")


class _Due(NamedTuple):
    t_ms: int
    reason: str
    seq: int
    what: str
    wanted: Callable[[Fact], object]


def _report_of(variable: str, value: object) -> Callable[[Fact], object]:
    return lambda fact: (report := fact.packet(0, 1)) and value in (None, report[variable])


def _numbered(number: int, **values: int) -> tuple[str, Callable[[Fact], object]]:
    return f"message {number}", lambda fact: fact.number == number and values.items() <= fact.record.items()


def _reports_due(story: Story) -> Iterator[_Due]:
    """3.6.5.1.4, 5.5.3.1.3, 3.18.3.4"""
    codes = {name: code for names in (MODE_NAMES, LEVEL_NAMES) for code, name in names.items()}
    for old, span in story.mode.changes():
        t_ms, mode = span.start_ms, span.value
        if old not in (None, "NP", "PS") and mode not in (None, "NP", "PS", "SF", "IS"):
            lasted = span.end_ms > t_ms + SKEW_MS
            wanted = _report_of("M_MODE", codes[mode] if lasted and mode != "LS" else None)
            yield _Due(t_ms, f"the change to {mode}", span.seq, "a position report", wanted)
        if old in _END_OF_MISSION.get(mode, ()):
            yield _Due(t_ms, f"the change to {mode}", span.seq, *_numbered(150))
    for old, span in story.level.changes():
        t_ms = span.start_ms
        if (
            old
            and span.value in codes
            and story.surely(story.mode, _REPORT_LEVEL, t_ms - SKEW_MS, t_ms + SKEW_MS)
        ):
            wanted = _report_of("M_LEVEL", codes[span.value] if span.end_ms > t_ms + SKEW_MS else None)
            yield _Due(t_ms, f"the change to {span.value}", span.seq, "a position report", wanted)
    for t_ms in story.stops_ms:
        if story.surely(story.mode, _REPORT_STANDSTILL, t_ms - SKEW_MS, t_ms + SKEW_MS):
            yield _Due(t_ms, "standstill", 0, "a position report", _report_of("M_MODE", None))
    for passage in story.sure_lrbgs:
        t_ms = passage.end_ms
        if story.surely(story.mode, _REPORT_GROUP, t_ms - SKEW_MS, t_ms + SKEW_MS) and not story.track.heard(
            (58,), t_ms + SKEW_MS
        ):
            reason = f"group {group_name(passage.nid)}"
            yield _Due(
                t_ms, reason, passage.telegrams[-1].seq, "a position report", _report_of("M_MODE", None)
            )
    for action in story.actions:
        if "train_data" in action.value and story.may_be(story.mode, ("SB", *_IN_MISSION), action.t_ms):
            earlier = story.entries("train_data", action.t_ms - 1, story.entered_ms(("SB",), action.t_ms))
            if action.value["train_data"] not in earlier and story.mode.at(action.t_ms) != "SB":
                yield _Due(story.taken_ms(action), "the entry of train data", action.seq, *_numbered(129))


def _answers_due(story: Story, call: Connection) -> Iterator[_Due]:
    """3.5.3.7, 3.5.5.2, 3.10.1.4, 3.16.3.5"""
    open_ms = call.first_sent(159)
    for fact in call.received:
        reason, record = f"message {fact.number}", fact.record
        if not story.track.is_orderly(fact):
            continue
        if fact.number == 32 and fact.t_ms <= open_ms and call.first_sent(155) <= fact.t_ms:
            yield _Due(
                fact.t_ms, reason, fact.seq, *_numbered(159 if record["M_VERSION"] >> 4 in (1, 2) else 154)
            )
        if fact.t_ms < open_ms:
            continue
        if record["M_ACK"] and not fact.link["high_priority"]:
            yield _Due(fact.t_ms, reason, fact.seq, *_numbered(146, T_TRAIN_2=record["T_TRAIN"]))
        before = fact.t_ms - SKEW_MS, fact.t_ms - 1
        heeded = fact.number == 16 and story.surely(story.mode, ("FS", "LS", "SR", "OS"), *before)
        if (
            heeded
            and story.surely(story.level, RADIO_LEVELS, *before)
            and parties.is_in_charge(story, call, fact.t_ms)
        ):
            yield _Due(fact.t_ms, reason, fact.seq, *_numbered(147, NID_EM=record["NID_EM"]))
    if open_ms < NEVER and not parties.is_unit(story, call.opening):
        yield _Due(open_ms, "the start of the session", 0, "a position report", _report_of("M_MODE", None))
        if story.surely(story.mode, _IN_MISSION, open_ms - SKEW_MS, open_ms + SKEW_MS):
            yield _Due(open_ms, "the start of the session", 0, *_numbered(129))


def _is_owed_to(story: Story, call: Connection, due: _Due) -> bool:
    """Both RBCs of a handover get reports and the end of mission (3.15.1.3.4); an infill unit neither."""
    both = due.what != "message 129" and parties.is_one_of_two(story, call, due.t_ms)
    return both or parties.is_in_charge(story, call, due.t_ms)


@rule(
    "3.5.3.7, 3.6.5.1.4, 3.15.1.3.4, 3.10.1.4, 3.16.3.5, 3.18.3.4, 5.5.3",
    "2 s each way; none is due while the connection is down",
)
def reports_due(story: Story) -> Offences:
    """In a session, each change of mode or level, group, standstill and request has its report or answer."""
    reports = list(_reports_due(story)) if story.calls.all else []
    for call in story.calls.all:
        open_ms, end_ms = call.first_sent(159), min(call.first_sent(156), call.end_ms)
        dues = [
            due for due in reports if open_ms + SKEW_MS < due.t_ms < end_ms and _is_owed_to(story, call, due)
        ]
        dues += _answers_due(story, call)
        for due in dues:
            allowed_ms = SKEW_MS + story.lag_ms
            owed = due.t_ms + allowed_ms < end_ms and due.t_ms <= story.now_ms and story.is_working(due.t_ms)
            near = between(call.sent, due.t_ms - allowed_ms, due.t_ms + allowed_ms)
            if owed and not any(map(due.wanted, near)):
                yield missing(due.what, due.t_ms, allowed_ms, due.reason, due.seq)


def _may_end_session(story: Story, call: Connection, t_ms: int) -> bool:
    """3.5.5.1, 3.5.3.5.2, 3.5.4, 3.16.3.4.3"""
    track, to_ms = story.track, t_ms + CLOCK_MS
    orders = track.heard((42,), to_ms, call.t_ms - SKEW_MS)
    unanswered = len(between(call.sent, t_ms - 4 * _WAIT_MS - SKEW_MS, t_ms - _WAIT_MS + SKEW_MS)) >= 3
    choices = [
        one
        for one in between(story.actions, call.t_ms, to_ms)
        if one.value.keys() & {"level", "rbc_contact", "radio_network", "revalidate"}
        or one.value.get("press") in ("last_rbc", "short_number", "radio_network", "isolate")
    ]
    return (
        any(order_ends(one.packet, call, one.seq) for one in orders)
        or may_give_way(story, call, t_ms)
        or call.first_sent(154) <= t_ms
        or bool(track.messages((40,), to_ms) or choices)
        or ("none" in story.cab.during(t_ms - SKEW_MS, to_ms) and story.may_be(story.mode, ("SB",), t_ms))
        or unanswered
        or story.may_be(story.mode, ("SF", "IS", "NP"), t_ms)
    )


def _is_called_for(story: Story, call: Connection, fact: Fact) -> object:
    track, t_ms, record = story.track, fact.t_ms, fact.record
    earlier = [one for one in call.sent if one.seq < fact.seq and one.number == fact.number]
    recent = [one for one in earlier if one.t_ms > t_ms - _WAIT_MS + SKEW_MS]
    match fact.number:
        case 129:
            occasions = len(story.entries("train_data", t_ms)) + len(story.entries("revalidate", t_ms)) + 1
            occasions += len(story.train_data_inputs(t_ms))
            return len(recent) < occasions + len(story.entries("running_number", t_ms)) * (
                fact.message.version == 1
            )
        case 130:
            return story.entries("press", t_ms).count("shunting") > len(recent)
        case 132:
            reasons = record.get("Q_MARQSTREASON")
            causes = (
                story.pressed("start", t_ms),
                *2 * [track.heard((57,), t_ms)],
                hazards.authority_may_shrink(story, t_ms),
                track.heard((90,), t_ms),
            )
            return (
                any(causes)
                if reasons is None
                else reasons and all(cause for bit, cause in enumerate(causes) if reasons >> bit & 1)
            )
        case 137 | 138:
            return any(one.record["T_TRAIN"] == record["T_TRAIN_2"] for one in track.messages((9,), t_ms))
        case 146:
            asked = [
                one
                for one in between(track.radio, 0, t_ms)
                if one.record.get("M_ACK") and one.record["T_TRAIN"] == record["T_TRAIN_2"]
            ]
            return len(asked) > sum(one.record["T_TRAIN_2"] == record["T_TRAIN_2"] for one in earlier)
        case 147:
            stops = [
                one for one in track.messages((15, 16), t_ms) if one.record["NID_EM"] == record["NID_EM"]
            ]
            return len(stops) > sum(one.record["NID_EM"] == record["NID_EM"] for one in earlier)
        case 149:
            return story.pressed("track_ahead_free", t_ms)
        case 150:
            modes = story.mode.during(call.t_ms - SKEW_MS, t_ms + SKEW_MS)
            return (
                len(modes) > 1
                and story.may_be(story.mode, ("SB", "SH", "SL", "PS"), t_ms)
                and len(recent) < len(modes) - 1
            )
        case 153:
            signal = record["NID_C"], record["NID_BG"]
            return any(
                (one.packet["NID_C_2"], one.packet["NID_BG"]) == signal
                and far_end(one.packet) == rbc_of(fact)
                for one in track.heard((133,), t_ms)
            )
        case 154:
            return any(one.record["M_VERSION"] >> 4 not in (1, 2) for one in track.messages((32,), t_ms))
        case 155 | 159:
            return not recent
        case 156:
            return _may_end_session(story, call, t_ms) and not recent
        case 157:
            return story.may_be(story.mode, ("SB",), t_ms)
        case 158:
            return "text" in story.entries("acknowledge", t_ms) and any(
                one.packet.get("NID_TEXTMESSAGE") == record["NID_TEXTMESSAGE"]
                for one in track.heard((72, 76), t_ms)
            )
    return True  # Nothing forbids a further position report.


@rule("3.5.3.4, 3.5.5.1, 3.8.2, 5.5.2, 5.6", "2 s from the cause")
def message_cause(story: Story) -> Offences:
    """Each call, request, answer, end of mission and end of session has something in the run behind it."""
    for call in story.calls.all:
        ordered = story.track.heard((42, 131, 133), call.t_ms + CLOCK_MS)
        chosen = any(one["level"].upper() in RADIO_LEVELS for one in story.entries("level", call.t_ms))
        if call.opening in story.radio and not (
            ordered or chosen or story.may_be(story.level, RADIO_LEVELS, call.t_ms)
        ):
            yield wrong(call.opening, "the train called the RBC with nothing to cause it")
        for fact in call.sent:
            if fact.record and not _is_called_for(story, call, fact):
                yield wrong(fact, f"message {fact.number} was sent with nothing to cause it")
        if (
            call.ending in story.radio
            and call.ending
            and call.first_sent(159) < NEVER == call.first_sent(156)
        ):
            reset = story.track.contact_supervised(call.end_ms) or story.track.heard((68,), call.end_ms)
            if not reset and not _may_end_session(story, call, call.end_ms):
                yield wrong(call.ending, "the train released the connection in the middle of a session")


RULES = (radio_connection, reported_status, reports_due, message_cause)
