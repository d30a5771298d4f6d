"""A result as JUnit XML: a suite for each case, a test for each run."""

import re
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from etcs_orchestrator.results import CampaignResult, RunResult

# XML 1.0 cannot hold these, not even escaped.
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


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
    return {"seed": result.seed, "under_test": "; ".join(devices) or None, "fault": result.fault}


def _count(element: Element) -> None:
    for name, tag in {
        "tests": "testcase",
        "failures": "failure",
        "errors": "error",
        "skipped": "skipped",
    }.items():
        element.set(name, str(sum(1 for _ in element.iter(tag))))


def junit_xml(result: CampaignResult) -> bytes:
    root = Element("testsuites", name="etcs-lab", time=f"{result.wall_s:.3f}")
    suites: dict[str, Element] = {}

    def test(case: str, name: str) -> Element:
        if case not in suites:
            suites[case] = _add(root, "testsuite", name=case)
            properties = _add(suites[case], "properties")
            for key, value in _properties(result).items():
                if value is not None:
                    _add(properties, "property", name=key, value=str(value))
        return _add(suites[case], "testcase", classname=case, name=name)

    for run in result.runs:
        element = test(run.case, run.id)
        if run.verdict != "pass":
            tag = "failure" if run.verdict == "fail" else "error"
            message = str(run.failure or run.verdict)
            _add(element, tag, f"{message}\n{_account(run)}", type=run.verdict, message=message)
        elif any(step.waiver for step in run.steps) or any(c.status != "pass" for c in run.conditions):
            _add(element, "system-out", _account(run))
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
