"""A baseline: an earlier result whose failures are accepted, each in its own run and as it was there."""

from collections.abc import Iterator

from etcs_orchestrator.results import (
    BaselineInfo,
    Breach,
    CampaignResult,
    Failure,
    Judged,
    Mended,
    RunResult,
)
from etcs_orchestrator.results.causes import name_causes, offences
from etcs_orchestrator.results.differences import differences
from etcs_orchestrator.results.likeness import (
    SAME_INSTANT_MS,
    between_breaches,
    between_checks,
    between_copies,
    between_delays,
)
from etcs_orchestrator.results.symptoms import symptom, without_numbers

_PARTS = {
    "setup": "the set-up",
    "start": "a starting condition",
    "end": "an end condition",
    "control": "the control",
}


def _own_failure(run: RunResult) -> Failure | None:
    """Not one that only repeats a breach."""
    return next((one for one in offences(run) if isinstance(one, Failure)), None)


def _place(failure: Failure) -> str:
    return f"step {failure.step}" if failure.part == "step" else _PARTS.get(failure.part, failure.part)


def _terse(check: Judged) -> str:
    return check.check or f"expected {check.expected}; {check.observed}"


def _failed(run: RunResult) -> dict[int | str, Judged]:
    """Steps by their number, and conditions, which have none, by what they expect."""
    steps: dict[int | str, Judged] = {step.number: step for step in run.steps if step.status == "fail"}
    conditions = (one for one in reversed(run.conditions) if one.status == "fail")
    return steps | {without_numbers(_terse(one).partition("; ")[0]): one for one in conditions}


def _new_in_failure(old: RunResult, new: RunResult, failure: Failure) -> Iterator[str]:
    earlier, place = _own_failure(old), _place(failure)
    if earlier is None or earlier.cause != failure.cause:
        yield f"a new cause, in {place}: {failure.cause}"
    elif _place(earlier) != place:
        yield f"the cause is the same, but it shows in {place}, and showed in {_place(earlier)}"
    elif change := between_checks(earlier.check or earlier.message, failure.check or failure.message):
        yield f"the cause is the same, but {change}"
    else:
        yield from _new_behind_failure(old, new, failure)


def _new_behind_failure(old: RunResult, new: RunResult, failure: Failure) -> Iterator[str]:
    """A run has one failure, but a journey goes on after it, and conditions are watched all along."""
    before = _failed(old)
    for key, check in _failed(new).items():
        place, then = f"step {key}" if isinstance(key, int) else "a condition", before.get(key)
        if then is None:
            if isinstance(key, int) or _watched_throughout(old):
                yield f"{place} fails too: {symptom(_terse(check))}"
        elif key != failure.step and isinstance(key, int) and symptom(_terse(then)) != symptom(_terse(check)):
            yield f"a new cause, in {place}: {symptom(_terse(check))}"
        elif change := (
            between_checks(_terse(then), _terse(check))
            or between_delays(then, check)
            or between_copies(then, check)
        ):
            yield f"the cause in {place} is the same, but {change}"
    reached = {step.number for step in old.steps if step.status == "pass"}
    if lost := [step.number for step in new.steps if step.status == "not-run" and step.number in reached]:
        yield f"step {lost[0]} passed, and is no longer reached"


def _watched_throughout(run: RunResult) -> bool:
    """A lab without standing rules ended a run at its failure, and saw nothing from then on."""
    return bool(run.scenario_sha256 or run.breaches) or "breaches" in run.model_fields_set


def _new_in_breach(old: RunResult, new: RunResult, breach: Breach) -> str | None:
    if not _watched_throughout(old):
        failure = _own_failure(new)
        if failure and failure.known and breach.t_ms >= failure.t_ms - SAME_INSTANT_MS:
            return None
        return f"rule {breach.rule} is broken, and the baseline is older than the standing rules"
    earlier = next((one for one in old.breaches if one.cause == breach.cause), None)
    if earlier is None:
        return f"a further breach: {breach.cause}"
    change = between_breaches(earlier, old, breach, new)
    return change and f"rule {breach.rule} was broken before, but {change}"


def mark(new: RunResult, old: RunResult | None) -> None:
    """Says in a run what the same run of the baseline knows of it. Only a `fail` can be known."""
    name_causes(new)
    for offence in filter(None, [new.failure, *new.breaches]):
        offence.known = False
    news = new.unlike_baseline = []
    if new.verdict == "pass":
        pass
    elif old is None:
        news.append("the baseline does not have this run")
    elif new.verdict != "fail":
        news.append(f"a run that ends {new.verdict} has no verdict on the device, and is never known")
    elif old.verdict != "fail":
        news.append(f"its verdict in the baseline is {old.verdict}")
    elif not offences(new):
        news.append("the result gives no reason for the failure")
    else:
        name_causes(old)
        if failure := _own_failure(new):
            news += _new_in_failure(old, new, failure)
            failure.known = not news
        for breach in new.breaches:
            change = _new_in_breach(old, new, breach)
            news += [change] if change else []
            breach.known = not change
        if new.failure and not failure:
            new.failure.known = all(one.known for one in new.breaches if one.rule == new.failure.rule)
    new.known = new.verdict == "fail" and not news


def mended(old: RunResult, new: RunResult) -> list[str]:
    """The causes of the old run that the new one had the chance to show, and did not."""
    if old.verdict != "fail" or new.verdict not in ("pass", "fail"):
        return []
    failure, found = _own_failure(new), []
    for offence in offences(old):
        if isinstance(offence, Breach):
            as_far = failure is None or failure.known
            gone = as_far and all(one.rule != offence.rule for one in new.breaches)
        elif offence.part == "step":
            gone = any((step.number, step.status) == (offence.step, "pass") for step in new.steps)
        else:
            gone = failure is None
        found += [offence.cause] if gone else []
    return [cause for cause in found if all(one.cause != cause for one in offences(new))]


class Baseline:
    """Marks runs as they end, and then says of the campaign what is mended."""

    def __init__(self, result: CampaignResult, file: str) -> None:
        self._file = file
        self._header = result.model_copy(update={"runs": [], "scenarios": result.texts()})
        # Of a run that passed, nothing else is needed.
        self._runs = {
            run.id: run.model_copy(update={"steps": [], "conditions": []}) if run.verdict == "pass" else run
            for run in result.runs
        }
        self._mended: dict[str, list[str]] = {}

    def mark(self, run: RunResult) -> None:
        old = self._runs.get(run.id)
        mark(run, old)
        if old and (causes := mended(old, run)):
            self._mended[run.id] = causes

    def info(self, result: CampaignResult) -> BaselineInfo:
        """Once every run of the result has been marked."""
        failing = {run.case for run in self._runs.values() if run.verdict == "fail"}
        texts = {case: text for case, text in self._header.scenarios.items() if case in failing}
        unlike = differences(self._header.model_copy(update={"scenarios": texts}), result)
        return BaselineInfo(
            file=self._file,
            started=self._header.started,
            mended=[
                Mended(id=run_id, cause=cause)
                for run_id in self._runs
                for cause in self._mended.get(run_id, ())
            ],
            differences=[one.told("in the baseline", "now") for one in unlike],
        )

    def apply(self, result: CampaignResult) -> None:
        for run in result.runs:
            self.mark(run)
        result.baseline = self.info(result)
