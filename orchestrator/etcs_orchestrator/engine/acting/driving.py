"""Moves the train, and knows when the device may and must think that it has reached a place."""

from bisect import bisect_left
from collections.abc import Callable

from etcs_orchestrator.engine.carrying.trace import by_time
from etcs_orchestrator.engine.lab import REQUEST_MS, Cause, Lab, Place, Script
from etcs_orchestrator.engine.problems import Undecided, Unmet
from etcs_orchestrator.scenario.actions import Drive
from etcs_orchestrator.scenario.expressions import ORIGIN, PLACES, Location
from etcs_orchestrator.text.quantities import MAX_RUN_MS
from etcs_proto.v1 import node_pb2 as pb

# Under every default mode speed, and slow enough that the 12 m between the estimated and the max safe
# front end take longer than a device has to respond.
CRUISE_MM_S = 5000
_NORMAL_BRAKING_MM_S2 = 1000
_POOR_BRAKING_MM_S2 = 100
_NEARLY_STILL_MM_S = 500
_BALISE_ACCURACY_MM = 1000  # SUBSET-036 4.2.10.2
_COARSEST_SCALE_MM = 10_000
_FACING = {pb.CAB_A: 1, pb.CAB_B: -1}
_NO_BACKING_IN = ("FS", "LS", "SR", "OS")  # SUBSET-026 4.5.2, 3.14.3


def order(lab: Lab, given: pb.TrainOrder, text: str) -> Script[Cause]:
    facing = _FACING.get(given.cab, lab.track.facing)
    if facing != lab.track.facing and not lab.seen.motion.speed_mm_s:
        lab.track.ordered_speed_mm_s = 0  # Whatever halted the train has cancelled that order.
    lab.track.facing = facing
    return (yield from lab.send("odometry", pb.Frame(train_order=given), text))


def braking(lab: Lab) -> bool:
    commands = lab.seen.state("tiu")
    return "applied" in (commands["service_brake"], commands["emergency_brake"])


def way_of_travel(lab: Lab) -> int:
    """The direction of the last order; forward if that was to stand."""
    ordered = lab.track.ordered_speed_mm_s
    return (1 if ordered > 0 else -1) if ordered else lab.track.facing


def _kmh(lab: Lab, speed: int) -> str:
    return f"{lab.track.axis * speed * 0.0036:.0f} km/h"


def _held(lab: Lab, goal: str, how: str) -> Exception:
    """A device that stops a train which may not go that way has done nothing wrong."""
    if way_of_travel(lab) != lab.track.facing and lab.mode in _NO_BACKING_IN:
        return Undecided(
            f"the train cannot reach {goal} backwards in {lab.mode} (SUBSET-026 3.14.3); "
            "a speed is positive the way that the cab of 'start' faces"
        )
    held = lab.seen.channels["tiu"][-1].seq
    return Unmet(f"the train to reach {goal}", f"it was {how}; {lab.situation()}", [held] if held else [])


def _crawling(lab: Lab) -> bool:
    """A device may call this standstill, and release its brakes."""
    return abs(lab.seen.motion.speed_mm_s) <= _NEARLY_STILL_MM_S


def _order_cancelled(lab: Lab) -> bool:
    """A brake has come and gone since the last order, and has left the train rolling."""
    if not lab.seen.motion.speed_mm_s or lab.seen.channels["tiu"][-1].t_ms < lab.track.ordered_ms:
        return False
    if braking(lab):
        return False
    sights = lab.seen.channels["tiu"]
    since = sights[max(0, bisect_left(sights, lab.track.ordered_ms, key=by_time) - 1) : -1]
    return any("applied" in (one.value["service_brake"], one.value["emergency_brake"]) for one in since)


def _speed_order(lab: Lab, speed: int, acceleration: int, towed: bool) -> pb.TrainOrder:
    """Here and below, a speed is positive the way that cab A faces."""
    cab = lab.seen.state("train")["cab"]
    drive = pb.Drive(speed_mm_s=speed, acceleration_mm_s2=acceleration, towed=towed or cab == "none")
    given = pb.TrainOrder(drive=drive)
    if speed and not drive.towed:
        given.direction = pb.DIRECTION_FORWARD if (speed > 0) == (cab == "a") else pb.DIRECTION_BACKWARD
    if not speed and lab.track.sliding:
        given.emergency_brake_mm_s2, lab.track.sliding = _NORMAL_BRAKING_MM_S2, False
    lab.track.ordered_speed_mm_s, lab.track.ordered_ms = speed, lab.next_ms
    return given


def post_speed(lab: Lab, speed: int, acceleration: int) -> None:
    lab.board.post("odometry", pb.Frame(train_order=_speed_order(lab, speed, acceleration, False)))


