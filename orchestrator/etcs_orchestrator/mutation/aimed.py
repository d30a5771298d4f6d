"""Mutants aimed at one step: what it expects is kept back, and what it forbids is sent."""

from collections.abc import Iterator
from contextlib import suppress
from random import Random

from etcs_node import CYCLE_MS
from etcs_orchestrator.engine.sight import NEVER
from etcs_orchestrator.mutation.mutant import Mutant, Overlay
from etcs_orchestrator.mutation.operators import for_a_moment, other_setting, other_value, shown_value
from etcs_orchestrator.mutation.outputs import (
    RECORD_HEADER,
    STATES,
    Item,
    Output,
    Outputs,
    copy_of,
    items,
    name_of,
    record_of,
    with_record,
)
from etcs_orchestrator.results import StepResult
from etcs_orchestrator.scenario.checks import Check, MessageCheck
from etcs_orchestrator.scenario.patterns import Pattern
from etcs_orchestrator.scenario.profile import DeviceProfile
from etcs_orchestrator.scenario.schema import Step
from etcs_orchestrator.text.names import LEVEL_SYMBOL, MODE_SYMBOL, STMS
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record, WireError, encode
from etcs_wire.symbols import symbol_status, symbols_of

_SYMBOLS = "JRU 21"
_FRAMES = {"tiu": "train_commands", "speed": "speedometer"}
_PROF_FUNCTIONS = {
    name.removeprefix("FUNCTION_").lower(): number for name, number in pb.Prof.Function.items()
}


def _stuck(output: Output, before: pb.Frame, item: Item) -> Mutant:
    value = item.read(before)
    overlay = Overlay(output.t_ms, NEVER, lambda frame: item.written(frame, value), output.kind)
    was, now = (shown_value(before, item, one) for one in (item.read(output.frame), value))
    return Mutant("keep back", output.name, output.t_ms, item.field, was, now, overlay=overlay)


def _stuck_symbol(output: Output, symbol: str, on: bool) -> Mutant:
    bit = symbol_status([symbol])

    def alter(frame: pb.Frame) -> pb.Frame:
        record = record_of(frame) if name_of(frame) == _SYMBOLS else None
        status = record and record["DMI_SYMB_STATUS"] & ~bit | bit * on
        return with_record(frame, record | {"DMI_SYMB_STATUS": status}) if record else frame

    return Mutant("keep back", output.name, output.t_ms, symbol, overlay=Overlay(output.t_ms, NEVER, alter))


def _kept_back(output: Output, outputs: Outputs, named: set[object]) -> Iterator[Mutant]:
    """One output may serve several steps, so its parts are kept back one by one, those named first."""
    previous = outputs.before(output)
    if output.kind in STATES:
        before = copy_of(previous.frame if previous else output.frame)
        if not previous:
            getattr(before, output.kind).Clear()
        changed = [
            item for item in items(before, output.frame) if item.read(before) != item.read(output.frame)
        ]
        for item in sorted(
            changed, key=lambda item: (str(item.member) not in named, item.field not in named)
        ):
            yield _stuck(output, before, item)
    elif output.name == _SYMBOLS:
        was = symbols_of(previous.record["DMI_SYMB_STATUS"]) if previous else frozenset()
        for symbol in sorted(
            was ^ symbols_of(output.record["DMI_SYMB_STATUS"]), key=lambda one: (one not in named, one)
        ):
            yield _stuck_symbol(output, symbol, symbol in was)
    else:
        overlay = Overlay(output.t_ms, NEVER, lambda frame: None if name_of(frame) == output.name else frame)
        yield from (
            Mutant(
                "change",
                output.name,
                output.t_ms,
                field.name,
                field.value,
                value,
                output,
                [(0, output.with_field(field, value))],
                source=output,
            )
            for field in output.fields
            if field.name in named and (value := other_value(field, Random(0))) is not None
        )
        yield Mutant("keep back", output.name, output.t_ms, overlay=overlay, source=output)


