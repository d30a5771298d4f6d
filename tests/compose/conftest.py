"""The lab in containers, as docker-compose.yml makes it, under a project name and port of its own.

ETCS_LAB_BASE_IMAGE names the base image; ETCS_LAB_TEST_SELECT narrows the catalogue to some globs.
"""

import os
import secrets
import shutil
import subprocess
from contextlib import closing, suppress

import docker
import httpx
import pytest

from tests.commands import environment, until
from tests.compose.image import ROOT, build_arguments
from tests.service.harness import Api


def _unavailable(why):
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(why)


class Lab:
    def __init__(self, engine, command):
        self.engine = engine
        self.project = f"etcs-test-{secrets.token_hex(4)}"
        files = ["-f", "docker-compose.yml", "-f", "tests/compose/override.yml"]
        self._command = [*command, "-p", self.project, *files]
        self._environment = environment(
            ETCS_LAB_PORT="0", ETCS_LAB_TOKEN="", COMPOSE_HTTP_TIMEOUT="300", **build_arguments(engine)
        )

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
    try:
        engine = docker.from_env(timeout=300)
    except docker.errors.DockerException as error:
        _unavailable(f"no container engine answers: {error}")
    if shutil.which("docker") and not subprocess.run(["docker", "compose", "version"]).returncode:
        command = ["docker", "compose"]
    elif shutil.which("docker-compose"):
        command = ["docker-compose"]
    else:
        _unavailable("neither `docker compose` nor `docker-compose` is installed")
    with closing(engine):
        lab = Lab(engine, command)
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
    running_lab.await_nodes()
    return running_lab
