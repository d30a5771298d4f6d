"""The conversion model: a brake model from brake percentage and brake position (3.13.3)."""

from math import inf
from typing import Literal

from etcs_evc.curves.steps import Steps

BrakePosition = Literal["passenger_p", "freight_p", "freight_g"]

#: A.3.7.5 and A.3.7.6: the speeds between which a step holds, and a3, a2, a1, a0.
_POLYNOMIALS = (
    (0, 100, (-6.30e-07, 6.10e-05, 4.72e-03, 0.0663)),
    (100, 120, (2.73e-07, -4.54e-06, 5.14e-03, 0.1300)),
    (120, 150, (5.58e-08, -6.76e-06, 5.81e-03, 0.0479)),
    (150, 180, (3.00e-08, -3.85e-06, 5.52e-03, 0.0480)),
    (180, inf, (3.23e-09, 1.66e-06, 5.06e-03, 0.0559)),
)

_Times = dict[BrakePosition, tuple[float, tuple[float, float, float], tuple[float, float, float]]]
#: A.3.8 and A.3.9: the least length that counts; a, b, c up to 900 m; a, b, c for longer trains.
_EMERGENCY_TIMES: _Times = {
    "passenger_p": (400, (2.30, 0, 0.17), (2.30, 0, 0.17)),
    "freight_p": (400, (2.30, 0, 0.17), (-0.40, 1.60, 0.03)),
    "freight_g": (0, (12.00, 0, 0.05), (-0.40, 1.60, 0.03)),
}
_SERVICE_TIMES: _Times = {
    "passenger_p": (0, (3.00, 1.50, 0.10), (3.00, 1.50, 0.10)),
    "freight_p": (0, (3.00, 2.77, 0), (10.50, 0.32, 0.18)),
    "freight_g": (400, (3.00, 2.77, 0), (10.50, 0.32, 0.18)),
}
_KTO = {"passenger_p": 1.20, "freight_p": 1.20, "freight_g": 1.16}


def objection(percentage: float, position: BrakePosition, length: float, max_speed: float) -> str | None:
    """Why the model does not hold for a train, or None if it does (3.13.3.2.1)."""
    longest = 900 if position == "passenger_p" else 1500
    if not 30 <= percentage <= 250:
        return f"a brake percentage of 30 to 250, not {percentage:g}"
    if max_speed > 200:
        return f"a maximum speed of up to 200 km/h, not {max_speed:g}"
    if length > longest:
        return f"a length of up to {longest} m in brake position {position}, not {length:g}"
    return None


def emergency_deceleration(percentage: float) -> Steps:
    """A.3.7"""
    v_lim = 16.85 * percentage**0.428
    later = [
        (max(start, v_lim), a3 * percentage**3 + a2 * percentage**2 + a1 * percentage + a0)
        for start, end, (a3, a2, a1, a0) in _POLYNOMIALS
        if v_lim < end
    ]
    return Steps.of((0, 0.0075 * percentage + 0.076), *later)


def service_deceleration(percentage: float) -> Steps:
    return emergency_deceleration(min(percentage, 135))


def build_up_times(position: BrakePosition, length: float, target_speed: float) -> tuple[float, float]:
    """T_brake_emergency and T_brake_service."""
    kto = _KTO[position] if target_speed > 0 else 1

    def time(table: _Times) -> float:
        least, short, long = table[position]
        a, b, c = short if length <= 900 else long
        hundreds = max(length, least) / 100
        return kto * (a + b * hundreds + c * hundreds**2)

    return time(_EMERGENCY_TIMES), time(_SERVICE_TIMES)
