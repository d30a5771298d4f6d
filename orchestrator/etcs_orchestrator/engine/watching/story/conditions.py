"""The track conditions that a device has been sent (SUBSET-026 3.12.1)."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.trackside import Heard
from etcs_wire import Record


class Area(NamedTuple):
    heard: Heard
    start_mm: int
    end_mm: int


def areas(story: Story, kinds: Collection[int], t_ms: int) -> Iterator[Area]:
    """Those with one of these values of M_TRACKCOND."""
    for heard in story.track.heard((68, 206), t_ms):
        start_mm = 0
        for entry in heard.packet.get("conditions", ()):
            start_mm += heard.mm(entry["D_TRACKCOND"])
            kind = entry.get("M_TRACKCOND", entry.get("M_TRACKCONDBC"))
            # In version 1, the values 1 and 2 of packet 68 are non-stopping areas too (6.6.3.2.3.10).
            if kind in kinds or (
                0 in kinds and kind in (1, 2) and "M_TRACKCOND" in entry and heard.in_version_1
            ):
                yield Area(heard, start_mm, start_mm + heard.mm(entry["L_TRACKCOND"]))


def _voltage(packet: Record) -> list[int | None]:
    return [packet.get("M_VOLTAGE")]


def traction_changes(story: Story, t_ms: int) -> list[int | None]:
    """M_VOLTAGE of each; None where version 1 gives a national code instead."""
    return story.track.values((39, 239), _voltage, t_ms)
