"""Euroloops (3.9.2). One is heard only after its end-of-loop marker."""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.events import Topic
from etcs_evc.intake.acceptance import Acceptance
from etcs_evc.intake.balises import read_telegram
from etcs_evc.procedures import ProceduresView
from etcs_evc.stored.messages import Message, for_direction, split
from etcs_evc.stored.track import LoopMarker
from etcs_evc.stored.versions import SUPPORTED
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record


class _View(ProceduresView, Protocol):
    acceptance: Acceptance


class Loops(Component[_View]):
    def connect(self) -> None:
        #: The bits of every message from the loop that was announced.
        self.message_read: Topic[[bytes]] = Topic()

    @property
    def marker(self) -> LoopMarker | None:
        return self.evc.track.loop_marker

    def announce(self, message: Message, packet: Record) -> None:
        nominal = message.fix.nominal if message.fix else 0
        marker = LoopMarker(
            message.nid_c,
            packet["NID_LOOP"],
            packet["Q_SSCODE"],
            nominal if packet["Q_LOOPDIR"] else -nominal,
        )
        self.evc.track.mark_loop(marker)

    def receive(self, frame: pb.LoopMessage, at_ms: int) -> None:
        evc, marker = self.evc, self.marker
        if marker is None or frame.q_sscode != marker.q_sscode or not frame.data:
            return
        self.message_read.publish(frame.data)
        if frame.data[0] >> 4 & 7 not in SUPPORTED:
            return
        record, valid = read_telegram("loop", frame.data)
        if not (record and valid) or (record["NID_C"], record["NID_LOOP"]) != (marker.nid_c, marker.nid_loop):
            return
        evc.versions.met(record["M_VERSION"] >> 4, new_country=evc.national.is_foreign(marker.nid_c))
        sense = evc.position.orientation
        packets = [p for p in record["packets"] if for_direction(p, marker.nominal, sense)]
        items = split(packets, self.parts.packet_kinds, marker.nid_c)
        # Only infill has a location reference.
        items = [item for item in items if item.infill is not None or item.kind == "default_information"]
        evc.acceptance.receive(Message("loop", None, sense, None, marker.nid_c, at_ms, items=items))
        evc.settle()
