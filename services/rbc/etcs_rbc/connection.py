"""The safe connection between the train and one RBC identity, with its queue of messages."""

from typing import NamedTuple

from etcs_proto.v1 import node_pb2 as pb
from etcs_rbc.clock import TrainClock, with_stamp
from etcs_rbc.messages import VERSION_2_0
from etcs_rbc.orders import Orders
from etcs_rbc.session import Session
from etcs_wire import Record
from etcs_wire.sessions import SessionVersions


class Outgoing(NamedTuple):
    data: bytes
    stamp: bool
    high_priority: bool


class Connection:
    """The session and the clock outlast a break in the connection (SUBSET-026 3.5.4)."""

    def __init__(
        self, nid_c: int, nid_rbc: int, m_version: int = VERSION_2_0, orders: Orders | None = None
    ) -> None:
        self.orders = orders or Orders()
        self._m_version = m_version
        # Version 2.1 has the bits of 2.0 in all that this RBC reads and writes.
        self._versions = SessionVersions(highest=2)
        self.identity = nid_c, nid_rbc
        self.up = False
        self.clock = TrainClock()
        self.session = Session(nid_c, nid_rbc, m_version)
        self.queue: list[Outgoing] = []
        #: When the last message went out on the normal channel.
        self.sent_ms = 0
        #: The last infill message, and when it is to be sent again.
        self.infill_sent: tuple[bytes, int] = b"", 0
        #: The last withheld message of each number, with its priority.
        self.kept: dict[int, tuple[Record, bool]] = {}

    @property
    def version(self) -> float:
        """That of the message 32 which opened the session, even if the lab altered or sent it."""
        return self._versions.of(self.identity)

    def follow(self, data: bytes) -> None:
        self._versions.follow(self.identity, data)

    def start_session(self) -> None:
        self.session = Session(*self.identity, self._m_version)
        self.kept.clear()

    def drop(self) -> None:
        self.up = False
        self.queue.clear()

    def frame(self, event: pb.Radio.Event, data: bytes = b"", high_priority: bool = False) -> pb.Frame:
        nid_c, nid_rbc = self.identity
        radio = pb.Radio(event=event, nid_c=nid_c, nid_rbc=nid_rbc, data=data, high_priority=high_priority)
        return pb.Frame(radio=radio)

    def flush(self, now_ms: int) -> list[pb.Frame]:
        """Send the queue in order. A message stays if no legal time stamp is left for it yet."""
        stamps = self.clock.stamps(now_ms, sum(outgoing.stamp for outgoing in self.queue))[::-1]
        frames = []
        queue, self.queue = self.queue, []
        for outgoing in queue:
            if outgoing.stamp and not stamps:
                self.queue.append(outgoing)
                continue
            data = with_stamp(outgoing.data, stamps.pop()) if outgoing.stamp else outgoing.data
            self.follow(data)
            if not outgoing.high_priority:
                self.sent_ms = now_ms
            frames.append(self.frame(pb.Radio.EVENT_DATA, data, outgoing.high_priority))
        return frames
