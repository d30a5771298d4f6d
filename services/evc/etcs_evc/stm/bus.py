"""The on-board's end of the connections: version check, sending and recording (SUBSET-035 chapter 7)."""

from typing import NamedTuple

from etcs_evc.stm.peer import CONTROL, Peer
from etcs_evc.stm.rules import StmRules
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import DecodeError, EncodeError, Record, codes, decode, encode

MULTICAST = 255
_LONGEST_MESSAGE = 238
_POINT_TO_POINT = (
    CONTROL,
    pb.Prof.FUNCTION_TIU,
    pb.Prof.FUNCTION_BIU,
    pb.Prof.FUNCTION_JD,
    pb.Prof.FUNCTION_DMI,
)
# M_DISCREASON
_REQUESTED, _BAD_VERSION, _IDLE_TIMEOUT = 0, 1, 5


class Message(NamedTuple):
    #: The state that it reports; "" for a code that stands for none.
    state: str
    report: Record
    packets: list[Record]
    #: It has just established its connection.
    first: bool


class Bus:
    def __init__(self, rules: StmRules) -> None:
        self.rules = rules
        self.frames: list[pb.Frame] = []
        self.records: list[Record] = []

    def take(self, peer: Peer, prof: pb.Prof) -> Message | None:
        """Follow a connection. Gives the message in the frame, if there is one to act on."""
        function = prof.function
        if function not in _POINT_TO_POINT:
            return None
        if prof.event == pb.Prof.EVENT_DATA:
            return self._read(peer, function, prof.data)
        if prof.event in (pb.Prof.EVENT_OPEN, pb.Prof.EVENT_CLOSE, pb.Prof.EVENT_LOST):
            # An STM opens a connection anew only after losing it.
            closed = prof.event == pb.Prof.EVENT_CLOSE
            reason = _REQUESTED if closed else _IDLE_TIMEOUT
            self._drop(peer, function, by_stm=closed, final=closed and prof.final, reason=reason)
        if prof.event == pb.Prof.EVENT_OPEN and (
            not prof.HasField("station") or self.hears(peer, prof.station)
        ):
            peer.opening.add(function)
        return None

    def hears(self, peer: Peer, station: pb.Prof.Station) -> bool:
        """Every function is at the control function's address, and has all safety levels (6.2.1.3, 6.4)."""
        return station.function_address == codes.CONTROL_ADDRESS and station.safety_level in (0, 2, 4)

    def _read(self, peer: Peer, function: int, data: bytes) -> Message | None:
        if function not in peer.established and function not in peer.opening:
            return None
        try:
            message = decode("stm", data)
        except DecodeError:
            return None
        by_number = {packet["NID_PACKET"]: packet for packet in message["packets"]}
        # 9.3.1.3 and 9.3.1.4: every message names its STM and that STM's state.
        if message["NID_STM"] != peer.nid_stm or 15 not in by_number:
            return None
        state = codes.STM_STATE_NAMES.get(by_number[15]["NID_STMSTATE"], "")
        first = function in peer.opening
        if first and not (state and 1 in by_number and self._establish(peer, function, by_number[1], state)):
            return None
        return Message(state, by_number[15], message["packets"], first)

    def _establish(self, peer: Peer, function: int, version: Record, state: str) -> bool:
        if not self.supports(version["N_VERMAJOR"]):
            self.close(peer, function, _BAD_VERSION)
            return False
        if function == CONTROL and peer.state == "FA" and state != "PO":  # 10.3.3.7
            self.close(peer, function)
            return False
        peer.opening.remove(function)
        peer.established.add(function)
        peer.told[function] = {}
        self.send(peer, function, self.version())
        return True

    def supports(self, major: int) -> bool:
        """7.1.2.2"""
        return major == self.rules.version[0]

    def version(self) -> Record:
        major, minor = self.rules.version
        return {"NID_PACKET": 1, "N_VERMAJOR": major, "N_VERMINOR": minor}

    def close(self, peer: Peer, function: int, reason: int = _REQUESTED) -> None:
        """Disconnect for good."""
        self._frame(peer.nid_stm, function, pb.Prof.EVENT_CLOSE).final = True
        self._drop(peer, function, by_stm=False, final=True, reason=reason)

    def _drop(self, peer: Peer, function: int, *, by_stm: bool, final: bool, reason: int) -> None:
        was_open = function in peer.established or function in peer.opening
        peer.opening.discard(function)
        peer.established.discard(function)
        if was_open and function == CONTROL:
            self.record(peer, 0, M_DISCSENDER=int(not by_stm), M_DISCTYPE=int(not final), M_DISCREASON=reason)
            if final and peer.state != "NP":
                peer.events.add("H16")

    def send(self, peer: Peer, function: int, *packets: Record) -> bool:
        """Send one message. False if there is no connection, or if no message can hold the values."""
        if function not in peer.established:
            return False
        try:
            data = encode("stm", {"NID_STM": peer.nid_stm, "packets": packets})
        except EncodeError:
            return False
        if len(data) > _LONGEST_MESSAGE:
            return False
        self._frame(peer.nid_stm, function, pb.Prof.EVENT_DATA).data = data
        for packet in packets:
            self.record_packet(peer, packet)
        return True

    def send_vital(self, peer: Peer, *packets: Record) -> None:
        """Send what the STM must not miss and would not get on reconnection."""
        if not self.send(peer, CONTROL, *packets):
            peer.events.add("P16")

    def keep_told(self, peer: Peer, function: int, *packets: Record) -> None:
        """Send those of the packets that are new on this connection, or have changed."""
        if function in peer.established:
            told = peer.told[function]
            if news := [packet for packet in packets if told.get(packet["NID_PACKET"]) != packet]:
                told.update((packet["NID_PACKET"], packet) for packet in news)
                self.send(peer, function, *news)

    def multicast(self, packet: Record) -> None:
        data = encode("stm", {"NID_STM": MULTICAST, "packets": (packet,)})
        self._frame(MULTICAST, pb.Prof.FUNCTION_ODOMETER, pb.Prof.EVENT_DATA).data = data

    def record_packet(self, peer: Peer, packet: Record) -> None:
        if packet["NID_PACKET"] in self.rules.recorded:
            self.record(peer, 2, packets=[packet])

    def record(self, peer: Peer, event: int, **values: object) -> None:
        self.records.append({"NID_STMX": peer.nid_stm, "NID_STMEVENT": event, **values})

    def _frame(self, nid_stm: int, function: int, event: int) -> pb.Prof:
        frame = pb.Frame(prof={"event": event, "function": function, "nid_stm": nid_stm})
        self.frames.append(frame)
        return frame.prof
