"""The `decode` and `encode` commands. The codecs are imported late, to keep `--help` quick."""

import json
import sys
from collections.abc import Mapping
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, NoReturn

import typer

from etcs_orchestrator.cli.terminal import complain
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.textfile import MAX_BYTES, decode_text, read_text


class Kind(StrEnum):
    BALISE = "balise"
    LOOP = "loop"
    RADIO = "radio"
    STM = "stm"
    JRU = "jru"
    SHAPED = "shaped"


KindArgument = Annotated[
    Kind,
    typer.Argument(metavar="KIND", case_sensitive=False, help="balise, loop, radio, stm, jru or shaped."),
]
_VERSIONS: dict[str, float] = {"1": 1, "1.0": 1, "1.1": 1, "2": 2, "2.0": 2, "2.1": 2.1}


def _system_version(text: str) -> float:
    if text.strip() not in _VERSIONS:
        raise typer.BadParameter(f"the system version is 1, 2 or 2.1, not '{text}'")
    return _VERSIONS[text.strip()]


VersionOption = Annotated[
    float | None,
    typer.Option(
        parser=_system_version,
        metavar="N",
        help="Of a radio message or JRU record: 1, 2 (the default) or 2.1. A telegram states its own.",
    ),
]


def decode(
    kind: KindArgument,
    hex_words: Annotated[
        list[str], typer.Argument(metavar="HEX", help="The bytes, or - for standard input.")
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print the fields as JSON.")] = False,
    system_version: VersionOption = None,
) -> None:
    """Show the variables of a telegram or message, with units and meanings."""
    from etcs_wire import WireError, explain, parse_hex, tree

    version = system_version or 2
    try:
        data = parse_hex(_standard_input() if hex_words == ["-"] else " ".join(hex_words))
        if as_json:
            typer.echo(json.dumps(explain(kind.value, data, system_version=version), indent=1))
        else:
            typer.echo(tree(kind.value, data, system_version=version))
    except (InputError, WireError) as error:
        _refuse(str(error))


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
    from etcs_orchestrator.text.yamlfile import parse
    from etcs_wire import WireError

    name = "standard input" if str(file) == "-" else str(file)
    try:
        given = parse(_standard_input() if str(file) == "-" else read_text(file), name).data
        if not isinstance(given, dict):
            raise InputError(f"{name}: expected a record of variables, or the output of decode --json")
        _refuse_leading_zeros(given, name)
        data = _shaped(given, long) if kind is Kind.SHAPED else _encoded(kind.value, given, system_version)
    except WireError as error:
        _refuse(f"{name}: {error}")
    except InputError as error:
        _refuse(str(error))
    typer.echo(data.hex().upper())


def _refuse_leading_zeros(given: Any, name: str) -> None:
    """The standards print bit patterns that way, and `0010` would silently become ten."""
    from etcs_orchestrator.text.yamlfile import Padded

    for key, value in given.items() if isinstance(given, dict) else enumerate(given):
        if isinstance(value, dict | list):
            _refuse_leading_zeros(value, name)
        elif isinstance(value, Padded) and value.may_be_bits:
            advice = f"write {int(value)} or 0b{value.text}, or put a string of bits in quotes"
            raise InputError(f"{name}:{given.lines[key]}: '{value.text}' may be decimal or bits; {advice}")


def _encoded(kind: str, given: Mapping[str, Any], system_version: float | None) -> bytes:
    import etcs_wire

    if "fields" not in given:
        return etcs_wire.encode(kind, given, system_version=system_version or 2)
    if not isinstance(given["fields"], list):
        raise etcs_wire.EncodeError("must be a list", variable="fields")
    if system_version is None:
        system_version = _VERSIONS.get(str(given.get("system_version")), 2)
    return etcs_wire.encode_fields(
        kind, given["fields"], system_version=system_version, padding=given.get("padding", "")
    )


def _shaped(given: Mapping[str, Any], long: bool) -> bytes:
    from etcs_wire.shaping import SHORT, candidates, shape

    user, bits = _user_data(given)
    long = long or given.get("long") is True or bits > SHORT.user_bits
    # A decoded telegram goes back into the shape it came in, if that is still a correct one.
    wanted = given.get("scrambling_bits"), given.get("extra_shaping_bits")
    if isinstance(wanted[0], int):
        for candidate in candidates(user, long):
            if (candidate.scrambling_bits, candidate.extra_shaping_bits) == wanted:
                return candidate.data
            if candidate.scrambling_bits > wanted[0]:
                break
    return shape(user, long=long)


def _user_data(given: Mapping[str, Any]) -> tuple[bytes, int]:
    """The user bits, and how many of them count. Ones follow a telegram that states no padding."""
    import etcs_wire
    from etcs_wire.shaping import SHORT

    if "user_hex" in given and not given.get("fields"):
        if not isinstance(given["user_hex"], str):
            raise etcs_wire.EncodeError("must be hex in quotes", variable="user_hex")
        user = etcs_wire.parse_hex(given["user_hex"])
        bits = 8 * len(user)
    else:
        kind = "loop" if _has_loop_header(given) else "balise"
        user = _encoded(kind, given, None)
        bits = etcs_wire.message_bits(kind, user) + len(given.get("padding", ""))
        if "padding" not in given:
            return (int.from_bytes(user) | (1 << -bits % 8) - 1).to_bytes(len(user)), bits
    # The user data of a short telegram ends in six bits that only fill its last byte.
    return user, SHORT.user_bits if bits == 8 * SHORT.user_bytes else bits


def _has_loop_header(given: Mapping[str, Any]) -> bool:
    fields = given.get("fields")
    if isinstance(fields, list):
        return any(isinstance(field, Mapping) and field.get("name") == "NID_LOOP" for field in fields[:5])
    return "NID_LOOP" in given


def _standard_input() -> str:
    return decode_text(sys.stdin.buffer.read(MAX_BYTES + 1), "standard input")


def _refuse(message: str) -> NoReturn:
    complain(message)
    raise typer.Exit(2)
