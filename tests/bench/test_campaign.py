"""Campaigns on real nodes: some sound, some dead, frozen or of the wrong sort."""

import os
import signal
import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import grpc
import pytest

from etcs_node.transport import Address, Tls
from etcs_orchestrator.bench import Bench, HandshakeError
from etcs_orchestrator.bench.config import LabConfig
from etcs_orchestrator.campaign import runner as campaign
from etcs_orchestrator.campaign.runner import Options, choose, run_campaign
from etcs_orchestrator.scenario.catalogue import select
from etcs_orchestrator.scenario.plan import plan
from etcs_orchestrator.scenario.profile import DeviceProfile
from etcs_orchestrator.text.errors import InputError
from etcs_proto.v1 import node_pb2 as pb
from etcs_proto.v1 import node_pb2_grpc
from tests.bench.support import (
    EVC_CASE,
    STM_CASE,
    Watched,
    certificates,
    children,
    closed_port,
    node_process,
    survivors,
)


def runs_of(*cases, **filters):
    return choose(select(cases), **filters)


def verdicts(result):
    return [run.verdict for run in result.runs]


@pytest.fixture(scope="module")
def trackside():
    with ExitStack() as stack:
        yield {kind: [stack.enter_context(Watched(kind)).at] for kind in ("rbc", "stm", "balise", "odometry")}


@pytest.fixture
def bench_of(trackside):
    """The other nodes are served from this process, which saves starting them for each test."""
    with ExitStack() as stack:

        def make(nodes, **config):
            return stack.enter_context(Bench(LabConfig(nodes=trackside | nodes, **config)))

        yield make


@contextmanager
def handwritten_evc(exchange=None, **hello):
    class Servicer(node_pb2_grpc.NodeServicer):
        def Hello(self, request, context):
            usual = {"protocol_version": 1, "kind": pb.KIND_EVC, "interfaces": range(1, 9)}
            return pb.HelloReply(**usual | hello)

        def Exchange(self, batches, context):
            return exchange(batches)

    server = grpc.server(ThreadPoolExecutor(4))
    if exchange or hello:
        node_pb2_grpc.add_NodeServicer_to_server(Servicer(), server)
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    try:
        yield f"127.0.0.1:{port}"
    finally:
        server.stop(None)


def test_traces_and_results_are_the_same_in_process_over_grpc_and_with_two_jobs(tmp_path):
    variants = runs_of(EVC_CASE, STM_CASE, "5100400.1")[:10]
    seen = []
    with Bench(LabConfig(), in_process=True) as inside, Bench(LabConfig()) as outside:
        for number, (bench, jobs) in enumerate([(inside, 1), (inside, 2), (outside, 1), (outside, 2)]):
            folder = tmp_path / str(number)
            result = run_campaign(variants, bench, Options(seed=5, jobs=jobs, traces=folder))
            seen.append((result.runs, {path.name: path.read_bytes() for path in folder.iterdir()}))
    runs, traces = seen[0]
    assert [(run.id, run.verdict) for run in runs] == [(variant.id, "pass") for variant in variants]
    assert len(traces) == len(variants)
    assert all(traces.values())
    assert all(other == seen[0] for other in seen)


def test_only_the_nodes_needed_start_and_a_dead_one_starts_again():
    before = set(children(os.getpid()))
    with Bench(LabConfig()) as bench:
        assert {node.state for node in bench.status()} == {"idle"}
        assert verdicts(run_campaign(runs_of(STM_CASE), bench, Options())) == ["pass"]
        states = {node.kind: node.state for node in bench.status()}
        assert (states["stm"], states["rbc"]) == ("ready", "idle")
        first = set(children(os.getpid())) - before
        for pid in first:
            os.kill(pid, signal.SIGKILL)
        assert not survivors(first)
        assert {node.kind: node.state for node in bench.status()}["stm"] == "down"
        assert verdicts(run_campaign(runs_of(STM_CASE), bench, Options())) == ["pass"]
    assert set(children(os.getpid())) == before


