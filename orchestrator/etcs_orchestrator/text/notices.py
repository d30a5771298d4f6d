"""Notices: a file was read, but perhaps not as its author meant."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache

_collected: ContextVar[list[str] | None] = ContextVar("notices", default=None)


@lru_cache(maxsize=1024)  # A file may be read many times, and one warning is enough.
def _warn(text: str) -> None:
    # Unless a program has set logging up, this goes to standard error as it stands.
    shown = "".join(one if one.isprintable() else ascii(one)[1:-1] for one in text)
    logging.getLogger("etcs_lab").warning("warning: %s", shown)


def notice(text: str) -> None:
    """Tells the user. The text starts with the place, as that of an `InputError` does."""
    found = _collected.get()
    if found is None:
        _warn(text)
    elif text not in found:
        found.append(text)


@contextmanager
def collected() -> Iterator[list[str]]:
    """Gathers the notices of this thread or task, for a caller that shows them itself."""
    found: list[str] = []
    token = _collected.set(found)
    try:
        yield found
    finally:
        _collected.reset(token)
