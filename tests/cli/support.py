"""Running a command in this process, which spares each test the start of an interpreter."""

from typing import NamedTuple

import typer
from typer.testing import CliRunner

from etcs_orchestrator.cli import app
from etcs_orchestrator.cli.terminal import complain
from etcs_orchestrator.text.errors import InputError

_COMMAND = typer.main.get_command(app)


class Done(NamedTuple):
    status: int
    out: str
    err: str


def command(*arguments, stdin=None):
    with CliRunner().isolation(input=stdin) as (out, err, *_):
        try:
            _COMMAND.main(list(map(str, arguments)), prog_name="etcs-lab")
        except InputError as error:
            complain(error)
            status = 2
        except SystemExit as end:
            status = end.code
        return Done(status, out.getvalue().decode(), err.getvalue().decode())
