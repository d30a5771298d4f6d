"""`report`: makes the reports of a stored result."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from etcs_orchestrator.cli.outputs import HtmlFile, JunitFile, Outputs
from etcs_orchestrator.cli.terminal import say
from etcs_orchestrator.text.errors import InputError


def report(
    stored: Annotated[Path, Argument(metavar="RESULT.json", help="The --json file of a campaign.")],
    html: HtmlFile = None,
    junit: JunitFile = None,
    traces: Annotated[
        Path | None, Option(metavar="DIR", help="Its traces, for the charts and messages of --html.")
    ] = None,
    baseline: Annotated[
        Path | None, Option(metavar="RESULT.json", help="Mark the failures that this result knows.")
    ] = None,
) -> None:
    """Make the report of a stored result. Exits 0 once it is written, whatever the verdicts."""
    from etcs_orchestrator.campaign.stored import read_baseline, read_result

    if not html and not junit:
        raise InputError("name the file to write, with --html FILE or --junit FILE")
    if traces and not traces.is_dir():
        raise InputError(f"--traces: there is no folder {traces}")
    result = read_result(stored)
    for option, path in (("--html", html), ("--junit", junit)):
        if path and path.exists() and path.samefile(stored):
            raise InputError(f"{option}: {path} is the result itself; name another file")
    outputs = Outputs(None, junit, html)
    outputs.prepare(baseline=baseline)
    if baseline:
        read_baseline(baseline).apply(result)
    if html and traces:
        present = {path.name for path in traces.glob("*")}
        if lacking := sum(run.trace not in present for run in result.runs):
            say(f"warning: {traces} lacks the traces of {lacking} of {len(result.runs)} runs", err=True)
    outputs.write(result, traces, say)
