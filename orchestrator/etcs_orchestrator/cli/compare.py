"""`compare`: what changed between two results."""

import json
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from etcs_orchestrator.cli.terminal import say, say_text
from etcs_orchestrator.text.words import counted

if TYPE_CHECKING:
    from etcs_orchestrator.results.comparison import Change


def compare(
    old: Annotated[Path, Argument(metavar="OLD.json", help="The --json file of an earlier campaign.")],
    new: Annotated[Path, Argument(metavar="NEW.json", help="That of a later one.")],
    common: Annotated[
        bool, Option("--common", help="Pass over the runs of OLD that NEW did not select.")
    ] = False,
    as_json: Annotated[bool, Option("--json", help="Print the changes as JSON.")] = False,
) -> None:
    """Show what got worse and what got better. Exits 1 if anything got worse."""
    from etcs_orchestrator.campaign.stored import compare_results, read_result

    found = compare_results(read_result(old), read_result(new), common=common)
    changes = {"worse": found.worse, "better": found.better, "still_not_passed": found.still_not_passed}
    if as_json:
        listed = {key: [change._asdict() for change in group] for key, group in changes.items()}
        say_text(json.dumps(vars(found) | listed, indent=1))
    else:
        for key, group in changes.items():
            if group:
                say(f"{key.replace('_', ' ').capitalize()}:", *_grouped(group))
        if found.differences:
            say("What was tested is not the same:", *(f"  {line}" for line in found.differences))
        say(
            f"{counted(len(found.worse), 'run')} worse, {len(found.better)} better, "
            f"{found.still_passed} still passed, {len(found.still_not_passed)} still not passed, "
            f"{len(found.added)} added and passed"
        )
    raise typer.Exit(1 if found.worse else 0)


def _grouped(changes: list["Change"]) -> Iterator[str]:
    groups: dict[tuple[str, ...], list[str]] = {}
    for change in changes:
        verdicts = change.old if change.old == change.new else f"{change.old} -> {change.new}"
        groups.setdefault((verdicts, *change.reasons), []).append(change.id)
    for (verdicts, *reasons), ids in groups.items():
        yield f"  {verdicts}, {counted(len(ids), 'run')}: {'; '.join(reasons)}".removesuffix(": ")
        for line in textwrap.wrap(" ".join(ids), 100, break_long_words=False, break_on_hyphens=False):
            yield f"      {line}"
