"""The tables of the manual that mirror the code."""

from pathlib import Path

from etcs_orchestrator.engine.watching.rules import RULES
from etcs_orchestrator.mutation.legal import FREEDOMS

DOCS = Path(__file__).parents[2] / "docs"


def lacking(page, rows):
    text = (DOCS / page).read_text(encoding="utf-8")
    return [row for row in rows if f"\n{row}\n" not in text]


def test_every_standing_rule_is_listed_with_its_clause_and_tolerance():
    assert all(rule.description and rule.clause and rule.tolerance for rule in RULES)
    rows = (f"| `{rule.name}` | {rule.description} | {rule.clause} | {rule.tolerance} |" for rule in RULES)
    assert lacking("rules.md", rows) == []


def test_every_freedom_of_a_mutant_is_listed_with_its_clause():
    assert lacking("mutants.md", (f"| {one.name} | {one.clause} |" for one in FREEDOMS)) == []
