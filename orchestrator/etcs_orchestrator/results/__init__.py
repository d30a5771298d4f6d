"""The result of a campaign: the `--json` file, and what REST and every report are made from."""

from collections import Counter
from typing import Literal

from pydantic import BaseModel, FiniteFloat, JsonValue

Verdict = Literal["pass", "fail", "inconclusive", "error"]
State = Literal["queued", "running", "finished", "cancelled", "interrupted"]
Origin = Literal["shipped", "modified", "user"]  # `modified` is another text under a shipped id.

NOT_REACHED = "not reached"  # The name of a node that never answered.
NO_RECORDER = "recorder: false"  # Starts the waiver of a JRU step that such a device cannot take.


class Delay(BaseModel):
    """A supplier delay as measured, beside the limit of the device profile."""

    name: str
    measured_ms: int
    limit_ms: int


class Judged(BaseModel):
    expected: str = ""
    observed: str = ""
    evidence: list[int] = []  # `seq` numbers of the trace.
    window_ms: tuple[int, int] | None = None
    note: str = ""  # What the scenario says about it.
    deadline_ms: int | None = None  # Of a failed one: by when the missing output was due.
    late_ms: int | None = None  # How long after that it came, if it did while the run looked on.
    check: str = ""  # Of a failed one: "expected ...; ...", in words that stay the same between releases.


class StepResult(Judged):
    number: int
    status: Literal["pass", "fail", "waived", "not-run"] = "not-run"
    waiver: str | None = None
    delays: list[Delay] = []
    t_ms: int | None = None  # In a journey: when its cause came, and where the front end then was.
    position_m: FiniteFloat | None = None


class ConditionResult(Judged):
    """A starting condition, an end condition, or a part of the control of a rejection."""

    part: Literal["start", "end", "control"]
    status: Literal["pass", "fail", "not-observable"]


MOST_OFFENCES = 20


class Breach(BaseModel):
    """The first time that a standing rule was broken in a run."""

    rule: str
    clause: str
    t_ms: int
    message: str
    evidence: list[int] = []
    count: int = 1  # How often the run broke this rule.
    cause: str = ""  # See `causes`.
    known: bool = False  # The baseline has the same breach in the same run.
    #: If there are several: the time and the fixed words of each, up to `MOST_OFFENCES`.
    offences: list[tuple[int, str]] = []

    def __str__(self) -> str:
        again = f", {self.count} times in all" if self.count > 1 else ""
        return f"rule {self.rule}: {self.message} (t={self.t_ms / 1000:.1f} s{again}; {self.clause})"


class Failure(BaseModel):
    """What ended a run early or, if nothing did, its earliest breach; and where the train then was."""

    part: Literal["setup", "start", "step", "end", "control", "lab", "rule"]
    step: int | None = None
    rule: str | None = None
    message: str
    t_ms: int = 0
    position_m: FiniteFloat | None = None
    speed_kmh: FiniteFloat | None = None
    level: str | None = None
    mode: str | None = None
    cause: str = ""  # See `causes`.
    sequel: str = ""  # Of a journey: the other steps that failed, and where it could not go on.
    check: str = ""  # The message in words that stay the same between releases, if it has plainer ones.
    known: bool = False  # The baseline has the same failure in the same run.

    def __str__(self) -> str:
        place = {"step": f"step {self.step}", "rule": f"rule {self.rule}"}.get(self.part, self.part)
        where = [f"t={self.t_ms / 1000:.1f} s"]
        if self.position_m is not None:
            where.append(f"at {self.position_m:.1f} m, {self.speed_kmh:.0f} km/h")
        if self.level:
            where.append(f"{self.level}-{self.mode}")
        return f"{place}: {self.message} ({', '.join(where)}){self.sequel and '; '}{self.sequel}"


class RunResult(BaseModel):
    id: str
    case: str
    title: str = ""
    source: str = ""  # The document that the case is from; "own" for a case of this project.
    scenario_sha256: str | None = None  # None, like the origin, where a result did not record it.
    origin: Origin | None = None
    requirements: list[str] = []
    level: str
    mode: str
    alternatives: dict[str, str] = {}
    under_test: Literal["evc", "stm"]
    srs: str = "3.4.0"  # The version by which the device was judged.
    verdict: Verdict
    known: bool = False  # It failed, in no other way than the baseline knows. The verdict stays `fail`.
    unlike_baseline: list[str] = []  # What is new in it, if it did not pass and is not known.
    failure: Failure | None = None
    simulated_s: FiniteFloat = 0
    trace: str | None = None
    steps: list[StepResult] = []
    conditions: list[ConditionResult] = []
    breaches: list[Breach] = []  # Earliest first.


