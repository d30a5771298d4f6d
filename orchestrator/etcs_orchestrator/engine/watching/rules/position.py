"""Truth: the last relevant balise group, the position from it, and the odometer that the STMs get."""

from collections.abc import Iterator
from itertools import chain, pairwise
from operator import attrgetter, itemgetter
from typing import NamedTuple

from etcs_orchestrator.engine.watching.pages import bisect_right
from etcs_orchestrator.engine.watching.rules.rule import Offence, Offences, rule, wrong
from etcs_orchestrator.engine.watching.rules.truth import outputs
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import Fact, between
from etcs_orchestrator.engine.watching.story.tolerances import (
    AGE_MS,
    CLOCK_MS,
    RESPONSE_MS,
    SKEW_MS,
    STILL_MM_S,
    distance_error_mm,
    drift_ms,
    kmh,
    speed_error_kmh,
    widest_doubt_mm,
)
from etcs_orchestrator.engine.watching.story.trackside import (
    SPECIAL_DISTANCE,
    UNKNOWN_GROUP,
    Passage,
    unit_mm,
)
from etcs_orchestrator.text.quantities import seconds
from etcs_wire import Record

_UNKNOWN_DIRECTION = 2
_LONGEST_CYCLE_MS = 2550  # The most that STM-9 can declare.
_PARAMETERS_MS = 7000  # The time that SUBSET-074-2-6 allows for STM-9.
_position_in = itemgetter(
    "Q_SCALE", "NID_LRBG", "D_LRBG", "Q_DIRLRBG", "Q_DLRBG", "L_DOUBTOVER", "L_DOUBTUNDER"
)
_by_end = attrgetter("end_ms")


def group_name(nid: int) -> str:
    return "unknown" if nid == UNKNOWN_GROUP else f"{nid >> 14}/{nid & 0x3FFF}"


def _positions(story: Story) -> Iterator[tuple[str, Fact, Record, int, int]]:
    """Each position given, with the span of time in which it can have been true. Repeats are left out."""
    judged = None
    for name, fact, record in outputs(story, "D_LRBG"):
        if judged != (judged := (fact.since_ms, _position_in(record))):
            until_ms = min(fact.t_ms, fact.since_ms + CLOCK_MS)
            yield name, fact, record, fact.since_ms - AGE_MS - RESPONSE_MS, until_ms


@rule(
    "3.6.2.2.2",
    "2.5 s of age (SUBSET-041 5.2.1.3, 5.3.1.3); any group that a device may reject is passed over",
)
def lrbg(story: Story) -> Offences:
    """The LRBG in records and position reports is the last linked group that the train has passed."""
    for name, fact, record, from_ms, _ in _positions(story):
        nid = record["NID_LRBG"]
        passage = story.track.passage_of(nid, fact.t_ms)
        passed = bisect_right(story.sure_lrbgs, from_ms, key=_by_end)
        last = story.sure_lrbgs[passed - 1] if passed else None
        if last and last.t_ms < story.power_on_ms(fact.t_ms):
            last = None
        if nid != UNKNOWN_GROUP and not (passage and passage.linked):
            yield wrong(
                fact, f"{name} gave {group_name(nid)} as LRBG, but the train had passed no such linked group"
            )
        elif last and (passage is None or passage.t_ms < last.t_ms):
            deleted = passage is None and story.track.messages((40, 41), fact.t_ms, last.t_ms)
            if not deleted:
                message = f"{name} gave the LRBG as {group_name(nid)} after group {group_name(last.nid)}"
                yield wrong(fact, message, last.telegrams[-1].seq)


