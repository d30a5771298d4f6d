"""Safety and cause: which changes of mode and level exist, and what in the run can bring each about."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

from etcs_orchestrator.engine.watching.rules.rule import Offence, Offences, rule
from etcs_orchestrator.engine.watching.story import hazards, parties
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import Span
from etcs_orchestrator.engine.watching.story.tolerances import CLOCK_MS, SKEW_MS
from etcs_orchestrator.text.names import ACK_REQUEST
from etcs_orchestrator.text.quantities import seconds

_SUPERVISED = ("L1", "L2", "L3")
# SUBSET-026 4.4; a mode that is not listed exists in every level.
LEVELS_OF = dict.fromkeys(("FS", "LS", "OS", "SR"), _SUPERVISED) | {"UN": ("L0",), "SN": ("LNTC",)}

_TRIPS = (12, 16, 17, 18, 20, 41, 65, 66, 69)
_FROM_AUTHORITY = {
    "SF": (13,), "TR": _TRIPS, "SB": (28,), "SH": (5, 6, 50, 51), "SR": (37,), "NL": (46,), "UN": (21,),
    "SN": (56,), "RV": (59,),
}  # fmt: skip
_INTO_ETCS = {"SF": (13,), "SR": (44, 45), "SB": (28,), "SH": (5, 61), "FS": (25,), "LS": (71,), "OS": (34,)}
#: SUBSET-026 4.6.2, with the numbers of the conditions in 4.6.3. Any mode may also give way to IS and NP.
TRANSITIONS: dict[str, dict[str, tuple[int, ...]]] = {
    "SB": {
        "SF": (13,), "TR": (20,), "SL": (14,), "NL": (46,), "SH": (5, 6, 50), "FS": (10,), "LS": (70,),
        "SR": (8, 37), "OS": (15,), "UN": (60,), "SN": (58,),
    },
    "PS": {"SF": (13,), "SB": (22,), "SH": (23,), "SL": (14,)},
    "SH": {"SF": (13,), "TR": (49, 52, 65), "SB": (19, 27, 30), "PS": (26,), "NL": (46,)},
    "FS": _FROM_AUTHORITY | {"LS": (70, 72), "OS": (15, 40)},
    "LS": _FROM_AUTHORITY | {"FS": (31, 32), "OS": (15, 73)},
    "OS": _FROM_AUTHORITY | {"FS": (31, 32), "LS": (70, 74)},
    "SR": {
        "SF": (13,), "TR": (18, 20, 36, 42, 43, 54, 65), "SB": (28,), "SH": (5, 6, 51), "FS": (31, 32),
        "LS": (72,), "OS": (40,), "NL": (46,), "UN": (21,), "SN": (56,),
    },
    "SL": {"SB": (2, 3)},
    "NL": {"SB": (28, 47)},
    "UN": _INTO_ETCS | {"TR": (20, 39, 67), "SN": (56,)},
    "SN": _INTO_ETCS | {"TR": (20, 35, 38, 39, 67), "UN": (21,)},
    "TR": {"SF": (13,), "SH": (68,), "UN": (62,), "PT": (7,), "SN": (63,)},
    "PT": {"SF": (13,), "SB": (28,), "SH": (5, 6, 50), "FS": (31,), "LS": (70,), "SR": (8, 37), "OS": (15,)},
    "RV": {"SF": (13,), "SB": (28,)},
    "SF": {},
    "IS": {},
}  # fmt: skip


@dataclass
class _Change:
    """A change of mode, and what can be asked about the moments before it."""

    story: Story
    old: str
    t_ms: int

    def __post_init__(self) -> None:
        self.from_ms, self.to_ms = self.t_ms - SKEW_MS, self.t_ms + CLOCK_MS

    def pressed(self, button: str) -> bool:
        return self.story.pressed(button, self.to_ms, self.from_ms)

    def acknowledged(self, mode: str) -> bool:
        return ACK_REQUEST[mode] in self.story.entries("acknowledge", self.to_ms, self.from_ms)

    def train(self, name: str, value: object) -> bool:
        return any(inputs[name] == value for inputs in self.story.train.during(self.from_ms, self.to_ms))

    @property
    def desk_open(self) -> bool:
        return self.train("cab", "a") or self.train("cab", "b")

    @property
    def still(self) -> bool:
        return self.story.may_stand(self.t_ms)

    def level(self, levels: Collection[str]) -> bool:
        return self.story.may_be(self.story.level, levels, self.t_ms)

    def heard(self, number: int, variable: str = "NID_PACKET", value: int | None = None) -> bool:
        """A group takes effect at its end, which a slow train may reach much later."""
        packets = self.story.track.heard(
            (number,), self.to_ms, self.story.entered_ms(("TR",), self.from_ms - 1)
        )
        return any(value in (None, one.packet[variable]) for one in packets)

    def message(self, number: int) -> bool:
        """One that waited in the transition buffer may be old."""
        from_ms = 0 if len(self.story.level.during(self.from_ms, self.t_ms + SKEW_MS)) > 1 else self.from_ms
        return any(
            fact.t_ms >= from_ms or parties.may_be_released(self.story, fact, self.t_ms)
            for fact in self.story.track.messages((number,), self.to_ms)
        )

    @property
    def override(self) -> bool:
        return hazards.override_possible(self.story, self.to_ms)

    @property
    def national_trip(self) -> bool:
        return any(stm.packets(18, self.to_ms) for stm in self.story.stms)

    def inside(self, mode: str) -> bool:
        return any(
            self.story.may_reach(heard, start_mm, self.t_ms, safe=True)
            for heard, start_mm, _ in hazards.areas(self.story, mode, self.t_ms)
        )

    @property
    def authority(self) -> bool:
        """Full supervision needs an MA and, to leave OS or LS, the end of that area or a new MA."""
        if self.old not in ("OS", "LS"):
            return any(hazards.authorities(self.story, self.t_ms)) and self.level(_SUPERVISED)
        areas = hazards.areas(self.story, self.old, self.t_ms)
        return any(
            self.story.may_reach(heard, start_mm + heard.mm(area["L_MAMODE"]), self.t_ms)
            or any(one.seq > heard.seq for one in hazards.authorities(self.story, self.t_ms))
            or hazards.authority_may_shrink(self.story, self.t_ms)
            for heard, start_mm, area in areas
        )


def _acknowledged(mode: str, *, still: bool = False) -> Callable[[_Change], object]:
    return lambda change: change.acknowledged(mode) and (change.still or not still)


# What the interfaces show of each condition. In doubt the device is right: a cause that may exist counts.
_CONDITIONS: dict[tuple[int, ...], Callable[[_Change], object]] = {
    (2, 22, 23): lambda c: c.desk_open,
    (3,): lambda c: c.train("sleeping", False) and c.still,
    (5, 35): lambda c: c.pressed("shunting") and c.still and c.level(("L0", "LNTC", "L1")),
    (6,): lambda c: c.message(28) and c.story.pressed("shunting", c.to_ms) and c.still,
    (7, 62, 63, 68): _acknowledged("TR", still=True),
    (8,): _acknowledged("SR"),
    (10, 25, 31, 32): lambda c: c.authority,
    (12, 16): lambda c: hazards.end_of_authority_within(c.story, c.t_ms, 0),
    (13,): lambda c: (
        c.train("emergency_brake_failed", True)
        or c.train("metal_mass", True)
        or c.story.seen.odometry_spoilt_ms <= c.to_ms
    ),
    (14,): lambda c: c.train("sleeping", True) and c.train("cab", "none") and c.still,
    (15,): _acknowledged("OS"),
    (17, 66): lambda c: c.heard(5),
    (18, 67): lambda c: c.heard(12, "V_MAIN", 0),
    (19,): lambda c: c.pressed("exit_shunting") and c.still,
    (20,): lambda c: c.message(16),
    (21,): lambda c: c.level(("L0",)),
    (26,): lambda c: c.train("cab", "none") and c.train("passive_shunting", True),
    (27, 28, 30): lambda c: c.train("cab", "none") or (c.train("cab", "a") and c.train("cab", "b")),
    (34, 40, 73): lambda c: c.inside("OS"),
    (36,): lambda c: c.heard(63),
    (37,): lambda c: c.pressed("override"),
    (38,): lambda c: c.national_trip,
    (39,): lambda c: c.level(_SUPERVISED),
    (41,): lambda c: c.story.track.contact_supervised(c.to_ms),
    (42,): lambda c: hazards.sr_distance_limited(c.story, c.t_ms),
    (43, 44, 45): lambda c: c.override,
    (46,): lambda c: c.pressed("non_leading") and c.train("non_leading", True) and c.still,
    (47,): lambda c: c.train("non_leading", False) and c.still,
    (49,): lambda c: c.heard(132, "Q_ASPECT", 0),
    (50,): _acknowledged("SH"),
    (51, 61): lambda c: c.inside("SH"),
    (52,): lambda c: c.heard(49),
    (54,): lambda c: c.heard(137, "Q_SRSTOP", 0),
    (56,): lambda c: c.level(("LNTC",)),
    (58,): _acknowledged("SN"),
    (59,): _acknowledged("RV", still=True),
    (60,): _acknowledged("UN"),
    (65,): lambda c: c.story.track.foreign_version(c.to_ms),
    (69,): lambda c: hazards.description_may_lack(c.story, c.t_ms),
    (70,): _acknowledged("LS"),
    (71, 72, 74): lambda c: c.inside("LS"),
}  # fmt: skip
_BY_NUMBER = {number: test for numbers, test in _CONDITIONS.items() for number in numbers}


def _offence(span: Span, message: str) -> Offence:
    return Offence(span.start_ms, message, [span.seq])


def _routes(story: Story, old: str, new: str) -> list[list[tuple[str, str]]]:
    """The display alone may not show a mode that lasted for one cycle."""
    direct = [[(old, new)]] if new in TRANSITIONS[old] else []
    through = (mode for mode in TRANSITIONS[old] if new in TRANSITIONS[mode] and not story.profile.recorder)
    return direct + [[(old, mode), (mode, new)] for mode in through]


@rule("4.4, 4.6.2", "2 s for the mode to follow the level")
def mode_transition(story: Story) -> Offences:
    """The mode changes only as the table allows, begins as SB, and is one that exists in the level."""
    for old, span in story.mode.changes():
        new = span.value
        if old is None and story.profile.recorder and new not in ("NP", "SB", "SF", "IS", None):
            yield _offence(span, f"the first mode after power-on was {new}")
        elif old in TRANSITIONS and new not in ("NP", "IS", None) and not _routes(story, old, new):
            yield _offence(span, f"the mode changed from {old} to {new}, which no condition allows")
    for span in story.status.spans(0):
        level, mode = span.value
        if level and level not in LEVELS_OF.get(mode, (level,)) and span.end_ms - span.start_ms > SKEW_MS:
            yield Offence(
                span.start_ms + SKEW_MS, f"mode {mode} lasted in level {level}", [span.seq], span.start_ms
            )


@rule("4.6.3", "2 s from the cause; positions as SUBSET-041 5.3.1.1 allows")
def mode_cause(story: Story) -> Offences:
    """Each change of mode has something in the run that can fulfil one of its conditions."""

    def explained(old: str, new: str, t_ms: int) -> bool:
        return any(_BY_NUMBER[number](_Change(story, old, t_ms)) for number in TRANSITIONS[old][new])

    for old, span in story.mode.changes():
        new, t_ms = span.value, span.start_ms
        if new == "IS" and old and not story.pressed("isolate", t_ms + CLOCK_MS):
            yield _offence(span, "the mode changed to IS, though the driver had not isolated the equipment")
        routes = _routes(story, old, new) if old in TRANSITIONS and new in TRANSITIONS else []
        if routes and not any(all(explained(*step, t_ms) for step in route) for route in routes):
            yield _offence(span, f"the mode changed from {old} to {new} with nothing to cause it")


@rule("5.10.1.4, 5.10.1.5, 3.18.4.2", "2 s from the driver's choice; the border as SUBSET-041 5.3.1.1 allows")
def level_cause(story: Story) -> Offences:
    """The level changes only by the driver's choice, or once for each order and not before its border."""
    last, used_ms = None, 0
    for _, span in story.level.changes():
        level, t_ms = span.value, span.start_ms
        # Until the driver has chosen a level, the one on record means nothing.
        unchosen = not story.entries("level", t_ms, story.power_on_ms(t_ms)) and story.may_test_itself(t_ms)
        if level is None or level == last:
            continue
        chosen = [one["level"].upper() for one in story.entries("level", t_ms + CLOCK_MS, t_ms - SKEW_MS)]
        # The display is dark at times, and then shows a change long after it came.
        if not story.profile.recorder and None in story.level.during(t_ms - 1, t_ms):
            chosen += [one["level"].upper() for one in story.entries("level", t_ms)]
        orders = hazards.level_orders(story, level, t_ms + CLOCK_MS, used_ms)
        due = [order for order in orders if story.may_reach(order.heard, order.border_mm, t_ms)]
        if last and not unchosen and level not in chosen and not due:
            why = "before the border" if orders else "with nothing to cause it"
            yield _offence(span, f"the level changed from {last} to {level} {why}")
        last, used_ms = level, max([used_ms, *(order.heard.t_ms + 1 for order in due[:1])])
    for fact in story.recorded(26):
        nid, t_ms = fact.record["NID_NTC"], fact.t_ms
        named = [one.get("nid_ntc") for one in story.entries("level", t_ms)]
        if nid not in named + [order.nid_ntc for order in hazards.level_orders(story, "LNTC", t_ms)]:
            yield Offence(
                t_ms, f"NTC {nid} was recorded, which nobody had named by t={seconds(t_ms)}", [fact.seq]
            )


RULES = (mode_transition, mode_cause, level_cause)
