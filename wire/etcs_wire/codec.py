"""Decoding and encoding, for every kind of message."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from etcs_wire.codes import SYSTEM_VERSIONS
from etcs_wire.cursor import Field, Reader, Record, Writer
from etcs_wire.errors import DecodeError, EncodeError, WireError
from etcs_wire.frames import Frame, Radio, StmMessage, Telegram
from etcs_wire.juridical import Juridical
from etcs_wire.packets import PacketSet
from etcs_wire.steps import as_record, shown
from etcs_wire.tables import etcs, etcs_v1, etcs_v2_1, etcs_variables, stm

KINDS = ("balise", "loop", "radio", "stm", "jru")

_MOST_BITS = 8 * 2047


@cache
def frame(kind: str, system_version: float, session_version: float | None = None) -> Frame:
    """The codec for one kind of message. ``session_version`` is for the radio message in a JRU record."""
    if kind not in KINDS:
        raise WireError(f"unknown kind {kind!r}; the kinds are {', '.join(KINDS)}")
    if system_version not in SYSTEM_VERSIONS:
        raise WireError(f"the system version is 1, 2 or 2.1, not {system_version!r}")
    if kind == "stm":
        return StmMessage(PacketSet(stm.PACKETS, stm.VARIABLES, label="STM-{}", private=stm.PRIVATE))
    if kind == "jru":
        return Juridical(frame, system_version, session_version)
    head = "NID_PACKET Q_DIR"
    # A telegram of version 2.1 has the codings of 2.1, but the new names only for a caller who asks.
    names = etcs_v2_1 if system_version == 2.1 else etcs
    to_train = {
        1: PacketSet(etcs_v1.TO_TRAIN, etcs_v1.VARIABLES, head=head, private=etcs_v1.UNREAD_PACKETS),
        2: PacketSet(etcs.TO_TRAIN, etcs_variables.VARIABLES, head=head, bare=(0,)),
        2.1: PacketSet(names.TO_TRAIN, etcs_v2_1.VARIABLES, head=head, bare=(0,)),
    }
    if kind == "balise":
        return Telegram(etcs.BALISE_HEADER, 0, to_train)
    if kind == "loop":
        return Telegram(etcs.LOOP_HEADER, 1, to_train)
    tables = etcs_v1 if system_version == 1 else names
    packets = to_train[system_version]
    return Radio(tables.MESSAGES, packets, PacketSet(tables.TO_TRACK, packets.variables))


def decode(
    kind: str, data: bytes, *, system_version: float = 2, strict: bool = False, later_version: bool = False
) -> Record:
    """The record that the bytes hold. ``encode`` turns it back into the same bytes.

    ``system_version`` is 1, 2 or 2.1, and matters for radio messages; a telegram states its own.
    JRU records follow SUBSET-027 v3.3.0 with 2.1, and v3.1.0 otherwise. With ``strict``, a
    spare value, a missing mandatory packet and an undefined packet are errors too. The last is
    none if the sender runs a ``later_version`` than 2.0 (SUBSET-026 3.17.3.11).
    """
    reader = Reader(data, strict=strict)
    reader.allow_unknown |= later_version
    return frame(kind, system_version).read(reader)


def encode(kind: str, record: Mapping[str, Any], *, system_version: float = 2) -> bytes:
    """The bytes of a record, left-aligned. Lengths and counts are computed."""
    writer = Writer()
    frame(kind, system_version).write(writer, as_record(writer, record))
    return writer.to_bytes()


def decode_fields(
    kind: str, data: bytes, *, system_version: float = 2, session_version: float | None = None
) -> list[Field]:
    """Every variable in the order sent, including those of an embedded message.

    A radio message in a JRU record is read by the record's version, unless ``session_version`` is given.
    """
    reader = Reader(data, trace=True)
    frame(kind, system_version, session_version).read(reader)
    return reader.fields or []


def message_bits(kind: str, data: bytes, *, system_version: float = 2) -> int:
    """The length of a message without its padding."""
    # Only a traced read looks into the message that a juridical record embeds.
    reader = Reader(data, trace=kind == "jru")
    frame(kind, system_version).read(reader)
    return reader.pos


def encode_fields(
    kind: str,
    fields: Iterable[Field | Mapping[str, Any]],
    *,
    system_version: float = 2,
    padding: str = "",
) -> bytes:
    """The bytes of a flat list of fields, each with ``name``, ``bits`` and ``value``.

    Nothing is computed: the list is checked by decoding the result.
    """
    writer = Writer()
    given = [_write_field(writer, field, index) for index, field in enumerate(fields)]
    writer.put_text(padding, "padding")
    data = writer.to_bytes()
    # The padding of an embedded message can take a juridical record into one more byte.
    if kind == "jru" and int.from_bytes(data[1:3]) >> 5 == len(data) + 1:
        data += b"\0"
    try:
        found = decode_fields(kind, data, system_version=system_version)
    except DecodeError as error:
        raise EncodeError(*error.args) from None
    for index, ((name, bits), field) in enumerate(zip(given, found, strict=False)):
        if (name, bits) != (field.name, field.bits):
            reason = f"the layout has {field.name} of {field.bits} bits here"
            raise EncodeError(reason, f"fields[{index}]", name, field.offset)
    if len(given) > len(found):
        raise EncodeError("comes after the end", f"fields[{len(found)}]", given[len(found)][0])
    if len(given) < len(found):
        lacking = found[len(given)]
        raise EncodeError("is missing", f"fields[{len(given)}]", lacking.name, lacking.offset)
    return data


def _write_field(writer: Writer, field: Field | Mapping[str, Any], index: int) -> tuple[str, int]:
    writer.places = [("fields[{}]", index)]
    entry = field._asdict() if isinstance(field, Field) else as_record(writer, field)
    name, bits, value = entry.get("name"), entry.get("bits"), entry.get("value")
    if not (isinstance(name, str) and isinstance(bits, int) and isinstance(value, int)):
        raise writer.error("needs a name, and whole numbers as bits and value")
    if bits < 1 or writer.pos + bits > _MOST_BITS:
        raise writer.error(f"{shown(bits)} bits do not fit in a message", name, writer.pos)
    if value >> bits:
        raise writer.error(f"{shown(value)} does not fit in {bits} unsigned bits", name, writer.pos)
    writer.put(value, bits)
    writer.places = []
    return name, bits
