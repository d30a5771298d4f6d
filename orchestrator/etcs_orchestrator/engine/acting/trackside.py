"""Lays balises and loops in front of the train, and speaks through the RBC."""

from itertools import islice

from etcs_orchestrator.engine.acting import driving
from etcs_orchestrator.engine.lab import RESPONSE_MS, Cause, Group, Lab, Place, Script
from etcs_orchestrator.engine.problems import Undecided, Unmet
from etcs_orchestrator.scenario import identities, messages
from etcs_orchestrator.scenario.actions import BaliseGroup, Loop, RadioMessage
from etcs_orchestrator.scenario.filling import Setting
from etcs_orchestrator.scenario.survey import decoded, valid_part
from etcs_orchestrator.text.names import STMS
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record

_SPACING_MM = 3000
READ_BY_MM = 1300  # Response times count from this far past a group (SUBSET-041 5.2.1.1).
_GROUPS_IN_MIND = 32  # A train reports one of the last eight that it has passed (3.6.2.2.2).
_LEAD_MS = 300  # Laying a group takes two cycles, and the train moves on meanwhile.


def setting(lab: Lab, reference_mm: int = 0) -> Setting:
    """A message's distances count the way that the train faces, so for cab B the track is mirrored."""
    facing = lab.track.facing
    return Setting(
        ntc={name: lab.profile.ntc(name) for name in STMS},
        front_mm=facing * lab.front_mm,
        reference_mm=facing * reference_mm,
        nominal=facing == lab.track.nominal,
        onward=facing == lab.track.axis,
        places={name: facing * place.position_mm for name, place in lab.track.places.items()},
        can_run=lab.mode not in ("TR", "PT"),
    )


def note(lab: Lab, record: Record, used: Setting) -> None:
    facing = lab.track.facing
    for name, position_mm in messages.places_in(record, used).items():
        lab.track.places[name] = Place(facing * position_mm, facing * used.reference_mm)
    for packet in record.get("packets", ()):
        if "Q_NVLOCACC" in packet:
            lab.track.location_accuracy_mm = 1000 * packet["Q_NVLOCACC"]
        if "D_RBCTR" in packet:
            lab.track.accepting = packet["NID_C"], packet["NID_RBC"]
        if "Q_LOOPDIR" in packet:  # It is relative to the group that announces the loop.
            lab.track.loop_nominal = facing if bool(used.q_dir) == bool(packet["Q_LOOPDIR"]) else -facing


def note_group(lab: Lab, nid_lrbg: int, group: Group) -> None:
    """The latest comes last."""
    lab.track.groups.pop(nid_lrbg, None)
    lab.track.groups[nid_lrbg] = group


def tell_border(lab: Lab) -> None:
    """The RBCs have no map, so the lab says where the last handover order puts the border."""
    track = lab.track
    if track.accepting:
        border_mm = track.places["handover"].position_mm
        recent = islice(reversed(track.groups.items()), _GROUPS_IN_MIND)
        beyond = {nid: track.facing * (border_mm - group.position_mm) for nid, group in recent}
        border = pb.RbcOrder.Border(nid_c=track.accepting[0], nid_rbc=track.accepting[1], beyond_mm=beyond)
        lab.board.post("rbc", pb.Frame(rbc_order=pb.RbcOrder(border=border)))


