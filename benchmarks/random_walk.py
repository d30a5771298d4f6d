"""Take an EVC on random walks under the standing rules: python benchmarks/random_walk.py [WALKS]."""

import argparse
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))  # The generator is that of the tests.

from etcs_faults import VARIANTS, random_variant
from etcs_orchestrator.scenario.profile import DeviceProfile
from tests.walk.walk import Reach, Walk


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("walks", type=int, nargs="?", default=300)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--length", type=int, default=300, metavar="S", help="simulated seconds of a walk")
    parser.add_argument(
        "--variant", choices=VARIANTS, metavar="NAME", help="a conforming variant; 'random' draws one a walk"
    )
    parser.add_argument("--traces", type=Path, metavar="FOLDER", help="keep the traces there")
    given = parser.parse_args()
    if given.walks < 1 or given.length < 1 or given.first < 0:
        parser.error("walks and --length are at least 1, and --first at least 0")
    if given.traces:
        given.traces.mkdir(parents=True, exist_ok=True)
    reach, wrong, simulated_s = Reach(), 0, 0.0
    for seed in range(given.first, given.first + given.walks):
        variant = random_variant(seed) if given.variant == "random" else VARIANTS.get(given.variant)
        walk = Walk(seed, given.length, variant and DeviceProfile(**variant.profile), given.traces)
        result = walk.on(variant and variant.node_type())
        reach.add(walk.reach())
        wrong, simulated_s = wrong + (result.verdict != "pass"), simulated_s + result.simulated_s
        if result.failure and result.failure.part != "rule":
            print(f"seed {seed}: {result.verdict}: {result.failure}", flush=True)
        for breach in result.breaches:
            print(f"seed {seed}: {breach.rule} at t={breach.t_ms / 1000} s: {breach.message}", flush=True)
    print(
        f"{given.walks - wrong} of {given.walks} walks pass: {simulated_s / 3600:.1f} h simulated "
        f"in {time.process_time():.0f} CPU-seconds, at up to {max(reach.top_kmh)} km/h\n"
        f"levels {' '.join(sorted(reach.levels))}; modes {' '.join(sorted(reach.modes))}"
    )
    sys.exit(bool(wrong))


if __name__ == "__main__":
    main()
