"""Running `etcs-lab` as a user does, and waiting for what it starts."""

import os
import subprocess
import sys
import time

COMMAND = [sys.executable, "-m", "etcs_orchestrator"]
DEADLINE_S = 120


def environment(**variables):
    """Without the lab settings of whoever runs the tests, which could name a real bench."""
    return {name: value for name, value in os.environ.items() if not name.startswith("ETCS_LAB_")} | variables


def lab(*arguments, timeout_s=DEADLINE_S, cwd=None, **variables):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(
        command, cwd=cwd, env=environment(**variables), capture_output=True, text=True, timeout=timeout_s
    )


def until(condition, timeout_s=DEADLINE_S):
    deadline = time.monotonic() + timeout_s
    while not (found := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.05)
    return found
