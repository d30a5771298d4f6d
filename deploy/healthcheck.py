#!/usr/bin/env python3
"""The health check of the orchestrator's container, whether it serves HTTP or HTTPS."""

import ssl
import sys
from http.client import HTTPConnection, HTTPException, HTTPSConnection


def healthy(connection: HTTPConnection) -> bool:
    try:
        connection.request("GET", "/healthz")
        return connection.getresponse().status == 200
    except (OSError, HTTPException):
        return False


# The certificate names the outside host, and nothing secret is sent, so it is not verified.
tls = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
tls.check_hostname = False
tls.verify_mode = ssl.CERT_NONE
plain = HTTPConnection("127.0.0.1", 8080, timeout=4)
secure = HTTPSConnection("127.0.0.1", 8080, timeout=4, context=tls)
sys.exit(0 if healthy(plain) or healthy(secure) else 1)
