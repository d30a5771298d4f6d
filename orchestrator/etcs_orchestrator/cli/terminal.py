"""Writing to a terminal or a log."""

import os
import re
import sys

import typer

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Titles and nodes' messages are others' text, and must not steer the terminal."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def say(text: str, *, err: bool = False) -> None:
    try:
        typer.echo(printable(text), err=err)
    except BrokenPipeError:
        # A reader that has had enough (`| head`) must not cost the campaign its result files.
        os.dup2(os.open(os.devnull, os.O_WRONLY), (sys.stderr if err else sys.stdout).fileno())
