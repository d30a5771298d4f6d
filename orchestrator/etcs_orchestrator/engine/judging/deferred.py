"""Judges the records of a device that sends them late, once they have all come.

The run itself keeps its timetable and goes by the display. Each check that needs a record is put aside
with the cause that it has then, and is judged in a replay that has every record where its stamp puts it.
"""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass

from etcs_node import CYCLE_MS
from etcs_orchestrator.engine.judging import conditions, judge
from etcs_orchestrator.engine.judging.judge import Finding
from etcs_orchestrator.engine.judging.lasting import Lapse, Owner
from etcs_orchestrator.engine.judging.unseen import unseen
from etcs_orchestrator.engine.lab import Lab, Script
from etcs_orchestrator.engine.problems import Event, Misconduct, Told, Undecided, Unmet
from etcs_orchestrator.engine.watching.archive import Archive, Replay, is_late
from etcs_orchestrator.engine.watching.story.tolerances import CLOCK_MS, RECORD_MS, drift_ms
from etcs_orchestrator.results import ConditionResult
from etcs_orchestrator.scenario.checks import Check

Judgement = Callable[[Lab], Script[Finding]]

# How far the device's clock may be behind. A stamp is also rounded down, which can cost it a cycle.
_BEHIND_MS = (0, CYCLE_MS, CLOCK_MS)
_BY_STAMPS = "going by the time stamps of the records"


class _Then(Lab):
    """The lab as it was when a check was due, looking at a replay."""

    def __init__(self, lab: Lab) -> None:
        vars(self).update(vars(lab), cause=copy(lab.cause), marks=dict(lab.marks), profile=lab.declared)
        self.due_ms = lab.now_ms
        self.replay: Replay | None = None

    @property
    def now_ms(self) -> int:
        return self.replay.now_ms if self.replay else self.board.now_ms


@dataclass
class _Entry:
    then: _Then
    judgement: Judgement
    owner: Owner


def late_hint(lab: Lab) -> str | None:
    """For a run that has gone wrong after a set-up in which the records were prompt."""
    if not lab.archive and any(map(is_late, lab.seen.channels["jru"])):
        return "if records may come up to 5 s after their time stamp, set 'late_records: true' in the profile"
    return None


class Deferred:
    def __init__(self, lab: Lab) -> None:
        self._lab = lab
        self._entries: list[_Entry] = []
        self.reached_ms: int | None = None  # When the starting conditions all held.

    def takes(self, check: Check) -> bool:
        """Whether only a record can show that, and the records are late."""
        return bool(self._lab.archive and unseen(self._lab, check))

    def add(self, judgement: Judgement, owner: Owner) -> None:
        self._entries.append(_Entry(_Then(self._lab), judgement, owner))

    def expect(self, check: Check, owner: Owner) -> Script[None]:
        """The run waits as it would for a device that takes all its time, and no longer."""
        lab = self._lab
        self.add(lambda then: judge.expect(then, check), owner)
        assert lab.archive
        meanwhile = _Then(lab)
        meanwhile.seen, meanwhile.marks = lab.archive.arrived, lab.marks
        try:
            yield from judge.expect(meanwhile, check)
        except Misconduct:
            raise
        except (Unmet, Undecided):
            pass
        lab.last_output_ms = lab.now_ms

    def confirm(self, check: Check, owner: Owner) -> None:
        """A level or mode that the display shows in time must also be on record in time."""

        def judgement(then: Lab) -> Script[Finding]:
            return Finding("", "", (yield from judge.expect(then, check)).evidence)

        if self._lab.archive and (check.mode or check.level):
            self.add(judgement, owner)

    def watch(self, check: Check, forbidden: bool, end_ms: int | None, owner: Owner) -> Script[None]:
        window = judge.window(self._lab, check, forbidden, end_ms)
        self.add(lambda then: judge.watch(then, check, forbidden, window[1]), owner)
        yield from self._lab.run_to(window[1] - 1)

    def condition(self, part: conditions.Part, check: Check) -> ConditionResult:
        def judgement(then: Lab) -> Script[Finding]:
            found: list[ConditionResult] = []
            yield from (conditions.judge_start if part == "start" else conditions.judge_end)(
                then, [check], found
            )
            return Finding(found[0].expected, found[0].observed, found[0].evidence)

        result = ConditionResult(part=part, status="pass")
        self.add(judgement, result)
        return result

    def throughout(self, check: Check, forbidden: bool, start_ms: int, end_ms: int) -> ConditionResult:
        result = ConditionResult(part="end", status="pass")
        self.add(lambda then: judge.watch_between(then, check, forbidden, start_ms, end_ms), result)
        return result

    def judge(self) -> Script[list[tuple[Owner, Finding]]]:
        """Raises the first check that fails, as a lapse of its step or condition."""
        lab, lapses = self._lab, []
        if not (lab.archive and self._entries):
            return []
        for behind_ms in _BEHIND_MS:
            try:
                return (yield from self._judge(lab.archive, behind_ms))
            except Lapse as lapse:
                lapses.append(lapse)
        raise lapses[0]

    def _judge(self, archive: Archive, behind_ms: int) -> Script[list[tuple[Owner, Finding]]]:
        replay, found = Replay(archive, behind_ms), []
        for entry in self._entries:
            then = entry.then
            yield from self._advance(replay, then.due_ms)
            then.replay, then.seen = replay, replay.seen
            if then.at_start and self.reached_ms is not None:
                then.at_start = then.at_start | {
                    "status": replay.seen.state_at("status", self.reached_ms).value
                }
            script = entry.judgement(then)
            while True:
                try:
                    next(script)
                except StopIteration as done:
                    found.append((entry.owner, done.value))
                    break
                except Unmet as unmet:
                    raise _lapse(unmet, entry.owner, then) from None
                yield from self._advance(replay, replay.now_ms + CYCLE_MS)
        return found

    def _advance(self, replay: Replay, t_ms: int) -> Script[None]:
        """The run goes on until every record of that instant has had to come."""
        yield from self._lab.run_to(t_ms + RECORD_MS + CLOCK_MS + drift_ms(t_ms))
        replay.run_to(t_ms)


def _lapse(unmet: Unmet, owner: Owner, then: Lab) -> Lapse:
    observed = f"{unmet.observed}, {_BY_STAMPS}"
    lapse = Lapse(unmet.expected, observed, unmet.evidence, unmet.at or then.seen.sight(then.now_ms, 0, None))
    if account := unmet.account:

        def tell(inputs: list[Event]) -> Told:
            told = account.tell(inputs)
            return told._replace(observed=f"{told.observed}, {_BY_STAMPS}")

        lapse.account = account._replace(tell=tell, arrival=None)  # The replay has ended.
    lapse.owner = owner
    return lapse
