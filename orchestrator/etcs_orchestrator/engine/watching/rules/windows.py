"""Cause: a window opens because the driver asked for it, or because a dialogue has come to it."""

from collections.abc import Sequence
from typing import Any

from etcs_orchestrator.engine.sight import NEVER, Sight
from etcs_orchestrator.engine.watching.rules.data import RUNNING_NUMBERS, running_number_in
from etcs_orchestrator.engine.watching.rules.rule import Offence, Offences, missing, rule
from etcs_orchestrator.engine.watching.rules.truth import outputs
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import between
from etcs_orchestrator.engine.watching.story.tolerances import CLOCK_MS, SKEW_MS

# ERA_ERTMS_015560 11.7: the inputs and buttons after which a window may open without its own button.
_FOLLOWS = {
    "rbc_contact": ("level",),
    "radio_data": ("level", "rbc_contact", "radio_network", "last_rbc", "short_number"),
    "running_number": ("train_data",),
    "ntc_selection": ("train_data",),
    "ntc_data": ("train_data",),
    "validation": ("train_data", "ntc_data", "set_vbc", "remove_vbc"),
}
_START_OF_MISSION = ("driver_id", "level", "train_data", "running_number", "main")
_RADIO = ("rbc_contact", "radio_data", "radio_network")  # Only in levels 2 and 3 (5.4.3.2 S3).


def _may_need_radio(story: Story, actions: Sequence[Sight], t_ms: int) -> bool:
    chosen = [one.value["level"]["level"].upper() for one in actions if "level" in one.value]
    levels = {*chosen, *story.level.during(t_ms - SKEW_MS, t_ms + SKEW_MS)}
    return story.level.at(t_ms) is None or bool(levels & {"L2", "L3"})


def _may_be_starting(story: Story, t_ms: int) -> bool:
    """A display that is late shows SB with its window; one that has left SB is past start of mission."""
    if "MO13" in story.display.at(t_ms)["symbols"]:
        return True
    return bool({"SB", None} & {*story.mode.during(t_ms + 1, t_ms + SKEW_MS)})


def _has_cause(story: Story, window: str, t_ms: int) -> bool:
    opened_ms = story.cab.span_at(t_ms - SKEW_MS).start_ms
    actions = between(story.actions, opened_ms, t_ms)
    given = {str(one.value.get("press", name)) for one in actions for name in one.value}
    if window in _RADIO and not given & {*_RADIO} and not _may_need_radio(story, actions, t_ms):
        return False
    if "revalidate" in given:
        given |= {"level", "train_data"}
    if window == "validation":  # It is for the data that has just been entered.
        given = {name for one in actions if one.t_ms >= t_ms - SKEW_MS - CLOCK_MS for name in one.value}
        given |= {"train_data"} if "revalidate" in given else set()
    if window in given or given & {*_FOLLOWS.get(window, ())}:
        # A dialogue that waits for the RBC or an STM goes on by itself; the others answer the driver.
        waits = window in ("main", "radio_data", "running_number", "ntc_selection", "ntc_data")
        if waits or (actions and actions[-1].t_ms >= t_ms - SKEW_MS - CLOCK_MS):
            return True
    if window in ("train_data", "validation") and story.train_data_inputs(t_ms):  # 5.17
        return True
    if window == "main" and story.pressed("start", t_ms):
        return True  # It comes back when the RBC does not answer.
    return window in (*_START_OF_MISSION, *_RADIO) and _may_be_starting(story, t_ms)


@rule("5.4.3.2; ERA_ERTMS_015560 11.7", "2 s from the driver's action (SUBSET-041 5.2.1.10) and 0.5 s")
def window_cause(story: Story) -> Offences:
    """A window opens at the driver's wish, or as the next of a dialogue or of start of mission."""
    for _, span in story.display.field("window").changes():
        if span.value != "none" and not _has_cause(story, span.value, span.start_ms):
            yield Offence(
                span.start_ms, f"the DMI opened window {span.value} with nothing to cause it", [span.seq]
            )


def _was_taken(story: Story, action: Sight) -> bool:
    """Data may be refused, but not if it is passed on, or its window goes with nothing else to close it."""
    t_ms = action.t_ms
    if number := str(action.value.get("running_number", "")).lstrip("0"):
        given = outputs(story, *RUNNING_NUMBERS)
        told = [fact.t_ms for _, fact, record in given if running_number_in(record) == number]
        if told and t_ms <= min(told) <= t_ms + SKEW_MS:
            return True
    gone_ms = story.display.field("window").span_at(t_ms).end_ms
    if gone_ms == NEVER or between(story.actions, t_ms + 1, gone_ms):
        return False
    return all(len(line.during(t_ms, gone_ms)) == 1 for line in (story.cab, story.moving, story.mode))


def _must_move_on(story: Story, action: Sight, display: dict[str, Any]) -> bool:
    """Whether an action leads straight to another window."""
    window, button = display["window"], action.value.get("press")
    if window in action.value:
        return window in ("driver_id", "running_number", "train_data") and _was_taken(story, action)
    opens = button in ("close", "driver_id", "level", "train_data", "running_number") and button != window
    return opens and button in display["enabled"]


@rule("SUBSET-041 5.2.1.10", "2 s and 0.5 s, unless the hourglass is shown")
def window_response(story: Story) -> Offences:
    """A button that opens or closes a window does so in time, as does an entry that is taken."""
    allowed_ms = SKEW_MS + CLOCK_MS
    for action in story.actions:
        t_ms = action.t_ms
        shown = story.display.during(t_ms, t_ms + allowed_ms)
        stuck = all(one["window"] == shown[0]["window"] and "ST05" not in one["symbols"] for one in shown)
        # What the display offered may just have been withdrawn.
        steady = action.value.get("press") == "close" or all(
            one["enabled"] == shown[0]["enabled"] for one in shown
        )
        if stuck and steady and _must_move_on(story, action, shown[0]) and story.is_working(t_ms):
            yield missing("the next window", t_ms, allowed_ms, "the driver's action", action.seq)


RULES = (window_cause, window_response)
