"""A node's words reach the terminal and every report, so their length has a limit."""

MAX_TEXT = 4000  # Characters of a message.
MAX_NAME = 400  # Of a product's name or version.


def cut_short(text: str, limit: int = MAX_TEXT) -> str:
    """The end stays as well, since a message gives its cause after what it quotes."""
    if len(text) <= limit:
        return text
    head, tail = limit * 2 // 3, limit // 5
    return f"{text[:head]} [{len(text) - head - tail} characters are left out] {text[-tail:]}"
