"""The level and mode of the device through a run, and when it was starting, working or out of action."""

from collections.abc import Collection, Iterator
from functools import cache, cached_property
from operator import itemgetter
from typing import Any, NamedTuple

from etcs_orchestrator.engine.watching.pages import merged
from etcs_orchestrator.engine.watching.story.interfaces import Interfaces
from etcs_orchestrator.engine.watching.story.timeline import NEVER, Timeline, joined
from etcs_orchestrator.engine.watching.story.tolerances import (
    RESPONSE_MS,
    SKEW_MS,
)
from etcs_orchestrator.text.names import LEVEL_SYMBOL, MODE_SYMBOL
from etcs_wire.codes import LEVEL_NAMES, MODE_NAMES

_LIGHTING_MS = 3000


class Status(NamedTuple):
    """None stands for what no interface shows."""

    level: str | None
    mode: str | None


def shown(display: dict[str, Any], symbols: dict[str, str]) -> list[str]:
    return [name for name, symbol in symbols.items() if symbol in display["symbols"]]


@cache
def _coded(m_level: int, m_mode: int) -> Status:
    return Status(LEVEL_NAMES.get(m_level, f"level code {m_level}"), MODE_NAMES[m_mode])


def _displayed(display: dict[str, Any]) -> Status:
    levels, modes = shown(display, LEVEL_SYMBOL), shown(display, MODE_SYMBOL)
    return Status(levels[0] if levels else None, modes[0] if modes else None)


class Device(Interfaces):
    """As its own outputs tell of it."""

    # Level and mode

    @cached_property
    def status(self) -> Timeline[Status]:
        """By the recorder, which knows them at a closed desk too; without one, by the display."""
        switches = [
            (span.start_ms, span.seq, Status(None, None if span.value else "NP"))
            for _, span in self.powered.changes()
        ]
        # Records that are still on their way may go with the power.
        if self.profile.recorder and self.record_delay_ms > RESPONSE_MS:
            switches += [(t_ms - self.record_delay_ms, 0, Status(None, None)) for t_ms in self.off_ms]
        when = itemgetter(0, 1)
        line = Timeline(Status(None, "NP"))
        for t_ms, seq, status in merged(self._statuses(), sorted(switches, key=when), key=when):
            if status != line.last and (status.mode == "NP" or self.powered.at(t_ms)):
                line.add(t_ms, seq, status)
        return line

    def _statuses(self) -> Iterator[tuple[int, int, Status]]:
        if not self.profile.recorder:
            yield from (
                (span.start_ms, span.seq, _displayed(span.value)) for _, span in self.display.changes()
            )
            return
        t_ms = -NEVER
        for fact in self.records:
            t_ms = max(t_ms, fact.since_ms)
            yield t_ms, fact.seq, _coded(fact.record["M_LEVEL"], fact.record["M_MODE"])

    @cached_property
    def mode(self) -> Timeline[str | None]:
        return self.status.map(lambda status: status.mode)

    @cached_property
    def level(self) -> Timeline[str | None]:
        return self.status.map(lambda status: status.level)

    @cached_property
    def ntc(self) -> Timeline[int | None]:
        """The NID_NTC of the current level, as last made known."""
        if self.profile.recorder:
            named = ((fact.since_ms, fact.seq, fact.record["NID_NTC"]) for fact in self.recorded(26))
            return Timeline(None, named)
        return self.display.map(lambda display: display.get("level_ntc"))

    def may_be(self, line: Timeline[str | None], names: Collection[str], t_ms: int) -> bool:
        """Whether the mode or level can have been one of these at about that time."""
        for name in line.during(t_ms - SKEW_MS, t_ms + SKEW_MS):  # noqa: SIM110  # `any` is slower.
            if name is None or name in names:
                return True
        return False

    def surely(self, line: Timeline[Any], names: Collection[str], from_ms: int, to_ms: int) -> bool:
        return all(name in names for name in line.during(from_ms, to_ms))

    def entered_ms(self, modes: Collection[str | None], t_ms: int) -> int:
        """When one of these modes was last entered before that time; 0 if never."""
        return self.mode.entered_ms(modes, t_ms)

    # Start-up

    @cached_property
    def working(self) -> Timeline[bool]:
        """From the first sign that the device has started, until it fails, is isolated or loses power."""
        asks = self.display.map(lambda display: display["window"] != "none")
        under_way = self.mode.map(lambda mode: mode not in (None, "NP", "SB"))
        signs = [span for line in (asks, under_way) for _, span in line.changes() if span.value]
        ready = Timeline(False)
        for life in self.powered.spans():
            first = min((one for one in signs if life.start_ms <= one.start_ms < life.end_ms), default=None)
            if life.value and first:
                ready.add(first.start_ms, first.seq, True)
            elif not life.value:
                ready.add(life.start_ms, life.seq, False)
        return joined(
            lambda is_ready, mode, isolated: is_ready and mode not in ("SF", "IS") and not isolated,
            ready, self.mode, self.isolated,
        )  # fmt: skip

    @cached_property
    def isolated(self) -> Timeline[bool]:
        """By the driver's switch, since an isolated on-board owes no record (SUBSET-026 4.5.2)."""
        switched = (one for one in self.actions if one.value.get("press") == "isolate")
        return Timeline(False, ((one.t_ms, one.seq, True) for one in switched))

    def is_working(self, t_ms: int) -> bool:
        return all(self.working.during(t_ms + 1, t_ms + SKEW_MS))

    def power_on_ms(self, t_ms: int) -> int:
        return self.powered.entered_ms((True,), t_ms)

    def may_test_itself(self, t_ms: int) -> bool:
        """Before the first mission, a device may try its brakes (SUBSET-026 4.4.7.1.4)."""
        on_ms = self.power_on_ms(t_ms)
        modes = self.mode.during(on_ms, max(on_ms, t_ms - SKEW_MS))
        return all(mode in (None, "NP", "SB") for mode in modes) and not self.path.run_mm(
            on_ms, t_ms - SKEW_MS
        )

    def is_in_service(self, t_ms: int) -> bool:
        return self.is_working(t_ms) and not self.may_test_itself(t_ms)

    def tested_ms(self, t_ms: int) -> int:
        """The first instant from then on at which the device is no longer testing itself, or NEVER."""
        changes = (span.start_ms for line in (self.mode, self.moving) for span in line.spans(t_ms - SKEW_MS))
        instants = sorted([t_ms, *(one + SKEW_MS + 1 for one in changes if one + SKEW_MS >= t_ms)])
        return next((one for one in instants if not self.may_test_itself(one)), NEVER)

    def lit(self, modes: Collection[str]) -> Timeline[bool]:
        """Whether the desk is open, in one of the modes that show something, and the DMI has come on."""
        return joined(
            lambda mode, cab, is_on: mode in modes and cab != "none" and is_on,
            self.mode,
            self.cab,
            self._shows,
        )

    @cached_property
    def _shows(self) -> Timeline[bool]:
        return self.display.map(lambda display: bool(display["symbols"]))

    def may_be_lighting_up(self, t_ms: int) -> bool:
        """SUBSET-041 5.2.1.11 gives a DMI 3 s from the opening of the desk."""
        return "none" in self.cab.during(t_ms - _LIGHTING_MS, t_ms)
