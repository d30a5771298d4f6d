"""What surrounds the packets: telegrams, radio messages and STM messages."""

from collections.abc import Mapping
from typing import Protocol

from etcs_wire.codes import system_version_of
from etcs_wire.cursor import Reader, Record, Writer
from etcs_wire.layout import Item, Layout
from etcs_wire.packets import END, PacketSet, number_in
from etcs_wire.steps import Block, Given, Variables, agree, refuse_surplus

#: The user bits of a long telegram (SUBSET-036 4.3.1.2).
TELEGRAM_BITS = 830
_TELEGRAM_BYTES = 104


class Frame(Protocol):
    """``read`` leaves the reader after the last field; the rest of the data is padding."""

    def read(self, reader: Reader) -> Record: ...

    def write(self, writer: Writer, record: Given) -> None: ...


def keep_padding(reader: Reader, record: Record) -> None:
    """Keep the bits after the last field, unless they are the zeros that ``encode`` would add."""
    start, bits = reader.pos, reader.end - reader.pos
    if not bits:
        return
    padding = reader.take(bits)
    reader.pos = start
    if padding or bits > 7:
        record["padding"] = f"{padding:0{bits}b}"


def write_padding(writer: Writer, record: Given, *, to_byte_only: bool = True) -> int:
    """Fill up the last byte. Returns the keys used."""
    room = -writer.pos % 8
    if "padding" in record:
        writer.put_text(record["padding"], "padding")
        if to_byte_only and len(record["padding"]) > room:
            raise writer.error(f"only {room} bits are left in the last byte", "padding")
    writer.put(0, -writer.pos % 8)
    return int("padding" in record)


class Length:
    """L_MESSAGE, which follows the first byte of a message and counts all its bytes."""

    def __init__(self, variables: Variables) -> None:
        self.variable = variables["L_MESSAGE"]

    def read(self, reader: Reader, record: Record, start: int) -> None:
        length = record["L_MESSAGE"] = reader.read(self.variable)
        if length * 8 != reader.end - start:
            reason = f"says {length} bytes, but there are {(reader.end - start) // 8}"
            raise reader.error(reason, "L_MESSAGE", start + 8)

    def reserve(self, writer: Writer) -> None:
        writer.put(0, self.variable.bits)

    def fill(self, writer: Writer, record: Given) -> int:
        length = writer.pos // 8
        if length >> self.variable.bits:
            most = (1 << self.variable.bits) - 1
            raise writer.error(f"the message takes {length} bytes; {most} fit", "L_MESSAGE", 8)
        writer.fill(8, self.variable.bits, length)
        return agree(writer, record, "L_MESSAGE", length, 8)


class Telegram:
    """A balise telegram or a loop message (SUBSET-026 8.4.2, 8.4.3)."""

    def __init__(self, header: Item, media: int, packets: Mapping[float, PacketSet]) -> None:
        """``packets`` is keyed by the system version."""
        self.packets = packets
        self.media = media
        self.header = Block(header, packets[2].variables)

    def read(self, reader: Reader) -> Record:
        record: Record = {}
        start, end, strict = reader.pos, reader.end, reader.strict
        if end - start > 8 * _TELEGRAM_BYTES:
            reason = f"{(end - start) // 8} bytes is more than the 830 user bits of a telegram"
            raise reader.error(reason, "", start + TELEGRAM_BITS)
        if end - start > TELEGRAM_BITS:
            reader.end, reader.limit = start + TELEGRAM_BITS, "a long telegram"
        self.header.read(reader, record)
        if strict and record["Q_MEDIA"] != self.media:
            raise reader.error(f"must be {self.media} here", "Q_MEDIA", start + 8)
        version = record["M_VERSION"]
        packets = self.packets[system_version_of(version)]
        # Packets that a later version has added are no error (SUBSET-026 3.17.3.11).
        reader.allow_unknown |= not 16 <= version <= 32
        record["packets"] = []
        while True:
            if reader.end - reader.pos < 8:
                raise reader.error(f"{reader.limit} ends without packet 255", "", reader.pos)
            number = reader.peek(packets.number)
            if number == END:
                break
            known = version >> 4 in self.packets
            record["packets"].append(packets.read(reader, number, known=known))
        packets.read_end(reader)
        reader.end = end
        keep_padding(reader, record)
        return record

    def write(self, writer: Writer, record: Given) -> None:
        used = self.header.write(writer, record) + ("packets" in record)
        packets = self.packets[system_version_of(record["M_VERSION"])]
        packets.write_all(writer, record, may_end=True)
        writer.put(END, 8)
        if writer.pos > TELEGRAM_BITS:
            raise writer.error(f"the telegram takes {writer.pos} bits; {TELEGRAM_BITS} fit")
        used += write_padding(writer, record, to_byte_only=False)
        if writer.pos > 8 * _TELEGRAM_BYTES:
            raise writer.error(f"runs past the {TELEGRAM_BITS} bits of a telegram", "padding")
        if used != len(record):
            refuse_surplus(writer, record, self.header.layout, "packets", "padding")


