"""The test procedure of an STM (SUBSET-035 10.9)."""

from etcs_evc.stm.bus import Bus
from etcs_evc.stm.interface import OnboardView
from etcs_evc.stm.peer import CONTROL, Peer
from etcs_evc.stm.rules import StmRules
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record

_RESULTS = (pb.StatusMessage.REASON_NTC_TEST_FAILED, pb.StatusMessage.REASON_NTC_TEST_PASSED)


class Testing:
    def __init__(self, rules: StmRules, bus: Bus) -> None:
        self.rules = rules
        self.bus = bus

    def suitable(self, view: OnboardView) -> bool:
        """10.9.1.2"""
        return not view.odometry.speed_mm_s

    def supervise(self, now_ms: int, peer: Peer, view: OnboardView) -> None:
        if peer.asks_to_test and self.suitable(view):
            self.bus.send(peer, CONTROL, {"NID_PACKET": 22})
            peer.asks_to_test, peer.test_result = False, None
        if now_ms >= peer.test_result_until_ms:
            peer.test_result = None

    def take_result(self, now_ms: int, peer: Peer, packet: Record) -> None:
        """STM-23"""
        text = bytes(packet["X_TEXT"]).decode(errors="replace")
        reason = _RESULTS[packet["M_TESTOK"]]
        peer.test_result = pb.StatusMessage(reason=reason, nid_ntc=peer.nid_stm, text=text)
        peer.test_result_until_ms = now_ms + self.rules.test_result_ms
