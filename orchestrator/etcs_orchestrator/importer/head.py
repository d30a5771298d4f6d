"""The tables that open a case: its number, combinations, requirements, title and constraints."""

import re
from collections import Counter

from etcs_orchestrator.importer import conditions, phrases, values
from etcs_orchestrator.importer.cells import Line
from etcs_orchestrator.importer.draft import Draft
from etcs_orchestrator.importer.matching import Said, sentences
from etcs_orchestrator.importer.tables import HEADING
from etcs_orchestrator.importer.values import NotUnderstood, spoken
from etcs_orchestrator.text.names import LEVELS

_CLAUSE = re.compile(r"subset\W*(\d+)\W*((?:A\.)?\d[\d.]*\d)(.*)", re.IGNORECASE)
_DETAIL = re.compile(r"(?:exception)?(\[\d+\])|([a-z])\)|row(l\w+?)column(l\w+)")


def _requirement(line: Line) -> str:
    """In the form that the shipped scenarios use, so that coverage adds up."""
    clause = _CLAUSE.fullmatch(line.text)
    if not clause:
        return line.text[:200]
    cited = f"SUBSET-{clause[1]} {clause[2]}"
    detail = _DETAIL.fullmatch(Line(0, clause[3]).key)
    if not detail:
        return cited
    return f"{cited} {detail[1] or detail[2] or f'{detail[3].upper()} to {detail[4].upper()}'}"


def _number(draft: Draft, label: str) -> str:
    lines = draft.case.lines(label)
    if lines and re.fullmatch("[0-9]{1,20}", lines[-1].key):
        return lines[-1].key
    draft.keep(lines[-1] if lines else Line(draft.case.line, "IDENTIFICATION"), f"no {label} number")
    return "unnumbered"


def _combinations(draft: Draft) -> None:
    cells = draft.case.fields.get("combinations", [])
    line = cells[0].whole if cells else Line(draft.case.line, "IDENTIFICATION")
    key = "".join(cell.key for cell in cells)[:2000]
    for found in phrases.COMBINATION.finditer(key):
        said = Said.of("combination", found, line)
        for level in values.levels(said):
            modes = draft.combinations.setdefault(level, [])
            modes += [mode for mode in values.modes(said) if mode not in modes]
    if not draft.combinations or phrases.COMBINATION.sub("", key):
        draft.keep(line, "not a list of levels, each with its modes")
        draft.combinations = draft.combinations or {"L1": ["SB"]}


def identify(draft: Draft, taken: Counter[str]) -> None:
    case = draft.case
    for line, why in case.strays:
        draft.keep(line, why)
    for line in case.notes:
        draft.keep(line, "it stands between the tables", comment=True)
    if case.skipped:
        draft.warn(
            case.skipped, f"'{case.skipped.text:.60}' follows the last table; skipped, with the text after it"
        )
    number = _number(draft, "case")
    draft.id = f"{_number(draft, 'feature')}.{number}"
    headed = HEADING.fullmatch(case.heading.key) if case.heading else None
    if case.heading and headed and headed[1] != number:
        draft.warn(case.heading, f"'{case.heading.text}' heads case {number}; read as {number}")
    taken[draft.id] += 1
    if taken[draft.id] > 1:
        draft.id += f"-{taken[draft.id]}"
        draft.warn(Line(case.line, ""), f"an earlier case has the same number; this one is {draft.id}")
    title = _title(draft).text or "Untitled"
    draft.title = title if len(title) <= 300 else title[:297].rpartition(" ")[0] + "..."
    cited = (line for line in case.lines("requirements") if not line.key.startswith("ertms/etcs"))
    draft.requirements = list(dict.fromkeys(map(_requirement, cited)))
    for line in case.lines("equipment"):
        if not re.fullmatch("(?:ertms/etcs|etcs)?on-?board(?:equipment)?", line.key):
            draft.keep(line, "the lab tests on-board equipment")
    _combinations(draft)


def _title(draft: Draft) -> Line:
    cells = draft.case.fields.get("case")
    return cells[0].whole if cells else Line(draft.case.line, "")


def _compare_route(draft: Draft, said: Said) -> None:
    if said.part("from"):
        draft.compare(said.line, "transition from", values.levels(said, "from"), draft.values("$level"))
    if not draft.order:
        raise NotUnderstood("the starting conditions store no level transition order")
    if said.part("levels"):
        draft.compare(said.line, "transition to", values.levels(said), draft.values(draft.order))


def read_story(draft: Draft) -> None:
    """What the title and the constraints add to the starting conditions."""
    title = _title(draft)
    story = phrases.STORY.search(title)
    reasons = [said for said in story if said.kind in ("short_description", "reason_in_tables")]
    if title.key.count("because") > len(reasons):
        draft.keep(title, "the title gives a reason that the lab cannot bring about", comment=True)
    for said in story:
        with draft.reading(title):
            if said.kind == "switched":
                origins = values.levels(said, "from") or list(LEVELS)
                draft.start["entered_from"] = draft.offer("from", origins)
                if said.part("levels"):
                    draft.compare(title, "transition to", values.levels(said), draft.values("$level"))
            elif said.kind == "announced":
                _compare_route(draft, said)
            elif said.kind == "short_description":
                draft.short_description = True
            elif said.kind == "fate":
                draft.fates.append(said)
    for line in sentences(*draft.case.fields.get("constraints", ())):
        with draft.reading(line, comment=True):
            constraint = phrases.CONSTRAINTS.match(line)
            if constraint is None:
                conditions.constrain(draft, line)
            elif constraint.kind in ("in_window", "order"):
                _compare_route(draft, constraint)
            elif constraint.kind == "euroloop":
                draft.start["euroloop"] = True


def compare_summaries(draft: Draft) -> None:
    """Title, target and method retell the tables. Where their figures differ, the tables count."""
    for line in (
        one for label in ("case", "target", "method", "constraints") for one in draft.case.lines(label)
    ):
        for said in phrases.TIMES.search(line):
            with draft.reading(line):
                if (time := values.seconds(said.part("time"))) != draft.ack_seconds:
                    taken = f"{draft.ack_seconds} s" if draft.ack_seconds else "no time"
                    draft.warn(line, f"{time} s here, but {taken} in the steps; read as {taken}")
        named = dict.fromkeys(re.findall(r"\b(?:LE|MO|ST|TC|DR|LX|LS)\d\d+", line.text.upper()))
        if extra := [name for name in named if name not in draft.symbols]:
            draft.warn(line, f"{spoken(extra)} is in no step or condition; not checked")
    outcome = draft.profile.outcome if draft.profile else ""
    if draft.profile and not outcome:
        draft.warn(draft.profile.line, "no step looks at what becomes of this mode profile; read as printed")
    for said in draft.fates:
        if outcome and not said.part("fate").startswith(outcome):
            draft.warn(said.line, f"the steps expect the message to be {outcome}ed, unlike this; read so")
