"""The on-board's cycle: take the inputs, settle level and mode, supervise, and give the outputs."""

from collections.abc import Sequence

from etcs_evc.acceptance import Acceptance
from etcs_evc.acks import Acknowledgements
from etcs_evc.authority import Authority
from etcs_evc.balises import Balises
from etcs_evc.brakes import Brakes
from etcs_evc.component import FAR, Clock, Event
from etcs_evc.contact import ContactSupervision
from etcs_evc.data import Data
from etcs_evc.display import Display
from etcs_evc.driver import Driver
from etcs_evc.effects import Effects
from etcs_evc.levels import Levels
from etcs_evc.linking import Linking
from etcs_evc.loops import Loops
from etcs_evc.ma_requests import MaRequests
from etcs_evc.mission import Mission
from etcs_evc.modes import Modes
from etcs_evc.override import Override
from etcs_evc.parts import Parts
from etcs_evc.position import Position
from etcs_evc.profiles import Profiles
from etcs_evc.recorder import Recorder
from etcs_evc.reports import Reports
from etcs_evc.reversing import Reversing
from etcs_evc.session import Session
from etcs_evc.shunting import Shunting
from etcs_evc.staff_responsible import StaffResponsible
from etcs_evc.stm import OnboardView, StmControl, StmOutput
from etcs_evc.storage import Storage
from etcs_evc.supervision import Ceiling, Movement
from etcs_evc.texts import Texts
from etcs_evc.track import Track
from etcs_evc.values import National
from etcs_evc.versions import Versions
from etcs_node import CYCLE_MS, Outcome
from etcs_proto.v1 import node_pb2 as pb

REFERENCE = Parts()

_ORIENTATIONS = {pb.CAB_A: 1, pb.CAB_B: -1}
#: More transitions in a row than any input can cause; it stops a swapped table that loops.
_MOST_TRANSITIONS = 8


