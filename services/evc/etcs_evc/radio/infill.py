"""Infill by radio in level 1 (3.9.3)."""

from collections.abc import Container
from dataclasses import dataclass, replace
from functools import partial
from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.data import RbcContact
from etcs_evc.base.events import Topic
from etcs_evc.base.units import scale_mm
from etcs_evc.position.location import Location
from etcs_evc.radio.handover import Handover
from etcs_evc.radio.network import Network
from etcs_evc.radio.reports import Reports
from etcs_evc.radio.session import Session
from etcs_evc.stored.messages import Message
from etcs_evc.supervision import SupervisionView
from etcs_wire import Record

#: Q_INFILL
_ENTER, _EXIT = 0, 1
#: What a unit may send that is no infill (8.4.4.4).
_GENERAL = ("riu_session", "network_registration", "default_information", "other_data", "lssma_off")


@dataclass
class Area:
    """Packet 133: where to call a unit or to leave it, and the group at the next main signal."""

    unit: RbcContact
    establish: bool
    start: Location
    main_signal: int
    entry_reported: bool = False
    #: When the train came to its start.
    entered_ms: int = 0


class _View(SupervisionView, Protocol):
    network: Network
    session: Session
    second_session: Session
    infill_sessions: tuple[Session, Session]
    reports: Reports
    handover: Handover


def _unit(packet: Record) -> RbcContact:
    return RbcContact(packet["NID_C"], packet["NID_RIU"], packet["NID_RADIO"])


class RadioInfill(Component[_View]):
    def connect(self) -> None:
        evc = self.evc
        self.message_read: Topic[[Message]] = Topic()
        for session in evc.infill_sessions:
            session.take_role("infill")
            session.established.subscribe(partial(self.established, session))
            session.message_read.subscribe(partial(self.receive, session))
        evc.linking.error_found.subscribe(self.group_missed)
        evc.authority.cut_back.subscribe(self.follow_cut)

    def reset(self) -> None:
        self.forget()
        #: The unit of the area that the train is in, or was in last.
        self.current: RbcContact | None = None
        #: The units to call as soon as there is room for a session.
        self.wanted: list[RbcContact] = []
        self.in_use = False

    def forget(self) -> None:
        self.orders: list[Area] = []
        self.area: Area | None = None

    def session_with(self, unit: RbcContact | None) -> Session | None:
        return next((one for one in self.evc.infill_sessions if unit and one.is_with(*unit[:2])), None)

    def indication(self) -> str:
        """3.5.7.7"""
        session = self.session_with(self.current)
        return session.indication() if session else ""

    # Orders

    def store(self, packet: Record, origin: Location) -> None:
        """An on-board without radio infill ignores it (3.9.3.3)."""
        if self.evc.config.no_radio_infill:
            return
        start = origin + packet["D_INFILL"] * scale_mm(packet)
        new = Area(_unit(packet), bool(packet["Q_RIU"]), start, packet["NID_C_2"] << 14 | packet["NID_BG"])
        kept = [old for old in self.orders if (old.unit[:2], old.establish) != (new.unit[:2], new.establish)]
        self.orders, self.in_use = [*kept, new], True

    def follow_cut(self, location: Location, spared: Container[str]) -> None:
        """A.3.4"""
        if "radio_infill_area" not in spared:
            self.orders = [order for order in self.orders if order.start <= location]

    def is_reached(self, order: Area) -> bool:
        return order.start.reached("front")

    def carry_out(self, order: Area) -> None:
        """3.9.3.5"""
        if order.establish:
            order.entered_ms = self.clock.now
            self.area, self.current = order, order.unit
            self.keep_only(order.unit)
        else:
            self.leave(order.unit)

    def neighbour_order(self, packet: Record) -> None:
        """3.9.3.6"""
        if not packet["Q_RIU"]:
            self.leave(_unit(packet))
        elif self.evc.handover.most_sessions() > 1:
            self.keep_only(self.current, _unit(packet))

    def keep_only(self, *units: RbcContact | None) -> None:
        kept = [self.session_with(unit) for unit in units]
        for session in self.evc.infill_sessions:
            if session not in kept:
                session.terminate()
        self.wanted = [unit for unit in units if unit]

    def leave(self, unit: RbcContact) -> None:
        """3.9.3.16"""
        self.wanted = [other for other in self.wanted if other[:2] != unit[:2]]
        if session := self.session_with(unit):
            session.terminate()

    def end(self) -> None:
        """3.5.5.1 f"""
        self.forget()
        self.keep_only()

    def abort(self) -> None:
        for session in self.evc.infill_sessions:
            session.abort()
        self.reset()

    # Sessions

    def update(self) -> None:
        evc = self.evc
        if evc.level_name != "L1":
            self.end()
        passed = self.area and evc.position.find(self.area.main_signal)
        if self.area and passed and passed.at_ms >= self.area.entered_ms:
            self.exit(self.area)
        for order in [order for order in self.orders if self.is_reached(order)]:
            self.orders.remove(order)
            self.carry_out(order)
        for session in evc.infill_sessions:
            session.update()
        self.call()
        if self.area and not self.area.entry_reported:
            self.area.entry_reported = self.report(self.area, _ENTER)
        busy = any(session.state != "idle" for session in evc.infill_sessions)
        self.in_use = busy or bool(self.orders or self.area or self.wanted)

    def room(self) -> int:
        """How many more sessions the on-board can hold."""
        evc = self.evc
        sessions = (evc.session, evc.second_session, *evc.infill_sessions)
        return evc.handover.most_sessions() - sum(session.state != "idle" for session in sessions)

    def call(self) -> None:
        sessions = self.evc.infill_sessions
        if self.room() < 0 and not any(one.state == "terminating" for one in sessions):
            # An RBC goes before the units, and the current unit before its neighbour.
            busy = [one for one in sessions if one.state != "idle"]
            if spare := sorted(busy, key=lambda one: one is self.session_with(self.current)):
                spare[0].terminate()
        for unit in tuple(self.wanted):
            session = self.session_with(unit)
            if not session and self.room() > 0 and self.evc.network.registered():
                session = next(one for one in sessions if one.state == "idle")
                session.establish(unit)
            if session and session.state != "terminating":
                self.wanted.remove(unit)

    def established(self, session: Session) -> None:
        self.evc.versions.met(session.version, new_country=False)  # 3.17.2.3
        if self.area and session is self.session_with(self.area.unit):
            self.area.entry_reported = False

    # The area

    def group_missed(self, nid: int, m_error: int) -> None:
        if self.area and nid == self.area.main_signal:
            self.exit(self.area)

    def exit(self, area: Area) -> None:
        """Later infill for that group finds no link to start from, and so is ignored (3.9.3.15)."""
        self.area = None
        self.report(area, _EXIT)

    def report(self, area: Area, q_infill: int) -> bool:
        """3.9.3.10. False if the unit cannot be told now."""
        session = self.session_with(area.unit)
        if not (session and session.open and session.connected):
            return False
        fields = {"NID_C": area.main_signal >> 14, "NID_BG": area.main_signal & 0x3FFF, "Q_INFILL": q_infill}
        session.send(153, fields, [self.evc.reports.position_packet()])
        self.evc.position.note_reported()
        return True

    def receive(self, session: Session, message: Message) -> None:
        items = [item for item in message.items if not session.manage(item)]
        if items := [item for item in items if item.infill is not None or item.kind in _GENERAL]:
            self.message_read.publish(replace(message, medium="riu", items=items, misdirected=[]))
