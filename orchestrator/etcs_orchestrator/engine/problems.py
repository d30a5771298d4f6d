"""The ways in which a run ends early. Which one it is decides whose fault it was."""

from etcs_orchestrator.engine.sight import Sight


class Unmet(Exception):
    """The device did not do what was needed: `fail` in a step, `inconclusive` in the set-up."""

    def __init__(
        self, expected: str, observed: str, evidence: list[int] | None = None, at: Sight | None = None
    ) -> None:
        super().__init__(f"expected {expected}; {observed}")
        self.expected = expected
        self.observed = observed
        self.evidence = evidence or []
        self.at = at  # The offending output, which may lie before the moment it was found.


class Misconduct(Unmet):
    """The device sent something that is wrong at any time: always `fail`."""


class Undecided(Exception):
    """The scenario cannot be carried out as written: `inconclusive`."""


class LabFault(Exception):
    """The lab or one of its emulators went wrong: `error`."""
