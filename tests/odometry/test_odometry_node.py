from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from etcs_odometry import NODE_TYPE
from etcs_proto.v1 import node_pb2 as pb

APPLIED = pb.TrainCommands.BRAKE_APPLIED


def order(**fields):
    return pb.Frame(train_order=pb.TrainOrder(**fields))


def drive(speed, rate=0, towed=False):
    return order(drive=pb.Drive(speed_mm_s=speed, acceleration_mm_s2=rate, towed=towed))


def commands(**fields):
    return pb.Frame(train_commands=pb.TrainCommands(**fields))


class Train:
    """Steps the node as the orchestrator does: only on input, or when it is due."""

    def __init__(self, seed=0):
        self.node = NODE_TYPE.open(pb.Config(odometry=pb.OdometryConfig(seed=seed, antenna_offset_mm=3000)))
        self.now = 0
        self.motions, self.readings, self.inputs = [], [], []
        self._step([])

    def _step(self, frames):
        outcome = self.node.step(self.now, frames)
        self.due = outcome.due_ms
        lists = {"motion": self.motions, "odometry": self.readings, "train_inputs": self.inputs}
        for frame in outcome.outputs:
            kind = frame.WhichOneof("payload")
            lists[kind].append(getattr(frame, kind))

    def run(self, cycles, *frames):
        """Deliver the frames in the next cycle, then let them act for some cycles."""
        for cycle in range(cycles + 1):
            self.now += 100
            if (cycle == 0 and frames) or self.due == self.now:
                self._step(frames if cycle == 0 else [])
        return self.motions[-1]


def test_the_first_cycle_gives_every_state_and_a_standing_train_is_then_silent():
    train = Train()
    train.run(5, commands())
    assert train.inputs == [pb.TrainInputs(traction=True)]
    assert train.readings == [pb.Odometry()]
    assert train.motions == [pb.Motion(antenna_mm=-3000, antenna_before_mm=-3000)]
    assert train.due is None


def test_an_order_acts_from_its_cycle_on():
    train = Train()
    train.run(0, drive(10_000))
    assert (len(train.motions), train.due) == (1, 200)
    assert train.run(0) == pb.Motion(front_mm=5, speed_mm_s=100, antenna_mm=-2995, antenna_before_mm=-3000)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_ramp_that_ends_within_a_cycle_covers_the_textbook_distance(sign):
    motion = Train().run(200, drive(sign * 10_020, 800))
    assert motion.speed_mm_s == sign * 10_020
    assert motion.front_mm == sign * round(10_020 * 20 - 10_020**2 / (2 * 800))


@pytest.mark.parametrize(
    ("applied", "failed", "rate"),
    [
        (["service_brake"], {}, 800),
        (["emergency_brake"], {}, 1000),
        (["service_brake", "emergency_brake"], {}, 1000),
        (["service_brake", "emergency_brake"], {"service_brake_mm_s2": 1250}, 1250),
        (["service_brake", "emergency_brake"], {"emergency_brake_failed": True}, 800),
        (["emergency_brake"], {"emergency_brake_mm_s2": 500}, 500),
    ],
)
def test_the_strongest_working_brake_stops_the_train(applied, failed, rate):
    train = Train()
    train.run(200, drive(20_000), order(**failed))
    start = train.run(0, commands(**dict.fromkeys(applied, APPLIED))).front_mm
    assert train.run(500).front_mm - start == 20_000**2 // (2 * rate)
    assert (train.readings[-1].speed_mm_s, train.due) == (0, None)
    assert train.readings[-2].speed_mm_s > 0


def test_a_failed_brake_neither_slows_the_train_nor_cancels_the_drive():
    frames = order(service_brake_failed=True), commands(service_brake=APPLIED), drive(5000)
    assert Train().run(60, *frames).speed_mm_s == 5000


def test_after_a_release_the_train_holds_the_speed_it_has():
    train = Train()
    train.run(100, drive(10_000))
    train.run(9, commands(service_brake=APPLIED))
    assert train.run(50, commands()).speed_mm_s == 9200


def test_a_drive_under_the_brake_is_lost_unless_it_comes_with_the_release():
    train = Train()
    train.run(1, commands(emergency_brake=APPLIED))
    train.run(1, drive(1000))
    assert train.run(20, commands()).front_mm == 0
    train.run(1, commands(emergency_brake=APPLIED))
    assert train.run(20, drive(1000), commands()).speed_mm_s == 1000


def test_traction_cut_off_only_keeps_a_train_from_speeding_itself_up():
    train = Train()
    train.run(19, drive(10_000))
    assert train.run(30, commands(traction_cut_off=True)).speed_mm_s == 2000
    assert not train.inputs[-1].traction
    assert train.run(60, drive(-3000)).speed_mm_s == 0
    assert train.due is None
    assert train.run(60, drive(-3000, towed=True)).speed_mm_s == -3000


def test_inputs_are_reported_on_change_and_absent_fields_stay():
    train = Train()
    train.run(0, order(cab=pb.CAB_B, sleeping=True, isolated_ntc=pb.Numbers(values=[20])))
    train.run(0, order(cab=pb.CAB_B), commands(pantograph=pb.TrainCommands.PANTOGRAPH_LOWERED))
    train.run(0, order(cab=pb.CAB_NONE, isolated_ntc=pb.Numbers()))
    assert train.inputs[1:] == [
        pb.TrainInputs(cab=pb.CAB_B, sleeping=True, traction=True, isolated_ntc=[20]),
        pb.TrainInputs(sleeping=True, traction=True),
    ]


def test_the_seed_fixes_the_error():
    def reading(seed):
        train = Train(seed)
        train.run(100, drive(30_000, 5000))
        return train.readings[-1].distance_mm - train.motions[-1].front_mm

    errors = [reading(seed) for seed in range(12)]
    assert errors == [reading(seed) for seed in range(12)]
    assert min(errors) < 0 < max(errors)
    assert 0 not in errors


def test_extreme_orders_are_survived():
    train = Train()
    assert train.run(3, drive(-(2**31), 2**32 - 1), pb.Frame(), order(cab=77)).speed_mm_s == -1_000_000
    frames = order(service_brake_mm_s2=0), commands(service_brake=APPLIED)
    assert train.run(3, *frames).speed_mm_s == -1_000_000


speeds = st.integers(-40, 40) | st.integers(-139_000, 139_000)
rates = st.integers(1, 30) | st.integers(0, 200_000)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.integers(0, 2**64 - 1), st.lists(st.tuples(speeds, rates, st.integers(0, 25)), max_size=5))
def test_the_truth_lies_within_the_doubt_between_any_two_readings(seed, legs):
    train = Train(seed)
    for speed, rate, cycles in legs:
        train.run(cycles, drive(speed, rate))
    samples = list(zip(train.motions, train.readings, strict=True))
    travelled = 0
    for motion, reading in samples:
        travelled += abs(motion.antenna_mm - motion.antenna_before_mm)
        assert abs(reading.distance_mm - motion.front_mm) <= travelled / 100
        assert reading.doubt_plus_mm == reading.doubt_minus_mm == travelled // 50
        speed_error = abs(reading.speed_mm_s - motion.speed_mm_s)
        assert speed_error <= min(reading.speed_doubt_mm_s, abs(motion.speed_mm_s) / 100)
    for (motion_1, first), (motion_2, second) in combinations(samples, 2):
        error = (motion_2.front_mm - motion_1.front_mm) - (second.distance_mm - first.distance_mm)
        assert first.doubt_minus_mm - second.doubt_minus_mm <= error
        assert error <= second.doubt_plus_mm - first.doubt_plus_mm
