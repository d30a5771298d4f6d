"""The exceptions of the acceptance tables, under their numbers.

In a cell that rejects, an exception that holds puts the information in the transition buffer.
In a cell that accepts, it rejects it. Those about an STM's own data are the STM control function's.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

from etcs_evc.base.units import ETCS_LEVELS, RADIO_LEVELS, SPECIAL_DISTANCE
from etcs_evc.procedures import ProceduresView
from etcs_evc.procedures.conditions import ProcedureTables
from etcs_evc.stored.messages import Item, Message

Exceptions = dict[int, Callable[[ProceduresView, Message, Item], bool]]


def _ordered(e: ProceduresView) -> str:
    return e.borders.order.level.name if e.borders.order else ""


def _immediate(item: Item) -> bool:
    return bool(item.body.get("D_LEVELTR", SPECIAL_DISTANCE) == SPECIAL_DISTANCE)


def _enters_etcs_now(e: ProceduresView, message: Message) -> bool:
    """A conditional order is an immediate one only if it is accepted and rules the level out (5.10.3.14)."""
    orders = [item for item in message.items if item.kind == "level_order"] or [
        item
        for item in message.items
        if item.kind == "conditional_level_order" and not e.levels.is_listed(item.body["levels"])
    ]
    return any(
        item.infill is None
        and _immediate(item)
        and e.levels.select(item.body["levels"])[0].name in ETCS_LEVELS
        for item in orders
    )


def _in_ls_area(e: ProceduresView, message: Message) -> bool:
    area = e.profiles.demanded()
    return message.holds("authority") and area is not None and area.mode == "LS"


def level_exceptions() -> Exceptions:
    """4.8.3"""
    return {
        1: lambda e, message, item: _ordered(e) == "L1",
        2: lambda e, message, item: _ordered(e) in RADIO_LEVELS,
        3: lambda e, message, item: e.reports.train_data_unacknowledged,
        4: lambda e, message, item: not e.authority.described(message, item),
        5: lambda e, message, item: bool(e.authority.stops),
        8: lambda e, message, item: e.track.tsr_inhibited and item.body["NID_TSR"] != 255,
        9: lambda e, message, item: _ordered(e) not in RADIO_LEVELS,
        10: lambda e, message, item: message.fix is not None and e.position.reported_ambiguously(message.fix),
        11: lambda e, message, item: message.holds("level_order") or e.borders.order is not None,
        12: lambda e, message, item: e.texts.identifier_in_use(item.body),
        13: lambda e, message, item: not _enters_etcs_now(e, message),
    }


def mode_exceptions() -> Exceptions:
    """4.8.4. Exception 3 limits what an order does, which is for `Effects.session_order` to observe."""
    return {
        1: lambda e, message, item: not e.mission.after_trip_exit(message),
        2: lambda e, message, item: not e.desk_open,
        3: lambda e, message, item: False,
        4: lambda e, message, item: not e.data.train_valid,
        5: lambda e, message, item: _immediate(item),
        6: lambda e, message, item: e.override.running,
        7: lambda e, message, item: not _immediate(item),
        8: lambda e, message, item: item.body["D_RBCTR"] != 0,
        9: lambda e, message, item: not _in_ls_area(e, message),
    }


@dataclass(frozen=True)
class IntakeTables(ProcedureTables):
    level_exceptions: Exceptions = field(default_factory=level_exceptions)
    mode_exceptions: Exceptions = field(default_factory=mode_exceptions)
