"""Motion that is given ahead is the motion that a node gives when it is stepped in every cycle."""

from hypothesis import given, settings
from hypothesis import strategies as st

from etcs_node import Outcome
from etcs_odometry import NODE_TYPE
from etcs_orchestrator.engine.carrying.ahead import AHEAD_MS, Ahead
from etcs_proto.v1 import node_pb2 as pb
from tests.odometry.test_odometry_node import APPLIED, commands, drive

INPUTS = st.one_of(
    st.builds(drive, st.integers(-30_000, 30_000), st.integers(0, 20_000)),
    st.sampled_from([commands(), commands(service_brake=APPLIED), commands(traction_cut_off=True)]),
)


def journey(script, ahead_ms):
    """Every output with its cycle, and how often the node was stepped. `script` has inputs after pauses."""
    node = NODE_TYPE.open(pb.Config(odometry=pb.OdometryConfig(seed=5, ahead_ms=ahead_ms)))
    cycles = [[], *(inputs for pause, frame in script for inputs in (*[[]] * pause, [frame])), *[[]] * 50]
    ahead, due_ms, outputs, steps = Ahead(), 0, [], 0
    for now_ms, inputs in zip(range(0, 10**9, 100), cycles, strict=False):
        if inputs or due_ms == now_ms:
            outcome = None if inputs else ahead.at(now_ms)
            if outcome is None:
                outcome, steps = ahead.keep(now_ms, node.step(now_ms, inputs)), steps + 1
            due_ms = outcome.due_ms
            outputs += [(now_ms, frame) for frame in outcome.outputs]
    return outputs, steps


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 60), INPUTS), max_size=6), st.sampled_from([100, 300, AHEAD_MS]))
def test_inputs_at_any_moment_give_the_same_outputs(script, ahead_ms):
    assert journey(script, ahead_ms)[0] == journey(script, 0)[0]


def test_ten_minutes_at_a_steady_speed_take_few_steps():
    outputs, steps = journey([(0, drive(20_000)), (6000, commands())], AHEAD_MS)
    assert len(outputs) > 12_000
    assert steps < 30


def test_a_node_is_stepped_when_it_is_due_though_it_has_given_more():
    ahead, frames = Ahead(), [pb.Frame(t_ms=t_ms, motion={}) for t_ms in (100, 200, 300)]
    assert ahead.keep(100, Outcome(frames, due_ms=300)) == Outcome(frames[:1], 200)
    assert (ahead.at(200), ahead.at(300)) == (Outcome(frames[1:2], 300), None)


def test_an_instant_out_of_reach_is_left_in_the_present_cycle_to_be_refused():
    frames = [pb.Frame(t_ms=200 + AHEAD_MS, motion={})]
    assert Ahead().keep(100, Outcome(frames)) == Outcome(frames)
