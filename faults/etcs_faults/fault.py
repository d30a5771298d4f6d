"""Builds a variant of a reference device from hooks."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import etcs_evc
import etcs_stm
from etcs_evc.kernel import REFERENCE
from etcs_evc.stm import StmControl
from etcs_faults.hooks import Hook, Note
from etcs_node import NodeType


def _subclasses(hooks: Iterable[tuple[Hook, Note | None]]) -> dict[type, Any]:
    """By reference class, its subclass with the hooks in it. One that has a note is dormant."""
    classes: dict[type, Any] = {}
    for hook, note in hooks:
        base, name = classes.get(hook.owner, hook.owner), hook.method.__name__
        inherited = getattr(base, name)
        override = hook.dormant(inherited, note) if note else hook.armed(inherited)
        classes[hook.owner] = type(base.__name__, (base,), {name: override})
    return classes


def _swapped(holder: object, classes: Mapping[type, Any]) -> dict[str, Any]:
    parts = vars(holder).items()
    return {name: classes[part] for name, part in parts if isinstance(part, type) and part in classes}


def _composed(whole: type, classes: Mapping[type, Any]) -> Any:
    """For a class that names its parts in class attributes."""
    return type(whole.__name__, (classes.get(whole, whole),), _swapped(whole, classes))


def _node_type(kind: str, suffix: str, hooks: Iterable[tuple[Hook, Note | None]]) -> NodeType:
    classes = _subclasses(hooks)
    if kind == "stm":
        stm, reference = _composed(etcs_stm.Stm, classes), etcs_stm.NODE_TYPE
        return replace(reference, name=reference.name + suffix, open=lambda config: stm(config.stm))
    classes[StmControl] = _composed(StmControl, classes)
    parts = replace(REFERENCE, **_swapped(REFERENCE, classes))
    evc, reference = _composed(etcs_evc.Evc, classes), etcs_evc.NODE_TYPE
    return replace(reference, name=reference.name + suffix, open=lambda config: evc(config.evc, parts))


@dataclass(frozen=True)
class Fault:
    """A reference device that breaks the rule of `clause` or, if it conforms, uses that clause's freedom."""

    name: str
    clause: str
    description: str
    hooks: tuple[Hook, ...]
    #: The keys in which its device profile differs from that of the reference.
    profile: Mapping[str, object] = field(default_factory=dict)
    #: The interfaces that it does not list in the handshake.
    lacks: tuple[str, ...] = ()
    #: The standing rule that alone catches it, and a run that shows so. Empty if a step is to catch it.
    rule: str = ""
    witness: str = ""

    @property
    def kind(self) -> str:
        return "stm" if self.hooks[0].owner.__module__.startswith("etcs_stm.") else "evc"

    def node_type(self) -> NodeType:
        made = _node_type(self.kind, f", variant {self.name}", [(hook, None) for hook in self.hooks])
        return replace(made, interfaces=tuple(name for name in made.interfaces if name not in self.lacks))


def fault(name: str, clause: str, description: str, *hooks: Hook) -> Fault:
    """A clause that names no document is of SUBSET-026."""
    return Fault(name, f"SUBSET-026 {clause}" if clause[0].isdigit() else clause, description, hooks)


class Survey:
    """Reference devices with faults dormant in them. They behave as the plain ones do.

    A faulty device does so too, until the first call in which one of its hooks differs. So a run
    that leaves a fault's name out of `reached` goes the same way with that fault armed.
    """

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.reached: set[str] = set()
        self._faults = list(faults)

    def node_type(self, kind: str) -> NodeType:
        hooks = [
            (hook, partial(self.reached.add, each.name))
            for each in self._faults
            if each.kind == kind
            for hook in each.hooks
        ]
        return _node_type(kind, "", hooks)