def _position_fault(story: Story, record: Record, passage: Passage, from_ms: int, to_ms: int) -> str | None:
    """What is wrong with a position, for the orientation of the train that fits it best."""
    unit = unit_mm(record)
    if not unit or SPECIAL_DISTANCE in (record["D_LRBG"], record["L_DOUBTOVER"], record["L_DOUBTUNDER"]):
        return "an unknown distance or scale with a known LRBG"
    # With one balise, or in packet 1, the directions are not those of the group's own numbering.
    nominal = passage.nominal if record.get("NID_PACKET") != 1 else 0
    if nominal and max(record["Q_DIRLRBG"], record["Q_DLRBG"]) >= _UNKNOWN_DIRECTION and passage.sound:
        return "an unknown direction for a group that has one"
    run_mm = story.path.run_mm(passage.t_ms, to_ms) + story.profile.antenna_offset
    over, under = unit * record["L_DOUBTOVER"], unit * record["L_DOUBTUNDER"]
    accuracies = story.track.accuracies_mm(to_ms)
    if (
        not min(accuracies) - unit
        < min(over, under)
        <= max(over, under)
        <= max(accuracies) + widest_doubt_mm(run_mm) + unit
    ):
        return (
            f"a confidence interval of -{over / 1000:g} m to +{under / 1000:g} m after {run_mm / 1000:.0f} m"
        )
    low, high = (mm - passage.place_mm for mm in story.path.antenna_range(from_ms, to_ms))
    faults = []
    for sense in story.senses(from_ms, to_ms):
        if nominal and record["Q_DIRLRBG"] == (sense != nominal):
            faults.append("the wrong orientation of the train")
            continue
        offset, unsure = story.front_mm(sense)
        front, slack = sense * offset, unit + passage.doubt_mm + unsure
        known = nominal and record["Q_DLRBG"] < _UNKNOWN_DIRECTION
        for side in [nominal if record["Q_DLRBG"] else -nominal] if known else (1, -1):
            estimate = side * unit * record["D_LRBG"]
            # How far the true front end was ahead of the estimate, at the least and at the most.
            ahead = sorted(sense * (mm + front - estimate) for mm in (low, high))
            error = distance_error_mm(run_mm)
            if ahead[0] <= min(under, error) + slack and ahead[1] >= -min(over, error) - slack:
                return None
        true = abs(story.path.antenna_mm(to_ms) - passage.place_mm + front)
        faults.append(
            f"a position {estimate / 1000:+g} m from the LRBG, when the train was {true / 1000:.0f} m from it"
        )
    return faults[-1]


@rule(
    "3.6.4.2, 3.6.5.1.2; SUBSET-027 4.2.3.5",
    "5 m + 5 % (SUBSET-041 5.3.1.1), the resolution, and 2.5 s of age",
)
def position(story: Story) -> Offences:
    """The train is where its records and reports say, inside a confidence interval of a legal width."""
    for name, fact, record, from_ms, to_ms in _positions(story):
        passages = story.track.passages_of(record["NID_LRBG"], fact.t_ms)
        # After a loss of power the device may not know how far it has been moved.
        if (
            not passages
            or passages[0].t_ms < story.power_on_ms(fact.t_ms)
            or story.seen.odometry_spoilt_ms <= to_ms
        ):
            continue
        faults = [_position_fault(story, record, one, from_ms, to_ms) for one in passages[::-1]]
        if all(faults):
            yield wrong(fact, f"{name} gave {faults[0]}", passages[-1].telegrams[0].seq)


def _wrapped(difference: int) -> int:
    return (difference + (1 << 31)) % (1 << 32) - (1 << 31)


def _speed_fault(story: Story, fact: Fact, reading: Record) -> str | None:
    low, high = (mm_s / 10 for mm_s in story.path.speed_range(fact.t_ms - SKEW_MS, fact.t_ms))
    error = speed_error_kmh(kmh(10 * round(max(high, -low)))) / kmh(10) + 1
    still = STILL_MM_S / 10 * (reading["V_EST"] == 0)
    if not reading["V_MIN"] <= reading["V_EST"] <= reading["V_MAX"]:
        return "an estimated speed outside its own bounds"
    if not (
        low - error <= reading["V_EST"] <= high + error
        and reading["V_MIN"] <= high + 1 + still
        and reading["V_MAX"] >= low - 1 - still
    ):
        return f"a speed of {reading['V_EST']} cm/s, when it was {high:.0f} cm/s"
    if (
        max(reading["V_MAX"] - reading["V_EST"], reading["V_EST"] - reading["V_MIN"])
        > error + abs(reading["V_EST"]) / 50
    ):
        return "wider bounds of speed than SUBSET-041 allows"
    return None


