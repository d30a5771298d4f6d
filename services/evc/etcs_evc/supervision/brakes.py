"""Brake commands and their release (3.14.1), and the train interface's outputs."""

from functools import partial

from etcs_evc.base.component import Component
from etcs_evc.base.events import Topic
from etcs_evc.stored import StoredView
from etcs_proto.v1 import node_pb2 as pb

_APPLIED, _RELEASED = pb.TrainCommands.BRAKE_APPLIED, pb.TrainCommands.BRAKE_RELEASED
#: Inhibited, lowered, flaps closed or main switch open.
_AWAY_FROM_REST = 1


class Brakes(Component[StoredView]):
    def connect(self) -> None:
        #: With the commands to the train before and after.
        self.commanded: Topic[[pb.TrainCommands, pb.TrainCommands]] = Topic()
        #: The driver has acknowledged the release.
        self.release_confirmed: Topic[[]] = Topic()
        self.evc.linking.brake_reaction.subscribe(partial(self.demand, "balise error"))

    def reset(self) -> None:
        #: The reasons in force, each a key of the brake rules.
        self.demands: list[str] = []
        #: What the train is told now.
        self.commands = pb.TrainCommands()
        self.applied = False
        #: What the STMs ask of the train. It is merged with the on-board's own commands.
        self.stm_commands = pb.TrainCommands()
        #: The fields of the commands that track conditions call for.
        self.track_commands: frozenset[str] = frozenset()
        #: Speed and distance monitoring wants the traction cut off.
        self.cut_off = False
        self._inputs: tuple[bool, bool, bool, pb.TrainCommands] | None = None
        self._sent = False

    def demand(self, reason: str) -> None:
        if reason not in self.demands:
            self.demands.append(reason)

    def release(self, reason: str) -> None:
        if reason in self.demands:
            self.demands.remove(reason)

    def set_cut_off(self, cut_off: bool) -> None:
        self.cut_off = cut_off

    def set_stm_commands(self, commands: pb.TrainCommands) -> None:
        self.stm_commands = commands

    def set_track_commands(self, names: frozenset[str]) -> None:
        if names != self.track_commands:
            self.track_commands, self._inputs = names, None

    def enter(self, mode: str) -> None:
        self.cut_off = self.cut_off and self.active("braking curves")
        self.demands = [reason for reason in self.demands if mode in self.parts.brake_rules[reason].kept_in]

    def released_by(self, release: str) -> list[str]:
        return [reason for reason in self.demands if self.parts.brake_rules[reason].release == release]

    def release_at_standstill(self) -> None:
        """3.14.1.6, 3.14.1.7"""
        if not (self.demands and self.evc.position.still):
            return
        for reason in self.released_by("standstill"):
            self.release(reason)
            rule = self.parts.brake_rules[reason]
            if rule.notice:
                self.evc.notice_given.publish(rule.notice)
            if rule.shortens:
                self.evc.authority.withdraw_to_train()

    def release_acknowledged(self) -> None:
        """3.14.1.5"""
        for reason in self.released_by("acknowledgement"):
            self.release(reason)
        self.release_confirmed.publish()

    def awaits_acknowledgement(self) -> bool:
        return bool(self.demands and self.evc.position.still and self.released_by("acknowledgement"))

    def demanded(self, *, emergency: bool) -> bool:
        return bool(self.demands) and emergency in map(self.needs_emergency_brake, self.demands)

    def needs_emergency_brake(self, reason: str) -> bool:
        rule = self.parts.brake_rules[reason]
        return rule.emergency or self.evc.mode in rule.emergency_in

    def service_wanted(self) -> bool:
        evc = self.evc
        if not (evc.acks.queue or self.demands or evc.texts.stored):
            return False
        overdue = bool(evc.acks.queue) and evc.acks.overdue()
        return overdue or self.demanded(emergency=False) or evc.texts.brakes(emergency=False)

    def emergency_wanted(self) -> bool:
        permanent = self.active("emergency brake")
        if not (self.demands or self.evc.texts.stored):
            return permanent
        return permanent or self.demanded(emergency=True) or self.evc.texts.brakes(emergency=True)

    def needs_back_up(self) -> bool:
        """Whether the emergency brake has to stand in for the service brake (3.14.1.2)."""
        return self.evc.config.no_service_brake or self.evc.train.service_brake_failed

    def send_again(self) -> None:
        self._inputs, self._sent = None, False

    def update(self) -> None:
        evc = self.evc
        service = self.service_wanted()
        emergency = self.emergency_wanted() or (service and self.needs_back_up())
        inputs = service and not evc.config.no_service_brake, emergency, self.cut_off, self.stm_commands
        if inputs == self._inputs:
            return
        self._inputs = inputs
        commands = pb.TrainCommands(
            service_brake=_APPLIED if inputs[0] else _RELEASED,
            emergency_brake=_APPLIED if emergency else _RELEASED,
            traction_cut_off=self.cut_off,
        )
        for name in self.track_commands:
            setattr(commands, name, _AWAY_FROM_REST)
        commands.MergeFrom(self.stm_commands)
        if commands != self.commands or not self._sent:
            self.command(commands)

    def command(self, commands: pb.TrainCommands) -> None:
        before, self.commands, self._sent = self.commands, commands, True
        self.applied = _APPLIED in (commands.service_brake, commands.emergency_brake)
        self.evc.emit(pb.Frame(train_commands=commands))
        self.commanded.publish(before, commands)
