"""Faults in the acceptance of information, and in mode profiles."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from typing import Any

from etcs_evc.base.acks import Acknowledgements
from etcs_evc.intake.acceptance import Acceptance, Verdict
from etcs_evc.kernel import REFERENCE
from etcs_evc.position.location import Location
from etcs_evc.procedures.levels import Levels
from etcs_evc.procedures.mission import Mission
from etcs_evc.stored.messages import Item, Message
from etcs_evc.stored.profiles import Area, Profiles
from etcs_evc.stored.shunting import Shunting
from etcs_evc.stored.track import Segment, Track, covers
from etcs_evc.tables.acceptance import cell
from etcs_faults.fault import Fault, fault
from etcs_faults.hooks import Hook, action, answer, onboard
from etcs_wire import Record

#: An MA is of no effect without the other two, so a wrong cell for it alone could never show.
_AUTHORITY = ("authority", "static_speed", "gradient")


def _tables(**swapped: Any) -> Hook:
    """Filters with other tables."""
    parts = replace(REFERENCE, **swapped)

    def verdict(acceptance: Acceptance, right: Verdict, message: Message, item: Item) -> Verdict:
        other = copy(acceptance)
        other.parts = parts
        return Acceptance.verdict(other, message, item)

    return answer(Acceptance.verdict, verdict)


def _cells(table: str, kinds: tuple[str, ...], column: str, text: str) -> Hook:
    rows = getattr(REFERENCE, table)
    return _tables(**{table: rows | {kind: rows[kind] | {column: cell(text)} for kind in kinds}})


def _exception(table: str, number: int, *, holds: bool) -> Hook:
    return _tables(**{table: getattr(REFERENCE, table) | {number: lambda *_: holds}})


def _level_exception(number: int, name: str, description: str) -> Fault:
    return fault(name, f"4.8.3 [{number}]", description, _exception("level_exceptions", number, holds=False))


def _mode_exception(number: int, name: str, description: str) -> Fault:
    return fault(name, f"4.8.4 [{number}]", description, _exception("mode_exceptions", number, holds=False))


def _buffer_without_order(number: int, medium: str) -> Fault:
    return fault(
        f"buffer-{medium.lower()}-without-order",
        f"4.8.3 [{number}]",
        f"Keeps {medium} data for a level that has not been announced",
        _exception("level_exceptions", number, holds=True),
        action(
            Levels.forget_order, lambda levels: levels.order is None and onboard(levels).acceptance.buffer
        ),
    )


def _coverage(name: str, checked: Callable[[Track], list[Segment]]) -> Fault:
    return fault(
        f"accept-ma-beyond-{name.replace(' ', '-')}",
        "3.7.2.3",
        f"Accepts an MA that outruns the {name}, if the rest of the description covers it",
        answer(Track.describes, lambda track, right, start, end: covers(checked(track), start, end)),
    )


def _shunting_as_on_sight(
    profiles: Profiles, right: list[Area], packet: Record, origin: Location
) -> list[Area]:
    return [replace(area, mode="OS") if area.mode == "SH" else area for area in right]


def _keep_profile(acceptance: Acceptance, message: Message) -> None:
    Acceptance.receive(acceptance, message)
    for item in message.items:
        if item.kind == "authority" and message.origin is not None:
            acceptance.evc.profiles.store(item.attached.get(80), message.origin, infill=False)


def _outruns(acceptance: Acceptance, message: Message) -> bool:
    """Whether the message's MA is longer than the speed profile that comes with it."""
    by_kind = {item.kind: item.body for item in message.items}
    if "authority" not in by_kind or "static_speed" not in by_kind:
        return False
    described = sum(step["D_STATIC"] for step in by_kind["static_speed"]["speeds"])
    return bool(by_kind["authority"]["L_ENDSECTION"] > described)


