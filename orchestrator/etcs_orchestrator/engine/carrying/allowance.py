"""How much a device may send. The lab keeps all of it until the run is judged."""

from collections.abc import Sequence

from etcs_node import CYCLE_MS
from etcs_orchestrator.engine.problems import Misconduct
from etcs_proto.v1 import node_pb2 as pb

# node.proto states these limits. No ETCS message or record comes near the first.
MAX_FRAME_BYTES = 1 << 16
FRAMES_AT_START, FRAMES_PER_CYCLE = 5000, 20
BYTES_AT_START, BYTES_PER_CYCLE = 1 << 22, 1 << 12


class Allowance:
    def __init__(self) -> None:
        self._frames = self._bytes = 0

    def spend(self, now_ms: int, outputs: Sequence[pb.Frame]) -> Misconduct | None:
        """The breach, if these outputs are too many or too large."""
        for frame in outputs:
            if (size := frame.ByteSize()) > MAX_FRAME_BYTES:
                return Misconduct(
                    f"no frame of more than {MAX_FRAME_BYTES} bytes",
                    f"it sent a {frame.WhichOneof('payload') or 'unknown'} frame of {size} bytes",
                )
            self._bytes += size
        self._frames += len(outputs)
        if self._frames > FRAMES_AT_START + FRAMES_PER_CYCLE * now_ms // CYCLE_MS:
            return _flood("frames", self._frames, FRAMES_AT_START, FRAMES_PER_CYCLE, now_ms)
        if self._bytes > BYTES_AT_START + BYTES_PER_CYCLE * now_ms // CYCLE_MS:
            return _flood("bytes", self._bytes, BYTES_AT_START, BYTES_PER_CYCLE, now_ms)
        return None


def _flood(unit: str, sent: int, at_start: int, per_cycle: int, now_ms: int) -> Misconduct:
    return Misconduct(
        f"output within the lab's limit of {at_start} {unit} and {per_cycle} more for each cycle of the run",
        f"it had sent {sent} {unit} after {now_ms // CYCLE_MS} cycles",
    )
