"""The lab in containers, as docker-compose.yml makes it, under a project name and port of its own.

ETCS_LAB_BASE_IMAGE names the base image; ETCS_LAB_TEST_SELECT narrows the catalogue to some globs.
"""

import os
import platform
import secrets
import shutil
import subprocess
import sys
from contextlib import closing, suppress
from pathlib import Path

import docker
import httpx
import pytest

from tests.commands import environment, until
from tests.service.harness import Api

ROOT = Path(__file__).parents[2]
ORDINARY_BASE = "python:3.11-slim-bookworm"
DEBIAN_BASE = "etcs-lab-base:debian"


def _unavailable(why):
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(why)


def _is_root_on_debian():
    with suppress(OSError):
        release = platform.freedesktop_os_release()
        return os.geteuid() == 0 and release["ID"] == "debian" and int(release.get("VERSION_ID", 99)) >= 12
    return False


def _build_arguments(engine):
    """Prefers what needs no image registry, so that it never has to ask whether there is one."""
    base = os.environ.get("ETCS_LAB_BASE_IMAGE")
    if not base:
        offline = engine.images.list(DEBIAN_BASE) or _is_root_on_debian()
        base = DEBIAN_BASE if offline and not engine.images.list(ORDINARY_BASE) else ORDINARY_BASE
    if base != DEBIAN_BASE:
        return {"ETCS_LAB_BASE_IMAGE": base, "ETCS_LAB_WHEELS": os.environ.get("ETCS_LAB_WHEELS", "")}
    if not engine.images.list(base):
        subprocess.run([ROOT / "deploy/build-base-image.sh", base], check=True)
    subprocess.run(
        [ROOT / "deploy/fetch-wheels.sh", base], env=environment(PYTHON=sys.executable), check=True
    )
    return {"ETCS_LAB_BASE_IMAGE": base, "ETCS_LAB_WHEELS": "build/wheels"}


class Lab:
    def __init__(self, engine, command):
        self.engine = engine
        self.project = f"etcs-test-{secrets.token_hex(4)}"
        files = ["-f", "docker-compose.yml", "-f", "tests/compose/override.yml"]
        self._command = [*command, "-p", self.project, *files]
        self._environment = environment(
            ETCS_LAB_PORT="0", ETCS_LAB_TOKEN="", COMPOSE_HTTP_TIMEOUT="300", **_build_arguments(engine)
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
