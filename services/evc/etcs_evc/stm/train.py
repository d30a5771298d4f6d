"""The TIU and BIU functions: an STM's commands to the train, and its status (SUBSET-035 chapter 11)."""

from collections.abc import Mapping

from etcs_evc.stm.bus import Bus
from etcs_evc.stm.orders import Status
from etcs_evc.stm.peer import Peer
from etcs_evc.stm.rules import StmRules
from etcs_node import CYCLE_MS
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record

#: By variable: its field of TrainCommands, and the code that takes that field from its zero value.
#: The other of codes 1 and 2 takes it back.
SIGNALS = {
    "M_TIRB_CMD": ("regenerative_brake", 2),
    "M_TIMSH_CMD": ("magnetic_shoe_brake", 2),
    "M_TIEDCBEB_CMD": ("eddy_current_emergency_brake", 2),
    "M_TIEDCBSB_CMD": ("eddy_current_service_brake", 2),
    "M_TIPANTO_CMD": ("pantograph", 2),
    "M_TIFLAP_CMD": ("air_flaps", 2),
    "M_TIMS_CMD": ("main_switch", 2),
    "M_TITR_C_CMD": ("traction_cut_off", 1),
}
_DIRECTIONS = {pb.DIRECTION_FORWARD: 1, pb.DIRECTION_NEUTRAL: 2, pb.DIRECTION_BACKWARD: 4}
_CABS = {pb.CAB_A: 1, pb.CAB_B: 2, pb.CAB_NONE: 3}
_APPLY_WITH_BACK_UP, _APPLY, _RELEASE, _NO_CHANGE = range(4)
_FAILED, _NOT_AVAILABLE, _AVAILABLE = range(3)


class TrainInterface:
    signals: Mapping[str, tuple[str, int]] = SIGNALS

    def __init__(self, config: pb.EvcConfig, rules: StmRules, bus: Bus) -> None:
        self.rules = rules
        self.bus = bus
        self.has_service_brake = not config.no_service_brake
        self._signals_of: Peer | None = None
        self._raised: set[str] = set()
        self._brakes_of: Peer | None = None
        self._service = self._emergency = _RELEASE

    def allows(self, resource: str, peer: Peer, reported: str, mode: str) -> bool:
        """5.3.1.1"""
        access = self.rules.access[resource]
        return mode in access.modes and (not access.active_only or (peer.active and reported == "DA"))

    def command_train(self, peer: Peer, packet: Record) -> None:
        """Obey STM-129 or STM-130."""
        if self._signals_of is not peer:
            self._signals_of, self._raised = peer, set()
        for variable, (name, raising) in self.signals.items():
            if packet.get(variable) == raising:
                self._raised.add(name)
            elif packet.get(variable) == 3 - raising:
                self._raised.discard(name)

    def command_brakes(self, peer: Peer, packet: Record) -> None:
        """Obey STM-128."""
        if self._brakes_of is not peer:
            self._brakes_of, self._service, self._emergency = peer, _RELEASE, _RELEASE
        if packet["M_BIEB_CMD"] in (_APPLY, _RELEASE):
            self._emergency = packet["M_BIEB_CMD"]
        if packet["M_BISB_CMD"] != _NO_CHANGE:
            self._service = packet["M_BISB_CMD"]

    def needs_back_up(self, command: int, inputs: pb.TrainInputs) -> bool:
        """11.1.1.4"""
        return command == _APPLY_WITH_BACK_UP and (inputs.service_brake_failed or not self.has_service_brake)

    def commands(self, status: Status, inputs: pb.TrainInputs) -> pb.TrainCommands:
        """What is commanded now. The commands of an STM that has lost its say are dropped."""
        if (peer := self._brakes_of) and (
            peer.nid_stm in inputs.isolated_ntc or not self.allows("biu_command", peer, "DA", status.mode)
        ):
            self._brakes_of, self._service, self._emergency = None, _RELEASE, _RELEASE
        if (peer := self._signals_of) and (
            peer.nid_stm in inputs.isolated_ntc or not self._signals_stand(peer, status)
        ):
            self._signals_of, self._raised = None, set()
        commands = pb.TrainCommands()
        for name in self._raised:
            setattr(commands, name, True if name == "traction_cut_off" else 1)
        if self._service != _RELEASE and self.has_service_brake:
            commands.service_brake = pb.TrainCommands.BRAKE_APPLIED
        if self._emergency == _APPLY or self.needs_back_up(self._service, inputs):
            commands.emergency_brake = pb.TrainCommands.BRAKE_APPLIED
        return commands

    def _signals_stand(self, peer: Peer, status: Status) -> bool:
        if self.allows("tiu_command", peer, "DA", status.mode):
            return True
        # A closed desk hands the train to no other system, so a lowered pantograph stays down.
        return status.mode == "SB" and status.ntc == peer.nid_stm and peer.configured

    def report(self, peer: Peer, inputs: pb.TrainInputs) -> None:
        """11.1.1.1 to 11.1.1.3"""
        available = {"NID_PACKET": 141} | {f"{variable}_AVAIL": 1 for variable in self.signals}
        self.bus.keep_told(peer, pb.Prof.FUNCTION_TIU, self.train_status(inputs), available)
        delay = CYCLE_MS // 10
        delays = {"NID_PACKET": 143, "T_EB_MAXDELAY": delay, "T_SB_MAXDELAY": delay * self.has_service_brake}
        self.bus.keep_told(peer, pb.Prof.FUNCTION_BIU, self.brake_status(inputs), delays)

    def train_status(self, inputs: pb.TrainInputs) -> Record:
        return {
            "NID_PACKET": 139,
            "M_TITR_STATUS": 2 if inputs.traction else 1,
            "M_TIDIR_STATUS": _DIRECTIONS.get(inputs.direction, _FAILED),
            "M_TICAB_STATUS": _CABS.get(inputs.cab, _FAILED),
        }

    def brake_status(self, inputs: pb.TrainInputs) -> Record:
        service = _FAILED if inputs.service_brake_failed else _AVAILABLE
        return {
            "NID_PACKET": 136,
            "M_BIEB_STATUS": _FAILED if inputs.emergency_brake_failed else _AVAILABLE,
            "M_BISB_STATUS": service if self.has_service_brake else _NOT_AVAILABLE,
        }
