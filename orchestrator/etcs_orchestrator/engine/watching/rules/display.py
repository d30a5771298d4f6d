"""Agreement: the DMI shows the level, mode, brakes and radio link that the other interfaces tell of."""

from collections.abc import Collection
from functools import partial
from typing import Any

from etcs_orchestrator.engine.watching.rules.rule import Offence, Offences, rule, strays
from etcs_orchestrator.engine.watching.story import conditions, hazards, parties
from etcs_orchestrator.engine.watching.story.status import Status, shown
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import NEVER, Timeline, joined
from etcs_orchestrator.engine.watching.story.tolerances import CLOCK_MS, SKEW_MS, kmh, speed_error_kmh
from etcs_orchestrator.text.names import ACK_REQUEST, LEVEL_SYMBOL, MODE_SYMBOL

Display = dict[str, Any]
WITHIN = "2 s between two interfaces"
_CONNECTION_TIMER_MS = 45_000  # SUBSET-026 A.3.1
_BRAKE_IS_SHOWN = ("SB", "SH", "FS", "LS", "SR", "OS", "UN", "TR", "PT", "SN", "RV")  # 4.7.2
_IN_MISSION = ("FS", "LS", "SR", "OS", "UN", "SN")
# ERA_ERTMS_015560 11.2: the modes in which a button can be enabled, and those in which the train must stand.
_BUTTONS: dict[str, tuple[Collection[str], Collection[str]]] = {
    "start": (("SB", "PT", "SR"), ("SB", "PT")),
    "shunting": 2 * (("SB", "PT", *_IN_MISSION),),
    "exit_shunting": 2 * (("SH",),),
    "continue_shunting": (("SH",), ()),
    "non_leading": 2 * (("SB", "SH", "FS", "LS", "SR", "OS"),),
    "override": (("SB", "SH", "PT", *_IN_MISSION), ()),
    "speed_info": (("SH", "SR", "OS"), ()),
    "train_data": 2 * (("SB", *_IN_MISSION),),
    "level": 2 * (("SB", "NL", *_IN_MISSION),),
    "driver_id": (("SB", "SH", "NL", *_IN_MISSION), ()),
    "running_number": (("SB", "NL", *_IN_MISSION), ()),
    "rbc_contact": (("SB", "FS", "LS", "SR", "OS", "NL", "PT"), ()),
    "adhesion": (("SB", *_IN_MISSION), ()),
    "train_integrity": 2 * (("SB", "FS", "LS", "SR", "OS", "PT"),),
    "sr_data": 2 * (("SR",),),
    **dict.fromkeys(("set_vbc", "remove_vbc"), 2 * (("SB",),)),
    **dict.fromkeys(
        ("last_rbc", "short_number", "radio_network"), 2 * (("SB", "FS", "LS", "SR", "OS", "NL", "PT"),)
    ),
    "geographical_position": (("SB", "FS", "LS", "SR", "OS", "NL", "UN", "TR", "PT"), ()),
    "tunnel_stopping_area": (("FS", "LS", "OS"), ()),
}


def _text(names: list[str]) -> str:
    return " and ".join(names) or "none"


def _is_ready_to_show(story: Story, t_ms: int) -> bool:
    return story.is_working(t_ms) and not story.may_be_lighting_up(t_ms)


@rule("4.7.2", WITHIN)
def shown_status(story: Story) -> Offences:
    """An open desk shows one mode and, once it is known, one level: those on record."""

    def due(status: Status, cab: str, level_chosen: bool) -> tuple[Status, bool, bool]:
        lit = cab != "none" and status.mode in MODE_SYMBOL
        return status, lit, lit and status.mode != "SF" and (level_chosen or status.mode != "SB")

    def mode_fits(names: list[str], truth: tuple[Status, bool, bool]) -> bool:
        return names == [truth[0].mode] or (not names and not truth[1]) or truth[0].mode is None

    def level_fits(names: list[str], truth: tuple[Status, bool, bool]) -> bool:
        return names == [truth[0].level] or (not names and not truth[2]) or truth[0].level is None

    # In start of mission the level is not valid again until the driver has left its window behind (5.4.5.3).
    chosen = story.display.map(
        lambda display: "start" in display["enabled"] or bool(display["awaiting_ack"] in MODE_SYMBOL)
    )
    truth = joined(due, story.status, story.cab, chosen)
    for what, symbols, fits in (("mode", MODE_SYMBOL, mode_fits), ("level", LEVEL_SYMBOL, level_fits)):
        names = story.display.map(partial(shown, symbols=symbols))
        for stray in strays(names, truth, fits, story.now_ms, when=partial(_is_ready_to_show, story)):
            level, mode = stray.truth.value[0]
            yield stray.offence(f"the DMI showed {_text(stray.shown.value)} as the {what} in {level}-{mode}")
    ntcs = story.display.map(lambda display: ("LE02" in display["symbols"], display.get("level_ntc")))
    for stray in strays(
        ntcs,
        story.ntc,
        lambda ntc, true: ntc[1] == (true if ntc[0] else None),
        story.now_ms,
        when=story.is_working,
    ):
        yield stray.offence(
            f"the DMI named NTC {stray.shown.value[1]}, where the level's was {stray.truth.value}"
        )
    if not story.profile.recorder:
        yield from _dark_at_an_open_desk(story)


