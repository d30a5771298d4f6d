"""Many clients submit campaigns to one server on loopback. Is any lost, and does memory stay flat?

Starts a server of its own with local node processes, and exits 1 if something is lost. Linux only.
"""

import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote

import httpx

MOST_PER_CLIENT = 5_000


@dataclass
class Tally:
    accepted: list[str] = field(default_factory=list)
    submit_ms: list[float] = field(default_factory=list)
    troubles: list[str] = field(default_factory=list)


def resident_mb(pid: int) -> float:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 1e6


def children(pid: int) -> list[int]:
    listed = subprocess.run(["ps", "-o", "pid=", "--ppid", str(pid)], capture_output=True, text=True).stdout
    return [child for child in map(int, listed.split()) if Path(f"/proc/{child}").exists()]


def client(url: str, select: list[str], deadline: float, tally: Tally) -> None:
    """Submits, follows the events to the end, fetches the result and a trace; and again."""
    with httpx.Client(base_url=f"{url}/v1/campaigns", timeout=120, trust_env=False) as http:
        for _ in range(MOST_PER_CLIENT):
            if (began := time.monotonic()) > deadline:
                return
            answer = http.post(f"{url}/v1/campaigns", json={"select": select})
            if answer.status_code == 429:
                time.sleep(1)
                continue
            campaign = answer.raise_for_status().json()
            tally.submit_ms.append(1000 * (time.monotonic() - began))
            tally.accepted.append(campaign["id"])
            told = http.get(f"/{campaign['id']}/events").text.count("event: run\n")
            runs = http.get(f"/{campaign['id']}").json()["runs"]
            if not told == len(runs) == campaign["planned"]:
                tally.troubles.append(
                    f"{campaign['id']}: {told} events, {len(runs)} of {campaign['planned']} runs"
                )
            elif not http.get(f"/{campaign['id']}/runs/{quote(runs[0]['id'])}/trace").is_success:
                tally.troubles.append(f"{campaign['id']}: no trace")


def audit(url: str, tally: Tally) -> int:
    """Holds the server's list against what it accepted, and gives the number of runs."""
    listed = []
    with httpx.Client(timeout=120, trust_env=False) as http:
        for offset in range(0, len(tally.accepted) + 1, 500):
            listed += http.get(f"{url}/v1/campaigns", params={"limit": 500, "offset": offset}).json()["items"]
    if Counter(item["id"] for item in listed) != Counter(tally.accepted):
        tally.troubles.append(f"{len(tally.accepted)} campaigns accepted, but others listed: {len(listed)}")
    for item in listed:
        if item["state"] != "finished" or item["counts"]["pass"] != item["planned"]:
            tally.troubles.append(f"{item['id']}: {item['state']}, {item['counts']}")
    return sum(item["planned"] for item in listed)


def load(url: str, pid: int, options: argparse.Namespace) -> int:
    tally, began = Tally(), time.monotonic()
    print("  time  campaigns  server MB  nodes MB")
    with ThreadPoolExecutor(options.clients) as pool:
        deadline = began + options.seconds
        clients = [pool.submit(client, url, options.select, deadline, tally) for _ in range(options.clients)]
        busy = True
        while busy:
            busy = bool(wait(clients, timeout=options.seconds / 12).not_done)
            nodes = sum(map(resident_mb, children(pid)))
            print(
                f"{time.monotonic() - began:5.0f}s {len(tally.accepted):10} "
                f"{resident_mb(pid):10.1f} {nodes:9.1f}"
            )
    tally.troubles += [repr(each.exception()) for each in clients if each.exception()]
    runs = audit(url, tally)
    print(
        f"{options.clients} clients: {len(tally.accepted)} campaigns, {runs} runs, "
        f"{len(tally.troubles)} lost or wrong"
    )
    print(
        f"submitting: median {statistics.median(tally.submit_ms):.0f} ms, most {max(tally.submit_ms):.0f} ms"
    )
    for trouble in tally.troubles[:20]:
        print(trouble)
    return 1 if tally.troubles else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clients", type=int, default=20)
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--select", nargs="+", default=["5100400.1", "9a.1.0"], help="each campaign's cases")
    options = parser.parse_args()
    variables = {name: value for name, value in os.environ.items() if not name.startswith("ETCS_LAB_")}
    with tempfile.TemporaryDirectory(prefix="etcs-load-") as data:
        command = [sys.executable, "-m", "etcs_orchestrator", "serve", "--port", "0", "--data", data]
        with subprocess.Popen(command, env=variables, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout
                found = re.search(r"http://\S+", server.stdout.readline())
                return load(found[0], server.pid, options) if found else 2
            finally:
                server.terminate()


if __name__ == "__main__":
    sys.exit(main())
