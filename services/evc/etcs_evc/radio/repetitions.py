"""Messages that are sent until they are answered (A.3.1)."""

from collections.abc import Callable
from dataclasses import dataclass

from etcs_evc.base.clock import Clock
from etcs_evc.base.values import FixedValues


@dataclass
class Repetition:
    send: Callable[[], object]
    give_up: Callable[[], object]
    left: int
    due_ms: int


class Repetitions(dict[str, Repetition]):
    """Those under way, by name."""

    def __init__(self, clock: Clock, fixed: FixedValues) -> None:
        self.clock, self.fixed = clock, fixed

    def start(self, name: str, send: Callable[[], object], give_up: Callable[[], object]) -> None:
        send()
        due_ms = self.clock.after(self.fixed.repetition_wait_ms)
        self[name] = Repetition(send, give_up, self.fixed.repetitions, due_ms)

    def run(self) -> None:
        for name, repetition in list(self.items()):
            if name in self and self.clock.reached(repetition.due_ms):
                if repetition.left:
                    repetition.left -= 1
                    repetition.due_ms = self.clock.after(self.fixed.repetition_wait_ms)
                    repetition.send()
                else:
                    del self[name]
                    repetition.give_up()
