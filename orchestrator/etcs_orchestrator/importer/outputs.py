"""Steps in which the device must, or must not, do something."""

from etcs_orchestrator.importer import messages, symbols, values, waivers
from etcs_orchestrator.importer.draft import Data, one_or_all
from etcs_orchestrator.importer.driver import for_stm
from etcs_orchestrator.importer.grammar import A_LEVEL, A_MODE
from etcs_orchestrator.importer.inputs import ACK_TIME_S, ANSWERS
from etcs_orchestrator.importer.matching import Phrases
from etcs_orchestrator.importer.messages import PROFILE_MODES
from etcs_orchestrator.importer.rows import State
from etcs_orchestrator.importer.sequence import Step, no_brake, where_level_request
from etcs_orchestrator.importer.states import CONNECTING, ENDING, STATES
from etcs_orchestrator.importer.symbols import Symbols
from etcs_orchestrator.importer.train import CRUISE_KMH
from etcs_orchestrator.importer.values import NotUnderstood, spoken
from etcs_orchestrator.text.names import ACK_REQUEST
from etcs_wire.tables import etcs

# M_TRACKCOND (SUBSET-026 7.5.1.77), by the symbols and commands that it brings.
_CONDITIONS = (
    "TC10 TC11",
    "TC36 TC37",
    "TC35",
    "TC01 TC02 TC03 TC04 TC05 pantograph",
    "TC12",
    "TC19 TC20 TC21 TC22 air_flaps",
    "TC17 TC18 regenerative_brake",
    "TC15 TC16 eddy_current_service_brake",
    "TC13 TC14 magnetic_shoe_brake",
    "TC06 TC07 TC08 TC09 main_switch",
    "eddy_current_emergency_brake",
)
_TRACTION = [f"TC{number}" for number in range(23, 35)]  # Two for each M_VOLTAGE.
_ORIGINS = Phrases(level=A_LEVEL, mode=A_MODE)
_OPENING = (155, 159, 157, 129, 153)  # The messages of a session that is being set up.


def absence(step: Step, meant: Symbols) -> Data:
    """How long a symbol must stay away."""
    if not meant.level_request:
        return {"since": "start"} if meant.family == "ack" and not step.draft.acknowledged else {}
    if step.sequence.caused:
        return {"for": f"{ACK_TIME_S} s"}
    return {"until": f"switch + {ACK_TIME_S + 2} s"}


