"""Agreement: each record of an event has its real counterpart, and each such event has its record."""

from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from etcs_orchestrator.engine.sight import Sight
from etcs_orchestrator.engine.watching.observer import Message
from etcs_orchestrator.engine.watching.rules.rule import Happening, Offences, mismatches, missing, rule, wrong
from etcs_orchestrator.engine.watching.story import parties
from etcs_orchestrator.engine.watching.story.connections import Connection, Stm, rbc_of
from etcs_orchestrator.engine.watching.story.status import shown
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import Fact, between
from etcs_orchestrator.engine.watching.story.tolerances import RECORD_MS, SKEW_MS
from etcs_orchestrator.text.names import ACK_REQUEST, MODE_SYMBOL, describe_symbol
from etcs_wire import Record, WireError, message_bits
from etcs_wire.sessions import far_end

LATE = "5 s for a record to arrive (SUBSET-027 4.1.1.4), 2 s between its time stamp and the event"

# M_DRIVERACTIONS
_ACKNOWLEDGED = {
    ACK_REQUEST[name]: (code,)
    for name, code in {
        "OS": 0, "SH": 1, "TR": 2, "SR": 3, "UN": 4, "RV": 5, "L0": 6, "L1": 7, "L2": 8, "L3": 9, "LNTC": 10,
        "LS": 13, "SN": 28,
    }.items()
} | {"ST01": (16,), "text": (23, 24)}  # fmt: skip
_PRESSED = {
    "shunting": 11, "non_leading": 12, "override": 14, "continue_shunting": 15, "exit_shunting": 17,
    "isolate": 18, "start": 19, "train_data": 20, "track_ahead_free": 22, "train_integrity": 26,
}  # fmt: skip
#: To show and to hide, by SRS version. The state that a button is in may be the device's secret.
_TOGGLED_ON_THE_LINE = {
    "geographical_position": {"3.4.0": (30, 33), "3.6.0": (30, 31)},
    "tunnel_stopping_area": {"3.4.0": (39, 40), "3.6.0": (39, 40)},
}
_SELECTED = {"l0": 34, "l1": 35, "l2": 36, "l3": 37, "lntc": 38}
_VALIDATED, _REQUESTED = 21, 20
_SHOW_LIMITS, _HIDE_LIMITS = 27, 25
_SCROLLING = (41, 42)  # An adapter may have to scroll to reach what the lab's driver asks for.

_TO_STM = (14, 20, 22, 31, 34, 40, 47)
_FROM_STM = (6, 16, 17, 18, 21, 23, 32, 35, 38, 39, 46, 128, 129, 130, 161)


def _steady(story: Story, t_ms: int, test: Any) -> bool:
    """Whether the display offered something when the driver acted, and the device can have meant it still."""
    display = story.display.at(t_ms - 1)
    behind = shown(display, MODE_SYMBOL) not in ([], [story.mode.at(t_ms - 1)])
    return story.is_working(t_ms) and not behind and bool(test(display))


def _offers_limits(story: Story, action: Sight) -> bool:
    pressed = action.value.get("press") == "speed_info"
    return pressed and _steady(story, action.t_ms, lambda display: "speed_info" in display["enabled"])


def _codes(story: Story, action: Sight) -> Iterator[tuple[int, bool]]:
    """The codes that an action can be recorded under, and whether each must be."""
    ((name, value),) = action.value.items() or [("", None)]
    window = story.display.at(action.t_ms - 1)["window"]
    if name == "acknowledge":
        asked = value != "text" and _steady(
            story, action.t_ms, lambda display: display["awaiting_ack"] == value
        )
        yield from ((code, asked) for code in _ACKNOWLEDGED.get(value, ()))
    elif name == "press" and value in _PRESSED:
        yield _PRESSED[value], _steady(story, action.t_ms, lambda display: value in display["enabled"])
    elif name == "press" and value == "speed_info":
        if _offers_limits(story, action):
            # Entering the mode hides the limits, and each press shows or hides them (DMI 8.2.2.4).
            since = between(story.actions, story.entered_ms(("SR", "OS", "SH"), action.t_ms), action.t_ms)
            presses = [one for one in since if one.seq <= action.seq and _offers_limits(story, one)]
            yield _SHOW_LIMITS if len(presses) % 2 else _HIDE_LIMITS, True
        else:
            yield from ((_SHOW_LIMITS, False), (_HIDE_LIMITS, False))
    elif name == "press" and value in _TOGGLED_ON_THE_LINE:
        yield from ((code, False) for code in _TOGGLED_ON_THE_LINE[value][story.profile.srs])
    elif name == "level" and value["level"] in _SELECTED:
        yield (
            _SELECTED[value["level"]],
            _steady(story, action.t_ms, lambda display: value in display["offered_levels"]),
        )
    elif name == "language":
        yield (
            29,
            _steady(
                story, action.t_ms, lambda display: value in display.get("offer", {}).get("languages", ())
            ),
        )
    elif name == "slippery":  # Since SUBSET-027 v3.3.0.
        yield 33 - value, False
    elif name == "revalidate" and window == "level":
        yield from ((code, False) for code in _SELECTED.values())
    elif name in ("train_data", "validate", "revalidate"):
        yield _VALIDATED, False  # Which of these inputs validates depends on the DMI. See `record_data`.


