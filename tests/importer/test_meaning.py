"""What a document says decides the verdict, and nothing in it is passed over in silence."""

import pytest
import yaml

from tests.importer.documents import as_text, imported, run, variants

TEXT = as_text()


def changed(folder, old, new):
    """The case with the last `old` replaced, and the line of the change."""
    before, found, after = TEXT.rpartition(old)
    assert found
    case = imported(folder, before + new + after)["Test case 10" in before]
    return case, before.count("\n") + 1


def verdicts(case):
    return [result.verdict for result in run(variants(case))]


def test_a_new_document_imports_and_passes(tmp_path):
    late, profile = imported(tmp_path, TEXT)
    assert (late.id, profile.id) == ("9990100.1", "9990100.10")
    assert not (late.warnings or late.unresolved or profile.warnings or profile.unresolved)
    assert verdicts(late) + verdicts(profile) == ["pass", "pass"]
    data = yaml.safe_load(profile.text)
    assert data["title"] == "An on-sight area lies <b>ahead</b>: $5 # of 'it'"
    assert data["requirements"] == ["SUBSET-026 5.10.4.1 b", "SUBSET-026 5.10.4.4 L1 to LNTC"]
    assert data["steps"][0]["do"]["radio"]["packets"][-1] == {"packet": 80, "M_MAMODE": "OS", "L_MAMODE": 700}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Acknowledge Level 0", "Acknowledge Level 1"),
        ('announcement" is displayed', 'announcement" is removed'),
        ("Bit07=1", "Bit07=0"),
        ("Bit07=1", "Bit09=1"),
        ("0000 0110", "0000 0111"),
        ("[5 seconds]", "[3 seconds]"),
        ("[5 seconds]", "[seven seconds]"),
        ("Service brake commanded", "Emergency brake commanded"),
        ("Service brake commanded", "Service brake not commanded"),
        ("NID_MESSAGE_JRU=9", "NID_MESSAGE_JRU=6"),
        ("NID_MESSAGE_JRU=9", "NID_MESSAGE_JRU=9; NID_MESSAGE=24"),
        ("MESSAGE FROM RBC", "NOT MESSAGE FROM RBC"),
        ("\t00\n", "\t10\n"),
        ("change to OS", "change to SH"),
        ("\t1\n\tOS", "\t12\n\tLS"),
        ("\t3\n\tL2", "\t4\n\tL3"),
    ],
)
def test_a_changed_value_fails_the_run(tmp_path, old, new):
    assert verdicts(changed(tmp_path, old, new)[0]) == ["fail"]


def test_a_changed_starting_condition_is_inconclusive(tmp_path):
    assert verdicts(changed(tmp_path, '"Level 0" is', '"Level 2" is')[0]) == ["inconclusive"]


@pytest.mark.parametrize(
    ("old", "new", "reading"),
    [
        ("Symbol LE07", "Symbol LE09", "read as LE07"),
        ("Symbol LE01", "Symbol LE03", "read as LE01"),
        ("1\n\tOS", "2\n\tOS", "read as OS"),
        ("0\n\tFS", "2\n\tSR", "read as the combinations"),
        ("Radio Message 3", "Radio Message 33", "read as 3"),
        ("[5 seconds]", "[4 seconds]", "read as 4 s"),
        ("to L0, and", "to L2, and", "read as L0"),
        ("15\n\t700", "16\n\t700", "read as 15"),
        ("Watch the display.", "Watch for LE13.", "not checked"),
    ],
)
def test_a_contradiction_is_warned_about_with_the_reading(tmp_path, old, new, reading):
    case, line = changed(tmp_path, old, new)
    assert [(warning.line, warning.text.endswith(reading)) for warning in case.warnings] == [(line, True)]
    assert f"# Warning, line {line}: " in case.text


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Service brake not commanded", "The horn sounds twice"),
        ("Service brake not commanded", "Service brake not commanded unless it rains"),
        ("Symbol LE07", "Only on Sundays"),
        ("Symbol LE07", "Mode Profile is REJECTED"),
        ("Constraints\n\t-", "Constraints\n\tThe sander is empty"),
        ("FT4060300", "FT4060301"),
        ("ERTMS/ETCS Mode\n\t1\n\tOS", "Adhesion\n\tSLIPPERY\n\t-"),
        ("NOT RELEVANT\n\t-\n\tBTM", "The antenna is off\n\tI\n\tBTM"),
        ("L_MAMODE\n\t15\n\t700", "L_MAMODE\n\t15\n\tVERY LONG"),
        ("L_MAMODE\n\t15\n\t700\n\t-", "L_MAMODE\n\t15\n\t700\n\tShorter than the train"),
        ("L_MAMODE\n\t15\n\t700\n\t-", "L_MAMODE\n\t15\n\t700"),
        ("L_MAMODE\n\t15", "L_MAMODE(k)\n\t15"),
        ("0000 0110", "0000 011"),
        ("NID_MESSAGE_JRU=9", "NID_MESSAGE_JRU=199"),
        ("Step 1: Radio", "Step 2: Radio"),
        ("L2: FS", "L2: FS or whatever"),
        ("An on-sight area", "Because of leaves, an area"),
    ],
)
def test_what_is_not_understood_is_kept_with_its_line(tmp_path, old, new):
    case, first = changed(tmp_path, old, new)
    (result,) = run(variants(case))
    assert result.verdict == "inconclusive"
    assert first <= case.unresolved[0].line <= first + new.count("\n")
    assert f"line {case.unresolved[0].line} " in result.failure.message


def test_an_output_without_a_cause_cannot_pass_for_want_of_one(tmp_path):
    text = TEXT.replace("has switched from", "went from").replace(
        '\tThe Level symbol "Ack', '\tNOT The Level symbol "Ack'
    )
    assert "causes this output" in imported(tmp_path, text)[0].unresolved[0].text


def test_a_combination_out_of_reach_spoils_only_its_own_run(tmp_path):
    assert verdicts(changed(tmp_path, "L2: FS", "L2: FS, SF")[0]) == ["pass", "inconclusive"]


def test_a_lost_step_or_table_is_noticed(tmp_path):
    assert "step 7 was due" in changed(tmp_path, "\t7\n\tN/A", "\t8\n\tN/A")[0].unresolved[0].text
    assert changed(tmp_path, "END CONDITIONS (INTERNAL STATES)", "")[0].unresolved
