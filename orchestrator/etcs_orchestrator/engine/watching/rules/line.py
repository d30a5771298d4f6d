"""What the driver and the train are told of the line needs a cause of its own kind, and agrees everywhere."""

from collections.abc import Collection, Iterator
from itertools import islice
from typing import NamedTuple

from etcs_orchestrator.engine.watching.rules.rule import Offence, Offences, rule, strays
from etcs_orchestrator.engine.watching.story import hazards
from etcs_orchestrator.engine.watching.story.conditions import Area, areas, traction_changes
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import Span, Timeline
from etcs_orchestrator.engine.watching.story.tolerances import CLOCK_MS, SKEW_MS

_SUPERVISED = ("FS", "LS", "OS")
_WITH_ORDERS = (*_SUPERVISED, "NL", "TR", "PT")
_LINGERING_MS = 5000  # SUBSET-026 A.3.1


class _Family(NamedTuple):
    """The symbols for some values of M_TRACKCOND (ERA_ERTMS_015560 8.2.3.5, 8.2.3.6)."""

    kinds: tuple[int, ...]
    anywhere: str  # Announcements, whose place the device chooses.
    from_start: str = ""
    from_end: str = ""
    modes: tuple[str, ...] = _WITH_ORDERS  # SUBSET-026 4.7.2

    @property
    def symbols(self) -> list[str]:
        return f"{self.anywhere} {self.from_start} {self.from_end}".split()


