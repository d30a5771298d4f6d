import os
import re
import signal
import subprocess
from contextlib import suppress
from urllib.parse import quote

import pytest

from tests.commands import COMMAND, lab
from tests.service.harness import scenario

MANY = scenario(runs=96)


@pytest.mark.slow
def test_kill_9_loses_nothing_and_the_campaigns_resume(start):
    server = start("--in-process", "--jobs", 1)
    server.api.post("/v1/scenarios", content=scenario("stored"))
    campaign = server.api.submit(MANY)
    queued = server.api.submit(select=["stored"])
    seen = server.api.first_run(campaign)
    server.stop(signal.SIGKILL)

    api = start("--in-process", "--jobs", 1).api
    result = api.ended(campaign)
    assert (result["state"], result["planned"]) == ("finished", 96)
    assert result["detail"].startswith("resumed")
    assert [run["id"] for run in result["runs"]] == [f"own.1[L0-SB,n=n{n}]" for n in range(96)]
    assert {run["verdict"] for run in result["runs"]} == {"pass"}
    assert seen in result["runs"]
    for run in result["runs"][::16]:
        assert api.get(f"/v1/campaigns/{campaign}/runs/{quote(run['id'])}/trace").text.endswith("}\n")
    assert api.ended(queued)["state"] == "finished"
    assert api.get("/v1/scenarios/stored").status_code == 200


def test_a_campaign_does_not_resume_on_another_device(start, tmp_path):
    server = start("--in-process", "--jobs", 1)
    campaign = server.api.submit(MANY)
    seen = server.api.first_run(campaign)
    assert server.stop(signal.SIGINT) == 0
    (tmp_path / "device.yaml").write_text("name: Another on-board\n")
    result = start("--in-process", "--profile", tmp_path / "device.yaml").api.ended(campaign)
    assert (result["state"], result["cause"]) == ("interrupted", "restart")
    assert seen in result["runs"]


@pytest.mark.slow
def test_a_campaign_that_the_server_keeps_dying_in_is_given_up(start):
    server = start("--in-process", "--realtime")
    campaign = server.api.submit(scenario(wait_s=600))
    server.api.await_state(campaign, "running")
    for _ in range(3):
        server.api.get("/v1/nodes")
        server.stop(signal.SIGKILL)
        server = start("--in-process", "--realtime")
    assert server.api.ended(campaign)["state"] == "interrupted"


def test_a_data_folder_and_a_port_serve_one_server(server, tmp_path):
    second = lab("serve", "--port", 0, "--data", server.data)
    assert (second.returncode, "in use by another etcs-lab server" in second.stderr) == (2, True)
    second = lab("serve", "--port", server.port, "--data", tmp_path)
    assert (second.returncode, "cannot listen" in second.stderr) == (2, True)


@pytest.mark.slow
def test_a_wrong_node_stops_its_campaign_and_a_dead_one_gives_error(start):
    command = [*COMMAND, "node", "rbc", "--listen", "127.0.0.1:0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as rbc:
        try:
            address = re.search(r"127\.0\.0\.1:\d+", rbc.stdout.readline())[0]
            server = start("--node", f"evc={address}")
            result = server.api.ended(server.api.submit(scenario()))
            assert (result["state"], result["cause"], result["runs"]) == ("interrupted", "refused", [])
            remote = lab("run", "5100400.7", "--server", server.url)
            assert (remote.returncode, address in remote.stderr) == (2, True)
        finally:
            rbc.kill()
    (run,) = server.api.ended(server.api.submit(scenario()))["runs"]
    assert (run["verdict"], "evc" in run["failure"]["message"]) == ("error", True)
    assert server.api.ended(server.api.submit(select=["9a.1.0"]))["runs"][0]["verdict"] == "pass"


@pytest.fixture
def small_disk(tmp_path):
    disk = tmp_path / "data"
    disk.mkdir()
    command = ["mount", "-t", "tmpfs", "-o", "size=8m", "tmpfs", disk]
    if os.geteuid() != 0 or subprocess.run(command, capture_output=True).returncode != 0:
        pytest.skip("a small file system can only be mounted by root on Linux")
    yield disk
    subprocess.run(["umount", "--lazy", disk], check=True)


def _fill(path):
    with suppress(OSError), path.open("ab", buffering=0) as file:
        for _ in range(4096):
            file.write(bytes(4096))


def test_a_full_disk_is_named_and_the_server_recovers(small_disk, start):
    api = start("--in-process", "--jobs", 1).api
    kept = api.ended(api.submit(scenario()))
    campaign = api.submit(MANY)
    api.first_run(campaign)
    _fill(small_disk / "filler")
    result = api.ended(campaign)
    assert (result["state"], result["cause"]) == ("interrupted", "storage")
    assert "disk is full" in result["detail"]
    assert {run["verdict"] for run in result["runs"]} == {"pass"}

    _fill(small_disk / "filler")
    for refused in (api.post("/v1/campaigns", json={}), api.post("/v1/scenarios", content=scenario())):
        assert (refused.status_code, "disk is full" in refused.json()["detail"]) == (507, True)
    health = api.get("/healthz")
    assert (health.status_code, "disk is full" in health.json()["detail"]) == (503, True)
    assert api.campaign(kept["id"]) == kept
    assert api.delete(f"/v1/campaigns/{campaign}").status_code == 204

    (small_disk / "filler").unlink()
    assert api.get("/healthz").status_code == 200
    assert api.ended(api.submit(scenario()))["state"] == "finished"
