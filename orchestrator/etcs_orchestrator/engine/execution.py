"""The course of a run: set-up, starting conditions, steps, end conditions, control."""

from itertools import groupby
from typing import Any, Literal

from etcs_node import CYCLE_MS
from etcs_orchestrator.engine import conditions, judge
from etcs_orchestrator.engine.inputs import Inputs
from etcs_orchestrator.engine.judge import Finding
from etcs_orchestrator.engine.lab import Cause, Lab, Script
from etcs_orchestrator.engine.problems import Undecided, Unmet
from etcs_orchestrator.engine.recipes import stm_bench
from etcs_orchestrator.engine.recipes.onboard import Onboard
from etcs_orchestrator.quantities import seconds
from etcs_orchestrator.results import ConditionResult, Judged, RunResult, StepResult
from etcs_orchestrator.scenario.checks import Check
from etcs_orchestrator.scenario.schema import Part, Step, Unresolved

Stage = Literal["setup", "start", "step", "end", "control"]


def _add(result: Judged, finding: Finding) -> None:
    result.expected = "; ".join(filter(None, (result.expected, finding.expected)))
    result.observed = "; ".join(filter(None, (result.observed, finding.observed)))
    result.evidence = list(dict.fromkeys([*result.evidence, *finding.evidence]))
    if finding.window_ms:
        first, last = result.window_ms or finding.window_ms
        result.window_ms = (min(first, finding.window_ms[0]), max(last, finding.window_ms[1]))
    if finding.delay and isinstance(result, StepResult):
        result.delays.append(finding.delay)


def _refuse(unresolved: list[Unresolved]) -> None:
    if unresolved:
        first = unresolved[0]
        raise Undecided(f"line {first.line} of the document is still to be filled in: {first.text}")


class Execution:
    """Fills in `result` as it goes; an exception leaves `stage` and `step` at where it happened."""

    def __init__(self, lab: Lab, result: RunResult) -> None:
        self.stage: Stage = "setup"
        self.step: int | None = None
        self._lab = lab
        self._result = result
        self._inputs = Inputs(lab)

    def script(self) -> Script[None]:
        lab, body = self._lab, self._lab.plan.body
        _refuse(body.unresolved)
        yield from self._set_up()
        self.stage = "step"
        entries = groupby(body.steps, key=lambda step: step.step)
        for result, (_, steps) in zip(self._result.steps, entries, strict=True):
            self.step = result.number
            yield from self._step(list(steps), result)
        self.stage, self.step, lab.trace.phase = "end", None, "end"
        yield from conditions.judge_end(lab, body.end, self._result.conditions)
        self.stage = "control"
        for part in body.control:
            control = ConditionResult(part="control", status="fail")
            self._result.conditions.append(control)
            yield from self._judged(part, control)
            control.status = "pass"
        self.stage = "end"
        lab.board.links.check_all_hit()

    def _set_up(self) -> Script[None]:
        lab, plan, start = self._lab, self._lab.plan, self._lab.plan.start
        onboard = Onboard(lab)
        yield from onboard.prepare() if plan.under_test == "evc" else stm_bench.prepare(lab)
        lab.cause = (yield from self._inputs.perform(start.do)) or lab.cause
        if start.entered_from:
            lab.cause = yield from onboard.cross()
            lab.cause.text = "the level transition order"
        self.stage = "start"
        yield from conditions.judge_start(lab, [*self._implied(), *start.check], self._result.conditions)
        lab.at_start = {name: sights[-1].value for name, sights in lab.seen.channels.items() if sights}
        if start.entered_from:
            shown = [sight.t_ms for sight in lab.seen.channels["status"] if sight.t_ms >= lab.cause.open_ms]
            lab.marks["switch"] = shown[-1] if shown else lab.now_ms
        else:
            lab.cause = Cause.instant("the start", lab.next_ms)
        lab.marks["t0"] = lab.marks["start"] = lab.cause.open_ms
        lab.trace.phase = "test"

    def _implied(self) -> list[Check]:
        """Whatever `start` asks for is also checked."""
        plan, start = self._lab.plan, self._lab.plan.start
        checks: list[dict[str, Any]] = []
        if plan.under_test == "evc":
            # Further actions lead from where the recipe ends to the combination.
            goal = plan.variant if start.do and not start.entered_from else plan
            checks += [{"level": goal.level}, {"mode": goal.mode}]
            if goal.level == "LNTC" and goal.mode != "SL":
                checks.append({"dmi": {"level_ntc": "Y" if start.entered_from == "LNTC" else "X"}})
        checks += [{"session": start.session}] if start.session else []
        checks += [{"stm_state": start.stm}] if start.stm else []
        checks += [{"level_order": start.level_order.to}] if start.level_order else []
        return [Check.model_validate(check) for check in checks]

    def _step(self, entries: list[Step], result: StepResult) -> Script[None]:
        waivers = [other for entry in entries for other in entry.instead if other.waive or other.waive_part]
        texts = (f"{other.waive or other.waive_part}: {other.reason}" for other in waivers)
        result.waiver = "; ".join(dict.fromkeys(texts)) or None
        try:
            for entry in entries:
                yield from self._judged(entry, result)
        except Unmet:
            result.status = "fail"
            raise
        result.status = "waived" if any(other.waive for other in waivers) else "pass"

    def _judged(self, part: Part, result: Judged) -> Script[None]:
        try:
            yield from self._part(part, result)
        except Unmet as unmet:
            result.expected, result.observed = unmet.expected, unmet.observed
            result.evidence = list(dict.fromkeys([*result.evidence, *unmet.evidence]))
            raise

    def _part(self, part: Part, result: Judged) -> Script[None]:
        lab, number = self._lab, part.step if isinstance(part, Step) else None
        _refuse(part.unresolved)
        if part.at:
            yield from lab.run_to(lab.instant(part.at) - CYCLE_MS)
            lab.cause = Cause.instant(f"t={seconds(lab.next_ms)}", lab.next_ms)
        if part.do:
            cause = yield from self._inputs.perform(part.do, number)
            lab.cause = cause or lab.cause
            done = f"input: {cause.text} at t={seconds(cause.due_ms)}" if cause else ""
            _add(result, Finding("", done, lab.cause.evidence))
        if number is not None:
            lab.marks.setdefault(f"step{number}", lab.cause.open_ms)
        wait_ms = part.wait.length_ms(lab.profile.delays) if part.wait else None
        end_ms = None if wait_ms is None else lab.cause.open_ms + wait_ms
        if end_ms is None:
            yield from self._expect(part, result)
        for checks, forbidden in ((part.expect_no, True), (part.expect_still, False)):
            for check in checks:
                _add(result, (yield from judge.watch(lab, check, forbidden, end_ms)))
        if end_ms is not None:
            yield from lab.run_to(end_ms)
            _add(result, Finding("", "", lab.cause.evidence, (lab.cause.open_ms, end_ms)))
            text = f"{seconds(wait_ms or 0)} after {lab.cause.text}"
            lab.cause = Cause.instant(f"the instant {text}", end_ms, lab.cause.evidence)
            yield from self._expect(part, result)
        if part.mark:
            lab.marks[part.mark.lower()] = lab.cause.open_ms

    def _expect(self, part: Part, result: Judged) -> Script[None]:
        for check in part.expect:
            _add(result, (yield from judge.expect(self._lab, check)))
