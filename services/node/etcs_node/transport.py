"""Addresses, mutual TLS and channel options: what both ends of a node connection agree on."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Self

if TYPE_CHECKING:
    import grpc

MAX_MESSAGE_BYTES = 16 << 20
TLS_VARIABLES = ("ETCS_LAB_NODE_CA", "ETCS_LAB_NODE_CERT", "ETCS_LAB_NODE_KEY")

_OWN_FILES = 160  # For the pipes, channels and traces of a campaign or of a node's programs.

_ADDRESS = re.compile(r"(?:\[([0-9a-f:.]+(?:%\w+)?)\]|([\w.-]{1,253})):([0-9]{1,5})", re.ASCII | re.I)


def files_for_clients() -> int:
    """How many open files a server can spare for those who connect to it. Windows has no low limit."""
    limit = os.sysconf("SC_OPEN_MAX") if hasattr(os, "sysconf") else -1
    return max(16, min(limit if limit > 0 else 1 << 16, 1 << 16) - _OWN_FILES)


class Address(NamedTuple):
    host: str
    port: int

    @classmethod
    def parse(cls, text: str, *, any_port: bool = False) -> Self:
        """`any_port` allows port 0, with which a listener takes a free one."""
        match = _ADDRESS.fullmatch(text.strip())
        if not match:
            raise ValueError(f"'{text}' is not HOST:PORT, such as 127.0.0.1:50051 or [::1]:50051")
        if not (0 if any_port else 1) <= int(match[3]) <= 65535:
            raise ValueError(f"'{text}': the port must be between 1 and 65535")
        return cls(match[1] or match[2].lower(), int(match[3]))

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


@dataclass(frozen=True)
class Tls:
    """In PEM: the authority that signs the other end, and this end's own certificate and key."""

    ca: bytes
    cert: bytes
    key: bytes = field(repr=False)

    @classmethod
    def read(cls, ca: Path | None, cert: Path | None, key: Path | None) -> Self | None:
        """None if no file is named. The files are tried here, since gRPC would only fail to connect."""
        if not (ca or cert or key):
            return None
        if not (ca and cert and key):
            raise ValueError("mutual TLS needs all three of ca, cert and key")
        import ssl

        try:
            tls = cls(ca.read_bytes(), cert.read_bytes(), key.read_bytes())
        except OSError as error:
            raise ValueError(f"{error.filename}: {error.strerror}") from None
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        try:
            context.load_verify_locations(ca)
        except ssl.SSLError:
            raise ValueError(f"{ca}: not a PEM certificate") from None
        try:
            context.load_cert_chain(cert, key, password="")
        except ssl.SSLError:
            raise ValueError(f"{cert} and {key}: not a PEM certificate and its unencrypted key") from None
        return tls

    @classmethod
    def from_environment(cls) -> Self | None:
        named = (os.environ.get(name) for name in TLS_VARIABLES)
        return cls.read(*(Path(value) if value else None for value in named))


def channel(address: Address, tls: Tls | None, server_name: str | None = None) -> "grpc.Channel":
    """`server_name` is what the node's certificate must name, where `address` was resolved from it."""
    import grpc

    options: list[tuple[str, int | str]] = [
        # A proxy set for web traffic must not capture the bench.
        ("grpc.enable_http_proxy", 0),
        # A step that was sent twice would be handled twice.
        ("grpc.enable_retries", 0),
        # Otherwise a new channel inherits the back-off of an old one to a node that is back by now.
        ("grpc.use_local_subchannel_pool", 1),
        ("grpc.max_receive_message_length", MAX_MESSAGE_BYTES),
    ]
    # With the scheme spelled out, a host called "unix" is still a host.
    target = f"dns:///{address}"
    if tls is None:
        return grpc.insecure_channel(target, options)
    options.append(("grpc.ssl_target_name_override", server_name or address.host))
    return grpc.secure_channel(target, grpc.ssl_channel_credentials(tls.ca, tls.key, tls.cert), options)
