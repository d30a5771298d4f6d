"""Faults in start of mission, in the data that it gathers, and in calling the RBC."""

from etcs_evc.base.data import Data
from etcs_evc.procedures.mission import Mission
from etcs_evc.radio.session import Session
from etcs_faults.fault import fault
from etcs_faults.hooks import action, answer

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
)
