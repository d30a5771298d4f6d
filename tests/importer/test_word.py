"""What Word adds to the text of a document, and what it hides."""

import copy
import io
import tracemalloc
import zipfile

import pytest
import yaml
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from etcs_orchestrator.text.errors import InputError
from tests.importer.documents import as_text, as_word, content, imported
from tests.importer.test_files import saved

W = nsdecls("w")
TEXT = as_text()


def xml(text):
    tag, _, rest = text.partition(">")
    return parse_xml(f"{tag.rstrip('/')} {W}{'/' * tag.endswith('/')}>{rest}")


def steps(document, case=0):
    return document.tables[(4, 11)[case]].rows[3:]


def add_list(document, number, form, label, start=1):
    numbering = document.part.numbering_part.element
    level = f'<w:start w:val="{start}"/><w:numFmt w:val="{form}"/><w:lvlText w:val="{label}"/>'
    definition = (
        f'<w:abstractNum w:abstractNumId="{number}"><w:lvl w:ilvl="0">{level}</w:lvl></w:abstractNum>'
    )
    numbering.insert(0, xml(definition))
    numbering.append(xml(f'<w:num w:numId="{number}"><w:abstractNumId w:val="{number}"/></w:num>'))


def count(paragraph, number):
    paragraph.text = ""
    paragraph._p.get_or_add_pPr().append(xml(f'<w:numPr><w:numId w:val="{number}"/></w:numPr>'))


def numbered_directly(document):
    for case, (form, label) in enumerate((("decimal", "%1)"), ("lowerRoman", "Step %1"))):
        add_list(document, 90 + case, form, label)
        for row in steps(document, case):
            count(row.cells[0].paragraphs[0], 90 + case)


def numbering_restarted(document):
    add_list(document, 90, "decimal", "%1.")
    again = '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="1"/></w:lvlOverride>'
    document.part.numbering_part.element.append(
        xml(f'<w:num w:numId="91"><w:abstractNumId w:val="90"/>{again}</w:num>')
    )
    for case in (0, 1):
        for row in steps(document, case):
            count(row.cells[0].paragraphs[0], 90 + case)


def numbered_by_fields(document):
    for number, row in enumerate(steps(document), 1):
        row.cells[0].text = ""
        field = f'<w:fldSimple w:instr="SEQ Step"><w:r><w:t>{number}</w:t></w:r></w:fldSimple>'
        row.cells[0].paragraphs[0]._p.append(xml(field))
    for row in steps(document, 1):  # Word keeps no result for this one.
        row.cells[0].text = ""
        row.cells[0].paragraphs[0]._p.append(xml('<w:fldSimple w:instr="AUTONUM"/>'))


def headings_numbered(document):
    add_list(document, 90, "decimal", "Test case %1")
    count(document.paragraphs[0], 90)
    document.paragraphs[1].text = "3.2 Test case 10: On sight"


def merged_across(document):
    for row in steps(document):
        cells = row._tr.tc_lst
        cells[1].grid_span = 2
        row._tr.remove(cells[2])


def event_merged_down(document):
    first = steps(document)[0]._tr
    first.addnext(second := copy.deepcopy(first))
    for upper, lower in zip(first.tc_lst, second.tc_lst, strict=True):
        upper.vMerge, lower.vMerge = "restart", "continue"
        lower.clear_content()
        lower.add_p()


def heads_repeated(document):
    table = document.tables[4]
    place = table.rows[6]._tr
    for row in table.rows[1:3]:
        place.addprevious(copy.deepcopy(row._tr))


def unprinted_words(document):
    row = steps(document)[3]
    row.cells[3].text = "Service brake "
    for run in (
        "<w:r><w:rPr><w:strike/></w:rPr><w:t>not </w:t></w:r>",
        "<w:r><w:rPr><w:vanish/></w:rPr><w:t>never </w:t></w:r>",
        "<w:del><w:hyperlink><w:r><w:t>hardly </w:t></w:r></w:hyperlink></w:del>",
        "<w:moveFrom><w:r><w:t>seldom </w:t></w:r></w:moveFrom>",
        '<w:moveTo><w:r><w:rPr><w:strike w:val="0"/></w:rPr><w:t>com\u00admanded</w:t></w:r></w:moveTo>',
    ):
        row.cells[3].paragraphs[0]._p.append(xml(run))
    row._tr.addnext(deleted := copy.deepcopy(row._tr))
    deleted.insert(0, xml("<w:trPr><w:del/></w:trPr>"))


def headers_and_footers(document):
    document.sections[0].header.paragraphs[0].text = "Test case 77"
    document.sections[0].footer.add_table(1, 2, 100).cell(0, 0).text = "IDENTIFICATION"


def typography(document):
    for text in document.element.body.xpath(".//w:tbl[5]//w:t"):
        text.text = (text.text or "").replace(' "', "\u00a0«\u202f").replace('"', "»").replace("-", "–")


