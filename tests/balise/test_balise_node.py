from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from etcs_balise import NODE_TYPE
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire.shaping import deshape


def balises(*positions):
    return [pb.TrackOrder.Balise(position_mm=at, data=str(at).encode()) for at in positions]


def loop(start, end, data=b"loop"):
    stretch = pb.Stretch(from_mm=start, to_mm=end)
    return pb.TrackOrder.Loop(stretch=stretch, message=pb.LoopMessage(data=data, q_sscode=3))


class Line:
    """Steps the node as the orchestrator does, keeping back Motion inside the quiet stretch."""

    def __init__(self, shaped=False):
        self.node = NODE_TYPE.open(pb.Config(balise=pb.BaliseConfig(shaped=shaped)))
        self.now = self.antenna = self.steps = 0
        self.heard = []
        self._step([pb.Frame(motion=pb.Motion())])

    def _step(self, frames):
        outputs, self.due, self.quiet = self.node.step(self.now, frames)
        assert all(self.now - 100 < frame.t_ms <= self.now for frame in outputs)
        self.heard += outputs
        self.steps += 1

    def cycle(self, *frames):
        self.now += 100
        if frames or self.due == self.now:
            self._step(frames)

    def lay(self, **equipment):
        self.cycle(pb.Frame(track_order=pb.TrackOrder(**equipment)))

    def move(self, *places):
        for place in places:
            speed = 10 * (place - self.antenna)
            motion = pb.Motion(antenna_before_mm=self.antenna, antenna_mm=place, speed_mm_s=speed)
            self.antenna = place
            hidden = self.quiet and self.quiet[0] < place < self.quiet[1]
            self.cycle(*([] if hidden else [pb.Frame(motion=motion)]))

    def read(self):
        return [int(frame.balise.data) for frame in self.heard if frame.HasField("balise")]


@pytest.mark.parametrize("sign", [1, -1])
def test_no_balise_is_lost_at_500_kmh(sign):
    positions = [sign * (100_000 + 3000 * index) for index in range(40)]
    line = Line()
    line.lay(balises=balises(*sorted(positions)))
    line.move(*(sign * 13_889 * cycle for cycle in range(1, 60)))
    assert line.read() == positions
    for frame, position in zip(line.heard, positions, strict=True):
        assert frame.t_ms == pytest.approx(100 + abs(position) / 138.89, abs=1)
    assert line.steps < 15


@pytest.mark.parametrize(
    ("path", "times"),
    [([1000, 1000, 2000], 1), ([1000, 0], 1), ([1000, 999, 1000], 2), ([1001, 999], 2), ([999, 0], 0)],
)
def test_a_balise_is_read_once_for_each_arrival(path, times):
    line = Line()
    line.lay(balises=balises(1000))
    line.move(*path)
    assert line.read() == [1000] * times


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.sets(st.integers(-30, 30), max_size=8), st.lists(st.integers(-35, 35), max_size=20))
def test_any_path_reads_what_a_walk_by_millimetres_meets(positions, path):
    line = Line()
    line.lay(balises=balises(*positions), loops=[loop(5, 12)])
    line.move(*path)
    walk = []
    for start, end in pairwise([0, *path]):
        sign = 1 if end > start else -1
        walk += range(start + sign, end + sign, sign)
    assert line.read() == [place for place in walk if place in positions]
    assert any(frame.HasField("loop") for frame in line.heard) == any(5 <= place <= 12 for place in walk)
    times = [frame.t_ms for frame in line.heard]
    assert times == sorted(times)


def test_equipment_can_be_laid_replaced_and_removed_under_way():
    line = Line()
    line.move(100, 200)
    line.lay(balises=balises(1000, 2000, 3000), loops=[loop(4000, 5000)])
    line.move(300)
    line.lay(balises=[pb.TrackOrder.Balise(position_mm=2000)], remove_at_mm=[3000, 4000, 77])
    line.move(6000)
    assert [(frame.HasField("balise"), frame.balise.data) for frame in line.heard] == [
        (True, b"1000"),
        (True, b""),
    ]


def test_a_loop_repeats_from_entry_to_exit_and_at_standstill():
    line = Line()
    line.lay(loops=[loop(1500, 9000)])
    line.move(1000, 2000, 2000)
    for _ in range(10):
        line.cycle()
    line.move(10_000, 11_000, 12_000, 13_000, 14_000, 15_000)
    assert [frame.t_ms for frame in line.heard] == [250, 800, 1300]
    assert line.heard[0].loop == pb.LoopMessage(data=b"loop", q_sscode=3)
    assert line.due is None


def test_a_loop_laid_or_changed_under_a_standing_train_is_heard_at_once():
    line = Line()
    line.lay(loops=[loop(500, -500)])
    line.lay(loops=[loop(500, -500, b"new")])
    assert [(frame.t_ms, frame.loop.data) for frame in line.heard] == [(100, b"loop"), (200, b"new")]


def test_a_loop_laid_where_the_train_was_last_seen_is_not_heard():
    line = Line()
    line.move(100, 50_000)
    line.lay(loops=[loop(0, 200)])
    line.move(51_000)
    assert line.heard == []


def telegram(bits):
    """A header, a packet 44 that fills it up to ``bits``, and packet 255."""
    length = bits - 50 - 8
    text = "1" + "0100000" + "0" * 42 + f"{44:08b}10{length:013b}" + "0" * (length - 23) + "1" * 8
    return int(text + "0" * (-bits % 8), 2).to_bytes((bits + 7) // 8)


@pytest.mark.parametrize(
    ("user", "bits"),
    [(telegram(210), 341), (telegram(211), 1023), (telegram(830), 1023), (b"odd", 341), (bytes(27), 1023)],
    ids=["210 bits", "211 bits", "830 bits", "short junk", "long junk"],
)
def test_shaped_telegrams_are_short_if_they_fit(user, bits):
    line = Line(shaped=True)
    line.lay(balises=[pb.TrackOrder.Balise(position_mm=5, data=user)])
    line.move(10)
    sent = line.heard[0].balise
    assert sent.shaped_bits == bits
    assert deshape(sent.data, bits).user.startswith(user)


@pytest.mark.parametrize("user", [b"", bytes(105)], ids=["empty", "too long"])
def test_what_cannot_be_shaped_is_an_unreadable_balise(user):
    line = Line(shaped=True)
    line.lay(balises=[pb.TrackOrder.Balise(position_mm=5, data=user)])
    line.move(10)
    assert line.heard == [pb.Frame(t_ms=150, balise=pb.Telegram())]
