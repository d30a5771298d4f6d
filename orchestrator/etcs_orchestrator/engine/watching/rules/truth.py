"""Truth: identity, time, speed and the data that the train was given, wherever they appear."""

from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import chain
from typing import Any

from etcs_orchestrator.engine.watching.pages import History
from etcs_orchestrator.engine.watching.rules.rule import Offence, Offences, rule, strays, wrong
from etcs_orchestrator.engine.watching.story.connections import rbc_of
from etcs_orchestrator.engine.watching.story.interfaces import is_timely, stamp_of
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import Fact, Timeline, between
from etcs_orchestrator.engine.watching.story.tolerances import (
    AGE_MS,
    CLOCK_MS,
    RESPONSE_MS,
    SKEW_MS,
    STILL_MM_S,
    drift_ms,
    kmh,
    speed_error_kmh,
)
from etcs_orchestrator.text.quantities import seconds
from etcs_wire import Record

_T_TRAIN_MS, _T_TRAIN_WRAP = 10, (1 << 32) - 1
_JRU_STANDSTILL, _RADIO_STANDSTILL = 1023, 127
_SPEED_IS_SHOWN = ("SB", "SH", "FS", "LS", "SR", "OS", "NL", "UN", "TR", "PT", "SN", "RV")  # 4.7.2


def outputs(story: Story, *variables: str) -> Iterator[tuple[str, Fact, Record]]:
    """Each record, radio message and packet of the device that has one of these variables, with its name."""
    wanted = set(variables)
    for fact in story.records:
        if not fact.record.keys().isdisjoint(wanted):
            yield f"JRU message {fact.number}", fact, fact.record
    for fact in story.radio:
        for part in (fact.record, *fact.packets):
            if not part.keys().isdisjoint(wanted):
                yield f"message {fact.number}", fact, part
    for fact in story.prof:
        for packet in fact.packets:
            if not packet.keys().isdisjoint(wanted):
                yield f"STM-{packet['NID_PACKET']}", fact, packet


def _driver_ids(story: Story, fact: Fact) -> set[str]:
    """The identities that the driver can have at that time; "" stands for none."""
    given = story.given("driver_id", fact.t_ms)
    # An entry counts for certain if its window was open, and until SL or NP deletes it (4.10).
    deleted_ms = story.entered_ms(("NP", "SL", "SB"), fact.since_ms + SKEW_MS)
    sure = [
        one
        for one in between(given, deleted_ms, fact.since_ms - SKEW_MS)
        if story.display.at(one.t_ms - 1)["window"]
        == "driver_id"
        != story.display.at(one.t_ms + SKEW_MS)["window"]
    ]
    possible = between(given, sure[-1].t_ms, fact.t_ms) if sure else given
    return {one.value["driver_id"] for one in possible} | (set() if sure else {""})


@rule("3.18.4.4; SUBSET-027 4.2.3.7 to 4.2.3.9", "None")
def identity(story: Story) -> Offences:
    """NID_ENGINE is the configured one. Records name the driver, and a system version that is possible."""
    for name, fact, record in outputs(story, "NID_ENGINE"):
        if record["NID_ENGINE"] != story.profile.nid_engine:
            yield wrong(
                fact, f"{name} gave NID_ENGINE {record['NID_ENGINE']}, not {story.profile.nid_engine}"
            )
    track = story.track
    versions = chain(
        (
            (fact.t_ms, fact.record.get("M_VERSION"))
            for fact in chain(track.telegrams, track.loops, track.radio)
        ),
        ((one.t_ms, one.packet["M_VERSION"]) for one in track.heard((2,), story.now_ms)),
    )
    version_1_ms = min((t_ms for t_ms, version in versions if version and version >> 4 == 1), default=None)
    judged = None
    for fact in story.records:
        version = fact.record["M_VERSION"]
        if version not in (32, 33) and not (
            version in (16, 17) and version_1_ms and version_1_ms <= fact.t_ms
        ):
            yield wrong(
                fact, f"JRU message {fact.number} gave M_VERSION {version}, which nothing had called for"
            )
        if judged != (judged := (fact.record["DRIVER_ID"], fact.since_ms)):
            driver = fact.record["DRIVER_ID"].to_bytes(16).decode("latin-1").strip("\0 ?")
            if driver not in _driver_ids(story, fact):
                yield wrong(fact, f"JRU message {fact.number} named the driver as {driver or 'unknown'!r}")


