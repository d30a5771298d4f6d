"""`curves`: calculates braking curves."""

import os
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from etcs_orchestrator.cli.outputs import make_folder, store
from etcs_orchestrator.cli.terminal import say, say_text
from etcs_orchestrator.text.errors import InputError


def curves(
    file: Annotated[Path, Argument(metavar="FILE", help="The train, track and target, as YAML or JSON.")],
    as_json: Annotated[bool, Option("--json", help="Print JSON instead of a table.")] = False,
    plot: Annotated[
        Path | None, Option("--svg", metavar="FILE", help="Write a plot as well; '-' prints only the plot.")
    ] = None,
) -> None:
    """Calculate the braking curves and supervision limits of SUBSET-026 3.13 for one target."""
    import json

    from etcs_orchestrator.curves import read_case, svg, table, tabulate

    if str(plot) == "-" and as_json:
        raise InputError("--json and '--svg -' would both print; name a file for --svg")
    case = read_case(file)
    if str(plot) == "-":
        say_text(svg(case).rstrip())
        return
    if plot:
        _write(plot, svg(case), file)
    say_text(json.dumps(tabulate(case), indent=1) if as_json else table(case))


def _write(path: Path, text: str, source: Path) -> None:
    if os.path.realpath(path) == os.path.realpath(source):
        raise InputError(f"--svg names the input file, {path}")
    make_folder(path.parent, "--svg")
    try:
        store(path, text.encode())
    except OSError as error:
        raise InputError(f"--svg: cannot write {path}: {error.strerror}") from None
    say(f"Wrote {path}", err=True)
