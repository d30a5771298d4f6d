"""The glossary names all that the lab does."""

import re
from pathlib import Path

from etcs_orchestrator.text import names
from etcs_orchestrator.text.symbols import MODE_WORDS, SYMBOL_NAMES
from etcs_wire.symbols import SYMBOL_BITS

GLOSSARY = (Path(__file__).parents[2] / "docs/glossary.md").read_text(encoding="utf-8")


def table(heading):
    section = GLOSSARY.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    rows = [[cell.strip(" `") for cell in row.split("|")] for row in re.findall(r"(?m)^\| (`.*)\|$", section)]
    return {first: rest for first, *rest in rows}


def test_every_symbol_has_its_meaning_its_other_name_and_its_bit():
    listed = table("DMI symbols")
    assert listed.keys() == SYMBOL_BITS.keys()
    for symbol, (meaning, alias, bit) in listed.items():
        assert meaning.lower() == SYMBOL_NAMES[symbol].lower()
        assert names.describe_symbol(symbol) == (f"{symbol} ({alias})" if alias else symbol)
        assert int(bit) == SYMBOL_BITS[symbol]


def test_every_level_mode_and_state_is_explained():
    assert table("Levels").keys() == set(names.LEVELS)
    assert {mode: name for mode, (name, _) in table("Modes").items()} == MODE_WORDS
    assert table("STM states").keys() == set(names.STM_STATES)
