"""A campaign: a selection of runs, carried out on a bench."""

import os
import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from operator import itemgetter
from pathlib import Path
from typing import cast

from etcs_orchestrator import __version__
from etcs_orchestrator.bench.bench import Bench, Demand
from etcs_orchestrator.bench.processes import Child
from etcs_orchestrator.bench.replica import HandshakeError, Pools, Role
from etcs_orchestrator.campaign.jobs import run_in_workers, started_workers
from etcs_orchestrator.campaign.pace import summarise
from etcs_orchestrator.campaign.provenance import profile_of, scenarios_of, standards_of
from etcs_orchestrator.campaign.scheduler import FULL_BATCH, MAX_BATCH, Assignment, Scheduler
from etcs_orchestrator.campaign.selection import choose
from etcs_orchestrator.campaign.spool import SpooledRuns
from etcs_orchestrator.engine.run import Run, RunSettings, needs_of
from etcs_orchestrator.results import NOT_REACHED, BenchSettings, CampaignResult, LeftOut, NodeInfo, RunResult
from etcs_orchestrator.results.causes import name_causes
from etcs_orchestrator.scenario.catalogue import Variant
from etcs_orchestrator.scenario.plan import Plan, for_srs, plan
from etcs_orchestrator.scenario.profile import DeviceProfile
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.names import RADIO_LEVELS

__all__ = ["HandshakeError", "Options", "choose", "run_campaign"]

MAX_JOBS = 64
RUNS_PER_JOB = 60  # A worker takes about as long to start as it saves on this many runs.

# Runs under way in each job.
_WINDOW_GRPC = MAX_BATCH + FULL_BATCH
_WINDOW_IN_PROCESS = 4
_WINDOW_REALTIME = 8


@dataclass
class Options:
    seed: int = 0
    jobs: int | None = None  # None: by the number of runs and of processors.
    realtime: bool = False
    traces: Path | None = None
    spool: bool = False  # Keep the result's runs in a temporary file: see `SpooledRuns`.


def _interfaces(planned: Plan, profile: DeviceProfile) -> dict[str, list[str]]:
    """What each kind of node must have for this run. An EVC for level 1 alone needs no radio."""
    start, actions = planned.start, planned.actions
    radio = start.session or planned.levels & set(RADIO_LEVELS) or any(action.radio for action in actions)
    loop = ["LTM"] if planned.needs_loop else []
    optional = (["RTM"] if radio else []) + (["PROF"] if profile.stms(planned) else []) + loop
    return {
        "evc": ["BTM", *(["JRU"] if profile.recorder else []), "DMI", "TIU", "ODO", *optional],
        "rbc": ["RTM"],
        "stm": ["PROF"],
        "balise": ["BTM", *loop],
        "odometry": ["ODO"],
    }


def _note_demands(demands: dict[Role, Demand], planned: Plan, settings: RunSettings) -> None:
    profile = settings.profile
    needs = needs_of(for_srs(planned, profile.srs, profile.radio_sessions), settings)
    interfaces = _interfaces(planned, profile)
    for role, count in Counter(Role(need.kind, need.under_test) for need in needs.values()).items():
        demand = demands.setdefault(role, Demand())
        demand.processes = max(demand.processes, count)
        for interface in interfaces[role.kind]:
            demand.interfaces.setdefault(interface, planned.variant.id)


