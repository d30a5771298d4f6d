"""Override: passing a place where the train would be tripped (5.8)."""

from etcs_evc.base.component import Component
from etcs_evc.base.units import FAR
from etcs_evc.position.location import Location
from etcs_evc.stored import StoredView

#: 5.8.4.1 d to g
_ENDING_OVERRIDE = frozenset(
    {"stop if in SR", "stop if in SH", "off the SR list", "off the SH list", "authority accepted"}
)
#: These meet the override as it was, even if their group has moved the train past its end (A.3.5.2).
_FIRST = _ENDING_OVERRIDE | {"override selected", "trip order"}


class Override(Component[StoredView]):
    def reset(self) -> None:
        self.running = False
        self.started_ms = 0
        self.started_at = 0
        self.former_eoa: Location | None = None
        self.former_sr_end = FAR

    def select(self) -> None:
        """5.8.3"""
        evc = self.evc
        if evc.mode in ("SB", "PT"):
            self.former_eoa = Location.of_train(evc.position)
        elif evc.mode in ("FS", "LS", "OS") and evc.authority.ma:
            self.former_eoa = evc.authority.ma.end
        self.former_sr_end = evc.staff_responsible.end() if evc.mode == "SR" else FAR
        evc.staff_responsible.restart()
        self.running, self.started_ms, self.started_at = True, self.clock.now, evc.position.travelled
        evc.events.add("override selected")

    def enter(self, mode: str) -> None:
        if mode != "SR":
            self.former_eoa, self.former_sr_end = None, FAR
        if mode == "SH" or not self.active("override"):
            self.running = False

    def former_eoa_passed(self) -> bool:
        return self.former_eoa is not None and self.former_eoa.ahead_of("min antenna") < 0

    def expired(self) -> bool:
        """5.8.4.1 a, b"""
        values = self.evc.national.values
        travelled = self.evc.position.travelled - self.started_at
        return self.clock.reached(self.started_ms + values.t_nvovtrp) or travelled > values.d_nvovtrp

    def update(self) -> None:
        if not self.running or not _FIRST.isdisjoint(self.evc.events):
            return
        if self.former_eoa_passed():
            self.running, self.former_eoa = False, None
        elif self.expired() or self.evc.position.front > self.former_sr_end:
            self.running = False

    def review(self, mode: str) -> None:
        """End on what has just been passed in `mode`, now that its trip has been suppressed."""
        events = self.evc.events
        if "stop if in SR" in events:
            self.former_eoa = None
        if mode not in ("UN", "SN") and not _ENDING_OVERRIDE.isdisjoint(events):
            self.running = False
