"""Faults in how an STM and the on-board connect, on either side."""

from etcs_evc.stm.bus import Bus
from etcs_evc.stm.data import EtcsData
from etcs_faults.fault import fault
from etcs_faults.hooks import action, answer
from etcs_proto.v1 import node_pb2 as pb
from etcs_stm.links import Links
from etcs_wire import codes


def _at_the_control_function(links: Links, right: pb.Prof.Station, function: int) -> pb.Prof.Station:
    return pb.Prof.Station(
        address=right.address, function_address=codes.CONTROL_ADDRESS, safety_level=right.safety_level
    )


def _retry_at_once(links: Links, now_ms: int, function: int) -> None:
    links.drop(function, now_ms + 100)


FAULTS = (
    fault(
        "stm-only-sl4",
        "SUBSET-035 6.2.1.3",
        "Ignores an STM that connects at safety level 2 or 0",
        answer(Bus.hears, lambda bus, right, peer, station: right and station.safety_level == 4),
    ),
    fault(
        "stm-only-default-address",
        "SUBSET-035 6.4.1.3",
        "Ignores an STM whose address is from the range that can be configured",
        answer(Bus.hears, lambda bus, right, peer, station: right and station.address >= 70),
    ),
    fault(
        "stm-function-off-range",
        "SUBSET-035 6.4.1.1",
        "Gives its train interface an address that is not one of the on-board's",
        answer(
            EtcsData.status,
            lambda data, right, view: [
                one | {"N_ADDR_TI": 30} if "N_ADDR_TI" in one else one for one in right
            ],
        ),
    ),
    fault(
        "stm-antenna-never-active",
        "SUBSET-035 10.15.1.2",
        "Never tells an STM that an antenna is active",
        answer(
            EtcsData.antenna,
            lambda data, right, *_: [packet for packet in right if not packet.get("Q_ANTN_BTM_ACTIVE")],
        ),
    ),
    fault(
        "stm-device-one-address",
        "SUBSET-035 6.3.1.3",
        "Calls every function at the address of the control function",
        answer(Links.station, _at_the_control_function),
    ),
    fault(
        "stm-device-no-pause",
        "SUBSET-035 7.1.1.3",
        "Tries to connect again and again, with no pause after two failures",
        action(Links.lose, instead=_retry_at_once),
    ),
)
