"""Juridical records (SUBSET-027). Each kind of record has a method."""

import time
from collections.abc import Iterable
from functools import partial

from etcs_evc.base.component import Component
from etcs_evc.base.data import RbcContact
from etcs_evc.base.units import SPECIAL_DISTANCE
from etcs_evc.base.vehicle import brake_statuses, vehicle_variables
from etcs_evc.intake import IntakeView
from etcs_evc.stored.versions import SUPPORTED
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record, encode
from etcs_wire.codes import M_LEVEL, M_MODE
from etcs_wire.symbols import symbol_status

_NO_SPEED = 1023
#: What is left of the longest record for an embedded message.
_MOST_BYTES = 2000
_DIRECTIONS = {pb.DIRECTION_BACKWARD: 1, pb.DIRECTION_FORWARD: 2}
_COLD_MOVEMENTS = {pb.Power.COLD_MOVEMENT_NONE: 0, pb.Power.COLD_MOVEMENT_DETECTED: 1}
#: Q_RBCENTRY
LAST_RBC, BY_SHORT_NUMBER, ENTERED = range(3)
#: The messages that are repeated whenever a cab becomes active (4.3.1.1).
_WITH_EACH_CAB = (39, 41)


class Recorder(Component[IntakeView]):
    def connect(self) -> None:
        evc = self.evc
        evc.texts.appeared.subscribe(partial(self.text, shown=True))
        evc.texts.disappeared.subscribe(partial(self.text, shown=False))
        evc.brakes.commanded.subscribe(self.commands)
        for session in (evc.session, evc.second_session):
            session.data_sent.subscribe(self.message_to_rbc)
            session.data_received.subscribe(self.message_from_rbc)
        for session in evc.infill_sessions:
            session.data_sent.subscribe(self.message_to_riu)
            session.data_received.subscribe(self.message_from_riu)
        evc.reports.balise_error_noted.subscribe(self.balise_error)
        evc.reports.radio_error_noted.subscribe(self.radio_error)
        evc.settlement.stepped.subscribe(self.note_state)
        evc.balises.telegram_read.subscribe(self.telegram)
        evc.loops.message_read.subscribe(self.loop_message)

    def reset(self) -> None:
        self.general_ms = 0
        self.state: tuple[object, ...] = ()
        self.level: object = None
        self.inputs: list[tuple[int, Record]] = []
        self.notice_bits = 0
        #: How the driver last chose the RBC.
        self.rbc_entry = LAST_RBC

    def header(self) -> Record:
        evc, now = self.evc, self.clock.now
        utc = time.gmtime((evc.config.utc_at_start_s + now // 1000) % 2**32)
        driver = (evc.data.driver_id or "?" * 16).encode("latin-1").ljust(16, b"\0")
        return evc.position.describe() | {
            "YEAR": utc.tm_year % 100,
            "MONTH": utc.tm_mon,
            "DAY": utc.tm_mday,
            "HOUR": utc.tm_hour,
            "MINUTES": utc.tm_min,
            "SECONDS": utc.tm_sec,
            "TTS": now % 1000 // 50,
            "V_TRAIN": _NO_SPEED if evc.position.still else min(round(evc.position.speed_kmh), 600),
            "DRIVER_ID": int.from_bytes(driver),
            "NID_ENGINE": evc.config.nid_engine,
            "M_VERSION": SUPPORTED[evc.versions.operated()],
            "M_LEVEL": M_LEVEL[evc.level_name],
            "M_MODE": M_MODE[evc.mode],
        }

    def record(self, number: int, body: Record) -> None:
        if self.evc.mode != "NP" and self.evc.powered:
            data = encode("jru", {"NID_MESSAGE": number, **self.header(), **body})
            frame = pb.Frame()
            frame.jru.data = data
            self.evc.emit(frame)

    def start_up(self) -> None:
        self.reset()
        self.note_state()
        self.record(15, {"M_COLD_MVT": _COLD_MOVEMENTS.get(self.evc.storage.cold_movement, 2)})
        self.train_inputs()

    def note_state(self) -> None:
        """Message 1 on a change of mode, level or version, with 26 for a new NTC."""
        evc = self.evc
        level = evc.level
        state = evc.mode, level, evc.versions.operated()
        if state != self.state:
            self.state = state
            self.general()
            if level and level != self.level and level.ntc is not None:
                self.record(26, {"NID_NTC": level.ntc})
            self.level = level

    def update(self) -> None:
        if self.clock.reached(self.general_ms):
            self.general()

    def general(self) -> None:
        self.general_ms = self.clock.after(self.fixed.general_message_ms)
        self.record(1, {})

    def train_data(self) -> None:
        self.record(2, self.evc.data.train_variables() | vehicle_variables(self.evc.data.model))

    def commands(self, before: pb.TrainCommands, now: pb.TrainCommands) -> None:
        if now.emergency_brake != before.emergency_brake:
            self.record(3, {"M_BRAKE_COMMAND_STATE": now.emergency_brake})
        if now.service_brake != before.service_brake:
            self.record(4, {"M_BRAKE_COMMAND_STATE": now.service_brake})
        if now.traction_cut_off != before.traction_cut_off:
            self.record(43, {"M_TCO_COMMAND_STATE": int(now.traction_cut_off)})

    def telegram(self, data: bytes) -> None:
        self.record(6, {"data": data[:_MOST_BYTES]})

    def loop_message(self, data: bytes) -> None:
        self.record(7, {"data": data[:_MOST_BYTES]})

    def message_from_rbc(self, rbc: RbcContact, data: bytes) -> None:
        if data:
            self.record(9, {"NID_C": rbc.nid_c, "NID_RBC": rbc.nid_rbc, "data": data[:_MOST_BYTES]})

    def message_to_rbc(self, rbc: RbcContact, data: bytes) -> None:
        self.record(10, {"NID_C": rbc.nid_c, "NID_RBC": rbc.nid_rbc, "data": data})

    def message_from_riu(self, riu: RbcContact, data: bytes) -> None:
        if data:
            self.record(8, {"NID_C": riu.nid_c, "NID_RIU": riu.nid_rbc, "data": data[:_MOST_BYTES]})

    def message_to_riu(self, riu: RbcContact, data: bytes) -> None:
        self.record(5, {"NID_C": riu.nid_c, "NID_RIU": riu.nid_rbc, "data": data})

    def driver_action(self, action: str) -> None:
        if action in self.parts.driver_actions:
            self.record(11, {"M_DRIVERACTIONS": self.parts.driver_actions[action]})

    def balise_error(self, nid: int, m_error: int) -> None:
        self.record(12, {"NID_C": nid >> 14, "NID_ERRORBG": nid & 0x3FFF, "M_ERROR": m_error})

    def radio_error(self, rbc: RbcContact, m_error: int) -> None:
        self.record(13, {"NID_C": rbc.nid_c, "NID_RBC": rbc.nid_rbc, "M_ERROR": m_error})

    def stm_information(self, body: Record) -> None:
        self.record(14, body)

    def text(self, packet: Record, *, shown: bool) -> None:
        if "X_TEXT" in packet:
            self.record(18 if shown else 19, {"X_TEXT": packet["X_TEXT"]})
        else:
            self.record(16 if shown else 17, {"Q_TEXT": packet["Q_TEXT"]})

    def monitoring(self, shown: pb.Speedometer) -> None:
        def speed(name: str) -> int:
            return min(getattr(shown, name), 600) if shown.HasField(name) else _NO_SPEED

        self.record(
            20,
            {
                "M_SDMTYPE": shown.monitoring,
                "M_SDMSUPSTAT": shown.status,
                "V_PERM": speed("permitted_kmh"),
                "V_SBI": speed("sbi_kmh"),
                "V_TARGET": speed("target_kmh"),
                "D_TARGET": shown.target_distance_m
                if shown.HasField("target_distance_m")
                else SPECIAL_DISTANCE,
                "V_RELEASE": speed("release_kmh"),
            },
        )

    def sounds(self, playing: int) -> None:
        self.record(22, {"DMI_SOUND_STATUS": playing})

    def lssma(self, kmh: int | None) -> None:
        self.record(44, {"V_LSSMA": _NO_SPEED if kmh is None else kmh})

    def symbols(self, symbols: Iterable[str]) -> None:
        self.record(21, {"DMI_SYMB_STATUS": symbol_status(symbols)})

    def notices(self, notices: Iterable[str]) -> None:
        bits = sum(1 << self.parts.notices[notice].bit >> 1 for notice in notices)
        if bits != self.notice_bits:
            self.notice_bits = bits
            self.record(23, {"SYSTEM_STATUS_MESSAGE": bits})

    def rbc_chosen(self, q_rbcentry: int) -> None:
        self.rbc_entry = q_rbcentry
        self.additional_data()

    def additional_data(self) -> None:
        data = self.evc.data
        body = {"M_ADHESION": int(not data.slippery), "NID_MN": self.evc.network.ordered}
        if self.rbc_entry != ENTERED:
            body["Q_RBCENTRY"] = self.rbc_entry
        elif data.rbc:
            body |= dict(
                zip(("Q_RBCENTRY", "NID_C", "NID_RBC", "NID_RADIO"), (ENTERED, *data.rbc), strict=True)
            )
        else:
            body["Q_RBCENTRY"] = LAST_RBC
        self.record(24, body | {"NID_OPERATIONAL": data.nid_operational()})

    def sr_data(self, entry: pb.SrData) -> None:
        self.record(25, {"D_SR": entry.distance_m, "V_SR": entry.speed_kmh})

    def cover_set(self, nid_c: int, marker: int, days: int) -> None:
        self.record(28, {"NID_VBCMK": marker, "NID_C": nid_c, "T_VBC": days})

    def cover_removed(self, nid_c: int, marker: int) -> None:
        self.record(29, {"NID_C": nid_c, "NID_VBCMK": marker})

    def train_inputs(self) -> None:
        """Each input of the train interface, at start-up and when it changes."""
        train = self.evc.train
        cabs = {"M_CAB_A_STATUS": int(train.cab == pb.CAB_A), "M_CAB_B_STATUS": int(train.cab == pb.CAB_B)}
        cab = 38, cabs | {"Q_CAB_B": 1}
        inputs: list[tuple[int, Record]] = [
            (30, {"M_SLEEPING": int(train.sleeping)}),
            (31, {"M_PASSIVE_SHUNTING": int(train.passive_shunting)}),
            (32, {"M_NON_LEADING": int(train.non_leading)}),
            cab,
            (40, {"M_TRACTION_STATUS": int(train.traction)}),
            *brake_statuses(self.evc.config.vehicle, self.evc.data.model),
        ]
        if self.evc.desk_open:
            inputs.append((39, {"M_DIRECTION_CONTROLLER": _DIRECTIONS.get(train.direction, 0)}))
            inputs.append((41, {"M_TRAIN_DATA_ENTRY": 1}))
        inputs += [
            (42, {"NID_NTC": nid, "M_NATIONAL_SYSTEM_ISOLATION": int(nid not in train.isolated_ntc)})
            for nid in self.evc.config.installed_stms
        ]
        before, self.inputs = self.inputs, inputs
        new_cab = cab not in before
        for entry in inputs:
            if entry not in before or (new_cab and entry[0] in _WITH_EACH_CAB):
                self.record(*entry)
