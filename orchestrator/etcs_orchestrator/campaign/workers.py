"""Examines cases side by side, each in this process or in a worker of its own."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from typing import TypeVar

from etcs_orchestrator.scenario.catalogue import Scenario

T = TypeVar("T")
_MOST_WORKERS = 61  # Windows allows no more.


def processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start_worker() -> None:
    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow_parent, daemon=True).start()


def each_case(
    scenarios: Sequence[Scenario], examine: Callable[[Scenario], T], lost: Callable[[str, str], T], jobs: int
) -> Iterator[tuple[str, T]]:
    """Each case's id and outcome, as they end. `lost` makes one from the id and an error."""
    if min(jobs, len(scenarios)) <= 1:
        yield from ((scenario.id, examine(scenario)) for scenario in scenarios)
        return
    size = min(jobs, len(scenarios), _MOST_WORKERS)
    pool = ProcessPoolExecutor(size, multiprocessing.get_context("spawn"), _start_worker)
    # The largest first, so that the workers end together.
    ordered = sorted(scenarios, key=lambda scenario: -len(scenario.variants()))
    others = set(multiprocessing.active_children())
    try:
        cases = {pool.submit(examine, scenario): scenario.id for scenario in ordered}
        for future in as_completed(cases):
            case, error = cases[future], future.exception()
            yield (
                case,
                lost(case, f"ERROR {case}: its worker was lost: {error}") if error else future.result(),
            )
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
