"""The STM control function of SUBSET-035 chapter 10, which runs the other functions too."""

from collections.abc import Collection, Mapping
from operator import attrgetter

from etcs_evc.stm.association import Association
from etcs_evc.stm.bus import MULTICAST, Bus, Message
from etcs_evc.stm.data import EtcsData
from etcs_evc.stm.dmi import DMI, DmiFunction
from etcs_evc.stm.entry import DataEntry
from etcs_evc.stm.interface import OnboardView, StmOutput
from etcs_evc.stm.odometer import Odometer
from etcs_evc.stm.orders import Manager, Situation, Status
from etcs_evc.stm.peer import CONTROL, Peer
from etcs_evc.stm.rules import StmRules
from etcs_evc.stm.supervision import Supervision
from etcs_evc.stm.testing import Testing
from etcs_evc.stm.train import TrainInterface
from etcs_evc.stm.view import DataView
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record

_NEVER = 2**63
_NO_SPEED = 127
_IN_DATA_ENTRY, _FAILURE_SHOWN = attrgetter("in_data_entry"), attrgetter("failure_shown")
#: What of the view, standstill apart, can give the function something to do.
_WATCHED = attrgetter(
    "mode", "level", "nid_ntc", "level_valid", "announced_level", "announced_ntc", "override",
    "train_inputs", "train_data", "national_values", "running_number", "slippery", "language",
)  # fmt: skip
# 10.7.3.4
_MODES_SHOWING_DATA_NEED = ("FS", "LS", "SR", "OS", "UN", "TR", "PT", "SN")
# SUBSET-058: the connection that each packet from an STM belongs on.
_PACKETS: dict[int, tuple[int, ...]] = {
    CONTROL: (6, 13, 16, 17, 18, 21, 23, 179, 181, 183),
    pb.Prof.FUNCTION_TIU: (129, 130),
    pb.Prof.FUNCTION_BIU: (128,),
    pb.Prof.FUNCTION_JD: (161,),
    pb.Prof.FUNCTION_DMI: (32, 35, 38, 39, 43, 46),
}


