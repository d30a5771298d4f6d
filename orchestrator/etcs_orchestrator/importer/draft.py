"""A scenario in the making, and what the case has said so far about the state of the train."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from etcs_orchestrator.importer import phrases, values
from etcs_orchestrator.importer.cells import Cell, Line
from etcs_orchestrator.importer.matching import Said, sentences
from etcs_orchestrator.importer.tables import Case
from etcs_orchestrator.importer.trackside import Sent
from etcs_orchestrator.importer.values import NotUnderstood, spoken
from etcs_orchestrator.text.names import RADIO_LEVELS, STMS
from etcs_wire.codes import DEFAULT_NATIONAL_VALUES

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


def unresolved(line: Line, why: str, comment: bool = False) -> Data:
    """A `comment` lets the steps run, though they then give no verdict."""
    return {"line": line.number, "text": f"{line.text:.600} ({why:.300})"} | (
        {"comment": True} if comment else {}
    )


def blocks(entry: Data) -> bool:
    return any(not one.get("comment") for one in entry.get("unresolved", ()))


class Known(NamedTuple):
    """What the case has last said of a state."""

    so: bool
    cause: int = -1  # How many inputs had come by then.
    expected: Data | None = None  # The check that saw it come about.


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
    set_up: list[Data] = field(default_factory=list)  # The actions of `start`.
    start_checks: list[Data] = field(default_factory=list)
    start_by_mode: list[Data] = field(default_factory=list)
    steps: list[Item] = field(default_factory=list)
    end: list[Item] = field(default_factory=list)
    never: list[Data] = field(default_factory=list)
    always: list[Data] = field(default_factory=list)
    control: list[Data] = field(default_factory=list)
    unresolved: list[Data] = field(default_factory=list)
    unresolved_end: list[Data] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)

    # Each of these is a name, or a variable such as `$level`.
    level: str = "$level"
    mode: str = "$mode"
    order: str | None = None

    before: dict[str, str] = field(default_factory=dict)  # The level and mode when the last input came.
    known: dict[str, Known] = field(default_factory=dict)  # By the check that holds while a state is so.
    sent: Sent = field(default_factory=Sent)
    cab: str = "a"
    speed_kmh: int = 0  # As last ordered.
    restarted: bool = False  # Whether the power has been switched since the driver last gave a level.
    calls: bool = False  # Whether a step has had the train call an RBC.
    tsr_reached: bool = False
    area_reached: bool = False  # That of the last track condition or level crossing.
    unforeseen: bool = (
        False  # Whether there is an input whose effects on mode and brakes only the case knows.
    )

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

    @property
    def tripped(self) -> bool | None:
        """Whether the train was in TR when the last input came; None if it was in some runs."""
        modes = self.values(self.before.get("mode"))
        return True if modes == ["TR"] else None if "TR" in modes else False

    @property
    def in_session(self) -> bool | None:
        """Whether a run has a session at its start; None if that depends."""
        radio = set(self.values("$level")) & set(RADIO_LEVELS) or self.order in RADIO_LEVELS
        return True if "session" in self.start else None if radio else False

    def warn(self, line: Line, text: str) -> None:
        self.warnings.append(Notice(line.number, f"{text:.400}"))

    def keep(self, line: Line, why: str, comment: bool = False) -> None:
        self.unresolved.append(unresolved(line, why, comment))

    @contextmanager
    def reading(self, line: Line, comment: bool = False) -> Iterator[None]:
        try:
            yield
        except NotUnderstood as error:
            self.keep(line, str(error), comment)

    def reach(self, what: str, names: list[str]) -> None:
        """A step has found the train in this level or mode."""
        if len(names) == 1 and self.values(getattr(self, what)) != names:
            setattr(self, what, names[0])

    def start_at(self, kmh: int) -> None:
        self.speed_kmh = kmh
        if kmh:
            self.start["speed"] = f"{kmh} km/h"
        elif self.start.keys() & {"level_order", "entered_from"}:
            self.set_up.append({"drive": "stop"})

    def install(self, said: Said) -> None:
        """The STM that a statement is about."""
        count = STMS.index(said.part("ntc").upper() or "X") + 1
        self.start["stms"] = max(count, self.start.get("stms", 0))

    def duration_s(self, said: Said) -> float:
        """The time that a statement names, in figures or by the variable that holds it."""
        name = said.part("timer").upper()
        if not name:
            return values.duration_s(said)
        holder = self.sent.last(72, 76) if name == "T_TEXTDISPLAY" else None
        if holder:
            self.sent.settle(holder, name, 10)
        sources = [*reversed(self.sent.packets.values()), self.start.get("national_values", {})]
        given = next((one[name] for one in sources if name in one), DEFAULT_NATIONAL_VALUES.get(name))
        if not isinstance(given, int) or values.meant(name, f"{given}s") != given:
            raise NotUnderstood(f"nothing has given {name} a number of seconds")
        return given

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
        for line in sentences(cell):
            if said := phrases.REMARKS.match(line):
                self._known.append(said)
            else:
                self._unknown.append(line)

    def take(self, *kinds: str) -> list[Said]:
        taken = [said for said in self._known if said.kind in kinds]
        self._known = [said for said in self._known if said.kind not in kinds]
        return taken

    def drop(self, retells: Callable[[Line], object]) -> None:
        """Lets go of the unknown comments that the caller has found a meaning for."""
        self._unknown = [line for line in self._unknown if not retells(line)]

    def explain(self, fields: Data) -> None:
        """A comment may say in words what a variable's value means."""
        self.drop(lambda line: any(explains(line, name, value) for name, value in fields.items()))

    def left(self) -> list[Data]:
        misfits = [
            unresolved(said.line, "this comment does not go with its event", True) for said in self._known
        ]
        return [*(unresolved(line, "an unknown comment", True) for line in self._unknown), *misfits]


def explains(line: Line, name: str, value: Any) -> bool:
    with suppress(NotUnderstood):
        return value is not None and values.meant(name, line.key.strip("\"'")) in (value, f"{value} m")
    return False
