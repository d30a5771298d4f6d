"""The starting and end conditions of a case: internal states, and states of interfaces."""

from collections.abc import Iterator
from contextlib import contextmanager

from etcs_orchestrator.importer import acts, phrases, stored, symbols, train, values, waivers
from etcs_orchestrator.importer.cells import Line
from etcs_orchestrator.importer.draft import Data, Draft, Item, Known, Remarks, one_or_all, unresolved
from etcs_orchestrator.importer.events import EVENTS, READER
from etcs_orchestrator.importer.matching import Said
from etcs_orchestrator.importer.rows import State
from etcs_orchestrator.importer.states import STATES
from etcs_orchestrator.importer.symbols import Symbols
from etcs_orchestrator.importer.tables import InterfaceRow, StateRow, joined
from etcs_orchestrator.importer.values import NotUnderstood, spoken
from etcs_orchestrator.text.names import LEVELS
from etcs_wire.codes import LEVEL_NAMES, MODE_NAMES

_LISTS = {"ertms/etcsmode": "mode", "ertms/etcslevel": "level"}
_SESSIONS = ("radiocommunicationsession", "communicationsession", "radiosession")
_SESSION_STATES = {"established": "established", "notestablished": "none", "terminated": "none"}
_SIGNALS = ("direction", "signal", "supply", "brake_failure", "metal_mass", "stm_isolated")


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


def _other_state(row: StateRow) -> Data | None:
    name, value = row.name.key, row.value.key
    if row.description.blank:
        if name in _SESSIONS and value in _SESSION_STATES:
            return {"session": _SESSION_STATES[value]}
        if (name, value) == ("traindata", "valid"):
            return {"jru": {"message": 2}, "note": "Train data was validated."}
    return None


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
    elif check:
        draft.start_checks.append(check)
        draft.calls |= check == {"session": "none"}
    else:
        draft.start_checks += stored.at_start(draft, row)


def read_start(draft: Draft) -> None:
    for row in draft.case.states.get("start", ()):
        with draft.reading(joined(*row)):
            _start_state(draft, row)


def _end_list(draft: Draft, row: StateRow, what: str) -> list[Data]:
    """A list at the end means: in each run, the one that the steps have led to."""
    names, checks = _listed(draft, row, what)
    reached = draft.mode if what == "mode" else draft.level
    possible = draft.values(reached)
    if what == "level" and draft.restarted and set(draft.values(draft.mode)) <= {"SB", "NP"}:
        draft.warn(
            row.value.whole, "a level need not be shown before it is validated; read as not observable"
        )
        return [{"not_observable": f"level {spoken(names)}"}]
    if set(names) == set(possible):
        return [{what: reached}, *checks]
    as_at_start = reached == f"${what}" and names == draft.misprinted_start.get(what)
    omits = reached == "$mode" and set(names) < set(possible) and not draft.unforeseen
    if as_at_start or set(names) > set(possible) or omits:
        differs = f"end {what} {spoken(names)}, but the steps lead to {spoken(possible)}"
        draft.warn(row.value.whole, f"{differs}; read as {spoken(possible)}")
        return [{what: reached}, *checks]
    if names == ["NP"]:
        return [{"not_observable": "mode NP"}]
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
    return [check] if (check := _other_state(row)) else stored.at_end(draft, row)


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
        if agreed and meant != due and not (said.off or said.negated):
            witness = "the steps leave" if at_end else "the comment has"
            differs = (
                f"{spoken(meant.ids)} is named, but the order is to {ordered[0]} and {witness} {due.ids[0]}"
            )
            draft.warn(said.line, f"{differs}; read as {due.ids[0]}")
            return due
    comments = [*symbols.beside(said), *([comment] if comment else [])]
    return symbols.narrowed(draft, meant, comments, "not displayed" if said.negated else said.verb)


def _symbol_checks(draft: Draft, events: list[Said], remarks: Remarks, at_end: bool) -> list[Data]:
    comments: list[Said | None] = [*remarks.take("ids")]
    if comments and len(comments) != len(events):
        raise NotUnderstood("the comments do not name one symbol for each that is described")
    exempt = draft.in_modes(mode for said in remarks.take("exempt") for mode in values.modes(said))
    checks = []
    for said, comment in zip(events, comments or [None] * len(events), strict=True):
        meant = _symbol_meant(draft, said, comment, at_end)
        draft.symbols.update(meant.ids)
        if meant.family == "other":
            checks += _state(draft, symbols.as_state(draft, meant), said, at_end)
            continue
        if said.off != said.negated:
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
        if not at_end and "entered_from" not in draft.start:
            draft.known[repr({"dmi": {"shown": shown["shown"]}})] = Known(True)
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


def compare_columns(draft: Draft, row: InterfaceRow, statements: list[Said]) -> None:
    for said in statements:
        directions, interfaces = (one.lower().split("/") for one in EVENTS[said.kind].columns.split())
        by_balise = (
            said.kind == "radio_in" and row.interface.key == "btm" and "nid_message" not in said.line.key
        )
        if set(row.direction.key.split("/")) <= set(directions) and (
            row.interface.key in interfaces or by_balise
        ):
            return
    given = f"{row.direction.whole.text} {row.interface.whole.text}"
    direction, usual = EVENTS[statements[0].kind].columns.replace("/-", "").split()
    taken = f"{direction} {usual.partition('/')[0]}"
    draft.warn(row.direction.whole, f"the event does not go with '{given}'; read as '{taken}'")


