"""`python -m etcs_node.probe HOST:PORT` exits 0 if the node there is serving, and 1 if not."""

import sys

import grpc

from etcs_node.transport import Address, Tls, channel

_SERVING = b"\x08\x01"  # HealthCheckResponse(status=SERVING); its stubs would only cost start-up time.


def main(arguments: list[str]) -> int:
    if len(arguments) != 1:
        print("usage: python -m etcs_node.probe HOST:PORT", file=sys.stderr)
        return 1
    try:
        with channel(Address.parse(arguments[0]), Tls.from_environment()) as node:
            check: grpc.UnaryUnaryMultiCallable[bytes, bytes] = node.unary_unary(
                "/grpc.health.v1.Health/Check"
            )
            answer = check(b"", timeout=3)
    except ValueError as error:
        print(error, file=sys.stderr)
        return 1
    except grpc.RpcError as error:
        print(f"{arguments[0]}: {error.details()}", file=sys.stderr)
        return 1
    return 0 if answer == _SERVING else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
