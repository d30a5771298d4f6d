"""Steps in which the lab does something: the driver, the train, the trackside, another feature."""

from etcs_orchestrator.importer import acts, messages, symbols, values, vocabulary, waivers
from etcs_orchestrator.importer.draft import Data, Draft, Profile, one_or_all
from etcs_orchestrator.importer.driver import for_stm
from etcs_orchestrator.importer.matching import Said
from etcs_orchestrator.importer.messages import PROFILE_MODES, Content
from etcs_orchestrator.importer.sequence import Sequence, Step, no_brake, where_level_request
from etcs_orchestrator.importer.train import CRUISE_KMH
from etcs_orchestrator.importer.values import NotUnderstood, spoken
from etcs_orchestrator.text.names import RADIO_LEVELS
from etcs_wire.codes import LEVEL_NAMES

ACK_TIME_S = 5  # SUBSET-026 A.3.1. Used for warnings and margins only: a step's own figure counts.
_ROOM_S = 3  # For the request to come, and for a second one to follow it.
_NOW = (0, 32767)
# The lab's own MA ends at 3 km and its track description at 5 km.
_LONG_MA, SHORT_DESCRIPTION, FULL_DESCRIPTION = "6000 m", "5 km", "7 km"
# The messages that can answer one from the train. The lab's RBC sends the first by itself.
ANSWERS = {155: (32,), 156: (39,), 129: (8,), 130: (28, 27), 132: (2, 3, 33), 157: (41, 40), 150: (24,)}
_UNASKED = (32, 39, 28, 27, 41, 40, 6)  # Of these, a case may leave the request unsaid.
_FORESEEN_PACKETS, _FORESEEN_MESSAGES = {12, 15, 21, 27, 41, 80, 136}, (3, 8, 15, 18, 24)


def _ack_time(step: Step, said: Said) -> int:
    draft, text = step.draft, said.part("time")
    if "entered_from" not in draft.start:
        raise NotUnderstood("the time runs from a level transition, and the title tells of none")
    time = draft.ack_seconds = values.seconds(text)
    if not (text.isalpha() or text.isdecimal()):
        draft.warn(said.line, f"'{text} seconds' is misprinted; read as {time} s")
    if time != ACK_TIME_S:
        draft.warn(said.line, f"{time} s, but SUBSET-026 A.3.1 gives {ACK_TIME_S} s; read as {time} s")
    return time


def _no_acknowledgement(step: Step, names: list[str]) -> Data:
    draft = step.draft
    shown = symbols.identified([name for name, pending in draft.requests.items() if pending])
    draft.compare(step.said.line, "the request is for", names, shown.names if shown else [])
    for said in step.remarks.take("too_late"):
        time = step.sequence.overdue_s = _ack_time(step, said)
        return {"wait": f"{time} s", "expect_no": no_brake(draft, "service", "emergency")}
    for said in step.remarks.take("left_pending"):
        draft.compare(said.line, "the area is", values.levels(said), draft.values(draft.order))
    if not draft.order or step.sequence.border_passed:
        raise NotUnderstood("no comment says for how long")
    return {
        "note": "The driver's time starts at the border, not at the request.",
        "wait": f"{ACK_TIME_S + _ROOM_S + 1} s",
        "expect_no": one_or_all(no_brake(draft, "service")),
    }


def _request(step: Step) -> symbols.Symbols:
    draft, said = step.draft, step.said
    if said.part("symbol"):
        request = symbols.identified([said.part("symbol").upper()])
        if request is None or request.family != "ack":
            raise NotUnderstood("that symbol asks for no acknowledgement")
        return request
    due = draft.values(draft.order or ("$level" if "entered_from" in draft.start else draft.level))
    return symbols.of_family("ack", values.levels(said) or values.modes(said) or due)