def _action_text(action: dict[str, Any]) -> str:
    if "acknowledge" in action:
        return f"the acknowledgement of {describe_symbol(action['acknowledge'])}"
    return f"button {action['press']}" if "press" in action else f"the entry of {', '.join(action)}"


@rule("SUBSET-027 4.2.4.11", LATE, "recorder")
def record_driver(story: Story) -> Offences:
    """The driver's actions are recorded, and no action that he did not take."""
    happenings = []
    last_ms: dict[int, int] = {}
    for action in story.actions:
        for code, required in _codes(story, action):
            # A display that lags can still offer what the device has just dealt with.
            again = action.t_ms - last_ms.get(code, -SKEW_MS) < SKEW_MS
            last_ms[code] = action.t_ms
            text = _action_text(action.value)
            happenings.append(Happening(action.t_ms, action.seq, code, text, required and not again))
    codes = ((fact, fact.record["M_DRIVERACTIONS"]) for fact in story.recorded(11))
    yield from mismatches(
        ((fact, code, f"driver's action {code}") for fact, code in codes if code not in _SCROLLING),
        happenings,
    )


def _bits(message: Message) -> tuple[int, int]:
    """A message without its padding, or what follows its end."""
    return _unpadded(message.kind, message.data, message.version)


@lru_cache(256)
def _unpadded(kind: str, data: bytes, version: float) -> tuple[int, int]:
    try:
        length = message_bits(kind, data, system_version=version)
    except WireError:
        return 0, 0
    return length, int.from_bytes(data) << length >> 8 * len(data)


@rule("SUBSET-027 4.2.4.6, 4.2.4.7", LATE, "recorder")
def record_telegrams(story: Story) -> Offences:
    """Each balise telegram is recorded bit for bit, and no telegram or loop message that did not come.

    A loop repeats its message, and the receiver takes time to lock on, so none of those is demanded.
    """
    track = story.track
    for number, kind, facts in ((6, "balise", track.telegrams), (7, "loop", track.loops)):
        happenings = story.keep(
            Happening(
                fact.t_ms, fact.seq, _bits(fact.message), "the telegram",
                kind == "balise" and bool(fact.record) and story.is_working(fact.t_ms),
            )
            for fact in facts
        )  # fmt: skip
        records = ((fact, _bits(Message(kind, fact.record["data"]))) for fact in story.recorded(number))
        yield from mismatches(((fact, key, f"a {kind} message") for fact, key in records), happenings)


def _radio_records(story: Story, number: int, way: str) -> Iterator[tuple[Fact, Hashable, str]]:
    party = "RIU" if number in (5, 8) else "RBC"
    for fact in story.recorded(number):
        rbc, copy = far_end(fact.record), fact.message.copy
        if copy:
            yield (
                fact,
                (rbc, _bits(copy)),
                f"message {copy.record.get('NID_MESSAGE', '?')} {way} {party} {rbc[1]}",
            )


def _is_heeded(story: Story, fact: Fact) -> bool:
    """Whether a message came on a connection, and not just before its end."""
    call = story.calls.carrier_of(fact)
    return call is not None and (
        (bool(fact.record) and fact.t_ms + SKEW_MS < call.end_ms) or fact.number == 39
    )


