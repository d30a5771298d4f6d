"""The `decode` and `encode` commands. The codecs are imported late, to keep `--help` quick."""

import json
import os
import re
import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from etcs_orchestrator.cli.terminal import complain, say, say_text, warn
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.textfile import MAX_BYTES, decode_text, read_bytes, read_text

if TYPE_CHECKING:
    from etcs_orchestrator.messages.finding import Found


class Kind(StrEnum):
    BALISE = "balise"
    LOOP = "loop"
    RADIO = "radio"
    STM = "stm"
    JRU = "jru"
    SHAPED = "shaped"
    PACKET = "packet"


KindArgument = Annotated[
    Kind,
    typer.Argument(
        metavar="KIND", case_sensitive=False, help="balise, loop, radio, stm, jru, shaped or packet."
    ),
]
_VERSIONS: dict[str, float] = {"1": 1, "1.0": 1, "1.1": 1, "2": 2, "2.0": 2, "2.1": 2.1}
_STANDARD_INPUT = "standard input"


def system_version_from(text: str) -> float:
    if text.strip() not in _VERSIONS:
        raise typer.BadParameter(f"the system version is 1, 2 or 2.1, not '{text}'")
    return _VERSIONS[text.strip()]


VersionOption = Annotated[
    float | None,
    typer.Option(
        parser=system_version_from,
        metavar="N",
        help="Of a radio message or JRU record: 1, 2 (the default) or 2.1. A telegram states its own.",
    ),
]


def decode(
    kind: KindArgument,
    hex_words: Annotated[
        list[str],
        typer.Argument(metavar="HEX|FILE", help="Hex or base64, files of messages, or - for standard input."),
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print the fields as JSON.")] = False,
    system_version: VersionOption = None,
) -> None:
    """Show the variables of telegrams or messages, with units and meanings.

    Exits 2 if one cannot be decoded, after showing the others.
    """
    from etcs_wire.explanation import tree_of

    try:
        found = _find(kind.value, hex_words, system_version or 2)
    except InputError as error:
        _refuse(error)
    several = len(found) > 1
    listed: list[dict[str, object]] = []
    for name, one in found:
        place = _place(name, one, several)
        if one.reading is None:
            complain(f"{place}{one.error}")
            continue
        for remark in one.reading.remarks:
            warn(f"{place}{remark}")
        if not as_json:
            say(
                *[""] * bool(listed),
                *[place.rstrip()] * several,
                *tree_of(one.reading.explained, len(one.reading.data)),
            )
        listed.append(one.reading.explained | ({"place": place.rstrip(": ")} if several else {}))
    if as_json and listed:
        say_text(json.dumps({"messages": listed} if several else listed[0], indent=1))
    if len(listed) < len(found):
        raise typer.Exit(2)


def _is_file(word: str) -> bool:
    """Hex stays hex, whatever files there are. Neither hex nor base64 has a dot."""
    if re.fullmatch(r"[0-9A-Fa-f]+", word):
        return False
    return os.path.exists(word) or re.fullmatch(r"[^\n]*\.[A-Za-z]\w{0,5}", word) is not None


def _find(kind: str, words: list[str], version: float) -> list[tuple[str, "Found"]]:
    """Each message, with the name of its file if it has one."""
    from etcs_orchestrator.messages.finding import Finder

    finder = Finder(kind, version)
    if words == ["-"]:
        return [("", one) for one in finder.in_file(sys.stdin.buffer.read(MAX_BYTES + 1), _STANDARD_INPUT)]
    if all(map(_is_file, words)):
        return [(name, one) for name in words for one in finder.in_file(read_bytes(Path(name)), name)]
    return [("", one) for one in finder.in_text(" ".join(words))]


def _place(name: str, found: "Found", several: bool) -> str:
    parts = [name] if name else []
    if found.line and (several or name):
        parts = [f"{name}:{found.line}" if name else f"line {found.line}"]
    if found.byte is not None:
        parts.append(f"byte {found.byte}")
    return f"{', '.join(parts)}: " if parts else ""


def encode(
    kind: KindArgument,
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="A YAML or JSON record, or what decode --json printed; - for standard input."
        ),
    ],
    system_version: VersionOption = None,
    long: Annotated[
        bool, typer.Option("--long", help="Shape a long telegram even if a short one would do.")
    ] = False,
) -> None:
    """Print the hex of a telegram or message."""
    from etcs_orchestrator.messages.encoding import encode_document
    from etcs_orchestrator.text.yamlfile import parse

    try:
        if str(file) == "-":
            text = decode_text(sys.stdin.buffer.read(MAX_BYTES + 1), _STANDARD_INPUT)
            document = parse(text, _STANDARD_INPUT)
        else:
            document = parse(read_text(file), str(file))
        say(*(data.hex().upper() for data in encode_document(document, kind.value, system_version, long)))
    except InputError as error:
        _refuse(error)


def _refuse(error: InputError) -> NoReturn:
    complain(error)
    raise typer.Exit(2)
