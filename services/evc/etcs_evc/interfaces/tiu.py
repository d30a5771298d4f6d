"""The inputs of the train interface: the cabs, the direction controller and the other signals."""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.intake import IntakeView
from etcs_evc.interfaces.driver import Driver
from etcs_evc.interfaces.recorder import Recorder
from etcs_evc.interfaces.train_data import TrainDataInput
from etcs_proto.v1 import node_pb2 as pb

_ORIENTATIONS = {pb.CAB_A: 1, pb.CAB_B: -1}


class _View(IntakeView, Protocol):
    recorder: Recorder
    train_data_input: TrainDataInput
    driver: Driver


class Tiu(Component[_View]):
    def receive(self, train: pb.TrainInputs) -> None:
        evc, orientation = self.evc, _ORIENTATIONS.get(train.cab)
        if evc.desk_open and orientation != evc.position.orientation:
            # Changing ends goes by way of a closed desk.
            evc.set_train_inputs(train, desk_open=False)
            if evc.powered:
                evc.driver.desk_closed()
                evc.mission.desk_closed()
                evc.settle()
        evc.set_train_inputs(train, desk_open=orientation is not None)
        evc.data.update_model()
        if orientation and orientation != evc.position.orientation:
            evc.position.turn(orientation)
            evc.storage.delete("temporary_speeds", "track_adhesion", "texts")
            evc.geography.forget_announced()  # 3.6.6.4.3
        evc.train_data_input.receive(train.train_data)
        evc.metal.set_alarm(train.metal_mass)
        if evc.powered:
            evc.recorder.train_inputs()
            evc.settle()
