"""What a campaign prints while it runs, and when it has ended."""

import sys
import textwrap
from collections import Counter
from typing import Self

from etcs_orchestrator.cli.terminal import printable, say
from etcs_orchestrator.results import CampaignResult, ConditionResult, RunResult, StepResult, tested
from etcs_orchestrator.results.causes import Group, by_cause, offences
from etcs_orchestrator.text.words import counted

_COLOURS = {"pass": "green", "fail": "red", "inconclusive": "yellow", "error": "magenta"}
_MAX_LISTED = 20
_MAX_RUNS_OF_A_CAUSE = 60


def _account(run: RunResult) -> list[str]:
    """Why a run did not pass."""
    lines = [str(offence) for offence in offences(run)]
    if len(lines) > 1:
        lines[0] = f"earliest offence: {lines[0]}"
    told = run.failure.message if run.failure else ""
    checked: list[StepResult | ConditionResult] = [*run.steps, *run.conditions]
    for judged in checked:
        if judged.status == "fail":
            said = {"expected": judged.expected, "observed": judged.observed}
            lines += [f"{label}: {text}" for label, text in said.items() if text not in told]
    return [f"    {line}" for line in lines]


def _name(run: RunResult) -> str:
    return f"{run.id} (modified scenario)" if run.origin == "modified" else run.id


class Progress:
    """A line for each run."""

    def __init__(self, total: int) -> None:
        self._total = total
        self._done = 0
        self._first_with: dict[str, str] = {}  # For each cause, the run that was told in full.

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        pass

    def start(self, result: CampaignResult) -> None:
        self._total = result.planned

    def add(self, run: RunResult) -> None:
        self._done += 1
        place = f"[{self._done:{len(str(self._total))}}/{self._total}]"
        say("\n".join([f"{place} {run.verdict.upper():5} {_name(run)}", *self._news(run)]))

    def _news(self, run: RunResult) -> list[str]:
        """A run is told in full only if it brings a new cause."""
        found = offences(run)
        firsts = [self._first_with.setdefault(offence.cause, run.id) for offence in found]
        if not found or run.id in firsts:
            return _account(run)
        earliest = f"earliest offence at t={found[0].t_ms / 1000:.1f} s"
        if len(found) > 1:
            earliest += f": {found[0].cause}"
        return [f"    same cause as {' and '.join(dict.fromkeys(firsts))}; {earliest}"]


class _Bar(Progress):
    """A bar, and above it the runs that did not pass."""

    def __init__(self, total: int) -> None:
        from rich import progress

        super().__init__(total)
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
            rest = printable("\n".join([f" {_name(run)}  {run.title}", *self._news(run)]))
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
            role = "Under test" if node.under_test else "Also used"
            lines.append(f"{role}: {node.kind}, {node.product}, {node.place}")
    return lines + ([f"Variant of the reference device: {result.fault}"] if result.fault else [])


def _some(ids: list[str], most: int) -> str:
    return " ".join(ids[:most]) + (f" and {len(ids) - most} more" if len(ids) > most else "")


def _group(group: Group) -> str:
    """The cause, one run's own words for it, and the runs."""
    (first, offence), count = group.members[0], len(group.members)
    lines = [f"{group.verdict.upper():5} {counted(count, 'run')}: {group.cause}", f"{first.id}  {offence}"]
    if (earliest := next(iter(offences(first)), offence)).t_ms < offence.t_ms:
        lines.append(f"earliest offence of that run: {earliest}")
    if others := [run.id for run, _ in group.members[1:]]:
        named = _some(others, _MAX_RUNS_OF_A_CAUSE)
        lines += textwrap.wrap(f"also {named}", 100, break_long_words=False, break_on_hyphens=False)
    return "\n        ".join(lines)


def _left_out(result: CampaignResult) -> list[str]:
    by_reason: dict[str, list[str]] = {}
    for run in result.left_out:
        by_reason.setdefault(run.reason, []).append(run.id)
    return _listed([f"{_some(ids, _MAX_LISTED)}  {reason}" for reason, ids in by_reason.items()])


def summary(result: CampaignResult) -> str:
    runs = result.runs
    lines = ["", *(f"CAUTION: {caution}" for caution in tested.cautions(result))]
    if groups := by_cause(runs):
        lines += [f"Not passed, by {counted(len(groups), 'cause')}:", *_listed(list(map(_group, groups)))]
    if result.left_out:
        lines += ["Left out by the device profile:", *_left_out(result)]
    lines += _nodes(result)
    if result.standards:
        lines.append(f"Judged by {tested.standards(result)}")
    if not result.complete:
        lines.append(f"{result.state.upper()}: only {len(runs)} of {counted(result.planned, 'run')} ended")
    counts = result.counts()
    shard = f" in shard {result.shard}" if result.shard else ""
    verdicts = ", ".join(f"{counts[verdict]} {verdict}" for verdict in _COLOURS)
    # A long list of causes pushes the cautions off the screen, so the totals repeat them.
    modified = f"; {counted(len(found), 'scenario')} MODIFIED" if (found := result.modified()) else ""
    no_recorder = f" ({counts['no-recorder']} for want of a recorder)" if counts["no-recorder"] else ""
    lines.append(f"{counted(len(runs), 'run')}{shard}: {verdicts}{modified}")
    lines.append(
        f"{counted(counts['waived'], 'step')} waived{no_recorder}, {counts['partly-waived']} partly waived; "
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
