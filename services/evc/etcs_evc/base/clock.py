"""The on-board's time."""

from etcs_evc.base.units import FAR


class Clock:
    """The time of this cycle. Asking it about a later instant has the kernel woken then."""

    __slots__ = ("_last", "due", "horizon", "now")

    def __init__(self) -> None:
        self.now = self._last = 0
        #: The instant up to which timers have run out. It is `now`, except while a telegram is handled.
        self.horizon = 0
        self.due = FAR

    def begin(self, now: int) -> None:
        self._last, self.now, self.horizon, self.due = self.now, now, now, FAR

    def go_to(self, instant: int) -> None:
        self.horizon = max(instant, self._last)

    def reached(self, instant: int) -> bool:
        if instant <= self.horizon:
            return True
        if self.now < instant < self.due:
            self.due = instant
        return False

    def after(self, delay_ms: int) -> int:
        """The instant at which a timer started now runs out."""
        self.reached(self.now + delay_ms)
        return self.now + delay_ms
