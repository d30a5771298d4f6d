"""The numbers that Word shows before paragraphs, which are not in their text (ECMA-376 part 1, 17.9)."""

import re
from typing import Any

from docx.oxml.ns import qn

_LEVELS = 9
_VALUE = qn("w:val")


def setting(element: Any, *path: str) -> str | None:
    """The value of a descendant, "" if it has none, and None if it is absent."""
    found = None if element is None else element.find("/".join(map(qn, path)))
    return None if found is None else str(found.get(_VALUE, ""))


def _by(root: Any, tag: str, key: str) -> dict[str, Any]:
    return {} if root is None else {one.get(qn(key)): one for one in root.findall(qn(tag))}


class Numbering:
    def __init__(self, styles: Any, numbering: Any) -> None:
        self._styles = _by(styles, "w:style", "w:styleId")
        self._lists = _by(numbering, "w:num", "w:numId")
        self._definitions = _by(numbering, "w:abstractNum", "w:abstractNumId")
        self._counters: dict[str | None, dict[int, int]] = {}  # Lists of one definition count on together.
        self._begun: set[tuple[str, int]] = set()
        self._inherited: dict[tuple[str | None, tuple[str, ...]], str | None] = {}

    def of(self, paragraph: Any, *path: str) -> str | None:
        """A property that a paragraph has by itself or from its style."""
        own = setting(paragraph, "w:pPr", *path)
        if own is not None:
            return own
        key = setting(paragraph, "w:pPr", "w:pStyle"), path
        if key not in self._inherited:
            style, found = self._styles.get(key[0] or ""), None
            for _ in range(_LEVELS):  # Styles can be based on each other in a circle.
                found = setting(style, "w:pPr", *path) if found is None else found
                style = self._styles.get(setting(style, "w:basedOn") or "")
            self._inherited[key] = found
        return self._inherited[key]

    def count(self, paragraph: Any) -> tuple[int, str] | None:
        """The number of the next paragraph and its whole label, such as `Test case 3`; None without one."""
        name = self.of(paragraph, "w:numPr", "w:numId")
        if not name or name not in self._lists:
            return None
        depth, shared = (
            self.of(paragraph, "w:numPr", "w:ilvl") or "0",
            setting(self._lists[name], "w:abstractNumId"),
        )
        override = _by(self._lists[name], "w:lvlOverride", "w:ilvl").get(depth)
        levels = _by(self._definitions.get(shared or ""), "w:lvl", "w:ilvl") | _by(
            override, "w:lvl", "w:ilvl"
        )
        level, index = levels.get(depth), int(depth)
        if setting(level, "w:numFmt") == "bullet":
            return None
        counters = self._counters.setdefault(shared, {})
        restart = None if (name, index) in self._begun else setting(override, "w:startOverride")
        self._begun.add((name, index))
        if restart or index not in counters:
            counters[index] = int(restart or setting(level, "w:start") or 1)
        else:
            counters[index] += 1
        for deeper in range(index + 1, _LEVELS):
            counters.pop(deeper, None)
        form = (setting(level, "w:lvlText") or "")[:100]
        return counters[index], re.sub(r"%(\d)", lambda one: str(counters.get(int(one[1]) - 1, 1)), form)
