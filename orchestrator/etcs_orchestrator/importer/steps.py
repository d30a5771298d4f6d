"""Translates the sequence of a case, row by row, and derives the control of a rejection."""

import copy

from etcs_orchestrator.importer import acts, inputs, phrases, timing, values
from etcs_orchestrator.importer.cells import Cell, Line
from etcs_orchestrator.importer.conditions import compare_columns
from etcs_orchestrator.importer.draft import Data, Draft, Item, Remarks, one_or_all, unresolved
from etcs_orchestrator.importer.events import EVENTS, INPUTS, READER
from etcs_orchestrator.importer.matching import Said
from etcs_orchestrator.importer.sequence import Coming, Sequence, Step
from etcs_orchestrator.importer.tables import STEP_NUMBER, InterfaceRow, StepRow, joined
from etcs_orchestrator.importer.values import NotUnderstood, spoken
from etcs_orchestrator.text.model import listed

_KEY_ORDER = (
    "when",
    "unless",
    "note",
    "at",
    "do",
    "wait",
    "expect",
    "expect_no",
    "expect_still",
    "mark",
    "instead",
)


def _exempt(step: Step, entry: Data) -> None:
    """The document's own exceptions. Most name a mode that a waiver covers anyway."""
    waived = [
        mode for other in entry.get("instead", ()) for mode in listed(other.get("when", {}).get("mode"))
    ]
    for said in step.remarks.take("exempt"):
        if modes := [mode for mode in step.draft.in_modes(values.modes(said)) if mode not in waived]:
            step.draft.warn(
                said.line, f"no rule exempts {spoken(modes)}, but the case does; step left out there"
            )
            if "expect" in entry and "do" in entry:
                step.before.append({"do": entry.pop("do")})
            entry["unless"] = {"mode": one_or_all(modes)}


def _column(cell: Cell, what: str) -> list[str]:
    if cell.blank:
        return []
    said = phrases.LISTS.match(cell.whole)
    if said is None or said.kind != f"{what}s":
        raise NotUnderstood(f"'{cell.whole.text}' is not a list of {what}s")
    return values.modes(said) or values.levels(said)


def _before(draft: Draft, row: StepRow) -> None:
    for what, cell in (("level", row.levels_before), ("mode", row.modes_before)):
        if names := _column(cell, what):
            draft.compare(cell.whole, f"previous {what}", names, draft.values(getattr(draft, what)))


def _after(sequence: Sequence, row: StepRow, following: StepRow | None) -> list[Data]:
    """A change that only the columns tell of is checked, if the next row bears it out."""
    draft, entries = sequence.draft, []
    for what, cell, witness in (
        ("level", row.levels_after, following and following.levels_before),
        ("mode", row.modes_after, following and following.modes_before),
    ):
        names, reached = _column(cell, what), draft.values(getattr(draft, what))
        if not names or set(names) == set(reached):
            continue
        if witness and not witness.blank and witness.key != cell.key:
            draft.compare(cell.whole, f"next {what}", names, reached)
            continue
        setattr(draft, what, draft.choose(names, draft.order, draft.profile_mode))
        entries.append({"expect": {what: getattr(draft, what), **sequence.allowed}})
    return entries


def _translate(step: Step) -> list[Data]:
    said, sequence = step.said, step.sequence
    if said.kind not in INPUTS:
        entry = EVENTS[said.kind].read(step)
        timing.of_output(step, entry)
    elif said.negated and (said.part("when") or said.kind != "acknowledge"):
        entry = acts.inaction(step)
    else:
        unhurried = bool(sequence.allowed)
        entry = EVENTS[said.kind].read(step)
        timing.of_input(step, entry, unhurried)
    _exempt(step, entry)
    return [*step.before, entry, *step.after]


def _checked_comments(sequence: Sequence, number: int, remarks: Remarks, entries: list[Data]) -> None:
    """A comment that tells of an output is checked like one."""

    def check(line: Line) -> bool:
        found = READER.statements(line, "o")
        if not found or any(said.kind in INPUTS for said in found):
            return False
        try:
            more = [
                one for said in found for one in _translate(Step(sequence, number, said, Remarks(Cell(0))))
            ]
        except NotUnderstood:
            return False
        entries.extend(more)
        return True

    remarks.drop(check)


