"""Faults in the look-up table, in the DMI objects of an STM, and in an STM's part of a transition."""

from collections.abc import Collection

from etcs_evc.stm.association import Association
from etcs_evc.stm.dmi import DmiFunction, Objects
from etcs_evc.stm.peer import Peer
from etcs_faults.fault import fault
from etcs_faults.hooks import action, answer
from etcs_proto.v1 import node_pb2 as pb
from etcs_stm import Stm
from etcs_wire import Record


def _linked(association: Association, nid_ntc: int) -> tuple[int, ...]:
    return association.table.get(nid_ntc, (nid_ntc,))


def _first_whatever(association: Association, right: int, nid_ntc: int, isolated: Collection[int]) -> int:
    return _linked(association, nid_ntc)[0]


def _steady(dmi: DmiFunction, objects: Objects, packet: Record) -> None:
    DmiFunction.take(dmi, objects, packet)
    for item in objects.buttons.values():
        item.attribute &= 0b1000111111


def _before_report(dmi: DmiFunction, right: bool, peer: Peer, mode: str) -> bool:
    return right or peer.state == "HS"


def _report_on_control_only(stm: Stm, state: str) -> None:
    before = len(stm.links.frames)
    Stm.enter(stm, state)
    reports = stm.links.frames[before:]
    stm.links.frames[before:] = [one for one in reports if one.prof.function == pb.Prof.FUNCTION_CONTROL]


FAULTS = (
    fault(
        "stm-look-up-last",
        "SUBSET-035 10.2.1.2 a",
        "Gives an announced level to the STM of the lowest priority",
        answer(Association.for_trackside, lambda table, right, nid_ntc: _linked(table, nid_ntc)[-1]),
    ),
    fault(
        "stm-look-up-failed",
        "SUBSET-035 10.2.1.2 c",
        "Gives a selected level to the first STM of its row, even a failed one",
        answer(Association.for_driver, _first_whatever),
    ),
    fault(
        "stm-look-up-kept",
        "SUBSET-035 10.2.1.3",
        "Keeps a level's STM after the level has been left",
        action(Association.release),
    ),
    fault(
        "stm-objects-steady",
        "SUBSET-035 13.4.3.4",
        "Does not flash an STM's buttons",
        action(DmiFunction.take, instead=_steady),
    ),
    fault(
        "stm-objects-in-hs",
        "SUBSET-035 13.2.1.5",
        "Shows preliminary requests at once",
        answer(DmiFunction.shows, _before_report),
    ),
    fault(
        "stm-text-reply-lost",
        "SUBSET-035 13.4.2.2",
        "Does not tell an STM that its text has been acknowledged",
        action(DmiFunction.reply),
    ),
    fault(
        "stm-device-reports-on-control-only",
        "SUBSET-035 9.3.1.4",
        "Reports CS after DA on the control connection alone",
        action(
            Stm.enter, lambda stm, state: (stm.memory.state, state) == ("DA", "CS"), _report_on_control_only
        ),
    ),
    fault(
        "stm-device-drops-trip",
        "SUBSET-035 9.2.1.2, 4b",
        "Follows a conditional order to CS during its national trip",
        action(Stm.obey, lambda stm, order: order == "C-CS", lambda stm, order: Stm.obey(stm, "CS")),
    ),
)
