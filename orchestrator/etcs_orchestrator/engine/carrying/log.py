"""What the nodes of a run have logged. It is kept beside the trace, and never judged."""

import contextlib
from pathlib import Path

MAX_LOG_BYTES = 1 << 20
_HALF = MAX_LOG_BYTES // 2


def log_beside(trace: Path) -> Path:
    return trace.with_suffix(".log")


class Log:
    """Of a log that is too long, the start and the end are kept."""

    def __init__(self, trace: Path | None) -> None:
        self._path = trace and log_beside(trace)
        self._text = bytearray()
        self._left_out = 0
        self._node: str | None = None
        self._stored = False

    def add(self, node: str, text: bytes) -> None:
        if self._path is None:
            return
        if node != self._node:
            self._node = node
            self._text += b"%b==> %b <==\n" % (b"\n" if self._text else b"", node.encode())
        self._text += text
        if (excess := len(self._text) - MAX_LOG_BYTES) > 0:
            del self._text[_HALF : _HALF + excess]
            self._left_out += excess
        if self._stored:
            # A device's last words come when the run has its verdict, and cannot change it.
            with contextlib.suppress(OSError):
                self.store()

    def store(self) -> None:
        if self._path is None:
            return
        self._stored = True
        if not self._text:
            self._path.unlink(missing_ok=True)  # It would be that of an earlier campaign.
            return
        gap = b"\n[%d bytes are left out here]\n" % self._left_out if self._left_out else b""
        self._path.write_bytes(self._text[:_HALF] + gap + self._text[_HALF:])
