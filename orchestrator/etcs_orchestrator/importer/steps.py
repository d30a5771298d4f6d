"""Translates the sequence of a case, row by row, and derives the control of a rejection."""

import copy
from collections.abc import Callable
from typing import NamedTuple

from etcs_orchestrator.importer import inputs, outputs, phrases, values
from etcs_orchestrator.importer.cells import Cell, Line
from etcs_orchestrator.importer.conditions import compare_columns
from etcs_orchestrator.importer.draft import Data, Draft, Item, Remarks, one_or_all, unresolved
from etcs_orchestrator.importer.sequence import Sequence, Step
from etcs_orchestrator.importer.tables import InterfaceRow, StepRow, joined
from etcs_orchestrator.importer.values import NotUnderstood, spoken
from etcs_orchestrator.text.model import listed


class _Event(NamedTuple):
    translate: Callable[[Step], Data]
    direction: str
    interface: str


# By the kinds of phrases.EVENTS.
_EVENTS = {
    "symbol": _Event(outputs.symbol, "o", "dmi"),
    "brake": _Event(outputs.brake, "o", "tiu"),
    "record": _Event(outputs.record, "o", "jru"),
    "radio_out": _Event(outputs.radio_out, "o", "rtm"),
    "acknowledge": _Event(inputs.acknowledge, "i", "dmi"),
    "radio_in": _Event(inputs.radio_in, "i", "rtm"),
    "balise": _Event(inputs.balise, "i", "btm"),
    "loop": _Event(inputs.loop, "i", "ltm"),
    "standstill": _Event(inputs.standstill, "i", "int"),
    "moving": _Event(inputs.moving, "i", "int"),
    "use": _Event(inputs.use, "-", "-"),
}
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


def _after(draft: Draft, row: StepRow, following: StepRow | None) -> list[Data]:
    """A change that only the columns tell of is checked, if the next row bears it out."""
    entries = []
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
        entries.append({"expect": {what: getattr(draft, what)}})
    return entries


def _entries(sequence: Sequence, number: int, row: StepRow, following: StepRow | None) -> list[Data]:
    draft, said = sequence.draft, phrases.EVENTS.match(row.event.whole)
    if said is None or said.kind not in _EVENTS:
        raise NotUnderstood("an unknown phrase")
    event, step = _EVENTS[said.kind], Step(sequence, number, said, Remarks(row.comments))
    columns = InterfaceRow(row.event, row.direction, row.interface, row.comments)
    compare_columns(draft, columns, (event.direction, event.interface))
    _before(draft, row)
    entry = event.translate(step)
    _exempt(step, entry)
    entries = [*step.before, entry, *step.after, *_after(draft, row, following)]
    entries = [{key: one[key] for key in _KEY_ORDER if one.get(key)} for one in entries]
    left = step.remarks.left() + ([] if row.result.blank else [unresolved(row.result.whole, "a test result")])
    # First, because what is not understood may be the very thing that the step depends on.
    return [{"unresolved": left}, *entries] if left else entries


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
    sequence, rows, number = Sequence(draft), draft.case.steps, 0
    for row, following in zip(rows, [*rows[1:], None], strict=False):
        number, line = number + 1, row.event.whole
        try:
            if row.number.key != str(number):
                draft.keep(joined(row.number, row.event), f"step {number} was due here")
                if row.number.key.isdecimal() and len(row.number.key) < 4:
                    number = max(number, int(row.number.key))
            entries = _entries(sequence, number, row, following)
        except NotUnderstood as error:
            comments = [
                unresolved(one, "its comment") for one in row.comments.lines if not row.comments.blank
            ]
            entries = [{"unresolved": [unresolved(line, str(error)), *comments]}]
            sequence.caused = True  # It may have been an input, and later steps should not echo the gap.
        draft.steps += [Item(line, {"step": number, **entry}) for entry in entries]
    if not rows:
        line = Line(draft.case.line, "SEQUENCE OF TEST")
        draft.steps.append(Item(line, {"step": 1, "unresolved": [unresolved(line, "no steps were found")]}))
    for table in draft.case.messages:
        draft.keep(table.heading, "no step that is understood sends or expects this message")
    _control(draft)
