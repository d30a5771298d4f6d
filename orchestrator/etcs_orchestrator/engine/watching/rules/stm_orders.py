"""Safety: the state orders that the on-board may give an STM, and those that it must (SUBSET-035 10.3.2)."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from etcs_orchestrator.engine.watching.rules.rule import Offences, missing, rule, wrong
from etcs_orchestrator.engine.watching.story import association, hazards
from etcs_orchestrator.engine.watching.story.connections import (
    CONFIRM_MS,
    STM_TRANSITIONS,
    Stm,
    reported_state,
)
from etcs_orchestrator.engine.watching.story.story import Status, Story
from etcs_orchestrator.engine.watching.story.timeline import Fact, Timeline, between, joined
from etcs_orchestrator.engine.watching.story.tolerances import CLOCK_MS
from etcs_wire.codes import STM_STATE_NAMES

DELAY = "The longest of the profile's delays Ts1 to Ts8 and Ts12 to Ts17 and its part_delays, and 0.5 s"
_ACTIVE_MODES = ("SN", "SL", "NL")
_ENDS_ACTIVITY = ("TR", "SB", "SH")
_DATA_MS = 10_000  # 10.7.4.7, 10.8.1.5


def _requests(stm: Stm, to_ms: int, from_ms: int = 0) -> list[str | None]:
    return [
        STM_STATE_NAMES.get(packet["NID_STMSTATEREQUEST"]) for _, packet in stm.packets(13, to_ms, from_ms)
    ]


def _may_have_failed(story: Story, stm: Stm, t_ms: int) -> bool:
    """Whether any of the conditions A16 to Q16 can hold."""
    slack_ms, said = story.stm_delay_ms, between(stm.said, 0, t_ms)
    reports = [span for span in stm.reported.spans(0, t_ms) if span.seq]
    ordered = [order.removeprefix("C-") for fact, order in stm.orders if fact.t_ms <= t_ms]
    states = ["NP", *(span.value for span in reports)]
    unordered = any(
        new not in ("PO", "FA") and (new not in ordered or new not in STM_TRANSITIONS.get(old, ()))
        for old, new in pairwise(states)
    )
    bad_request = any(
        STM_STATE_NAMES.get(packet["NID_STMSTATEREQUEST"])
        not in STM_TRANSITIONS.get(stm.reported.at(fact.t_ms), ())
        or stm.reported.at(fact.t_ms) in ("CS", "HS", "DA")
        for fact, packet in stm.packets(13, t_ms)
    )
    unanswered = any(
        order.removeprefix("C-")
        not in stm.reported.during(fact.t_ms + 1, fact.t_ms + CONFIRM_MS.get(order, 10_000) - slack_ms)
        for fact, order in stm.orders
        if order != "FA" and fact.t_ms + CONFIRM_MS.get(order, 10_000) - slack_ms <= t_ms
    )
    silent = any(
        all(
            part["Q_FOLLOWING"]
            for _, part in stm.packets(
                183 if fact.packet(182) else 179, fact.t_ms + _DATA_MS - slack_ms, fact.t_ms
            )
        )
        for fact in between(stm.told, 0, t_ms - _DATA_MS + slack_ms)
        if fact.packet(175, 180, 182)
    )
    entered_unready = any(
        association.serves(story, stm).during(t_ms - slack_ms, t_ms + slack_ms)
    ) and not all(stm.available.during(t_ms - slack_ms, t_ms - 1))
    hasty = bool(_requests(stm, t_ms)) and not stm.packets(181, stm.packets(13, t_ms)[0][0].t_ms)
    ended = any(one.ending and one.end_ms <= t_ms for one in stm.connections)
    garbled = any(not fact.packet(15) for fact in said)
    # To an on-board that has just been switched on, every STM is in NP (B16).
    first = between(said, story.power_on_ms(t_ms), t_ms)[:1]
    outlasted = any(reported_state(fact) != "PO" for fact in first)
    return (
        unordered
        or bad_request
        or unanswered
        or silent
        or entered_unready
        or hasty
        or ended
        or garbled
        or outlasted
        or bool(stm.packets(18, t_ms))
        or "PO" in states[2:]
    )


def _has_cause(story: Story, stm: Stm, fact: Fact, order: str, state: str) -> bool:
    t_ms, slack_ms = fact.t_ms, story.stm_delay_ms
    # A condition that came about while the last order was unconfirmed waits for that (10.3.3.1).
    from_ms = max((one.t_ms for one, _ in stm.orders if one.seq < fact.seq), default=0) - slack_ms
    near_ms, to_ms = t_ms - slack_ms - CLOCK_MS, t_ms + slack_ms
    serves, modes = association.serves(story, stm), story.mode.during(from_ms, to_ms)
    if order == "FA":
        return _may_have_failed(story, stm, t_ms)
    if state in ("PO", "CO", "DE"):
        return order in _requests(stm, t_ms, from_ms)
    if order == "DA":
        in_mode = any(mode in (*_ACTIVE_MODES, None) for mode in story.mode.during(near_ms, to_ms))
        return in_mode and any(one is not False for one in serves.during(near_ms, to_ms))
    if order == "HS":
        announced = any(
            stm.nid in association.candidates(story, one.nid_ntc, t_ms)
            for one in hazards.level_orders(story, "LNTC", t_ms)
        )
        return announced or (
            story.may_be(story.mode, ("SB",), t_ms)
            and any(one is not False for one in serves.during(near_ms, to_ms))
        )
    left = any(one is not True for one in serves.during(max(from_ms, near_ms), to_ms))
    to_other_ntc = any(
        level in ("LNTC", None) and association.candidates(story, ntc, to_ms) != {stm.nid}
        for level in story.level.during(near_ms, to_ms)
        for ntc in story.ntc.during(near_ms, to_ms)
    )
    if order == "C-CS":
        return to_other_ntc
    if state == "DA":
        elsewhere = any(level != "LNTC" for level in story.level.during(from_ms, to_ms))
        return (left and elsewhere) or any(mode in (*_ENDS_ACTIVITY, None) for mode in modes)
    # From HS: the announcement is gone or replaced, or the mode or the desk has ended the stand-by.
    stirred = (
        len(modes) > 1
        or len(story.cab.during(from_ms, t_ms)) > 1
        or len(story.level.during(from_ms, to_ms)) > 1
    )
    replaced = story.track.heard((41, 46), t_ms, from_ms + slack_ms) or story.entries("level", t_ms, from_ms)
    return stirred or bool(replaced) or hazards.override_possible(story, t_ms)


@rule("SUBSET-035 10.3.2.2, 10.3.2.4, 10.3.2.7", DELAY)
def stm_order_cause(story: Story) -> Offences:
    """Each state order is one that the table has for the STM's state, and one of its conditions can hold."""
    for stm in story.stms:
        for index, (fact, order) in enumerate(stm.orders):
            states = set(stm.reported.during(fact.t_ms - story.stm_delay_ms, fact.t_ms))
            target = order.removeprefix("C-")
            allowed = [state for state in states if order == "FA" or target in STM_TRANSITIONS.get(state, ())]
            allowed = [state for state in allowed if order != "C-CS" or state == "DA"]
            last = stm.orders[index - 1] if index else None
            waiting = (
                last
                and order != "FA"
                and not any(
                    one.start_ms >= last[0].t_ms and one.seq
                    for one in stm.reported.spans(last[0].t_ms, fact.t_ms)
                )
            )
            if not allowed:
                yield wrong(
                    fact, f"STM {stm.nid} was ordered to {order} while in {stm.reported.at(fact.t_ms)}"
                )
            elif (
                waiting and last and last[1] != "C-CS" and all(stm.connected.during(last[0].t_ms, fact.t_ms))
            ):
                yield wrong(
                    fact,
                    f"STM {stm.nid} was ordered to {order} before it had confirmed the order to {last[1]}",
                )
            elif not any(_has_cause(story, stm, fact, order, state) for state in allowed):
                yield wrong(fact, f"STM {stm.nid} was ordered to {order} with nothing to cause it")