def _entries(sequence: Sequence, number: int, row: StepRow, following: StepRow | None) -> list[Data]:
    draft, statements = sequence.draft, READER.of_cell(row.event, row.direction.key)
    later = sequence.coming[len(statements) :]
    if not statements:
        raise NotUnderstood("an unknown phrase")
    remarks, entries = Remarks(row.comments), []
    try:
        columns = InterfaceRow(row.event, row.direction, row.interface, row.comments)
        compare_columns(draft, columns, statements)
        _before(draft, row)
        for said in statements:
            del sequence.coming[0]
            entries += _translate(Step(sequence, number, said, remarks, row.interface.key))
    finally:
        sequence.coming = later
    _checked_comments(sequence, number, remarks, entries)
    entries += _after(sequence, row, following)
    entries = [{key: one[key] for key in _KEY_ORDER if one.get(key)} for one in entries]
    left = remarks.left() + (
        [] if row.result.blank else [unresolved(row.result.whole, "a test result", True)]
    )
    return [*entries, {"unresolved": left}] if left else entries


def _number(draft: Draft, row: StepRow, last: int) -> int:
    found = STEP_NUMBER.fullmatch(row.number.key)
    printed = int(found[1]) if found else None
    if printed is None and not row.number.key:
        return last + 1
    if printed is not None and last and printed == last:
        draft.warn(row.number.whole, f"step {last} has a second row; read as one step")
        return last
    # Word leaves no row out of its count, wherever that starts.
    if printed != last + 1 and not (row.number.counted and printed and not last):
        draft.keep(joined(row.number, row.event), f"step {last + 1} was due here")
    return max(last + 1, printed or 0)


def _control(draft: Draft) -> None:
    """Shows that the rejected mode profile would have been taken, but for the reason under test."""
    profile = draft.profile
    if profile is None or profile.outcome != "reject":
        return
    asked = {"dmi": {"shown": f"ack {profile.mode}"}}
    message: Data = next(iter(profile.action.values()), {})
    if draft.short_description:
        again = copy.deepcopy(profile.action)
        for telegram in (part for sent in again.values() for part in sent.get("telegrams", [sent])):
            for packet in list(telegram.get("packets", ())):
                if isinstance(packet, dict) and packet.get("length") == inputs.SHORT_DESCRIPTION:
                    telegram["packets"].remove(packet)
                elif isinstance(packet, dict):
                    packet.pop("when", None)
        note, actions = "With the track described to the end", [again]
    elif profile.obstacle_gone and "loop" not in profile.action and not message.get("high_priority"):
        note, actions = profile.obstacle_gone, [{"resend": profile.step}]
    elif "balise" in profile.action and draft.combinations == {"L1": ["PT"]}:
        draft.control.append({"do": [{"drive": "stop"}, {"procedure": "start"}]})
        note, actions = "Out of PT", [{"resend": profile.step}]
    else:
        draft.warn(
            profile.line, "nothing says how this message could be accepted; the rejection has no control"
        )
        return
    if not profile.at_train and draft.values(draft.mode) != ["PT"]:
        actions.append({"drive": {"to": "ack_area"}})
    draft.control.append(
        {"note": f"{note}, the same profile is accepted.", "do": one_or_all(actions), "expect": asked}
    )


def read_sequence(draft: Draft) -> None:
    rows, number = draft.case.steps, 0
    statements: list[Said] = [said for row in rows for said in READER.of_cell(row.event, row.direction.key)]
    sequence = Sequence(draft, [Coming(said, said.kind in INPUTS) for said in statements])
    if "entered_from" not in draft.start:
        draft.before = {"level": draft.level, "mode": draft.mode}
    inputs.keep_back_answers(sequence)
    for row, following in zip(rows, [*rows[1:], None], strict=False):
        number, line = _number(draft, row, number), row.event.whole
        try:
            entries = _entries(sequence, number, row, following)
        except NotUnderstood as error:
            comments = [
                unresolved(one, "its comment") for one in row.comments.lines if not row.comments.blank
            ]
            entries = [{"unresolved": [unresolved(line, str(error)), *comments]}]
            sequence.inputs += 1  # It may have been an input, and later steps should not echo the gap.
        draft.steps += [Item(line, {"step": number, **entry}) for entry in entries]
    if not rows:
        line = Line(draft.case.line, "SEQUENCE OF TEST")
        draft.steps.append(Item(line, {"step": 1, "unresolved": [unresolved(line, "no steps were found")]}))
    for table in draft.case.messages:
        draft.keep(table.heading, "no step that is understood sends or expects this message")
    _control(draft)
