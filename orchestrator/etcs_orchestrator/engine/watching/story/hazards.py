"""What a device may have stored, and so may be reacting to.

The lab cannot see what a device has accepted. So whatever it was sent counts, until a mode surely deletes it.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from etcs_orchestrator.engine.watching.pages import in_order
from etcs_orchestrator.engine.watching.story.association import candidates
from etcs_orchestrator.engine.watching.story.reactions import may_find_error
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import NEVER, between, by_seq
from etcs_orchestrator.engine.watching.story.tolerances import CLOCK_MS, SKEW_MS
from etcs_orchestrator.engine.watching.story.trackside import SPECIAL_DISTANCE, Heard
from etcs_orchestrator.scenario.patterns import flat
from etcs_wire import Record
from etcs_wire.codes import LEVEL_NAMES

_DELETE_AUTHORITY = ("NP", "SB", "SH", "SR", "SL", "NL", "UN", "SN", "RV")  # SUBSET-026 4.10
_PROFILE_MODES = ("OS", "SH", "LS")  # M_MAMODE
_LONGEST_OVERRIDE_MS = 255_000  # T_NVOVTRP
_NO_TIMER = 1023
_MODE_SPEEDS = {
    "SH": "V_NVSHUNT",
    "SR": "V_NVSTFF",
    "OS": "V_NVONSIGHT",
    "LS": "V_NVLIMSUPERV",
    "UN": "V_NVUNFIT",
}
_RESTRICTIONS = (12, 27, 51, 65, 80, 88, 139)
_SPEEDS = ("V_MAIN", "V_STATIC", "V_DIFF", "V_AXLELOAD", "V_TSR", "V_MAMODE", "V_LX", "V_REVERSE")


class LevelOrder(NamedTuple):
    heard: Heard
    nid_ntc: int | None
    border_mm: int
    window_mm: int  # Where the acknowledgement may first be asked for.
    announced: bool

    @property
    def t_ms(self) -> int:
        return self.heard.t_ms


def _level_orders(story: Story, level: str) -> Iterator[LevelOrder]:
    for heard in in_order(story.keep(story.track.in_turn((41, 46))), by_seq):
        distance = heard.packet.get("D_LEVELTR", SPECIAL_DISTANCE)
        border_mm = 0 if distance == SPECIAL_DISTANCE else heard.mm(distance)
        for entry in heard.packet.get("levels", ()):
            if LEVEL_NAMES.get(entry["M_LEVELTR"]) == level:
                window_mm = border_mm and border_mm - heard.mm(entry["L_ACKLEVELTR"])
                yield LevelOrder(
                    heard, entry.get("NID_NTC"), border_mm, window_mm, distance != SPECIAL_DISTANCE
                )


def level_orders(story: Story, level: str, to_ms: int, from_ms: int = 0) -> Sequence[LevelOrder]:
    """The orders that list that level, earliest first."""
    orders = story.track.once((_level_orders, level), lambda: story.keep(_level_orders(story, level)))
    return between(orders, from_ms, to_ms)


def _deleted_ms(story: Story, t_ms: int) -> int:
    return story.entered_ms(_DELETE_AUTHORITY, t_ms - SKEW_MS) - SKEW_MS


def stored(story: Story, numbers: tuple[int, ...], t_ms: int) -> Iterator[Heard]:
    """The packets that came since the authority and all that goes with it were last deleted."""
    deleted_ms = _deleted_ms(story, t_ms)
    packets = story.track.heard(numbers, t_ms + CLOCK_MS, deleted_ms - story.track.longest_passage_ms)
    return (one for one in packets if one.whole_ms >= deleted_ms)


def _is_stored(story: Story, numbers: tuple[int, ...], test: Callable[[Heard], object], t_ms: int) -> bool:
    """Whether any of those packets passes a test, without looking at each again."""
    return story.track.last_whole_ms(numbers, test, t_ms + CLOCK_MS) >= _deleted_ms(story, t_ms)


def authorities(story: Story, t_ms: int) -> Iterator[Heard]:
    return stored(story, (12, 15), t_ms)


def areas(story: Story, mode: str | None, t_ms: int) -> Iterator[tuple[Heard, int, Record]]:
    """The areas of that mode, or of any, in mode profiles; each with the distance to its start."""
    for heard in stored(story, (80,), t_ms):
        start_mm = 0
        for area in heard.packet["profiles"]:
            start_mm += heard.mm(area["D_MAMODE"])
            if mode in (None, dict(enumerate(_PROFILE_MODES)).get(area["M_MAMODE"])):
                yield heard, start_mm, area


def override_possible(story: Story, t_ms: int) -> bool:
    return story.pressed("override", t_ms) or any(stm.packets(6, t_ms) for stm in story.stms)


def override_may_run(story: Story, t_ms: int) -> bool:
    from_ms = t_ms - _LONGEST_OVERRIDE_MS - SKEW_MS
    return story.pressed("override", t_ms, from_ms) or any(
        stm.packets(6, t_ms, from_ms) for stm in story.stms
    )


def may_be_slippery(story: Story, t_ms: int) -> bool:
    return True in story.entries("slippery", t_ms) or bool(story.track.heard((71,), t_ms))


def _has_timer(authority: Heard) -> bool:
    parts, values = (authority.packet, *authority.packet.get("sections", ())), flat(authority.packet)
    return any(
        part.get("Q_SECTIONTIMER") or part.get("Q_ENDTIMER") or part.get("Q_OVERLAP") for part in parts
    ) or bool(values.get("V_LOA") and values["T_LOA"] != _NO_TIMER)


def authority_may_shrink(story: Story, t_ms: int) -> bool:
    """By a timer, an order, or the reaction to an error (SUBSET-026 A.3.4)."""
    track, to_ms = story.track, t_ms + CLOCK_MS
    return (
        _is_stored(story, (12, 15), _has_timer, t_ms)
        or bool(track.messages((9, 15), to_ms) or track.heard((16,), to_ms))
        or may_find_error(story, to_ms)
        or len(story.entries("train_data", to_ms, story.entered_ms(("SB",), t_ms))) > 1
        or bool(story.train_data_inputs(to_ms))
    )


def _ends(story: Story, t_ms: int) -> Iterator[tuple[Heard, int]]:
    for heard in authorities(story, t_ms):
        sections = sum(one["L_SECTION"] for one in heard.packet["sections"])
        yield heard, heard.mm(heard.packet["L_ENDSECTION"] + sections)
    yield from ((heard, start_mm) for heard, start_mm, _ in areas(story, None, t_ms))
    yield from ((heard, 0) for heard in stored(story, (70, 88, 207), t_ms))


def end_of_authority_within(story: Story, t_ms: int, reach_mm: int) -> bool:
    """Whether an end of authority, or a place that is supervised as one, can lie that near or behind."""
    ends = _ends(story, t_ms)
    if (first := next(ends, None)) is None:
        return False
    return authority_may_shrink(story, t_ms) or any(
        story.may_reach(heard, end_mm - reach_mm, t_ms, safe=True) for heard, end_mm in chain([first], ends)
    )


def target_within(story: Story, t_ms: int, reach_mm: int) -> bool:
    """Whether a place to stop at can lie that near."""
    in_sr = story.may_be(story.mode, ("SR",), t_ms) and sr_distance_limited(story, t_ms)
    return in_sr or end_of_authority_within(story, t_ms, reach_mm)


def description_may_lack(story: Story, t_ms: int) -> bool:
    """Whether the train can be in rear of where its speed profile or gradient starts."""
    starts = [one.packet["speeds"][0]["D_STATIC"] for one in stored(story, (27,), t_ms)]
    starts += [one.packet["gradients"][0]["D_GRADIENT"] for one in stored(story, (21,), t_ms)]
    low, high = story.path.speed_range(0, t_ms)
    return (
        any(starts)
        or low < 0 < high
        or any(one.origin_mm is None or one.shift_mm for one in stored(story, (21, 27), t_ms))
    )


def sr_distance_limited(story: Story, t_ms: int) -> bool:
    track, to_ms = story.track, t_ms + CLOCK_MS
    return (
        any(values["D_NVSTFF"] != SPECIAL_DISTANCE for values in track.national_values(to_ms))
        or any(fact.record["D_SR"] != SPECIAL_DISTANCE for fact in track.messages((2,), to_ms))
        or bool(track.heard((13,), to_ms) or story.entries("sr_data", to_ms))
    )


def _speeds(record: Record) -> Iterator[int]:
    for name, value in record.items():
        if name in _SPEEDS and value <= 120:
            yield 5 * value
        elif isinstance(value, list):
            yield from (speed for part in value if isinstance(part, dict) for speed in _speeds(part))


def speed_limits_kmh(story: Story, t_ms: int) -> list[int]:
    """Every speed that a device may be holding the train to, here or further on."""
    track, to_ms = story.track, t_ms + CLOCK_MS
    limits = track.values(_RESTRICTIONS, _speeds, to_ms)
    limits += story.maximum_speeds(to_ms)
    limits += [entry["speed_kmh"] for entry in story.entries("sr_data", to_ms)]
    limits += [0] * bool(track.heard((52,), to_ms))
    modes = story.mode.during(t_ms - SKEW_MS, t_ms + SKEW_MS)
    names = [name for mode, name in _MODE_SPEEDS.items() if mode in modes or None in modes]
    names += ["V_NVSUPOVTRP"] * override_may_run(story, to_ms)
    limits += [5 * values[name] for values in track.national_values(to_ms) for name in names]
    if any(one.announced for one in level_orders(story, "L0", to_ms)):
        limits += [5 * values["V_NVUNFIT"] for values in track.national_values(to_ms)]
    for stm in story.stms:
        limits += [5 * packet["V_STMMAX"] for _, packet in stm.packets(16, to_ms)]
        limits += [5 * packet["V_STMSYS"] for _, packet in stm.packets(17, to_ms)]
        # An STM that is announced but not available allows no speed at all (SUBSET-035 10.12.1.3).
        orders = level_orders(story, "LNTC", to_ms)
        first = next((one for one in orders if stm.nid in candidates(story, one.nid_ntc, one.t_ms)), None)
        if first and not all(stm.available.during(first.t_ms - SKEW_MS, to_ms)):
            limits.append(0)
    return limits


def _goes_downhill(profile: Heard) -> bool:
    return any(
        not entry["Q_GDIR"] and 0 < entry["G_A"] < 255 for entry in profile.packet.get("gradients", ())
    )


def braking_reach_mm(story: Story, t_ms: int, speed_kmh: int = 0) -> int:
    """More than any train needs to stop from its speed, or from that one: 30 s, and then 0.2 m/s²."""
    downhill = _is_stored(story, (21,), _goes_downhill, t_ms)
    corrected = any(values.get("Q_NVKINT") for values in story.track.national_values(t_ms))
    if downhill or may_be_slippery(story, t_ms) or corrected:
        return NEVER
    pace = max(story.path.pace_range(t_ms - SKEW_MS, t_ms + CLOCK_MS)[1], speed_kmh * 278) + 1000
    return pace * pace // 400 + 30 * pace
