"""Nodes, certificates and commands for the tests of the bench and of the command line."""

import contextlib
import os
import socket
import subprocess
import time
from dataclasses import replace
from pathlib import Path

import trustme

from etcs_node.host import Host
from etcs_orchestrator.bench.reference import node_type
from tests.commands import COMMAND

EVC_CASE = "5100400.7"  # L0: UN and SB.
STM_CASE = "9a.1.0"


def certificates(folder, *names):
    authority = trustme.CA()
    leaf = authority.issue_cert(*(names or ["127.0.0.1"]))
    folder.mkdir(exist_ok=True)
    files = {name: folder / f"{name}.pem" for name in ("ca", "cert", "key")}
    authority.cert_pem.write_to_path(files["ca"])
    leaf.cert_chain_pems[0].write_to_path(files["cert"])
    leaf.private_key_pem.write_to_path(files["key"])
    return files


@contextlib.contextmanager
def node_process(kind, *arguments, listen="127.0.0.1:0"):
    """`etcs-lab node`, with its address as an attribute."""
    command = [*COMMAND, "node", kind, "--listen", listen, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            process.address = process.stdout.readline().split()[-1]
            yield process
        finally:
            process.kill()


@contextlib.contextmanager
def closed_port():
    """An address that is ours, and where nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{held.getsockname()[1]}"


class Watched(Host):
    """A reference node in this process. It calls `before_step(now_ms, inputs)`, and counts its runs."""

    def __init__(self, kind, before_step=None, *, host=None, **changes):
        reference = node_type(kind)
        self.opened = 0

        class Wrapped:
            def __init__(run, config):
                self.opened += 1
                run.node = reference.open(config)

            def step(run, now_ms, inputs):
                if before_step:
                    before_step(now_ms, inputs)
                outcome = run.node.step(now_ms, inputs)
                return outcome._replace(outputs=self.alter(outcome.outputs))

        super().__init__(replace(reference, open=Wrapped, **changes), **{"version": "1"} | (host or {}))
        self.at = str(self.address)

    def alter(self, outputs):
        return outputs


def _stat(pid):
    with contextlib.suppress(OSError):
        state, parent = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[:2]
        return state, int(parent)
    return "X", 0


def children(pid):
    return [int(name) for name in os.listdir("/proc") if name.isdigit() and _stat(name)[1] == pid]


def survivors(pids, timeout_s=10):
    deadline = time.monotonic() + timeout_s
    while (alive := [pid for pid in pids if _stat(pid)[0] not in "ZX"]) and time.monotonic() < deadline:
        time.sleep(0.05)
    return alive
