"""How the time and memory of a journey grow with the length of its line.

Run as `python benchmarks/long_line.py 30 300`, with lengths in kilometres.
Each length gets a process of its own. Needs Linux. A last run drives only the first length of the longest
line, which tells the memory of the journey from that of the line. Exits 1 if the whole of that line takes
over 5 % more.
"""

import argparse
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import yaml

from etcs_orchestrator.campaign import direct
from etcs_orchestrator.engine.run import RunSettings
from etcs_orchestrator.scenario.catalogue import parse_scenario

_MOST_GROWTH = 1.05
_NEUTRAL_SECTION = {"packet": 68, "L_TRACKCOND": 400, "M_TRACKCOND": 9}


def journey(km: int, driven_km: int | None = None) -> str:
    """Level 2 at up to 300 km/h.

    It has a group every kilometre, a signal every 2, a step and a change of speed every 5,
    a handover every 14 and a neutral section every 15.
    """
    signals = [{"at": f"{at} km"} for at in range(2, km + 14, 2)]
    for number, signal in enumerate(signals[6::7]):
        signal["rbc"] = str(8 + number)
    line = {
        "groups": [{"at": f"{at}.5 km"} for at in range(km)],
        "signals": signals,
        "look_ahead": "10 km",
        "limits": [
            {"from": f"{at} km", "speed": f"{280 if at % 10 else 300} km/h"} for at in range(0, km, 5)
        ],
        "announce": [
            {"at": f"{at} km", "packets": _NEUTRAL_SECTION | {"D_TRACKCOND": f"at {at} km"}}
            for at in range(7, km, 15)
        ],
        "speeds": {"from": "0 m", "speed": "permitted", "acceleration": "3 m/s2"},
    }
    steps = [
        {"step": at, "position": f"{at - 1}.5 km", "expect": {"jru": {"message": 6}}}
        for at in range(5, (driven_km or km) + 1, 5)
    ]
    head = {"id": "long-line", "title": f"{km} km", "combinations": {"L2": "FS"}}
    start = {"train": {"max_speed_kmh": 300}, "national_values": {"T_NVCONTACT": 20}}
    never = {"tiu": {"service_brake": "applied"}}
    return yaml.safe_dump(head | {"start": start, "line": line, "steps": steps, "never": never})


def drive(km: int, driven_km: int | None = None) -> tuple[float, float]:
    """The simulated seconds, and the CPU seconds that they took."""
    (variant,) = parse_scenario(journey(km, driven_km), "long-line").variants()
    began = time.process_time()
    result = direct.execute(variant, direct.node_type("evc"), RunSettings())
    if result.verdict != "pass":
        raise RuntimeError(f"{km} km: {result.verdict}: {result.failure}")
    return result.simulated_s, time.process_time() - began


def measure(km: int, driven_km: int) -> tuple[float, float, float]:
    """What `drive` gives, and the peak memory of the process in MB."""
    drive(5)  # Imports and tables are no part of the line.
    return *drive(km, driven_km), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lengths", type=int, nargs="*", default=[30, 300], metavar="KM")
    lengths = sorted(parser.parse_args().lengths)
    if not all(5 <= km <= 550 for km in lengths):
        parser.error("a length is 5 to 550 km, which is as far as this train gets in the 2 h of a run")
    peaks_mb = []
    for km, driven_km in dict.fromkeys([*zip(lengths, lengths, strict=True), (max(lengths), lengths[0])]):
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            simulated_s, cpu_s, peak_mb = pool.submit(measure, km, driven_km).result()
        peaks_mb.append(peak_mb)
        print(
            f"{driven_km:3} km of a line of {km:3}: {simulated_s:4.0f} s in {cpu_s:4.1f} CPU-s, "
            f"{1000 * cpu_s / driven_km:3.0f} ms a km; "
            f"peak memory {peak_mb:.1f} MB ({peak_mb / peaks_mb[0] - 1:+.1%})",
            flush=True,
        )
    sys.exit(max(peaks_mb) > _MOST_GROWTH * peaks_mb[-1])


if __name__ == "__main__":
    main()
