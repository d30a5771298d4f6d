"""Layer 8: the recorder, the driver, the train and the STMs."""

from typing import Protocol

from etcs_evc.intake import IntakeView
from etcs_evc.interfaces.display import Display
from etcs_evc.interfaces.driver import Driver
from etcs_evc.interfaces.entries import Entries
from etcs_evc.interfaces.national_data import NationalData
from etcs_evc.interfaces.recorder import Recorder
from etcs_evc.interfaces.speedometer import Speedometer
from etcs_evc.interfaces.stm_gateway import StmGateway
from etcs_evc.interfaces.tiu import Tiu
from etcs_evc.interfaces.track_outputs import TrackOutputs
from etcs_evc.interfaces.train_data import TrainDataInput


class InterfacesView(IntakeView, Protocol):
    """The on-board up to this layer."""

    recorder: Recorder
    train_data_input: TrainDataInput
    national_data: NationalData
    entries: Entries
    driver: Driver
    tiu: Tiu
    stm_gateway: StmGateway
    track_outputs: TrackOutputs
    speedometer: Speedometer
    display: Display
