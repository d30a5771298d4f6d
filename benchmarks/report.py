"""Size and speed of the whole catalogue's report: python -m benchmarks.report [RESULT.json TRACES].

Without arguments the catalogue is run first. Needs Linux, and chromium with its driver.
Exits 1 if a target is missed.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.browser.chromium import Chromium

COMMAND = [sys.executable, "-m", "etcs_orchestrator"]
REPEATS = 3
# Ends once what the address names has been painted.
SHOW = """
const [hash, done] = arguments;
if (hash) location.hash = hash;
const shown = () => !hash || document.querySelector("#sequence");
const poll = () => requestAnimationFrame(() => (shown() ? setTimeout(done) : poll()));
poll();
"""


def generate(stored: Path, traces: Path, page: Path) -> tuple[float, float]:
    """Seconds and peak megabytes of the whole command."""
    start = time.perf_counter()
    command = [*COMMAND, "report", stored, "--traces", traces, "--html", page]
    _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
    if status:
        sys.exit("the report could not be made")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def time_to_open(browser: Chromium, page: Path, run_id: str) -> tuple[float, float]:
    """Seconds until the overview shows, and from there until a run does."""
    browser.get("about:blank")
    start = time.perf_counter()
    browser.get(page.as_uri())
    browser.execute_async_script(SHOW, "")
    opened = time.perf_counter()
    browser.execute_async_script(SHOW, f"#run={run_id}")
    return opened - start, time.perf_counter() - opened


def measure(stored: Path, traces: Path, page: Path) -> bool:
    runs = json.loads(stored.read_bytes())["runs"]
    longest = max(runs, key=lambda run: (traces / run["trace"]).stat().st_size)["id"]
    made = [generate(stored, traces, page) for _ in range(REPEATS)]
    with Chromium() as browser:
        opened = [time_to_open(browser, page, longest) for _ in range(REPEATS)]
    print(f"{len(runs)} runs, {sum(run['simulated_s'] for run in runs):.0f} s simulated; median of {REPEATS}")
    figures = (
        ("Size", page.stat().st_size / 1e6, "MB", 20),
        ("Time to generate", statistics.median(seconds for seconds, _ in made), "s", 10),
        ("Peak memory to generate", max(megabytes for _, megabytes in made), "MB", 300),
        ("Time to open", statistics.median(first for first, _ in opened), "s", 2),
        ("Time to open the longest run", statistics.median(second for _, second in opened), "s", 2),
    )
    for name, value, unit, limit in figures:
        print(f"{name:30} {value:7.2f} {unit:2}  {'within' if value <= limit else 'OVER'} {limit} {unit}")
    return all(value <= limit for _, value, _, limit in figures)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        stored, traces = map(Path, sys.argv[1:] or (folder / "result.json", folder / "traces"))
        if not sys.argv[1:]:
            command = [*COMMAND, "run", "--json", stored, "--traces", traces]
            subprocess.run(command, stdout=subprocess.DEVNULL, check=False)
        sys.exit(0 if measure(stored, traces, folder / "report.html") else 1)


if __name__ == "__main__":
    main()
