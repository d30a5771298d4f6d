"""A message counts only if it goes to someone who can receive it."""

from collections.abc import Iterator
from typing import Any

from etcs_orchestrator.engine.lab import RESPONSE_MS, Lab
from etcs_orchestrator.engine.sight import Sight
from etcs_orchestrator.engine.watching.story.timeline import between, by_seq

_OPENING = ("connected", "open")
_CLOSING = ("disconnect", "close", "lost")


def _far_end(link: dict[str, Any]) -> str:
    if "nid_rbc" in link:
        return f"RBC {link['nid_c']}/{link['nid_rbc']}"
    return f"the {link['function']} function of STM {link['nid_stm']}"


def astray(lab: Lab, channel: str, sight: Sight) -> str | None:
    """Says so if a radio or STM message from the device was not sent on an open connection."""
    message = sight.value
    if not message.link or message.event != "data" or message.link.get("function") == "odometer":
        return None
    far_end = _far_end(message.link)

    def last_event(name: str, closed_by_ms: int) -> Iterator[Sight]:
        for one in reversed(between(lab.seen.channels[name], 0, sight.t_ms)):
            counts = one.value.event in _OPENING or (one.value.event in _CLOSING and one.t_ms <= closed_by_ms)
            if counts and one.seq < sight.seq and _far_end(one.value.link) == far_end:
                yield one
                return

    # The device may not yet know that the other side has gone.
    events = [*last_event(channel, sight.t_ms), *last_event(f"{channel}_in", sight.t_ms - RESPONSE_MS - 1)]
    if events and max(events, key=by_seq).value.event in _OPENING:
        return None
    return f"no connection to {far_end}"
