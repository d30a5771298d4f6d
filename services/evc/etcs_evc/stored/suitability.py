"""Route suitability (3.12.2)."""

from collections.abc import Container
from typing import NamedTuple, Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.units import scale_mm
from etcs_evc.position import PositionView
from etcs_evc.position.location import Location
from etcs_evc.position.train import TrainEnd
from etcs_evc.stored.authority import Authority
from etcs_evc.stored.track import Track
from etcs_wire import Record

#: By Q_SUITABILITY.
_KINDS = ("loading gauge", "axle load", "traction")


class Unsuitability(NamedTuple):
    kind: str
    location: Location


class _View(PositionView, Protocol):
    authority: Authority


class Suitability(Component[_View]):
    """It keeps only what the train does not meet. A change of that train data deletes it (A.3.4.1.2 j)."""

    def connect(self) -> None:
        self.evc.authority.cut_back.subscribe(self.follow_cut)

    def reset(self) -> None:
        self.unsuitable: list[Unsuitability] = []

    def store(self, packet: Record, origin: Location) -> None:
        """3.7.3.1 h to j, 3.7.3.2 d"""
        if packet["Q_TRACKINIT"]:
            self.cut(origin + packet["D_TRACKINIT"] * scale_mm(packet))
            return
        steps = Track.steps(packet, packet["suitabilities"], "D_SUITABILITY", origin)
        given = [(Unsuitability(_KINDS[entry["Q_SUITABILITY"]], at), entry) for at, _, entry in steps]
        self.forget({each.kind for each, _ in given})
        self.unsuitable += [each for each, entry in given if not self.suits(each.kind, entry)]

    def suits(self, kind: str, entry: Record) -> bool:
        """3.12.2.3"""
        data = self.evc.data
        if kind == "loading gauge":
            gauge = data.train.m_loadinggauge
            return bool(gauge and entry["M_LINEGAUGE"] >> (gauge - 1) & 1)
        if kind == "axle load":
            return bool(data.train.m_axleloadcat <= entry["M_AXLELOADCAT"])
        return {
            name: entry[name] for name in ("M_VOLTAGE", "NID_CTRACTION") if name in entry
        } in data.tractions

    def forget(self, kinds: Container[str]) -> None:
        self.unsuitable = [each for each in self.unsuitable if each.kind not in kinds]

    def follow_cut(self, location: Location, spared: Container[str]) -> None:
        self.cut(location)

    def cut(self, location: Location) -> None:
        self.unsuitable = [each for each in self.unsuitable if each.location < location]

    def overrun(self, end: TrainEnd) -> bool:
        """3.12.2.8"""
        return any(each.location.ahead_of(end) < 0 for each in self.unsuitable)

    def notices(self) -> frozenset[str]:
        return frozenset(f"route unsuitable: {each.kind}" for each in self.unsuitable)
