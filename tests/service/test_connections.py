"""Clients that connect and then dawdle. Neither other clients nor a campaign may suffer from them."""

import socket
import ssl
import subprocess
import sys
from contextlib import ExitStack, suppress
from pathlib import Path
from types import SimpleNamespace

import pytest

from etcs_orchestrator.bench import Bench
from etcs_orchestrator.bench.config import LabConfig
from etcs_orchestrator.campaign.runner import Options, choose, run_campaign
from etcs_orchestrator.scenario.catalogue import select
from tests.bench.support import EVC_CASE, certificates
from tests.commands import DEADLINE_S, until
from tests.service.harness import Api, Server, scenario

resource = pytest.importorskip("resource", reason="needs a limit on open files")

TOKEN = "secret"
HEAD = f"HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {TOKEN}\r\n"


def command(open_files, **limits):
    """`etcs-lab` under `ulimit -n`, and with other limits of the service."""
    source = (
        f"import resource; resource.setrlimit(resource.RLIMIT_NOFILE, ({open_files}, {open_files}));"
        f"from etcs_orchestrator.service import limits; vars(limits).update({limits});"
        "from etcs_orchestrator.cli import main; main()"
    )
    return [sys.executable, "-c", source]


@pytest.fixture
def crowd():
    """Opens connections that send these words, and then neither send nor read."""
    before = resource.getrlimit(resource.RLIMIT_NOFILE)
    with ExitStack() as stack:
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(before[0], 4096), before[1]))
        stack.callback(resource.setrlimit, resource.RLIMIT_NOFILE, before)

        def connect(server, words="", count=1):
            clients = [stack.enter_context(socket.socket()) for _ in range(count)]
            for client in clients:
                client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
                client.settimeout(DEADLINE_S)
                client.connect(("127.0.0.1", server.port))
                with suppress(ConnectionError):
                    client.sendall(words.encode())
            return clients

        yield connect


def read_to_the_end(client):
    received = b""
    with suppress(ConnectionError):
        while chunk := client.recv(1 << 20):
            received += chunk
    return received


@pytest.fixture(scope="module")
def patient(tmp_path_factory):
    """It has few files to spare, and no time-out comes to its help."""
    start = command(256, HEAD_S=600, BODY_SILENCE_S=600, UNREAD_S=600)
    with Server(
        tmp_path_factory.mktemp("data"), "--in-process", command=start, ETCS_LAB_TOKEN=TOKEN
    ) as server:
        yield server
        assert "Traceback" not in server.log()


@pytest.mark.parametrize(
    "words",
    [
        "",
        "GET /healthz HTTP/1.1\r\nHost: loc",
        f"POST /v1/campaigns {HEAD}Content-Length: 1000\r\n\r\n{{",
        "POST /v1/campaigns HTTP/1.1\r\nHost: localhost\r\nContent-Length: 1000\r\n\r\n{",
    ],
    ids=["silent", "half a head", "half a body", "half a body without the token"],
)
def test_more_connections_than_files_spoil_no_campaign(patient, crowd, words):
    campaign = patient.api.submit(scenario(runs=3))
    crowd(patient, words, 260)
    with Api(patient.url, TOKEN) as newcomer:
        assert newcomer.get("/healthz").status_code == 200
        for each in (campaign, newcomer.submit(scenario(runs=3))):
            newcomer.await_state(each, "finished")
            assert [run["verdict"] for run in newcomer.campaign(each)["runs"]] == ["pass"] * 3


@pytest.mark.slow
def test_listeners_that_never_read_leave_room_for_others(tmp_path, crowd):
    with Server(tmp_path, "--in-process", "--realtime", command=command(200)) as server:
        campaign = server.api.submit(scenario(wait_s=600))
        crowd(server, f"GET /v1/campaigns/{campaign}/events {HEAD}\r\n", 220)
        with Api(server.url) as newcomer:
            assert newcomer.get("/healthz").status_code == 200
            until(lambda: newcomer.post(f"/v1/campaigns/{campaign}/cancel").is_success)
            assert newcomer.ended(campaign)["state"] == "cancelled"
        assert "Traceback" not in server.log()


