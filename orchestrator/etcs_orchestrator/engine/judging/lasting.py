"""What a step has expected must last: a brake that is applied for one cycle has not been applied."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from etcs_orchestrator.engine.judging import reports, topics
from etcs_orchestrator.engine.judging.judge import first_held, seqs, when
from etcs_orchestrator.engine.judging.probes import MessageProbe, StateProbe, probe
from etcs_orchestrator.engine.judging.telling import accounts
from etcs_orchestrator.engine.lab import RESPONSE_MS, Lab
from etcs_orchestrator.engine.problems import Account, Told, Unmet
from etcs_orchestrator.engine.sight import Sight
from etcs_orchestrator.engine.watching.pages import bisect_right
from etcs_orchestrator.engine.watching.story.timeline import by_seq
from etcs_orchestrator.results import ConditionResult, StepResult
from etcs_orchestrator.scenario.actions import Action
from etcs_orchestrator.scenario.checks import Check

Owner = StepResult | ConditionResult

# Buttons, windows and the like follow from almost anything, so any expected output may come with their end.
_INCIDENTAL = ("display", "notice", "train")
# The topics, besides its own, whose outputs can come with the end of a state.
_ENDS_WITH = {
    "brake": ("speed", "notice", "session", "stm", "traction_cut_off"),
    "traction_cut_off": ("brake", "speed", "stm"),
    "session": ("radio", "notice"),
    "stm": ("notice", "brake", "jru"),
}
# Driving can end these, but nothing brings them back without a further input.
_ONE_WAY = ("level", "mode", "request", "stm")
_ONE_PLACE = "the DMI has one place for them, so only one may be shown"
_ONE_ANSWER = "SUBSET-026 3.10.1.4 allows one answer"


class Lapse(Unmet):
    """Found later, but the failure of the step that expected it. A starting condition has no owner."""

    owner: Owner | None


@dataclass
class _Output:
    topic: str
    check: Check
    part: Check  # The one thing of it that this is about.
    question: StateProbe | MessageProbe
    sight: Sight
    owner: Owner | None
    may_end: bool = False  # The train has been driven since, so only a return shows that it lapsed.


def _is_state(question: StateProbe | MessageProbe) -> bool:
    """Some messages report a state too. A speed is one, but never keeps still."""
    return question.channel != "speed" if isinstance(question, StateProbe) else reports.is_report(question)


def _one_way(topic: str, part: Check) -> bool:
    absence = (part.dmi and (part.dmi.hidden or part.dmi.no_text)) or (
        part.jru and not all(part.jru.symbols.values())
    )
    return topic in _ONE_WAY and not absence and not part.stm


class Lasting:
    def __init__(self, lab: Lab) -> None:
        self._lab = lab
        self._found: list[_Output] = []  # All that the steps have expected, in order.
        self._held: list[_Output] = []  # What must hold until the next input.
        self._one_way: list[_Output] = []  # What must not go and come back while the train is only driven.
        self._answers: list[_Output] = []

    def start_with(self, checks: list[Check]) -> None:
        """The starting conditions, which hold now."""
        for check, topic, part in ((whole, *one) for whole in checks for one in topics.parts(whole)):
            if _one_way(topic, part):
                question = probe(self._lab, part)
                if isinstance(question, StateProbe) and (sight := first_held(self._lab, question)):
                    self._one_way.append(_Output(topic, check, part, question, sight, None, may_end=True))

    def add(self, check: Check, sight: Sight, owner: Owner) -> None:
        for topic, part in topics.parts(check):
            output = _Output(topic, check, part, probe(self._lab, part), sight, owner)
            self._found.append(output)
            if check.lasts and _is_state(output.question):
                self._held.append(output)
                if _one_way(topic, part):
                    self._one_way.append(replace(output, may_end=True))
            elif check.lasts and check.radio:
                self._answers.append(output)

    def before(self, actions: list[Action]) -> None:
        """Raises the first lapse, and lets go of what these actions may change."""
        if lapse := self.first_lapse():
            raise lapse
        kinds = {action.kind for action in actions}
        # Coming to a stop changes no state by itself; a step says so where it does.
        if not all(action.drive and action.drive.speed == 0 for action in actions):
            self._held = []
        if not kinds <= {"drive", "acknowledge"}:
            self._one_way = []
        elif "acknowledge" in kinds:
            self._one_way = [output for output in self._one_way if output.topic == "level"]

    def finish(self) -> None:
        """At the end of the test, so that the control starts afresh."""
        self._held, self._one_way, self._answers = [], [], []

    def first_lapse(self) -> Lapse | None:
        return min(self._lapses(), key=lambda lapse: lapse.at.t_ms if lapse.at else 0, default=None)

    def _lapses(self) -> Iterator[Lapse]:
        for output in (*self._held, *self._one_way):
            end = self._next(output, output.sight, holds=False)
            if end and not self._overtaken(output, end) and not self._excused(output, end):
                until = "to last" if output.may_end else "to last until the next input"
                account = accounts.lapsed(self._lab, output.check, output.question, output.sight, end, until)
                yield _lapse(output, until, end, output.question.show(end.value), account)
            if rival := reports.rival_symbol(self._lab, output.part, output.sight):
                told = Told(f"symbol {rival[1].replace(' with ', ' was shown together with ')}", _ONE_PLACE)
                yield _lapse(output, "to last", *rival, self._account(output, "alone in its place", told))
        for output in self._answers:
            if contrary := reports.contrary_answer(self._lab, output.sight):
                demand = "to be the only answer"
                told = Told(f"the emergency stop got its answer, and also {contrary[1]}", _ONE_ANSWER)
                yield _lapse(output, demand, *contrary, self._account(output, demand, told))

    def _account(self, output: _Output, demand: str, told: Told) -> Account:
        return accounts.plain(self._lab, output.check, f"{output.question.text()} {demand}", lambda: told)

    def _overtaken(self, output: _Output, end: Sight) -> bool:
        """Whether the line has given the device another input since."""
        inputs = self._lab.track.line_inputs_ms
        later = inputs[bisect_right(inputs, output.sight.t_ms) :]
        return bool(later) and (output.may_end or later[0] <= end.t_ms)

    def _next(self, output: _Output, after: Sight, holds: bool) -> Sight | None:
        question = output.question
        sights = self._lab.seen.channels[question.channel]
        for sight in sights[bisect_right(sights, after.seq, key=by_seq) :]:
            about_it = isinstance(question, StateProbe) or question.selects(sight.value)
            if about_it and question.holds(sight.value) == holds:
                return sight
        return None

    def _excused(self, output: _Output, end: Sight) -> bool:
        """Whether a later check asked for that very change, or for an event that brings it."""
        later = [one for one in self._found if one.sight.seq > output.sight.seq]
        related = [one for one in later if one.topic in (output.topic, *_ENDS_WITH.get(output.topic, ()))]
        back = None if output.topic in _INCIDENTAL else self._next(output, end, holds=True)
        # What goes and comes back has lapsed, unless the steps follow it there.
        if back and not any(end.t_ms <= one.sight.t_ms <= back.t_ms for one in related):
            return False
        if output.may_end or any(one.sight.seq == end.seq and one.topic == output.topic for one in later):
            return True
        events = later if output.topic in _INCIDENTAL or self._has_reason(output, end) else related
        return any(
            one.sight.t_ms > output.sight.t_ms + RESPONSE_MS and abs(one.sight.t_ms - end.t_ms) <= RESPONSE_MS
            for one in events
        )

    def _has_reason(self, output: _Output, end: Sight) -> bool:
        """A change of level or mode can end any state, and standstill can end a brake (3.14.1)."""
        before, after = end.t_ms - RESPONSE_MS, end.t_ms + RESPONSE_MS
        seen = self._lab.seen
        old, new = (seen.state_at("status", t_ms).value for t_ms in (before, after))
        if (old["level"], old["mode"]) != (new["level"], new["mode"]):
            return True
        released = seen.state_at("tiu", before).value != seen.state_at("tiu", after).value
        return output.topic == "brake" and released and end.train is not None and not end.train[1]


def _lapse(output: _Output, demand: str, end: Sight, instead: str, account: Account) -> Lapse:
    observed = f"it came {when(output.sight)}, and gave way to {instead} {when(end)}"
    lapse = Lapse(f"{output.question.text()} {demand}", observed, seqs(output.sight, end), end, account)
    lapse.owner = output.owner
    return lapse
