"""The on-board's time."""

from etcs_evc.base.units import FAR


class Clock:
    """The time of this cycle. Asking it about a later instant has the kernel woken then."""

    __slots__ = ("due", "now")

    def __init__(self) -> None:
        self.now = 0
        self.due = FAR

    def begin(self, now: int) -> None:
        self.now, self.due = now, FAR

    def reached(self, instant: int) -> bool:
        if instant <= self.now:
            return True
        if instant < self.due:
            self.due = instant
        return False

    def after(self, delay_ms: int) -> int:
        """The instant at which a timer started now runs out."""
        self.reached(self.now + delay_ms)
        return self.now + delay_ms
