"""RBC/RBC handover (3.15.1, 5.15), with its transition buffer (4.8.5).

`evc.session` is always the one with the supervising RBC, and `evc.second_session` the one with the
other: the accepting RBC up to the border, and the handing-over RBC after it. The two trade places
when the accepting RBC takes over, so no other part needs to know of two RBCs.
"""

from collections.abc import Container
from dataclasses import dataclass, replace
from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.data import RbcContact
from etcs_evc.base.events import Topic
from etcs_evc.base.units import RADIO_LEVELS, scale_mm
from etcs_evc.position.location import Location
from etcs_evc.radio.contact import ContactSupervision
from etcs_evc.radio.network import Network
from etcs_evc.radio.repetitions import Repetitions
from etcs_evc.radio.reports import Reports
from etcs_evc.radio.session import Session
from etcs_evc.stored.messages import Item, Message
from etcs_evc.supervision import SupervisionView
from etcs_wire import Record

#: What the accepting RBC may not send ahead of time (4.8.2.1 c).
_NOT_STORED = ("shortening_request", "stop_revocation")


@dataclass
class Transition:
    """An RBC transition order, and how far it has been carried out."""

    accepting: RbcContact
    border: Location
    #: False for a sleeping engine that is to stay silent, and without a radio network (3.5.6.7).
    may_call: bool
    called: bool = False
    #: The accepting RBC is the stored contact.
    crossed: bool = False
    front_reported: bool = False
    #: A report from beyond the border has gone to the accepting RBC.
    accepting_told: bool = False
    taken_over: bool = False
    rear_reported: bool = False


class _View(SupervisionView, Protocol):
    network: Network
    session: Session
    second_session: Session
    reports: Reports
    contact: ContactSupervision


