"""Several parties on the radio: the two RBCs of a handover, and radio infill units."""

from etcs_orchestrator.engine.watching.rules.rule import Offences, rule, wrong
from etcs_orchestrator.engine.watching.story import hazards, parties
from etcs_orchestrator.engine.watching.story.connections import Connection, rbc_of
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.tolerances import CLOCK_MS, SKEW_MS
from etcs_wire import Record
from etcs_wire.sessions import far_end

_LAST_KNOWN_RBC = 16383
_FOR_UNITS = (136, 146, 153, 154, 155, 156, 159)  # 8.5.2
_FOR_THE_SUPERVISING_RBC = (130, 132, 137, 138, 149)


def _may_leave_unit(story: Story, call: Connection, t_ms: int) -> bool:
    """3.5.5.1 f, 3.9.3.5, 3.9.3.6; and an RBC may need the radio."""
    track, from_ms, to_ms = story.track, call.t_ms - SKEW_MS, t_ms + SKEW_MS
    return (
        any(
            not one.packet["Q_RIU"] if far_end(one.packet) == rbc_of(call.opening) else one.packet["Q_RIU"]
            for one in track.heard((133, 143), to_ms)
        )
        or not story.surely(story.level, ("L1",), from_ms, to_ms)
        or any(mode in ("SB", "SH", "SL", None) for mode in story.mode.during(from_ms, to_ms))
        or bool(track.heard((42,), to_ms))
    )


def _may_make_room(story: Story, call: Connection, t_ms: int) -> bool:
    """An RBC is given up for a third (5.15.1.5), or an accepting one while its order can have gone."""
    accepting = {far_end(order.packet) for order in parties.handovers(story, t_ms)}
    if story.profile.radio_sessions == 1 and story.track.heard((133,), t_ms + CLOCK_MS):
        return True
    if rbc_of(call.opening) not in accepting:
        return len(accepting) > 1
    changed = len(story.mode.during(call.t_ms, t_ms + SKEW_MS)) > 1 or hazards.authority_may_shrink(
        story, t_ms
    )
    replaced = len(accepting) > 1 or story.track.heard((12, 15), t_ms + CLOCK_MS, call.t_ms - SKEW_MS)
    return bool((changed or replaced) and parties.beside(story, call, t_ms))


def order_ends(order: Record, call: Connection, heard_seq: int) -> bool:
    """Whether a packet 42 ends this session: it names another to call, or this one to leave."""
    named = far_end(order) == rbc_of(call.opening)
    if order["Q_RBC"]:
        return not named
    return (
        named or order["NID_RBC"] == _LAST_KNOWN_RBC or any(fact.seq == heard_seq for fact in call.received)
    )


def may_give_way(story: Story, call: Connection, t_ms: int) -> bool:
    """Whether infill or a handover gives the train a reason to end this session."""
    return (_may_leave_unit if parties.is_unit(story, call.opening) else _may_make_room)(story, call, t_ms)


@rule("3.15.1.3.5, 3.15.1.3.6, 8.5.2", "The widest confidence interval at the border, and 2 s")
def addressee(story: Story) -> Offences:
    """An infill unit gets no message meant for an RBC, and an accepting RBC no request before the border."""
    for call in story.calls.all:
        unit = parties.is_unit(story, call.opening)
        for fact in (fact for fact in call.sent if fact.record):
            if unit and fact.number not in _FOR_UNITS:
                yield wrong(fact, f"message {fact.number} went to a radio infill unit")
            elif fact.number in _FOR_THE_SUPERVISING_RBC and parties.is_awaiting_border(
                story, call, fact.t_ms
            ):
                yield wrong(fact, f"message {fact.number} went to the accepting RBC before the border")


RULES = (addressee,)
