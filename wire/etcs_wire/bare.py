"""Packets on their own, without the telegram or message that would carry them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from etcs_wire.catalogue import packet_sets
from etcs_wire.codec import _write_field
from etcs_wire.cursor import Reader, Writer
from etcs_wire.errors import DecodeError, EncodeError
from etcs_wire.explanation import entries
from etcs_wire.packets import END, PacketSet


def sets_of(kind: str, system_version: float) -> Iterator[PacketSet]:
    """The kind `packet` stands for those to the train, those to the track, and those of an STM."""
    for one in ("radio", "stm") if kind == "packet" else (kind,):
        yield from packet_sets(one, system_version)


def _read(packets: PacketSet, data: bytes) -> dict[str, Any]:
    reader = Reader(data, trace=True)
    reader.allow_unknown = False
    numbers: list[int] = []
    while not numbers or reader.end - reader.pos >= 8:
        number = reader.peek(packets.number)
        if number == END and numbers:
            packets.read_end(reader)
            break
        packets.read(reader, number)
        numbers.append(number)
    # Nothing but its length tells a packet from any other bits.
    if all(number in packets.bare or number not in packets.layouts for number in numbers):
        raise DecodeError("these are no packets with a length and a known layout")
    bits = reader.pos
    padding = reader.take_text(reader.end - bits)
    if len(padding) > 7 and "0" in padding[7:] and "1" in padding[7:]:
        raise DecodeError("packet 255 is followed by more data", offset=bits)
    labels = ", ".join(packets.label.format(number) for number in numbers)
    explained = {
        "title": f"{labels[0].upper()}{labels[1:]} on {'its' if len(numbers) == 1 else 'their'} own",
        "bits": bits,
        "bare": True,
        "fields": list(entries(reader.fields or [])),
    }
    return explained | ({"padding": padding} if len(padding) > 7 or "1" in padding else {})


def explain_packets(kind: str, data: bytes, *, system_version: float = 2) -> dict[str, Any]:
    """As `explain`, for one packet of that kind of message, or several in a row."""
    errors = []
    for packets in sets_of(kind, system_version):
        try:
            return {"kind": kind, "system_version": system_version} | _read(packets, data)
        except DecodeError as error:
            errors.append(error)
    raise max(errors, key=lambda error: error.offset or 0)


def encode_packet(kind: str, packet: Mapping[str, Any], *, system_version: float = 2) -> bytes:
    """The bytes of one packet. Where two directions share its number, its variables tell which it is."""
    errors = []
    for packets in sets_of(kind, system_version):
        writer = Writer()
        try:
            packets.write(writer, packet)
        except EncodeError as error:
            errors.append(error)
        else:
            return writer.to_bytes()
    raise max(errors, key=lambda error: (bool(error.where), error.offset is None, error.offset))


def encode_packet_fields(
    kind: str, fields: Sequence[Any], *, system_version: float = 2, padding: str = ""
) -> bytes:
    """The reverse of `explain_packets`. As in `encode_fields`, the list is checked by decoding the result."""
    writer = Writer()
    given = [_write_field(writer, field, index) for index, field in enumerate(fields)]
    writer.put_text(padding, "padding")
    data = writer.to_bytes()
    try:
        found = explain_packets(kind, data, system_version=system_version)["fields"]
    except DecodeError as error:
        raise EncodeError(*error.args) from None
    if given != [(field["name"], field["bits"]) for field in found]:
        raise EncodeError("are not those of the layout of their packets", variable="fields")
    return data
