"""What an STM under test has to answer about national data and tests, and how much it may say."""

from collections.abc import Iterator

from etcs_orchestrator.engine.watching.rules.rule import Offences, missing, rule, wrong
from etcs_orchestrator.engine.watching.story.national_data import ANSWER_MS, ENTRY, Exchanges, packets
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_wire import Record

# SUBSET-035 15.2.1; SUBSET-058 7.2.25
_MOST_ITEMS, _LONGEST_LABEL, _LONGEST_VALUE, _LONGEST_RESULT = 15, 20, 10, 80
_LAST_CHARACTER = "\u07ff"  # That UTF-8 codes in two bytes.


def _fits(coded: list[int], most: int) -> bool:
    characters = bytes(coded).decode(errors="replace")
    return len(characters) <= most and all(one <= _LAST_CHARACTER for one in characters)


def _excesses(items: list[Record]) -> Iterator[str]:
    if len(items) > _MOST_ITEMS:
        yield f"more than {_MOST_ITEMS} items"
    if len({item["NID_DATA"] for item in items}) < len(items):  # 10.7.1.3
        yield "two items with one NID_DATA"
    if not all(_fits(item["X_CAPTION"], _LONGEST_LABEL) for item in items):
        yield f"a label that is not up to {_LONGEST_LABEL} characters of UTF-8"
    if not all(
        _fits(one["X_VALUE"], _LONGEST_VALUE) for item in items for one in (item, *item.get("keys", ()))
    ):
        yield f"a value that is not up to {_LONGEST_VALUE} characters of UTF-8"


@rule(
    "SUBSET-035 10.7.4.5, 10.7.4.8, 10.8.1.3, 10.9.1.3, 15.2.1", "10 s to answer (10.7.4.9, 10.8.1.5)", "stm"
)
def stm_national_data(story: Story) -> Offences:
    """An STM answers each question about national data once, within its limits, and tests when permitted."""
    stm = story.stms[0]
    exchanges = Exchanges(stm)
    for question in exchanges.questions:
        t_ms, name = question.asked.t_ms, f"STM-{question.answered_by}"
        for excess in _excesses(question.items):
            yield wrong(question.answer or question.asked, f"the STM's {name} had {excess}")
        states = stm.state.during(t_ms, t_ms + ANSWER_MS)
        # SUBSET-058 has neither answer in CO, where the lab may keep an STM.
        able = (
            "FA" not in states
            and states[-1] not in ("PO", "CO")
            and all(stm.connected.during(t_ms, t_ms + ANSWER_MS))
        )
        if able and min(question.answered_ms, question.dropped_ms) > t_ms + ANSWER_MS:
            yield missing(
                f"the last part of {name}", t_ms, ANSWER_MS, "the on-board's message", question.asked.seq
            )
    for fact, number in exchanges.unasked:
        # Its answer may have crossed the STOP flag.
        crossed = any(
            one.answered_by == ENTRY == number and not one.answer and fact.t_ms <= one.asked.t_ms + ANSWER_MS
            for one in exchanges.questions
        )
        if not crossed:
            yield wrong(fact, f"the STM sent STM-{number} with nothing to answer")
    for count, (fact, result) in enumerate(packets(stm.said, 23)):
        if count >= sum(one.seq < fact.seq for one, _ in packets(stm.told, 22)):
            yield wrong(fact, "the STM reported the end of a test that had not been permitted")
        elif len(result["X_TEXT"]) > _LONGEST_RESULT:
            yield wrong(fact, f"the text of STM-23 was longer than {_LONGEST_RESULT} bytes")


RULES = (stm_national_data,)
