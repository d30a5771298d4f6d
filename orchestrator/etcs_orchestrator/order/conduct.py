"""Carries out an order, here or on a server."""

import threading
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Self

from etcs_orchestrator.campaign.provenance import scenarios_of
from etcs_orchestrator.campaign.selection import Shard
from etcs_orchestrator.campaign.stored import read_baseline
from etcs_orchestrator.order import Order
from etcs_orchestrator.order.files import Outputs, make_folder
from etcs_orchestrator.order.scope import Scope, Warn, check_repeat, scope_of
from etcs_orchestrator.results import CampaignResult, RunResult

OnStart = Callable[[CampaignResult], None]
OnRun = Callable[[RunResult], None]


class Conduct:
    """Entering it checks the order's files. Traces that only the report needs last until it is left."""

    def __init__(self, order: Order, warn: Warn, scope: Scope | None = None) -> None:
        self._order, self._warn = order, warn
        self._scope = scope or scope_of(order, warn)
        self._baseline = read_baseline(order.baseline) if order.baseline else None
        self._outputs = Outputs(order.json, order.junit, order.html)
        self._evidence = order.traces
        self._stack = ExitStack()
        self.planned = len(self._scope.variants)

    def __enter__(self) -> Self:
        order = self._order
        self._outputs.prepare([*self._scope.files, order.lab, order.profile], order.baseline)
        if order.traces:
            make_folder(order.traces, "--traces")
        elif order.html:
            from tempfile import TemporaryDirectory

            folder = TemporaryDirectory(prefix="etcs-lab-", ignore_cleanup_errors=True)
            self._evidence = Path(self._stack.enter_context(folder))
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def run(
        self,
        *,
        on_start: OnStart | None = None,
        on_run: OnRun | None = None,
        stop: threading.Event | None = None,
        spool: bool = False,
    ) -> CampaignResult:
        """Blocks until every run has ended, or `stop` is set. Both callbacks come in this thread.

        With `spool`, the runs of a local campaign are kept in a temporary file, and can only be read.
        """
        order, scope, baseline = self._order, self._scope, self._baseline

        def start(header: CampaignResult) -> None:
            if scope.earlier:
                check_repeat(order, scope.earlier, header, self._warn)
            if on_start:
                on_start(header)

        def add(run: RunResult) -> None:
            if baseline:
                baseline.mark(run)
            if on_run:
                on_run(run)

        if order.server is None:
            result = self._here(start, add, stop, spool)
        else:
            result = self._on_server(order.server, start, add, stop)
        for key, text in order.record.items():
            setattr(result, key, text)
        result.selected = [variant.id for variant in scope.selected]
        result.scenarios = scenarios_of(scope.selected) | result.scenarios
        result.shard = None if order.shard is None else str(Shard.parse(order.shard))
        result.baseline = baseline.info(result) if baseline else None
        return result

    def write(self, result: CampaignResult, tell: Callable[[str], None] = lambda _: None) -> None:
        self._outputs.write(result, self._evidence, tell)

    def _here(self, start: OnStart, add: OnRun, stop: threading.Event | None, spool: bool) -> CampaignResult:
        from etcs_orchestrator.bench import Bench
        from etcs_orchestrator.bench.config import load_lab

        order, variants, seed = self._order, self._scope.variants, self._scope.seed
        config = load_lab(order.lab, order.node, order.profile)
        config.shaped |= order.shaped
        drawn = f"random-{seed}" if seed and (order.fault or "").strip().lower() == "random" else None
        with Bench(config, in_process=order.in_process, fault=drawn or order.fault) as bench:
            bench.start_early({variant.scenario.under_test for variant in variants})
            from etcs_orchestrator.campaign.runner import Options, run_campaign

            options = Options(seed, order.jobs, order.realtime, self._evidence, spool=spool)
            result = run_campaign(variants, bench, options, on_start=start, on_run=add, cancel=stop)
        if result.state == "cancelled":
            result.state = "interrupted"
        # Passes that say nothing about the user's device must not be taken for its own.
        for kind in config.named.keys() - {node.kind for node in result.nodes if node.address}:
            self._warn(f"no selected run used the {kind} at {config.named[kind]}")
        if bench.fault and bench.faulty_kind not in {node.kind for node in result.nodes if node.under_test}:
            self._warn(f"no selected run tests the {bench.faulty_kind}, so {bench.fault} was not used")
        return result

    def _on_server(
        self, url: str, start: OnStart, add: OnRun, stop: threading.Event | None
    ) -> CampaignResult:
        from etcs_orchestrator.service.remote import run_remote

        order, variants, seed = self._order, self._scope.variants, self._scope.seed
        scenarios = list({variant.case: variant.scenario for variant in variants}.values())
        ids = [variant.id for variant in variants]
        sent = scenarios_of(variants)
        header = CampaignResult(seed=seed, planned=len(ids))
        ended: dict[str, RunResult] = {}

        def begin(started: CampaignResult) -> None:
            nonlocal header
            header = started
            start(started.model_copy(update={"scenarios": sent | started.scenarios}))

        def note(run: RunResult) -> None:
            ended[run.id] = run.model_copy(update={"trace": None})
            add(run)
            if stop and stop.is_set():
                raise KeyboardInterrupt  # On which the client cancels the campaign.

        try:
            result = run_remote(
                url,
                scenarios,
                ids,
                seed=seed,
                traces=self._evidence,
                on_run=note,
                ca=order.ca,
                on_start=begin,
                record=order.record,
            )
        except KeyboardInterrupt:
            runs = [ended[run_id] for run_id in ids if run_id in ended]
            result = header.model_copy(update={"state": "interrupted", "runs": runs})
        for run in result.runs:
            # An older server does not say which texts it ran, but they were sent from here.
            if run.origin is None and run.case in sent:
                sent[run.case].mark(run)
            if self._baseline:  # These are fetched anew, and the server knows no baseline.
                self._baseline.mark(run)
        return result
