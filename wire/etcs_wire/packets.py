"""Packets: a number, a length that is computed and checked, and a body."""

from collections.abc import Mapping

from etcs_wire.cursor import Reader, Record, Writer
from etcs_wire.layout import Item, Layout, Rest
from etcs_wire.steps import Block, Given, Variables, agree, as_record, missing, refuse_surplus, shown

END = 255
UNKNOWN = Layout("Unknown packet", Rest())


def is_raw(packet: Given) -> bool:
    """Whether its body is plain bits, and not the variables of a layout."""
    return Rest.key in packet and packet.keys() <= {"NID_PACKET", "Q_DIR", "L_PACKET", Rest.key}


class _Packet:
    def __init__(self, packets: "PacketSet", number: int, layout: Layout) -> None:
        self.place = f"{packets.label}: {layout.title}"
        self.length = None if number in packets.bare else packets.variables["L_PACKET"]
        self.head = Block(packets.head if self.length else "NID_PACKET", packets.variables)
        self.body = Block(layout.body, packets.variables)

    def read(self, reader: Reader, number: int) -> Record:
        packet: Record = {}
        start, end, limit = reader.pos, reader.end, reader.limit
        reader.packet = number
        reader.places.append((self.place, number))
        self.head.read(reader, packet)
        if self.length is None:
            self.body.read(reader, packet)
        else:
            offset = reader.pos
            length = packet["L_PACKET"] = reader.read(self.length)
            if start + length < reader.pos:
                reason = f"{length} bits is less than the packet's header"
                raise reader.error(reason, self.length.name, offset)
            if start + length > end:
                reason = f"says {length} bits, but {limit} ends after {end - start}"
                raise reader.error(reason, self.length.name, offset)
            reader.end, reader.limit = start + length, "the packet, by its L_PACKET,"
            self.body.read(reader, packet)
            if reader.pos != reader.end:
                reason = f"says {length} bits, but the variables take {reader.pos - start}"
                raise reader.error(reason, self.length.name, offset)
            reader.end, reader.limit = end, limit
        reader.places.pop()
        reader.packet = None
        return packet

    def write(self, writer: Writer, packet: Given, number: int) -> None:
        start = writer.pos
        writer.places.append((self.place, number))
        used = self.head.write(writer, packet)
        offset = writer.pos
        if self.length:
            writer.put(0, self.length.bits)
        used += self.body.write(writer, packet)
        if self.length:
            length = writer.pos - start
            if length >> self.length.bits:
                raise writer.error(f"{length} bits is too long for a packet", "L_PACKET", offset)
            used += agree(writer, packet, "L_PACKET", length, offset)
            writer.fill(offset, self.length.bits, length)
        if used != len(packet):
            computed = ("L_PACKET",) if self.length else ()
            refuse_surplus(writer, packet, (self.head.layout, self.body.layout), *computed)
        writer.places.pop()


class PacketSet:
    """The packets of one direction and version. Each is compiled when first met."""

    def __init__(
        self,
        layouts: Mapping[int, Layout],
        variables: Variables,
        *,
        head: Item = "NID_PACKET",
        label: str = "packet {}",
        bare: tuple[int, ...] = (),
        private: range = range(0),
    ) -> None:
        """``bare`` packets have no length; ``private`` numbers are left to suppliers."""
        self.layouts = layouts
        self.variables = variables
        self.head = head
        self.label = label
        self.bare = bare
        self.private = private
        self.number = variables["NID_PACKET"]
        self._compiled: dict[int | None, _Packet] = {}

    def _packet(self, number: int | None) -> _Packet:
        if number not in self._compiled:
            if number is None:
                self._compiled[number] = _Packet(self, END, UNKNOWN)
            else:
                self._compiled[number] = _Packet(self, number, self.layouts[number])
        return self._compiled[number]

    def read(self, reader: Reader, number: int, *, known: bool = True) -> Record:
        """Read the packet whose ``number`` comes next; as raw bits unless it is ``known``."""
        if number in self.layouts and (known or number in self.bare):
            return self._packet(number).read(reader, number)
        if not reader.allow_unknown and number not in self.private:
            raise reader.error(f"{self.label.format(number)} is undefined", "NID_PACKET", reader.pos)
        return self._packet(None).read(reader, number)

    def read_end(self, reader: Reader) -> None:
        reader.packet = END
        reader.places.append((self.label + ": End of information", END))
        reader.read(self.number)
        reader.places.pop()
        reader.packet = None

    def write(self, writer: Writer, given: object) -> None:
        packet = as_record(writer, given)
        number = number_in(writer, packet, "NID_PACKET")
        if number in self.layouts and (not is_raw(packet) or number in self.bare):
            self._packet(number).write(writer, packet, number)
        elif Rest.key in packet:
            self._packet(None).write(writer, packet, number)
        else:
            reason = f"{self.label.format(number)} is undefined here; give its body as 'bits'"
            raise writer.error(reason, "NID_PACKET", writer.pos)

    def write_all(self, writer: Writer, record: Given, *, may_end: bool = False) -> bool:
        """Write a record's packets. Tells whether it lists packet 255, which is not written."""
        packets = packets_in(writer, record)
        for index, packet in enumerate(packets, 1):
            if may_end and as_record(writer, packet).get("NID_PACKET") == END:
                if index < len(packets) or len(packet) > 1:
                    reason = "packet 255 comes last and has no other variable"
                    raise writer.error(reason, "NID_PACKET", writer.pos)
                return True
            self.write(writer, packet)
        return False


def packets_in(writer: Writer, record: Given) -> list[Given] | tuple[Given, ...]:
    packets = record.get("packets", ())
    if not isinstance(packets, list | tuple):
        raise writer.error(f"must be a list, not {shown(packets)}", "packets")
    return packets


def number_in(writer: Writer, record: Given, key: str) -> int:
    """The value that selects a layout, and so is needed before the layout can check it."""
    if key not in record:
        raise missing(writer, record, key, writer.pos)
    value = record[key]
    if not isinstance(value, int) or not 0 <= value <= 255:
        raise writer.error(f"{shown(value)} is not a number from 0 to 255", key, writer.pos)
    return value
