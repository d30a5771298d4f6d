"""The level, and transitions between levels (5.10)."""

from typing import Protocol

from etcs_evc.base.acks import Request
from etcs_evc.base.component import Component
from etcs_evc.base.events import Topic
from etcs_evc.base.units import SPECIAL_DISTANCE, Level, scale_mm
from etcs_evc.position.location import Location
from etcs_evc.radio import RadioView
from etcs_evc.stm import StmControl
from etcs_evc.stored.borders import Order
from etcs_evc.stored.messages import Message
from etcs_wire import Record
from etcs_wire.codes import LEVEL_NAMES

_HOLDING_MODES = ("SH", "PS")


def _level(entry: Record) -> Level:
    return Level(LEVEL_NAMES.get(entry["M_LEVELTR"], "L0"), entry.get("NID_NTC"))


class _View(RadioView, Protocol):
    stm: StmControl


class Levels(Component[_View]):
    def connect(self) -> None:
        #: With the name of the new level.
        self.switched: Topic[[str]] = Topic()
        #: The order has been carried out, whether or not it changed the level.
        self.border_crossed: Topic[[]] = Topic()
        #: The transition that was announced is no longer to be prepared for (4.8.5.4).
        self.transition_dropped: Topic[[]] = Topic()

    def reset(self) -> None:
        self.by_driver = False
        self.supported: tuple[Level, ...] = ()
        #: An order received in SH or PS, which waits for another mode (4.8.4 [7]).
        self.held: Order | None = None

    @property
    def current(self) -> Level | None:
        return self.evc.level

    @property
    def name(self) -> str:
        return self.evc.level_name

    @property
    def valid(self) -> bool:
        return self.evc.level_valid

    @property
    def order(self) -> Order | None:
        return self.evc.borders.order

    def available(self, level: Level) -> bool:
        """5.10.2.4.1"""
        return level.ntc is None or self.evc.stm.available(level.ntc)

    def select(self, entries: list[Record]) -> tuple[Level, Record]:
        """The first available level of a table of priority, or else the last (5.10.2.4, 5.10.2.7)."""
        entry = next((entry for entry in entries if self.available(_level(entry))), entries[-1])
        return _level(entry), entry

    def is_listed(self, entries: list[Record]) -> bool:
        """Whether a table of priority holds the current level."""
        return any(_level(entry) == self.evc.level for entry in entries)

    def offered(self) -> list[Level]:
        """The levels that the driver may choose from (3.18.4.2)."""
        installed = self.evc.stm.levels
        fitted = [Level(name) for name in ("L0", "L1", "L2", "L3")] + [Level("LNTC", n) for n in installed]
        return [
            level
            for level in self.supported or fitted
            if level.ntc is None or level.ntc not in installed or self.evc.stm.offered(level.ntc)
        ]

    def receive_order(self, message: Message, packet: Record, origin: Location | None) -> None:
        level, entry = self.select(packet["levels"])
        supported = tuple(_level(each) for each in packet["levels"])
        sense, distance = message.sense, packet.get("D_LEVELTR", SPECIAL_DISTANCE)
        if distance == SPECIAL_DISTANCE:
            front = Location.of_train(self.evc.position, "front", sense)
            border = front if origin is None or message.medium == "rbc" else origin
            order = Order(
                level, supported, sense, border, True, border, conditional="D_LEVELTR" not in packet
            )
        elif origin is not None:
            border = origin + distance * scale_mm(packet)
            ack_start = border - entry["L_ACKLEVELTR"] * scale_mm(packet)
            order = Order(level, supported, sense, border, False, ack_start, message.fix)
        else:
            return
        if level.ntc is not None:
            self.evc.stm.level_ordered(level.ntc, version_1=message.version == 1)
        if self.evc.mode in _HOLDING_MODES:
            self.held = order
        else:
            self.store(order)

    def store(self, order: Order) -> None:
        """A new order replaces the old (5.10.1.6). One for the same level inherits what was done for it."""
        if order.conditional and self.evc.level in order.supported:  # 5.10.3.14.2
            self.supported = order.supported
            return
        old = self.order
        if old and old.level == order.level:
            if old.acknowledged:
                order.acknowledge()
            # A repetition does not take the request back (A.3.5.1).
            if self.in_ack_window(order) or order.ack_start.not_beyond(old.ack_start):
                order.ask(old.request)
            else:
                self.evc.acks.remove(old.request)
        else:
            self.forget_order()
        self.evc.borders.store(order)

    def forget_order(self) -> None:
        if self.order:
            self.evc.acks.remove(self.order.request)
        self.evc.borders.reset()
        self.transition_dropped.publish()

    def forget_held(self) -> None:
        self.held = None

    def forget_supported(self) -> None:
        self.supported = ()

    def announced(self) -> Level | None:
        """The level that a pending order will change to (5.10.1.3)."""
        order = self.evc.borders.order
        return order.level if order and order.level != self.evc.level else None

    def needs_ack(self, level: Level) -> bool:
        """5.10.4.4"""
        return level != self.evc.level and (self.evc.level_name, level.name) in self.parts.level_acks

    def ack_possible(self) -> bool:
        """5.10.4.1.1, 4.7.2"""
        evc = self.evc
        return evc.mode in self.parts.shown["level acknowledgement"] and (evc.desk_open or evc.mode != "SB")

    def in_ack_window(self, order: Order) -> bool:
        """5.10.4.1"""
        return order.immediate or order.ack_start.reached("max front")

    def at_border(self, order: Order) -> bool:
        """5.10.1.5"""
        return order.immediate or order.border.reached("front")

    def update(self) -> None:
        if self.held and self.evc.mode not in _HOLDING_MODES:
            held, self.held = self.held, None
            self.store(held)
        order = self.evc.borders.order
        if order is None:
            return
        due = self.at_border(order)
        if order.acknowledged or not (self.needs_ack(order.level) and self.ack_possible()):
            if order.request:
                self.evc.acks.remove(order.request)
                order.ask(None)
        elif order.request is None and (due or self.in_ack_window(order)):
            order.ask(self.evc.acks.add(Request("level", order.level.name, order.level.ntc)))
        if due:
            self.execute(order)

    def execute(self, order: Order) -> None:
        self.evc.borders.reset()
        self.supported = order.supported
        if order.request:
            self.start_ack_timer(order.request)
        self.switch(order.level, order)
        self.border_crossed.publish()

    def start_ack_timer(self, request: Request) -> None:
        """5.10.4.2"""
        self.evc.acks.start_timer(request, self.fixed.level_ack_ms)

    def acknowledged(self, request: Request) -> None:
        if self.order and self.order.request is request:
            self.order.acknowledge()

    def withdraw_requests(self) -> None:
        """Nobody can acknowledge any more."""
        self.evc.acks.withdraw(lambda request: request.kind == "level")
        if self.order:
            self.order.ask(None)

    def switch(self, level: Level, order: Order | None) -> None:
        """Change the level, on an order or by the driver's choice."""
        evc, old = self.evc, self.evc.level_name
        changed = level != self.evc.level
        evc.set_level(level)
        if order is None and level.ntc is not None:
            evc.stm.level_selected(level.ntc, evc.train.isolated_ntc)
        if not changed:
            return
        self.by_driver = order is None
        if self.by_driver:
            self.transition_dropped.publish()
        evc.events.add("level switched")
        evc.acks.withdraw_proposal("SR", "UN", "SN")
        evc.versions.level_switched()
        evc.contact.level_switched(old)
        evc.reports.level_switched(old, order.border if order else None)
        evc.ma_requests.level_switched(old)
        self.switched.publish(level.name)
