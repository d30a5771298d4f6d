"""The train, driven by the lab's orders and braked by the on-board's commands."""

from collections.abc import Sequence
from copy import copy

from etcs_node import CYCLE_MS, Outcome
from etcs_odometry.dynamics import Dynamics
from etcs_odometry.odometer import Odometer
from etcs_proto.v1 import node_pb2 as pb

TOP_SPEED_MM_S = 1_000_000
_DEFAULT_ACCELERATION_MM_S2 = 1000
#: The motion is given this far ahead after an input, and twice as far each time that none has come.
_FIRST_CYCLES_AHEAD = 16
_APPLIED = pb.TrainCommands.BRAKE_APPLIED
#: The fields that TrainOrder and TrainInputs share.
_SWITCHES = (
    "cab",
    "direction",
    "sleeping",
    "non_leading",
    "passive_shunting",
    "service_brake_failed",
    "emergency_brake_failed",
    "regenerative_brake_off",
    "eddy_current_brake_off",
    "magnetic_shoe_brake_off",
    "ep_brake_off",
    "additional_brake_off",
    "metal_mass",
)


class OdometryNode:
    def __init__(self, config: pb.OdometryConfig) -> None:
        self._antenna_offset_mm = config.antenna_offset_mm
        self._train = Dynamics()
        self._odometer = Odometer(config.seed)
        self._inputs = pb.TrainInputs(traction=True)
        self._traction_off = False
        self._reported: pb.TrainInputs | None = None
        self._commands = pb.TrainCommands()
        self._drive: pb.Drive | None = None
        self._service_brake_mm_s2 = 800
        self._emergency_brake_mm_s2 = 1000
        self._most_cycles_ahead = config.ahead_ms // CYCLE_MS
        self._cycles_ahead = 0
        self._now_ms = 0

    def step(self, now_ms: int, inputs: Sequence[pb.Frame]) -> Outcome:
        train = self._train
        first = self._reported is None
        if self._cycles_ahead:
            self._catch_up(now_ms)
        # The cycle that ends now ran under the old orders; the inputs act on the next one.
        outputs = self._move(train, self._odometer, now_ms) if first or train.active else []
        if inputs or first:
            self._take(inputs)
            self._steer()
            if self._inputs != self._reported:
                report = pb.Frame(train_inputs=self._inputs)
                self._reported = report.train_inputs
                outputs.insert(0, report)
        if self._most_cycles_ahead:
            wanted = max(_FIRST_CYCLES_AHEAD, 0 if inputs else 2 * self._cycles_ahead)
            self._now_ms, self._cycles_ahead = now_ms, min(wanted, self._most_cycles_ahead)
            return self._look_ahead(outputs)
        return Outcome(outputs, now_ms + CYCLE_MS if train.active else None)

    def _look_ahead(self, outputs: list[pb.Frame]) -> Outcome:
        """A copy of the train goes on, since an input may yet change what the real one does."""
        train, odometer, t_ms = copy(self._train), copy(self._odometer), self._now_ms
        for _ in range(self._cycles_ahead):
            if not train.active:
                break
            t_ms += CYCLE_MS
            outputs += self._move(train, odometer, t_ms)
        return Outcome(outputs, t_ms + CYCLE_MS if train.active else None)

    def _catch_up(self, now_ms: int) -> None:
        """Go through the cycles since the last step, whose outputs were given ahead."""
        train = self._train
        for _ in range(self._now_ms + CYCLE_MS, now_ms, CYCLE_MS):
            if not train.active:
                break
            before = train.front_mm
            train.advance()
            self._odometer.roll(train.front_mm - before)

    def _move(self, train: Dynamics, odometer: Odometer, now_ms: int) -> list[pb.Frame]:
        before = train.front_mm
        train.advance()
        front, speed = train.front_mm, train.speed_mm_s
        frame = pb.Frame()
        motion = frame.motion
        motion.front_mm = front
        motion.speed_mm_s = speed
        motion.antenna_mm = front - self._antenna_offset_mm
        motion.antenna_before_mm = before - self._antenna_offset_mm
        measured = odometer.measure(front, front - before, speed)
        frame.t_ms = measured.t_ms = now_ms  # Or the orchestrator has to copy both to say when they were.
        return [measured, frame]

    def _take(self, inputs: Sequence[pb.Frame]) -> None:
        for frame in inputs:
            payload = frame.WhichOneof("payload")
            if payload == "train_order":
                self._obey(frame.train_order)
            elif payload == "train_commands":
                self._commands = frame.train_commands
            self._inputs.traction = not (self._traction_off or self._commands.traction_cut_off)

    def _obey(self, order: pb.TrainOrder) -> None:
        for field, value in order.ListFields():
            if field.name == "traction_off":
                self._traction_off = value
            elif field.name in _SWITCHES:
                setattr(self._inputs, field.name, value)
        if order.HasField("isolated_ntc"):
            self._inputs.isolated_ntc[:] = sorted(set(order.isolated_ntc.values))
        if order.HasField("train_data"):
            self._inputs.train_data.CopyFrom(order.train_data)
        if order.HasField("drive"):
            self._drive = order.drive
        if order.HasField("service_brake_mm_s2"):
            self._service_brake_mm_s2 = order.service_brake_mm_s2
        if order.HasField("emergency_brake_mm_s2"):
            self._emergency_brake_mm_s2 = order.emergency_brake_mm_s2

    def _steer(self) -> None:
        """Settle what the train does, once all of a cycle's inputs are in."""
        brakes = []
        if self._commands.service_brake == _APPLIED and not self._inputs.service_brake_failed:
            brakes.append(self._service_brake_mm_s2)
        if self._commands.emergency_brake == _APPLIED and not self._inputs.emergency_brake_failed:
            brakes.append(self._emergency_brake_mm_s2)

        if brakes:
            self._drive = None
            self._train.head_for(0, max(brakes))
        elif self._drive is None:
            self._train.coast()
        else:
            self._train.head_for(
                max(-TOP_SPEED_MM_S, min(self._drive.speed_mm_s, TOP_SPEED_MM_S)),
                self._drive.acceleration_mm_s2 or _DEFAULT_ACCELERATION_MM_S2,
                may_speed_up=self._drive.towed or self._inputs.traction,
            )
