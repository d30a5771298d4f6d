"""What the train tells the RBC: position reports (3.6.5), train data and errors."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.data import RbcContact
from etcs_evc.base.events import Topic
from etcs_evc.base.units import FAR, RADIO_LEVELS, SPECIAL_DISTANCE, length_mm, scale_mm
from etcs_evc.position.location import Location
from etcs_evc.radio.repetitions import Repetitions
from etcs_evc.radio.session import Session
from etcs_evc.supervision import SupervisionView
from etcs_wire import Record
from etcs_wire.codes import M_LEVEL, M_MODE

_NOW, _EVERY_LRBG = 0, 1
_NEVER = 255
_CONFIRMED_BY_DRIVER = 2
_MOST_ERRORS = 8


@dataclass
class Parameters:
    """Packet 58, with the instant and the distance run at the last report of each kind."""

    period_ms: int
    distance: int
    every_lrbg: bool
    #: Locations, and whether each is for the max safe front end.
    locations: list[tuple[Location, bool]]
    #: The sense in which the locations were given.
    sense: int
    reported_ms: int
    reported_at: int


class _View(SupervisionView, Protocol):
    session: Session


class Reports(Component[_View]):
    def connect(self) -> None:
        evc = self.evc
        #: With the group or the RBC, and M_ERROR.
        self.balise_error_noted: Topic[[int, int]] = Topic()
        self.radio_error_noted: Topic[[RbcContact, int]] = Topic()
        #: The number and the packets of each message that starts with a position report.
        self.sent: Topic[[int, list[Record]]] = Topic()
        evc.linking.error_found.subscribe(self.balise_error)
        evc.authority.stop_judged.subscribe(self.answer_stop)
        evc.texts.confirmed.subscribe(self.text_confirmed)
        evc.session.error_found.subscribe(self.radio_error)
        evc.session.established.subscribe(self.session_established)
        evc.session.reconnected.subscribe(self.reconnected)
        evc.session.closing.subscribe(self.session_closing)
        evc.session.ended.subscribe(self.session_ended)

    def reset(self) -> None:
        self.parameters: Parameters | None = None
        self.repetitions = Repetitions(self.clock, self.fixed)
        self.session_ended()
        self.was_still = True
        #: The min safe rear end when the driver last confirmed the train's integrity.
        self.safe_rear: Location | None = None

    def session_established(self) -> None:
        self.running_number_due = self.evc.data.running_number_valid

    def session_closing(self) -> None:
        self.flush()
        self.session_ended()

    def session_ended(self) -> None:
        #: Messages wait until mode and level have settled, so that the two agree (3.6.5.1.8).
        self.outbox: list[tuple[int, Record, list[Record]]] = []
        self.report_due = False
        self.errors: list[int] = []
        self.repetitions.clear()
        self.running_number_due = False
        self.train_data_unacknowledged = False
        self.train_data_stamps: list[int] = []
        #: The border of the level 2/3 area that the train's rear has yet to leave.
        self.exit_border: Location | None = None

    def change_rbc(self, train_data_stamp: int | None) -> None:
        """Another RBC supervises the train. The stamp is that of train data which it has not acknowledged."""
        self.train_data_stamps = [] if train_data_stamp is None else [train_data_stamp]
        self.train_data_unacknowledged = bool(self.train_data_stamps)
        self.repetitions.clear()

    # Sending

    def queue(self, number: int, fields: Record | None = None, packets: list[Record] | None = None) -> None:
        """Send a message that starts with a position report."""
        if self.evc.session.open:
            self.outbox.append((number, fields or {}, packets or []))

    def report(self) -> None:
        self.report_due = self.evc.session.open

    def trigger(self, name: str) -> None:
        if self.evc.mode in self.parts.report_triggers[name]:
            self.report()

    def flush(self) -> None:
        if not (self.outbox or self.report_due or self.errors):
            return
        session = self.evc.session
        if self.report_due or (self.errors and session.connected):
            self.outbox.insert(0, (136, {}, []))
        outbox, self.outbox, self.report_due = self.outbox, [], False
        for number, fields, packets in outbox:
            extras = self.extras() if number in (136, 157) and session.connected else []
            whole = [self.position_packet(), *packets, *extras]
            stamp = session.send(number, fields, whole)
            self.sent.publish(number, whole)
            if session.connected:
                self.evc.position.note_reported()
            if number == 129:
                self.train_data_stamps.append(stamp)
        if self.errors and session.connected:
            self.flush()

    def extras(self) -> list[Record]:
        """An error and the running number, where they are still to be told (3.16.4, 3.18.4.5.4)."""
        packets: list[Record] = []
        if self.errors:
            packets.append({"NID_PACKET": 4, "M_ERROR": self.errors.pop(0)})
        if self.running_number_due:
            self.running_number_due = False
            packets.append({"NID_PACKET": 5, "NID_OPERATIONAL": self.evc.data.nid_operational()})
        return packets

    def position_packet(self) -> Record:
        evc = self.evc
        position, level = evc.position, evc.level
        packet = position.describe() | {
            "NID_PACKET": 0,
            "Q_LENGTH": 0,
            "V_TRAIN": min(round(position.speed_kmh) // 5, 120),
            "Q_DIRTRAIN": position.direction(position.movement),
            "M_MODE": M_MODE.get(evc.mode, M_MODE["SB"]),
            "M_LEVEL": M_LEVEL[evc.level_name],
        }
        if position.lrbg and not position.lrbg.nominal:  # 3.4.2.3.3.1
            packet |= {"NID_PACKET": 1, "NID_PRVLRBG": position.lrbg.previous}
        if level and level.ntc is not None:
            packet["NID_NTC"] = level.ntc
        if self.safe_rear is not None:  # 3.6.5.2.4, 3.6.5.2.5
            length = -(self.safe_rear.ahead_of("front") // scale_mm(packet))
            if 0 <= length <= SPECIAL_DISTANCE:
                packet |= {"Q_LENGTH": _CONFIRMED_BY_DRIVER, "L_TRAININT": length}
        return packet

    def repeat(self, name: str, send: Callable[[], object], give_up: Callable[[], object]) -> None:
        self.repetitions.start(name, send, give_up)

    def cancel(self, name: str) -> bool:
        return self.repetitions.pop(name, None) is not None

    def run_repetitions(self) -> None:
        self.repetitions.run()

    # Position reports

    def update(self) -> None:
        still = self.evc.position.still
        if still and not self.was_still:
            self.trigger("standstill")
        self.was_still = still
        if self.repetitions:
            self.run_repetitions()
        if not self.evc.session.open:
            return
        if self.parameters:
            self.follow(self.parameters)
        if self.exit_border and self.exit_border.passed("min rear"):
            self.exit_border = None
            if self.evc.mode in self.parts.report_triggers["radio area left"]:
                self.repeat("exit", self.report, self.evc.session.terminate)  # 3.5.5.1 e

    def store_parameters(self, packet: Record, origin: Location | None, sense: int) -> None:
        """3.6.5.1.5"""
        scale, locations = scale_mm(packet), []
        for entry in packet["locations"]:
            if origin is not None:
                origin += entry["D_LOC"] * scale
                locations.append((origin, bool(entry["Q_LGTLOC"])))
        self.parameters = Parameters(
            FAR if packet["T_CYCLOC"] == _NEVER else 1000 * max(packet["T_CYCLOC"], 1),
            max(length_mm(packet["D_CYCLOC"], scale), 1),
            packet["M_LOC"] == _EVERY_LRBG,
            locations,
            sense,
            self.clock.now,
            self.evc.position.travelled,
        )
        if packet["M_LOC"] == _NOW:
            self.trigger("parameters")

    def forget_parameters(self) -> None:
        self.parameters = None

    def follow(self, parameters: Parameters) -> None:
        position = self.evc.position
        if self.clock.reached(parameters.reported_ms + parameters.period_ms):
            parameters.reported_ms = self.clock.now
            self.clock.after(parameters.period_ms)
            self.trigger("parameters")
        if position.travelled - parameters.reported_at >= parameters.distance:
            parameters.reported_at = position.travelled
            self.trigger("parameters")
        if position.orientation != parameters.sense:
            return  # The locations stay stored (3.6.5.1.7), but are for the other direction.
        for location, by_front in tuple(parameters.locations):
            if location.reached("max front" if by_front else "min rear"):
                parameters.locations.remove((location, by_front))
                self.trigger("parameters")

    def new_lrbg(self) -> None:
        if self.parameters is None:
            self.trigger("new LRBG")
        elif self.parameters.every_lrbg:
            self.trigger("parameters")

    def level_switched(self, old: str, border: Location | None) -> None:
        """`border` is None if the driver changed the level."""
        self.trigger("level selected" if border is None else "level ordered")
        if self.evc.level_name in RADIO_LEVELS:
            self.exit_border = None
            self.cancel("exit")
        elif old in RADIO_LEVELS:
            self.exit_border = border
            if self.evc.session.state == "connecting":  # 3.5.3.7 a
                self.evc.session.terminate()

    @property
    def integrity_confirmed(self) -> bool:
        return self.safe_rear is not None

    def confirm_integrity(self) -> None:
        self.safe_rear = Location.of_train(self.evc.position, "min rear")
        self.trigger("integrity confirmed")

    def forget_integrity(self) -> None:
        self.safe_rear = None

    def balise_error(self, nid: int, m_error: int) -> None:
        self.balise_error_noted.publish(nid, m_error)
        if self.evc.level_name in RADIO_LEVELS:
            self.add_error(m_error)

    def radio_error(self, m_error: int) -> None:
        self.radio_error_noted.publish(self.evc.session.rbc, m_error)
        self.add_error(m_error)

    def add_error(self, m_error: int) -> None:
        if self.evc.session.open:
            self.errors = [*self.errors, m_error][-_MOST_ERRORS:]

    def answer_stop(self, nid_em: int, q_emergencystop: int) -> None:
        self.queue(147, {"NID_EM": nid_em, "Q_EMERGENCYSTOP": q_emergencystop})

    def text_confirmed(self, packet: Record) -> None:
        """3.12.3.5.2: only the RBC that the text names is told; one of version 1 never (6.6.3.4.1.1)."""
        session = self.evc.session
        if (
            packet["Q_TEXTREPORT"]
            and session.is_with(packet["NID_C"], packet["NID_RBC"])
            and session.version > 1
        ):
            self.queue(158, {"NID_TEXTMESSAGE": packet["NID_TEXTMESSAGE"]})

    # Train data

    def send_train_data(self) -> None:
        """3.18.3.4"""
        evc = self.evc
        if evc.session.open and evc.data.train_valid and evc.mode not in ("SL", "NL"):
            self.train_data_unacknowledged, self.train_data_stamps = True, []
            self.queue(129, packets=[{"NID_PACKET": 11, **evc.data.train_variables()}])

    def train_data_acknowledged(self, stamp: int) -> None:
        if stamp in self.train_data_stamps:
            self.train_data_unacknowledged = False

    def send_running_number(self) -> None:
        self.running_number_due = self.evc.session.open
        self.report()

    def reconnected(self) -> None:
        """3.18.3.4.2"""
        if self.train_data_unacknowledged:
            self.send_train_data()
