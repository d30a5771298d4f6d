"""Finds which cases fail which faulty variants of the reference devices."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Literal

from pydantic import BaseModel

from etcs_node import NodeType
from etcs_orchestrator.bench import reference
from etcs_orchestrator.campaign.direct import execute, node_type
from etcs_orchestrator.campaign.workers import each_case
from etcs_orchestrator.results import RunResult
from etcs_orchestrator.scenario.catalogue import Scenario


class Catch(BaseModel):
    """The first run of a case that failed a fault."""

    run: str
    step: int | None  # None for an end condition or a standing rule.
    message: str


class FaultRow(BaseModel):
    name: str
    kind: str
    clause: str
    description: str
    rule: str | None = None  # The standing rule that is to catch it, if no step is.
    caught_by: list[str] = []
    evidence: dict[str, Catch] = {}  # By case.


class Matrix(BaseModel):
    format: Literal[1] = 1
    exhaustive: bool = False
    runs: int = 0  # Carried out, those of the baseline included.
    cases: list[str] = []
    faults: list[FaultRow] = []
    baseline_failures: list[str] = []
    errors: list[str] = []

    def uncaught(self) -> list[str]:
        return [row.name for row in self.faults if not row.caught_by]

    def never_failed(self) -> list[str]:
        """A standing rule would fail any case, so it says nothing about the steps of one."""
        failed = {case for row in self.faults if not row.rule for case in row.caught_by}
        return [case for case in self.cases if case not in failed]


@dataclass
class Column:
    """What one case makes of the faults."""

    case: str
    runs: int = 0
    catches: dict[str, Catch] = field(default_factory=dict)
    baseline_failures: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


def catch(result: RunResult, rule: str = "") -> Catch | None:
    """Only a failed step or end condition counts, or a breach of the standing rule that the fault is for.

    A device that cannot be set up has not been tested.
    """
    if rule:
        found = [one for one in result.breaches if one.rule == rule and result.verdict == "fail"]
        return Catch(run=result.id, step=None, message=str(found[0])) if found else None
    failure = result.failure
    if result.verdict != "fail" or failure is None or failure.part not in ("step", "end"):
        return None
    return Catch(run=result.id, step=failure.step, message=failure.message)


def _account(result: RunResult) -> str:
    return f"{result.verdict.upper()} {result.id}: {result.failure}"


@cache
def _surveyed(kind: str, faults: tuple[str, ...]) -> tuple[NodeType, set[str]]:
    survey = reference.survey(faults)
    return survey.node_type(kind), survey.reached


def examine(
    scenario: Scenario, faults: tuple[str, ...], exhaustive: bool = False, named: bool = False
) -> Column:
    """Runs the baseline, and each fault where it can make a difference, until it is caught.

    The fault of a standing rule acts in nearly every run, so it is tried on its witness alone unless `named`.
    """
    column, kind, known = Column(scenario.id), scenario.under_test, reference.faults()
    candidates = [known[name] for name in faults if known[name].kind == kind]
    dormant = tuple(fault.name for fault in candidates if not fault.rule)
    clean, reached = (node_type(kind), set()) if exhaustive else _surveyed(kind, dormant)
    for variant in scenario.variants():
        reached.clear()
        baseline = execute(variant, clean)
        column.runs += 1
        if baseline.verdict != "pass":
            # A run that fails anyway proves nothing about a fault.
            (column.errors if baseline.verdict == "error" else column.baseline_failures).append(
                _account(baseline)
            )
            continue
        for fault in candidates:
            name = fault.name
            may_act = (named or fault.witness == variant.id) if fault.rule else name in reached
            if exhaustive or (may_act and name not in column.catches):
                result = execute(variant, node_type(kind, name))
                column.runs += 1
                if found := catch(result, fault.rule):
                    column.catches.setdefault(name, found)
                elif result.verdict == "error":
                    column.errors.append(f"{_account(result)}, with {name}")
    return column


def _assemble(columns: Mapping[str, Column], cases: list[str], faults: tuple[str, ...]) -> Matrix:
    ordered = [columns[case] for case in cases]
    rows = []
    for name in faults:
        fault = reference.faults()[name]
        evidence = {column.case: column.catches[name] for column in ordered if name in column.catches}
        rows.append(
            FaultRow(
                name=name,
                kind=fault.kind,
                clause=fault.clause,
                description=fault.description,
                rule=fault.rule or None,
                caught_by=list(evidence),
                evidence=evidence,
            )
        )
    return Matrix(
        runs=sum(column.runs for column in ordered),
        cases=cases,
        faults=rows,
        baseline_failures=[line for column in ordered for line in column.baseline_failures],
        errors=[line for column in ordered for line in column.errors],
    )


def fault_matrix(
    scenarios: Sequence[Scenario],
    faults: Sequence[str],
    *,
    jobs: int = 1,
    exhaustive: bool = False,
    named: bool = False,
    on_case: Callable[[Column], None] | None = None,
) -> Matrix:
    for scenario in scenarios:
        scenario.validate()
    names = tuple(faults)
    work = partial(examine, faults=names, exhaustive=exhaustive, named=named)
    columns = {}
    for _, column in each_case(scenarios, work, lambda case, error: Column(case, errors=[error]), jobs):
        columns[column.case] = column
        if on_case:
            on_case(column)
    matrix = _assemble(columns, [scenario.id for scenario in scenarios], names)
    matrix.exhaustive = exhaustive
    return matrix
