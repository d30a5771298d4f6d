"""One run, as the campaign sees it: it asks for nodes to be stepped until it has a result."""

import zlib
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

from etcs_node import Node, Outcome
from etcs_orchestrator.engine.carrying.ahead import AHEAD_MS
from etcs_orchestrator.engine.carrying.log import Log
from etcs_orchestrator.engine.carrying.switchboard import Request
from etcs_orchestrator.engine.carrying.trace import Event, Trace
from etcs_orchestrator.engine.execution import Execution
from etcs_orchestrator.engine.judging.deferred import late_hint
from etcs_orchestrator.engine.judging.standing import breaches_so_far, judge_rules
from etcs_orchestrator.engine.judging.versions import sessions_hint, srs_hint
from etcs_orchestrator.engine.lab import Lab, Script
from etcs_orchestrator.engine.problems import LabFault, Misconduct, Undecided, Unmet
from etcs_orchestrator.engine.watching.observer import Sight
from etcs_orchestrator.results import Breach, Failure, RunResult, StepResult, Verdict
from etcs_orchestrator.scenario import identities
from etcs_orchestrator.scenario.plan import Plan, for_srs
from etcs_orchestrator.scenario.profile import DeviceProfile
from etcs_orchestrator.text.brevity import MAX_TEXT, cut_short
from etcs_orchestrator.text.names import STMS
from etcs_orchestrator.text.quantities import MAX_RUN_MS
from etcs_orchestrator.text.typed import from_data
from etcs_proto.v1 import node_pb2 as pb

__all__ = ["Need", "Request", "Run", "RunSettings", "needs_of"]

_KEEP_ALIVE_MS = 5000


@dataclass(frozen=True)
class RunSettings:
    seed: int = 0
    profile: DeviceProfile = field(default_factory=DeviceProfile)
    shaped: bool = False
    traces: Path | None = None
    listener: Callable[[Event], None] | None = None  # Is told of every frame, as the trace is.


class Need(NamedTuple):
    """A node that a run uses. One that is not under test is given orders."""

    kind: str
    config: pb.Config
    under_test: bool


def needs_of(plan: Plan, settings: RunSettings) -> dict[str, Need]:
    profile, on_evc = settings.profile, plan.under_test == "evc"
    stms = [profile.ntc(name) for name in profile.stms(plan)]
    needs = {}
    for nid_stm in stms:
        data_entry = bool(plan.start.needs_data or plan.start.data_view)
        data_entry |= plan.start.stm == "DE" and nid_stm == profile.nid_stm
        config = pb.Config(stm=pb.StmConfig(nid_stm=nid_stm, needs_data_entry=data_entry))
        needs[f"stm-{nid_stm}"] = Need("stm", config, not on_evc)
    if not on_evc:
        return needs
    evc = pb.EvcConfig(
        nid_engine=profile.nid_engine,
        installed_stms=stms,
        interface_k=f"INTERFACE_K_{(plan.start.interface_k or 'none').upper()}",
        ker_stms=stms[:1] if plan.start.interface_k else [],
        look_up=[
            pb.LookUp(nid_ntc=profile.ntc(level), nid_stm=map(profile.ntc, linked))
            for level, linked in plan.start.look_up.items()
        ],
        national_systems=[] if stms else [profile.ntc(name) for name in STMS[: plan.stms]],
        antenna_offset_mm=profile.antenna_offset,
        antenna_offset_b_mm=profile.antenna_offset_b,
        utc_at_start_s=identities.UTC_AT_START_S,
        no_service_brake=not profile.service_brake,
        vehicle=from_data(pb.Vehicle, profile.vehicle) if profile.vehicle else None,
        radio_sessions=profile.radio_sessions,
        no_radio_infill=not profile.radio_infill,
    )
    if plan.start.ntc_dialogue:
        evc.ntc_dialogues.append(plan.start.ntc_dialogue)
        evc.ntc_dialogues[0].nid_stm = profile.nid_stm
    seed = zlib.crc32(f"{settings.seed} {plan.variant.id}".encode())
    odometry = pb.OdometryConfig(seed=seed, antenna_offset_mm=profile.antenna_offset, ahead_ms=AHEAD_MS)
    rbc = pb.RbcConfig(
        nid_c=identities.NID_C,
        nid_rbc=identities.NID_RBC,
        m_version=plan.start.m_version,
        keep_alive_ms=plan.start.keep_alive or (_KEEP_ALIVE_MS if plan.line and plan.line.signals else 0),
    )
    return {
        "odometry": Need("odometry", pb.Config(odometry=odometry), False),
        "balise": Need("balise", pb.Config(balise=pb.BaliseConfig(shaped=settings.shaped)), False),
        "rbc": Need("rbc", pb.Config(rbc=rbc), False),
        **needs,
        "evc": Need("evc", pb.Config(evc=evc), True),
    }


