"""The RBCs of a line with signals: they keep the movement authority ahead of the train, and hand over."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import Any

from etcs_orchestrator.engine.acting import trackside
from etcs_orchestrator.engine.lab import Lab
from etcs_orchestrator.engine.watching.observer import Message
from etcs_orchestrator.scenario import identities
from etcs_orchestrator.scenario.actions import RadioMessage
from etcs_orchestrator.scenario.identities import Identity
from etcs_orchestrator.scenario.line import Line, Signal
from etcs_orchestrator.scenario.messages import packet_number
from etcs_orchestrator.text.quantities import MAX_RUN_MS
from etcs_wire.codes import LEVEL_NAMES, MODE_NAMES

_HOME = identities.NID_C, identities.NID_RBC
_RUNNING = ("FS", "OS", "LS", "SR", "UN", "SN")  # In SB and PT, the driver's Start gets SR first.
_BEYOND_M = 200  # The track is described this far beyond the end of authority.
_LINE_SPEED_MM_S = 44_444
_TRAIN_DATA_ACKNOWLEDGED, _MA_REQUEST, _LEVEL_ORDER = 8, 132, 41


def _steps(profile: Sequence[tuple[int, int]], from_mm: int, to_mm: int) -> list[tuple[int, int]]:
    """Each value between two positions, and then None, with the metres from the one before."""
    first = max(0, bisect_right(profile, from_mm, key=lambda one: one[0]) - 1)
    within = profile[first + 1 : bisect_left(profile, to_mm, key=lambda one: one[0])]
    metres = [0, *(round((at_mm - from_mm) / 1000) for at_mm, _ in within), (to_mm - from_mm) // 1000]
    values = [profile[first][1], *(value for _, value in within), 0]
    return [(at - before, value) for at, before, value in zip(metres, [0, *metres], values, strict=False)]


class Signalling:
    """Positions are those of the line. The interlocking knows where the train is, as by track circuits."""

    def __init__(self, lab: Lab, line: Line) -> None:
        self._lab = lab
        self._line = line
        self._positions = [signal.at for signal in line.signals]
        self._at_stop = [index for index, signal in enumerate(line.signals) if signal.clears]
        self._borders = [signal for signal in line.signals if signal.rbc]
        self._limits = [(one.from_, one.speed) for one in line.limits] or [(0, _LINE_SPEED_MM_S)]
        self._gradients = [(one.from_, one.permille) for one in line.gradients] or [(0, 0)]
        self._announced = sorted(line.announce, key=lambda one: one.at)
        self._knows_train: set[Identity] = set()
        self._reports: dict[Identity, dict[str, Any]] = {}
        self._given: tuple[Identity, int, int] | None = None

    def hear(self, rbc: Identity, message: Message) -> None:
        """Takes in a message to or from the train."""
        number = message.record.get("NID_MESSAGE")
        if number == _TRAIN_DATA_ACKNOWLEDGED:
            self._knows_train.add(rbc)
        elif number in (155, 156):
            self._knows_train.discard(rbc)
        for packet in message.record.get("packets", ()):
            if "M_MODE" in packet and "NID_LRBG" in packet:
                before, self._reports[rbc] = self._reports.get(rbc, {}), packet
                changed = (
                    before.get("M_MODE") != packet["M_MODE"] and MODE_NAMES.get(packet["M_MODE"]) == "SR"
                )
                if changed or number == _MA_REQUEST:
                    self._given = None

    def clearing_ms(self) -> int | None:
        """When the next signal that shows stop will clear, if that is known."""
        times = (self._clears_ms(self._line.signals[index]) for index in self._at_stop)
        return min((t_ms for t_ms in times if self._lab.now_ms < t_ms < MAX_RUN_MS), default=None)

    def _clears_ms(self, signal: Signal) -> int:
        known = signal.clears and signal.clears.mark in self._lab.marks
        return self._lab.instant(signal.clears) if signal.clears and known else MAX_RUN_MS

    def _end(self, front_mm: int) -> int:
        """The index of the first signal that shows stop, or that is far enough ahead."""
        ahead = bisect_right(self._positions, front_mm)
        far = min(bisect_left(self._positions, front_mm + self._line.look_ahead), len(self._positions) - 1)
        near = self._at_stop[bisect_left(self._at_stop, ahead) : bisect_left(self._at_stop, far)]
        return next((one for one in near if self._clears_ms(self._line.signals[one]) > self._lab.now_ms), far)

    def attend(self, front_mm: int) -> None:
        lab = self._lab
        if not self._positions or front_mm >= self._positions[-1] or not self._knows_train:
            return
        passed = bisect_right(self._borders, front_mm, key=lambda signal: signal.at)
        rbc = (self._borders[passed - 1].rbc if passed else None) or _HOME
        end = self._end(front_mm)
        # Once the train is past an announced place, the next of its kind can be told.
        wanted = rbc, end, bisect_right(self._announced, front_mm, key=lambda one: one.at)
        if wanted == self._given or rbc not in self._knows_train or rbc not in lab.seen.connected:
            return
        report = self._reports.get(rbc, {})
        if report.get("NID_LRBG") not in lab.track.groups or MODE_NAMES.get(report["M_MODE"]) not in _RUNNING:
            return
        end_mm = self._positions[end]
        announced = self._announcements(wanted[2], end_mm)
        if LEVEL_NAMES.get(report["M_LEVEL"]) not in ("L2", "L3") and _LEVEL_ORDER not in announced:
            return  # The train would reject it (4.8.3).
        packets = [*self._authority(report["NID_LRBG"], end_mm), *announced.values()]
        border = next((one for one in self._borders[passed:] if one.rbc != rbc), None)
        if border and border.rbc and border.at < end_mm:
            order = {
                "D_RBCTR": f"at {border.at / 1000:.3f} m",
                "NID_C": border.rbc[0],
                "NID_RBC": border.rbc[1],
            }
            packets.append({"packet": 131, **order})
        given = {"message": 3, "rbc": rbc, "NID_LRBG": report["NID_LRBG"], "packets": packets}
        trackside.post_radio(lab, RadioMessage.model_validate(given))
        self._given = wanted

    def _announcements(self, first: int, end_mm: int) -> dict[int, dict[str, Any]]:
        """By number, the nearest of each kind: a message holds one (8.4.1.4)."""
        last = bisect_left(self._announced, end_mm, key=lambda one: one.at)
        packets: dict[int, dict[str, Any]] = {}
        for packet in (packet for one in self._announced[first:last] for packet in one.packets):
            packets.setdefault(packet_number(packet)[0], packet)
        return packets

    def _authority(self, nid_lrbg: int, end_mm: int) -> list[dict[str, Any]]:
        track = self._lab.track
        from_mm = self._line.start + track.axis * track.groups[nid_lrbg].position_mm
        to_mm = end_mm + 1000 * _BEYOND_M
        speeds = [
            {"D_STATIC": metres, "V_STATIC": round(speed * 0.0036) // 5}
            for metres, speed in _steps(self._limits, from_mm, to_mm)
        ]
        gradients = [
            {"D_GRADIENT": metres, "Q_GDIR": int(permille >= 0), "G_A": abs(permille)}
            for metres, permille in _steps(self._gradients, from_mm, to_mm)
        ]
        speeds[-1]["V_STATIC"], gradients[-1]["G_A"] = 127, 255
        return [
            {"packet": 15, "L_ENDSECTION": (end_mm - from_mm) // 1000},
            {"packet": 21, "gradients": gradients},
            {"packet": 27, "speeds": speeds},
        ]
