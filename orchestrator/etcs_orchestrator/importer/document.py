"""Reads a document into cells, whichever kind of file it came in."""

import re
from pathlib import Path

from etcs_orchestrator.importer.cells import MAX_LINES, Cell
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.textfile import decode_text, read_bytes

MAX_BYTES = 16 << 20

_OTHER_FORMATS = {
    b"%PDF": "a PDF file; import the Word edition of the document",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file; save it as .docx, without a password",
    b"{\\rtf": "an RTF file; save it as .docx",
}
_PAGE_NUMBER = re.compile(r"\f? {0,200}page \d+ ?(?:of|/) ?\d+\s{0,200}", re.IGNORECASE)


def _text_cells(text: str, name: str) -> list[Cell]:
    """A tab starts a cell. Any other line is a further paragraph of the cell before it."""
    if text.count("\n") > MAX_LINES:
        raise InputError(f"{name}: more than the limit of {MAX_LINES:,} lines")
    # An editor may have turned every tab into spaces.
    starts_cell = re.compile(" *\t" if re.search(r"^ *\t *\S", text, re.MULTILINE) else "  ").match
    cells = [Cell(1)]
    for number, line in enumerate(text.split("\n"), 1):
        if starts_cell(line):
            cells.append(Cell(number))
        if not _PAGE_NUMBER.fullmatch(line):
            cells[-1].add(number, line)
    return cells


def read_cells(path: Path) -> list[Cell]:
    data = read_bytes(path, MAX_BYTES)
    if len(data) > MAX_BYTES:
        raise InputError(f"{path}: larger than the limit of {MAX_BYTES >> 20} MiB")
    for mark, what in _OTHER_FORMATS.items():
        if data.startswith(mark):
            raise InputError(f"{path}: this is {what}")
    if data.startswith(b"PK\x03\x04"):
        from etcs_orchestrator.importer.word import word_cells

        return word_cells(data, str(path))
    return _text_cells(decode_text(data, str(path), MAX_BYTES), str(path))
