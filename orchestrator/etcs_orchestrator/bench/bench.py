"""Decides which nodes play which role, starts those that are the lab's own, and checks them all."""

import threading
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Self

from pydantic import BaseModel

from etcs_node.programs import Program
from etcs_node.runs import MAX_RUNS
from etcs_node.transport import Address
from etcs_orchestrator import __version__
from etcs_orchestrator.bench import reference
from etcs_orchestrator.bench.config import LabConfig
from etcs_orchestrator.bench.processes import LocalNode, ProgramNode
from etcs_orchestrator.bench.replica import HandshakeError, Pools, Replica, Role
from etcs_orchestrator.scenario.profile import OPTIONAL_INTERFACES
from etcs_orchestrator.text.errors import InputError

HANDSHAKE_TIMEOUT_S = 5
STATUS_TIMEOUT_S = 1.5


class NodeStatus(BaseModel):
    kind: str
    address: str | None = None
    state: Literal["ready", "down", "incompatible", "idle"]
    detail: str = ""
    name: str = ""
    version: str = ""
    max_runs: int = 0


@dataclass
class Demand:
    """What a campaign asks of the nodes in one role."""

    processes: int = 1  # How many to start, if they are the lab's own.
    interfaces: dict[str, str] = field(default_factory=dict)  # Each with a run that needs it.


class _Own(NamedTuple):
    """Names one of the lab's own nodes."""

    kind: str
    fault: str | None
    number: int


def _greet(nodes: Sequence[Replica], timeout_s: float) -> list[Replica]:
    if not nodes:
        return []
    # Imported late: a campaign in one process never needs gRPC.
    from etcs_orchestrator.bench.handshake import greet

    return greet(nodes, timeout_s)


def _in_process(own: _Own) -> Replica:
    node_type = reference.node_type(own.kind, own.fault)
    return Replica(
        own.kind,
        fault=own.fault,
        name=node_type.name,
        version=__version__,
        max_runs=MAX_RUNS,
        interfaces=frozenset(name.upper() for name in node_type.interfaces),
        takes_orders=node_type.takes_orders,
    )


def _remedy(role: Role, interface: str) -> str:
    if role.kind == "evc" and interface in OPTIONAL_INTERFACES:
        return f"; if it has none, set `{OPTIONAL_INTERFACES[interface]}: false` in the device profile"
    if role.kind == "evc" and interface == "RTM":
        return "; if it has no radio, leave L2 and L3 out of `levels` in the device profile"
    return ""


def _objections(role: Role, demand: Demand, pool: list[Replica]) -> Iterable[str]:
    ready = [replica for replica in pool if replica.state == "ready" and replica.configured]
    for replica in ready:
        for interface, run in demand.interfaces.items():
            if interface not in replica.interfaces:
                remedy = _remedy(role, interface)
                yield f"{replica} does not list the {interface} interface, which {run} needs{remedy}"
        if not role.under_test and not replica.takes_orders:
            yield f"{replica} does not take orders, so scenarios cannot steer it"
    if role.under_test and len({(replica.name, replica.version) for replica in ready}) > 1:
        products = "; ".join(f"{replica} is '{replica.name} {replica.version}'" for replica in ready)
        yield f"the replicas under test must be one product in one version: {products}"


