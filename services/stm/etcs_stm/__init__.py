"""The reference STM: the state machine and connections of SUBSET-035, and a small national system."""

from etcs_node import NodeType
from etcs_stm.rules import Rules
from etcs_stm.stm import Stm

NODE_TYPE = NodeType("stm", "etcs-lab reference STM", ("PROF",), lambda c: Stm(c.stm), takes_orders=True)

__all__ = ["NODE_TYPE", "Rules", "Stm"]