def _dark_at_an_open_desk(story: Story) -> Offences:
    def must_be_lit(t_ms: int) -> bool:
        return _is_ready_to_show(story, t_ms) and not story.pressed("isolate", t_ms)

    has_mode = story.display.map(lambda display: bool(shown(display, MODE_SYMBOL)))
    for stray in strays(
        has_mode, story.cab, lambda lit, cab: lit or cab == "none", story.now_ms, when=must_be_lit
    ):
        yield stray.offence("the DMI showed no mode at an open desk")


@rule("3.14.1.9, 4.7.2", f"{WITHIN}, or the profile's Ts8 where an STM brakes")
def shown_brake(story: Story) -> Offences:
    """The brake symbol is shown while a brake is commanded, and only then."""
    braking = story.commands.map(
        lambda commands: "applied" in (commands["service_brake"], commands["emergency_brake"])
    )
    truth = joined(lambda *both: both, braking, story.lit(_BRAKE_IS_SHOWN))
    symbol = story.display.map(lambda display: "ST01" in display["symbols"])
    lag_ms = story.stm_delay_ms if story.stms else SKEW_MS
    for stray in strays(
        symbol,
        truth,
        lambda on, true: true[0] if on else not all(true),
        story.now_ms,
        lag_ms,
        when=story.is_in_service,
    ):
        yield stray.offence(
            "the DMI showed the brake symbol with no brake commanded"
            if stray.shown.value
            else "the DMI did not show the brake symbol while a brake was commanded"
        )


@rule("3.5.7.5", f"{WITHIN}; the 45 s of the connection status timer")
def shown_connection(story: Story) -> Offences:
    """The symbol of the radio connection says "up" only while it is, and "lost" only after a failure."""
    up: list[Timeline[str]] = []
    for call in story.calls.all:
        lost = call.ending is not None and not call.ending.own
        line = Timeline("none", [(call.t_ms, call.opening.seq, "calling")])
        if call.accepted_ms < NEVER:
            line.add(call.accepted_ms, call.opening.seq, "up")
            if (aside_ms := parties.aside_ms(story, call)) < call.end_ms:
                line.add(aside_ms, call.opening.seq, "aside")
        if call.end_ms < NEVER:
            # After T_NVCONTACT a device drops the connection itself, and sets it up again (3.16.3.4.3).
            lingers = call.accepted_ms < NEVER and (lost or call.first_sent(156) == NEVER)
            line.add(call.end_ms, call.opening.seq, "lost" if lingers else "none")
            line.add(call.end_ms + _CONNECTION_TIMER_MS + SKEW_MS, call.opening.seq, "none")
        up.append(line)
    truth = joined(lambda lit, *states: (lit, frozenset(states)), story.lit(_BRAKE_IS_SHOWN), *up)

    def fits(on: bool, true: tuple[bool, frozenset[str]]) -> bool:
        lit, states = true
        return bool(states & {"up", "lost", "aside"}) if on else not lit or states - {"none"} != {"up"}

    symbol = story.display.map(lambda display: "ST03" in display["symbols"])
    for stray in strays(symbol, truth, fits, story.now_ms, when=story.is_working):
        was = "no connection was" if stray.shown.value else "a connection was"
        yield stray.offence(
            f"the DMI {'showed' if stray.shown.value else 'did not show'} ST03 while {was} up"
        )
    for _, span in story.display.map(lambda display: "ST04" in display["symbols"]).changes():
        calls = [call for call in story.calls.all if call.t_ms <= span.start_ms]
        failed = any(call.accepted_ms > call.t_ms + SKEW_MS or call.end_ms <= span.start_ms for call in calls)
        if span.value and not failed and not story.may_be(story.mode, ("SB",), span.start_ms):
            yield Offence(span.start_ms, "the DMI showed ST04 though no connection had failed", [span.seq])


def _has_the_means(story: Story, button: str, t_ms: int) -> bool:
    """What a button needs beyond the mode and standstill."""
    from_ms, to_ms = t_ms - SKEW_MS, t_ms + CLOCK_MS
    match button:
        case "non_leading":
            return any(train["non_leading"] for train in story.train.during(from_ms, to_ms))
        case "continue_shunting":
            return any(train["passive_shunting"] for train in story.train.during(from_ms, to_ms))
        case "adhesion":
            return any(one["Q_NVDRIVER_ADHES"] for one in story.track.national_values(to_ms))
        case "start":
            in_sr = story.surely(story.mode, ("SR",), from_ms, t_ms + SKEW_MS)
            return bool(story.entries("train_data", to_ms)) and (
                not in_sr or story.may_be(story.level, ("L2", "L3"), t_ms)
            )
        case "override":
            pace = kmh(story.path.pace_range(from_ms, to_ms)[0])
            return any(
                pace - speed_error_kmh(pace) <= 5 * one["V_NVALLOWOVTRP"]
                for one in story.track.national_values(to_ms)
            )
        case "last_rbc":
            return bool(story.contacts(to_ms)) or story.pressed("short_number", to_ms)
        case "geographical_position":
            return bool(story.track.heard((79,), to_ms))
        case "tunnel_stopping_area":
            return any(conditions.areas(story, [1], to_ms))
        case "track_ahead_free":
            return bool(story.track.messages((34,), to_ms))
    return True


