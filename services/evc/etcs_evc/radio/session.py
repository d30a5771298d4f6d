"""A communication session with an RBC or an infill unit (3.5), and message consistency (3.16.3)."""

from typing import Literal, Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.data import ANY_RBC, RbcContact
from etcs_evc.base.events import Topic
from etcs_evc.base.units import FAR, SHORT_NUMBER, scale_mm
from etcs_evc.base.version_1 import message_to_version_1, packets_from_version_1
from etcs_evc.position.location import Location
from etcs_evc.radio.indication import Indication
from etcs_evc.radio.network import Network
from etcs_evc.radio.repetitions import Repetitions
from etcs_evc.stored.messages import Item, Message, for_direction, split
from etcs_evc.stored.versions import SUPPORTED
from etcs_evc.supervision import SupervisionView
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record, WireError, decode, encode, message_numbers

State = Literal["idle", "connecting", "initiating", "called", "open", "terminating"]
#: Who is at the far end: the supervising RBC, the other RBC of a handover, or an infill unit.
Role = Literal["supervising", "second", "infill"]

_R = pb.Radio
_UNKNOWN_TIME = 0xFFFFFFFF
#: The short number of EIRENE, which the network routes to the RBC in charge.
_EIRENE_NUMBER = 0x1500_FFFF_FFFF_FFFF
_EMERGENCY_MESSAGES = (15, 16)
_WITH_AUTHORITY = (3, 9, 33)
#: The messages that may hold optional packets (8.4.4.4.1), and so unknown ones (3.17.3.11 c).
_WITH_OPTIONAL_PACKETS = (2, 3, 9, 24, 28, 33, 37)
#: The one message that is heeded in each state but "open" (3.5.3.7, 3.5.3.10, 3.5.5.6).
_AWAITED = {"initiating": 32, "called": 38, "terminating": 39}
_INCONSISTENT, _OUT_OF_SEQUENCE = 3, 4


def later(stamp: int, other: int) -> bool:
    """Compare two values of T_TRAIN, which wraps."""
    return 0 < (stamp - other) % 2**32 < 2**31


class _View(SupervisionView, Protocol):
    network: Network


