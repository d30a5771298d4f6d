"""The lowest supervised speed within the movement authority, shown in Limited Supervision (4.4.19.1.4)."""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.units import FAR
from etcs_evc.curves import lowest_speed
from etcs_evc.position.location import Location
from etcs_evc.stored import StoredView
from etcs_evc.stored.messages import Item, Message
from etcs_evc.supervision.ceiling import Ceiling
from etcs_evc.supervision.targets import Targets

#: M_MAMODE
_LIMITED_SUPERVISION = 2


class _View(StoredView, Protocol):
    targets: Targets
    ceiling: Ceiling


class Lssma(Component[_View]):
    def connect(self) -> None:
        self.evc.authority.accepted.subscribe(self.follow_authority)

    def reset(self) -> None:
        #: The generic LS function marker: the trackside decides when the speed is shown.
        self.marked = False
        self.toggle_off()

    def mark(self) -> None:
        self.marked = True

    def follow_authority(self, message: Message, item: Item, origin: Location) -> None:
        """4.4.19.1.4.8. A marker in the same message is evaluated after the authority."""
        areas = item.attached[80]["profiles"] if 80 in item.attached else []
        if message.medium == "balise" and any(area["M_MAMODE"] == _LIMITED_SUPERVISION for area in areas):
            self.marked = False

    def toggle_on(self, message: Message, delay_s: int) -> None:
        """4.4.19.1.4.2 to 4.4.19.1.4.5"""
        self.on_ms = (message.at_ms if message.buffered_at is None else self.clock.now) + 1000 * delay_s

    def toggle_off(self) -> None:
        self.on_ms = FAR

    def target_kmh(self) -> int:
        ma = self.evc.authority.ma
        return ma.target_kmh if ma and not self.evc.targets.plan.towards("eoa") else 0

    def lowest_kmh(self) -> int:
        evc, target = self.evc, self.target_kmh()
        if not (target and evc.authority.ma):
            return 0
        start, end = evc.position.min_front / 1000, evc.authority.ma.end.mm / 1000
        return round(min(target, lowest_speed(evc.targets.plan.mrsp, start, end)))

    def shown_kmh(self) -> int | None:
        evc = self.evc
        if self.marked:
            return self.lowest_kmh() if self.clock.reached(self.on_ms) else None
        lowest = self.lowest_kmh()  # 4.4.19.1.4.7
        wanted = self.target_kmh() < evc.ceiling.mode_speed() and lowest < evc.data.train.max_speed_kmh
        return lowest if wanted else None
