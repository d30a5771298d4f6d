"""What the sensors make of the motion, well inside SUBSET-041 5.3.1.1 and 5.3.1.2."""

from random import Random

from etcs_proto.v1 import node_pb2 as pb

_MILLION = 1_000_000
_LEAST_ERROR_PPM = 1_000
_MOST_ERROR_PPM = 9_000
#: One part in 50 of distance and of speed is declared as doubt.
_DOUBT_RATIO = 50


class Odometer:
    """A wheel sensor whose wheel diameter is off by an amount that the seed fixes."""

    __slots__ = ("_doubt_mm", "_doubt_net_mm", "_error_ppm", "_sign", "_travelled_mm")

    def __init__(self, seed: int) -> None:
        # random() is the one method whose sequence Python promises to keep.
        draw = Random(seed).random
        self._sign = 1 if draw() < 0.5 else -1
        self._error_ppm = _LEAST_ERROR_PPM + int(draw() * (_MOST_ERROR_PPM - _LEAST_ERROR_PPM))
        self._travelled_mm = 0
        self._doubt_mm = 0
        self._doubt_net_mm = 0

    def roll(self, moved_mm: int) -> None:
        """Count a cycle in which the train moved by ``moved_mm``."""
        self._travelled_mm += abs(moved_mm)
        doubt = self._travelled_mm // _DOUBT_RATIO
        # The error moves only when the doubt does, so rounding cannot take it outside the doubt.
        grown = doubt - self._doubt_mm
        self._doubt_net_mm += grown if moved_mm > 0 else -grown
        self._doubt_mm = doubt

    def measure(self, front_mm: int, moved_mm: int, speed_mm_s: int) -> pb.Frame:
        """The reading after such a cycle."""
        self.roll(moved_mm)
        frame = pb.Frame()
        reading = frame.odometry
        reading.distance_mm = front_mm + self._error(self._doubt_net_mm * _DOUBT_RATIO)
        reading.doubt_minus_mm = reading.doubt_plus_mm = self._doubt_mm
        reading.speed_mm_s = speed_mm_s + self._error(speed_mm_s)
        reading.speed_doubt_mm_s = -(-abs(speed_mm_s) // _DOUBT_RATIO)
        return frame

    def _error(self, true: int) -> int:
        error = self._sign * (abs(true) * self._error_ppm // _MILLION)
        return error if true > 0 else -error
