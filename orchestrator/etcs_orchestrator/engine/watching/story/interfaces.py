"""What has crossed each interface of the device in a run, and when its records say that things happened."""

import calendar
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from etcs_orchestrator.engine.sight import Sight
from etcs_orchestrator.engine.watching.observer import Observer
from etcs_orchestrator.engine.watching.story.connections import (
    MULTICAST,
    Connections,
    Stm,
    function_of,
    named_by_answer,
    rbc_of,
)
from etcs_orchestrator.engine.watching.story.timeline import NEVER, Fact, Timeline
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

_UNKNOWN_TIME = {"YEAR": 127, "MONTH": 15, "DAY": 0, "HOUR": 31, "MINUTES": 63, "SECONDS": 63}
_UNKNOWN_TTS = 31
_START_UP_DELAYS = ("Ts9", "Ts10", "Ts11")


def stamp_of(record: Record) -> tuple[int, int] | None:
    """The earliest and latest instant of the run that a date and time may mean; None if it is unknown."""
    if any(record[name] == unknown for name, unknown in _UNKNOWN_TIME.items()):
        return None
    if not 1 <= record["MONTH"] <= 12:
        return -NEVER, -NEVER
    date = 2000 + record["YEAR"], record["MONTH"], 1, record["HOUR"], record["MINUTES"], record["SECONDS"]
    t_ms = 1000 * (calendar.timegm(date) + 86_400 * (record["DAY"] - 1) - UTC_AT_START_S)
    if record["TTS"] == _UNKNOWN_TTS:
        return t_ms, t_ms + 999
    return t_ms + 50 * record["TTS"], t_ms + 50 * record["TTS"]


def is_timely(stamp: tuple[int, int], t_ms: int, delay_ms: int = RECORD_MS) -> bool:
    slack = CLOCK_MS + drift_ms(t_ms)
    return stamp[0] <= t_ms + slack and stamp[1] >= t_ms - delay_ms - slack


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
        channels = self.seen.channels
        self.path = self.seen.path
        self.actions: list[Sight] = channels["driver"]
        self.powered: Timeline[bool] = Timeline.of(channels["power"])
        self.display: Timeline[dict[str, Any]] = Timeline.of(channels["dmi"])
        self.speedometer: Timeline[dict[str, Any]] = Timeline.of(channels["speed"])
        self.commands: Timeline[dict[str, Any]] = Timeline.of(channels["tiu"])
        self.train: Timeline[dict[str, Any]] = Timeline.of(channels["train"])
        self.cab: Timeline[str] = self.train.map(lambda train: train["cab"])
        self.off_ms = [span.start_ms for _, span in self.powered.changes() if not span.value]
        self.radio = named_by_answer(self._facts("radio"), self._facts("radio_in"))
        self.track = Trackside(
            self._facts("balise_in"), self._facts("loop_in"), self._facts("radio_in"), self.path
        )
        self.calls = Connections(self.radio, self.track.radio, rbc_of, self.off_ms)
        to_stms, from_stms = self._facts("stm"), self._facts("stm_in")
        self.multicast = [fact for fact in to_stms if fact.link["nid_stm"] == MULTICAST]
        self.prof = [fact for fact in to_stms if fact.link["nid_stm"] != MULTICAST]
        self.prof_in = [fact for fact in from_stms if fact.link["nid_stm"] != MULTICAST]
        self.links = Connections(self.prof, self.prof_in, function_of, self.off_ms)
        self.stms = [Stm(nid, self.links.all, under_test=not self.on_evc) for nid in self.installed_stms]
        #: Without a recorder, a change of level or mode is known only as late as the DMI shows it.
        self.lag_ms = 0 if self.profile.recorder else SKEW_MS
        #: A supplier states how long the on-board takes to serve an STM.
        self.stm_delay_ms = CLOCK_MS + max(
            SKEW_MS - CLOCK_MS,
            *(ms for name, ms in self.profile.delays.items() if name not in _START_UP_DELAYS),
            *self.profile.declared_responses(),
        )

    def _facts(self, channel: str) -> list[Fact]:
        return list(map(Fact.of, self.seen.channels[channel]))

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
        rests = [t_ms for t_ms, pace in self.path.paces() if not pace]
        return [t_ms for t_ms in rests if any(self.moving.during(t_ms - SKEW_MS, t_ms))]

    # The recorder

    @cached_property
    def records(self) -> list[Fact]:
        """Each with the instant that it gives for its event, if the device's clock can be trusted."""
        records = [fact for fact in self._facts("jru") if fact.record]
        stamps = [(fact, stamp) for fact in records if (stamp := stamp_of(fact.record))]
        if all(is_timely(stamp, fact.t_ms) for fact, stamp in stamps):
            for fact, stamp in stamps:
                fact.since_ms = min(fact.t_ms, stamp[1])
        return records

    @cached_property
    def _by_number(self) -> dict[int | None, list[Fact]]:
        found = defaultdict(list)
        for fact in self.records:
            found[fact.number].append(fact)
        return found

    def recorded(self, number: int) -> list[Fact]:
        return self._by_number.get(number, [])