class Evc:
    """A SUBSET-026 v3.4.0 on-board. Its components reach each other through it."""

    def __init__(self, config: pb.EvcConfig, parts: Parts = REFERENCE) -> None:
        if config.nid_engine >= 2**24 or any(nid > 254 for nid in config.installed_stms):
            raise ValueError("NID_ENGINE has 24 bits, and an installed STM's NID_STM is 0 to 254")
        self.config = config
        self.nid_engine = config.nid_engine
        self.parts = parts
        self.clock: Clock = Clock()
        self.powered: bool = False
        self.mode: str = "NP"
        self.train: pb.TrainInputs = pb.TrainInputs()
        self.desk_open: bool = False
        self.events: set[Event] = set()
        #: The mode that the driver has just acknowledged. Like an event, it holds for one evaluation.
        self.acknowledged: str = ""
        self.stm: StmControl = parts.stm(config)
        self.stm_output = StmOutput()
        self._has_stms = bool(config.installed_stms)
        self._outputs: list[pb.Frame] = []

        self.acceptance: Acceptance = parts.acceptance(self)
        self.acks: Acknowledgements = parts.acks(self)
        self.authority: Authority = parts.authority(self)
        self.balises: Balises = parts.balises(self)
        self.brakes: Brakes = parts.brakes(self)
        self.ceiling: Ceiling = parts.ceiling(self)
        self.contact: ContactSupervision = parts.contact(self)
        self.data: Data = parts.data(self)
        self.display: Display = parts.display(self)
        self.driver: Driver = parts.driver(self)
        self.effects: Effects = parts.effects(self)
        self.levels: Levels = parts.levels(self)
        self.linking: Linking = parts.linking(self)
        self.loops: Loops = parts.loops(self)
        self.ma_requests: MaRequests = parts.ma_requests(self)
        self.mission: Mission = parts.mission(self)
        self.modes: Modes = parts.modes(self)
        self.movement: Movement = parts.movement(self)
        self.national: National = parts.national(self)
        self.override: Override = parts.override(self)
        self.position: Position = parts.position(self)
        self.profiles: Profiles = parts.profiles(self)
        self.recorder: Recorder = parts.recorder(self)
        self.reports: Reports = parts.reports(self)
        self.reversing: Reversing = parts.reversing(self)
        self.session: Session = parts.session(self)
        self.shunting: Shunting = parts.shunting(self)
        self.staff_responsible: StaffResponsible = parts.staff_responsible(self)
        self.storage: Storage = parts.storage(self)
        self.texts: Texts = parts.texts(self)
        self.track: Track = parts.track(self)
        self.versions: Versions = parts.versions(self)

    def step(self, now_ms: int, inputs: Sequence[pb.Frame]) -> Outcome:
        clock = self.clock
        clock.now, clock.due = now_ms, FAR
        outputs = self._outputs = []
        stirred = False
        for frame in inputs:
            payload = frame.WhichOneof("payload")
            if payload == "odometry":
                self.position.measure(frame.odometry, frame.t_ms or now_ms)
            else:
                stirred = True
                self.receive(payload, frame)
        if not self.powered:
            return Outcome(outputs)
        self.cycle(stirred=stirred)
        return Outcome(outputs, clock.due if clock.due < FAR // 2 else None)

    def emit(self, frame: pb.Frame) -> None:
        self._outputs.append(frame)

    def receive(self, payload: str | None, frame: pb.Frame) -> None:
        at_ms = min(frame.t_ms, self.clock.now) or self.clock.now
        listening = self.powered and self.mode in self.parts.functions["trackside input"]
        match payload:
            case "power" if frame.power.on != self.powered:
                (self.power_on if frame.power.on else self.power_off)()
            case "train_inputs":
                self.read_train(frame.train_inputs)
            case "driver":
                self.driver.receive(frame.driver)
                if not self.powered:
                    self.brakes.update()
            case "balise" if listening:
                self.balises.receive(frame.balise, at_ms)
            case "loop" if listening:
                self.loops.receive(frame.loop, at_ms)
            case "radio" if listening:
                self.session.receive(frame.radio)
            case "prof" if self.powered:
                self._has_stms = True
                self.stm.receive(self.clock.now, frame.prof)

    def power_on(self) -> None:
        self.powered = True
        self.stm = self.parts.stm(self.config)
        self.modes.update()
        self.recorder.start_up()
        self.brakes.send_again()
        self.settle()

    def power_off(self) -> None:
        self.powered = False
        self.balises.group = None
        self.stm_output = StmOutput()
        self.modes.update()
        self.acks.reset()
        self.brakes.send_again()
        self.brakes.update()
        self.display.update(stirred=True)

    def read_train(self, train: pb.TrainInputs) -> None:
        orientation = _ORIENTATIONS.get(train.cab)
        if self.desk_open and orientation != self.position.orientation:
            # Changing ends goes by way of a closed desk.
            self.train, self.desk_open = train, False
            if self.powered:
                self.mission.desk_closed()
                self.settle()
        self.train, self.desk_open = train, orientation is not None
        if orientation and orientation != self.position.orientation:
            self.position.orientation = orientation
            self.position.locate()
            self.storage.delete("temporary_speeds", "track_adhesion", "texts")
        if self.powered:
            self.recorder.train_inputs()
            self.settle()

    def settle(self) -> None:
        """Bring level and mode up to date. It follows each message, so that the next meets the result."""
        for _ in range(_MOST_TRANSITIONS):
            mode = self.mode
            self.national.update()
            self.linking.update()
            self.levels.update()
            self.authority.update()
            self.contact.update()
            self.brakes.release_at_standstill()
            self.override.update()
            changed = self.modes.update()
            if self.events or self.acknowledged:
                self.override.review(mode)
                self.events.clear()
                self.acknowledged = ""
            elif not changed:
                break
            self.recorder.note_state()
        self.mission.update()
        self.profiles.update()
        self.reversing.update()

    def cycle(self, *, stirred: bool) -> None:
        self.balises.update()
        self.settle()
        self.session.update()
        self.reports.update()
        self.reports.flush()
        self.mission.update()
        if self.texts.stored:
            self.texts.update()
        if self._has_stms:
            self.serve_stms()
        self.ceiling.update()
        self.movement.update()
        self.acks.require("brake", "brake", self.brakes.awaits_acknowledgement())
        self.acks.update()
        self.brakes.update()
        self.recorder.note_state()
        self.display.update(stirred=stirred)
        self.recorder.update()

    def serve_stms(self) -> None:
        output = self.stm_output = self.stm.step(self.clock.now, self.view())
        self._outputs += output.frames
        for record in output.records:
            self.recorder.stm_information(record)
        if output.due_ms is not None:
            self.clock.reached(max(output.due_ms, self.clock.now + 1))
        if output.override_requested and self.override.active("override"):
            self.override.select()
            self.settle()
            # The STMs hear of it in the next cycle.
            self.clock.after(CYCLE_MS)
        self.acks.require("stm", "stm", self.stm.awaiting_ack and self.display.lit())

    def view(self) -> OnboardView:
        levels, data = self.levels, self.data
        level, order = levels.current, levels.order
        return OnboardView(
            self.mode,
            level.name if level else None,
            level.ntc if level else None,
            levels.valid,
            self.train,
            self.position.reading,
            level_by_driver=levels.by_driver,
            announced_level=order.level.name if order else None,
            announced_ntc=order.level.ntc if order else None,
            override=self.override.running,
            national_values=self.national.packet,
            train_data=data.train if data.train_valid else None,
            running_number=data.running_number,
            slippery=data.slippery or self.track.on_slippery_rail(),
        )
