"""Steps in which the device must, or must not, do something."""

from etcs_orchestrator.importer import messages, phrases, symbols, values, waivers
from etcs_orchestrator.importer.draft import Data, one_or_all
from etcs_orchestrator.importer.inputs import ACK_TIME_S
from etcs_orchestrator.importer.messages import PROFILE_MODES
from etcs_orchestrator.importer.sequence import Step, no_brake, where_level_request
from etcs_orchestrator.importer.symbols import Symbols
from etcs_orchestrator.importer.values import NotUnderstood, spoken
from etcs_orchestrator.text.model import listed
from etcs_orchestrator.text.names import ACK_REQUEST
from etcs_wire.codes import MODE_NAMES


def _cause(step: Step) -> Data:
    """The input that an output step leaves to its comment, if any."""
    entry = {"do": step.drive("window")} if step.remarks.take("window") else {}
    if "entered_from" in step.draft.start:
        step.remarks.take("switched")
    elif not step.sequence.caused:
        raise NotUnderstood("nothing that the lab understands causes this output")
    return entry


def _absence(step: Step, meant: Symbols) -> Data:
    """How long a symbol must stay away."""
    if not meant.level_request:
        return {"since": "start"} if meant.family == "ack" else {}
    if step.sequence.caused:
        return {"for": f"{ACK_TIME_S} s"}
    return {"until": f"switch + {ACK_TIME_S + 2} s"}


def _never_shown(step: Step, meant: Symbols, entry: Data) -> Data:
    draft, profile, window = step.draft, step.draft.profile, _absence(step, meant)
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


def _only_if(step: Step, entry: Data) -> Data:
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


def symbol(step: Step) -> Data:
    draft, meant, verb = step.draft, symbols.named(step.said), step.said.part("verb")
    shown = verb == "displayed"
    draft.symbols.update(meant.ids)
    step.sequence.last_symbols = (step.number, dict.fromkeys(meant.ids, int(shown)))
    for comment in step.remarks.take("ids"):
        symbols.compare_comment(draft, comment, meant.ids, f"not {verb}" if step.negated else verb)
    if meant.family == "level" and shown and not step.negated:
        _cross_border(step)
    entry = _cause(step)
    if step.negated and shown:
        return _never_shown(step, meant, entry)
    check = {"dmi": {"shown" if shown else "hidden": meant.in_a_run(draft)}}
    if step.negated:
        return entry | {"expect_no": check}
    check["dmi"] |= symbols.which_ntc(draft, meant) if shown else {}
    entry |= {"expect": step.timed(check), "instead": waivers.symbol_change(draft, meant)}
    if meant.level_request:
        draft.requests |= dict.fromkeys(meant.ids, shown)
    elif meant.family == "mode" and shown:
        draft.mode = draft.choose(meant.names, draft.profile_mode, draft.mode)
    return _only_if(step, entry)


def brake(step: Step) -> Data:
    entry, name = _cause(step), f"{step.said.part('brake')}_brake"
    if not step.negated:
        step.sequence.commanded.add(name)
        return entry | {"expect": step.timed({"tiu": {name: "applied"}})}
    if name in step.sequence.commanded:
        step.sequence.commanded.remove(name)
        return entry | {"expect": {"tiu": {name: "released"}}}
    return entry | {"expect_no": {"tiu": {name: "applied"}}}


def _symbol_record(step: Step, check: Data, bits: dict[str, int], entry: Data) -> Data:
    draft, meant = step.draft, symbols.identified(list(bits))
    draft.symbols.update(bits)
    for comment in step.remarks.take("ids"):
        symbols.compare_comment(draft, comment, list(bits), "recorded")
    # A record holds every symbol, so a wrong bit could pass by chance.
    number, before = step.sequence.last_symbols
    if number == step.number - 1 and before != bits:
        due = ", ".join(f"{name}={bit}" for name, bit in before.items())
        draft.warn(step.said.line, f"step {number} is about {due}, and these bits are not; read as printed")
    if step.negated:
        return entry | {
            "expect_no": {"jru": check | {"symbols": bits}, **(_absence(step, meant) if meant else {})}
        }
    if len(bits) > 1:
        if meant is None or len(set(bits.values())) > 1:
            raise NotUnderstood("nothing says which of these bits is meant in a run")
        bits = {meant.in_a_run(draft): bits[meant.ids[0]]}
    entry |= {"expect": step.timed({"jru": check | {"symbols": bits}})}
    return _only_if(step, entry | {"instead": waivers.symbol_change(draft, meant) if meant else []})


