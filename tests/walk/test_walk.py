"""Short random walks. `benchmarks/random_walk.py` takes many long ones."""

from dataclasses import replace

from etcs_evc import NODE_TYPE
from etcs_orchestrator.text.names import LEVELS
from etcs_proto.v1 import node_pb2 as pb
from tests.engine.harness import Tampered
from tests.walk.moves import WEIGHTS
from tests.walk.walk import Reach, Walk

EVERYWHERE = Reach(
    levels=set(LEVELS),
    modes={"NP", "SB", "SH", "FS", "LS", "OS", "SR", "SL", "NL", "UN", "SN", "TR", "PT", "RV"},
    cabs={"a", "b"},
    scales={(number, scale) for number in (12, 15) for scale in (0, 1, 2)},
    directions={0, 1},
    packets={3, 5, 41, 42, 65, 68, 72, 80, 131, 138},
    messages={132, 136, 146, 147, 150},
    moves=WEIGHTS.keys() - {"isolate"},
    top_kmh={500},
)
# These few go everywhere. A walk follows the device, so after a change to that the others may have to help.
SEEDS = (113, 140, 146, 124, 106, *range(60))


def test_walks_that_go_everywhere_break_no_standing_rule():
    reach = Reach()
    for seed in SEEDS:
        walk = Walk(seed, 150)
        result = walk.on()
        assert result.verdict == "pass", (seed, result.failure)
        reach.add(walk.reach())
        if not EVERYWHERE.beyond(reach):
            break
    assert EVERYWHERE.beyond(reach) == {}


def test_a_walk_finds_a_device_that_breaks_a_rule():
    def never_braking(config):
        def tamper(now_ms, frame):
            if frame.HasField("train_commands"):
                frame.train_commands.emergency_brake = pb.TrainCommands.BRAKE_RELEASED
            return [(0, frame)]

        return Tampered(NODE_TYPE.open(config), tamper)

    device = replace(NODE_TYPE, open=never_braking)
    assert any("trip-brake" in [one.rule for one in Walk(seed, 150).on(device).breaches] for seed in SEEDS)


def test_a_seed_always_gives_the_same_walk(tmp_path):
    for name in "ab":
        (tmp_path / name).mkdir()
        trace = Walk(SEEDS[0], 30, traces=tmp_path / name).on().trace
    assert (tmp_path / "a" / trace).read_bytes() == (tmp_path / "b" / trace).read_bytes()
