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
from etcs_orchestrator.engine.watching.story.status import Status
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import Fact, Span, Timeline, between, joined
from etcs_orchestrator.engine.watching.story.tolerances import CLOCK_MS
from etcs_orchestrator.text.names import ACK_REQUEST
from etcs_wire.codes import STM_STATE_NAMES

DELAY = "The longest of the profile's delays Ts1 to Ts8 and Ts12 to Ts17 and its part_delays, and 0.5 s"
_ACTIVE_MODES = ("SN", "SL", "NL")
_ENDS_ACTIVITY = ("TR", "SB", "SH")
_DATA_MS = 10_000  # 10.7.4.7, 10.8.1.5


def _requests(stm: Stm, to_ms: int, from_ms: int = 0) -> list[str | None]:
    return [
        STM_STATE_NAMES.get(packet["NID_STMSTATEREQUEST"]) for _, packet in stm.packets(13, to_ms, from_ms)
    ]


def _changed_state_unordered(stm: Stm, t_ms: int) -> bool:
    """B16"""
    ordered = [order.removeprefix("C-") for fact, order in stm.orders if fact.t_ms <= t_ms]
    states = ["NP", *(span.value for span in stm.reported.spans(0, t_ms) if span.seq)]
    return "PO" in states[2:] or any(
        new not in ("PO", "FA") and (new not in ordered or new not in STM_TRANSITIONS.get(old, ()))
        for old, new in pairwise(states)
    )


def _outlasted_the_onboard(story: Story, stm: Stm, t_ms: int) -> bool:
    """To an on-board that has just been switched on, every STM is in NP (B16)."""
    first = between(stm.said, story.power_on_ms(t_ms), t_ms)[:1]
    return any(reported_state(fact) != "PO" for fact in first)


def _asked_wrongly(stm: Stm, t_ms: int) -> bool:
    """For a state that it may not ask for (A16), or before it had said whether it needs data (L16)."""
    requests = stm.packets(13, t_ms)
    for fact, packet in requests:
        state, wanted = stm.reported.at(fact.t_ms), STM_STATE_NAMES.get(packet["NID_STMSTATEREQUEST"])
        if state in ("CS", "HS", "DA") or wanted not in STM_TRANSITIONS.get(state, ()):
            return True
    return bool(requests) and not stm.packets(181, requests[0][0].t_ms)


def _left_order_unconfirmed(stm: Stm, t_ms: int, slack_ms: int) -> bool:
    """C16 to E16"""
    for fact, order in stm.orders:
        due_ms = fact.t_ms + CONFIRM_MS.get(order, 10_000) - slack_ms
        confirmed = order.removeprefix("C-") in stm.reported.during(fact.t_ms + 1, due_ms)
        if order != "FA" and due_ms <= t_ms and not confirmed:
            return True
    return False


def _left_data_unanswered(stm: Stm, t_ms: int, slack_ms: int) -> bool:
    """N16, O16"""
    for fact in between(stm.told, 0, t_ms - _DATA_MS + slack_ms):
        if fact.packet(175, 180, 182):
            parts = stm.packets(183 if fact.packet(182) else 179, fact.t_ms + _DATA_MS - slack_ms, fact.t_ms)
            if all(part["Q_FOLLOWING"] for _, part in parts):
                return True
    return False


def _was_needed_unready(story: Story, stm: Stm, t_ms: int) -> bool:
    """I16"""
    slack_ms = story.stm_delay_ms
    needed = any(association.serves(story, stm).during(t_ms - slack_ms, t_ms + slack_ms))
    return needed and not all(stm.available.during(t_ms - slack_ms, t_ms - 1))


def _may_have_failed(story: Story, stm: Stm, t_ms: int) -> bool:
    """Whether any of the conditions A16 to Q16 can hold."""
    return (
        _changed_state_unordered(stm, t_ms)
        or _outlasted_the_onboard(story, stm, t_ms)
        or _asked_wrongly(stm, t_ms)
        or _left_order_unconfirmed(stm, t_ms, story.stm_delay_ms)
        or _left_data_unanswered(stm, t_ms, story.stm_delay_ms)
        or _was_needed_unready(story, stm, t_ms)
        or any(one.ending and one.end_ms <= t_ms for one in stm.connections)  # H16, P16
        or any(not fact.packet(15) for fact in between(stm.said, 0, t_ms))
        or bool(stm.packets(18, t_ms))  # A national trip: F16, Q16
    )


