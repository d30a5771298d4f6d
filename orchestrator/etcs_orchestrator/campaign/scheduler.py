"""Advances many runs at once in one process, and gathers their steps into batches."""

import heapq
import itertools
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from queue import Empty, SimpleQueue

from etcs_node import Node, Outcome
from etcs_node.clock import awake, pauses
from etcs_orchestrator.bench import reference
from etcs_orchestrator.bench.links import Answer, Link, Step, open_link
from etcs_orchestrator.bench.replica import Pools, Role
from etcs_orchestrator.campaign.pace import Pace, Tally
from etcs_orchestrator.campaign.stations import Cancellable, Job, Station
from etcs_orchestrator.engine.run import Run, RunSettings
from etcs_orchestrator.results import RunResult
from etcs_orchestrator.scenario.catalogue import Variant
from etcs_orchestrator.scenario.plan import plan
from etcs_proto.v1 import node_pb2 as pb

# A round trip costs as much as several steps. So a batch of fewer than FULL_BATCH steps waits and grows
# while BUSY steps are under way elsewhere, unless nothing comes back for PATIENCE_S.
FULL_BATCH = 64
MAX_BATCH = 128  # Less than all the runs, so that some are being judged while others are at the nodes.
BUSY = 8
PATIENCE_S = 0.05
CLOSE_TIMEOUT_S = 1
ASK_AGAIN_S = 0.1  # For room on a node that is full.

_NOTHING = Outcome()
_WAITING_SINCE = attrgetter("waiting_since")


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


