"""The STM control function of SUBSET-035 chapter 10."""

from etcs_evc.stm.interface import OnboardView, StmOutput
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record


class StmControl:
    """The on-board's side of every STM connection. Make a new one at each power-on.

    In a cycle the kernel calls `receive` for each frame, does its own work, during which it may
    call anything else, and ends with `step`. If `installed` is empty it may skip all of that.
    """

    def __init__(self, config: pb.EvcConfig) -> None:
        self.installed = tuple(config.installed_stms)

    def receive(self, now_ms: int, prof: pb.Prof) -> None:
        """Take one frame from an STM. The answers come with the next `step`."""

    def train_data_validated(self) -> None:
        """The driver has validated the train data that the next view holds."""

    def airgap_data(self, packet: Record, odometer_mm: int) -> None:
        """Forward an accepted, decoded packet 44 if it is meant for an STM (10.11). Not for infill.

        `odometer_mm` is Odometry.distance_mm at the reference of its balise group, or of the LRBG.
        """

    def acknowledge(self) -> None:
        """The driver has acknowledged "text" while `awaiting_ack` held."""

    @property
    def awaiting_ack(self) -> bool:
        """Whether one of the status messages asks for an acknowledgement."""
        return False

    def available(self, nid_ntc: int) -> bool:
        """Whether that level can be picked from a transition order (10.1.1.2)."""
        return False

    def offered(self, nid_ntc: int) -> bool:
        """Whether the driver's level list holds that level: its STM is installed and has not failed."""
        return nid_ntc in self.installed

    def national_trip(self, now_ms: int) -> bool:
        """Whether a national trip procedure is active, for mode transitions [35] and [38] (10.13)."""
        return False

    def step(self, now_ms: int, view: OnboardView) -> StmOutput:
        """End the cycle. Call it in every cycle in which the kernel runs, and at `due_ms`."""
        return StmOutput()
