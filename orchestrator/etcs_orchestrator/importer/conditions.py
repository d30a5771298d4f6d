"""The starting and end conditions of a case: internal states, and states of interfaces."""

from etcs_orchestrator.importer import phrases, symbols, values, waivers
from etcs_orchestrator.importer.cells import Line
from etcs_orchestrator.importer.draft import Data, Draft, Item, Remarks, one_or_all
from etcs_orchestrator.importer.phrases import Said
from etcs_orchestrator.importer.symbols import Symbols
from etcs_orchestrator.importer.tables import InterfaceRow, StateRow, joined
from etcs_orchestrator.importer.values import NotUnderstood, spoken
from etcs_orchestrator.text.names import LEVELS
from etcs_wire.codes import LEVEL_NAMES, MODE_NAMES

_LISTS = {"ertms/etcsmode": "mode", "ertms/etcslevel": "level"}
_SESSION = "radiocommunicationsession"
_SESSION_STATES = {"established": "established", "notestablished": "none", "terminated": "none"}
_COLUMNS = {"symbol": ("o", "dmi"), "brake": ("o", "tiu"), "connection": ("i/o", "rtm")}


def _unless(check: Data, modes: list[str]) -> Data:
    return check | {"unless": {"mode": one_or_all(modes)}} if modes else check


def _listed(draft: Draft, row: StateRow, what: str) -> tuple[list[str], list[Data]]:
    """Levels or modes, which a row gives by code and by name; and the check of an NTC that it names."""
    cells = [cell for cell in (row.description, row.value) if not cell.blank]
    codes = next((cell for cell in reversed(cells) if cell.key.replace("/", "").isdecimal()), None)
    words = [phrases.LISTS.match(cell.whole) for cell in cells if cell is not codes]
    table = MODE_NAMES if what == "mode" else LEVEL_NAMES
    coded = (
        [table.get(int(c), c) if c.isascii() and 0 < len(c) < 9 else c for c in codes.key.split("/")]
        if codes
        else []
    )
    if not words and coded and set(coded) <= set(table.values()):
        return coded, []
    if len(words) != 1 or words[0] is None or words[0].kind != f"{what}s":
        raise NotUnderstood(f"not a list of {what}s")
    names = values.modes(words[0]) or values.levels(words[0])
    if codes and set(coded) != set(names):
        draft.warn(
            codes.whole, f"the codes {codes.whole.text} are not {spoken(names)}; read as {spoken(names)}"
        )
    ntc = values.ntc(words[0])
    return names, [_unless({"dmi": {"level_ntc": ntc}}, draft.in_modes(["SL"]))] if ntc else []


def _order(draft: Draft, row: StateRow) -> Said | None:
    """The description of a stored order; None if none is stored."""
    said = phrases.ORDERS.match(row.description.whole)
    if row.value.key == "notstored" and (row.description.blank or (said and said.kind == "absent")):
        return None
    if row.value.key != "stored" or said is None or said.kind != "stored":
        raise NotUnderstood("an unknown state of the order")
    if values.ntc(said) == "X" and "LNTC" in draft.combinations:
        draft.warn(said.line, "an order from NTC X to NTC X is none; read as NTC Y")
    return said


def _other_state(row: StateRow) -> Data:
    name, value = row.name.key, row.value.key
    if row.description.blank:
        if name == _SESSION and value in _SESSION_STATES:
            return {"session": _SESSION_STATES[value]}
        if (name, value) == ("traindata", "valid"):
            return {"jru": {"message": 2}, "note": "Train data was validated."}
    raise NotUnderstood("an unknown state")