class Scheduler:
    def __init__(
        self, assignment: Assignment, report: Callable[[int, RunResult], None], cancel: threading.Event
    ) -> None:
        self.lateness = Tally()
        self._assignment = assignment
        self._report = report
        self._cancel = cancel
        # A run steps the nodes of this process itself. In real time the device's steps set the pace, though.
        self._held: dict[Role, Callable[[pb.Config], Node]] = {}
        for role, (first, *_) in assignment.pools.items():
            if first.in_process and not (role.under_test and assignment.realtime):
                open_node = reference.node_type(first.kind, first.fault).open
                self._held[role] = partial(Cancellable, open_node, cancel) if role.under_test else open_node
        pools = {role: pool for role, pool in assignment.pools.items() if role not in self._held}
        stations = {
            replica: Station(replica, replica.max_runs // assignment.jobs)
            for pool in pools.values()
            for replica in pool
        }
        self._stations = list(stations.values())
        self._pools = {role: [stations[r] for r in pool] for role, pool in pools.items()}
        self._by_link: dict[Link, Station] = {}
        self._answers: SimpleQueue[Answer | None] = SimpleQueue()  # None only ends the wait.
        self._results: deque[tuple[int, RunResult]] = deque()  # To be reported, in the caller's thread.
        # For all that follows. The caller's thread lets go of it only while it waits for an answer.
        self._turn = threading.Lock()
        self._to_come = iter(assignment.variants)
        self._to_repeat: deque[tuple[int, Variant]] = deque()
        self._handles = itertools.count(1)
        self._next: Job | None = None
        self._may_admit = True
        self._active: dict[int, Job] = {}
        self._timers: list[tuple[float, int, Job]] = []

    def run(self) -> None:
        self._turn.acquire()
        try:
            patient = True
            while not self._cancel.is_set():
                if self._may_admit:
                    self._admit()
                self._wake()
                self._report_results()
                self._send(patient and not self._assignment.realtime)
                if not (self._active or self._may_admit or any(s.sent for s in self._stations)):
                    break
                patient = self._receive()
                self._report_results()
        finally:
            deadline = time.monotonic() + CLOSE_TIMEOUT_S
            for link, station in self._by_link.items():
                link.close(deadline)
                station.note_leaving()
            for job in self._active.values():
                job.run.close()

    # Starting and ending runs

    def _admit(self) -> None:
        while len(self._active) < self._assignment.window and not self._cancel.is_set():
            job = self._next = self._next or self._new_job()
            if job is None:
                break
            refusal = self._place(job)
            if refusal is None and job.needs and not job.stations:
                break
            self._next = None
            self._active[job.index] = job
            if refusal:
                self._abort(job, refusal)
            else:
                self._advance(job)
            self._report_results()
        self._may_admit = False

    def _report_results(self) -> None:
        while self._results:
            self._report(*self._results.popleft())

    def _new_job(self) -> Job | None:
        upcoming = self._to_repeat.popleft() if self._to_repeat else next(self._to_come, None)
        if upcoming is None:
            return None
        index, variant = upcoming
        pace = Pace(self.lateness) if self._assignment.realtime else None
        job = Job(index, variant, Run(plan(variant, reviewed=True), self._assignment.settings), pace)
        for name, need in job.run.needs.items():
            if open_node := self._held.get(Role(need.kind, need.under_test)):
                job.run.hold(name, open_node)
                del job.needs[name]
        return job

    def _place(self, job: Job) -> str | None:
        """Gives the job its stations if there is room now. Returns why there never will be."""
        chosen: dict[str, Station] = {}
        for name, need in job.needs.items():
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

    def _abort(self, job: Job, message: str, repeat: bool = False) -> None:
        """With `repeat` the run starts afresh, unless that could hide what the device has done wrong."""
        # In real time a run that has its verdict may still be waiting for its last instant.
        if job.outcomes and not job.requests:
            repeat = False
        elif repeat:
            repeat = job.run.interrupt(message)
        else:
            job.run.abort(message)
        self._end(job, repeat)

    def _end(self, job: Job, repeat: bool = False) -> None:
        job.ended = True
        job.run.close()
        del self._active[job.index]
        for name, station in job.stations.items():
            # The room is free at once: whatever opens next is behind this step on the same stream.
            station.held -= 1
            if name not in job.unopened and not station.failure:
                station.enqueue(job, 0, Step(job.handles[name], close=True))
        self._may_admit = True
        if repeat:
            self._to_repeat.append((job.index, job.variant))
        elif job.needs or job.run.result.verdict != "error" or not self._cancel.is_set():
            self._results.append((job.index, job.run.result))

    # Stepping

    def _advance(self, job: Job) -> None:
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
        for station in self._stations:
            if station.refused and awake() - station.refused_at > ASK_AGAIN_S:
                refused, station.refused = station.refused, []
                for job, place, step in refused:
                    if not job.ended:
                        station.enqueue(job, place, step)

    def _request(self, job: Job) -> None:
        job.missing = len(job.requests)
        if not job.missing:
            self._end(job)
            return
        job.outcomes = [_NOTHING] * job.missing
        for place, (name, now_ms, inputs) in enumerate(job.requests):
            step = Step(job.handles[name], job.unopened.pop(name, None), now_ms, inputs)
            job.stations[name].enqueue(job, place, step)

    def _send(self, patient: bool) -> None:
        under_way, idle = 0, []
        for station in self._stations:
            if station.sent:
                under_way += len(station.sent)
            elif station.waiting:
                idle.append(station)
        # Oldest first keeps the runs in step with each other; largest first takes twice the round trips.
        idle.sort(key=_WAITING_SINCE)
        for station in idle:
            if patient and under_way >= BUSY and len(station.waiting) < FULL_BATCH:
                continue
            if station.link is None:
                timeout_s = self._assignment.timeout_s
                station.link = open_link(station.replica, self, timeout_s, station.reopened)
                self._by_link[station.link] = station
            station.sent, station.waiting = station.waiting[:MAX_BATCH], station.waiting[MAX_BATCH:]
            station.waiting_since = time.monotonic()
            station.sent_at, station.pauses_sent = awake(), pauses()
            if self._assignment.realtime:
                for job, _, step in station.sent:
                    if job.pace and not step.close:
                        job.pace.sent(step.now_ms, station.waiting_since)
            station.link.send([step for _, _, step in station.sent])
            under_way += len(station.sent)

    def _receive(self) -> bool:
        """Handles one answer; False if none came."""
        clock = awake()
        wait_s = PATIENCE_S
        if self._timers:
            wait_s = min(wait_s, max(0, self._timers[0][0] - time.monotonic()))
        self._turn.release()
        try:
            answer = self._answers.get(timeout=0 if self._may_admit else wait_s)
        except Empty:
            answer = None
        finally:
            self._turn.acquire()
        if answer:
            self._take(answer)
        if answer or self._answers.empty():
            self._time_out(answer.at if answer else clock)
        return answer is not None

    def put(self, answer: Answer) -> None:
        """A run that is alone goes on in the thread of its link, which spares it two changes of thread."""
        alone = len(self._active) == 1 and not self._assignment.realtime
        if not alone or isinstance(answer.outcomes, str) or not self._turn.acquire(blocking=False):
            self._answers.put(answer)
            return
        try:
            self._take(answer)
            if self._may_admit:
                self._answers.put(None)
            else:
                self._send(patient=False)
        finally:
            self._turn.release()

    def _take(self, answer: Answer) -> None:
        link, outcomes, at, logs, code = answer
        station = self._by_link.get(link)
        if station is None:
            pass  # The last words of a link that was given up.
        elif isinstance(outcomes, str):
            self._fail(station, outcomes, code)
        else:
            sent, station.sent = station.sent, []
            station.pauses_answered = station.pauses_sent
            for place, text in logs:
                sent[place][0].run.log.add(station.replica.kind, text)
            self._deliver(station, zip(sent, outcomes, strict=True), at - station.sent_at)

    def _deliver(
        self,
        station: Station,
        answered: Iterable[tuple[tuple[Job, int, Step], Outcome | str]],
        took_s: float,
    ) -> None:
        for (job, place, step), outcome in answered:
            if job.ended:
                continue
            if isinstance(outcome, str):
                limit_s = self._assignment.timeout_s
                if step.open is None or not station.seems_full(outcome, limit_s):
                    self._abort(job, f"{station.replica} broke down: {outcome}")
                elif self._may_find_room(station):
                    station.refused.append((job, place, step))
                else:
                    self._abort(job, f"{station.replica} had no room within {limit_s:g} s: {outcome}")
                continue
            station.full_since, station.has_served = None, True
            if job.pace:
                if station is job.device:
                    job.pace.waited_for_device(took_s)
                device = str((job.device or station).replica)
                if overrun := job.pace.overrun(step.now_ms, time.monotonic(), device):
                    self._abort(job, overrun, repeat=job.pauses != pauses())
                    continue
            job.outcomes[place] = outcome
            job.missing -= 1
            if not job.missing:
                self._advance(job)

    # Nodes that are full, or go away

    def _may_find_room(self, station: Station) -> bool:
        """Notes a refusal. A device may be slow to free the run of an earlier campaign."""
        station.refused_at = awake()
        if station.full_since is None:
            station.full_since = station.refused_at
        return station.refused_at - station.full_since < self._assignment.timeout_s

    def _time_out(self, heard_until: float) -> None:
        """Answers come in order, so all that arrived before `heard_until` have been handled."""
        limit_s = self._assignment.timeout_s
        for station in self._stations:
            if station.sent and heard_until - station.sent_at > limit_s:
                self._fail(station, f"did not answer within {limit_s:g} s", "DEADLINE_EXCEEDED")

    def _fail(self, station: Station, cause: str, code: str) -> None:
        """Nothing is sent again: nobody knows how much of the last batch the node has handled.

        If the lab itself was away, or the node turned the stream down as full, its runs start afresh.
        """
        opening = bool(station.sent) and all(step.open is not None for _, _, step in station.sent)
        refused = opening and station.seems_full(cause, self._assignment.timeout_s, code)
        full = refused and self._may_find_room(station)
        blameless = full or station.pauses_answered != pauses()
        station.failure = f"{station.replica} {cause}"
        station.sent, station.waiting, station.refused = [], [], []
        if station.link:
            del self._by_link[station.link]
            station.link.close(deadline=0)
            station.note_leaving()
        for job in [job for job in self._active.values() if station in job.stations.values()]:
            self._abort(job, station.failure, repeat=blameless)
        if blameless:
            station.failure, station.link, station.reopened, station.has_served = None, None, True, False
            station.pauses_answered = pauses()
        if full:
            self._cancel.wait(ASK_AGAIN_S)