def _named(check: Check) -> list[Item]:
    """The parts of the state frames that a check is about."""
    subject = check.subject
    given = getattr(check, subject)
    if subject in _FRAMES:
        return [Item(_FRAMES[subject], name) for name in given]
    if subject in ("mode", "level"):
        table = MODE_SYMBOL if subject == "mode" else LEVEL_SYMBOL
        return [Item("display", "symbols", table.get(name, next(iter(table.values())))) for name in given]
    if subject == "brake":
        return [Item("train_commands", name) for name in ("service_brake", "emergency_brake")]
    if subject != "dmi":
        return []
    found = [Item("display", "symbols", symbol) for symbol in (*given.shown, *given.hidden)]
    found += [
        Item("display", "enabled", pb.Button.Value(f"BUTTON_{name.upper()}"))
        for name in (*given.enabled, *given.disabled)
    ]
    found += [
        Item("display", "messages", pb.StatusMessage(reason=f"REASON_{name.upper()}"))
        for name in (*given.message, *given.no_message)
    ]
    found += [
        Item("display", name) for name in ("level_ntc", "announced_ntc", "window") if getattr(given, name)
    ]
    found += [Item("display", "stm_objects")] * (given.objects is not None)
    return found + [Item("display", "texts", given.text)] * (given.text is not None)


def _names(checks: list[Check]) -> set[object]:
    found: set[object] = {
        name
        for check in checks
        for item in _named(check)
        for name in (item.field, str(item.member or item.field))
    }
    found |= {
        "offered_levels" for check in checks if check.dmi and (check.dmi.offers or check.dmi.offers_not)
    }
    for message in filter(None, (check.jru or check.radio or check.stm for check in checks)):
        found |= {*message.symbols, *(condition.name for condition in message.pattern.conditions())}
    return found


def _fitted(pattern: Pattern, record: Record, profile: DeviceProfile) -> Record:
    """The record with values that meet the pattern, as far as a small number does."""
    made = dict(record)
    for condition in pattern.own_conditions:
        known = {name: profile.ntc(name) for name in STMS}
        made[condition.name] = next((value for value in range(1024) if condition.met(value, known.get)), 0)
    packets = list(made.get("packets", ()))
    for wanted in pattern.packets:
        index = next((i for i, one in enumerate(packets) if wanted.selects(one)), len(packets))
        packets[index : index + 1] = [
            _fitted(wanted, (packets[index:] or [{"NID_PACKET": wanted.packet_numbers[0]}])[0], profile)
        ]
    return made | ({"packets": packets} if packets else {})


def _is_multicast(output: Output) -> bool:
    return output.frame.prof.function == pb.Prof.FUNCTION_ODOMETER


def _forged(
    check: Check, message: MessageCheck, outputs: Outputs, t_ms: int, profile: DeviceProfile
) -> Iterator[pb.Frame]:
    """Messages that a check forbids, made from real ones where the run has any."""
    pattern, kind = message.pattern, {"stm": "prof"}.get(check.subject, check.subject)
    real = sorted(
        (
            one
            for one in outputs
            if one.kind == kind
            and _is_multicast(one) == (message.function == "odometer")
            and (kind != "prof" or _is_multicast(one) or one.frame.prof.nid_stm == profile.ntc(message.ntc))
        ),
        key=lambda one: (not pattern.selects(one.record), abs(one.t_ms - t_ms)),
    )
    number = {"NID_MESSAGE": pattern.messages[0]} if pattern.messages else {}
    if kind == "jru":
        last = outputs.last(t_ms, _SYMBOLS)
        bits = last.record["DMI_SYMB_STATUS"] if last else 0
        body = (
            {k: v for k, v in real[0].record.items() if k not in RECORD_HEADER}
            if real and pattern.selects(real[0].record)
            else number
        )
        bodies = [number | {"DMI_SYMB_STATUS": bits ^ symbol_status([symbol])} for symbol in message.symbols]
        if message.carries:
            sent = _fitted(
                message.carries,
                {"NID_MESSAGE": message.carries.messages[0], "T_TRAIN": 0, "NID_ENGINE": 0},
                profile,
            )
            with suppress(WireError):
                bodies = [number | {"NID_C": 0, "NID_RBC": 0, "data": encode("radio", sent)}]
        yield from filter(
            None, (outputs.recorded(t_ms, one) for one in bodies or [_fitted(pattern, body, profile)])
        )
        return
    for output in (one for one in real if one.record or message.event != "data"):
        frame = copy_of(output.frame)
        link = getattr(frame, kind)
        if message.function:
            link.function = _PROF_FUNCTIONS[message.function]
        if message.event != "data":
            link.event, link.data = type(link).Event.Value(f"EVENT_{message.event.upper()}"), b""
            yield frame
            return
        with suppress(WireError):
            yield with_record(frame, _fitted(pattern, output.record | number, profile))
            return


