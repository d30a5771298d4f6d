"""What the report says before any run is opened."""

import re

import pytest

from etcs_orchestrator.report import html_report
from etcs_orchestrator.results import ConditionResult, Failure, LeftOut, NodeInfo, StepResult
from tests.report.campaigns import MARKUP, campaign, run, words


def verdict_of(page):
    return re.search(r'class="verdict (\w+)">\s*<h1>(.*?)</h1>', page).groups()


def test_a_whole_campaign_that_passed_is_green_and_claims_no_accreditation():
    nodes = [NodeInfo(kind="evc", name="Acme EVC", version="7.1", address="bench:50051", under_test=True)]
    page = html_report(campaign(run(), seed=42, lab_version="9.8.7", device="acme", nodes=nodes), None)
    assert verdict_of(page) == ("pass", "Passed")
    for fact in ("acme", "Acme EVC 7.1", "bench:50051", "etcs-lab 9.8.7", "seed 42", "not an accredited"):
        assert fact in words(page, "summary")


@pytest.mark.parametrize(
    ("result", "says"),
    [
        (campaign(run(), planned=3), "is incomplete: 1 of 3 runs ended"),
        (campaign(run(), state="cancelled"), "was cancelled"),
        (campaign(run(), state="interrupted", planned=2), "was interrupted"),
        (campaign(run(), state="running", planned=2), "was still running"),
        (campaign(run(), shard="1/4"), "shard 1/4 alone"),
        (campaign(run(), fault="early-brake"), "early-brake"),
        (campaign(run(), run("2", "inconclusive")), "1 inconclusive"),
        (campaign(run(), run("2", "error")), "1 lab errors"),
        (campaign(), "0 of 0 runs"),
    ],
)
def test_anything_less_never_looks_like_a_pass(result, says):
    page = html_report(result, None)
    tone, heading = verdict_of(page)
    assert tone == "doubt"
    assert "pass" not in heading.lower()
    assert says in words(page, "summary")


def test_failures_come_first_with_their_cause():
    failure = Failure(part="step", step=4, message="expected the brake", t_ms=48200)
    page = html_report(
        campaign(run("1"), run("2", "error"), run("3", "fail", failure=failure), planned=9), None
    )
    assert verdict_of(page) == ("fail", "Failed")
    assert "3 of 9 runs ended" in words(page, "summary")
    assert re.search(
        r"fail .* 3\[L1-FS\] step 4: expected the brake \(t=48.2 s\) error .* 2\[", words(page, "failures")
    )
    assert page.index('id="failures"') < page.index('id="matrix"')


def test_what_was_not_judged_is_counted_and_listed():
    steps = [
        StepResult(number=1, status="waived", waiver="SUBSET-026 4.7.2: no display"),
        StepResult(number=2, status="waived", waiver="SUBSET-026 4.7.2: no display"),
        StepResult(number=3, status="pass", waiver="SUBSET-026 4.5.2: no record"),
    ]
    unseen = [ConditionResult(part="end", status="not-observable", expected="order deleted")] * 3
    left_out = [LeftOut(id="1[L3-FS]", case="1", level="L3", mode="FS", reason="no level 3")]
    page = html_report(campaign(run(steps=steps, conditions=unseen), left_out=left_out), None)
    counts = "2 steps waived 1 steps partly waived 3 conditions not observable 1 combinations left out"
    assert counts in words(page, "summary")
    for entry in (
        "1 step 2 SUBSET-026 4.7.2",
        "1 step 3, in part",
        "1 end order deleted",
        "no level 3 L3-FS",
    ):
        assert entry in words(page, "reservations")


def test_a_clause_takes_the_worst_outcome_of_its_cases():
    runs = [
        run("1", requirements=["R 2", "R 10"]),
        run("2", "fail", requirements=["R 10"]),
        run("3", requirements=["R 11"]),
    ]
    selected = [*(one.id for one in runs), "3[L2-OS,to=L1]"]
    page = html_report(campaign(*runs, selected=selected, planned=4), None)
    assert "R 2 pass 1 of 1 1 R 10 fail 1 of 2 1 2 R 11 partial 1 of 2 3" in words(page, "coverage")
    assert 'title="3[L2-OS,to=L1]: not run"' in page


def test_each_run_is_in_the_column_of_its_level_and_mode():
    page = html_report(campaign(run("1", mode="OS"), run("2", "fail", mode="FS")), None)
    assert "Case L1 FS OS" in words(page, "matrix")
    cells = re.findall(r"<td.*?</td>", page[page.index("<tr data-case") :], re.DOTALL)[:4]
    assert [re.findall(r'class="mark (\w+)', cell) for cell in cells] == [[], ["pass"], ["fail"], []]


def test_no_text_of_a_result_becomes_markup():
    step = StepResult(number=1, status="waived", waiver=MARKUP, expected=MARKUP)
    failure = Failure(part="lab", message=MARKUP, level=MARKUP, mode=MARKUP)
    texts = dict.fromkeys(("id", "title", "source", "level", "trace"), MARKUP)
    one = run(MARKUP, "error", MARKUP, requirements=[MARKUP], steps=[step], failure=failure, **texts)
    node = NodeInfo(kind=MARKUP, name=MARKUP, version=MARKUP, address=MARKUP)
    texts = dict.fromkeys(("device", "fault", "shard", "started", "lab_version"), MARKUP)
    page = html_report(campaign(one, nodes=[node], **texts), None)
    assert "&lt;img src=x" in page
    assert "<img" not in page
    assert 'id="bold"' not in page


def test_the_page_refers_to_nothing_outside_itself():
    page = html_report(campaign(run()), None)
    assert "default-src &#39;none&#39;" in page
    assert set(re.findall(r'(?:src|href)="([^#].*?)"', page)) == {"data:,"}
