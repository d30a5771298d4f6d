"""A scenario file, and the runs that it stands for."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property

from etcs_orchestrator.scenario.header import Header
from etcs_orchestrator.scenario.included import is_own
from etcs_orchestrator.scenario.shelf import collections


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
    def trace_name(self) -> str:
        more = "".join(f"_{name}-{value}" for name, value in self.alternatives.items())
        return f"{self.case}_{self.level}-{self.mode}{more}.jsonl"
