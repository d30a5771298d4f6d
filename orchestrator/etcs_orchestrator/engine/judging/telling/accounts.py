"""An account of each way in which a check can fail. It is put into words once the run has ended."""

from collections.abc import Callable, Sequence
from itertools import dropwhile, pairwise, takewhile
from typing import Any

from etcs_orchestrator.engine.carrying.trace import by_time
from etcs_orchestrator.engine.judging.probes import MessageProbe, StateProbe, probe
from etcs_orchestrator.engine.judging.telling import messages
from etcs_orchestrator.engine.judging.telling.inputs import plain_input
from etcs_orchestrator.engine.judging.telling.states import Words, listing, spaced
from etcs_orchestrator.engine.judging.telling.timing import Limit, happened, part_of, rounded, since, who
from etcs_orchestrator.engine.lab import Lab
from etcs_orchestrator.engine.problems import Account, Event, Told, Unmet
from etcs_orchestrator.engine.sight import Sight
from etcs_orchestrator.engine.watching.pages import bisect_right
from etcs_orchestrator.scenario.checks import Check
from etcs_orchestrator.text.quantities import seconds

Question = StateProbe | MessageProbe

#: For how long after its deadline a missing output is looked for.
LOOK_ON_MS = 5000
_MOST_NAMED = 5
_MOST_NAMED = 3


def _clauses(texts: list[str]) -> str:
    return listing(list(dict.fromkeys(filter(None, texts))))


def _words(question: StateProbe, state: Any, holding: bool) -> list[Words]:
    """Those of the terms that hold in that state, or of those that do not. Cases ask for several at once."""
    return [term.words for term in question.terms if term.test(state) == holding] or [
        term.words for term in question.terms
    ]


def _goals(wrong: list[Words]) -> str:
    return listing([f"{one.subject if wrong[1:] else 'it'} to be {one.goal}" for one in wrong])


def _change(question: StateProbe, sight: Sight, terms_as_in: Any, holding: bool) -> str:
    return _clauses([words.became(sight.value) for words in _words(question, terms_as_in, holding)])


def state(question: StateProbe, value: Any, holding: bool = False) -> str:
    return _clauses([words.was(value) for words in _words(question, value, holding)])


def values(question: MessageProbe, sight: Sight) -> tuple[str, str]:
    """The values of a message that are wrong, and what they should be."""
    wrong = question.differences(sight.value)
    return _coded(question, listing(wrong)), _coded(question, messages.values_wanted(question, wrong))


def _coded(question: MessageProbe, text: str) -> str:
    return messages.with_meanings(text, question.channel, question.version)


def notes(lab: Lab, check: Check) -> list[str]:
    part = part_of(lab, check)
    return [check.note, part.note if part else ""]


def _plainly(question: Question, expected: str) -> str:
    return question.in_plain_words(expected) if isinstance(question, StateProbe) else expected


