"""Agreement and cause for what speed and distance monitoring shows, plays and records.

An adapter need not pass targets and sounds on, so only what it does show is held against the records.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from etcs_orchestrator.engine.watching.rules.recorded_events import LATE
from etcs_orchestrator.engine.watching.rules.rule import Offence, Offences, missing, rule, strays, wrong
from etcs_orchestrator.engine.watching.story import hazards
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import Timeline
from etcs_orchestrator.engine.watching.story.tolerances import CLOCK_MS, RECORD_MS, SKEW_MS
from etcs_orchestrator.scenario.patterns import flat
from etcs_wire import Record
from etcs_wire.codes import MODE_NAMES

Meter = dict[str, Any]
#: The variable that records each field, and how far rounding can set them apart.
_VALUES = {
    "sbi_kmh": ("V_SBI", 1),
    "target_kmh": ("V_TARGET", 0),
    "target_distance_m": ("D_TARGET", 10),
    "release_kmh": ("V_RELEASE", 1),
}
_MARGINS = dict(_VALUES.values())
_FURTHEST_M, _NO_SPEED = 32766, 1023
#: M_SDMTYPE, by the version of the SRS.
_TYPES = {
    "3.4.0": {"pre_indication": 1, "target": 2, "release": 3},
    "3.6.0": {"pre_indication": 1, "target": 1, "release": 2},
}
#: Each sound with its bit in DMI_SOUND_STATUS, and the status that it tells of.
_SOUNDS = {"sound_info": (1, None), "sound_overspeed": (2, "overspeed"), "sound_warning": (4, "warning")}
#: 4.5.2
_WITH_CURVES = ("FS", "LS", "OS", "SR", "UN")


def _targets(story: Story, meter: Meter) -> Record:
    """What the record must say, as far as the DMI shows it."""
    values = {name: min(meter[key], _FURTHEST_M) for key, (name, _) in _VALUES.items() if key in meter}
    kind = _TYPES[story.profile.srs].get(meter["monitoring"])
    return values if kind is None else values | {"M_SDMTYPE": kind}


def _fits(shown: Record, record: Record | None) -> bool:
    return all(record and abs(record[name] - value) <= _MARGINS.get(name, 0) for name, value in shown.items())


@rule("SUBSET-027 4.2.4.20", f"{LATE}; 1 km/h and 10 m for rounding", "recorder")
def record_targets(story: Story) -> Offences:
    """Target, release speed, intervention speed and type of monitoring are recorded as shown."""
    shown = story.speedometer.map(lambda meter: _targets(story, meter))
    recorded: Timeline[Record | None] = Timeline(
        None, ((fact.since_ms, fact.seq, fact.record) for fact in story.recorded(20)), story.scratch
    )
    for stray in strays(shown, recorded, _fits, story.now_ms, when=story.is_working):
        if stray.shown.value:
            yield stray.offence("the DMI showed a target, speed or type of monitoring unlike the JRU")
    passes_targets = any("M_SDMTYPE" in values for values in shown.during(0, story.now_ms))
    for fact in story.recorded(20):
        near = shown.during(fact.since_ms - SKEW_MS, fact.since_ms + SKEW_MS)
        # In FS the DMI hides no target, so one that passes them on shows none only in ceiling monitoring.
        if passes_targets and MODE_NAMES[fact.record["M_MODE"]] == "FS" and fact.record["M_SDMTYPE"]:
            near = [values for values in near if "M_SDMTYPE" in values]
        if not any(_fits(values, fact.record) for values in near):
            yield wrong(
                fact, "the JRU recorded a target, speed or type of monitoring that the DMI did not show"
            )
        elif story.profile.srs == "3.4.0" and fact.record["M_SDMTYPE"] == 0 and _has_target(fact.record):
            yield wrong(fact, "the JRU recorded a target or release speed in ceiling speed monitoring")


def _has_target(record: Record) -> bool:
    """A distance counts only in modes that have none: RV shows one without a target (4.4.18.1.5)."""
    if record["D_TARGET"] <= _FURTHEST_M and MODE_NAMES[record["M_MODE"]] in ("SH", "SB", "NL", "SL"):
        return True
    return (record["V_TARGET"], record["V_RELEASE"]) != (_NO_SPEED, _NO_SPEED)


def _had_status(story: Story, status: str, t_ms: int) -> bool:
    return any(one["status"] == status for one in story.speedometer.during(t_ms - SKEW_MS, t_ms + SKEW_MS))


def _may_inform(story: Story) -> Callable[[int], bool]:
    """A device that passes no sounds on has them with whatever it newly shows."""
    sound = story.speedometer.field("sound_info")
    if any(sound.during(0, story.now_ms)):
        return lambda t_ms: any(sound.during(t_ms - SKEW_MS, t_ms + SKEW_MS))
    news = story.speedometer.map(
        lambda meter: (meter["monitoring"], meter["status"], meter.get("target_kmh"))
    )
    shown = story.display.map(lambda display: (display["symbols"], display["texts"], display["messages"]))

    def has_news(t_ms: int) -> bool:
        near = t_ms - SKEW_MS, t_ms + SKEW_MS
        # One that passes no targets on either tells of a new one only in its records.
        return any(story.dated(20, *near)) or len(news.during(*near)) > 1 or len(shown.during(*near)) > 1

    return has_news


@rule("SUBSET-027 4.2.4.22", LATE, "recorder")
def record_sounds(story: Story) -> Offences:
    """Each sound that starts is recorded, and none for an overspeed or a warning that was not shown."""
    facts = story.recorded(22)
    for before, fact in pairwise(facts):
        if fact.record == before.record:
            yield wrong(fact, "the start of one sound was recorded twice", before.seq)
    may_inform = _may_inform(story)
    for name, (bit, status) in _SOUNDS.items():
        for _, span in story.speedometer.field(name).changes():
            near = story.dated(22, span.start_ms - SKEW_MS, span.start_ms + SKEW_MS)
            if span.value and not any(fact.record["DMI_SOUND_STATUS"] & bit for fact in near):
                yield missing("a record", span.start_ms, RECORD_MS, f"the start of {name}", span.seq)
        for fact in (fact for fact in facts if fact.record["DMI_SOUND_STATUS"] & bit):
            # A sound that is played once can outlast its status.
            still_playing = story.speedometer.at(fact.since_ms)[name]
            if status and not still_playing and not _had_status(story, status, fact.since_ms):
                yield wrong(fact, f"the JRU recorded the sound for status {status}, which was not shown")
            elif not status and not may_inform(fact.since_ms):
                yield wrong(fact, "the JRU recorded the sound for new information, though there was none")


def _limit_of_authority(packet: Record) -> list[int]:
    return [flat(packet).get("V_LOA", 0)]


def _given_speeds(story: Story, t_ms: int) -> set[int] | None:
    """Those that a target can have. None if the on-board calculates some itself (3.11.11)."""
    if story.track.heard((52,), t_ms + CLOCK_MS):
        return None
    limits = story.track.values((12, 15), _limit_of_authority, t_ms + CLOCK_MS)
    return {0, *hazards.speed_limits_kmh(story, t_ms), *(5 * limit for limit in limits)}


@rule("3.13.10.4, 3.13.10.5, 4.5.2; ERA_ERTMS_015560 7.2.3.3, 7.4.3.3", "2 s of age")
def shown_targets(story: Story) -> Offences:
    """A target has a speed that was given, in a mode with braking curves. A sound has its status."""
    shown = story.speedometer.map(lambda meter: (meter["monitoring"], meter.get("target_kmh")))
    for _, span in shown.changes():
        (kind, speed), t_ms = span.value, span.start_ms
        if kind != "ceiling" and not story.may_be(story.mode, _WITH_CURVES, t_ms):
            yield Offence(t_ms, f"the DMI showed {kind} monitoring in {story.mode.at(t_ms)}", [span.seq])
        elif speed is not None and speed not in (_given_speeds(story, t_ms) or (speed,)):
            yield Offence(t_ms, f"the DMI showed a target of {speed} km/h, which nothing gives", [span.seq])
    for name, (_, status) in _SOUNDS.items():
        for _, span in story.speedometer.field(name).changes():
            if span.value and status and not _had_status(story, status, span.start_ms):
                yield Offence(
                    span.start_ms, f"the DMI played the sound for status {status} without it", [span.seq]
                )


RULES = (record_targets, record_sounds, shown_targets)