@rule("SUBSET-027 4.2.4.5, 4.2.4.8 to 4.2.4.10", LATE, "recorder")
def record_radio(story: Story) -> Offences:
    """Each radio message is recorded bit for bit with its RBC or infill unit, and none that did not cross."""
    for number in (5, 8, 9, 10):
        sent, unit = number in (5, 10), number in (5, 8)
        way, facts = ("to", story.radio) if sent else ("from", story.track.radio)
        happenings = story.keep(
            Happening(
                fact.t_ms, fact.seq, (rbc_of(fact), _bits(fact.message)),
                f"message {fact.number} {way} the {'RIU' if unit else 'RBC'}",
                story.is_working(fact.t_ms) and (sent or _is_heeded(story, fact)), own=sent,
            )
            for fact in facts
            if fact.event == "data" and parties.is_unit(story, fact) == unit
        )  # fmt: skip
        yield from mismatches(_radio_records(story, number, way), happenings)


def _content(packet: Record) -> str:
    return repr({name: value for name, value in packet.items() if name != "L_PACKET"})


def _stm_accounts(story: Story, stm: Stm) -> Iterator[Sequence[Happening]]:
    def happening(fact: Fact, packet: Record, required: bool) -> Happening:
        text = f"STM-{packet['NID_PACKET']} {'to' if fact.own else 'from'} STM {stm.nid}"
        required = required and story.is_working(fact.t_ms)
        return Happening(fact.t_ms, fact.seq, (stm.nid, _content(packet)), text, required, fact.own)

    def received(connection: Connection) -> Iterator[Happening]:
        # What comes on a connection that the on-board has not accepted, or is closing, need not be heard.
        accepted = any(fact.packet(1) for fact in connection.sent)
        state = None
        for fact in connection.received:
            heard = accepted and fact.t_ms + SKEW_MS < connection.end_ms and bool(fact.packet(15))
            heard = heard and fact.record["NID_STM"] == stm.nid
            for packet in fact.packets:
                news = packet["NID_PACKET"] == 15 and packet != state and connection in stm.controls
                state = packet if packet["NID_PACKET"] == 15 else state
                yield happening(fact, packet, heard and (news or packet["NID_PACKET"] in _FROM_STM))

    for connection in stm.connections:
        sent = ((fact, packet) for fact in connection.sent for packet in fact.packets)
        yield story.keep(happening(fact, packet, packet["NID_PACKET"] in _TO_STM) for fact, packet in sent)
        yield story.keep(received(connection))


def _describes(story: Story, record: Record, ending: Fact | None) -> bool:
    """SUBSET-027 4.2.4.14.12, 4.2.4.14.13. Where a connection is just lost, the safety layers decide."""
    if ending is None or ending.event != "close":
        return True
    return (record["M_DISCSENDER"], record["M_DISCTYPE"]) == (ending.own, not ending.link["final"])


@rule("SUBSET-027 4.2.4.14", LATE, "recorder")
def record_stm(story: Story) -> Offences:
    """The packets that the standard lists are recorded as they crossed the STM link, and no others."""
    records = story.scratch.history()
    for fact in story.recorded(14):
        nid = fact.record["NID_STMX"]
        stms = [stm for stm in story.stms if nid in (stm.nid, 255)]
        if not stms:
            yield wrong(fact, f"the JRU recorded an event of STM {nid}, which is not installed")
        elif fact.record["NID_STMEVENT"] == 0:
            ended = [
                one for stm in stms for one in stm.connections if abs(one.end_ms - fact.since_ms) <= SKEW_MS
            ]
            if ended and not any(_describes(story, fact.record, one.ending) for one in ended):
                yield wrong(fact, f"the JRU gave a disconnection of STM {nid} the wrong sender or type")
            elif not ended:
                yield wrong(
                    fact, f"the JRU recorded a disconnection of STM {nid}, which had not happened then"
                )
        elif fact.record["NID_STMEVENT"] != 1:
            packets = fact.packets or [{"NID_PACKET": "?"}]
            for stm in stms:
                for one in packets:
                    records.append((fact, (stm.nid, _content(one)), f"STM-{one['NID_PACKET']} of STM {nid}"))
    yield from mismatches(records, *(one for stm in story.stms for one in _stm_accounts(story, stm)))
    for stm in story.stms:
        for control in stm.controls:
            if control.ending and control.sent and story.is_working(control.end_ms):
                near = between(story.recorded(14), control.end_ms - SKEW_MS, control.end_ms + RECORD_MS)
                if not any(
                    (one.record["NID_STMX"], one.record["NID_STMEVENT"]) == (stm.nid, 0) for one in near
                ):
                    reason = f"the disconnection of STM {stm.nid}"
                    yield missing("a record", control.end_ms, RECORD_MS, reason, control.ending.seq)


RULES = (record_driver, record_telegrams, record_radio, record_stm)
