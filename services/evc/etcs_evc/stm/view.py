"""Specific NTC Data View, towards the STMs (SUBSET-035 10.8)."""

from etcs_evc.stm.bus import Bus
from etcs_evc.stm.entry import MOST_ITEMS
from etcs_evc.stm.peer import CONTROL, Peer
from etcs_evc.stm.rules import StmRules
from etcs_wire import Record


class DataView:
    def __init__(self, rules: StmRules, bus: Bus) -> None:
        self.rules = rules
        self.bus = bus

    def request(self, now_ms: int, peer: Peer) -> None:
        """10.8.1.2, 10.8.1.5. A request that is still open keeps its time-out."""
        if peer.data_view_due_ms is None:
            self.bus.send(peer, CONTROL, {"NID_PACKET": 182})
            peer.viewed, peer.data_view_due_ms = [], now_ms + self.rules.data_view_timeout_ms

    def take_values(self, peer: Peer, packet: Record) -> None:
        """STM-183, which may come in parts."""
        if peer.data_view_due_ms is not None:
            peer.viewed = [*peer.viewed, *packet["items"]][:MOST_ITEMS]
            if not packet["Q_FOLLOWING"]:
                peer.data_view_due_ms = None
