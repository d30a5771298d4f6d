"""How far the standing rules let a device be from the truth, and where each figure comes from."""

RESPONSE_MS = 1500  # SUBSET-041 5.2.1.3, 5.2.1.4
CLOCK_MS = 500  # For setting the device's clock; the lab's choice.
SKEW_MS = RESPONSE_MS + CLOCK_MS  # Between one event as two interfaces show it.
RECORD_MS = 5000  # From an event to its record (SUBSET-027 4.1.1.4).
AGE_MS = 1000  # Of the position and speed in a report (SUBSET-041 5.3.1.3).
STILL_MM_S = 500  # No standard defines standstill, and a device may call a crawl so.
CAB_B_MM = (
    12_500  # How far behind cab B the antenna can be, if the profile does not say (SUBSET-040 4.1.2.2).
)
BALISE_SPACING_MM = 12_000  # The most within a group (SUBSET-040 4.1.1.2).


def drift_ms(elapsed_ms: int) -> int:
    """SUBSET-041 5.3.2.1"""
    return elapsed_ms // 1000


def distance_error_mm(run_mm: int) -> int:
    """SUBSET-041 5.3.1.1"""
    return 5000 + run_mm * 5 // 100


def widest_doubt_mm(run_mm: int) -> int:
    """A device may add its own error to the 2 % that the lab's odometer states, and 1 m for the balise."""
    return distance_error_mm(run_mm) + run_mm * 2 // 100 + 1000


def speed_error_kmh(speed_kmh: float) -> float:
    """SUBSET-041 5.3.1.2"""
    return 2 + max(0, speed_kmh - 30) * 10 / 470


def kmh(speed_mm_s: int) -> float:
    return speed_mm_s * 0.0036