FAULTS = (
    _level_exception(1, "buffer-balise-unused", "Drops balise data that comes ahead of an announced level 1"),
    _level_exception(2, "buffer-rbc-unused", "Drops RBC data that comes ahead of an announced level 2 or 3"),
    _buffer_without_order(1, "balise"),
    _buffer_without_order(2, "RBC"),
    _level_exception(3, "accept-before-train-data-ack", "Accepts an MA while train data is unacknowledged"),
    _level_exception(4, "accept-ma-undescribed", "Accepts an MA whatever the track description covers"),
    _coverage("gradient", lambda track: track.static_speeds),
    _coverage("speed profile", lambda track: track.gradients),
    _level_exception(5, "accept-during-emergency-stop", "Accepts an MA while an emergency stop is in force"),
    _level_exception(8, "accept-inhibited-tsr", "Accepts a revocable TSR from a balise despite packet 64"),
    _level_exception(9, "accept-free-track-without-order", "Passes packet 90 on with no order to level 2/3"),
    _level_exception(11, "accept-conditional-order", "Obeys packet 46 although a transition is announced"),
    _level_exception(13, "accept-shunting-stop-in-l0", "Obeys danger for shunting in levels 0 and NTC"),
    _mode_exception(1, "accept-in-post-trip", "Accepts an MA in PT at any time, in level 1 too"),
    fault(
        "accept-before-trip-exit",
        "4.8.4 [1]",
        "In level 2 or 3, accepts an MA in PT before the RBC has recognised the exit from TR",
        answer(Mission.after_trip_exit, lambda mission, right, message: message.medium == "rbc"),
    ),
    _mode_exception(2, "accept-with-desk-closed", "Accepts information in SB with no cab active"),
    _mode_exception(4, "accept-without-train-data", "Accepts an MA in SB without valid train data"),
    _mode_exception(5, "accept-immediate-order-in-pt", "Obeys an immediate level order in PT"),
    _mode_exception(7, "accept-announcement-in-sh", "Keeps a level announcement that comes in SH"),
    fault("accept-ma-in-trip", "4.8.4", "Accepts an MA in TR", _cells("by_mode", _AUTHORITY, "TR", "A")),
    fault("reject-ma-in-pt", "4.8.4", "Rejects every MA in PT", _cells("by_mode", ("authority",), "PT", "R")),
    fault("reject-ma-in-sb", "4.8.4", "Rejects every MA in SB", _cells("by_mode", ("authority",), "SB", "R")),
    fault(
        "reject-infill-in-ls",
        "4.8.4",
        "Rejects infill in LS",
        _cells("by_mode", ("infill_reference",), "LS", "R"),
    ),
    fault(
        "accept-balise-ma-in-l3",
        "4.8.3",
        "Accepts an MA from a balise in level 3",
        _cells("by_level_from_track", _AUTHORITY, "L3", "A"),
    ),
    fault(
        "accept-rbc-ma-in-l1",
        "4.8.3",
        "Accepts an MA from the RBC in level 1",
        _cells("by_level_from_rbc", _AUTHORITY, "L1", "A"),
    ),
    fault(
        "profile-of-rejected-ma",
        "4.8.3",
        "Rejects an MA that outruns the track description, but keeps its mode profile",
        action(Acceptance.receive, _outruns, _keep_profile),
    ),
    fault(
        "profile-shunting-as-on-sight",
        "7.5.1.70",
        "Reads M_MAMODE 1 as on sight, not shunting",
        answer(Profiles.read, _shunting_as_on_sight),
    ),
    fault(
        "profile-ack-area-max-safe-front",
        "5.9.3.2",
        "Enters the acknowledgement area by the max safe front end, not the estimated one",
        answer(
            Profiles.in_ack_window,
            lambda profiles, right, area: area.ack_start <= profiles.evc.position.max_front < area.start,
        ),
    ),
    fault(
        "profile-start-estimated-front",
        "4.6.3 [40]",
        "Enters the area of a mode profile by the estimated front end, not the max safe one",
        answer(Profiles.reached, lambda profiles, right, area: profiles.evc.position.front >= area.start),
    ),
    fault(
        "profile-entry-reverted",
        "SUBSET-026 A.3.5.1",
        "Leaves the mode of an area again when a new group puts the max safe front end in rear of it",
        answer(Profiles.reached, lambda profiles, right, area: area.start.ahead_of("max front") <= 0),
    ),
    fault(
        "profile-list-lost-by-infill",
        "3.8.5.1 b",
        "Lets an infill MA delete the list of groups for a shunting area in rear of the main signal",
        action(
            Shunting.follow_authority,
            lambda shunting, message, item, origin: item.infill is not None and shunting.groups is not None,
            lambda shunting, message, item, origin: shunting.forget_groups(),
        ),
    ),
    fault(
        "profile-no-brake-at-standstill",
        "5.9.2.4",
        "Does not brake a standing train for an unacknowledged change to OS, LS or SH",
        answer(
            Acknowledgements.overdue,
            lambda acks, right: right and not (onboard(acks).position.still and not acks.find("level")),
        ),
    ),
    fault(
        "profile-kept-by-new-ma",
        "3.12.4.3",
        "Keeps the mode profile when a new MA comes without one",
        action(Profiles.store, lambda profiles, packet, origin, *, infill: profiles.areas and not packet),
    ),
    fault(
        "accept-shunting-stop-by-condition",
        "4.8.3 [13]",
        "Obeys danger for shunting in level 0 beside a conditional order that keeps that level",
        answer(Levels.is_listed, lambda levels, right, entries: False),
    ),
)