class Numbered:
    """Messages that start with NID_MESSAGE and L_MESSAGE. Each is compiled when first met."""

    def __init__(self, layouts: Mapping[int, Layout], variables: Variables) -> None:
        self.layouts = layouts
        self.variables = variables
        self.length = Length(variables)
        self._compiled: dict[int, tuple[str, Block]] = {}

    def header(self, number: int) -> Item:
        raise NotImplementedError

    def _message(self, number: int) -> tuple[str, Block]:
        if number not in self._compiled:
            layout = self.layouts[number]
            block = Block((self.header(number), layout.body), self.variables)
            self._compiled[number] = "message {}: " + layout.title, block
        return self._compiled[number]

    def read_variables(self, reader: Reader) -> Record:
        start = reader.pos
        number = reader.peek(self.variables["NID_MESSAGE"])
        if number not in self.layouts:
            raise reader.error(f"message {number} is undefined", "NID_MESSAGE", start)
        place, block = self._message(number)
        reader.places.append((place, number))
        record = {"NID_MESSAGE": reader.read(self.variables["NID_MESSAGE"])}
        self.length.read(reader, record, start)
        block.read(reader, record)
        return record

    def write_variables(self, writer: Writer, record: Given) -> int:
        number = number_in(writer, record, "NID_MESSAGE")
        if number not in self.layouts:
            raise writer.error(f"message {number} is undefined", "NID_MESSAGE", 0)
        place, block = self._message(number)
        writer.places.append((place, number))
        writer.put(number, 8)
        self.length.reserve(writer)
        return 1 + block.write(writer, record)

    def finish(self, writer: Writer, record: Given, used: int, *others: str) -> None:
        used += write_padding(writer, record)
        used += self.length.fill(writer, record)
        if used != len(record):
            layout = self._message(record["NID_MESSAGE"])[1].layout
            refuse_surplus(writer, record, layout, "NID_MESSAGE", "L_MESSAGE", "padding", *others)


class Radio(Numbered):
    """A radio message of either direction (SUBSET-026 8.4.4)."""

    def __init__(self, layouts: Mapping[int, Layout], to_train: PacketSet, to_track: PacketSet) -> None:
        super().__init__(layouts, to_train.variables)
        self.to_train = to_train
        self.to_track = to_track

    def header(self, number: int) -> Item:
        return "T_TRAIN M_ACK NID_LRBG" if number < 128 else "T_TRAIN NID_ENGINE"

    def read(self, reader: Reader) -> Record:
        record = self.read_variables(reader)
        packets = self.to_train if record["NID_MESSAGE"] < 128 else self.to_track
        start = reader.pos
        record["packets"] = []
        while reader.end - reader.pos >= 8:
            number = reader.peek(packets.number)
            if number != END:
                record["packets"].append(packets.read(reader, number))
            elif reader.end - reader.pos < 16:
                # Radio messages have no end packet, but SUBSET-074-2-6 prints them with one.
                packets.read_end(reader)
                record["end_packet"] = True
            else:
                raise reader.error("packet 255 is followed by more data", "NID_PACKET", reader.pos)
        if reader.strict:
            sent = [packet["NID_PACKET"] for packet in record["packets"]]
            for index, wanted in enumerate(self.layouts[record["NID_MESSAGE"]].mandatory):
                if index >= len(sent) or sent[index] not in wanted:
                    reason = f"packet {' or '.join(map(str, wanted))} is missing or out of place"
                    raise reader.error(reason, "NID_PACKET", start)
        keep_padding(reader, record)
        return record

    def write(self, writer: Writer, record: Given) -> None:
        used = self.write_variables(writer, record)
        packets = self.to_train if record["NID_MESSAGE"] < 128 else self.to_track
        if packets.write_all(writer, record, may_end=True) or record.get("end_packet"):
            writer.put(END, 8)
        used += ("packets" in record) + ("end_packet" in record)
        self.finish(writer, record, used, "packets", "end_packet")


class StmMessage:
    """A message between an STM and an on-board function (SUBSET-058 chapter 6)."""

    def __init__(self, packets: PacketSet) -> None:
        self.packets = packets
        self.header = Block("NID_STM", packets.variables)
        self.length = Length(packets.variables)

    def read(self, reader: Reader) -> Record:
        record: Record = {}
        self.header.read(reader, record)
        self.length.read(reader, record, 0)
        packets = record["packets"] = []
        while reader.end - reader.pos >= 8 or not packets:
            packets.append(self.packets.read(reader, reader.peek(self.packets.number)))
        keep_padding(reader, record)
        return record

    def write(self, writer: Writer, record: Given) -> None:
        used = self.header.write(writer, record) + ("packets" in record)
        self.length.reserve(writer)
        self.packets.write_all(writer, record)
        used += write_padding(writer, record)
        used += self.length.fill(writer, record)
        if used != len(record):
            refuse_surplus(writer, record, "NID_STM L_MESSAGE", "packets", "padding")
        if not record.get("packets"):
            raise writer.error("an STM message has at least one packet", "packets")
