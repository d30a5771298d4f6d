"""The RBC as a node: connections, and the lab's orders to withhold, alter or inject a message."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from etcs_node import CYCLE_MS, Outcome
from etcs_proto.v1 import node_pb2 as pb
from etcs_rbc.connection import Connection, Outgoing
from etcs_rbc.messages import altered
from etcs_rbc.session import STOP_REPEAT_MS
from etcs_wire import EncodeError, Record, WireError, decode, encode

_FIRST_TRAIN_MESSAGE = 128
_VERSION_2_0 = 32


class RbcNode:
    def __init__(self, config: pb.RbcConfig) -> None:
        self._home = config.nid_c, config.nid_rbc
        self._m_version = config.m_version if config.HasField("m_version") else _VERSION_2_0
        #: By RBC identity, the most recently connected last.
        self._connections: dict[tuple[int, int], Connection] = {}
        self._withheld: set[int] = set()
        self._alterations: dict[int, dict[str, int]] = {}
        self._grant_authority = False

    def step(self, now_ms: int, inputs: Sequence[pb.Frame]) -> Outcome:
        outputs: list[pb.Frame] = []
        for frame in inputs:
            payload = frame.WhichOneof("payload")
            if payload == "radio":
                outputs += self._hear(frame.radio, now_ms)
            elif payload == "rbc_order":
                outputs += self._obey(frame.rbc_order, now_ms)

        due = []
        for connection in self._connected():
            for stop in connection.session.stops.values():
                if stop.repeat_ms is None:
                    continue
                if stop.repeat_ms <= now_ms:
                    stop.repeat_ms = now_ms + STOP_REPEAT_MS
                    self._offer(connection, stop.record, stop.high_priority)
                due.append(stop.repeat_ms)
            outputs += connection.flush(now_ms)
            if connection.queue:
                due.append(now_ms + CYCLE_MS)
        return Outcome(outputs, min(due, default=None))

    def _connected(self) -> list[Connection]:
        return [connection for connection in self._connections.values() if connection.up]

    def _hear(self, radio: pb.Radio, now_ms: int) -> list[pb.Frame]:
        identity = radio.nid_c, radio.nid_rbc
        if radio.event == pb.Radio.EVENT_CONNECT:
            accepted = self._connections.pop(identity, None) or Connection(*identity, self._m_version)
            self._connections[identity] = accepted
            accepted.up = True
            return [accepted.frame(pb.Radio.EVENT_CONNECTED)]
        connection = self._connections.get(identity)
        if connection and connection.up:
            if radio.event == pb.Radio.EVENT_DATA:
                self._receive(connection, radio.data, now_ms)
            elif radio.event in (pb.Radio.EVENT_DISCONNECT, pb.Radio.EVENT_LOST):
                connection.drop()
        return []

    def _receive(self, connection: Connection, data: bytes, now_ms: int) -> None:
        try:
            received = decode("radio", data, system_version=connection.version)
        except WireError:
            # The trace has the bytes, and judging them is the orchestrator's job.
            return
        if received["NID_MESSAGE"] < _FIRST_TRAIN_MESSAGE:
            return
        connection.follow(data)
        new_session = received["NID_MESSAGE"] == 155
        if new_session:
            connection.start_session()
        connection.clock.follow(received["T_TRAIN"], now_ms, new_session=new_session)
        for answer in connection.session.answer(received, now_ms, grant_authority=self._grant_authority):
            self._offer(connection, answer)

    def _offer(self, connection: Connection, record: Record, high_priority: bool = False) -> None:
        """Queue a message of the RBC's own accord, unless the lab has it kept back."""
        number = record["NID_MESSAGE"]
        if number in self._withheld:
            connection.kept[number] = record, high_priority
            return
        values = self._alterations.pop(number, {})
        record = {"T_TRAIN": 0, "M_ACK": 0, "NID_LRBG": connection.session.lrbg, **record}
        try:
            data = encode("radio", altered(record, values), system_version=connection.version)
        except EncodeError as error:
            # Ends the run as `error`. Any other message in its place could give a false pass.
            raise ValueError(f"the ordered alteration is impossible: {error}") from None
        connection.queue.append(Outgoing(data, "T_TRAIN" not in values, high_priority))

    def _obey(self, order: pb.RbcOrder, now_ms: int) -> list[pb.Frame]:
        match order.WhichOneof("order"):
            case "send" if connection := self._addressed():
                self._inject(connection, order.send, now_ms)
            case "disconnect" if order.disconnect and (connection := self._addressed()):
                frames = connection.flush(now_ms)
                connection.drop()
                return [*frames, connection.frame(pb.Radio.EVENT_DISCONNECT)]
            case "withhold":
                self._withheld.update(order.withhold.values)
            case "release":
                self._release(order.release.values)
            case "alter":
                self._alterations.setdefault(order.alter.number, {}).update(order.alter.values)
            case "grant_authority":
                self._grant_authority = order.grant_authority
        return []

    def _addressed(self) -> Connection | None:
        """Orders name no RBC: they go to the configured one, or else to the one called last."""
        connected = self._connected()
        latest = connected[-1] if connected else None
        return next((connection for connection in connected if connection.identity == self._home), latest)

    def _inject(self, connection: Connection, send: pb.RbcOrder.Send, now_ms: int) -> None:
        connection.queue.append(Outgoing(send.data, send.stamp, send.high_priority))
        with suppress(WireError):
            sent = decode("radio", send.data, system_version=connection.version)
            connection.session.note_sent(sent, send.high_priority, now_ms)

    def _release(self, numbers: Iterable[int]) -> None:
        for number in numbers:
            self._withheld.discard(number)
            for connection in self._connections.values():
                kept = connection.kept.pop(number, None)
                if kept and connection.up:
                    self._offer(connection, *kept)
