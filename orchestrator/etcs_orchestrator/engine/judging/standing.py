"""Judges a run by the standing rules, once its scenario has had its turn."""

from etcs_orchestrator.engine.lab import Lab, Script
from etcs_orchestrator.engine.problems import Misconduct
from etcs_orchestrator.engine.watching import rules
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.results import RunResult
from etcs_orchestrator.text.quantities import MAX_RUN_MS


def _story(lab: Lab) -> Story:
    stms = [lab.profile.ntc(name) for name in lab.profile.stms(lab.plan)]
    number = lab.profile.ntc
    look_up = {number(level): tuple(map(number, row)) for level, row in lab.plan.start.look_up.items() if row}
    return Story(lab.arrived, lab.declared, stms, lab.device == "evc", lab.now_ms, look_up)


def judge_rules(lab: Lab, result: RunResult) -> Script[None]:
    """Where the device still has time for something that it owes, the run goes on until that is up."""
    found = list(rules.offences(_story(lab)))
    certain_ms = max((offence.t_ms + rules.SETTLE_MS for _, offence in found), default=0)
    try:
        if certain_ms > lab.now_ms:
            lab.trace.phase = "end"
            yield from lab.run_to(min(certain_ms, MAX_RUN_MS))
            found = list(rules.offences(_story(lab)))
    except Misconduct:
        found = list(rules.offences(_story(lab)))
        raise
    finally:
        result.breaches = rules.breaches(
            [one for one in found if one[1].t_ms + rules.SETTLE_MS <= lab.now_ms]
        )
