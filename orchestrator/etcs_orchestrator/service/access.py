"""Who may use the service: the token, or, without one, anyone but a foreign web page."""

import hmac
import os
import re
import secrets
from collections.abc import Collection
from ipaddress import ip_address
from pathlib import Path
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.textfile import read_text

TOKEN_VARIABLE = "ETCS_LAB_TOKEN"


def _checked(token: str, source: str) -> str:
    if not re.fullmatch(r"[!-~]+", token):
        raise InputError(f"{source}: a token is one word of printable ASCII characters")
    return token


def token_from_environment() -> str | None:
    token = os.environ.get(TOKEN_VARIABLE, "").strip()
    return _checked(token, TOKEN_VARIABLE) if token else None


def token_from_file(path: Path) -> str:
    """The token in the file, which is first made, readable by its owner only, if there is none."""
    try:
        if not path.exists() or path.stat().st_size == 0:
            with open(
                os.open(path, os.O_WRONLY | os.O_CREAT, 0o600), "w", encoding="ascii", newline="\n"
            ) as file:
                print(secrets.token_urlsafe(32), file=file)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    return _checked(read_text(path).strip(), str(path))


def _refusal(status: int, detail: str) -> Response:
    return JSONResponse({"detail": detail}, status, {"WWW-Authenticate": "Bearer"} if status == 401 else None)


class Guard:
    """Decides from the headers alone, so that a stranger's body is never read."""

    def __init__(self, app: ASGIApp, token: str | None, hosts: Collection[str]) -> None:
        self._app = app
        self._token = token
        self._hosts = {"localhost", *(host.lower() for host in hosts)}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_hardened(message: Message) -> None:
            if message["type"] == "http.response.start":
                reply = MutableHeaders(scope=message)
                reply["X-Content-Type-Options"] = "nosniff"
                reply["X-Frame-Options"] = "SAMEORIGIN"
                reply.setdefault("Cache-Control", "no-cache")
            await send(message)

        headers = Headers(scope=scope)
        if self._token is None:
            refusal = self._check_origin(scope["method"], headers)
        else:
            refusal = _check_token(self._token, headers) if scope["path"].startswith("/v1") else None
        await (refusal or self._app)(scope, receive, send_hardened)

    def _own_host(self, host: str) -> bool:
        """A web page can point a name of its own at this machine, but not an address."""
        try:
            name = urlsplit(f"//{host}").hostname or ""
            return name in self._hosts or ip_address(name) is not None
        except ValueError:
            return False

    def _check_origin(self, method: str, headers: Headers) -> Response | None:
        host = headers.get("host", "localhost")
        if not self._own_host(host):
            return _refusal(
                403, f"'{host}' is not a name of this server; start it with --allow-host or {TOKEN_VARIABLE}"
            )
        origin = headers.get("origin")
        foreign = origin is not None and origin.partition("://")[2].lower() != host.lower()
        if method not in ("GET", "HEAD"):
            foreign |= headers.get("sec-fetch-site", "none") not in ("none", "same-origin")
        return _refusal(403, "requests from another site's page are refused") if foreign else None


def _check_token(token: str, headers: Headers) -> Response | None:
    scheme, _, given = headers.get("authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        return _refusal(401, "this server needs its token, as 'Authorization: Bearer TOKEN'")
    if not hmac.compare_digest(given.strip().encode(), token.encode()):
        return _refusal(401, "the token is wrong")
    return None