def acknowledge(step: Step) -> Data:
    draft, sequence = step.draft, step.sequence
    request = _request(step)
    if step.negated:
        return _no_acknowledgement(step, request.names)
    step.remarks.take("acknowledged")
    draft.acknowledged.update(request.names)
    if request.level_request:
        sequence.before_next_input = [
            one for one in sequence.before_next_input if "acknowledge" not in one["do"]
        ]
    action: Data = {"acknowledge": request.in_a_run(draft)}
    asleep = waivers.no_driver(draft, *request.ids)
    actions = [action | {"unless": {"mode": "SL"}} if asleep else action]
    # Coming from a level without supervision, OS and LS begin at the border and ask too (5.9, 5.19).
    if draft.start.get("entered_from") in ("L0", "LNTC") and (modes := draft.in_modes(["OS", "LS"])):
        actions.append({"acknowledge": "ack $mode", "when": {"mode": one_or_all(modes)}})
    entry: Data = {"do": one_or_all(actions), "instead": asleep}
    if "service_brake" in sequence.commanded and draft.ack_seconds:
        since = f"switch + {draft.ack_seconds + 1} s"
        # One check for both brakes, which still holds where the emergency brake stands in (3.14.1.2).
        held: list[Data] = [
            {"tiu": {"service_brake": "released", "emergency_brake": "applied"}, "since": since}
        ]
        if draft.in_modes(["TR"]):
            tripped = {"tiu": {"service_brake": "released"}, "since": since, "when": {"mode": "TR"}}
            held = (
                [held[0] | {"unless": {"mode": "TR"}}, tripped]
                if draft.values("$mode") != ["TR"]
                else [tripped]
            )
        note = "Neither time nor standstill releases the brake, and the emergency brake does not join it."
        stop = {} if sequence.last_input == "standstill" else {"do": {"drive": "stop"}}
        step.before.append({"note": note, **stop, "wait": "4 s", "expect_no": one_or_all(held)})
    for said in step.remarks.take("in_time"):
        time = _ack_time(step, said)
        entry["at"] = f"T0 + {max(1, time - _ROOM_S)} s"
        entry["expect_no"] = no_brake(
            draft, "service", "emergency", since="start", until=f"switch + {time + 2} s"
        )
    step.new_input()
    sequence.driver_action = vocabulary.ACK_CODES[request.names[0]] if len(request.names) == 1 else None
    sequence.settled = f"step {step.number} + 3 s"
    draft.unforeseen |= not request.level_request
    return entry


def standstill(step: Step) -> Data:
    step.new_input()
    step.draft.speed_kmh = 0
    return {"do": {"drive": "stop"}}


def moving(step: Step) -> Data:
    if step.remarks.take("window"):
        return {"do": step.drive("window")}
    step.new_input()
    step.draft.unforeseen = True
    return acts.under_way(step, {"drive": {"speed": f"{CRUISE_KMH} km/h", "reach": True}})


def _shorten_description(draft: Draft, contents: list[Content], packets: dict[int, Data]) -> None:
    """Either profile that ends short must reject the MA by itself (3.7.2.3), so each is also tried alone."""
    authority = packets.get(12) or packets.get(15)
    if not (authority and 21 in packets and 27 in packets) or "L_ENDSECTION" in authority:
        raise NotUnderstood("a short track description needs packets 21 and 27, and an MA of free length")
    authority["L_ENDSECTION"] = _LONG_MA
    draft.offer("short", ["both", "gradients", "speeds"])
    for content in contents:
        for number, other in ((21, "speeds"), (27, "gradients")):
            if packet := content.packet(number):
                at = content.packets.index(packet)
                content.packets[at : at + 1] = [
                    packet | {"length": SHORT_DESCRIPTION, "unless": {"short": other}},
                    packet | {"length": FULL_DESCRIPTION, "when": {"short": other}},
                ]


def _profile_mode(step: Step, packet: Data, allowed: list[str]) -> str:
    """The mode of a profile. If the document leaves it open, each is a run."""
    step.remarks.take("other_mode")
    fixed = packet.get("M_MAMODE", [])
    codes = fixed if isinstance(fixed, list) else [fixed]
    if any(code not in range(len(PROFILE_MODES)) for code in codes) or set(allowed) - set(PROFILE_MODES):
        raise NotUnderstood("a mode profile is for OS, LS or SH")
    options = [PROFILE_MODES[code] for code in codes] or allowed or ["OS", "LS", "SH"]
    packet["M_MAMODE"] = mode = step.draft.offer("profile", options)
    return mode


def _follow_order(step: Step, packet: Data) -> None:
    draft, code = step.draft, packet.get("M_LEVELTR")
    if not isinstance(code, int) or code not in LEVEL_NAMES or "D_LEVELTR" not in packet:
        raise NotUnderstood("packet 41 needs a fixed M_LEVELTR and D_LEVELTR")
    draft.order = LEVEL_NAMES[code]
    step.sequence.immediate_order, step.sequence.border_passed = packet["D_LEVELTR"] in _NOW, False
    if step.sequence.immediate_order:
        draft.level_until = draft.level_until or f"step {step.number}"
    if step.sequence.immediate_order and (guard := where_level_request(draft, [draft.order])) is not None:
        step.sequence.before_next_input.append(guard | {"do": {"acknowledge": f"ack {draft.order}"}})


