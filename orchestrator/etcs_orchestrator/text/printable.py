"""Others' text on a terminal or in a log, where it must neither steer nor pass for a line of the lab's."""

import re

# Controls but the tab, the two separators of Unicode, what turns the direction of writing, and surrogates.
_STEERING = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def one_line(text: str) -> str:
    """With each line break and control character spelt out, as Python would write it."""
    return _STEERING.sub(lambda match: ascii(match[0])[1:-1], text)


def continued(text: str, indent: str = "") -> list[str]:
    """For a text whose lines are worth keeping, such as a program's last output. A bar marks the others."""
    first, *others = text.rstrip("\n").split("\n")
    return [indent + one_line(first), *(f"{indent}  | {one_line(line)}".rstrip() for line in others)]
