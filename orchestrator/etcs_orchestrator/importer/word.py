"""Reads the cells of a Word file. A line number here counts paragraphs, in and between tables."""

import io
import zipfile
from collections.abc import Iterator
from typing import Any

import docx
from docx.oxml.ns import qn

from etcs_orchestrator.importer.cells import MAX_LINES, Cell
from etcs_orchestrator.text.errors import InputError

MAX_UNZIPPED_BYTES = 128 << 20

_SIGNS = {qn("w:tab"): " ", qn("w:br"): "\n", qn("w:cr"): "\n", qn("w:noBreakHyphen"): "-"}
_WRAPPERS = {qn("w:sdt"), qn("w:sdtContent"), qn("w:customXml")}
_WITHDRAWN = {qn("w:del"), qn("w:moveFrom")}
_TEXT, _RUN, _VALUE = qn("w:t"), qn("w:r"), qn("w:val")


def _children(element: Any, *names: str) -> Iterator[Any]:
    """Those with one of these names, also from inside content controls."""
    tags = [qn(name) for name in names]
    for child in element:
        if child.tag in _WRAPPERS:
            yield from _children(child, *names)
        elif child.tag in tags:
            yield child


def _text(paragraph: Any) -> str:
    # python-docx's own `text` leaves out tracked insertions.
    runs = (run for run in paragraph.iter(_RUN) if run.getparent().tag not in _WITHDRAWN)
    return "".join(
        (part.text or "") if part.tag == _TEXT else _SIGNS.get(part.tag, "") for run in runs for part in run
    )


class _Reader:
    def __init__(self, name: str) -> None:
        self.cells = [Cell(1)]
        self._name = name
        self._paragraphs = 0

    def read(self, container: Any) -> None:
        for block in _children(container, "w:p", "w:tbl"):
            if block.tag == qn("w:tbl"):
                self._table(block)
                continue
            self._paragraphs += 1
            if self._paragraphs > MAX_LINES:
                raise InputError(f"{self._name}: more than the limit of {MAX_LINES:,} paragraphs")
            for text in _text(block).split("\n"):
                self.cells[-1].add(self._paragraphs, text)

    def _table(self, table: Any) -> None:
        """A cell merged across columns counts once; one merged down holds for each of its rows."""
        above: dict[int, Cell] = {}
        for row in _children(table, "w:tr"):
            if row.find(f"{qn('w:trPr')}/{qn('w:del')}") is not None:
                continue
            column = row.grid_before
            for element in _children(row, "w:tc"):
                cell = Cell(self._paragraphs + 1)
                if element.vMerge == "continue" and column in above:
                    cell.lines += above[column].lines[:100]
                above[column] = cell
                self.cells.append(cell)
                self.read(element)
                column += element.grid_span


def word_cells(data: bytes, name: str) -> list[Cell]:
    reader = _Reader(name)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile stops at the size that a member declares, so the sum can be trusted.
            if sum(member.file_size for member in archive.infolist()) > MAX_UNZIPPED_BYTES:
                raise InputError(f"{name}: unzips to more than the limit of {MAX_UNZIPPED_BYTES >> 20} MiB")
        reader.read(docx.Document(io.BytesIO(data)).element.body)
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, lxml and python-docx each fail in their own ways.
        raise InputError(f"{name}: not a readable Word file ({error!s:.150})") from None
    return reader.cells
