"""Writing to a terminal or a log."""

import errno
import os
import sys

import typer

from etcs_orchestrator.text.printable import continued, one_line


def printable(text: str) -> str:
    """For a text whose line breaks are all the lab's own."""
    return "\n".join(map(one_line, text.split("\n")))


def say(text: str = "", *more: str, err: bool = False) -> None:
    """Each argument is one line, whatever it holds."""
    try:
        typer.echo("\n".join(map(one_line, (text, *more))), err=err)
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # The second is how Windows says it.
            raise
        # A reader that has had enough (`| head`) must not cost the campaign its result files.
        os.dup2(os.open(os.devnull, os.O_WRONLY), (sys.stderr if err else sys.stdout).fileno())


def say_text(text: str) -> None:
    """For JSON and the like, whose line breaks are all the lab's own."""
    say(*text.split("\n"))


def warn(text: str) -> None:
    say(f"warning: {text}", err=True)


def complain(error: object) -> None:
    say(*continued(f"error: {error}"), err=True)
