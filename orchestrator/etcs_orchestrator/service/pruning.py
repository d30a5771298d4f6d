"""Removes the traces of old campaigns, by age or by size, when the user has asked for that."""

import logging
import os
import re
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

from etcs_orchestrator.service.errors import NotFound, StorageError
from etcs_orchestrator.service.store import Store
from etcs_orchestrator.text.errors import InputError

INTERVAL_S = 60

_AGES = {"s": 1, "min": 60, "h": 3600, "d": 86_400}
_AGE_WORDS = {"second": "s", "minute": "min", "hour": "h", "day": "d"}
_SIZES = {"B": 1, "kB": 10**3, "MB": 10**6, "GB": 10**9, "TB": 10**12}
_SIZES |= {"KiB": 1 << 10, "MiB": 1 << 20, "GiB": 1 << 30, "TiB": 1 << 40}

_log = logging.getLogger(__name__)


def _amount(text: str | None, option: str, units: Mapping[str, int], example: str) -> float | None:
    if not (text := (text or "").strip()):
        return None
    factors = {unit.lower(): factor for unit, factor in units.items()}
    match = re.fullmatch(r"([0-9]{1,15}(?:\.[0-9]{1,9})?)\s*([a-z]+)", text.lower())
    unit = match and _AGE_WORDS.get(match[2].removesuffix("s"), match[2])
    # A bare number is refused: read in the wrong unit, it would delete what the user meant to keep.
    if not match or unit not in factors or not float(match[1]):
        raise InputError(
            f"{option}: '{text:.40}' must be a number above 0 and a unit ({', '.join(units)}), as {example}"
        )
    return float(match[1]) * factors[unit]


@dataclass(frozen=True)
class Retention:
    """How long, and how many bytes of, traces are kept. None: no limit."""

    age_s: float | None = None
    size: float | None = None

    @classmethod
    def parse(cls, age: str | None, size: str | None) -> Self:
        return cls(
            _amount(age, "--prune-after or ETCS_LAB_PRUNE_AFTER", _AGES, "30d"),
            _amount(size, "--prune-above or ETCS_LAB_PRUNE_ABOVE", _SIZES, "10GB"),
        )


class _Folder(NamedTuple):
    size: int
    written: float  # When its newest file was.


def _measure(folder: Path) -> _Folder:
    size, written = 0, 0.0
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            with suppress(OSError):
                status = entry.stat()
                size, written = size + status.st_size, max(written, status.st_mtime)
    return _Folder(size, written)


class Pruner:
    """Takes whole campaigns, oldest first, so that a report has all of its evidence or none."""

    def __init__(self, store: Store, retention: Retention) -> None:
        self._store = store
        self._retention = retention
        self._ended: dict[str, _Folder] = {}  # These no longer change, so each is measured once.
        self._due = threading.Event()
        self._stopping = False
        self._thread = threading.Thread(target=self._work, name="pruning", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def wake(self) -> None:
        self._due.set()

    def join(self) -> None:
        self._stopping = True
        self.wake()
        self._thread.join()

    def _work(self) -> None:
        while not self._stopping:
            self._store.finish_removals()
            if self._retention != Retention():
                try:
                    self.prune(time.time())
                except StorageError as error:
                    _log.error("Traces were not pruned: %s", error)
            self._due.wait(max(1, min(INTERVAL_S, (self._retention.age_s or INTERVAL_S * 2) / 2)))
            self._due.clear()

    def prune(self, now: float) -> None:
        ended, under_way = self._store.with_traces()
        self._ended = {id: self._ended.get(id) or _measure(self._store.traces(id)) for id in ended}
        folders = [(id, folder) for id, folder in self._ended.items() if folder.size]
        total = sum(folder.size for _, folder in folders)
        total += sum(_measure(self._store.traces(id)).size for id in under_way)
        age_s, size = self._retention.age_s, self._retention.size
        for campaign, folder in folders:
            old = age_s is not None and now - folder.written > age_s
            # The newest is spared, however large: its client has yet to fetch the traces.
            surplus = size is not None and total > size and campaign != folders[-1][0]
            if (old or surplus) and not self._stopping:
                with suppress(NotFound):
                    self._store.prune(campaign)
                total -= folder.size
