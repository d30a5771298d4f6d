"""Where a case's sequence stands, as its steps are translated one by one."""

from dataclasses import dataclass, field

from etcs_orchestrator.importer.draft import Data, Draft, Remarks, one_or_all
from etcs_orchestrator.importer.phrases import Said
from etcs_orchestrator.importer.values import NotUnderstood


@dataclass
class Sequence:
    draft: Draft
    caused: bool = False  # Whether any input has come yet, without which no output can be judged.
    last_input: str = ""  # The kind of the last event that was one.
    radio_in: int | None = None
    radio_within: str | None = None  # Extra time that the last message from the train was allowed.
    withheld: bool = False  # Message 8.
    stop_id: int | None = None  # NID_EM of the conditional emergency stop in force.
    overdue_s: int | None = None  # The acknowledgement time, once it has run out.
    commanded: set[str] = field(default_factory=set)  # The brakes that steps have applied.
    last_symbols: tuple[int, dict[str, int]] = field(
        default_factory=lambda: (-2, {})
    )  # A step, and its bits.
    border_passed: bool = False
    immediate_order: bool = False
    before_next_input: list[Data] = field(
        default_factory=list
    )  # Entries that the document takes for granted.


@dataclass
class Step:
    """One row of the sequence. Its translator returns the entry, and may put others before it."""

    sequence: Sequence
    number: int
    said: Said
    remarks: Remarks
    before: list[Data] = field(default_factory=list)
    after: list[Data] = field(default_factory=list)

    @property
    def draft(self) -> Draft:
        return self.sequence.draft

    @property
    def negated(self) -> bool:
        return bool(self.said.part("not"))

    def new_input(self) -> None:
        sequence = self.sequence
        self.before += sequence.before_next_input
        if self.draft.tripped_for and self.draft.trip_step is None and sequence.before_next_input:
            self.draft.trip_step = self.number
        sequence.before_next_input = []
        sequence.caused, sequence.last_input, sequence.overdue_s = True, self.said.kind, None

    def drive(self, place: str) -> Data:
        if place in ("window", "border") and not self.draft.order:
            raise NotUnderstood("no level transition has been announced")
        if place == "ack_area" and not self.draft.profile:
            raise NotUnderstood("no mode profile has been sent")
        if place == "window" and self.draft.window_step is None:
            self.draft.window_step = self.number
        self.new_input()
        return {"drive": {"to": place}}

    def timed(self, check: Data) -> Data:
        """After the acknowledgement time, the brake has 1 s and other outputs 1.5 s (SUBSET-041 5.2.1)."""
        if (overdue_s := self.sequence.overdue_s) is None:
            return check
        return check | {"by": f"switch + {overdue_s + (1 if 'tiu' in check else 1.5):g} s"}


def no_brake(draft: Draft, *brakes: str, **window: str) -> list[Data]:
    """TR holds the emergency brake anyway (4.4.13.1.2)."""
    checks: list[Data] = []
    for brake in brakes:
        tripped = draft.in_modes(["TR"]) if brake == "emergency" else []
        guard = {"unless": {"mode": one_or_all(tripped)}} if tripped else {}
        checks.append({"tiu": {f"{brake}_brake": "applied"}, **window, **guard})
    return checks


def where_level_request(draft: Draft, targets: list[str]) -> Data | None:
    """The guard for the runs in which a transition asks the driver (5.10.4.4); None if none does."""
    unasked = draft.in_modes(["NL", "SL"])
    guard: Data = {"unless": {"mode": one_or_all(unasked)}} if unasked else {}
    if set(targets) <= {"L0", "LNTC"}:
        return guard
    return {"when": {"level": "LNTC"}, **guard} if "LNTC" in draft.combinations else None
