"""What has crossed each interface of the device in a run, and when its records say that things happened."""

import calendar
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

from etcs_orchestrator.engine.sight import Sight
from etcs_orchestrator.engine.watching.observer import Observer
from etcs_orchestrator.engine.watching.pages import History, close
from etcs_orchestrator.engine.watching.story.connections import (
    MULTICAST,
    Connections,
    Stm,
    function_of,
    named_by_answer,
    rbc_of,
)
from etcs_orchestrator.engine.watching.story.timeline import NEVER, Fact, Timeline, between
from etcs_orchestrator.engine.watching.story.tolerances import (
    CLOCK_MS,
    RECORD_MS,
    SKEW_MS,
    STILL_MM_S,
    drift_ms,
)
from etcs_orchestrator.engine.watching.story.trackside import Trackside
from etcs_orchestrator.scenario.identities import UTC_AT_START_S
from etcs_orchestrator.scenario.profile import DeviceProfile
from etcs_wire import Record

T = TypeVar("T")
_UNKNOWN_TIME = {"YEAR": 127, "MONTH": 15, "DAY": 0, "HOUR": 31, "MINUTES": 63, "SECONDS": 63}
_date_of = itemgetter(*_UNKNOWN_TIME)
_UNKNOWN_TTS = 31
_START_UP_DELAYS = ("Ts9", "Ts10", "Ts11")


@lru_cache(256)
def _second_ms(date: tuple[int, ...]) -> int | None:
    if any(value == unknown for value, unknown in zip(date, _UNKNOWN_TIME.values(), strict=True)):
        return None
    year, month, day, *time = date
    if not 1 <= month <= 12:
        return -NEVER
    return 1000 * (calendar.timegm((2000 + year, month, 1, *time)) + 86_400 * (day - 1) - UTC_AT_START_S)


def stamp_of(record: Record) -> tuple[int, int] | None:
    """The earliest and latest instant of the run that a date and time may mean; None if it is unknown."""
    t_ms = _second_ms(_date_of(record))
    if t_ms is None:
        return None
    if t_ms == -NEVER:
        return -NEVER, -NEVER
    if record["TTS"] == _UNKNOWN_TTS:
        return t_ms, t_ms + 999
    return t_ms + 50 * record["TTS"], t_ms + 50 * record["TTS"]


def is_timely(stamp: tuple[int, int], t_ms: int, delay_ms: int = RECORD_MS) -> bool:
    slack = CLOCK_MS + drift_ms(t_ms)
    return stamp[0] <= t_ms + slack and stamp[1] >= t_ms - delay_ms - slack


class _Records(NamedTuple):
    all: Sequence[Fact]
    by_number: Mapping[int | None, Sequence[Fact]]
    longest_delay_ms: int


