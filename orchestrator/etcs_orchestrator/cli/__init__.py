"""The `etcs-lab` command. Each subcommand imports what it needs only when it runs."""

import os
import sys
import traceback
from typing import Annotated

import typer

from etcs_orchestrator import __version__
from etcs_orchestrator.bench.tuning import collect_garbage_seldom
from etcs_orchestrator.cli.catalogue import list_cases, pack, schema, show, validate
from etcs_orchestrator.cli.check import check
from etcs_orchestrator.cli.codec import decode, encode
from etcs_orchestrator.cli.compare import compare
from etcs_orchestrator.cli.curves import curves
from etcs_orchestrator.cli.faults import faults
from etcs_orchestrator.cli.import_ import import_document
from etcs_orchestrator.cli.log import log
from etcs_orchestrator.cli.merge import merge
from etcs_orchestrator.cli.mutate import mutate
from etcs_orchestrator.cli.node import node
from etcs_orchestrator.cli.report import report
from etcs_orchestrator.cli.run import run
from etcs_orchestrator.cli.serve import serve
from etcs_orchestrator.cli.system import arguments, set_up_output
from etcs_orchestrator.cli.terminal import complain
from etcs_orchestrator.cli.trace import trace
from etcs_orchestrator.text.errors import InputError

# Plain help: laying it out with rich would double the time that it takes.
app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
app.command()(run)
app.command("list")(list_cases)
app.command()(show)
app.command()(validate)
app.command()(pack)
app.command()(schema)
app.command("import")(import_document)
app.command()(merge)
app.command()(compare)
app.command()(faults)
app.command()(mutate)
app.command()(report)
app.command()(serve)
app.command()(node)
app.command()(check)
app.command()(trace)
app.command()(log)
app.command()(decode)
app.command()(encode)
app.command()(curves)


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"etcs-lab {__version__}")
        raise typer.Exit


@app.callback()
def _lab(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """An ERTMS/ETCS test lab in software, for on-board units and STMs."""


def main() -> None:
    collect_garbage_seldom()
    # Every gRPC failure is reported in the lab's own words. Child processes inherit this.
    os.environ.setdefault("GRPC_VERBOSITY", "NONE")
    # Looking for them reads the metadata of every installed package.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    set_up_output()
    try:
        app(arguments(), prog_name="etcs-lab")
    except InputError as error:
        complain(error)
        sys.exit(2)
    except Exception:
        # Python's own status for this, 1, would tell a script that the device failed.
        traceback.print_exc()
        sys.exit(3)
