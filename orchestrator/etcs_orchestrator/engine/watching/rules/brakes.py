"""Safety and cause: the commands to the train."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from etcs_orchestrator.engine.watching.rules.acknowledgements import may_be_overdue
from etcs_orchestrator.engine.watching.rules.line import calls_for
from etcs_orchestrator.engine.watching.rules.rule import Offence, Offences, rule, strays
from etcs_orchestrator.engine.watching.story import association, hazards
from etcs_orchestrator.engine.watching.story.connections import Stm
from etcs_orchestrator.engine.watching.story.reactions import may_find_error
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import Timeline, between, joined
from etcs_orchestrator.engine.watching.story.tolerances import CLOCK_MS, SKEW_MS, kmh, speed_error_kmh
from etcs_orchestrator.engine.watching.story.trackside import SPECIAL_DISTANCE
from etcs_orchestrator.text.names import ACK_REQUEST

_ALWAYS_BRAKED = ("TR", "SF", "NP")
_RELEASED_AT_REST = ("FS", "LS", "OS", "SR", "UN", "SH")
_AT_REST_MS = 3000 + SKEW_MS  # A request for an acknowledgement may have to wait for its turn.
_DATA_WINDOWS = ("train_data", "validation", "ntc_data", "ntc_selection", "sr_data")
# Each other command: its state at rest, the STM packet and variable that change it, and the value that does.
_COMMANDS = {
    "regenerative_brake": ("allowed", 129, "M_TIRB_CMD", 2),
    "magnetic_shoe_brake": ("allowed", 129, "M_TIMSH_CMD", 2),
    "eddy_current_service_brake": ("allowed", 129, "M_TIEDCBSB_CMD", 2),
    "eddy_current_emergency_brake": ("allowed", 129, "M_TIEDCBEB_CMD", 2),
    "pantograph": ("lifted", 130, "M_TIPANTO_CMD", 2),
    "air_flaps": ("open", 130, "M_TIFLAP_CMD", 2),
    "main_switch": ("closed", 130, "M_TIMS_CMD", 2),
    "traction_cut_off": (False, 130, "M_TITR_C_CMD", 1),
}


def _always_braked(story: Story) -> Timeline[str | None]:
    """The mode, for as long as it surely calls for the emergency brake."""
    held: Timeline[str | None] = Timeline(None)
    for span in story.mode.spans(0):
        # An isolated on-board is cut off from the brakes, with or without power (4.4.3.1.1).
        if span.value in _ALWAYS_BRAKED and span.start_ms >= 0 and not story.isolated.at(span.start_ms):
            held.add(span.start_ms, span.seq, span.value)
            # Only the driver ends a trip, and he does so before any record can show it.
            ends = [
                one.t_ms
                for one in between(story.actions, span.start_ms, span.end_ms)
                if one.value.get("acknowledge") == ACK_REQUEST["TR"] or one.value.get("press") == "isolate"
            ]
            end_ms = min((t_ms for t_ms in ends if t_ms >= span.end_ms - SKEW_MS), default=span.end_ms)
            held.add(end_ms - (0 if ends or span.value == "NP" else SKEW_MS), span.seq, None)
    return held


def _kept_in_post_trip(story: Story, brake: Timeline[str]) -> Offences:
    for span in (span for span in story.mode.spans(0) if span.value == "PT"):
        # By then the trip is no longer among the reasons.
        t_ms = span.start_ms + SKEW_MS + 1
        kept = brake.during(span.start_ms, t_ms) == ["applied"] and t_ms + SKEW_MS < span.end_ms
        if kept and not any(_reasons(story, "emergency_brake", t_ms)):
            yield Offence(t_ms, "the emergency brake was still commanded in PT", [span.seq], span.start_ms)


@rule("4.4.4.1.2, 4.4.5.1.2, 4.4.13.1.2, 4.4.14.1.2", "2 s to apply it and, in PT, to release it; no lapse")
def trip_brake(story: Story) -> Offences:
    """The emergency brake is commanded all through TR, SF and NP, and is released in PT."""
    held = _always_braked(story)
    brake = story.commands.field("emergency_brake")
    for stray in strays(
        brake, held, lambda state, mode: state == "applied" or not mode, story.now_ms, lead_ms=0
    ):
        message = f"the emergency brake was not commanded in {stray.truth.value}"
        yield Offence(stray.t_ms, message, [stray.shown.seq, stray.truth.seq])
    # The time to apply it is no excuse for letting it go again.
    for span in (span for span in held.spans(0) if span.value):
        early = brake.spans(span.start_ms, min(span.start_ms + SKEW_MS, span.end_ms - 1))
        for applied, released in pairwise(early):
            if applied.value == "applied" and applied.start_ms >= span.start_ms:
                message = f"the emergency brake was released in {span.value}"
                yield Offence(released.start_ms, message, [released.seq, span.seq])
    yield from _kept_in_post_trip(story, brake)


def stm_has_commanded(story: Story, number: int, variable: str, values: tuple[int, ...], t_ms: int) -> bool:
    """Whether an STM gave that command while active, in a mode that gives it access (SUBSET-035 5.3.1.1)."""
    modes = ("SN",) if number == 128 else ("SN", "SL", "NL")
    return any(
        packet[variable] in values
        and any(stm.active.during(fact.t_ms - story.stm_delay_ms, fact.t_ms + story.stm_delay_ms))
        and story.may_be(story.mode, modes, fact.t_ms)
        for stm in story.stms
        for fact, packet in stm.packets(number, t_ms)
    )


def _stm_is_missed(story: Story, stm: Stm, t_ms: int) -> bool:
    """SUBSET-035 10.3.3.3, 10.3.3.4"""
    serves = any(
        one is not False for one in association.serves(story, stm).during(t_ms - SKEW_MS, t_ms + SKEW_MS)
    ) and story.may_be(story.mode, ("SN",), t_ms)
    lacking = not all(stm.available.during(t_ms - story.stm_delay_ms, t_ms + story.stm_delay_ms))
    return (serves and lacking) or bool(stm.packets(18, t_ms))


def _overspeed(story: Story, t_ms: int) -> bool:
    pace = kmh(story.path.pace_range(t_ms - SKEW_MS, t_ms + CLOCK_MS)[1])
    limit = min(hazards.speed_limits_kmh(story, t_ms), default=600)
    return pace > 0 and pace + speed_error_kmh(pace) > limit


def _target(story: Story, t_ms: int) -> bool:
    if not story.path.pace_range(t_ms - SKEW_MS, t_ms + CLOCK_MS)[1]:
        return False
    return hazards.target_within(story, t_ms, hazards.braking_reach_mm(story, t_ms))


def unwanted_movement(story: Story, t_ms: int) -> bool:
    """SUBSET-026 3.14.2 to 3.14.4, 3.18.3.3.1, 4.4.14.1.3, 4.4.18.1.4"""
    from_ms, to_ms = t_ms - SKEW_MS, t_ms + CLOCK_MS
    low, high = story.path.speed_range(from_ms, to_ms)
    if low == high == 0:
        return False
    if any(display["window"] in _DATA_WINDOWS for display in story.display.during(from_ms, to_ms)):
        return True
    if story.may_be(story.mode, ("PT", "RV"), t_ms):
        return True
    # The set-up lets a train roll in SB. Any other value may have been replaced, or be for another country.
    only_set = len(story.track.heard((3, 203), to_ms)) == 1 and story.track.national_values(to_ms)[-1]
    if only_set and only_set["D_NVROLL"] == SPECIAL_DISTANCE and story.values_surely_taken(from_ms):
        return False
    forward = {("a", "forward"): low >= 0, ("b", "forward"): high <= 0}
    driven = all(
        forward.get((train["cab"], train["direction"])) for train in story.train.during(from_ms, to_ms)
    )
    return story.may_be(story.mode, ("SB",), t_ms) or not driven


def _text_calls_for_emergency_brake(story: Story, t_ms: int) -> bool:
    """SUBSET-026 3.12.3.4.7"""
    return any(one.packet["Q_TEXTCONFIRM"] == 3 for one in story.track.heard((72, 76), t_ms))


def _reasons(story: Story, name: str, t_ms: int, *, at_rest: bool = False) -> Iterator[object]:
    """Lazily, the cheapest first."""
    emergency, track = name == "emergency_brake", story.track
    yield story.may_be(story.mode, _ALWAYS_BRAKED, t_ms) and (
        emergency or story.may_be(story.mode, ("SF", "NP"), t_ms)
    )
    yield story.may_test_itself(t_ms) or story.seen.odometry_spoilt_ms <= t_ms
    yield unwanted_movement(story, t_ms) or _overspeed(story, t_ms) or _target(story, t_ms)
    yield name == "traction_cut_off" and "applied" in _brakes(story, t_ms)
    if emergency:
        yield stm_has_commanded(story, 128, "M_BIEB_CMD", (1,), t_ms)
        yield any(_stm_is_missed(story, stm, t_ms) for stm in story.stms)
        yield _text_calls_for_emergency_brake(story, t_ms)
        # It backs up a service brake that has failed or does not exist (3.14.1.2).
        failed = any(train["service_brake_failed"] for train in story.train.during(0, t_ms))
        if story.profile.service_brake and not failed:
            return
    yield stm_has_commanded(story, 128, "M_BISB_CMD", (0, 1), t_ms)
    yield story.train_data_inputs(t_ms + CLOCK_MS)  # 5.17.2.2 S2, S4
    yield may_be_overdue(story, t_ms)
    yield "none" in story.cab.during(t_ms - SKEW_MS, t_ms) and track.heard((41, 46, 72, 76), t_ms)
    yield not at_rest and may_find_error(
        story, t_ms + CLOCK_MS
    )  # Standstill ends these (3.14.1.6, 3.14.1.7).


def _brakes(story: Story, t_ms: int) -> list[str]:
    near = story.commands.during(t_ms - SKEW_MS, t_ms + SKEW_MS)
    return [commands[name] for commands in near for name in ("service_brake", "emergency_brake")]


@rule("3.13.10, 3.14; SUBSET-035 5.3.1.1", "2 s from the cause; any brake test before the first mission")
def brake_cause(story: Story) -> Offences:
    """Each brake command has something in the run that can call for it. A passive STM is no such thing."""
    for name in ("service_brake", "emergency_brake"):
        for _, span in story.commands.field(name).changes():
            if (
                span.value == "applied"
                and story.powered.at(span.start_ms)
                and not any(_reasons(story, name, span.start_ms))
            ):
                message = f"the {name.replace('_', ' ')} was commanded with nothing to cause it"
                yield Offence(span.start_ms, message, [span.seq])


def _kept_at_rest(story: Story, name: str) -> Offences:
    """What standstill does not end needs an acknowledgement, which the DMI has to ask for (3.14.1.8)."""
    brake = story.commands.field(name)
    if "applied" not in brake.during(0, story.now_ms):
        return

    def unexplained(
        state: str, moving: bool, cab: str, mode: str | None, display: dict[str, Any]
    ) -> str | None:
        idle = bool(display["symbols"]) and display["window"] == "none" and not display["awaiting_ack"]
        held = state == "applied" and not moving and cab != "none"
        return mode if held and idle and mode in _RELEASED_AT_REST else None

    for span in joined(unexplained, brake, story.moving, story.cab, story.mode, story.display).spans(0):
        from_ms = span.start_ms + SKEW_MS  # By then a crawl has ended.
        t_ms = from_ms + _AT_REST_MS
        if (
            span.value
            and t_ms + SKEW_MS < span.end_ms
            and not story.path.run_mm(from_ms, t_ms + SKEW_MS)
            and story.is_working(t_ms)
            and not any(_reasons(story, name, t_ms, at_rest=True))
        ):
            message = f"the {name.replace('_', ' ')} was kept at standstill with nothing to call for it"
            yield Offence(t_ms, message, [brake.span_at(t_ms).seq, span.seq], span.start_ms)


@rule("3.13.10.2, 3.14.1.3", "2 s, and 7 s to release at rest; a crawl under 0.5 m/s may count as standstill")
def brake_release(story: Story) -> Offences:
    """The emergency brake is released only at standstill, unless a national value or an STM allows more.
    At standstill, no brake outlasts its cause.
    """
    for name in ("service_brake", "emergency_brake"):
        yield from _kept_at_rest(story, name)
    for _, span in story.commands.field("emergency_brake").changes():
        t_ms = span.start_ms
        if span.value == "applied" or story.may_stand(t_ms) or not story.is_working(t_ms):
            continue
        stands_in = not story.profile.service_brake or any(
            one["service_brake_failed"] for one in story.train.during(0, t_ms)
        )
        # In place of the service brake it is released like that one (3.13.10.2.4, 4.4.18.1.6).
        allowed = story.may_be(story.mode, ("RV",), t_ms) or any(
            values["Q_NVEMRRLS"] or not values.get("Q_NVSBTSMPERM", values.get("Q_NVSRBKTRG", 1))
            for values in story.track.national_values(t_ms)
        )
        national = any(
            level in ("LNTC", None) for level in story.level.during(t_ms - SKEW_MS, t_ms + SKEW_MS)
        )
        other_mode = len(story.mode.during(t_ms - SKEW_MS, t_ms + SKEW_MS)) > 1
        in_trip = story.may_be(story.mode, ("TR",), t_ms)  # That is `trip_brake`'s to tell.
        if not (
            stands_in
            or allowed
            or national
            or other_mode
            or in_trip
            or any(stm.packets(18, t_ms) for stm in story.stms)
        ):
            yield Offence(t_ms, "the emergency brake was released while the train was moving", [span.seq])


@rule("SUBSET-034 2.3, 2.4; SUBSET-035 5.3.1.1", "2 s from the cause")
def command_cause(story: Story) -> Offences:
    """Any other command to the train follows its own track condition, a speed limit, or an active STM."""
    for name, (at_rest, number, variable, value) in _COMMANDS.items():
        for _, span in story.commands.field(name).changes():
            # One that is given during start-up needs its cause if it outlasts that.
            t_ms = story.tested_ms(span.start_ms)
            if name != "traction_cut_off" and story.actions:  # A brake test may come later, but no other.
                t_ms = min(t_ms, max(span.start_ms, story.actions[0].t_ms + SKEW_MS))
            if span.value == at_rest or t_ms >= span.end_ms or not story.is_working(t_ms):
                continue
            if name == "traction_cut_off":
                own = any(_reasons(story, name, t_ms))
            else:
                own = calls_for(story, name, t_ms)
            if not own and not stm_has_commanded(story, number, variable, (value,), t_ms):
                yield Offence(t_ms, f"{name} was commanded with nothing to cause it", [span.seq])


RULES = (trip_brake, brake_cause, brake_release, command_cause)
