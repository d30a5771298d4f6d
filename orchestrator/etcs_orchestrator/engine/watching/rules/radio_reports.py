"""Safety: the reports and answers that the train owes the RBC."""

from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import NamedTuple

from etcs_orchestrator.engine.watching.rules.position import group_name
from etcs_orchestrator.engine.watching.rules.rule import Offences, missing, rule
from etcs_orchestrator.engine.watching.story import parties
from etcs_orchestrator.engine.watching.story.connections import Connection, rbc_of
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import NEVER, Fact, between
from etcs_orchestrator.engine.watching.story.tolerances import SKEW_MS
from etcs_orchestrator.text.names import RADIO_LEVELS
from etcs_wire.codes import M_LEVEL, M_MODE
from etcs_wire.sessions import far_end

_BOTH_DIRECTIONS = 2  # Q_DIR
_IN_MISSION = ("FS", "LS", "SR", "OS", "UN", "SN")
_END_OF_MISSION = {"SB": (*_IN_MISSION, "NL", "RV"), "SH": _IN_MISSION}  # 5.5.2; from PT it depends.
# SUBSET-026 4.5.2
_REPORT_STANDSTILL = ("FS", "LS", "SR", "OS", "RV")
_REPORT_LEVEL = ("FS", "LS", "SR", "OS", "NL", "TR")
_REPORT_GROUP = (*_IN_MISSION, "NL", "TR", "PT", "RV")


class _Awaited(NamedTuple):
    what: str
    values: dict[str, int]
    packets: tuple[int, ...] = ()  # One of which has the values, if not the message itself.

    def fits(self, fact: Fact) -> bool:
        part = fact.packet(*self.packets) if self.packets else fact.record
        return part is not None and self.values.items() <= part.items()


class _Due(NamedTuple):
    t_ms: int
    reason: str
    seq: int
    awaited: _Awaited
    #: From when it may have been sent, if that is longer before than the usual delay.
    from_ms: int = NEVER


def _report(**values: int) -> _Awaited:
    return _Awaited("a position report", values, (0, 1))


def _message(number: int, **values: int) -> _Awaited:
    return _Awaited(f"message {number}", values | {"NID_MESSAGE": number})


def _is_surely_in(story: Story, modes: tuple[str, ...], t_ms: int) -> bool:
    return story.surely(story.mode, modes, t_ms - SKEW_MS, t_ms + SKEW_MS)


def _for_modes(story: Story) -> Iterator[_Due]:
    """3.6.5.1.4 b, 5.5.3.1.3"""
    for old, span in story.mode.changes():
        t_ms, mode, reason = span.start_ms, span.value, f"the change to {span.value}"
        if old not in (None, "NP", "PS") and mode not in (None, "NP", "PS", "SF", "IS"):
            # A mode may be over before its report, and version 1 has no code for LS.
            named = span.end_ms > t_ms + SKEW_MS and mode != "LS"
            yield _Due(t_ms, reason, span.seq, _report(M_MODE=M_MODE[mode]) if named else _report())
        if old in _END_OF_MISSION.get(mode, ()):
            yield _Due(t_ms, reason, span.seq, _message(150))


def _for_levels(story: Story) -> Iterator[_Due]:
    for old, span in story.level.changes():
        t_ms, level = span.start_ms, span.value
        if old and level in M_LEVEL and _is_surely_in(story, _REPORT_LEVEL, t_ms):
            awaited = _report(M_LEVEL=M_LEVEL[level]) if span.end_ms > t_ms + SKEW_MS else _report()
            yield _Due(t_ms, f"the change to {level}", span.seq, awaited)


def _for_stops(story: Story) -> Iterator[_Due]:
    """3.6.5.1.4 a"""
    for t_ms in story.stops_ms:
        if _is_surely_in(story, _REPORT_STANDSTILL, t_ms):
            yield _Due(t_ms, "standstill", 0, _report())


def _for_groups(story: Story) -> Iterator[_Due]:
    """3.6.5.1.4 j"""
    for passage in story.sure_lrbgs:
        t_ms = passage.end_ms
        if _is_surely_in(story, _REPORT_GROUP, t_ms) and not story.track.heard((58,), t_ms + SKEW_MS):
            yield _Due(t_ms, f"group {group_name(passage.nid)}", passage.telegrams[-1].seq, _report())


def _for_train_data(story: Story) -> Iterator[_Due]:
    """3.18.3.4"""
    for action in story.actions:
        if "train_data" in action.value and story.may_be(story.mode, ("SB", *_IN_MISSION), action.t_ms):
            earlier = story.entries("train_data", action.t_ms - 1, story.entered_ms(("SB",), action.t_ms))
            if action.value["train_data"] not in earlier and story.mode.at(action.t_ms) != "SB":
                yield _Due(story.taken_ms(action), "the entry of train data", action.seq, _message(129))


