"""What a node is. `etcs_node.host` serves any node over gRPC."""

from etcs_node.node import CYCLE_MS, Node, NodeType, Outcome

__all__ = ["CYCLE_MS", "Node", "NodeType", "Outcome"]