class _Reading(NamedTuple):
    fact: Fact
    packet: Record
    antenna_mm: tuple[int, int]  # Where the train can have been when it was taken.


def _step_fault(story: Story, start: _Reading, end: _Reading) -> str | None:
    """Time and distance may count from anywhere, so only their changes can be judged."""
    (first, before, (from_low, from_high)), (fact, reading, (to_low, to_high)) = start, end
    passed_ms, counted_ms = fact.t_ms - first.t_ms, _wrapped(reading["T_ODO"] - before["T_ODO"])
    if counted_ms <= 0 or abs(counted_ms - passed_ms) > SKEW_MS + drift_ms(passed_ms):
        return f"a time stamp that counted {seconds(counted_ms)} while {seconds(passed_ms)} passed"
    least, most = to_low - from_high, to_high - from_low
    low = 10 * _wrapped(reading["D_MIN"] - before["D_MIN"])
    estimate = 10 * _wrapped(reading["D_EST"] - before["D_EST"])
    high = 10 * _wrapped(reading["D_MAX"] - before["D_MAX"])
    resolution = 10 * (max(reading["D_RES"], before["D_RES"]) + 2)
    run_mm = story.path.run_mm(first.t_ms - SKEW_MS, fact.t_ms)
    error = distance_error_mm(run_mm)
    if not (
        least - error <= estimate <= most + error and low - resolution <= most and high + resolution >= least
    ):
        return f"a distance of {estimate / 1000:.1f} m, when the train had moved {most / 1000:.1f} m"
    if not (
        -resolution
        <= min(estimate - low, high - estimate)
        <= max(estimate - low, high - estimate)
        <= widest_doubt_mm(run_mm)
    ):
        return "bounds of distance that shrank, or grew by more than SUBSET-041 allows"
    return None


@rule(
    "SUBSET-035 12.1 to 12.4",
    "SUBSET-041 5.3.1.1, 5.3.1.2; 2 s of age; the longest cycle that STM-9 can declare",
)
def odometer(story: Story) -> Offences:
    """The odometer multicast goes on without a break, with the true time, speed and distance."""
    for life in (span for span in story.powered.spans(0) if span.value):
        starts: list[_Reading] = []  # The first since power-on, and the last.
        for fact in between(story.multicast, life.start_ms, life.end_ms):
            if not (packet := fact.packet(8)):
                continue
            reading = _Reading(fact, packet, story.path.antenna_range(fact.t_ms - SKEW_MS, fact.t_ms))
            if story.seen.odometry_spoilt_ms > fact.t_ms and story.is_working(fact.t_ms):
                fault = _speed_fault(story, fact, packet)
                for start in starts:
                    fault = fault or _step_fault(story, start, reading)
                if fault:
                    yield wrong(fact, f"STM-8 gave {fault}")
            starts[1:] = [reading]
    for life in (span for span in story.working.spans(0) if span.value and story.stms):
        for number, longest_ms in (
            (8, _LONGEST_CYCLE_MS + CLOCK_MS),
            (9, max(_PARAMETERS_MS, story.profile.delays["Ts10"])),
        ):
            facts = between(story.multicast, life.start_ms, life.end_ms)
            told = ((fact.t_ms, fact.seq) for fact in facts if fact.packet(number))
            marks = chain([(life.start_ms, life.seq)], told, [(min(life.end_ms, story.now_ms), 0)])
            for (from_ms, seq), (to_ms, _) in pairwise(marks):
                if to_ms - from_ms > longest_ms:
                    message = (
                        f"there was no STM-{number} for {seconds(to_ms - from_ms)} from t={seconds(from_ms)}"
                    )
                    yield Offence(from_ms + longest_ms, message, [seq])


RULES = (lrbg, position, odometer)