def _start_state(draft: Draft, row: StateRow) -> None:
    if what := _LISTS.get(row.name.key):
        names, checks = _listed(draft, row, what)
        if set(names) != set(combined := draft.values(f"${what}")):
            differs = f"starting {what} {spoken(names)}, but the combinations have {spoken(combined)}"
            draft.warn(row.value.whole, f"{differs}; read as the combinations")
            draft.misprinted_start[what] = names
        draft.start_checks += checks
    elif row.name.key == "leveltransitionorder":
        if said := _order(draft, row):
            draft.order = draft.offer("to", values.levels(said) or list(LEVELS))
            draft.start["level_order"] = {"to": draft.order} | (
                {} if said.part("window") else {"window": "60 m"}
            )
        else:
            draft.start_checks.append({"level_order": "none"})
    elif (check := _other_state(row)) == {"session": "established"}:
        draft.start |= check
    else:
        draft.start_checks.append(check)


def read_start(draft: Draft) -> None:
    for row in draft.case.states.get("start", ()):
        with draft.reading(joined(*row)):
            _start_state(draft, row)


def _end_list(draft: Draft, row: StateRow, what: str) -> list[Data]:
    """A list at the end means: in each run, the one that the steps have led to."""
    names, checks = _listed(draft, row, what)
    reached = draft.mode if what == "mode" else draft.level
    possible = draft.values(reached)
    if set(names) == set(possible):
        return [{what: reached}, *checks]
    as_at_start = reached == f"${what}" and names == draft.misprinted_start.get(what)
    if as_at_start or set(names) > set(possible) or (reached == "$mode" and set(names) < set(possible)):
        differs = f"end {what} {spoken(names)}, but the steps lead to {spoken(possible)}"
        draft.warn(row.value.whole, f"{differs}; read as {spoken(possible)}")
        return [{what: reached}, *checks]
    return [{what: one_or_all(names)}, *checks]


def _end_state(draft: Draft, row: StateRow) -> list[Data]:
    name, value = row.name.key, row.value.key
    if what := _LISTS.get(name):
        return _end_list(draft, row, what)
    if name == "leveltransitionorder":
        said = _order(draft, row)
        options = (values.levels(said) or draft.values(draft.order)) if said else ["none"]
        return [{"level_order": draft.choose(options, draft.order)}]
    if (name, value) == ("nationalvalues", "established") and "session" in draft.start:
        draft.warn(row.name.whole, "national values are not 'established'; read as the radio session")
        return [{"session": "established"}]
    said = phrases.ORDERS.match(row.description.whole)
    if name == "modeprofile" and value in ("stored", "notstored") and said and said.kind == "rejected":
        if value == "stored":
            draft.warn(row.value.whole, "a rejected mode profile is not stored; read as only recorded")
        if not (draft.profile and draft.profile.at_train):
            return [{"not_observable": "no mode profile stored"}]
        # One that begins at the train would ask for its acknowledgement.
        return [{"dmi": {"hidden": f"ack {draft.profile.mode}"}}]
    return [_other_state(row)]


def _symbol_meant(draft: Draft, said: Said, comment: Said | None, at_end: bool) -> Symbols:
    """The name counts, unless the rest of the case agrees on another symbol of the same family."""
    meant = symbols.named(said)
    ordered = draft.values(draft.order)
    if meant.family in ("announce", "ack") and meant.names[0] in LEVELS and len(ordered) == 1:
        due = Symbols(meant.family, ordered)
        if at_end:
            agreed = draft.requests.get(due.ids[0], False)
        else:
            agreed = comment is not None and values.symbol_ids(comment) == due.ids
        if agreed and meant != due and said.part("verb") == "displayed" and not said.part("not"):
            witness = "the steps leave" if at_end else "the comment has"
            differs = (
                f"{spoken(meant.ids)} is named, but the order is to {ordered[0]} and {witness} {due.ids[0]}"
            )
            draft.warn(said.line, f"{differs}; read as {due.ids[0]}")
            return due
    if comment:
        symbols.compare_comment(
            draft, comment, meant.ids, "not displayed" if said.part("not") else said.part("verb")
        )
    return meant


