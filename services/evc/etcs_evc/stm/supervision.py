"""What the on-board does about an STM that is missing, failed or late to hand over (SUBSET-035 10.3.3)."""

from collections.abc import Collection

from etcs_evc.stm.bus import Bus
from etcs_evc.stm.interface import OnboardView
from etcs_evc.stm.orders import Status
from etcs_evc.stm.peer import Peer
from etcs_evc.stm.rules import StmRules
from etcs_proto.v1 import node_pb2 as pb

# In the order of the bits of STM_SYSTEM_STATUS_MESSAGE.
_MESSAGES = (
    (pb.StatusMessage.REASON_NTC_BRAKE_DEMAND, "brake demand"),
    (pb.StatusMessage.REASON_NTC_NEEDS_DATA, "needs data"),
    (pb.StatusMessage.REASON_NTC_FAILED, "failed"),
    (pb.StatusMessage.REASON_NTC_NOT_AVAILABLE, "is not available"),
)


class Supervision:
    def __init__(self, installed: Collection[int], rules: StmRules, bus: Bus) -> None:
        self.installed = installed
        self.rules = rules
        self.bus = bus
        #: In NL: from when a missing STM is worth a message.
        self.grace_until_ms = 0
        self._shown: dict[int, int] = {}

    def available(self, peer: Peer) -> bool:
        """10.1.1.2"""
        return peer.connected and peer.state in self.rules.available_states

    def in_charge(self, peer: Peer, status: Status, view: OnboardView) -> bool:
        """The train relies on this STM: it is that of the level, installed and not isolated."""
        x = peer.nid_stm
        return status.ntc == x and x in self.installed and x not in view.train_inputs.isolated_ntc

    def brakes(self, now_ms: int, peer: Peer, status: Status, view: OnboardView) -> bool:
        """Whether this STM is a reason for the emergency brake."""
        if not (status.mode == "SN" and self.in_charge(peer, status, view)):  # 10.3.3.5, 10.3.3.6 b to e
            peer.unavailable_brake = False
        elif not self.available(peer):  # 10.3.3.4
            peer.unavailable_brake = True
        elif peer.state == "DA":  # 10.3.3.6 a
            peer.unavailable_brake = False
        if peer.order == "C-CS":  # 10.3.3.3
            peer.trip_brake |= now_ms < peer.trip_until_ms
        elif peer.state == "CS" or not view.odometry.speed_mm_s:
            peer.trip_brake = False
        return peer.unavailable_brake or peer.trip_brake

    def shows_unavailable(self, now_ms: int, peer: Peer, status: Status, view: OnboardView) -> bool:
        """10.3.3.8"""
        needed = status.mode == "SN" or (status.mode == "NL" and now_ms >= self.grace_until_ms)
        return needed and self.in_charge(peer, status, view) and not self.available(peer)

    def messages(self, now_ms: int, peer: Peer, status: Status, view: OnboardView) -> list[pb.StatusMessage]:
        """What the driver is told of this STM. Each message that appears or goes is recorded."""
        x = peer.nid_stm
        if x in view.train_inputs.isolated_ntc:  # 10.7.3.5
            peer.data_need_shown = False
        if self.available(peer):
            peer.failure_shown = False
        unavailable = self.shows_unavailable(now_ms, peer, status, view)
        shown = (peer.trip_brake, peer.data_need_shown, peer.failure_shown, unavailable)
        bits = sum(on << bit for bit, on in enumerate(shown)) if status.cab_active else 0
        if bits != self._shown.get(x, 0):
            self.bus.record(peer, 1, STM_SYSTEM_STATUS_MESSAGE=bits)
        self._shown[x] = bits
        return [
            pb.StatusMessage(reason=reason, nid_ntc=x, text=f"NTC {x} {text}")
            for on, (reason, text) in zip(shown, _MESSAGES, strict=True)
            if on
        ]

    def max_speed(self, peer: Peer, status: Status) -> int | None:
        """10.12. The speeds that an STM has given go with the announcement of its level."""
        if status.announced_ntc != peer.nid_stm:
            peer.system_speed = None
            if status.ntc != peer.nid_stm:
                peer.max_speed_kmh = None
        elif not self.available(peer) and (peer.connected or peer.nid_stm in self.installed):
            return 0
        elif status.ntc not in (None, peer.nid_stm):
            return None  # In another NTC it waits for the transition (SUBSET-026 4.8.3 [6]).
        return peer.max_speed_kmh
