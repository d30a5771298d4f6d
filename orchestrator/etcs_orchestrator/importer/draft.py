"""A scenario in the making, and what the case has said so far about the state of the train."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from etcs_orchestrator.importer import phrases
from etcs_orchestrator.importer.cells import Cell, Line
from etcs_orchestrator.importer.phrases import Said
from etcs_orchestrator.importer.tables import Case
from etcs_orchestrator.importer.values import NotUnderstood, spoken

Data = dict[str, Any]


class Notice(NamedTuple):
    line: int
    text: str


class Item(NamedTuple):
    """An entry of `steps` or `end`, and the line that it came from."""

    line: Line
    data: Data


def one_or_all(items: list[Any]) -> Any:
    return items[0] if len(items) == 1 else items


def unresolved(line: Line, why: str) -> Data:
    return {"line": line.number, "text": f"{line.text:.600} ({why:.300})"}


@dataclass
class Profile:
    """The last message with a mode profile."""

    step: int
    line: Line
    action: Data
    mode: str  # A mode, or `$profile`.
    at_train: bool
    outcome: str = ""  # What later steps expect of it: "accept" or "reject".
    obstacle_gone: str = ""  # How the steps removed the reason for a rejection.


@dataclass
class Draft:
    case: Case
    id: str = ""
    title: str = ""
    requirements: list[str] = field(default_factory=list)
    combinations: dict[str, list[str]] = field(default_factory=dict)
    alternatives: dict[str, list[str]] = field(default_factory=dict)
    start: Data = field(default_factory=dict)
    start_checks: list[Data] = field(default_factory=list)
    start_by_mode: list[Data] = field(default_factory=list)
    steps: list[Item] = field(default_factory=list)
    end: list[Item] = field(default_factory=list)
    never: list[Data] = field(default_factory=list)
    always: list[Data] = field(default_factory=list)
    control: list[Data] = field(default_factory=list)
    unresolved: list[Data] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)

    # Each of these is a name, or a variable such as `$level`.
    level: str = "$level"
    mode: str = "$mode"
    order: str | None = None

    misprinted_start: dict[str, list[str]] = field(default_factory=dict)  # By "level" and "mode".
    short_description: bool = False
    profile: Profile | None = None
    fates: list[Said] = field(default_factory=list)  # Where prose says "accepted" or "rejected".
    ack_seconds: int | None = None
    symbols: set[str] = field(default_factory=set)  # Every symbol that is checked.
    requests: dict[str, bool] = field(default_factory=dict)  # Level requests of the steps; still shown?
    acknowledged: set[str] = field(default_factory=set)  # The levels and modes that steps acknowledge.

    # The instants up to which the starting level and mode hold, if a step changes them.
    level_until: str | None = None
    mode_until: str | None = None
    window_step: int | None = None  # In which the train enters the acknowledgement window.
    tripped_for: str | None = None  # A starting mode that is only reached by a trip, in `trip_step`.
    trip_step: int | None = None

    @property
    def profile_mode(self) -> str | None:
        return self.profile.mode if self.profile else None

    def warn(self, line: Line, text: str) -> None:
        self.warnings.append(Notice(line.number, f"{text:.400}"))

    def keep(self, line: Line, why: str) -> None:
        self.unresolved.append(unresolved(line, why))

    @contextmanager
    def reading(self, line: Line) -> Iterator[None]:
        try:
            yield
        except NotUnderstood as error:
            self.keep(line, str(error))

    def values(self, name: str | None) -> list[str]:
        """All that a name or a variable stands for."""
        if name == "$level":
            return list(self.combinations)
        if name == "$mode":
            return list(dict.fromkeys(mode for modes in self.combinations.values() for mode in modes))
        return self.alternatives.get(name[1:], [name]) if name else []

    def offer(self, variable: str, options: list[str]) -> str:
        """Makes a choice that the document leaves open into one run for each option."""
        if len(options) == 1:
            return options[0]
        if set(self.alternatives.setdefault(variable, options)) != set(options):
            raise NotUnderstood(f"a second, different choice: {spoken(options)}")
        return f"${variable}"

    def choose(self, options: list[str], *candidates: str | None) -> str:
        """Which of several options holds in a run."""
        if len(options) == 1:
            return options[0]
        for name in candidates:
            if name and set(self.values(name)) == set(options):
                return name
        raise NotUnderstood(f"nothing says which of {spoken(options)} is meant in a run")

    def in_modes(self, modes: Iterable[str]) -> list[str]:
        """Those of these modes that runs start in, as long as no step has changed the mode."""
        return [mode for mode in modes if self.mode == "$mode" and mode in self.values("$mode")]

    def compare(self, line: Line, what: str, said: list[str], taken: list[str]) -> None:
        if set(said) != set(taken):
            self.warn(
                line, f"{what} {spoken(said)}, against {spoken(taken)} elsewhere; read as {spoken(taken)}"
            )


class Remarks:
    """The comments beside an event. Whoever translates the event takes those that it has a use for."""

    def __init__(self, cell: Cell) -> None:
        self._known: list[Said] = []
        self._unknown: list[Line] = []
        for line in phrases.sentences(cell):
            if said := phrases.REMARKS.match(line):
                self._known.append(said)
            else:
                self._unknown.append(line)

    def take(self, *kinds: str) -> list[Said]:
        taken = [said for said in self._known if said.kind in kinds]
        self._known = [said for said in self._known if said.kind not in kinds]
        return taken

    def left(self) -> list[Data]:
        return [unresolved(line, "an unknown comment") for line in self._unknown] + [
            unresolved(said.line, "this comment does not go with its event") for said in self._known
        ]
