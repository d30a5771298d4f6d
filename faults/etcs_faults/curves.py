"""Faults in speed and distance monitoring: braking curves, what is shown of them, and what rests on them."""

from collections.abc import Callable
from dataclasses import replace
from math import inf

from etcs_evc.curves import Braking, Mrsp, National, Plan, Sample, State, Status, Steps, monitor
from etcs_evc.interfaces.speedometer import Speedometer
from etcs_evc.radio.ma_requests import MaRequests
from etcs_evc.stored.authority import NATIONAL
from etcs_evc.stored.braking_distances import BrakingDistances
from etcs_evc.supervision.ceiling import Ceiling
from etcs_evc.supervision.targets import Ends, Restrictions, Targets
from etcs_faults.fault import Fault, fault
from etcs_faults.hooks import Hook, action, answer, memory

Inputs = tuple[Braking, Mrsp, Ends]


def _miscalculated(change: Callable[[Ceiling, Braking, Mrsp, Ends], Inputs]) -> Hook:
    """Statuses and commands follow from curves with other inputs. The targets that are shown stay right."""

    def wrong_plan(ceiling: Ceiling, plan: Plan, sample: Sample) -> Plan | None:
        kept, key = memory(ceiling), f"plan {id(change)}"
        if key not in kept or kept[key][0] is not plan:
            right = plan.braking, plan.mrsp, ceiling.evc.targets.ends()
            braking, mrsp, ends = wrong = change(ceiling, *right)
            kept[key] = (
                plan,
                None if wrong == right else Plan(braking, mrsp, *ends, max_front=sample.max_front),
            )
        found: Plan | None = kept[key][1]
        return found

    def wrong_state(ceiling: Ceiling, right: State, before: State, plan: Plan, sample: Sample) -> State:
        other = right.kind != "CSM" and sample.motion.speed and wrong_plan(ceiling, plan, sample)
        if not other:
            return right
        state = monitor(before, other, sample)
        return right._replace(status=state.status, commands=state.commands)

    return answer(Ceiling.next_state, wrong_state)


def _braking(change: Callable[[Braking], Braking]) -> Hook:
    return _miscalculated(lambda ceiling, braking, mrsp, ends: (change(braking), mrsp, ends))


def _ends(change: Callable[[Ceiling, Ends], Ends]) -> Hook:
    return _miscalculated(lambda ceiling, braking, mrsp, ends: (braking, mrsp, change(ceiling, ends)))


def _without(restrictions: Callable[[Ceiling, Restrictions], Restrictions]) -> Hook:
    """No curve leads to some restrictions, though they hold once the train is in them."""

    def change(ceiling: Ceiling, braking: Braking, mrsp: Mrsp, ends: Ends) -> Inputs:
        right = ceiling.restrictions()
        wrong = restrictions(ceiling, right)
        return braking, mrsp if wrong == right else ceiling.evc.targets.mrsp(wrong), ends

    return _miscalculated(change)


def _kv_int(value: float) -> Hook:
    steps = Steps.constant(value)
    return _braking(lambda b: replace(b, national=replace(b.national, kv_int_passenger=steps)))


def _default_factors(braking: Braking) -> Braking:
    names = ("kv_int_passenger", "kv_int_passenger_b", "kv_int_freight", "kr_int", "kt_int")
    defaults = {name: getattr(National(), name) for name in names}
    return replace(braking, national=replace(braking.national, **defaults))


def _level(braking: Braking) -> Braking:
    level = tuple(gradient._replace(per_mille=0) for gradient in braking.track.gradients)
    return replace(braking, track=braking.track._replace(gradients=level))


def _eoa_at_svl(ceiling: Ceiling, ends: Ends) -> Ends:
    stop = ends.stop
    return ends._replace(stop=stop._replace(eoa=stop.svl)) if stop and stop.svl is not None else ends


def _no_temporary_stop(ceiling: Ceiling, ends: Ends) -> Ends:
    targets, ma = ceiling.evc.targets, ceiling.evc.authority.ma
    return targets.ends_of(ma) if ma and ends.stop else ends


