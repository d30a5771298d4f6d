"""The nodes that a campaign runs on: where they are, how they start, and the links to them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from etcs_orchestrator.bench.bench import Bench, NodeStatus
    from etcs_orchestrator.bench.replica import HandshakeError

__all__ = ["Bench", "HandshakeError", "NodeStatus"]


def __getattr__(name: str) -> Any:
    # Local node processes start from this package, and must not pay for importing the rest of it.
    if name not in __all__:
        raise AttributeError(name)
    return getattr(import_module(f"{__name__}.{'replica' if name == 'HandshakeError' else 'bench'}"), name)
