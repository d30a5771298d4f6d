"""Judges starting and end conditions: the state of the device at one moment, by its visible effects."""

from typing import Literal

from etcs_orchestrator.engine.acting import driving
from etcs_orchestrator.engine.judging import judge
from etcs_orchestrator.engine.judging.probes import StateProbe, probe
from etcs_orchestrator.engine.judging.unseen import not_observed, unseen
from etcs_orchestrator.engine.lab import RESPONSE_MS, Lab, Script
from etcs_orchestrator.engine.problems import Unmet
from etcs_orchestrator.results import ConditionResult
from etcs_orchestrator.scenario.checks import Check
from etcs_orchestrator.scenario.expressions import Location
from etcs_orchestrator.text.names import ACK_REQUEST, ANNOUNCEMENT

Part = Literal["start", "end"]
_NO_ANNOUNCEMENT_IN = ("SB", "SL", "SH", "PS", "RV")  # SUBSET-026 4.7.2


def _level_order(lab: Lab, part: Part, level: str) -> ConditionResult:
    expected = "no level transition order stored" if level == "none" else f"an order to {level} stored"
    shown = lab.seen.channels["dmi"][-1]
    symbols = shown.value["symbols"]
    ordered = [name for name in ANNOUNCEMENT if ANNOUNCEMENT[name] in symbols or ACK_REQUEST[name] in symbols]
    if not ordered and lab.mode in _NO_ANNOUNCEMENT_IN:
        observed = f"{lab.mode} shows no announcement (SUBSET-026 4.7.2)"
        return ConditionResult(part=part, status="not-observable", expected=expected, observed=observed)
    return ConditionResult(
        part=part,
        status="pass" if (ordered or ["none"]) == [level] else "fail",
        expected=expected,
        observed=f"the DMI showed {' '.join(symbols)}",
        evidence=judge.seqs(shown),
    )


def _condition(lab: Lab, part: Part, check: Check) -> ConditionResult:
    if check.not_observable:
        observed = "no interface shows it"
        return ConditionResult(
            part=part, status="not-observable", expected=check.not_observable, observed=observed
        )
    if waiver := unseen(lab, check):
        return not_observed(lab, part, check, waiver)
    if check.level_order:
        return _level_order(lab, part, check.level_order)
    question = probe(lab, check)
    sights = lab.seen.channels[question.channel]
    if not isinstance(question, StateProbe):
        # A message stands for what the device last said on that matter.
        sights = [sight for sight in sights if question.selects(sight.value)]
    if not sights:
        return ConditionResult(part=part, status="fail", expected=question.text(), observed="none had come")
    last = sights[-1]
    judge.capture(lab, check, last)
    values = [] if isinstance(question, StateProbe) else question.differences(last.value)
    return ConditionResult(
        part=part,
        status="pass" if question.holds(last.value) else "fail",
        expected=question.text(),
        observed=" with ".join([question.show(last.value), *values]),
        evidence=judge.seqs(last),
    )


def _raise_first_failure(results: list[ConditionResult]) -> None:
    for result in results:
        if result.status == "fail":
            raise Unmet(result.expected, f"found {result.observed}", result.evidence)


def judge_start(lab: Lab, checks: list[Check], results: list[ConditionResult]) -> Script[None]:
    """All must hold at once, as soon as the device has had its time to respond."""
    deadline = max(lab.now_ms, lab.cause.due_ms) + RESPONSE_MS
    while True:
        found = [_condition(lab, "start", check) for check in checks]
        if lab.now_ms >= deadline or all(result.status != "fail" for result in found):
            break
        yield deadline
    results += found
    _raise_first_failure(found)


def judge_end(lab: Lab, checks: list[Check], results: list[ConditionResult]) -> Script[None]:
    """May move the train, so it comes after all else that looks at the test."""
    found = [_condition(lab, "end", check) for check in checks]
    results += found
    _raise_first_failure(found)
    for check, result in zip(checks, found, strict=True):
        hidden = result.status == "not-observable" and check.level_order not in (None, "none")
        if hidden and "border" in lab.track.places and lab.mode in ("SB", "SL"):
            yield from _run_over_border(lab, check.level_order or "", result)


def _run_over_border(lab: Lab, level: str, result: ConditionResult) -> Script[None]:
    """An order that nothing displays shows by being carried out."""
    # From one NTC to another, only JRU message 26 tells of the change.
    same = level == lab.at_start["status"]["level"]
    check = Check.model_validate({"jru": {"message": 26, "NID_NTC": "Y"}} if same else {"level": level})
    if unseen(lab, check):
        return
    result.status = "fail"
    try:
        lab.cause = (yield from driving.drive_to(lab, Location("border"))) or lab.cause
        finding = yield from judge.expect(lab, check)
    except Unmet as unmet:
        result.observed, result.evidence = unmet.observed, unmet.evidence
        raise
    result.status, result.evidence = "pass", finding.evidence
    result.observed = f"it was carried out at the border: {finding.observed}"
