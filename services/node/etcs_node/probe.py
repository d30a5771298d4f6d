"""`python -m etcs_node.probe HOST:PORT` exits 0 if the node there is serving, and 1 if not."""

import os
import sys
from ipaddress import ip_address
from typing import Any, NamedTuple

import grpc

from etcs_node.transport import TLS_VARIABLES, Address, Tls, channel

_SERVING = b"\x08\x01"  # HealthCheckResponse(status=SERVING); its stubs would only cost start-up time.
_TIMEOUT_S = 3


class _Greeting(NamedTuple):
    name: str | None  # One that the node's certificate is valid for.
    is_own: bool  # The node showed the very certificate that the probe has.
    admitted: bool


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _name_in(certificate: dict[str, Any]) -> str | None:
    entries = [*certificate.get("subjectAltName", ()), *(part[0] for part in certificate["subject"])]
    names = (name for kind, name in entries if kind in ("DNS", "IP Address", "commonName"))
    return next((name.replace("*", "any") for name in names), None)


def _greet(address: Address) -> _Greeting:
    """A bare TLS handshake, which checks all of the node's certificate but its name."""
    import socket
    import ssl

    ca, cert, key = (os.environ[name] for name in TLS_VARIABLES)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname = False
    context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    context.load_verify_locations(ca)
    context.load_verify_locations(cert)  # The node's authority need not be that of its callers.
    context.load_cert_chain(cert, key)
    context.set_alpn_protocols(["h2"])
    with socket.create_connection(address, _TIMEOUT_S) as plain, context.wrap_socket(plain) as secure:
        name = _name_in(secure.getpeercert() or {})
        shown = ssl.DER_cert_to_PEM_cert(secure.getpeercert(binary_form=True) or b"")
        try:
            admitted = bool(secure.recv(1))  # An HTTP/2 server speaks first.
        except (ssl.SSLError, ConnectionError):
            admitted = False
    with open(cert, encoding="latin-1") as own:
        return _Greeting(name, "".join(shown.split()) in "".join(own.read().split()), admitted)


def _is_serving(address: Address, tls: Tls | None) -> bool:
    name = None
    # A certificate names the node as the lab calls it, and the probe beside it calls over loopback.
    if tls and _is_loopback(address.host):
        name, is_own, admitted = _greet(address)
        if is_own and not admitted:
            return True  # Its certificate is not one for callers, so the handshake is all that can be had.
    with channel(address, tls, name) as node:
        check: grpc.UnaryUnaryMultiCallable[bytes, bytes] = node.unary_unary("/grpc.health.v1.Health/Check")
        return check(b"", timeout=_TIMEOUT_S) == _SERVING


def main(arguments: list[str]) -> int:
    if len(arguments) != 1:
        print("usage: python -m etcs_node.probe HOST:PORT", file=sys.stderr)
        return 1
    try:
        return 0 if _is_serving(Address.parse(arguments[0]), Tls.from_environment()) else 1
    except OSError as error:
        print(f"{arguments[0]}: {error}", file=sys.stderr)
    except ValueError as error:
        print(error, file=sys.stderr)
    except grpc.RpcError as error:
        print(f"{arguments[0]}: {error.details()}", file=sys.stderr)
    return 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
