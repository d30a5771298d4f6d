"""Errors that a user can mend."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(Exception):
    """Bad usage or a bad file. The text names the place and the cause; the command exits 2."""


def closest(word: object, choices: Iterable[str]) -> str:
    """A suggestion to append to a message, or nothing if no choice is near."""
    by_lower = {choice.lower(): choice for choice in choices}
    near = get_close_matches(str(word).lower(), by_lower, n=1, cutoff=0.6)
    return f" (closest: '{by_lower[near[0]]}')" if near else ""
