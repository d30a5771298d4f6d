"""What bounds a movement without an MA: SR (4.4.11), SH (4.4.8), override (5.8) and RV (4.4.18)."""

from etcs_evc.component import FAR, Component, group_ids, length_mm, scale_mm
from etcs_evc.profiles import Area
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record

#: 5.8.4.1 d to g
_ENDING_OVERRIDE = frozenset(
    {"stop if in SR", "stop if in SH", "off the SR list", "off the SH list", "authority accepted"}
)


class Limits(Component):
    """Staff responsible and shunting."""

    def reset(self) -> None:
        self.sr_start = 0
        #: From the RBC; None for the national value.
        self.sr_distance: int | None = None
        self.sr_list: list[int] | None = None
        self.shunting_list: list[int] | None = None
        #: The area of the mode profile that led to SH, for its speed.
        self.shunting_area: Area | None = None
        self.continue_shunting = False
        self.stop_shunting = False

    def enter(self, old: str, mode: str) -> None:
        self.continue_shunting = False
        if mode == "SR" and self.sr_distance is None:
            self.sr_start = self.evc.position.front
        if mode == "SH" and old != "PS":
            self.shunting_area = self.evc.profiles.demanded()

    def authorise_sr(self, distance: int, groups: list[int] | None) -> None:
        self.sr_start, self.sr_distance, self.sr_list = self.evc.position.front, distance, groups

    def restart_sr(self) -> None:
        self.sr_start, self.sr_distance, self.sr_list = self.evc.position.front, None, None

    def sr_end(self) -> int:
        national = self.evc.national.values.d_nvstff
        return self.sr_start + (national if self.sr_distance is None else self.sr_distance)

    def store_shunting_list(self, packet: Record | None, nid_c: int) -> None:
        self.shunting_list = group_ids(packet["groups"], nid_c) if packet else None

    def check_group(self, nid: int) -> None:
        if self.evc.mode == "SR" and self.sr_list is not None and nid not in self.sr_list:
            self.evc.events.add("off the SR list")
        if self.evc.mode == "SH" and self.shunting_list is not None and nid not in self.shunting_list:
            self.evc.events.add("off the SH list")


class Override(Component):
    def reset(self) -> None:
        self.running = False
        self.started_ms = 0
        self.started_at = 0
        self.former_eoa = FAR
        self.former_sr_end = FAR

    def select(self) -> None:
        """5.8.3"""
        evc = self.evc
        if evc.mode in ("SB", "PT"):
            self.former_eoa = evc.position.front
        elif evc.mode in ("FS", "LS", "OS") and evc.authority.ma:
            self.former_eoa = evc.authority.ma.end
        self.former_sr_end = evc.limits.sr_end() if evc.mode == "SR" else FAR
        evc.limits.restart_sr()
        self.running, self.started_ms, self.started_at = True, self.clock.now, evc.position.odometer
        evc.events.add("override selected")

    def enter(self, mode: str) -> None:
        if mode != "SR":
            self.former_eoa = self.former_sr_end = FAR
        if mode == "SH" or not self.active("override"):
            self.running = False

    def former_eoa_passed(self) -> bool:
        return self.evc.position.min_antenna > self.former_eoa

    def expired(self) -> bool:
        """5.8.4.1 a, b"""
        values = self.evc.national.values
        travelled = abs(self.evc.position.odometer - self.started_at)
        return self.clock.reached(self.started_ms + values.t_nvovtrp) or travelled > values.d_nvovtrp

    def update(self) -> None:
        if not self.running or "override selected" in self.evc.events:
            return
        if self.former_eoa_passed():
            self.running, self.former_eoa = False, FAR
        elif self.expired() or self.evc.position.front > self.former_sr_end:
            self.running = False

    def review(self, mode: str) -> None:
        """End on what has just been passed in `mode`, now that its trip has been suppressed."""
        events = self.evc.events
        if "stop if in SR" in events:
            self.former_eoa = FAR
        if mode not in ("UN", "SN") and not _ENDING_OVERRIDE.isdisjoint(events):
            self.running = False


class Reversing(Component):
    """Reversing areas (3.15.4, 5.13)."""

    def reset(self) -> None:
        self.area: tuple[int, int] | None = None
        self.distance: int | None = None
        self.speed_kmh = 0
        #: The end of the area in which reversing began, which the distance counts from.
        self.reference = 0

    def store_area(self, packet: Record, origin: int) -> None:
        start = origin + packet["D_STARTREVERSE"] * scale_mm(packet)
        self.area = start, start + packet["L_REVERSEAREA"] * scale_mm(packet)
        self.reference = self.area[1]

    def cut(self, location: int) -> None:
        if self.area:
            start, end = self.area
            self.area = (start, min(end, location)) if start < location else None

    def store_supervision(self, packet: Record) -> None:
        self.distance = length_mm(packet["D_REVERSE"], scale_mm(packet))
        self.speed_kmh = 5 * packet["V_REVERSE"]

    def permitted(self) -> bool:
        if self.area is None or self.distance is None:
            return False
        position = self.evc.position
        return (
            position.still
            and self.active("reversing area")
            and self.area[0] <= position.front <= self.area[1]
        )

    def overrun(self) -> bool:
        return self.distance is not None and self.evc.position.front < self.reference - self.distance

    def update(self) -> None:
        wanted = self.permitted() and self.evc.train.direction == pb.DIRECTION_BACKWARD
        self.evc.acks.require("mode", "RV", wanted)
