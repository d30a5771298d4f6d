"""`faults`: shows that the cases can tell a wrong device from a right one."""

import time
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from etcs_orchestrator.cli.catalogue import What
from etcs_orchestrator.cli.outputs import Outputs, store_json
from etcs_orchestrator.cli.terminal import say
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.words import counted

if TYPE_CHECKING:
    from etcs_orchestrator.campaign.fault_matrix import Column, Matrix

_MAX_CASES_SHOWN = 4


def faults(
    what: What = None,
    json: Annotated[Path | None, Option("--json", metavar="FILE", help="Write the matrix as JSON.")] = None,
    fault: Annotated[list[str] | None, Option(metavar="NAME", help="Only this fault; repeatable.")] = None,
    only_list: Annotated[bool, Option("--list", help="List the faults and conforming variants.")] = False,
    jobs: Annotated[
        int | None, Option(metavar="N", min=1, max=64, help="Worker processes; by default one a processor.")
    ] = None,
    exhaustive: Annotated[bool, Option("--exhaustive", help="Skip no run; takes far longer.")] = False,
) -> None:
    """Run the cases against each faulty reference device.

    Exits 0 if the reference devices pass, every fault is caught and every case fails some fault; 1 if not;
    2 on bad usage or input; 3 after an error. If you name cases or faults, that is asked of those you name.
    The test sequences run only if you name them.
    """
    from etcs_orchestrator.bench import reference

    if only_list:
        if what or json or fault:
            raise InputError("--list goes with no cases, --fault or --json")
        _list()
        return

    from etcs_orchestrator.campaign.fault_matrix import fault_matrix
    from etcs_orchestrator.campaign.workers import processors
    from etcs_orchestrator.scenario.catalogue import select

    names = list(dict.fromkeys(reference.find_fault(name).name for name in fault or reference.faults()))
    for name in names:
        if name not in reference.faults():
            raise InputError(f"'{name}' conforms, so no case may fail it; try `etcs-lab run --fault {name}`")
    scenarios = [scenario for scenario in select(what or []) if what or not scenario.is_sequence]
    Outputs(json, None, None).prepare()
    done, began = count(1), time.monotonic()

    def show(column: "Column") -> None:
        place = f"[{next(done):{len(str(len(scenarios)))}}/{len(scenarios)}]"
        say(f"{place} {column.case} catches {counted(len(column.catches), 'fault')}")

    matrix = fault_matrix(
        scenarios, names, jobs=jobs or processors(), exhaustive=exhaustive, named=bool(fault), on_case=show
    )
    tries_steps = not all(row.rule for row in matrix.faults)
    gaps = {
        "Not passed by the reference devices": matrix.baseline_failures,
        "Caught by no case": matrix.uncaught() if fault or not what else [],
        "Failed by no fault": matrix.never_failed() if tries_steps and (what or not fault) else [],
    }
    _summarise(matrix, {**gaps, "Errors": matrix.errors}, time.monotonic() - began)
    if json:
        store_json(json, matrix.model_dump_json(indent=1))
    raise typer.Exit(3 if matrix.errors else 1 if any(gaps.values()) else 0)


def _list() -> None:
    from etcs_orchestrator.bench import reference

    groups = {"Faults": reference.faults(), "Conforming variants": reference.conforming_variants()}
    width = max(len(name) for group in groups.values() for name in group)
    for heading, group in groups.items():
        say(f"{heading} ({len(group)}):")
        for each in group.values():
            say(f"  {each.name:{width}}  {each.kind}  {each.description} ({each.clause})")


def _summarise(matrix: "Matrix", problems: dict[str, list[str]], wall_s: float) -> None:
    caught = [row for row in matrix.faults if row.caught_by]
    width = max((len(row.name) for row in caught), default=0)
    say("")
    for row in caught:
        more = len(row.caught_by) - _MAX_CASES_SHOWN
        cases = " ".join(row.caught_by[:_MAX_CASES_SHOWN]) + (f" and {more} more" if more > 0 else "")
        say(f"{row.name:{width}}  {cases}")
    for heading, lines in problems.items():
        if lines:
            say(f"{heading}:", *(f"  {line}" for line in lines))
    failed = len(matrix.cases) - len(matrix.never_failed())
    say(
        f"{len(caught)} of {counted(len(matrix.faults), 'fault')} caught; {failed} of "
        f"{counted(len(matrix.cases), 'case')} failed by a fault; "
        f"{counted(matrix.runs, 'run')} in {wall_s:.0f} s"
    )
