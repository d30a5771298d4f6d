"""Puts the service together, listens, and takes it apart again on a signal."""

import asyncio
import hashlib
import socket
import ssl
import sys
from collections.abc import Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from ipaddress import ip_address
from pathlib import Path
from types import FrameType

import uvicorn

from etcs_orchestrator import __version__
from etcs_orchestrator.bench import Bench
from etcs_orchestrator.bench.config import LabConfig
from etcs_orchestrator.campaign.runner import Options
from etcs_orchestrator.service.access import TOKEN_VARIABLE, token_from_environment, token_from_file
from etcs_orchestrator.service.app import create_app
from etcs_orchestrator.service.connections import Gate
from etcs_orchestrator.service.database import Database
from etcs_orchestrator.service.library import Library
from etcs_orchestrator.service.pruning import Pruner, Retention
from etcs_orchestrator.service.runner import Runner
from etcs_orchestrator.service.store import Store
from etcs_orchestrator.text.errors import InputError


@dataclass(frozen=True)
class Endpoint:
    """Where the service listens, and for whom."""

    host: str
    port: int
    token_file: Path | None
    no_token: bool
    allowed_hosts: Sequence[str]
    tls_cert: Path | None
    tls_key: Path | None


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, runner: Runner, listener: socket.socket) -> None:
        super().__init__(config)
        self._runner = runner
        self._listener = listener

    async def main_loop(self) -> None:
        async with asyncio.TaskGroup() as tasks:
            accepting = tasks.create_task(Gate(self, self._listener).run())
            await super().main_loop()
            accepting.cancel()
        self._listener.close()

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        # uvicorn's own handler raises the signal again at its end, before the nodes have been stopped.
        self.force_exit = self.should_exit
        self.should_exit = True
        self._runner.stop()


def _check_tls(endpoint: Endpoint) -> None:
    if endpoint.tls_cert is None:
        if endpoint.tls_key is not None:
            raise InputError("--tls-key needs --tls-cert")
        return
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(endpoint.tls_cert, endpoint.tls_key, "")
    except OSError as error:
        files = " and ".join(str(file) for file in (endpoint.tls_cert, endpoint.tls_key) if file)
        raise InputError(
            f"{files}: not a PEM certificate with its unencrypted key: {error.strerror}"
        ) from None


def check_exposure(endpoint: Endpoint, address: str, token: str | None) -> None:
    """Beyond loopback there must be a token, or the user's word that none is wanted."""
    if not (ip_address(address).is_loopback or token or endpoint.token_file or endpoint.no_token):
        raise InputError(
            f"{endpoint.host} is not a loopback address: set {TOKEN_VARIABLE} or give --token-file, "
            "or give --no-token to let anyone who reaches the port use the lab"
        )


def _listen(endpoint: Endpoint, token: str | None) -> socket.socket:
    try:
        found = socket.getaddrinfo(endpoint.host.strip("[]"), endpoint.port, type=socket.SOCK_STREAM)
        family, _, _, _, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
        check_exposure(endpoint, str(address[0]), token)
        listener = socket.create_server(address, family=family, backlog=4096)
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot listen on {endpoint.host}:{endpoint.port}: {cause}") from None
    # Connections inherit this. Without it each reply's body waits 40 ms for the ACK of its head.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _url(endpoint: Endpoint, listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"{'https' if endpoint.tls_cert else 'http'}://{f'[{host}]' if ':' in host else host}:{port}"


def serve(
    endpoint: Endpoint,
    data: Path,
    lab: LabConfig,
    options: Options,
    *,
    in_process: bool,
    retention: Retention | None = None,
) -> None:
    token = token_from_environment()
    token_file = None if token else endpoint.token_file
    _check_tls(endpoint)
    with ExitStack() as stack:
        listener = stack.enter_context(_listen(endpoint, token))
        database = stack.enter_context(closing(Database(data)))
        if token_file:
            token = token_from_file(token_file)
        store, library = Store(database, data), Library(database)
        bench = stack.enter_context(Bench(lab, in_process=in_process))
        digest = hashlib.sha256(
            f"{__version__} {options.realtime} {lab.model_dump_json(exclude={'tls', 'timeout_s'})}".encode()
        )
        pruner = Pruner(store, retention or Retention())
        runner = Runner(store, library, bench, options, digest.hexdigest(), pruner.wake)
        config = uvicorn.Config(
            create_app(store, library, runner, bench, token, [endpoint.host, *endpoint.allowed_hosts]),
            log_level="warning",
            lifespan="off",
            ws="none",
            server_header=False,
            timeout_graceful_shutdown=5,
            ssl_certfile=endpoint.tls_cert,
            ssl_keyfile=endpoint.tls_key,
        )
        # A request takes the interpreter from the campaign's thread many times; by default each waits 5 ms.
        sys.setswitchinterval(0.001)
        server = _Server(config, runner, listener)
        with server.capture_signals():
            runner.start()
            stack.callback(runner.join)
            pruner.start()
            stack.callback(pruner.join)
            print(f"etcs-lab serves {_url(endpoint, listener)} with its data in {data}", flush=True)
            if token_file:
                print(f"Requests need the token in {token_file}", flush=True)
            server.run([])  # The gate accepts the connections.
