"""What a campaign prints while it runs."""

import sys
from collections import Counter
from typing import Self

from etcs_orchestrator.cli.terminal import say
from etcs_orchestrator.results import CampaignResult, RunResult
from etcs_orchestrator.results.account import account, news
from etcs_orchestrator.results.causes import offences
from etcs_orchestrator.results.summary import summary as summary
from etcs_orchestrator.text.printable import one_line

_COLOURS = {"pass": "green", "fail": "red", "inconclusive": "yellow", "error": "magenta", "known": "cyan"}


def _verdict(run: RunResult) -> str:
    return "KNOWN FAIL" if run.known else run.verdict.upper()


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
        say(f"{place} {_verdict(run):5} {_name(run)}", *self._news(run))

    def _news(self, run: RunResult) -> list[str]:
        """A run is told in full only if it brings a new cause."""
        found = offences(run)
        firsts = [self._first_with.setdefault(offence.cause, run.id) for offence in found]
        if not found or run.id in firsts:
            return account(run, "    ")
        earliest = f"earliest offence at t={found[0].t_ms / 1000:.1f} s"
        if len(found) > 1:
            earliest += f": {found[0].cause}"
        same = f"same cause as {' and '.join(dict.fromkeys(firsts))}; {earliest}"
        return [f"    {line}" for line in (same, *news(run))]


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

        kind = "known" if run.known else run.verdict
        self._verdicts[kind] += 1
        if run.verdict != "pass":
            rest = "\n".join(map(one_line, [f" {_name(run)}  {run.title}", *self._news(run)]))
            self._bar.console.print(Text.assemble((_verdict(run), _COLOURS[kind]), rest), soft_wrap=True)
        counts = (f"[{_COLOURS[verdict]}]{count} {verdict}[/]" for verdict, count in self._verdicts.items())
        self._bar.update(self._task, advance=1, description="  ".join(counts))


def progress(total: int) -> Progress:
    return _Bar(total) if sys.stdout.isatty() else Progress(total)
