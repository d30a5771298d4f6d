"""`mutate`: shows that the lab fails a device whose outputs are altered, wherever they are."""

import time
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from etcs_orchestrator.cli.catalogue import What
from etcs_orchestrator.cli.outputs import Outputs, store_json
from etcs_orchestrator.cli.terminal import say
from etcs_orchestrator.text.words import counted

if TYPE_CHECKING:
    from etcs_orchestrator.mutation.trial import Trial


def mutate(
    what: What = None,
    json: Annotated[Path | None, Option("--json", metavar="FILE", help="Write the outcome as JSON.")] = None,
    sample: Annotated[
        int, Option(metavar="N", min=0, max=100_000, help="Random mutants for each case.")
    ] = 30,
    seed: Annotated[int, Option(metavar="N", min=0, max=2**63 - 1, help="Draws another sample.")] = 0,
    jobs: Annotated[
        int | None, Option(metavar="N", min=1, max=64, help="Worker processes; by default one a processor.")
    ] = None,
) -> None:
    """Alter the reference device's outputs by rule, and count the verdicts.

    Exits 0 if no mutant survives and every step is shown able to fail; 1 if not; 2 on bad usage or input;
    3 if the reference device does not pass, or after an error.
    """
    from etcs_orchestrator.campaign.workers import each_case, processors
    from etcs_orchestrator.mutation.trial import Trial, try_case
    from etcs_orchestrator.scenario.catalogue import select

    scenarios = select(what or [])
    for scenario in scenarios:
        scenario.validate()
    Outputs(json, None, None).prepare()
    began, parts = time.monotonic(), {}
    examine = partial(try_case, seed=seed, size=sample)
    for case, part in each_case(
        scenarios, examine, lambda _, error: Trial(errors=[error]), jobs or processors()
    ):
        parts[case] = part
        say(f"[{len(parts):{len(str(len(scenarios)))}}/{len(scenarios)}] {case}: {_counts(part)}")
    trial = Trial(seed=seed)
    for scenario in scenarios:
        trial.add(parts[scenario.id])
    _summarise(trial, time.monotonic() - began)
    if json:
        store_json(json, trial.model_dump_json(indent=1))
    raise typer.Exit(
        3 if trial.errors else int(bool(trial.survivors) or trial.steps_able_to_fail < trial.steps)
    )


def _counts(trial: "Trial") -> str:
    return (
        f"{counted(trial.mutants, 'mutant')}, {trial.killed} killed, {trial.legal} legal, "
        f"{counted(len(trial.survivors), 'survivor')}; "
        f"{trial.steps_able_to_fail} of {counted(trial.steps, 'step')} shown able to fail"
    )


def _summarise(trial: "Trial", wall_s: float) -> None:
    lists = {
        "Legal": [f"{count:4}  {freedom}" for freedom, count in trial.legal_by.most_common()],
        "Survivors": [f"{one.run} at t={one.t_ms / 1000:g} s: {one.mutant}" for one in trial.survivors],
        "Not shown able to fail": [
            f"{one.case} step {one.step}" for one in trial.by_step if not one.able_to_fail
        ],
        "Errors": trial.errors,
    }
    say("")
    for heading, lines in lists.items():
        for line in [f"{heading}:", *(f"  {line}" for line in lines)] if lines else ():
            say(line)
    say(
        f"Of the killed, {trial.killed_by_rules_alone} broke only standing rules "
        f"and {trial.inconclusive} were inconclusive"
    )
    say(f"{_counts(trial)}; seed {trial.seed}, {wall_s:.0f} s")