@pytest.mark.parametrize(
    ("hello", "message"),
    [
        ({"protocol_version": 2}, "speaks protocol version 2; this lab speaks version 1"),
        ({"kind": pb.KIND_RBC}, "its kind is rbc, not evc"),
        ({"interfaces": [1, 2, 3, 4, 6, 7, 8]}, r"does not list the JRU interface, which 5100400.7\[L0-"),
        ({}, "speaks gRPC, but not version 1 of the node protocol"),
    ],
)
def test_the_handshake_explains_a_wrong_node_before_any_case_runs(bench_of, hello, message):
    ended = []
    with handwritten_evc(**hello) as address, pytest.raises(HandshakeError, match=f"{address} .*{message}"):
        run_campaign(runs_of(EVC_CASE), bench_of({"evc": [address]}), Options(), on_run=ended.append)
    assert not ended


def test_an_interface_is_asked_for_only_if_a_selected_run_needs_it(bench_of):
    with Watched("evc", interfaces=("BTM", "JRU", "DMI", "TIU", "ODO")) as evc:
        bench = bench_of({"evc": [evc.at]})
        assert verdicts(run_campaign(runs_of(EVC_CASE), bench, Options())) == ["pass", "pass"]
        with pytest.raises(HandshakeError, match="RTM interface"):
            run_campaign(runs_of("5100400.*", levels=["L2"], modes=["FS"])[:1], bench, Options())


def test_replicas_under_test_must_be_one_product(bench_of):
    with Watched("evc") as one, Watched("evc", name="other") as other:
        bench = bench_of({"evc": [one.at, other.at]})
        with pytest.raises(HandshakeError, match="one product in one version"):
            run_campaign(runs_of(EVC_CASE), bench, Options())


@pytest.mark.parametrize(
    ("exchange", "message"),
    [
        (lambda batches: (pb.BatchReply() for _ in batches), "one reply for each step"),
        (lambda batches: iter(()), "ended its stream"),
    ],
)
def test_a_node_that_breaks_the_protocol_gives_errors(bench_of, exchange, message):
    with handwritten_evc(exchange) as address:
        result = run_campaign(runs_of(EVC_CASE), bench_of({"evc": [address]}), Options())
    assert verdicts(result) == ["error", "error"]
    assert all(message in run.failure.message for run in result.runs)


def test_an_unreachable_node_gives_errors_that_name_it(bench_of):
    with closed_port() as address:
        result = run_campaign(runs_of(EVC_CASE, STM_CASE), bench_of({"evc": [address]}), Options())
    assert verdicts(result) == ["error", "error", "pass"]
    assert f"node evc at {address} cannot be reached" in result.runs[0].failure.message


def test_a_breakdown_in_a_node_is_an_error_of_that_run_alone(bench_of):
    causes = [RuntimeError("flipped bit")]

    def once(now_ms, inputs):
        if causes:
            raise causes.pop()

    with Watched("evc", once) as evc:
        result = run_campaign(runs_of(EVC_CASE), bench_of({"evc": [evc.at]}), Options())
    assert verdicts(result) == ["error", "pass"]
    assert f"node evc at {evc.at} broke down: RuntimeError: flipped bit" in result.runs[0].failure.message


@pytest.mark.parametrize(
    ("blow", "cause"), [(signal.SIGKILL, "was lost"), (signal.SIGSTOP, "did not answer within 2 s")]
)
def test_a_node_that_dies_or_freezes_ends_all_its_runs_and_serves_again_once_back(bench_of, blow, cause):
    variants = runs_of(EVC_CASE) * 10
    with node_process("evc", "--max-runs", 1) as evc, ExitStack() as stack:
        bench = bench_of({"evc": [evc.address]}, timeout_s=2)
        result = run_campaign(variants, bench, Options(), on_run=lambda _: evc.send_signal(blow))
        assert verdicts(result) == ["pass"] + ["error"] * 19
        assert all(f"node evc at {evc.address} {cause}" in run.failure.message for run in result.runs[1:])
        assert bench.status()[0].state == "down"
        if blow == signal.SIGSTOP:
            evc.send_signal(signal.SIGCONT)
        else:
            stack.enter_context(node_process("evc", listen=evc.address))
        assert bench.status()[0].state == "ready"
        assert verdicts(run_campaign(variants[:1], bench, Options())) == ["pass"]