_FAMILIES = (
    _Family((0,), "TC11", "TC10", modes=_SUPERVISED),
    _Family((1,), "TC37 DR05", "TC36", modes=_SUPERVISED),
    _Family((2,), "TC35", modes=_SUPERVISED),
    _Family((3,), "TC02 TC03", "TC01", "TC04 TC05"),
    _Family((4,), "", "TC12"),
    _Family((5,), "TC19 TC21", "", "TC20 TC22"),
    _Family((6,), "TC17 TC18"),
    _Family((7, 10), "TC15 TC16"),
    _Family((8,), "TC13 TC14"),
    _Family((9,), "TC06 TC07", "", "TC08 TC09"),
)
_FAMILY_OF = {symbol: family for family in _FAMILIES for symbol in family.symbols}
_VOLTAGE_OF = {f"TC{23 + n}": n // 2 for n in range(12)}
_MODES_OF = {symbol: family.modes for symbol, family in _FAMILY_OF.items()} | {
    **dict.fromkeys(_VOLTAGE_OF, _WITH_ORDERS),
    "LX01": _SUPERVISED,
    "LS01": ("LS",),
    "DR03": (*_WITH_ORDERS, "SB", "SR", "UN"),
}
_UNSUITABLE = {"unsuitable_loading_gauge": 0, "unsuitable_axle_load": 1, "unsuitable_traction": 2}
#: Each command to the train, with its value in force and the M_TRACKCOND that it serves.
_COMMANDS = {
    "pantograph": ("lowered", 3),
    "air_flaps": ("closed", 5),
    "regenerative_brake": ("inhibited", 6),
    "eddy_current_service_brake": ("inhibited", 7),
    "magnetic_shoe_brake": ("inhibited", 8),
    "main_switch": ("open", 9),
    "eddy_current_emergency_brake": ("inhibited", 10),
}


def calls_for(story: Story, command: str, t_ms: int) -> bool:
    """Whether a track condition can be the cause of that command. A loss of power can bring several."""
    kinds = [_COMMANDS[command][1]]
    if command in ("pantograph", "main_switch", "regenerative_brake"):
        if traction_changes(story, t_ms):
            return True
        kinds += [3, 9] if command != "pantograph" else []
    return any(areas(story, kinds, t_ms))


def _appearances(story: Story, names: Collection[str]) -> Iterator[tuple[str, Span]]:
    shown = story.display.map(
        lambda display: frozenset([*display["symbols"], *(one["reason"] for one in display["messages"])])
    )
    for before, span in shown.changes():
        if story.is_working(span.start_ms):
            yield from ((name, span) for name in sorted(span.value - before) if name in names)


def _may_be_at_end(story: Story, area: Area, t_ms: int) -> bool:
    """A later packet or a shorter authority can have moved the end (SUBSET-026 3.7.3, A.3.4)."""
    since = story.track.heard((12, 15, 68, 206), t_ms, area.heard.t_ms)
    moved = any(one.seq > area.heard.seq for one in since) or hazards.authority_may_shrink(story, t_ms)
    return moved or story.may_reach(area.heard, area.end_mm, t_ms)


def _is_due(story: Story, name: str, t_ms: int) -> bool:
    if name in _UNSUITABLE:
        packets = [one.packet for one in story.track.heard((70, 207), t_ms)]
        kinds = [entry["Q_SUITABILITY"] for one in packets for entry in one.get("suitabilities", ())]
        return _UNSUITABLE[name] in kinds
    if name == "LX01":
        return any(one.packet["Q_LXSTATUS"] for one in story.track.heard((88,), t_ms))
    if name in _VOLTAGE_OF:
        return any(voltage in (None, _VOLTAGE_OF[name]) for voltage in traction_changes(story, t_ms))
    family = _FAMILY_OF[name]
    given = areas(story, family.kinds, t_ms)
    if name in ("TC36", "TC37") and not story.pressed("tunnel_stopping_area", t_ms):  # 5.18.8.2
        return False
    if name in family.anywhere:
        return any(given)
    entered = (one for one in given if story.may_reach(one.heard, one.start_mm, t_ms, safe=True))
    return any(name in family.from_start or _may_be_at_end(story, one, t_ms) for one in entered)


@rule("3.12.2.4, 4.7.2, 5.16.1.4, 5.18", "2 s; the widest confidence interval of SUBSET-041 5.3.1.1")
def line_symbols(story: Story) -> Offences:
    """A track condition, crossing or unsuitable route is shown only if one of that very kind was given.

    It is shown only in its modes, and as entered or left only where the train can be that far.
    """
    for name, span in _appearances(story, {*_FAMILY_OF, *_VOLTAGE_OF, *_UNSUITABLE, "LX01"}):
        if not _is_due(story, name, span.start_ms + CLOCK_MS):
            yield Offence(span.start_ms, f"the DMI showed {name} with nothing there to cause it", [span.seq])
    for name in sorted({name for name, _ in _appearances(story, _MODES_OF)}):
        yield from _out_of_mode(story, name)


def _out_of_mode(story: Story, name: str) -> Offences:
    modes = (None, *_MODES_OF[name])
    for stray in strays(
        _showing(story, [name]),
        story.mode,
        lambda on, mode: not on or mode in modes,
        story.now_ms,
        when=story.is_working,
    ):
        yield stray.offence(f"the DMI showed {name} in {stray.truth.value}")


def _showing(story: Story, names: Collection[str]) -> Timeline[bool]:
    return story.display.map(lambda display: any(name in display["symbols"] for name in names))


def _figure(story: Story, name: str) -> Timeline[bool]:
    return story.speedometer.map(lambda meter: name in meter)


@rule("3.6.6.1, 4.4.19.1.4, 5.18.8.4", "2 s between two interfaces")
def line_figures(story: Story) -> Offences:
    """The LSSMA and the distance to a tunnel stopping area go with their symbols.

    The track kilometre is shown only on request. A node that gives no such figure is left to the scenarios.
    """
    for name, symbol in (("lssma_kmh", "LS01"), ("tunnel_distance_m", "TC37")):
        figure = _figure(story, name)
        if any(figure.during(0, story.now_ms)):
            for stray in strays(
                figure, _showing(story, [symbol]), bool.__eq__, story.now_ms, when=story.is_working
            ):
                yield stray.offence(f"{name} did not go with symbol {symbol}")
    for _, span in _figure(story, "geographical_position_m").changes():
        t_ms = span.start_ms + CLOCK_MS
        if span.value and not (
            story.pressed("geographical_position", t_ms) and story.track.heard((79,), t_ms)
        ):
            message = "the track kilometre was shown though it was not asked for, or not known"
            yield Offence(span.start_ms, message, [span.seq])


@rule("3.12.1.2.1, 3.12.1.5 b", "a command may come at any time, or never; it may stay 7 s after the symbols")
def line_commands(story: Story) -> Offences:
    """A command that is given for a track condition lasts to the end of the area, and is then taken back."""
    if story.stms or not story.track.heard((68, 206), story.now_ms):
        return
    for name, (in_force, kind) in _COMMANDS.items():
        shown = _showing(story, next(family for family in _FAMILIES if kind in family.kinds).symbols)
        command = story.commands.field(name).map(in_force.__eq__)
        for _, span in command.changes():
            t_ms = span.start_ms
            if span.value or not any(areas(story, [kind], t_ms)):
                continue
            goes_on = all(shown.during(t_ms, t_ms + SKEW_MS)) and story.is_working(t_ms)
            if goes_on and not any(_may_be_at_end(story, one, t_ms) for one in areas(story, [kind], t_ms)):
                yield Offence(
                    t_ms, f"{name} was taken back before the end of its track condition", [span.seq]
                )
        for _, span in shown.changes():
            t_ms = span.start_ms + _LINGERING_MS + SKEW_MS
            alone = len([*islice(areas(story, range(11), t_ms), 2)]) == 1 and not traction_changes(
                story, t_ms
            )
            if not span.value and alone and t_ms < min(span.end_ms, story.now_ms) and command.at(t_ms):
                message = f"{name} was still commanded when its track condition was over"
                yield Offence(t_ms, message, [span.seq, command.span_at(t_ms).seq], span.start_ms)


RULES = (line_symbols, line_figures, line_commands)
