"""A message counts only if it goes to someone who can receive it."""

from typing import Any

from etcs_orchestrator.engine.lab import RESPONSE_MS, Lab
from etcs_orchestrator.engine.sight import Sight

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
    # The device may not yet know that the other side has gone.
    heard = [
        one
        for one in lab.seen.channels[f"{channel}_in"]
        if one.value.event in _OPENING or one.t_ms < sight.t_ms - RESPONSE_MS
    ]
    events = [
        one
        for one in (*lab.seen.channels[channel], *heard)
        if one.seq < sight.seq
        and one.value.event in _OPENING + _CLOSING
        and _far_end(one.value.link) == far_end
    ]
    if events and max(events, key=lambda one: one.seq).value.event in _OPENING:
        return None
    return f"no connection to {far_end}"
