"""Serves any node over gRPC. It converts and delegates, and knows nothing of ETCS."""

import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Self

import grpc
from grpc_health.v1 import health, health_pb2, health_pb2_grpc

from etcs_node.node import NodeType
from etcs_node.programs import Processes, Program, ProgramRuns
from etcs_node.runs import MAX_RUNS, Capacity, Runs, breakdown
from etcs_node.signals import stop_signals
from etcs_node.transport import MAX_MESSAGE_BYTES, Address, Tls, files_for_clients
from etcs_proto import PROTOCOL_VERSION
from etcs_proto.v1 import node_pb2 as pb
from etcs_proto.v1 import node_pb2_grpc

LOOPBACK = Address("127.0.0.1", 0)

_MAX_CALLS = 256  # Each open stream holds a thread.
_OPTIONS = (
    # Otherwise a second node binds the same port, and silently takes half of the connections.
    ("grpc.so_reuseport", 0),
    ("grpc.max_receive_message_length", MAX_MESSAGE_BYTES),
)
# A client that was cut off never ends its stream; pings find that out, and free its runs.
_PINGS = (
    ("grpc.keepalive_time_ms", 5000),
    ("grpc.keepalive_timeout_ms", 10_000),
    ("grpc.http2.ping_timeout_ms", 10_000),
    ("grpc.http2.max_pings_without_data", 0),
    # Nor does one that connects and says nothing keep its place for gRPC's usual two minutes.
    ("grpc.server_handshake_timeout_ms", 10_000),
)
# Left alone, gRPC pings after two hours, and also to size its buffers. The largest value means never.
_NO_PINGS = (("grpc.keepalive_time_ms", 2**31 - 1), ("grpc.http2.ping_timeout_ms", 2**31 - 1))


def _answer(runs: Runs, batch: pb.Batch) -> pb.BatchReply:
    answer = pb.BatchReply()
    add = answer.replies.add
    for step in batch.steps:
        run = step.run
        reply = add(run=run)
        if step.close:
            runs.close(run)
            continue
        outcome = runs.step(run, step.open if step.HasField("open") else None, step.now_ms, step.inputs[:])
        if isinstance(outcome, str):
            reply.error = outcome
            continue
        try:
            outputs, due_ms, quiet_mm = outcome
            if outputs:
                reply.outputs.extend(outputs)
            if due_ms is not None:
                reply.due_ms = due_ms
            if quiet_mm is not None:
                reply.quiet.from_mm, reply.quiet.to_mm = quiet_mm
        except (TypeError, ValueError) as error:
            runs.close(run)
            reply.error = breakdown(error)
    return answer


class _Servicer(node_pb2_grpc.NodeServicer):
    def __init__(self, node_type: NodeType | Program, version: str, max_runs: int) -> None:
        self.processes = Processes()
        self._type = node_type
        self._capacity = Capacity(max_runs)
        self._hello = pb.HelloReply(
            protocol_version=PROTOCOL_VERSION,
            kind=f"KIND_{node_type.kind.upper()}",
            name=node_type.name,
            version=version,
            max_runs=max_runs,
            interfaces=[f"INTERFACE_{name.upper()}" for name in node_type.interfaces],
            takes_orders=node_type.takes_orders,
        )

    def Hello(self, request: pb.HelloRequest, context: grpc.ServicerContext) -> pb.HelloReply:
        return self._hello

    def Exchange(self, batches: Iterator[pb.Batch], context: grpc.ServicerContext) -> Iterator[pb.BatchReply]:
        runs: Runs | ProgramRuns
        if isinstance(self._type, Program):
            runs = ProgramRuns(self._type, self._capacity, self.processes)
        else:
            runs = Runs(self._type, self._capacity)
        try:
            for batch in batches:
                yield _answer(runs, batch) if isinstance(runs, Runs) else runs.answer(batch)
        finally:
            runs.close_all()


class Host:
    """A node that is being served. Raises OSError if it cannot listen.

    Without `pings` it waits for a silent client for ever, which suits a node that ends with its client.
    """

    def __init__(
        self,
        node_type: NodeType | Program,
        listen: Address = LOOPBACK,
        *,
        version: str = "",
        max_runs: int = MAX_RUNS,
        tls: Tls | None = None,
        pings: bool = True,
    ) -> None:
        cap = ("grpc.max_allowed_incoming_connections", files_for_clients())
        options = (*_OPTIONS, cap, *(_PINGS if pings else _NO_PINGS))
        server = grpc.server(
            ThreadPoolExecutor(_MAX_CALLS), options=options, maximum_concurrent_rpcs=_MAX_CALLS
        )
        self._servicer = _Servicer(node_type, version, max_runs)
        node_pb2_grpc.add_NodeServicer_to_server(self._servicer, server)  # type: ignore[no-untyped-call]
        checks = health.HealthServicer()
        for service in ("", pb.DESCRIPTOR.services_by_name["Node"].full_name):
            checks.set(service, health_pb2.HealthCheckResponse.SERVING)
        health_pb2_grpc.add_HealthServicer_to_server(checks, server)
        try:
            if tls is None:
                port = server.add_insecure_port(str(listen))
            else:
                credentials = grpc.ssl_server_credentials(
                    [(tls.key, tls.cert)], tls.ca, require_client_auth=True
                )
                port = server.add_secure_port(str(listen), credentials)
        except RuntimeError:
            raise OSError(f"cannot listen on {listen}: it is in use, or no address of this host") from None
        server.start()
        self._server = server
        self.address = Address(listen.host, port)

    def close(self) -> None:
        self._server.stop(None).wait()
        self._servicer.processes.end_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def serve_until_signalled(self, ready: Callable[[], object] = lambda: None) -> None:
        """Returns after SIGTERM, SIGINT or SIGHUP. `ready` is called once these are handled."""
        stop = threading.Event()
        for number in stop_signals():
            signal.signal(number, lambda *_: stop.set())
        with self:
            ready()
            # The signal may reach a thread of gRPC, which would not wake an endless wait.
            while not stop.wait(0.5):
                pass
