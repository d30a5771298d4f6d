"""The runs of a campaign in a temporary file, so that memory does not grow with their number."""

import zlib
from collections.abc import Iterator, Sequence
from typing import overload

from etcs_orchestrator.engine.watching.pages import Scratch
from etcs_orchestrator.results import RunResult


class SpooledRuns(Sequence[RunResult]):
    """Each read gives a new copy of a run. To change one, assign it back."""

    def __init__(self) -> None:
        self._scratch = Scratch()
        self._places: list[int] = []  # The page of each.

    def _store(self, run: RunResult) -> int:
        return self._scratch.put([zlib.compress(run.model_dump_json().encode(), 1)])

    def _load(self, place: int) -> RunResult:
        return RunResult.model_validate_json(zlib.decompress(self._scratch.get(place)[0]))

    def append(self, run: RunResult) -> None:
        self._places.append(self._store(run))

    def sort_by(self, keys: Sequence[int]) -> None:
        """`keys` has one number for each run, in their present order."""
        self._places = [place for _, place in sorted(zip(keys, self._places, strict=True))]

    def __len__(self) -> int:
        return len(self._places)

    def __iter__(self) -> Iterator[RunResult]:
        return map(self._load, self._places)

    @overload
    def __getitem__(self, index: int) -> RunResult: ...
    @overload
    def __getitem__(self, index: slice) -> list[RunResult]: ...
    def __getitem__(self, index: int | slice) -> RunResult | list[RunResult]:
        if isinstance(index, slice):
            return [self._load(place) for place in self._places[index]]
        return self._load(self._places[index])

    def __setitem__(self, index: int, run: RunResult) -> None:
        self._places[index] = self._store(run)