class LeftOut(BaseModel):
    """A combination that the device profile excludes."""

    id: str
    case: str
    level: str
    mode: str
    reason: str


class NodeInfo(BaseModel):
    kind: str
    name: str
    version: str
    address: str | None = None  # None for a node that the lab started itself.
    under_test: bool = False  # Verdicts are about this node; the others only played a part.

    @property
    def product(self) -> str:
        return f"{self.name} {self.version}".strip()

    @property
    def place(self) -> str:
        return f"at {self.address}" if self.address else "started by the lab"


class ScenarioInfo(BaseModel):
    sha256: str
    origin: Origin

    def mark(self, run: RunResult) -> None:
        run.scenario_sha256, run.origin = self.sha256, self.origin


class BenchSettings(BaseModel):
    """What can change a verdict, beside the seed, the fault and the nodes."""

    shaped: bool
    realtime: bool
    timeout_s: FiniteFloat


class Lateness(BaseModel):
    """How late the cycles of a real-time campaign started."""

    cycles: int
    median_ms: FiniteFloat
    p99_ms: FiniteFloat
    max_ms: FiniteFloat


class Mended(BaseModel):
    """A defect of the baseline that a run was able to show again, and did not."""

    id: str
    cause: str


class BaselineInfo(BaseModel):
    """The earlier result by which failures count as known."""

    file: str
    started: str | None = None
    mended: list[Mended] = []
    differences: list[str] = []  # In what it tested something else.


class CampaignResult(BaseModel):
    format: Literal[1] = 1
    state: State = "finished"
    name: str = ""  # These three are the user's own words for the test record.
    operator: str = ""
    serial_number: str = ""
    seed: int = 0
    wall_s: FiniteFloat = 0
    started: str | None = None  # ISO 8601, UTC.
    lab_version: str = ""
    device: str = ""  # The name in the device profile.
    profile: dict[str, JsonValue] | None = None  # None, like the next two, where it was not recorded.
    bench: BenchSettings | None = None
    standards: dict[str, str] | None = None
    scenarios: dict[str, ScenarioInfo] = {}  # By case, for the whole selection.
    fault: str | None = None
    shard: str | None = None
    selected: list[str] = []  # Ids of the whole selection, of all shards, in order; may be empty.
    planned: int = 0  # Runs selected; `runs` holds those that have ended.
    nodes: list[NodeInfo] = []
    lateness: Lateness | None = None
    baseline: BaselineInfo | None = None
    traces_pruned: str = ""  # When the service removed its traces to save space (ISO 8601).
    left_out: list[LeftOut] = []
    runs: list[RunResult] = []

    @property
    def complete(self) -> bool:
        return self.state == "finished" and len(self.runs) >= self.planned

    def texts(self) -> dict[str, ScenarioInfo]:
        """By case, wherever it was recorded. What a run says of its own scenario counts most."""
        return self.scenarios | {
            run.case: ScenarioInfo(sha256=run.scenario_sha256, origin=run.origin)
            for run in self.runs
            if run.scenario_sha256 and run.origin
        }

    def modified(self) -> dict[str, str]:
        """The digest of each scenario that has a shipped id and another text."""
        return {case: one.sha256 for case, one in self.texts().items() if one.origin == "modified"}

    def counts(self) -> Counter[str]:
        """Runs by verdict, and all that was not judged."""
        found: Counter[str] = Counter()
        for run in self.runs:
            steps = run.steps
            found[run.verdict] += 1
            found["known"] += run.known  # These count as `fail` too.
            found["waived"] += sum(step.status == "waived" for step in steps)
            found["partly-waived"] += sum(one.status != "waived" and one.waiver is not None for one in steps)
            found["no-recorder"] += sum(NO_RECORDER in (step.waiver or "") for step in steps)
            found["not-observable"] += sum(one.status == "not-observable" for one in run.conditions)
        found["not-run"] = max(0, self.planned - len(self.runs))
        found["left-out"] = len(self.left_out)
        return found

    def exit_status(self) -> int:
        verdicts = {"pass" if run.known and run.verdict == "fail" else run.verdict for run in self.runs}
        if "fail" in verdicts:
            return 1
        return 0 if self.complete and verdicts == {"pass"} else 3
