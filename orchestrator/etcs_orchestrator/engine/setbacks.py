"""The failed steps of a journey, which goes on after them wherever its state allows."""

from typing import Literal, NamedTuple

from etcs_orchestrator.engine.lab import REQUEST_MS, Lab, Script
from etcs_orchestrator.engine.problems import Unmet
from etcs_orchestrator.results import StepResult
from etcs_orchestrator.scenario.checks import UNCHANGED
from etcs_orchestrator.scenario.schema import Part

Stage = Literal["setup", "start", "step", "end", "control"]

_DEAD_ENDS = ("TR", "SF")


class Setback(NamedTuple):
    unmet: Unmet
    stage: Stage
    step: int | None

    @property
    def t_ms(self) -> int:
        return self.unmet.at.t_ms if self.unmet.at else 0


def obstacle(lab: Lab, failed: Part, acting: bool, to_come: list[Part]) -> Script[str | None]:
    """Why the later steps would fail for this failure alone, if they would. A late device gets some time."""
    if acting:
        return "its input could not be given"
    wanted = {
        key: values
        for check in (*failed.expect, *failed.expect_still)
        for key, values in (("level", check.level), ("mode", check.mode))
        if values and UNCHANGED not in values
    }

    def astray() -> str | None:
        for key, values in wanted.items():
            if getattr(lab, key) not in values:
                return f"the {key} is {getattr(lab, key)}, and the later steps need {' or '.join(values)}"
        return None

    yield from lab.until(lambda: not astray(), REQUEST_MS)
    expected = (mode for part in (failed, *to_come) for check in part.checks for mode in check.mode or ())
    recovers = any(action.procedure or action.acknowledge for part in to_come for action in part.do)
    if lab.mode in _DEAD_ENDS and not recovers and lab.mode not in expected:
        return f"the train is in {lab.mode}"
    return astray()


def sequel(steps: list[StepResult], first: int | None, stop: str | None) -> str:
    """What became of a journey after its first failure. Each step that was not run is told why."""
    others = [str(step.number) for step in steps if step.status == "fail" and step.number != first]
    parts = [f"also failed: step {', '.join(others)}"] if others else []
    left = [step for step in steps if step.status == "not-run"]
    if left and stop:
        parts.append(stop)
        for step in left:
            step.observed = step.observed or stop
    return "; ".join(parts)
