"""One process that answers each line with a line. Nothing that it does can block its caller.

Each pipe has a thread, since Windows cannot wait for several pipes at once.
"""

import codecs
import contextlib
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Sequence
from io import BufferedReader
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, cast

from etcs_node.clock import waits
from etcs_node.signals import own_group

MAX_LINE_BYTES = 256 << 10
MAX_STEP_LOG_BYTES = 64 << 10
LAST_LINES = 10
_LAST_BYTES = 2000
_LAST_WORDS_S = 0.2  # For a process that has closed its output to exit, and for its pipes to drain.


class Breakdown(Exception):
    """What the process did, as the rest of a sentence about it."""


def quoted(line: bytes) -> str:
    text = line.strip().decode(errors="replace")
    return text if len(text) <= 200 else f"{text[:200]}..."


class Process:
    def __init__(self, arguments: Sequence[str], folder: Path) -> None:
        pipe = subprocess.PIPE
        # In a group of its own, it can be ended along with whatever it starts.
        self._process = subprocess.Popen(
            arguments, cwd=folder, stdin=pipe, stdout=pipe, stderr=pipe, **own_group()
        )
        self._to_write: SimpleQueue[bytes | None] = SimpleQueue()
        self._answers: SimpleQueue[bytes | Breakdown | None] = SimpleQueue()  # None: its output has ended.
        self._asked = 0
        self._lock = threading.Lock()
        self._log = bytearray()
        self._left_out = 0
        self._last = b""
        self._killed = threading.Event()
        self._logger = threading.Thread(target=self._read_log, args=(self._process.stderr,), daemon=True)
        self._logger.start()
        threading.Thread(target=self._write, args=(self._process.stdin,), daemon=True).start()
        threading.Thread(target=self._read, args=(self._process.stdout,), daemon=True).start()

    def _write(self, stdin: IO[bytes]) -> None:
        with contextlib.suppress(OSError), stdin:
            for line in iter(self._to_write.get, None):
                stdin.write(line)
                stdin.flush()

    def _read(self, stdout: IO[bytes]) -> None:
        with stdout:
            self._answers.put(self._read_answers(stdout))
            # A broken pipe would make it log complaints, which would hide its real last lines.
            self._killed.wait()

    def _read_answers(self, stdout: IO[bytes]) -> Breakdown | None:
        lines = 0
        while line := stdout.readline(MAX_LINE_BYTES + 1):
            if len(line) > MAX_LINE_BYTES:
                return Breakdown(f"wrote a line of more than {MAX_LINE_BYTES >> 10} KiB")
            if not line.removeprefix(codecs.BOM_UTF8).strip():
                continue
            lines += 1
            # The first line may come before the first step has been counted.
            if lines > max(1, self._asked):
                return Breakdown(f"wrote more than one line for a step: {quoted(line)}")
            self._answers.put(line)
        return None

    def _read_log(self, stderr: IO[bytes]) -> None:
        with stderr:
            while text := cast(BufferedReader, stderr).read1():
                with self._lock:
                    self._last = (self._last + text)[-_LAST_BYTES:]
                    self._log += text
                    self._left_out += max(0, len(self._log) - MAX_STEP_LOG_BYTES)
                    del self._log[:-MAX_STEP_LOG_BYTES]

    def ask(self, line: bytes) -> None:
        self._asked += 1
        self._to_write.put(line)

    def answer(self, deadline: float) -> bytes | None:
        """None if there is none by the deadline, which is a time of `clock.awake`."""
        try:
            answer = self._next_answer(deadline)
        except Empty:
            if self._process.poll() is None:
                return None
            answer = None  # It has gone, but a process that it started still holds the pipe.
        if isinstance(answer, bytes):
            return answer
        raise answer or Breakdown(self._how_it_ended())

    def _next_answer(self, deadline: float) -> bytes | Breakdown | None:
        for wait_s in waits(deadline):
            with contextlib.suppress(Empty):
                return self._answers.get(timeout=wait_s)
        return self._answers.get_nowait()

    def _how_it_ended(self) -> str:
        try:
            status = self._process.wait(_LAST_WORDS_S)
        except subprocess.TimeoutExpired:
            return "closed its standard output"
        if status < 0:
            return f"was ended by signal {-status} ({signal.strsignal(-status)})"
        # Windows reports a crash as a large status, which is known by its hex.
        return f"exited with status {status if status < 256 else hex(status)}"

    def take_log(self) -> bytes:
        """Its standard error since the last call."""
        with self._lock:
            gap = b"\n[%d bytes are left out here]\n" % self._left_out if self._left_out else b""
            log, self._log, self._left_out = gap + self._log, bytearray(), 0
        return log

    def last_lines(self) -> list[str]:
        lines = self._last.decode(errors="replace").splitlines()
        return [line for line in lines if line.strip()][-LAST_LINES:]

    def release(self) -> None:
        """Ends its input, which tells it to exit."""
        self._to_write.put(None)

    def end(self, deadline: float = 0) -> None:
        """Kills it, and all that it started, once it has exited or the deadline has come."""
        for wait_s in waits(deadline):
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(wait_s)
                break
        with self._lock:
            if not self._killed.is_set():
                self._kill_family()
                self._process.kill()
                self._killed.set()
        self._process.wait()
        self.release()
        self._logger.join(_LAST_WORDS_S)

    def _kill_family(self) -> None:
        with contextlib.suppress(OSError):
            if sys.platform != "win32":
                os.killpg(self._process.pid, signal.SIGKILL)
            elif self._process.poll() is None:
                command = ["taskkill", "/F", "/T", "/PID", str(self._process.pid)]
                subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
