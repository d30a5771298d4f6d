"""Procedures: start of mission (5.4), end of mission (5.5), shunting (5.6) and trip (5.11)."""

from typing import Literal, Protocol

from etcs_evc.base.acks import Request
from etcs_evc.base.component import Component
from etcs_evc.base.data import RbcContact
from etcs_evc.base.events import Topic
from etcs_evc.base.units import RADIO_LEVELS
from etcs_evc.procedures.levels import Levels
from etcs_evc.procedures.storage import Storage
from etcs_evc.radio import RadioView
from etcs_evc.radio.ma_requests import START_SELECTED
from etcs_evc.radio.session import later
from etcs_evc.stored.messages import Message
from etcs_proto.v1 import node_pb2 as pb

_D = pb.Display
#: The mode that Start proposes in each level; in levels 2 and 3, only without a session.
_PROPOSED = {"L0": "UN", "LNTC": "SN", "L1": "SR", "L2": "SR", "L3": "SR"}
_INVALID, _VALID, _UNKNOWN = range(3)


class _View(RadioView, Protocol):
    levels: Levels
    storage: Storage


class Mission(Component[_View]):
    def connect(self) -> None:
        #: The procedure needs the data of this window from the driver.
        self.entry_needed: Topic[[pb.Display.Window]] = Topic()
        self.evc.session.established.subscribe(self.session_established)
        self.evc.session.ended.subscribe(self.session_ended)
        self.evc.session.timed_out.subscribe(self.session_lost)

    def reset(self) -> None:
        self.under_way = False
        #: Start of mission is engaged.
        self.starting = False
        self.awaited: Literal["", "session", "verdict"] = ""
        #: The last RBC or the short number, if the driver chose that. It becomes valid with a session.
        self.chosen: RbcContact | None = None
        #: The session of this start of mission was lost, so the next one begins like it.
        self.resumed = False
        #: The time stamp of the RBC's recognition of the exit from TR.
        self.trip_exit: int | None = None

    def update(self) -> None:
        evc = self.evc
        if evc.mode == "SB" and evc.desk_open and not self.starting and evc.session.state == "idle":  # S0
            self.starting = True
            evc.session.set_starting(True)
            self.entry_needed.publish(_D.WINDOW_DRIVER_ID)
        elif evc.mode == "TR":
            evc.acks.require("mode", "TR", evc.position.still and evc.desk_open)

    def enter(self, old: str, mode: str) -> None:
        evc = self.evc
        if mode != "NP":
            self.forget_invalid_position()
        self.starting, self.awaited, self.resumed, self.trip_exit = False, "", False, None
        evc.reports.cancel("trip exit")
        evc.reports.cancel("shunting")
        if mode not in ("FS", "LS", "OS"):
            evc.ma_requests.withdraw()
        # 5.5.2.2.1.1: SL ends only what SB has not ended.
        sleeps = mode == "SL" and evc.session.open and "end of mission" not in evc.reports.repetitions
        ended = sleeps or (self.under_way and mode in ("SB", "SH"))
        self.under_way = self.active("mission") or (self.under_way and not ended and mode != "NP")
        if mode in ("NP", "SB"):
            self.chosen = None
        if mode == "NP":
            evc.session.abort()
            evc.second_session.abort()
            evc.infill.abort()
        elif ended:
            self.end()
        elif old != "NP" and (old, mode) != ("PS", "SH"):  # 4.5.2
            self.report_mode(mode)
        evc.session.set_starting(False)

    def forget_invalid_position(self) -> None:
        """5.4.3.3"""
        position = self.evc.position
        if self.starting and position.lrbg and not position.valid:
            position.forget()

    def end(self) -> None:
        """5.5.3, 5.5.4"""
        reports, session = self.evc.reports, self.evc.session
        self.evc.handover.end_mission()
        self.evc.infill.end()
        if not session.open:
            session.terminate()
        elif "end of mission" not in reports.repetitions:
            reports.repeat("end of mission", lambda: reports.queue(150), session.terminate)

    def report_mode(self, mode: str) -> None:
        """3.6.5.1.4 b, over a new session if need be (3.5.3.4 c, 4.4.6.1.10 b)."""
        evc = self.evc
        reports, session = evc.reports, evc.session
        reports.trigger("mode change")
        if (
            evc.level_name not in RADIO_LEVELS
            or mode not in self.parts.report_triggers["session established"]
        ):
            return
        if session.open and mode in ("PT", "SH"):  # 5.11.4, 5.6.4
            reports.repeat("trip exit" if mode == "PT" else "exit", reports.report, session.terminate)
        elif session.state in ("idle", "terminating") and (rbc := self.rbc_to_call()):
            session.establish(rbc)
        elif session.state == "idle" and mode == "PT" and evc.levels.by_driver:
            self.contact_rbc()  # 5.10.3.15.2.1

    def desk_closed(self) -> None:
        """3.5.5.1 d, A.3.4 k"""
        evc = self.evc
        if self.starting:
            self.starting, self.awaited, self.resumed, self.chosen = False, "", False, None
            evc.storage.delete(*self.parts.desk_deletions)
            evc.acks.withdraw(lambda request: request.kind in ("level", "mode"))
            evc.session.terminate()
            evc.second_session.terminate()
            evc.session.set_starting(False)

    # The steps of start of mission, and the same entries later on

    def driver_identified(self, *, first: bool) -> None:
        """D2, D3"""
        evc = self.evc
        if not (self.starting and first):
            return
        if not (evc.position.valid and evc.level_valid):
            self.ask_for_level()
        elif evc.level_name in RADIO_LEVELS and not evc.network.registered():  # D7
            self.registration_failed()
        elif evc.level_name in RADIO_LEVELS:
            self.contact_rbc()

    def registration_failed(self) -> None:
        """A29"""
        self.evc.notice_given.publish("network registration failed")

    def ask_for_level(self) -> None:
        """S2. What start of mission asks for again is no longer valid (5.4.3.3, 5.4.5.3 e)."""
        if self.starting:
            self.evc.invalidate_level()
            self.evc.data.invalidate_rbc()
            self.chosen = None
        self.entry_needed.publish(_D.WINDOW_LEVEL)

    def level_entered(self) -> None:
        """S2, 5.10.3.15.2"""
        evc = self.evc
        if evc.level_name in RADIO_LEVELS and self.starting:
            self.entry_needed.publish(_D.WINDOW_RBC_CONTACT)
        elif evc.level_name in RADIO_LEVELS and not evc.session.open:
            self.contact_rbc()

    def rbc_to_call(self) -> RbcContact | None:
        return self.evc.data.rbc if self.evc.data.rbc_valid else self.chosen

    def network_entered(self, nid_mn: int) -> None:
        """S3"""
        evc, self.chosen = self.evc, None
        evc.session.terminate()
        evc.network.order(nid_mn, in_use=evc.session.state != "idle")
        evc.data.forget_rbc()

    def rbc_chosen(self, rbc: RbcContact) -> None:
        """S3: the last RBC, or whichever answers the short number."""
        self.evc.data.invalidate_rbc()
        self.chosen = rbc
        self.contact_rbc()
        self.confirm_choice()

    def confirm_choice(self) -> None:
        """D31, 3.18.4.3.4"""
        session, chosen = self.evc.session, self.chosen
        if chosen and session.open and not self.evc.data.rbc_valid:
            self.chosen = None
            self.evc.data.set_rbc(session.rbc)

    def contact_rbc(self) -> None:
        """A31, or S3 if there is no number to call or no network to call through."""
        evc = self.evc
        rbc = self.rbc_to_call()
        if rbc is None or not evc.network.registered():
            if evc.mode in self.parts.buttons[pb.BUTTON_RBC_CONTACT]:
                self.entry_needed.publish(_D.WINDOW_RBC_CONTACT)
        elif not self.starting:
            evc.session.establish(rbc)
        elif not (evc.session.open and evc.session.is_with(rbc.nid_c, rbc.nid_rbc)):
            evc.session.establish(rbc, self.fixed.connection_attempts)
            self.awaited = "session"

    def session_established(self) -> None:
        evc = self.evc
        position, reports = evc.position, evc.reports
        self.confirm_choice()
        if self.awaited == "session" or (self.resumed and evc.level_name in RADIO_LEVELS):  # A33, A34
            status = _VALID if position.valid else _INVALID if position.lrbg else _UNKNOWN
            reports.queue(157, {"Q_STATUS": status})
            self.awaited = "" if position.valid else "verdict"
        else:
            reports.trigger("session established")
        reports.send_train_data()

    def session_ended(self) -> None:
        if self.evc.session.next_rbc is None:
            self.awaited = ""

    def session_lost(self) -> None:
        """5.4.5.1: whatever was awaited or proposed, start of mission is back at S10."""
        evc = self.evc
        if self.starting and evc.level_name in RADIO_LEVELS:
            self.awaited, self.resumed = "", True
            evc.acks.withdraw_proposal("SR")
            evc.storage.delete("authority", "mode_profile")
            evc.profiles.update()

    def position_judged(self, *, confirmed: bool) -> None:
        """A35, A24"""
        position = self.evc.position
        if self.awaited == "verdict":
            self.awaited = ""
            if confirmed:
                position.revalidate()
            elif not position.valid:
                position.forget()

    def train_rejected(self) -> None:
        """A39, A40"""
        self.awaited = ""
        self.evc.position.forget()
        self.evc.session.terminate()
        self.evc.notice_given.publish("train rejected")

    def train_data_entered(self) -> None:
        """D12, S11"""
        if self.starting and not self.evc.data.running_number_valid:
            self.entry_needed.publish(_D.WINDOW_RUNNING_NUMBER)
        else:
            self.evc.reports.send_train_data()

    def running_number_entered(self, *, first: bool) -> None:
        # A version 1 RBC learns the number from the train data (6.6.3.4.2).
        version_1 = self.evc.session.version == 1
        if not version_1:
            self.evc.reports.send_running_number()
        if version_1 or (self.starting and first):
            self.evc.reports.send_train_data()

    def started(self) -> bool:
        """Start has been selected, and its outcome is awaited."""
        return bool(self.evc.ma_requests.reasons & START_SELECTED or self.evc.acks.find("mode"))

    def waiting(self) -> bool:
        """Start of mission is at a step that leaves the driver no choice: not S10 or S20 (5.4.5.3)."""
        evc = self.evc
        by_rbc = evc.reports.train_data_unacknowledged or "shunting" in evc.reports.repetitions
        return bool(self.awaited) or self.started() or (by_rbc and evc.level_name in RADIO_LEVELS)

    def start(self) -> None:
        """S20 to S24, and 5.11.2"""
        evc = self.evc
        if evc.level_name in RADIO_LEVELS and evc.session.open:
            evc.ma_requests.request(START_SELECTED)
        else:
            evc.acks.add(Request("mode", _PROPOSED[evc.level_name]))

    def sr_authorised(self) -> None:
        evc = self.evc
        if evc.ma_requests.reasons & START_SELECTED and evc.mode != "SR":
            evc.acks.require("mode", "SR", True)
        evc.ma_requests.withdraw()

    def select_shunting(self) -> None:
        """5.6.2"""
        evc = self.evc
        evc.events.add("shunting selected")
        self.forget_invalid_position()
        if evc.level_name in RADIO_LEVELS:
            evc.reports.repeat("shunting", lambda: evc.reports.queue(130), self.shunting_request_failed)
        else:
            evc.storage.delete("shunting_list")  # A050

    def shunting_request_failed(self) -> None:
        self.evc.notice_given.publish("SH request failed")
        self.evc.session.terminate()

    def trip_exit_recognised(self, message: Message) -> None:
        if self.trip_exit is None:
            self.trip_exit = message.stamp
        self.evc.reports.cancel("trip exit")

    def after_trip_exit(self, message: Message) -> bool:
        """4.8.4 [1]"""
        if self.evc.level_name not in RADIO_LEVELS or self.trip_exit is None:
            return False
        return message.stamp is None or later(message.stamp, self.trip_exit)
