"""One communication session: what the RBC knows of the train, and how it answers."""

from collections.abc import Iterator
from dataclasses import dataclass

from etcs_rbc import messages
from etcs_rbc.messages import message
from etcs_rbc.position import UNKNOWN_LRBG, Border, Departure, Report, read_report
from etcs_wire import Record
from etcs_wire.codes import M_MODE

#: The standard leaves this wait to the RBC.
STOP_REPEAT_MS = 5000
#: Under the 15 s after which a train asks again (SUBSET-026 A.3.1).
_TERMINATION_REPEAT_MS = 10_000
_VALID_POSITION = 1
_ENTER = 0  # Q_INFILL
_IDLE_MODES = (M_MODE["SB"], M_MODE["SL"])


@dataclass
class EmergencyStop:
    """An unrevoked stop. ``repeat_ms`` is None once the train has acknowledged it."""

    record: Record
    high_priority: bool
    repeat_ms: int | None


class Session:
    def __init__(self, nid_c: int, nid_rbc: int, m_version: int = messages.VERSION_2_0) -> None:
        self._m_version = m_version
        self._identity = nid_c, nid_rbc
        self._open = False
        self.lrbg = UNKNOWN_LRBG
        self.stops: dict[int, EmergencyStop] = {}
        self._train_length_mm = 0
        self._in_radio_level = False
        self._departure: Departure | None = None
        self._trip_exit_recognised = False
        self._shunting_granted = False
        #: The train has done more in this session than report SB or SL.
        self._in_service = False
        self._termination_ordered_ms: int | None = None
        #: Both sides have agreed on the session, and neither has ended it.
        self.established = False
        self._border: Border | None = None
        self._border_crossed = False
        #: As an infill unit: the main signal group of the area that the train is in.
        self.infill_area: int | None = None

    def answer(self, received: Record, now_ms: int, *, grant_authority: bool) -> Iterator[Record]:
        """Take in a message from the train, and give the RBC's answers."""
        number = received["NID_MESSAGE"]
        if number in (155, 159):
            self._open, self.established = True, number == 159
            if number == 155:
                yield messages.system_version(self._m_version)
        elif number in (154, 156):
            self._open, self.established, self.infill_area = False, False, None
            self.stops.clear()
            # Also without a session: the train repeats 156 if it missed the answer (3.5.5.3.1).
            if number == 156:
                yield message(39)
        elif self._open:
            report = read_report(received, now_ms)
            if report:
                yield from self._follow(report)
                self._in_service |= number != 136 or not report.radio_level or report.mode not in _IDLE_MODES
            yield from self._serve(received, report, grant_authority)
            if number == 150 or (report and self._has_left(report)):
                yield from self._order_termination(now_ms)

    def note_sent(self, sent: Record, high_priority: bool, now_ms: int) -> None:
        """Keep track of the emergency stops among the messages that the lab has ordered (3.10)."""
        if sent["NID_MESSAGE"] in (15, 16):
            self.stops[sent["NID_EM"]] = EmergencyStop(sent, high_priority, now_ms + STOP_REPEAT_MS)
        elif sent["NID_MESSAGE"] == 18:
            self.stops.pop(sent["NID_EM"], None)

    def hand_over_at(self, border: Border) -> None:
        """A border that the train has begun to cross stays, whatever the next RBC announces."""
        kept = (
            self._border is not None and self._border_crossed and self._border.accepting != border.accepting
        )
        if border.accepting != self._identity and not kept:
            self._border = border

    def _follow(self, report: Report) -> Iterator[Record]:
        self.lrbg = report.lrbg
        self._border_crossed = self._border is not None and self._border.is_passed(report)
        if report.radio_level:
            self._departure = None
        elif self._in_radio_level:
            self._departure = Departure(report)
        elif self._departure:
            self._departure.follow(report)
        self._in_radio_level = report.radio_level

        # Outside level 2/3 the train would reject message 6 (4.8.3).
        if report.mode != M_MODE["PT"]:
            self._trip_exit_recognised = False
        elif report.radio_level and not self._trip_exit_recognised:
            self._trip_exit_recognised = True
            yield message(6)

    def _serve(self, received: Record, report: Report | None, grant_authority: bool) -> Iterator[Record]:
        match received["NID_MESSAGE"]:
            case 157 if received["Q_STATUS"] != _VALID_POSITION:
                # Accepted without confirming the position, which the train then deletes (5.4.3.2).
                self.lrbg = UNKNOWN_LRBG
                yield message(41)
            case 129:
                for packet in received["packets"]:
                    if packet["NID_PACKET"] == 11:
                        self._train_length_mm = 1000 * packet["L_TRAIN"]
                        yield message(8, T_TRAIN_2=received["T_TRAIN"])
                        break
            case 130:
                self._shunting_granted = True
                yield message(28, T_TRAIN_2=received["T_TRAIN"])
            case 132 if report:
                yield from self._authorise(report, grant_authority)
            case 147 if received["NID_EM"] in self.stops:
                self.stops[received["NID_EM"]].repeat_ms = None
            case 153:
                area = received["NID_C"] << 14 | received["NID_BG"]
                if received["Q_INFILL"] == _ENTER:
                    self.infill_area = area
                elif area == self.infill_area:
                    self.infill_area = None
            case 150:
                # The modes that end a mission delete the stops on board (4.10).
                self.stops.clear()

    def _authorise(self, report: Report, grant_authority: bool) -> Iterator[Record]:
        if grant_authority and report.front_mm is not None and report.orientation is not None:
            if not self.stops:
                yield messages.movement_authority(report.front_mm, report.over_reading_mm, report.orientation)
        elif report.mode in (M_MODE["SB"], M_MODE["PT"]):
            yield messages.sr_authorisation()

    def _has_left(self, report: Report) -> bool:
        # A train that starts shunting without a mission only reports its new mode (5.6.2.2).
        if self._shunting_granted and report.mode == M_MODE["SH"]:
            return True
        if self._border and self._border.is_passed(report, self._train_length_mm):  # 3.15.1.2.7
            return True
        # It has called only to report a change of mode, and cannot start a mission meanwhile (5.4.3.2 S0).
        if not self._in_service:
            return True
        return self._departure is not None and self._departure.is_complete(self._train_length_mm)

    def _order_termination(self, now_ms: int) -> Iterator[Record]:
        last_ms = self._termination_ordered_ms
        if last_ms is None or now_ms - last_ms >= _TERMINATION_REPEAT_MS:
            self._termination_ordered_ms = now_ms
            yield messages.termination_order(*self._identity)
