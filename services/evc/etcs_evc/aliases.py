"""The flat module names of version 0.1, such as `etcs_evc.levels`, for programs that import them."""

import sys
from importlib import import_module
from types import ModuleType

_SAME_NAME = {
    "base": "acks data",
    "position": "linking",
    "stored": "authority messages profiles reversing shunting staff_responsible texts track",
    "supervision": "brakes override",
    "radio": "contact ma_requests session",
    "procedures": "levels mission modes storage",
    "intake": "acceptance balises effects loops",
    "interfaces": "display driver recorder",
}
#: Each flat name, with the modules that hold its contents.
ALIASES = {
    **{name: (f"{layer}.{name}",) for layer, names in _SAME_NAME.items() for name in names.split()},
    "component": ("base.clock", "base.component", "base.events", "base.units"),
    "reports": ("radio.repetitions", "radio.reports"),
    "values": ("base.values", "stored.national"),
    "versions": ("base.version_1", "stored.versions"),
    "tables.conditions": ("procedures.conditions",),
    "tables.exceptions": ("intake.exceptions",),
}


def install() -> None:
    for name, homes in ALIASES.items():
        alias = sys.modules[f"etcs_evc.{name}"] = ModuleType(f"etcs_evc.{name}")
        for home in homes:
            contents = vars(import_module(f"etcs_evc.{home}"))
            vars(alias).update({key: value for key, value in contents.items() if not key.startswith("__")})
        package, _, leaf = alias.__name__.rpartition(".")
        setattr(sys.modules[package], leaf, alias)