def test_the_other_replica_carries_on_when_one_goes(bench_of):
    with Watched("evc", host={"max_runs": 1}) as one, Watched("evc", host={"max_runs": 1}) as other:
        bench = bench_of({"evc": [one.at, other.at]})
        result = run_campaign(runs_of(EVC_CASE) * 3, bench, Options(), on_run=lambda _: one.close())
    assert sorted(verdicts(result)) == ["error"] + ["pass"] * 5
    assert other.opened >= 4


def test_a_device_that_holds_one_run_gets_one_at_a_time_whatever_the_jobs(bench_of):
    with Watched("evc", host={"max_runs": 1}) as evc:
        twice = [evc.at, f"localhost:{evc.address.port}"]
        result = run_campaign(runs_of(EVC_CASE) * 2, bench_of({"evc": twice}), Options(jobs=2))
    assert verdicts(result) == ["pass"] * 4


def test_a_name_with_several_addresses_is_several_replicas_resolved_for_each_campaign(bench_of, monkeypatch):
    hosts = ["127.0.0.1"]
    resolve = socket.getaddrinfo

    def directory(host, port, **options):
        return [
            entry
            for ip in (hosts if host == "evc.test" else [host])
            for entry in resolve(ip, port, **options)
        ]

    monkeypatch.setattr(socket, "getaddrinfo", directory)
    with Watched("evc") as one, ExitStack() as stack:
        try:
            other = stack.enter_context(
                Watched("evc", host={"listen": Address("127.0.0.2", one.address.port)})
            )
        except OSError:
            pytest.skip("this system has only one loopback address")
        bench = bench_of({"evc": [f"evc.test:{one.address.port}"]})
        run_campaign(runs_of(EVC_CASE), bench, Options())
        assert (one.opened, other.opened) == (2, 0)
        hosts.append("127.0.0.2")
        result = run_campaign(runs_of(EVC_CASE), bench, Options())
    assert (one.opened, other.opened) == (3, 1)
    assert verdicts(result) == ["pass", "pass"]


def test_an_stm_that_takes_no_orders_serves_only_under_test(bench_of):
    with_stm = runs_of("5100400.*", levels=["LNTC"], modes=["SN"])[:1]
    with Watched("stm", name="device", takes_orders=False, host={"max_runs": 1}) as device:
        result = run_campaign(with_stm + runs_of(STM_CASE), bench_of({"stm": [device.at]}), Options())
    assert verdicts(result) == ["pass", "pass"]
    assert device.opened == 1
    stms = [(node.address, node.under_test) for node in result.nodes if node.kind == "stm"]
    assert stms == [(device.at, True), (None, False)]


def test_an_emulator_never_earns_a_pass_for_an_stm_that_is_down(bench_of):
    with Watched("stm") as emulator, closed_port() as device:
        result = run_campaign(runs_of(STM_CASE), bench_of({"stm": [emulator.at, device]}), Options())
    assert verdicts(result) == ["error"]


def test_two_stms_of_a_run_go_to_two_replicas(bench_of):
    variant = next(each for each in runs_of("5100400.*", levels=["LNTC"]) if plan(each).stms == 2)
    with Watched("stm") as one, Watched("stm") as other:
        result = run_campaign([variant], bench_of({"stm": [one.at, other.at]}), Options())
    assert (verdicts(result), one.opened, other.opened) == (["pass"], 1, 1)


def test_mutual_tls_checks_the_name_that_was_configured(tmp_path):
    tls = Tls.read(**certificates(tmp_path, "localhost"))
    with Watched("stm", host={"tls": tls}) as stm:

        def verdict(host, tls):
            with Bench(LabConfig(nodes={"stm": [f"{host}:{stm.address.port}"]}, tls=tls)) as bench:
                return run_campaign(runs_of(STM_CASE), bench, Options()).runs[0].verdict

        assert verdict("localhost", tls) == "pass"
        assert verdict("127.0.0.1", tls) == "error"
        assert verdict("localhost", None) == "error"


