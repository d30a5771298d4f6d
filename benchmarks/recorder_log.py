"""The time and peak memory of `etcs-lab log` as a recorder's file grows.

Run as `python benchmarks/recorder_log.py 10000 1000000`, with numbers of records. It needs a POSIX system.
Time, place and speed change with every record, one in five has a body that is new, and one in a
thousand is cut short.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from etcs_wire import decode, encode

_GENERAL = "0104E6842800602B0000200394006800D044C4C8CCD000000000000000000000000000499D01D0"
_TELEGRAM = "A0027FB540B1505023A0207D0064457F80"
_SPEEDS = {"M_SDMTYPE": 2, "M_SDMSUPSTAT": 1, "V_PERM": 160, "V_SBI": 165, "V_TARGET": 0, "V_RELEASE": 40}


def records(count: int) -> Iterator[bytes]:
    header = decode("jru", bytes.fromhex(_GENERAL))
    del header["L_MESSAGE"]
    for index in range(count):
        seconds = index // 4
        clock = {"HOUR": seconds // 3600 % 24, "MINUTES": seconds // 60 % 60, "SECONDS": seconds % 60}
        train = {"NID_LRBG": index // 200, "D_LRBG": index % 200 * 9, "V_TRAIN": index // 50 % 300}
        bodies = (
            {"NID_MESSAGE": 1},
            {"NID_MESSAGE": 4, "M_BRAKE_COMMAND_STATE": index % 2},
            {"NID_MESSAGE": 6, "data": _TELEGRAM},
            {"NID_MESSAGE": 11, "M_DRIVERACTIONS": index % 30},
            {"NID_MESSAGE": 20, "D_TARGET": index % 32749} | _SPEEDS,
        )
        data = encode("jru", header | clock | train | bodies[index % 5])
        yield data[:-9] if index % 1000 == 500 else data


def measure(path: Path, *options: str) -> tuple[float, float, int]:
    """CPU seconds, peak MiB and the lines printed."""
    command = [sys.executable, "-m", "etcs_orchestrator", "log", str(path), *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        lines = sum(chunk.count(b"\n") for chunk in iter(lambda: process.stdout.read(1 << 20), b""))
        usage = os.wait4(process.pid, 0)[2]
    return (
        usage.ru_utime + usage.ru_stime,
        usage.ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10)),
        lines,
    )


def main() -> None:
    print(f"{'records':>9}  {'file':<16}{'view':<10}{'CPU s':>7}{'MiB':>7}{'lines':>10}")
    for count in map(int, sys.argv[1:] or ("10000", "1000000")):
        with tempfile.TemporaryDirectory() as folder:
            binary, text = Path(folder, "binary"), Path(folder, "hex on one line")
            with binary.open("wb") as raw, text.open("w", encoding="ascii") as spelt:
                for data in records(count):
                    raw.write(data)
                    spelt.write(data.hex())
            for path, view in ((binary, "timeline"), (binary, "--json"), (text, "--csv")):
                seconds, peak, lines = measure(path, *[view] * view.startswith("--"))
                print(f"{count:9}  {path.name:<16}{view:<10}{seconds:7.1f}{peak:7.0f}{lines:10}", flush=True)


if __name__ == "__main__":
    main()
