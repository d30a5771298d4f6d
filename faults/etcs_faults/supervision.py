"""Faults in supervision: authorities, speed, unwanted movement, emergency stops and changes of mode."""

from etcs_evc import Evc
from etcs_evc.intake.effects import Effects
from etcs_evc.position.location import Location
from etcs_evc.procedures.modes import Modes
from etcs_evc.procedures.storage import Storage
from etcs_evc.stored.authority import Authority
from etcs_evc.supervision.brakes import Brakes
from etcs_evc.supervision.ceiling import Ceiling
from etcs_evc.supervision.movement import Movement
from etcs_evc.supervision.override import Override
from etcs_faults.fault import Fault, fault
from etcs_faults.hooks import Hook, action, answer, late
from etcs_proto.v1 import node_pb2 as pb


def _passed(level: str, front: str) -> Hook:
    return answer(
        Authority.passed_by,
        lambda authority, right, location: (
            Authority.passed_by(authority, getattr(authority.evc.position, front))
            if authority.evc.level_name == level
            else right
        ),
    )


def _no_trip(number: int) -> Hook:
    return action(Modes.enter, lambda modes, mode, condition: condition == number)


def _no_brake(omitted: str, name: str, clause: str, description: str) -> Fault:
    return fault(name, clause, description, action(Brakes.demand, lambda brakes, reason: reason == omitted))


def _margin(name: str, description: str, low: float, high: float, taken_as: float) -> Fault:
    """An excess between `low` and `high` km/h is treated as one of `taken_as`."""
    return fault(
        name,
        "3.13.9.2",
        description,
        action(
            Ceiling.above,
            lambda ceiling, speed, limit: low < speed - limit <= high,
            lambda ceiling, speed, limit: Ceiling.above(ceiling, limit + taken_as, limit),
        ),
    )


def _release_both(ceiling: Ceiling) -> None:
    ceiling.evc.brakes.release("gross overspeed")
    Ceiling.within(ceiling)


def _timed_section(authority: Authority) -> bool:
    ma = authority.ma
    return bool(
        ma and any(section.timer_stop and section.timer_stop < section.end for section in ma.sections)
    )


def _never_stop_timers(authority: Authority) -> None:
    for section in authority.ma.sections if authority.ma else ():
        section.timer_stop = section.end
    Authority.update(authority)


def _delete_order_too(storage: Storage, mode: str) -> None:
    Storage.enter_mode(storage, mode)
    storage.level_order()


def _emergency_brake(frame: pb.Frame) -> bool:
    commands = frame.train_commands
    return commands.emergency_brake == pb.TrainCommands.BRAKE_APPLIED != commands.service_brake


