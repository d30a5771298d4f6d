"""Accepts connections, up to a cap, and ends those that only take up room.

A campaign needs file descriptors from the same process, so clients must never get them all. uvicorn has
no time-out for a request that does not come or a reply that is not read, and it accepts without limit.
"""

import asyncio
import socket
from enum import Enum
from typing import Any

import uvicorn
from starlette.responses import JSONResponse
from starlette.types import Message, Receive, Scope, Send
from uvicorn.protocols.http.h11_impl import H11Protocol

from etcs_node.clock import awake
from etcs_node.transport import files_for_clients
from etcs_orchestrator.service import limits

_GRACE_S = 0.2  # Even in a crowd, a client has this long to say what it wants.
_PIECE_BYTES = 64 << 10


class _Phase(Enum):
    IDLE = "waits for the TLS handshake or the head of a request"
    RECEIVING = "waits for more of a body"
    WORKING = "is being served"
    SENDING = "waits for the client to read"
    LISTENING = "waits for the next event of a stream"


class _Connection(H11Protocol):
    """uvicorn's connection, which here also knows what it is waiting for, and since when."""

    def __init__(self, gate: "Gate", **arguments: Any) -> None:
        super().__init__(**arguments)
        self._gate = gate
        self._app: Any = self.app
        self.app = self._serve
        self.opening: asyncio.Task[None] | None = None
        self._made = False
        self._enter(_Phase.IDLE)

    def _enter(self, phase: _Phase) -> None:
        self.phase, self.since = phase, awake()

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        self._made = True
        super().connection_made(transport)

    def connection_lost(self, exc: Exception | None) -> None:
        self._gate.forget(self)
        if self._made:
            super().connection_lost(exc)

    def drop(self) -> None:
        self._gate.forget(self)
        if self._made:
            self.transport.abort()
        elif self.opening:
            self.opening.cancel()

    def check_time(self, now: float) -> None:
        if self.phase is _Phase.IDLE and now - self.since > limits.HEAD_S and self._made:
            # The end of its last reply may still be on the way out.
            self.transport.close()
            self._enter(_Phase.SENDING)
        elif self.phase is _Phase.SENDING and now - self.since > limits.UNREAD_S:
            self.drop()

    async def _serve(self, scope: Scope, receive: Receive, send: Send) -> None:
        resting, more_body, request = _Phase.WORKING, True, object()
        self._request = request

        async def receive_watched() -> Message:
            nonlocal more_body
            if not more_body or resting is _Phase.LISTENING:
                return await receive()  # It only waits to hear that the client has gone.
            # A body counts from its start: a byte now and then must not keep a place in a crowd.
            self.phase = _Phase.RECEIVING
            try:
                message = await receive()
            finally:
                self.phase = resting
            more_body = message.get("more_body", False)
            return message

        async def send_watched(message: Message) -> None:
            nonlocal resting
            if any(value.startswith(b"text/event-stream") for _, value in message.get("headers", ())):
                resting = _Phase.LISTENING
            # In pieces, so that a slow reader of a large report shows progress.
            body = message.get("body", b"")
            for start in range(0, len(body) or 1, _PIECE_BYTES):
                end = start + _PIECE_BYTES
                more = end < len(body) or message.get("more_body", False)
                self._enter(_Phase.SENDING)
                await send({**message, "body": body[start:end], "more_body": more} if body else message)
            self.phase = resting

        app = _turn_away if self._gate.is_busy() and scope["path"] != "/healthz" else self._app
        self._enter(_Phase.WORKING)
        try:
            await app(scope, receive_watched, send_watched)
        finally:
            if self._request is request:  # A pipelined request may have begun by now.
                self._enter(_Phase.IDLE)


async def _turn_away(scope: Scope, receive: Receive, send: Send) -> None:
    detail = "the server is busy with too many requests; try again shortly"
    await JSONResponse({"detail": detail}, 503, {"Retry-After": "2"})(scope, receive, send)


class Gate:
    """At the cap, a new connection takes the place of the one that is of least use."""

    def __init__(self, server: uvicorn.Server, listener: socket.socket) -> None:
        self._server = server
        self._listener = listener
        # Each connection may hold a trace file open, besides its socket.
        self._cap = min(limits.MAX_CONNECTIONS, files_for_clients() // 2)
        self._open: set[_Connection] = set()

    def forget(self, connection: _Connection) -> None:
        self._open.discard(connection)

    def is_busy(self) -> bool:
        """Requests under way cannot be dropped, so some places are kept from them for /healthz."""
        return sum(each.phase is _Phase.WORKING for each in self._open) >= self._cap * 3 // 4

    async def run(self) -> None:
        """Until it is cancelled."""
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(self._keep_time())
            self._listener.setblocking(False)
            while True:
                try:
                    client, _ = await asyncio.get_running_loop().sock_accept(self._listener)
                except OSError:  # The client has gone already, or the system is short of something.
                    await asyncio.sleep(0.05)
                    continue
                await self._make_room()
                server = self._server
                connection = _Connection(
                    self, config=server.config, server_state=server.server_state, app_state={}
                )
                self._open.add(connection)
                connection.opening = tasks.create_task(self._connect(connection, client))
                await asyncio.sleep(0)  # Accepting does not yield while clients are waiting.

    async def _connect(self, connection: _Connection, client: socket.socket) -> None:
        tls = self._server.config.ssl
        try:
            await asyncio.get_running_loop().connect_accepted_socket(
                lambda: connection, client, ssl=tls, ssl_handshake_timeout=limits.HEAD_S if tls else None
            )
        except Exception:  # Whatever is wrong with one connection must not end the others.
            self.forget(connection)
            client.close()

    async def _make_room(self) -> None:
        while len(self._open) >= self._cap:
            idle = [each for each in self._open if each.phase is _Phase.IDLE]
            # Idle ones go first, since anybody can open those; but a few may be just about to speak.
            waiting = [each for each in self._open if each.phase is not _Phase.WORKING]
            spare = idle if len(idle) > self._cap // 4 else waiting
            oldest = min(spare, key=lambda each: each.since, default=None)
            if oldest and awake() - oldest.since > _GRACE_S:
                oldest.drop()
            else:
                await asyncio.sleep(0.02)

    async def _keep_time(self) -> None:
        while True:
            await asyncio.sleep(limits.HEAD_S / 10)
            now = awake()
            for connection in list(self._open):
                connection.check_time(now)
