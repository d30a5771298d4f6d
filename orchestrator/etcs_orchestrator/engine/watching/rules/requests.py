"""Cause: whatever the DMI asks of the driver or tells him has something in the run behind it."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

from etcs_orchestrator.engine.watching.rules.brakes import stm_has_commanded
from etcs_orchestrator.engine.watching.rules.rule import Offence, Offences, rule, wrong
from etcs_orchestrator.engine.watching.story import hazards
from etcs_orchestrator.engine.watching.story.connections import rbc_of
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import Span, Timeline, between
from etcs_orchestrator.engine.watching.story.tolerances import CLOCK_MS, SKEW_MS
from etcs_orchestrator.text.names import ACK_REQUEST, ANNOUNCEMENT, LEVELS, describe_symbol
from etcs_wire.symbols import SYMBOL_BITS

Test = Callable[[Story, int], object]
_REQUESTED = {symbol: name for name, symbol in ACK_REQUEST.items()}
_ANNOUNCED = {symbol: level for level, symbol in ANNOUNCEMENT.items()}
_LEVEL_ACK_MODES = (
    "SB",
    "FS",
    "LS",
    "SR",
    "OS",
    "UN",
    "TR",
    "SN",
    "SH",
    "PT",
)  # 4.7.2; never NL (5.10.4.1.1)
_UNKNOWN_GROUP = 16383  # NID_ERRORBG
_STARTS = {"SR": ("L1", "L2", "L3"), "UN": ("L0",), "SN": ("LNTC",)}


def _heard(*numbers: int) -> Test:
    return lambda story, t_ms: story.track.heard(numbers, t_ms)


def _message(*numbers: int) -> Test:
    return lambda story, t_ms: story.track.messages(numbers, t_ms)


def _tripped(story: Story, t_ms: int) -> bool:
    return story.may_be(story.mode, ("TR", "PT"), t_ms)


def _moved(story: Story, t_ms: int) -> int:
    return story.path.run_mm(story.power_on_ms(t_ms), t_ms)


def _override_may_appear(story: Story, t_ms: int) -> bool:
    """It has just been selected, or the display has had a reason to hide it."""
    from_ms = t_ms - CLOCK_MS - max(SKEW_MS, story.stm_delay_ms) - story.lag_ms
    return hazards.override_may_run(story, t_ms) and (
        story.pressed("override", t_ms, from_ms)
        or any(stm.packets(6, t_ms, from_ms) for stm in story.stms)
        or any(len(line.during(from_ms, t_ms + SKEW_MS)) > 1 for line in (story.status, story.cab))
    )


# By symbol, or by the letters that a family of them starts with.
_SYMBOLS: dict[str, Test] = {
    "MO03": _override_may_appear,
    "ST02": hazards.may_be_slippery,
    "ST06": _heard(138),
    "DR02": _message(34),
    "DR03": _heard(79),
    "LS": _heard(180, 181, 80),
}
_REASONS: dict[str, Test] = {
    "balise_read_error": lambda story, t_ms: story.track.balise_trouble(t_ms),
    "communication_error": lambda story, t_ms: story.track.contact_supervised(t_ms),
    "runaway_movement": _moved,
    "emergency_stop": _message(15, 16),
    "unauthorized_passing": _tripped,
    "no_ma_at_level_transition": _tripped,
    "trackside_not_compatible": lambda story, t_ms: _tripped(story, t_ms) or any(
        fact.record["M_VERSION"] >> 4 not in (1, 2) for fact in story.track.messages((32,), t_ms)
    ) or story.track.balise_trouble(t_ms),
    "train_rejected": _message(40),
    "entering_fs": lambda story, t_ms: story.may_be(story.mode, ("FS",), t_ms),
    "entering_os": lambda story, t_ms: story.may_be(story.mode, ("OS",), t_ms),
    "train_data_changed": lambda story, t_ms: story.train_data_inputs(t_ms),
    "sh_refused": _message(27),
    "sr_stop_order": _heard(63, 137),
    "sh_stop_order": _heard(49, 132),
    "sr_distance_exceeded": hazards.sr_distance_limited,
    "pt_distance_exceeded": _tripped,
    "no_track_description": _tripped,
    "ntc_brake_demand": lambda story, t_ms: stm_has_commanded(story, 128, "M_BIEB_CMD", (1,), t_ms)
    or stm_has_commanded(story, 128, "M_BISB_CMD", (0, 1), t_ms)
    or any(stm.packets(18, t_ms) for stm in story.stms),
}  # fmt: skip


def _appearances(line: Timeline[frozenset[Any]]) -> Iterator[tuple[Any, Span]]:
    return ((item, span) for before, span in line.changes() for item in sorted(span.value - before, key=str))


def _level_is_pending(story: Story, level: str, t_ms: int, ntc: int | None, *, asked: bool) -> bool:
    """Whether an order to that level is stored and, for a request, is near and still unacknowledged."""
    for order in hazards.level_orders(story, level, t_ms + CLOCK_MS):
        since_ms = order.heard.t_ms
        before = story.level.during(since_ms - SKEW_MS, t_ms)
        if level == "LNTC" and ntc not in (None, order.nid_ntc):
            continue
        if not asked:
            # Once the level has changed to it, there is nothing left to announce.
            done = level != "LNTC" and story.surely(story.level, (level,), t_ms - SKEW_MS, t_ms)
            if order.announced and not done:
                return True
        elif (
            (level in ("L0", "LNTC") or "LNTC" in before or None in before)  # 5.10.4.4
            and (level == "LNTC" or set(before) != {level})
            and ACK_REQUEST[level] not in _answers(story, t_ms - SKEW_MS, since_ms + SKEW_MS)
            and story.may_reach(order.heard, order.window_mm, t_ms, safe=True)
            and story.may_be(story.mode, _LEVEL_ACK_MODES, t_ms)
        ):
            return True
    return False


def _answers(story: Story, to_ms: int, from_ms: int) -> list[str]:
    """The acknowledgements that the driver gave while they were asked for."""
    given = ((one.value.get("acknowledge"), one.t_ms) for one in between(story.actions, from_ms, to_ms))
    return [symbol for symbol, t_ms in given if symbol == story.display.at(t_ms - 1)["awaiting_ack"]]


def _mode_is_proposed(story: Story, mode: str, t_ms: int) -> bool:
    to_ms = t_ms + CLOCK_MS
    if mode == "TR":
        return story.may_be(story.mode, ("TR",), t_ms) and story.may_stand(t_ms)
    if mode == "RV":
        return bool(story.track.heard((138,), to_ms)) and story.may_be(story.mode, ("FS", "LS", "OS"), t_ms)
    if mode in _STARTS:
        since_ms = story.entered_ms(("SB", "PT"), t_ms - SKEW_MS) - SKEW_MS
        wanted = story.pressed("start", to_ms, since_ms) or story.track.messages((2,), to_ms, since_ms)
        return (
            bool(wanted)
            and story.may_be(story.mode, ("SB", "PT"), t_ms)
            and story.may_be(story.level, _STARTS[mode], t_ms)
        )
    areas = hazards.areas(story, mode, t_ms)
    near = [
        heard
        for heard, start_mm, area in areas
        if story.may_reach(heard, start_mm - heard.mm(area["L_ACKMAMODE"]), t_ms, safe=True)
    ]
    # Each area asks once.
    return any(
        _answers(story, t_ms - SKEW_MS, heard.t_ms).count(ACK_REQUEST[mode]) < near.count(heard)
        for heard in near
    )


def _is_requested(story: Story, symbol: str, t_ms: int) -> bool:
    name, ntc = _REQUESTED[symbol], story.display.at(t_ms).get("announced_ntc")
    return (
        _level_is_pending(story, name, t_ms, ntc, asked=True)
        if name in LEVELS
        else _mode_is_proposed(story, name, t_ms)
    )


@rule(
    "5.4.3.2, 5.7, 5.9, 5.10.1.3, 5.10.4, 5.11, 5.19",
    "2 s from the cause; places as SUBSET-041 5.3.1.1 allows",
)
def request_cause(story: Story) -> Offences:
    """A request or an announcement has its order, profile or Start behind it, and goes once answered."""
    symbols = story.display.map(
        lambda display: frozenset((one, display.get("announced_ntc")) for one in display["symbols"])
    )
    for (symbol, ntc), span in _appearances(symbols):
        t_ms = span.start_ms
        if symbol in _REQUESTED:
            explained = _is_requested(story, symbol, t_ms)
        else:
            explained = symbol not in _ANNOUNCED or _level_is_pending(
                story, _ANNOUNCED[symbol], t_ms, ntc, asked=False
            )
        if not explained and story.is_working(t_ms):
            yield Offence(
                t_ms, f"the DMI showed {describe_symbol(symbol)} with nothing to cause it", [span.seq]
            )
    for action in story.actions:
        symbol, t_ms = action.value.get("acknowledge"), action.t_ms + SKEW_MS + 1
        stays = all(
            display["awaiting_ack"] == symbol for display in story.display.during(action.t_ms - 1, t_ms)
        )
        if symbol in _REQUESTED and stays and not _is_requested(story, symbol, t_ms):
            message = f"the DMI still showed {describe_symbol(symbol)} after its acknowledgement"
            yield Offence(t_ms, message, [action.seq], action.t_ms)


_TEST_RESULTS = ("ntc_test_failed", "ntc_test_passed")  # By M_TESTOK.


def _is_national_text(story: Story, text: str, t_ms: int) -> bool:
    sent = (packet for stm in story.stms for fact, _ in stm.packets(38, t_ms) for packet in fact.packets)
    return any(bytes(one["X_TEXT"]).decode(errors="replace") == text for one in sent if "X_TEXT" in one)


def _ntc_message_is_due(story: Story, reason: str, nid: int | None, t_ms: int) -> bool:
    """SUBSET-035 10.3.3.8, 10.7.3.5, 10.9.1.3, 10.14"""
    for stm in (stm for stm in story.stms if nid in (None, stm.nid)):
        if reason == "ntc_needs_data":
            due = any(packet["Q_DATAENTRY"] for _, packet in stm.packets(181, t_ms))
        elif reason in _TEST_RESULTS:
            results = [packet["M_TESTOK"] for _, packet in stm.packets(23, t_ms)]
            due = results[-1:] == [_TEST_RESULTS.index(reason)]
        elif reason == "ntc_not_available":
            due = not all(stm.available.during(t_ms - story.stm_delay_ms, t_ms + story.stm_delay_ms))
        else:
            # It stays until acknowledged, so a failure, or train data that found the STM absent, may be old.
            validations = [
                story.taken_ms(one) for one in between(story.actions, 0, t_ms) if "train_data" in one.value
            ]
            states = [
                state for at_ms in validations for state in stm.state.during(at_ms - SKEW_MS, at_ms + SKEW_MS)
            ]
            ended = any(one.ending and one.end_ms <= t_ms for one in stm.controls)
            due = (
                ended
                or "FA" in stm.state.during(0, t_ms + story.stm_delay_ms)
                or bool({"NP", "PO", "DE"} & {*states})
                or not all(stm.connected.at(at_ms - SKEW_MS) for at_ms in validations if at_ms <= t_ms)
            )
        if due:
            return True
    return False


@rule("3.12.3, 4.7.2; ERA_ERTMS_015560 15; SUBSET-035 10.14", "2 s from the cause")
def indication_cause(story: Story) -> Offences:
    """Each other symbol, text and status message on the DMI has something in the run that can call for it."""

    def items(display: dict[str, Any]) -> frozenset[tuple[str, Any]]:
        messages = (("message", (one["reason"], one.get("nid_ntc"))) for one in display["messages"])
        texts = (("text", text) for text in display["texts"])
        important = (("important", text) for text in display["important_texts"])
        return frozenset(
            [*messages, *texts, *important, *(("symbol", symbol) for symbol in display["symbols"])]
        )

    for (kind, item), span in _appearances(story.display.map(items)):
        t_ms = span.start_ms + CLOCK_MS
        if kind == "symbol":
            test = _SYMBOLS.get(item) or _SYMBOLS.get(item[:2])
            name, explained = describe_symbol(item), item not in SYMBOL_BITS or not test or test(story, t_ms)
        elif kind == "important":
            sources = (one.packet for one in story.track.heard((72, 76), t_ms) if one.packet["Q_TEXTCLASS"])
            name = f"the text {item!r:.60} as important"
            explained = _is_national_text(story, item, t_ms) or any(
                "Q_TEXT" in one or bytes(one["X_TEXT"]).decode("latin-1") == item for one in sources
            )
        elif kind == "text":
            plain = [bytes(one.packet["X_TEXT"]).decode("latin-1") for one in story.track.heard((72,), t_ms)]
            national = _is_national_text(story, item, t_ms)
            name, explained = (
                f"the text {item!r:.60}",
                item in plain or national or story.track.heard((76,), t_ms),
            )
        elif item[0] in _REASONS:
            name, explained = f"message {item[0]}", _REASONS[item[0]](story, t_ms)
        else:
            name = f"message {item[0]}"
            explained = not item[0].startswith("ntc_") or _ntc_message_is_due(story, item[0], item[1], t_ms)
        if not explained and story.is_working(span.start_ms):
            yield Offence(span.start_ms, f"the DMI showed {name} with nothing to cause it", [span.seq])
    yield from _surplus_ntc_messages(story)


def _surplus_ntc_messages(story: Story) -> Offences:
    """A message that does not name its STM must still have one of its own to be about."""
    for _, span in story.display.changes():
        reasons = [one["reason"] for one in span.value["messages"]]
        for reason in ("ntc_failed", "ntc_not_available", "ntc_needs_data"):
            t_ms, count = span.start_ms + CLOCK_MS, reasons.count(reason)
            if count > 1 and count > sum(_ntc_message_is_due(story, reason, s.nid, t_ms) for s in story.stms):
                yield Offence(span.start_ms, f"the DMI showed message {reason} once too often", [span.seq])


@rule("3.16.4; SUBSET-027 4.2.4.12, 4.2.4.13, 4.2.4.15, 4.2.4.27", "None")
def error_cause(story: Story) -> Offences:
    """An error that is recorded or reported has something in the run that can be found wrong."""
    track = story.track
    errors = [(fact, fact.record["M_ERROR"]) for fact in (*story.recorded(12), *story.recorded(13))]
    errors += [(fact, packet["M_ERROR"]) for fact in story.radio if (packet := fact.packet(4))]
    for fact, code in errors:
        by_radio = code in (3, 4, 5)
        if not (track.radio_trouble(fact.t_ms) if by_radio else track.balise_trouble(fact.t_ms)):
            if code != 6 or story.seen.odometry_spoilt_ms > fact.t_ms:
                yield wrong(fact, f"M_ERROR {code} was given, though nothing of that kind had gone wrong")
        elif fact.number == 13 and (fact.record["NID_C"], fact.record["NID_RBC"]) not in map(
            rbc_of, story.radio
        ):
            yield wrong(fact, "a radio error was recorded for an RBC that the train had never called")
    for before, fact in pairwise(story.recorded(12)):
        if fact.record == before.record and fact.record["NID_ERRORBG"] != _UNKNOWN_GROUP:
            yield wrong(fact, "one error of a balise group was recorded twice", before.seq)
    for fact in story.recorded(27):
        if story.seen.odometry_spoilt_ms > fact.t_ms:
            yield wrong(fact, "a safety-critical fault was recorded with nothing to cause it")
    for fact in story.recorded(15):
        moved = any(
            story.path.run_mm(off_ms, story.power_on_ms(fact.t_ms))
            for off_ms in story.off_ms
            if off_ms < fact.t_ms
        )
        if fact.record["M_COLD_MVT"] == 1 and not moved and story.cold_movement.at(fact.t_ms) != "detected":
            yield wrong(fact, "a cold movement was recorded, though the train had not been moved")
        elif fact.record["M_COLD_MVT"] == 0 and story.cold_movement.at(fact.t_ms) == "detected":
            yield wrong(fact, "no cold movement was recorded, though the detector had found one")


RULES = (request_cause, indication_cause, error_cause)
