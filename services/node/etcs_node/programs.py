"""A node that is a program speaking JSON lines. Each run has a process of its own."""

import errno
import os
import shlex
import shutil
import sys
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from etcs_node.clock import awake
from etcs_node.lines import read_line, step_line
from etcs_node.process import Breakdown, Process, quoted
from etcs_node.runs import Capacity
from etcs_proto.v1 import node_pb2 as pb

DEFAULT_PROCESSES = 4
MAX_PROCESSES = 32  # The longest lines and logs of so many still fit in one gRPC message.

_USUAL_TIMEOUT_MS = 7000  # For a lab that does not say how long it waits.
# Shares of that time: for closed runs to exit, and then for the others to answer.
_CLOSING, _STEPPING = 0.1, 0.7
_INTERFACES = {
    "evc": ("btm", "ltm", "rtm", "prof", "jru", "dmi", "tiu", "odo"),
    "stm": ("prof",),
    "rbc": ("rtm",),
    "balise": ("btm", "ltm"),
    "odometry": ("odo", "tiu"),
}


def split_command(command: str, windows: bool = sys.platform == "win32") -> list[str]:
    """Quotes keep a word together, and nothing else is special. On Windows a backslash is a letter."""
    words = shlex.shlex(command, posix=True)
    words.whitespace_split, words.commenters = True, ""
    if windows:
        words.escape, words.quotes = "", '"'
    try:
        return list(words)
    except ValueError as error:
        raise ValueError(f"{str(error).lower()} in: {command}") from None


def _executable(word: str, folder: Path) -> str:
    word = os.path.expanduser(word)
    # Not resolved: a link, such as the Python of a virtual environment, must be started by its own name.
    here = (folder / word).absolute()
    if found := shutil.which(str(here) if os.path.dirname(word) else word):
        return os.path.abspath(found)
    if sys.platform == "win32" and os.path.isfile(f"{here}.exe"):
        return f"{here}.exe"
    if not here.is_file():
        raise ValueError(f"there is no program '{word}'" + ("" if os.path.dirname(word) else " on the PATH"))
    if shutil.which(str(here)):
        raise ValueError(f"'{word}' is not on the PATH; write ./{word} for the file in {here.parent}")
    raise ValueError(f"{here} is not executable; for a script, put its interpreter first")


def _public(words: Sequence[str]) -> list[str]:
    """The program and its script. Results quote these; options and later arguments may hold a secret."""
    return [words[0], *(word for word in words[1:2] if not word.startswith("-") and "=" not in word)]


@dataclass(frozen=True)
class Program:
    """A command, and what the node says about it in the handshake."""

    kind: str
    words: tuple[str, ...]
    executable: str
    folder: Path
    name: str
    version: str
    takes_orders: bool
    max_runs: int

    @classmethod
    def find(
        cls,
        kind: str,
        command: str | Sequence[str],
        folder: Path,
        *,
        name: str = "",
        version: str = "",
        takes_orders: bool = False,
        max_runs: int = DEFAULT_PROCESSES,
    ) -> Self:
        """Raises ValueError unless the command names a program. It will run in `folder`."""
        words = tuple(split_command(command) if isinstance(command, str) else command)
        if not words or any("\0" in word for word in words):
            raise ValueError("expected a program and its arguments")
        try:
            executable = _executable(words[0], folder)
        except OSError as error:
            raise ValueError(f"{words[0]:.100}: {error.strerror}") from None
        name = name or " ".join(os.path.basename(word) for word in _public(words))
        # The nodes beside the track are of no use unless scenarios can steer them.
        steered = takes_orders or kind not in ("evc", "stm")
        return cls(kind, words, executable, folder.absolute(), name, version, steered, max_runs)

    @property
    def interfaces(self) -> tuple[str, ...]:
        return _INTERFACES[self.kind]

    def __str__(self) -> str:
        shown = _public(self.words)
        more = ["…"] * (len(shown) < len(self.words))
        return " ".join(f'"{word}"' if " " in word else word for word in [*shown, *more])


class Processes:
    """Those of all the streams of a node, so that none outlives it."""

    def __init__(self) -> None:
        self._alive: set[Process] = set()
        self._ended = False
        self._lock = threading.Lock()

    def start(self, program: Program) -> Process:
        with self._lock:
            if self._ended:
                raise OSError("the node is stopping")
            process = Process([program.executable, *program.words[1:]], program.folder)
            self._alive.add(process)
        return process

    def end(self, process: Process, deadline: float) -> None:
        process.end(deadline)
        with self._lock:
            self._alive.discard(process)

    def end_all(self) -> None:
        with self._lock:
            self._ended = True
            for process in self._alive:
                process.end()


