"""The standing rules: what must hold all through every run, whatever its steps ask.

They are written from the standards, and share no code or table with the reference devices.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from operator import attrgetter

from etcs_orchestrator.engine.watching.rules import (
    acknowledgements,
    brakes,
    data,
    display,
    handover,
    line,
    modes,
    monitoring,
    position,
    radio,
    radio_causes,
    radio_reports,
    recorded_events,
    recorded_states,
    requests,
    stm_addresses,
    stm_answers,
    stm_device,
    stm_link,
    stm_national,
    stm_objects,
    stm_orders,
    truth,
    windows,
)
from etcs_orchestrator.engine.watching.rules.rule import Offence, Rule
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.tolerances import RECORD_MS, SKEW_MS
from etcs_orchestrator.results import MOST_OFFENCES, Breach

__all__ = ["RULES", "SETTLE_MS", "Rule", "breaches", "offences"]

_AREAS = (
    recorded_events, recorded_states, display, truth, data, position, modes, brakes, requests,
    acknowledgements, radio, radio_reports, radio_causes,
    handover, monitoring, line, stm_link, stm_orders, stm_objects, stm_device, stm_addresses,
    windows,
    stm_national, stm_answers,
)  # fmt: skip
RULES: tuple[Rule, ...] = tuple(rule for area in _AREAS for rule in area.RULES)

#: An offence is certain only this long afterwards, since a late record or display could still explain it.
SETTLE_MS = RECORD_MS + SKEW_MS


def offences(story: Story) -> Iterator[tuple[Rule, Offence]]:
    """All that would be offences if the device sent nothing more."""
    if story.on_evc and not any(story.working.during(0, story.now_ms)):
        return  # A device that never started has not been tested.
    for rule in (rule for rule in RULES if rule.applies(story)):
        for offence in rule.check(story):
            owed_ms = offence.owed_ms
            if owed_ms is not None and story.isolated.at(offence.t_ms):
                continue
            if owed_ms is None or not any(
                owed_ms <= t_ms <= offence.t_ms + RECORD_MS for t_ms in story.off_ms
            ):
                yield rule, offence


def breaches(found: Iterable[tuple[Rule, Offence]]) -> list[Breach]:
    """One for each rule, at its first offence; the earliest first."""
    first: dict[Rule, Offence] = {}
    counts: Counter[Rule] = Counter()
    earliest: dict[Rule, list[tuple[int, str]]] = {}
    for rule, offence in found:
        counts[rule] += 1
        earliest[rule] = sorted([*earliest.get(rule, ()), (offence.t_ms, offence.message)])[:MOST_OFFENCES]
        if rule not in first or offence.t_ms < first[rule].t_ms:
            first[rule] = offence
    listed = (
        Breach(
            rule=rule.name, clause=rule.clause, t_ms=t_ms, message=message,
            evidence=sorted(set(filter(None, evidence))), count=counts[rule],
            offences=earliest[rule] if counts[rule] > 1 else [],
        )
        for rule, (t_ms, message, evidence, _) in first.items()
    )  # fmt: skip
    return sorted(listed, key=attrgetter("t_ms"))