class StmControl:
    """The on-board's side of every STM connection. Make a new one at each power-on.

    In a cycle the kernel calls `receive` for each frame, does its own work, during which it may
    call anything else, and ends with `step`. If `installed` is empty it may skip all of that.
    A variant passes other `rules`, or is a subclass that names other parts.
    """

    bus_type = Bus
    manager_type = Manager
    supervision_type = Supervision
    train_type = TrainInterface
    odometer_type = Odometer
    data_type = EtcsData
    entry_type = DataEntry
    dmi_type = DmiFunction
    association_type = Association
    view_type = DataView
    testing_type = Testing

    def __init__(self, config: pb.EvcConfig, rules: StmRules | None = None) -> None:
        self.rules = rules = rules or StmRules()
        self.installed = tuple(config.installed_stms)
        self.peers = {nid_stm: Peer(nid_stm) for nid_stm in self.installed}
        self.bus = self.bus_type(rules)
        self.manager = self.manager_type(rules, self.bus)
        self.supervision = self.supervision_type(self.installed, rules, self.bus)
        self.train = self.train_type(config, rules, self.bus)
        self.odometer = self.odometer_type(rules, self.bus)
        self.data = self.data_type(config)
        self.entry = self.entry_type(rules, self.bus)
        self.dmi = self.dmi_type(rules, self.bus)
        self.association = self.association_type(config, self.peers, self.supervision.available)
        #: NID_NTC of each level that an STM is fitted for.
        self.levels = tuple(dict.fromkeys((*self.installed, *self.association.table)))
        self._nid_ntc: int | None = None
        self.view = self.view_type(rules, self.bus)
        self.testing = self.testing_type(rules, self.bus)
        self._status: Status | None = None
        self._seen: tuple[object, ...] = ()
        self._wake_ms = 0
        self._standing = StmOutput()
        self._validated = self._changed = self._override_requested = self._slippery = False
        # By STM: the additional data and national values that it has.
        self._given: dict[int, tuple[Record, Record]] = {}

    def receive(self, now_ms: int, prof: pb.Prof) -> None:
        """Take one frame from an STM. The answers come with the next `step`."""
        if prof.nid_stm >= MULTICAST or self._mode not in self.rules.access["bus"].modes:
            return
        self._wake_ms = 0
        peer = self.peers.get(prof.nid_stm) or self.peers.setdefault(prof.nid_stm, Peer(prof.nid_stm))
        if (message := self.bus.take(peer, prof)) is None:
            return
        if prof.function == CONTROL:
            self.manager.report(peer, message)
            if peer.state == "PO":
                self._given.pop(peer.nid_stm, None)
        elif prof.function == DMI:
            self.dmi.receive(peer, message, self._mode)
        for packet in message.packets:
            if packet["NID_PACKET"] in _PACKETS[prof.function]:
                self.bus.record_packet(peer, packet)
                self._obey(now_ms, peer, message, packet)

    def train_data_validated(self) -> None:
        """The driver has validated the train data that the next view holds."""
        self._validated = True
        self._wake_ms = 0

    def train_data_changed(self) -> None:
        """The train data that the next view holds has come from another source (10.4.1.7.1)."""
        self._changed = True
        self._wake_ms = 0

    def train_data_entry_begun(self) -> None:
        """10.7.3.5"""
        for peer in self.peers.values():
            peer.data_need_shown = False
        self._wake_ms = 0

    @property
    def in_data_entry(self) -> bool:
        return bool(self.peers) and any(map(_IN_DATA_ENTRY, self.peers.values()))

    def data_requests(self) -> dict[int, list[Record]]:
        """By NID_STM, the items of STM-179 that wait for the driver."""
        return {nid_stm: peer.asked for nid_stm, peer in self.peers.items() if peer.waits_for_driver}

    def give_national_data(self, now_ms: int, nid_stm: int, values: Mapping[int, bytes]) -> None:
        """The driver has validated these values, by NID_DATA."""
        self.entry.give(now_ms, self.peers[nid_stm], values)
        self._wake_ms = 0

    def stop_data_entry(self, nid_stm: int) -> None:
        """The driver skips that STM (10.7.3.1)."""
        if nid_stm in self.peers:
            self.entry.stop(self.peers[nid_stm])

    def abort_data_entry(self) -> None:
        self._validated = False
        for peer in self.peers.values():
            self.entry.stop(peer)

    def request_data_view(self, now_ms: int) -> None:
        """10.8.1.2"""
        for peer in filter(self.supervision.available, self.peers.values()):
            self.view.request(now_ms, peer)
        self._wake_ms = 0

    def data_views(self) -> dict[int, list[Record]]:
        """By NID_STM, the items of STM-183 of each available STM that has sent them all."""
        available = filter(self.supervision.available, self.peers.values())
        return {x.nid_stm: x.viewed for x in available if x.viewed and x.data_view_due_ms is None}

    def airgap_data(self, packet: Record, odometer_mm: int) -> None:
        """Forward an accepted, decoded packet 44 if it is meant for an STM (10.11). Not for infill.

        `odometer_mm` is Odometry.distance_mm at the reference of its balise group, or of the LRBG.
        """
        nid_ntc = self.data.addressee(packet)
        peer = None if nid_ntc is None else self.peers.get(self.level_ordered(nid_ntc))
        if peer is not None and peer.state not in ("NP", "FA"):
            self.bus.send_vital(peer, self.data.airgap(packet, odometer_mm))
            self._wake_ms = 0

    def acknowledge(self) -> None:
        """The driver has acknowledged "text" while `awaiting_ack` held."""
        if peer := next((peer for peer in self.peers.values() if peer.failure_shown), None):
            peer.failure_shown = False
        else:
            self.dmi.acknowledge()
        self._wake_ms = 0

    @property
    def awaiting_ack(self) -> bool:
        """Whether one of the status messages, or a text of the STM, asks for an acknowledgement."""
        return any(map(_FAILURE_SHOWN, self.peers.values())) or self.dmi.waiting_text() is not None

    def level_ordered(self, nid_ntc: int, *, version_1: bool = False) -> int:
        """The trackside has named that level. Gives the STM that it is now associated to (10.2.1.2 a, b)."""
        return self.association.keep(nid_ntc, nid_ntc if version_1 else self.association.stm(nid_ntc))

    def level_selected(self, nid_ntc: int, isolated: Collection[int]) -> None:
        """The driver has selected or validated that level (10.2.1.2 c)."""
        self.association.keep(nid_ntc, self.association.for_driver(nid_ntc, isolated))
        self._wake_ms = 0

    def available(self, nid_ntc: int) -> bool:
        """Whether that level can be picked from a transition order (10.1.1.2)."""
        peer = self.peers.get(self.association.stm(nid_ntc))
        return peer is not None and self.supervision.available(peer)

    def offered(self, nid_ntc: int) -> bool:
        """Whether the driver's level list holds that level: its STM is installed and has not failed."""
        linked = self.association.table.get(nid_ntc, (nid_ntc,))
        return any(x in self.installed and self.peers[x].state != "FA" for x in linked)

    def national_trip(self, now_ms: int) -> bool:
        """Whether a national trip procedure is active, for mode transitions [35] and [38] (10.13)."""
        return any(now_ms < peer.trip_until_ms for peer in self.peers.values())

    def step(self, now_ms: int, view: OnboardView) -> StmOutput:
        """End the cycle. Call it in every cycle in which the kernel runs, and at `due_ms`."""
        if not self.peers:
            return self._standing
        seen = _WATCHED(view), not view.odometry.speed_mm_s
        on_bus = view.mode in self.rules.access["bus"].modes
        if now_ms >= self._wake_ms or seen != self._seen:
            self._seen = seen
            self._standing = self._work(now_ms, view) if on_bus else self._leave_bus(view)
        if on_bus and now_ms >= self.odometer.due_ms:
            self.odometer.send(now_ms, view.odometry)
        bus, standing = self.bus, self._standing
        output = StmOutput(
            bus.frames,
            bus.records,
            self._override_requested,
            standing.commands,
            standing.messages,
            standing.max_speed_kmh,
            standing.system_speed_kmh,
            min(self._wake_ms, self.odometer.due_ms) if on_bus else None,
            standing.objects,
        )
        bus.frames, bus.records, self._override_requested = [], [], False
        return output

    @property
    def _mode(self) -> str:
        return self._status.mode if self._status else "SB"

    def _obey(self, now_ms: int, peer: Peer, message: Message, packet: Record) -> None:
        match packet["NID_PACKET"]:
            case 128 if self.train.allows("biu_command", peer, message.state, self._mode):
                self.train.command_brakes(peer, packet)
            case 129 | 130 if self.train.allows("tiu_command", peer, message.state, self._mode):
                self.train.command_train(peer, packet)
            case _ if peer.state in ("NP", "FA"):
                pass
            case 6 if peer.active and self._status and self._status.level == "LNTC":  # 10.10.2.1
                self._override_requested = True
            case 13:
                self.manager.request(peer, packet["NID_STMSTATEREQUEST"])
            case 16 | 17 if not (self._status and self._status.announced_ntc == peer.nid_stm):
                pass  # SUBSET-026 4.8.3 [6], [7]
            case 16 if peer.state == "HS":
                peer.max_speed_kmh = None if packet["V_STMMAX"] == _NO_SPEED else 5 * packet["V_STMMAX"]
            case 17 if peer.state == "HS" and self._status and self._status.ntc is None:
                speed = packet["V_STMSYS"]
                peer.system_speed = None if speed == _NO_SPEED else (5 * speed, 10 * packet["D_STMSYS"])
            case 18 if peer.state == "DA":
                self._trip(now_ms, peer)
            case 21:
                peer.asks_to_test = True
            case 23:
                self.testing.take_result(now_ms, peer, packet)
            case 183:
                self.view.take_values(peer, packet)
            case 179 if peer.in_data_entry:
                self.entry.take_request(peer, packet)
            case 181:
                peer.stated_data_need = True
                peer.data_need_shown = bool(packet["Q_DATAENTRY"]) and self._mode in _MODES_SHOWING_DATA_NEED

    def _trip(self, now_ms: int, peer: Peer) -> None:
        if now_ms < peer.trip_until_ms and self._mode in ("PT", "UN"):
            peer.events.add("Q16")
        peer.trip_until_ms = now_ms + self.rules.national_trip_ms
        if peer.order == "C-CS":
            peer.order_due_ms = now_ms + self.rules.conditional_timeout_ms

    def _leave_bus(self, view: OnboardView) -> StmOutput:
        """5.3.1.2"""
        self._status, self._wake_ms = Status.of(view), _NEVER
        self.dmi.requested.clear()
        self.abort_data_entry()
        for peer in self.peers.values():
            peer.failure_shown = False
            for function in sorted(peer.established | peer.opening):
                self.bus.close(peer, function)
        return StmOutput()

    def _associated(self, view: OnboardView) -> Status:
        """The status with each level's STM in place of its NID_NTC."""
        status, association = Status.of(view), self.association
        if status.mode == "SB" and self._mode != "SB":  # 10.2.1.3
            association.release_all()
        if self._nid_ntc is not None and self._nid_ntc != status.ntc:
            association.release(self._nid_ntc)
        self._nid_ntc = status.ntc
        # In SB the choice stays open for the driver's validation of the level.
        stm = association.stm if status.mode == "SB" else self.level_ordered
        return status._replace(
            ntc=None if status.ntc is None else stm(status.ntc),
            announced_ntc=None if status.announced_ntc is None else stm(status.announced_ntc),
        )

    def _work(self, now_ms: int, view: OnboardView) -> StmOutput:
        old, status, peers = self._status, self._associated(view), self.peers.values()
        self._status = status
        if status.mode == "NL" and (old is None or old.mode != "NL"):
            self.supervision.grace_until_ms = now_ms + self.rules.non_leading_grace_ms
        for peer in peers:
            if old is not None and old != status:
                self.manager.note_changes(peer, old, status, view.level_by_driver)
            self.entry.supervise(now_ms, peer)
            self._inform(now_ms, peer, view)
            self.testing.supervise(now_ms, peer, view)
        self._validated = self._changed = False
        self._slippery = view.slippery
        # One order can make another due: a failed STM frees HS and DA for the next.
        situation = Situation(now_ms, status, peers)
        while sum(self.manager.decide(peer, situation) for peer in peers):
            pass
        output = self._demands(now_ms, status, view)
        times = [self.supervision.grace_until_ms, *self.dmi.times()]
        for peer in peers:
            times += (peer.order_due_ms if peer.order else 0, peer.data_entry_due_ms or 0)
            times += (peer.data_view_due_ms or 0, peer.test_result_until_ms)
        self._wake_ms = min((time for time in times if time > now_ms), default=_NEVER)
        return output

    def _inform(self, now_ms: int, peer: Peer, view: OnboardView) -> None:
        self.bus.keep_told(peer, CONTROL, *self.data.status(view), *self.data.antenna(peer.nid_stm, view))
        self.train.report(peer, view.train_inputs)
        if peer.configured:  # 10.4.1.8, 10.4.1.9
            had_additional, had_values = self._given.get(peer.nid_stm, (None, None))
            additional, values = self.data.additional(view), self.data.national_values(view)
            self._given[peer.nid_stm] = (additional, values)
            if additional != had_additional:
                self.bus.send_vital(peer, additional | self.data.time(now_ms))
            if values != had_values:
                self.bus.send_vital(peer, values)
        elif peer.state == "PO" and not peer.connected and view.slippery != self._slippery:  # 10.4.1.8 b
            peer.events.add("P16")
        if self._validated and view.train_data is not None:
            self._start_data_entry(now_ms, peer, view, view.train_data)
        elif self._changed and view.train_data is not None and peer.configured:  # 10.7.4.4
            self.bus.send_vital(peer, *self.data.train(view.train_data))

    def _start_data_entry(self, now_ms: int, peer: Peer, view: OnboardView, data: pb.TrainData) -> None:
        peer.data_need_shown = False
        if peer.configured:
            self.entry.start(now_ms, peer, self.data.train(data))
        expected = peer.nid_stm in self.installed and peer.nid_stm not in view.train_inputs.isolated_ntc
        if view.mode == "SB" and expected and peer.state not in ("CO", "CS", "HS", "DA"):  # 10.14.1.2
            peer.failure_shown = True

    def _demands(self, now_ms: int, status: Status, view: OnboardView) -> StmOutput:
        commands = self.train.commands(status, view.train_inputs)
        messages: list[pb.StatusMessage] = []
        max_speeds, system_speeds = {}, {}
        for nid_stm, peer in self.peers.items():
            if self.supervision.brakes(now_ms, peer, status, view):
                commands.emergency_brake = pb.TrainCommands.BRAKE_APPLIED
            messages += self.supervision.messages(now_ms, peer, status, view)
            messages += [peer.test_result] if peer.test_result else []
            nid_ntc = view.announced_ntc if status.announced_ntc == nid_stm else view.nid_ntc
            if (speed := self.supervision.max_speed(peer, status)) is not None and nid_ntc is not None:
                max_speeds[nid_ntc] = speed
            if peer.system_speed is not None and nid_ntc is not None:
                system_speeds[nid_ntc] = peer.system_speed
        objects = self.dmi.update(now_ms, self.peers.values(), status.mode)
        return StmOutput((), (), False, commands, messages, max_speeds, system_speeds, objects=objects)
