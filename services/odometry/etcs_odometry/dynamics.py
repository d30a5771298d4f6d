"""Motion at constant acceleration, in whole numbers."""

from etcs_node import CYCLE_MS

# Speeds are in µm/s, so that 1 mm/s² is a whole step per cycle. Positions are in the distance
# covered at 1 µm/s in half a cycle, so that the mean of two speeds needs no division.
_PER_MM_S = 1000
_PER_MM = 2 * _PER_MM_S * 1000 // CYCLE_MS


class Dynamics:
    """Where the cab A end is, how fast it moves, and the speed it is heading for."""

    __slots__ = ("_position", "_speed", "_step", "_target", "front_mm", "speed_mm_s")

    def __init__(self) -> None:
        self.front_mm = 0
        self.speed_mm_s = 0
        self._position = 0
        self._speed = 0
        self._target = 0
        self._step = 0

    @property
    def active(self) -> bool:
        """Whether the train moves in the coming cycle."""
        return bool(self._speed or self._target)

    def head_for(self, speed_mm_s: int, rate_mm_s2: int, *, may_speed_up: bool = True) -> None:
        target = speed_mm_s * _PER_MM_S
        if not may_speed_up:
            target = max(min(0, self._speed), min(target, max(0, self._speed)))
        self._target = target if rate_mm_s2 else self._speed
        self._step = rate_mm_s2 * CYCLE_MS

    def coast(self) -> None:
        self._target = self._speed

    def advance(self) -> None:
        """Move on by one cycle."""
        speed = self._speed
        if speed == self._target:
            self._position += 2 * speed
        else:
            # A train that reverses stands for one sample, so it never turns within a cycle.
            goal = 0 if speed * self._target < 0 else self._target
            sign = 1 if goal > speed else -1
            change = min(abs(goal - speed), self._step)
            speed = self._speed = speed + sign * change
            # The ramp may end before the cycle does.
            self._position += 2 * speed - sign * (change * change // self._step)
            # Rounded away from zero: only a train at rest shows 0.
            self.speed_mm_s = -(-speed // _PER_MM_S) if speed > 0 else speed // _PER_MM_S
        self.front_mm = (self._position + _PER_MM // 2) // _PER_MM
