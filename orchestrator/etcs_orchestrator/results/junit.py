"""A result as JUnit XML: a suite for each case, a test for each run."""

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from etcs_orchestrator.results import CampaignResult, RunResult, tested
from etcs_orchestrator.results.account import news, outlines, told
from etcs_orchestrator.results.causes import Group, by_cause, offences
from etcs_orchestrator.text.words import counted

# XML 1.0 cannot hold most of these, not even escaped; the others steer a terminal.
_FORBIDDEN = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def _clean(text: str) -> str:
    return _FORBIDDEN.sub(lambda match: ascii(match[0])[1:-1], text)


def _add(parent: Element, tag: str, text: str = "", **attributes: str) -> Element:
    element = SubElement(parent, tag, {name: _clean(value) for name, value in attributes.items()})
    element.text = _clean(text) or None
    return element


def _account(run: RunResult) -> str:
    lines = [run.title]
    for step in run.steps:
        lines.append(
            f"step {step.number}: {step.status}" + (f" (waiver: {step.waiver})" if step.waiver else "")
        )
        if step.status == "fail":
            lines += [f"  expected: {step.expected}", f"  observed: {step.observed}"]
    for condition in run.conditions:
        if condition.status != "pass":
            lines.append(f"{condition.part} condition: {condition.status}: {condition.expected}")
    if run.trace:
        lines.append(f"trace: {run.trace}")
    return "\n".join(lines)


def _properties(result: CampaignResult) -> dict[str, object]:
    devices = [
        f"{node.kind}: {node.name} {node.version}" + (f" at {node.address}" if node.address else "")
        for node in result.nodes
        if node.under_test
    ]
    return {
        "campaign": result.name,
        "operator": result.operator,
        "serial_number": result.serial_number,
        "baseline": tested.baseline(result),
        "seed": result.seed,
        "under_test": "; ".join(devices),
        "fault": result.fault,
        "profile": result.profile and tested.setting(result.profile),
        "bench": tested.bench(result),
        "standards": tested.standards(result),
    }


def _add_properties(parent: Element, pairs: Iterable[tuple[str, object]]) -> None:
    properties = _add(parent, "properties")
    for key, value in pairs:
        if value not in (None, ""):
            _add(properties, "property", name=key, value=str(value))


def _add_outcome(test: Element, run: RunResult, groups: dict[str, Group], mended: list[str]) -> None:
    found = offences(run)
    remarks = [tested.modified(run.case, run.scenario_sha256)] if run.origin == "modified" else []
    remarks += [*news(run), *(f"mended since the baseline: {cause}" for cause in mended)]
    if run.verdict != "pass":
        lines = []
        for offence in found:
            earliest = "earliest offence: " if offence is found[0] and len(found) > 1 else ""
            lines += [f"{earliest}{told(offence)}", *_cause(run, groups[offence.cause])]
        text = "\n".join([*remarks, *lines, _account(run)])
        message = str(next((one for one in found if one.known == run.known), run.verdict))
        if run.known:
            # As pytest writes an expected failure: a CI server shows it, and stays green.
            _add(test, "skipped", text, type="known-failure", message=f"known failure: {message}")
        else:
            tag = "failure" if run.verdict == "fail" else "error"
            _add(test, tag, text, type=run.verdict, message=message)
    elif remarks or any(s.waiver for s in run.steps) or any(c.status != "pass" for c in run.conditions):
        _add(test, "system-out", "\n".join([*remarks, _account(run)]))


def _cause(run: RunResult, group: Group) -> list[str]:
    """The first run with a cause lists the others, and they point to it."""
    first, *others = (member.id for member, _ in group.members)
    lines = [f"  cause, of {counted(len(group.members), 'run')}: {group.cause}"]
    if run.id != first:
        return [*lines, f"  its runs are listed under {first}"]
    return [*lines, *(f"    also {other}" for other in others)]


def _count(element: Element) -> None:
    for name, tag in {
        "tests": "testcase",
        "failures": "failure",
        "errors": "error",
        "skipped": "skipped",
    }.items():
        # Jenkins xUnit's schema, junit-10.xsd, counts skipped tests only in a suite.
        if (element.tag, name) != ("testsuites", "skipped"):
            element.set(name, str(sum(1 for _ in element.iter(tag))))


def junit_xml(result: CampaignResult) -> bytes:
    root = Element("testsuites", name="etcs-lab", time=f"{result.wall_s:.3f}")
    suites: dict[str, Element] = {}
    common = _properties(result)
    scenarios = {case: (one.origin, one.sha256) for case, one in result.texts().items()}
    groups = {group.cause: group for group in by_cause(outlines(result.runs))}

    def test(case: str, name: str) -> Element:
        if case not in suites:
            suites[case] = _add(root, "testsuite", name=case)
            scenario = zip(("origin", "scenario_sha256"), scenarios.get(case, ()), strict=False)
            _add_properties(suites[case], [*common.items(), *scenario])
        return _add(suites[case], "testcase", classname=case, name=name)

    mended: dict[str, list[str]] = {}
    for one in result.baseline.mended if result.baseline else ():
        mended.setdefault(one.id, []).append(one.cause)
    for run in result.runs:
        _add_outcome(test(run.case, run.id), run, groups, mended.get(run.id, []))
    for left_out in result.left_out:
        _add(test(left_out.case, left_out.id), "skipped", message=left_out.reason)
    # A CI server that reads only this file must not show a campaign that stopped half-way as green.
    if not result.complete:
        message = f"the campaign is {result.state}: {len(result.runs)} of {result.planned} runs ended"
        _add(test("campaign", "complete"), "error", type=result.state, message=message)
    for element in (root, *suites.values()):
        _count(element)
    indent(root)
    document: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return document + b"\n"
