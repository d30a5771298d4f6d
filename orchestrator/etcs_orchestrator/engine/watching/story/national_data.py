"""The exchanges about national data on an STM's control connection (SUBSET-035 10.7.4, 10.8)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from etcs_orchestrator.engine.watching.pages import merged
from etcs_orchestrator.engine.watching.story.connections import Stm
from etcs_orchestrator.engine.watching.story.timeline import NEVER, Fact, Timeline, by_seq
from etcs_wire import Record

ANSWER_MS = 10_000  # 10.7.4.9, 10.8.1.5
ENTRY, VIEW = 179, 183


@dataclass
class Question:
    """Train data or values during an entry, or a request for the data view; and the STM's answer."""

    asked: Fact
    answered_by: int  # ENTRY or VIEW.
    items: list[Record] = field(default_factory=list)
    answer: Fact | None = None  # The last part.
    dropped_ms: int = NEVER  # When the STOP flag or the next question came.

    @property
    def answered_ms(self) -> int:
        return self.answer.t_ms if self.answer else NEVER


def text(characters: list[int]) -> str:
    return bytes(characters).decode(errors="replace")


def packets(facts: Iterable[Fact], *numbers: int) -> Iterator[tuple[Fact, Record]]:
    return ((fact, one) for fact in facts for one in fact.packets if one["NID_PACKET"] in numbers)


class Exchanges:
    def __init__(self, stm: Stm) -> None:
        self.questions: list[Question] = []
        #: Parts of an answer to no question, each with its number.
        self.unasked: list[tuple[Fact, int]] = []
        #: From the START flag to the STOP flag.
        self.in_entry = Timeline(False)
        #: By ENTRY and VIEW, the items of the last whole answer, while they hold.
        self.held: dict[int, Timeline[list[Record]]] = {ENTRY: Timeline([]), VIEW: Timeline([])}
        self._last: dict[int, Question] = {}
        facts = merged(stm.said, stm.told, key=by_seq)
        for fact, packet in packets(facts, 175, 179, 180, 182, 183, 184):
            self._follow(fact, packet)

    def _follow(self, fact: Fact, packet: Record) -> None:
        match packet["NID_PACKET"]:
            case 184:
                self.in_entry.add(fact.t_ms, fact.seq, bool(packet["M_DATAENTRYFLAG"]))
                self._drop(fact, ENTRY)
            case 175 | 180 if self.in_entry.last:
                self._ask(fact, ENTRY)
            case 182:
                self._ask(fact, VIEW)
            case 179 | 183 as number:
                self._take(fact, number, packet)

    def _drop(self, fact: Fact, number: int) -> None:
        if question := self._last.pop(number, None):
            question.dropped_ms = fact.t_ms
        self.held[number].add(fact.t_ms, fact.seq, [])

    def _ask(self, fact: Fact, number: int) -> None:
        self._drop(fact, number)
        self._last[number] = question = Question(fact, number)
        self.questions.append(question)

    def _take(self, fact: Fact, number: int, packet: Record) -> None:
        question = self._last.get(number)
        if question is None or question.answer:
            self.unasked.append((fact, number))
            if question:  # An on-board may take it in place of the first answer.
                self.held[number].add(fact.t_ms, fact.seq, packet["items"] or question.items)
            return
        question.items = [*question.items, *packet["items"]]
        if not packet["Q_FOLLOWING"]:
            question.answer = fact
            self.held[number].add(fact.t_ms, fact.seq, question.items)