class Awaited:
    """The accounts of an output that a check expects."""

    def __init__(self, lab: Lab, check: Check, question: Question, limit: Limit) -> None:
        self._lab, self._check, self._question, self._limit = lab, check, question, limit
        self.expected = f"{question.text()} {limit}"

    def _account(self, tell: Callable[[], Told]) -> Account:
        return Account(
            _plainly(self._question, self.expected), lambda _: tell(), notes(self._lab, self._check)
        )

    def _after_input(self, sight: Sight) -> str:
        open_ms = self._limit.cause.open_ms
        return since(self._lab, self._limit.input, sight.t_ms, open_ms if sight.t_ms < open_ms else None)

    def _overdue(
        self,
        came: Callable[[Sight], bool],
        late: Callable[[Sight], str],
        missing: Callable[[], tuple[str, str]],
    ) -> Account:
        """`missing` gives what did not come, and the nearest that there was."""
        lab, limit = self._lab, self._limit
        sights, deadline_ms = lab.seen.channels[self._question.channel], limit.deadline_ms

        def arrival(until_ms: int = deadline_ms + LOOK_ON_MS) -> Sight | None:
            later = sights[bisect_right(sights, deadline_ms, key=by_time) :]
            return next(
                (one for one in takewhile(lambda one: one.t_ms <= until_ms, later) if came(one)), None
            )

        def tell(inputs: list[Event]) -> Told:
            # What follows a further input may be the answer to that one.
            further = [*(one.t_ms for one in inputs), *lab.track.line_inputs_ms]
            until_ms = min(
                lab.now_ms, deadline_ms + LOOK_ON_MS, *(t - 1 for t in further if t > limit.cause.due_ms)
            )
            if sight := arrival(until_ms):
                when = since(lab, limit.origin, sight.t_ms, deadline_ms)
                late_ms = sight.t_ms - deadline_ms
                return Told(
                    f"{late(sight)} {when}, {rounded(late_ms)} too late", limit.demand(), [sight.seq], late_ms
                )
            what, nearest = missing()
            told = f"{what} within {limit.length} of {limit.origin.text}"
            if until_ms - deadline_ms >= 1000:
                told += f", nor in the {seconds((until_ms - deadline_ms) // 100 * 100)} after that"
            return Told(f"{told}: {nearest}" if nearest else told, limit.demand(brief=True))

        return Account(
            _plainly(self._question, self.expected), tell, notes(lab, self._check), deadline_ms, arrival
        )

    def unchanged(self, last: Sight) -> Account:
        question = self._question
        assert isinstance(question, StateProbe)

        def missing() -> tuple[str, str]:
            wrong = _words(question, last.value, holding=False)
            return _clauses([one.missing for one in wrong]), _clauses(
                [one.instead(last.value) for one in wrong]
            )

        return self._overdue(
            lambda sight: question.holds(sight.value),
            lambda sight: _change(question, sight, last.value, holding=False),
            missing,
        )

    def already(self, first: Sight) -> Account:
        """The state was as asked before its cause."""
        question, lab, limit = self._question, self._lab, self._limit
        assert isinstance(question, StateProbe)
        in_test = first.seq and first.t_ms >= lab.marks["start"]

        def tell() -> Told:
            source = who(lab, self._check)
            if not in_test:
                told = f"{state(question, first.value, holding=True)} before the test began"
                told += f", since t={seconds(first.t_ms)}" if first.seq else ""
                return Told(told, f"{source} requires a change after {happened(limit.input)}")
            before = lab.seen.state_at(question.channel, first.t_ms - 1).value
            told = f"{_change(question, first, before, holding=False)} {self._after_input(first)}"
            if limit.wait:
                return Told(told, f"{source} requires at least {limit.wait}")
            return Told(told, f"{source} does not allow it that early")

        return self._account(tell)

    def absent(self, during: Sequence[Sight], earlier: list[Sight]) -> Account:
        """No message of that kind came. `during` are those that did, and `earlier` are right but too soon."""
        question = self._question
        assert isinstance(question, MessageProbe)

        def nearest() -> str:
            nid_stm = self._lab.profile.ntc(question.check.ntc)
            misses = [(messages.near_miss(question, one.value, nid_stm), one) for one in during]
            if near := min((miss for miss in misses if miss[0]), key=lambda miss: len(miss[0]), default=None):
                return f"{messages.name(near[1].value)} came, but {listing(near[0])}"
            if earlier:
                return f"the last one came {self._after_input(earlier[-1])}"
            others = [one.value for one in during if (one.value.link or {}).get("function") != "odometer"]
            names = list(dict.fromkeys(map(messages.name, others)))
            more = [f"{len(names) - _MOST_NAMED} more"] if len(names) > _MOST_NAMED else []
            return f"by the deadline, only {listing(names[:_MOST_NAMED] + more)} had come" if names else ""

        def wanted() -> str:
            return _coded(question, messages.wanted(question))

        return self._overdue(
            lambda sight: question.holds(sight.value),
            lambda _: f"{wanted()} came",
            lambda: (f"{wanted()} did not come", nearest()),
        )

    def wrong(self, candidates: list[Sight]) -> Account:
        """Messages of that kind came, and none had the right values."""
        question = self._question
        assert isinstance(question, MessageProbe)
        sight = min(candidates, key=lambda one: len(question.differences(one.value)))

        def tell() -> Told:
            found, wanted = values(question, sight)
            told = f"{messages.kind_wanted(question)} came {self._after_input(sight)}, but with {found}"
            within = f" within {self._limit.length}" if self._check.within and not self._limit.wait else ""
            return Told(told, f"{who(self._lab, self._check)} requires {wanted}{within}", [sight.seq])

        if self._check.first:
            return self._account(tell)
        # The values may be those of an earlier state, and the right ones late.
        overdue = self.absent([], [])

        def either(inputs: list[Event]) -> Told:
            late = overdue.tell(inputs)
            if late.late_ms is None:
                return tell()
            return late._replace(
                observed=f"{late.observed}: the one in time had {values(question, sight)[0]}"
            )

        return overdue._replace(tell=either)

    def astray(self, sight: Sight, nowhere: str) -> Account:
        return self._account(
            lambda: Told(
                f"{messages.name(sight.value)} came {self._after_input(sight)}, but there was {nowhere}"
            )
        )

    def nothing_to_copy(self) -> Account:
        question, limit = self._question, self._limit
        assert isinstance(question, MessageProbe)
        told = f"there was no message for the JRU to record within {limit.length} of {limit.origin.text}"
        account = self._account(lambda: Told(told, f"the step expects {messages.kind_wanted(question)}"))
        return account._replace(deadline_ms=limit.deadline_ms)

    def not_copied(self, original: Sight, near: list[Sight], is_copy: Callable[[Sight], bool]) -> Account:
        """`near` are the records of that number which are no true copy of anything."""
        question, crossed = self._question, original.value
        assert isinstance(question, MessageProbe)

        def agreeing(record: Sight) -> int:
            return messages.common_bits(record.value.record["data"], crossed.data)

        def tell() -> Told:
            record = max(near, key=agreeing)
            bit, told = agreeing(record), f"{messages.name(record.value)} came"
            if question.differences(record.value):
                found, wanted = values(question, record)
                return Told(f"{told}, but with {found}", f"the step requires {wanted}")
            variable = messages.variable_at(crossed, bit)
            if bit == 8 * len(record.value.record["data"]):
                flaw = f"ends after {bit} bits"
            else:
                flaw = f"differs at bit {bit}, in {variable}" if variable else "names another far end"
                further = messages.spoilt_variables(crossed, record.value.record["data"])[1:]
                shown = [*further[:_MOST_NAMED], *["others"] * bool(further[_MOST_NAMED:])]
                flaw += f", and also in {listing(shown)}" if shown else ""
            return Told(
                f"{told}, but its copy of {messages.name(crossed)} {flaw}", "a record must be a true copy"
            )

        if near:
            return self._account(tell)
        record = f"{messages.kind_wanted(question)} for {messages.name(crossed)}"
        return self._overdue(is_copy, lambda _: f"{record} came", lambda: (f"{record} did not come", ""))


