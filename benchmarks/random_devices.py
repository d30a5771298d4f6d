"""Run the catalogue on conforming EVCs drawn at random: python benchmarks/random_devices.py [SEEDS]."""

import argparse
import sys

from etcs_faults import random_variant
from etcs_orchestrator.bench import Bench
from etcs_orchestrator.bench.config import LabConfig
from etcs_orchestrator.campaign.runner import Options, run_campaign
from etcs_orchestrator.scenario.catalogue import builtin


def measure(seed: int, every: int, jobs: int | None) -> int:
    """Print the figures of one device, and return how many of its runs did not pass."""
    device = random_variant(seed)
    cases = [scenario for scenario in builtin() if scenario.under_test == "evc"]
    runs = [run for scenario in cases for run in scenario.variants()]
    with Bench(LabConfig(), in_process=True, fault=device.name) as bench:
        result = run_campaign(runs[seed % every :: every], bench, Options(seed=seed, jobs=jobs))
    wrong = [run for run in result.runs if run.verdict != "pass"]
    print(
        f"{device.name}: {len(result.runs) - len(wrong)} of {len(result.runs)} runs pass, "
        f"{len(result.left_out)} left out, in {result.wall_s:.0f} s\n  {device.description}",
        flush=True,
    )
    for run in wrong:
        print(f"  {run.verdict.upper()} {run.id}: {run.failure}")
    return len(wrong)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seeds", type=int, nargs="?", default=10, help="how many devices")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth run only")
    parser.add_argument("--jobs", type=int)
    given = parser.parse_args()
    if given.seeds < 1 or given.every < 1 or given.first < 0:
        parser.error("seeds and --every are at least 1, and --first at least 0")
    seeds = range(given.first, given.first + given.seeds)
    if wrong := sum(measure(seed, given.every, given.jobs) for seed in seeds):
        sys.exit(f"{wrong} runs of conforming devices did not pass")


if __name__ == "__main__":
    main()