class Handover(Component[_View]):
    def connect(self) -> None:
        evc = self.evc
        #: The two sessions have traded places.
        self.switched: Topic[[]] = Topic()
        #: Messages of the accepting RBC that are to be filtered now, as one update (4.8.5.6).
        self.released: Topic[[list[Message]]] = Topic()
        second = evc.second_session
        second.take_role("second")
        second.established.subscribe(self.introduce)
        second.reconnected.subscribe(self.reconnected)
        second.ended.subscribe(self.second_ended)
        second.rbc_heard.subscribe(self.heard)
        second.error_found.subscribe(self.radio_error)
        second.message_read.subscribe(self.receive)
        evc.session.calling.subscribe(self.make_way)
        evc.reports.sent.subscribe(self.copy)
        evc.authority.cut_back.subscribe(self.follow_cut)

    def reset(self) -> None:
        self.order: Transition | None = None
        self.repetitions = Repetitions(self.clock, self.fixed)
        #: The session whose end the repetitions ask for.
        self.awaited = self.evc.second_session
        self.heard_ms = 0
        self.mission_ended = False
        self.second_ended()

    def second_ended(self) -> None:
        self.buffer: list[Message] = []
        #: The time stamp of train data that the accepting RBC has yet to acknowledge.
        self.train_data_stamp: int | None = None

    @property
    def in_use(self) -> bool:
        return bool(self.order or self.repetitions) or self.evc.second_session.state != "idle"

    def most_sessions(self) -> int:
        return self.evc.config.radio_sessions or 2

    def pending(self) -> Transition | None:
        """The order, while the second session is with its accepting RBC."""
        order = self.order
        return order if order and self.evc.second_session.is_with(*order.accepting[:2]) else None

    # Orders

    def store(self, packet: Record, origin: Location) -> None:
        evc, old = self.evc, self.order
        accepting = RbcContact(packet["NID_C"], packet["NID_RBC"], packet["NID_RADIO"])
        border = origin + packet["D_RBCTR"] * scale_mm(packet)
        if old and old.accepting[:2] == accepting[:2]:
            # The group at the border repeats the announcement, and places it better (5.15.1.3).
            old.border = border
            if not (old.taken_over or border.reached("max front")):
                old.front_reported = old.accepting_told = False
        elif evc.mode in ("SH", "PS"):  # 4.4.8.1.5.2, 4.4.20.1.13
            evc.data.set_rbc(accepting)
        else:
            self.forget()  # 5.15.1.5
            if not evc.session.involves(*accepting[:2]):
                silent = evc.mode == "SL" and not packet["Q_SLEEPSESSION"]
                self.order = Transition(accepting, border, evc.network.registered() and not silent)

    def forget(self) -> None:
        """A session that is open stays until its RBC ends it (3.15.1.4.4)."""
        if self.pending() and not self.evc.second_session.open:
            self.evc.second_session.terminate()
        self.order, self.buffer = None, []

    def follow_cut(self, location: Location, spared: Container[str]) -> None:
        """A.3.4"""
        if self.order and self.order.border > location and "handover_order" not in spared:
            self.forget()

    def contact(self, rbc: RbcContact) -> None:
        """An order to contact an RBC that is no transition order (3.5.3.4.1, 3.5.3.5.2)."""
        first, second = self.evc.session, self.evc.second_session
        if not second.is_with(*rbc[:2]) or second.state == "terminating":
            if not first.is_with(*rbc[:2]):
                second.terminate()
            first.establish(rbc)
        elif self.order is None:
            first.terminate()
            self.switch()

    def make_way(self, rbc: RbcContact) -> None:
        """There is one connection with each RBC, and the supervising session is about to need it."""
        if self.evc.second_session.is_with(*rbc[:2]):
            self.evc.second_session.end()

    def end_mission(self) -> None:
        """3.15.1.3.4.1"""
        self.mission_ended = self.evc.second_session.open
        if not self.mission_ended:
            self.evc.second_session.terminate()

    # The border

    def update(self) -> None:
        evc, second = self.evc, self.evc.second_session
        if second.state == "connecting" and not (self.pending() and evc.level_name in RADIO_LEVELS):
            second.terminate()  # 3.5.3.7 a
        second.update()
        if self.mission_ended:
            self.mission_ended = False
            self.repeat("end of mission", second, 150)
        if not self.awaited.open:
            self.repetitions.clear()
        self.repetitions.run()
        if order := self.order:
            if order.may_call and not order.called and self.most_sessions() > 1:  # 3.15.1.3.2 a
                order.called = True
                second.establish(order.accepting)
            if self.active("handover"):
                self.follow(order)

    def follow(self, order: Transition) -> None:
        if not self.front_is_beyond(order):
            return
        if not order.front_reported:
            order.front_reported = True
            self.report_front()
        if not order.crossed and (order.accepting_told or order.border.reached("front")):
            order.crossed = True
            self.cross(order)
        if not order.taken_over:
            self.take_over(order)
        if not order.rear_reported and self.rear_is_beyond(order):
            order.rear_reported = True
            self.report_rear(self.evc.second_session if order.taken_over else self.evc.session)
        if order.taken_over and order.rear_reported and self.order is order:
            self.order = None

    def front_is_beyond(self, order: Transition) -> bool:
        return order.border.reached("max front")

    def rear_is_beyond(self, order: Transition) -> bool:
        return order.border.passed("min rear")

    def cross(self, order: Transition) -> None:
        self.evc.data.set_rbc(order.accepting)
        self.evc.track.inhibit_tsrs(False)  # 3.11.5.14

    def take_over(self, order: Transition) -> None:
        """3.15.1.3.5; and 3.15.1.3.2 b, once the session with the handing-over RBC has ended."""
        first = self.evc.session
        if order.crossed and first.state == "connecting" and not first.is_with(*order.accepting[:2]):
            first.terminate()  # 3.5.3.7 a
        if first.is_with(*order.accepting[:2]):
            order.taken_over = True
        elif order.accepting_told or (first.state == "idle" and order.crossed):
            order.taken_over = order.called = True
            self.switch()
            if order.may_call:
                self.evc.session.establish(order.accepting)
        else:
            self.evc.versions.set_rbc(None)  # 3.17.2.8 e

    def switch(self) -> None:
        evc, messages, stamp = self.evc, self.buffer, self.train_data_stamp
        self.second_ended()
        evc.session.trade_places(evc.second_session)
        self.switched.publish()
        evc.reports.change_rbc(stamp)
        if evc.session.open:
            evc.contact.heard(self.heard_ms)  # 3.16.3.4.1.2
        if messages:
            self.release(messages)

    def release(self, messages: list[Message]) -> None:
        self.released.publish(messages)

    # What is sent

    def report_front(self) -> None:
        """3.15.1.3.1 b"""
        self.report()

    def report_rear(self, handing_over: Session) -> None:
        """3.15.1.3.1 c, 5.15.4.3"""
        self.repeat("exit", handing_over, 136)

    def repeat(self, name: str, session: Session, number: int) -> None:
        """Until that RBC orders the end of the session; if it never does, the train ends it."""
        if session.open:
            self.awaited = session
            send = self.report if number == 136 else lambda: self.send(number)
            self.repetitions.start(name, send, session.terminate)

    def report(self) -> None:
        """To both RBCs (3.15.1.3.4)."""
        if self.evc.session.open:
            self.evc.reports.report()
            self.evc.reports.flush()
        else:
            self.send(136)

    def copy(self, number: int, packets: list[Record]) -> None:
        """The other RBC's share of what has gone to the supervising one."""
        if number == 136 or (number == 129 and self.pending()):
            self.transmit(number, packets)

    def send(self, number: int, *packets: Record) -> None:
        self.transmit(number, [self.evc.reports.position_packet(), *packets])

    def transmit(self, number: int, packets: list[Record]) -> None:
        second, order = self.evc.second_session, self.pending()
        if not second.open:
            return
        stamp = second.send(number, packets=packets)
        if number == 129:
            self.train_data_stamp = stamp
        if second.connected:
            self.evc.position.note_reported()
            if order and self.front_is_beyond(order):
                order.accepting_told = True

    def introduce(self) -> None:
        """3.6.5.1.4 h, 3.18.4.5.4"""
        data = self.evc.data
        number = {"NID_PACKET": 5, "NID_OPERATIONAL": data.nid_operational()}
        self.send(136, *([number] if data.running_number_valid else []))
        self.send_train_data()

    def send_train_data(self) -> None:
        """3.15.1.3.3"""
        evc = self.evc
        if evc.data.train_valid and evc.mode not in ("SL", "NL"):
            self.send(129, {"NID_PACKET": 11, **evc.data.train_variables()})

    def reconnected(self) -> None:
        if (order := self.pending()) and order.front_reported:
            self.send(136)
        if self.train_data_stamp is not None:  # 3.18.3.4.2
            self.send_train_data()

    def radio_error(self, m_error: int) -> None:
        self.evc.reports.radio_error_noted.publish(self.evc.second_session.rbc, m_error)
        self.send(136, {"NID_PACKET": 4, "M_ERROR": m_error})

    # What the other RBC says

    def heard(self, at_ms: int) -> None:
        self.heard_ms = at_ms

    def receive(self, message: Message) -> None:
        """4.8.2.1 c. Of the handing-over RBC, only the end of the session still counts (3.15.1.3.5)."""
        rest = [item for item in message.items if not self.take_at_once(item)]
        if not self.pending():
            return
        orders = [item for item in rest if item.kind == "session_order"]
        if held := [item for item in rest if item not in orders and self.may_be_stored(item)]:
            self.hold(replace(message, items=held, misdirected=[], buffered_at=self.evc.position.min_front))
        if orders:
            self.released.publish([replace(message, items=orders, misdirected=[])])

    def take_at_once(self, item: Item) -> bool:
        second = self.evc.second_session
        if item.kind == "train_data_ack":
            if item.body["T_TRAIN_2"] == self.train_data_stamp:
                self.train_data_stamp = None
        elif item.kind == "session_order" and not item.body["Q_RBC"]:
            second.terminate()
        else:
            return second.manage(item)
        return True

    def may_be_stored(self, item: Item) -> bool:
        return item.kind not in _NOT_STORED

    def hold(self, message: Message) -> None:
        self.buffer = [*self.buffer, message][-self.fixed.buffered_sets :]
