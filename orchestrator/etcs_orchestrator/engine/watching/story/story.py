"""All that the standing rules ask about a run."""

import calendar
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, groupby
from typing import Any, NamedTuple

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
from etcs_orchestrator.engine.watching.story.timeline import NEVER, Fact, Timeline, between, joined
from etcs_orchestrator.engine.watching.story.tolerances import (
    CAB_B_MM,
    CLOCK_MS,
    RECORD_MS,
    RESPONSE_MS,
    SKEW_MS,
    STILL_MM_S,
    distance_error_mm,
    drift_ms,
    widest_doubt_mm,
)
from etcs_orchestrator.engine.watching.story.trackside import SPECIAL_DISTANCE, Heard, Passage, Trackside
from etcs_orchestrator.scenario.identities import UTC_AT_START_S
from etcs_orchestrator.scenario.profile import DeviceProfile
from etcs_orchestrator.text.names import LEVEL_SYMBOL, MODE_SYMBOL
from etcs_wire import Record
from etcs_wire.codes import LEVEL_NAMES, MODE_NAMES

_UNKNOWN_TIME = {"YEAR": 127, "MONTH": 15, "DAY": 0, "HOUR": 31, "MINUTES": 63, "SECONDS": 63}
_UNKNOWN_TTS = 31
_LAST_RBC = 16383
_LIGHTING_MS = 3000
_START_UP_DELAYS = ("Ts9", "Ts10", "Ts11")


class Status(NamedTuple):
    """None stands for what no interface shows."""

    level: str | None
    mode: str | None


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


def shown(display: dict[str, Any], symbols: dict[str, str]) -> list[str]:
    return [name for name, symbol in symbols.items() if symbol in display["symbols"]]