@rule("SUBSET-027 4.1.1.2 to 4.1.1.4", "5 s for a record to arrive; 0.5 s and 0.1 % for the clock")
def clock(story: Story) -> Offences:
    """The date and time in records and in STM-177 are those of the run, and do not go back."""
    latest_ms = None
    for name, fact, record in outputs(story, "YEAR"):
        stamp = stamp_of(record)
        if stamp is None:
            if not story.may_test_itself(fact.t_ms):
                yield wrong(fact, f"{name} gave the date or time as unknown")
        elif not is_timely(stamp, fact.t_ms):
            off_ms = stamp[0] - fact.t_ms
            how = (
                f"{seconds(abs(off_ms))} {'ahead' if off_ms > 0 else 'old'}"
                if abs(off_ms) < 1e8
                else "days out"
            )
            yield wrong(fact, f"the date and time in {name} were {how}")
        elif fact.message.kind == "jru":
            if latest_ms is not None and stamp[1] < latest_ms - SKEW_MS:
                yield wrong(fact, f"the time in {name} went back by {seconds(latest_ms - stamp[1])}")
            latest_ms = max(stamp[0], latest_ms or stamp[0])


def _mistimed(first: Fact, before: Fact, fact: Fact) -> Offence | None:
    rise = (fact.record["T_TRAIN"] - before.record["T_TRAIN"]) % _T_TRAIN_WRAP
    counted_ms = _T_TRAIN_MS * ((fact.record["T_TRAIN"] - first.record["T_TRAIN"]) % _T_TRAIN_WRAP)
    passed_ms = fact.t_ms - first.t_ms
    if not 0 < rise < _T_TRAIN_WRAP // 2:
        message = f"T_TRAIN was {fact.record['T_TRAIN']} in message {fact.number}"
        return wrong(fact, f"{message}, after {before.record['T_TRAIN']} in the one before", before.seq)
    if abs(counted_ms - passed_ms) > SKEW_MS + drift_ms(passed_ms):
        message = f"T_TRAIN counted {seconds(counted_ms)} while {seconds(passed_ms)} passed"
        return wrong(fact, message, first.seq)
    return None


@rule("3.16.3.3.1, 3.16.3.3.2", "1.5 s to send a message; 0.5 s and 0.1 % for the clock (SUBSET-041 5.3.2.1)")
def radio_time(story: Story) -> Offences:
    """T_TRAIN rises from each message to the next, and keeps pace with time. It may start anywhere."""
    streams: dict[object, tuple[Fact, Fact, History[Offence]]] = {}
    for fact in (fact for fact in story.radio if fact.record):
        stream = rbc_of(fact), story.power_on_ms(fact.t_ms)
        first, before, found = streams.get(stream) or (fact, fact, story.scratch.history())
        if fact != first and (offence := _mistimed(first, before, fact)):
            found.append(offence)
        streams[stream] = first, fact, found
    for *_, found in streams.values():
        yield from found


def _speed_range(story: Story, from_ms: int, to_ms: int) -> tuple[float, float] | None:
    """What a correct device can take the speed for, in km/h; None if the lab has misled it."""
    if story.seen.odometry_spoilt_ms <= to_ms:
        return None
    low, high = map(kmh, story.path.pace_range(from_ms, to_ms))
    return low - speed_error_kmh(low), high + speed_error_kmh(high)


