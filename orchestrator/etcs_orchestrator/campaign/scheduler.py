"""Advances many runs at once in one process, and gathers their steps into batches."""

import heapq
import itertools
import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from queue import Empty, SimpleQueue

from etcs_node import Outcome
from etcs_orchestrator.bench.links import Answer, Link, Step, open_link
from etcs_orchestrator.bench.replica import Pools, Replica, Role
from etcs_orchestrator.campaign.pace import Pace, Tally
from etcs_orchestrator.engine.run import Request, Run, RunSettings
from etcs_orchestrator.results import RunResult
from etcs_orchestrator.scenario.catalogue import Variant
from etcs_orchestrator.scenario.plan import plan

# A round trip costs as much as several steps. So a batch of fewer than FULL_BATCH steps waits and grows
# while BUSY steps are under way elsewhere, unless nothing comes back for PATIENCE_S.
FULL_BATCH = 64
MAX_BATCH = 128  # Less than all the runs, so that some are being judged while others are at the nodes.
BUSY = 8
PATIENCE_S = 0.05
CLOSE_TIMEOUT_S = 1

_NOTHING = Outcome()


@dataclass(frozen=True)
class Assignment:
    """The part of a campaign that one process runs."""

    variants: list[tuple[int, Variant]]  # Each with its place in the campaign.
    pools: Pools
    settings: RunSettings
    window: int  # Runs under way at once.
    jobs: int  # Processes that share the room of each replica.
    timeout_s: float
    realtime: bool


class _Job:
    """A run under way."""

    def __init__(self, index: int, run: Run, pace: Pace | None) -> None:
        self.index = index
        self.run = run
        self.pace = pace
        self.stations: dict[str, _Station] = {}
        self.handles: dict[str, int] = {}  # One for each node, as a station may play both STMs.
        self.unopened = {name: need.config for name, need in run.needs.items()}
        self.device: _Station | None = None
        self.requests: list[Request] = []
        self.outcomes: list[Outcome] = []
        self.missing = 0
        self.ended = False


class _Station:
    """A replica, with the runs that it holds and the steps that wait for it."""

    def __init__(self, replica: Replica, room: int) -> None:
        self.replica = replica
        self.room = room
        self.held = 0
        self.failure = None if replica.state == "ready" else f"{replica} {replica.detail}"
        self.link: Link | None = None
        self.waiting: list[tuple[_Job, int, Step]] = []  # With the place of its outcome in the job.
        self.sent: list[tuple[_Job, int, Step]] = []
        self.sent_at = self.waiting_since = 0.0

    def enqueue(self, job: _Job, place: int, step: Step) -> None:
        if not self.waiting:
            self.waiting_since = time.monotonic()
        self.waiting.append((job, place, step))


