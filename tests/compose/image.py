"""What the image is built from. Run as a module, it builds ahead, so that the tests find cached layers."""

import os
import platform
import subprocess
import sys
from contextlib import closing, suppress
from pathlib import Path

import docker

from tests.commands import environment

ROOT = Path(__file__).parents[2]
ORDINARY_BASE = "python:3.11-slim-bookworm"
DEBIAN_BASE = "etcs-lab-base:debian"


def _is_root_on_debian():
    with suppress(OSError):
        release = platform.freedesktop_os_release()
        return os.geteuid() == 0 and release["ID"] == "debian" and int(release.get("VERSION_ID", 99)) >= 12
    return False


def build_arguments(engine):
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


def build_ahead():
    with closing(docker.from_env(timeout=300)) as engine:
        arguments = build_arguments(engine)
    base, wheels = arguments["ETCS_LAB_BASE_IMAGE"], arguments["ETCS_LAB_WHEELS"] or "."
    options = [f"--build-arg=BASE_IMAGE={base}", f"--build-arg=WHEELS={wheels}", "--tag=etcs-lab-test-cache"]
    subprocess.run(["docker", "build", "--quiet", *options, ROOT], check=True)


if __name__ == "__main__":
    build_ahead()
