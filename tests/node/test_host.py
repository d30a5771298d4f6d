"""The gRPC host, seen by a client that knows only the .proto."""

import subprocess
import sys
import time
from queue import SimpleQueue

import grpc
import pytest
from grpc_health.v1 import health_pb2, health_pb2_grpc

from etcs_node import NodeType, Outcome
from etcs_node.host import Host
from etcs_node.transport import Address, Tls, channel
from etcs_proto.v1 import node_pb2 as pb
from etcs_proto.v1.node_pb2_grpc import NodeStub
from tests.bench.support import certificates

POWER_ON = pb.Frame(power=pb.Power(on=True))


class Counter:
    """Reports how often it was stepped, then echoes its inputs. Breaks down at 13 s."""

    def __init__(self, config):
        self.count = config.stm.nid_stm

    def step(self, now_ms, inputs):
        if now_ms == 13_000:
            raise ZeroDivisionError("unlucky")
        if now_ms == 14_000:
            return Outcome(due_ms=-1)
        self.count += 1
        counted = pb.Frame(jru=pb.JruRecord(data=bytes([self.count])))
        return Outcome([counted, *inputs], now_ms + 500 if inputs else None, (-5, 7) if inputs else None)


COUNTER = NodeType("stm", "counter", ("PROF",), Counter, takes_orders=True)


class Client:
    def __init__(self, host):
        self.channel = channel(host.address, None)
        self.batches = SimpleQueue()
        self.stream = NodeStub(self.channel).Exchange(iter(self.batches.get, None), timeout=30)

    def send(self, *steps):
        self.batches.put(pb.Batch(steps=steps))
        return list(next(self.stream).replies)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.batches.put(None)
        self.channel.close()


def opening(run, start=0):
    return pb.Step(run=run, open=pb.Config(stm=pb.StmConfig(nid_stm=start)))


def count(reply):
    return reply.outputs[0].jru.data[0]


def test_hello_and_health():
    with Host(COUNTER, version="2.5", max_runs=3) as host, channel(host.address, None) as node:
        hello = NodeStub(node).Hello(pb.HelloRequest(protocol_version=1), timeout=10)
        health = health_pb2_grpc.HealthStub(node).Check(health_pb2.HealthCheckRequest(), timeout=10)
    assert host.address.host == "127.0.0.1"
    assert health.status == health_pb2.HealthCheckResponse.SERVING
    assert hello == pb.HelloReply(
        protocol_version=1,
        kind=pb.KIND_STM,
        name="counter",
        version="2.5",
        max_runs=3,
        interfaces=[pb.INTERFACE_PROF],
        takes_orders=True,
    )


def test_runs_share_nothing_even_under_one_handle_on_two_streams():
    with Host(COUNTER) as host, Client(host) as one, Client(host) as other:
        assert [count(reply) for reply in one.send(opening(1, 10), opening(2, 20))] == [11, 21]
        assert count(*other.send(opening(1, 30))) == 31
        busy, idle = one.send(pb.Step(run=2, now_ms=100, inputs=[POWER_ON]), pb.Step(run=1, now_ms=100))
    assert (busy.run, count(busy), busy.outputs[1], busy.due_ms) == (2, 22, POWER_ON, 600)
    assert busy.quiet == pb.Stretch(from_mm=-5, to_mm=7)
    assert (idle.run, count(idle), idle.HasField("due_ms"), idle.HasField("quiet")) == (1, 12, False, False)


@pytest.mark.parametrize(
    ("now_ms", "cause"), [(13_000, "ZeroDivisionError: unlucky"), (14_000, "ValueError")]
)
def test_a_breakdown_ends_only_its_own_run(now_ms, cause):
    with Host(COUNTER) as host, Client(host) as client:
        client.send(opening(1), opening(2))
        broken, sound = client.send(pb.Step(run=1, now_ms=now_ms), pb.Step(run=2, now_ms=100))
        (afterwards,) = client.send(pb.Step(run=1, now_ms=20_000))
    assert cause in broken.error
    assert (sound.error, count(sound)) == ("", 2)
    assert afterwards.error == "run 1 is not open"


def test_max_runs_holds_across_streams_and_closing_makes_room():
    with Host(COUNTER, max_runs=1) as host, Client(host) as one, Client(host) as other:
        assert not one.send(opening(1))[0].error
        assert "max_runs = 1" in other.send(opening(1))[0].error
        closed, opened = one.send(pb.Step(run=1, close=True), opening(2))
    assert closed == pb.StepReply(run=1)
    assert not opened.error


def test_a_stream_that_breaks_frees_its_runs():
    with Host(COUNTER, max_runs=1) as host, Client(host) as later:
        with Client(host) as earlier:
            earlier.send(opening(1))
            earlier.stream.cancel()
        deadline = time.monotonic() + 10
        while later.send(opening(1))[0].error:
            assert time.monotonic() < deadline


def test_a_port_in_use_is_refused():
    with Host(COUNTER) as host, pytest.raises(OSError, match="in use"):
        Host(COUNTER, host.address)


def test_mutual_tls_admits_only_clients_of_the_same_authority(tmp_path):
    ours, theirs = certificates(tmp_path / "ours"), certificates(tmp_path / "theirs")
    tls = Tls.read(**ours)
    stranger = Tls.read(ours["ca"], theirs["cert"], theirs["key"])
    with Host(COUNTER, tls=tls) as host:
        with channel(host.address, tls) as node:
            assert NodeStub(node).Hello(pb.HelloRequest(), timeout=10).name == "counter"
        anonymous = grpc.secure_channel(
            str(host.address), grpc.ssl_channel_credentials(tls.ca), [("grpc.enable_http_proxy", 0)]
        )
        for refused in (channel(host.address, stranger), channel(host.address, None), anonymous):
            with refused, pytest.raises(grpc.RpcError) as error:
                NodeStub(refused).Hello(pb.HelloRequest(), timeout=10)
            assert error.value.code() == grpc.StatusCode.UNAVAILABLE


def test_tls_files_are_checked_when_read(tmp_path):
    ours, theirs = certificates(tmp_path / "ours"), certificates(tmp_path / "theirs")
    with pytest.raises(ValueError, match="all three"):
        Tls.read(ours["ca"], None, None)
    with pytest.raises(ValueError, match="not a PEM certificate and its unencrypted key"):
        Tls.read(ours["ca"], ours["cert"], theirs["key"])
    with pytest.raises(ValueError, match=r"key\.pem: not a PEM certificate$"):
        Tls.read(ours["key"], ours["cert"], ours["key"])


def test_the_probe_tells_a_serving_node_from_a_stopped_one():
    def probe():
        return subprocess.run(
            [sys.executable, "-m", "etcs_node.probe", str(host.address)], capture_output=True
        )

    with Host(COUNTER) as host:
        assert probe().returncode == 0
    assert probe().returncode == 1


@pytest.mark.parametrize(
    ("text", "address"), [(" EVC.example:1 ", ("evc.example", 1)), ("[::1]:65535", ("::1", 65535))]
)
def test_addresses(text, address):
    assert Address.parse(text) == address
    assert Address.parse(str(Address(*address))) == address


@pytest.mark.parametrize("text", ["evc", ":1", "evc:0", "evc:65536", "http://evc:1", "::1:5", "unix:/a:1"])
def test_what_is_no_address(text):
    with pytest.raises(ValueError, match=text):
        Address.parse(text)
