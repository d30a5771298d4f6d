"""The on-board's cycle: take the inputs, settle level and mode, supervise, and give the outputs."""

from collections.abc import Sequence

from etcs_evc.base.units import FAR
from etcs_evc.interfaces import InterfacesView
from etcs_evc.parts import Parts
from etcs_evc.procedures.settlement import instants
from etcs_evc.radio.session import Session
from etcs_evc.stm import OnboardView, StmOutput
from etcs_node import Outcome
from etcs_proto.v1 import node_pb2 as pb

REFERENCE = Parts()


class Evc(InterfacesView):
    """A SUBSET-026 v3.4.0 on-board. It builds its parts, lowest first, and calls them in order."""

    def __init__(self, config: pb.EvcConfig, parts: Parts = REFERENCE) -> None:
        if config.nid_engine >= 2**24 or any(nid > 254 for nid in config.installed_stms):
            raise ValueError("NID_ENGINE has 24 bits, and an installed STM's NID_STM is 0 to 254")
        super().__init__(config, parts)
        self.nid_engine = config.nid_engine
        self.parts = parts

        # Base
        self.acks = parts.acks(self)
        self.data = parts.data(self)

        # Position
        self.position = parts.position(self)
        self.linking = parts.linking(self)

        # Stored
        self.track = parts.track(self)
        self.authority = parts.authority(self)
        self.national = parts.national(self)
        self.braking_distances = parts.braking_distances(self)
        self.versions = parts.versions(self)
        self.borders = parts.borders(self)
        self.profiles = parts.profiles(self)
        self.reversing = parts.reversing(self)
        self.shunting = parts.shunting(self)
        self.staff_responsible = parts.staff_responsible(self)
        self.track_conditions = parts.track_conditions(self)
        self.metal = parts.metal(self)
        self.crossings = parts.crossings(self)
        self.suitability = parts.suitability(self)
        self.geography = parts.geography(self)
        self.texts = parts.texts(self)
        self.covers = parts.covers(self)

        # Supervision
        self.brakes = parts.brakes(self)
        self.override = parts.override(self)
        self.targets = parts.targets(self)
        self.ceiling = parts.ceiling(self)
        self.approaches = parts.approaches(self)
        self.lssma = parts.lssma(self)
        self.movement = parts.movement(self)

        # Radio
        self.network = parts.network(self)
        self.session = parts.session(self)
        self.second_session = parts.session(self)
        self.infill_sessions = parts.session(self), parts.session(self)
        self.reports = parts.reports(self)
        self.ma_requests = parts.ma_requests(self)
        self.contact = parts.contact(self)
        self.handover = parts.handover(self)
        self.handover.switched.subscribe(self.switch_sessions)
        self.infill = parts.infill(self)
        self.track_ahead = parts.track_ahead(self)

        # Procedures
        self.stm = parts.stm(config)
        self.levels = parts.levels(self)
        self.storage = parts.storage(self)
        self.mission = parts.mission(self)
        self.modes = parts.modes(self)
        self.settlement = parts.settlement(self)

        # Intake
        self.acceptance = parts.acceptance(self)
        self.balises = parts.balises(self)
        self.loops = parts.loops(self)
        self.effects = parts.effects(self)

        # Interfaces
        self.recorder = parts.recorder(self)
        self.train_data_input = parts.train_data_input(self)
        self.national_data = parts.national_data(self)
        self.entries = parts.entries(self)
        self.driver = parts.driver(self)
        self.tiu = parts.tiu(self)
        self.stm_gateway = parts.stm_gateway(self)
        self.track_outputs = parts.track_outputs(self)
        self.speedometer = parts.speedometer(self)
        self.display = parts.display(self)

    @property
    def stm_output(self) -> StmOutput:
        return self.stm_gateway.output

    def step(self, now_ms: int, inputs: Sequence[pb.Frame]) -> Outcome:
        clock = self.clock
        clock.begin(now_ms)
        outputs = self._outputs = []
        stirred = False
        for index, frame in enumerate(inputs):
            if frame.WhichOneof("payload") != "odometry":
                stirred = True
                self.take(inputs[index:])
                break
            self.position.measure(frame.odometry, frame.t_ms or now_ms)
        if not self.powered:
            return Outcome(outputs)
        self.cycle(stirred=stirred)
        return Outcome(outputs, clock.due if clock.due < FAR // 2 else None)

    def take(self, inputs: Sequence[pb.Frame]) -> None:
        """Handle the inputs in order, each at its instant."""
        now_ms = self.clock.now
        for frame, at_ms in zip(inputs, instants(inputs, now_ms), strict=True):
            payload = frame.WhichOneof("payload")
            if payload == "odometry":
                self.position.measure(frame.odometry, frame.t_ms or now_ms)
                continue
            self.settlement.go_to(at_ms)
            if self.powered and payload in ("balise", "loop"):
                self.settle()
            self.receive(payload, frame)
        self.settlement.go_to(now_ms)

    def receive(self, payload: str | None, frame: pb.Frame) -> None:
        at_ms = min(frame.t_ms, self.clock.now) or self.clock.now
        listening = self.powered and self.mode in self.parts.functions["trackside input"]
        match payload:
            case "power" if frame.power.on and not self.powered:
                self.storage.leave_no_power(frame.power.cold_movement)
                self.power_on()
            case "power" if self.powered and not frame.power.on:
                self.power_off()
            case "train_inputs":
                self.read_train(frame.train_inputs)
            case "coverage":
                self.network.set_coverage(frame.coverage.networks)
            case "driver":
                self.driver.receive(frame.driver)
                if not self.powered:
                    self.brakes.update()
            case "balise" if listening:
                self.balises.receive(frame.balise, at_ms)
            case "loop" if listening:
                self.loops.receive(frame.loop, at_ms)
            case "radio" if listening:
                self.session_for(frame.radio).receive(frame.radio)
            case "prof" if self.powered:
                self.stm_gateway.receive(frame.prof)

    def session_for(self, radio: pb.Radio) -> Session:
        others = (self.second_session, *self.infill_sessions)
        return next((one for one in others if one.is_with(radio.nid_c, radio.nid_rbc)), self.session)

    def switch_sessions(self) -> None:
        self.session, self.second_session = self.second_session, self.session

    def power_on(self) -> None:
        self.powered = True
        self.stm = self.parts.stm(self.config)
        self.modes.update()
        self.recorder.start_up()
        self.brakes.send_again()
        self.settle()

    def power_off(self) -> None:
        self.powered = False
        self.balises.abandon()
        self.stm_gateway.hand_over(StmOutput())
        self.modes.update()
        self.acks.reset()
        self.track_outputs.update()
        self.brakes.send_again()
        self.brakes.update()
        self.display.update(stirred=True)
        self.speedometer.update()

    def read_train(self, train: pb.TrainInputs) -> None:
        self.tiu.receive(train)

    def settle(self) -> None:
        self.settlement.settle()

    def cycle(self, *, stirred: bool) -> None:
        if self.balises.group:
            self.balises.update()
        if self.track_conditions.stored:
            self.track_conditions.update()
        if self.train.metal_mass:
            self.metal.update()
        self.settle()
        if self.train_data_input.under_way:
            self.train_data_input.update()
        self.session.update()
        if self.handover.in_use:
            self.handover.update()
        if self.infill.in_use:
            self.infill.update()
        self.reports.update()
        if self.session.open and self.mode != "IS":
            self.ma_requests.update()
        self.reports.flush()
        self.mission.update()
        if self.texts.stored:
            self.texts.update()
        if self.stm_gateway.in_use:
            self.serve_stms()
        if self.crossings.stored:
            self.approaches.release_crossings()
        self.ceiling.update()
        self.track_outputs.update()
        self.movement.update()
        self.driver.update()
        self.acks.require("brake", "brake", self.brakes.awaits_acknowledgement())
        self.acks.update()
        self.brakes.update()
        self.recorder.note_state()
        self.display.update(stirred=stirred)
        self.speedometer.update()
        self.recorder.update()

    def serve_stms(self) -> None:
        self.stm_gateway.update(self.view())

    def view(self) -> OnboardView:
        return self.stm_gateway.view()
