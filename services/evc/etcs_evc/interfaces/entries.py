"""Revalidation, and the entries that not every mission needs: radio network, SR limits, balise covers.

Each entry tells whether its data was in range, and so taken.
"""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.data import plausible
from etcs_evc.intake import IntakeView
from etcs_evc.interfaces.recorder import Recorder
from etcs_evc.interfaces.train_data import TrainDataInput
from etcs_proto.v1 import node_pb2 as pb

_D = pb.Display
LEVELS = {"L0": pb.LEVEL_L0, "LNTC": pb.LEVEL_LNTC, "L1": pb.LEVEL_L1, "L2": pb.LEVEL_L2, "L3": pb.LEVEL_L3}
#: A.3.11
_SR_SPEEDS_KMH, _LONGEST_SR_DISTANCE_M = range(0, 601, 5), 100_000


class _View(IntakeView, Protocol):
    recorder: Recorder
    train_data_input: TrainDataInput


class Entries(Component[_View]):
    def stored(self, window: pb.Display.Window) -> pb.DriverInput | None:
        """The entry that revalidates what is stored for a window (5.4.3.2 S1, S2, S3, S12, S13)."""
        evc, data = self.evc, self.evc.data
        match window:
            case _D.WINDOW_DRIVER_ID if data.driver_id:
                return pb.DriverInput(driver_id=data.driver_id)
            case _D.WINDOW_LEVEL if evc.level and evc.level in evc.levels.offered():
                return pb.DriverInput(
                    level=pb.LevelChoice(level=LEVELS[evc.level.name], nid_ntc=evc.level.ntc)
                )
            case _D.WINDOW_RBC_CONTACT if data.rbc:
                return pb.DriverInput(rbc_contact=data.rbc._asdict())
            case _D.WINDOW_TRAIN_DATA if plausible(train := evc.train_data_input.proposal()):
                return pb.DriverInput(train_data=train)
            case _D.WINDOW_RUNNING_NUMBER if data.running_number:
                return pb.DriverInput(running_number=int(data.running_number))
        return None

    def radio_network(self, nid_mn: int) -> bool:
        evc = self.evc
        if nid_mn not in evc.network.available():
            return False
        evc.mission.network_entered(nid_mn)
        evc.recorder.additional_data()
        return True

    def sr_data(self, entry: pb.SrData) -> bool:
        evc = self.evc
        if entry.speed_kmh not in _SR_SPEEDS_KMH or entry.distance_m > _LONGEST_SR_DISTANCE_M:
            return False
        evc.staff_responsible.set_limits(entry.speed_kmh, 1000 * entry.distance_m)
        evc.recorder.sr_data(entry)
        return True

    def set_vbc(self, code: int) -> bool:
        """DMI 11.3.12"""
        if code >> 24:
            return False
        cover = code >> 6 & 1023, code & 63, code >> 16
        self.evc.covers.set(*cover)
        self.evc.recorder.cover_set(*cover)
        return True

    def remove_vbc(self, code: int) -> bool:
        """DMI 11.3.13"""
        if code >> 16:
            return False
        cover = code & 1023, code >> 10
        self.evc.covers.remove(*cover)
        self.evc.recorder.cover_removed(*cover)
        return True
