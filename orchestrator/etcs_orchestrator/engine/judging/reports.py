"""A right output does not make up for a wrong one beside it."""

from collections.abc import Sequence
from itertools import pairwise

from etcs_orchestrator.engine.judging.judge import seqs, when
from etcs_orchestrator.engine.judging.probes import MessageProbe, StateProbe, probe
from etcs_orchestrator.engine.judging.telling import accounts
from etcs_orchestrator.engine.judging.topics import BRAKE_RECORDS
from etcs_orchestrator.engine.lab import Lab
from etcs_orchestrator.engine.problems import Unmet
from etcs_orchestrator.engine.sight import Sight
from etcs_orchestrator.engine.watching.pages import bisect_left, bisect_right
from etcs_orchestrator.engine.watching.story.timeline import by_seq
from etcs_orchestrator.scenario.checks import Check
from etcs_orchestrator.text.names import ACK_REQUEST, ANNOUNCEMENT, LEVEL_SYMBOL, MODE_SYMBOL

# The status of brakes and train, train data, additional data and national values (SUBSET-058 7).
_STM_REPORTS = ([136], [139], [175], [176], [177], [178])
# The symbols of a family share one area (ERA_ERTMS_015560 8.2.3.1, 8.2.3.2), and requests queue (5.4.1.7).
_ONE_AT_A_TIME = [set(table.values()) for table in (LEVEL_SYMBOL, MODE_SYMBOL, ANNOUNCEMENT, ACK_REQUEST)]
_STOPS, _ANSWER_TO_STOP = (15, 16), 147


def is_report(question: MessageProbe) -> bool:
    """Whether a message tells of a state, which then holds until the next such message."""
    check = question.check
    if question.channel == "jru":
        return check.pattern.messages in BRAKE_RECORDS
    packets = [packet.packet_numbers for packet in check.pattern.packets]
    return question.channel == "stm" and (
        check.function in ("tiu", "biu") or any(numbers in _STM_REPORTS for numbers in packets)
    )


def check_the_way(lab: Lab, check: Check, found: Sight, from_ms: int) -> None:
    """Since `from_ms`, each value was the old one or the one that was asked, and nothing else."""
    question = probe(lab, check)
    channel = lab.seen.channels[question.channel]
    sights = channel[: bisect_right(channel, found.seq, key=by_seq)]
    if isinstance(question, StateProbe):
        wrong = _detour(sights, from_ms, question) if check.tiu else None
    else:
        wrong = _third_value(sights, from_ms, question) if is_report(question) and check.stm else None
    if wrong:
        sight, shown = wrong
        expected = f"{question.text()}, with no other value on the way"
        account = accounts.detour(lab, check, question, sight, found, expected)
        raise Unmet(expected, f"got {shown} {when(sight)}", seqs(sight, found), sight, account)


def _detour(sights: Sequence[Sight], from_ms: int, question: StateProbe) -> tuple[Sight, str] | None:
    """A signal that is to keep its value does not move, and any other moves once."""
    for old, new in pairwise(sights):
        if new.t_ms >= from_ms:
            moved = sights[-1].value | {name: v for name, v in new.value.items() if v != old.value.get(name)}
            if not question.holds(moved):
                return new, question.show(new.value)
    return None


def _third_value(sights: Sequence[Sight], from_ms: int, question: MessageProbe) -> tuple[Sight, str] | None:
    reports = (sight for sight in sights if question.selects(sight.value))
    for old, new in pairwise(reports):
        if new.t_ms >= from_ms:
            stale = question.differences(old.value)
            if wrong := [value for value in question.differences(new.value) if value not in stale]:
                return new, f"{question.show(new.value)} with {', '.join(wrong)}"
    return None


def rival_symbol(lab: Lab, part: Check, found: Sight) -> tuple[Sight, str] | None:
    """Another symbol of its family beside the one that `part` asks for, on the DMI or in its record."""
    recorded = [name for name, bit in part.jru.symbols.items() if bit] if part.jru else []
    for symbol in part.dmi.shown if part.dmi else recorded:
        rivals = next((family for family in _ONE_AT_A_TIME if symbol in family), {symbol}) - {symbol}
        sights = lab.seen.channels["dmi" if part.dmi else "symbols"]
        for sight in sights[bisect_left(sights, found.seq, key=by_seq) :]:
            shown = sight.value["symbols"] if part.dmi else sight.value
            if symbol in shown and (others := rivals.intersection(shown)):
                return sight, f"{symbol} with {' '.join(sorted(others))}"
    return None


def contrary_answer(lab: Lab, answer: Sight) -> tuple[Sight, str] | None:
    """Another answer to the same emergency stop, before or after this one (SUBSET-026 3.10.1.4)."""
    given = answer.value.record
    if given.get("NID_MESSAGE") != _ANSWER_TO_STOP:
        return None

    def about_it(channel: str, *numbers: int) -> list[Sight]:
        records = ((sight, sight.value.record) for sight in lab.seen.channels[channel] if sight.value.data)
        return [
            sight
            for sight, record in records
            if record.get("NID_MESSAGE") in numbers and record["NID_EM"] == given["NID_EM"]
        ]

    # Each stop gets one answer, so with several of one number the answers may differ.
    if len(about_it("radio_in", *_STOPS)) != 1:
        return None
    for other in about_it("radio", _ANSWER_TO_STOP):
        if (value := other.value.record["Q_EMERGENCYSTOP"]) != given["Q_EMERGENCYSTOP"]:
            return other, f"one with Q_EMERGENCYSTOP = {value}"
    return None
