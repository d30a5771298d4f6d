"""The thread that takes campaigns off the queue, oldest first, and runs them on the bench."""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from etcs_node.clock import awake
from etcs_orchestrator.bench import Bench
from etcs_orchestrator.campaign.runner import Options, choose, run_campaign
from etcs_orchestrator.results import CampaignResult, RunResult
from etcs_orchestrator.service.errors import Conflict, StorageError
from etcs_orchestrator.service.library import Library
from etcs_orchestrator.service.models import UNFINISHED
from etcs_orchestrator.service.store import Job, Store
from etcs_orchestrator.text.errors import InputError

MAX_IDLE_STARTS = 3
WIND_DOWN_S = 10
NODES_RETURN_S = 15
RETRY_S = 5

_log = logging.getLogger(__name__)


class _CannotResume(Exception):
    pass


@dataclass
class _Active:
    id: str
    cancel: threading.Event = field(default_factory=threading.Event)
    left: threading.Event = field(default_factory=threading.Event)


class Runner:
    def __init__(
        self,
        store: Store,
        library: Library,
        bench: Bench,
        options: Options,
        digest: str,
        on_end: Callable[[], None] = lambda: None,
    ) -> None:
        """`digest` stands for the lab's version and configuration, which a result may not mix."""
        self._store = store
        self._library = library
        self._bench = bench
        self._options = options
        self._digest = digest
        self._on_end = on_end
        self._active: _Active | None = None
        self._due = threading.Event()
        self._thread = threading.Thread(target=self._work, name="campaigns", daemon=True)
        self.stopping = False

    def start(self) -> None:
        self._thread.start()

    def alive(self) -> bool:
        return self._thread.is_alive()

    def wake(self) -> None:
        self._due.set()

    def stop(self) -> None:
        """Leaves the running campaign unfinished, for the next server to resume."""
        self.stopping = True
        if active := self._active:
            active.cancel.set()
        self._due.set()

    def join(self) -> None:
        self.stop()
        self._thread.join(WIND_DOWN_S)

    def cancel(self, campaign: str) -> None:
        if self._store.state(campaign) in UNFINISHED:
            self._store.end(campaign, "cancelled")
        if (active := self._active) and active.id == campaign:
            active.cancel.set()
            active.left.wait(WIND_DOWN_S)

    def delete(self, campaign: str) -> None:
        if self._store.state(campaign) == "running":
            raise Conflict(f"campaign '{campaign}' is running; cancel it first")
        self.cancel(campaign)
        self._store.delete(campaign)

    def _work(self) -> None:
        while not self.stopping:
            try:
                campaign = self._store.next_due()
            except StorageError:  # /healthz says why. It may pass, as a lock does.
                self._due.wait(RETRY_S)
                self._due.clear()
                continue
            if campaign is None:
                self._due.wait()
                self._due.clear()
                continue
            self._active = active = _Active(campaign)
            try:
                with self._store.in_use(campaign):
                    self._attempt(campaign, active.cancel)
            finally:
                self._active = None
                active.left.set()
            self._on_end()

    def _attempt(self, campaign: str, cancel: threading.Event) -> None:
        try:
            self._run(self._store.job(campaign), cancel)
        except _CannotResume as error:
            self._store.interrupt(campaign, "restart", str(error))
        except StorageError as error:
            _log.error("Campaign %s: %s", campaign, error)
            self._store.interrupt(campaign, "storage", str(error))
        except InputError as error:
            self._store.interrupt(campaign, "refused", str(error))
        except Exception as error:  # One campaign's trouble must not stop the queue.
            _log.exception("Campaign %s", campaign)
            self._store.interrupt(campaign, "internal", f"the lab could not go on: {error}")

    def _check_resumable(self, job: Job) -> None:
        if job.done and job.bench_digest != self._digest:
            raise _CannotResume("the server stopped, and came back with another version or configuration")
        if job.idle_starts >= MAX_IDLE_STARTS:
            raise _CannotResume(f"the server stopped {MAX_IDLE_STARTS} times in a row without ending a run")

    def _await_nodes(self, cancel: threading.Event) -> None:
        """After a restart of the whole lab the nodes may be a little later than the server."""
        deadline = awake() + NODES_RETURN_S
        while any(node.state == "down" for node in self._bench.status()):
            if awake() > deadline or cancel.wait(0.5):
                return

    def _run(self, job: Job, cancel: threading.Event) -> None:
        self._check_resumable(job)
        resumed = job.bench_digest is not None
        detail = f"resumed after a restart of the server, with {len(job.done)} runs done" if resumed else ""
        if self.stopping or not self._store.start(job.id, self._digest, detail):
            return
        if resumed:
            self._await_nodes(cancel)
        self._execute(job, cancel)
        if not cancel.is_set():
            self._store.end(job.id, "finished")
        elif self.stopping:
            self._store.forgive_start(job.id)

    def _execute(self, job: Job, cancel: threading.Event) -> None:
        earlier = job.header if job.done else None
        positions = {run: index for index, run in enumerate(job.order.run_ids)}
        due = positions.keys() - job.done - {run.id for run in (earlier.left_out if earlier else ())}
        if not due:
            return
        scenarios = [self._library.parse(text, "scenario") for text in job.order.scenarios]
        traces = self._store.make_traces_folder(job.id)
        trouble: list[StorageError] = []

        def keep_header(result: CampaignResult) -> None:
            if earlier:
                if _other_device(earlier, result):
                    raise _CannotResume("the server stopped, and came back to another device under test")
                result = earlier.model_copy(update={"wall_s": result.wall_s, "lateness": result.lateness})
            record = {"operator": job.order.operator, "serial_number": job.order.serial_number}
            self._store.set_header(job.id, result.model_copy(update=record))

        def keep_run(run: RunResult) -> None:
            try:
                if not cancel.is_set():
                    self._store.add_run(job.id, positions[run.id], run)
            except StorageError as error:
                trouble.append(error)
                cancel.set()

        result = run_campaign(
            choose(scenarios, only=due),
            self._bench,
            replace(self._options, seed=job.order.seed, traces=traces),
            on_start=keep_header,
            on_run=keep_run,
            cancel=cancel,
        )
        if trouble:
            raise trouble[0]
        result.wall_s = round(result.wall_s + (earlier.wall_s if earlier else 0), 3)
        keep_header(result)


def _other_device(earlier: CampaignResult, later: CampaignResult) -> bool:
    before, after = (
        {node.kind: (node.name, node.version) for node in result.nodes if node.under_test and node.version}
        for result in (earlier, later)
    )
    return any(before[kind] != after[kind] for kind in before.keys() & after.keys())
