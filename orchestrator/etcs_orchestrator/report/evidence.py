"""A run's trace as the page shows it. Motion and odometry are thinned; all other frames are kept."""

import codecs
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

import orjson

from etcs_node import CYCLE_MS
from etcs_orchestrator.report.layouts import Layouts
from etcs_orchestrator.results import RunResult
from etcs_orchestrator.text.names import SYSTEM_VERSIONS
from etcs_wire import WireError, decode
from etcs_wire.sessions import SessionVersions, far_end

Frame = dict[str, Any]

_SPEED_STEP_MM_S = 500  # Under 2 km/h, so that a curve of speed over distance stays smooth.
_ROUNDING_MM_S = 1
_HEAD = {"interface", "source", "target"}
_RADIO_RECORDS = ("05", "08", "09", "0A")


class _Journey:
    """The train's motion as (time, front end, speed), with points only where the curve bends."""

    def __init__(self) -> None:
        self.now = (0, 0, 0)
        self._points = [self.now]
        self._change = 0

    def move(self, t_ms: int, front_mm: int, speed_mm_s: int) -> None:
        if t_ms - self.now[0] > CYCLE_MS:  # A train at rest sends nothing.
            self._keep()
            self.now, self._change = (t_ms - CYCLE_MS, *self.now[1:]), 0
        change = speed_mm_s - self.now[2]
        if (
            abs(change - self._change) > _ROUNDING_MM_S
            or abs(speed_mm_s - self._points[-1][2]) > _SPEED_STEP_MM_S
        ):
            self._keep()
        self.now, self._change = (t_ms, front_mm, speed_mm_s), change

    def _keep(self) -> None:
        if self._points[-1] != self.now:
            self._points.append(self.now)

    def points(self) -> list[tuple[int, int, int]]:
        self._keep()
        return self._points


class _Reading:
    def __init__(self, cited: set[int], layouts: Layouts, version: float) -> None:
        self.frames: list[Frame] = []
        self.journey = _Journey()
        self.thinned = 0
        self.set_up = (0, 0)  # The time and the position of its last frame.
        self.damaged: list[int] = []
        self._cited = cited
        self._layouts = layouts
        self._version = version
        self._sessions = SessionVersions(version)

    def read(self, lines: Iterable[bytes]) -> None:
        for number, line in enumerate(lines, 1):
            try:
                self._take(orjson.loads(line.removeprefix(codecs.BOM_UTF8)))
            except (ValueError, LookupError, TypeError, AttributeError):
                if line.strip():
                    self.damaged.append(number)

    def _take(self, frame: Frame) -> None:
        seq, t_ms, data = int(frame["seq"]), int(frame["t_ms"]), frame.get("data", {})
        if motion := data.get("motion"):
            self.journey.move(t_ms, motion["front_mm"], motion["speed_mm_s"])
        if frame["phase"] == "setup":
            self.set_up = t_ms, self.journey.now[1]
        if (motion or "odometry" in data) and seq not in self._cited and "fault" not in frame:
            self.thinned += 1
            return
        if not frame.keys() >= _HEAD:
            raise KeyError
        if not data:
            frame |= self._layouts.read(frame["kind"], frame["hex"], *self._versions(frame))
        _, frame["front_mm"], frame["speed_mm_s"] = self.journey.now
        self.frames.append(frame)

    def _versions(self, frame: Frame) -> tuple[float, float | None]:
        """The system version that the judge read a message by, and that of a radio message inside it."""
        if frame["kind"] == "radio":
            link, data = frame.get("link", {}), bytes.fromhex(frame["hex"])
            rbc = link.get("nid_c", 0), link.get("nid_rbc", 0)
            if frame["source"] == "evc" or frame.get("fault") in (
                None,
                "duplicated",
            ):  # Else it never arrived.
                self._sessions.follow(rbc, data)
            return self._sessions.of(rbc, data), None
        if frame["kind"] != "jru":
            return 2, None
        if frame["hex"][:2].upper() in _RADIO_RECORDS:
            with suppress(WireError):
                record = decode("jru", bytes.fromhex(frame["hex"]))
                return self._version, self._sessions.of(far_end(record), record["data"])
        return self._version, None


def without(why: str) -> dict[str, Any]:
    return {"frames": [], "problems": [why]}


def evidence(run: RunResult, traces: Path | None, layouts: Layouts) -> dict[str, Any]:
    """`problems` says why frames are lacking or in doubt. A bad trace never stops the report."""
    if traces is None or not run.trace:
        return without("This report was made without the run's trace.")
    if Path(run.trace).name != run.trace or "\0" in run.trace:
        return without(f"The trace was not read: '{run.trace}' is not a plain file name.")
    cited = {seq for judged in (*run.steps, *run.conditions) for seq in judged.evidence}
    cited.update(seq for breach in run.breaches for seq in breach.evidence)
    reading = _Reading(cited, layouts, SYSTEM_VERSIONS.get(run.srs, 2))
    try:
        with (traces / run.trace).open("rb") as file:
            reading.read(file)
    except OSError as error:
        return without(f"The trace {run.trace} could not be read: {error.strerror}.")
    problems = []
    if damaged := reading.damaged:
        problems.append(f"Unreadable lines in {run.trace}: {len(damaged)}; the first is line {damaged[0]}.")
    if lacking := cited.difference(frame["seq"] for frame in reading.frames):
        problems.append(f"The trace lacks frame {min(lacking)}: it is cut short, or from another campaign.")
    if reading.frames and reading.frames[-1]["t_ms"] > round(run.simulated_s * 1000):
        problems.append("The trace goes on after the end of the run: it is from another campaign.")
    return {
        "frames": reading.frames,
        "motion": reading.journey.points(),
        "set_up": reading.set_up,
        "thinned": reading.thinned,
        "problems": problems,
    }