class Scheduler:
    def __init__(
        self, assignment: Assignment, report: Callable[[int, RunResult], None], cancel: threading.Event
    ) -> None:
        self.lateness = Tally()
        self._assignment = assignment
        self._report = report
        self._cancel = cancel
        stations = {
            replica: _Station(replica, replica.max_runs // assignment.jobs)
            for pool in assignment.pools.values()
            for replica in pool
        }
        self._stations = list(stations.values())
        self._pools = {role: [stations[r] for r in pool] for role, pool in assignment.pools.items()}
        self._by_link: dict[Link, _Station] = {}
        self._answers: SimpleQueue[Answer] = SimpleQueue()
        self._to_come = iter(assignment.variants)
        self._handles = itertools.count(1)
        self._next: _Job | None = None
        self._may_admit = True
        self._active: dict[int, _Job] = {}
        self._timers: list[tuple[float, int, _Job]] = []

    def run(self) -> None:
        try:
            patient = True
            while not self._cancel.is_set():
                if self._may_admit:
                    self._admit()
                self._wake()
                self._send(patient and not self._assignment.realtime)
                if not (self._active or self._may_admit or any(s.sent for s in self._stations)):
                    break
                patient = self._receive()
        finally:
            deadline = time.monotonic() + CLOSE_TIMEOUT_S
            for link in self._by_link:
                link.close(deadline)

    # Starting and ending runs

    def _admit(self) -> None:
        while len(self._active) < self._assignment.window and not self._cancel.is_set():
            job = self._next = self._next or self._new_job()
            if job is None:
                break
            refusal = self._place(job)
            if refusal is None and not job.stations:
                break
            self._next = None
            self._active[job.index] = job
            if refusal:
                self._abort(job, refusal)
            else:
                self._advance(job)
        self._may_admit = False

    def _new_job(self) -> _Job | None:
        for index, variant in self._to_come:
            pace = Pace(self.lateness) if self._assignment.realtime else None
            return _Job(index, Run(plan(variant, reviewed=True), self._assignment.settings), pace)
        return None

    def _place(self, job: _Job) -> str | None:
        """Gives the job its stations if there is room now. Returns why there never will be."""
        chosen: dict[str, _Station] = {}
        for name, need in job.run.needs.items():
            pool = self._pools[Role(need.kind, need.under_test)]
            alive = [station for station in pool if not station.failure]
            if not alive:
                return "; ".join(str(station.failure) for station in pool)
            taken = list(chosen.values())
            free = [station for station in alive if station.held + taken.count(station) < station.room]
            if not free:
                return (
                    None if self._active else f"{alive[0].replica} holds too few runs at once for this case"
                )
            # The two STMs of a run go to two replicas, where there are two.
            chosen[name] = min(free, key=lambda station: (station in taken, station.held))
            if need.under_test:
                job.device = chosen[name]
        job.stations = chosen
        job.handles = {name: next(self._handles) for name in chosen}
        for station in chosen.values():
            station.held += 1
        return None

    def _abort(self, job: _Job, message: str) -> None:
        # In real time a run that has its verdict may still be waiting for its last instant.
        if job.requests or not job.outcomes:
            job.run.abort(message)
        self._end(job)

    def _end(self, job: _Job) -> None:
        job.ended = True
        del self._active[job.index]
        for name, station in job.stations.items():
            # The room is free at once: whatever opens next is behind this step on the same stream.
            station.held -= 1
            if name not in job.unopened and not station.failure:
                station.enqueue(job, 0, Step(job.handles[name], close=True))
        self._may_admit = True
        self._report(job.index, job.run.result)

    # Stepping

    def _advance(self, job: _Job) -> None:
        job.requests = job.run.advance(job.outcomes)
        if job.pace is None:
            self._request(job)
        else:
            now_ms = job.requests[0].now_ms if job.requests else job.run.now_ms
            heapq.heappush(self._timers, (job.pace.due(now_ms, time.monotonic()), job.index, job))

    def _wake(self) -> None:
        while self._timers and self._timers[0][0] <= time.monotonic():
            job = heapq.heappop(self._timers)[2]
            if not job.ended:
                self._request(job)

    def _request(self, job: _Job) -> None:
        job.missing = len(job.requests)
        if not job.missing:
            self._end(job)
            return
        job.outcomes = [_NOTHING] * job.missing
        for place, (name, now_ms, inputs) in enumerate(job.requests):
            step = Step(job.handles[name], job.unopened.pop(name, None), now_ms, inputs)
            job.stations[name].enqueue(job, place, step)

    def _send(self, patient: bool) -> None:
        under_way = sum(len(station.sent) for station in self._stations)
        idle = [station for station in self._stations if station.waiting and not station.sent]
        # Oldest first keeps the runs in step with each other; largest first takes twice the round trips.
        for station in sorted(idle, key=lambda station: station.waiting_since):
            if patient and under_way >= BUSY and len(station.waiting) < FULL_BATCH:
                continue
            if station.link is None:
                station.link = open_link(station.replica, self._answers, self._assignment.timeout_s)
                self._by_link[station.link] = station
            station.sent, station.waiting = station.waiting[:MAX_BATCH], station.waiting[MAX_BATCH:]
            station.sent_at = station.waiting_since = time.monotonic()
            if self._assignment.realtime:
                for job, _, step in station.sent:
                    if job.pace and not step.close:
                        job.pace.sent(step.now_ms, station.sent_at)
            station.link.send([step for _, _, step in station.sent])
            under_way += len(station.sent)

    def _receive(self) -> bool:
        """Handles one answer; False if none came."""
        clock = time.monotonic()
        wait_s = min(PATIENCE_S, max(0, self._timers[0][0] - clock)) if self._timers else PATIENCE_S
        try:
            link, outcomes, at, logs = self._answers.get(timeout=0 if self._may_admit else wait_s)
        except Empty:
            self._time_out(clock)
            return False
        station = self._by_link[link]
        if isinstance(outcomes, str):
            self._fail(station, outcomes)
        elif not station.failure:
            sent, station.sent = station.sent, []
            for place, text in logs:
                sent[place][0].run.log.add(station.replica.kind, text)
            self._deliver(station, zip(sent, outcomes, strict=True), at - station.sent_at)
        self._time_out(at)
        return True

    def _deliver(
        self,
        station: _Station,
        answered: Iterable[tuple[tuple[_Job, int, Step], Outcome | str]],
        took_s: float,
    ) -> None:
        for (job, place, step), outcome in answered:
            if job.ended:
                continue
            if isinstance(outcome, str):
                self._abort(job, f"{station.replica} broke down: {outcome}")
                continue
            if job.pace:
                if station is job.device:
                    job.pace.waited_for_device(took_s)
                device = str((job.device or station).replica)
                if overrun := job.pace.overrun(step.now_ms, time.monotonic(), device):
                    self._abort(job, overrun)
                    continue
            job.outcomes[place] = outcome
            job.missing -= 1
            if not job.missing:
                self._advance(job)

    # Nodes that go away

    def _time_out(self, heard_until: float) -> None:
        """Answers come in order, so all that arrived before `heard_until` have been handled."""
        limit_s = self._assignment.timeout_s
        for station in self._stations:
            if station.sent and heard_until - station.sent_at > limit_s:
                self._fail(station, f"did not answer within {limit_s:g} s")

    def _fail(self, station: _Station, cause: str) -> None:
        """Nothing is sent again: nobody knows how much of the last batch the node has handled."""
        if station.failure:
            return
        station.failure = f"{station.replica} {cause}"
        station.sent, station.waiting = [], []
        if station.link:
            station.link.close(deadline=0)
        for job in [job for job in self._active.values() if station in job.stations.values()]:
            self._abort(job, station.failure)
