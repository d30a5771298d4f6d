"""Gives the checks of a statement their time: the one that it names, or what its cause allows."""

from etcs_orchestrator.importer import acts
from etcs_orchestrator.importer.draft import Data, one_or_all
from etcs_orchestrator.importer.sequence import Step
from etcs_orchestrator.importer.values import NotUnderstood
from etcs_orchestrator.text.model import listed

_PROMPT_S = 5  # The steps since the last input may have watched an absence for 3 s.


def _checks(entry: Data, *keys: str) -> list[Data]:
    return [check for key in keys for check in listed(entry.get(key, []))]


def of_input(step: Step, entry: Data, unhurried: bool) -> None:
    """`unhurried` is whether the outputs of the input before were given extra time."""
    said = step.said
    if not said.part("when") or "wait" in entry:
        return
    seconds, when = step.draft.duration_s(said), said.part("when")
    if when == "after":
        step.before.append({"wait": f"{seconds:g} s"})
    elif when == "within":
        if seconds < _PROMPT_S or unhurried:
            raise NotUnderstood("the lab cannot promise to act so soon")
    elif said.kind in ("moving", "run_at", "standstill"):
        step.after.append(acts.wait(step))
    else:
        raise NotUnderstood("nothing says what ends it")


def _after(step: Step, entry: Data, time: str) -> None:
    """Not before that time, and then as promptly as any output."""
    expected = _checks(entry, "expect")
    if len(expected) != 1 or "do" in entry or entry.get("instead"):
        raise NotUnderstood("the lab cannot time this from the last input")
    entry["wait"] = time
    for key in ("within", "by", "already"):
        expected[0].pop(key, None)
    # A state that has come too early fails by itself.
    if expected[0].keys() & {"jru", "radio", "stm"}:
        entry["expect_no"] = dict(expected[0])
    step.new_cause()
    step.draft.unforeseen = True


def of_output(step: Step, entry: Data) -> None:
    sequence, when = step.sequence, step.said.part("when")
    expected, watched = _checks(entry, "expect"), _checks(entry, "expect_no", "expect_still")
    time = f"{step.draft.duration_s(step.said):g} s" if when else ""
    if when == "after":
        _after(step, entry, time)
        return
    if when not in ("", "within") and expected:
        if step.said.negated and all(check.get("already") for check in expected):
            raise NotUnderstood("nothing says whether it has been so before")
        raise NotUnderstood("'for' may mean 'at least' or 'exactly'; a step says 'remains' for the first")
    for check in (one for one in expected if "not_observable" not in one):
        if when:
            check.pop("by", None)
            check["within"] = time
        elif not check.keys() & {"within", "by"}:
            check |= sequence.allowed
    if when and expected:
        sequence.allowed.pop("by", None)
        sequence.allow(time)
    for check in watched:
        if when:
            check.pop("until", None)
            check["for"] = time
        elif not check.keys() & {"for", "until"}:
            check |= sequence.watched
    for key in ("expect", "expect_no", "expect_still"):
        if key in entry:
            entry[key] = one_or_all(listed(entry[key]))
