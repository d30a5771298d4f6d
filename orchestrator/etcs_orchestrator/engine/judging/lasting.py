"""What a step has expected must last: a brake that is applied for one cycle has not been applied."""

from bisect import bisect_right
from dataclasses import dataclass

from etcs_orchestrator.engine.judging.judge import seqs, when
from etcs_orchestrator.engine.judging.probes import MessageProbe, StateProbe
from etcs_orchestrator.engine.lab import RESPONSE_MS, Lab
from etcs_orchestrator.engine.problems import Unmet
from etcs_orchestrator.engine.watching.observer import Sight
from etcs_orchestrator.results import ConditionResult, StepResult

_BRAKE_RECORDS = ([3], [4])


class Lapse(Unmet):
    """Found later, but the failure of the step that expected it."""

    owner: StepResult | ConditionResult


@dataclass
class _Output:
    question: StateProbe | MessageProbe
    sight: Sight
    owner: StepResult | ConditionResult
    lasts: bool


def _is_state(question: StateProbe | MessageProbe) -> bool:
    """Some messages report a state too. A speed is one, but never keeps still."""
    if isinstance(question, StateProbe):
        return question.channel != "speed"
    check = question.check
    return check.function in ("tiu", "biu") or (
        question.channel == "jru" and check.pattern.messages in _BRAKE_RECORDS
    )


class Lasting:
    """The outputs found since the last input."""

    def __init__(self, lab: Lab) -> None:
        self._lab = lab
        self._outputs: list[_Output] = []

    def add(
        self,
        question: StateProbe | MessageProbe,
        sight: Sight,
        owner: StepResult | ConditionResult,
        lasts: bool,
    ) -> None:
        self._outputs.append(_Output(question, sight, owner, lasts and _is_state(question)))

    def settle(self) -> None:
        """Before the next input, and at the end."""
        outputs, self._outputs = self._outputs, []
        for index, output in enumerate(outputs):
            end = self._end_of(output) if output.lasts else None
            if end is None or any(_explains(later, output, end) for later in outputs[index + 1 :]):
                continue
            expected = f"{output.question.text()} to last until the next input"
            observed = (
                f"it came {when(output.sight)}, and gave way to {output.question.show(end.value)} {when(end)}"
            )
            lapse = Lapse(expected, observed, seqs(output.sight, end), end)
            lapse.owner = output.owner
            raise lapse

    def _end_of(self, output: _Output) -> Sight | None:
        question = output.question
        sights = self._lab.seen.channels[question.channel]
        for sight in sights[bisect_right(sights, output.sight.seq, key=lambda one: one.seq) :]:
            about_it = isinstance(question, StateProbe) or question.selects(sight.value)
            if about_it and not question.holds(sight.value):
                return sight
        return None


def _explains(later: _Output, output: _Output, end: Sight) -> bool:
    """Whether a later check asked for that very change, or for a new event that it came with."""
    new_event = later.sight.t_ms > output.sight.t_ms + RESPONSE_MS
    return later.sight.seq == end.seq or (new_event and abs(later.sight.t_ms - end.t_ms) <= RESPONSE_MS)
