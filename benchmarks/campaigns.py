"""Speed and memory of campaigns, as users start them: python benchmarks/campaigns.py [PART...].

Every time is that of the whole command, start-up included, with traces on. Needs Linux, for /proc.
Exits 1 if a target is missed.
"""

import argparse
import contextlib
import hashlib
import json
import os
import platform
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from long_run import LONG_RUN

from etcs_orchestrator.scenario.catalogue import Scenario, builtin, select

COMMAND = [sys.executable, "-m", "etcs_orchestrator"]
ONE_CASE = "5100400.7"
RADIO_MESSAGE = "9B02800000000000FFFF"  # Message 155, initiation of a communication session.
MAX_RSS_MB = 300
ROOT = Path(__file__).resolve().parents[1]


@dataclass
class Measured:
    wall_s: float
    peaks_mb: dict[str, float]  # By the job of the process.
    result: dict[str, Any]
    traces: str  # One digest over all their names and bytes.

    @property
    def simulated_s(self) -> float:
        return float(sum(run["simulated_s"] for run in self.result["runs"]))

    @property
    def peak_mb(self) -> float:
        return max(self.peaks_mb.values())

    def __str__(self) -> str:
        peaks = ", ".join(f"{name} {size:.0f}" for name, size in self.peaks_mb.items())
        return (
            f"{len(self.result['runs'])} runs, {self.simulated_s:.0f} s simulated in {self.wall_s:.1f} s "
            f"({self.simulated_s / self.wall_s:.0f} times real time)\n      peak MB: {peaks}"
        )


def watch_memory(pid: int, peaks_mb: dict[str, float], stop: threading.Event) -> None:
    while not stop.wait(0.2):
        with contextlib.suppress(OSError):
            for each in [str(pid), *Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]:
                command = Path(f"/proc/{each}/cmdline").read_text().split("\0")
                # A node's fifth word is its kind. A child caught as it starts still looks like its parent.
                name = "command" if "run" in command else " ".join(command[4:5]) or "worker"
                if peak := re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{each}/status").read_text()):
                    peaks_mb[name] = max(peaks_mb.get(name, 0), int(peak[1]) * 1024 / 1e6)


def median_s(arguments: str, environment: dict[str, str] | None = None) -> float:
    """Of seven starts of a command. The first may have caches to fill."""
    times = []
    for _ in range(7):
        began = time.perf_counter()
        subprocess.run([*COMMAND, *arguments.split()], stdout=subprocess.DEVNULL, env=environment, check=True)
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def write_copies(scenarios: list[Scenario], folder: Path, copies: int) -> None:
    folder.mkdir()
    for scenario in scenarios:
        for copy in range(copies):
            name = f"copy{copy}-{scenario.id}"
            text = re.sub(r"(?m)^id:.*$", f"id: {name}", scenario.text, count=1)
            (folder / f"{name}.yaml").write_text(text, encoding="utf-8")


