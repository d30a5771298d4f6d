"""`pytest --etcs WHAT` makes each run a test. Without that option, nothing of the lab is loaded."""

from pathlib import Path
from typing import Any

import pytest

# Those of `etcs-lab run`, under the same names.
_OPTIONS: dict[str, dict[str, Any]] = {
    "level": {"action": "append", "metavar": "LEVEL", "help": "Only this level, such as L2; repeatable."},
    "mode": {"action": "append", "metavar": "MODE", "help": "Only this mode, such as FS; repeatable."},
    "shard": {"metavar": "I/N", "help": "Only the I-th of N even parts."},
    "node": {"action": "append", "metavar": "KIND=HOST:PORT", "help": "Use this node; repeatable."},
    "lab": {"type": Path, "metavar": "FILE", "help": "Lab file: node addresses, TLS, profile."},
    "profile": {"type": Path, "metavar": "FILE", "help": "Device profile."},
    "baseline": {"type": Path, "metavar": "RESULT.json", "help": "Its failures are expected ones (xfail)."},
    "traces": {"type": Path, "metavar": "DIR", "help": "Write the trace of each run here."},
    "seed": {"type": int, "metavar": "N", "help": "Fixes the odometry error; 0 by default."},
    "jobs": {"type": int, "metavar": "N", "help": "Worker processes of the lab."},
    "fault": {"metavar": "NAME", "help": "Test this variant of a reference device."},
    "in_process": {"action": "store_true", "help": "Reference nodes without gRPC."},
    "realtime": {"action": "store_true", "help": "Pace the cycles to the wall clock."},
    "shaped": {"action": "store_true", "help": "Balises send SUBSET-036 air-gap telegrams."},
    "server": {"metavar": "URL", "help": "Run on this etcs-lab service."},
    "ca": {"type": Path, "metavar": "FILE", "help": "The authority that signs that service."},
}


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("etcs", "ERTMS/ETCS test cases (etcs-lab)")
    group.addoption(
        "--etcs",
        action="append",
        metavar="WHAT",
        help="Make each run of this a test: a case id, a glob, a scenario file or a folder; repeatable.",
    )
    for name, settings in _OPTIONS.items():
        group.addoption(f"--etcs-{name.replace('_', '-')}", default=None, **settings)


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "etcs: a run of an ERTMS/ETCS test case, made by --etcs")
    if what := config.getoption("etcs"):
        from etcs_lab.pytest_runs import Runs

        given = {name: config.getoption(f"etcs_{name}") for name in _OPTIONS}
        options = {name: value for name, value in given.items() if value is not None}
        config.pluginmanager.register(Runs(what, options), "etcs-runs")
