"""The record of every frame of a run, written out as it grows."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter
from pathlib import Path
from typing import Any

import orjson

from etcs_orchestrator.text.typed import to_data
from etcs_proto.v1 import node_pb2 as pb

INTERFACES = {
    "power": "TIU", "balise": "BTM", "loop": "LTM", "radio": "RTM", "prof": "PROF", "jru": "JRU",
    "driver": "DMI", "display": "DMI", "speedometer": "DMI", "train_inputs": "TIU", "train_commands": "TIU",
    "odometry": "ODO", "motion": "ODO", "train_order": "ODO", "track_order": "BTM", "rbc_order": "RTM",
    "stm_order": "PROF", "coverage": "RTM", "national": "PROF",
}  # fmt: skip
CODECS = {"balise": "balise", "loop": "loop", "radio": "radio", "prof": "stm", "jru": "jru"}

by_time = attrgetter("t_ms")

_FLUSH_BYTES = 1 << 16
# Nine lines in ten are one of these two, so they skip the general path.
_HEAD = b'{"seq":%d,"t_ms":%d,"phase":"%b","interface":"ODO","source":"odometry",'
_MOTION = _HEAD + (
    b'"target":"balise","data":{"motion":{"front_mm":%d,"speed_mm_s":%d,"antenna_mm":%d,'
    b'"antenna_before_mm":%d}}}\n'
)
_ODOMETRY = _HEAD + (
    b'"target":"evc","data":{"odometry":{"distance_mm":%d,"doubt_minus_mm":%d,"doubt_plus_mm":%d,'
    b'"speed_mm_s":%d,"speed_doubt_mm_s":%d}}}\n'
)


@dataclass(slots=True)
class Event:
    """One frame on its way from one node to another."""

    t_ms: int
    kind: str  # The name of the frame's payload.
    source: str
    target: str
    frame: pb.Frame
    fault: str | None = None  # The link fault that hit it.
    delivered: bool = True
    repeat: bool = False  # A further copy of a multicast.
    seq: int = 0
    data: dict[str, Any] | None = None

    @property
    def payload(self) -> Any:
        return getattr(self.frame, self.kind)

    def as_data(self) -> dict[str, Any]:
        if self.data is None:
            self.data = to_data(self.payload)
        return self.data


def _line(event: Event, phase: str) -> bytes:
    line: dict[str, Any] = {
        "seq": event.seq,
        "t_ms": event.t_ms,
        "phase": phase,
        "interface": INTERFACES[event.kind],
        "source": event.source,
        "target": event.target,
    }
    payload = event.payload
    if event.kind in CODECS and payload.data:
        shaped = event.kind == "balise" and payload.shaped_bits
        line["kind"] = "shaped" if shaped else CODECS[event.kind]
        line["hex"] = payload.data.hex().upper()
        if shaped or event.kind in ("radio", "prof", "loop"):
            line["link"] = {name: value for name, value in event.as_data().items() if name != "data"}
    else:
        line["data"] = {event.kind: event.as_data()}
    if event.fault:
        line["fault"] = event.fault
    return orjson.dumps(line, option=orjson.OPT_APPEND_NEWLINE)


class Trace:
    def __init__(self, path: Path | None, listener: Callable[[Event], None] | None = None) -> None:
        self._listener = listener
        self.phase = "setup"
        self._path = path
        self._lines = bytearray()
        self._seq = 0
        self._started = False

    def record(self, event: Event) -> None:
        self._seq = event.seq = self._seq + 1
        if self._listener:
            self._listener(event)
        if self._path is None:
            return
        if event.kind == "motion":
            m = event.frame.motion
            numbers = (m.front_mm, m.speed_mm_s, m.antenna_mm, m.antenna_before_mm)
            line = _MOTION % (event.seq, event.t_ms, self.phase.encode(), *numbers)
        elif event.kind == "odometry" and event.source == "odometry" and not event.fault:
            o = event.frame.odometry
            readings = (o.distance_mm, o.doubt_minus_mm, o.doubt_plus_mm, o.speed_mm_s, o.speed_doubt_mm_s)
            line = _ODOMETRY % (event.seq, event.t_ms, self.phase.encode(), *readings)
        else:
            line = _line(event, self.phase)
        self._lines += line
        if len(self._lines) >= _FLUSH_BYTES:
            self.flush()

    def flush(self) -> None:
        """The file is open only while written, since hundreds of runs may be under way."""
        if self._path is None:
            return
        if not self._started:
            self._path.parent.mkdir(parents=True, exist_ok=True)
        with self._path.open("ab" if self._started else "wb") as file:
            file.write(self._lines)
        self._started = True
        self._lines.clear()
