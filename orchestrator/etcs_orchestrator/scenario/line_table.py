"""Reads a line from a table of positions and hex, as a spreadsheet saves it."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any
from unicodedata import normalize

from etcs_orchestrator.scenario.actions import Telegram
from etcs_orchestrator.scenario.line import MAX_SPACING_MM, position_text
from etcs_orchestrator.scenario.survey import decoded
from etcs_orchestrator.text.characters import without_zero_width
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.model import choice, load
from etcs_orchestrator.text.notices import notice
from etcs_orchestrator.text.numerals import compact
from etcs_orchestrator.text.quantities import doubt, quantity
from etcs_orchestrator.text.yamlfile import Document, Items, Mapping
from etcs_wire import Record

_COLUMNS = {
    "position": "position", "pos": "position", "at": "position", "from": "position", "km": "position",
    "hex": "hex", "telegram": "hex", "kind": "kind", "to": "to", "orientation": "orientation",
}  # fmt: skip
_HEADING = re.compile(r"([a-z]+?)(?:[\s_(\[]+(m|km)[)\]]?)?")
_HEX_HEADING = re.compile(r'(?i)(?:^|[,;\t])[ "]*(?:hex|telegram)[ "]*(?:$|[,;\t])')
_KINDS = ("balise", "loop", "radio")


@dataclass
class _Row:
    line: int
    cells: dict[str, str]
    kind: str
    at_mm: int
    to_mm: int | None
    record: Record


def _mapping(line: int, values: dict[str, Any]) -> Mapping:
    mapping = Mapping(values)
    mapping.lines = dict.fromkeys(values, line)
    return mapping


def _items(entries: list[Mapping]) -> Items:
    items = Items(entries)
    items.lines = {index: next(iter(entry.lines.values())) for index, entry in enumerate(entries)}
    return items


def _headings(cells: list[str]) -> dict[str, tuple[int, str]]:
    """The index and unit of each column that the lab reads."""
    columns: dict[str, tuple[int, str]] = {}
    for index, cell in enumerate(cells):
        match = _HEADING.fullmatch(cell.lower())
        if match and (column := _COLUMNS.get(match[1])):
            if column in columns:
                raise ValueError(f"two columns give the {column}")
            columns[column] = index, match[2] or ("km" if match[1] == "km" else "")
    if not {"position", "hex"} <= columns.keys():
        raise ValueError("a row of headings must name the columns 'position' and 'hex'")
    return columns


def _position(cell: str, unit: str, place: str) -> int:
    text = compact(cell)
    given = text if text.endswith("m") else text + unit
    if not re.fullmatch(r"[0-9.,]*[0-9][ck]?m", given):
        raise ValueError(f"'{cell:.40}' is no position: write a plain number, as 12400 or 12.4 km")
    position = quantity(given, "distance")
    if told := doubt(given):
        notice(f"{place}: {told}")
    return position


def _row(name: str, line: int, cells: list[str], columns: dict[str, tuple[int, str]]) -> _Row:
    given = {column: cells[index] if index < len(cells) else "" for column, (index, _) in columns.items()}
    unit = columns["position"][1] or "m"
    kind = choice(given.get("kind") or "balise", "kind", _KINDS)
    at_mm = _position(given["position"], unit, f"{name}:{line}")
    if not given["hex"] or re.fullmatch(r"\d[.,]\d+e\+\d+", given["hex"].lower()):
        raise ValueError("the hex is missing, or a spreadsheet has made a number of it")
    if (kind == "loop") != bool(given.get("to")):
        raise ValueError("a loop, and only a loop, has its end in the column 'to'")
    to_mm = _position(given["to"], columns["to"][1] or unit, f"{name}:{line}") if kind == "loop" else None
    record: Record = {}
    if kind == "balise":
        telegram = load(Telegram, Document(name, _mapping(line, {"hex": given["hex"]})))
        record = decoded("balise", telegram.hex or b"")
    return _Row(line, given, kind, at_mm, to_mm, record)


def _split_position(cells: list[str], columns: dict[str, tuple[int, str]], width: int) -> str | None:
    """Where commas separate the cells, a position with a comma has become two of them."""
    at, data = columns["position"][0], columns["hex"][0]
    pair = ",".join(cells[at : at + 2])
    shifted = any(cells[width:]) or data == at + 1
    return pair if shifted and re.fullmatch(r"[0-9]+,[0-9]{1,3}(?:\.[0-9]+)? ?(?:k?m)?", pair) else None


def _rows(text: str, name: str) -> Iterator[_Row]:
    text = re.sub("[“”„]", "", without_zero_width(text))  # No cell that the lab reads needs quotes.
    # A spreadsheet's errors, such as #N/A, are no comments.
    lines = re.sub(r"(?m)^#(?: .*)?$", "", normalize("NFKC", text)).split("\n")
    first = next((index for index, line in enumerate(lines) if _HEX_HEADING.search(line)), 0)
    head, source = lines[first], io.StringIO("\n".join([""] * first + lines[first:]))
    reader = csv.reader(source, delimiter=max(",;\t", key=head.count), skipinitialspace=True, strict=True)
    columns, width = None, 0
    try:
        for raw in reader:
            cells = [cell.strip() for cell in raw]
            if not any(cells):
                continue
            if columns is None:
                columns, width = _headings(cells), len(cells)
            elif reader.dialect.delimiter == "," and (split := _split_position(cells, columns, width)):
                raise ValueError(
                    f"the comma in '{split}' ends the cell; write a decimal point, and no other separator"
                )
            elif any(cells[width:]):
                raise ValueError(f"this row has more cells than the {width} headings")
            else:
                yield _row(name, reader.line_num, cells, columns)
    except InputError:
        raise
    except (ValueError, csv.Error) as error:
        raise InputError(f"{name}:{reader.line_num}: {error}") from None


def _belongs(row: _Row, group: list[_Row]) -> bool:
    """By its identity and number. A telegram that cannot be read goes with the balises beside it."""
    if row.at_mm - group[-1].at_mm > MAX_SPACING_MM:
        return False
    others = [other.record for other in group if other.record and row.record]
    return all((one["NID_C"], one["NID_BG"]) == (row.record["NID_C"], row.record["NID_BG"]) for one in others)


def _group(name: str, rows: list[_Row]) -> Mapping:
    first = min(rows, key=lambda row: row.record.get("N_PIG", 8))
    values: dict[str, Any] = {"at": position_text(first.at_mm)}
    gaps = [after.at_mm - before.at_mm for before, after in pairwise(rows)]
    if any(gaps):
        if not all(gaps):
            line = rows[gaps.index(0) + 1].line
            raise InputError(f"{name}:{line}: give each balise of a group its own position, or all the same")
        values["spacing"] = [position_text(gap) for gap in gaps]
    elif orientation := next(filter(None, (row.cells.get("orientation") for row in rows)), None):
        values["orientation"] = orientation
        rows = sorted(rows, key=lambda row: row.record.get("N_PIG", 8))
    values["telegrams"] = _items([_mapping(row.line, {"hex": row.cells["hex"]}) for row in rows])
    return _mapping(first.line, values)


def parse_table(text: str, name: str) -> Document:
    """The table as a file of a line would say it, with the line number of each row."""
    rows = sorted(_rows(text, name), key=lambda row: row.at_mm)
    if not rows:
        raise InputError(f"{name}:1: the table has no rows with a position and hex")
    groups: list[list[_Row]] = []
    loops, radio = [], []
    for row in rows:
        at, data = position_text(row.at_mm), row.cells["hex"]
        if row.to_mm is not None:
            loops.append(_mapping(row.line, {"from": at, "to": position_text(row.to_mm), "hex": data}))
        elif row.kind == "radio":
            radio.append(_mapping(row.line, {"at": at, "hex": data}))
        elif groups and _belongs(row, groups[-1]):
            groups[-1].append(row)
        else:
            groups.append([row])
    parts = {"groups": [_group(name, group) for group in groups], "loops": loops, "radio": radio}
    return Document(name, _mapping(1, {key: _items(entries) for key, entries in parts.items()}))