def _temporary_svl(ceiling: Ceiling, ends: Ends) -> Ends:
    stop = ends.stop
    temporary = stop and ceiling.evc.targets.temporary_stops()
    return ends._replace(stop=stop._replace(svl=stop.eoa)) if stop and temporary else ends


def _status(lost: Status, instead: Status) -> Hook:
    return answer(
        Ceiling.next_state,
        lambda ceiling, right, before, plan, sample: (
            right._replace(status=instead) if right.kind == "TSM" and right.status == lost else right
        ),
    )


def _estimated_front(ceiling: Ceiling, right: State, before: State, plan: Plan, sample: Sample) -> State:
    if right.status == Status.NORMAL:
        return right
    return monitor(before, plan, sample._replace(max_front=sample.front))


def _release_with_margin(ceiling: Ceiling, right: State, before: State, plan: Plan, sample: Sample) -> State:
    tolerated = plan.release and sample.motion.speed <= ceiling.fixed.emergency_intervention.above(
        plan.release.speed
    )
    if right.kind == "RSM" and tolerated and not before.commands:
        return right._replace(status=Status.INDICATION, commands=frozenset())
    return right


def _default_release(targets: Targets, right: Ends) -> Ends:
    ma, stop = targets.evc.authority.ma, right.stop
    if ma and ma.release_speed == NATIONAL and stop and stop.release_speed is not None:
        return right._replace(stop=stop._replace(release_speed=targets.parts.national_defaults.v_nvrel))
    return right


def _tripped_at_eoa(targets: Targets, right: Ends) -> Ends:
    stop = right.stop
    return (
        right._replace(stop=stop._replace(trip=None))
        if stop and stop.release_speed == "calculated"
        else right
    )


def _no_pre_indication(ceiling: Ceiling, right: State, before: State, plan: Plan, sample: Sample) -> State:
    """Only a train that has passed its pre-indication in ceiling speed monitoring is held there."""
    same_targets = before.targets == plan.targets
    if before.kind == "CSM" and right.kind == "TSM" and right.status == Status.NORMAL and same_targets:
        return before
    return right


def _silent(name: str) -> Hook:
    return answer(
        Speedometer.sounds,
        lambda speedometer, right, before, now: {sound: end for sound, end in right.items() if sound != name},
    )


def _on_request(shown: bool) -> Hook:
    def wrong(speedometer: Speedometer, right: bool, item: str) -> bool:
        asked_for = item == "permitted speed" and speedometer.evc.mode in ("SR", "OS", "SH")
        return shown if asked_for else right

    return answer(Speedometer.shows, wrong)


