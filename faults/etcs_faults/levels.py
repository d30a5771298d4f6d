"""Faults in level transitions and their acknowledgement."""

from dataclasses import replace

from etcs_evc.base.acks import Acknowledgements, Request
from etcs_evc.interfaces.display import Display
from etcs_evc.interfaces.driver import Driver
from etcs_evc.procedures.levels import Levels
from etcs_evc.stored.borders import Order
from etcs_evc.supervision.brakes import Brakes
from etcs_faults.fault import Fault, fault
from etcs_faults.hooks import action, answer, memory, onboard


def _brake_after(seconds: int) -> Fault:
    def start(levels: Levels, request: Request) -> None:
        request.deadline_ms = levels.clock.after(1000 * seconds)

    return fault(
        f"level-brake-after-{seconds}s",
        "5.10.4.2",
        f"Brakes {seconds} s after an unacknowledged transition, not 5 s",
        action(Levels.start_ack_timer, instead=start),
    )


def _window_early(metres: int) -> Fault:
    def inside(levels: Levels, right: bool, order: Order) -> bool:
        return right or Levels.in_ack_window(
            levels, replace(order, ack_start=order.ack_start - 1000 * metres)
        )

    return fault(
        f"level-window-{metres}m-early",
        "5.10.4.1 a",
        f"Opens the acknowledgement window {metres} m too early",
        answer(Levels.in_ack_window, inside),
    )


def _ack_cell(old: str, new: str, *, asks: bool) -> Fault:
    return fault(
        f"level-{'ack' if asks else 'no-ack'}-{old}-to-{new}".lower(),
        "5.10.4.4",
        f"Asks for {'an' if asks else 'no'} acknowledgement from {old} to {new}",
        answer(
            Levels.needs_ack,
            lambda levels, right, level: asks if (levels.name, level.name) == (old, new) else right,
        ),
    )


def _ack_in(mode: str, clause: str, *, asks: bool) -> Fault:
    def possible(levels: Levels, right: bool) -> bool:
        return asks if levels.evc.mode == mode and (levels.order or levels.evc.acks.queue) else right

    return fault(
        f"level-{'ack' if asks else 'no-ack'}-in-{mode.lower()}",
        clause,
        f"Asks for {'the' if asks else 'no'} acknowledgement of a level in {mode}",
        answer(Levels.ack_possible, possible),
    )


def _overdue(acks: Acknowledgements) -> bool:
    request = acks.find("level")
    return bool(request and request.deadline_ms is not None and request.deadline_ms <= acks.clock.now)


def _add_with_timer(acks: Acknowledgements) -> None:
    for request in acks.queue:
        if request.kind == "level" and request.deadline_ms is None:
            request.deadline_ms = acks.clock.after(acks.fixed.level_ack_ms)
    Acknowledgements.update(acks)


def _leave_timer_running(driver: Driver, request: Request) -> None:
    memory(driver.evc.brakes)["deadline_ms"] = request.deadline_ms
    Driver.acknowledge(driver, request)


def _forgotten_timer(brakes: Brakes, right: bool) -> bool:
    deadline_ms = memory(brakes).get("deadline_ms")
    return right or (deadline_ms is not None and brakes.clock.reached(deadline_ms))


FAULTS = (
    _brake_after(3),
    _brake_after(7),
    fault(
        "level-brake-never",
        "5.10.4.2",
        "Never brakes for an unacknowledged transition",
        action(Levels.start_ack_timer),
    ),
    fault(
        "level-brake-emergency",
        "5.10.4.2",
        "Adds the emergency brake to the service brake after an unacknowledged transition",
        answer(Brakes.emergency_wanted, lambda brakes, right: right or _overdue(brakes.evc.acks)),
    ),
    fault(
        "level-brake-released-at-standstill",
        "5.10.4.3",
        "Releases the brake of an unacknowledged transition once the train stands",
        answer(
            Acknowledgements.overdue,
            lambda acks, right: right and not (onboard(acks).position.still and _overdue(acks)),
        ),
    ),
    fault(
        "level-timer-not-stopped",
        "5.10.4.2",
        "Brakes 5 s after a transition although the driver has acknowledged it since",
        action(
            Driver.acknowledge,
            lambda driver, request: request.kind == "level" and request.deadline_ms is not None,
            _leave_timer_running,
        ),
        answer(Brakes.service_wanted, _forgotten_timer),
    ),
    fault(
        "level-timer-from-request",
        "5.10.4.2",
        "Counts the driver's 5 s from the request, not from the transition",
        action(
            Acknowledgements.update,
            lambda acks: (request := acks.find("level")) and request.deadline_ms is None,
            _add_with_timer,
        ),
    ),
    fault(
        "level-window-estimated-front",
        "5.10.4.1 a",
        "Opens the acknowledgement window by the estimated front end, not the max safe one",
        answer(
            Levels.in_ack_window,
            lambda levels, right, order: (
                order.immediate or levels.evc.position.estimated_front(order.sense) >= order.ack_start
            ),
        ),
    ),
    _window_early(15),
    _window_early(30),
    fault(
        "level-border-max-safe-front",
        "5.10.1.5",
        "Changes level when the max safe front end, not the estimated one, passes the border",
        answer(
            Levels.at_border,
            lambda levels, right, order: (
                right or levels.evc.position.max_safe_front(order.sense, order.source) >= order.border
            ),
        ),
    ),
    fault(
        "level-changed-by-ack",
        "5.10.1.5",
        "Changes level as soon as the driver acknowledges, short of the border",
        answer(Levels.at_border, lambda levels, right, order: right or order.acknowledged),
    ),
    fault(
        "level-announcement-not-restored",
        "5.10.1.3",
        "Shows the announcement no more once the driver has acknowledged it",
        answer(
            Display.announcement,
            lambda display, right: (
                None if display.evc.levels.order and display.evc.levels.order.acknowledged else right
            ),
        ),
    ),
    _ack_in("NL", "5.10.4.1.1", asks=True),
    _ack_in("SB", "4.7.2", asks=False),
    _ack_cell("L0", "LNTC", asks=False),
    _ack_cell("L3", "L0", asks=False),
    _ack_cell("LNTC", "LNTC", asks=False),
    _ack_cell("L0", "L1", asks=True),
    _ack_cell("L1", "L2", asks=True),
    _ack_cell("L2", "L3", asks=True),
    _ack_cell("L3", "L1", asks=True),
)
