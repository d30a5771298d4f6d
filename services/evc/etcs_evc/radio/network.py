"""Registration of the mobile terminal with a radio network (3.5.6). Networks go by NID_MN."""

from collections.abc import Iterable

from etcs_evc.base.component import Component
from etcs_evc.supervision import SupervisionView


class Network(Component[SupervisionView]):
    def reset(self) -> None:
        #: The last that the trackside or the driver has given. It outlasts the power (3.5.6.2).
        self.ordered = self.fixed.default_network
        #: The one that the mobile is registered with, or is trying to be.
        self.current = self.ordered
        #: None as long as every network counts as in reach.
        self.in_reach: list[int] | None = None

    def registered(self) -> bool:
        return self.in_reach is None or self.current in self.in_reach

    def available(self) -> list[int]:
        """Those that the driver can choose from."""
        return [self.current] if self.in_reach is None else self.in_reach

    def set_coverage(self, networks: Iterable[int]) -> None:
        self.in_reach = [nid_mn for nid_mn in dict.fromkeys(networks) if nid_mn < 2**24]

    def order(self, nid_mn: int, *, in_use: bool) -> None:
        """A mobile that is in use changes its network only afterwards (3.5.6.5, 3.5.6.6)."""
        self.ordered = nid_mn
        if not (in_use and self.registered()):
            self.follow_order()

    def follow_order(self) -> None:
        self.current = self.ordered
