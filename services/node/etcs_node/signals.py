"""The signals with which a user or a system asks a command to stop."""

import signal


def stop_signals() -> list[signal.Signals]:
    hang_up = getattr(signal, "SIGHUP", None)  # Windows has none.
    # Under nohup, a hang-up stays ignored.
    heeded = [hang_up] if hang_up and signal.getsignal(hang_up) is not signal.SIG_IGN else []
    return [signal.SIGINT, signal.SIGTERM, *heeded]
