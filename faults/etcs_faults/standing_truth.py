"""Faults that only a standing rule catches: an output is untrue to what the lab did."""

from etcs_evc.radio.session import Session
from etcs_faults.hooks import answer
from etcs_faults.standing_agreement import IN_FS, IN_SR, ON_THE_RADIO, WITH_AN_STM
from etcs_faults.tampering import breach, multicast, radioed, recorded, reported, setting, stamped, told
from etcs_wire import Record

_UNKNOWN_GROUP = 2**24 - 1


def _other_group(header: Record) -> Record:
    return {} if header["NID_LRBG"] == _UNKNOWN_GROUP else {"NID_LRBG": header["NID_LRBG"] + 500}


def _further(header: Record) -> Record:
    return {} if header["NID_LRBG"] == _UNKNOWN_GROUP else {"D_LRBG": header["D_LRBG"] + 5000}


def _longer_train(packet: Record) -> list[Record]:
    return [packet | {"L_TRAIN": packet["L_TRAIN"] + 100} if "L_TRAIN" in packet else packet]


FAULTS = (
    breach(
        "identity", IN_SR, "jru-other-engine", "SUBSET-027 4.2.3.8",
        "Records the identity of another on-board",
        stamped(lambda header: {"NID_ENGINE": header["NID_ENGINE"] + 1}),
    ),
    breach(
        "clock", IN_FS, "jru-clock-frozen", "SUBSET-027 4.1.1.2",
        "Gives every record the same time",
        stamped(lambda header: {"MINUTES": 0, "SECONDS": 0, "TTS": 0}),
    ),
    breach(
        "radio-time", ON_THE_RADIO, "radio-clock-fast", "3.16.3.3.1",
        "Counts T_TRAIN in milliseconds",
        answer(Session.next_stamp, lambda session, right: 10 * right),
    ),
    breach(
        "speed", IN_SR, "jru-speed-wrong", "SUBSET-027 4.2.3.6",
        "Records 600 km/h as the speed",
        stamped(lambda header: {"V_TRAIN": 600}),
    ),
    breach(
        "lrbg", IN_FS, "jru-other-lrbg", "3.6.2.2.2",
        "Records a group as LRBG that the train has not passed",
        stamped(_other_group),
    ),
    breach(
        "position", IN_FS, "jru-position-far", "SUBSET-027 4.2.3.5",
        "Records a position 5000 units of distance further from the LRBG",
        stamped(_further),
    ),
    breach(
        "reported-movement", ON_THE_RADIO, "report-integrity-invented", "3.6.5.2",
        "Reports the train's integrity as confirmed by a device that it does not have",
        reported(lambda report: {"Q_LENGTH": 1, "L_TRAININT": 400}),
    ),
    breach(
        "reported-status", ON_THE_RADIO, "report-other-level", "3.6.5.1.2",
        "Reports level 3 in every level",
        reported(lambda report: {"M_LEVEL": 4}),
    ),
    breach(
        "train-data", ON_THE_RADIO, "report-other-train-length", "3.18.3.4",
        "Tells the RBC of a train 100 m longer than the driver entered",
        radioed(129, _longer_train),
    ),
    breach(
        "additional-data", IN_SR, "jru-other-running-number", "3.18.4.5",
        "Records a running number that the driver did not enter",
        recorded(24, setting(NID_OPERATIONAL=0x999FFFFF)),
    ),
    breach(
        "national-values", WITH_AN_STM, "stm-other-shunting-speed", "SUBSET-035 10.4.1.9",
        "Tells an STM that the national speed for shunting is 60 km/h",
        told(178, setting(V_NVSHUNT=12)),
    ),
    breach(
        "odometer", WITH_AN_STM, "stm-odometer-clock-slow", "SUBSET-035 12.1.1.3",
        "Counts T_ODO in units of 10 ms",
        multicast(lambda reading: {"T_ODO": reading["T_ODO"] // 10}),
    ),
)  # fmt: skip
