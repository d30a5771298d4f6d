"""A run in a few lines, as the terminal and pytest tell it."""

from collections.abc import Iterable, Iterator

from etcs_orchestrator.results import ConditionResult, RunResult, StepResult
from etcs_orchestrator.results.causes import Offence, name_causes, offences
from etcs_orchestrator.text.printable import continued


def outlines(runs: Iterable[RunResult]) -> Iterator[RunResult]:
    """The runs that did not pass, without their steps: little enough to keep while they are grouped."""
    for run in runs:
        if run.verdict != "pass":
            yield name_causes(run).model_copy(update={"steps": [], "conditions": [], "requirements": []})


def told(offence: Offence) -> str:
    return f"known: {offence}" if offence.known else str(offence)


def news(run: RunResult) -> list[str]:
    return [f"NOT KNOWN from the baseline: {reason}" for reason in run.unlike_baseline]


def account(run: RunResult, indent: str = "") -> list[str]:
    """Why a run did not pass. Each entry is one line that is safe on a terminal."""
    texts = list(map(told, offences(run)))
    if len(texts) > 1:
        texts[0] = f"earliest offence: {texts[0]}"
    said_already = run.failure.message if run.failure else ""
    checked: list[StepResult | ConditionResult] = [*run.steps, *run.conditions]
    for judged in checked:
        if judged.status == "fail":
            said = {"expected": judged.expected, "observed": judged.observed}
            texts += [f"{label}: {text}" for label, text in said.items() if text not in said_already]
    return [line for text in [*texts, *news(run)] for line in continued(text, indent)]