class _Order:
    """A state order. Each method says whether a condition of 10.3.2.4 for one of its kind can hold."""

    def __init__(self, story: Story, stm: Stm, fact: Fact) -> None:
        self.story, self.stm, self.t_ms = story, stm, fact.t_ms
        slack_ms = story.stm_delay_ms
        self.last_order_ms = max((one.t_ms for one, _ in stm.orders if one.seq < fact.seq), default=0)
        # A condition that came about while the last order was unconfirmed waits for that (10.3.3.1).
        self.from_ms, self.to_ms = self.last_order_ms - slack_ms, fact.t_ms + slack_ms
        self.near = fact.t_ms - slack_ms - CLOCK_MS, self.to_ms
        self.serves, self.modes = association.serves(story, stm), story.mode.during(self.from_ms, self.to_ms)

    def has_cause(self, order: str, state: str) -> bool:
        if order == "FA":
            return _may_have_failed(self.story, self.stm, self.t_ms)
        if state in ("PO", "CO", "DE"):
            return order in _requests(self.stm, self.t_ms, self.from_ms)
        if order == "CS":
            return self.ends_activity() if state == "DA" else self.ends_standby()
        return {"DA": self.activates, "HS": self.prepares, "C-CS": self.hands_over}[order]()

    def may_serve_level(self) -> bool:
        return any(one is not False for one in self.serves.during(*self.near))

    def activates(self) -> bool:
        in_mode = any(mode in (*_ACTIVE_MODES, None) for mode in self.story.mode.during(*self.near))
        return in_mode and self.may_serve_level()

    def prepares(self) -> bool:
        story, t_ms = self.story, self.t_ms
        orders = hazards.level_orders(story, "LNTC", t_ms)
        announced = any(self.stm.nid in association.candidates(story, one.nid_ntc, t_ms) for one in orders)
        return announced or (story.may_be(story.mode, ("SB",), t_ms) and self.may_serve_level())

    def hands_over(self) -> bool:
        story = self.story
        return any(level in ("LNTC", None) for level in story.level.during(*self.near)) and any(
            association.candidates(story, ntc, self.to_ms) != {self.stm.nid}
            for ntc in story.ntc.during(*self.near)
        )

    def ends_activity(self) -> bool:
        left = any(one is not True for one in self.serves.during(max(self.from_ms, self.near[0]), self.to_ms))
        elsewhere = any(level != "LNTC" for level in self.story.level.during(self.from_ms, self.to_ms))
        return (left and elsewhere) or any(mode in (*_ENDS_ACTIVITY, None) for mode in self.modes)

    def ends_standby(self) -> bool:
        """The announcement is gone or replaced, or the mode or the desk has changed."""
        story, t_ms = self.story, self.t_ms
        return bool(
            len(self.modes) > 1
            or len(story.cab.during(self.from_ms, t_ms)) > 1
            or len(story.level.during(self.from_ms, self.to_ms)) > 1
            or story.track.heard((41, 46), t_ms, self.last_order_ms)
            or story.entries("level", t_ms, self.from_ms)
            or hazards.override_possible(story, t_ms)
        )


def _is_in_table(state: str, order: str) -> bool:
    """10.3.2.2"""
    return state == "DA" if order == "C-CS" else order == "FA" or order in STM_TRANSITIONS.get(state, ())


def _awaited(stm: Stm, index: int) -> str | None:
    """The order before that one, if it still had to be confirmed (10.3.3.1)."""
    if not index:
        return None
    (before, order), (fact, _) = stm.orders[index - 1 : index + 1]
    reports = stm.reported.spans(before.t_ms, fact.t_ms)
    confirmed = any(one.start_ms >= before.t_ms and one.seq for one in reports)
    in_touch = all(stm.connected.during(before.t_ms, fact.t_ms))
    return order if order != "C-CS" and in_touch and not confirmed else None


@rule("SUBSET-035 10.3.2.2, 10.3.2.4, 10.3.2.7", DELAY)
def stm_order_cause(story: Story) -> Offences:
    """Each state order is one that the table has for the STM's state, and one of its conditions can hold."""
    for stm in story.stms:
        for index, (fact, order) in enumerate(stm.orders):
            ordered = f"STM {stm.nid} was ordered to {order}"
            states = stm.reported.during(fact.t_ms - story.stm_delay_ms, fact.t_ms)
            states = [state for state in states if _is_in_table(state, order)]
            if not states:
                yield wrong(fact, f"{ordered} while in {stm.reported.at(fact.t_ms)}")
            elif order != "FA" and (awaited := _awaited(stm, index)):
                yield wrong(fact, f"{ordered} before it had confirmed the order to {awaited}")
            elif not any(_Order(story, stm, fact).has_cause(order, state) for state in states):
                yield wrong(fact, f"{ordered} with nothing to cause it")


def _order_due(
    state: str, status: Status, serves: bool | None, cab: str, is_next: bool, *others: str
) -> str | None:
    """What the lasting conditions of 10.3.2.4 call for, given the state reported while no order is open."""
    if state == "DA" and (serves is False or status.mode in _ENDS_ACTIVITY):
        return "CS"
    if state in ("CS", "HS") and serves and status.mode in _ACTIVE_MODES and "DA" not in others:
        return "DA"
    if state == "CS" and is_next and "HS" not in others:
        return "HS"
    if state == "HS" and (status.mode == "SH" or (status.mode == "SB" and cab == "none")):
        return "CS"
    return None


def _next_ntc(display: dict[str, Any], mode: str | None) -> int | None:
    """The national system that the DMI shows to come next: announced (A6), or about to start (B6)."""
    if mode == "SB":
        ready = "start" in display["enabled"] or display["awaiting_ack"] == ACK_REQUEST["SN"]
        return display.get("level_ntc") if ready and "announced_ntc" not in display else None
    return display.get("announced_ntc") if mode not in ("SH", None) and "LE08" in display["symbols"] else None


def _steady_demands(story: Story, stm: Stm) -> Iterator[Span]:
    is_next = Timeline(False)
    for span in joined(_next_ntc, story.display, story.mode).spans():
        is_next.add(
            span.start_ms, span.seq, association.candidates(story, span.value, span.start_ms) == {stm.nid}
        )
    others = [other.reported for other in story.stms if other is not stm]
    serves = association.serves(story, stm)
    due = joined(_order_due, stm.settled, story.status, serves, story.cab, is_next, *others)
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
            states = stm.settled.during(t_ms + 1, t_ms + allowed_ms)
            ignored = len(states) == 1 and stm.settled.at(t_ms) in ("PO", "CO", "DE")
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
