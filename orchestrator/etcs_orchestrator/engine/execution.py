"""The course of a run: set-up, starting conditions, steps, end conditions, control."""

from collections.abc import Iterator
from itertools import dropwhile, groupby, takewhile
from typing import Any

from etcs_node import CYCLE_MS
from etcs_orchestrator.engine.acting import driver, requests
from etcs_orchestrator.engine.acting.inputs import Inputs
from etcs_orchestrator.engine.acting.recipes import stm_bench
from etcs_orchestrator.engine.acting.recipes.onboard import Onboard
from etcs_orchestrator.engine.acting.wayside import Wayside
from etcs_orchestrator.engine.carrying.switchboard import cycle_of
from etcs_orchestrator.engine.judging import conditions, judge, reports, throughout, versions
from etcs_orchestrator.engine.judging.deferred import Deferred
from etcs_orchestrator.engine.judging.judge import Finding
from etcs_orchestrator.engine.judging.lasting import Lapse, Lasting, Owner
from etcs_orchestrator.engine.judging.telling import accounts, inputs, timing
from etcs_orchestrator.engine.judging.telling.narrator import Narrator, joined
from etcs_orchestrator.engine.judging.unseen import never_shown, unseen
from etcs_orchestrator.engine.lab import RESPONSE_MS, Cause, Lab, Script
from etcs_orchestrator.engine.problems import Misconduct, Undecided, Unmet
from etcs_orchestrator.engine.setbacks import Setback, Stage, obstacle, sequel
from etcs_orchestrator.results import ConditionResult, Judged, RunResult, StepResult
from etcs_orchestrator.scenario.actions import Action
from etcs_orchestrator.scenario.checks import Check
from etcs_orchestrator.scenario.expressions import Time
from etcs_orchestrator.scenario.schema import Part, Step, Unresolved
from etcs_orchestrator.text.quantities import seconds


def _add(result: Judged, finding: Finding) -> None:
    result.expected = "; ".join(filter(None, (result.expected, finding.expected)))
    result.observed = "; ".join(filter(None, (result.observed, finding.observed)))
    result.evidence = list(dict.fromkeys([*result.evidence, *finding.evidence]))
    if finding.window_ms:
        first, last = result.window_ms or finding.window_ms
        result.window_ms = (min(first, finding.window_ms[0]), max(last, finding.window_ms[1]))
    if finding.delay and isinstance(result, StepResult):
        result.delays.append(finding.delay)


def _input(cause: Cause) -> str:
    timed = f", responses timed from t={seconds(cause.due_ms)}" if cause.due_ms > cause.wait_from_ms else ""
    return f"input: {cause.text} at t={seconds(cause.wait_from_ms)}{timed}"


def _refuse(unresolved: list[Unresolved]) -> None:
    if first := next((one for one in unresolved if not one.comment), None):
        raise Undecided(f"line {first.line} of the document is still to be filled in: {first.text}")


