"""What recipes, inputs and the judge share in one run.

They are generators. Each yields the time until which it can sleep, and is resumed after the next cycle.
"""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any, TypeAlias, TypeVar
from weakref import WeakSet

from etcs_node import CYCLE_MS
from etcs_orchestrator.engine.carrying.switchboard import Switchboard
from etcs_orchestrator.engine.carrying.trace import Event, Trace
from etcs_orchestrator.engine.problems import Unmet
from etcs_orchestrator.engine.watching.archive import Archive, is_late
from etcs_orchestrator.engine.watching.observer import Observer
from etcs_orchestrator.engine.watching.pages import Paged, Scratch
from etcs_orchestrator.engine.watching.story.tolerances import RESPONSE_MS as RESPONSE_MS
from etcs_orchestrator.scenario.expressions import Time
from etcs_orchestrator.scenario.plan import Plan
from etcs_orchestrator.scenario.profile import DeviceProfile
from etcs_orchestrator.text.quantities import seconds
from etcs_proto.v1 import node_pb2 as pb

T = TypeVar("T")
Script: TypeAlias = Generator[int, None, T]

# An acknowledgement request may have to wait 1 s after the one before (ERA_ERTMS_015560 5.4.1.9).
REQUEST_MS = 3000
PROCEDURE_MS = 20_000
WINDOW_MS, LIGHTING_MS = 2000, 3000  # SUBSET-041 5.2.1.10, 5.2.1.11
_AWAKENING_MS = 15_000  # From the opening of a desk, with tests in the background (SUBSET-041 5.2.1.12).
# Time for a mobile to register and call, or for an STM to try again (SUBSET-035 7.1.1.3).
CONNECTING_MS = 60_000


@dataclass
class Cause:
    """The input that outputs are judged against."""

    text: str
    start_ms: int  # When the lab began to bring it about: absences are watched from here.
    open_ms: int  # The earliest that a correct device can react.
    due_ms: int  # When it has happened for certain: response times count from here.
    evidence: list[int] = field(default_factory=list)
    last_open_ms: int = 0  # Of several actions, the `open_ms` of the last.

    @property
    def wait_from_ms(self) -> int:
        return max(self.open_ms, self.last_open_ms)

    @classmethod
    def instant(cls, text: str, t_ms: int, evidence: list[int] | None = None) -> "Cause":
        return cls(text, t_ms, t_ms, t_ms, evidence or [])

    def then(self, later: "Cause") -> "Cause":
        evidence = self.evidence + later.evidence
        return Cause(later.text, self.start_ms, self.open_ms, later.due_ms, evidence, later.wait_from_ms)


@dataclass
class Place:
    position_mm: int
    reference_mm: int  # The balise group that the device measures it from.


@dataclass
class Group:
    position_mm: int
    nominal: int
    laid_facing: int  # Which way the train faced when it was laid.


@dataclass
class Track:
    """What the lab has laid and said so far."""

    places: dict[str, Place] = field(default_factory=dict)
    groups: dict[int, Group] = field(default_factory=dict)  # By NID_LRBG, those with a direction.
    last_laid_mm: list[int] = field(default_factory=list)  # The balises of the last group.
    # Directions are 1 for the way that cab A faces, and -1 for cab B.
    axis: int = 1  # That of the cab that the run starts in, and so of a scenario's positive speeds.
    facing: int = 1  # That of the cab that was active last (SUBSET-026 3.6.1.5).
    nominal: int = 1  # That in which a group's balises are laid.
    loop_nominal: int = 1  # That of the announced loop.
    last_nid_bg: int = 0
    location_accuracy_mm: int = 12_000  # Q_NVLOCACC
    ordered_speed_mm_s: int = 0
    ordered_mm_s2: int = 1000  # For an STM under test, whose train the lab moves itself.
    ordered_ms: int = 0  # When that speed was ordered.
    sliding: bool = False
    train_length_mm: int = 0  # As the driver last entered it.
    piloted: bool = False  # Whether the driver follows the speed profile of the line.
    held_until_ms: int = 0  # Until when a signal of the line may keep the train standing.
    line_inputs_ms: list[int] = field(default_factory=list)  # When the line acted by itself.
    accepting: tuple[int, int] | None = None  # The RBC beyond the place `handover`.


