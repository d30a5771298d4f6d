"""A user's shell in a copy of the checkout."""

import os
import secrets
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

from tests import checkout
from tests.commands import environment

PATIENCE_S = 1500
# What `make` and pytest leave in the environment of a test, and what would name a real lab.
_NOT_A_USERS = ("MAKE", "MFLAGS", "PYTEST_", "PYTHONPATH", "COMPOSE_", "VENV", "ARGS", "WHAT", "RESULTS")


def assert_free(port):
    """The commands name fixed ports, and must never reach somebody else's server."""
    with socket.socket() as trial:
        trial.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        trial.bind(("127.0.0.1", port))


class Shell:
    def __init__(self, parent, names):
        # Compose names its project after the folder.
        self.folder = checkout.copy(parent / f"etcs-printed-{secrets.token_hex(4)}", names)
        self.variables = {
            name: value for name, value in environment().items() if not name.startswith(_NOT_A_USERS)
        }
        self.variables["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

    @contextmanager
    def started(self, script, cwd=None, **variables):
        """The script in a process group of its own, with what it has printed so far as `said()`."""
        with tempfile.TemporaryFile() as log:
            process = subprocess.Popen(
                ["bash", "-e", "-o", "pipefail", "-c", script],
                cwd=cwd or self.folder,
                env=self.variables | variables,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
            process.said = lambda: os.pread(log.fileno(), 1 << 24, 0).decode(errors="replace")
            try:
                yield process
            finally:
                if process.poll() is None:
                    os.killpg(process.pid, signal.SIGTERM)
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(120)
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)

    def run(self, script, status=0, **options):
        with self.started(script, **options) as process:
            assert process.wait(PATIENCE_S) == status, f"{script}\n{process.said()[-6000:]}"
            return process.said()