def _symbol_checks(draft: Draft, events: list[Said], remarks: Remarks, at_end: bool) -> list[Data]:
    comments: list[Said | None] = [*remarks.take("ids")]
    if comments and len(comments) != len(events):
        raise NotUnderstood("the comments do not name one symbol for each that is described")
    exempt = draft.in_modes(mode for said in remarks.take("exempt") for mode in values.modes(said))
    checks = []
    for said, comment in zip(events, comments or [None] * len(events), strict=True):
        meant = _symbol_meant(draft, said, comment, at_end)
        draft.symbols.update(meant.ids)
        if (said.part("verb") == "displayed") == bool(said.part("not")):
            checks.append({"dmi": {"hidden": one_or_all(meant.ids)}})
            continue
        left_out = waivers.cannot_show(draft, meant)
        # An exception follows the last symbol of its cell.
        if said is events[-1] and (unfounded := [mode for mode in exempt if mode not in left_out]):
            draft.warn(
                said.line, f"no rule exempts {spoken(unfounded)}, but the case does; not checked there"
            )
            left_out += unfounded
        shown = {"shown": meant.in_a_run(draft), **symbols.which_ntc(draft, meant)}
        checks.append(_unless({"dmi": shown}, left_out))
    for said in remarks.take("request_gone"):
        ids = values.symbol_ids(said) or list(draft.requests)
        if not symbols.identified(ids):
            raise NotUnderstood("the comment names no known request")
        if draft.requests and not set(ids) <= set(draft.requests):
            draft.warn(said.line, f"the steps show {spoken(draft.requests)}, not {spoken(ids)}; read as both")
            ids += draft.requests
        draft.symbols.update(ids)
        checks.append({"dmi": {"hidden": one_or_all(ids)}})
    return checks


def compare_columns(draft: Draft, row: InterfaceRow, wanted: tuple[str, str]) -> None:
    if (row.direction.key, row.interface.key) != wanted:
        given, taken = f"{row.direction.whole.text} {row.interface.whole.text}", " ".join(wanted).upper()
        draft.warn(row.direction.whole, f"the event does not go with '{given}'; read as '{taken}'")


def _interface(draft: Draft, row: InterfaceRow, at_end: bool) -> list[Data]:
    remarks, events, checks = Remarks(row.comments), [], []
    whole = phrases.EVENTS.match(row.event.whole)
    lines = [] if row.event.key == "notrelevant" or row.event.blank else row.event.lines
    for line in [whole.line] if whole else lines:
        said = phrases.EVENTS.match(line)
        if said is None or said.kind not in _COLUMNS:
            draft.keep(line, "an unknown condition")
            continue
        compare_columns(draft, row, _COLUMNS[said.kind])
        if said.kind == "symbol":
            events.append(said)
        elif said.kind == "brake":
            state = "released" if said.part("not") else "applied"
            checks.append({"tiu": {f"{said.part('brake')}_brake": state}})
        else:
            checks.append({"connection": {"radio": "established"}})
    shown = _symbol_checks(draft, events, remarks, at_end) if events else []
    draft.unresolved += remarks.left()
    return [*shown, *checks]


def read_start_interfaces(draft: Draft) -> None:
    for row in draft.case.interfaces.get("start", ()):
        with draft.reading(row.event.whole):
            draft.start_checks += _interface(draft, row, at_end=False)


def read_end(draft: Draft) -> None:
    states = draft.case.states.get("end", [])
    for state in states:
        with draft.reading(joined(*state)):
            draft.end += [Item(joined(*state), check) for check in _end_state(draft, state)]
    last = Line(draft.steps[-1].line.number if draft.steps else draft.case.line, "END CONDITIONS")
    for what, reached in (("mode", draft.mode), ("level", draft.level)):
        if not any(_LISTS.get(state.name.key) == what for state in states):
            draft.warn(last, f"the case gives no end {what}; read as {spoken(draft.values(reached))}")
            draft.end.append(Item(last, {what: reached}))
    for row in draft.case.interfaces.get("end", ()):
        with draft.reading(row.event.whole):
            draft.end += [Item(row.event.whole, check) for check in _interface(draft, row, at_end=True)]
