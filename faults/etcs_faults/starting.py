"""How a real device starts: it boots, tests itself, lights its display and registers its mobile."""

from collections.abc import Sequence
from typing import Any

from etcs_evc import Evc
from etcs_evc.base.component import Component
from etcs_evc.interfaces.display import Display
from etcs_evc.interfaces.driver import Driver
from etcs_evc.interfaces.recorder import Recorder
from etcs_evc.interfaces.speedometer import Speedometer
from etcs_evc.procedures.mission import Mission
from etcs_evc.radio.session import Session
from etcs_evc.supervision.brakes import Brakes
from etcs_faults.hooks import Hook, Method, Step, action, answer, around, memory, onboard
from etcs_faults.panels import Panel, beside, panel, present
from etcs_node import Outcome
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record

_D = pb.Display
_NETWORK = 0x26210F  # NID_MN
_POLL_MS = 1000


class _Boot:
    """The device is as good as unpowered until it has booted, so calls from STMs go unanswered."""

    def __init__(self, node: object, step: Step, delay_ms: int) -> None:
        self._node, self._step, self._delay_ms = node, step, delay_ms
        self._on = False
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
                self._on, self._ready_ms = True, now_ms + self._delay_ms
                outputs += self._hold_the_train()
        if self._ready_ms is not None and now_ms >= self._ready_ms:
            self._ready_ms = None
            passed.append(pb.Frame(power=pb.Power(on=True)))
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


def _registered(evc: Evc, delay_ms: int) -> bool:
    """The mobile registers from power-on, and anew when the driver selects a network."""
    selected_ms = memory(evc).get("network_ms")
    return _on_for(evc, delay_ms) and (selected_ms is None or evc.clock.reached(selected_ms + delay_ms))


class _RadioMenu(Panel):
    """The Radio data window of S3. Its choice of RBC comes only with a registered mobile."""

    def __init__(self, evc: Evc, step: Step, delay_ms: int) -> None:
        super().__init__(evc, step)
        self.delay_ms = delay_ms

    def darken(self) -> None:
        self.window = _D.WINDOW_RADIO_DATA

    def stirred(self) -> bool:
        return self.shown.window == _D.WINDOW_RADIO_DATA

    def take(self, action: pb.DriverInput) -> pb.DriverInput | None:
        pressed = action.press if action.press in self.shown.enabled else None
        if pressed == pb.BUTTON_RBC_CONTACT:
            self.window = _D.WINDOW_RBC_CONTACT
        if self.below.window != _D.WINDOW_RBC_CONTACT or self.shown.window == _D.WINDOW_RBC_CONTACT:
            return action
        if pressed == pb.BUTTON_RADIO_NETWORK:
            self.window = _D.WINDOW_RADIO_NETWORK
        elif self.window == _D.WINDOW_RADIO_NETWORK and action.radio_network == _NETWORK:
            self.window = _D.WINDOW_RADIO_DATA
            return action
        return beside(action)

    def show(self, display: pb.Display) -> None:
        if display.window != _D.WINDOW_RBC_CONTACT:
            self.window = _D.WINDOW_RADIO_DATA
        elif self.window == _D.WINDOW_RADIO_NETWORK:
            present(display, self.window)
            display.offer.networks.append(_NETWORK)
        elif self.window == _D.WINDOW_RADIO_DATA and _registered(self.evc, self.delay_ms):
            present(display, self.window, pb.BUTTON_RBC_CONTACT, pb.BUTTON_RADIO_NETWORK)
        elif self.window == _D.WINDOW_RADIO_DATA:
            present(
                display,
                self.window,
                *(() if "network_ms" in memory(self.evc) else (pb.BUTTON_RADIO_NETWORK,)),
            )
            self.reached(self.now_ms + _POLL_MS)


def _select_network(driver: Driver, action: pb.DriverInput) -> None:
    evc = onboard(driver)
    memory(evc)["network_ms"] = evc.clock.now
    evc.recorder.additional_data()


def _call_later(session: Session) -> None:
    session.call_ms = session.clock.after(_POLL_MS)


def _names_no_network(recorder: Recorder, number: int, body: Record) -> bool:
    return bool(body.get("NID_MN", _NETWORK) != _NETWORK)


def radio_menu(registration_ms: int) -> tuple[Hook, ...]:
    return (
        *_TIMED,
        action(Driver.receive, lambda driver, action: action.HasField("radio_network"), _select_network),
        action(Session.call, lambda session: not _registered(onboard(session), registration_ms), _call_later),
        action(
            Recorder.record,
            _names_no_network,
            lambda r, number, body: r.record(number, body | {"NID_MN": _NETWORK}),
        ),
        panel(_RadioMenu, registration_ms),
    )
