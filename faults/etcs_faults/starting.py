"""How a real device starts: it boots, tests itself, lights its display and registers its mobile."""

from collections.abc import Sequence
from typing import Any

from etcs_evc import Evc
from etcs_evc.base.component import Component
from etcs_evc.interfaces.display import Display
from etcs_evc.interfaces.driver import Driver
from etcs_evc.interfaces.speedometer import Speedometer
from etcs_evc.procedures.mission import Mission
from etcs_evc.radio.network import Network
from etcs_evc.supervision.brakes import Brakes
from etcs_faults.hooks import Hook, Method, Step, action, answer, around, memory, onboard
from etcs_faults.panels import Panel, beside, panel, present
from etcs_node import Outcome
from etcs_proto.v1 import node_pb2 as pb

_D = pb.Display


class _Boot:
    """The device is as good as unpowered until it has booted, so calls from STMs go unanswered."""

    def __init__(self, node: object, step: Step, delay_ms: int) -> None:
        self._node, self._step, self._delay_ms = node, step, delay_ms
        self._on = False
        self._power = pb.Power()
        self._ready_ms: int | None = None

    def __call__(self, now_ms: int, inputs: Sequence[pb.Frame]) -> Outcome:
        passed, outputs = [], []
        for frame in inputs:
            if not frame.HasField("power"):
                passed.append(frame)
            elif not frame.power.on:
                self._on, self._ready_ms = False, None
                passed.append(frame)
            elif not self._on:
                self._on, self._ready_ms, self._power = True, now_ms + self._delay_ms, frame.power
                outputs += self._hold_the_train()
        if self._ready_ms is not None and now_ms >= self._ready_ms:
            self._ready_ms = None
            passed.append(pb.Frame(power=self._power))
        outcome = self._step(now_ms, passed)
        due_ms = min(filter(None, (outcome.due_ms, self._ready_ms)), default=None)
        return Outcome([*outputs, *outcome.outputs], due_ms)

    def _hold_the_train(self) -> list[pb.Frame]:
        """SUBSET-026 4.4.4.1.2"""
        if not isinstance(self._node, Evc):
            return []
        commands = pb.TrainCommands(emergency_brake=pb.TrainCommands.BRAKE_APPLIED)
        self._node.brakes.commands = commands  # So that the release is recorded.
        return [pb.Frame(train_commands=commands)]


def boot(step: Method, delay_ms: int) -> Hook:
    return around(step, lambda node, inner: _Boot(node, inner, delay_ms))


def _note_power_on(evc: Evc, right: None) -> None:
    memory(evc)["powered_ms"] = evc.clock.now


def _on_for(evc: Evc, length_ms: int) -> bool:
    """Needs the hook on `power_on`, which has not yet returned while it is being called."""
    return evc.clock.reached(memory(evc).get("powered_ms", evc.clock.now) + length_ms)


def _forget_power_on(evc: Evc, right: None) -> None:
    memory(evc).pop("powered_ms", None)


_TIMED = (answer(Evc.power_on, _note_power_on), answer(Evc.power_off, _forget_power_on))


def self_test(length_ms: int) -> tuple[Hook, ...]:
    """In SB, the emergency and the service brake come and go in turn; then start of mission begins."""

    def fifth(part: Component[Any]) -> int:
        evc = onboard(part)
        return sum(_on_for(evc, length_ms * count // 5) for count in range(1, 6))

    return (
        *_TIMED,
        answer(Brakes.emergency_wanted, lambda brakes, right: right or fifth(brakes) in (0, 4)),
        answer(Brakes.service_wanted, lambda brakes, right: right or fifth(brakes) == 2),
        action(Mission.update, lambda mission: fifth(mission) < 5),
    )


def _waking(part: Component[Any]) -> bool:
    evc = onboard(part)
    return evc.dmi_lit() and not evc.display.lit()


def late_display(delay_ms: int) -> tuple[Hook, ...]:
    def lit(display: Display, right: bool) -> bool:
        kept, clock = memory(display), display.clock
        if not right:
            kept.pop("lit_ms", None)
        return right and clock.reached(kept.setdefault("lit_ms", clock.now + delay_ms))

    return (
        answer(Display.lit, lit),
        action(Driver.receive, lambda driver, action: _waking(driver)),
        answer(Display.signature, lambda display, right: (*right, display.lit())),
        action(Speedometer.update, _waking),
    )


class _RadioMenu(Panel):
    """Puts the Radio data window of S3 ahead of the entry of the RBC's data."""

    def darken(self) -> None:
        self.entering = False

    def take(self, action: pb.DriverInput) -> pb.DriverInput | None:
        pressed = action.press if action.press in self.shown.enabled else None
        self.entering |= pressed == pb.BUTTON_RBC_CONTACT
        if self.shown.window != _D.WINDOW_RADIO_DATA or pressed not in (None, pb.BUTTON_RBC_CONTACT):
            return action
        return beside(action)

    def show(self, display: pb.Display) -> None:
        self.entering &= display.window == _D.WINDOW_RBC_CONTACT
        if display.window == _D.WINDOW_RBC_CONTACT and not self.entering:
            buttons = (button for button in display.enabled if button != pb.BUTTON_ISOLATE)
            present(display, _D.WINDOW_RADIO_DATA, pb.BUTTON_RBC_CONTACT, *buttons)


def radio_menu(registration_ms: int) -> tuple[Hook, ...]:
    """The mobile registers from power-on, and anew with each other network."""

    def registered(network: Network, right: bool) -> bool:
        kept = memory(network)
        if kept.setdefault("current", network.current) != network.current:
            kept.update(current=network.current, ready_ms=network.clock.after(registration_ms))
        ready = _on_for(onboard(network), registration_ms) and network.clock.reached(kept.get("ready_ms", 0))
        return right and ready

    return *_TIMED, answer(Network.registered, registered), panel(_RadioMenu)
