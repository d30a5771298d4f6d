"""Juridical records (SUBSET-027), some of which carry a message of another kind."""

from collections.abc import Callable

from etcs_wire.cursor import Reader, Record, Writer
from etcs_wire.errors import DecodeError
from etcs_wire.frames import Frame, Numbered, keep_padding
from etcs_wire.hextext import parse_hex
from etcs_wire.layout import Item
from etcs_wire.packets import PacketSet, packets_in
from etcs_wire.steps import Given, agree, missing, read_other_data, shown
from etcs_wire.tables import jru, jru_v3_3, stm

_STM_INFORMATION = 14
_STM_PACKET_EVENT = 2


class Juridical(Numbered):
    def __init__(
        self,
        frame: Callable[[str, float], Frame],
        system_version: float,
        session_version: float | None = None,
    ) -> None:
        """``frame`` gives the codec for an embedded message of a kind and system version."""
        tables = jru_v3_3 if system_version == 2.1 else jru
        super().__init__(tables.MESSAGES, tables.VARIABLES)
        self._session_version = session_version
        self._frame = frame
        self._system_version = system_version
        renamed = {
            "NID_PACKET": jru.VARIABLES["NID_STMPACKET"],
            "L_PACKET": jru.VARIABLES["L_STMPACKET"],
        }
        self._stm = PacketSet(stm.PACKETS, stm.VARIABLES | renamed, label="STM-{}", private=stm.PRIVATE)

    def header(self, number: int) -> Item:
        return jru.HEADER

    def read(self, reader: Reader) -> Record:
        record = self.read_variables(reader)
        if record["NID_MESSAGE"] in jru.EMBEDDED:
            self._read_embedded(reader, record)
            return record
        if record.get("NID_STMEVENT") == _STM_PACKET_EVENT:
            packet = self._stm.read(reader, reader.peek(self._stm.number))
            record["NID_STMPACKET"] = packet["NID_PACKET"]
            record["L_STMPACKET"] = packet["L_PACKET"]
            record["packets"] = [packet]
        if reader.end - reader.pos >= 8:
            needed = (reader.pos + 7) // 8
            reason = f"says {record['L_MESSAGE']} bytes, but the variables take {needed}"
            raise reader.error(reason, "L_MESSAGE", 8)
        keep_padding(reader, record)
        return record

    def _read_embedded(self, reader: Reader, record: Record) -> None:
        """Take the embedded message as bytes.

        It starts in the middle of a byte, and a recorder may keep its padding or not. So the last
        half byte is the record's padding, unless the message cannot do without it. A message that
        does not decode is still a valid record: the on-board records what it received.
        """
        start = reader.pos
        size, odd = divmod(reader.end - start, 8)
        if not size:
            raise reader.error("the embedded message is missing", "data", start)
        data = (reader.take(reader.end - start) << (8 - odd)).to_bytes(size + 1)
        kind = jru.EMBEDDED[record["NID_MESSAGE"]]
        trace = reader.fields is not None
        # A radio message states its length, and a telegram ends in the ones of packet 255.
        in_doubt = int.from_bytes(data[1:3]) >> 6 == size + 1 if kind == "radio" else data[-1] != 0
        operated = 1 if record["M_VERSION"] >> 4 == 1 else self._system_version
        frame = self._frame(kind, self._session_version or operated)
        inner = _decoded(frame, data[:size], trace) if trace or in_doubt else None
        if inner is None and in_doubt:
            longer = _decoded(frame, data, trace)
            if longer and longer.pos <= 8 * size + odd:
                inner, size = longer, size + 1
        record["data"] = data[:size]
        reader.pos = min(start + 8 * size, reader.end)
        keep_padding(reader, record)
        if reader.fields is None:
            return
        if inner is None:
            reader.pos, reader.end = start, reader.pos
            read_other_data(reader)
            return
        reader.pos = start + inner.pos
        path = (*reader.path(), f"data: {kind}")
        reader.fields += [
            field._replace(offset=start + field.offset, path=path + field.path)
            for field in inner.fields or ()
        ]

    def write(self, writer: Writer, record: Given) -> None:
        used = self.write_variables(writer, record)
        if record["NID_MESSAGE"] in jru.EMBEDDED:
            _write_embedded(writer, record)
            self.finish(writer, record, used + 1, "data")
        elif record["NID_MESSAGE"] == _STM_INFORMATION and record["NID_STMEVENT"] == _STM_PACKET_EVENT:
            packets, start = packets_in(writer, record), writer.pos
            if len(packets) != 1:
                raise writer.error("must list the one STM packet that is recorded", "packets")
            self._stm.write(writer, packets[0])
            used += agree(writer, record, "NID_STMPACKET", packets[0]["NID_PACKET"], start)
            used += agree(writer, record, "L_STMPACKET", writer.pos - start, start + 8)
            self.finish(writer, record, used + 1, "packets", "NID_STMPACKET", "L_STMPACKET")
        else:
            self.finish(writer, record, used)


def _decoded(frame: Frame, data: bytes, trace: bool) -> Reader | None:
    reader = Reader(data, trace=trace)
    try:
        frame.read(reader)
    except DecodeError:
        return None
    return reader


def _write_embedded(writer: Writer, record: Given) -> None:
    if "data" not in record:
        raise missing(writer, record, "data", writer.pos)
    data = record["data"]
    if isinstance(data, str):
        try:
            data = parse_hex(data)
        except DecodeError as error:
            raise writer.error(str(error), "data") from None
    if not isinstance(data, bytes | bytearray) or not data:
        raise writer.error(f"must be bytes or hex in quotes, not {shown(data)}", "data")
    value, bits = int.from_bytes(data), 8 * len(data)
    # A given L_MESSAGE may say that the end of the message's own padding was not recorded.
    over = (writer.pos + bits) % 8
    if record.get("L_MESSAGE") == (writer.pos + bits) // 8 and not value % (1 << over):
        value, bits = value >> over, bits - over
    writer.put(value, bits)
