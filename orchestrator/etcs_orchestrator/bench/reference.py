"""The reference nodes and their faulty variants. No other part of the orchestrator imports them.

Run as a module, this is a local node process: it prints its address and serves while its parent lives.
"""

import os
import re
import sys
from collections.abc import Iterable, Mapping
from importlib import import_module
from typing import TYPE_CHECKING

from etcs_orchestrator import __version__
from etcs_orchestrator.bench.tuning import collect_garbage_seldom, spare_what_is_loaded
from etcs_orchestrator.text.errors import InputError, closest

if TYPE_CHECKING:
    from etcs_faults import Fault, Survey
    from etcs_node import NodeType

KINDS = ("evc", "rbc", "stm", "balise", "odometry")


def parse_kind(text: str) -> str:
    kind = text.strip().lower()
    if kind not in KINDS:
        raise InputError(f"unknown node kind '{text}'{closest(kind, KINDS)}; kinds are {', '.join(KINDS)}")
    return kind


def faults() -> "Mapping[str, Fault]":
    from etcs_faults import FAULTS

    return FAULTS


def conforming_variants() -> "Mapping[str, Fault]":
    from etcs_faults import VARIANTS

    return VARIANTS


def survey(names: Iterable[str]) -> "Survey":
    from etcs_faults import FAULTS, Survey

    return Survey(FAULTS[name] for name in names)


def find_fault(name: str) -> "Fault":
    """A fault or a conforming variant."""
    if seeded := re.fullmatch(r"random-([0-9]{1,9})", name.strip().lower()):
        from etcs_faults import random_variant

        return random_variant(int(seeded[1]))
    known = {**faults(), **conforming_variants()}
    for fault in known.values():
        if fault.name.lower() == name.strip().lower():
            return fault
    raise InputError(f"unknown fault '{name}'{closest(name, known)}; `etcs-lab faults --list` names them")


def node_type(kind: str, fault: str | None = None) -> "NodeType":
    if fault is None:
        reference: NodeType = import_module(f"etcs_{kind}").NODE_TYPE
        return reference
    found = find_fault(fault)
    if found.kind != kind:
        raise InputError(f"'{found.name}' is a variant of the {found.kind} node, not of the {kind} node")
    return found.node_type()


def _serve(kind: str, fault: str | None = None) -> None:
    from etcs_node.host import Host

    host = Host(node_type(kind, fault), version=__version__, pings=False)
    spare_what_is_loaded()
    print(host.address, flush=True)
    os.dup2(2, 1)  # Nobody reads the pipe from here on.
    # The parent never writes. Its end of the pipe closes when it goes, even by kill -9.
    sys.stdin.buffer.read()
    os._exit(0)


if __name__ == "__main__":
    collect_garbage_seldom()
    _serve(*sys.argv[1:])
