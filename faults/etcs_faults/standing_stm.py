"""Faults that only a standing rule catches, at either end of the STM link."""

from collections.abc import Callable, Sequence

from etcs_evc.stm.orders import Manager, Situation
from etcs_evc.stm.peer import Peer
from etcs_faults.hooks import answer, wrapped
from etcs_faults.standing_agreement import WITH_AN_STM
from etcs_faults.tampering import breach, dropped, in_mode, setting, shown, told
from etcs_proto.v1 import node_pb2 as pb
from etcs_stm import Stm
from etcs_stm.links import Links
from etcs_wire import Record, codes

_BIU, _TIU = pb.Prof.FUNCTION_BIU, pb.Prof.FUNCTION_TIU
_APPLY_BOTH_BRAKES: Record = {"NID_PACKET": 128, "M_BIEB_CMD": 1, "M_BISB_CMD": 1}
_FAILING_IN_DA = "9f.1.0[LNTC-SN]"


def _stands_by_in_un(manager: Manager, right: bool, condition: str, peer: Peer, situation: Situation) -> bool:
    """A6 orders HS, and G4a would take that back."""
    return {"A6": True, "G4a": False}.get(condition, right) if situation.status.mode == "UN" else right


def _never_leaves_level(
    manager: Manager, right: bool, condition: str, peer: Peer, situation: Situation
) -> bool:
    return right and condition != "B4a"


def _relabel(display: pb.Display) -> None:
    for field in display.offer.ntc_data.fields:
        field.label = "Data"


def _brake_on_failure(stm: Stm, proceed: Callable[[str], None], state: str) -> None:
    proceed(state)
    if state == "FA":
        stm.links.send(_BIU, (stm.report(), _APPLY_BOTH_BRAKES))


def _other_state_on_tiu(
    links: Links, proceed: Callable[..., None], function: int, packets: Sequence[Record]
) -> None:
    if function == _TIU and packets[0].get("NID_STMSTATE") == codes.NID_STMSTATE["CO"]:
        packets = [packets[0] | {"NID_STMSTATE": codes.NID_STMSTATE["DA"]}]
    proceed(function, packets)


def _from_address_5(links: Links, right: pb.Prof.Station, function: int) -> pb.Prof.Station:
    return pb.Prof.Station(
        address=5, function_address=right.function_address, safety_level=right.safety_level
    )


def _detour(stm: Stm, proceed: Callable[[str], None], state: str) -> None:
    if state == "FA" and stm.memory.state == "DA":
        stm.memory.state = "CS"
        stm.links.send(pb.Prof.FUNCTION_CONTROL, (stm.report(),))
    proceed(state)


def _unfinished_requests(
    links: Links, proceed: Callable[..., None], function: int, packets: Sequence[Record]
) -> None:
    proceed(function, [one for one in packets if one["NID_PACKET"] != 179])


_ON_BOARD = (
    breach(
        "stm-connection", WITH_AN_STM, "stm-packet-on-other-connection", "SUBSET-058 7",
        "Adds the state of override to what it sends on the connection for the brakes",
        told(143, lambda packet: [packet, {"NID_PACKET": 7, "Q_OVR_STATUS": 0}]),
    ),
    breach(
        "stm-status", WITH_AN_STM, "stm-override-invented", "SUBSET-035 10.10.2",
        "Tells an STM that override is active",
        told(7, setting(Q_OVR_STATUS=1)),
    ),
    breach(
        "stm-data", WITH_AN_STM, "stm-language-missing", "SUBSET-035 10.1.1.5",
        "Does not tell an STM the driver's language",
        told(30, dropped()),
    ),
    breach(
        "stm-addresses", WITH_AN_STM, "stm-absent-channel-named", "SUBSET-035 10.1.1.5",
        "Names a DMI channel as active that it does not have",
        told(31, setting(NID_DMICHANNEL=4)),
    ),
    breach(
        "stm-entry-flags", WITH_AN_STM, "stm-stop-flag-twice", "SUBSET-035 10.7.4.3",
        "Sends a second STOP flag, when no entry is going on",
        told(184, lambda flag: [flag] if flag["M_DATAENTRYFLAG"] else [flag, flag]),
    ),
    breach(
        "stm-driver-data", WITH_AN_STM, "stm-data-view-unasked", "SUBSET-035 10.8.1.2",
        "Asks an STM for the values of a data view that the driver has not opened",
        told(184, lambda flag: [flag] if flag["M_DATAENTRYFLAG"] else [flag, {"NID_PACKET": 182}]),
    ),
    breach(
        "shown-national-data", "074.10d.1[L1-FS,state=CS]", "ntc-data-other-label", "SUBSET-035 10.7.3.6",
        "Shows other labels for national data than the STM gave",
        shown(lambda evc: True, _relabel),
    ),
    breach(
        "stm-language", WITH_AN_STM, "stm-language-changed", "SUBSET-035 10.6.1.1",
        "Tells an STM of a second language, which the driver has not chosen",
        told(30, lambda packet: [packet, packet | {"NID_DRV_LANG": int.from_bytes(b"sv")}]),
    ),
    breach(
        "stm-objects", WITH_AN_STM, "stm-indicator-invented", "SUBSET-035 13.4.3",
        "Shows an indicator in SN that the STM has not requested",
        shown(in_mode("SN"), lambda display: display.stm_objects.indicators.add(id=9, position=1)),
    ),
    breach(
        "stm-replies", "own.stm-objects[LNTC-SN]", "stm-text-reply-twice", "SUBSET-035 13.4.2.2",
        "Tells an STM twice that the driver has acknowledged its text",
        told(40, lambda reply: [reply, reply]),
    ),
    breach(
        "stm-order-cause", "5100400.25[L0-UN]", "stm-hot-standby-uncaused", "SUBSET-035 10.3.2.4",
        "In UN, orders an STM to HS whose level has not been announced",
        answer(
            Manager.holds,
            _stands_by_in_un,
        ),
    ),
    breach(
        "stm-order-due", "5100400.25[L0-UN]", "stm-left-active", "SUBSET-035 10.3.2.4, B4a",
        "Leaves the STM in DA after the train has left level NTC",
        answer(Manager.holds, _never_leaves_level),
    ),
)  # fmt: skip

_DEVICE = (
    breach(
        "stm-transition", _FAILING_IN_DA, "stm-device-unordered-standby", "SUBSET-035 9.2.1.1",
        "Goes from DA to CS without an order, on its way to FA",
        wrapped(Stm.enter, _detour),
    ),
    breach(
        "stm-report", _FAILING_IN_DA, "stm-device-two-states", "SUBSET-035 9.3.1.4",
        "Reports DA to the train interface while it is in CO",
        wrapped(Links.send, _other_state_on_tiu),
    ),
    breach(
        "stm-national-data", "074.12c.1.stm[L1-FS]", "stm-device-data-unanswered", "SUBSET-035 10.7.4.5",
        "Does not answer the train data with STM-179",
        wrapped(Links.send, _unfinished_requests),
    ),
    breach(
        "stm-station", _FAILING_IN_DA, "stm-device-onboard-address", "SUBSET-035 6.4.1.1",
        "Calls from a bus address that is kept for the on-board",
        answer(Links.station, _from_address_5),
    ),
    breach(
        "stm-packets", _FAILING_IN_DA, "stm-device-brakes-when-failed", "SUBSET-035 8.8.1.2",
        "Commands the brakes from FA",
        wrapped(Stm.enter, _brake_on_failure),
    ),
)  # fmt: skip

FAULTS = (*_ON_BOARD, *_DEVICE)
