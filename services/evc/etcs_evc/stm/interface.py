"""What the kernel and the STM control function hand each other in a cycle."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record


@dataclass(slots=True)
class OnboardView:
    """The kernel's state at the end of a cycle. Messages and records in it are replaced, never changed."""

    mode: str
    #: "L0", "LNTC", "L1", "L2" or "L3"; None while unknown.
    level: str | None
    #: With LNTC only.
    nid_ntc: int | None
    level_valid: bool
    train_inputs: pb.TrainInputs
    odometry: pb.Odometry
    #: The last change of level was the driver's, not the trackside's.
    level_by_driver: bool = False
    #: The level picked from a transition order whose border is still ahead.
    announced_level: str | None = None
    announced_ntc: int | None = None
    override: bool = False
    #: The decoded packet 3 in force; None for the default values.
    national_values: Record | None = None
    #: None unless valid.
    train_data: pb.TrainData | None = None
    #: Its decimal digits; None while unknown.
    running_number: int | str | None = None
    slippery: bool = False
    language: str = "en"


@dataclass(slots=True)
class StmOutput:
    """What the STMs need of the on-board. The first three are events; the rest hold until the next step."""

    frames: Sequence[pb.Frame] = ()
    #: JRU message 14 from NID_STMX on. The kernel adds the header.
    records: Sequence[Record] = ()
    #: The active STM has activated its override (SUBSET-035 10.10.2): start or restart that of ETCS.
    override_requested: bool = False
    #: Brakes and every other train command, to be merged with the kernel's own: whatever is not
    #: at its zero value wins. The emergency back-up of a failed service brake is already in it.
    commands: pb.TrainCommands = field(default_factory=pb.TrainCommands)
    messages: Sequence[pb.StatusMessage] = ()
    #: STM max speed by NID_NTC, from the border of that level on (SUBSET-035 10.12). No entry, no limit.
    max_speed_kmh: Mapping[int, int] = field(default_factory=dict)
    #: STM system speed by NID_NTC, with the metres before the border over which it holds.
    system_speed_kmh: Mapping[int, tuple[int, int]] = field(default_factory=dict)
    due_ms: int | None = None
    #: What the DMI shows and plays for the active STM.
    objects: pb.StmObjects | None = None
