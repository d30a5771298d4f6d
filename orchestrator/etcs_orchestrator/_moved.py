"""Keeps the released names of modules that have moved, for programs that import them."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_HOMES = {
    "text": "errors model names quantities textfile typed words yamlfile",
    "results": "junit",
    "scenario": "profile",
    "service": "remote",
    "engine.carrying": "engine.links engine.switchboard engine.trace",
    "engine.watching": "engine.observer",
    "engine.acting": "engine.driver engine.driving engine.inputs engine.trackside engine.recipes"
    " engine.recipes.mission engine.recipes.onboard engine.recipes.stm_bench engine.recipes.stm_packets",
    "engine.judging": "engine.conditions engine.judge engine.lasting engine.probes",
}
MOVED = {
    f"etcs_orchestrator.{old}": f"etcs_orchestrator.{home}.{old.removeprefix('engine.')}"
    for home, modules in _HOMES.items()
    for old in modules.split()
}


class Finder:
    """Answers an old name with the very module that has the new one."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
