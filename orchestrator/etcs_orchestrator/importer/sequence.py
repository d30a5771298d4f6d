"""Where a case's sequence stands, as its steps are translated one by one."""

from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

from etcs_orchestrator.importer.draft import Data, Draft, Known, Remarks, one_or_all
from etcs_orchestrator.importer.matching import Said
from etcs_orchestrator.importer.rows import State
from etcs_orchestrator.importer.values import NotUnderstood


class Coming(NamedTuple):
    said: Said
    is_input: bool


@dataclass
class Sequence:
    draft: Draft
    coming: list[Coming] = field(default_factory=list)  # The statements after the one at hand.
    inputs: int = 0  # How many have come. Without one, no output can be judged.
    last_input: str = ""  # The kind of the last event that was one.
    cause_step: int = 0
    driver_action: int | None = None  # M_DRIVERACTIONS for the last input.
    radio_in: int | None = None
    radio_out: int | None = None
    last_message: int | None = None  # The JRU message that records the last telegram or message.
    radio_within: str | None = None  # Extra time that the last message from the train was allowed.
    withheld: bool = False  # Message 8.
    kept_back: set[int] = field(default_factory=set)  # The RBC's other answers that steps are to send.
    stop_id: int | None = None  # NID_EM of the conditional emergency stop in force.
    overdue_s: int | None = None  # The acknowledgement time, once it has run out.
    commanded: set[str] = field(default_factory=set)  # The brakes that steps have applied.
    last_symbols: tuple[int, dict[str, int]] = field(default_factory=lambda: (-2, {}))  # A step and its bits.
    border_passed: bool = False
    immediate_order: bool = False
    before_next_input: list[Data] = field(default_factory=list)  # What the document takes for granted.
    entered: Data = field(default_factory=dict)  # Data that the driver has yet to validate.

    # These hold for the outputs of the last input.
    allowed: Data = field(default_factory=dict)  # The time that an expected one has, if not the usual.
    watched: Data = field(default_factory=dict)  # The same for an absence.
    gradual: bool = False  # Whether they may have come before the input was complete.
    urgent: bool = False  # Whether it is a balise group, an emergency stop or the end of authority.
    settled: str = ""  # An instant by which they have all come.

    @property
    def caused(self) -> bool:
        return self.inputs > 0

    def outputs_ahead(self) -> list[Said]:
        return [one.said for one in takewhile(lambda one: not one.is_input, self.coming)]

    def allow(self, within: str) -> None:
        """An output that takes longer delays those that follow from it."""
        so_far = str(self.allowed.get("within", "0 s"))
        if "by" not in self.allowed and float(within.split()[0]) > float(so_far.split()[0]):
            self.allowed["within"] = within


@dataclass
class Step:
    """One statement of the sequence. Its translator returns the entry, and may put others before it."""

    sequence: Sequence
    number: int
    said: Said
    remarks: Remarks
    interface: str = ""
    before: list[Data] = field(default_factory=list)
    after: list[Data] = field(default_factory=list)

    @property
    def draft(self) -> Draft:
        return self.sequence.draft

    @property
    def negated(self) -> bool:
        return self.said.negated

    def new_input(self) -> None:
        sequence, draft = self.sequence, self.draft
        self.before += sequence.before_next_input
        if draft.tripped_for and draft.trip_step is None and sequence.before_next_input:
            draft.trip_step = self.number
        sequence.before_next_input, sequence.driver_action = [], None
        sequence.last_input, sequence.overdue_s = self.said.kind, None
        self.new_cause()

    def new_cause(self) -> None:
        """An input, or the end of a wait."""
        sequence, draft = self.sequence, self.draft
        sequence.inputs += 1
        sequence.cause_step, sequence.allowed, sequence.watched = self.number, {}, {}
        sequence.gradual, sequence.urgent, sequence.settled = False, False, ""
        draft.before = {"level": draft.level, "mode": draft.mode}

    def drive(self, place: str) -> Data:
        if place in ("window", "border") and not self.draft.order:
            raise NotUnderstood("no level transition has been announced")
        if place == "ack_area" and not self.draft.profile:
            raise NotUnderstood("no mode profile has been sent")
        if place == "window" and self.draft.window_step is None:
            self.draft.window_step = self.number
        self.new_input()
        return {"drive": {"to": place}}

    def cause(self) -> Data:
        """For an output: the input that it leaves to its comment, if any."""
        entry = {"do": self.drive("window")} if self.remarks.take("window") else {}
        if "entered_from" in self.draft.start:
            self.remarks.take("switched")
        elif not self.sequence.caused:
            raise NotUnderstood("nothing that the lab understands causes this output")
        return entry

    def timed(self, check: Data) -> Data:
        """After the acknowledgement time, the brake has 1 s and other outputs 1.5 s (SUBSET-041 5.2.1)."""
        if (overdue_s := self.sequence.overdue_s) is None:
            return dict(check)
        return check | {"by": f"switch + {overdue_s + (1 if 'tiu' in check else 1.5):g} s"}

    def message(self, check: Data) -> Data:
        """The entry for a statement about something that the device sends."""
        if self.said.part("still"):
            raise NotUnderstood("a message is no state that stays")
        return self.cause() | ({"expect_no": check} if self.negated else {"expect": self.timed(check)})

    def state(self, state: State) -> Data:
        """The entry for a statement about a state, which depends on what is known of it."""
        said, sequence, entry = self.said, self.sequence, self.cause()
        known = self.draft.known.get(repr(state.check))
        so, wanted = known.so if known else state.usual, said.off == said.negated
        kept = said.negated and not said.part("ended") and (so == wanted or said.off or said.part("changes"))
        if kept or said.part("still"):
            since = self._since(known) if known and known.so == wanted else {}
            return entry | {"expect_still" if wanted else "expect_no": state.check | since}
        check = state.check if wanted else state.contrary
        if check is None:
            if not sequence.settled:
                raise NotUnderstood("the lab cannot tell by when this must have ended")
            self.draft.known[repr(state.check)] = Known(False)
            return entry | {"expect_no": state.check | {"since": sequence.settled}}
        if state.within:
            sequence.allow(state.within)
        told = any(map(said.part, ("gone", "ended", "changes")))
        changes = not sequence.gradual and (told or (so == (not wanted) and not state.loose))
        expected = self.timed(check) | ({} if changes else {"already": True})
        self.learn(state.check, wanted, expected)
        return entry | {"expect": expected}

    def learn(self, check: Data, so: bool, expected: Data) -> None:
        self.draft.known[repr(check)] = Known(so, self.sequence.inputs, expected)

    def _since(self, known: Known) -> Data:
        """What has only just come about is watched from that output on."""
        if known.expected is None or known.cause != self.sequence.inputs:
            return {}
        return {"since": known.expected.setdefault("mark", f"output_{self.number}_{len(self.draft.known)}")}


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