def _due_next(lab: Lab, check: Check, question: Question, sight: Sight) -> bool:
    """Whether that very output is expected once the wait is over, so that it was early and not unasked."""
    part = part_of(lab, check)
    if not (part and part.wait):
        return False
    later = dropwhile(lambda other: other is not part, lab.plan.parts)
    for other in takewhile(lambda other: other is part or not (other.do or other.wait), later):
        for due in (probe(lab, one) for one in other.expect):
            if due.channel == question.channel and due.holds(sight.value):
                return True
    return False


class Watched:
    """The accounts of a window in which something must not appear, or must stay."""

    def __init__(
        self, lab: Lab, check: Check, question: Question, window: tuple[int, int], origin: Event | None
    ) -> None:
        """There is no `origin` if the check is one on the whole test."""
        self._lab, self._check, self._question, self._origin = lab, check, question, origin
        self._start_ms, self._end_ms = window

    def _counted_from(self, inputs: list[Event], t_ms: int) -> Event:
        """Of a window that spans several inputs, the last one before the offence says most."""
        if self._origin and not self._check.since:
            return self._origin
        events = [self._origin or Event("power-on", 0), *inputs]
        return max((one for one in events if one.t_ms <= t_ms), key=lambda one: one.t_ms, default=events[0])

    def _extent(self, origin: Event | None) -> str:
        check, part = self._check, part_of(self._lab, self._check)
        if not (origin and part):
            return " in that part of the test" if check.since or check.until else " throughout the test"
        timed = (check.for_ or check.until or part.wait) and self._end_ms > origin.t_ms
        return f" for {rounded(self._end_ms - origin.t_ms)}" if timed else ""

    def _offence(self, sight: Sight, forbidden: bool) -> tuple[str, str]:
        """What was wrong, and what was required of it, if that takes more words than to say no."""
        question = self._question
        if isinstance(question, MessageProbe):
            if forbidden:
                return f"{_coded(question, messages.wanted(question))} came", ""
            found, wanted = values(question, sight)
            return f"{messages.kind_wanted(question)} came with {found}", wanted
        # The display and the recorder tell of one change in two frames.
        settled = self._lab.seen.state_at(question.channel, sight.t_ms).value
        value = (
            settled
            if (question.appears(settled) if forbidden else not question.holds(settled))
            else sight.value
        )
        wrong = _words(question, value, holding=forbidden)
        said = [(one.was if sight.t_ms < self._start_ms else one.became)(value) for one in wrong]
        return _clauses(said), "" if forbidden else _goals(wrong)

    def broken(self, expected: str, sight: Sight, forbidden: bool) -> Account:
        lab, t_ms = self._lab, max(sight.t_ms, self._start_ms)

        def tell(inputs: list[Event]) -> Told:
            origin, source = self._counted_from(inputs, t_ms), who(lab, self._check)
            what, wanted = self._offence(sight, forbidden)
            told = f"{what} {since(lab, origin, t_ms, self._end_ms)}"
            if sight.t_ms < self._start_ms and sight.seq:
                told += f", and had been since t={seconds(sight.t_ms)}"
            if wanted:
                return Told(told, f"{source} requires {wanted}{self._extent(origin)}")
            if t_ms >= origin.t_ms and _due_next(lab, self._check, self._question, sight):
                return Told(told, f"{source} requires at least {seconds(self._end_ms - origin.t_ms)}")
            return Told(told, f"{source} rules that out{self._extent(origin)}")

        return Account(_plainly(self._question, expected), tell, notes(lab, self._check))

    def silent(self, expected: str) -> Account:
        """A stream that must stay did not come at all."""
        question = self._question
        assert isinstance(question, MessageProbe)
        demand = f"{who(self._lab, self._check)} requires it{self._extent(self._origin)}"
        return Account(
            expected,
            lambda _: Told(f"{messages.kind_wanted(question)} did not come at all", demand),
            notes(self._lab, self._check),
            self._end_ms,
        )


