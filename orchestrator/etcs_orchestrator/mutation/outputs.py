"""The outputs of a device in one run, and the parts of them that can be altered."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from bitstring import BitArray, Bits

from etcs_node import CYCLE_MS
from etcs_orchestrator.engine.carrying.trace import CODECS
from etcs_orchestrator.scenario.identities import UTC_AT_START_S
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Field, Record, WireError, decode, decode_fields, encode

STATES = ("display", "speedometer", "train_commands")
#: What every juridical record starts with, after its number and length.
RECORD_HEADER = (
    "YEAR", "MONTH", "DAY", "HOUR", "MINUTES", "SECONDS", "TTS", "Q_SCALE", "NID_LRBG", "D_LRBG", "Q_DIRLRBG",
    "Q_DLRBG", "L_DOUBTOVER", "L_DOUBTUNDER", "V_TRAIN", "DRIVER_ID", "NID_ENGINE", "M_VERSION", "M_LEVEL",
    "M_MODE",
)  # fmt: skip


def copy_of(frame: pb.Frame) -> pb.Frame:
    """Without its instant, so that it can be sent at any."""
    copy = pb.Frame()
    copy.CopyFrom(frame)
    copy.t_ms = 0
    return copy


def kind_of(frame: pb.Frame) -> str:
    return frame.WhichOneof("payload") or ""


def channel_of(frame: pb.Frame) -> tuple[object, ...]:
    """Frames on one channel cannot overtake each other."""
    kind = kind_of(frame)
    return (kind, frame.prof.nid_stm, frame.prof.function) if kind == "prof" else (kind,)


def record_of(frame: pb.Frame) -> Record:
    """Empty for a typed frame."""
    kind = kind_of(frame)
    if kind in CODECS and getattr(frame, kind).data:
        with suppress(WireError):
            return decode(CODECS[kind], getattr(frame, kind).data)
    return {}


def with_record(frame: pb.Frame, record: Record) -> pb.Frame:
    """Raises WireError if the record cannot be encoded."""
    kind, made = kind_of(frame), copy_of(frame)
    getattr(made, kind).data = encode(CODECS[kind], _without_lengths(record))
    return made


def _without_lengths(record: Record) -> Record:
    lengths = ("L_MESSAGE", "L_PACKET", "L_STMPACKET", "NID_STMPACKET")
    clean = {name: value for name, value in record.items() if name not in lengths}
    return clean | (
        {"packets": list(map(_without_lengths, record["packets"]))} if "packets" in record else {}
    )


def name_of(frame: pb.Frame) -> str:
    kind, record = kind_of(frame), record_of(frame)
    if kind in STATES:
        return kind
    if not record:
        return f"{kind} event"
    if kind == "prof":
        numbers = [packet["NID_PACKET"] for packet in record["packets"]]
        return "+".join(f"STM-{number}" for number in numbers if number != 15 or len(numbers) == 1)
    return f"{'JRU' if kind == 'jru' else 'message'} {record['NID_MESSAGE']}"


@dataclass(eq=False)
class Output:
    seq: int
    t_ms: int  # The cycle in which it was sent.
    frame: pb.Frame

    @property
    def kind(self) -> str:
        return kind_of(self.frame)

    @cached_property
    def name(self) -> str:
        return name_of(self.frame)

    @cached_property
    def record(self) -> Record:
        return record_of(self.frame)

    @cached_property
    def fields(self) -> list[Field]:
        return decode_fields(CODECS[self.kind], getattr(self.frame, self.kind).data) if self.record else []

    def with_field(self, field: Field, value: int) -> pb.Frame:
        """Only those bits differ, whatever that makes of the message."""
        made = copy_of(self.frame)
        payload = getattr(made, self.kind)
        bits = BitArray.from_bytes(payload.data)
        bits[field.offset : field.offset + field.bits] = Bits(u=value, length=field.bits)
        payload.data = bits.to_bytes()
        return made


class Outputs(list[Output]):
    """All that a device sent in a run that it passed."""

    end_ms = 0
    of_an_stm = False

    def last(self, t_ms: int, name: str) -> Output | None:
        """By its name or its kind."""
        return next(
            (one for one in reversed(self) if one.t_ms <= t_ms and name in (one.kind, one.name)), None
        )

    def alike(self, output: Output) -> list[Output]:
        """Those of its name on its channel, itself among them."""
        return [
            one
            for one in self
            if one.name == output.name and channel_of(one.frame) == channel_of(output.frame)
        ]

    def before(self, output: Output) -> Output | None:
        return next((one for one in reversed(self.alike(output)) if one.seq < output.seq), None)

    def until_ms(self, output: Output) -> int:
        """When the next output of its name came."""
        return next((one.t_ms for one in self.alike(output) if one.seq > output.seq), self.end_ms)

    def recorded(self, t_ms: int, body: Record) -> pb.Frame | None:
        """A juridical record with this content, under a header that is true at that time."""
        last = self.last(t_ms, "jru")
        if last is None:
            return None
        utc = time.gmtime(UTC_AT_START_S + t_ms // 1000)
        clock = {"HOUR": utc.tm_hour, "MINUTES": utc.tm_min, "SECONDS": utc.tm_sec, "TTS": t_ms % 1000 // 50}
        header = {name: last.record[name] for name in RECORD_HEADER}
        try:
            return with_record(last.frame, {**header, **clock, **body})
        except WireError:
            return None

    def moments(self, from_ms: int, to_ms: int) -> range:
        return range(from_ms + -from_ms % CYCLE_MS, min(to_ms, self.end_ms), CYCLE_MS)


@dataclass(frozen=True)
class Item:
    """One thing that a state frame says: a field, or one member of a list."""

    kind: str
    field: str
    member: Any = None

    def __str__(self) -> str:
        return self.field if self.member is None else f"{self.field} {' '.join(str(self.member).split())}"

    def read(self, frame: pb.Frame) -> Any:
        state = getattr(frame, self.kind)
        if self.member is not None:
            return self.member in getattr(state, self.field)
        absent = state.DESCRIPTOR.fields_by_name[self.field].has_presence and not state.HasField(self.field)
        return None if absent else getattr(state, self.field)

    def written(self, frame: pb.Frame, value: Any) -> pb.Frame:
        made = copy_of(frame)
        state = getattr(made, self.kind)
        state.SetInParent()
        if self.member is not None:
            members = [one for one in getattr(getattr(frame, self.kind), self.field) if one != self.member]
            state.ClearField(self.field)
            getattr(state, self.field).extend(members + [self.member] * bool(value))
        else:
            state.ClearField(self.field)
            state.MergeFrom(type(state)(**{self.field: value}))
        return made


def items(*frames: pb.Frame) -> Iterator[Item]:
    """Every field of these frames of one kind, and every member that one of them has."""
    kind = kind_of(frames[0])
    for field in getattr(frames[0], kind).DESCRIPTOR.fields:
        if not field.is_repeated:
            yield Item(kind, field.name)
            continue
        members: list[Any] = []
        for member in (member for frame in frames for member in getattr(getattr(frame, kind), field.name)):
            if member not in members:
                members.append(member)
                yield Item(kind, field.name, member)
