"""Reads the cells of a Word file as it prints. A line number counts paragraphs, in and between tables."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

import docx
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import qn

from etcs_orchestrator.importer.cells import MAX_LINES, Cell, Line, plain
from etcs_orchestrator.importer.numbering import Numbering, setting
from etcs_orchestrator.text.errors import InputError

MAX_UNZIPPED_BYTES = 128 << 20
MAX_PARTS = 10_000
MAX_MARKUP = 4_000_000  # Tags and attributes, each of which takes over 100 bytes once it is parsed.
MAX_RUNS = 500_000  # Stretches of text in one format.
MAX_CHARACTERS = 16 << 20

_SIGNS = {
    qn("w:tab"): " ",
    qn("w:br"): "\n",
    qn("w:cr"): "\n",
    qn("w:noBreakHyphen"): "-",
    qn("w:sym"): "\ufffd",
}
_WRAPPERS = {qn("w:sdt"), qn("w:sdtContent"), qn("w:customXml"), qn("w:ins"), qn("w:moveTo")}
_FALLBACK = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"  # A text box, once more.
_WITHDRAWN = (qn("w:del"), qn("w:moveFrom"), _FALLBACK)
_UNPRINTED = ("w:vanish", "w:strike", "w:dstrike")
_NOTES = {
    qn("w:footnoteReference"): RELATIONSHIP_TYPE.FOOTNOTES,
    qn("w:endnoteReference"): RELATIONSHIP_TYPE.ENDNOTES,
}
_TEXT, _RUN, _ID = qn("w:t"), qn("w:r"), qn("w:id")
_BODY_TEXT = "9"  # The outline level of what is no heading.
_WORDED = re.compile(r"step|case", re.IGNORECASE)


def _children(element: Any, *names: str) -> Iterator[Any]:
    """Those with one of these names, also from inside content controls."""
    tags = [qn(name) for name in names]
    for child in element:
        if child.tag in _WRAPPERS:
            yield from _children(child, *names)
        elif child.tag in tags:
            yield child


def _counts(run: Any) -> bool:
    """Not if it is deleted, hidden or struck out."""
    if next(run.iterancestors(*_WITHDRAWN), None) is not None:
        return False
    style = run.find(qn("w:rPr"))
    return style is None or all(setting(style, name) in (None, "0", "false", "off") for name in _UNPRINTED)


def _part(document: Any, kind: str) -> Any:
    parts = (link.target_part for link in document.part.rels.values() if link.reltype == kind)
    part = next(parts, None)
    return None if part is None else part.element if hasattr(part, "element") else parse_xml(part.blob)


def _spread(spans: list[int], above: list[int]) -> list[int]:
    """How many cells of the row above each cell of a row stands for."""
    if len(spans) < 2 or len(spans) >= len(above) or spans[-1] != above[-1] or not set(spans) <= set(above):
        return [1] * len(spans)
    places = {end: at for at, end in enumerate(above, 1)}
    ends = [places[end] for end in spans]
    return [end - start for start, end in zip([0, *ends], ends, strict=False)]


class _Reader:
    def __init__(self, document: Any, name: str) -> None:
        self.cells = [Cell(1)]
        self._name = name
        self._paragraphs = self._characters = 0
        self._numbering = Numbering(
            _part(document, RELATIONSHIP_TYPE.STYLES), _part(document, RELATIONSHIP_TYPE.NUMBERING)
        )
        self._notes = {
            (tag, note.get(_ID)): self._text(note, notes=False)
            for tag, kind in _NOTES.items()
            if (part := _part(document, kind)) is not None
            for note in part
        }

    def _text(self, paragraph: Any, notes: bool = True) -> str:
        """A footnote may qualify the words that it stands by, so it counts as more of them."""
        found = []
        # python-docx's own `text` leaves out tracked insertions.
        for part in (part for run in paragraph.iter(_RUN) if len(run) and _counts(run) for part in run):
            if notes and part.tag in _NOTES:
                found.append(f" (footnote: {self._notes.get((part.tag, part.get(_ID)), '').strip():.300})")
            else:
                found.append((part.text or "") if part.tag == _TEXT else _SIGNS.get(part.tag, ""))
            self._characters += len(found[-1])
            if self._characters > MAX_CHARACTERS:
                raise InputError(f"{self._name}: more than the limit of {MAX_CHARACTERS:,} characters")
        return "".join(found)

    def _paragraph(self, paragraph: Any) -> tuple[str, int | None]:
        """Its text, and the number that Word gives it."""
        self._paragraphs += 1
        if self._paragraphs > MAX_LINES:
            raise _too_many_paragraphs(self._name)
        if not len(paragraph):
            return "", None
        text = self._text(paragraph)
        if not text and setting(paragraph, "w:pPr", "w:rPr", "w:del") is not None:
            return "", None
        number, label = self._numbering.count(paragraph) or (None, "")
        return f"{label} {text}" if _WORDED.search(label) else text, number

    def read_body(self, body: Any) -> None:
        for block in _children(body, "w:p", "w:tbl"):
            if block.tag == qn("w:tbl"):
                self._table(block)
                continue
            last, (text, _) = self.cells[-1], self._paragraph(block)
            lines = [Line(self._paragraphs, one) for one in map(plain, text.split("\n")) if one]
            last.after += lines
            if (
                lines
                and last.chapter is None
                and self._numbering.of(block, "w:outlineLvl") not in (None, _BODY_TEXT)
            ):
                last.chapter = self._paragraphs

    def _cell(self, element: Any, cell: Cell) -> None:
        number = None
        for block in _children(element, "w:p", "w:tbl"):
            if block.tag == qn("w:tbl"):
                self._table(block)
                continue
            text, counted = self._paragraph(block)
            number = counted if number is None else number
            # Around a table inside a cell, text stands as it does between tables.
            if self.cells[-1] is not cell:
                self.cells[-1].after += [Line(self._paragraphs, plain(text))] if plain(text) else []
                continue
            for one in text.split("\n"):
                cell.add(self._paragraphs, one)
        cell.counted = number is not None
        if cell.counted and not cell.lines:
            cell.add(cell.number, str(number))

    def _table(self, table: Any) -> None:
        """A cell merged down holds for each of its rows. One merged across leaves the other columns blank."""
        above: dict[int, Cell] = {}
        columns: list[int] = []
        for row in _children(table, "w:tr"):
            if setting(row, "w:trPr", "w:del") is not None:
                continue
            elements = [one for one in _children(row, "w:tc") if setting(one, "w:tcPr", "w:cellDel") is None]
            ends = [row.grid_before]
            for element in elements:
                ends.append(ends[-1] + element.grid_span)
            widths = _spread(ends[1:], columns)
            columns = columns if sum(widths) > len(widths) else ends[1:]
            for element, column, width in zip(elements, ends, widths, strict=False):
                self.cells.append(cell := Cell(self._paragraphs + 1))
                if element.vMerge == "continue" and column in above:
                    cell.lines += above[column].lines[:100]
                above[column] = cell
                self._cell(element, cell)
                self.cells += [Cell(self._paragraphs) for _ in range(width - 1)]
                if len(self.cells) > MAX_LINES:
                    raise InputError(f"{self._name}: more than the limit of {MAX_LINES:,} cells")


def _too_many_paragraphs(name: str) -> InputError:
    return InputError(f"{name}: more than the limit of {MAX_LINES:,} paragraphs")


def _weigh(archive: zipfile.ZipFile, name: str) -> None:
    """Refuses a file that would take gigabytes, before any of it is parsed."""
    members, markup, paragraphs, runs = archive.infolist(), 0, 0, 0
    if len(members) > MAX_PARTS:
        raise InputError(f"{name}: more than the limit of {MAX_PARTS:,} parts")
    # zipfile stops at the size that a member declares, so the sum can be trusted.
    if sum(member.file_size for member in members) > MAX_UNZIPPED_BYTES:
        raise InputError(f"{name}: unzips to more than the limit of {MAX_UNZIPPED_BYTES >> 20} MiB")
    for member in members:
        with archive.open(member) as file:
            while chunk := file.read(1 << 20):
                markup += chunk.count(b"<") + chunk.count(b"=")
                paragraphs += sum(map(chunk.count, (b"<w:p/>", b"<w:p>", b"<w:p ")))
                if paragraphs > MAX_LINES:
                    raise _too_many_paragraphs(name)
                runs += sum(map(chunk.count, (b"<w:r/>", b"<w:r>", b"<w:r ")))
                if runs > MAX_RUNS:
                    raise InputError(f"{name}: more than the limit of {MAX_RUNS:,} runs of text")
                if markup > MAX_MARKUP:
                    raise InputError(f"{name}: more than the limit of {MAX_MARKUP:,} XML tags and attributes")


def word_cells(data: bytes, name: str) -> list[Cell]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _weigh(archive, name)
        document = docx.Document(io.BytesIO(data))
        reader = _Reader(document, name)
        reader.read_body(document.element.body)
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, lxml and python-docx each fail in their own ways.
        raise InputError(f"{name}: not a readable Word file ({error!s:.150})") from None
    return reader.cells