@dataclass
class Interfaces:
    """Sorted by interface, and by connection where there are any."""

    seen: Observer
    profile: DeviceProfile
    installed_stms: Sequence[int]
    on_evc: bool
    now_ms: int
    look_up: Mapping[int, tuple[int, ...]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.path, self.scratch = self.seen.path, self.seen.scratch
        self.actions: list[Sight] = list(self.seen.channels["driver"])
        self.powered: Timeline[bool] = self._states("power")
        self.display: Timeline[dict[str, Any]] = self._states("dmi")
        self.speedometer: Timeline[dict[str, Any]] = self._states("speed")
        self.commands: Timeline[dict[str, Any]] = self._states("tiu")
        self.train: Timeline[dict[str, Any]] = self._states("train")
        self.cab: Timeline[str] = self.train.map(lambda train: train["cab"])
        self.off_ms = [span.start_ms for _, span in self.powered.changes() if not span.value]
        telegrams, loops, heard = (
            self.keep(self._facts(f"{kind}_in")) for kind in ("balise", "loop", "radio")
        )
        self.radio = self.keep(named_by_answer(self._facts("radio"), heard))
        self.track = Trackside(telegrams, loops, heard, self.path, self.scratch)
        self.calls = Connections(self.radio, heard, rbc_of, self.off_ms, self.scratch)
        self.multicast, self.prof = self._stm_facts("stm")
        _, self.prof_in = self._stm_facts("stm_in")
        self.links = Connections(self.prof, self.prof_in, function_of, self.off_ms, self.scratch)
        self.stms = [Stm(nid, self.links, under_test=not self.on_evc) for nid in self.installed_stms]
        #: Without a recorder, a change of level or mode is known only as late as the DMI shows it.
        self.lag_ms = 0 if self.profile.recorder else SKEW_MS
        #: A supplier states how long the on-board takes to serve an STM.
        self.stm_delay_ms = CLOCK_MS + max(
            SKEW_MS - CLOCK_MS,
            *(ms for name, ms in self.profile.delays.items() if name not in _START_UP_DELAYS),
            *self.profile.declared_responses(),
        )

    def keep(self, items: Iterable[T]) -> Sequence[T]:
        """In place of `list(items)`, for anything that grows with the length of a run."""
        return self.scratch.keep(items)

    def _states(self, channel: str) -> Timeline[Any]:
        return Timeline.of(self.seen.channels[channel], self.scratch)

    def _facts(self, channel: str) -> Iterator[Fact]:
        own = not channel.endswith("_in")
        return (Fact.of(sight, own) for sight in self.seen.channels[channel])

    def _stm_facts(self, channel: str) -> tuple[Sequence[Fact], Sequence[Fact]]:
        """The multicasts, and the others."""
        multicast, others = self.scratch.history(), self.scratch.history()
        for fact in self._facts(channel):
            (multicast if fact.link["nid_stm"] == MULTICAST else others).append(fact)
        return multicast, others

    @property
    def national_systems(self) -> set[int]:
        """Those that the train may have an isolation input for."""
        return {self.profile.nid_stm, self.profile.second_nid_stm, *self.installed_stms}

    @cached_property
    def moving(self) -> Timeline[bool]:
        return Timeline(False, ((t_ms, 0, pace > STILL_MM_S) for t_ms, pace in self.path.paces()))

    @cached_property
    def stops_ms(self) -> list[int]:
        """When the train came to rest, from a speed that no device takes for standstill."""
        rests = (t_ms for t_ms, pace in self.path.paces() if not pace)
        return [t_ms for t_ms in rests if any(self.moving.during(t_ms - SKEW_MS, t_ms))]

    # The recorder

    def _sorted_records(self, *, by_stamp: bool) -> _Records | None:
        """None if they are to be dated by their stamps, and one of those cannot be right."""
        records, delay_ms = self.scratch.history(), 0
        by_number: dict[int | None, History[Fact]] = defaultdict(self.scratch.history)
        for fact in (fact for fact in self._facts("jru") if fact.record):
            if by_stamp and (stamp := stamp_of(fact.record)):
                if not is_timely(stamp, fact.t_ms):
                    return None
                fact.since_ms = min(fact.t_ms, stamp[1])
                delay_ms = max(delay_ms, fact.t_ms - fact.since_ms)
            records.append(fact)
            by_number[fact.number].append(fact)
        for history in (records, *by_number.values()):
            close(history)
        return _Records(records, by_number, delay_ms)

    @cached_property
    def _records(self) -> _Records:
        records = self._sorted_records(by_stamp=True) or self._sorted_records(by_stamp=False)
        assert records
        return records

    @property
    def records(self) -> Sequence[Fact]:
        """Each with the instant that it gives for its event, if the device's clock can be trusted."""
        return self._records.all

    @property
    def record_delay_ms(self) -> int:
        """The longest that a record has taken to come."""
        return self._records.longest_delay_ms

    def recorded(self, number: int) -> Sequence[Fact]:
        return self._records.by_number.get(number, ())

    def dated(self, number: int, from_ms: int, to_ms: int) -> Iterator[Fact]:
        """The records of that number whose events lie in a span, both ends included."""
        near = between(self.recorded(number), from_ms, to_ms + self.record_delay_ms)
        return (fact for fact in near if from_ms <= fact.since_ms <= to_ms)
