"""This checkout's speed beside that of an earlier release: python benchmarks/released.py [PART...].

Both run the cases of that release, one after the other, with traces and with whatever standing rules they
have. Every time is that of the whole command, start-up included. The processor time includes that of the
nodes, which Windows does not report. Exits 1 if a target is missed.

The targets are for speed, which is simulated time over wall time. But a run of today also stands still
for a minute while its mobile registers, which costs next to nothing and flatters that ratio. So the ratio
of the wall times for the same cases is held against the target too, without deciding the exit status.
"""

import argparse
import contextlib
import io
import json
import os
import platform
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from long_run import LONG_RUN

RELEASE = "50ce3e3"
ROOT = Path(__file__).resolve().parents[1]
COMMAND = [sys.executable, "-P", "-m", "etcs_orchestrator"]


@dataclass
class Measured:
    runs: int
    passed: int
    simulated_s: float
    wall_s: float
    cpu_s: float

    @property
    def speed(self) -> float:
        return self.simulated_s / self.wall_s

    def __str__(self) -> str:
        return (
            f"{self.passed:4} of {self.runs:4} runs pass, {self.simulated_s:6.0f} s simulated, "
            f"{self.wall_s:6.1f} s wall, {self.speed:5.0f} times real time, {self.cpu_s:6.1f} s CPU"
        )


def children_cpu_s() -> float:
    return os.times().children_user + os.times().children_system


class Checkout:
    def __init__(self, name: str, root: Path, scratch: Path) -> None:
        self.name, self.scratch = name, scratch
        folders = [root / name for name in ("proto", "wire", "faults", "orchestrator")]
        folders += sorted((root / "services").iterdir())
        self.environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, folders))}
        self.environment.pop("ETCS_LAB_NODES", None)
        subprocess.run([sys.executable, "-m", "compileall", "-q", *folders], check=True)

    def cases(self) -> list[dict[str, str]]:
        listed = subprocess.check_output([*COMMAND, "list", "--json"], env=self.environment)
        return [case for case in json.loads(listed)["cases"] if not case["id"].startswith("own.")]

    @contextlib.contextmanager
    def device(self) -> Iterator[list[str]]:
        """The reference EVC as a user's device, which holds one run. Gives the options that name it."""
        command = [*COMMAND, "node", "evc", "--listen", "127.0.0.1:0", "--max-runs", "1"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=self.environment) as node:
            try:
                assert node.stdout
                yield ["--node", f"evc={node.stdout.readline().split()[-1].decode()}"]
            finally:
                node.terminate()

    def run(self, what: list[str], on_device: bool) -> Measured:
        result, traces = self.scratch / "result.json", self.scratch / "traces"
        command = [*COMMAND, "run", *what, "--json", str(result), "--traces", str(traces)]
        cpu_before_s = children_cpu_s()
        with self.device() if on_device else contextlib.nullcontext([]) as options:
            began = time.perf_counter()
            subprocess.run(command + options, stdout=subprocess.DEVNULL, env=self.environment, check=False)
            wall_s = time.perf_counter() - began
        if not result.exists():
            sys.exit(f"{self.name} gave no result")
        runs = json.loads(result.read_text(encoding="utf-8"))["runs"]
        result.unlink()
        shutil.rmtree(traces)
        passed, simulated_s = sum(r["verdict"] == "pass" for r in runs), sum(r["simulated_s"] for r in runs)
        measured = Measured(len(runs), passed, simulated_s, wall_s, children_cpu_s() - cpu_before_s)
        print(f"  {self.name:>13}: {measured}", flush=True)
        return measured


def unpack_release(folder: Path) -> Path:
    archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], capture_output=True, check=False)
    if archive.returncode:
        sys.exit(f"commit {RELEASE} is not in this clone: {archive.stderr.decode().strip()}")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


def compare(then: Measured, now: Measured, target: float) -> bool:
    ratios = {"times real time": now.speed / then.speed, "wall time": then.wall_s / now.wall_s}
    if now.cpu_s:
        ratios["CPU time"] = then.cpu_s / now.cpu_s
    for measure, ratio in ratios.items():
        mark = "ok  " if ratio >= target else "MISS"
        print(f"  {mark} {ratio:.2f} times as fast by {measure} (target: {target})")
    if not (all_pass := (then.passed, now.passed) == (then.runs, now.runs)):
        print("  MISS some runs did not pass")
    return all_pass and ratios["times real time"] >= target


def main() -> None:
    parts = {
        "device": ("The cases for an EVC, on a device that holds one run", 3),
        "drive": ("One long drive on node processes", 2.5),
        "together": ("All cases together on node processes", 1),
    }
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(parts)}; none is all")
    parser.add_argument("--quick", action="store_true", help="every 12th case, and a drive of 5 minutes")
    parser.add_argument("--every-run", action="store_true", help="on the device too, and not every third")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"unknown part {unknown.pop()}")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    met = []
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        release = Checkout(RELEASE, unpack_release(scratch / RELEASE), scratch)
        this = Checkout("this checkout", ROOT, scratch)
        cases = release.cases()[:: 12 if options.quick else 1]
        drive = scratch / "drive.yaml"
        drive.write_text(LONG_RUN.format(minutes=5 if options.quick else 30), encoding="utf-8")
        # On the device, all the runs of the release alone would take over four minutes.
        share = [] if options.quick or options.every_run else ["--shard", "1/3"]
        selections = {
            "device": [*(case["id"] for case in cases if case["under_test"] == "evc"), *share],
            "drive": [str(drive)],
            "together": [case["id"] for case in cases],
        }
        for part in options.parts or parts:
            title, target = parts[part]
            print(title, flush=True)
            then, now = (checkout.run(selections[part], part == "device") for checkout in (release, this))
            met.append(compare(then, now, target))
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
