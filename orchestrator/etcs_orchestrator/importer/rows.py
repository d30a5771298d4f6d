"""The form of the tables that say what a statement means."""

from collections.abc import Callable, Iterator
from typing import Generic, NamedTuple, TypeVar

from etcs_orchestrator.importer.draft import Data, Draft
from etcs_orchestrator.importer.matching import Said

T = TypeVar("T")
Reading = Callable[[Draft, Said], T]


class State(NamedTuple):
    """Something that the device shows or commands for a while."""

    check: Data
    contrary: Data | None = None
    usual: bool | None = False  # Whether it is so before any step has said so. None if that depends.
    loose: bool = False  # Whether a correct device may be so ahead of the event that the case names.
    within: str = ""  # The time that it takes, if that is more than one response.


class Row(NamedTuple, Generic[T]):
    kind: str
    columns: str  # What may stand under I/O and Interface, as "I DMI" or "I TIU/INT".
    patterns: tuple[str, ...]
    read: T


class Table(Generic[T]):
    """Rows whose meaning follows from the statement and from what has been sent."""

    def __init__(self) -> None:
        self._rows: dict[str, Row[Reading[T]]] = {}

    def __iter__(self) -> Iterator[Row[Reading[T]]]:
        return iter(self._rows.values())

    def __contains__(self, kind: str) -> bool:
        return kind in self._rows

    def read(self, draft: Draft, said: Said) -> T:
        return self._rows[said.kind].read(draft, said)

    def row(self, columns: str, *patterns: str) -> Callable[[Reading[T]], Reading[T]]:
        """Adds the function below it, whose name is the kind of the statement."""

        def add(read: Reading[T]) -> Reading[T]:
            kind = read.__name__.lstrip("_")
            self._rows[kind] = Row(kind, columns, patterns, read)
            return read

        return add

    def fixed(self, kind: str, columns: str, meaning: Callable[[], T], *patterns: str) -> None:
        self._rows[kind] = Row(kind, columns, patterns, lambda draft, said: meaning())
