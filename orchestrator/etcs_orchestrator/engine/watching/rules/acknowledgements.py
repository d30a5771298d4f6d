"""Safety: a request stays until it is dealt with, and the train is braked if the driver lets it wait."""

from collections.abc import Iterator
from typing import Any

from etcs_orchestrator.engine.watching.rules.rule import Offence, Offences, missing, rule
from etcs_orchestrator.engine.watching.story import hazards, parties
from etcs_orchestrator.engine.watching.story.status import Status
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import Span, Timeline, between, joined
from etcs_orchestrator.engine.watching.story.tolerances import CLOCK_MS, SKEW_MS
from etcs_orchestrator.text.names import ACK_REQUEST, ANNOUNCEMENT, describe_symbol

_ACKNOWLEDGEMENT_MS = 5000  # SUBSET-026 A.3.1
_PAUSE_MS = 1000  # Between two requests (ERA_ERTMS_015560 5.4.1.9).
_IMPOSED_MODES = ("OS", "LS", "SH")
# The request for RV goes by itself, when the train leaves the area.
_LASTING = {*ACK_REQUEST.values(), *ANNOUNCEMENT.values()} - {ACK_REQUEST["RV"]}


def _waiting_since_ms(story: Story, t_ms: int) -> int:
    """From when one request after another has kept the driver busy."""
    since_ms = t_ms
    for span in reversed(list(story.display.field("awaiting_ack").spans(0, t_ms + SKEW_MS))):
        if span.value and span.end_ms + _PAUSE_MS + SKEW_MS >= since_ms:
            since_ms = min(since_ms, span.start_ms)
    return since_ms


def may_be_overdue(story: Story, t_ms: int) -> bool:
    """Whether the driver can owe an acknowledgement that a brake enforces."""
    awaited = {display["awaiting_ack"] for display in story.display.during(t_ms - SKEW_MS, t_ms + SKEW_MS)}
    if awaited & {"text", "ST01"}:
        return True
    if not any(awaited):
        return False
    # His time runs from a transition, or from when the desk could first show the request.
    slack_ms = SKEW_MS + story.lag_ms
    from_ms, to_ms = _waiting_since_ms(story, t_ms) - slack_ms, t_ms - _ACKNOWLEDGEMENT_MS + slack_ms
    starts = (story.status, story.ntc, story.cab, story.display.field("window"))
    return from_ms <= to_ms and any(len(line.during(from_ms, to_ms)) > 1 for line in starts)


def _after_transition(display: dict[str, Any], status: Status, ntc: int | None) -> str | None:
    """The request on the display, if it is for the level or the mode that the train is in by now."""
    awaited: str = display["awaiting_ack"]
    for_level = awaited == ACK_REQUEST.get(status.level or "") and (
        status.level != "LNTC" or display.get("announced_ntc") == ntc
    )
    for_mode = status.mode in _IMPOSED_MODES and awaited == ACK_REQUEST[status.mode]
    return awaited if for_level or for_mode else None


def _owed_until_ms(story: Story, request: Span) -> int:
    """The display may still show a request that has been answered, or has lapsed."""
    actions = between(story.actions, request.start_ms - SKEW_MS, request.end_ms)
    answers = [one.t_ms for one in actions if one.value.get("acknowledge") == request.value]
    return min(answers[0] if answers else request.end_ms - SKEW_MS, story.now_ms)


@rule("5.7.2.4, 5.9.2.4, 5.10.4.2, 5.10.4.3, 5.19.2.4", "2 s to apply it; none for its release")
def acknowledgement_brake(story: Story) -> Offences:
    """From 5 s after a change of level or mode until the driver acknowledges it, a brake is commanded."""
    braking = story.commands.map(lambda one: "applied" in (one["service_brake"], one["emergency_brake"]))
    for request in joined(_after_transition, story.display, story.status, story.ntc).spans(0):
        if not request.value or not story.is_working(request.start_ms):
            continue
        due_ms, until_ms = request.start_ms + _ACKNOWLEDGEMENT_MS, _owed_until_ms(story, request)
        name = describe_symbol(request.value)
        for span in (span for span in braking.spans(due_ms, until_ms - 1) if not span.value):
            # A brake that came on earlier had another cause, and may go before this one comes.
            was_for_this = braking.span_at(span.start_ms - 1).start_ms >= due_ms - CLOCK_MS
            if span.start_ms > due_ms + SKEW_MS or (span.start_ms > due_ms and was_for_this):
                message = f"the brake was released before the acknowledgement of {name}"
                yield Offence(span.start_ms, message, [span.seq, request.seq])
            elif min(span.end_ms, until_ms) > due_ms + SKEW_MS:
                allowed_ms = _ACKNOWLEDGEMENT_MS + SKEW_MS
                yield missing(
                    "a brake", request.start_ms, allowed_ms, f"the transition with {name}", request.seq
                )


def _reasons_to_go(story: Story, symbol: str, t_ms: int) -> Iterator[object]:
    from_ms, to_ms, track = t_ms - SKEW_MS - CLOCK_MS, t_ms + SKEW_MS, story.track
    yield between(story.actions, from_ms, t_ms)
    lines: tuple[Timeline[Any], ...] = (
        story.status, story.ntc, story.cab, story.moving, story.display.field("window"),
    )  # fmt: skip
    yield any(len(line.during(from_ms, to_ms)) > 1 for line in lines)
    yield {display["awaiting_ack"] for display in story.display.during(from_ms, to_ms)} - {symbol, ""}
    yield between(track.telegrams, from_ms, t_ms) or between(track.loops, from_ms, t_ms)
    yield any(fact.packets or fact.number != 24 for fact in between(track.radio, from_ms, t_ms))
    yield any(fact.event != "data" for fact in between(story.radio, from_ms, to_ms))
    yield hazards.authority_may_shrink(story, t_ms) or parties.handovers(story, t_ms)
    yield symbol == ACK_REQUEST["TR"] and story.path.run_mm(from_ms, t_ms)


@rule("5.7.3.3, 5.9.3.4, 5.10.1.3, 5.10.4.1, 5.19.3.4", "2.5 s from the cause")
def request_lasts(story: Story) -> Offences:
    """A request or an announcement stays until the driver, the track or a change of level or mode ends it."""
    for before, span in story.display.map(lambda display: _LASTING & {*display["symbols"]}).changes():
        for symbol in sorted(before - span.value):
            if story.is_working(span.start_ms) and not any(_reasons_to_go(story, symbol, span.start_ms)):
                message = f"the DMI took {describe_symbol(symbol)} away with nothing to cause it"
                yield Offence(span.start_ms, message, [span.seq])


RULES = (acknowledgement_brake, request_lasts)