class ProgramRuns:
    """The runs of one stream. All processes get their step before any is waited for."""

    def __init__(self, program: Program, capacity: Capacity, processes: Processes) -> None:
        self._program = program
        self._capacity = capacity
        self._processes = processes
        self._runs: dict[int, Process] = {}

    def answer(self, batch: pb.Batch) -> pb.BatchReply:
        timeout_s = (batch.timeout_ms or _USUAL_TIMEOUT_MS) / 1000
        answer = pb.BatchReply(replies=[pb.StepReply(run=step.run) for step in batch.steps])
        # Runs that close go first, since those that open need their room.
        closing = {step.run for step in batch.steps if step.close}
        for closes, share in ((True, _CLOSING), (False, _STEPPING)):
            steps = zip(batch.steps, answer.replies, strict=True)
            self._side_by_side(
                [pair for pair in steps if (pair[0].run in closing) == closes], share * timeout_s
            )
        return answer

    def _side_by_side(self, steps: list[tuple[pb.Step, pb.StepReply]], limit_s: float) -> None:
        deadline = awake() + limit_s
        begun: dict[int, tuple[pb.Step, pb.StepReply]] = {}
        for step, reply in steps:
            if step.run in begun:
                self._finish(*begun.pop(step.run), deadline, limit_s)
            if refusal := self._begin(step):
                reply.error = refusal
            elif step.run in self._runs:
                begun[step.run] = step, reply
        for step, reply in begun.values():
            self._finish(step, reply, deadline, limit_s)

    def _begin(self, step: pb.Step) -> str | None:
        if step.close:
            if step.run in self._runs:
                self._runs[step.run].release()
            return None
        if step.HasField("open") and (refusal := self._open(step.run)):
            return refusal
        if step.run not in self._runs:
            return f"run {step.run} is not open"
        self._runs[step.run].ask(step_line(step))
        return None

    def _open(self, run: int) -> str | None:
        if run in self._runs:
            return f"run {run} is open already"
        if refusal := self._capacity.take():
            return refusal
        try:
            self._runs[run] = self._processes.start(self._program)
        except OSError as error:
            self._capacity.free.release()
            # Windows calls every file executable, and finds out only now.
            hint = "; for a script, put its interpreter first" if error.errno == errno.ENOEXEC else ""
            return f"the program cannot be started: {error.strerror or error}{hint}"
        return None

    def _finish(self, step: pb.Step, reply: pb.StepReply, deadline: float, limit_s: float) -> None:
        process = self._runs[step.run]
        if step.close:
            self._end(step.run, deadline)
        else:
            try:
                reply.CopyFrom(_reply(step, process.answer(deadline), limit_s))
            except Breakdown as cause:
                self._end(step.run)
                reply.error = _obituary(step, cause, process.last_lines())
        reply.log += process.take_log()

    def _end(self, run: int, deadline: float = 0) -> None:
        self._processes.end(self._runs.pop(run), deadline)
        self._capacity.free.release()

    def close_all(self) -> None:
        for process in self._runs.values():
            process.release()
        deadline = awake() + _CLOSING * _USUAL_TIMEOUT_MS / 1000
        for run in list(self._runs):
            self._end(run, deadline)


def _reply(step: pb.Step, line: bytes | None, limit_s: float) -> pb.StepReply:
    if line is None:
        hint = " (does it end each reply with a line feed, and flush?)" if step.HasField("open") else ""
        raise Breakdown(f"did not answer within {limit_s:.3g} s{hint}")
    try:
        reply = read_line(pb.StepReply, line)
    except ValueError as error:
        hint = "" if line.lstrip().startswith(b"{") else " (other output belongs on standard error)"
        raise Breakdown(f"wrote a line that is no reply: {error}. The line{hint}: {quoted(line)}") from None
    if reply.error:
        raise Breakdown(f"reported an error: {reply.error:.2000}")
    if reply.run not in (0, step.run):
        raise Breakdown(f"answered for run {reply.run}, but its run is {step.run}")
    reply.run = step.run
    return reply


def _obituary(step: pb.Step, cause: Breakdown, last_lines: list[str]) -> str:
    text = f"at now_ms {step.now_ms} the program {cause}"
    if last_lines:
        text += "\nThe last lines of its standard error:\n" + "\n".join(f"  {line}" for line in last_lines)
    return text.encode(errors="replace").decode()  # A line may have held half of a surrogate pair.
