"""Judges a run by the standing rules, once its scenario has had its turn."""

from collections.abc import Sequence

from etcs_orchestrator.engine.lab import Lab, Script
from etcs_orchestrator.engine.problems import Misconduct
from etcs_orchestrator.engine.watching import rules
from etcs_orchestrator.engine.watching.rules.rule import Offence
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.results import Breach, RunResult
from etcs_orchestrator.text.quantities import MAX_RUN_MS

_BY_NAME = {rule.name: rule for rule in rules.RULES}


def _story(lab: Lab) -> Story:
    stms = [lab.profile.ntc(name) for name in lab.profile.stms(lab.plan)]
    number = lab.profile.ntc
    look_up = {number(level): tuple(map(number, row)) for level, row in lab.plan.start.look_up.items() if row}
    return Story(lab.arrived, lab.declared, stms, lab.device == "evc", lab.now_ms, look_up)


def _offences(lab: Lab) -> Sequence[tuple[str, Offence]]:
    """By the names of their rules. A device with a pervasive defect commits one with each record."""
    story = _story(lab)
    return story.keep((rule.name, offence) for rule, offence in rules.offences(story))


def _certain(found: Sequence[tuple[str, Offence]], now_ms: int) -> list[Breach]:
    return rules.breaches(
        (_BY_NAME[name], one) for name, one in found if one.t_ms + rules.SETTLE_MS <= now_ms
    )


def breaches_so_far(lab: Lab) -> list[Breach]:
    """Of a run that is cut short, so that no more time can pass."""
    return _certain(_offences(lab), lab.now_ms)


def judge_rules(lab: Lab, result: RunResult) -> Script[None]:
    """Where the device still has time for something that it owes, the run goes on until that is up."""
    found = _offences(lab)
    certain_ms = max((offence.t_ms + rules.SETTLE_MS for _, offence in found), default=0)
    try:
        if certain_ms > lab.now_ms:
            lab.trace.phase = "end"
            yield from lab.run_to(min(certain_ms, MAX_RUN_MS))
            found = _offences(lab)
    except Misconduct:
        found = _offences(lab)
        raise
    finally:
        result.breaches = _certain(found, lab.now_ms)
