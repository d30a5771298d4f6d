"""Mode profiles (3.12.4) and the entry to their areas: SH (5.7), OS (5.9), LS (5.19)."""

from collections.abc import Container
from dataclasses import dataclass
from typing import Protocol

from etcs_evc.base.acks import Request
from etcs_evc.base.component import Component
from etcs_evc.base.units import FAR, length_mm, scale_mm
from etcs_evc.position import PositionView
from etcs_evc.position.location import Location
from etcs_evc.stored.authority import Authority
from etcs_evc.stored.messages import Item, Message
from etcs_evc.stored.national import National
from etcs_wire import Record

PROFILE_MODES = ("OS", "SH", "LS")
_NATIONAL_SPEED = 127


@dataclass(eq=False)
class Area:
    mode: str
    start: Location
    end: Location
    ack_start: Location
    #: None for the national value.
    speed_kmh: int | None
    #: The driver acknowledged it on the approach, so its mode holds already.
    entered: bool = False
    #: Until then its start is the supervised location as well as the end of authority (Q_MAMODE).
    as_svl: bool = True


class _View(PositionView, Protocol):
    authority: Authority
    national: National


class Profiles(Component[_View]):
    def connect(self) -> None:
        self.evc.authority.accepted.subscribe(self.follow_authority)
        self.evc.authority.cut_back.subscribe(self.follow_cut)

    def reset(self) -> None:
        self.areas: list[Area] = []
        #: The area for which an acknowledgement is asked before its mode is entered.
        self.proposed: Area | None = None

    def follow_authority(self, message: Message, item: Item, origin: Location) -> None:
        self.store(item.attached.get(80), origin, infill=item.infill is not None)

    def follow_cut(self, location: Location, spared: Container[str]) -> None:
        if "mode_profile" not in spared:
            self.cut(location)

    def forget(self) -> None:
        self.areas = []

    def store(self, packet: Record | None, origin: Location, *, infill: bool) -> None:
        """Every new MA replaces the profile; an infill MA only beyond its reference (3.12.4.3)."""
        held = self.demanded()
        if infill:
            self.cut(origin)
        else:
            self.forget()
        for area in self.read(packet, origin) if packet else ():
            area.entered = held is not None and self.repeats(area, held)
            self.areas.append(area)

    def repeats(self, area: Area, held: Area) -> bool:
        """A repetition of the area takes neither its acknowledgement nor its mode back (A.3.5.1)."""
        if not area.mode == held.mode == self.evc.mode:
            return False
        if not self.reached(held):
            return self.in_ack_window(area)
        return area.start.not_beyond(held.start)

    def read(self, packet: Record, origin: Location) -> list[Area]:
        scale, start, areas = scale_mm(packet), origin, []
        for entry in packet["profiles"]:
            start += entry["D_MAMODE"] * scale
            if entry["M_MAMODE"] < len(PROFILE_MODES):
                mode = PROFILE_MODES[entry["M_MAMODE"]]
                end = start + (FAR if mode == "SH" else length_mm(entry["L_MAMODE"], scale))
                speed = None if entry["V_MAMODE"] == _NATIONAL_SPEED else 5 * entry["V_MAMODE"]
                ack_start = start - entry["L_ACKMAMODE"] * scale
                areas.append(Area(mode, start, end, ack_start, speed, as_svl=bool(entry["Q_MAMODE"])))
        return areas

    def cut(self, location: Location) -> None:
        self.areas = [area for area in self.areas if area.start < location]
        for area in self.areas:
            area.end = min(area.end, location)

    def reached(self, area: Area) -> bool:
        return area.start.reached("max front")

    def left(self, area: Area) -> bool:
        return area.end.passed("min front")

    def in_ack_window(self, area: Area) -> bool:
        return area.ack_start.reached("front") and not self.reached(area)

    def demanded(self) -> Area | None:
        """The furthest area that the train may be in."""
        for area in reversed(self.areas):
            if (area.entered or self.reached(area)) and not self.left(area):
                return area
        return None

    def approaching(self, mode: str) -> bool:
        return any(area.mode == mode and self.in_ack_window(area) for area in self.areas)

    def speed_limit(self, mode: str, area: Area | None) -> int:
        if area and area.mode == mode and area.speed_kmh is not None:
            return area.speed_kmh
        values = self.evc.national.values
        return (
            values.v_nvonsight if mode == "OS" else values.v_nvshunt if mode == "SH" else values.v_nvlimsuperv
        )

    def to_propose(self) -> Area | None:
        """5.9.3.2 and 5.9.5, and their like for SH and LS."""
        evc = self.evc
        if evc.mode not in self.parts.shown["profile acknowledgement"]:
            return None
        if evc.mode in ("SB", "PT"):
            return self.demanded() if evc.authority.complete() else None
        for area in self.areas:
            if area.mode != evc.mode and not area.entered and self.in_ack_window(area):
                # Once shown, the request stays whatever the speed (5.9.3.4).
                shown = self.proposed is not None and self.proposed.mode == area.mode
                if shown or evc.position.speed_kmh < self.speed_limit(area.mode, area):
                    return area
        return None

    def update(self) -> None:
        if not (self.areas or self.proposed):
            return
        if self.areas and self.left(self.areas[0]):
            self.areas = [area for area in self.areas if not self.left(area)]
        before, area = self.proposed, self.to_propose()
        self.proposed = area
        if before and (area is None or area.mode != before.mode):
            self.evc.acks.withdraw_proposal(before.mode)
        if area and not self.evc.acks.find("mode", area.mode):
            self.evc.acks.add(Request("mode", area.mode))

    def acknowledged(self, mode: str) -> None:
        if self.proposed and self.proposed.mode == mode:
            self.proposed.entered = True
            self.proposed = None

    def entered_unacknowledged(self, mode: str) -> None:
        """The area has imposed its mode: ask now, and brake if no answer comes (5.9.2.3, 5.9.2.4)."""
        self.proposed = None
        request = self.evc.acks.find("mode", mode) or self.evc.acks.add(Request("mode", mode))
        self.evc.acks.start_timer(request, self.fixed.mode_ack_ms)
