"""`log`: reads a recorder's file."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer
from typer import Argument, Option

from etcs_orchestrator.cli.codec import system_version_from
from etcs_orchestrator.cli.terminal import complain, say, warn
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.words import counted

if TYPE_CHECKING:
    from etcs_orchestrator.messages.log import Damage, Placed

_MAX_TOLD = 100


def log(
    file: Annotated[Path, Argument(metavar="FILE", help="JRU records, binary or hex; - for standard input.")],
    as_json: Annotated[bool, Option("--json", help="Print every field, as JSON.")] = False,
    as_csv: Annotated[bool, Option("--csv", help="Print a table, for a spreadsheet.")] = False,
    message: Annotated[
        list[str] | None, Option(metavar="N", help="Only these NID_MESSAGE, such as 3,4; repeatable.")
    ] = None,
    system_version: Annotated[
        float | None,
        Option(
            parser=system_version_from,
            metavar="N",
            help="2 for SUBSET-027 v3.1.0, 2.1 for v3.3.0; by default the one that fits.",
        ),
    ] = None,
) -> None:
    """Show a file of JRU records as a timeline, as JSON or as CSV.

    Exits 2 if the file is damaged, after showing what can be read.
    """
    from etcs_orchestrator.messages import log_views
    from etcs_orchestrator.messages.log import Placed, guess_version, read_log
    from etcs_orchestrator.messages.log_file import pieces
    from etcs_orchestrator.messages.records import Layouts

    if as_json and as_csv:
        raise InputError("--json and --csv do not go together")
    wanted = _numbers(message or [])
    name = "standard input" if str(file) == "-" else str(file)
    with _opened(file) as stream:
        fitting, found = guess_version(pieces(stream))
        layouts = Layouts(system_version or fitting)
        if fitting == 2.1 and not system_version:
            warn(f"{name}: read by SUBSET-027 v3.3.0 (--system-version 2.1), which fits it best")
        out = sys.stdout.buffer
        kind = log_views.Json if as_json else log_views.Csv if as_csv else log_views.Timeline
        view = kind(out, layouts, sys.stdout.encoding)
        view.begin()
        records = problems = 0
        for one in read_log(found, layouts):
            if isinstance(one, Placed):
                records += 1
                if not wanted or one.record.data[0] in wanted:
                    view.add(records, one)
                if not (spare := one.record.spare or one.record.body.spare):
                    continue
                problem = f"in record {records}, {spare}"
            elif one.filling and records:
                out.flush()
                warn(f"{_place(name, one)}: the last {counted(one.size, 'byte')} only fill the file up")
                continue
            else:
                view.note(one)
                after = f"after record {records}" if records else "before the first record"
                problem = f"damaged, {after}: {one.cause}; {counted(one.size, 'byte')} skipped"
            if (problems := problems + 1) <= _MAX_TOLD:
                out.flush()
                complain(f"{_place(name, one)}: {problem}")
        view.end()
        out.flush()
    if not records:
        advice = "; for the trace of a run, use `etcs-lab trace`" if file.suffix == ".jsonl" else ""
        raise InputError(f"{name}: holds no JRU record{advice}")
    if problems:
        told = f", of which the first {_MAX_TOLD} are named" if problems > _MAX_TOLD else ""
        say(f"{name}: {counted(records, 'record')} read; {counted(problems, 'error')}{told}", err=True)
        raise typer.Exit(2)


def _numbers(given: list[str]) -> set[int]:
    words = [word.strip() for text in given for word in text.split(",")]
    for word in words:
        if not (word.isascii() and word.isdecimal() and len(word) <= 3 and int(word) <= 255):
            raise InputError(f"--message: '{word}' is not a number from 0 to 255")
    return set(map(int, words))


def _place(name: str, found: "Placed | Damage") -> str:
    return f"{name}{f':{found.line}' if found.line else ''}: byte {found.offset}"


@contextmanager
def _opened(file: Path) -> Iterator[io.BufferedIOBase]:
    if str(file) == "-":
        yield cast(io.BufferedIOBase, sys.stdin.buffer)
        return
    try:
        stream = file.open("rb")
    except OSError as error:
        raise InputError(f"{file}: {error.strerror}") from None
    with stream:
        yield stream
