"""The conditions of the mode transitions (4.6.3), under their numbers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from etcs_evc.base.events import Event
from etcs_evc.base.tables import Tables
from etcs_evc.base.units import ETCS_LEVELS, RADIO_LEVELS
from etcs_evc.position.train import TrainEnd
from etcs_evc.radio import RadioView
from etcs_evc.stm import StmControl


class ConditionView(RadioView, Protocol):
    """What a condition may look at."""

    stm: StmControl


Test = Callable[[ConditionView], bool]


class Condition(NamedTuple):
    name: str
    holds: Test
    #: It needs an event or an acknowledgement, so it is not evaluated in a cycle without any.
    momentary: bool = False


def _beyond_eoa(e: RadioView, end: TrainEnd) -> bool:
    """Or beyond a place that is supervised as one (3.12.2.8, 5.16.1.1)."""
    return (
        e.authority.overrun(end)
        or (bool(e.crossings.stored) and e.crossings.overrun(end))
        or (bool(e.suitability.unsuitable) and e.suitability.overrun(end))
    )


def _on(event: Event) -> Test:
    return lambda e: event in e.events


def _on_at_standstill(event: Event) -> Test:
    return lambda e: event in e.events and e.position.still


def _on_without_override(event: Event) -> Test:
    return lambda e: event in e.events and not e.override.running


def _acknowledged(mode: str) -> Test:
    return lambda e: e.acknowledged == mode


def _switched(e: ConditionView, *levels: str) -> bool:
    return "level switched" in e.events and e.level_name in levels


def _entered_etcs(e: ConditionView) -> bool:
    return _switched(e, "L1", "L2", "L3")


def _full_supervision(e: ConditionView) -> bool:
    return e.authority.complete() and e.profiles.demanded() is None


def _inside(e: ConditionView, mode: str) -> bool:
    area = e.profiles.demanded() if e.profiles.areas else None
    return area is not None and area.mode == mode


def _trip_acknowledged(e: ConditionView, *levels: str) -> bool:
    return e.acknowledged == "TR" and e.position.still and e.level_name in levels


def _national_trip(e: ConditionView) -> bool:
    return e.stm.national_trip(e.clock.now)


def _event(name: str, holds: Test) -> Condition:
    return Condition(name, holds, momentary=True)


def conditions() -> dict[int, Condition]:
    return {
        1: _event("isolated by the driver", _on("isolation selected")),
        2: Condition("desk opened", lambda e: e.desk_open),
        3: Condition("sleeping input gone", lambda e: not e.train.sleeping and e.position.still),
        4: Condition("powered", lambda e: e.powered),
        5: _event(
            "shunting selected outside level 2/3",
            lambda e: (
                "shunting selected" in e.events and e.position.still and e.level_name not in RADIO_LEVELS
            ),
        ),
        6: _event("shunting granted by the RBC", _on_at_standstill("shunting granted")),
        7: _event("trip acknowledged in level 1/2/3", lambda e: _trip_acknowledged(e, "L1", "L2", "L3")),
        8: _event("SR acknowledged", _acknowledged("SR")),
        10: Condition("ready for FS", lambda e: e.data.train_valid and _full_supervision(e)),
        12: Condition(
            "EOA passed in level 1",
            lambda e: e.level_name == "L1" and _beyond_eoa(e, "min antenna"),
        ),
        13: _event("safety fault", _on("safety fault")),
        14: Condition(
            "sleeping requested", lambda e: not e.desk_open and e.train.sleeping and e.position.still
        ),
        15: _event("OS acknowledged", _acknowledged("OS")),
        16: Condition(
            "EOA passed in level 2/3",
            lambda e: e.level_name in RADIO_LEVELS and _beyond_eoa(e, "min front"),
        ),
        17: _event("linking reaction", _on("linking trip")),
        18: _event("trip order", _on_without_override("trip order")),
        19: _event("exit from shunting selected", _on_at_standstill("exit shunting selected")),
        20: _event("unconditional emergency stop", _on("unconditional stop")),
        21: _event("switch to level 0", lambda e: _switched(e, "L0")),
        22: Condition(
            "desk opened, shunting stopped", lambda e: e.desk_open and e.shunting.stop_on_desk_opening
        ),
        23: Condition(
            "desk opened, shunting goes on", lambda e: e.desk_open and not e.shunting.stop_on_desk_opening
        ),
        25: _event("level 1/2/3 entered with an MA", lambda e: _entered_etcs(e) and _full_supervision(e)),
        26: Condition(
            "desks closed for passive shunting",
            lambda e: not e.desk_open and e.shunting.continue_on_desk_closure and e.train.passive_shunting,
        ),
        27: Condition(
            "desks closed, shunting ends",
            lambda e: not e.desk_open and not e.shunting.continue_on_desk_closure,
        ),
        28: Condition("desks closed", lambda e: not e.desk_open),
        29: Condition("unpowered", lambda e: not e.powered),
        30: Condition(
            "desks closed, no passive shunting", lambda e: not e.desk_open and not e.train.passive_shunting
        ),
        31: Condition("MA in level 2/3", lambda e: e.level_name in RADIO_LEVELS and _full_supervision(e)),
        32: Condition(
            "MA in level 1",
            lambda e: e.level_name == "L1" and _full_supervision(e) and "trip order" not in e.events,
        ),
        34: _event("level 1/2/3 entered in an OS area", lambda e: _entered_etcs(e) and _inside(e, "OS")),
        35: _event(
            "shunting in a national trip", lambda e: "shunting selected" in e.events and _national_trip(e)
        ),
        36: _event("group not on the SR list", _on_without_override("off the SR list")),
        37: _event("override selected", _on("override selected")),
        38: _event(
            "NTC left in a national trip", lambda e: _switched(e, "L0", *ETCS_LEVELS) and _national_trip(e)
        ),
        # An MA that a timer has cut back to nothing, description and all, is as good as none.
        39: _event(
            "level 1/2/3 entered without an MA", lambda e: _entered_etcs(e) and not e.authority.complete()
        ),
        40: Condition("in an OS area", lambda e: _inside(e, "OS")),
        41: _event("radio contact lost", _on("contact trip")),
        42: Condition(
            "SR distance passed",
            lambda e: e.position.front > e.staff_responsible.end() and not e.override.running,
        ),
        43: Condition(
            "former EOA passed", lambda e: e.override.former_eoa_passed() and not e.override.running
        ),
        44: _event("level 1 entered with override", lambda e: _switched(e, "L1") and e.override.running),
        45: _event(
            "level 2/3 entered with override",
            lambda e: (
                _switched(e, "L2", "L3") and e.override.running and "unconditional stop" not in e.events
            ),
        ),
        46: _event(
            "non-leading selected",
            lambda e: "non-leading selected" in e.events and e.position.still and e.train.non_leading,
        ),
        47: Condition("non-leading input gone", lambda e: not e.train.non_leading and e.position.still),
        49: _event("stop if in SH", _on_without_override("stop if in SH")),
        50: _event("SH acknowledged", _acknowledged("SH")),
        51: Condition("in an SH area", lambda e: _inside(e, "SH")),
        52: _event("group not on the SH list", _on_without_override("off the SH list")),
        54: _event("stop if in SR", _on_without_override("stop if in SR")),
        56: _event("switch to level NTC", lambda e: _switched(e, "LNTC")),
        58: _event("SN acknowledged", lambda e: e.acknowledged == "SN" and e.level_name == "LNTC"),
        59: _event("reversing acknowledged", lambda e: e.acknowledged == "RV" and e.position.still),
        60: _event("UN acknowledged", _acknowledged("UN")),
        61: _event("level 1/2/3 entered in an SH area", lambda e: _entered_etcs(e) and _inside(e, "SH")),
        62: _event(
            "trip acknowledged in level 0", lambda e: _trip_acknowledged(e, "L0") and e.data.train_valid
        ),
        63: _event(
            "trip acknowledged in level NTC", lambda e: _trip_acknowledged(e, "LNTC") and e.data.train_valid
        ),
        65: _event(
            "version not supported", lambda e: "version too high" in e.events and e.level_name in ETCS_LEVELS
        ),
        66: _event("group passed the wrong way", _on("wrong direction")),
        67: _event(
            "level 1 entered with a trip order",
            lambda e: _switched(e, "L1") and "trip order" in e.events and not e.override.running,
        ),
        68: _event(
            "trip acknowledged without train data",
            lambda e: _trip_acknowledged(e, "L0", "LNTC") and not e.data.train_valid,
        ),
        69: Condition("in rear of the track description", lambda e: e.track.starts_beyond(e.position.front)),
        70: _event("LS acknowledged", _acknowledged("LS")),
        71: _event("level 1/2/3 entered in an LS area", lambda e: _entered_etcs(e) and _inside(e, "LS")),
        72: Condition("in an LS area", lambda e: _inside(e, "LS")),
        73: Condition(
            "in an OS area, no LS ahead", lambda e: _inside(e, "OS") and not e.profiles.approaching("LS")
        ),
        74: Condition(
            "in an LS area, no OS ahead", lambda e: _inside(e, "LS") and not e.profiles.approaching("OS")
        ),
    }


@dataclass(frozen=True)
class ProcedureTables(Tables):
    conditions: Mapping[int, Condition] = field(default_factory=conditions)
