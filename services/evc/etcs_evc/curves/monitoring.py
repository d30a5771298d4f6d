"""Ceiling, target and release speed monitoring: commands, statuses and what is displayed (3.13.10)."""

from enum import IntEnum
from math import inf
from typing import Literal, NamedTuple

from etcs_evc.curves.limits import Approach, Motion, Target
from etcs_evc.curves.plan import Plan

Kind = Literal["CSM", "TSM", "RSM"]
#: "EB for SB" is the emergency brake in place of the service brake, and is revoked like it (3.13.10.2.4).
Command = Literal["TCO", "SB", "EB for SB", "EB"]


class Status(IntEnum):
    """In their order of precedence (tables 7, 12 and 15)."""

    NORMAL = 0
    INDICATION = 1
    OVERSPEED = 2
    WARNING = 3
    INTERVENTION = 4


class Sample(NamedTuple):
    """The train at one instant."""

    motion: Motion
    #: The estimated and the max safe front end.
    front: float
    max_front: float
    #: 3.13.10.2.8
    v_mrsp: float

    def front_for(self, way: Approach) -> float:
        return self.front if way.target.kind == "eoa" else self.max_front


class State(NamedTuple):
    kind: Kind = "CSM"
    status: Status = Status.NORMAL
    commands: frozenset[Command] = frozenset()
    #: The most restrictive displayed target; None in ceiling speed monitoring.
    mrdt: Target | None = None
    #: The list of supervised targets when this state was reached.
    targets: tuple[Target, ...] = ()


class _Row(NamedTuple):
    #: The estimated speed is above the first of these ceiling limits, and not above the second.
    above: str | None
    up_to: str | None
    #: The train is beyond this limit of a target, and above the target's speed for that limit.
    beyond: str | None
    #: It is not beyond this one.
    short_of: str | None
    command: Command | None
    status: Status


#: Table 5
_CEILING = (
    _Row("p", None, None, None, None, Status.OVERSPEED),  # t2
    _Row("w", None, None, None, None, Status.WARNING),  # t3
    _Row("sbi", None, None, None, "SB", Status.INTERVENTION),  # t4
    _Row("ebi", None, None, None, "EB", Status.INTERVENTION),  # t5
)
#: Tables 8 and 9. Rows that differ only in the pre-indication display area are one here.
_TARGET = (
    _Row(None, "p", "i", None, None, Status.INDICATION),  # t3
    _Row(None, "p", "p", None, None, Status.OVERSPEED),  # t4
    _Row("p", "w", None, "w", None, Status.OVERSPEED),  # t5, t6
    _Row(None, "w", "w", None, "TCO", Status.WARNING),  # t7
    _Row("w", "sbi", None, "sbi", "TCO", Status.WARNING),  # t8, t9
    _Row(None, "sbi", "sbi", None, "SB", Status.INTERVENTION),  # t10
    _Row("sbi", "ebi", None, "ebi", "SB", Status.INTERVENTION),  # t11, t12
    _Row(None, "ebi", "ebi", None, "EB", Status.INTERVENTION),  # t13
    _Row("ebi", None, None, None, "EB", Status.INTERVENTION),  # t14, t15
)
_BRAKES: frozenset[Command] = frozenset({"SB", "EB for SB", "EB"})
_NOTHING: frozenset[str] = frozenset()


def monitor(before: State, plan: Plan, sample: Sample) -> State:
    """The state that follows another."""
    kind = _kind(before, plan, sample)
    at_ease = kind == before.kind == "CSM" and not (before.status or before.commands or before.mrdt)
    if at_ease and sample.motion.speed <= sample.v_mrsp and before.targets == plan.targets:
        return before  # Most cycles are like this.
    commands = before.commands
    if before.kind == "TSM" and kind != "TSM":
        commands -= {"TCO"} if kind == "CSM" else {"TCO", "SB", "EB for SB"}  # 3.13.10.6.3, 3.13.10.6.4
    mrdt = None if kind == "CSM" else most_restrictive_target(plan, sample, kind).target
    state = State(kind, before.status, commands, mrdt, plan.targets)
    if kind == "RSM":
        return _at_release_speed(state, plan, sample)
    if kind == "CSM":
        return _under_ceiling(state, plan, sample)
    return _towards_targets(state, plan, sample, new_mrdt=_displayed(mrdt) != _displayed(before.mrdt))