class Lab:
    def __init__(self, plan: Plan, profile: DeviceProfile, nodes: list[str], trace: Trace) -> None:
        self.plan = plan
        # The run goes by `profile`. While records are late, that denies the recorder which was declared.
        self.profile = self.declared = profile
        self.part = plan.variant.scenario.header.part
        self.delays = profile.delays_in(self.part)
        self.trace = trace
        self.device = "evc" if plan.under_test == "evc" else self.stm("X")
        self._scratches: WeakSet[Scratch] = WeakSet()
        self.seen = self._observer()
        self.archive: Archive | None = None  # For a device whose records are late.
        self._set_up_frames: Paged[Event] = Paged(self.seen.scratch)
        self.board = Switchboard(nodes, self.device, trace, self._observe)
        axis = 1 if plan.start.cab == "a" else -1
        nominal = axis if plan.start.groups == "nominal" else -axis
        self.track = Track(axis=axis, facing=axis, nominal=nominal, loop_nominal=nominal)
        self.cause = Cause.instant("the start", 0)
        self.marks: dict[str, int] = {"power_on": 0, "t0": 0, "start": 0}
        self.last_output_ms = 0  # When the latest output that a check expected came.
        self.followed_ms = 0  # When the driver last had to wait for the display to follow an action.
        self.captures: dict[str, int] = {}
        self.at_start: dict[str, Any] = {}
        # Called after every cycle: the part of an absent node that the lab plays itself.
        self.understudy: Callable[[], None] | None = None
        # Called before every cycle of a journey. It gives the time at which it has more to do.
        self.attendant: Callable[[], int] | None = None
        # Whether the display has followed the driver's last action, and when to stop waiting for that.
        self.reaction: tuple[Callable[[], bool], int] | None = None
        self.driver_acted_ms = -1
        self.missions = 0  # How often the driver has begun a start of mission.
        self.stms = profile.stms(plan)

    def _observer(self) -> Observer:
        profile = self.declared
        observer = Observer(self.device, profile.nid_stm, profile.system_version, profile.recorder)
        self._scratches.add(observer.scratch)
        return observer

    def close(self) -> None:
        """Frees the temporary files of a long run, which the garbage collector would be slow to do."""
        for scratch in self._scratches:
            scratch.close()

    @property
    def _starting(self) -> bool:
        """A run in NP has no set-up, so its steps stand in for one until the train is first driven."""
        return self.trace.phase == "setup" or (self.plan.mode == "NP" and not self.track.ordered_ms)

    def _observe(self, event: Event) -> None:
        self.seen.observe(event)
        if self.archive:
            self.archive.observe(event)
        elif self._starting and self.profile.recorder and self.device == "evc":
            self._set_up_frames.append(event)
            if self.profile.late_records or (event.kind == "jru" and is_late(self.seen.channels["jru"][-1])):
                self.archive = Archive(self._set_up_frames, self._observer)
                self.profile = self.profile.model_copy(update={"recorder": False})
                self.seen.ignore_recorder(event)

    @property
    def arrived(self) -> Observer:
        """All that the device has sent, late records too."""
        return self.archive.arrived if self.archive else self.seen

    @property
    def now_ms(self) -> int:
        return self.board.now_ms

    @property
    def next_ms(self) -> int:
        """When a frame that is posted now arrives."""
        return self.board.now_ms + CYCLE_MS

    @property
    def antenna_offset_mm(self) -> int:
        """From the end at which the driver is back to the antenna."""
        from_b = self.profile.antenna_offset_b
        return self.profile.antenna_offset if self.track.facing > 0 or from_b is None else from_b

    @property
    def front_mm(self) -> int:
        """Where that end is on the track."""
        antenna_mm = self.seen.motion.front_mm - self.profile.antenna_offset
        return antenna_mm + self.track.facing * self.antenna_offset_mm

    @property
    def mode(self) -> str:
        """To act on. For a dark display and no recorder, it is what the train's inputs should have led to."""
        train = self.seen.state("train")
        closed = "SL" if train["sleeping"] else "PS" if train["passive_shunting"] else "SB"
        return str(self.seen.state("status")["mode"] or (closed if train["cab"] == "none" else "SB"))

    @property
    def level(self) -> str:
        """To act on: the last one known."""
        return str(
            next(filter(None, (one.value["level"] for one in reversed(self.seen.channels["status"]))), None)
        )

    @property
    def display(self) -> dict[str, Any]:
        shown: dict[str, Any] = self.seen.state("dmi")
        return shown

    @property
    def desk_opened_ms(self) -> int:
        """When the desk came to be as it is."""
        sights = self.seen.channels["train"]
        cab = sights[-1].value["cab"]
        *_, first = takewhile(lambda one: one.value["cab"] == cab, reversed(sights))
        return int(first.t_ms)

    @property
    def started_ms(self) -> int | None:
        """When the device first asked for a driver ID after its last power-on."""
        since = (sight for sight in self.seen.channels["dmi"] if sight.t_ms >= self.marks["power_on"])
        return next((sight.t_ms for sight in since if sight.value["window"] == "driver_id"), None)

    @property
    def patience_ms(self) -> int:
        """How long to wait for what a device does at its own pace while it starts."""
        return max(CONNECTING_MS, self.marks["power_on"] + self.profile.start_up - self.now_ms)

    def allowance(self, within_ms: int) -> int:
        """A limit for the DMI, made longer while the device boots or a desk wakes up."""
        if self.started_ms is None:
            return max(within_ms, self.marks["power_on"] + self.profile.start_up - self.now_ms)
        waking = self.desk_opened_ms + _AWAKENING_MS - self.now_ms if self.mode == "SB" else 0
        return max(within_ms, waking)

    def stm(self, ntc: str) -> str:
        return f"stm-{self.profile.ntc(ntc)}"

    def stm_state(self, ntc: str) -> str:
        return str(self.seen.state("stms").get(self.profile.ntc(ntc), "NP"))

    def instant(self, time: Time) -> int:
        return self.marks[time.mark or "t0"] + time.length_ms(self.delays)

    def send(self, target: str, frame: pb.Frame, text: str) -> Script[Cause]:
        event = self.board.post(target, frame)
        yield event.t_ms
        return Cause.instant(text, event.t_ms, [event.seq])

    def run_to(self, t_ms: int) -> Script[None]:
        while self.now_ms < t_ms:
            yield t_ms

    def until(self, condition: Callable[[], object], within_ms: int) -> Script[bool]:
        deadline = self.now_ms + within_ms
        while not condition():
            if self.now_ms >= deadline:
                return False
            yield deadline
        return True

    def require(
        self, expected: str, condition: Callable[[], object], within_ms: int = PROCEDURE_MS
    ) -> Script[None]:
        if not (yield from self.until(condition, within_ms)):
            shown = self.seen.channels["dmi" if self.device == "evc" else "stms"][-1]
            raise Unmet(
                f"{expected} within {seconds(within_ms)}", self.situation(), [shown.seq] if shown.seq else []
            )

    def situation(self) -> str:
        if self.device != "evc":
            return f"the STM's last report was {self.stm_state('X')}"
        display, commands = self.display, self.seen.state("tiu")
        parts = [f"the display showed {' '.join(display['symbols']) or 'nothing'}"]
        if display["window"] != "none":
            parts.append(f"window {display['window']}")
        parts += [str(message["reason"]) for message in display["messages"]]
        parts += [
            f"{name} applied" for name in ("service_brake", "emergency_brake") if commands[name] == "applied"
        ]
        parts += [f"STM {nid} in {state}" for nid, state in self.seen.state("stms").items()]
        return ", ".join(parts)
