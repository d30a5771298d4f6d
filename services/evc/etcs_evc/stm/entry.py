"""Specific NTC Data Entry, towards the STMs (SUBSET-035 10.7.4)."""

from collections.abc import Iterable, Mapping

from etcs_evc.stm.bus import Bus
from etcs_evc.stm.peer import CONTROL, Peer
from etcs_evc.stm.rules import StmRules
from etcs_wire import Record

#: 15.2.1.1 to 15.2.1.3
MOST_ITEMS = 15


class DataEntry:
    def __init__(self, rules: StmRules, bus: Bus) -> None:
        self.rules = rules
        self.bus = bus

    def start(self, now_ms: int, peer: Peer, train_data: Iterable[Record]) -> None:
        """10.7.4.1, 10.7.4.2"""
        self.stop(peer)
        peer.in_data_entry = True
        self.await_answer(now_ms, peer, {"NID_PACKET": 184, "M_DATAENTRYFLAG": 1}, *train_data)

    def await_answer(self, now_ms: int, peer: Peer, *packets: Record) -> None:
        """10.7.4.9"""
        self.bus.send_vital(peer, *packets)
        peer.asked, peer.data_entry_due_ms = [], now_ms + self.rules.data_entry_timeout_ms

    def take_request(self, peer: Peer, packet: Record) -> None:
        """STM-179. A request may come in parts, and one without items ends the entry (10.7.4.5)."""
        earlier = [] if peer.waits_for_driver else peer.asked
        peer.asked = [*earlier, *packet["items"]][:MOST_ITEMS]
        if not packet["Q_FOLLOWING"]:
            peer.data_entry_due_ms = None
            if not peer.asked:
                self.stop(peer)

    def give(self, now_ms: int, peer: Peer, values: Mapping[int, bytes]) -> None:
        """10.7.4.7"""
        items = [{"NID_DATA": nid, "X_VALUE": list(value)} for nid, value in values.items()]
        self.await_answer(now_ms, peer, {"NID_PACKET": 180, "items": items})

    def stop(self, peer: Peer) -> None:
        """10.7.4.3"""
        if peer.in_data_entry:
            peer.in_data_entry, peer.asked, peer.data_entry_due_ms = False, [], None
            self.bus.send(peer, CONTROL, {"NID_PACKET": 184, "M_DATAENTRYFLAG": 0})

    def supervise(self, now_ms: int, peer: Peer) -> None:
        """The time-out ends the entry, and stays for the manager to order FA by (10.3.2.4 O16)."""
        due_ms = peer.data_entry_due_ms
        if due_ms is not None and now_ms >= due_ms:
            self.stop(peer)
            peer.data_entry_due_ms = due_ms