def annex(document):
    document.add_heading("Annex", 1)
    document.add_paragraph("Note: only for information.")
    document.add_table(1, 3).cell(0, 0).text = "Edition"


def closing_words(document):
    document.add_paragraph("End of document")


def chapter_between_cases(document):
    document.paragraphs[1].insert_paragraph_before("Radio cases", "Heading 1")


def in_a_layout_table(document):
    body = document.element.body
    blocks = [block for block in body if not block.tag.endswith("sectPr")]
    body.insert(0, frame := xml("<w:tbl><w:tr><w:tc/></w:tr></w:tbl>"))
    frame[0][0].extend(blocks)


@pytest.mark.parametrize(
    "change",
    [
        numbered_directly, numbering_restarted, numbered_by_fields, headings_numbered, merged_across,
        event_merged_down, heads_repeated, unprinted_words, headers_and_footers, typography, annex,
        closing_words, chapter_between_cases, in_a_layout_table,
    ],
)  # fmt: skip
def test_a_word_file_reads_as_it_prints(tmp_path, change):
    document = as_word()
    if change in (headers_and_footers, annex):
        document.element.body.get_or_add_sectPr()
        document.sections[0].page_width = 10**7
        document.sections[0].left_margin = document.sections[0].right_margin = 10**5
    change(document)
    assert content(imported(tmp_path, saved(document))) == content(imported(tmp_path, TEXT))


def test_steps_have_the_numbers_that_word_shows(tmp_path):
    document = as_word()
    add_list(document, 90, "decimal", "%1.", start=11)
    for row in steps(document):
        count(row.cells[0].paragraphs[0], 90)
    case = imported(tmp_path, saved(document))[0]
    assert case.unresolved == []
    assert {entry["step"] for entry in yaml.safe_load(case.text)["steps"]} == set(range(11, 18))


def test_a_footnote_is_not_lost(tmp_path):
    document = as_word()
    notes = f'<w:footnotes {W}><w:footnote w:id="2"><w:p><w:r><w:t>Not in SB</w:t></w:r></w:p></w:footnote>'
    name, blob = PackURI("/word/footnotes.xml"), f"{notes}</w:footnotes>".encode()
    part = Part(name, CONTENT_TYPE.WML_FOOTNOTES, blob, document.part.package)
    document.part.relate_to(part, RELATIONSHIP_TYPE.FOOTNOTES)
    steps(document)[3].cells[3].paragraphs[0]._p.append(xml('<w:r><w:footnoteReference w:id="2"/></w:r>'))
    assert "commanded (footnote: Not in SB)" in imported(tmp_path, saved(document))[0].unresolved[0].text


def test_a_note_between_or_after_the_tables_is_not_lost(tmp_path):
    document = as_word()
    document.tables[4]._tbl.addnext(xml("<w:p><w:r><w:t>The brake may come later.</w:t></w:r></w:p>"))
    document.add_paragraph("Step 3 is left out in level 2.")
    first, last = imported(tmp_path, saved(document))
    assert [one.text.partition(" (")[0] for one in (*first.unresolved, *last.unresolved)] == [
        "The brake may come later.",
        "Step 3 is left out in level 2.",
    ]


@pytest.mark.parametrize(
    "text",
    [
        TEXT + "Annex\nEnd of document\n\tEdition\n\t3\n",
        TEXT.replace("\tService brake commanded\n", "\tService brake commanded\n\fPage 3 of 12\n"),
        TEXT.replace("\n\t1\n\tN/A", "\n\t\n\tN/A").replace("\n\t2\n\tN/A", "\n\t2.\n\tN/A"),
    ],
    ids=["annex", "page numbers", "lost step numbers"],
)
def test_the_same_in_text_that_was_copied_from_word(tmp_path, text):
    assert content(imported(tmp_path, text)) == content(imported(tmp_path, TEXT))


@pytest.mark.parametrize(
    ("part", "piece", "times", "limit"),
    [
        ("word/document.xml", b"<w:p/>", 20_000_000, "paragraphs"),
        ("word/document.xml", b"<w:r/>", 3_000_000, "runs of text"),
        ("word/document.xml", b"<w:x/>", 5_000_000, "XML tags"),
        ("word/styles.xml", b'<w:x a="" b="" c="" d=""/>', 1_000_000, "XML tags"),
    ],
)
def test_a_small_file_that_unfolds_is_refused_before_it_is_parsed(tmp_path, part, piece, times, limit):
    archive = zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open(part, "w") as file:
        for _ in range(times // 100_000):
            file.write(piece * 100_000)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=f"more than the limit of .* {limit}"):
            imported(tmp_path, data.getvalue())
        assert tracemalloc.get_traced_memory()[1] < 40 << 20
    finally:
        tracemalloc.stop()
