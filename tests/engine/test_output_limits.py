"""What the protocol forbids a device, whatever the case: a flood, a huge frame, and a due_ms that is past."""

from dataclasses import replace

import pytest

from etcs_node.host import Host
from etcs_orchestrator.bench import handshake
from etcs_orchestrator.bench.replica import Replica
from etcs_orchestrator.campaign import direct
from etcs_orchestrator.engine.run import Run, RunSettings
from etcs_orchestrator.scenario.plan import plan
from etcs_proto.v1 import node_pb2 as pb
from tests.engine.harness import execute, execute_on, shipped, written

DRIVE = "start: {speed: 40 km/h}\nsteps: [{step: 1, wait: 60 s, expect_no: {tiu: {service_brake: applied}}}]"
SHORT = "steps: [{step: 1, expect: {dmi: {shown: LE07}}}]"


class Altered:
    """A reference node, with `alter(now_ms, outcome)` between it and the lab."""

    def __init__(self, kind, config, alter):
        self.node, self.alter = direct.node_type(kind).open(config), alter

    def step(self, now_ms, inputs):
        return self.alter(now_ms, self.node.step(now_ms, inputs))


def altered(variant, alter, **settings):
    return execute_on(variant, lambda config: Altered(variant.scenario.under_test, config, alter), **settings)


def adding(make, count):
    """In every step, that many copies of what `make` gives for the device's first record."""
    extra = []

    def alter(now_ms, outcome):
        extra[:] = extra or [make(frame) for frame in outcome.outputs if frame.HasField("jru")][:1]
        return outcome._replace(outputs=[*outcome.outputs, *extra * count])

    return alter


def unknown(size):
    """A frame of a kind from a later version of the protocol."""
    frame = pb.Frame(jru={"data": bytes(size)}).SerializeToString()
    return pb.Frame.FromString(b"\xfa\x07" + frame[1:])


def test_a_flood_of_valid_records_fails_the_run_at_once(tmp_path):
    result = altered(written(DRIVE), adding(lambda record: record, 2000), traces=tmp_path)
    assert result.verdict == "fail"
    assert "limit of 5000 frames and 20 more for each cycle" in result.failure.message
    assert len((tmp_path / result.trace).read_bytes().splitlines()) < 5200


@pytest.mark.parametrize(
    ("size", "count", "limit"),
    [(1, 19, None), (1, 40, "5000 frames"), (4000, 1, None), (30_000, 1, "4194304 bytes")],
)
def test_the_limits_grow_with_the_run(size, count, limit):
    result = altered(written(DRIVE), adding(lambda _: unknown(size), count))
    assert result.verdict == ("fail" if limit else "pass")
    assert limit is None or limit in result.failure.message


@pytest.mark.parametrize(
    ("frame", "named"),
    [
        (pb.Frame(jru={"data": bytes(7 << 20)}), "no frame of more than 65536 bytes"),
        (pb.Frame(display={"texts": ["x" * 70_000]}), "it sent a display frame of 700"),
        (pb.Frame(jru={"data": bytes(60_000)}), "well-formed"),
        (pb.Frame(radio={"event": "EVENT_DATA", "data": bytes(60_000)}), "well-formed"),
    ],
)
def test_a_huge_frame_is_named_and_not_quoted_whole(frame, named):
    result = altered(written(DRIVE), adding(lambda _: frame, 1))
    assert result.verdict == "fail"
    assert named in result.failure.check + result.failure.message
    assert len(result.model_dump_json()) < 20_000


def test_what_a_display_shows_is_not_quoted_whole():
    def tamper(now_ms, frame):
        if frame.display.symbols:
            frame.display.symbols.append("y" * 30_000)

    result = execute(written(SHORT), tamper)
    assert result.verdict != "pass"
    assert "yyy" in result.model_dump_json()
    assert "y" * 4001 not in result.model_dump_json()


def test_the_error_of_a_node_is_cut_short_and_keeps_its_end():
    run = Run(plan(written(SHORT)), RunSettings())
    run.abort("z" * (7 << 20) + ": out of memory")
    assert len(run.result.failure.message) <= 4000
    assert run.result.failure.message.endswith("z: out of memory")
    assert len(run.result.model_dump_json()) < 20_000


def test_so_are_the_name_and_version_of_a_product():
    with Host(replace(direct.node_type("evc"), name="n" * 100_000), version="v" * 100_000) as host:
        (greeted,) = handshake.greet([Replica("evc", address=host.address)], 60)
    assert greeted.name.startswith("nnn") and greeted.version.endswith("vvv")
    assert max(len(greeted.name), len(greeted.version)) <= 400


@pytest.mark.parametrize("run_id", ["5100400.7[L0-UN]", "9a.1.0[LNTC-SN]"])
@pytest.mark.parametrize("due", [lambda now: now, lambda now: max(now - 1, 0), lambda now: 0])
def test_a_due_ms_that_is_not_later_than_now_is_a_breach(run_id, due):
    def alter(now_ms, outcome):
        return outcome._replace(due_ms=due(now_ms)) if now_ms >= 200 else outcome

    result = altered(shipped(run_id), alter)
    assert result.verdict == "fail"
    assert "a due_ms later than now_ms" in result.failure.message


def test_one_millisecond_later_is_allowed():
    result = altered(shipped("5100400.7[L0-UN]"), lambda now_ms, outcome: outcome._replace(due_ms=now_ms + 1))
    assert result.verdict == "pass"


def test_the_same_breach_by_an_emulator_is_no_verdict_on_the_device():
    run = Run(plan(written(SHORT)), RunSettings())
    for name, need in run.needs.items():
        run.hold(name, direct.node_type(need.kind).open)
    run.hold("odometry", lambda config: Altered("odometry", config, lambda now, it: it._replace(due_ms=now)))
    run.advance()
    assert run.result.verdict == "error"
    assert "node odometry: expected a due_ms later than now_ms" in run.result.failure.message