@rule("4.7.2; ERA_ERTMS_015560 11.2", f"{WITHIN}; a crawl under 0.5 m/s may count as standstill")
def buttons(story: Story) -> Offences:
    """No button is enabled in a mode, at a speed or without an input that rules it out."""
    enabled = story.display.map(lambda display: frozenset(display["enabled"]))
    for span in (span for span in enabled.spans(0) if span.value):
        # It is enough to look where the buttons change, and just after whatever should change them.
        changes = [
            one.start_ms
            for line in (story.mode, story.moving)
            for one in line.spans(span.start_ms, span.end_ms)
        ]
        times = [span.start_ms, *(t_ms + SKEW_MS + 1 for t_ms in changes)]
        for t_ms in (
            t_ms for t_ms in times if span.start_ms <= t_ms < span.end_ms and story.is_working(t_ms)
        ):
            near, may_stand = story.mode.during(t_ms - SKEW_MS, t_ms + SKEW_MS), story.may_stand(t_ms)
            for button in sorted(span.value):
                offered, standing = _BUTTONS.get(button, (MODE_SYMBOL, ()))
                modes = [mode for mode in near if mode in offered and (may_stand or mode not in standing)]
                if not ((modes or None in near) and _has_the_means(story, button, t_ms)):
                    pace = kmh(story.path.pace_range(t_ms, t_ms)[1])
                    message = f"button {button} was enabled in {story.mode.at(t_ms)} at {pace:.0f} km/h"
                    yield Offence(t_ms, message, [span.seq], t_ms - SKEW_MS)


@rule("3.13.10.3, 3.13.10.4", "2 s of age; 2 to 12 km/h (SUBSET-041 5.3.1.2)")
def shown_limits(story: Story) -> Offences:
    """The permitted speed is no higher than any that the train was given, and the status fits the speed."""
    for _, span in story.speedometer.map(
        lambda meter: (meter.get("permitted_kmh"), meter["status"])
    ).changes():
        (permitted, status), t_ms = span.value, span.start_ms
        if (permitted is None and status == "normal") or not story.is_working(t_ms):
            continue
        limits = hazards.speed_limits_kmh(story, t_ms)
        needs_no_target = status == "normal" and permitted >= min(limits, default=600) - 1
        target = not needs_no_target and hazards.target_within(
            story, t_ms, hazards.braking_reach_mm(story, t_ms, max(limits, default=0))
        )
        pace = kmh(story.path.pace_range(t_ms - SKEW_MS, t_ms + CLOCK_MS)[1])
        lowest = 0 if target else min(limits, default=600)
        highest = max(story.maximum_speeds(t_ms) or [600])
        if permitted is not None and not lowest - 1 <= permitted <= min(highest, max(limits, default=600)):
            yield Offence(
                t_ms, f"the DMI showed {permitted} km/h as permitted, which no restriction gives", [span.seq]
            )
        elif (
            status not in ("normal", "indication")
            and pace + speed_error_kmh(pace) <= (permitted or lowest)
            and not target
        ):
            yield Offence(t_ms, f"the DMI showed status {status} at {pace:.0f} km/h", [span.seq])
        elif status == "indication" and not target and len(set(limits)) < 2:
            yield Offence(t_ms, "the DMI showed status indication with no target ahead", [span.seq])


@rule("ERA_ERTMS_015560 5.4.1", "None: this is within one frame")
def shown_request(story: Story) -> Offences:
    """One request for an acknowledgement is shown at a time, and it is the one that the DMI awaits."""
    requests = {*ACK_REQUEST.values()}
    for _, span in story.display.changes():
        display = span.value
        asked, awaited = sorted(requests.intersection(display["symbols"])), display["awaiting_ack"]
        if awaited == "text":
            national = [one["to_acknowledge"] for one in display.get("stm_objects", {}).get("texts", ())]
            agrees = not asked and (display["texts"] or display["messages"] or any(national))
        elif awaited == "ST01":
            agrees = not asked and awaited in display["symbols"]
        else:
            agrees = asked == [awaited] * bool(awaited)
        if not agrees:
            message = (
                f"the DMI awaited the acknowledgement of {awaited or 'nothing'}, but asked for {_text(asked)}"
            )
            yield Offence(span.start_ms, message, [span.seq])
        if ("announced_ntc" in display) != bool({"LE08", "LE09"} & {*display["symbols"]}):
            yield Offence(span.start_ms, "announced_ntc did not go with a symbol LE08 or LE09", [span.seq])


RULES = (shown_status, shown_brake, shown_connection, shown_limits, shown_request, buttons)
