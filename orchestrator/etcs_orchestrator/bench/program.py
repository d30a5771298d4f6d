"""Run as a module, this serves a program of the lab file while its parent lives."""

import os
import pickle
import sys

from etcs_node.host import Host

if __name__ == "__main__":
    program = pickle.load(sys.stdin.buffer)
    with Host(program, version=program.version, max_runs=program.max_runs, pings=False) as host:
        print(host.address, flush=True)
        # The parent writes no more. Its end of the pipe closes when it goes, even by kill -9.
        sys.stdin.buffer.read()
    os._exit(0)