def _true_speed(story: Story, t_ms: int) -> str:
    return f"{kmh(story.path.pace_range(t_ms, t_ms)[1]):.0f} km/h"


@rule(
    "3.6.5.1.2 f, 4.7.2; SUBSET-027 4.2.3.6",
    "2 to 12 km/h (SUBSET-041 5.3.1.2), the resolution, and 2 s of age",
)
def speed(story: Story) -> Offences:
    """The speed on the DMI, in records and in position reports is that of the train."""
    true_range = lru_cache(1)(partial(_speed_range, story))  # Records come in bursts.
    for name, fact, record in outputs(story, "V_TRAIN"):
        unit, standstill = (1, _JRU_STANDSTILL) if fact.message.kind == "jru" else (5, _RADIO_STANDSTILL)
        given = 0 if record["V_TRAIN"] == standstill else unit * record["V_TRAIN"]
        true = true_range(fact.since_ms - AGE_MS - RESPONSE_MS, min(fact.t_ms, fact.since_ms + CLOCK_MS))
        if true and not true[0] - unit < given < true[1] + unit:
            yield wrong(
                fact, f"{name} gave the speed as {given} km/h; it was {_true_speed(story, fact.since_ms)}"
            )
    paces = Timeline(
        0.0, ((t_ms, 0, round(kmh(pace), 1)) for t_ms, pace in story.path.paces()), story.scratch
    )

    def fits(shown: int | None, true: float) -> bool:
        return shown is None or abs(shown - true) <= speed_error_kmh(true) + 1

    def can_measure(t_ms: int) -> bool:
        return story.seen.odometry_spoilt_ms > t_ms and story.is_working(t_ms)

    shown = story.speedometer.field("speed_kmh")
    for stray in strays(shown, paces, fits, story.now_ms, lead_ms=0, when=can_measure):
        yield stray.offence(
            f"the DMI showed {stray.shown.value} km/h; it was {_true_speed(story, stray.t_ms)}"
        )
    for stray in strays(
        shown, story.lit(_SPEED_IS_SHOWN), _shown_if_due, story.now_ms, when=story.is_working
    ):
        yield stray.offence("the DMI showed no speed")
    for stray in strays(shown, story.cab, _dark_if_closed, story.now_ms, when=story.is_working):
        yield stray.offence("the DMI showed a speed at a closed desk")


def _dark_if_closed(shown: Any, cab: str) -> bool:
    return shown is None or cab != "none"


def _shown_if_due(shown: Any, due: bool) -> bool:
    return shown is not None or not due


@rule("3.6.5.1.2 g, h, 3.6.5.2", "2 s of age; a crawl under 0.5 m/s may count as standstill")
def reported_movement(story: Story) -> Offences:
    """A position report gives the true direction of movement, and integrity only once it is confirmed."""
    for fact in story.radio:
        report = fact.packet(0, 1)
        if report is None:
            continue
        confirmed = report["Q_LENGTH"] == 2 and story.pressed("train_integrity", fact.t_ms)
        if report["Q_LENGTH"] and not confirmed:
            yield wrong(
                fact, f"message {fact.number} gave Q_LENGTH {report['Q_LENGTH']}, which nothing had told it"
            )
        passage = story.track.passage_of(report["NID_LRBG"], fact.t_ms)
        low, high = story.path.speed_range(fact.t_ms - AGE_MS - RESPONSE_MS, fact.t_ms)
        way = (low > STILL_MM_S) - (high < -STILL_MM_S)
        told = report["NID_PACKET"] == 0 and story.seen.odometry_spoilt_ms > fact.t_ms
        if told and way and passage and passage.nominal and report["Q_DIRTRAIN"] != (way == passage.nominal):
            yield wrong(fact, f"message {fact.number} gave Q_DIRTRAIN {report['Q_DIRTRAIN']}, which is false")


RULES = (identity, clock, radio_time, speed, reported_movement)
