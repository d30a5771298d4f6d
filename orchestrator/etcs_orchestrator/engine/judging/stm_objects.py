"""Compares what the DMI shows for an STM with what a check asks for."""

from collections.abc import Callable
from typing import Any

from etcs_orchestrator.engine.judging.telling.states import Words, on_display

_Term = tuple[str, Callable[[Any], bool], Words]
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


def _nearest(kind: str, wanted: Any, nid_stm: int, display: Any) -> str:
    """The first thing in which the objects of one kind are not as asked."""
    got = _shown(display, kind)
    if not (got and wanted):
        return _name(kind, got)
    if (owner := display["stm_objects"]["nid_stm"]) != nid_stm:
        return f"the {kind} of STM {owner}"
    if kind == "supervision":
        pairs = [("STM supervision", wanted, got)]
    else:
        by_id = {one["id"]: one for one in got}
        if len(got) != len(wanted) or any(one["id"] not in by_id for one in wanted):
            return _name(kind, got)
        pairs = [(f"STM {kind[:-1]} {one['id']}", one, by_id[one["id"]]) for one in wanted]
    flaws = (
        f"{name} with {key} {shown.get(key)!r} in place of {value!r}"
        for name, asked, shown in pairs
        for key, value in asked.items()
        if shown.get(key) != value
    )
    return next(flaws, _name(kind, got))


def terms(wanted: dict[str, Any], nid_stm: int) -> list[_Term]:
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

    def term(kind: str) -> _Term:
        text = _name(kind, wanted[kind])
        words = on_display(text, lambda display: _nearest(kind, wanted[kind], nid_stm, display))
        return text, lambda display: holds(kind, display), words

    def left(display: Any) -> list[str]:
        return [_name(kind, shown) for kind in _KINDS if (shown := _shown(display, kind))]

    if not wanted:
        words = on_display("no STM object", lambda display: " and ".join(left(display)) or "no STM object")
        return [("no STM object", lambda display: not left(display), words)]
    return [term(kind) for kind in wanted]


def show(display: Any) -> str:
    parts = [f"{kind} {shown}" for kind in _KINDS if (shown := _shown(display, kind))]
    return f"for STM {display['stm_objects']['nid_stm']} {', '.join(parts)}" if parts else "no STM object"
