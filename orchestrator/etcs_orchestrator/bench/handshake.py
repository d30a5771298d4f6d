"""Finds the replicas behind an address, and asks each one what it is."""

import socket
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

import grpc

from etcs_node.clock import awake
from etcs_node.transport import Address, channel
from etcs_orchestrator.bench.replica import Replica
from etcs_orchestrator.text.brevity import MAX_NAME, cut_short
from etcs_proto import PROTOCOL_VERSION
from etcs_proto.v1 import node_pb2 as pb
from etcs_proto.v1.node_pb2_grpc import NodeStub

T = TypeVar("T")

_KINDS = {number: name.removeprefix("KIND_").lower() for name, number in pb.Kind.items()}
_INTERFACES = {number: name.removeprefix("INTERFACE_") for name, number in pb.Interface.items()}
_REFUSALS = (grpc.StatusCode.FAILED_PRECONDITION, grpc.StatusCode.INVALID_ARGUMENT)


def _at_once(tasks: Sequence[Callable[[], T]], deadline: float) -> list[T | None]:
    """None for a task that is not done in time. Daemon threads, since a name look-up cannot be stopped."""
    results: list[T | None] = [None] * len(tasks)

    def work(index: int) -> None:
        results[index] = tasks[index]()

    threads = [threading.Thread(target=work, args=(index,), daemon=True) for index in range(len(tasks))]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(max(0, deadline - time.monotonic()))
    return list(results)


def connect(replica: Replica) -> grpc.Channel:
    assert replica.address
    return channel(replica.address, replica.tls, replica.configured and replica.configured.host)


def _unanswered(replica: Replica, error: grpc.RpcError) -> Replica:
    if error.code() == grpc.StatusCode.UNIMPLEMENTED:
        detail = f"speaks gRPC, but not version {PROTOCOL_VERSION} of the node protocol (etcs_lab.v1.Node)"
        return replace(replica, state="incompatible", detail=detail)
    details = cut_short(error.details() or error.code().name)
    if error.code() in _REFUSALS:
        return replace(replica, state="incompatible", detail=f"refuses the handshake: {details}")
    if error.code() == grpc.StatusCode.DEADLINE_EXCEEDED:
        return replace(replica, state="down", detail="does not answer the handshake")
    cause = details.rpartition("last error: ")[2]
    if replica.configured and "refused" not in cause:
        cause += "; check the certificates of both ends" if replica.tls else "; does it expect TLS?"
    return replace(replica, state="down", detail=f"cannot be reached: {cause}")


def _hello(replica: Replica, deadline: float) -> Replica:
    try:
        with connect(replica) as node:
            hello: pb.HelloReply = NodeStub(node).Hello(  # type: ignore[no-untyped-call]
                pb.HelloRequest(protocol_version=PROTOCOL_VERSION), timeout=deadline - time.monotonic()
            )
    except grpc.RpcError as error:
        return _unanswered(replica, error)
    kind = _KINDS.get(hello.kind, str(hello.kind))
    detail = ""
    if hello.protocol_version != PROTOCOL_VERSION:
        detail = (
            f"speaks protocol version {hello.protocol_version}; this lab speaks version {PROTOCOL_VERSION}"
        )
    elif kind != replica.kind:
        detail = f"says that its kind is {kind}, not {replica.kind}; check the address"
    return replace(
        replica,
        state="incompatible" if detail else "ready",
        detail=detail,
        name=cut_short(hello.name, MAX_NAME),
        version=cut_short(hello.version, MAX_NAME),
        max_runs=max(1, hello.max_runs),
        interfaces=frozenset(_INTERFACES.get(number, "") for number in hello.interfaces),
        takes_orders=hello.takes_orders,
    )


def _greet_all(replica: Replica, deadline: float) -> list[Replica]:
    if replica.configured is None:
        return [_hello(replica, deadline)]
    host, port = replica.configured
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError) as error:
        return [replace(replica, state="down", detail=f"cannot be reached: its name is not known ({error})")]
    # A host with an IPv4 and an IPv6 address is one device, so replicas come from one family only.
    silent: list[Replica] = []
    for family in (socket.AF_INET, socket.AF_INET6):
        hosts = sorted({str(entry[4][0]) for entry in found if entry[0] == family})
        tasks = [partial(_hello, replace(replica, address=Address(ip, port)), deadline) for ip in hosts]
        replicas = [greeted for greeted in _at_once(tasks, deadline + 0.3) if greeted]
        if any(greeted.state != "down" for greeted in replicas):
            return replicas
        silent = silent or replicas
    return silent


def greet(nodes: Sequence[Replica], timeout_s: float) -> list[Replica]:
    """At least one replica for each node. All are asked at once, so the time-out holds for them all."""
    while True:
        began, began_awake = time.monotonic(), awake()
        replicas = _greet_once(nodes, timeout_s)
        # gRPC's deadlines run on while the lab is stopped, and that must count against no node.
        stood_s = (time.monotonic() - began) - (awake() - began_awake)
        if stood_s < timeout_s / 2 or all(replica.state != "down" for replica in replicas):
            return replicas


def _greet_once(nodes: Sequence[Replica], timeout_s: float) -> list[Replica]:
    deadline = time.monotonic() + timeout_s
    answers = _at_once([partial(_greet_all, node, deadline) for node in nodes], deadline + 0.5)
    replicas: dict[object, Replica] = {}
    for node, answer in zip(nodes, answers, strict=True):
        for replica in answer or [replace(node, state="down", detail="cannot be reached in time")]:
            # Two names of one device must not count as room for two runs.
            replicas.setdefault((replica.kind, replica.address or replica.configured), replica)
    return list(replicas.values())
