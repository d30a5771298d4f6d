"""Sorts a document's cells into test cases, their tables, and the rows of those."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

from etcs_orchestrator.importer.cells import Cell, Line
from etcs_orchestrator.text.errors import InputError

MAX_CASES = 2000
MAX_ROWS = 5000
MAX_STEPS = 500
INTERFACES = ("rtm", "tiu", "dmi", "btm", "int", "ltm", "jru", "stm", "odo", "prof")

_SECTIONS = {
    "identification": "head",
    "methodoftest": "method",
    "startingconditions(internalstates)": "start_states",
    "requiredstartingconditionsoninterfaces": "start_interfaces",
    "sequenceoftest": "steps",
    "endconditions(internalstates)": "end_states",
    "endconditionsoninterfaces": "end_interfaces",
}
_LABELS = {
    "testedequipment": "equipment", "testedfeature": "feature", "testcaseoffeature": "case",
    "applicablemode/levelcombinations": "combinations", "targetoftest": "target", "version": "version",
    "author": "author", "basedonrequirements": "requirements", "method": "method",
    "constraints": "constraints",
}  # fmt: skip
_COLUMN_HEADS = {
    "", "title", "uniquenumber", "statesofertms/etcsinformation", "status/value", "description",
    "stateofinterfaces", "i/o", "interface", "comments", "step", "previous", "descriptionofevents", "next",
    "testresult", "levels", "modes", "variable", "length", "value", "comment",
}  # fmt: skip
HEADING = re.compile(r"(?:[\d.]{1,20})?testcase(?:no\.?|#)?(\d{1,6})([:(-].*)?")
STEP_NUMBER = re.compile(r"(?:step)?\(?([0-9]{1,3})[):]?")
# Text after the last table that speaks of these may still be about the case.
_ABOUT_A_CASE = re.compile(
    r"\b(?:steps?|notes?|remarks?|except|unless|only|this (?:test|case))\b", re.IGNORECASE
)
_MESSAGE = re.compile(r"step(\d{1,4}):(.*)")


class StateRow(NamedTuple):
    name: Cell
    value: Cell
    description: Cell


class InterfaceRow(NamedTuple):
    event: Cell
    direction: Cell
    interface: Cell
    comments: Cell


class StepRow(NamedTuple):
    number: Cell
    levels_before: Cell
    modes_before: Cell
    event: Cell
    direction: Cell
    interface: Cell
    comments: Cell
    levels_after: Cell
    modes_after: Cell
    result: Cell


class VariableRow(NamedTuple):
    name: Cell
    length: Cell
    value: Cell
    comment: Cell


@dataclass
class MessageTable:
    step: int
    heading: Line
    rows: list[VariableRow]


@dataclass
class Case:
    line: int
    heading: Line | None = None
    fields: dict[str, list[Cell]] = field(default_factory=dict)
    states: dict[str, list[StateRow]] = field(default_factory=dict)  # By "start" and "end".
    interfaces: dict[str, list[InterfaceRow]] = field(default_factory=dict)
    steps: list[StepRow] = field(default_factory=list)
    messages: list[MessageTable] = field(default_factory=list)
    strays: list[tuple[Line, str]] = field(default_factory=list)  # What fits no row, and why.
    notes: list[Line] = field(default_factory=list)  # The paragraphs between and after its tables.
    skipped: Line | None = None  # Where text begins that follows the case, and is no part of it.

    def lines(self, label: str) -> list[Line]:
        return [line for cell in self.fields.get(label, ()) if not cell.blank for line in cell.lines]


def joined(*cells: Cell) -> Line:
    return Line(cells[0].whole.number, " | ".join(cell.whole.text for cell in cells if not cell.blank))


def _without_heads(cells: list[Cell]) -> list[Cell]:
    """The column heads may come again where a table goes over a page."""
    keys = [cell.key for cell in cells]
    head = list(takewhile(_COLUMN_HEADS.__contains__, keys))
    spoken = max((at + 1 for at, key in enumerate(head) if key), default=0)
    kept, at = [], spoken
    while at < len(cells):
        if spoken > 2 and keys[at : at + spoken] == head[:spoken]:
            at += spoken
        else:
            kept.append(cells[at])
            at += 1
    return kept


def _rows(
    case: Case, cells: list[Cell], width: int, starts: Callable[[list[Cell]], bool]
) -> list[list[Cell]]:
    """Text has no sure mark for the end of a row, so a row is known by how it starts."""
    cells = _without_heads(cells)
    first = next((at for at, cell in enumerate(cells) if cell.key or starts(cells[at : at + width])), 0)
    cells = cells[first:] if any(cell.key for cell in cells) else []
    groups: list[list[Cell]] = []
    for index, cell in enumerate(cells):
        if not groups or starts(cells[index : index + width]):
            groups.append([])
        groups[-1].append(cell)
    rows = []
    for group in groups:
        whole = len(group) % width == 0 or (len(group) > width and not any(c.key for c in group[width:]))
        if whole:
            rows += [group[at : at + width] for at in range(0, len(group) - width + 1, width)]
        else:
            case.strays.append((joined(*group), f"{len(group)} cells where a row has {width}"))
    return [row for row in rows if not all(cell.blank for cell in row)]


def _starts_state(cells: list[Cell]) -> bool:
    return cells[0].key.startswith("ertms/etcs")


def _starts_interface(cells: list[Cell]) -> bool:
    return len(cells) > 2 and cells[2].key in INTERFACES


def _starts_step(cells: list[Cell]) -> bool:
    if len(cells) < 6 or cells[4].key not in ("i", "o", "i/o", "-"):
        return False
    # Numbers that Word has counted are lost when its text is copied.
    unnumbered = not cells[0].key and not cells[3].blank and cells[5].key in (*INTERFACES, "-")
    return unnumbered or bool(STEP_NUMBER.fullmatch(cells[0].key))


def _folded(rows: list[StepRow]) -> list[StepRow]:
    """An event that is merged down over several rows happens once, with the comments of them all."""
    folded: list[StepRow] = []
    for row in rows:
        last = folded[-1] if folded else None
        if last and (row.number.lines, row.event.lines) == (last.number.lines, last.event.lines):
            comments = dict.fromkeys([*last.comments.lines, *row.comments.lines])
            folded[-1] = last._replace(comments=Cell(last.comments.number, list(comments)))
        else:
            folded.append(row)
    return folded


def _starts_variable(cells: list[Cell]) -> bool:
    return len(cells) > 1 and bool(re.match(r"[a-z]{1,3}_", cells[0].key)) and cells[1].key.isdecimal()


def _labelled(case: Case, cells: list[Cell]) -> None:
    values: list[Cell] | None = None
    for cell in cells:
        if cell.key in _LABELS:
            values = case.fields.setdefault(_LABELS[cell.key], [])
        elif values is not None and cell.key:
            values.append(cell)
        elif cell.key not in _COLUMN_HEADS:
            case.strays.append((cell.whole, "it stands under no known label"))


def _fill(case: Case, title: Cell, cells: list[Cell]) -> None:
    section = _SECTIONS.get(title.key, "")
    part, _, kind = section.partition("_")
    if section in ("head", "method"):
        _labelled(case, cells)
    elif kind == "states":
        case.states.setdefault(part, []).extend(StateRow(*r) for r in _rows(case, cells, 3, _starts_state))
    elif kind == "interfaces":
        rows = _rows(case, cells, 4, _starts_interface)
        case.interfaces.setdefault(part, []).extend(InterfaceRow(*row) for row in rows)
    elif section == "steps":
        case.steps += _folded([StepRow(*row) for row in _rows(case, cells, 10, _starts_step)])
    elif match := _MESSAGE.fullmatch(title.key):
        variables = [VariableRow(*row) for row in _rows(case, cells, 4, _starts_variable)]
        case.messages.append(MessageTable(int(match[1]), title.whole, variables))


def _is_title(cell: Cell) -> bool:
    return cell.key in _SECTIONS or bool(_MESSAGE.fullmatch(cell.key))


def _close(case: Case, cells: list[Cell], last_title: int, last_case: bool) -> list[Cell]:
    """Takes off what follows the last table of a case, such as an annex with tables of its own."""
    rows = [at for at in range(last_title, len(cells)) if _starts_interface(cells[at : at + 3])]
    end = min(rows[-1] + 3, len(cells) - 1) if rows else len(cells) - 1
    if _SECTIONS.get(cells[last_title].key) != "end_interfaces":
        end = len(cells) - 1
    cell = cells[end]
    if cell.lines and cell.lines[0].key == "-":  # In text, nothing else shows where a table ends.
        cell = Cell(cell.number, cell.lines[:1], cell.lines[1:] + cell.after, cell.chapter)
    if not cell.after:
        return cells
    own = [line for line in cell.after if cell.chapter is None or line.number < cell.chapter]
    if last_case and not any(_ABOUT_A_CASE.search(line.text) for line in own[:3]):
        own = []
    case.skipped = next(iter(cell.after[len(own) :]), None)
    return [*cells[:end], Cell(cell.number, cell.lines, own), *([] if case.skipped else cells[end + 1 :])]


def _case(heading: Line | None, cells: list[Cell], name: str, last: bool) -> Case:
    titles = [at for at, cell in enumerate(cells) if _is_title(cell)]
    case = Case(heading.number if heading else cells[0].number, heading)
    cells = _close(case, cells, titles[-1], last)
    case.notes = [line for cell in cells for line in cell.after][:MAX_STEPS]
    if len(cells) > 4 * MAX_ROWS:
        raise InputError(f"{name}:{case.line}: a case with more than the limit of {4 * MAX_ROWS:,} cells")
    if any(cell.key for cell in cells[: titles[0]]):
        case.strays.append((joined(*cells[: titles[0]]), "it stands in no known table"))
    for at, end in zip(titles, [*titles[1:], len(cells)], strict=True):
        _fill(case, cells[at], cells[at + 1 : end])
    if len(case.steps) > MAX_STEPS:
        raise InputError(f"{name}:{case.line}: a case with more than the limit of {MAX_STEPS} steps")
    found = [cells[at].key for at in titles]
    for key, section in _SECTIONS.items():
        if found.count(key) != 1:
            what = f"the table of {section.replace('_', ' ')}"
            case.strays.append((Line(case.line, what), f"found {found.count(key)} times in this case"))
    return case


def _heading(cell: Cell, opens_case: bool) -> tuple[Line | None, list[Line]]:
    """Takes the heading of the next case off a cell, with the paragraphs that follow it."""
    # In text, a heading has been read as the end of the cell before it.
    lines, first = (cell.after, 0) if cell.after else (cell.lines, len(cell.lines) - 1)
    for at in reversed(range(max(first, 0), len(lines))):
        if (found := HEADING.fullmatch(lines[at].key)) and (opens_case or not found[2]):
            heading, *introduction = lines[at:]
            del lines[at:]
            return heading, introduction
    return None, []


def cases(cells: list[Cell], name: str) -> list[Case]:
    """A case starts at its heading or, without one, at its first table. Front matter is skipped."""
    groups: list[tuple[Line | None, list[Cell]]] = []
    for at, cell in enumerate(cells):
        following = cells[at + 1].lines[:1] if at + 1 < len(cells) else []
        heading, introduction = _heading(cell, any(_SECTIONS.get(one.key) == "head" for one in following))
        if _SECTIONS.get(cell.key) == "head" and (not groups or any(one.key for one in groups[-1][1])):
            groups.append((None, []))
        if groups:
            groups[-1][1].append(cell)
        if heading:
            groups.append((heading, [Cell(heading.number, after=introduction)]))
    groups = [group for group in groups if any(map(_is_title, group[1]))]
    if len(groups) > MAX_CASES:
        raise InputError(f"{name}: more than the limit of {MAX_CASES:,} cases")
    found = [_case(*group, name, group is groups[-1]) for group in groups]
    return found if any(case.steps or "case" in case.fields for case in found) else []
