"""Which STM serves which level NTC (SUBSET-035 10.2)."""

from collections.abc import Callable, Collection, Mapping

from etcs_evc.stm.peer import Peer
from etcs_proto.v1 import node_pb2 as pb


class Association:
    def __init__(
        self, config: pb.EvcConfig, peers: Mapping[int, Peer], available: Callable[[Peer], bool]
    ) -> None:
        self.table = {row.nid_ntc: tuple(row.nid_stm) for row in config.look_up if row.nid_stm}
        self.peers = peers
        self.available = available
        #: NID_STM by NID_NTC, for as long as 10.2.1.3 keeps it.
        self.kept: dict[int, int] = {}

    def for_trackside(self, nid_ntc: int) -> int:
        """10.2.1.2 a"""
        return self._first(nid_ntc, self.available)

    def for_driver(self, nid_ntc: int, isolated: Collection[int]) -> int:
        """10.2.1.2 c"""

        def sound(peer: Peer) -> bool:
            return peer.connected and peer.state != "FA" and peer.nid_stm not in isolated

        return self._first(nid_ntc, self.available, sound)

    def _first(self, nid_ntc: int, *tests: Callable[[Peer], bool]) -> int:
        linked = self.table.get(nid_ntc, (nid_ntc,))
        return next(
            (x for test in tests for x in linked if x in self.peers and test(self.peers[x])), linked[0]
        )

    def stm(self, nid_ntc: int) -> int:
        """The STM of that level; while it has none, the one that it would get."""
        return self.kept[nid_ntc] if nid_ntc in self.kept else self.for_trackside(nid_ntc)

    def keep(self, nid_ntc: int, nid_stm: int) -> int:
        return self.kept.setdefault(nid_ntc, nid_stm)

    def release(self, nid_ntc: int) -> None:
        """10.2.1.3"""
        self.kept.pop(nid_ntc, None)

    def release_all(self) -> None:
        self.kept.clear()
