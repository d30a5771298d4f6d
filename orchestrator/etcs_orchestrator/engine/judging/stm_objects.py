"""Compares what the DMI shows for an STM with what a check asks for."""

from collections.abc import Callable
from typing import Any

_KINDS = ("buttons", "indicators", "texts", "sounds", "supervision")


def _shown(display: Any, kind: str) -> Any:
    return display.get("stm_objects", {}).get(kind)


def _fits(wanted: Any, got: Any) -> bool:
    return got is not None and all(got.get(name) == value for name, value in wanted.items())


def _name(kind: str, wanted: Any) -> str:
    if not wanted:
        return f"no STM {kind}"
    if kind == "supervision":
        return f"STM supervision at {wanted.get('permitted_kmh', 'any')} km/h"
    return f"STM {kind} {', '.join(str(one['id']) for one in wanted)}"


def terms(wanted: dict[str, Any], nid_stm: int) -> list[tuple[str, Callable[[Any], bool]]]:
    """A list must hold the objects named and no other. Nothing wanted stands for none of any kind."""

    def holds(kind: str, display: Any) -> bool:
        got = _shown(display, kind)
        if not (wanted[kind] and got):
            return not (wanted[kind] or got)
        if display["stm_objects"]["nid_stm"] != nid_stm:
            return False
        if kind == "supervision":
            return _fits(wanted[kind], got)
        by_id = {one["id"]: one for one in got}
        return len(got) == len(wanted[kind]) and all(_fits(one, by_id.get(one["id"])) for one in wanted[kind])

    def term(kind: str) -> tuple[str, Callable[[Any], bool]]:
        return _name(kind, wanted[kind]), lambda display: holds(kind, display)

    if not wanted:
        return [("no STM object", lambda display: not any(_shown(display, kind) for kind in _KINDS))]
    return [term(kind) for kind in wanted]


def show(display: Any) -> str:
    parts = [f"{kind} {shown}" for kind in _KINDS if (shown := _shown(display, kind))]
    return f"for STM {display['stm_objects']['nid_stm']} {', '.join(parts)}" if parts else "no STM object"
