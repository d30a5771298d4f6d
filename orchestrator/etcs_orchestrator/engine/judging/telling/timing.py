"""Words for when something came and when it was due: a delay, the event it counts from, and who sets it."""

from dataclasses import dataclass, field

from etcs_node import CYCLE_MS
from etcs_orchestrator.engine.judging.telling.inputs import Named, plain_input
from etcs_orchestrator.engine.lab import LIGHTING_MS, WINDOW_MS, Cause, Lab
from etcs_orchestrator.engine.problems import Event
from etcs_orchestrator.scenario.checks import Check
from etcs_orchestrator.scenario.expressions import Time
from etcs_orchestrator.scenario.schema import Part, Step
from etcs_orchestrator.text.quantities import seconds
from etcs_orchestrator.text.symbols import LEVEL_WORDS

_INPUTS = {
    "balise": "the balise group",
    "radio": "the radio message",
    "loop": "the loop message",
    "stm": "the STM message",
    "acknowledge": "the acknowledgement",
    "press": "the button",
    "enter": "the entry",
    "train": "the change on the train",
}
_RESPONSE_CLAUSES = {WINDOW_MS: "5.2.1.10", LIGHTING_MS: "5.2.1.11"}


@dataclass
class Timed(Cause):
    """An instant that the scenario counts from an earlier event."""

    origin: Event = field(kw_only=True)

    @classmethod
    def after(cls, origin: Event, text: str, t_ms: int, evidence: list[int] | None = None) -> "Timed":
        return cls(text, t_ms, t_ms, t_ms, evidence or [], origin=origin)


def event(lab: Lab, cause: Cause) -> Event:
    """The last input, at the earliest instant that a device can react to it."""
    if isinstance(cause, Timed):
        return cause.origin
    return Event(
        cause.words if isinstance(cause, Named) else plain_input(lab, cause.text), cause.wait_from_ms
    )


def _of_part(part: Part) -> str:
    step = f"step {part.step}" if isinstance(part, Step) else "the control"
    return f"{_INPUTS.get(part.do[-1].kind, 'the input')} of {step}" if part.do else f"the start of {step}"


def mark(lab: Lab, time: Time) -> Event:
    """The event that a scenario's instant counts from."""
    name = time.mark or "t0"
    t_ms = lab.marks[name]
    if name == "switch" and lab.plan.start.entered_from:
        return Event(f"the change to {LEVEL_WORDS[lab.plan.level]}", t_ms)
    for part in lab.plan.parts:
        if any(check.mark and check.mark.lower() == name for check in part.expect):
            return Event(
                f"the output of {f'step {part.step}' if isinstance(part, Step) else 'the control'}", t_ms
            )
        if name == (part.mark or "").lower() or (isinstance(part, Step) and name == f"step{part.step}"):
            last = event(lab, lab.cause)
            return last if last.t_ms == t_ms else Event(_of_part(part), t_ms)
    if name == "power_on":
        return Event("power-on", t_ms)
    return Event(
        plain_input(lab, "the level transition order" if lab.plan.start.entered_from else "the start"), t_ms
    )


def rounded(ms: int, beside_ms: int | None = None) -> str:
    """To a tenth of a second, unless that would hide on which side of a limit it lies."""
    close = beside_ms is not None and 0 < abs(ms - beside_ms) < CYCLE_MS
    return seconds(ms) if close or 0 < ms < CYCLE_MS / 2 else f"{ms / 1000:.1f} s"


def happened(origin: Event) -> str:
    """Its words as they follow "before" or "after"."""
    return origin.text.replace(" reaching ", " reached ").replace(" passing ", " passed ")


def since(lab: Lab, origin: Event, t_ms: int, limit_ms: int | None = None) -> str:
    """`limit_ms` is the instant that it is to be compared with."""
    gap_ms, past = t_ms - origin.t_ms, happened(origin)
    if not gap_ms:
        return f"immediately after {past}"
    gap = rounded(abs(gap_ms), None if limit_ms is None else limit_ms - origin.t_ms)
    if past != origin.text:
        here, there = (lab.seen.sight_at(one).train for one in (t_ms, origin.t_ms))
        if here and there and (metres := round(abs(here[0] - there[0]) / 1000)):
            gap += f" ({metres} m)"
    return f"{gap} {'after' if gap_ms > 0 else 'before'} {past}"


def part_of(lab: Lab, check: Check) -> Part | None:
    return next((part for part in lab.plan.parts if any(one is check for one in part.checks)), None)


def clause(lab: Lab, check: Check) -> str:
    part = part_of(lab, check)
    return check.clause or (part.clause if part else "")


def who(lab: Lab, check: Check) -> str:
    """Who makes the demand."""
    part = part_of(lab, check)
    return clause(lab, check) or (
        "the step" if isinstance(part, Step) else "the control" if part else "the case"
    )


class Limit:
    """The time that an output is given."""

    def __init__(self, lab: Lab, check: Check, cause: Cause, deadline_ms: int) -> None:
        self._lab, self._check, self.cause, self.deadline_ms = lab, check, cause, deadline_ms
        self.input = event(lab, cause)
        self._waited = isinstance(cause, Timed) and cause.due_ms > cause.origin.t_ms
        # A response time counts from when the input has happened for certain.
        self.origin = self.input if isinstance(cause, Timed) else self.input._replace(t_ms=cause.due_ms)
        if check.by:
            self.origin = mark(lab, check.by)

    @property
    def wait(self) -> str:
        """How long after its input the output is due, if not at once."""
        return seconds(self.cause.due_ms - self.input.t_ms) if self._waited else ""

    @property
    def length(self) -> str:
        return seconds(self.deadline_ms - self.origin.t_ms)

    def __str__(self) -> str:
        if self.origin.text == self.input.text:
            span = f"between {self.wait} and {self.length} after" if self.wait else f"within {self.length} of"
            return f"{span} {happened(self.origin) if self.wait else self.origin.text}"
        earliest = f"no sooner than {self.wait} after" if self.wait else "after"
        return f"{earliest} {happened(self.input)}, and within {self.length} of {self.origin.text}"

    def demand(self, brief: bool = False) -> str:
        """Who allows how long. If `brief`, the length has been said already."""
        check, cited = self._check, clause(self._lab, self._check)
        time = check.within or check.by
        names = [name for group in time.delays for name in group] if time else []
        allowed_ms = self.deadline_ms - self.cause.due_ms
        length = f"{seconds(allowed_ms)} more" if self.wait and not check.by else self.length
        if names:
            allowed = f"the device profile allows {length} ({', '.join(names)})"
        elif brief:
            allowed = ""
        elif time:
            allowed = f"the step allows {length}{' at most' if self.wait and check.by else ''}"
        else:
            source = _RESPONSE_CLAUSES.get(allowed_ms, "5.2.1.3")
            allowed = f"the lab allows {length}, the response time of SUBSET-041 {source}"
        required = f"{cited} requires it" if cited else "it was due" if self.wait else ""
        if self.wait:
            same = abs(self.origin.t_ms - self.input.t_ms) <= CYCLE_MS
            required += f" after {self.wait}" if same else f" {self.wait} after {happened(self.input)}"
        return ", and ".join(filter(None, (required, allowed)))
