"""Position reports, and following a train out of the RBC's area."""

from collections.abc import Mapping
from typing import NamedTuple

from etcs_wire import Record
from etcs_wire.codes import M_LEVEL

UNKNOWN_LRBG = 2**24 - 1
REVERSE, NOMINAL = 0, 1
_SCALE_MM = {0: 100, 1: 1000, 2: 10_000}
_UNKNOWN_DISTANCE = 32767
_TOP_V_TRAIN = 120
#: A reported position is at most this old (SUBSET-041 5.3.1.3).
_REPORT_AGE_MS = 1000


class Report(NamedTuple):
    """Packet 0 or 1."""

    at_ms: int
    lrbg: int
    #: From the LRBG to the estimated front end, positive the way the train faces; None if unknown.
    front_mm: int | None
    over_reading_mm: int
    #: The train's orientation to the LRBG, if the LRBG has a coordinate system.
    orientation: int | None
    #: Negative when the train moves backward.
    speed_mm_s: int
    mode: int
    radio_level: bool
    #: The step in which its distances are given.
    scale_mm: int = 1000


def read_report(message: Record, now_ms: int) -> Report | None:
    packet = next((packet for packet in message["packets"] if packet["NID_PACKET"] in (0, 1)), None)
    if packet is None:
        return None
    scale = _SCALE_MM.get(packet["Q_SCALE"], 0)
    located = scale and packet["NID_LRBG"] != UNKNOWN_LRBG and packet["D_LRBG"] != _UNKNOWN_DISTANCE
    in_rear = {packet["Q_DIRLRBG"], packet["Q_DLRBG"]} == {NOMINAL, REVERSE}
    oriented = packet["NID_PACKET"] == 0 and packet["Q_DIRLRBG"] in (NOMINAL, REVERSE)
    backward = {packet["Q_DIRLRBG"], packet["Q_DIRTRAIN"]} == {NOMINAL, REVERSE}
    speed = packet["V_TRAIN"] * 5_000_000 // 3600 if packet["V_TRAIN"] <= _TOP_V_TRAIN else 0
    over_reading = packet["L_DOUBTOVER"]
    return Report(
        at_ms=now_ms,
        lrbg=packet["NID_LRBG"],
        front_mm=packet["D_LRBG"] * (-scale if in_rear else scale) if located else None,
        over_reading_mm=0 if over_reading == _UNKNOWN_DISTANCE else over_reading * scale,
        orientation=packet["Q_DIRLRBG"] if oriented else None,
        speed_mm_s=-speed if backward else speed,
        mode=packet["M_MODE"],
        radio_level=packet["M_LEVEL"] in (M_LEVEL["L2"], M_LEVEL["L3"]),
        scale_mm=scale,
    )


class Border(NamedTuple):
    """The border to another RBC's area."""

    accepting: tuple[int, int]
    #: How far it lies beyond each balise group, by NID_LRBG.
    beyond_mm: Mapping[int, int]

    def is_passed(self, report: Report, length_mm: int = 0) -> bool:
        """Whether a point that far behind the min safe front end is beyond it, give or take rounding."""
        if report.front_mm is None or report.lrbg not in self.beyond_mm:
            return False
        end_mm = report.front_mm - report.over_reading_mm - length_mm
        return end_mm + 2 * report.scale_mm >= self.beyond_mm[report.lrbg]


class Departure:
    """How far a train has gone since it left level 2/3.

    The RBC has no map. It puts the border at the earliest place that the first report of another
    level allows, so that the train's own report of its rear end passing there is never too soon.
    """

    def __init__(self, first: Report) -> None:
        self._last = first
        self._front_mm = first.over_reading_mm + abs(first.speed_mm_s) * _REPORT_AGE_MS // 1000

    def follow(self, report: Report) -> None:
        last, self._last = self._last, report
        if report.lrbg == last.lrbg and report.front_mm is not None and last.front_mm is not None:
            self._front_mm += report.front_mm - last.front_mm
            return
        # How far apart two groups lie is unknown: take what the train must at least have run.
        speed = min(abs(last.speed_mm_s), abs(report.speed_mm_s))
        run_mm = speed * (report.at_ms - last.at_ms) // 1000
        self._front_mm += -run_mm if report.speed_mm_s < 0 else max(run_mm, report.front_mm or 0)

    def is_complete(self, train_length_mm: int) -> bool:
        """Whether the min safe rear end is beyond the border."""
        return self._front_mm - self._last.over_reading_mm >= train_length_mm
