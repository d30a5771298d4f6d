"""Judges starting and end conditions: the state of the device at one moment, by its visible effects."""

from typing import Literal

from etcs_orchestrator.engine.acting import driving
from etcs_orchestrator.engine.judging import judge
from etcs_orchestrator.engine.judging.probes import StateProbe, probe
from etcs_orchestrator.engine.judging.telling import accounts
from etcs_orchestrator.engine.judging.unseen import never_shown, not_observed, unseen
from etcs_orchestrator.engine.lab import RESPONSE_MS, Lab, Script
from etcs_orchestrator.engine.problems import Account, Told, Unmet
from etcs_orchestrator.engine.sight import Sight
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


def _last(lab: Lab, question: accounts.Question) -> Sight | None:
    """A message stands for what the device last said on that matter."""
    sights = reversed(lab.seen.channels[question.channel])
    return next(
        (one for one in sights if isinstance(question, StateProbe) or question.selects(one.value)), None
    )


def _condition(lab: Lab, part: Part, check: Check) -> ConditionResult:
    if check.not_observable:
        observed = "no interface shows it"
        return ConditionResult(
            part=part, status="not-observable", expected=check.not_observable, observed=observed
        )
    if waiver := never_shown(lab, check) or unseen(lab, check):
        return not_observed(lab, part, check, waiver)
    if check.level_order:
        return _level_order(lab, part, check.level_order)
    question = probe(lab, check)
    if not (last := _last(lab, question)):
        return ConditionResult(part=part, status="fail", expected=question.text(), observed="none had come")
    judge.capture(lab, check, last)
    values = [] if isinstance(question, StateProbe) else question.differences(last.value)
    return ConditionResult(
        part=part,
        status="pass" if question.holds(last.value) else "fail",
        expected=question.text(),
        observed=" with ".join([question.show(last.value), *values]),
        evidence=judge.seqs(last),
    )


def _account(lab: Lab, check: Check, result: ConditionResult) -> Account:
    if check.level_order:
        told = Told(
            f"at the {result.part} of the test, {result.observed}", f"the case requires {result.expected}"
        )
        return accounts.plain(lab, check, result.expected, lambda: told)
    question = probe(lab, check)
    return accounts.condition(lab, check, question, _last(lab, question), result.part)


def _raise_first_failure(lab: Lab, checks: list[Check], results: list[ConditionResult]) -> None:
    for check, result in zip(checks, results, strict=True):
        if result.status == "fail":
            account = _account(lab, check, result)
            raise Unmet(result.expected, f"found {result.observed}", result.evidence, account=account)


def judge_start(lab: Lab, checks: list[Check], results: list[ConditionResult]) -> Script[None]:
    """All must hold at once, as soon as the device has had its time to respond."""
    deadline = max(lab.now_ms, lab.cause.due_ms) + RESPONSE_MS
    while True:
        found = [_condition(lab, "start", check) for check in checks]
        if lab.now_ms >= deadline or all(result.status != "fail" for result in found):
            break
        yield deadline
    results += found
    _raise_first_failure(lab, checks, found)


def judge_end(lab: Lab, checks: list[Check], results: list[ConditionResult]) -> Script[None]:
    """May move the train, so it comes after all else that looks at the test."""
    found = [_condition(lab, "end", check) for check in checks]
    results += found
    _raise_first_failure(lab, checks, found)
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