FAULTS: tuple[Fault, ...] = (
    fault("curve-late", "3.13.6.2.1.4", "Leaves Kv_int out of the safe deceleration", _kv_int(1)),
    fault("curve-early", "3.13.6.2.1.4", "Applies Kv_int twice, and so brakes early", _kv_int(0.49)),
    fault(
        "curve-default-factors",
        "3.13.2.3.7.10",
        "Keeps the default correction factors when the trackside sends others",
        _braking(_default_factors),
    ),
    fault("curve-gradient-ignored", "3.13.4", "Calculates every curve for level track", _braking(_level)),
    fault(
        "curve-adhesion-ignored",
        "3.13.5.3",
        "Counts on the full deceleration on slippery rail",
        _braking(lambda b: replace(b, track=b.track._replace(slippery=()))),
    ),
    fault(
        "curve-brake-position-ignored",
        "3.13.3.4",
        "Takes every train for a passenger train in P",
        _braking(lambda b: replace(b, train=replace(b.train, brake_position="passenger_p"))),
    ),
    fault(
        "curve-estimated-front",
        "3.13.10.4.10",
        "Holds the estimated front end against the EBD's limits",
        answer(Ceiling.next_state, _estimated_front),
    ),
    fault("curve-eoa-ignored", "3.13.8.4.1", "Brakes for the supervised location only", _ends(_eoa_at_svl)),
    fault(
        "curve-loa-ignored",
        "3.13.8.2.1 b",
        "Does not brake towards a limit of authority",
        _ends(lambda ceiling, ends: ends if ceiling.evc.mode == "SR" else ends._replace(others=())),
    ),
    fault(
        "curve-sr-distance-ignored",
        "3.13.8.2.1 d",
        "Does not brake towards the end of the distance in SR",
        _ends(lambda ceiling, ends: Ends() if ceiling.evc.mode == "SR" else ends),
    ),
    fault(
        "curve-tsr-ignored",
        "3.13.8.2.1 a",
        "Does not brake towards a temporary speed restriction",
        _without(lambda ceiling, right: right._replace(temporary=())),
    ),
    fault(
        "curve-stm-speed-ignored",
        "SUBSET-035 10.12.1",
        "Does not brake towards the speeds that an STM asks for",
        _without(
            lambda ceiling, right: right._replace(
                located=[s for s in right.located if s not in ceiling.stm_restrictions()]
            )
        ),
    ),
    fault(
        "curve-profile-ignored", "5.9.3.5", "Does not brake towards a mode profile", _ends(_no_temporary_stop)
    ),
    fault(
        "curve-profile-always-svl",
        "5.19.3.5",
        "Takes the start of a mode profile as the supervised location, whatever Q_MAMODE says",
        _ends(_temporary_svl),
    ),
    fault(
        "curve-no-pre-indication",
        "3.13.10.6.1 [1]",
        "Shows the target only from the indication limit",
        answer(Ceiling.next_state, _no_pre_indication),
    ),
    fault(
        "curve-no-indication", "3.13.9.3.6", "Skips the indication", _status(Status.INDICATION, Status.NORMAL)
    ),
    fault(
        "curve-no-warning",
        "3.13.9.3.4",
        "Does not warn before it brakes",
        _status(Status.WARNING, Status.OVERSPEED),
    ),
    fault(
        "release-speed-with-margin",
        "3.13.9.4.1",
        "Allows 7.5 km/h above the release speed",
        answer(Ceiling.next_state, _release_with_margin),
    ),
    fault(
        "release-speed-default",
        "3.13.9.4.3 c",
        "Takes the default for the national release speed",
        answer(Targets.ends, _default_release),
    ),
    fault(
        "release-speed-from-eoa",
        "3.13.9.4.8.2",
        "Calculates the release speed as if the train were tripped exactly at the end of authority",
        answer(Targets.ends, _tripped_at_eoa),
    ),
    fault("braking-distance-ignored", "3.11.11", "Ignores packet 52", action(BrakingDistances.store)),
    fault(
        "braking-distance-rounded-up",
        "3.11.11.6",
        "Rounds the speed for a permitted braking distance up",
        answer(BrakingDistances.speed, lambda part, right, metres, gradient, service: right + 5),
    ),
    fault(
        "ma-request-without-lead",
        "3.8.2.3 a",
        "Asks for an authority at the pre-indication, not T_MAR before it",
        answer(MaRequests.near_end, lambda requests, right, seconds: MaRequests.near_end(requests, 0)),
    ),
    fault(
        "ma-request-at-once",
        "3.8.2.3 a",
        "Asks for an authority as soon as it has T_MAR",
        answer(MaRequests.near_end, lambda requests, right, seconds: requests.evc.targets.near_end(inf)),
    ),
    fault(
        "shortening-always-granted",
        "3.8.6.1 b",
        "Accepts a shorter authority beyond its indication limit",
        answer(Targets.in_rear_of_indication, lambda targets, right, ma, areas: True),
    ),
    fault(
        "shortening-only-at-standstill",
        "3.8.6.1 b",
        "Rejects every shorter authority while the train moves",
        answer(
            Targets.in_rear_of_indication,
            lambda targets, right, ma, areas: right and targets.evc.position.still,
        ),
    ),
    fault(
        "limits-always-shown",
        "4.4.11.1.7",
        "Shows the permitted speed in SR, OS and SH unasked",
        _on_request(True),
    ),
    fault(
        "limits-never-shown", "4.4.11.1.7", "Does not show it there when the driver asks", _on_request(False)
    ),
    fault("sound-no-warning", "ERA_ERTMS_015560 7.4.4.3", "Warns without a sound", _silent("sound_warning")),
    fault("sound-no-overspeed", "ERA_ERTMS_015560 7.4.3.3", "Never plays S1", _silent("sound_overspeed")),
)
