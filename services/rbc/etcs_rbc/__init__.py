"""The radio block centre."""

from etcs_node import NodeType
from etcs_rbc.node import RbcNode

NODE_TYPE = NodeType(
    kind="rbc",
    name="etcs-lab RBC emulator",
    interfaces=("RTM",),
    open=lambda config: RbcNode(config.rbc),
    takes_orders=True,
)

__all__ = ["NODE_TYPE"]
