"""All that the judge knows of a run: what crossed the interfaces of the device, in order of time.

A channel is a history of sights. A state channel starts with its state before power-on, and gains a sight
at each change. A message channel has a sight for each message: `radio` from the device, `radio_in` to it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from etcs_orchestrator.engine.carrying.trace import CODECS, INTERFACES, Event, by_time
from etcs_orchestrator.engine.problems import Misconduct
from etcs_orchestrator.engine.sight import NEVER
from etcs_orchestrator.engine.sight import Sight as Sight
from etcs_orchestrator.engine.watching.ntc_symbol import ImpliedNtc
from etcs_orchestrator.engine.watching.pages import Paged, Scratch, bisect_right
from etcs_orchestrator.engine.watching.path import Path
from etcs_orchestrator.text.names import LEVEL_SYMBOL, MODE_SYMBOL
from etcs_orchestrator.text.typed import to_data
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record, WireError, decode
from etcs_wire.codes import LEVEL_NAMES, MODE_NAMES, STM_STATE_NAMES
from etcs_wire.sessions import SessionVersions, far_end
from etcs_wire.symbols import symbols_of

CONNECTIONS = ("radio", "control", "tiu", "biu", "jd", "dmi")
_QUOTED_BYTES = 128  # Of a message that does not decode.
_STATE_FRAMES = {"display": "dmi", "speedometer": "speed", "train_commands": "tiu", "train_inputs": "train"}


def _decode(kind: str, data: bytes, version: float, strict: bool) -> Record:
    return decode(kind, data, system_version=version, strict=strict)


# Telegrams and radio messages are bulky once decoded, and would fill a large cache only slowly along a line.
_bulky, _frequent = lru_cache(64)(_decode), lru_cache(768)(_decode)


def decoded(kind: str, data: bytes, version: float, strict: bool) -> Record:
    """Runs begin alike, so about half of all messages have been seen just before. Nobody may change these."""
    return (_frequent if kind in ("jru", "stm") else _bulky)(kind, data, version, strict)


@dataclass(slots=True)
class Message:
    """A bit-coded payload, or an event of the connection that carries such payloads."""

    kind: str
    data: bytes
    event: str = "data"
    link: dict[str, Any] | None = None
    decoded: Record | None = None
    version: float = 2  # The system version that lays it out: for a radio message, that of its session.
    copy: "Message | None" = None  # The radio message in a JRU message 5, 8, 9 or 10.

    @property
    def record(self) -> Record:
        """Empty if the bytes do not decode."""
        return self.read_as(self.version) if self.decoded is None else self.decoded

    def read_as(self, version: float) -> Record:
        try:
            return decoded(self.kind, self.data, version, False)
        except WireError:
            return {}


def _user_bits(telegram: pb.Telegram) -> bytes:
    if not telegram.shaped_bits:
        return telegram.data
    from etcs_wire.shaping import deshape  # Its tables are built on import.

    try:
        return deshape(telegram.data, telegram.shaped_bits).user
    except WireError:
        return b""


class Observer:
    def __init__(self, device: str, nid_stm: int, version: float = 2, recorder: bool = True) -> None:
        """`version` is the highest system version of the device.

        Without a `recorder`, level and mode are those on the display, and None while it shows none.
        """
        self._recorder = recorder
        self.sessions = SessionVersions(version)
        self._version = version
        self._ntc = ImpliedNtc() if version > 2 else None
        self.motion = pb.Motion()
        self.scratch = Scratch()
        self.path = Path(self.scratch)
        self.odometry_spoilt_ms = (
            NEVER  # From when a link fault may have misled the device about its movement.
        )
        self.last_motion: list[int] = []  # Its place in the trace.
        self.reported_lrbgs: list[int] = []
        # The RBCs and infill units that the train is connected to, in the order of their answers.
        self.connected: list[tuple[int, int]] = []
        self._in_session: set[tuple[int, int]] = set()
        self._device = device
        self._nid_stm = nid_stm
        states = {
            "dmi": to_data(pb.Display()),
            "speed": to_data(pb.Speedometer()),
            "tiu": to_data(pb.TrainCommands()),
            "train": to_data(pb.TrainInputs()),
            "status": {"level": None, "mode": "NP", "symbols": [], "desk": False, "record": 0},
            "symbols": frozenset(),
            "power": False,
            "cold_movement": "unavailable",
            "coverage": None,
            "session": "none",
            "stms": {},
            "function_reports": {},  # By NID_STM and function, the last state on each open connection.
            "connection": dict.fromkeys(CONNECTIONS, "closed"),
        }
        self._states: dict[str, Any] = {}
        messages = ("driver", *(f"{kind}{way}" for kind in CODECS.values() for way in ("", "_in")))
        self.channels: dict[str, Paged[Sight]] = {name: Paged(self.scratch) for name in messages}
        for name, state in states.items():
            self._begin(name, state)
        self._followers: dict[str, Callable[[Event, Message], None]] = {
            "jru": self._follow_jru,
            "radio": self._follow_radio,
            "prof": self._follow_prof,
        }

    def _begin(self, channel: str, state: Any) -> None:
        self.channels[channel] = Paged(self.scratch, [Sight(-1, 0, state)])
        self._states[channel] = state

    def state(self, channel: str) -> Any:
        return self._states[channel]

    def connections_of(self, nid_stm: int) -> str:
        """The channel that follows the connections of that STM."""
        channel = "connection" if nid_stm == self._nid_stm else f"connection of {nid_stm}"
        if channel not in self.channels:
            self._begin(channel, dict.fromkeys(CONNECTIONS, "closed"))
        return channel

    def state_at(self, channel: str, t_ms: int) -> Sight:
        sights = self.channels[channel]
        return sights[bisect_right(sights, t_ms, key=by_time) - 1]

    def sight(self, t_ms: int, seq: int, value: Any) -> Sight:
        train = (self.motion.front_mm, self.motion.speed_mm_s) if self._device == "evc" else None
        return Sight(t_ms, seq, value, train)

    def sight_at(self, t_ms: int) -> Sight:
        """Where the train was at an earlier instant."""
        if self._device != "evc":
            return Sight(t_ms, 0, None)
        front_mm = self.path.antenna_mm(t_ms) + self.motion.front_mm - self.motion.antenna_mm
        return Sight(t_ms, 0, None, (front_mm, self.path.speed_range(t_ms, t_ms)[0]))

    def observe(self, event: Event) -> None:
        kind = event.kind
        if kind == "odometry":
            if event.fault:
                self.odometry_spoilt_ms = min(self.odometry_spoilt_ms, event.t_ms)
            return
        if kind == "motion":
            self.motion, self.last_motion = event.frame.motion, [event.seq]
            self.path.add(event.t_ms, self.motion)
            return
        sent = event.source == self._device
        if not sent and not (event.delivered and event.target == self._device):
            return
        if kind == "power":
            self._set("power", event, event.payload.on)
            if event.payload.on:
                self._set("cold_movement", event, event.as_data().get("cold_movement", "unavailable"))
        if kind == "coverage":
            self._set("coverage", event, event.as_data())
        if kind == "driver":
            self.channels["driver"].append(self.sight(event.t_ms, event.seq, event.as_data()))
        elif kind in _STATE_FRAMES:
            state = self._ntc.display(event.as_data()) if self._ntc and kind == "display" else event.as_data()
            self._set(_STATE_FRAMES[kind], event, state)
            if kind == "display":
                symbols = sorted(state["symbols"])
                self._update("status", event, symbols=symbols, **self._displayed(symbols))
            elif kind == "train_inputs":
                self._update("status", event, desk=event.payload.cab != pb.CAB_NONE)
        elif kind in CODECS and not event.repeat and (self._recorder or kind != "jru"):
            self._message(event, sent)
        elif kind == "power" and event.payload.on and not self._recorder:
            self._update("status", event, mode=None)
        elif kind == "power" and not event.payload.on:
            self._update("status", event, mode="NP")
            self.connected, self._in_session = [], set()
            self._set("session", event, "none")
            for channel in [name for name in self.channels if name.startswith("connection")]:
                self._set(channel, event, dict.fromkeys(CONNECTIONS, "closed"))

    def ignore_recorder(self, event: Event) -> None:
        """From now on, level and mode are those on the display."""
        self._recorder = False
        self._update("status", event, mode=None if self.state("power") else "NP")
        self._update("status", event, **self._displayed(self.state("status")["symbols"]))

    def _displayed(self, symbols: list[str]) -> dict[str, str | None]:
        if self._recorder or self.state("status")["mode"] == "NP":
            return {}
        return {
            key: next((name for name, symbol in table.items() if symbol in symbols), None)
            for key, table in (("level", LEVEL_SYMBOL), ("mode", MODE_SYMBOL))
        }

    def _set(self, channel: str, event: Event, value: Any) -> None:
        sights = self.channels[channel]
        if value != self._states[channel] or not sights[-1].seq:
            self._states[channel] = value
            sights.append(self.sight(event.t_ms, event.seq, value))

    def _update(self, channel: str, event: Event, **values: Any) -> None:
        self._set(channel, event, self.state(channel) | values)

    def _message(self, event: Event, sent: bool) -> None:
        payload = event.payload
        message = Message(CODECS[event.kind], _user_bits(payload) if event.kind == "balise" else payload.data)
        if event.kind in ("radio", "prof"):
            message.link = event.as_data()
            message.event = message.link["event"]
        if event.kind == "radio":
            self.sessions.follow((payload.nid_c, payload.nid_rbc), payload.data)
            message.version = self.sessions.of((payload.nid_c, payload.nid_rbc), payload.data)
        elif event.kind == "jru":
            message.version = self._version
        channel = message.kind if sent else f"{message.kind}_in"
        self.channels[channel].append(self.sight(event.t_ms, event.seq, message))
        if message.event == "data" and event.kind in self._followers:
            message.decoded = self._checked(event, message) if sent else message.record
        if event.kind in self._followers:
            self._followers[event.kind](event, message)

    def _checked(self, event: Event, message: Message) -> Record:
        try:
            # A recorder may use values of its own; an interoperable message may not.
            strict = message.kind != "jru"
            record = decoded(message.kind, message.data, message.version, strict)
            cause = self._misaddressed(event, record)
        except WireError as error:
            cause = str(error)
        if cause:
            expected = f"a well-formed message on {INTERFACES[event.kind]}"
            quoted = message.data[:_QUOTED_BYTES].hex().upper() or "no bytes"
            if len(message.data) > _QUOTED_BYTES:
                quoted += f"... ({len(message.data)} bytes)"
            raise Misconduct(expected, f"got {quoted}: {cause}", [event.seq])
        return record

    @staticmethod
    def _misaddressed(event: Event, record: Record) -> str | None:
        if event.kind == "radio" and record["NID_MESSAGE"] <= 128:
            return f"message {record['NID_MESSAGE']} is for the track to send"
        if event.kind == "prof" and record["NID_STM"] != event.payload.nid_stm:
            return f"NID_STM is {record['NID_STM']} on a connection of STM {event.payload.nid_stm}"
        from_stm = event.source.startswith("stm-")
        if from_stm and not any(packet["NID_PACKET"] == 15 for packet in record["packets"]):
            return "it has no state report (STM-15), SUBSET-035 9.3.1.4"
        return None

    def _follow_jru(self, event: Event, message: Message) -> None:
        if self._ntc:
            message.decoded = dict(message.record)  # It may be completed.
        record, status = message.record, self.state("status")
        if self._ntc and (display := self._ntc.follow(record)):
            self._set("dmi", event, display)
        level, mode = LEVEL_NAMES.get(record["M_LEVEL"]), MODE_NAMES.get(record["M_MODE"])
        if (level, mode) != (status["level"], status["mode"]):
            self._update("status", event, level=level, mode=mode, record=event.seq)
        if record["NID_MESSAGE"] == 21:
            self._set("symbols", event, symbols_of(record["DMI_SYMB_STATUS"]))
        elif record["NID_MESSAGE"] in (5, 8, 9, 10):
            version = self.sessions.of(far_end(record), record["data"])
            message.copy = Message("radio", record["data"], version=version)

    def _follow_radio(self, event: Event, message: Message) -> None:
        """The states `connection` and `session` are established while they are so with anyone."""
        other = event.payload.nid_c, event.payload.nid_rbc
        if message.event in ("connected", "disconnect", "lost"):
            self.connected = [one for one in self.connected if one != other]
            self.connected += [other] if message.event == "connected" else []
            self._update("connection", event, radio="established" if self.connected else "closed")
        if message.event == "data" and event.source == self._device:
            number = message.record["NID_MESSAGE"]
            if number in (159, 156):
                self._note_session(event, other, established=number == 159)
            for packet in message.record["packets"]:
                if "NID_LRBG" in packet and self.reported_lrbgs[-1:] != [packet["NID_LRBG"]]:
                    self.reported_lrbgs.append(packet["NID_LRBG"])
        elif message.event == "disconnect" and event.source == self._device:
            self._note_session(event, other, established=False)

    def _note_session(self, event: Event, other: tuple[int, int], *, established: bool) -> None:
        self._in_session = self._in_session | {other} if established else self._in_session - {other}
        self._set("session", event, "established" if self._in_session else "none")

    def _follow_prof(self, event: Event, message: Message) -> None:
        assert message.link is not None
        nid_stm, function = message.link["nid_stm"], message.link["function"]
        followed = function in CONNECTIONS
        if message.event in ("close", "lost") and followed:
            self._update(self.connections_of(nid_stm), event, **{function: "closed"})
        to_stm = event.target.startswith("stm-")
        if function not in ("control", "odometer"):
            self._follow_reports(event, message, (nid_stm, function))
        for packet in message.record.get("packets", ()) if message.event == "data" else ():
            if packet["NID_PACKET"] == 15 and not to_stm:
                self._set(
                    "stms", event, self.state("stms") | {nid_stm: STM_STATE_NAMES.get(packet["NID_STMSTATE"])}
                )
            elif packet["NID_PACKET"] == 1 and to_stm and followed:
                self._update(self.connections_of(nid_stm), event, **{function: "established"})
            elif packet["NID_PACKET"] == 5 and "NID_NTC" in packet and self._ntc and not self._recorder:
                # What the STMs are told stands in for the record of the NTC.
                display = self._ntc.learn(packet["NID_NTC"])
                if display is not None:
                    self._set("dmi", event, display)

    def _follow_reports(self, event: Event, message: Message, link: tuple[int, str]) -> None:
        reports = dict(self.state("function_reports"))
        if message.event != "data":
            reports.pop(link, None)
        for packet in message.record.get("packets", ()) if message.event == "data" else ():
            if packet["NID_PACKET"] == 15:
                reports[link] = STM_STATE_NAMES.get(packet["NID_STMSTATE"])
        self._set("function_reports", event, reports)
