"""`node`: serves a reference node, or a program that speaks JSON lines."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from etcs_orchestrator import __version__
from etcs_orchestrator.cli.terminal import say
from etcs_orchestrator.text.errors import InputError


def _is_loopback(host: str) -> bool:
    from ipaddress import ip_address

    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def node(
    kind: Annotated[str, Argument(metavar="KIND", help="evc, rbc, stm, balise or odometry.")],
    listen: Annotated[str, Option(metavar="HOST:PORT", help="Port 0 takes a free one.")] = "127.0.0.1:50051",
    command: Annotated[
        str | None,
        Option("--exec", metavar="COMMAND", help="Serve this program, which reads and writes JSON lines."),
    ] = None,
    name: Annotated[str, Option(metavar="TEXT", help="With --exec: the product's name, for reports.")] = "",
    version: Annotated[str, Option(metavar="TEXT", help="With --exec: its version.")] = "",
    takes_orders: Annotated[
        bool, Option("--takes-orders", help="With --exec: the STM is an emulator that obeys orders.")
    ] = False,
    fault: Annotated[
        str | None, Option(metavar="NAME", help="Serve this faulty or conforming variant.")
    ] = None,
    max_runs: Annotated[
        int | None,
        Option(
            metavar="N",
            min=1,
            max=1_000_000,
            help="Runs held at once; a real device holds 1. With --exec, 4 by default.",
        ),
    ] = None,
    ca: Annotated[
        Path | None,
        Option(
            metavar="FILE", envvar="ETCS_LAB_NODE_CA", help="Mutual TLS: the authority that signs the lab."
        ),
    ] = None,
    cert: Annotated[
        Path | None, Option(metavar="FILE", envvar="ETCS_LAB_NODE_CERT", help="This node's certificate.")
    ] = None,
    key: Annotated[Path | None, Option(metavar="FILE", envvar="ETCS_LAB_NODE_KEY", help="Its key.")] = None,
) -> None:
    """Serve one node over gRPC: a reference node or, with --exec, a program of your own."""
    from etcs_node import NodeType
    from etcs_node.host import Host
    from etcs_node.programs import DEFAULT_PROCESSES, MAX_PROCESSES, Program
    from etcs_node.runs import MAX_RUNS
    from etcs_node.transport import Address, Tls
    from etcs_orchestrator.bench import reference

    kind = reference.parse_kind(kind)
    node_type: NodeType | Program
    if command is None:
        if name or version or takes_orders:
            raise InputError("--name, --version and --takes-orders go with --exec")
        node_type, version = reference.node_type(kind, fault), __version__
    elif fault is not None:
        raise InputError("--fault names a variant of a reference node, so it cannot go with --exec")
    elif (max_runs := max_runs or DEFAULT_PROCESSES) > MAX_PROCESSES:
        raise InputError(f"--max-runs: each run of --exec is a process, and the limit is {MAX_PROCESSES}")
    else:
        try:
            node_type = Program.find(kind, command, Path(), name=name, takes_orders=takes_orders)
        except ValueError as error:
            raise InputError(f"--exec: {error}") from None
    try:
        address = Address.parse(listen, any_port=True)
        tls = Tls.read(ca, cert, key)
        host = Host(node_type, address, version=version, max_runs=max_runs or MAX_RUNS, tls=tls)
    except (ValueError, OSError) as error:
        raise InputError(str(error)) from None
    if tls is None and not _is_loopback(address.host):
        say(
            "warning: without --ca, --cert and --key, anyone who reaches this port can use the node", err=True
        )
    security = " with mutual TLS" if tls else ""
    host.serve_until_signalled(lambda: say(f"{node_type.kind} node listening{security} on {host.address}"))
