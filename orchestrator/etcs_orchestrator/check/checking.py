"""Carries out the stages for one device, and says what each one found."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple

from etcs_orchestrator.bench.bench import Bench, Demand
from etcs_orchestrator.bench.replica import HandshakeError, Role
from etcs_orchestrator.campaign.runner import Options, run_campaign
from etcs_orchestrator.check.stages import HANDSHAKE, MISSION, POWER_ON, STAGES, Stage
from etcs_orchestrator.results import RunResult
from etcs_orchestrator.scenario.plan import Plan, plan
from etcs_orchestrator.timeline.frames import Frame, read_frames

Status = Literal["ok", "missing", "skipped", "not tried"]

# Those that a device may lack are asked for by the stage that uses them.
_INTERFACES = {"evc": ("BTM", "DMI", "TIU", "ODO"), "stm": ("PROF",)}
_UNREACHED = "Start the adapter, and check its address. With TLS, both ends need their certificates."
_REFUSED = "Correct the adapter's HelloReply, or declare in the device profile what the device lacks."
_BROKE_DOWN = "The run ended without a verdict. Mend what is named above, and check again."
_MALFORMED = (
    "Put whole messages in the frames, with nothing before them. `etcs-lab decode` shows their fields."
)
_BREACH = (
    "This rule holds in every case. Find out whether the device breaks it, or the adapter misreports it."
)
_STEPPING = "While the device starts up, set due_ms in every reply, or the lab will not step it again."


class Finding(NamedTuple):
    stage: str
    status: Status
    text: str
    advice: str = ""
    trace: Path | None = None


class Check:
    def __init__(self, bench: Bench, kind: str, options: Options) -> None:
        self._bench = bench
        self._kind = kind
        self._options = options
        self._profile = bench.config.profile
        self._blocked: dict[str, str] = {}  # Each stage that did not work, with the one that is to blame.

    def findings(self) -> Iterator[Finding]:
        yield self._noted(self._handshake())
        for stage in STAGES[self._kind]:
            if stage.name == MISSION:
                yield from self._first_mission(stage)
            else:
                yield self._noted(self._try(stage))

    def _noted(self, finding: Finding) -> Finding:
        if finding.status == "missing":
            self._blocked[finding.stage] = finding.stage
        return finding

    def _not_tried(self, name: str, after: tuple[str, ...]) -> Finding | None:
        for earlier in after:
            if culprit := self._blocked.get(earlier):
                self._blocked[name] = culprit
                return Finding(name, "not tried", f"it needs {culprit} first")
        return None

    def _handshake(self) -> Finding:
        role = Role(self._kind, under_test=True)
        demand = Demand(interfaces=dict.fromkeys(_INTERFACES[self._kind], "every run"))
        try:
            replicas = self._bench.prepare({role: demand})[role]
        except HandshakeError as error:
            return Finding(HANDSHAKE, "missing", str(error), _REFUSED)
        if down := [f"{replica} {replica.detail}" for replica in replicas if replica.state != "ready"]:
            return Finding(HANDSHAKE, "missing", "\n".join(down), _UNREACHED)
        found = replicas[0]
        product = f"{found.name} {found.version}".strip() or "A device with no name"
        return Finding(HANDSHAKE, "ok", f"{product} lists {' '.join(sorted(found.interfaces))}")

    def _first_mission(self, stage: Stage) -> Iterator[Finding]:
        """One run shows two stages."""
        if not (power_on := self._not_tried(POWER_ON, (HANDSHAKE,))):
            mission = self._try(stage)
            power_on = _power_on(mission)
        yield self._noted(power_on)
        yield self._not_tried(stage.name, stage.after) or self._noted(mission)

    def _try(self, stage: Stage) -> Finding:
        if stage.equipment and not getattr(self._profile, stage.equipment):
            skipped = Finding(stage.name, "skipped", f"the device profile says {stage.equipment}: false")
            self._not_tried(stage.name, stage.after)
            return skipped
        if waiting := self._not_tried(stage.name, stage.after):
            return waiting
        plans = [plan(variant) for variant in stage.scenario().variants()]
        plans.sort(key=lambda planned: planned.level != "L1")  # Level 1 needs the least equipment.
        for planned in plans:
            if not self._profile.excludes(planned):
                return self._run(stage, planned)
        return Finding(stage.name, "skipped", str(self._profile.excludes(plans[0])))

    def _run(self, stage: Stage, planned: Plan) -> Finding:
        # Missing records must show in their own stage, and not stop every other.
        recorder = stage.equipment == "recorder"
        self._bench.config.profile = self._profile.model_copy(update={"recorder": recorder})
        assert self._options.traces
        traces = self._options.traces / stage.name.lower().replace(" ", "-")
        try:
            (run,) = run_campaign([planned.variant], self._bench, replace(self._options, traces=traces)).runs
        except HandshakeError as error:
            return Finding(stage.name, "missing", str(error), _REFUSED)
        finally:
            self._bench.config.profile = self._profile
        trace = traces / run.trace if run.trace else None
        if run.verdict == "pass":
            return Finding(stage.name, "ok", stage.title or run.title, trace=trace)
        assert run.failure
        advice = _advice(stage, planned, run)
        message = run.failure.message.removesuffix(f". Note: {advice}")
        return Finding(
            stage.name, "missing", f"at t={run.failure.t_ms / 1000:.1f} s: {message}", advice, trace
        )


def _advice(stage: Stage, planned: Plan, run: RunResult) -> str:
    assert run.failure
    if run.verdict == "error":
        return stage.advice or _BROKE_DOWN
    if "a well-formed message" in run.failure.message:
        return _MALFORMED
    if run.failure.part == "rule":
        return _BREACH
    notes = [step.note for step in planned.body.steps if step.step == run.failure.step]
    return stage.advice or next(filter(None, notes), "") or planned.variant.scenario.header.note or ""


def _power_on(mission: Finding) -> Finding:
    if mission.status == "skipped":
        advice = (
            "Declare a level other than LNTC, with the mode SR or UN, so that the lab can start a mission."
        )
        return Finding(POWER_ON, "missing", mission.text, advice)
    frames = read_frames(mission.trace) if mission.trace else ()
    sent = [frame for frame in frames if isinstance(frame, Frame) and frame.source == "evc"]
    lit = any(frame.kind == "display" and frame.values["symbols"] for frame in sent)
    if not lit and mission.advice in (_BROKE_DOWN, _MALFORMED, _REFUSED):
        return mission._replace(stage=POWER_ON)
    if not sent:
        text = "the device sent no frame"
        advice = f"Switch it on when the power frame comes, and put its frames in `outputs`. {_STEPPING}"
    elif not lit:
        text = "no display frame showed a symbol"
        advice = (
            "The desk is open once train_inputs has cab a. Send a display frame then, with the symbol of "
            f"stand-by (MO13) and the first window. {_STEPPING} For a long self-test, raise `start_up` in "
            "the device profile."
        )
    elif not any(frame.kind == "train_commands" for frame in sent):
        text = "the device sent no train_commands frame"
        advice = "Send one at power-on, and another whenever a brake command or another output changes."
    else:
        return Finding(POWER_ON, "ok", "The display lights up, and the train gets its commands")
    return Finding(POWER_ON, "missing", text, advice, mission.trace)
