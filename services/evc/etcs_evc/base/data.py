"""Train data and the additional data that the driver enters (3.18.3, 3.18.4)."""

from typing import NamedTuple

from etcs_evc.base.component import Component
from etcs_evc.base.events import Topic
from etcs_evc.base.state import OnboardState
from etcs_evc.base.units import SHORT_NUMBER, to_bcd
from etcs_evc.base.vehicle import train_model
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record, codes

#: The lowest and highest value of each item of train data.
_RANGES = {
    "length_m": (1, 4095),
    "max_speed_kmh": (1, 600),
    "brake_percentage": (0, 250),
    "nc_cdtrain": (0, 10),
    "nc_train": (0, 2**15 - 1),
    "m_loadinggauge": (0, 4),
    "m_axleloadcat": (0, 12),
    "m_airtight": (0, 1),
    "n_axle": (0, 1023),
}
#: 3.18.3.7
_ROUTE_RELATED = ("nc_cdtrain", "nc_train", "m_axleloadcat", "m_loadinggauge")


class RbcContact(NamedTuple):
    nid_c: int
    nid_rbc: int
    nid_radio: int


#: What is called by the short number alone, until an RBC answers (3.18.4.3.4).
ANY_RBC = RbcContact(*codes.ANY_RBC, SHORT_NUMBER)


def plausible(train: pb.TrainData) -> bool:
    return all(low <= getattr(train, name) <= high for name, (low, high) in _RANGES.items())


class Data(Component[OnboardState]):
    def connect(self) -> None:
        #: Train data has changed that the track description depends on (3.18.3.7).
        self.route_data_changed: Topic[[]] = Topic()
        #: The train is about to become longer (3.18.3.8).
        self.lengthening: Topic[[]] = Topic()
        self.train_set: Topic[[]] = Topic()

    def reset(self) -> None:
        self.forget_train()
        self.forget_driver()
        self.forget_rbc()
        self.slippery = False
        self.language = "en"
        self.tractions: list[Record] = [
            {"M_VOLTAGE": each.m_voltage} | ({"NID_CTRACTION": each.nid_ctraction} if each.m_voltage else {})
            for each in self.evc.config.vehicle.tractions
        ]

    def forget_train(self) -> None:
        self.train = pb.TrainData()
        self.train_valid = False
        self.length_mm = 0
        self.update_model()

    def update_model(self) -> None:
        """After a change of train data, or of the status of a brake."""
        self.model = train_model(self.evc.config, self.train, self.evc.train)

    def forget_driver(self) -> None:
        self.driver_id = ""
        self.driver_valid = False
        #: Its digits, of which the first may be 0.
        self.running_number: str | None = None
        self.running_number_valid = False

    def forget_rbc(self) -> None:
        self.rbc: RbcContact | None = None
        self.rbc_valid = False

    def invalidate_train(self) -> None:
        self.train_valid = False

    def invalidate_driver(self) -> None:
        self.driver_valid = self.running_number_valid = False

    def invalidate_rbc(self) -> None:
        self.rbc_valid = False

    def set_driver(self, driver_id: str) -> None:
        self.driver_id, self.driver_valid = driver_id, True

    def set_language(self, language: str) -> None:
        self.language = language

    def set_slippery(self, slippery: bool) -> None:
        self.slippery = slippery

    def changes_route_data(self, train: pb.TrainData) -> bool:
        return self.train_valid and any(getattr(train, n) != getattr(self.train, n) for n in _ROUTE_RELATED)

    def set_train(self, train: pb.TrainData, *, at_standstill: bool = True) -> None:
        if at_standstill and self.changes_route_data(train):
            self.route_data_changed.publish()
        if self.train_valid and train.length_m > self.train.length_m:
            self.lengthening.publish()
        self.train, self.train_valid, self.length_mm = train, True, 1000 * train.length_m
        self.update_model()
        self.train_set.publish()

    def set_running_number(self, number: int | str) -> None:
        self.running_number, self.running_number_valid = str(number), True

    def set_rbc(self, contact: RbcContact) -> None:
        self.rbc, self.rbc_valid = contact, True

    def nid_operational(self) -> int:
        """The running number in binary coded decimal, filled up with F (7.5.1.92)."""
        return to_bcd(self.running_number or "", 8)

    def train_variables(self) -> Record:
        """What packet 11 and the JRU's record of train data share."""
        train = self.train
        return {
            "NC_CDTRAIN": train.nc_cdtrain,
            "NC_TRAIN": train.nc_train,
            "L_TRAIN": train.length_m,
            "V_MAXTRAIN": train.max_speed_kmh // 5,
            "M_LOADINGGAUGE": train.m_loadinggauge,
            "M_AXLELOADCAT": train.m_axleloadcat,
            "M_AIRTIGHT": train.m_airtight,
            "N_AXLE": train.n_axle,
            "tractions": self.tractions,
            "ntcs": [{"NID_NTC": nid} for nid in self.evc.config.installed_stms[:31]],
        }