def lapsed(lab: Lab, check: Check, question: Question, came: Sight, end: Sight, demand: str) -> Account:
    """An output came, and was taken back. `check` is the whole one, of which `question` may ask a part."""

    def tell(_: list[Event]) -> Told:
        gap = f"{rounded(end.t_ms - came.t_ms)} later" if end.t_ms > came.t_ms else "in the same cycle"
        if isinstance(question, StateProbe):
            first = _change(question, came, came.value, holding=True)
            then = _change(question, end, end.value, holding=False)
        else:
            first, then = f"{_coded(question, messages.wanted(question))} came", "another came with "
            then += values(question, end)[0]
        return Told(f"{first} at t={seconds(came.t_ms)}, but {gap} {then}", f"it has {demand}")

    return Account(_plainly(question, f"{question.text()} {demand}"), tell, notes(lab, check))


def detour(lab: Lab, check: Check, question: Question, wrong: Sight, right: Sight, expected: str) -> Account:
    """An output came, but by way of a value that was neither the old one nor the new."""

    def tell() -> Told:
        if isinstance(question, StateProbe):
            what = state(question, wrong.value)
        else:
            what = f"{messages.kind_wanted(question)} came with {values(question, wrong)[0]}"
        gap = rounded(right.t_ms - wrong.t_ms)
        told = f"{what} at t={seconds(wrong.t_ms)}, {gap} before the right values came"
        return Told(told, "each value has to go straight from the old one to the new")

    return plain(lab, check, _plainly(question, expected), tell)


def condition(lab: Lab, check: Check, question: Question, last: Sight | None, moment: str) -> Account:
    """A starting or end condition does not hold. `last` is what the device last said on that matter."""

    def tell() -> Told:
        if isinstance(question, StateProbe):
            assert last
            wrong = _words(question, last.value, holding=False)
            what = _clauses([say(last.value) for one in wrong for say in (one.was, one.instead)])
            wanted = _goals(wrong)
        elif last:
            found, wanted = values(question, last)
            what = f"the last {messages.kind_wanted(question)} had {found}"
        else:
            what, wanted = f"{_coded(question, messages.wanted(question))} had not come", "it"
        return Told(f"at the {moment} of the test, {what}", f"{who(lab, check)} requires {wanted}")

    return plain(lab, check, _plainly(question, question.text()), tell)


def stopped(lab: Lab, unmet: Unmet, note: str) -> Account | None:
    """The lab's driver could not get to a place or a speed, for a brake that the device applied."""
    goal = unmet.expected.removeprefix("the train to reach ")
    if goal == unmet.expected:
        return None
    commands, situation = lab.seen.channels["tiu"], lab.situation()
    applied = [
        (new, name)
        for old, new in pairwise(commands)
        for name in ("service_brake", "emergency_brake")
        if new.value[name] == "applied" != old.value[name] and new.t_ms >= lab.cause.start_ms
    ]
    if not (applied and (train := applied[-1][0].train)):
        return None
    brake, name = applied[-1]
    told = f"the {spaced(name)} was applied at t={seconds(brake.t_ms)}, at {abs(train[1]) * 0.0036:.0f} km/h"
    goal = plain_input(lab, f"the train reaching {goal}").replace(" reaching ", " did not reach ")
    return Account(
        unmet.expected, lambda _: Told(f"{told}, so {goal}", spaced(situation), [brake.seq]), [note]
    )


def plain(lab: Lab, check: Check, expected: str, tell: Callable[[], Told]) -> Account:
    return Account(expected, lambda _: tell(), notes(lab, check))