@pytest.fixture(scope="module")
def impatient(tmp_path_factory):
    start = command(1024, HEAD_S=2, BODY_SILENCE_S=1, UNREAD_S=2)
    with Server(tmp_path_factory.mktemp("data"), "--in-process", command=start) as server:
        yield server
        assert "Traceback" not in server.log()


def test_a_request_that_does_not_come_is_given_up(impatient, crowd):
    (silent,) = crowd(impatient)
    (half_a_head,) = crowd(impatient, "GET /healthz HTTP/1.1\r\nHo")
    (half_a_body,) = crowd(impatient, f"POST /v1/scenarios {HEAD}Content-Length: 100\r\n\r\nid:")
    assert read_to_the_end(silent) == read_to_the_end(half_a_head) == b""
    answer = read_to_the_end(half_a_body)
    assert answer.startswith(b"HTTP/1.1 408")
    assert b"the body came too slowly: 3 bytes" in answer


def test_a_large_reply_is_whole_for_a_reader_and_given_up_without_one(impatient, crowd):
    api = impatient.api
    campaign = api.submit(scenario())
    (run,) = api.ended(campaign)["runs"]
    log = bytes(range(256)) * 100_000  # More than the system's buffers take.
    (impatient.data / "campaigns" / campaign / run["trace"]).with_suffix(".log").write_bytes(log)
    path = f"/v1/campaigns/{campaign}/runs/own.1%5BL0-SB%5D/log"
    assert api.get(path, headers={"Accept-Encoding": "identity"}).content == log
    (deaf,) = crowd(impatient, f"GET {path} {HEAD}\r\n")

    def is_cut_off():
        try:
            deaf.send(b"\r\n")
        except ConnectionError:
            return True
        return False

    until(is_cut_off)
    assert len(read_to_the_end(deaf)) < len(log)


@pytest.mark.slow
def test_handshakes_that_never_start_leave_room_under_tls(tmp_path, crowd):
    files = certificates(tmp_path / "tls")
    options = ("--in-process", "--tls-cert", files["cert"], "--tls-key", files["key"])
    with Server(tmp_path / "data", *options, command=command(256, HEAD_S=600)) as server:
        crowd(server, "", 260)
        with Api(server.url, verify=ssl.create_default_context(cafile=files["ca"])) as api:
            assert api.ended(api.submit(scenario()))["runs"][0]["verdict"] == "pass"
        assert "Traceback" not in server.log()


@pytest.mark.slow
@pytest.mark.parametrize(("open_files", "count"), [(256, 260), (4096, 1030)])
def test_node_processes_start_and_serve_in_a_crowd(tmp_path, crowd, open_files, count):
    with Server(tmp_path, "--jobs", 2, command=command(open_files, HEAD_S=600)) as server:
        crowd(server, "", count)
        with Api(server.url) as api:
            result = api.ended(api.submit(select=["5100400.7", "9a.1.0"]))
    assert (result["state"], [run["verdict"] for run in result["runs"]]) == ("finished", ["pass"] * 3)


@pytest.mark.slow
def test_a_crowd_at_a_node_leaves_it_the_files_to_start_its_programs(crowd):
    program = f'"{sys.executable}" "{Path(__file__).parents[2] / "examples/evc-python/evc.py"}"'
    start = [*command(256), "node", "evc", "--listen", "127.0.0.1:0", "--exec", program, "--max-runs", "1"]
    with subprocess.Popen(start, stdout=subprocess.PIPE, text=True) as node, ExitStack() as stack:
        stack.callback(node.terminate)
        address = node.stdout.readline().split()[-1]
        port = SimpleNamespace(port=int(address.rpartition(":")[2]))
        bench = stack.enter_context(Bench(LabConfig(nodes={"evc": [address]}, timeout_s=60)))
        runs = choose(select([EVC_CASE]))
        result = run_campaign(runs, bench, Options(), on_run=lambda _: crowd(port, "", 260))
    assert [run.verdict for run in result.runs] == ["pass", "pass"]
