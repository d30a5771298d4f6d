"""Balises and Euroloops along the track."""

from etcs_balise.node import BaliseNode
from etcs_node import NodeType

NODE_TYPE = NodeType(
    kind="balise",
    name="etcs-lab balise and loop emulator",
    interfaces=("BTM", "LTM", "ODO"),
    open=lambda config: BaliseNode(config.balise),
    takes_orders=True,
)

__all__ = ["NODE_TYPE"]
