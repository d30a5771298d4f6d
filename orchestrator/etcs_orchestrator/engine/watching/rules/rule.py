"""What a standing rule is, and the two ways in which most of them compare."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, Literal, NamedTuple

from etcs_orchestrator.engine.watching.pages import bisect_left, bisect_right
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import Fact, Span, Timeline, by_time
from etcs_orchestrator.engine.watching.story.tolerances import CLOCK_MS, RECORD_MS, SKEW_MS
from etcs_orchestrator.text.quantities import seconds


class Offence(NamedTuple):
    t_ms: int  # For something that is missing, its deadline.
    message: str
    evidence: Sequence[int]
    owed_ms: int | None = None  # For something that is missing, since when. A loss of power excuses it.


Offences = Iterator[Offence]
Check = Callable[[Story], Offences]
Subject = Literal["evc", "recorder", "stm"]


@dataclass(frozen=True)
class Rule:
    name: str
    clause: str
    tolerance: str
    subject: Subject
    check: Check

    @property
    def description(self) -> str:
        return " ".join((self.check.__doc__ or "").split("\n\n")[0].split())

    def applies(self, story: Story) -> bool:
        if self.subject == "stm":
            return not story.on_evc
        return story.on_evc and (self.subject == "evc" or story.profile.recorder)


def rule(clause: str, tolerance: str, subject: Subject = "evc") -> Callable[[Check], Rule]:
    """The function gives the rule its name, and its docstring says what the rule demands."""
    cited = f"SUBSET-026 {clause}" if clause[0].isdigit() else clause
    return lambda check: Rule(check.__name__.replace("_", "-"), cited, tolerance, subject, check)


def at(t_ms: int) -> str:
    return f"at t={seconds(t_ms)}"


def wrong(fact: Fact, message: str, *more: int) -> Offence:
    return Offence(fact.t_ms, message, [fact.seq, *more])


def missing(what: str, t_ms: int, allowed_ms: int, reason: str, *evidence: int) -> Offence:
    message = f"{what} did not come within {seconds(allowed_ms)} of {reason} {at(t_ms)}"
    return Offence(t_ms + allowed_ms, message, evidence, t_ms)


class Stray(NamedTuple):
    t_ms: int
    shown: Span
    truth: Span

    def offence(self, message: str) -> Offence:
        return Offence(self.t_ms, message, [self.shown.seq, self.truth.seq], self.t_ms - SKEW_MS)


def strays(
    shown: Timeline[Any],
    truth: Timeline[Any],
    fits: Callable[[Any, Any], object],
    now_ms: int,
    lag_ms: int = SKEW_MS,
    lead_ms: int = SKEW_MS,
    when: Callable[[int], object] = lambda t_ms: True,
) -> Iterator[Stray]:
    """Where `shown` fits no value that `truth` had from `lag_ms` before to `lead_ms` after.

    That finds a change that comes late, early or never, and a lapse however short. Only instants for which
    `when` holds are judged. What went wrong before such an instant has `lag_ms` more to come right.
    """

    def fitting_until(span: Span, t_ms: int, end_ms: int) -> int:
        if t_ms >= end_ms:
            return t_ms
        true = truth.span_at(t_ms)
        if true.end_ms + lag_ms >= end_ms and fits(span.value, true.value):
            return end_ms  # As a rule it follows the truth at once.
        for true in truth.spans(t_ms - lag_ms, end_ms + lead_ms):
            if true.start_ms - lead_ms > t_ms or t_ms >= end_ms:
                break
            if fits(span.value, true.value):
                t_ms = max(t_ms, true.end_ms + lag_ms)
        return t_ms

    for span in shown.spans(0, now_ms):
        t_ms, end_ms = max(span.start_ms, 0), min(span.end_ms, now_ms + lag_ms + 1)
        while (t_ms := fitting_until(span, t_ms, end_ms)) < end_ms:
            if when(t_ms):
                yield Stray(t_ms, span, truth.span_at(t_ms))
                break
            t_ms += lag_ms + CLOCK_MS
            while t_ms < end_ms and not when(t_ms - lag_ms):
                t_ms += CLOCK_MS
    # The lead and the lag together could hide all of a value that lasted for longer than the lag alone.
    for true in truth.spans(0, now_ms):
        t_ms = true.start_ms + lag_ms
        if true.start_ms >= 0 and t_ms < min(true.end_ms, now_ms) and true.end_ms <= t_ms + lead_ms:
            near = shown.during(true.start_ms - lead_ms, true.end_ms + lag_ms)
            if not any(fits(value, true.value) for value in near) and when(true.start_ms) and when(t_ms):
                yield Stray(t_ms, shown.span_at(t_ms), true)


class Happening(NamedTuple):
    """Something that a record may be about."""

    t_ms: int
    seq: int
    key: Hashable
    text: str
    required: bool = True
    own: bool = False  # The device's own output, which its record may precede.


def mismatches(records: Iterable[tuple[Fact, Hashable, str]], *accounts: Sequence[Happening]) -> Offences:
    """Pairs each record with one happening of the same key, and tells of those left over on either side.

    Each account is in order of time. Of several happenings that fit, one of an earlier account is taken.
    """
    marked = [(account, bytearray(len(account))) for account in accounts if account]
    for fact, key, text in records:
        from_ms, to_ms = min(fact.since_ms - SKEW_MS, fact.t_ms - RECORD_MS), fact.since_ms + SKEW_MS
        near = []
        for account, taken in marked:
            start, stop = (
                bisect_left(account, from_ms, key=by_time),
                bisect_right(account, to_ms, key=by_time),
            )
            for index, one in enumerate(account[start:stop], start):
                if one.key == key and not taken[index] and _can_be_of(fact, one):
                    near.append((one.required, taken, index))
        if near:
            _, taken, index = next((one for one in near if one[0]), near[0])
            taken[index] = True
        else:
            yield wrong(fact, f"the JRU recorded {text}, which had not happened then")
    left: dict[Hashable, list[Happening]] = {}
    for account, taken in marked:
        for one, is_taken in zip(account, taken, strict=True):
            if one.required and not is_taken:
                left.setdefault(one.key, []).append(one)
    # Of two that are missed at one instant, a breach names that whose key came up first in the run.
    for first in chain(*accounts) if left else ():
        for one in left.pop(first.key, ()):
            yield missing("a record", one.t_ms, RECORD_MS, one.text, one.seq)


def _can_be_of(record: Fact, happening: Happening) -> bool:
    if happening.own:
        return record.since_ms - SKEW_MS <= happening.t_ms <= record.since_ms + SKEW_MS
    earliest = min(record.since_ms - SKEW_MS, record.t_ms - RECORD_MS)
    return earliest <= happening.t_ms <= min(record.t_ms, record.since_ms + CLOCK_MS)
