"""Decides whether something came, did not come, or stayed so, in the time allowed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from etcs_orchestrator.engine.carrying.trace import by_time
from etcs_orchestrator.engine.judging.addressing import astray
from etcs_orchestrator.engine.judging.probes import MessageProbe, StateProbe, probe
from etcs_orchestrator.engine.judging.telling import timing
from etcs_orchestrator.engine.judging.telling.accounts import Awaited, Watched
from etcs_orchestrator.engine.lab import LIGHTING_MS, REQUEST_MS, RESPONSE_MS, WINDOW_MS, Cause, Lab, Script
from etcs_orchestrator.engine.problems import Event, Undecided, Unmet
from etcs_orchestrator.engine.watching.observer import Message, Sight
from etcs_orchestrator.engine.watching.pages import bisect_left
from etcs_orchestrator.engine.watching.story.timeline import between, by_seq
from etcs_orchestrator.results import Delay
from etcs_orchestrator.scenario.checks import Check, MessageCheck
from etcs_orchestrator.scenario.patterns import flat
from etcs_orchestrator.text.quantities import seconds
from etcs_wire import WireError, message_bits
from etcs_wire.sessions import far_end

# The JRU messages that hold a copy of a message, and the channel on which the original crosses.
_COPIES = {5: "radio", 6: "balise_in", 7: "loop_in", 8: "radio_in", 9: "radio_in", 10: "radio"}


@dataclass
class Finding:
    expected: str
    observed: str
    evidence: list[int] = field(default_factory=list)
    window_ms: tuple[int, int] | None = None
    delay: Delay | None = None
    output: Sight | None = None


class _Due(NamedTuple):
    cause: Cause
    deadline: int
    expected: str  # In the fixed form of `Unmet`.
    told: Awaited


def when(sight: Sight) -> str:
    where = f" ({sight.train[0] / 1000:.1f} m)" if sight.train else ""
    return f"at t={seconds(sight.t_ms)}{where}" if sight.seq else "from the start"


def seqs(*sights: Sight) -> list[int]:
    """A level or mode also rests on the JRU record that gave it."""
    records = [sight.value.get("record") for sight in sights if isinstance(sight.value, dict)]
    return list(dict.fromkeys(filter(None, [*(sight.seq for sight in sights), *records])))


def _scan(
    lab: Lab, sights: Sequence[Sight], from_ms: int, to_ms: int, wanted: Callable[[int], bool]
) -> Script[Sight | None]:
    """The first wanted sight in a span of time, both ends included; runs the lab as far as needed."""
    index = bisect_left(sights, from_ms, key=by_time)
    while True:
        while index < len(sights) and sights[index].t_ms <= to_ms:
            if sights[index].t_ms >= from_ms and wanted(index):
                return sights[index]
            index += 1
        if lab.now_ms >= to_ms:
            return None
        yield to_ms


def _cause(lab: Lab, check: Check) -> Cause:
    if check.since is None:
        return lab.cause
    t_ms = lab.instant(check.since)
    delay = check.within and check.within.supplier_delay
    if check.since.mark == "power_on" and delay and not lab.profile.declares(delay, lab.part):
        # The default leaves out the time to boot, which only the supplier knows.
        ready_ms = max(t_ms, lab.started_ms or 0)
        ready = Event("the end of the device's start-up", ready_ms)
        return timing.Timed(f"t={seconds(ready_ms)}", t_ms, t_ms, ready_ms, origin=ready)
    return timing.Timed.after(timing.mark(lab, check.since), f"t={seconds(t_ms)}", t_ms)


def first_held(lab: Lab, question: StateProbe) -> Sight | None:
    """When a state was first so in the test. The cause of the first step may have had to bring it about."""
    sights = lab.seen.channels[question.channel]
    since = sights[bisect_left(sights, lab.marks["start"], key=by_time) - 1 :]
    return next((sight for sight in since if question.holds(sight.value)), None)


def capture(lab: Lab, check: Check, sight: Sight) -> None:
    if check.capture:
        value = sight.value
        if isinstance(value, Message):
            value = flat(getattr(check, check.subject).pattern.measured(value.record))
        values = value if isinstance(value, dict) else {}
        lab.captures |= {f"{check.capture.lower()}.{str(name).upper()}": v for name, v in values.items()}


def _response_ms(lab: Lab, check: Check, cause: Cause) -> int:
    """The display has longer to wake up, and to open a window (SUBSET-041 5.2.1.11, 5.2.1.10)."""
    displayed = check.dmi or check.mode or check.level or check.speed or (check.jru and check.jru.symbols)
    if (
        displayed
        and lab.seen.state("status")["desk"]
        and cause.start_ms <= lab.desk_opened_ms <= cause.due_ms
    ):
        return LIGHTING_MS
    dmi = check.dmi
    in_window = dmi and (dmi.window or dmi.offers or dmi.offers_not or dmi.enabled or dmi.disabled)
    return WINDOW_MS if in_window and lab.driver_acted_ms >= cause.start_ms else RESPONSE_MS


def _is_used(lab: Lab, check: MessageCheck, deadline: int) -> Script[bool]:
    """Whether the STM has that connection open, or opens it in time."""
    sights, link = (
        lab.seen.channels["stm_in" if lab.device == "evc" else "stm"],
        (check.function, lab.profile.ntc(check.ntc)),
    )

    def is_open() -> bool:
        ours = (
            one.value for one in sights if (one.value.link["function"], one.value.link["nid_stm"]) == link
        )
        return [one.event for one in ours if one.event != "data"][-1:] == ["open"]

    return (yield from lab.until(is_open, deadline - lab.now_ms))


def expect(lab: Lab, check: Check) -> Script[Finding]:
    """The output must come after its cause and in time. A state must change to what is asked."""
    cause, question = _cause(lab, check), probe(lab, check)
    allowed = check.within.length_ms(lab.delays) if check.within else _response_ms(lab, check, cause)
    deadline = lab.instant(check.by) if check.by else cause.due_ms + allowed
    limit = f"by t={seconds(deadline)}, after" if check.by else f"within {seconds(allowed)} of"
    expected = f"{question.text()} {limit} {cause.text}"
    told = Awaited(lab, check, question, timing.Limit(lab, check, cause, deadline))
    due = _Due(cause, deadline, expected, told)
    if check.stm and check.stm.if_connected and not (yield from _is_used(lab, check.stm, deadline)):
        return Finding(f"{told.expected}, if it is open", f"the STM has no {check.stm.function} connection")
    if isinstance(question, StateProbe):
        found = [(yield from _change(lab, question, due, check.already))]
    elif (
        question.channel == "jru"
        and len(numbers := question.check.pattern.messages) == 1
        and numbers[0] in _COPIES
    ):
        found = yield from _copies(lab, question, due)
    else:
        found = [(yield from _message(lab, question, due, check.first))]
    capture(lab, check, found[-1])
    if check.mark:
        lab.marks[check.mark.lower()] = found[-1].t_ms
    finding = Finding(told.expected, f"{question.show(found[-1].value)} {when(found[-1])}", seqs(*found))
    finding.output = found[-1]
    lab.last_output_ms = max(lab.last_output_ms, found[-1].t_ms)
    if check.within and (name := check.within.supplier_delay):
        finding.delay = Delay(name=name, measured_ms=max(0, found[-1].t_ms - cause.due_ms), limit_ms=allowed)
    return finding


def _change(lab: Lab, question: StateProbe, due: _Due, already: bool) -> Script[Sight]:
    cause, deadline, expected, told = due
    sights = lab.seen.channels[question.channel]

    def becomes(index: int) -> bool:
        return (
            index > 0 and question.holds(sights[index].value) and not question.holds(sights[index - 1].value)
        )

    if found := (yield from _scan(lab, sights, cause.open_ms, deadline, becomes)):
        return found
    last = bisect_left(sights, deadline + 1, key=by_time) - 1
    if question.holds(sights[last].value):
        since = next((sights[index] for index in range(last, 0, -1) if becomes(index)), sights[0])
        if already:
            return since
        early = f"it was so already {when(since)}, before t={seconds(cause.open_ms)}"
        raise Unmet(expected, early, seqs(since), since if since.seq else None, told.already(since))
    observed = f"by t={seconds(deadline)} it was still {question.show(sights[last].value)}"
    raise Unmet(expected, observed, seqs(sights[last]), account=told.unchanged(sights[last]))


def _message(lab: Lab, question: MessageProbe, due: _Due, first: bool) -> Script[Sight]:
    cause, deadline, expected, told = due
    sights = lab.seen.channels[question.channel]
    test = question.selects if first else question.holds
    found = yield from _scan(lab, sights, cause.open_ms, deadline, lambda index: test(sights[index].value))
    if found and question.holds(found.value):
        if nowhere := astray(lab, question.channel, found):
            observed = f"got {question.show(found.value)} {when(found)}, but there was {nowhere}"
            raise Unmet(expected, observed, seqs(found), found, told.astray(found, nowhere))
        return found
    during = [found] if found else between(sights, cause.open_ms, deadline)
    if wrong := [sight for sight in during if question.selects(sight.value)]:
        values = ", ".join(question.differences(wrong[0].value))
        observed = f"got {question.show(wrong[0].value)} with {values} {when(wrong[0])}"
        raise Unmet(expected, observed, seqs(wrong[0]), wrong[0], told.wrong(wrong))
    observed = f"none came by t={seconds(deadline)}"
    if others := list(dict.fromkeys(question.show(one.value) for one in during)):
        observed += f", only {', '.join(others[:5])}"
    before = reversed(between(sights, lab.marks["start"], cause.open_ms - 1))
    earlier = [*islice((one for one in before if question.holds(one.value)), 1)]
    if earlier:
        observed += f"; one had come too early, {when(earlier[-1])}"
    raise Unmet(expected, observed, seqs(*earlier[-1:], *during[:5]), account=told.absent(during, earlier))


def _is_copy(recorded: Message, original: Message) -> bool:
    record, link = recorded.record, original.link or {}
    if "nid_rbc" in link and far_end(record) != (link["nid_c"], link["nid_rbc"]):
        return False
    try:
        bits = message_bits(original.kind, original.data, system_version=original.version)
    except WireError:
        bits = 8 * len(original.data)

    def head(data: bytes) -> int:
        return int.from_bytes(data) << bits >> 8 * len(data)

    return 8 * len(record["data"]) >= bits and head(record["data"]) == head(original.data)


def _copies(lab: Lab, question: MessageProbe, due: _Due) -> Script[list[Sight]]:
    """Each message that crossed must be in the JRU, bit for bit."""
    cause, deadline, expected, told = due
    number = question.check.pattern.messages[0]
    crossed, records = lab.seen.channels[_COPIES[number]], lab.seen.channels["jru"]
    sent = _COPIES[number] == "radio"

    def meant(index: int) -> bool:
        message = crossed[index].value
        return bool(message.data) and question.carried(message) and question.names_far_end_of(message)

    first = yield from _scan(lab, crossed, cause.open_ms if sent else cause.start_ms, deadline, meant)
    if first is None:
        observed = f"no such message had crossed the interface by t={seconds(deadline)}"
        raise Unmet(expected, observed, account=told.nothing_to_copy())
    span = range(bisect_left(crossed, first.seq, key=by_seq), len(crossed))
    found = []
    for original in [
        crossed[i] for i in span if crossed[i].t_ms <= max(cause.due_ms, first.t_ms) and meant(i)
    ]:

        def copy(record: Sight, original: Sight = original) -> bool:
            return question.holds(record.value) and _is_copy(record.value, original.value)

        def wanted(index: int) -> bool:
            return copy(records[index])

        # What the device sends may be on record before it is on the air.
        from_ms = original.t_ms - (RESPONSE_MS if sent else 0)
        record = yield from _scan(lab, records, from_ms, max(deadline, original.t_ms + RESPONSE_MS), wanted)
        if record is None:
            near = [
                one
                for one in records[bisect_left(records, from_ms, key=by_time) :]
                if question.selects(one.value)
            ]
            how = "was recorded with other bits, or not at all" if near else "was not recorded"
            others = [one.value for one in crossed if one.seq != original.seq and one.value.data]
            spoilt = [one for one in near if not any(_is_copy(one.value, other) for other in others)]
            observed = f"{question.show(original.value)} {when(original)} {how}"
            raise Unmet(
                expected, observed, seqs(original, *near), account=told.not_copied(original, spoilt, copy)
            )
        found += [original, record]
    return found


def window(lab: Lab, check: Check, forbidden: bool, end_ms: int | None) -> tuple[int, int]:
    """It includes its start and leaves out its end."""
    cause = _cause(lab, check)
    if check.until:
        end_ms = lab.instant(check.until)
    elif check.for_ or end_ms is None:
        # `since` moves the start of the window, and must not pull its end in before the last input.
        length_ms = check.for_.length_ms(lab.delays) if check.for_ else REQUEST_MS
        end_ms = max(cause.due_ms, lab.cause.due_ms) + length_ms
        if not check.for_:
            end_ms = max(end_ms, lab.last_output_ms + 1)
    # What is forbidden is watched from the earliest moment; what must stay, once it is due.
    return cause.start_ms if forbidden else cause.due_ms, end_ms


def watch(lab: Lab, check: Check, forbidden: bool, end_ms: int | None = None) -> Script[Finding]:
    """Watches a window for something that must not appear, or a state or stream that must stay."""
    cause = _cause(lab, check)
    span, origin = window(lab, check, forbidden, end_ms), timing.event(lab, cause)
    finding = yield from watch_between(lab, check, forbidden, *span, origin)
    if not forbidden and not finding.evidence and isinstance(question := probe(lab, check), MessageProbe):
        account = Watched(lab, check, question, span, origin).silent(finding.expected)
        raise Unmet(finding.expected, finding.observed, account=account)
    finding.evidence = finding.evidence or cause.evidence
    return finding


def watch_between(
    lab: Lab, check: Check, forbidden: bool, start_ms: int, end_ms: int, origin: Event | None = None
) -> Script[Finding]:
    question = probe(lab, check)
    sights = lab.seen.channels[question.channel]
    span = f"from t={seconds(start_ms)} to t={seconds(end_ms)}"
    if end_ms <= start_ms:
        raise Undecided(f"the window for {question.text()} is empty: {span}")
    yield from lab.run_to(start_ms)
    wrong: Callable[[Any], bool]
    if isinstance(question, StateProbe):
        expected = f"no sign of {question.text('or')} {span}" if forbidden else f"{question.text()} {span}"
        wrong = question.appears if forbidden else lambda value: not question.holds(value)
        # The state that a frame at the very start replaces was not in the window.
        before = [lab.seen.state_at(question.channel, start_ms)]
        scan_from = start_ms + 1
    else:
        expected = f"{'no' if forbidden else 'every'} {question.text()} {span}"
        wrong = question.holds if forbidden else lambda m: question.selects(m) and not question.holds(m)
        before, scan_from = [], start_ms
    found = next((one for one in before if wrong(one.value)), None)
    found = found or (
        yield from _scan(lab, sights, scan_from, end_ms - 1, lambda index: wrong(sights[index].value))
    )
    if found:
        values = question.differences(found.value) if isinstance(question, MessageProbe) else []
        observed = " ".join(
            [f"got {question.show(found.value)}", *(f"with {v}" for v in values), when(found)]
        )
        account = Watched(lab, check, question, (start_ms, end_ms), origin).broken(expected, found, forbidden)
        raise Unmet(expected, observed, seqs(found), found._replace(t_ms=max(found.t_ms, start_ms)), account)
    during = between(sights, scan_from, end_ms - 1)
    if isinstance(question, MessageProbe) and not forbidden:
        ways = (during, reversed(during))
        during = [one for way in ways for one in islice((s for s in way if question.selects(s.value)), 1)]
    evidence = seqs(*before, *during[:1], *during[-1:])
    if forbidden:
        observed = "there was none" if before else "none came"
    else:
        observed = "it stayed so" if before or during else "none came"
    return Finding(expected, observed, evidence, (start_ms, end_ms))