def _intrusions(check: Check, outputs: Outputs, t_ms: int, profile: DeviceProfile) -> Iterator[Mutant]:
    for item in _named(check):
        if last := outputs.last(t_ms, item.kind):
            value = item.read(last.frame)
            described = getattr(last.frame, item.kind).DESCRIPTOR.fields_by_name[item.field]
            other = not value if item.member is not None else other_setting(described, value, Random(0))
            yield for_a_moment("lapse" if value else "insert", last.frame, item, other, t_ms)
            if value and item.field == "stm_objects":
                yield for_a_moment("lapse", last.frame, item, None, t_ms)
    if check.dmi and (last := outputs.last(t_ms, "display")):
        offers = [
            pb.Display.Offer(ntcs=[profile.ntc(name)])
            for name in (*check.dmi.waiting, *check.dmi.not_waiting)
        ]
        viewed = (*check.dmi.viewed, *check.dmi.not_viewed)
        offers += [pb.Display.Offer(views=[pb.NtcData(nid_ntc=profile.ntc(name))]) for name in viewed]
        for offer in offers:
            other = pb.Display.Offer() if offer == last.frame.display.offer else offer
            yield for_a_moment("insert", last.frame, Item("display", "offer"), other, t_ms)
    if message := check.jru or check.radio or check.stm:
        for frame in _forged(check, message, outputs, t_ms, profile):
            yield Mutant("insert", name_of(frame), t_ms, extra=[(t_ms, frame)])
    elif check.subject in ("session", "connection", "stm_state"):
        yield from _broken_link(check, outputs, t_ms, profile.ntc(check.ntc))


def _broken_link(check: Check, outputs: Outputs, t_ms: int, nid_stm: int) -> Iterator[Mutant]:
    """A connection is ended or opened, or an STM under test reports another state."""
    latest = {
        (one.kind, one.frame.prof.function): one
        for one in outputs
        if one.t_ms <= t_ms
        and (one.kind == "radio" or (one.kind, one.frame.prof.nid_stm) == ("prof", nid_stm))
    }
    for output in latest.values():
        frame = copy_of(output.frame)
        link = getattr(frame, output.kind)
        if check.subject == "stm_state" and output.kind == "prof" and output.record:
            frame = with_record(frame, output.record | {"packets": [{"NID_PACKET": 15, "NID_STMSTATE": 1}]})
        else:
            link.event, link.data = (
                pb.Radio.EVENT_DISCONNECT if output.kind == "radio" else pb.Prof.EVENT_CLOSE,
                b"",
            )
        yield Mutant("insert", name_of(frame), t_ms, extra=[(t_ms, frame)])


def aimed_at(
    entries: list[Step], result: StepResult, outputs: Outputs, profile: DeviceProfile
) -> Iterator[Mutant]:
    """The likeliest first. `result` is that of the step in the run that gave `outputs`."""
    expected = [check for entry in entries for check in entry.expect]
    watched = [check for entry in entries for check in (*entry.expect_no, *entry.expect_still)]
    if watched and result.window_ms:
        moments = outputs.moments(*result.window_ms)
        # An earlier step may watch the same thing over part of the window.
        for t_ms in dict.fromkeys(moments[index] for index in (-1, len(moments) // 2, 0) if moments):
            for check in watched:
                yield from _intrusions(check, outputs, max(t_ms - CYCLE_MS, moments[0]), profile)
    named = _names(expected + watched)
    for output in (one for one in outputs if one.seq in result.evidence):
        yield from _kept_back(output, outputs, named)
