"""Child processes that cannot outlive their parent: each one ends when its standard input does."""

import contextlib
import select
import subprocess
import sys

from etcs_node.transport import Address

START_TIMEOUT_S = 60


class Child:
    def __init__(self, module: str, *arguments: str) -> None:
        # -P keeps the working folder off the import path. In a session of its own, the child does
        # not get the terminal's Ctrl-C, so the parent decides what ends in which order.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", module, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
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


class LocalNode(Child):
    """A reference node in a process of its own, on a free port of the loopback interface."""

    def __init__(self, kind: str, fault: str | None) -> None:
        super().__init__("etcs_orchestrator.bench.reference", kind, *([fault] if fault else []))
        self.address: Address | None = None

    def wait_until_listening(self) -> Address | None:
        """None if the node did not start; it has then said why on standard error."""
        if self.address is None:
            ready, _, _ = select.select([self.stdout], [], [], START_TIMEOUT_S)
            if ready and (line := self.stdout.readline()):
                self.address = Address.parse(line.decode())
        return self.address
