"""One instance of a node, as the handshake found it."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from etcs_node.transport import Address, Tls
from etcs_orchestrator.text.errors import InputError


class HandshakeError(InputError):
    """A node answers, but is not what the campaign needs."""


class Role(NamedTuple):
    kind: str
    under_test: bool


@dataclass(frozen=True)
class Replica:
    kind: str
    address: Address | None = None  # None: in this process, or never reached.
    configured: Address | None = None  # What the user named. None: the lab's own node.
    tls: Tls | None = field(default=None, compare=False)
    fault: str | None = None
    state: Literal["ready", "down", "incompatible"] = "ready"
    detail: str = ""
    name: str = ""
    version: str = ""
    max_runs: int = 0
    interfaces: frozenset[str] = frozenset()
    takes_orders: bool = False
    command: str | None = None  # The program of the lab file that the lab serves at `configured`.

    @property
    def in_process(self) -> bool:
        return self.address is None and self.state == "ready"

    @property
    def location(self) -> str | None:
        """Where an outside node is."""
        if self.configured is None:
            return None
        if self.command:
            return f"`{self.command}`"
        if self.address in (None, self.configured):
            return str(self.configured)
        return f"{self.configured} ({self.address})"

    def __str__(self) -> str:
        return f"node {self.kind} at {self.location}" if self.configured else f"local node {self.kind}"


# The replicas that may play each role.
Pools = dict[Role, list[Replica]]
