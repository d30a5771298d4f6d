"""The tests of `pytest --etcs`. Those that follow each other are one campaign, which runs ahead of them."""

import threading
from collections.abc import Generator, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import Any

import pytest

from etcs_orchestrator.campaign.stored import read_baseline
from etcs_orchestrator.order import Order
from etcs_orchestrator.order.conduct import Conduct
from etcs_orchestrator.order.scope import Scope, scope_of
from etcs_orchestrator.results import CampaignResult, RunResult, tested
from etcs_orchestrator.results.account import account
from etcs_orchestrator.results.causes import offences
from etcs_orchestrator.results.summary import subject
from etcs_orchestrator.scenario.catalogue import Variant
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.printable import continued, one_line

_VARIANT = pytest.StashKey[Variant]()
_POLL_S = 0.2  # On Windows, Ctrl-C does not end a wait without a time-out.


class _Campaign:
    """Runs in a thread, so that each test is reported as soon as its run has ended."""

    def __init__(self, order: Order, scope: Scope) -> None:
        self.ids = {variant.id for variant in scope.variants}
        self.remarks: list[str] = []
        self._outcomes: dict[str, RunResult | str] = {}  # A text says why the run is left out.
        self._end: str | None = None  # Why no more runs will come.
        self._changed = threading.Condition()
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._work, args=(order, scope), name="etcs-lab", daemon=True)
        self._thread.start()

    def _keep(self, outcomes: Mapping[str, RunResult | str]) -> None:
        with self._changed:
            self._outcomes |= outcomes
            self._changed.notify_all()

    def _work(self, order: Order, scope: Scope) -> None:
        end = "the lab broke down"
        try:
            with Conduct(order, lambda text: self.remarks.append(f"warning: {text}"), scope) as conduct:
                result = conduct.run(
                    on_start=lambda header: self._keep({one.id: one.reason for one in header.left_out}),
                    on_run=lambda run: self._keep({run.id: run}),
                    stop=self._stop,
                    spool=True,
                )
            self.remarks += _remarks(result)
            end = f"the campaign was {result.state} before this run had ended"
        except InputError as error:
            end = str(error)
        finally:
            with self._changed:
                self._end = end
                self._changed.notify_all()

    def outcome(self, run_id: str) -> RunResult | str:
        self.ids.discard(run_id)
        with self._changed:
            while run_id not in self._outcomes and self._end is None:
                self._changed.wait(_POLL_S)
            if run_id not in self._outcomes:
                pytest.fail("\n".join(continued(f"not run: {self._end}")), pytrace=False)
            return self._outcomes.pop(run_id)

    def close(self) -> None:
        if self.ids:
            self._stop.set()
        self._thread.join()


def _remarks(result: CampaignResult) -> Iterator[str]:
    yield from (f"CAUTION: {caution}" for caution in tested.cautions(result))
    yield from subject(result)
    if result.baseline:
        yield from (f"MENDED since the baseline: {one.id}: {one.cause}" for one in result.baseline.mended)
        yield from (f"Baseline: {line}" for line in result.baseline.differences)


class _Identified(pytest.Item):
    """A function takes no id of its own. pytest must parse ours as it does those of its cache, for `--lf`."""

    def __init__(self, name: str, parent: pytest.Collector, **more: Any) -> None:
        more["nodeid"] = f"{parent.nodeid}::{name}"
        super().__init__(name, parent, **more)


class _Test(pytest.Function, _Identified):
    """A function, so that the fixtures that a conftest.py marks `autouse` are set up for it."""

    def reportinfo(self) -> tuple[str, int, str]:
        # Given the name alone, `pytest -v` would take its dots for those of a class and print them as `::`.
        return self.stash[_VARIANT].scenario.name, 0, f"run {self.name}"


class _Cases(pytest.Collector):
    runs: "Runs"

    def collect(self) -> Iterator[pytest.Item]:
        for variant in self.runs.scope.variants:

            def test(request: pytest.FixtureRequest) -> None:
                self.runs.judge(request.node)

            item = _Test.from_parent(self, name=variant.id, callobj=test)
            item.stash[_VARIANT] = variant
            item.add_marker("etcs")
            yield item

    def teardown(self) -> None:
        self.runs.close()


class Runs:
    """The plugin proper, registered only with `--etcs`."""

    def __init__(self, what: Sequence[str], options: Mapping[str, Any]) -> None:
        self._remarks: list[str] = []
        self._campaign: _Campaign | None = None
        try:
            self._order = Order(what=what, **options)
            self.scope = scope_of(self._order, self._remarks.append)
            if self._order.baseline:
                read_baseline(self._order.baseline)
        except InputError as error:
            raise pytest.UsageError("\n".join(continued(f"--etcs: {error}"))) from None

    @pytest.hookimpl(wrapper=True)
    def pytest_make_collect_report(
        self, collector: pytest.Collector
    ) -> Generator[None, pytest.CollectReport, pytest.CollectReport]:
        report = yield
        if isinstance(collector, pytest.Session):
            cases = _Cases.from_parent(collector, name="etcs", nodeid="etcs")
            cases.runs = self
            report.result.append(cases)
        return report

    def _from(self, item: pytest.Item) -> list[Variant]:
        """This test, and those that pytest will run straight after it."""
        if hasattr(item.config, "workerinput"):  # A worker of pytest-xdist is not told which will be its own.
            return [item.stash[_VARIANT]]
        items = item.session.items
        following = takewhile(lambda other: _VARIANT in other.stash, items[items.index(item) + 1 :])
        return [one.stash[_VARIANT] for one in (item, *following) if not one.get_closest_marker("skip")]

    def judge(self, item: pytest.Item) -> None:
        if self._campaign is None or item.name not in self._campaign.ids:
            self.close()
            self._campaign = _Campaign(self._order, replace(self.scope, variants=self._from(item)))
        run = self._campaign.outcome(item.name)
        if isinstance(run, str):
            pytest.skip(one_line(f"left out by the device profile: {run}"))
        item.user_properties += [("verdict", run.verdict), ("origin", run.origin)]
        item.user_properties += [(f"step {one.number} waiver", one.waiver) for one in run.steps if one.waiver]
        if run.known:
            causes = "; ".join(offence.cause for offence in offences(run))
            pytest.xfail(one_line(f"known failure: {causes}"))
        if run.verdict != "pass":
            lines = account(run)
            lines[:1] = [f"{run.verdict}: {''.join(lines[:1])}"]
            lines.append(one_line(f"case {run.case}: {run.title}"))
            if self._order.traces and run.trace:
                lines.append(one_line(f"trace: {self._order.traces / run.trace}"))
            pytest.fail("\n".join(lines), pytrace=False)

    def close(self) -> None:
        if self._campaign:
            self._campaign.close()
            self._remarks += self._campaign.remarks
            self._campaign = None

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        if self._remarks:
            terminalreporter.section("etcs-lab")
            for remark in dict.fromkeys(self._remarks):
                terminalreporter.line(one_line(remark))
