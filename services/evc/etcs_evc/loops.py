"""Euroloops (3.9.2). One is heard only after its end-of-loop marker."""

from typing import NamedTuple

from etcs_evc.balises import read_telegram
from etcs_evc.component import Component
from etcs_evc.messages import Message, for_direction, split
from etcs_evc.versions import SUPPORTED
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record


class _Marker(NamedTuple):
    nid_c: int
    nid_loop: int
    q_sscode: int
    nominal: int


class Loops(Component):
    def reset(self) -> None:
        self.marker: _Marker | None = None

    def announce(self, message: Message, packet: Record) -> None:
        nominal = message.fix.nominal if message.fix else 0
        self.marker = _Marker(
            message.nid_c,
            packet["NID_LOOP"],
            packet["Q_SSCODE"],
            nominal if packet["Q_LOOPDIR"] else -nominal,
        )

    def receive(self, frame: pb.LoopMessage, at_ms: int) -> None:
        evc, marker = self.evc, self.marker
        if marker is None or frame.q_sscode != marker.q_sscode or not frame.data:
            return
        evc.recorder.loop_message(frame.data)
        if frame.data[0] >> 4 & 7 not in SUPPORTED:
            return
        record, valid = read_telegram("loop", frame.data)
        if not (record and valid) or (record["NID_C"], record["NID_LOOP"]) != (marker.nid_c, marker.nid_loop):
            return
        sense = evc.position.orientation
        packets = [p for p in record["packets"] if for_direction(p, marker.nominal, sense)]
        items = split(packets, self.parts.packet_kinds, marker.nid_c)
        # Only infill has a location reference.
        items = [item for item in items if item.infill is not None or item.kind == "default_information"]
        evc.acceptance.receive(Message("loop", None, sense, None, marker.nid_c, at_ms, items=items))
        evc.settle()
