"""Splits the text of an event into statements, each with its negation and its time. All of it, or none."""

import re
from functools import lru_cache

from etcs_orchestrator.importer.cells import Cell, Line
from etcs_orchestrator.importer.grammar import DURATION
from etcs_orchestrator.importer.matching import LONGEST, Phrases, Said, pattern
from etcs_orchestrator.importer.rewording import one_by_one, other_forms

_MOST_JOINTS = 12
_WITHIN = "(?P<within> (?:with)? in less than | at the latest (?:after|within))"
_WHEN = f"(?P<when> within | {_WITHIN} | for (?:at least)? | during | after) {DURATION}"
_TIMED = (pattern(f"(?P<rest> .+?) ,? {_WHEN}"), pattern(f"{_WHEN} ,? (?P<rest> .+)"))
# What may stand before a statement, and the part that it gives it.
_LEADS = (("", ""), ("not", "not"), ("no", "no"))
_ARTICLE = re.compile("(?:the|an|a|one)?")
_JOINT = re.compile(r"(?P<stop>[.;]\s+|\n)(?:(?:and|then) )?|,? and (?:then )?|, ", re.IGNORECASE)


class Reader:
    def __init__(self, phrases: Phrases, preferred: dict[str, set[str]]) -> None:
        """Some statements can be an input or an output. `preferred` has the kinds for each direction."""
        self._phrases = phrases
        self._preferred = preferred
        self._read = lru_cache(maxsize=4096)(self._read_text)

    def _plain(self, line: Line, direction: str) -> Said | None:
        if said := self._passive(line, direction):
            return said
        return next(filter(None, (self._passive(Line(0, one), direction) for one in other_forms(line))), None)

    def _passive(self, line: Line, direction: str) -> Said | None:
        for lead, part in _LEADS:
            if not line.key.startswith(lead):
                continue
            rest = line.piece(len(lead), len(line.key)) if lead else line
            article = _ARTICLE.match(rest.key)
            texts = [rest.piece(article.end(), len(rest.key)), rest] if article and article[0] else [rest]
            fitting = [said for text in texts for said in self._phrases.matches(text)]
            said = next((one for one in fitting if one.kind in self._preferred.get(direction, ())), None)
            if said := said or next(iter(fitting), None):
                if not part:
                    return said
                # Nobody can be sure what a double negative means.
                doubled = said.negated or said.part("still") or (said.part("off") and part == "no")
                return None if doubled else said._replace(parts=said.parts | {"not": part, "lead": part})
        return None

    def _one(self, line: Line, direction: str) -> Said | None:
        if len(line.key) > LONGEST:
            return None
        if said := self._plain(line, direction):
            return said
        for timed in _TIMED:
            if found := timed.fullmatch(line.key):
                time = Said.of("time", found, line)
                if (said := self._plain(time.piece("rest"), direction)) and not said.part("amount"):
                    first = {"first": "first"} if time.spans["when"][0] == 0 else {}
                    within = {"when": "within"} if time.part("within") else {}
                    return said._replace(parts=said.parts | time.parts | first | within)
        return None

    def _sentence(self, text: str, direction: str) -> tuple[Said, ...]:
        """One statement, or one for each output of a list. Inputs would need an order."""
        line = Line(0, " ".join(text.split()))
        if said := self._one(line, direction):
            return (said,)
        for form in (line.text, *other_forms(line)) if len(line.key) <= LONGEST else ():
            each = [self._one(Line(0, one), "o") for one in one_by_one(form)[: _MOST_JOINTS + 1]]
            outputs = [one for one in each if one and one.kind in self._preferred.get("o", ())]
            # "After 5 s" lets that time pass, which it must do only once.
            if 0 < len(outputs) == len(each) <= _MOST_JOINTS and outputs[-1].part("when") != "after":
                alike = len({(one.negated, one.part("when")) for one in outputs}) == 1
                return tuple(outputs) if alike else ()
        return ()

    def _read_text(self, text: str, direction: str) -> tuple[Said, ...]:
        if whole := self._sentence(text, direction):
            return whole
        joints = list(_JOINT.finditer(text))
        for joint in joints if len(joints) <= _MOST_JOINTS else ():
            first = self._sentence(text[: joint.start()], direction)
            rest = self._read(text[joint.end() :], direction) if first else ()
            if first and rest and (joint["stop"] or not _open_to_doubt(first[-1], rest[0])):
                return (*first, *rest)
        return ()

    def statements(self, line: Line, direction: str = "") -> list[Said]:
        """Empty unless every word is understood."""
        found = self._read(line.text, direction) if len(line.text) <= 4 * LONGEST else ()
        return [said._replace(line=Line(line.number, said.line.text)) for said in found]

    def of_cell(self, cell: Cell, direction: str = "") -> list[Said]:
        return self.statements(
            Line(cell.whole.number, "\n".join(line.text for line in cell.lines)), direction
        )


def _open_to_doubt(first: Said, second: Said) -> bool:
    """In "NOT A and B" or "A and B within 5 s", nothing says whether both are meant."""
    leading = first.part("first") and first.part("when") != "after"
    return bool(first.part("lead") == "not" or leading or (second.part("when") and not second.part("first")))
