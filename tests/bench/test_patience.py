"""A lab that is stopped for a while blames no node, and a node that is full for a while is waited for."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import grpc
import pytest

from etcs_node import clock
from etcs_node.host import _Servicer
from etcs_orchestrator.bench import Bench, handshake
from etcs_orchestrator.bench.config import LabConfig
from etcs_orchestrator.bench.reference import node_type
from etcs_orchestrator.campaign.runner import Options, choose, run_campaign
from etcs_orchestrator.engine.run import Run
from etcs_orchestrator.scenario.catalogue import parse_scenario, select
from etcs_proto.v1 import node_pb2 as pb
from etcs_proto.v1 import node_pb2_grpc
from tests.bench.support import STM_CASE, Watched, children, node_process
from tests.commands import COMMAND, DEADLINE_S, environment, until
from tests.service.harness import Server, scenario

posix = pytest.mark.skipif(not sys.platform.startswith("linux"), reason="needs SIGSTOP and /proc")


def campaign(address, runs=2, timeout_s=60, options=None, **more):
    with Bench(LabConfig(nodes={"stm": [address]}, timeout_s=timeout_s)) as bench:
        return run_campaign(choose(select([STM_CASE])) * runs, bench, options or Options(), **more)


def verdicts(result):
    return [run.verdict for run in result.runs]


@contextmanager
def device_behind(exchange, kind="stm"):
    """A reference device with room for one run. `exchange(serve, batches, context)` stands before it."""

    class Servicer(_Servicer):
        def Exchange(self, batches, context):
            return exchange(lambda given: _Servicer.Exchange(self, given, context), batches, context)

    server = grpc.server(ThreadPoolExecutor(8))
    node_pb2_grpc.add_NodeServicer_to_server(Servicer(node_type(kind), "1", 1), server)
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    try:
        yield f"127.0.0.1:{port}"
    finally:
        server.stop(None)


def test_the_next_campaign_waits_for_the_run_of_one_that_was_cancelled():
    cancel, free = threading.Event(), threading.Event()

    def hold_the_first_run(now_ms, inputs):
        if not cancel.is_set():
            cancel.set()
            free.wait(DEADLINE_S)

    with Watched("stm", hold_the_first_run, host={"max_runs": 1}) as stm:
        assert campaign(stm.at, cancel=cancel).state == "cancelled"
        result = campaign(stm.at, on_start=lambda _: threading.Timer(0.5, free.set).start())
    assert verdicts(result) == ["pass", "pass"]


@pytest.mark.parametrize("words", ["Device busy", "no room: max_runs is 1", "another run is open"])
def test_a_device_may_say_in_its_own_words_that_it_is_full(words):
    def exchange(serve, batches, context):
        for _ in range(3):
            yield pb.BatchReply(replies=[{"run": step.run, "error": words} for step in next(batches).steps])
        yield from serve(batches)

    with device_behind(exchange) as address:
        assert verdicts(campaign(address)) == ["pass", "pass"]


def test_a_device_may_turn_down_the_whole_stream_while_it_is_full():
    refusals = ["Gerät belegt"] * 2

    def exchange(serve, batches, context):
        if refusals:
            context.abort(grpc.StatusCode.RESOURCE_EXHAUSTED, refusals.pop())
        return serve(batches)

    with device_behind(exchange) as address:
        assert verdicts(campaign(address)) == ["pass", "pass"]


@pytest.mark.parametrize("whole_stream", [False, True])
def test_any_refusal_is_waited_out_right_after_our_own_stream_has_ended(whole_stream):
    streams = []

    def exchange(serve, batches, context):
        streams.append(context)
        if len(streams) == 2:
            refused = [{"run": step.run, "error": "E17"} for step in next(batches).steps]
            if whole_stream:
                context.abort(grpc.StatusCode.FAILED_PRECONDITION, "E17")
            yield pb.BatchReply(replies=refused)
        yield from serve(batches)

    with device_behind(exchange) as address:
        assert verdicts(campaign(address, runs=1)) == ["pass"]
        assert verdicts(campaign(address)) == ["pass", "pass"]


@pytest.mark.parametrize("number", [1, 2])
def test_any_other_run_that_does_not_open_is_an_error(number):
    def exchange(serve, batches, context):
        for reply in serve(batches):
            for one in (one for one in reply.replies if one.run == number):
                one.error = "E17"
            yield reply

    with device_behind(exchange) as address:
        result = campaign(address)
    assert verdicts(result) == ["error" if one == number else "pass" for one in (1, 2)]
    assert result.runs[number - 1].failure.message.endswith("broke down: E17")


def test_a_device_that_stays_full_is_waited_for_once_and_not_for_each_run():
    asked = []

    def exchange(serve, batches, context):
        for batch in batches:
            asked.extend(step.run for step in batch.steps if step.HasField("open"))
            yield pb.BatchReply(replies=[{"run": step.run, "error": "it is full"} for step in batch.steps])

    with device_behind(exchange) as address:
        result = campaign(address, runs=4, timeout_s=2)
    assert verdicts(result) == ["error"] * 4
    assert all("had no room within 2 s: it is full" in run.failure.message for run in result.runs)
    assert [asked.count(run) for run in sorted(set(asked))][1:] == [1, 1, 1]


@pytest.fixture
def sleep_of_the_machine(monkeypatch):
    """As Linux shows it: the calendar jumps, and the monotonic clock does not."""
    slept, date = [], time.time
    monkeypatch.setattr(time, "time", lambda: date() + sum(slept))
    return lambda: slept.append(3600)


@pytest.mark.parametrize("how", ["dropped", "silent"])
def test_runs_start_afresh_on_a_link_that_was_lost_while_the_lab_slept(how, sleep_of_the_machine, tmp_path):
    streams = []

    def exchange(serve, batches, context):
        streams.append(ended := threading.Event())
        context.add_callback(ended.set)
        for number, reply in enumerate(answers := serve(batches)):
            if len(streams) == 1 and number == 1:
                answers.close()
                sleep_of_the_machine()
                if how == "silent":
                    ended.wait(DEADLINE_S)
                context.abort(grpc.StatusCode.UNAVAILABLE, "ping timeout")
            yield reply

    with device_behind(exchange) as address:
        disturbed = campaign(address, runs=1, timeout_s=3, options=Options(traces=tmp_path / "disturbed"))
        calm = campaign(address, runs=1, options=Options(traces=tmp_path / "calm"))
    assert (verdicts(disturbed), len(streams)) == (["pass"], 3)
    assert disturbed.runs == calm.runs
    name = calm.runs[0].trace
    assert (tmp_path / "disturbed" / name).read_bytes() == (tmp_path / "calm" / name).read_bytes()


def test_a_pause_excuses_a_node_only_once(sleep_of_the_machine):
    streams = []

    def exchange(serve, batches, context):
        streams.append(next(batches))
        if len(streams) == 1:
            sleep_of_the_machine()
        context.abort(grpc.StatusCode.INTERNAL, "crashed")

    with device_behind(exchange) as address:
        result = campaign(address)
    assert (verdicts(result), len(streams)) == (["error", "error"], 2)
    assert "was lost: crashed" in result.runs[0].failure.message


def test_a_run_with_a_failed_step_gets_no_second_chance(sleep_of_the_machine, monkeypatch):
    streams, interrupt = [], Run.interrupt

    def after_a_failed_step(run, message):
        run.result.steps[0].status = "fail"  # As in a journey, which goes on after one.
        return interrupt(run, message)

    def exchange(serve, batches, context):
        streams.append(context)
        if len(streams) == 1:
            next(batches)
            sleep_of_the_machine()
            context.abort(grpc.StatusCode.UNAVAILABLE, "ping timeout")
        return serve(batches)

    monkeypatch.setattr(Run, "interrupt", after_a_failed_step)
    with device_behind(exchange) as address:
        assert verdicts(campaign(address)) == ["error", "pass"]


def drop_records(frames):
    return [frame for frame in frames if not frame.HasField("jru")]


def cut_traction(frames):
    return [*frames, pb.Frame(train_commands={"traction_cut_off": True})]


@pytest.mark.parametrize(
    ("spoil", "never", "verdict"),
    [
        (list, "{mode: SF}", "pass"),
        (drop_records, "{mode: SF}", "error"),
        (cut_traction, "{tiu: {traction_cut_off: true}}", "error"),
    ],
)
def test_a_pause_hides_no_fault_that_came_before_it(sleep_of_the_machine, spoil, never, verdict):
    """The device is at fault only in its first stream, so that a second attempt would pass."""
    streams = []

    def exchange(serve, batches, context):
        streams.append(asked := [])
        for reply in (answers := serve(asked.append(batch) or batch for batch in batches)):
            now_ms = asked[-1].steps[-1].now_ms
            if len(streams) == 1 and now_ms > 40_000:
                answers.close()
                sleep_of_the_machine()
                context.abort(grpc.StatusCode.UNAVAILABLE, "ping timeout")
            if len(streams) == 1 and now_ms > 15_000:
                frames = spoil(reply.replies[-1].outputs)
                reply.replies[-1].CopyFrom(pb.StepReply(run=asked[-1].steps[-1].run, outputs=frames))
                reply.replies[-1].due_ms = now_ms + 1000
            yield reply

    steps = "steps: [{step: 1, wait: 45 s, expect_no: {mode: SF}}]"
    case = parse_scenario(f"id: t\ntitle: t\ncombinations: {{L0: UN}}\n{steps}\nnever: [{never}]", "t.yaml")
    with device_behind(exchange, "evc") as address, Bench(LabConfig(nodes={"evc": [address]})) as bench:
        (run,) = run_campaign(choose([case]), bench, Options()).runs
    assert run.verdict == verdict
    assert verdict == "pass" or "was not repeated" in run.failure.message
    assert bool(run.breaches) or spoil is not drop_records


def test_a_run_in_real_time_starts_afresh_after_a_pause(sleep_of_the_machine):
    cancel = threading.Event()

    def sleep_in_the_first_run(now_ms, inputs):
        if stm.opened > 1:
            cancel.set()
        elif now_ms:
            sleep_of_the_machine()
            time.sleep(0.5)

    with Watched("stm", sleep_in_the_first_run) as stm:
        result = campaign(stm.at, runs=1, options=Options(realtime=True), cancel=cancel)
    assert (stm.opened, result.runs) == (2, [])


def test_a_handshake_that_the_lab_slept_through_is_repeated(monkeypatch):
    stood, greet = [], handshake._greet_once

    def sleep_through_the_first(nodes, timeout_s):
        if stood:
            return greet(nodes, timeout_s)
        stood.append(20)
        return greet(nodes, 0)

    monkeypatch.setattr(handshake, "awake", lambda: clock.awake() - sum(stood))
    monkeypatch.setattr(handshake, "_greet_once", sleep_through_the_first)
    with Watched("stm") as stm:
        assert verdicts(campaign(stm.at)) == ["pass", "pass"]


@contextmanager
def stopped(*pids):
    def send(number):
        for pid in pids:
            with suppress(ProcessLookupError):  # The program of a run ends with that run.
                os.kill(pid, number)

    send(signal.SIGSTOP)
    try:
        yield
    finally:
        send(signal.SIGCONT)


def family(pid):
    return [pid, *(member for child in children(pid) for member in family(child))]


@posix
@pytest.mark.slow
def test_twenty_seconds_of_standstill_cost_no_run(tmp_path):
    """All ways to run the lab share one pause, which is longer than a node waits for an answer to a ping."""
    (tmp_path / "cases").mkdir()
    (tmp_path / "cases/1.yaml").write_text(scenario("short"), encoding="utf-8")
    moving = scenario("two", runs=2, wait_s=90) + "start: {speed: 40 km/h}\n"  # A standstill is over at once.
    (tmp_path / "cases/2.yaml").write_text(moving, encoding="utf-8")
    program = Path(__file__).parents[2] / "examples/evc-python/evc.py"
    # Shorter than the pause, but enough for Python to start on a busy machine.
    lab_file = {"timeout_s": 18, "nodes": {"evc": {"exec": [sys.executable, str(program)], "max_runs": 1}}}
    (tmp_path / "lab.yaml").write_text(json.dumps(lab_file), encoding="utf-8")
    with ExitStack() as stack:
        server = stack.enter_context(Server(tmp_path / "data", "--jobs", 1))
        device = stack.enter_context(node_process("evc", "--max-runs", 1))
        ways = {  # The options, and whether all that the lab has started stops with it.
            "own nodes": (["--jobs", "1"], False),
            "remote node": (["--node", f"evc={device.address}"], False),
            "program": (["--lab", "lab.yaml"], True),
            "service": (["--server", server.url], False),
        }
        labs = {}
        with ExitStack() as pause:
            for way, (options, with_family) in ways.items():
                command = [*COMMAND, "run", "cases", "--json", f"{way}.json", "--traces", way, *options]
                labs[way] = lab = subprocess.Popen(command, cwd=tmp_path, env=environment())
                stack.callback(lab.kill)
                traces = tmp_path / ("data" if way == "service" else way)
                until(lambda traces=traces: any(traces.rglob("short*.jsonl*")))
                pause.enter_context(stopped(*(family(lab.pid) if with_family else [lab.pid])))
                assert not (tmp_path / f"{way}.json").exists(), "it has ended before the pause"
            pause.enter_context(stopped(server.process.pid))
            time.sleep(20)
        for way, lab in labs.items():
            lab.wait(DEADLINE_S)
            result = json.loads((tmp_path / f"{way}.json").read_text(encoding="utf-8"))
            assert [run["failure"] or run["verdict"] for run in result["runs"]] == ["pass"] * 3, way