def _jobs(options: Options, runs: int, in_process: bool) -> int:
    if options.jobs is not None:
        return max(1, min(options.jobs, runs, MAX_JOBS))
    processors = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    # Over gRPC a worker also waits for its nodes, and one more fills those gaps.
    useful = processors if in_process or processors == 1 else processors + 1
    return 1 if options.realtime else max(1, min(useful, runs // RUNS_PER_JOB, 8))


def _jobs_with_room(jobs: int, pools: Pools, demands: dict[Role, Demand]) -> int:
    """Each job gets an equal share of each replica, and that share must hold a whole run."""
    for role, pool in pools.items():
        for replica in pool:
            if replica.state == "ready":
                jobs = min(jobs, replica.max_runs // demands[role].processes)
    return max(1, jobs)


def _nodes(pools: Pools) -> list[NodeInfo]:
    """Those under test first. The lab's own replicas of one node are alike, and listed once."""
    nodes: dict[object, NodeInfo] = {}
    for role in sorted(pools, key=lambda role: (not role.under_test, role.kind)):
        for replica in pools[role]:
            name = replica.name if replica.state == "ready" else NOT_REACHED
            nodes.setdefault(
                (role.kind, replica.location, replica.fault),
                NodeInfo(
                    kind=role.kind,
                    name=name,
                    version=replica.version,
                    address=replica.location,
                    under_test=role.under_test,
                ),
            )
    return list(nodes.values())


def _survey(
    variants: Sequence[Variant], settings: RunSettings
) -> tuple[list[Variant], list[LeftOut], dict[Role, Demand]]:
    """Checks every scenario before any runs, and finds what to run and what that needs."""
    kept, left_out = [], []
    demands: dict[Role, Demand] = {}
    for variant in variants:
        planned = plan(variant)
        if reason := settings.profile.excludes(planned):
            left_out.append(
                LeftOut(
                    id=variant.id, case=variant.case, level=variant.level, mode=variant.mode, reason=reason
                )
            )
        else:
            kept.append(variant)
            _note_demands(demands, planned, settings)
    if not kept:
        why = f": the device profile leaves out every run ({left_out[0].reason})" if left_out else ""
        raise InputError(f"nothing selected{why}")
    return kept, left_out, demands


def run_campaign(
    variants: Sequence[Variant],
    bench: Bench,
    options: Options,
    *,
    on_run: Callable[[RunResult], None] | None = None,
    on_start: Callable[[CampaignResult], None] | None = None,
    cancel: threading.Event | None = None,
) -> CampaignResult:
    """Blocks until every run has ended, or `cancel` is set; runs under way are then dropped.

    `on_start` gets the result without its runs, once the nodes are checked. `on_run` gets each run as
    it ends. Both are called in the caller's thread. The result lists runs in the order of `variants`.
    """
    jobs = _jobs(options, len(variants), bench.in_process)
    # Most devices have room for one job only, so workers for a device wait for its handshake.
    with started_workers(0 if jobs == 1 or bench.has_device else jobs) as workers:
        return _run(variants, bench, options, workers, on_run, on_start, cancel or threading.Event())


def _run(
    variants: Sequence[Variant],
    bench: Bench,
    options: Options,
    workers: list[Child],
    on_run: Callable[[RunResult], None] | None,
    on_start: Callable[[CampaignResult], None] | None,
    cancel: threading.Event,
) -> CampaignResult:
    began = time.monotonic()
    config = bench.config
    settings = RunSettings(
        seed=options.seed, profile=config.profile, shaped=config.shaped, traces=options.traces
    )
    kept, left_out, demands = _survey(variants, settings)
    jobs = _jobs(options, len(kept), bench.in_process)
    for role, demand in demands.items():
        if role.kind in ("evc", "odometry"):  # These two work in every cycle.
            demand.processes = max(1, jobs // 2)
    pools = bench.prepare(demands)
    jobs = _jobs_with_room(jobs, pools, demands)
    for spare in workers[jobs if jobs > 1 else 0 :]:
        spare.kill()
    if options.traces:
        options.traces.mkdir(parents=True, exist_ok=True)
    # The default profile is called "reference", which somebody else's device must not be.
    unnamed = "name" not in config.profile.model_fields_set and bench.has_device
    device = "" if unnamed else config.profile.name
    result = CampaignResult(
        state="running",
        seed=options.seed,
        started=datetime.now(UTC).isoformat(timespec="seconds"),
        lab_version=__version__,
        device=device,
        profile=profile_of(config.profile) | {"name": device},
        bench=BenchSettings(shaped=config.shaped, realtime=options.realtime, timeout_s=config.timeout_s),
        standards=standards_of(config.profile),
        scenarios=scenarios_of(variants),
        fault=bench.fault,
        planned=len(kept),
        nodes=_nodes(pools),
        left_out=left_out,
    )
    if on_start:
        on_start(result)
    runs: SpooledRuns | list[RunResult] = SpooledRuns() if options.spool else []
    ended: dict[int, None] = {}  # Their places in the campaign, in the order in which they ended.

    def report(index: int, run: RunResult) -> None:
        result.scenarios[run.case].mark(run)
        name_causes(run)
        if on_run:
            on_run(run)
        runs.append(run)
        ended[index] = None

    window = (
        _WINDOW_REALTIME if options.realtime else _WINDOW_IN_PROCESS if bench.in_process else _WINDOW_GRPC
    )
    numbered = list(enumerate(kept))
    assignments = [
        Assignment(numbered[job::jobs], pools, settings, window, jobs, config.timeout_s, options.realtime)
        for job in range(jobs)
    ]
    if jobs == 1:
        scheduler = Scheduler(assignments[0], report, cancel)
        scheduler.run()
        lateness = scheduler.lateness
    else:
        with started_workers(jobs - len(workers[:jobs])) as more:
            lateness = run_in_workers([*workers[:jobs], *more], assignments, report, cancel)
    for index, variant in numbered:
        if index not in ended and not cancel.is_set():
            lost = Run(plan(variant), settings)
            lost.abort("the worker process that had this run ended unexpectedly")
            report(index, lost.result)
    result.state = "finished" if len(ended) == len(kept) else "cancelled"
    if isinstance(runs, SpooledRuns):
        runs.sort_by(list(ended))
        result.runs = cast(list[RunResult], runs)
    else:
        result.runs = [run for _, run in sorted(zip(ended, runs, strict=True), key=itemgetter(0))]
    result.lateness = summarise(lateness)
    result.wall_s = round(time.monotonic() - began, 3)
    return result