class Benchmark:
    def __init__(self, what: list[str], scratch: Path, minutes: int) -> None:
        self.what = what
        self.scratch = scratch
        self.minutes = minutes
        self.missed = False

    def check(self, met: bool, figure: str, target: str) -> None:
        self.missed |= not met
        print(f"  {'ok  ' if met else 'MISS'}  {figure}  (target: {target})", flush=True)

    def run(self, label: str, *arguments: str) -> Measured:
        result_file, traces = self.scratch / "result.json", self.scratch / "traces"
        command = [*COMMAND, "run", *arguments, "--json", str(result_file), "--traces", str(traces)]
        peaks_mb: dict[str, float] = {}
        stop = threading.Event()
        began = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        watcher = threading.Thread(target=watch_memory, args=(process.pid, peaks_mb, stop), daemon=True)
        watcher.start()
        _, status, usage = os.wait4(process.pid, 0)
        wall_s = time.perf_counter() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        stop.set()
        watcher.join()
        # Sampling can miss a late peak; the kernel's own figure covers the command and its children.
        peaks_mb["largest"] = usage.ru_maxrss * 1024 / 1e6
        if not result_file.exists():
            sys.exit(f"{' '.join(command)} exited {process.returncode} without a result")
        digest = hashlib.sha256()
        for path in sorted(traces.iterdir()):
            with path.open("rb") as file:
                digest.update(path.name.encode() + hashlib.file_digest(file, "sha256").digest())
        measured = Measured(wall_s, peaks_mb, json.loads(result_file.read_text()), digest.hexdigest())
        shutil.rmtree(traces)
        result_file.unlink()
        print(f"    {label}: {measured}", flush=True)
        if process.returncode:
            bad = sum(run["verdict"] != "pass" for run in measured.result["runs"])
            self.check(False, f"{bad} runs did not pass", "all pass")
        return measured

    @cached_property
    def over_grpc(self) -> Measured:
        return self.run("over gRPC", *self.what)

    def catalogue(self) -> None:
        grpc, inside = self.over_grpc, self.run("in process", *self.what, "--in-process")
        ratio = grpc.simulated_s / grpc.wall_s
        self.check(ratio >= 300, f"{ratio:.0f} times real time over gRPC", "300 or more")
        self.check(grpc.wall_s <= 60, f"{grpc.wall_s:.1f} s over gRPC", "60 s or less")
        factor = grpc.wall_s / inside.wall_s
        self.check(factor <= 2, f"{factor:.2f} times as long as in process", "2 or less")
        self.check(grpc.traces == inside.traces, "traces over gRPC and in process", "identical")

    def jobs(self) -> None:
        digests = {self.over_grpc.traces}
        for arguments in (["--jobs", "1"], ["--jobs", "2"], ["--jobs", "1", "--in-process"]):
            digests.add(self.run(" ".join(arguments), *self.what, *arguments).traces)
        self.check(len(digests) == 1, "traces whatever the jobs", "identical")

    def cold(self) -> None:
        limits_s = {f"run {ONE_CASE}": 2, "--help": 0.5, "list": 0.5, f"decode radio {RADIO_MESSAGE}": 0.5}
        for arguments, limit_s in limits_s.items():
            median = median_s(arguments)
            self.check(
                median <= limit_s, f"etcs-lab {arguments}: median {median:.2f} s", f"{limit_s} s or less"
            )

    def shelf(self) -> None:
        """A copy of the lab that ships ten times as many cases."""
        root = self.scratch / "lab"
        for name in ("orchestrator", "scenarios"):
            shutil.copytree(ROOT / name, root / name)
        write_copies(builtin(), root / "scenarios" / "copies", 9)
        path = os.pathsep.join(filter(None, (str(root / "orchestrator"), os.environ.get("PYTHONPATH"))))
        for arguments in (f"run {ONE_CASE}", f"list {ONE_CASE}", "list 5100400.*", "list"):
            once, tenfold = median_s(arguments), median_s(arguments, os.environ | {"PYTHONPATH": path})
            # The whole list has ten times as many lines to print.
            limit = 2 if arguments == "list" else 1.25
            figure = f"etcs-lab {arguments}: {once:.2f} s, and {tenfold:.2f} s with ten times the catalogue"
            self.check(tenfold <= limit * once, figure, f"at most {limit} times as long")

    def tenfold(self) -> None:
        folder = self.scratch / "tenfold"
        write_copies(select(self.what), folder, 10)
        # With the same jobs, or the larger campaign would have more runs under way at once.
        jobs = "--jobs", "2"
        once, tenfold = self.run("once", *self.what, *jobs), self.run("ten times over", str(folder), *jobs)
        factor = tenfold.wall_s / once.wall_s
        self.check(factor <= 11, f"{factor:.1f} times as long", "11 or less")
        peak_mb = tenfold.peak_mb
        self.check(peak_mb <= MAX_RSS_MB, f"largest process {peak_mb:.0f} MB", f"{MAX_RSS_MB} MB or less")
        more_runs = len(tenfold.result["runs"]) - len(once.result["runs"])
        growth_kb = 1000 * (tenfold.peaks_mb["command"] - once.peaks_mb["command"]) / more_runs
        self.check(growth_kb <= 5, f"the command grows by {growth_kb:.1f} kB for each run", "5 kB or less")

    def hour(self) -> None:
        measured = []
        for minutes in (self.minutes / 4, self.minutes):
            scenario = self.scratch / "long-run.yaml"
            scenario.write_text(LONG_RUN.format(minutes=minutes))
            measured.append(self.run(f"{minutes:g} minutes", str(scenario)))
        quarter, whole = measured
        factor = whole.wall_s / quarter.wall_s
        self.check(factor <= 4.4, f"four times the duration takes {factor:.1f} times as long", "4.4 or less")
        growth_mb = max(size - quarter.peaks_mb.get(name, size) for name, size in whole.peaks_mb.items())
        self.check(growth_mb <= 5, f"no process grows by more than {growth_mb:.1f} MB", "5 MB or less")

    def realtime(self) -> None:
        late = self.run("in real time", ONE_CASE, "5100400.1", "--realtime").result["lateness"]
        figure = (
            f"{late['cycles']} cycles: median {late['median_ms']} ms late, "
            f"99 % within {late['p99_ms']} ms, worst {late['max_ms']} ms"
        )
        self.check(late["p99_ms"] <= 20, figure, "99 % within 20 ms")


PARTS = ("cold", "shelf", "catalogue", "jobs", "tenfold", "hour", "realtime")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}; none is all")
    parser.add_argument("--select", action="append", default=[], help="cases in place of the catalogue")
    parser.add_argument("--minutes", type=int, default=60, help="simulated minutes of the long run")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"unknown part {unknown.pop()}")
    cores, load = len(os.sched_getaffinity(0)), os.getloadavg()[0]
    print(f"{cores} cores, {platform.machine()}, Python {platform.python_version()}, load {load:.1f}")
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(options.select, Path(scratch), options.minutes)
        for part in options.parts or PARTS:
            print(part, flush=True)
            getattr(benchmark, part)()
    sys.exit(benchmark.missed)


if __name__ == "__main__":
    main()