def test_a_web_proxy_is_not_used(bench_of, monkeypatch):
    with closed_port() as proxy:
        for name in ("grpc_proxy", "https_proxy", "http_proxy"):
            monkeypatch.setenv(name, f"http://{proxy}")
        for name in ("no_proxy", "no_grpc_proxy"):
            monkeypatch.delenv(name, raising=False)
        assert verdicts(run_campaign(runs_of(STM_CASE), bench_of({}), Options())) == ["pass"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_cancelling_keeps_the_runs_that_have_ended(jobs, monkeypatch):
    monkeypatch.setattr(campaign, "_WINDOW_IN_PROCESS", 2)
    cancel = threading.Event()
    bench = Bench(LabConfig(), in_process=True)
    variants = runs_of(EVC_CASE) * 50
    result = run_campaign(variants, bench, Options(jobs=jobs), on_run=lambda _: cancel.set(), cancel=cancel)
    assert (result.state, result.planned, result.exit_status()) == ("cancelled", 100, 3)
    assert 0 < len(result.runs) < 100
    assert set(verdicts(result)) == {"pass"}


def test_the_runs_of_a_worker_that_dies_are_errors(monkeypatch):
    monkeypatch.setattr(campaign, "_WINDOW_IN_PROCESS", 1)
    before = set(children(os.getpid()))
    struck = []

    def kill_workers(_):
        if not struck:
            struck.extend(set(children(os.getpid())) - before)
            for pid in struck:
                os.kill(pid, signal.SIGKILL)

    bench = Bench(LabConfig(), in_process=True)
    result = run_campaign(runs_of(EVC_CASE) * 50, bench, Options(jobs=2), on_run=kill_workers)
    assert len(result.runs) == 100
    assert set(verdicts(result)) == {"pass", "error"}


def test_a_profile_leaves_combinations_out_and_says_so():
    def run_without(*modes):
        profile = DeviceProfile(modes=[mode for mode in DeviceProfile().modes if mode not in modes])
        return run_campaign(runs_of(EVC_CASE), Bench(LabConfig(profile=profile), in_process=True), Options())

    result = run_without("UN")
    assert [run.id for run in result.runs] == [f"{EVC_CASE}[L0-SB]"]
    assert [(run.id, "mode UN" in run.reason) for run in result.left_out] == [(f"{EVC_CASE}[L0-UN]", True)]
    with pytest.raises(InputError, match="nothing selected"):
        run_without("UN", "SB")


def test_shards_are_even_and_hold_every_run_once():
    everything = [variant.id for variant in runs_of()]
    shards = [[variant.id for variant in runs_of(shard=f"{number}/7")] for number in range(1, 8)]
    assert sorted(run_id for shard in shards for run_id in shard) == sorted(everything)
    assert max(map(len, shards)) - min(map(len, shards)) <= 1


def test_a_device_too_slow_for_real_time_gets_an_error_and_never_a_verdict(bench_of):
    with Watched("stm", lambda now_ms, _: time.sleep(1) if now_ms else None) as stm:
        result = run_campaign(runs_of(STM_CASE), bench_of({"stm": [stm.at]}), Options(realtime=True))
    assert verdicts(result) == ["error"]
    assert f"overrun while waiting for node stm at {stm.at}" in result.runs[0].failure.message


def test_real_time_never_runs_ahead_of_the_wall_clock(bench_of, monkeypatch):
    monkeypatch.setattr("etcs_orchestrator.campaign.pace.OVERRUN_S", 60)  # A busy machine is no failure.
    seen = []
    with Watched("stm", lambda now_ms, _: seen.append((now_ms, time.monotonic()))) as stm:
        result = run_campaign(runs_of(STM_CASE), bench_of({"stm": [stm.at]}), Options(realtime=True))
    assert verdicts(result) == ["pass"]
    assert result.lateness.cycles >= len(seen) - 1 > 0
    first_ms, first_s = seen[0]
    assert all(clock - first_s >= (now_ms - first_ms) / 1000 for now_ms, clock in seen)
    assert result.wall_s >= result.runs[0].simulated_s - 0.2