def _just_ahead(lab: Lab, way: int) -> int:
    motion = lab.seen.motion
    return motion.antenna_mm + way * (1000 + abs(motion.speed_mm_s) * _LEAD_MS // 1000)


def _positions(lab: Lab, group: BaliseGroup, way: int, reference: int) -> list[int]:
    """Where each balise goes. Linking announces the place of the reference balise."""
    offsets = [
        lab.track.nominal * _SPACING_MM * index for index in range(len(group.telegrams) or group.count)
    ]
    if group.at:
        first = driving.place(lab, group.at).position_mm - (
            offsets[reference] if group.at.place == "link" else 0
        )
    else:
        first = _just_ahead(lab, way) - (0 if way == lab.track.nominal else offsets[-1])
    return [first + offset for offset in offsets]


def _to_resend(record: Record, group: BaliseGroup) -> list[Record]:
    """A direction that the lab chose is chosen anew, since the train may have changed cabs by then."""
    given = [packet for balise in (group, *group.telegrams) for packet in balise.packets]
    chosen = not any(key.upper() == "Q_DIR" for packet in given for key in packet)
    return [{k: v for k, v in packet.items() if k != "Q_DIR" or not chosen} for packet in record["packets"]]


def pass_group(lab: Lab, group: BaliseGroup) -> Script[tuple[Cause, BaliseGroup]]:
    """Also returns the group with every free value fixed, for `resend`."""
    # In post trip only backing is allowed (4.4.14.1.3).
    track = lab.track
    way = -track.facing if lab.mode == "PT" else driving.way_of_travel(lab)
    # Distances count from the balise numbered 0, wherever it lies (3.4.2.2.1).
    numbers = messages.balise_numbers(group)
    reference = numbers.index(min(numbers))
    positions = _positions(lab, group, way, reference)
    track.last_nid_bg += 1
    nid_bg = identities.MAIN_SIGNAL_GROUP if group.at and group.at.place == "link" else track.last_nid_bg
    used = setting(lab, positions[reference])
    try:
        made = messages.telegrams(group, nid_bg, used)
    except ValueError as error:
        raise Undecided(f"cannot make the balise group: {error}") from None
    laid, fixed = pb.TrackOrder(), group.model_copy(deep=True)
    for index, balise in enumerate(made):
        if balise is None:
            continue
        record, data = balise
        laid.balises.add(position_mm=positions[index], data=data)
        note(lab, record, used)
        if record and len(made) > 1:
            nid_lrbg = record["NID_C"] << 14 | record["NID_BG"]
            nominal = track.facing if used.q_dir else -track.facing
            note_group(lab, nid_lrbg, Group(positions[reference], nominal, track.facing))
        if record and (fixed.telegrams or not index):
            (fixed.telegrams[index] if fixed.telegrams else fixed).packets = _to_resend(record, group)
    fixed.at, track.last_laid_mm = None, positions
    tell_border(lab)
    cause = yield from lab.send("balise", pb.Frame(track_order=laid), "the laying of the group")
    if group.lay_only:
        return cause, fixed
    last = max(positions, key=lambda position: way * position)
    yield from driving.roll(lab, way)
    yield from driving.move_until(
        lab, lambda: way * (lab.seen.motion.antenna_mm - last) > 0, "the balise group"
    )
    read = [sight for sight in lab.seen.channels["balise_in"][-8:] if sight.t_ms >= cause.start_ms]
    open_ms = read[-1].t_ms if read else lab.now_ms
    while lab.seen.motion.speed_mm_s and way * (lab.seen.motion.antenna_mm - last) < READ_BY_MM:
        yield lab.next_ms
    evidence = [sight.seq for sight in read] or cause.evidence
    return Cause("the balise group", cause.start_ms, open_ms, lab.now_ms, evidence), fixed


def remove_last_group(lab: Lab) -> None:
    lab.board.post("balise", pb.Frame(track_order=pb.TrackOrder(remove_at_mm=lab.track.last_laid_mm)))


def enter_loop(lab: Lab, loop: Loop) -> Script[Cause]:
    """Lays a loop from the train up to the main signal group, and that group, which carries nothing."""
    main_mm, way = lab.track.places["link"].position_mm, lab.track.facing
    used = setting(lab, main_mm)
    used.q_dir = int(lab.track.loop_nominal == way)
    try:
        record, data = messages.loop_message(loop, used)
    except ValueError as error:
        raise Undecided(f"cannot make the loop message: {error}") from None
    note(lab, record, used)
    yield from pass_group(lab, BaliseGroup.model_validate({"at": "link", "lay_only": True}))
    stretch = pb.Stretch(from_mm=_just_ahead(lab, way), to_mm=main_mm - way * _SPACING_MM)
    if way * (stretch.to_mm - stretch.from_mm) <= 0:
        raise Undecided("the train is too near the main signal group for a loop")
    message = pb.LoopMessage(data=data, q_sscode=identities.Q_SSCODE)
    laid = pb.TrackOrder(loops=[pb.TrackOrder.Loop(stretch=stretch, message=message)])
    received = lab.seen.channels["loop_in"]
    before = len(received)
    cause = yield from lab.send("balise", pb.Frame(track_order=laid), "the laying of the loop")
    yield from driving.roll(lab, way)
    yield from driving.move_until(
        lab, lambda: way * (lab.seen.motion.antenna_mm - stretch.from_mm) > 0, "the loop"
    )
    if not (yield from lab.until(lambda: len(received) > before, RESPONSE_MS)):
        return cause
    first = received[before]
    # A receiver that has yet to synchronise gets twice the time (SUBSET-041 5.2.1.5).
    return Cause("the loop message", cause.start_ms, first.t_ms, first.t_ms + RESPONSE_MS, [first.seq])


def reported_group(lab: Lab) -> int | None:
    """The last group with a direction among the eight that the RBC may refer to (3.6.2.2.2 c)."""
    return next((nid for nid in reversed(lab.seen.reported_lrbgs[-8:]) if nid in lab.track.groups), None)


def order_rbc(lab: Lab, given: pb.RbcOrder) -> Script[Cause]:
    """If the order makes the RBC send, its message is the cause."""
    received = lab.seen.channels["radio_in"]
    before = len(received)
    cause = yield from lab.send("rbc", pb.Frame(rbc_order=given), "the order to the RBC")
    # The RBC may hold a message back for a cycle to keep its time stamps in order.
    if given.WhichOneof("order") in ("send", "release"):
        yield from lab.until(lambda: len(received) > before, _LEAD_MS)
    if sent := received[before:]:
        evidence = [sight.seq for sight in sent]
        return Cause("the radio message", cause.start_ms, sent[0].t_ms, sent[-1].t_ms, evidence)
    return cause


def _addressed(lab: Lab, radio: RadioMessage) -> identities.Identity:
    """Without a name: the lab's own RBC while it is connected, else the one called last."""
    connected, home = lab.seen.connected, (identities.NID_C, identities.NID_RBC)
    sender = radio.sender or (home if home in connected or not connected else connected[-1])
    if sender not in connected and not radio.cyclic:
        to = f" to {'RBC' if radio.rbc else 'RIU'} {sender[0]}/{sender[1]}" if radio.sender else ""
        raise Unmet(f"a radio connection{to} on which to send", "the train had none")
    return sender


def _order_to_send(radio: RadioMessage, record: Record, data: bytes) -> pb.RbcOrder:
    order = pb.RbcOrder()
    if radio.sender:
        order.nid_c, order.nid_rbc = radio.sender
    if radio.cyclic and radio.riu:
        reference = next(packet for packet in record["packets"] if packet["NID_PACKET"] == 136)
        order.infill.main_signal = reference.get("NID_C", radio.riu[0]) << 14 | reference["NID_BG"]
        order.infill.data = data
    else:
        order.send.data, order.send.high_priority = data, radio.high_priority
        order.send.stamp = bool(record) and "T_TRAIN" not in radio.variables
    return order


def _last_stamps(lab: Lab, sender: identities.Identity, radio: RadioMessage) -> dict[int, int]:
    """That of the train's last request, if this message quotes one."""
    asked = messages.ANSWERED.get(radio.message or 0)
    for one in (sight.value for sight in reversed(lab.seen.channels["radio"] if asked else [])):
        to_sender = one.data and (one.link["nid_c"], one.link["nid_rbc"]) == sender
        if asked and to_sender and one.record.get("NID_MESSAGE") == asked:
            return {asked: one.record["T_TRAIN"]}
    return {}


def _compose(lab: Lab, radio: RadioMessage, read_hex: bool = False) -> tuple[Record, bytes]:
    """Makes the message, and notes the places that it names."""
    sender = _addressed(lab, radio)
    read = decoded("radio", radio.hex, lab.seen.sessions.of(sender)) if read_hex and radio.hex else {}
    given = read.get("NID_LRBG", radio.variables.get("NID_LRBG"))
    nid_lrbg = given if isinstance(given, int) else reported_group(lab) or identities.UNKNOWN_LRBG
    facing = lab.track.facing
    lrbg = lab.track.groups.get(nid_lrbg, Group(0, facing, facing))
    used = setting(lab, lrbg.position_mm)
    used.q_dir = int(lrbg.nominal == facing)
    used.turned = lrbg.laid_facing != facing and used.reference_mm > used.front_mm
    if used.turned and radio.message == 3 and given is None:
        raise Undecided(
            "after the change of cab the LRBG lies ahead of the train: send message 33, or pass a group first"
        )
    used.stamps = _last_stamps(lab, sender, radio)
    try:
        record, data = messages.radio_message(radio, nid_lrbg, used, lab.seen.sessions.of(sender))
    except ValueError as error:
        raise Undecided(f"cannot make the radio message: {error}") from None
    told = valid_part(read, used) if read else record
    note(lab, told, used)
    if any(packet["NID_PACKET"] == 131 for packet in told.get("packets", ())):
        tell_border(lab)
    return record or read, data


def post_radio(lab: Lab, radio: RadioMessage) -> None:
    """A message of a line. It gets a fresh time stamp, even as hex."""
    lab.board.post("rbc", pb.Frame(rbc_order=_order_to_send(radio, *_compose(lab, radio, read_hex=True))))
    lab.track.line_inputs_ms.append(lab.next_ms)


def send_radio(lab: Lab, radio: RadioMessage) -> Script[tuple[Cause, RadioMessage]]:
    """Also returns the message with every free value fixed, for `resend`."""
    record, data = _compose(lab, radio)
    cause = yield from order_rbc(lab, _order_to_send(radio, record, data))
    fixed = {name: value for name, value in record.items() if name not in ("NID_MESSAGE", "T_TRAIN")}
    return cause, radio.model_copy(update=fixed, deep=True)