def _kind(before: State, plan: Plan, sample: Sample) -> Kind:
    """Table 16"""
    updated = plan.targets != before.targets
    if plan.release and (plan.release.reached(sample.front, sample.max_front)):
        return "RSM"
    if plan.release and before.kind == "RSM" and not updated:
        return "RSM"
    if before.kind == "TSM" and not updated:
        return "TSM"
    for way, location in plan.pre_indications.items():
        if sample.front_for(way) > location:
            return "TSM"
    return "CSM"


def most_restrictive_target(plan: Plan, sample: Sample, kind: Kind) -> Approach:
    """3.13.10.4.2, 3.13.10.5.3"""

    def rank(way: Approach) -> tuple[float, float, float]:
        return (
            way.permitted_speed(sample.front_for(way), sample.motion),
            way.target.speed,
            way.target.location,
        )

    ways = plan.stops if kind == "RSM" else plan.approaches
    return ways[0] if len(ways) == 1 else min(ways, key=rank)


def _displayed(target: Target | None) -> object:
    """To the driver, EOA and SvL are one target."""
    return "stop" if target and target.kind in ("eoa", "svl") else target


def _ceiling_speeds(plan: Plan, speed: float) -> dict[str | None, float]:
    fixed = plan.braking.fixed
    margins = {"w": fixed.warning, "sbi": fixed.sbi, "ebi": fixed.ebi}
    return {"i": speed, "p": speed, **{name: margin.above(speed) for name, margin in margins.items()}}


def _end_speed(plan: Plan, target: Target) -> float:
    """V_target, or V_release where the tables have that (3.13.10.4.13)."""
    return plan.release.speed if plan.release and target.kind in ("eoa", "svl") else target.speed


def _beyond(plan: Plan, way: Approach, sample: Sample) -> frozenset[str]:
    """The braking to target limits that the train exceeds, both in location and in speed."""
    speed, end = sample.motion.speed, _end_speed(plan, way.target)
    if speed <= end:
        return _NOTHING
    limits, front = way.limits(sample.motion), sample.front_for(way)
    if front <= limits.i:
        return _NOTHING
    least = _ceiling_speeds(plan, end) if way.target.kind in ("mrsp", "loa") else {}
    passed = (name for name, location in zip(limits._fields, limits, strict=True) if front > location)
    return frozenset(name for name in passed if speed > least.get(name, end))


def _triggered(state: State, rows: list[_Row], plan: Plan) -> State:
    braking = plan.braking
    service = (
        braking.service_brake_available if state.kind == "TSM" else braking.train.service_brake_interface
    )
    commands = set(state.commands)
    for row in rows:
        if row.command == "SB":
            commands.add("SB" if service else "EB for SB")  # 3.13.10.2.3
        elif row.command and (row.command != "TCO" or braking.train.traction_cut_off_interface):
            commands.add(row.command)
    status = max([state.status, *(row.status for row in rows)])
    return state._replace(status=status, commands=frozenset(commands))


def _rows(table: tuple[_Row, ...], plan: Plan, sample: Sample, beyond: frozenset[str]) -> list[_Row]:
    ceiling, speed = _ceiling_speeds(plan, sample.v_mrsp), sample.motion.speed
    return [
        row
        for row in table
        if ceiling.get(row.above, -inf) < speed <= ceiling.get(row.up_to, inf)
        and (row.beyond is None or row.beyond in beyond)
        and row.short_of not in beyond
    ]


def _revoked(state: State, plan: Plan, sample: Sample, status: Status) -> State:
    """The train is within its permitted speed: only an emergency brake may have to stay on."""
    if "EB" in state.commands and sample.motion.speed > 0 and not plan.braking.national.q_nvemrrls:
        return state._replace(commands=frozenset({"EB"}))
    return state._replace(status=status, commands=frozenset())


