"""The plain state that every part may read."""

from typing import Protocol

from etcs_evc.base.clock import Clock
from etcs_evc.base.events import Event, Topic
from etcs_evc.base.tables import Tables
from etcs_evc.base.units import Level
from etcs_proto.v1 import node_pb2 as pb


class OnboardState(Protocol):
    """It decides nothing: the procedures choose mode and level, and the interfaces read the train."""

    config: pb.EvcConfig
    tables: Tables
    clock: Clock
    powered: bool
    mode: str
    level: Level | None
    #: An unknown level filters information as level 0 does.
    level_name: str
    level_valid: bool
    train: pb.TrainInputs
    desk_open: bool
    events: set[Event]
    #: The mode that the driver has just acknowledged. Like an event, it holds for one evaluation.
    acknowledged: str
    #: A system status message for the driver, by its key in the table of notices.
    notice_given: Topic[[str]]
    _outputs: list[pb.Frame]

    def __init__(self, config: pb.EvcConfig, tables: Tables) -> None:
        self.config, self.tables, self.clock = config, tables, Clock()
        self.powered, self.mode = False, "NP"
        self.level, self.level_name, self.level_valid = None, "L0", False
        self.train, self.desk_open = pb.TrainInputs(), False
        self.events, self.acknowledged = set(), ""
        self.notice_given = Topic()
        self._outputs = []

    def set_mode(self, mode: str) -> None:
        self.mode = mode

    def set_level(self, level: Level) -> None:
        self.level, self.level_name, self.level_valid = level, level.name, True

    def invalidate_level(self) -> None:
        self.level_valid = False

    def set_train_inputs(self, train: pb.TrainInputs, *, desk_open: bool) -> None:
        self.train, self.desk_open = train, desk_open

    def note_acknowledged(self, mode: str) -> None:
        self.acknowledged = mode

    def forget_events(self) -> None:
        self.events.clear()
        self.acknowledged = ""

    def dmi_lit(self) -> bool:
        return self.powered and self.desk_open and self.mode in self.tables.shown["mode"]

    def emit(self, frame: pb.Frame) -> None:
        """Add a frame to the outputs of this cycle."""
        self._outputs.append(frame)
