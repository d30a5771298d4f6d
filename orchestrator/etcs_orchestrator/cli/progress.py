"""What a campaign prints while it runs, and when it has ended."""

import sys
from collections import Counter
from typing import Self

from etcs_orchestrator.cli.terminal import printable, say
from etcs_orchestrator.results import CampaignResult, ConditionResult, RunResult, StepResult
from etcs_orchestrator.text.words import counted

_COLOURS = {"pass": "green", "fail": "red", "inconclusive": "yellow", "error": "magenta"}
_MAX_LISTED = 20


def _account(run: RunResult) -> list[str]:
    """Why a run did not pass."""
    if run.failure is None:
        return []
    lines = [str(run.failure)]
    checked: list[StepResult | ConditionResult] = [*run.steps, *run.conditions]
    for judged in checked:
        if judged.status == "fail":
            said = {"expected": judged.expected, "observed": judged.observed}
            lines += [f"{label}: {text}" for label, text in said.items() if text not in run.failure.message]
    return [f"    {line}" for line in lines]


class Progress:
    """A line for each run."""

    def __init__(self, total: int) -> None:
        self._total = total
        self._done = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        pass

    def start(self, result: CampaignResult) -> None:
        self._total = result.planned

    def add(self, run: RunResult) -> None:
        self._done += 1
        place = f"[{self._done:{len(str(self._total))}}/{self._total}]"
        say("\n".join([f"{place} {run.verdict.upper():5} {run.id}", *_account(run)]))


class _Bar(Progress):
    """A bar, and above it the runs that did not pass."""

    def __init__(self, total: int) -> None:
        from rich import progress

        self._verdicts: Counter[str] = Counter()
        self._bar = progress.Progress(
            progress.BarColumn(),
            progress.MofNCompleteColumn(),
            progress.TimeElapsedColumn(),
            progress.TextColumn("{task.description}"),
            transient=True,
            refresh_per_second=4,
        )
        self._task = self._bar.add_task("starting", total=total)

    def __enter__(self) -> Self:
        self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._bar.stop()

    def start(self, result: CampaignResult) -> None:
        self._bar.update(self._task, total=result.planned, description="")

    def add(self, run: RunResult) -> None:
        from rich.text import Text

        self._verdicts[run.verdict] += 1
        if run.verdict != "pass":
            rest = printable("\n".join([f" {run.id}  {run.title}", *_account(run)]))
            self._bar.console.print(
                Text.assemble((run.verdict.upper(), _COLOURS[run.verdict]), rest), soft_wrap=True
            )
        counts = (f"[{_COLOURS[verdict]}]{count} {verdict}[/]" for verdict, count in self._verdicts.items())
        self._bar.update(self._task, advance=1, description="  ".join(counts))


def progress(total: int) -> Progress:
    return _Bar(total) if sys.stdout.isatty() else Progress(total)


def _listed(lines: list[str]) -> list[str]:
    more = len(lines) - _MAX_LISTED
    return [f"  {line}" for line in lines[:_MAX_LISTED]] + ([f"  and {more} more"] if more > 0 else [])


def _nodes(result: CampaignResult) -> list[str]:
    lines = []
    for node in result.nodes:
        if node.under_test or node.address:
            where = f"at {node.address}" if node.address else "started by the lab"
            role = "Under test" if node.under_test else "Also used"
            lines.append(f"{role}: {node.kind}, {f'{node.name} {node.version}'.strip()}, {where}")
    return lines + ([f"Variant of the reference device: {result.fault}"] if result.fault else [])


def summary(result: CampaignResult) -> str:
    runs = result.runs
    lines = [""]
    if bad := [run for run in runs if run.verdict != "pass"]:
        bad.sort(key=lambda run: run.verdict != "fail")
        lines += ["Not passed:", *_listed([f"{r.verdict.upper():5} {r.id}  {r.failure or ''}" for r in bad])]
    if result.left_out:
        lines += [
            "Left out by the device profile:",
            *_listed([f"{r.id}  {r.reason}" for r in result.left_out]),
        ]
    lines += _nodes(result)
    if not result.complete:
        lines.append(f"{result.state.upper()}: only {len(runs)} of {counted(result.planned, 'run')} ended")
    counts = result.counts()
    shard = f" in shard {result.shard}" if result.shard else ""
    lines.append(f"{counted(len(runs), 'run')}{shard}: " + ", ".join(f"{counts[v]} {v}" for v in _COLOURS))
    lines.append(
        f"{counted(counts['waived'], 'step')} waived, {counts['partly-waived']} partly waived; "
        f"{counted(counts['not-observable'], 'condition')} not observable; "
        f"{counted(counts['left-out'], 'combination')} left out"
    )
    simulated_s = sum(run.simulated_s for run in runs)
    ratio = simulated_s / result.wall_s if result.wall_s else 0
    lines.append(
        f"{simulated_s:.0f} s simulated in {result.wall_s:.1f} s, "
        f"{ratio:.{0 if ratio >= 10 else 1}f} times real time; seed {result.seed}"
    )
    if late := result.lateness:
        lines.append(
            f"Cycle lateness over {counted(late.cycles, 'cycle')}: median {late.median_ms:.1f} ms, "
            f"99 % within {late.p99_ms:.1f} ms, worst {late.max_ms:.1f} ms"
        )
    return "\n".join(lines)