def _under_ceiling(state: State, plan: Plan, sample: Sample) -> State:
    """Tables 5 to 7"""
    if sample.motion.speed <= sample.v_mrsp:
        return _revoked(state, plan, sample, Status.NORMAL)
    return _triggered(state, _rows(_CEILING, plan, sample, _NOTHING), plan)


def _towards_targets(state: State, plan: Plan, sample: Sample, *, new_mrdt: bool) -> State:
    """Tables 8 to 12"""
    speed = sample.motion.speed
    exceeded = {way.target: _beyond(plan, way, sample) for way in plan.approaches}
    if state.status == Status.NORMAL and speed <= sample.v_mrsp and not any(exceeded.values()):
        return state
    # Table 9 looks at EOA and SvL together.
    together: dict[object, frozenset[str]] = {}
    for target, beyond in exceeded.items():
        together[_displayed(target)] = together.get(_displayed(target), _NOTHING) | beyond
    anywhere = _NOTHING.union(*exceeded.values())
    if speed <= sample.v_mrsp and "p" not in anywhere:
        arrived = state.mrdt is not None and speed <= _end_speed(plan, state.mrdt)  # r1
        kept = state.status == Status.INDICATION and not (arrived or new_mrdt)  # r2
        state = _revoked(state, plan, sample, Status.INDICATION if kept or anywhere else Status.NORMAL)
    rows = [row for beyond in set(together.values()) for row in _rows(_TARGET, plan, sample, beyond)]
    return _triggered(state, rows, plan)


def _at_release_speed(state: State, plan: Plan, sample: Sample) -> State:
    """Tables 13 to 15"""
    commands = state.commands if sample.motion.speed > 0 else frozenset()
    if plan.release and sample.motion.speed > plan.release.speed:
        commands |= {"EB"}
    return state._replace(
        status=Status.INTERVENTION if commands & _BRAKES else Status.INDICATION, commands=commands
    )


class Indications(NamedTuple):
    """What speed and distance monitoring gives the display. What is not to be shown is None."""

    permitted: float
    sbi: float | None = None
    target_speed: float | None = None
    target_distance: float | None = None
    release_speed: float | None = None
    #: The train is in the pre-indication display area (3.13.10.4.11).
    pre_indication: bool = False


def indications(state: State, plan: Plan, sample: Sample) -> Indications:
    """3.13.10.3.1, 3.13.10.3.2, 3.13.10.4.3 to 3.13.10.4.8, 3.13.10.5.1 to 3.13.10.5.3"""
    too_fast = state.status >= Status.OVERSPEED and state.kind != "RSM"
    sbi = plan.braking.fixed.sbi.above(sample.v_mrsp) if too_fast else None
    if state.mrdt is None:
        return Indications(sample.v_mrsp, sbi)
    motion, mrdt = sample.motion, plan.approaches[plan.targets.index(state.mrdt)]
    if sbi is not None:
        for way in plan.approaches:
            sbi = min(sbi, max(way.sbi_speed(sample.front_for(way), motion), _end_speed(plan, way.target)))
    stopping = _displayed(state.mrdt) == "stop"
    distance = min([way.foot - sample.front_for(way) for way in (plan.stops if stopping else [mrdt])])
    return Indications(
        min(mrdt.permitted_speed(sample.front_for(mrdt), motion), sample.v_mrsp),
        sbi,
        state.mrdt.speed,
        max(distance, 0),
        plan.release.speed if plan.release and stopping else None,
        state.kind == "TSM" and state.status != Status.INDICATION and _before_indication(plan, sample),
    )


def _before_indication(plan: Plan, sample: Sample) -> bool:
    for way in plan.approaches:
        if way.target.speed <= sample.v_mrsp < inf and sample.front_for(way) > way.predicted(sample.v_mrsp).i:
            return False
    return True
