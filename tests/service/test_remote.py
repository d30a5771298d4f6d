import json
import select
import signal
import socket
import socketserver
import subprocess
import threading
from contextlib import contextmanager, suppress

import pytest

from etcs_orchestrator.scenario.catalogue import parse_scenario
from etcs_orchestrator.service import remote
from etcs_orchestrator.text.errors import InputError
from tests.commands import COMMAND, DEADLINE_S, environment, lab, until
from tests.service.harness import scenario


def _run(url, text, on_run, traces=None):
    parsed = parse_scenario(text, "own.yaml")
    ids = [variant.id for variant in parsed.variants()]
    return remote.run_remote(url, [parsed], ids, seed=0, traces=traces, on_run=on_run)


@contextmanager
def _bad_link(port, cuts):
    """A relay that hangs up once on each of `cuts`, halfway through the answer's piece that holds it."""

    class Relay(socketserver.BaseRequestHandler):
        def handle(self):
            with socket.create_connection(("127.0.0.1", port)) as server, suppress(OSError):
                while ready := select.select([self.request, server], [], [], DEADLINE_S)[0]:
                    if not (data := ready[0].recv(65536)):
                        return
                    if ready[0] is server and cuts and cuts[0] in data:
                        self.request.sendall(data[: data.index(cuts.pop(0)) + 8])
                        return
                    (self.request if ready[0] is server else server).sendall(data)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Relay) as relay:
        relay.daemon_threads = True
        threading.Thread(target=relay.serve_forever, args=(0.05,), daemon=True).start()
        yield f"http://127.0.0.1:{relay.server_address[1]}"
        relay.shutdown()


def test_a_remote_run_ends_like_a_local_one(server, tmp_path):
    file = tmp_path / "own.yaml"
    file.write_text(scenario(passes=False, title="Line\u2028separator"))
    found = {}
    for where, options in {"here": ["--in-process"], "there": ["--server", server.url]}.items():
        out = tmp_path / where
        ran = lab(
            "run", "9a.1.0", file, *options, "--seed", 3, "--json", out / "r.json", "--traces", out / "t"
        )
        assert ran.returncode == 1, ran.stderr
        result = json.loads((out / "r.json").read_text())
        found[where] = list(result), result["runs"], {t.name: t.read_bytes() for t in (out / "t").iterdir()}
    assert found["there"] == found["here"]
    assert len(found["there"][2]) == 2


def test_dropped_connections_neither_lose_nor_repeat_anything(server, tmp_path):
    before = server.api.get("/v1/campaigns").json()["total"]
    cuts = [b"202 Accepted", b"id: 2\n", b"event: state", b"application/x-ndjson"]
    seen = []
    with _bad_link(server.port, cuts) as url:
        result = _run(url, scenario(runs=4), seen.append, tmp_path)
    assert cuts == []
    assert server.api.get("/v1/campaigns").json()["total"] == before + 1
    assert sorted(run.id for run in seen) == [run.id for run in result.runs]
    assert (result.exit_status(), len(seen), len(list(tmp_path.iterdir()))) == (0, 4, 4)


@pytest.mark.slow
def test_a_restart_of_the_server_is_ridden_out(start):
    server = start("--in-process", "--jobs", 1)
    seen = []

    def restart_once(run):
        if not seen:
            server.stop(signal.SIGKILL)
            start("--in-process", "--jobs", 1, port=server.port)
        seen.append(run.id)

    result = _run(server.url, scenario(runs=96), restart_once)
    assert (result.exit_status(), len(seen), len(set(seen))) == (0, 96, 96)


def test_a_server_that_stays_away_gives_no_pass(start, monkeypatch):
    server = start("--in-process", "--jobs", 1)
    monkeypatch.setattr(remote, "FIRST_CONTACT_S", 0)
    monkeypatch.setattr(remote, "PATIENCE_S", 0.2)
    result = _run(server.url, scenario(runs=96), lambda _: server.stop(signal.SIGKILL))
    assert (result.state, result.exit_status()) == ("interrupted", 3)
    with pytest.raises(InputError, match="cannot submit"):
        _run(server.url, scenario(), print)


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_stopping_the_client_cancels_its_campaign(server, tmp_path, how):
    (tmp_path / "long.yaml").write_text(scenario(runs=500, wait_s=1000))
    before = server.api.get("/v1/campaigns").json()["total"]
    command = [*COMMAND, "run", tmp_path / "long.yaml", "--server", server.url, "--json", tmp_path / "r.json"]

    def running():
        page = server.api.get("/v1/campaigns").json()
        return page["total"] > before and page["items"][0]["state"] == "running" and page["items"][0]["id"]

    as_a_background_job = ["sh", "-c", 'trap "" INT; exec "$@"', "sh", *command]
    with subprocess.Popen(as_a_background_job, env=environment(), stdout=subprocess.DEVNULL) as client:
        campaign = until(running)
        client.send_signal(how)
        assert client.wait(DEADLINE_S) == 3
    assert server.api.campaign(campaign)["state"] == "cancelled"
    assert json.loads((tmp_path / "r.json").read_text())["state"] == "interrupted"


@pytest.mark.parametrize("url", ["ftp://127.0.0.1", "http://", "http://127.0.0.1:port"])
def test_a_bad_url_is_named(url):
    with pytest.raises(InputError, match="--server"):
        _run(url, scenario(), print)


def test_the_words_of_the_test_record_reach_the_server(server, tmp_path):
    record = {"name": "Acceptance", "operator": "Night shift <2>", "serial_number": "0042"}
    options = [word for key, text in record.items() for word in (f"--{key.replace('_', '-')}", text)]
    done = lab("run", "9a.1.0", "--server", server.url, "--json", tmp_path / "r.json", *options)
    assert done.returncode == 0, done.stderr
    summary = server.api.get("/v1/campaigns?limit=1").json()["items"][0]
    for found in (
        summary,
        server.api.campaign(summary["id"]),
        json.loads((tmp_path / "r.json").read_bytes()),
    ):
        assert {key: found[key] for key in record} == record
