"""The odometer function: a multicast of speed and distance (SUBSET-035 chapter 12)."""

from etcs_evc.stm.bus import Bus
from etcs_evc.stm.rules import StmRules
from etcs_node import CYCLE_MS
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record

_TOP_SPEED_CM_S = 2**15 - 1


def centimetres(mm: int) -> int:
    """A distance as it is sent: rounded down, and wrapped into 32 bits (12.3.1.8)."""
    return (mm // 10 + 2**31) % 2**32 - 2**31


class Odometer:
    def __init__(self, rules: StmRules, bus: Bus) -> None:
        self.rules = rules
        self.bus = bus
        self.due_ms = 0
        self._parameters_due_ms = 0

    def send(self, now_ms: int, odometry: pb.Odometry) -> None:
        if now_ms >= self._parameters_due_ms:
            self._parameters_due_ms = now_ms + self.rules.odometer_parameters_period_ms
            self.bus.multicast(self.bus.version())  # 7.2.1.3
            cycle = self.rules.odometer_period_ms // 10
            self.bus.multicast({"NID_PACKET": 9, "T_ODOCYCLE": cycle, "T_ODOMAXPROD": CYCLE_MS // 10})
        self.due_ms = now_ms + self.rules.odometer_period_ms
        self.bus.multicast(self.reading(now_ms, odometry))

    def reading(self, now_ms: int, odometry: pb.Odometry) -> Record:
        speed, doubt, distance = abs(odometry.speed_mm_s), odometry.speed_doubt_mm_s, odometry.distance_mm
        # The sensors know standstill and the direction for certain, so no bound crosses zero.
        bounds = (max(speed - doubt, 0), speed + 5, speed + doubt + 9) if speed else (0, 0, 0)
        low, estimate, high = (min(mm_s // 10, _TOP_SPEED_CM_S) for mm_s in bounds)
        if odometry.speed_mm_s < 0:
            low, estimate, high = -high, -estimate, -low
        return {
            "NID_PACKET": 8,
            "T_ODO": now_ms % 2**32,
            "V_MAX": high,
            "V_EST": estimate,
            "V_MIN": low,
            "D_MAX": centimetres(distance + odometry.doubt_plus_mm + 9),
            "D_EST": centimetres(distance),
            "D_MIN": centimetres(distance - odometry.doubt_minus_mm),
            "D_RES": 1,
        }
