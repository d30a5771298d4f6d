"""The reference on-board: an ETCS kernel after SUBSET-026 v3.4.0, with its DMI, TIU and JRU."""

from etcs_evc.aliases import install
from etcs_evc.kernel import REFERENCE, Evc
from etcs_evc.parts import Parts
from etcs_node import NodeType

__all__ = ["NODE_TYPE", "Evc", "Parts", "node_type"]


def node_type(parts: Parts = REFERENCE, name: str = "etcs-lab reference EVC") -> NodeType:
    """An on-board built from these parts, ready to be hosted."""
    interfaces = ("BTM", "LTM", "RTM", "PROF", "JRU", "DMI", "TIU", "ODO")
    return NodeType("evc", name, interfaces, lambda config: Evc(config.evc, parts))


NODE_TYPE = node_type()
install()
