"""The conditions of the mode transitions (4.6.3), under their numbers."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from etcs_evc.component import ETCS_LEVELS, RADIO_LEVELS, Event

if TYPE_CHECKING:
    from etcs_evc.kernel import Evc

Test = Callable[["Evc"], bool]


class Condition(NamedTuple):
    name: str
    holds: Test


def _on(event: Event) -> Test:
    return lambda e: event in e.events


def _on_at_standstill(event: Event) -> Test:
    return lambda e: event in e.events and e.position.still


def _on_without_override(event: Event) -> Test:
    return lambda e: event in e.events and not e.override.running


def _acknowledged(mode: str) -> Test:
    return lambda e: e.acknowledged == mode


def _switched(e: Evc, *levels: str) -> bool:
    return "level switched" in e.events and e.levels.name in levels


def _entered_etcs(e: Evc) -> bool:
    return _switched(e, "L1", "L2", "L3")


def _full_supervision(e: Evc) -> bool:
    return e.authority.complete() and e.profiles.demanded() is None


def _inside(e: Evc, mode: str) -> bool:
    area = e.profiles.demanded()
    return area is not None and area.mode == mode


def _trip_acknowledged(e: Evc, *levels: str) -> bool:
    return e.acknowledged == "TR" and e.position.still and e.levels.name in levels


def _national_trip(e: Evc) -> bool:
    return e.stm.national_trip(e.clock.now)


_C = Condition


def conditions() -> dict[int, Condition]:
    return {
        1: _C("isolated by the driver", _on("isolation selected")),
        2: _C("desk opened", lambda e: e.desk_open),
        3: _C("sleeping input gone", lambda e: not e.train.sleeping and e.position.still),
        4: _C("powered", lambda e: e.powered),
        5: _C(
            "shunting selected outside level 2/3",
            lambda e: (
                "shunting selected" in e.events and e.position.still and e.levels.name not in RADIO_LEVELS
            ),
        ),
        6: _C("shunting granted by the RBC", _on_at_standstill("shunting granted")),
        7: _C("trip acknowledged in level 1/2/3", lambda e: _trip_acknowledged(e, "L1", "L2", "L3")),
        8: _C("SR acknowledged", _acknowledged("SR")),
        10: _C("ready for FS", lambda e: e.data.train_valid and _full_supervision(e)),
        12: _C(
            "EOA passed in level 1",
            lambda e: e.levels.name == "L1" and e.authority.passed_by(e.position.min_antenna),
        ),
        13: _C("safety fault", _on("safety fault")),
        14: _C("sleeping requested", lambda e: not e.desk_open and e.train.sleeping and e.position.still),
        15: _C("OS acknowledged", _acknowledged("OS")),
        16: _C(
            "EOA passed in level 2/3",
            lambda e: e.levels.name in RADIO_LEVELS and e.authority.passed_by(e.position.min_front),
        ),
        17: _C("linking reaction", _on("linking trip")),
        18: _C("trip order", _on_without_override("trip order")),
        19: _C("exit from shunting selected", _on_at_standstill("exit shunting selected")),
        20: _C("unconditional emergency stop", _on("unconditional stop")),
        21: _C("switch to level 0", lambda e: _switched(e, "L0")),
        22: _C("desk opened, shunting stopped", lambda e: e.desk_open and e.limits.stop_shunting),
        23: _C("desk opened, shunting goes on", lambda e: e.desk_open and not e.limits.stop_shunting),
        25: _C("level 1/2/3 entered with an MA", lambda e: _entered_etcs(e) and _full_supervision(e)),
        26: _C(
            "desks closed for passive shunting",
            lambda e: not e.desk_open and e.limits.continue_shunting and e.train.passive_shunting,
        ),
        27: _C("desks closed, shunting ends", lambda e: not e.desk_open and not e.limits.continue_shunting),
        28: _C("desks closed", lambda e: not e.desk_open),
        29: _C("unpowered", lambda e: not e.powered),
        30: _C(
            "desks closed, no passive shunting", lambda e: not e.desk_open and not e.train.passive_shunting
        ),
        31: _C("MA in level 2/3", lambda e: e.levels.name in RADIO_LEVELS and _full_supervision(e)),
        32: _C(
            "MA in level 1",
            lambda e: e.levels.name == "L1" and _full_supervision(e) and "trip order" not in e.events,
        ),
        34: _C("level 1/2/3 entered in an OS area", lambda e: _entered_etcs(e) and _inside(e, "OS")),
        35: _C(
            "shunting in a national trip", lambda e: "shunting selected" in e.events and _national_trip(e)
        ),
        36: _C("group not on the SR list", _on_without_override("off the SR list")),
        37: _C("override selected", _on("override selected")),
        38: _C(
            "NTC left in a national trip", lambda e: _switched(e, "L0", *ETCS_LEVELS) and _national_trip(e)
        ),
        39: _C("level 1/2/3 entered without an MA", lambda e: _entered_etcs(e) and e.authority.ma is None),
        40: _C("in an OS area", lambda e: _inside(e, "OS")),
        41: _C("radio contact lost", _on("contact trip")),
        42: _C(
            "SR distance passed", lambda e: e.position.front > e.limits.sr_end() and not e.override.running
        ),
        43: _C("former EOA passed", lambda e: e.override.former_eoa_passed() and not e.override.running),
        44: _C("level 1 entered with override", lambda e: _switched(e, "L1") and e.override.running),
        45: _C(
            "level 2/3 entered with override",
            lambda e: (
                _switched(e, "L2", "L3") and e.override.running and "unconditional stop" not in e.events
            ),
        ),
        46: _C(
            "non-leading selected",
            lambda e: "non-leading selected" in e.events and e.position.still and e.train.non_leading,
        ),
        47: _C("non-leading input gone", lambda e: not e.train.non_leading and e.position.still),
        49: _C("stop if in SH", _on_without_override("stop if in SH")),
        50: _C("SH acknowledged", _acknowledged("SH")),
        51: _C("in an SH area", lambda e: _inside(e, "SH")),
        52: _C("group not on the SH list", _on_without_override("off the SH list")),
        54: _C("stop if in SR", _on_without_override("stop if in SR")),
        56: _C("switch to level NTC", lambda e: _switched(e, "LNTC")),
        58: _C("SN acknowledged", lambda e: e.acknowledged == "SN" and e.levels.name == "LNTC"),
        59: _C("reversing acknowledged", lambda e: e.acknowledged == "RV" and e.position.still),
        60: _C("UN acknowledged", _acknowledged("UN")),
        61: _C("level 1/2/3 entered in an SH area", lambda e: _entered_etcs(e) and _inside(e, "SH")),
        62: _C("trip acknowledged in level 0", lambda e: _trip_acknowledged(e, "L0") and e.data.train_valid),
        63: _C(
            "trip acknowledged in level NTC", lambda e: _trip_acknowledged(e, "LNTC") and e.data.train_valid
        ),
        65: _C(
            "version not supported", lambda e: "version too high" in e.events and e.levels.name in ETCS_LEVELS
        ),
        66: _C("group passed the wrong way", _on("wrong direction")),
        67: _C(
            "level 1 entered with a trip order",
            lambda e: _switched(e, "L1") and "trip order" in e.events and not e.override.running,
        ),
        68: _C(
            "trip acknowledged without train data",
            lambda e: _trip_acknowledged(e, "L0", "LNTC") and not e.data.train_valid,
        ),
        69: _C("in rear of the track description", lambda e: e.track.starts_beyond(e.position.front)),
        70: _C("LS acknowledged", _acknowledged("LS")),
        71: _C("level 1/2/3 entered in an LS area", lambda e: _entered_etcs(e) and _inside(e, "LS")),
        72: _C("in an LS area", lambda e: _inside(e, "LS")),
        73: _C("in an OS area, no LS ahead", lambda e: _inside(e, "OS") and not e.profiles.approaching("LS")),
        74: _C("in an LS area, no OS ahead", lambda e: _inside(e, "LS") and not e.profiles.approaching("OS")),
    }
