"""Spreads a campaign over worker processes. Run as a module, this is such a worker.

Assignments and results travel as pickles on the worker's standard input and output.
"""

import contextlib
import os
import pickle
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from queue import Empty, SimpleQueue

from etcs_node.clock import awake
from etcs_orchestrator.bench.processes import Child
from etcs_orchestrator.bench.tuning import collect_garbage_seldom, spare_what_is_loaded
from etcs_orchestrator.campaign.pace import Tally
from etcs_orchestrator.campaign.scheduler import CLOSE_TIMEOUT_S, Assignment, Scheduler
from etcs_orchestrator.results import RunResult
from etcs_orchestrator.text.notices import collected

# What a worker sends: each result with its place in the campaign, and at last its lateness.
_Message = tuple[int, RunResult] | Tally


def _attend(worker: Child, assignment: Assignment, inbox: SimpleQueue[_Message | None]) -> None:
    try:
        # The pipes break or close under this thread if the worker dies or is told to end.
        with contextlib.suppress(EOFError, OSError, ValueError, pickle.UnpicklingError):
            pickle.dump(assignment, worker.stdin)
            worker.stdin.flush()
            while True:
                inbox.put(pickle.load(worker.stdout))
    finally:
        inbox.put(None)


@contextlib.contextmanager
def started_workers(count: int) -> Iterator[list[Child]]:
    """They load their modules while the caller makes their assignments."""
    with contextlib.ExitStack() as stack:
        workers = []
        for _ in range(count):
            workers.append(worker := Child(__name__))
            stack.callback(worker.kill)
        yield workers


def run_in_workers(
    workers: list[Child],
    assignments: list[Assignment],
    report: Callable[[int, RunResult], None],
    cancel: threading.Event,
) -> Tally:
    """The runs of a worker that dies are not reported."""
    inbox: SimpleQueue[_Message | None] = SimpleQueue()
    lateness = Tally()
    for worker, assignment in zip(workers, assignments, strict=True):
        threading.Thread(target=_attend, args=(worker, assignment, inbox), daemon=True).start()
    working = len(workers)
    give_up_at = None
    while working and (give_up_at is None or awake() < give_up_at):
        if cancel.is_set() and give_up_at is None:
            give_up_at = awake() + 2 * CLOSE_TIMEOUT_S
            for worker in workers:
                worker.process.terminate()
        try:
            message = inbox.get(timeout=0.05)
        except Empty:
            continue
        if message is None:
            working -= 1
        elif isinstance(message, tuple):
            report(*message)
        else:
            lateness += message
    return lateness


def _work() -> None:
    collect_garbage_seldom()
    spare_what_is_loaded()
    results = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # A stray print must not land among the results.
    cancel = threading.Event()
    signal.signal(signal.SIGTERM, lambda *_: cancel.set())

    def send(message: _Message) -> None:
        pickle.dump(message, results)
        results.flush()

    def follow_parent() -> None:
        sys.stdin.buffer.read()
        os._exit(1)

    # Each of these errors means that the parent has gone.
    # The parent has read the same scenarios, and has shown their notices.
    with contextlib.suppress(EOFError, BrokenPipeError, pickle.UnpicklingError), collected():
        scheduler = Scheduler(pickle.load(sys.stdin.buffer), lambda *result: send(result), cancel)
        threading.Thread(target=follow_parent, daemon=True).start()
        scheduler.run()
        send(scheduler.lateness)


if __name__ == "__main__":
    try:
        _work()
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(0)  # The interpreter cannot shut down while a thread reads standard input.
