"""Layers between an EVC and its driver, each of which gives the DMI one more habit of a real one."""

from collections.abc import Callable, Sequence

from etcs_evc import Evc
from etcs_faults.hooks import Hook, Step, around
from etcs_node import Outcome
from etcs_proto.v1 import node_pb2 as pb


class Panel:
    """A subclass changes what the driver sees in `show`, and handles what the driver does in `take`."""

    def __init__(self, evc: Evc, step: Step) -> None:
        self.evc = evc
        self.now_ms = 0
        #: What the layer below shows, and what the driver sees.
        self.below = self.shown = pb.Display()
        self._step = step
        self._due_ms: int | None = None
        self.darken()

    def darken(self) -> None:
        """Forgets the dialogue, at first and whenever the display goes off."""

    def take(self, action: pb.DriverInput) -> pb.DriverInput | None:
        """The action for the layer below, if any."""
        return action

    def show(self, display: pb.Display) -> None:
        """Changes a copy of what the layer below shows."""

    def stirred(self) -> bool:
        """Whether to call `show` although neither the driver nor the display below has stirred."""
        return False

    def reached(self, instant_ms: int) -> bool:
        """Asking about a later instant has `show` called then."""
        if instant_ms > self.now_ms:
            self._due_ms = min(instant_ms, self._due_ms or instant_ms)
        return instant_ms <= self.now_ms

    def __call__(self, now_ms: int, inputs: Sequence[pb.Frame]) -> Outcome:
        self.now_ms = now_ms
        stirred = self._due_ms is not None and now_ms >= self._due_ms
        passed = []
        for frame in inputs:
            if not frame.HasField("driver"):
                passed.append(frame)
                continue
            stirred = True
            if (action := self.take(frame.driver)) is not None:
                passed.append(pb.Frame(t_ms=frame.t_ms, driver=action))
        outcome = self._step(now_ms, passed)
        outputs = []
        for frame in outcome.outputs:
            if frame.HasField("display"):
                self.below = frame.display
                outputs += self._refresh()
            else:
                outputs.append(frame)
        if stirred or self.stirred():
            outputs += self._refresh()
        return Outcome(outputs, min(filter(None, (outcome.due_ms, self._due_ms)), default=None))

    def _refresh(self) -> list[pb.Frame]:
        frame, self._due_ms = pb.Frame(display=self.below), None
        if self.below.symbols:
            self.show(frame.display)
        else:
            self.darken()
        if frame.display == self.shown:
            return []
        self.shown = frame.display
        return [frame]


def panel(make: Callable[..., Panel], *settings: object) -> Hook:
    return around(Evc.step, lambda evc, step: make(evc, step, *settings))


def present(display: pb.Display, window: pb.Display.Window, *buttons: pb.Button) -> None:
    """Puts a window in front, with these buttons. Isolation is a switch, and always there."""
    display.window = window
    display.enabled[:] = [*buttons, pb.BUTTON_ISOLATE]
    display.ClearField("offered_levels")
    display.ClearField("offer")


def beside(action: pb.DriverInput) -> pb.DriverInput | None:
    """What reaches the EVC whichever window is in front."""
    return action if action.acknowledge or action.press == pb.BUTTON_ISOLATE else None