class Execution:
    """Fills in `result` as it goes; an exception leaves `stage` and `step` at where it happened."""

    def __init__(self, lab: Lab, result: RunResult) -> None:
        self.stage: Stage = "setup"
        self.step: int | None = None
        self._lab = lab
        self._result = result
        self._inputs = Inputs(lab)
        self._lasting = Lasting(lab)
        self._deferred = Deferred(lab)
        self._unreviewed = False  # Whether time has passed that `_look_back` has yet to judge.
        self._reached_ms = 0  # When the starting conditions all held.
        self._answered_ms = 0  # By when the device has responded to every input before the cause.
        self._last_input_ms = 0
        self._acting_ms: int | None = None  # Since when an action has been under way.
        self._done_early: Action | None = None
        self._unseen: list[str] = []  # A waiver for each check of this step that needs a missing recorder.
        self._setbacks: list[Setback] = []
        self._stop: str | None = None  # Where and why a journey could not go on.
        self.sequel = ""
        self.narrator = Narrator(lab)

    def script(self) -> Script[None]:
        """An open comment may add a demand or an exception, so the steps run but decide nothing."""
        plan = self._lab.plan
        unresolved = [*plan.body.unresolved, *(one for part in plan.parts for one in part.unresolved)]
        comments = [one for one in unresolved if one.comment]
        if not comments:
            yield from self._whole_course()
            return
        try:
            yield from self._whole_course()
            outcome = "every step and condition held"
        except Misconduct:
            raise
        except (Unmet, Undecided) as problem:
            outcome = str(self.first_setback() or problem)
            self._setbacks.clear()
        first = f"line {comments[0].line} of the document is an unresolved comment: {comments[0].text}"
        raise Undecided(f"{first}; that aside, {outcome}")

    def _whole_course(self) -> Script[None]:
        try:
            yield from self._settled_course()
        except Misconduct:
            raise
        except Unmet as unmet:
            if not self._lab.plan.line or self.stage in ("setup", "start"):
                raise
            self._set_back(unmet)
        if failure := self.first_setback():
            raise failure

    def first_setback(self, end: str | None = None) -> Unmet | None:
        """The earliest failure of a journey is its failure, whatever `end` it has come to."""
        if not self._setbacks:
            return None
        stop = self._stop or (end and f"the journey could not go on in step {self.step}: {end}")
        unmet, self.stage, self.step = min(self._setbacks, key=lambda setback: setback.t_ms)
        self.sequel = sequel(self._result.steps, self.step, stop)
        return unmet

    def has_failed(self) -> bool:
        """For a run that is cut short. It also looks for what was broken along the way."""
        try:
            if self._unreviewed:
                next(self._look_back(Undecided("the run was cut short")), None)
        except Unmet:
            return True
        return any(step.status == "fail" for step in self._result.steps)

    def _fail(self, result: Owner, unmet: Unmet) -> None:
        result.status, result.expected, result.observed = "fail", unmet.expected, unmet.observed
        result.evidence = list(dict.fromkeys([*result.evidence, *unmet.evidence]))
        self.narrator.failed(result, unmet)

    def _set_back(self, unmet: Unmet) -> None:
        unmet.at = unmet.at or self._lab.seen.sight(self._lab.now_ms, 0, None)
        self._setbacks.append(Setback(unmet, self.stage, self.step))

    def _go_on(self, unmet: Unmet, failed: Step) -> Script[None]:
        """Raises the failure if the journey cannot."""
        lab, parts = self._lab, self._lab.plan.parts
        self._set_back(unmet)
        following = list(dropwhile(lambda other: other is not failed, parts))[1:]
        to_come = list(takewhile(lambda other: other.position is None, following))
        if reason := (yield from obstacle(lab, failed, self._acting_ms is not None, to_come)):
            self._stop = f"the journey could not go on after step {failed.step}: {reason}"
            raise unmet
        for mark in filter(None, (failed.mark, *(check.mark for check in failed.expect))):
            lab.marks.setdefault(mark.lower(), lab.now_ms)

    def _settled_course(self) -> Script[None]:
        try:
            yield from self._reviewed_course()
        except Misconduct:
            raise
        except (Unmet, Undecided) as problem:
            yield from self._catch_up(problem)
            raise
        yield from self._catch_up(None)

    def _catch_up(self, problem: Unmet | Undecided | None) -> Script[None]:
        """Judges what was waiting for late records, and raises a failure that came before `problem`."""
        ended = self._lab.seen.sight(self._lab.now_ms, 0, None)
        if isinstance(problem, Unmet):
            ended = problem.at = problem.at or ended
        try:
            for owner, finding in (yield from self._deferred.judge()):
                _add(owner, finding)
        except Lapse as lapse:
            if problem is None or (lapse.at and lapse.at.t_ms <= ended.t_ms):
                self._blame(lapse)
                raise

    def _reviewed_course(self) -> Script[None]:
        try:
            yield from self._course()
        except (Unmet, Undecided) as problem:
            # What was broken along the way is found only now, and the earliest offence is the failure.
            if self._unreviewed:
                yield from self._look_back(problem)
            raise

    def _look_back(self, problem: Unmet | Undecided | None) -> Script[None]:
        """Raises the earliest offence so far, unless that is `problem`."""
        lab, offences, self._unreviewed = self._lab, [], False
        if self.stage != "control":
            judged = yield from throughout.judge_so_far(
                lab, self._deferred, self._reached_ms, self._acting_ms, ended=problem is None
            )
            self._result.conditions += [result for result, _ in judged]
            for result, unmet in judged:
                if unmet:
                    offences.append(unmet)
                    self.narrator.failed(result, unmet)
        lapse = None if isinstance(problem, Lapse) else self._lasting.first_lapse()
        offences = [one for one in (problem, lapse, *offences) if isinstance(one, Unmet)]
        first = min(offences, key=lambda one: one.at.t_ms if one.at else lab.now_ms, default=None)
        if isinstance(first, Lapse):
            self._blame(first)
        elif first is None or first is problem:
            return
        else:
            self.stage, self.step = "end", None
        raise first

    def _blame(self, lapse: Lapse) -> None:
        owner = lapse.owner
        if owner is None:
            self._result.conditions.append(owner := ConditionResult(part="end", status="fail"))
        self._fail(owner, lapse)
        self.stage, self.step = (
            ("step", owner.number) if isinstance(owner, StepResult) else (owner.part, None)
        )

    def _course(self) -> Script[None]:
        lab, body = self._lab, self._lab.plan.body
        _refuse(body.unresolved)
        versions.refuse_foreign_records(lab)
        yield from self._set_up()
        self.stage, self._unreviewed = "step", True
        entries = groupby(body.steps, key=lambda step: step.step)
        for result, (_, steps) in zip(self._result.steps, entries, strict=True):
            self.step = result.number
            yield from self._step(list(steps), result)
        self.stage, self.step, lab.trace.phase = "end", None, "end"
        # A late output, or one that is taken back, must not hide behind the end of the run.
        yield from lab.run_to(max(lab.cause.due_ms, lab.last_output_ms) + RESPONSE_MS)
        yield from self._look_back(None)
        self._lasting.finish()
        yield from driver.look_at(lab, body.end)
        yield from self._conditions("end", body.end)
        self.stage, self._unreviewed = "control", True
        for part in body.control:
            control = ConditionResult(part="control", status="fail")
            self._result.conditions.append(control)
            self._unseen = []
            yield from self._judged(part, control)
            control.status = "pass"
            if self._unseen and len(self._unseen) == len(part.checks):
                control.status, control.observed = "not-observable", self._unseen[0]
        self.stage, self._unreviewed = "end", False
        if self._inputs.wayside:
            self._inputs.wayside.check_all_sent()
        lab.board.links.check_all_hit()

    def _set_up(self) -> Script[None]:
        lab, plan, start = self._lab, self._lab.plan, self._lab.plan.start
        onboard = Onboard(lab)
        yield from onboard.prepare() if plan.under_test == "evc" else stm_bench.prepare(lab)
        if plan.line:
            self._inputs.wayside = Wayside(lab, plan.line)
            yield from self._inputs.wayside.lay()
        lab.cause = (yield from self._inputs.perform(start.do)) or lab.cause
        if start.entered_from:
            lab.cause = yield from onboard.cross()
            lab.cause.text = "the level transition order"
        self.stage = "start"
        checks = [*self._implied(), *start.check]
        yield from driver.look_at(lab, checks)
        yield from self._conditions("start", checks)
        self._reached_ms = self._deferred.reached_ms = lab.now_ms
        lab.at_start = {name: sights[-1].value for name, sights in lab.seen.channels.items() if sights}
        if start.do:  # The device may not have answered these yet.
            self._answered_ms = lab.cause.due_ms + RESPONSE_MS
        if start.entered_from:
            shown = [sight.t_ms for sight in lab.seen.channels["status"] if sight.t_ms >= lab.cause.open_ms]
            lab.marks["switch"] = shown[-1] if shown else lab.now_ms
        else:
            lab.cause = Cause.instant("the start", lab.next_ms)
        lab.marks["t0"] = lab.marks["start"] = lab.cause.open_ms
        self.narrator.input(lab.cause)
        lab.trace.phase = "test"
        self._lasting.start_with([] if start.do else checks)

    def _conditions(self, part: conditions.Part, checks: list[Check]) -> Script[None]:
        """Judges those that can be judged now. The others wait for their records."""
        results = self._result.conditions
        later = [check for check in checks if self._deferred.takes(check)]
        results += [self._deferred.condition(part, check) for check in later]
        first, judge_all = len(results), conditions.judge_start if part == "start" else conditions.judge_end
        try:
            yield from judge_all(self._lab, [check for check in checks if check not in later], results)
        except Unmet as unmet:
            self.narrator.failed(next((one for one in results[first:] if one.status == "fail"), None), unmet)
            raise

    def _implied(self) -> list[Check]:
        """Whatever `start` asks for is also checked."""
        plan, start = self._lab.plan, self._lab.plan.start
        checks: list[dict[str, Any]] = []
        # Further actions lead from where the recipe ends to the combination.
        goal = plan.variant if start.do and not start.entered_from else plan
        if plan.under_test == "evc" and goal.mode != "NP":
            checks += [{"level": goal.level}, {"mode": goal.mode}]
            if goal.level == "LNTC" and self._lab.seen.state("status")["desk"]:
                checks.append({"dmi": {"level_ntc": "Y" if start.entered_from == "LNTC" else "X"}})
        checks += [{"session": start.session}] if start.session else []
        checks += [{"stm_state": start.stm}] if start.stm else []
        checks += [{"level_order": start.level_order.to}] if start.level_order else []
        return [Check.model_validate(check) for check in checks]

    def _step(self, entries: list[Step], result: StepResult) -> Script[None]:
        waivers = [other for entry in entries for other in entry.instead if other.waive or other.waive_part]
        texts = (f"{other.waive or other.waive_part}: {other.reason}" for other in waivers)
        result.waiver = "; ".join(dict.fromkeys(texts)) or None
        notes = ([entry.note, *(check.note for check in entry.checks)] for entry in entries)
        result.note = joined([note for some in notes for note in some])
        self._unseen = []
        for entry in entries:
            try:
                # A step keeps the words of its first failure, though its further inputs are given.
                yield from self._judged(entry, result.model_copy() if result.status == "fail" else result)
            except Unmet as unmet:
                if not self._lab.plan.line or isinstance(unmet, Misconduct):
                    raise
                yield from self._go_on(unmet, entry)
        if result.status == "fail":
            return
        result.status = "waived" if any(other.waive for other in waivers) else "pass"
        if self._unseen:
            result.waiver = "; ".join(filter(None, [*dict.fromkeys(self._unseen), result.waiver]))
            if len(self._unseen) == sum(len(entry.checks) for entry in entries):
                result.status = "waived"

    def _visible(self, checks: list[Check]) -> Iterator[Check]:
        for check in checks:
            waiver = never_shown(self._lab, check)
            if waiver or (not self._lab.archive and (waiver := unseen(self._lab, check))):
                self._unseen.append(waiver)
            else:
                yield check

    def _judged(self, part: Part, result: Owner) -> Script[None]:
        try:
            yield from self._part(part, result)
        except Lapse:
            raise
        except Unmet as unmet:
            unmet.note = part.note
            unmet.account = unmet.account or accounts.stopped(self._lab, unmet, part.note)
            self._fail(result, unmet)
            raise

    def _part(self, part: Part, result: Owner) -> Script[None]:
        lab, number = self._lab, part.step if isinstance(part, Step) else None
        _refuse(part.unresolved)
        if part.position is not None:
            yield from self._act([Action.model_construct(position=part.position)], number, result)
        if part.do:
            yield from driver.open_for(lab, list(self._checks_after(part)))
        if part.at:
            yield from self._await(part.at, result)
        if actions := [action for action in part.do if action is not self._done_early]:
            yield from self._act(actions, number, result)
        if number is not None:
            lab.marks.setdefault(f"step{number}", lab.cause.open_ms)
        if lab.plan.line and isinstance(result, StepResult) and result.t_ms is None:
            result.t_ms, train = lab.cause.open_ms, lab.seen.sight_at(lab.cause.open_ms).train
            result.position_m = train[0] / 1000 if train else None
        if part.wait:
            yield from self._wait(part, part.wait.length_ms(lab.delays), result)
        if part.mark:  # A rule that ends here does so even if a check fails.
            lab.marks.setdefault(part.mark.lower(), lab.cause.open_ms)
        for check in self._visible(part.expect):
            yield from self._expect(check, part, result)
        if not part.wait:
            yield from self._watch(part, None, result)
        if part.mark:
            lab.marks[part.mark.lower()] = lab.cause.open_ms

    def _checks_after(self, part: Part) -> Iterator[Check]:
        """Those that the inputs of this part are the cause of."""
        later = dropwhile(lambda other: other is not part, self._lab.plan.parts)
        for other in takewhile(lambda other: other is part or not (other.do or other.position), later):
            yield from other.checks

    def _act(self, actions: list[Action], number: int | None, result: Owner) -> Script[None]:
        lab = self._lab
        if lab.plan.line and (lapse := self._lasting.first_lapse()):
            here = self.stage, self.step
            self._blame(lapse)
            self._set_back(lapse)
            self.stage, self.step = here
            self._lasting.finish()
        self._lasting.before(actions)
        self._acting_ms = lab.next_ms
        cause = yield from self._inputs.perform(actions, number)
        self._acting_ms = None
        if cause:
            self._answered_ms = max(self._answered_ms, self._last_input_ms + RESPONSE_MS)
            if len(actions) > 1:
                self._answered_ms = max(self._answered_ms, cause.wait_from_ms + RESPONSE_MS)
            lab.cause, self._last_input_ms = inputs.named(cause, actions[-1]), cause.due_ms
            self.narrator.input(lab.cause)
        _add(result, Finding("", _input(cause) if cause else "", lab.cause.evidence))

    def _expect(self, check: Check, part: Part, result: Owner) -> Script[None]:
        lab = self._lab
        if self._deferred.takes(check):
            yield from self._deferred.expect(check, result)
            return
        later = list(dropwhile(lambda other: other is not part, lab.plan.parts))[1:]
        to_come = [action for other in later for action in other.do]
        self._done_early = (yield from requests.make_way(lab, check, to_come)) or self._done_early
        self._deferred.confirm(check, result)
        finding = yield from judge.expect(lab, check)
        _add(result, finding)
        if finding.output:
            # Given longer than a response takes, a device may pass through other states first.
            prompt = finding.output.t_ms <= lab.cause.due_ms + RESPONSE_MS
            if check.lasts and (prompt or (check.within and check.within.supplier_delay)):
                reports.check_the_way(lab, check, finding.output, max(lab.cause.open_ms, self._answered_ms))
            self._lasting.add(check, finding.output, result)

    def _await(self, at: Time, result: Owner) -> Script[None]:
        lab = self._lab
        late_ms = lab.next_ms - cycle_of(lab.instant(at))
        if late_ms > 0 and max(lab.last_output_ms, lab.followed_ms) <= lab.now_ms - CYCLE_MS:
            raise Undecided(f"t={seconds(lab.instant(at))}, which 'at' names, is past by {seconds(late_ms)}")
        if late_ms > 0:
            # The device took the time that it was allowed, so the rest of the timetable moves with it.
            lab.marks[at.mark or "t0"] += late_ms
            _add(result, Finding("", f"{seconds(late_ms)} later than planned, after waiting for the device"))
        yield from lab.run_to(lab.instant(at) - CYCLE_MS)
        lab.cause = timing.Timed.after(timing.mark(lab, at), f"t={seconds(lab.next_ms)}", lab.next_ms)

    def _wait(self, part: Part, wait_ms: int, result: Owner) -> Script[None]:
        lab = self._lab
        start_ms, text = lab.cause.wait_from_ms, f"{seconds(wait_ms)} after {lab.cause.text}"
        end_ms = start_ms + wait_ms
        if end_ms < lab.last_output_ms:
            raise Undecided(f"the wait until {text} was over before the last expected output came")
        yield from self._watch(part, end_ms, result)
        yield from lab.run_to(end_ms)
        _add(result, Finding("", "", lab.cause.evidence, None if result.window_ms else (start_ms, end_ms)))
        origin = timing.event(lab, lab.cause)
        lab.cause = timing.Timed.after(origin, f"the instant {text}", end_ms, lab.cause.evidence)

    def _watch(self, part: Part, end_ms: int | None, result: Owner) -> Script[None]:
        for checks, forbidden in ((part.expect_no, True), (part.expect_still, False)):
            for check in self._visible(checks):
                if self._deferred.takes(check):
                    yield from self._deferred.watch(check, forbidden, end_ms, result)
                else:
                    _add(result, (yield from judge.watch(self._lab, check, forbidden, end_ms)))
