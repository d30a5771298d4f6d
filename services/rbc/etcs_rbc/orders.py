"""The lab's standing orders to one RBC or radio infill unit."""

from dataclasses import dataclass, field

from etcs_proto.v1 import node_pb2 as pb


@dataclass
class Orders:
    #: 0 for silence.
    keep_alive_ms: int = 0
    grant_authority: bool = False
    withheld: set[int] = field(default_factory=set)
    #: New values for the next message of each number. RBCs that got one order share its values.
    alterations: dict[int, dict[str, int]] = field(default_factory=dict)
    #: The infill message for each main signal balise group.
    infill: dict[int, bytes] = field(default_factory=dict)

    def copy(self) -> "Orders":
        return Orders(
            self.keep_alive_ms,
            self.grant_authority,
            set(self.withheld),
            dict(self.alterations),
            dict(self.infill),
        )


def note(order: pb.RbcOrder, concerned: list[Orders]) -> None:
    """Enter an order in the standing orders of each RBC that it is for."""
    values = concerned[0].alterations.get(order.alter.number, {}) | dict(order.alter.values)
    for orders in concerned:
        match order.WhichOneof("order"):
            case "withhold":
                orders.withheld.update(order.withhold.values)
            case "release":
                orders.withheld.difference_update(order.release.values)
            case "alter":
                orders.alterations[order.alter.number] = values
            case "grant_authority":
                orders.grant_authority = order.grant_authority
            case "keep_alive_ms":
                orders.keep_alive_ms = order.keep_alive_ms
            case "infill":
                orders.infill[order.infill.main_signal] = order.infill.data
