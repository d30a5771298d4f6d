"""Changes of train data that come from the train, and not from the driver (5.17)."""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.data import plausible
from etcs_evc.base.events import Topic
from etcs_evc.intake import IntakeView
from etcs_evc.interfaces.recorder import Recorder
from etcs_proto.v1 import node_pb2 as pb

#: The key of its brake rule and of its status message.
_CHANGED = "train data changed"


def _items(given: pb.TrainDataInput) -> dict[str, int]:
    return {field.name: value for field, value in given.ListFields() if field.name != "needs_validation"}


class _View(IntakeView, Protocol):
    recorder: Recorder


class TrainDataInput(Component[_View]):
    def connect(self) -> None:
        #: The driver has to validate the data (S6).
        self.validation_needed: Topic[[]] = Topic()
        self.evc.modes.entered.subscribe(lambda mode, condition: self.enter(mode))

    def reset(self) -> None:
        self.input: dict[str, int] = {}
        self.forget()

    def forget(self) -> None:
        #: The items that have changed, and are not train data yet.
        self.pending: dict[str, int] = {}
        self.under_way = self.to_validate = self.braked = self.asked = False

    def enter(self, mode: str) -> None:
        self.asked = False
        if mode == "NP":
            self.forget()
        elif not self.may_change():
            self.under_way = self.braked = False

    def may_change(self) -> bool:
        """S0. At other times a change waits for the driver's next entry, which proposes it."""
        return self.evc.data.train_valid and self.active("train data change")

    def proposal(self) -> pb.TrainData:
        train = pb.TrainData()
        train.CopyFrom(self.evc.data.train)
        for name, value in self.pending.items():
            setattr(train, name, value)
        return train

    def receive(self, given: pb.TrainDataInput) -> None:
        """E1"""
        before, self.input = self.input, _items(given)
        changed = {name: value for name, value in self.input.items() if before.get(name) != value}
        if not changed:
            return
        earlier, self.pending = self.pending, self.pending | changed
        if self.evc.data.train_valid and not plausible(self.proposal()):
            self.pending = earlier
        elif self.proposal() != self.evc.data.train:
            self.under_way = self.may_change()
            self.to_validate |= given.needs_validation

    def needs_standstill(self) -> bool:
        """D0 to D5"""
        evc = self.evc
        if self.to_validate:
            return evc.mode != "SB"
        if not evc.data.changes_route_data(self.proposal()) or evc.mode in ("SB", "PT"):
            return False
        buffered = (each for each in evc.acceptance.buffer if each.medium == "rbc")
        return evc.mode in ("FS", "LS", "OS") or any(each.holds("authority") for each in buffered)

    def update(self) -> None:
        evc = self.evc
        if self.asked or _CHANGED in evc.brakes.demands:
            return
        if self.to_validate and evc.mode in ("TR", "PT"):  # S1
            return
        if not evc.position.still and self.needs_standstill():  # S2, S4
            evc.brakes.demand(_CHANGED)
            self.braked = True
            return
        if not self.braked:
            evc.notice_given.publish(_CHANGED)
        if self.to_validate:
            self.asked = True
            self.validation_needed.publish()
        else:
            self.apply()

    def apply(self) -> None:
        """A7"""
        evc, train = self.evc, self.proposal()
        self.forget()
        evc.data.set_train(train, at_standstill=evc.position.still)
        evc.recorder.train_data()
        evc.stm.train_data_changed()
        evc.reports.send_train_data()