def record(step: Step) -> Data:
    draft, sequence, number = step.draft, step.sequence, int(step.said.part("number"))
    if (named := phrases.RECORD_NAMES.get(step.said.part("name"), number)) != number:
        draft.warn(step.said.line, f"the name is that of JRU message {named}, not {number}; read as {number}")
    given, entry = values.assignments(step.said.part("values")), _cause(step)
    bits = values.symbol_bits(given.pop("DMI_SYMB_STATUS")) if "DMI_SYMB_STATUS" in given else None
    fields: Data = {name: values.value(name, text) for name, text in given.items()}
    if number in (9, 10):
        if number == 9 and sequence.radio_in is not None:
            fields.setdefault("NID_MESSAGE", sequence.radio_in)
        carried = {"message" if name == "NID_MESSAGE" else name: value for name, value in fields.items()}
        fields = {"carries": carried} if carried else {}
    check: Data = {"message": number, **fields}
    if bits:
        return _symbol_record(step, check, bits, entry)
    if step.negated:
        if draft.profile and "M_MODE" in fields:
            modes = [MODE_NAMES.get(code, "?") for code in listed(fields["M_MODE"])]
            if not set(draft.values(draft.profile.mode)) <= set(modes):
                draft.warn(
                    step.said.line, f"M_MODE is {spoken(modes)}, which is not the profile's; read as printed"
                )
        return entry | {"expect_no": {"jru": check}}
    step.remarks.take("recorded", *(["acknowledged"] if number == 11 else []))
    draft.fates += step.remarks.take("fate")
    late = {"within": sequence.radio_within} if number == 10 and sequence.radio_within else {}
    instead = waivers.no_driver(draft) if number == 11 else []
    return entry | {
        "expect": {"jru": check, **late} if late else step.timed({"jru": check}),
        "instead": instead,
    }


def radio_out(step: Step) -> Data:
    draft, sequence = step.draft, step.sequence
    number, content = messages.radio(draft, step.number, step.said)
    step.remarks.take("names_message")
    if number == 147 and sequence.stop_id is not None:
        content.header.setdefault("NID_EM", sequence.stop_id)
    check: Data = {"radio": {"message": number, **content.written()}}
    if (number, sequence.last_input) == (136, "standstill") and not step.negated:
        # Speed, mode and level must be the train's, or it is no report of that standstill.
        check["radio"] = messages.reporting(check["radio"], V_TRAIN=0, M_MODE=draft.mode, M_LEVEL=draft.level)
    sequence.radio_within = None
    if number == 129 and not (sequence.caused or step.negated):
        # The driver causes it. The RBC keeps its answer back if a later step is to send it.
        answers = (phrases.EVENTS.match(row.event.whole) for row in draft.case.steps)
        sequence.withheld = any(
            said and said.kind == "radio_in" and "nid_message=8" in said.part("values").split(";")
            for said in answers
        )
        actions: list[Data] = [{"rbc": {"withhold": [8]}}] if sequence.withheld else []
        actions.append({"enter": {"train_data": {}}})
        step.new_input()
        instead = waivers.train_data_in_post_trip(draft, actions, check) if sequence.withheld else []
        sequence.radio_within = "5 s" if instead else None
        return {"do": actions, "expect": check, "instead": instead}
    entry = _cause(step)
    if step.negated:
        return entry | {"expect_no": check}
    instead = (
        waivers.standstill_report(draft, check)
        if (number, sequence.last_input) == (136, "standstill")
        else []
    )
    sequence.radio_within = "2.5 s" if instead else None
    return entry | {"expect": step.timed(check), "instead": instead}
