"""Files as people save them, files that are no documents, and the folder that is written."""

import io
import random
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from etcs_orchestrator.importer import read_document, write
from etcs_orchestrator.scenario.catalogue import parse_scenario
from etcs_orchestrator.text.errors import InputError
from tests.importer.documents import as_text, as_word, content, imported

TEXT = as_text()
LINES = TEXT.split("\n")
SAVED = {
    "bom": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": TEXT.encode("utf-16-be"),
    "cr": TEXT.replace("\n", "\r"),
    "wide spacing": TEXT.replace(" ", " \u00a0").replace("=", " = "),
    "trailing blanks": re.sub(r"(\S)\n", "\\1 \t\n", TEXT),
    "trimmed lines": re.sub(r"\t\n", "\n", TEXT),
    "no blank lines": TEXT.replace("\n\n", "\n"),
    "tabs as spaces": TEXT.replace("\t", "    "),
    "curly quotes": re.sub(r'"(.*?)"', r"“\1”", TEXT),
    "front matter": "A cover page\n\tEdition\n\t3\n\nContents\nTest case 1\nTest case 10\n" + TEXT,
    "no headings": re.sub(r"Test case \d+\n", "", TEXT),
}


def saved(document):
    document.save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize("way", SAVED)
def test_text_reads_alike_however_it_is_saved(tmp_path, way):
    assert content(imported(tmp_path, SAVED[way])) == content(imported(tmp_path, TEXT))


def test_word_with_merged_cells_and_tracked_changes_reads_like_text(tmp_path):
    document = as_word()
    steps = document.tables[4]
    for row in (5, 6):
        steps.rows[row].cells[9].text = ""
    steps.rows[4].cells[9].merge(steps.rows[6].cells[9])
    for column in (1, 2):  # "Previous", then "Next", each over two columns.
        steps.rows[1]._tr.tc_lst[(1, 6)[column - 1]].grid_span = 2
    event = steps.rows[6].cells[3]
    event.text = "Service brake "
    for change in (
        "<w:del {}><w:r><w:delText>not </w:delText></w:r></w:del>",
        "<w:ins {}><w:r><w:t>commanded</w:t></w:r></w:ins>",
    ):
        event.paragraphs[0]._p.append(parse_xml(change.format(nsdecls("w"))))
    assert content(imported(tmp_path, saved(document))) == content(imported(tmp_path, TEXT))


def test_a_comment_merged_over_two_steps_holds_for_both(tmp_path):
    document = as_word()
    rows = document.tables[4].rows
    rows[3].cells[6].text, rows[4].cells[6].text = "Only on Sundays", ""
    rows[3].cells[6].merge(rows[4].cells[6])
    case = imported(tmp_path, saved(document))[0]
    assert case.text.count("Only on Sundays") == 2
    paragraphs = [one.text for one in document.element.body.xpath(".//w:p")]
    assert case.unresolved[0].line == paragraphs.index("Only on Sundays") + 1


def zipped(name, size):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(name, bytes(size))
    return data.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"", "no SUBSET-076-5-2 test case"),
        (lambda: b"Dear colleague,\n\tsee\nTest case 1\n\tfor details", "no SUBSET-076-5-2 test case"),
        (lambda: b"%PDF-1.7", "a PDF file"),
        (lambda: b"\xd0\xcf\x11\xe0\xa1", "save it as .docx"),
        (lambda: TEXT.encode() + b"\x92", r"document:\d+: byte 0x92"),
        (lambda: saved(as_word())[:-900], "not a readable Word file"),
        (lambda: zipped("notes.txt", 5), "not a readable Word file"),
        (lambda: zipped("word/document.xml", 129 << 20), "unzips to more than the limit"),
        (lambda: b"x" * (17 << 20), "larger than the limit of 16 MiB"),
    ],
)
def test_what_is_no_document_is_refused_with_the_cause(tmp_path, make, cause):
    with pytest.raises(InputError, match=cause):
        imported(tmp_path, make())


def test_two_cases_with_one_number_are_both_kept(tmp_path):
    ids = [case.id for case in imported(tmp_path, TEXT + TEXT)]
    assert ids == ["9990100.1", "9990100.10", "9990100.1-2", "9990100.10-2"]


@pytest.mark.slow
def test_a_mangled_document_gives_valid_scenarios_or_is_refused(tmp_path):
    dice = random.Random(76)
    pieces = [
        *re.findall(r"\w+|\W", TEXT),
        *LINES,
        *["²", "٣", "$x", "\0", "\x85", "\ufffe", "9" * 5000] * 20,
    ]
    unresolved = 0
    for _ in range(120):
        text = TEXT
        for _ in range(dice.randint(1, 6)):
            at = dice.randrange(len(text))
            text = text[:at] + dice.choice(pieces) + text[at + dice.choice([0, 1, 3, 40]) :]
        try:
            cases = imported(tmp_path, text)
        except InputError as error:
            assert "no SUBSET-076-5-2 test case" in str(error)
            continue
        for case in cases:
            parse_scenario(case.text, case.id).validate()
            unresolved += bool(case.unresolved)
    assert unresolved > 60


def command(folder, *words):
    lab = Path(sys.executable).with_name("etcs-lab")
    return subprocess.run([lab, "import", *words], cwd=folder, capture_output=True, text=True, check=False)


def test_the_command_reports_and_never_overwrites_an_edit_unasked(tmp_path):
    (tmp_path / "feature.txt").write_text(TEXT.replace("Symbol LE07", "Only on Sundays"), encoding="utf-8")
    first = command(tmp_path, "feature.txt", "--out", "new/out")
    line = LINES.index("\tSymbol LE07") + 1
    assert first.returncode == 0
    assert f"feature.txt:{line}: unresolved: 9990100.1: Only on Sundays" in first.stdout
    assert "Imported 2 cases (2 runs) into new/out: 0 warnings, 1 unresolved line." in first.stdout
    cases = read_document(tmp_path / "feature.txt")
    write(cases, tmp_path / "new/out")  # The same again is no conflict.

    edited, other = sorted((tmp_path / "new/out").iterdir())
    edited.write_text("mine")
    other.unlink()
    refused = command(tmp_path, "feature.txt", "--out", "new/out")
    assert (refused.returncode, edited.read_text(), other.exists()) == (2, "mine", False)
    assert "--force" in refused.stderr
    assert command(tmp_path, "feature.txt", "--out", "new/out", "--force").returncode == 0
    assert "Only on Sundays" in edited.read_text()

    with pytest.raises(InputError, match="cannot write"):
        write(cases, tmp_path / "feature.txt")
