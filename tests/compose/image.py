"""The container engine, and what the image is built from."""

import os
import platform
import shutil
import subprocess
import sys
from contextlib import suppress

import docker

from tests.checkout import ROOT, unavailable
from tests.commands import environment

ORDINARY_BASE = "python:3.11-slim-bookworm"
DEBIAN_BASE = "etcs-lab-base:debian"


def is_root_on_debian():
    with suppress(OSError):
        release = platform.freedesktop_os_release()
        return os.geteuid() == 0 and release["ID"] == "debian" and int(release.get("VERSION_ID", 99)) >= 12
    return False


def build_arguments(engine, root=ROOT):
    """Prefers what needs no image registry, so that it never has to ask whether there is one."""
    base = os.environ.get("ETCS_LAB_BASE_IMAGE")
    if not base:
        offline = engine.images.list(DEBIAN_BASE) or is_root_on_debian()
        base = DEBIAN_BASE if offline and not engine.images.list(ORDINARY_BASE) else ORDINARY_BASE
    if base != DEBIAN_BASE:
        return {"ETCS_LAB_BASE_IMAGE": base, "ETCS_LAB_WHEELS": os.environ.get("ETCS_LAB_WHEELS", "")}
    if not engine.images.list(base):
        subprocess.run([ROOT / "deploy/build-base-image.sh", base], check=True)
    subprocess.run(
        [root / "deploy/fetch-wheels.sh", base], env=environment(PYTHON=sys.executable), check=True
    )
    return {"ETCS_LAB_BASE_IMAGE": base, "ETCS_LAB_WHEELS": "build/wheels"}


def connect():
    """The engine, where it and `docker compose` are there."""
    if not shutil.which("docker") or subprocess.run(["docker", "compose", "version"]).returncode:
        unavailable("`docker compose` is not installed; on Debian 12, run deploy/fetch-compose.sh")
    try:
        return docker.from_env(timeout=300)
    except docker.errors.DockerException as error:
        unavailable(f"no container engine answers: {error}")
