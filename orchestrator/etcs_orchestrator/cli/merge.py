"""`merge`: joins the results of shards."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from etcs_orchestrator.cli.outputs import BaselineFile, HtmlFile, JsonFile, JunitFile, Outputs
from etcs_orchestrator.cli.terminal import say, say_text
from etcs_orchestrator.text.errors import InputError


def merge(
    results: Annotated[
        list[Path], Argument(metavar="RESULT.json...", help="The --json file of every shard.")
    ],
    json: JsonFile = None,
    junit: JunitFile = None,
    html: HtmlFile = None,
    traces: Annotated[
        Path | None, Option(metavar="DIR", help="The traces of all shards in one folder, for --html.")
    ] = None,
    baseline: BaselineFile = None,
) -> None:
    """Join the results of all shards into one. Exits as the whole campaign would have."""
    from etcs_orchestrator.campaign import stored
    from etcs_orchestrator.results.summary import summary

    if traces and not traces.is_dir():
        raise InputError(f"--traces: there is no folder {traces}")
    result = stored.merge(results)
    outputs = Outputs(json, junit, html)
    outputs.prepare(baseline=baseline)
    if baseline:
        stored.read_baseline(baseline).apply(result)
    say_text(summary(result).lstrip())
    outputs.write(result, traces, say)
    raise typer.Exit(result.exit_status())
