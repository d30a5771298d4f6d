"""Tries the mutants of each case, and counts what becomes of them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from random import Random
from typing import Literal

from pydantic import BaseModel

from etcs_orchestrator.campaign.direct import carry_out, node_type
from etcs_orchestrator.engine.carrying.switchboard import cycle_of
from etcs_orchestrator.engine.carrying.trace import Event
from etcs_orchestrator.engine.run import Run, RunSettings
from etcs_orchestrator.mutation.aimed import aimed_at
from etcs_orchestrator.mutation.legal import freedom_of
from etcs_orchestrator.mutation.mutant import Mutant, Mutated
from etcs_orchestrator.mutation.operators import sample
from etcs_orchestrator.mutation.outputs import Output, Outputs, copy_of
from etcs_orchestrator.results import RunResult
from etcs_orchestrator.scenario.catalogue import Scenario, Variant
from etcs_orchestrator.scenario.plan import plan
from etcs_orchestrator.scenario.schema import Step

_MUTANTS_A_RUN = 6  # Each run that is mutated costs one more, for its baseline.
_TRIES_A_RUN, _RUNS_A_STEP = 8, 3


class Survivor(BaseModel):
    run: str
    t_ms: int
    mutant: str


class StepTrial(BaseModel):
    """A step that checks an output of the device in at least one run."""

    case: str
    step: int
    able_to_fail: bool = False
    run: str | None = None  # The run, and the mutant, that failed it.
    mutant: str | None = None


class Trial(BaseModel):
    format: Literal[1] = 1
    seed: int = 0
    mutants: int = 0
    killed: int = 0
    legal: int = 0
    survivors: list[Survivor] = []
    steps: int = 0
    steps_able_to_fail: int = 0
    inconclusive: int = 0  # Of the killed, those that only kept the run from being carried out.
    killed_by_rules_alone: int = 0  # Of the killed, those that every step and condition passed.
    legal_by: Counter[str] = Counter()
    by_step: list[StepTrial] = []
    errors: list[str] = []

    def add(self, other: "Trial") -> None:
        for name in Trial.model_fields.keys() - {"format", "seed"}:
            setattr(self, name, getattr(self, name) + getattr(other, name))


@dataclass
class _Subject:
    """One run of a case, with what the reference device does in it."""

    variant: Variant
    settings: RunSettings

    def __post_init__(self) -> None:
        self.plan = plan(self.variant, reviewed=True)
        self._device = node_type(self.plan.under_test)

    @cached_property
    def baseline(self) -> tuple[RunResult, Outputs]:
        outputs = Outputs()

        def note(event: Event) -> None:
            if event.source.partition("-")[0] == self.plan.under_test and not event.repeat:
                outputs.append(Output(event.seq, cycle_of(event.t_ms), copy_of(event.frame)))

        result = carry_out(Run(self.plan, replace(self.settings, listener=note)), self._device)
        outputs.of_an_stm = self.plan.under_test == "stm"
        outputs.end_ms = round(1000 * result.simulated_s)
        return result, outputs

    def run(self, mutant: Mutant) -> RunResult:
        device = replace(self._device, open=lambda config: Mutated(self._device.open(config), mutant))
        return carry_out(Run(self.plan, self.settings), device)

    def entries(self, number: int) -> list[Step]:
        """Those of a step that check something, unless the step is waived in this run."""
        steps = [step for step in self.plan.body.steps if step.step == number]
        waived = any(other.waive for step in steps for other in step.instead)
        return (
            [] if waived else [step for step in steps if any(one.subject != "train" for one in step.checks)]
        )

    def has_output(self, number: int) -> bool:
        """A step may rest on nothing but what the lab's own nodes did."""
        result, outputs = self.baseline
        evidence = next(one.evidence for one in result.steps if one.number == number)
        watches = any(step.expect_no or step.expect_still for step in self.entries(number))
        return watches or any(output.seq in evidence for output in outputs)


class _Case:
    def __init__(self, scenario: Scenario, seed: int) -> None:
        self.trial = Trial()
        self._random = Random(f"{seed} {scenario.id}")
        self._subjects = [_Subject(variant, RunSettings(seed=seed)) for variant in scenario.variants()]
        self._random.shuffle(self._subjects)
        numbers = {
            step.step for one in self._subjects for step in one.plan.body.steps if one.entries(step.step)
        }
        self.steps = {number: StepTrial(case=scenario.id, step=number) for number in sorted(numbers)}

    def _sound(self, subjects: Iterable[_Subject]) -> Iterable[_Subject]:
        """A run that fails anyway proves nothing about a mutant."""
        for subject in subjects:
            result = subject.baseline[0]
            if result.verdict == "pass":
                yield subject
            elif (
                account := f"{result.verdict.upper()} {result.id}: {result.failure}"
            ) not in self.trial.errors:
                self.trial.errors.append(account)

    def _try(self, subject: _Subject, mutant: Mutant) -> None:
        trial, result = self.trial, subject.run(mutant)
        if result.verdict == "error":
            trial.errors.append(f"ERROR {result.id}, with {mutant}: {result.failure}")
            return
        trial.mutants += 1
        if result.failure:
            trial.killed += 1
            trial.inconclusive += result.verdict == "inconclusive"
            trial.killed_by_rules_alone += result.failure.part == "rule"
        elif freedom := freedom_of(mutant, subject.baseline[1]):
            trial.legal += 1
            trial.legal_by[f"{freedom.name} ({freedom.clause})"] += 1
        else:
            trial.survivors.append(Survivor(run=result.id, t_ms=mutant.t_ms, mutant=str(mutant)))
        for step in (self.steps.get(one.number) for one in result.steps if one.status == "fail"):
            if step and not step.able_to_fail:
                step.able_to_fail, step.run, step.mutant = True, result.id, f"{mutant}, at {mutant.t_ms} ms"

    def try_sample(self, size: int) -> None:
        subjects = list(self._sound(self._subjects[: -(-size // _MUTANTS_A_RUN)]))
        for index, subject in enumerate(subjects):
            for mutant in islice(
                sample(subject.baseline[1], self._random), len(range(index, size, len(subjects)))
            ):
                self._try(subject, mutant)

    def try_step(self, step: StepTrial) -> None:
        checking = (subject for subject in self._subjects if subject.entries(step.step))
        for subject in islice(self._sound(checking), _RUNS_A_STEP):
            if not subject.has_output(step.step):
                del self.steps[step.step]
                return
            result, outputs = subject.baseline
            judged = next(one for one in result.steps if one.number == step.step)
            for mutant in islice(
                aimed_at(subject.entries(step.step), judged, outputs, subject.settings.profile), _TRIES_A_RUN
            ):
                self._try(subject, mutant)
                if step.able_to_fail:
                    return


def try_case(scenario: Scenario, seed: int, size: int) -> Trial:
    """`size` mutants drawn at random, and then as many as it takes to fail each step."""
    case = _Case(scenario, seed)
    case.try_sample(size)
    for step in list(case.steps.values()):
        if not step.able_to_fail:
            case.try_step(step)
    trial = case.trial
    trial.by_step = list(case.steps.values())
    trial.steps, trial.steps_able_to_fail = len(case.steps), sum(step.able_to_fail for step in trial.by_step)
    return trial
