"""The lab in containers, as docker-compose.yml makes it, under a project name and port of its own.

ETCS_LAB_BASE_IMAGE names the base image; ETCS_LAB_TEST_SELECT narrows the catalogue to some globs.
"""

import secrets
import subprocess
from contextlib import closing, suppress

import httpx
import pytest

from tests.checkout import ROOT
from tests.commands import environment, until
from tests.compose.image import build_arguments, connect
from tests.service.harness import Api


class Lab:
    def __init__(self, engine):
        self.engine = engine
        self.project = f"etcs-test-{secrets.token_hex(4)}"
        files = ["-f", "docker-compose.yml", "-f", "tests/compose/override.yml"]
        self._command = ["docker", "compose", "-p", self.project, *files]
        self._environment = environment(ETCS_LAB_PORT="0", ETCS_LAB_TOKEN="", **build_arguments(engine))

    def compose(self, *arguments):
        subprocess.run(
            [*self._command, *arguments], cwd=ROOT, env=self._environment, check=True, timeout=1500
        )

    def containers(self, service=None):
        labels = [f"com.docker.compose.project={self.project}"]
        labels += [f"com.docker.compose.service={service}"] if service else []
        return self.engine.containers.list(all=True, filters={"label": labels})

    def connect(self):
        """The port changes with each start of the orchestrator."""
        (orchestrator,) = self.containers("orchestrator")
        self.url = f"http://127.0.0.1:{orchestrator.ports['8080/tcp'][0]['HostPort']}"

        def answers():
            with suppress(httpx.TransportError), Api(self.url) as api:
                return api.get("/healthz").is_success

        until(answers)
        self.token = orchestrator.exec_run("cat /data/token").output.decode().strip()
        self.api = Api(self.url, self.token)

    def nodes(self):
        return self.api.get("/v1/nodes").json()["nodes"]

    def await_nodes(self, count=6):
        until(lambda: [node["state"] for node in self.nodes()] == ["ready"] * count)


@pytest.fixture(scope="session")
def running_lab():
    with closing(connect()) as engine:
        lab = Lab(engine)
        try:
            lab.compose("up", "--build", "--detach")
            lab.connect()
            yield lab
        finally:
            try:
                lab.compose("logs", "--no-color", "--tail", "30")
            finally:
                lab.compose("down", "--volumes", "--rmi", "local", "--remove-orphans")


@pytest.fixture
def lab(running_lab):
    # What a failed test left running would hold up the campaigns of the next.
    for campaign in running_lab.api.get("/v1/campaigns").json()["items"]:
        if campaign["state"] in ("queued", "running"):
            running_lab.api.post(f"/v1/campaigns/{campaign['id']}/cancel")
    running_lab.await_nodes()
    return running_lab
