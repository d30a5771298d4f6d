"""Judges `never` and `always`: what must not happen, and what must stay, for the whole of a test."""

from etcs_orchestrator.engine.judging import judge
from etcs_orchestrator.engine.judging.deferred import Deferred
from etcs_orchestrator.engine.judging.probes import StateProbe, probe
from etcs_orchestrator.engine.judging.unseen import not_observed, unseen
from etcs_orchestrator.engine.lab import Lab, Script
from etcs_orchestrator.engine.problems import Undecided, Unmet
from etcs_orchestrator.results import ConditionResult
from etcs_orchestrator.scenario.checks import Check
from etcs_orchestrator.scenario.expressions import Time


def _instant(lab: Lab, time: Time) -> int:
    """One that the run has not reached lies in the future."""
    return min(lab.instant(time), lab.now_ms + 1) if time.mark in lab.marks else lab.now_ms + 1


def _applies(lab: Lab, check: Check) -> bool:
    # Without a service brake the emergency brake stands in, and the steps say when it is due.
    return not (check.tiu and lab.plan.needs_brake and not lab.profile.service_brake)


def _held_from(lab: Lab, check: Check, reached_ms: int) -> int:
    question = probe(lab, check)
    sight = judge.first_held(lab, question) if isinstance(question, StateProbe) else None
    return min(reached_ms, max(sight.t_ms, lab.marks["start"])) if sight else reached_ms


def judge_so_far(
    lab: Lab, deferred: Deferred, reached_ms: int, acting_ms: int | None, ended: bool
) -> Script[list[tuple[ConditionResult, Unmet | None]]]:
    """Lets no time pass. Of a run that has not `ended`, only what was broken is returned.

    `reached_ms` is when the starting conditions all held, and `acting_ms` when an unfinished action began.
    """
    body = lab.plan.body
    found: list[tuple[ConditionResult, Unmet | None]] = []
    for checks, forbidden in ((body.never, True), (body.always, False)):
        for check in (one for one in checks if _applies(lab, one)):
            if check.since:
                start_ms = _instant(lab, check.since)
            else:
                start_ms = lab.marks["start"] if forbidden else _held_from(lab, check, reached_ms)
            end_ms = _instant(lab, check.until) if check.until else lab.now_ms + 1
            if acting_ms and check.until and check.until.mark not in lab.marks:
                end_ms = acting_ms  # That action may have passed the instant before it failed.
            if lab.archive and unseen(lab, check, start_ms):
                if ended or start_ms < end_ms:
                    found.append((deferred.throughout(check, forbidden, start_ms, end_ms), None))
                continue
            # A forbidden level or mode is looked for on the display, for as long as that is lit.
            if (check.jru or not forbidden) and (waiver := unseen(lab, check, start_ms)):
                result = not_observed(lab, "end", check, waiver)
                result.expected = f"{'never' if forbidden else 'always'} {result.expected}"
                found += [(result, None)] if ended else []
                continue
            result = ConditionResult(part="end", status="fail")
            try:
                finding = yield from judge.watch_between(lab, check, forbidden, start_ms, end_ms)
            except Unmet as unmet:
                result.expected, result.observed = unmet.expected, unmet.observed
                result.evidence = unmet.evidence
                found.append((result, unmet))
            except Undecided:
                if ended:
                    raise
            else:
                result.status, result.expected, result.observed = "pass", finding.expected, finding.observed
                result.evidence, result.window_ms = finding.evidence, finding.window_ms
                found += [(result, None)] if ended else []
    return found
