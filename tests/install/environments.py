"""Empty environments outside the checkout. Filling them needs the package index."""

import subprocess
import sys

from tests.commands import environment


def call(*command, cwd, status=0, **variables):
    variables = environment(PYTHONPATH="", PIP_DISABLE_PIP_VERSION_CHECK="1", **variables)
    done = subprocess.run(command, cwd=cwd, env=variables, capture_output=True, text=True, timeout=900)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr * bool(status)


def install(home, *arguments):
    """Into a new `venv` in that folder. Most of what pip would compile is never imported."""
    call(sys.executable, "-m", "venv", "--without-pip", "venv", cwd=home)
    pip = [sys.executable, "-m", "pip", "--python", home / "venv/bin/python"]
    call(*pip, "install", "--no-compile", *arguments, cwd=home)
