"""What the report says of the campaign as a whole."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from etcs_orchestrator.results import CampaignResult, tested
from etcs_orchestrator.results.causes import Group, by_cause
from etcs_orchestrator.text.words import counted, natural_key
from etcs_wire.codes import M_LEVEL, M_MODE

#: What can become of a run, worst first.
OUTCOMES = ("fail", "known", "error", "inconclusive", "not-run", "left-out", "pass")
_RUN_ID = re.compile(r"(.+)\[(\w+)-(\w+)(?:,.*)?\]")
_RANKS = {name: rank for rank, name in enumerate((*M_LEVEL, *M_MODE))}


class Headline(NamedTuple):
    tone: str  # pass, fail, known or doubt.
    text: str
    cautions: list[str]


class Mark(NamedTuple):
    """One run in the matrix."""

    id: str
    outcome: str
    waived: bool = False


@dataclass
class Case:
    id: str
    title: str = ""
    source: str = ""
    requirements: list[str] = field(default_factory=list)
    origin: str | None = None
    cells: dict[tuple[str, str], list[Mark]] = field(default_factory=dict)

    @property
    def marks(self) -> list[Mark]:
        return [mark for cell in self.cells.values() for mark in cell]


class Matrix(NamedTuple):
    source: str
    columns: list[tuple[str, str]]
    cases: list[Case]


class Tally(NamedTuple):
    outcome: str
    passed: int
    runs: int
    waived: int


def tally(cases: Iterable[Case]) -> Tally:
    """Passes beside runs that never took place are only `partial`."""
    marks = [mark for case in cases for mark in case.marks]
    outcomes = Counter(mark.outcome for mark in marks)
    worst = next(outcome for outcome in OUTCOMES if outcomes[outcome])
    partial = worst in ("not-run", "left-out") and outcomes["pass"]
    waived = sum(mark.waived for mark in marks)
    return Tally("partial" if partial else worst, outcomes["pass"], len(marks), waived)


def headline(result: CampaignResult) -> Headline:
    """Green is kept for a whole campaign that passed on an unaltered device and unaltered cases."""
    verdicts = {"known" if run.known else run.verdict for run in result.runs}
    cautions = tested.cautions(result)
    if not result.complete:
        state = {"finished": "is incomplete", "running": "was still running"}.get(result.state)
        ended = f"{len(result.runs)} of {counted(result.planned, 'run')} ended"
        cautions.append(f"The campaign {state or f'was {result.state}'}: {ended}.")
    if result.shard:
        cautions.append(f"This is shard {result.shard} alone; it says nothing of the other shards' runs.")
    if result.fault:
        cautions.append(f"The reference device was altered on purpose, as variant “{result.fault}”.")
    if result.baseline and result.baseline.differences:
        cautions.append(f"The baseline tested something else: {'; '.join(result.baseline.differences)}.")
    if "fail" in verdicts:
        return Headline("fail", "Failed", cautions)
    if not result.complete:
        text = "Incomplete"
    elif not verdicts or verdicts - {"pass", "known"}:
        text = "No verdict"
    elif "known" in verdicts:
        return Headline("known", "Known failures only", cautions)
    elif result.modified():
        text = "Modified scenarios: no run failed"
    elif result.fault:
        text = "Altered device: no run failed"
    elif result.shard:
        text = "One shard: no run failed"
    else:
        return Headline("pass", "Passed", cautions)
    return Headline("doubt", text, cautions)


def causes(result: CampaignResult) -> list[tuple[Group, bool]]:
    """Each cause with its runs, and whether the baseline knows them. What is new comes first."""
    groups = by_cause(result.runs)
    return [
        (group._replace(members=members), known)
        for known in (False, True)
        for group in groups
        if (members := [member for member in group.members if member[1].known == known])
    ]


def cases(result: CampaignResult) -> list[Case]:
    """With the selected runs that did not take place, so that none drops out of sight."""
    found: dict[str, Case] = {}

    def place(case: str, level: str, mode: str, mark: Mark) -> None:
        found.setdefault(case, Case(case)).cells.setdefault((level, mode), []).append(mark)

    for run in result.runs:
        found.setdefault(run.case, Case(run.case, run.title, run.source, run.requirements, run.origin))
        waived = any(step.waiver or step.status == "waived" for step in run.steps)
        place(run.case, run.level, run.mode, Mark(run.id, "known" if run.known else run.verdict, waived))
    for left in result.left_out:
        place(left.case, left.level, left.mode, Mark(left.id, "left-out"))
    settled = {mark.id for case in found.values() for mark in case.marks}
    for run_id in result.selected:
        if run_id not in settled and (parts := _RUN_ID.fullmatch(run_id)):
            place(parts[1], parts[2], parts[3], Mark(run_id, "not-run"))
    return sorted(found.values(), key=lambda case: natural_key(case.id))


def matrices(all_cases: list[Case]) -> list[Matrix]:
    """One for each source document, since each has level/mode combinations of its own."""
    by_source: dict[str, list[Case]] = {}
    for case in all_cases:
        ran = any(mark.outcome not in ("not-run", "left-out") for mark in case.marks)
        own = "Own cases" if case.source in ("", "own") else case.source
        by_source.setdefault(own if ran else "Cases without a run", []).append(case)

    def rank(column: tuple[str, str]) -> list[tuple[int, str]]:
        return [(_RANKS.get(name, len(_RANKS)), name) for name in column]

    return [
        Matrix(source, sorted({column for case in group for column in case.cells}, key=rank), group)
        for source, group in by_source.items()
    ]


def coverage(all_cases: list[Case]) -> list[tuple[str, list[Case]]]:
    citing: dict[str, list[Case]] = {}
    for case in all_cases:
        for clause in dict.fromkeys(case.requirements):
            citing.setdefault(clause, []).append(case)
    return sorted(citing.items(), key=lambda item: natural_key(item[0]))


def scenarios(result: CampaignResult) -> list[tuple[str, str, str]]:
    """Case, origin and digest, wherever they were recorded. The shipped ones come last."""
    rows: list[tuple[str, str, str]] = [
        (case, one.origin, one.sha256) for case, one in result.texts().items()
    ]
    return sorted(rows, key=lambda row: (row[1] == "shipped", row[1], natural_key(row[0])))


def reservations(result: CampaignResult) -> dict[str, dict[tuple[str, str], list[str]]]:
    """All that was not judged: under each heading, the ids of the runs by subject and reason."""
    waived: dict[tuple[str, str], list[str]] = {}
    unseen: dict[tuple[str, str], list[str]] = {}
    left_out: dict[tuple[str, str], list[str]] = {}
    for run in result.runs:
        for step in run.steps:
            if step.waiver or step.status == "waived":
                what = f"{run.case} step {step.number}{'' if step.status == 'waived' else ', in part'}"
                waived.setdefault((what, step.waiver or ""), []).append(run.id)
        for condition in run.conditions:
            if condition.status == "not-observable":
                why = " — ".join(filter(None, (condition.expected, condition.observed)))
                unseen.setdefault((f"{run.case} {condition.part}", why), []).append(run.id)
    for left in result.left_out:
        left_out.setdefault((left.case, left.reason), []).append(left.id)
    return {"Waived steps": waived, "Conditions not observable": unseen, "Combinations left out": left_out}