def _for_running_number(story: Story, call: Connection) -> Iterator[_Due]:
    """3.18.4.5.4. Start of mission gives it no fixed place, so there it may wait until the mission starts."""
    open_ms = call.first_sent(159)
    if story.track.heard((140,), story.now_ms) or any(fact.message.version == 1 for fact in call.sent[2:]):
        return
    for action in (one for one in story.actions if "running_number" in one.value):
        from_ms = max(story.taken_ms(action), open_ms)
        if from_ms > story.now_ms or story.entered_ms(("NP", "SB", "SH", "SL", None), from_ms) > action.t_ms:
            continue
        mode = story.mode.span_at(from_ms)
        t_ms = mode.end_ms if mode.value == "SB" else from_ms
        repeated = story.entries("running_number", action.t_ms - 1)[-1:] == [action.value["running_number"]]
        if not repeated and story.mode.at(t_ms) in _IN_MISSION and parties.is_in_charge(story, call, from_ms):
            awaited = _Awaited("the running number", {}, (5,))
            yield _Due(t_ms, "the mission with that RBC", action.seq, awaited, action.t_ms)


def _heeds_stops(story: Story, call: Connection, t_ms: int) -> bool:
    """4.8.3, 4.8.4"""
    return (
        story.surely(story.mode, ("FS", "LS", "SR", "OS"), t_ms - SKEW_MS, t_ms - 1)
        and story.surely(story.level, RADIO_LEVELS, t_ms - SKEW_MS, t_ms - 1)
        and parties.is_in_charge(story, call, t_ms)
    )


def _orders_the_end(story: Story, fact: Fact) -> bool:
    """3.5.5.1 a, where the order holds whichever way the train faces."""
    order = fact.packet(42)
    if not order or order["Q_RBC"] or order["Q_DIR"] != _BOTH_DIRECTIONS or far_end(order) != rbc_of(fact):
        return False
    return _is_surely_in(story, ("SB", "SH", *_IN_MISSION), fact.t_ms)


def _answers(story: Story, call: Connection) -> Iterator[_Due]:
    """3.5.3.7, 3.5.5.2, 3.10.1.4, 3.16.3.5"""
    open_ms = call.first_sent(159)
    for fact in filter(story.track.is_orderly, call.received):
        t_ms, record = fact.t_ms, fact.record
        due = partial(_Due, t_ms, f"message {fact.number}", fact.seq)
        if fact.number == 32 and call.first_sent(155) <= t_ms <= open_ms:
            yield due(_message(159 if record["M_VERSION"] >> 4 in (1, 2) else 154))
        if t_ms < open_ms:
            continue
        if record["M_ACK"] and not fact.link["high_priority"]:
            yield due(_message(146, T_TRAIN_2=record["T_TRAIN"]))
        if fact.number == 16 and _heeds_stops(story, call, t_ms):
            yield due(_message(147, NID_EM=record["NID_EM"]))
        if _orders_the_end(story, fact) and parties.is_in_charge(story, call, t_ms):
            yield due(_message(156))


def _for_new_session(story: Story, call: Connection) -> Iterator[_Due]:
    """3.6.5.1.4 h, 3.18.3.4"""
    open_ms = call.first_sent(159)
    if open_ms < NEVER and not parties.is_unit(story, call.opening):
        yield _Due(open_ms, "the start of the session", 0, _report())
        if _is_surely_in(story, _IN_MISSION, open_ms):
            yield _Due(open_ms, "the start of the session", 0, _message(129))
        yield from _for_running_number(story, call)


def _is_owed_to(story: Story, call: Connection, due: _Due) -> bool:
    """Both RBCs of a handover get reports and the end of mission (3.15.1.3.4); an infill unit neither."""
    both = due.awaited.what != "message 129" and parties.is_one_of_two(story, call, due.t_ms)
    return both or parties.is_in_charge(story, call, due.t_ms)


@rule(
    "3.5.3.7, 3.5.5.1, 3.6.5.1.4, 3.15.1.3.4, 3.10.1.4, 3.16.3.5, 3.18.3.4, 3.18.4.5.4, 5.5.3",
    "2 s each way; none is due while the connection is down",
)
def reports_due(story: Story) -> Offences:
    """In a session, each change of mode or level, group, standstill and request has its report or answer."""
    if not story.calls.all:
        return
    in_turn = [story.keep(find(story)) for find in (_for_modes, _for_levels, _for_stops, _for_groups)]
    entries = list(_for_train_data(story))
    for call in story.calls.all:
        open_ms, end_ms = call.first_sent(159), min(call.first_sent(156), call.end_ms)
        reports = chain(*(between(dues, open_ms, end_ms) for dues in in_turn), entries)
        in_session = (due for due in reports if open_ms + SKEW_MS < due.t_ms < end_ms)
        to_this_rbc = (due for due in in_session if _is_owed_to(story, call, due))
        for due in chain(to_this_rbc, _answers(story, call), _for_new_session(story, call)):
            allowed_ms = SKEW_MS + story.lag_ms
            owed = due.t_ms + allowed_ms < end_ms and due.t_ms <= story.now_ms and story.is_working(due.t_ms)
            near = between(call.sent, min(due.from_ms, due.t_ms - allowed_ms), due.t_ms + allowed_ms)
            if owed and not any(map(due.awaited.fits, near)):
                yield missing(due.awaited.what, due.t_ms, allowed_ms, due.reason, due.seq)


RULES = (reports_due,)