def _announced_by(step: Step, name: str) -> int | None:
    """The packet behind a symbol or command. It is made to fit, if the case has left its kind free."""
    sent = step.draft.sent
    if name in _TRACTION:
        sent.settle(39, "M_VOLTAGE", _TRACTION.index(name) // 2)
        return 39
    for code, names in enumerate(_CONDITIONS):
        if name in names.split():
            sent.settle(68, "M_TRACKCOND", code)
            return 68
    return 88 if name == "LX01" else None


def approach(step: Step, names: list[str]) -> Data:
    """A device chooses how early it announces an area, so it has until the train is there (5.18)."""
    draft, sequence = step.draft, step.sequence
    packet = _announced_by(step, names[0])
    metres = draft.sent.metres_to(packet) if packet and not draft.area_reached else None
    if not packet or metres is None or "since" in sequence.allowed:
        return {}
    standing, draft.speed_kmh = not draft.speed_kmh, draft.speed_kmh or CRUISE_KMH
    seconds = 3.6 * metres / draft.speed_kmh + (10 if standing or sequence.last_input == "approach" else 1.5)
    sent_in = draft.sent.steps[packet]
    sequence.allowed = {"since": f"step {sent_in}" if sent_in else "start", "within": f"{seconds:.0f} s"}
    sequence.watched = {"for": f"{seconds:.0f} s"}
    return {"do": {"drive": {"speed": f"{CRUISE_KMH} km/h"}}} if standing else {}


def _never_shown(step: Step, meant: Symbols, entry: Data) -> Data:
    draft, profile, window = step.draft, step.draft.profile, absence(step, meant)
    ids, further = meant.ids, []
    if meant.level_request:
        step.remarks.take("no_request")
        further = no_brake(draft, "service", **window)
        due = draft.values(draft.order or draft.level)
        if not set(due) <= set(meant.names):
            draft.warn(
                step.said.line,
                f"the transition is to {spoken(due)}, not {spoken(meant.names)}; read as printed",
            )
    elif profile and set(meant.names) <= set(PROFILE_MODES):
        profile.outcome, sent = "reject", draft.values(profile.mode)
        if not set(sent) <= set(meant.names):
            draft.warn(
                step.said.line, f"the profile is for {spoken(sent)}, not {spoken(meant.names)}; read as both"
            )
        # An accepted profile shows as a request in some modes, and as the new mode in others.
        ids = list(dict.fromkeys([*ids, *(ACK_REQUEST[mode] for mode in sent)]))
        further = [{"mode": profile.mode, **window}]
        for said in step.remarks.take("ack_area"):
            if said.part("levels"):
                draft.compare(said.line, "a change to", values.levels(said), draft.values(draft.level))
            if not set(draft.values(draft.mode)) <= {"TR", "PT"}:  # There the train is in the area already.
                entry = {"do": step.drive("ack_area")}
    return entry | {"expect_no": one_or_all([{"dmi": {"shown": one_or_all(ids)}, **window}, *further])}


def _cross_border(step: Step) -> None:
    """A new level is displayed at the border, though no step says that the train goes there."""
    draft, sequence = step.draft, step.sequence
    if not draft.order or sequence.border_passed:
        return
    if not sequence.immediate_order:
        if "level_order" in draft.start:
            # Short, since the train has to pass the border before it reaches what lies beyond.
            draft.start["level_order"]["window"] = "30 m"
        if (guard := where_level_request(draft, draft.values(draft.order))) is not None:
            step.before.append(guard | {"do": [step.drive("window"), {"acknowledge": f"ack {draft.order}"}]})
        step.before.append({"do": step.drive("border"), "mark": "border"})
        draft.level_until = draft.level_until or "border"
    sequence.border_passed, draft.level = True, draft.order
    if draft.profile:
        draft.profile.obstacle_gone = f"In {draft.order}"


def only_if(step: Step, entry: Data) -> Data:
    """A step for one of several target levels must not happen for the others."""
    for said in step.remarks.take("only_if"):
        named, targets = values.levels(said), step.draft.values(step.draft.order)
        if not set(named) <= set(targets) or not step.sequence.border_passed or step.sequence.immediate_order:
            raise NotUnderstood(f"no announced transition to {spoken(named)} has taken place")
        if others := [level for level in targets if level not in named]:
            never = entry["expect"] | {"since": "start", "until": "border + 1.5 s"}
            step.after.append({"when": {"to": one_or_all(others)}, "expect_no": never})
            entry["when"] = {"to": one_or_all(named)}
    return entry


def _rules_apply(step: Step, meant: Symbols) -> bool:
    """Whether a step is about the coming or going of a symbol for which the lab has waivers and controls."""
    said, draft = step.said, step.draft
    if meant.family == "other" or said.part("still") or said.part("ended") or (said.negated and said.off):
        return False
    if said.off or len(meant.names) > 1:
        return True
    state = symbols.as_state(draft, meant)
    known = draft.known.get(repr(state.check))
    if said.negated:
        return not (known.so if known else state.usual) or (meant.family == "mode" and bool(draft.profile))
    so = known.so and known.cause != step.sequence.inputs if known else state.usual
    return so is False or (meant.family == "brake" and not known and so is None)


def symbol(step: Step) -> Data:
    draft, said, shown = step.draft, step.said, not step.said.off
    comments = [*symbols.beside(said), *step.remarks.take("ids")]
    meant = symbols.narrowed(
        draft, symbols.named(said), comments, f"not {said.verb}" if step.negated else said.verb
    )
    draft.symbols.update(meant.ids)
    number, bits = step.sequence.last_symbols
    bits = bits if number == step.number else {}
    step.sequence.last_symbols = (step.number, bits | dict.fromkeys(meant.ids, int(shown)))
    if meant.family == "level" and shown and not step.negated:
        _cross_border(step)
    if not _rules_apply(step, meant):
        entry = approach(step, meant.ids) if shown else {}
        if meant.family in ("level", "mode") and shown and not step.negated:
            draft.reach(meant.family, meant.names)
        return entry | step.state(symbols.as_state(draft, meant))
    entry = step.cause()
    if step.negated:
        return _never_shown(step, meant, entry)
    name = meant.in_a_run(draft)
    check = step.timed({"dmi": {"shown" if shown else "hidden": name}})
    check["dmi"] |= symbols.which_ntc(draft, meant) if shown else {}
    step.learn({"dmi": {"shown": name}}, shown, check)
    entry |= {"expect": check, "instead": waivers.symbol_change(draft, meant)}
    if meant.level_request:
        draft.requests |= dict.fromkeys(meant.ids, shown)
    elif meant.family == "mode" and shown:
        draft.mode = draft.choose(meant.names, draft.profile_mode, draft.mode)
    elif meant.family == "level" and shown and not draft.order:
        draft.reach("level", meant.names)
    return only_if(step, entry)


def _not_observable(step: Step, reason: str) -> Data:
    line = step.said.line
    if step.said.part("when"):
        raise NotUnderstood(f"{reason}, so it cannot be timed")
    step.draft.warn(line, f"{reason}; read as not observable, which the result counts as waived")
    return step.cause() | {"expect": {"not_observable": "NOT " * bool(step.said.part("lead")) + line.text}}


def stored_data(step: Step) -> Data:
    return _not_observable(step, "no interface shows stored data")


def state(step: Step) -> Data:
    """Any of the table of states."""
    meant, said, entry = STATES.read(step.draft, step.said), step.said, {}
    if name := next(iter(meant.check.get("tiu", ())), None):
        on = said.off == said.negated
        (step.sequence.commanded.add if on else step.sequence.commanded.discard)(name)
        entry = {} if said.off else approach(step, [name])
    if said.kind.startswith(("stm_", "no_stm", "ntc_")):
        step.draft.install(said)
    if meant.check == {"dmi": {"window": "validation"}} and not (said.off or said.negated):
        return _not_observable(step, "a DMI need not report this window")
    entry |= step.state(meant)
    sequence, expected = step.sequence, entry.get("expect", {})
    if sequence.urgent and not sequence.allowed and expected == {"tiu": {"emergency_brake": "applied"}}:
        expected["within"] = "1 s"  # SUBSET-041 5.2.1.1, 5.2.1.6, 5.2.1.13
    return entry


def change(step: Step) -> Data:
    """The level or the mode, by the JRU and the DMI together."""
    said, draft = step.said, step.draft
    what = "level" if said.part("levels") else "mode"
    (name,) = values.levels(said) or values.modes(said) or ["TR"]
    if origin := _ORIGINS.match(said.piece("origin")):
        names = values.levels(origin) or values.modes(origin)
        if origin.kind != what or not symbols.was_so(draft, what, names):
            raise NotUnderstood(f"the {what} before this is not {spoken(names)} in every run")
    if what == "level" and not step.negated:
        _cross_border(step)
    usual = symbols.was_so(draft, what, [name])
    if draft.values(getattr(draft, what)) != [name]:
        draft.known.pop(repr({what: name}), None)  # The train has left it since.
    entry = step.state(State({what: name}, usual=usual))
    if not step.negated:
        draft.reach(what, [name])
    return entry


def unchanged(step: Step) -> Data:
    draft, what = step.draft, step.said.part("what")
    entry, name = step.cause(), getattr(draft, what)
    if step.negated or draft.before.get(what) != name:
        raise NotUnderstood(f"nothing says which {what} is meant")
    return entry | {"expect_still": {what: name}}


def _allow_for_session(step: Step, number: int) -> None:
    """A message that ends an exchange with the RBC has the time for all of it."""
    sequence, draft = step.sequence, step.draft
    if sequence.last_input == "radio_in" and sequence.radio_in != 24:
        return
    if number in _OPENING and (number in (155, 159) or draft.in_session is False):
        sequence.allow(CONNECTING)
    elif number == 156 and sequence.last_input not in ("radio_in", "balise"):
        sequence.allow(ENDING)


def radio_event(step: Step) -> Data:
    ends = bool(step.said.part("end"))
    if not step.negated:
        step.sequence.allow(ENDING if ends else CONNECTING)
        step.draft.calls |= not ends
    return step.message(
        {"radio": {"event": "disconnect" if ends else "connect", **values.far_end(step.said)}}
    )


def stm_out(step: Step) -> Data:
    step.draft.install(step.said)
    return step.message({"stm": messages.stm(step.draft, step.said) | for_stm(step.said)})


def _silence(step: Step) -> Data | None:
    """For "No message is sent", where the words or the columns say that the radio is meant."""
    said = step.said
    if not said.negated or any(map(said.part, ("number", "name", "title", "values", "packets"))):
        return None
    if step.interface != "rtm" and not said.part("rbc") and "radio" not in said.line.key:
        raise NotUnderstood("nothing says on which interface")
    every = [number for number in sorted(etcs.MESSAGES) if number >= messages.FROM_TRAIN]
    return step.message({"radio": {"message": every, **values.far_end(said)}})


def radio_out(step: Step) -> Data:
    draft, sequence = step.draft, step.sequence
    if entry := _silence(step):
        return entry
    number, content = messages.radio(draft, step.number, step.said)
    step.remarks.take("names_message")
    messages.drop_names(step.remarks, number, [content])
    sequence.radio_out, sequence.last_message = number, 10
    if not step.negated:
        _allow_for_session(step, number)
        draft.calls |= number == 155
        if number == 158 and (text := draft.sent.last(72, 76)):
            draft.sent.settle(text, "Q_TEXTREPORT", 1)
        elif number == 156 and draft.sent.steps.get(42) == sequence.cause_step:
            draft.sent.settle(42, "Q_RBC", 0)
    if number == 147 and sequence.stop_id is not None:
        content.header.setdefault("NID_EM", sequence.stop_id)
    check: Data = {"radio": {"message": number, **content.written(), **values.far_end(step.said)}}
    if (number, sequence.last_input) == (136, "standstill") and not step.negated:
        # Speed, mode and level must be the train's, or it is no report of that standstill.
        check["radio"] = messages.reporting(check["radio"], V_TRAIN=0, M_MODE=draft.mode, M_LEVEL=draft.level)
    sequence.radio_within = None
    if number == 129 and not (sequence.caused or step.negated):
        # The driver causes it. The RBC keeps its answer back if a later step is to send it.
        sequence.withheld = any(
            one.said.kind == "radio_in" and messages.number_of(one.said) == 8 for one in sequence.coming
        )
        actions: list[Data] = [{"rbc": {"withhold": [8]}}] if sequence.withheld else []
        actions.append({"enter": {"train_data": {}}})
        step.new_input()
        instead = waivers.train_data_in_post_trip(draft, actions, check) if sequence.withheld else []
        sequence.radio_within = "5 s" if instead else None
        return {"do": actions, "expect": check, "instead": instead}
    entry = step.message(check)
    if step.negated:
        return entry
    if number in ANSWERS and sequence.kept_back.isdisjoint(ANSWERS[number]):
        # The lab's RBC answers at once, and what follows from that takes one more response.
        entry["expect"] |= sequence.allowed
        sequence.allow(f"{float(sequence.allowed.get('within', '1.5 s').split()[0]) + 2:g} s")
        entry["expect"].setdefault("within", "1.5 s")
    instead = (
        waivers.standstill_report(draft, check)
        if (number, sequence.last_input) == (136, "standstill")
        else []
    )
    sequence.radio_within = "2.5 s" if instead else None
    return entry | {"instead": instead}
