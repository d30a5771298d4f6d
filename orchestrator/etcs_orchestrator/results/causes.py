"""Why runs did not pass. A cause is a short text, and two offences have one cause if the texts are equal.

It holds no time, place, measured number, step number or run id. It is stored with the failure or breach,
and one that is stored already is never replaced, so a check that knows better can name its own.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from etcs_orchestrator.results import Breach, Failure, RunResult, Verdict
from etcs_orchestrator.results.symptoms import symptom, without_numbers

Offence = Failure | Breach

# Many functions command these outputs, so the output alone does not tell which one is at fault.
_SHARED_OUTPUT = re.compile(r": (?:(?:service|emergency)_brake |ST01 |mode |level L)|^the train")
_FEATURE = re.compile(r"(?:own\.|074\.)[a-z0-9]+|[a-z0-9]+(?=[._-])")
_WORST_FIRST = ("fail", "error", "inconclusive", "pass")
_UNEXPLAINED = Failure(part="lab", message="the result gives no reason", cause="not recorded")


class Group(NamedTuple):
    """The runs that share a cause, each with its offence."""

    cause: str
    verdict: Verdict  # The worst of the runs'.
    members: list[tuple[RunResult, Offence]]


def _of_rule(rule: str | None, message: str) -> str:
    return f"rule {rule}: {without_numbers(message)}"


def _of_failure(run: RunResult, failure: Failure) -> str:
    message = failure.check or failure.message
    if failure.part == "rule":
        same = (breach.cause for breach in run.breaches if breach.rule == failure.rule)
        return next(same, "") or _of_rule(failure.rule, message)
    if failure.part == "lab":
        first_line = message.partition("\n")[0]  # A program's last output may follow.
        return f"lab: {without_numbers(first_line)}"
    found = symptom(message)
    if failure.part in ("setup", "start") and run.verdict != "fail":
        return f"set-up, {found}"
    feature = _FEATURE.match(run.case.lower()) if _SHARED_OUTPUT.search(found) else None
    return f"{found}, in the cases of {feature[0]}" if feature else found


def name_causes(run: RunResult) -> RunResult:
    """Gives a cause to each offence that has none yet, and returns the run."""
    for breach in run.breaches:
        breach.cause = breach.cause or _of_rule(breach.rule, breach.message)
    if run.failure:
        run.failure.cause = run.failure.cause or _of_failure(run, run.failure)
    return run


def offences(run: RunResult) -> list[Offence]:
    """The failure and the breaches, earliest first. A failure that only repeats a breach is left out."""
    failure = name_causes(run).failure
    repeats = failure and failure.part == "rule" and any(one.rule == failure.rule for one in run.breaches)
    found: list[Offence] = [*run.breaches, *([failure] if failure and not repeats else [])]
    return sorted(found, key=lambda offence: offence.t_ms)


def by_cause(runs: Iterable[RunResult]) -> list[Group]:
    """Worst verdict first, then most runs. A run with several causes is in the group of each."""
    found: dict[str, dict[str, tuple[RunResult, Offence]]] = {}
    for run in runs:
        unexplained = [] if run.verdict == "pass" else [_UNEXPLAINED]
        for offence in offences(run) or unexplained:
            found.setdefault(offence.cause, {}).setdefault(run.id, (run, offence))
    groups = []
    for cause, members in found.items():
        verdicts: list[Verdict] = [run.verdict for run, _ in members.values()]
        groups.append(Group(cause, min(verdicts, key=_WORST_FIRST.index), list(members.values())))
    return sorted(groups, key=lambda group: (_WORST_FIRST.index(group.verdict), -len(group.members)))