def _sent(step: Step, contents: list[Content]) -> Data:
    """Settles what the packets leave open. Returns the action, still empty, for the caller to fill."""
    draft = step.draft
    action: Data = {}
    step.new_input()
    packets = {packet["packet"]: packet for content in contents for packet in content.packets}
    for content in contents:
        for packet in content.packets:
            draft.sent.add(step.number, packet)
    draft.unforeseen |= not packets.keys() <= _FORESEEN_PACKETS
    draft.area_reached &= packets.keys().isdisjoint((39, 68, 88))
    draft.tsr_reached &= 65 not in packets
    step.sequence.settled = f"step {step.number} + 3 s"
    draft.fates += step.remarks.take("fate")
    if step.remarks.take("short_description") or (draft.short_description and packets.keys() & {12, 15}):
        draft.short_description = True
        _shorten_description(draft, contents, packets)
    if 80 in packets:
        allowed = [mode for content in contents for mode in content.profile_modes]
        mode = _profile_mode(step, packets[80], allowed)
        draft.profile = Profile(step.number, step.said.line, action, mode, packets[80].get("D_MAMODE") == 0)
    if 41 in packets:
        _follow_order(step, packets[41])
    return action


def balise(step: Step) -> Data:
    draft = step.draft
    contents = messages.telegrams(draft, step.number, step.said)
    messages.drop_names(step.remarks, None, contents)
    announced = draft.sent.packets.pop(5, None) is not None
    action = _sent(step, contents)
    action["balise"] = messages.group(contents)
    # While linking is in use, any other linked group would be ignored (3.4.4.4.2).
    if announced and not any(one.header.keys() & {"NID_BG", "Q_LINK"} for one in contents):
        action["balise"]["at"] = "link"
    draft.speed_kmh, step.sequence.last_message = draft.speed_kmh or CRUISE_KMH, 6
    step.sequence.urgent = True
    return {"do": action}


def stm_in(step: Step) -> Data:
    step.new_input()
    step.draft.install(step.said)
    step.draft.unforeseen = True
    return {"do": {"stm": messages.stm(step.draft, step.said) | for_stm(step.said)}}


def keep_back_answers(sequence: Sequence) -> None:
    """What a step is to send, the RBC must not have sent by itself."""
    asked: set[int] = set()
    for said, _ in sequence.coming:
        number = messages.number_of(said) if said.kind in ("radio_in", "radio_out") else None
        if said.kind == "radio_out" and not said.negated and said is not sequence.coming[0].said:
            asked.add(number or 0)
        asked |= (
            {132} if said.part("button") == "start" else {129} if said.kind == "enter_train_data" else set()
        )
        for request, answers in (*ANSWERS.items(), (0, (6,))):
            if said.kind == "radio_in" and number in answers and (request in asked or number in _UNASKED):
                sequence.kept_back.add(answers[0])
    if sequence.kept_back:
        note = "The steps send the RBC's answers."
        sequence.before_next_input.append(
            {"note": note, "do": {"rbc": {"withhold": sorted(sequence.kept_back)}}}
        )


def loop(step: Step) -> Data:
    content = messages.loop(step.draft, step.number, step.said)
    step.remarks.take("same_loop")
    action = _sent(step, [content])
    action["loop"] = content.written()
    step.draft.start["euroloop"], step.sequence.last_message = True, 7
    return {"do": action}


def _lift_obstacle(step: Step, how: str) -> None:
    if step.draft.profile:
        # A device that merely takes its time over the message must not look like one that rejects it.
        step.before.append({"wait": "2 s"})
        step.draft.profile.obstacle_gone = how


