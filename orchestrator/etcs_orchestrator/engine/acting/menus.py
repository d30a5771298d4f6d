"""Where each button is on a DMI with menus (ERA_ERTMS_015560 11.2, 11.6), and the way there."""

from typing import Any

from etcs_orchestrator.engine.lab import Lab
from etcs_orchestrator.scenario.checks import Dmi

_MENUS = {
    "main": (
        "start", "shunting", "exit_shunting", "continue_shunting", "non_leading", "train_data", "level",
        "driver_id", "running_number", "radio_data",
    ),
    "radio_data": ("last_rbc", "short_number", "rbc_contact", "radio_network"),
    "override_menu": ("override",),
    "special": ("adhesion", "sr_data", "train_integrity"),
    "settings": ("set_vbc", "remove_vbc", "language"),
}  # fmt: skip
MENU_OF = {button: menu for menu, buttons in _MENUS.items() for button in buttons}


def way_to(display: dict[str, Any], window: str | None) -> str | None:
    """The button that leads towards a window; None if there is only waiting to do.

    A button opens the window of its own name. An open data entry window is never closed on the way.
    """
    shown, enabled = display["window"], display["enabled"]
    while window:
        if window == shown:
            return None
        if window in enabled:
            return window
        window = MENU_OF.get(window)
    return "close" if shown in _MENUS and "close" in enabled else None


def _has_menus(display: dict[str, Any]) -> bool:
    """A flat DMI has no button for the Main menu, nor one that closes it."""
    return "main" in display["enabled"] or (display["window"] == "main" and "close" in display["enabled"])


def flat(lab: Lab) -> bool:
    return not any(_has_menus(sight.value) for sight in lab.seen.channels["dmi"])


def hiding(lab: Lab, dmi: Dmi) -> str | None:
    """A closed menu that holds a button of this check. Such a button is neither enabled nor disabled."""
    window = lab.display["window"]
    closed = [MENU_OF[name] for name in (*dmi.enabled, *dmi.disabled) if MENU_OF.get(name, window) != window]
    if not closed or not lab.display["symbols"] or window not in ("none", *_MENUS):
        return None
    return None if flat(lab) else closed[0]
