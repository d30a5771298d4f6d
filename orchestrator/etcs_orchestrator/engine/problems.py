"""The ways in which a run ends early. Which one it is decides whose fault it was."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from etcs_orchestrator.engine.sight import Sight


class Event(NamedTuple):
    """What a delay is counted from."""

    text: str
    t_ms: int


class Told(NamedTuple):
    observed: str
    demand: str = ""
    evidence: Sequence[int] = ()  # Frames that the words rest on, beside those of the verdict.
    late_ms: int | None = None  # For an output that came after its deadline.


class Account(NamedTuple):
    """A failure as an engineer would say it. `tell` is given the inputs of the run, once that has ended."""

    expected: str
    tell: Callable[[list[Event]], Told]
    notes: list[str]
    deadline_ms: int | None = None  # For an output that is missing.
    arrival: Callable[[], Sight | None] | None = None  # That output, if it has come since.


class Unmet(Exception):
    """The device did not do what was needed: `fail` in a step, `inconclusive` in the set-up.

    The cause of a failure is made from `expected` and `observed`, and users keep causes, so their wording
    is fixed. What a user reads is the `account`, if there is one.
    """

    def __init__(
        self,
        expected: str,
        observed: str,
        evidence: list[int] | None = None,
        at: Sight | None = None,
        account: Account | None = None,
    ) -> None:
        super().__init__(f"expected {expected}; {observed}")
        self.expected = expected
        self.observed = observed
        self.evidence = evidence or []
        self.at = at  # The offending output, which may lie before the moment it was found.
        self.account = account
        self.note = ""  # That of its step, for one without an account.


class Misconduct(Unmet):
    """The device sent something that is wrong at any time: always `fail`."""


class Undecided(Exception):
    """The scenario cannot be carried out as written: `inconclusive`."""


class LabFault(Exception):
    """The lab or one of its emulators went wrong: `error`."""
