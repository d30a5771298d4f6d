"""Time the SUBSET-036 shaper on seeded random user bits: python benchmarks/shaping.py [COUNT]."""

import argparse
import statistics
import sys
import time
from random import Random

from etcs_wire.shaping import LONG, SHORT, Format, deshape, shape

LONG_MEDIAN_LIMIT_MS = 50


def measure(form: Format, count: int) -> float:
    """Print the figures of one format, and return the median time to shape in milliseconds."""
    random = Random(0)
    shaping, deshaping = [], []
    for _ in range(count):
        user = (random.getrandbits(form.user_bits) << -form.user_bits % 8).to_bytes(form.user_bytes)
        start = time.perf_counter()
        telegram = shape(user, long=form is LONG)
        shaped = time.perf_counter()
        found = deshape(telegram)
        deshaping.append(1000 * (time.perf_counter() - shaped))
        shaping.append(1000 * (shaped - start))
        if found.user != user:
            sys.exit(f"{user.hex()} did not come back")
    median = statistics.median(shaping)
    print(
        f"{form.name:5}  shape: median {median:.1f} ms, worst {max(shaping):.1f} ms"
        f"  deshape: median {statistics.median(deshaping):.2f} ms  ({count} telegrams)"
    )
    return median


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=200)
    count = max(1, parser.parse_args().count)
    measure(SHORT, count)
    if measure(LONG, count) > LONG_MEDIAN_LIMIT_MS:
        sys.exit(f"shaping a long telegram takes more than {LONG_MEDIAN_LIMIT_MS} ms at the median")


if __name__ == "__main__":
    main()
