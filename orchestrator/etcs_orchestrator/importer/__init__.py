"""Turns the test cases of a SUBSET-076-5-2 feature document into scenarios.

`document` and `word` read the file, and `tables` sorts its cells into cases. `events` lists every statement
that a step can make, in the words of `grammar` and `vocabulary`, and `phrases` has the wording of the other
parts. `head`, `conditions`, `steps` and `throughout` fill in a `Draft`, which `files` validates and writes.
"""

from collections import Counter
from pathlib import Path

from etcs_orchestrator.importer import conditions, head, steps, throughout, versions
from etcs_orchestrator.importer.document import read_cells
from etcs_orchestrator.importer.draft import Draft
from etcs_orchestrator.importer.files import Imported, finish, write
from etcs_orchestrator.importer.tables import Case, cases
from etcs_orchestrator.text.errors import InputError

__all__ = ["Imported", "read_document", "write"]


def _translate(case: Case, taken: Counter[str]) -> Imported:
    draft = Draft(case)
    head.identify(draft, taken)
    conditions.read_start(draft)
    head.read_story(draft)
    conditions.read_start_interfaces(draft)
    steps.read_sequence(draft)
    conditions.read_end(draft)
    throughout.derive(draft)
    head.compare_summaries(draft)
    versions.adapt(draft)
    return finish(draft)


def read_document(path: Path) -> list[Imported]:
    """One valid scenario for each case. InputError if the file is no such document."""
    found = cases(read_cells(path), str(path))
    if not found:
        raise InputError(
            f"{path}: no SUBSET-076-5-2 test case found; expected tables headed IDENTIFICATION and "
            "SEQUENCE OF TEST, in a Word file or as text with a tab before each cell"
        )
    taken: Counter[str] = Counter()
    return [_translate(case, taken) for case in found]
