"""Made-up features import, pass a correct device, and fail one that has the matching fault."""

import pytest

from tests.importer.documents import SHARED, as_text, brief, imported, run, variants
from tests.importer.features import FEATURES


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    return {case.id: case for case in imported(tmp_path_factory.mktemp("features"), as_text(FEATURES))}


def not_passed(cases, device):
    results = run([one for case in cases.values() for one in variants(case)], device)
    assert len(results) == len(cases)
    return [(result.id, result.failure.message) for result in results if result.verdict != "pass"]


def test_every_case_is_understood_and_passes(cases):
    assert [(case.id, case.unresolved) for case in cases.values() if case.unresolved] == []
    assert not_passed(cases, None) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    "device", ["slow", "slow-dmi", "menus", "validation", "conditions-automatic", "conditions-manual"]
)
def test_other_correct_devices_pass_too(cases, device):
    assert not_passed(cases, device) == []


@pytest.mark.parametrize(
    ("fault", "case", "step"),
    [
        ("accept-inhibited-tsr", "9990200.2", 4),
        ("text-class-ignored", "9990200.4", 2),
        ("jru-text-missing", "9990200.4", 3),
        ("condition-unannounced", "9990200.7", 2),
        ("condition-entered-late", "9990200.7", 4),
        ("ceiling-service-brake-late", "9990200.9", 2),
        ("jru-shunting-entry-missing", "9990300.1", 6),
        ("trip-brake-late", "9990400.6", 2),
        ("override-timer-ignored", "9990300.3", 4),
        ("movement-in-stand-by", "9990300.8", 2),
        ("jru-initiation-missing", "9990400.1", 5),
        ("contact-no-reaction", "9990400.3", 3),
        ("contact-brake-kept", "9990400.3", 6),
        ("track-ahead-unanswered", "9990400.4", 5),
    ],
)
def test_a_fault_fails_the_step_that_is_about_it(cases, fault, case, step):
    (result,) = run(variants(cases[case]), fault)
    assert result.verdict == "fail"
    assert [one.number for one in result.steps if one.status == "fail"] == [step]


def shunting(folder, comment="-", mode="SH", **more):
    steps = [f'I DMI The driver selects "Shunting" | {comment}', f"O DMI {mode} mode is displayed"]
    (case,) = imported(folder, as_text(brief("9990600.1", "L1 FS", "SH", steps, **more)))
    (result,) = run(variants(case))
    return result.verdict, [step.status for step in result.steps]


def test_an_unresolved_comment_lets_the_steps_run_and_withholds_the_verdict(tmp_path):
    assert shunting(tmp_path) == ("pass", ["pass", "pass"])
    assert shunting(tmp_path, "As on any other day") == ("inconclusive", ["pass", "pass"])
    assert shunting(tmp_path, "Not on Sundays", mode="OS") == ("inconclusive", ["pass", "fail"])


def test_a_comment_that_tells_of_an_output_is_checked(tmp_path):
    assert shunting(tmp_path, "The driver's selection is recorded")[0] == "pass"
    assert shunting(tmp_path, "The emergency brake is commanded") == ("fail", ["fail", "not-run"])


def test_an_unknown_end_condition_takes_nothing_from_the_steps(tmp_path):
    assert shunting(tmp_path, after=["Weather|FINE|-"]) == ("inconclusive", ["pass", "pass"])
    assert shunting(tmp_path, mode="OS", after=["Weather|FINE|-"]) == ("fail", ["pass", "fail"])


@pytest.mark.parametrize(
    "row", ["Movement Authority|NOT STORED|-", "Train data|INVALID|-", "Override|ACTIVE|-"]
)
def test_a_start_that_the_lab_cannot_bring_about_is_not_taken_for_granted(tmp_path, row):
    assert shunting(tmp_path, start=[row]) == ("inconclusive", ["not-run", "not-run"])


def test_the_files_on_which_the_importer_was_wrong(tmp_path):
    folder = SHARED.parent / "failing" / "files"
    if not folder.exists():
        pytest.skip("the failing files are not in ../shared")
    for name in ("windows-1252.txt", "auto-numbered.docx", "closing-text.docx"):
        (case,) = imported(tmp_path, (folder / f"import-{name}").read_bytes())
        (result,) = run(variants(case))
        assert (case.unresolved, result.verdict, len(result.steps)) == ([], "pass", 5)
    third = imported(tmp_path, (folder / "import-third-feature.txt").read_bytes())
    results = run([one for case in third for one in variants(case)])
    assert [result.verdict for result in results] == ["pass", "inconclusive", "pass", "pass", "pass"]
    assert {step.status for result in results for step in result.steps} == {"pass"}