FAULTS = (
    fault(
        "eoa-l1-front-end",
        "4.6.3 [12]",
        "In level 1, trips when the min safe front end, not the antenna, passes the EOA",
        _passed("L1", "min_front"),
    ),
    fault(
        "eoa-l2-estimated-front",
        "4.6.3 [16]",
        "In level 2, trips when the estimated front end, not the min safe one, passes the EOA",
        _passed("L2", "front"),
    ),
    fault(
        "trip-brake-late",
        "SUBSET-041 5.2.1",
        "Commands the emergency brake 1.3 s after its cause, where 1 s is allowed",
        late(Evc.step, 1300, _emergency_brake),
    ),
    fault(
        "trip-none-without-ma",
        "4.6.3 [39]",
        "Is not tripped on entering level 1, 2 or 3 without an MA",
        _no_trip(39),
    ),
    fault(
        "ma-section-timer-ignored",
        "3.8.4.2.2",
        "Keeps a section whose timer has run out",
        action(Authority.withdraw),
    ),
    fault(
        "ma-section-timer-not-stopped",
        "3.8.4.2.3",
        "Lets a section's timer run on past its stop location",
        action(Authority.update, _timed_section, _never_stop_timers),
    ),
    fault(
        "ma-end-timer-ignored",
        "3.8.4.1.2",
        "Keeps the end section when its timer has run out",
        answer(Authority.run_out, lambda authority, right, timer: False),
    ),
    _margin("ceiling-service-brake-early", "Applies the service brake 2 km/h over the ceiling", 2, 5.5, 6),
    _margin(
        "ceiling-service-brake-late", "Applies the service brake only with the emergency one", 5.5, 7.5, 5
    ),
    _margin("ceiling-emergency-brake-late", "Applies the emergency brake 15 km/h over, not 7.5", 7.5, 15, 7),
    fault(
        "ceiling-emergency-brake-released",
        "3.13.10.3.3",
        "Releases the emergency brake under the ceiling, though Q_NVEMRRLS asks for standstill",
        action(
            Ceiling.within, lambda ceiling: "gross overspeed" in ceiling.evc.brakes.demands, _release_both
        ),
    ),
    _no_brake(
        "roll away", "movement-roll-away", "3.14.2.4", "Lets the train roll with the controller in neutral"
    ),
    _no_brake("reverse movement", "movement-reverse", "3.14.3.2", "Lets the train set back against its MA"),
    _no_brake("standstill", "movement-in-stand-by", "3.14.4.2", "Lets the train move in SB"),
    _no_brake("post trip distance", "movement-post-trip", "4.4.14.1.3", "Lets a train in PT pass D_NVPOTRP"),
    fault(
        "movement-brake-released-unasked",
        "3.14.1.5",
        "Releases the brake for an unwanted movement at standstill, with no acknowledgement",
        action(
            Movement.update,
            lambda movement: movement.evc.brakes.awaits_acknowledgement(),
            lambda movement: movement.evc.brakes.release_acknowledged(),
        ),
    ),
    fault(
        "brake-no-back-up",
        "3.14.1.2",
        "Does not apply the emergency brake when the service brake fails",
        answer(Brakes.needs_back_up, lambda brakes, right: False),
    ),
    fault(
        "stop-unconditional-ignored",
        "3.10.2.3",
        "Acknowledges an unconditional emergency stop, but is not tripped",
        _no_trip(20),
    ),
    fault(
        "stop-conditional-not-shortening",
        "3.10.2.2",
        "Accepts a conditional emergency stop, but keeps its EOA",
        action(Authority.shorten, lambda authority, end, supervised: authority.stops),
    ),
    fault(
        "stop-conditional-accepted-behind",
        "3.10.2.2",
        "Accepts a conditional emergency stop whose location the train has passed",
        action(
            Authority.stop_at,
            lambda authority, nid_em, location: authority.evc.position.min_front > location,
            lambda authority, nid_em, location: Authority.stop_at(
                authority, nid_em, Location.of_train(authority.evc.position, "min front")
            ),
        ),
    ),
    fault(
        "stop-revoked-by-other-number",
        "3.10.3.3",
        "Revokes every emergency stop, whichever NID_EM the revocation names",
        action(
            Effects.stop_revocation,
            lambda effects, message, item: effects.evc.authority.stops - {item.body["NID_EM"]},
            lambda effects, message, item: effects.evc.authority.stops.clear(),
        ),
    ),
    fault(
        "override-timer-ignored",
        "5.8.4.1 a",
        "Ends an override by distance only",
        answer(Override.expired, lambda override, right: right and not override.evc.position.still),
    ),
    fault(
        "delete-no-level-order-in-sr",
        "4.10",
        "Keeps a level transition order on entering SR",
        action(Storage.level_order, lambda storage: storage.evc.mode == "SR" and storage.evc.levels.order),
    ),
    fault(
        "delete-level-order-in-trip",
        "4.10",
        "Deletes a level transition order on entering TR",
        action(
            Storage.enter_mode,
            lambda storage, mode: mode == "TR" and storage.evc.levels.order,
            _delete_order_too,
        ),
    ),
    fault(
        "delete-no-ma-in-sr",
        "4.10",
        "Keeps the MA and its track description on entering SR",
        action(Storage.enter_mode, lambda storage, mode: mode == "SR" and storage.evc.authority.ma),
    ),
)
