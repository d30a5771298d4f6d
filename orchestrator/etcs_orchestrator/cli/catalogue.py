"""`list`, `show`, `validate`, `pack` and `schema`: the commands that read scenarios without running them."""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from etcs_orchestrator.cli.terminal import say, say_text
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.printable import continued
from etcs_orchestrator.text.words import counted

What = Annotated[
    list[str] | None,
    Argument(metavar="[WHAT]...", help="Case ids, globs such as '5100400.*', files or folders; none is all."),
]


def list_cases(
    what: What = None, as_json: Annotated[bool, Option("--json", help="Print the list as JSON.")] = False
) -> None:
    """List cases and their level and mode combinations."""
    from etcs_orchestrator.scenario.catalogue import select

    scenarios = select(what or [])
    if as_json:
        cases = [
            {
                "id": scenario.id,
                "title": scenario.title,
                "source": scenario.source,
                "under_test": scenario.under_test,
                "requirements": list(scenario.requirements),
                "combinations": [f"{level}-{mode}" for level, mode in scenario.combinations],
                "runs": [variant.id for variant in scenario.variants()],
            }
            for scenario in scenarios
        ]
        say_text(json.dumps({"cases": cases}, indent=2))
        return
    width = max((len(scenario.id) for scenario in scenarios), default=0)
    lines = []
    for scenario in scenarios:
        modes: dict[str, list[str]] = {}
        for level, mode in scenario.combinations:
            modes.setdefault(level, []).append(mode)
        lines.append(f"{scenario.id:{width}}  {scenario.title}")
        lines.append(f"{'':{width}}  " + "; ".join(f"{level}: {' '.join(modes[level])}" for level in modes))
    combinations = sum(len(scenario.combinations) for scenario in scenarios)
    runs = sum(1 for scenario in scenarios for _ in scenario.header.runs())
    totals = (len(scenarios), "case"), (combinations, "combination"), (runs, "run")
    say(*lines, ", ".join(counted(*total) for total in totals))


def show(case: Annotated[str, Argument(metavar="CASE", help="The id of a case, or of a run.")]) -> None:
    """Print a shipped scenario, to read it or to start one of your own from it."""
    from etcs_orchestrator.scenario.catalogue import select

    found = select([case.partition("[L")[0]], files=False)
    if len(found) > 1:
        some = ", ".join(scenario.id for scenario in found[:3])
        raise InputError(f"'{case}' matches {len(found)} cases ({some}); name one, or see `etcs-lab list`")
    # As bytes, so that a file made with `>` has the very text that is shipped, on any system.
    typer.echo(found[0].text.encode(), nl=False)


def validate(
    paths: Annotated[list[Path], Argument(metavar="FILE...", help="Scenario files, or folders of them.")],
) -> None:
    """Check scenarios without running them."""
    from etcs_orchestrator.scenario.catalogue import read_scenario, scenario_files

    files = [file for path in paths for file in scenario_files(path)]
    refused = 0
    for file in files:
        try:
            scenario = read_scenario(file)
            scenario.validate()
        except InputError as error:
            refused += 1
            say(*continued(str(error)), err=True)
        else:
            say(f"{file}: ok, {scenario.id}, {counted(len(scenario.variants()), 'run')}")
    if refused:
        say(f"{refused} of {counted(len(files), 'file')} refused", err=True)
        raise typer.Exit(2)


def pack(path: Annotated[Path, Argument(metavar="FILE", help="A scenario file.")]) -> None:
    """Print a scenario with the files that it includes attached, as the REST API takes it."""
    from etcs_orchestrator.scenario.catalogue import read_scenario

    scenario = read_scenario(path)
    scenario.validate()
    if sys.stdout.isatty():
        say_text(scenario.text.removesuffix("\n"))
    else:
        typer.echo(scenario.text.encode(), nl=False)


def schema() -> None:
    """Print the JSON Schema of scenarios, for completion in editors."""
    from etcs_orchestrator.scenario.schema import json_schema

    say_text(json.dumps(json_schema(), indent=2))