def _state(draft: Draft, state: State, said: Said, at_end: bool) -> list[Data]:
    so = said.off == said.negated
    check = state.check if so else state.contrary
    if check is None:
        raise NotUnderstood("the lab cannot check that this is not so")
    if check == {"dmi": {"window": "validation"}}:
        return [{"not_observable": said.line.text}]
    if not at_end:
        draft.known[repr(state.check)] = Known(so)
        if check.get("session") == "established" or check == {"connection": {"radio": "established"}}:
            draft.start |= {} if draft.in_session is not False else {"session": "established"}
    return [check]


def _input(draft: Draft, said: Said, at_end: bool) -> list[Data]:
    """What the train does is brought about at the start, and looked at in the end."""
    if said.kind in ("standstill", "moving"):
        if at_end:
            return [{"speed": {"speed_kmh": 0 if said.kind == "standstill" else {"above": 0}}}]
        draft.start_at(0 if said.kind == "standstill" else train.CRUISE_KMH)
        return []
    if said.kind == "run_at" and not at_end and not said.part("back"):
        draft.start_at(int(said.part("speed")))
        return []
    if said.kind != "desk" and said.kind not in _SIGNALS:
        raise NotUnderstood("this is an event, and no condition")
    action = acts.action(draft, said)
    if at_end:
        if not action.get("train") or "traction_off" in action["train"]:
            raise NotUnderstood("the lab checks this input only at the start")
        return [action]
    if action == {"train": {"cab": "b"}}:
        draft.start["cab"] = "b"
    elif action != {"train": {"cab": "a"}}:
        draft.set_up.append(action)
        draft.unforeseen = True
    return [action] if said.kind == "desk" else []


def _condition(draft: Draft, said: Said, at_end: bool) -> list[Data]:
    if said.part("when") or (said.negated and said.kind not in STATES):
        raise NotUnderstood("an unknown condition")
    if said.kind in STATES:
        return _state(draft, STATES.read(draft, said), said, at_end)
    return _input(draft, said, at_end)


def constrain(draft: Draft, line: Line) -> None:
    """A constraint may say how the train stands at the start."""
    found = READER.statements(line, "i")
    if not found or any(
        said.kind not in ("desk", "standstill", "moving", "run_at", *_SIGNALS) for said in found
    ):
        raise NotUnderstood("an unknown constraint")
    draft.start_checks += [check for said in found for check in _condition(draft, said, at_end=False)]


def _interface(draft: Draft, row: InterfaceRow, at_end: bool) -> list[Data]:
    remarks, events, checks = Remarks(row.comments), [], []
    lines = [] if row.event.key == "notrelevant" or row.event.blank else row.event.lines
    whole = READER.of_cell(row.event, row.direction.key) if lines else []
    each = [READER.statements(line, row.direction.key) for line in lines]
    for line, found in (
        zip(lines, each, strict=True) if all(each) or not whole else [(row.event.whole, whole)]
    ):
        if not found:
            (draft.unresolved_end if at_end else draft.unresolved).append(
                unresolved(line, "an unknown condition")
            )
            continue
        compare_columns(draft, row, found)
        for said in found:
            if said.kind == "symbol" and not said.part("when"):
                events.append(said)
            else:
                checks += _condition(draft, said, at_end)
    shown = _symbol_checks(draft, events, remarks, at_end) if events else []
    draft.unresolved += remarks.left()
    return [*shown, *checks]


@contextmanager
def _reading_end(draft: Draft, line: Line) -> Iterator[None]:
    try:
        yield
    except NotUnderstood as error:
        draft.unresolved_end.append(unresolved(line, str(error)))


def read_start_interfaces(draft: Draft) -> None:
    for row in draft.case.interfaces.get("start", ()):
        with draft.reading(row.event.whole):
            draft.start_checks += _interface(draft, row, at_end=False)


def read_end(draft: Draft) -> None:
    states = draft.case.states.get("end", [])
    for state in states:
        with _reading_end(draft, joined(*state)):
            draft.end += [Item(joined(*state), check) for check in _end_state(draft, state)]
    last = Line(draft.steps[-1].line.number if draft.steps else draft.case.line, "END CONDITIONS")
    for what, reached in (("mode", draft.mode), ("level", draft.level)):
        if not any(_LISTS.get(state.name.key) == what for state in states):
            if draft.unforeseen:
                draft.warn(last, f"the case gives no end {what}; not checked")
                continue
            draft.warn(last, f"the case gives no end {what}; read as {spoken(draft.values(reached))}")
            draft.end.append(Item(last, {what: reached}))
    for row in draft.case.interfaces.get("end", ()):
        with _reading_end(draft, row.event.whole):
            draft.end += [Item(row.event.whole, check) for check in _interface(draft, row, at_end=True)]
