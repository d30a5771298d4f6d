"""What got worse and what got better between two results, run by run."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from etcs_orchestrator.results import CampaignResult, RunResult
from etcs_orchestrator.results.baseline import mark, mended
from etcs_orchestrator.results.causes import offences
from etcs_orchestrator.results.differences import differences


class Change(NamedTuple):
    """`old` and `new` are verdicts, or `absent`, `left out` or `not run` for a run without one."""

    id: str
    old: str
    new: str
    reasons: list[str]


@dataclass
class Comparison:
    """A run that has lost one defect and gained another is both better and worse."""

    worse: list[Change] = field(default_factory=list)
    better: list[Change] = field(default_factory=list)
    still_not_passed: list[Change] = field(default_factory=list)
    still_passed: int = 0
    added: list[str] = field(default_factory=list)  # Runs that only the new result has, and that pass.
    differences: list[str] = field(default_factory=list)  # In what the two tested something else.


def _causes(run: RunResult) -> list[str]:
    return list(dict.fromkeys(offence.cause for offence in offences(run)))


def _no_longer_judged(old: RunResult, new: RunResult) -> Iterator[str]:
    judged = {step.number for step in old.steps if step.status in ("pass", "fail")}
    for step in new.steps:
        if step.status == "waived" and step.number in judged:
            yield f"step {step.number} was judged, and is now waived: {step.waiver}"


def _worsening(old: RunResult, new: RunResult) -> list[str]:
    """Nothing if the run is no worse."""
    found = list(_no_longer_judged(old, new))
    if new.verdict == old.verdict == "fail":
        mark(new, old)
        return [*new.unlike_baseline, *found]
    if new.verdict != "pass" and (new.verdict, _causes(new)) != (old.verdict, _causes(old)):
        return [*(_causes(new) or ["the result gives no reason"]), *found]
    return found


def compare(
    old: CampaignResult, new: CampaignResult, *, never_run: Collection[str] = (), common: bool = False
) -> Comparison:
    """`never_run` is what the new campaign stopped short of. `common` allows a narrower selection."""
    found = Comparison(differences=[one.told("then", "now") for one in differences(old, new)])
    earlier = {run.id: run for run in old.runs}
    for run in new.runs:
        before = earlier.pop(run.id, None)
        if before is None:
            if run.verdict == "pass":
                found.added.append(run.id)
            else:
                found.worse.append(Change(run.id, "absent", run.verdict, _causes(run)))
            continue
        run = run.model_copy(deep=True) if run.verdict == "fail" else run  # Its own marks stay as they are.
        change = Change(run.id, before.verdict, run.verdict, _worsening(before, run))
        gone = mended(before, run) if before.verdict == "fail" else _causes(before) * (run.verdict == "pass")
        if change.reasons:
            found.worse.append(change)
        elif run.verdict != "pass":
            found.still_not_passed.append(change._replace(reasons=_causes(run)))
        elif before.verdict == "pass":
            found.still_passed += 1
        if gone or (before.verdict != run.verdict == "pass" and not change.reasons):
            found.better.append(change._replace(reasons=gone))
    left_out = {run.id: run.reason for run in new.left_out}
    for run in earlier.values():
        if run.id in left_out:
            found.worse.append(Change(run.id, run.verdict, "left out", [left_out[run.id]]))
        elif run.id in never_run:
            found.worse.append(Change(run.id, run.verdict, "not run", [f"the campaign is {new.state}"]))
        elif not common:
            found.worse.append(Change(run.id, run.verdict, "absent", ["the new result does not have it"]))
    return found
