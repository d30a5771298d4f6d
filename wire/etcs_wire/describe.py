"""Show a layout with its record keys: ``python -m etcs_wire.describe KIND [NUMBER]``."""

import argparse
from collections.abc import Iterator

from etcs_wire.catalogue import packet_sets
from etcs_wire.codec import KINDS, frame
from etcs_wire.codes import SYSTEM_VERSIONS
from etcs_wire.errors import WireError
from etcs_wire.frames import Numbered, StmMessage, Telegram
from etcs_wire.layout import Item, Octets, Repeat, When, flatten, variable_of
from etcs_wire.packets import PacketSet
from etcs_wire.steps import Variables
from etcs_wire.tables import jru


def describe(kind: str, number: int | None = None, *, system_version: float = 2) -> str:
    """The layout of every message and packet with this number; without one, a list of them."""
    codec = frame(kind, system_version)
    lines: list[str] = []
    if isinstance(codec, Numbered):
        lines += _messages(kind, codec, number)
    elif number is None and isinstance(codec, Telegram | StmMessage):
        variables = packet_sets(kind, system_version)[0].variables
        lines += ["header", *_lines(codec.header.layout, variables, 1), "  packets: list"]
    if kind != "jru":
        directions = (" (track to train)", " (train to track)") if kind == "radio" else ("",)
        for packets, direction in zip(packet_sets(kind, system_version), directions, strict=True):
            lines += _packets(packets, number, direction)
    if not lines:
        raise WireError(f"{kind} has no message or packet {number}")
    return "\n".join(lines)


def _messages(kind: str, codec: Numbered, wanted: int | None) -> Iterator[str]:
    for number, layout in codec.layouts.items():
        if wanted in (None, number):
            yield f"message {number}: {layout.title}"
        if wanted != number:
            continue
        items = ("NID_MESSAGE L_MESSAGE", codec.header(number), layout.body)
        yield from _lines(items, codec.variables, 1)
        if kind == "radio":
            first = ", then ".join(" or ".join(map(str, one)) for one in layout.mandatory)
            yield f"  packets: list, starting with {first}" if first else "  packets: list"
        elif number in jru.EMBEDDED:
            yield f"  data: the bytes of the {jru.EMBEDDED[number]} message"
        elif number == 14:
            yield "  if NID_STMEVENT is 2:\n    packets: list of one STM packet"


def _packets(packets: PacketSet, wanted: int | None, direction: str) -> Iterator[str]:
    for number, layout in packets.layouts.items():
        if wanted in (None, number):
            yield f"{packets.label.format(number)}: {layout.title}{direction}"
        if wanted == number:
            head = "NID_PACKET" if number in packets.bare else (packets.head, "L_PACKET")
            yield from _lines((head, layout.body), packets.variables, 1)


def _lines(layout: Item, variables: Variables, depth: int) -> Iterator[str]:
    indent = "  " * depth
    for item in flatten(layout):
        if isinstance(item, str):
            variable = variables[variable_of(item)]
            note = ", signed" if variable.signed else ""
            note += ", computed" if item in ("L_PACKET", "L_MESSAGE") else ""
            yield f"{indent}{item}: {variable.bits} bit{'s' * (variable.bits > 1)}{note}"
        elif isinstance(item, When):
            yield f"{indent}if {item}:"
            yield from _lines(item.body, variables, depth + 1)
        elif isinstance(item, Repeat):
            size = f"{item.least}"
            if isinstance(item.count, str):
                size += f" to {item.least + (1 << variables[item.count].bits) - 1}"
            yield f"{indent}{item.key}: list of {size}, each with"
            yield from _lines(item.body, variables, depth + 1)
        elif isinstance(item, Octets):
            yield f"{indent}{item.key}: list of bytes, counted by {item.count}"
        else:
            yield f"{indent}{item.key}: string of 0 and 1"


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m etcs_wire.describe", description="Show a layout with its record keys."
    )
    parser.add_argument("kind", choices=KINDS)
    parser.add_argument("number", type=int, nargs="?", help="message or packet; none lists them")
    parser.add_argument("--system-version", type=float, choices=SYSTEM_VERSIONS, default=2)
    options = parser.parse_args(arguments)
    try:
        print(describe(options.kind, options.number, system_version=options.system_version))
    except WireError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
