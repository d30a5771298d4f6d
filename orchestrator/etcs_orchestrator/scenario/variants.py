"""A scenario file, and the runs that it stands for."""

import hashlib
import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

from etcs_orchestrator.scenario.header import Header
from etcs_orchestrator.scenario.included import is_own
from etcs_orchestrator.scenario.shelf import collections

_MAX_STEM = 255 - len(".jsonl")  # File systems allow names of 255 bytes.
# Windows takes these for devices, even before a dot.
_DEVICE = re.compile(r"^(con|prn|aux|nul|com[0-9]|lpt[0-9])\.", re.I)
# Alternatives that read like this could complete the id of another case.
_COMBINATION = re.compile(r"_l([0-3]|ntc)-[a-z]{2}(_|$)", re.I)


@dataclass(frozen=True)
class ScenarioFile:
    """A scenario file whose head has been read."""

    text: str = field(repr=False)  # With the user's files that it includes attached.
    name: str
    header: Header = field(repr=False, compare=False)

    @property
    def id(self) -> str:
        return self.header.id

    @property
    def title(self) -> str:
        return self.header.title

    @property
    def source(self) -> str:
        return self.header.source

    @property
    def under_test(self) -> str:
        return self.header.under_test

    @property
    def requirements(self) -> list[str]:
        return self.header.requirements

    @property
    def combinations(self) -> list[tuple[str, str]]:
        return self.header.pairs()

    @property
    def sha256(self) -> str:
        """Of its text followed by what it includes, as read: neither encoding nor line ends count."""
        included = "".join(collections()[name] for name in self.header.include if not is_own(name))
        return hashlib.sha256((self.text + included).encode()).hexdigest()

    def variants(self) -> list["Variant"]:
        return [
            Variant(self, values.pop("level"), values.pop("mode"), values) for values in self.header.runs()
        ]

    @cached_property
    def _ambiguous_stems(self) -> frozenset[str]:
        """In lower case, since Windows and macOS do not tell file names apart by case."""
        if len(self.header.alternatives) < 2:
            return frozenset()
        counted = Counter(variant._stem.lower() for variant in self.variants())
        return frozenset(stem for stem, count in counted.items() if count > 1)


@dataclass(frozen=True)
class Variant:
    """One run of a scenario: a combination, and a value for each alternative."""

    scenario: ScenarioFile
    level: str
    mode: str
    alternatives: dict[str, str] = field(hash=False)

    @property
    def case(self) -> str:
        return self.scenario.id

    @cached_property
    def id(self) -> str:
        more = "".join(f",{name}={value}" for name, value in self.alternatives.items())
        return f"{self.case}[{self.level}-{self.mode}{more}]"

    @property
    def _stem(self) -> str:
        more = "".join(f"_{name}-{value}" for name, value in self.alternatives.items())
        return f"{self.case}_{self.level}-{self.mode}{more}"

    @property
    def trace_name(self) -> str:
        """No other run has it, in any selection, and every system allows it."""
        stem = self._stem
        if (
            stem.lower() in self.scenario._ambiguous_stems
            or _COMBINATION.search(stem, len(self.case) + 1)
            or _DEVICE.match(stem)
            or len(stem) > _MAX_STEM
        ):
            # No id or value holds a tilde, so these names never meet the plain ones.
            digest = hashlib.sha256(self.id.encode()).hexdigest()[:12]
            stem = _DEVICE.sub(r"\1_", stem[:100]) + f"~{digest}"
        return f"{stem}.jsonl"