def radio_in(step: Step) -> Data:
    draft, sequence = step.draft, step.sequence
    if step.interface != "rtm" and not (messages.number_of(step.said) or step.said.part("rbc")):
        if step.interface != "btm":
            raise NotUnderstood("nothing says who sends it")
        return balise(step)
    number, content = messages.radio(draft, step.number, step.said)
    if number >= messages.FROM_TRAIN:
        raise NotUnderstood(f"message {number} is sent by the train")
    messages.drop_names(step.remarks, number, [content])
    sender = values.far_end(step.said)
    if not (set(draft.values(draft.level)) <= set(RADIO_LEVELS) or draft.calls or sender):
        draft.start["session"] = "established"
    first = not sequence.caused
    action, instead = _sent(step, [content]), []
    sequence.radio_in, sequence.last_message, sequence.urgent = number, 9, number in (15, 16)
    draft.unforeseen |= number not in _FORESEEN_MESSAGES
    if number == 8 and sequence.withheld:
        if content.written():
            raise NotUnderstood("the RBC makes this acknowledgement itself, so it takes no fixed values")
        sequence.withheld = False
        _lift_obstacle(step, "With the train data acknowledged")
        return {"do": {"rbc": {"release": [8]}}}
    if number == 15:
        step.remarks.take("stop_beyond_profile")
        content.header.setdefault("D_EMERGENCYSTOP", "600 m ahead")
        sequence.stop_id = content.header.setdefault("NID_EM", 1)
        if first and (instead := waivers.conditional_stop(draft)):
            trip = [{"procedure": "trip"}, {"procedure": "post_trip"}]
            draft.tripped_for = "PT"
            sequence.before_next_input.append({"when": {"mode": "PT"}, "do": trip, "expect": {"mode": "PT"}})
    elif number == 16:
        sequence.stop_id = content.header.get("NID_EM")
    elif number == 18 and sequence.stop_id is not None:
        content.header.setdefault("NID_EM", sequence.stop_id)
        _lift_obstacle(step, "With the stop revoked")
    action["radio"] = {"message": number, **content.written(), **sender}
    if step.said.part("urgent"):
        if normal := waivers.high_priority(draft, number):
            instead = normal
        else:
            action["radio"]["high_priority"] = True
    return {"do": action, "instead": instead}


def _change_by_profile(step: Step, named: list[str]) -> Data:
    draft, profile = step.draft, step.draft.profile
    if profile is None or set(named) - set(PROFILE_MODES) or step.said.part("from"):
        raise NotUnderstood("the lab knows this procedure only for a mode profile that has been sent")
    for said in step.remarks.take("by_profile"):
        draft.compare(said.line, "a change to", values.modes(said), named)
    if "loop" in profile.action:
        step.remarks.take("past_main_group")  # The profile of a loop begins beyond that group.
    sent = draft.values(profile.mode)
    if set(named) < set(sent):
        draft.warn(step.said.line, f"the profile may be {spoken(sent)}; read as only {spoken(named)}")
        draft.alternatives["profile"] = sent = named
    mode = profile.mode if set(sent) <= set(named) else draft.choose(named)
    request = f"ack {mode}"
    step.before.append(
        {
            "note": "The change of mode, by way of the acknowledgement area.",
            "do": step.drive("ack_area"),
            "expect": [{"dmi": {"shown": request}}, {"jru": {"message": 21, "symbols": {request: 1}}}],
            "mark": "in_area",
        }
    )
    draft.mode, profile.outcome = mode, "accept"
    gone = {"dmi": {"hidden": request}}
    if profile.at_train:  # Then the mode may change before the acknowledgement (5.7.3, 5.9.3, 5.19.3).
        return {"do": {"acknowledge": request}, "expect": gone}
    changed = [{"mode": mode}, {"jru": {"message": 1, "M_MODE": mode}}]
    return {"do": {"acknowledge": request}, "expect": [*changed, gone], "mark": "acknowledged"}


def _post_trip(step: Step, named: list[str]) -> Data:
    draft = step.draft
    if (values.modes(step.said, "from"), named) != (["TR"], ["PT"]) or step.said.part("condition") not in (
        "",
        "7",
    ):
        raise NotUnderstood("the lab knows this procedure only from TR to PT, by transition [7]")
    step.new_input()
    draft.mode, draft.mode_until = "PT", draft.mode_until or f"step {step.number}"
    if draft.profile and "radio" in draft.profile.action:
        draft.profile.obstacle_gone = "In PT"
    released = {"tiu": {"emergency_brake": "released"}}
    return {
        "do": {"procedure": "post_trip"},
        "expect": [{"mode": "PT"}, {"jru": {"message": 11, "M_DRIVERACTIONS": 2}}, released],
    }


# The procedures of other features that a step may refer to.
_PROCEDURES = {"4060300": _change_by_profile, "5110200.tc13": _post_trip}


def use(step: Step) -> Data:
    procedure = _PROCEDURES.get(step.said.part("reference"))
    if procedure is None:
        raise NotUnderstood("the lab does not know that procedure")
    return procedure(step, values.modes(step.said))
