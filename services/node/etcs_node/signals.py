"""The signals with which a user or a system asks a command to stop."""

import signal
import subprocess
import sys
from typing import Any


def stop_signals() -> list[signal.Signals]:
    # Windows has no hang-up, and only Windows has Ctrl-Break.
    found = [getattr(signal, name) for name in ("SIGHUP", "SIGBREAK") if hasattr(signal, name)]
    # Under nohup, a hang-up stays ignored.
    heeded = [number for number in found if signal.getsignal(number) is not signal.SIG_IGN]
    return [signal.SIGINT, signal.SIGTERM, *heeded]


def own_group() -> dict[str, Any]:
    """Arguments of `Popen` for a child that the terminal's Ctrl-C does not reach."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"start_new_session": True}