def _blank_result(plan: Plan, traced: bool) -> RunResult:
    variant, header = plan.variant, plan.variant.scenario.header
    return RunResult(
        id=variant.id,
        case=variant.case,
        title=header.title,
        source=header.source,
        requirements=header.requirements,
        level=variant.level,
        mode=variant.mode,
        alternatives=variant.alternatives,
        under_test="evc" if plan.under_test == "evc" else "stm",
        verdict="error",
        trace=variant.trace_name if traced else None,
        steps=[StepResult(number=number) for number in dict.fromkeys(step.step for step in plan.body.steps)],
    )


def _cut_texts_short(result: RunResult) -> None:
    """They may quote what a node has sent."""
    for judged in (*result.steps, *result.conditions):
        if len(judged.observed) > MAX_TEXT or judged.check:
            judged.observed, judged.check = cut_short(judged.observed), cut_short(judged.check)
    for breach in result.breaches:
        breach.message, breach.cause = cut_short(breach.message), cut_short(breach.cause)
    if failure := result.failure:
        failure.message, failure.sequel = cut_short(failure.message), cut_short(failure.sequel)
        failure.check, failure.cause = cut_short(failure.check), cut_short(failure.cause)


class Run:
    def __init__(self, plan: Plan, settings: RunSettings) -> None:
        plan = for_srs(plan, settings.profile.srs, settings.profile.radio_sessions)
        self.needs = needs_of(plan, settings)
        self.result = _blank_result(plan, settings.traces is not None)
        self.result.srs = settings.profile.srs
        trace = Trace(settings.traces and settings.traces / plan.variant.trace_name, settings.listener)
        self.log = Log(settings.traces and settings.traces / plan.variant.trace_name)
        self._lab = Lab(plan, settings.profile, list(self.needs), trace)
        self._execution = Execution(self._lab, self.result)
        self._cycles = self._run()
        self._started = self._ended = self._failed = False
        self._settled: Unmet | None = None  # The failure, once nothing that follows can change it.

    @property
    def now_ms(self) -> int:
        return max(0, self._lab.now_ms)

    def hold(self, name: str, open_node: Callable[[pb.Config], Node]) -> None:
        """Before the first `advance`: the run steps this node itself, and makes no request for it."""
        config = self.needs[name].config
        if config.HasField("odometry"):
            config.odometry.ahead_ms = 0  # There is no round trip to save.
        self._lab.board.hold(name, partial(open_node, config))

    def advance(self, outcomes: Sequence[Outcome] = ()) -> list[Request]:
        """Takes one outcome for each request of the last call. No requests: the run has ended."""
        if self._ended:
            return []
        try:
            if self._started:
                return self._cycles.send(outcomes)
            self._started = True
            return next(self._cycles)
        except StopIteration:
            self._end("pass", None)
        except Unmet as unmet:
            self._end_with(unmet)
        except Undecided as undecided:
            if failed := self._execution.first_setback(str(undecided)):
                self._end("fail", str(failed), failed.at)
            else:
                self._end("inconclusive", str(undecided))
        except LabFault as fault:
            self._end("error", str(fault))
        except OSError as error:
            self._end("error", f"cannot write the trace: {error.strerror}")
        except Exception as error:  # A bug of ours must cost one run, and never look like a verdict.
            self._end("error", f"fault in the lab: {type(error).__name__}: {error}")
        return []

    def abort(self, message: str) -> None:
        if self._settled:
            self._end_with(self._settled)
        else:
            self._end("error", message)

    def interrupt(self, message: str) -> bool:
        """As `abort`. Tells whether the run may start afresh, which must hide nothing that it has shown."""
        lab = self._lab
        try:
            self.result.breaches = self.result.breaches or breaches_so_far(lab)
            spotless = not (self.result.breaches or self._failed or self._execution.has_failed())
        except Exception:  # As in `advance`, a bug of ours costs one run.
            spotless = False
        self.abort(message if spotless else f"{message}; the run was not repeated, as it had shown a fault")
        return spotless

    def close(self) -> None:
        """Only the result is of use after this."""
        self._lab.close()

    def _run(self) -> Generator[list[Request], Sequence[Outcome], None]:
        """A run goes on past a breach, and the rules look at all of it, however it ends."""
        lab = self._lab
        try:
            yield from self._follow(self._execution.script())
        except (Unmet, Undecided) as problem:
            if isinstance(problem, Unmet):
                self._failed = True
                problem.at = problem.at or lab.seen.sight(self.now_ms, 0, None)
            if not isinstance(problem, Misconduct):
                yield from self._follow(judge_rules(lab, self.result))
                if isinstance(problem, Unmet):
                    self._settled = problem
                    with suppress(Unmet, Undecided, LabFault):
                        yield from self._follow(self._execution.narrator.look_on(problem))
            raise
        yield from self._follow(judge_rules(lab, self.result))

    def _follow(self, script: Script[None]) -> Generator[list[Request], Sequence[Outcome], None]:
        lab = self._lab
        board = lab.board
        for wake_ms in script:
            if board.now_ms >= MAX_RUN_MS:
                raise Undecided("the run reached the limit of 2 h of simulated time")
            yield from board.cycle(min(wake_ms, lab.attendant() if lab.attendant else MAX_RUN_MS, MAX_RUN_MS))
            if board.misconduct:
                script.throw(board.misconduct)
            if lab.understudy:
                lab.understudy()

    def _end_with(self, unmet: Unmet) -> None:
        reached = self._execution.stage not in ("setup", "start")
        self._end(
            "fail" if reached or isinstance(unmet, Misconduct) else "inconclusive", str(unmet), unmet.at
        )

    def _end(self, verdict: Verdict, message: str | None, at: Sight | None = None) -> None:
        self._ended = True
        try:
            self._lab.trace.flush()
            self.log.store()
        except OSError as error:
            verdict, message, self.result.trace = "error", f"cannot write the trace: {error.strerror}", None
        self.result.simulated_s = self.now_ms / 1000
        if self.result.breaches and verdict != "error":
            verdict = "fail"
        if message is not None:
            self.result.failure = self._failure(verdict, message, at)
        elif self.result.breaches:
            self.result.failure = self._breach_as_failure(self.result.breaches[0])
        self.result.verdict = verdict
        self._execution.narrator.tell(self.result)
        _cut_texts_short(self.result)
        self._cycles.close()

    def _breach_as_failure(self, breach: Breach) -> Failure:
        failure = self._failure("fail", breach.message, self._lab.seen.sight_at(breach.t_ms))
        return failure.model_copy(update={"part": "rule", "step": None, "rule": breach.rule})

    def _failure(self, verdict: Verdict, message: str, at: Sight | None) -> Failure:
        seen, execution = self._lab.seen, self._execution
        at = at or seen.sight(self.now_ms, 0, None)
        part = "lab" if verdict == "error" else execution.stage
        if verdict != "error" and (
            hint := srs_hint(self._lab) or late_hint(self._lab) or sessions_hint(self._lab)
        ):
            message = f"{message} ({hint})"
        failure = Failure(part=part, step=execution.step, message=message, t_ms=at.t_ms)
        failure.sequel = execution.sequel
        if at.train:
            status = seen.state_at("status", at.t_ms).value
            failure.position_m, failure.speed_kmh = at.train[0] / 1000, round(at.train[1] * 0.0036, 1)
            failure.level, failure.mode = status["level"], status["mode"]
        return failure
