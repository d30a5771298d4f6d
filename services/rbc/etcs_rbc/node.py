"""Every RBC and radio infill unit in one node: connections, and the lab's orders."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from etcs_node import CYCLE_MS, Outcome
from etcs_proto.v1 import node_pb2 as pb
from etcs_rbc.connection import Connection, Outgoing
from etcs_rbc.messages import VERSION_2_0, altered, message
from etcs_rbc.orders import Orders, note
from etcs_rbc.position import Border
from etcs_rbc.session import STOP_REPEAT_MS
from etcs_wire import EncodeError, Record, WireError, decode, encode
from etcs_wire.codes import ANY_RBC

Identity = tuple[int, int]  # NID_C, and NID_RBC or NID_RIU.

#: The standard leaves the cycle of infill messages to the unit.
_INFILL_CYCLE_MS = 2000
_FIRST_TRAIN_MESSAGE = 128


class RbcNode:
    def __init__(self, config: pb.RbcConfig) -> None:
        self._home = config.nid_c, config.nid_rbc
        self._m_version = config.m_version if config.HasField("m_version") else VERSION_2_0
        #: By RBC identity, the most recently connected last.
        self._connections: dict[Identity, Connection] = {}
        #: An identity starts with the orders that were given to all.
        self._common = Orders(keep_alive_ms=config.keep_alive_ms)
        self._orders: dict[Identity, Orders] = {}

    def step(self, now_ms: int, inputs: Sequence[pb.Frame]) -> Outcome:
        outputs: list[pb.Frame] = []
        for frame in inputs:
            payload = frame.WhichOneof("payload")
            if payload == "radio":
                outputs += self._hear(frame.radio, now_ms)
            elif payload == "rbc_order":
                outputs += self._obey(frame.rbc_order, now_ms)

        due: list[int] = []
        for connection in self._connected():
            due += self._repeat_stops(connection, now_ms)
            due += self._repeat_infill(connection, now_ms)
            due += self._keep_alive(connection, now_ms)
            outputs += connection.flush(now_ms)
            if connection.queue:
                due.append(now_ms + CYCLE_MS)
        return Outcome(outputs, min(due, default=None))

    # What is sent by the clock. Each method gives the times at which it has more to do.

    def _repeat_stops(self, connection: Connection, now_ms: int) -> Iterator[int]:
        for stop in connection.session.stops.values():
            if stop.repeat_ms is None:
                continue
            if stop.repeat_ms <= now_ms:
                stop.repeat_ms = now_ms + STOP_REPEAT_MS
                self._offer(connection, stop.record, stop.high_priority)
            yield stop.repeat_ms

    def _repeat_infill(self, connection: Connection, now_ms: int) -> Iterator[int]:
        area = connection.session.infill_area
        data = b"" if area is None else connection.orders.infill.get(area, b"")
        last, repeat_ms = connection.infill_sent
        if data != last or repeat_ms <= now_ms:
            connection.infill_sent = data, now_ms + _INFILL_CYCLE_MS
            if data:
                connection.queue.append(Outgoing(data, True, False))
        if data:
            yield connection.infill_sent[1]

    def _keep_alive(self, connection: Connection, now_ms: int) -> Iterator[int]:
        period_ms = connection.orders.keep_alive_ms
        if not (period_ms and connection.session.established):
            return
        if any(not outgoing.high_priority for outgoing in connection.queue):
            yield now_ms + period_ms
        elif connection.sent_ms + period_ms <= now_ms:
            self._queue(connection, message(24), {})
            yield now_ms + period_ms
        else:
            yield connection.sent_ms + period_ms

    # Connections

    def _orders_of(self, identity: Identity) -> Orders:
        if identity not in self._orders:
            self._orders[identity] = self._common.copy()
        return self._orders[identity]

    def _connected(self) -> list[Connection]:
        return [connection for connection in self._connections.values() if connection.up]

    def _hear(self, radio: pb.Radio, now_ms: int) -> list[pb.Frame]:
        identity = radio.nid_c, radio.nid_rbc
        if radio.event == pb.Radio.EVENT_CONNECT:
            identity = self._home if identity == ANY_RBC else identity
            accepted = self._connections.pop(identity, None) or Connection(
                *identity, self._m_version, self._orders_of(identity)
            )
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
        granting = connection.orders.grant_authority
        for answer in connection.session.answer(received, now_ms, grant_authority=granting):
            self._offer(connection, answer)

    def _offer(self, connection: Connection, record: Record, high_priority: bool = False) -> None:
        """Queue a message of the RBC's own accord, unless the lab has it kept back."""
        number = record["NID_MESSAGE"]
        if number in connection.orders.withheld:
            connection.kept[number] = record, high_priority
            return
        values = connection.orders.alterations.get(number, {})
        # An alteration that was given to all is used up by the first to send that message.
        for orders in (self._common, *self._orders.values()):
            if orders.alterations.get(number) is values:
                del orders.alterations[number]
        self._queue(connection, record, values, high_priority)

    def _queue(
        self, connection: Connection, record: Record, values: dict[str, int], high_priority: bool = False
    ) -> None:
        record = {"T_TRAIN": 0, "M_ACK": 0, "NID_LRBG": connection.session.lrbg, **record}
        try:
            data = encode("radio", altered(record, values), system_version=connection.version)
        except EncodeError as error:
            # Ends the run as `error`. Any other message in its place could give a false pass.
            raise ValueError(f"the ordered alteration is impossible: {error}") from None
        connection.queue.append(Outgoing(data, "T_TRAIN" not in values, high_priority))

    # The lab's orders

    def _obey(self, order: pb.RbcOrder, now_ms: int) -> list[pb.Frame]:
        nid_c = order.nid_c if order.HasField("nid_c") else self._home[0]
        named = (nid_c, order.nid_rbc) if order.HasField("nid_rbc") else None
        match order.WhichOneof("order"):
            case "send" if connection := self._addressed(named):
                self._inject(connection, order.send, now_ms)
            case "disconnect" if order.disconnect and (connection := self._addressed(named)):
                frames = connection.flush(now_ms)
                connection.drop()
                return [*frames, connection.frame(pb.Radio.EVENT_DISCONNECT)]
            case "border":
                border = Border((order.border.nid_c, order.border.nid_rbc), dict(order.border.beyond_mm))
                for connection in self._concerned(named):
                    connection.session.hand_over_at(border)
            case _:
                note(order, [self._orders_of(named)] if named else [self._common, *self._orders.values()])
                self._release(self._concerned(named), order.release.values)
        return []

    def _concerned(self, named: Identity | None) -> list[Connection]:
        return [connection for identity, connection in self._connections.items() if named in (None, identity)]

    def _addressed(self, named: Identity | None) -> Connection | None:
        """An order that names no RBC goes to the configured one, or else to the one called last."""
        connected = {connection.identity: connection for connection in self._connected()}
        if named:
            return connected.get(named)
        return connected.get(self._home) or next(reversed(connected.values()), None)

    def _inject(self, connection: Connection, send: pb.RbcOrder.Send, now_ms: int) -> None:
        connection.queue.append(Outgoing(send.data, send.stamp, send.high_priority))
        with suppress(WireError):
            sent = decode("radio", send.data, system_version=connection.version)
            connection.session.note_sent(sent, send.high_priority, now_ms)

    def _release(self, connections: list[Connection], numbers: Iterable[int]) -> None:
        for number in numbers:
            for connection in connections:
                kept = connection.kept.pop(number, None)
                if kept and connection.up:
                    self._offer(connection, *kept)