def resume(lab: Lab) -> Script[Cause]:
    """Leaves the speed to the profile of the line."""
    lab.track.piloted = True
    yield lab.next_ms
    return Cause.instant("the return to the speed profile", lab.now_ms)


def set_speed(lab: Lab, speed: int, acceleration: int = 1000, towed: bool = False) -> Script[Cause]:
    lab.track.piloted = False
    given = _speed_order(lab, speed, acceleration, towed)
    return (yield from order(lab, given, f"the order to run at {_kmh(lab, speed)}"))


def slide(lab: Lab) -> Script[None]:
    """Gets up to speed on a rail so poor that a tripped train goes on for 50 s."""
    yield from reach_speed(lab, lab.track.ordered_speed_mm_s or CRUISE_MM_S * lab.track.facing)
    lab.track.sliding = True
    yield from order(lab, pb.TrainOrder(emergency_brake_mm_s2=_POOR_BRAKING_MM_S2), "poor adhesion")


def roll(lab: Lab, way: int) -> Script[list[int]]:
    """Sees to it that the train moves that way, unless a brake decides."""
    ordered = lab.track.ordered_speed_mm_s
    under_way = ordered * way > 0 and lab.seen.motion.speed_mm_s * way > 0
    if braking(lab) or (under_way and not (_crawling(lab) and _order_cancelled(lab))):
        return []
    line, track = lab.plan.line, lab.track
    if lab.attendant and line and line.speeds and way == track.axis == track.facing and lab.mode != "PT":
        return (yield from resume(lab)).evidence
    cause = yield from set_speed(lab, ordered if ordered * way > 0 else CRUISE_MM_S * way)
    return cause.evidence


def move_until(lab: Lab, arrived: Callable[[], object], goal: str) -> Script[None]:
    """Waits for the moving train. One that the device halts on the way does not get there."""
    while not arrived():
        cancelled = not lab.track.piloted and _order_cancelled(lab)
        if cancelled and (_crawling(lab) or not lab.track.ordered_speed_mm_s):
            yield from set_speed(lab, 0)  # The driver completes the stop.
        elif lab.seen.motion.speed_mm_s:
            yield MAX_RUN_MS
        elif not (yield from lab.until(lambda: lab.seen.motion.speed_mm_s, REQUEST_MS)):
            at_signal = lab.track.piloted and lab.now_ms <= lab.track.held_until_ms + REQUEST_MS
            if not at_signal:
                raise _held(lab, goal, "halted")


def reach_speed(lab: Lab, speed: int, acceleration: int = 1000, towed: bool = False) -> Script[Cause]:
    cause = yield from set_speed(lab, speed, acceleration, towed)
    goal = _kmh(lab, speed) if speed else "standstill"
    # A brake cancels the order, and after its release the train would run on too slowly for ever.
    change = abs(lab.seen.motion.speed_mm_s - speed)
    deadline = lab.now_ms + 1000 * change // (acceleration or 1000) + REQUEST_MS if speed else MAX_RUN_MS

    def near(margin: int) -> bool:
        missing = abs(lab.seen.motion.speed_mm_s - speed) > margin
        if missing and lab.now_ms > deadline:
            raise _held(lab, goal, "held back")
        return not missing

    # A device may call a crawl standstill.
    yield from move_until(lab, lambda: near(_NEARLY_STILL_MM_S), goal)
    open_ms = lab.now_ms
    yield from move_until(lab, lambda: near(0), goal)
    return Cause(goal, cause.start_ms, open_ms, lab.now_ms, [*cause.evidence, *lab.seen.last_motion])


def stop(lab: Lab) -> Script[None]:
    if lab.seen.motion.speed_mm_s or lab.track.ordered_speed_mm_s or lab.track.piloted:
        yield from reach_speed(lab, 0)


def _behind_is_towards_b(lab: Lab) -> bool:
    """Whether the scenario drives from cab B as cab A sees it: by negative speeds, to places behind."""
    speeds = (action.drive.speed or 0 for action in lab.plan.actions if action.drive)
    return lab.track.facing < 0 < lab.track.axis and any(speed < 0 for speed in speeds)


def _on_the_line(lab: Lab, position: int) -> Place:
    """The device measures from where a message has named that position, and else from the last group."""
    track = lab.track
    position_mm = track.places.get(ORIGIN, Place(0, 0)).position_mm + track.axis * position
    last = next(reversed(track.groups.values()), None)
    named = (one for one in track.places.values() if abs(one.position_mm - position_mm) <= _COARSEST_SCALE_MM)
    references = [last.position_mm if last else 0, *(one.reference_mm for one in named)]
    return Place(position_mm, max(references, key=lambda reference_mm: abs(position_mm - reference_mm)))


