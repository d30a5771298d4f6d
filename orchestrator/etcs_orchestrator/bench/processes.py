"""Child processes that cannot outlive their parent: each one ends when its standard input does."""

import contextlib
import pickle
import subprocess
import sys
import threading

from etcs_node.clock import awake, waits
from etcs_node.programs import Program
from etcs_node.signals import own_group
from etcs_node.transport import Address

START_TIMEOUT_S = 60
END_TIMEOUT_S = 5


class Child:
    def __init__(self, module: str, *arguments: str) -> None:
        # -P keeps the working folder off the import path. In a group of its own, the child does
        # not get the terminal's Ctrl-C, so the parent decides what ends in which order.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", module, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            **own_group(),
        )
        assert self.process.stdin and self.process.stdout
        self.stdin, self.stdout = self.process.stdin, self.process.stdout

    def release(self) -> None:
        """Tells the child to end."""
        with contextlib.suppress(OSError):
            self.stdin.close()

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()
        self.release()
        self.stdout.close()


class _Listener(Child):
    """A node in a process of its own, on a free port of the loopback interface."""

    address: Address | None = None

    def wait_until_listening(self) -> Address | None:
        """None if the node did not start; it has then said why on standard error."""
        if self.address is None:
            # Windows cannot wait for a pipe with a time-out, but the read ends when the process does.
            answered = threading.Event()
            threading.Thread(target=self._kill_unless, args=(answered,), daemon=True).start()
            line = self.stdout.readline()
            answered.set()
            self.address = Address.parse(line.decode()) if line else None
        return self.address

    def _kill_unless(self, answered: threading.Event) -> None:
        if not any(answered.wait(wait_s) for wait_s in waits(awake() + START_TIMEOUT_S)):
            self.process.kill()


class LocalNode(_Listener):
    """A reference node."""

    def __init__(self, kind: str, fault: str | None) -> None:
        super().__init__("etcs_orchestrator.bench.reference", kind, *([fault] if fault else []))


class ProgramNode(_Listener):
    """Serves a program of the lab file."""

    def __init__(self, program: Program) -> None:
        super().__init__("etcs_orchestrator.bench.program")
        pickle.dump(program, self.stdin)
        self.stdin.flush()

    def kill(self) -> None:
        """It gets the time to end the processes of its runs first."""
        self.release()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(END_TIMEOUT_S)
        super().kill()