class Bench:
    """Serves any number of campaigns, one after another. `status` may be called at any time."""

    def __init__(self, config: LabConfig, *, in_process: bool = False, fault: str | None = None) -> None:
        self.config = config
        self.in_process = in_process
        found = reference.find_fault(fault) if fault is not None else None
        self.fault = found.name if found else None
        self.faulty_kind = found.kind if found else None
        if found and found.profile:
            # A variant brings its own profile. Keys that the user has set come first.
            # The version of the SRS is the user's to state, as for a real device, unless a seed drew it.
            drawn = found.name.startswith("random")
            own = {key: value for key, value in found.profile.items() if drawn or key != "srs"}
            keys = {**own, **config.profile.model_dump(exclude_unset=True)}
            self.config = config.model_copy(update={"profile": config.profile.model_copy(update=keys)})
        if in_process and config.named:
            kinds = ", ".join(config.named)
            raise InputError(f"--in-process uses reference nodes only, but an address is set for {kinds}")
        if self.faulty_kind in config.named:
            raise InputError(f"--fault {fault} replaces the {self.faulty_kind}, but that has an address")
        self.has_device = bool(config.named.keys() & {"evc", "stm"})
        # Beside a user's device, round trips to the lab's own nodes would take most of the time.
        self._own_inside = in_process or self.has_device
        self._local: dict[_Own, LocalNode] = {}
        self._programs: dict[str, ProgramNode] = {}
        self._took_orders: dict[
            Address | None, bool
        ] = {}  # What each outside STM said when it last answered.
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._discard(list(self._local))
        with self._lock:
            while self._programs:
                self._programs.popitem()[1].kill()

    def status(self) -> list[NodeStatus]:
        with self._lock:
            local = [Replica(own.kind, node.address) for own, node in self._local.items() if node.address]
        replicas = self._greet(self._outside(reference.KINDS) + local, STATUS_TIMEOUT_S)
        found = [
            NodeStatus(
                kind=replica.kind,
                address=replica.location or str(replica.address),
                state=replica.state,
                detail=replica.detail,
                name=replica.name,
                version=replica.version,
                max_runs=replica.max_runs,
            )
            for replica in replicas
        ]
        for kind in set(reference.KINDS) - {node.kind for node in found}:
            found.append(NodeStatus(kind=kind, state="idle", detail="starts when a campaign needs it"))
        return sorted(found, key=lambda node: reference.KINDS.index(node.kind))

    def start_early(self, under_test: Collection[str]) -> None:
        """Lets the nodes that every such case needs start up while the caller checks its scenarios."""
        kinds = {*under_test, *(("odometry", "balise", "rbc") if "evc" in under_test else ())}
        roles = [Role(kind, kind in under_test) for kind in kinds - self.config.named.keys()]
        if not self._own_inside:
            self._spawn({own for role in roles for own in self._own(role, Demand())})

    def prepare(self, demands: Mapping[Role, Demand]) -> Pools:
        """The replicas for each role. One that is down stays in its pool, so that errors can name it."""
        timeout_s = min(HANDSHAKE_TIMEOUT_S, max(1, self.config.timeout_s))
        outside = self._greet(self._outside({role.kind for role in demands}), timeout_s)
        if wrong := [f"{replica} {replica.detail}" for replica in outside if replica.state == "incompatible"]:
            raise HandshakeError("\n".join(wrong))
        pools = {role: self._pool(role, outside) for role in demands}
        if wrong := [text for role in pools for text in _objections(role, demands[role], pools[role])]:
            raise HandshakeError("\n".join(dict.fromkeys(wrong)))
        wanted = {role: self._own(role, demands[role]) for role in pools if not pools[role]}
        started = self._start({own for names in wanted.values() for own in names})
        return pools | {role: [started[own] for own in names] for role, names in wanted.items()}

    def _outside(self, kinds: Collection[str]) -> list[Replica]:
        return [
            Replica(kind, configured=Address.parse(address), tls=self.config.tls)
            for kind in sorted(kinds)
            for address in self.config.nodes.get(kind, ())
        ] + [self._serve(program) for kind, program in self.config.programs.items() if kind in kinds]

    def _serve(self, program: Program) -> Replica:
        """The node for a program of the lab file. Once it is up, it is an outside node like any other."""
        with self._lock:
            node = self._programs.get(program.kind)
            if node is None or node.process.poll() is not None:
                node = self._programs[program.kind] = ProgramNode(program)
            address = node.wait_until_listening()
        if address is None:
            raise HandshakeError(f"the node for `{program}` did not start")
        return Replica(program.kind, configured=address, command=str(program))

    def _greet(self, nodes: Sequence[Replica], timeout_s: float) -> list[Replica]:
        replicas = _greet(nodes, timeout_s)
        for replica in replicas:
            if replica.kind == "stm" and replica.state == "ready":
                self._took_orders[replica.configured] = replica.takes_orders
        return replicas

    def _pool(self, role: Role, outside: list[Replica]) -> list[Replica]:
        pool = [replica for replica in outside if replica.kind == role.kind]
        if role.kind != "stm":
            return pool
        # An STM that takes no orders is a device, and serves only under test. One that never answered may be
        # either, so it stays in both pools: a reference STM must not earn a pass in the place of a device.
        said = {
            replica: replica.takes_orders
            if replica.state == "ready"
            else self._took_orders.get(replica.configured)
            for replica in pool
        }
        if role.under_test:
            return [replica for replica in pool if said[replica] is not True] or pool
        return [replica for replica in pool if said[replica] is not False]

    def _own(self, role: Role, demand: Demand) -> list[_Own]:
        fault = self.fault if role.under_test and role.kind == self.faulty_kind else None
        return [
            _Own(role.kind, fault, number) for number in range(1 if self._own_inside else demand.processes)
        ]

    def _start(self, wanted: set[_Own]) -> dict[_Own, Replica]:
        if self._own_inside:
            return {own: _in_process(own) for own in wanted}
        # Those left from an earlier campaign may have died or frozen since.
        used = {own for own, node in self._local.items() if own in wanted and node.address}
        kept = {
            own: node for own, node in self._reach(used, STATUS_TIMEOUT_S).items() if node.state == "ready"
        }
        self._discard(list(used - kept.keys()))
        self._spawn(wanted)
        new = self._reach(wanted - kept.keys(), HANDSHAKE_TIMEOUT_S)
        self._discard([own for own, node in new.items() if node.state != "ready"])
        return kept | new

    def _spawn(self, wanted: set[_Own]) -> None:
        with self._lock:
            for own in wanted - self._local.keys():
                self._local[own] = LocalNode(own.kind, own.fault)

    def _reach(self, names: set[_Own], timeout_s: float) -> dict[_Own, Replica]:
        nodes = {
            own: Replica(own.kind, self._local[own].wait_until_listening(), fault=own.fault) for own in names
        }
        greeted = {
            found.address: found for found in _greet([n for n in nodes.values() if n.address], timeout_s)
        }
        return {
            own: greeted.get(node.address) or Replica(own.kind, state="down", detail="did not start")
            for own, node in nodes.items()
        }

    def _discard(self, names: list[_Own]) -> None:
        with self._lock:
            for own in names:
                if node := self._local.pop(own, None):
                    node.kill()
