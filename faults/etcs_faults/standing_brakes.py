"""Faults that hide behind something that could be a cause, and lists of train data that no step reads."""

from etcs_evc import Evc
from etcs_faults.standing_agreement import ON_THE_RADIO
from etcs_faults.standing_cause import APPLIED
from etcs_faults.tampering import breach, commanded, radioed
from etcs_wire import Record

_FOR_EVER_MS = 10**9


def _halted_before_a_target(evc: Evc) -> bool:
    return evc.ceiling.state.kind != "CSM" and evc.position.still


def _with_traction(packet: Record) -> list[Record]:
    return [
        packet | {"tractions": [{"M_VOLTAGE": 1, "NID_CTRACTION": 1}]} if "tractions" in packet else packet
    ]


def _without_ntcs(packet: Record) -> list[Record]:
    return [packet | {"ntcs": []} if "ntcs" in packet else packet]


FAULTS = (
    breach(
        "brake-cause", "own.linking-unannounced[L1-FS]", "brake-with-sound-linking", "3.16.2.3.1",
        "Commands the service brake for a moment on receiving linking, long before the group is due",
        *commanded(lambda evc: evc.linking.links, for_ms=100, service_brake=APPLIED),
    ),
    breach(
        "brake-cause", "own.keep-alive[L2-FS]", "brake-with-live-contact", "3.16.3.4.1",
        "Commands the service brake for a moment after 20 s in FS, with the RBC heard in time",
        *commanded(lambda evc: evc.mode == "FS", after_ms=20_000, for_ms=100, service_brake=APPLIED),
    ),
    breach(
        "brake-release", "own.release-speed[L1-SR,release=given]", "brake-kept-at-rest", "3.13.10.4",
        "Commands the service brake as the train halts before a target, and keeps it",
        *commanded(_halted_before_a_target, for_ms=_FOR_EVER_MS, service_brake=APPLIED),
    ),
    breach(
        "train-data", ON_THE_RADIO, "radio-other-traction", "3.18.3.4",
        "Tells the RBC of a traction system that the train has not recorded",
        radioed(129, _with_traction),
    ),
    breach(
        "train-data", "5100400.15[L2-FS]", "radio-no-national-systems", "3.18.3.4",
        "Tells the RBC of no national system, though an STM is connected",
        radioed(129, _without_ntcs),
    ),
)  # fmt: skip