def _order_due(
    nid: int, state: str, status: Status, serves: bool | None, cab: str, announced: int | None, *others: str
) -> str | None:
    """What the lasting conditions of 10.3.2.4 call for, given the state reported while no order is open."""
    if state == "DA" and (serves is False or status.mode in _ENDS_ACTIVITY):
        return "CS"
    if state in ("CS", "HS") and serves and status.mode in _ACTIVE_MODES and "DA" not in others:
        return "DA"
    if state == "CS" and "HS" not in others and announced == nid and status.mode not in ("SB", "SH", None):
        return "HS"
    if state == "HS" and (status.mode == "SH" or (status.mode == "SB" and cab == "none")):
        return "CS"
    return None


def _sole_stm(story: Story, nid_ntc: int | None, t_ms: int) -> int | None:
    possible = association.candidates(story, nid_ntc, t_ms)
    return possible.pop() if len(possible) == 1 else None


def _steady_demands(story: Story, stm: Stm) -> Iterator[Any]:
    announced = story.display.map(
        lambda display: display.get("announced_ntc") if "LE08" in display["symbols"] else None
    )
    announced = Timeline(
        None,
        (
            (span.start_ms, span.seq, _sole_stm(story, span.value, span.start_ms))
            for span in announced.spans()
        ),
    )
    others = [other.reported for other in story.stms if other is not stm]
    due = joined(
        lambda *values: _order_due(stm.nid, *values),
        stm.settled,
        story.status,
        association.serves(story, stm),
        story.cab,
        announced,
        *others,
    )
    return (span for span in due.spans(0) if span.value)


@rule("SUBSET-035 10.3.2.6", DELAY)
def stm_order_due(story: Story) -> Offences:
    """An STM gets the state order that a change of level or mode, its request or its silence demands."""
    for stm in story.stms:
        allowed_ms = story.stm_delay_ms + story.lag_ms
        name = f"STM {stm.nid}"
        for span in _steady_demands(story, stm):
            if span.end_ms - span.start_ms > allowed_ms and story.is_working(span.start_ms):
                level, mode = story.status.at(span.start_ms)
                reason = f"{name} being in {stm.reported.at(span.start_ms)} in {level}-{mode}"
                yield missing(f"an order to {span.value}", span.start_ms, allowed_ms, reason, span.seq)
        for fact, packet in stm.packets(13, story.now_ms):
            wanted, t_ms = STM_STATE_NAMES.get(packet["NID_STMSTATEREQUEST"]), fact.t_ms
            ignored = len(stm.settled.during(t_ms + 1, t_ms + allowed_ms)) == 1 and stm.settled.at(t_ms) in (
                "PO",
                "CO",
                "DE",
            )
            if ignored and wanted != "DE" and story.is_working(t_ms):  # DE also waits for train data (A3).
                yield missing("an order", t_ms, allowed_ms, f"the request of {name} for {wanted}", fact.seq)
        for fact, order in stm.orders:
            limit_ms = CONFIRM_MS.get(order, 10_000) + allowed_ms
            open_order = stm.settled.during(fact.t_ms + 1, fact.t_ms + limit_ms) == ["ordered"]
            if open_order and order not in ("FA", "C-CS") and fact.t_ms + limit_ms <= story.now_ms:
                yield missing(
                    "an order to FA", fact.t_ms, limit_ms, f"the unconfirmed order to {order}", fact.seq
                )


RULES = (stm_order_cause, stm_order_due)