class Session(Component[_View]):
    def connect(self) -> None:
        #: A new session with that party is about to be requested.
        self.calling: Topic[[RbcContact]] = Topic()
        self.established: Topic[[]] = Topic()
        self.reconnected: Topic[[]] = Topic()
        #: The last chance to send, before the request to terminate.
        self.closing: Topic[[]] = Topic()
        self.ended: Topic[[]] = Topic()
        #: It has ended because the connection stayed lost (3.5.4.2.1).
        self.timed_out: Topic[[]] = Topic()
        #: The bytes of every message, whatever becomes of it.
        self.data_sent: Topic[[RbcContact, bytes]] = Topic()
        self.data_received: Topic[[RbcContact, bytes]] = Topic()
        #: With M_ERROR.
        self.error_found: Topic[[int]] = Topic()
        #: A consistent message on the normal channel, with the instant of its time stamp.
        self.rbc_heard: Topic[[int]] = Topic()
        self.message_read: Topic[[Message]] = Topic()

    def reset(self) -> None:
        self.role: Role = "supervising"
        self.state: State = "idle"
        self.open = False
        self.rbc = RbcContact(0, 0, 0)
        #: The RBC to call once this session has ended (3.5.3.5.2).
        self.next_rbc: RbcContact | None = None
        self.connected = False
        self.version = max(SUPPORTED)
        #: The RBC's Y is above this on-board's, so it may send what is unknown here (3.17.3.11).
        self.later_version = False
        #: The M_VERSION that each RBC has given since power-on, by its identity (4.10).
        self.known_versions: dict[tuple[int, int], int] = {}
        self.attempts_left = FAR
        self.call_ms = FAR
        #: Since when the open session has been without its connection.
        self.down_ms = FAR
        self.shown = Indication(self.clock, self.fixed)
        #: Start of mission is under way, which keeps a failure on the display.
        self.starting = False
        self.repetitions = Repetitions(self.clock, self.fixed)
        self.sent_stamp = -1
        self.received_stamp: int | None = None

    def is_with(self, nid_c: int, nid_rbc: int) -> bool:
        return self.state != "idle" and (nid_c, nid_rbc) == self.rbc[:2]

    def indication(self) -> str:
        return self.shown.status()

    def take_role(self, role: Role) -> None:
        self.role = role
        self.enter(self.state)

    def trade_places(self, second: "Session") -> None:
        """The other session becomes the supervising one. Listeners stay with the role, not with the RBC."""
        for name, topic in vars(self).items():
            if isinstance(topic, Topic):
                topic.trade_listeners(getattr(second, name))
        second.starting, self.starting = self.starting, False
        second.known_versions |= self.known_versions
        self.take_role("second")
        second.take_role("supervising")

    # Opening and closing

    def enter(self, state: State) -> None:
        self.state, self.open = state, state == "open"
        if self.role == "supervising":
            self.evc.versions.set_rbc(self.version if self.open else None)

    def set_starting(self, starting: bool) -> None:
        self.starting = starting
        self.forget_failure()

    def forget_failure(self) -> None:
        if self.state == "idle" and not self.starting:
            self.shown.clear()

    def establish(self, rbc: RbcContact, attempts: int = FAR) -> None:
        """The attempts are limited only in start of mission (3.5.3.7 a)."""
        if self.state == "called" and self.is_with(rbc.nid_c, rbc.nid_rbc):
            # The RBC has set up the connection, but no session.
            self.rbc, self.attempts_left = rbc, attempts
            self.initiate()
            return
        if self.state != "idle":
            if self.state != "terminating" and self.is_with(rbc.nid_c, rbc.nid_rbc):
                self.attempts_left = min(self.attempts_left, attempts)
                return
            self.terminate()
        if self.state == "terminating":
            self.next_rbc, self.attempts_left = rbc, attempts
            return
        self.calling.publish(rbc)
        self.enter("connecting")
        self.rbc, self.attempts_left = rbc, attempts
        if attempts > self.fixed.connection_attempts:
            self.shown.start_timer()
        self.call()

    def call(self) -> None:
        if self.evc.track_conditions.radio_hole_ms == FAR:
            self.wait_in_radio_hole()
            return
        if not self.evc.network.registered():
            self.wait_for_network()
            return
        self.call_ms = FAR
        self.attempts_left -= 1
        number = self.rbc.nid_radio
        self.signal(_R.EVENT_CONNECT, nid_radio=_EIRENE_NUMBER if number == SHORT_NUMBER else number)

    def wait_in_radio_hole(self) -> None:
        """The call stays due until the hole ends (3.5.4.4), and the status timer runs from then (3.5.7.5)."""
        self.call_ms = self.clock.now
        self.shown.clear()
        self.shown.start_timer()

    def wait_for_network(self) -> None:
        """The call stays due, unless it is one of the few of start of mission."""
        self.call_ms = self.clock.now
        if not self.open and self.attempts_left <= self.fixed.connection_attempts:
            self.attempts_left = 0
            self.connection_down()

    def signal(self, event: pb.Radio.Event, data: bytes = b"", nid_radio: int = 0) -> None:
        nid_c, nid_rbc, _ = self.rbc
        radio = _R(event=event, nid_c=nid_c, nid_rbc=nid_rbc, nid_radio=nid_radio, data=data)
        self.evc.emit(pb.Frame(radio=radio))

    def connection_up(self) -> None:
        if self.connected:
            return
        self.connected, self.down_ms, self.call_ms = True, FAR, FAR
        self.shown.set_up()
        if self.state == "connecting":
            self.initiate()
        elif self.open:
            self.reconnected.publish()

    def initiate(self) -> None:
        """3.5.3.7 b"""
        self.enter("initiating")
        self.received_stamp = None
        self.send(155)

    def connection_down(self) -> None:
        """3.5.3.7 a, 3.5.4"""
        was_up, self.connected = self.connected, False
        if self.state in ("called", "terminating") or (not self.open and self.attempts_left <= 0):
            self.shown.stopped(failed=self.state in ("connecting", "initiating"))
            self.end(release=False)
            return
        if self.open:
            self.down_ms = min(self.down_ms, self.clock.now)
        else:
            self.enter("connecting")
        if was_up:
            self.shown.start_timer()
        self.call_ms = self.clock.after(0 if was_up else self.fixed.connect_retry_ms)

    def version_received(self, m_version: int) -> None:
        """3.5.3.8"""
        if self.state != "initiating":
            return
        if m_version >> 4 in SUPPORTED:
            self.known_versions[self.rbc[:2]] = m_version
            self.open_in(m_version)
            # The on-board has no telephone: the number it gives is the empty one.
            self.send(159, packets=[{"NID_PACKET": 3, "numbers": [{"NID_RADIO": 2**64 - 1}]}])
            self.established.publish()
        else:
            self.send(154)
            if self.evc.dmi_lit():  # 4.4.6.1.13
                self.evc.notice_given.publish("trackside not compatible")
            self.request_termination()

    def open_in(self, m_version: int) -> None:
        self.version, self.later_version = m_version >> 4, m_version > max(SUPPORTED.values())
        self.enter("open")

    def initiated_by_rbc(self) -> None:
        """3.5.3.10. It names no version, since it knows the train from before (3.5.3.12)."""
        if self.state == "called":
            self.open_in(self.known_versions.get(self.rbc[:2], max(SUPPORTED.values())))
            self.send(159)
            self.established.publish()

    def terminate(self) -> None:
        """3.5.5"""
        self.next_rbc = None
        if self.open and self.connected:
            self.closing.publish()
            self.request_termination()
        elif self.state not in ("idle", "terminating"):
            self.end()

    def request_termination(self) -> None:
        self.enter("terminating")
        self.repetitions.start("termination", lambda: self.send(156), self.end)

    def involves(self, nid_c: int, nid_rbc: int) -> bool:
        """Whether that is the RBC of this session, or the one that is to be called after it."""
        return self.is_with(nid_c, nid_rbc) or (self.next_rbc or ())[:2] == (nid_c, nid_rbc)

    def termination_acknowledged(self) -> None:
        if self.state == "terminating":
            self.end()

    def abort(self) -> None:
        """The power has gone: end without a word, and call nobody else."""
        self.next_rbc, self.known_versions = None, {}
        self.end()

    def end(self, *, release: bool = True) -> None:
        if release and self.state != "idle":
            self.signal(_R.EVENT_DISCONNECT)
        self.enter("idle")
        self.connected, self.received_stamp = False, None
        self.call_ms = self.down_ms = FAR
        self.version, self.later_version = max(SUPPORTED), False
        self.repetitions.clear()
        self.shown.stopped()
        self.evc.network.follow_order()
        self.ended.publish()
        rbc, self.next_rbc = self.next_rbc, None
        if rbc:
            self.establish(rbc, self.attempts_left)
        self.forget_failure()

    def update(self) -> None:
        if self.repetitions:
            self.repetitions.run()
        if self.connected or self.state == "idle":
            return
        if self.open and self.clock.reached(self.down_ms + self.fixed.session_kept_ms):
            self.next_rbc, self.attempts_left = self.rbc, FAR  # 3.5.4.2.1, 3.5.3.4 f
            self.end()
            self.timed_out.publish()
        elif self.clock.reached(self.call_ms):
            self.call()

    # Messages

    def next_stamp(self) -> int:
        """The train's time, never the same twice (3.16.3.2)."""
        self.sent_stamp = max(self.clock.now // 10, self.sent_stamp + 1)
        return self.sent_stamp % _UNKNOWN_TIME

    def send(self, number: int, fields: Record | None = None, packets: list[Record] | None = None) -> int:
        """Returns the time stamp. Without a connection a message counts as sent (3.5.4.5)."""
        evc, stamp = self.evc, self.next_stamp()
        if self.connected:
            message = {
                "NID_MESSAGE": number,
                "T_TRAIN": stamp,
                "NID_ENGINE": evc.config.nid_engine,
                **(fields or {}),
            }
            message["packets"] = packets or []
            if self.version == 1:
                message = message_to_version_1(message, evc.data.nid_operational())
            data = encode("radio", message, system_version=self.version)
            self.signal(_R.EVENT_DATA, data)
            self.data_sent.publish(self.rbc, data)
        return stamp

    def receive(self, radio: pb.Radio) -> None:
        if radio.event == _R.EVENT_CONNECTED and self.state == "connecting" and self.rbc == ANY_RBC:
            self.rbc = RbcContact(radio.nid_c % 2**10, radio.nid_rbc % 2**14, SHORT_NUMBER)
        if radio.event == _R.EVENT_CONNECT:
            self.called(radio)
        elif not self.is_with(radio.nid_c, radio.nid_rbc):
            return
        elif radio.event == _R.EVENT_CONNECTED:
            self.connection_up()
        elif radio.event in (_R.EVENT_DISCONNECT, _R.EVENT_LOST):
            self.connection_down()
        elif radio.event == _R.EVENT_DATA and self.connected:
            self.receive_data(radio.data, high_priority=radio.high_priority)

    def called(self, radio: pb.Radio) -> None:
        if self.state == "idle" and radio.nid_c < 2**10 and radio.nid_rbc < 2**14:
            self.enter("called")
            caller, stored = RbcContact(radio.nid_c, radio.nid_rbc, SHORT_NUMBER), self.evc.data.rbc
            self.rbc, self.connected = stored if stored and stored[:2] == caller[:2] else caller, True
            self.shown.set_up()
            self.signal(_R.EVENT_CONNECTED)
        elif not self.is_with(radio.nid_c, radio.nid_rbc):
            refusal = _R(event=_R.EVENT_DISCONNECT, nid_c=radio.nid_c, nid_rbc=radio.nid_rbc)
            self.evc.emit(pb.Frame(radio=refusal))

    def receive_data(self, data: bytes, *, high_priority: bool) -> None:
        self.data_received.publish(self.rbc, data)
        if self.later_version and data and data[0] not in message_numbers("radio"):
            return
        extended = self.later_version and bool(data) and data[0] in _WITH_OPTIONAL_PACKETS
        try:
            record = decode("radio", data, system_version=self.version, strict=True, later_version=extended)
        except WireError:
            record = None
        if record is None or record["NID_MESSAGE"] >= 128:
            self.error_found.publish(_INCONSISTENT)
            return
        number = record["NID_MESSAGE"]
        if not self.channel_fits(number, high_priority=high_priority):
            return
        if not self.open and number != _AWAITED.get(self.state):
            return
        if not high_priority:
            if not self.in_sequence(record):
                self.error_found.publish(_OUT_OF_SEQUENCE)
                return
            if record["T_TRAIN"] != _UNKNOWN_TIME:
                self.received_stamp = record["T_TRAIN"]
            self.rbc_heard.publish(self.instant(record["T_TRAIN"]))
            if record["M_ACK"] and self.state != "terminating":
                self.acknowledge(record)
        self.message_read.publish(self.read(record))

    def manage(self, item: Item) -> bool:
        """Take what opens or closes the session, for a far end whose messages bypass the filters of 4.8."""
        if item.kind == "system_version":
            self.version_received(item.body["M_VERSION"])
        elif item.kind == "termination_ack":
            self.termination_acknowledged()
        return item.kind in ("system_version", "termination_ack")

    def channel_fits(self, number: int, *, high_priority: bool) -> bool:
        """3.16.3.1.3.1"""
        return number in _EMERGENCY_MESSAGES or not high_priority

    def in_sequence(self, record: Record) -> bool:
        """3.16.3.3"""
        if record["T_TRAIN"] == _UNKNOWN_TIME:
            return not self.open
        return self.received_stamp is None or later(record["T_TRAIN"], self.received_stamp)

    def acknowledge(self, record: Record) -> None:
        """3.16.3.5"""
        self.send(146, {"T_TRAIN_2": record["T_TRAIN"]})

    def instant(self, stamp: int) -> int:
        """A time stamp on the kernel's clock; one from the future counts as now."""
        age = (self.clock.now // 10 - stamp) % 2**32
        return self.clock.now if age >= 2**31 or stamp == _UNKNOWN_TIME else self.clock.now - 10 * age

    def read(self, record: Record) -> Message:
        position, number = self.evc.position, record["NID_MESSAGE"]
        fix = position.find(record["NID_LRBG"])
        sense = fix.crossing if fix and self.active("crossing direction") else position.orientation
        nominal, nid_c = (fix.nominal, fix.nid >> 14) if fix else (0, self.rbc.nid_c)
        origin = Location(position, fix, sense) if fix else None
        if origin is not None and "D_REF" in record:
            origin += record["D_REF"] * scale_mm(record) * (nominal * sense or 1)
        packets = [packet for packet in record["packets"] if for_direction(packet, nominal, sense)]
        if number not in _WITH_AUTHORITY:
            packets = [packet for packet in packets if packet["NID_PACKET"] != 15]
        if self.version == 1:
            packets = packets_from_version_1(packets, nid_c)
        items = split(packets, self.parts.packet_kinds, nid_c)
        if number == 9:
            items = [i._replace(kind="shortening_request") if i.kind == "authority" else i for i in items]
        misdirected = []
        if number in self.parts.message_kinds:
            item = Item(self.parts.message_kinds[number], record, {p["NID_PACKET"]: p for p in packets})
            if for_direction(record, nominal, sense):
                items.insert(0, item)
            else:
                misdirected.append(item)
        stamp = record["T_TRAIN"]
        message = Message("rbc", fix, sense, origin, nid_c, self.instant(stamp), stamp, items)
        message.misdirected, message.version = misdirected, self.version
        return message
