"""Gives the failures of a run their plain words, and keeps the fixed form that causes are made from."""

from contextlib import suppress

from etcs_orchestrator.engine.judging.telling import timing
from etcs_orchestrator.engine.judging.telling.accounts import LOOK_ON_MS
from etcs_orchestrator.engine.lab import Cause, Lab, Script
from etcs_orchestrator.engine.problems import Event, Told, Unmet
from etcs_orchestrator.results import Judged, RunResult
from etcs_orchestrator.results.causes import name_causes
from etcs_orchestrator.text.symbols import with_names


def joined(notes: list[str]) -> str:
    return " ".join(dict.fromkeys(" ".join(note.split()) for note in notes if note))


class Narrator:
    def __init__(self, lab: Lab) -> None:
        self._lab = lab
        self._inputs: list[Event] = []
        self._failed: list[tuple[Judged | None, Unmet]] = []

    def input(self, cause: Cause) -> None:
        self._inputs.append(timing.event(self._lab, cause))

    def failed(self, result: Judged | None, unmet: Unmet) -> None:
        self._failed.append((result, unmet))

    def look_on(self, unmet: Unmet) -> Script[None]:
        """Lets the run go on a little, so that a late output can be told from one that never comes."""
        account = unmet.account
        if account and account.arrival and account.deadline_ms is not None:
            self._lab.trace.phase = "end"
            yield from self._lab.until(account.arrival, account.deadline_ms + LOOK_ON_MS - self._lab.now_ms)

    def tell(self, run: RunResult) -> None:
        failure = name_causes(run).failure
        for breach in run.breaches:
            breach.message = with_names(breach.message)
        if failure and failure.part != "lab":
            failure.check = failure.message
        for result, unmet in self._failed:
            told = self._told(unmet)
            if result:
                self._fill_in(result, unmet, told)
            if failure and failure.check:
                failure.message = failure.message.replace(str(unmet), self._sentence(unmet, told), 1)
        if failure and failure.check:
            failure.message = with_names(failure.message)

    def _told(self, unmet: Unmet) -> Told | None:
        # A slip in the wording must not cost a run its verdict: the fixed form then stands.
        with suppress(Exception):
            return unmet.account.tell(self._inputs) if unmet.account else None
        return None

    @staticmethod
    def _sentence(unmet: Unmet, told: Told | None) -> str:
        sentence = "; ".join(filter(None, (told.observed, told.demand))) if told else str(unmet)
        note = joined(unmet.account.notes if unmet.account else [unmet.note])
        return f"{sentence}. Note: {note}" if note else sentence

    @staticmethod
    def _fill_in(result: Judged, unmet: Unmet, told: Told | None) -> None:
        result.check, result.expected, result.observed = str(unmet), unmet.expected, unmet.observed
        if told and unmet.account:
            result.expected, result.observed = unmet.account.expected, told.observed
            result.evidence = list(dict.fromkeys([*result.evidence, *told.evidence]))
            result.deadline_ms, result.late_ms = unmet.account.deadline_ms, told.late_ms
        result.expected, result.observed = with_names(result.expected), with_names(result.observed)
