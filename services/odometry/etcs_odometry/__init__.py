"""The train: its motion, its train interface inputs, and the odometer's view of it."""

from etcs_node import NodeType
from etcs_odometry.node import OdometryNode

NODE_TYPE = NodeType(
    kind="odometry",
    name="etcs-lab train and odometer emulator",
    interfaces=("ODO", "TIU"),
    open=lambda config: OdometryNode(config.odometry),
    takes_orders=True,
)

__all__ = ["NODE_TYPE"]
