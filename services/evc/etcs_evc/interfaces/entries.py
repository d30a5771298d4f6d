"""Entries beyond the five that every mission needs: radio network, SR limits and balise covers.

Each tells whether its data was in range, and so taken.
"""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.intake import IntakeView
from etcs_evc.interfaces.recorder import Recorder
from etcs_proto.v1 import node_pb2 as pb

#: A.3.11
_SR_SPEEDS_KMH, _LONGEST_SR_DISTANCE_M = range(0, 601, 5), 100_000


class _View(IntakeView, Protocol):
    recorder: Recorder


class Entries(Component[_View]):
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
