"""Faults in start of mission, in the data that it gathers, and in calling the RBC."""

from etcs_evc.base.data import Data
from etcs_evc.base.units import FAR
from etcs_evc.intake.effects import Effects
from etcs_evc.interfaces.driver import Driver
from etcs_evc.interfaces.entries import Entries
from etcs_evc.interfaces.train_data import TrainDataInput
from etcs_evc.procedures.mission import Mission
from etcs_evc.procedures.storage import Storage
from etcs_evc.radio.network import Network
from etcs_evc.radio.session import Session
from etcs_evc.stored.covers import Covers
from etcs_evc.stored.staff_responsible import StaffResponsible
from etcs_faults.fault import Fault, fault
from etcs_faults.hooks import action, answer
from etcs_proto.v1 import node_pb2 as pb


def _drop_choice(mission: Mission) -> None:
    mission.chosen = None


def _change_network_alone(mission: Mission, nid_mn: int) -> None:
    mission.evc.network.order(nid_mn, in_use=False)
    mission.evc.data.invalidate_rbc()


def _sr_distance(name: str, description: str, error_mm: int) -> Fault:
    def set_limits(sr: StaffResponsible, speed_kmh: int, distance: int) -> None:
        StaffResponsible.set_limits(sr, speed_kmh, distance + error_mm)

    return fault(name, "4.4.11.1.3.1 b", description, action(StaffResponsible.set_limits, instead=set_limits))


def _unreported(name: str, entered: str, what: str) -> Fault:
    return fault(
        name,
        "4.4.6.1.10 b",
        f"Does not call the RBC to report {what}",
        action(Mission.report_mode, lambda mission, mode: mode == entered and not mission.evc.session.open),
    )


FAULTS = (
    fault(
        "connection-symbol-off-at-once",
        "3.5.7.5",
        "Takes the symbol of the radio connection away as soon as that is lost",
        answer(
            Session.indication,
            lambda session, right: "" if right == "connection up" and not session.connected else right,
        ),
    ),
    fault(
        "start-stuck-after-lost-session",
        "5.4.5.1",
        "Goes on waiting for the answer to message 157 when its session has timed out",
        action(Mission.session_lost),
        action(Mission.session_ended, lambda mission: mission.awaited == "verdict"),
    ),
    fault(
        "running-number-zeros-dropped",
        "7.5.1.92",
        "Drops the leading zeros of a running number",
        action(
            Data.set_running_number,
            lambda data, number: str(number) != str(int(number)),
            lambda data, number: Data.set_running_number(data, int(number)),
        ),
    ),
    fault(
        "revalidation-not-offered",
        "5.4.3.2 S12",
        "Makes the driver enter the train data of the last mission again",
        answer(
            Entries.stored,
            lambda entries, right, window: None if right and right.HasField("train_data") else right,
        ),
    ),
    fault(
        "rbc-choice-not-stored",
        "3.18.4.3.4",
        "Has no RBC contact after a session that the driver opened by short number or last RBC",
        action(
            Mission.confirm_choice, lambda mission: mission.chosen and mission.evc.session.open, _drop_choice
        ),
    ),
    fault(
        "network-order-ignored",
        "3.5.6.5",
        "Stays with its radio network when the trackside orders another",
        action(Effects.network_registration),
    ),
    fault(
        "network-always-registered",
        "3.5.6.7",
        "Calls the RBC through a radio network that is out of reach",
        answer(Network.registered, lambda network, right: True),
    ),
    fault(
        "network-failure-not-shown",
        "5.4.3.2 A29",
        "Does not tell the driver that no radio network is registered",
        action(Mission.registration_failed),
    ),
    fault(
        "network-choice-keeps-rbc",
        "5.4.3.2 S3",
        "Keeps the RBC contact when the driver selects a radio network",
        action(Mission.network_entered, instead=_change_network_alone),
    ),
    fault(
        "sr-speed-unused",
        "4.4.11.1.6.3",
        "Supervises the national SR speed, whatever the driver has entered",
        answer(StaffResponsible.speed_limit, lambda sr, right: sr.evc.national.values.v_nvstff),
    ),
    fault(
        "sr-speed-kept-by-override",
        "4.4.11.1.6.5",
        "Keeps the driver's SR speed when override is selected",
        action(StaffResponsible.restart, lambda sr: sr.speed_kmh is not None and sr.evc.mode == "SR"),
    ),
    _sr_distance("sr-distance-unused", "Does not supervise the SR distance that the driver enters", FAR),
    _sr_distance("sr-distance-short", "Ends the SR distance of the driver 250 m early", -250_000),
    fault(
        "sr-entry-no-brake",
        "4.4.11.1.5.1",
        "Lets the train move while the driver enters SR limits",
        answer(
            Driver.needs_standstill,
            lambda driver, right: right and driver.window != pb.Display.WINDOW_SR_DATA,
        ),
    ),
    fault("cover-not-set", "3.15.9.3 a", "Records a balise cover, but does not keep it", action(Covers.set)),
    fault("cover-not-removed", "3.15.9.5 c", "Keeps a balise cover that was removed", action(Covers.remove)),
    fault(
        "cover-any-marker",
        "3.15.9.3 a",
        "Ignores every marked balise while any cover is set",
        answer(Covers.holds, lambda covers, right, nid_c, marker: bool(covers.until_ms)),
    ),
    fault(
        "cold-movement-ignored",
        "4.11.1.3",
        "Trusts its position although it was moved while switched off",
        answer(Storage.stood_still, lambda storage, right: bool(storage.cold_movement)),
    ),
    fault(
        "cold-standstill-unused",
        "4.11.1.1",
        "Has position and level revalidated although its detector has found no movement",
        answer(Storage.stood_still, lambda storage, right: False),
    ),
    fault(
        "train-data-input-ignored",
        "5.17.2.2 A7",
        "Keeps its train data when the train reports a change",
        action(TrainDataInput.update),
    ),
    fault(
        "train-data-input-no-brake",
        "5.17.2.2 S2",
        "Changes the axle load category, or asks for a validation, without stopping the train",
        answer(TrainDataInput.needs_standstill, lambda change, right: False),
    ),
    _unreported("sleeping-entry-unreported", "SL", "the entry to SL"),
    _unreported("sleeping-exit-unreported", "SB", "the return to SB"),
)