def place(lab: Lab, where: Location) -> Place:
    if where.place == ORIGIN:
        return _on_the_line(lab, where.offset_mm)
    if where.place is None and where.offset_mm < 0 and _behind_is_towards_b(lab):
        return Place(lab.seen.motion.front_mm + where.offset_mm, lab.seen.motion.front_mm)
    if where.place is None:
        return Place(lab.front_mm + lab.track.facing * where.offset_mm, lab.front_mm)
    if where.place not in lab.track.places:
        raise Undecided(f"no message has said where '{where.place}' is")
    known = lab.track.places[where.place]
    return Place(known.position_mm + lab.track.facing * where.offset_mm, known.reference_mm)


def _bounds(lab: Lab, target: Place, front: str) -> tuple[int, int]:
    """The true positions of the front between which that front end of a correct device passes the place."""
    travelled = abs(target.position_mm - target.reference_mm)
    measuring = _BALISE_ACCURACY_MM + travelled * 2 // 100  # The odometry node states 2 %.
    # SUBSET-041 5.3.1.1 lets the device add up to 5 m + 5 % to that.
    widest = measuring + 5000 + travelled * 5 // 100
    accuracy = lab.track.location_accuracy_mm
    first, last = {
        "exact": (0, 0),
        "estimated": (-measuring, measuring),
        "max_safe": (-accuracy - widest, -accuracy + _BALISE_ACCURACY_MM),
        "min_safe": (accuracy - _BALISE_ACCURACY_MM, accuracy + widest),
    }[front.removesuffix("_rear")]
    return target.position_mm + lab.track.facing * first, target.position_mm + lab.track.facing * last


def _cross(lab: Lab, across: Callable[[], bool], goal: str, front: str) -> Script[int]:
    """Runs through the stretch in which the device may find the place passed; gives the time it must have.

    Passing with the min safe front end ends in a brake, which may halt the train inside that stretch.
    The device has then found the place passed, at the instant that it braked.
    """
    if front == "min_safe" and not braking(lab):
        yield from move_until(lab, lambda: across() or braking(lab), goal)
        braked_ms = lab.now_ms
        yield from move_until(lab, lambda: across() or not lab.seen.motion.speed_mm_s, goal)
        return lab.now_ms if across() else braked_ms
    yield from move_until(lab, across, goal)
    return lab.now_ms


def _way_to(lab: Lab, where: Location) -> int | None:
    """The direction that a location calls for, whatever the last order was."""
    if where.place is None and where.offset_mm < 0:
        return -1 if _behind_is_towards_b(lab) else -lab.track.facing
    return lab.track.facing if lab.track.facing != lab.track.axis and lab.mode != "PT" else None


def drive_to(lab: Lab, where: Location, front: str | None = None) -> Script[Cause | None]:
    """None if the train is past that place already, and so nothing new happens."""
    front = front or PLACES.get(where.place or "", "exact")
    target = place(lab, where)
    if where.place == "eoa" and front == "min_safe" and lab.level == "L1":
        target.position_mm += lab.track.facing * lab.antenna_offset_mm  # 4.6.3 [12] goes by the antenna.
    if front == "min_safe_rear":
        target.position_mm += lab.track.facing * lab.track.train_length_mm
    way = _way_to(lab, where) or way_of_travel(lab)
    earliest, latest = sorted(way * bound for bound in _bounds(lab, target, front))
    if way * lab.front_mm >= latest:
        return None
    end = front if front.endswith("_rear") else f"{front}_front"
    goal = str(where) if front == "exact" else f"{where} with its {end.replace('_', ' ')} end"
    start_ms, inside = lab.next_ms, way * lab.front_mm >= earliest
    evidence = yield from roll(lab, way)
    yield from move_until(lab, lambda: way * lab.front_mm >= earliest, goal)
    open_ms = min(lab.now_ms, lab.cause.open_ms) if inside else lab.now_ms
    due_ms = yield from _cross(lab, lambda: way * lab.front_mm >= latest, goal, front)
    evidence += lab.seen.last_motion
    return Cause(f"the train reaching {goal}", min(start_ms, open_ms), open_ms, due_ms, evidence)


def drive(lab: Lab, given: Drive) -> Script[Cause | None]:
    track = lab.track
    if given.resume:
        return (yield from resume(lab))
    speed = CRUISE_MM_S * track.facing if given.speed is None else given.speed * track.axis
    if given.to and track.facing != track.axis:
        # From the other cab, the location decides the direction.
        speed = abs(speed) * (_way_to(lab, given.to) or track.facing)
    if given.reach:
        return (yield from reach_speed(lab, speed, given.acceleration, given.towed))
    if given.to is None:
        return (yield from set_speed(lab, speed, given.acceleration, given.towed))
    if given.speed is not None or given.towed:
        yield from set_speed(lab, speed, given.acceleration, given.towed)
    return (yield from drive_to(lab, given.to, given.front))
