"""A campaign as a user orders it. `etcs-lab run`, `etcs_lab.run` and the pytest plugin all come this way."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from etcs_orchestrator.text.errors import InputError

MAX_SEED = 2**63 - 1
MAX_JOBS = 64
MAX_RECORD_CHARACTERS = 200


@dataclass(frozen=True, kw_only=True)
class Order:
    """The arguments of `run`, under the names of its options."""

    what: Sequence[str] = ()
    level: Sequence[str] = ()
    mode: Sequence[str] = ()
    shard: str | None = None
    rerun_failed: Path | None = None
    allow_changes: bool = False
    baseline: Path | None = None
    json: Path | None = None
    junit: Path | None = None
    html: Path | None = None
    traces: Path | None = None
    name: str = ""
    operator: str = ""
    serial_number: str = ""
    seed: int | None = None
    jobs: int | None = None
    in_process: bool = False
    realtime: bool = False
    node: Sequence[str] = ()
    lab: Path | None = None
    profile: Path | None = None
    fault: str | None = None
    shaped: bool = False
    server: str | None = None
    ca: Path | None = None

    def __post_init__(self) -> None:
        of_the_bench = {
            "--jobs": self.jobs,
            "--in-process": self.in_process,
            "--realtime": self.realtime,
            "--node": self.node,
            "--lab": self.lab,
            "--profile": self.profile,
            "--fault": self.fault is not None,
            "--shaped": self.shaped,
        }
        if self.server is not None and (given := [option for option, value in of_the_bench.items() if value]):
            raise InputError(f"{', '.join(given)} cannot go with --server: the service sets up its own bench")
        if self.ca and self.server is None:
            raise InputError("--ca goes with --server; for TLS to nodes, use the tls section of a lab file")
        if self.allow_changes and not self.rerun_failed:
            raise InputError("--allow-changes goes with --rerun-failed")
        for option, number, low, top in (("seed", self.seed, 0, MAX_SEED), ("jobs", self.jobs, 1, MAX_JOBS)):
            if number is not None and not (type(number) is int and low <= number <= top):
                raise InputError(f"--{option}: {number!r} is not a whole number from {low} to {top}")
        for key, text in self.record.items():
            option = f"--{key.replace('_', '-')}"
            if len(text) > MAX_RECORD_CHARACTERS:
                raise InputError(f"{option}: longer than the limit of {MAX_RECORD_CHARACTERS} characters")
            # Python keeps such bytes of an argument as surrogates, which no result file can hold.
            if any("\ud800" <= character <= "\udfff" for character in text):
                raise InputError(f"{option}: it holds bytes that are no text in the encoding of this system")

    @property
    def record(self) -> dict[str, str]:
        """What was given for the head of the test record."""
        given = {"name": self.name, "operator": self.operator, "serial_number": self.serial_number}
        return {key: text for key, text in given.items() if text}
