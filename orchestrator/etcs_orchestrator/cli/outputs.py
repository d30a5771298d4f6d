"""The options that name result files."""

from pathlib import Path
from typing import Annotated

from typer import Option

from etcs_orchestrator.cli.terminal import say
from etcs_orchestrator.order.files import Outputs as Outputs
from etcs_orchestrator.order.files import make_folder as make_folder
from etcs_orchestrator.order.files import store as store
from etcs_orchestrator.text.errors import InputError

JsonFile = Annotated[Path | None, Option("--json", metavar="FILE", help="Write the result as JSON.")]
JunitFile = Annotated[Path | None, Option("--junit", metavar="FILE", help="Write it as JUnit XML.")]
HtmlFile = Annotated[Path | None, Option("--html", metavar="FILE", help="Write the report, as one page.")]
BaselineFile = Annotated[
    Path | None,
    Option("--baseline", metavar="RESULT.json", help="Its failures are known, and do not make the status 1."),
]


def store_json(path: Path, text: str) -> None:
    """For a command whose only output is `--json`."""
    try:
        store(path, text.encode() + b"\n")
    except OSError as error:
        raise InputError(f"--json: cannot write {path}: {error.strerror}") from None
    say(f"Wrote {path}")