@dataclass
class Story:
    """Made when the run has ended, so that a rule can look forward as well as back."""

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

    # Level and mode

    @cached_property
    def status(self) -> Timeline[Status]:
        """By the recorder, which knows them at a closed desk too; without one, by the display."""
        if self.profile.recorder:
            instants = accumulate((fact.since_ms for fact in self.records), max)
            changes = [
                (t_ms, fact.seq, Status(_level(fact.record), _mode(fact.record)))
                for t_ms, fact in zip(instants, self.records, strict=True)
            ]
            # Records that are still on their way may go with the power.
            if (
                delay_ms := max((fact.t_ms - fact.since_ms for fact in self.records), default=0)
            ) > RESPONSE_MS:
                changes += [(t_ms - delay_ms, 0, Status(None, None)) for t_ms in self.off_ms]
        else:
            changes = [
                (span.start_ms, span.seq, _displayed(span.value)) for _, span in self.display.changes()
            ]
        for _, span in self.powered.changes():
            changes.append((span.start_ms, span.seq, Status(None, None if span.value else "NP")))
        line = Timeline(Status(None, "NP"))
        for t_ms, seq, status in sorted(changes, key=lambda change: change[:2]):
            if status.mode == "NP" or self.powered.span_at(t_ms).value:
                line.add(t_ms, seq, status)
        return line

    @cached_property
    def mode(self) -> Timeline[str | None]:
        return self.status.map(lambda status: status.mode)

    @cached_property
    def level(self) -> Timeline[str | None]:
        return self.status.map(lambda status: status.level)

    @cached_property
    def ntc(self) -> Timeline[int | None]:
        """The NID_NTC of the current level, as last made known."""
        if self.profile.recorder:
            named = ((fact.since_ms, fact.seq, fact.record["NID_NTC"]) for fact in self.recorded(26))
            return Timeline(None, named)
        return self.display.map(lambda display: display.get("level_ntc"))

    def may_be(self, line: Timeline[str | None], names: Collection[str], t_ms: int) -> bool:
        """Whether the mode or level can have been one of these at about that time."""
        return any(name is None or name in names for name in line.during(t_ms - SKEW_MS, t_ms + SKEW_MS))

    def surely(self, line: Timeline[Any], names: Collection[str], from_ms: int, to_ms: int) -> bool:
        return all(name in names for name in line.during(from_ms, to_ms))

    def entered_ms(self, modes: Collection[str | None], t_ms: int) -> int:
        """When one of these modes was last entered before that time; 0 if never."""
        return max((span.start_ms for span in self.mode.spans(0, t_ms) if span.value in modes), default=0)

    # Start-up

    @cached_property
    def working(self) -> Timeline[bool]:
        """From the first sign that the device has started, until it fails, is isolated or loses power."""
        asks = self.display.map(lambda display: display["window"] != "none")
        under_way = self.mode.map(lambda mode: mode not in (None, "NP", "SB"))
        signs = [span for line in (asks, under_way) for _, span in line.changes() if span.value]
        ready = Timeline(False)
        for life in self.powered.spans():
            first = min((one for one in signs if life.start_ms <= one.start_ms < life.end_ms), default=None)
            if life.value and first:
                ready.add(first.start_ms, first.seq, True)
            elif not life.value:
                ready.add(life.start_ms, life.seq, False)
        return joined(
            lambda is_ready, mode, isolated: is_ready and mode not in ("SF", "IS") and not isolated,
            ready, self.mode, self.isolated,
        )  # fmt: skip

    @cached_property
    def isolated(self) -> Timeline[bool]:
        """By the driver's switch, since an isolated on-board owes no record (SUBSET-026 4.5.2)."""
        switched = (one for one in self.actions if one.value.get("press") == "isolate")
        return Timeline(False, ((one.t_ms, one.seq, True) for one in switched))

    def is_working(self, t_ms: int) -> bool:
        return all(self.working.during(t_ms + 1, t_ms + SKEW_MS))

    def power_on_ms(self, t_ms: int) -> int:
        return max((span.start_ms for span in self.powered.spans(0, t_ms) if span.value), default=0)

    def may_test_itself(self, t_ms: int) -> bool:
        """Before the first mission, a device may try its brakes (SUBSET-026 4.4.7.1.4)."""
        on_ms = self.power_on_ms(t_ms)
        modes = self.mode.during(on_ms, max(on_ms, t_ms - SKEW_MS))
        return all(mode in (None, "NP", "SB") for mode in modes) and not self.path.run_mm(
            on_ms, t_ms - SKEW_MS
        )

    def is_in_service(self, t_ms: int) -> bool:
        return self.is_working(t_ms) and not self.may_test_itself(t_ms)

    def tested_ms(self, t_ms: int) -> int:
        """The first instant from then on at which the device is no longer testing itself, or NEVER."""
        changes = (span.start_ms for line in (self.mode, self.moving) for span in line.spans(t_ms - SKEW_MS))
        instants = sorted([t_ms, *(one + SKEW_MS + 1 for one in changes if one + SKEW_MS >= t_ms)])
        return next((one for one in instants if not self.may_test_itself(one)), NEVER)

    # The driver and the train

    def entries(self, name: str, to_ms: int, from_ms: int = 0) -> list[Any]:
        """What the driver gave as that kind of DriverInput."""
        return [one.value[name] for one in between(self.actions, from_ms, to_ms) if name in one.value]

    def train_data_inputs(self, to_ms: int) -> list[dict[str, int]]:
        """Each state of the input for train data from the train (5.17), with the items that it gives."""
        given = (train.get("train_data") for train in self.train.during(0, to_ms))
        return [items for items, _ in groupby(given) if items]

    def maximum_speeds(self, to_ms: int) -> list[int]:
        given = (*self.entries("train_data", to_ms), *self.train_data_inputs(to_ms))
        return [one["max_speed_kmh"] for one in given if "max_speed_kmh" in one]

    @cached_property
    def coverage(self) -> Timeline[list[int] | None]:
        """The radio networks in reach; None while all are."""
        return Timeline.of(self.seen.channels["coverage"]).map(lambda state: state and state["networks"])

    @cached_property
    def cold_movement(self) -> Timeline[str]:
        """What the detector said at the last power-on."""
        return Timeline.of(self.seen.channels["cold_movement"])

    def pressed(self, button: str, to_ms: int, from_ms: int = 0) -> bool:
        return button in self.entries("press", to_ms, from_ms)

    def taken_ms(self, action: Sight) -> int:
        """When an entry of the driver took effect for certain: NEVER if the device can have refused it."""
        name, t_ms = next(iter(action.value), ""), action.t_ms
        before = self.display.at(t_ms - 1)
        if name == "slippery":
            return t_ms if before["window"] == "adhesion" or "adhesion" in before["enabled"] else NEVER
        windows = [display["window"] for display in self.display.during(t_ms, t_ms + SKEW_MS)]
        after = next((window for window in windows if window != name), None)
        if before["window"] != name or after is None or self.pressed("close", t_ms + SKEW_MS, t_ms):
            return NEVER
        if after != "validation":
            return (
                t_ms if self.is_working(t_ms) and len(self.cab.during(t_ms, t_ms + SKEW_MS)) == 1 else NEVER
            )
        answer = next((one for one in self.actions if one.seq > action.seq), None)
        return answer.t_ms if answer and answer.value.get("validate") else NEVER

    def contacts(self, t_ms: int) -> set[tuple[int, int, int]]:
        """Each RBC and infill unit that the train has been told of, with its number."""
        entered = {
            (one["nid_c"], one["nid_rbc"], one["nid_radio"]) for one in self.entries("rbc_contact", t_ms)
        }
        packets = [one.packet for one in self.track.heard((42, 131, 133, 143), t_ms + CLOCK_MS)]
        told = {
            (one["NID_C"], one["NID_RBC" if "NID_RBC" in one else "NID_RIU"], one["NID_RADIO"])
            for one in packets
        }
        # "The last known RBC" and "the short number" leave the other half as it was (7.5.1.95, 7.5.1.96).
        known = entered | told
        return (
            {(nid_c, nid_rbc, number) for nid_c, nid_rbc, _ in known for _, _, number in known}
            if any(nid_rbc == _LAST_RBC for _, nid_rbc, _ in told)
            else known
        )

    @cached_property
    def moving(self) -> Timeline[bool]:
        return Timeline(False, ((t_ms, 0, pace > STILL_MM_S) for t_ms, pace in self.path.paces()))

    @cached_property
    def stops_ms(self) -> list[int]:
        """When the train came to rest, from a speed that no device takes for standstill."""
        rests = [t_ms for t_ms, pace in self.path.paces() if not pace]
        return [t_ms for t_ms in rests if any(self.moving.during(t_ms - SKEW_MS, t_ms))]

    def lit(self, modes: Collection[str]) -> Timeline[bool]:
        """Whether the desk is open, in one of the modes that show something, and the DMI has come on."""
        on = self.display.map(lambda display: bool(display["symbols"]))
        return joined(
            lambda mode, cab, is_on: mode in modes and cab != "none" and is_on, self.mode, self.cab, on
        )

    def may_be_lighting_up(self, t_ms: int) -> bool:
        """SUBSET-041 5.2.1.11 gives a DMI 3 s from the opening of the desk."""
        return "none" in self.cab.during(t_ms - _LIGHTING_MS, t_ms)

    # The track

    def _surely_read(self, passage: Passage) -> bool:
        """Whether a device has no ground to pass over a group (3.4.4.4, 3.14.3.6, 3.15.9, 3.16.2)."""
        from_ms, to_ms = passage.t_ms - SKEW_MS, passage.end_ms
        low, high = self.path.speed_range(passage.t_ms, to_ms)
        has_cab = "none" not in self.cab.during(from_ms, to_ms)  # 4.8.4 [2]
        forward = has_cab and self.senses(from_ms, to_ms) == {1 if low > 0 else -1 if high < 0 else 0}
        covered = self.track.heard((6,), to_ms) or self.entries("set_vbc", to_ms)
        return (
            passage.sound and forward and not covered and not self.track.heard((5,), passage.t_ms - 1)
            and self.is_working(passage.t_ms) and not self.may_be(self.mode, ("PT", "RV"), to_ms)
            and self.seen.odometry_spoilt_ms > to_ms
        )  # fmt: skip

    @cached_property
    def sure_lrbgs(self) -> list[Passage]:
        return [one for one in self.track.passages if one.linked and self._surely_read(one)]

    def values_surely_taken(self, t_ms: int) -> bool:
        """Whether the last national values are in force: given for now, and with no other country since."""
        packets = self.track.heard((3,), t_ms)
        passages = between(self.track.passages, 0, t_ms)
        source = next(
            (one for one in self.sure_lrbgs if packets and one.t_ms <= packets[-1].t_ms <= one.end_ms), None
        )
        if source is None or source.end_ms > t_ms:
            return False
        values = packets[-1].packet
        countries = {one["NID_C"] for one in values["countries"]}
        for_this_way = values["Q_DIR"] == 2 or self.senses(source.t_ms, source.end_ms) == {
            source.nominal * (1 if values["Q_DIR"] else -1)
        }
        return (
            values["D_VALIDNV"] == SPECIAL_DISTANCE
            and for_this_way
            and all(one.nid >> 14 in countries for one in passages)
        )

    def may_stand(self, t_ms: int) -> bool:
        return self.path.pace_range(t_ms - SKEW_MS, t_ms + CLOCK_MS)[0] <= STILL_MM_S

    def senses(self, from_ms: int, to_ms: int) -> set[int]:
        """Which way the train can have faced: 1 for cab A, -1 for cab B."""
        cabs = self.cab.during(from_ms, to_ms)
        if cabs[0] == "none":  # It faces as it did last (3.6.1.5), if a device can know that.
            earlier = (
                cab for cab in reversed(self.cab.during(self.power_on_ms(to_ms), from_ms)) if cab != "none"
            )
            cabs = [*cabs, *next(([cab] for cab in earlier), ["a", "b"])]
        return {1 if cab == "a" else -1 for cab in cabs if cab != "none"}

    def front_mm(self, sense: int) -> tuple[int, int]:
        """How far the front end is ahead of the antenna, and by how much the lab may be wrong about that."""
        offset_b = self.profile.antenna_offset_b
        if sense > 0 or offset_b is None:
            return self.profile.antenna_offset, 0 if sense > 0 else CAB_B_MM
        return offset_b, 0

    def may_reach(self, heard: Heard, distance_mm: int, t_ms: int, *, safe: bool = False) -> bool:
        """Whether the estimated or the max safe front end can have got that far from a packet's reference."""
        if heard.origin_mm is None or self.seen.odometry_spoilt_ms <= t_ms:
            return True
        low, high = self.path.antenna_range(heard.t_ms, t_ms + CLOCK_MS)
        reach = max(high - heard.origin_mm, heard.origin_mm - low) + heard.shift_mm
        reach += widest_doubt_mm(reach) if safe else distance_error_mm(reach)
        reach += max(sum(self.front_mm(sense)) for sense in self.senses(heard.t_ms, t_ms))
        # Linking moves stored locations by as much as a group is off its announced place (3.6.4.3).
        reach += max(self.track.accuracies_mm(t_ms)) * (safe + 2 * bool(self.track.heard((5,), t_ms)))
        return reach >= distance_mm


def _level(record: Record) -> str:
    return LEVEL_NAMES.get(record["M_LEVEL"], f"level code {record['M_LEVEL']}")


def _mode(record: Record) -> str:
    return MODE_NAMES[record["M_MODE"]]


def _displayed(display: dict[str, Any]) -> Status:
    levels, modes = shown(display, LEVEL_SYMBOL), shown(display, MODE_SYMBOL)
    return Status(levels[0] if levels else None, modes[0] if modes else None)
