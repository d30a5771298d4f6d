"""Counting and sorting as people do."""

import re


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def natural_key(text: str) -> list[str]:
    """Sorts `5100400.9` before `5100400.10`."""
    return [part.zfill(64) if part.isdecimal() else part for part in re.split(r"(\d+)", text)]
