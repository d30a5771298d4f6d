import json
import os
import time
from contextlib import contextmanager

import pytest
from docker.errors import APIError

from tests import commands
from tests.commands import until
from tests.service.harness import Api, scenario

SERVICES = {"orchestrator", "evc", "rbc", "stm-a", "stm-b", "balise", "odometry"}
SELECTION = os.environ.get("ETCS_LAB_TEST_SELECT", "*").split()
# Far more work than any of these tests waits for. The train moves, so that the odometry node is needed too.
ENDLESS = scenario(runs=40, wait_s=3000) + "start: {speed: 40 km/h}\n"


def _run(out, *arguments, **variables):
    ran = commands.lab(
        "run",
        *arguments,
        "--json",
        out / "result.json",
        "--traces",
        out / "traces",
        timeout_s=1800,
        **variables,
    )
    assert ran.returncode == 0, ran.stdout + ran.stderr
    traces = {trace.name: trace.read_bytes() for trace in (out / "traces").iterdir()}
    return json.loads((out / "result.json").read_text()), traces


def _verdicts(result):
    return {run["verdict"] for run in result["runs"]}


def test_the_catalogue_passes_through_rest_with_the_traces_of_one_process(lab, tmp_path):
    remote, remote_traces = _run(
        tmp_path / "remote", *SELECTION, "--server", lab.url, ETCS_LAB_TOKEN=lab.token
    )
    local, local_traces = _run(tmp_path / "local", *SELECTION, "--in-process")
    assert all(node["address"] for node in remote["nodes"]), "a node ran in the orchestrator's container"
    assert (_verdicts(remote), len(remote_traces)) == ({"pass"}, local["planned"])
    assert remote["runs"] == local["runs"]
    assert [name for name in local_traces if remote_traces[name] != local_traces[name]] == []


def test_containers_are_healthy_unprivileged_and_closed_but_for_rest(lab):
    until(lambda: all(each.attrs["State"]["Health"]["Status"] == "healthy" for each in lab.containers()))
    containers = {each.labels["com.docker.compose.service"]: each for each in lab.containers()}
    assert containers.keys() == SERVICES
    published = []
    for service, container in containers.items():
        assert container.exec_run("id -u").output == b"10001\n"
        published += [(service, port["HostIp"]) for ports in container.ports.values() for port in ports or ()]
    assert published == [("orchestrator", "127.0.0.1")]
    with Api(lab.url) as stranger:
        assert stranger.get("/v1/campaigns").status_code == 401


@contextmanager
def killed(lab, container):
    container.kill()
    try:
        yield
    finally:
        container.start()


@contextmanager
def paused(lab, container):
    def frozen():
        try:
            container.pause()
        except APIError as error:
            # On a busy machine, the freezer of cgroup v1 may give up before every thread has stopped.
            if "unable to freeze" not in str(error):
                raise
            return False
        return True

    until(frozen)
    try:
        yield
    finally:
        container.unpause()


@contextmanager
def cut_off(lab, container):
    network = lab.engine.networks.get(f"{lab.project}_bench")
    network.disconnect(container)
    try:
        yield
    finally:
        network.connect(container, aliases=[container.labels["com.docker.compose.service"]])


@pytest.mark.parametrize(("mishap", "service"), [(killed, "evc"), (paused, "evc"), (cut_off, "odometry")])
def test_a_lost_node_gives_error_within_10_s_and_the_next_campaign_works(lab, mishap, service):
    (container,) = lab.containers(service)
    campaign = lab.api.submit(ENDLESS)
    until(lambda: lab.api.campaign(campaign)["nodes"])
    time.sleep(1)
    with mishap(lab, container):
        lost_at = time.monotonic()
        result = lab.api.ended(campaign)
        assert time.monotonic() - lost_at < 10
        assert (result["state"], len(result["runs"]), _verdicts(result)) == ("finished", 40, {"error"})
        assert all(service in run["failure"]["message"] for run in result["runs"])
        assert [node["kind"] for node in lab.nodes() if node["state"] == "down"] == [service]
    lab.await_nodes()
    assert _verdicts(lab.api.ended(lab.api.submit(select=["5100400.1"]))) == {"pass"}


def test_results_and_token_outlive_the_orchestrator(lab):
    finished = lab.api.ended(lab.api.submit(select=["9a.1.0"]))
    unfinished = lab.api.submit(ENDLESS)
    token = lab.token
    lab.containers("orchestrator")[0].remove(force=True)
    lab.compose("up", "--detach", "--no-deps", "orchestrator")
    lab.connect()
    assert (lab.token, lab.api.campaign(finished["id"])) == (token, finished)
    lab.api.await_state(unfinished, "running")
    assert lab.api.post(f"/v1/campaigns/{unfinished}/cancel").json()["state"] == "cancelled"


def _bytes_received(container):
    return sum(link["rx_bytes"] for link in container.stats(stream=False)["networks"].values())


def test_runs_are_spread_over_scaled_nodes(lab, tmp_path):
    lab.compose("up", "--detach", "--no-deps", "--scale", "evc=2", "evc")
    try:
        lab.await_nodes(7)
        before = {replica: _bytes_received(replica) for replica in lab.containers("evc")}
        cases = ["5100400.[1-9]"]
        _, scaled = _run(tmp_path / "scaled", *cases, "--server", lab.url, ETCS_LAB_TOKEN=lab.token)
        work = [_bytes_received(replica) - received for replica, received in before.items()]
        assert len(work) == 2 and min(work) > sum(work) / 5
        assert scaled == _run(tmp_path / "local", *cases, "--in-process")[1]
    finally:
        lab.compose("up", "--detach", "--no-deps", "--scale", "evc=1", "evc")
