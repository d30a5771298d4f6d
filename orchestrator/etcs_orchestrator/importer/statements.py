"""Splits the text of an event into statements, each with its negation and its time. All of it, or none."""

import re
from functools import lru_cache

from etcs_orchestrator.importer.cells import Cell, Line
from etcs_orchestrator.importer.grammar import DOES, DURATION, ONBOARD
from etcs_orchestrator.importer.matching import LONGEST, Phrases, Said, pattern

_MOST_JOINTS = 12
_WHEN = f"(?P<when> within | for (?:at least)? | during | after) {DURATION}"
_TIMED = (pattern(f"(?P<rest> .+?) ,? {_WHEN}"), pattern(f"{_WHEN} ,? (?P<rest> .+)"))
# What may stand before a statement, and the part that it gives it.
_LEADS = (("", ""), ("not", "not"), ("no", "no"))
# "The DMI shows X" is read as "X is displayed".
_ACTIVE = pattern(
    f"""(?:{ONBOARD} | (?:the)? (?:dmi|jru)) {DOES}
    (?:(?P<displayed> displays? | shows?) | (?P<removed> removes?) | (?P<recorded> records?)) (?P<rest> .+)"""
)
_ARTICLE = re.compile("(?:the|an|a|one)?")
_JOINT = re.compile(r"(?P<stop>[.;]\s+|\n)(?:(?:and|then) )?|,? and (?:then )?|, ", re.IGNORECASE)


class Reader:
    def __init__(self, phrases: Phrases, preferred: dict[str, set[str]]) -> None:
        """Some statements can be an input or an output. `preferred` has the kinds for each direction."""
        self._phrases = phrases
        self._preferred = preferred
        self._read = lru_cache(maxsize=4096)(self._read_text)

    def _plain(self, line: Line, direction: str) -> Said | None:
        if found := _ACTIVE.fullmatch(line.key):
            active = Said.of("active", found, line)
            verb = next(filter(active.part, ("displayed", "removed", "recorded")))
            passive = f"{active.piece('rest').text} is {'not ' * active.negated}{verb}"
            return self._passive(Line(0, passive), direction)
        return self._passive(line, direction)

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
                    return said._replace(parts=said.parts | time.parts | first)
        return None

    def _read_text(self, text: str, direction: str) -> tuple[Said, ...]:
        if said := self._one(Line(0, " ".join(text.split())), direction):
            return (said,)
        joints = list(_JOINT.finditer(text))
        for joint in joints if len(joints) <= _MOST_JOINTS else ():
            first = self._one(Line(0, " ".join(text[: joint.start()].split())), direction)
            rest = self._read(text[joint.end() :], direction) if first else ()
            if first and rest and (joint["stop"] or not _open_to_doubt(first, rest[0])):
                return (first, *rest)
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
