"""Agreement: national data, the language and tests pass truly between the driver and an STM."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

from etcs_orchestrator.engine.sight import Sight
from etcs_orchestrator.engine.watching.rules.rule import Offence, Offences, missing, rule, strays, wrong
from etcs_orchestrator.engine.watching.rules.stm_orders import DELAY
from etcs_orchestrator.engine.watching.story.connections import Stm
from etcs_orchestrator.engine.watching.story.national_data import (
    ANSWER_MS,
    ENTRY,
    VIEW,
    Exchanges,
    packets,
    text,
)
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import NEVER, Fact, between
from etcs_orchestrator.engine.watching.story.tolerances import CLOCK_MS, SKEW_MS
from etcs_wire import Record

_DEFAULT_MS = 5000  # The time limit of SUBSET-074-2, where it names no supplier delay.
_LIMIT = f"5 s, or if longer: {DELAY[0].lower()}{DELAY[1:]}"
_CONFIGURED = ("CO", "DE", "CS", "HS", "DA")


class _Cause(NamedTuple):
    from_ms: int
    to_ms: int


def _allowed_ms(story: Story) -> int:
    return max(_DEFAULT_MS, story.stm_delay_ms)


def _uncaused(facts: Iterable[Fact], causes: Iterable[_Cause]) -> Iterator[Fact]:
    """Each cause accounts for one message."""
    left = list(causes)
    for fact in facts:
        if cause := next((one for one in left if one.from_ms <= fact.t_ms <= one.to_ms), None):
            left.remove(cause)
        else:
            yield fact


def _served(story: Story, stm: Stm, from_ms: int, to_ms: int) -> bool:
    """Whether the on-board and the STM kept working, and in touch."""
    working = all(story.working.during(from_ms, to_ms)) and all(stm.connected.during(from_ms, to_ms))
    return working and story.surely(stm.state, _CONFIGURED, from_ms, to_ms)


def _shown_at(story: Story, action: Sight) -> dict[str, Any]:
    return story.display.at(action.t_ms - 1)


def _validations(story: Story) -> Iterator[_Cause]:
    """Of train data, however the DMI asks for it."""
    for index, action in enumerate(story.actions):
        shown = _shown_at(story, action)
        from_the_train = "validate" in action.value and story.train_data_inputs(action.t_ms)
        if shown["window"] == "train_data" and action.value.keys() & {"train_data", "revalidate"}:
            after = story.actions[index + 1 : index + 2]
            t_ms = next((one.t_ms for one in after if one.value.get("validate")), action.t_ms)
            # That validation may have been of national data.
            own = t_ms == action.t_ms or "ntc_data" not in story.display.at(t_ms - 1).get("offer", {})
            yield _Cause(t_ms if own else action.t_ms, t_ms + _allowed_ms(story))
        elif from_the_train:
            yield _Cause(action.t_ms, action.t_ms + _allowed_ms(story))


def _skips(story: Story, stm: Stm, action: Sight) -> bool:
    shown, button = _shown_at(story, action), action.value.get("press")
    if action.value.get("skip_ntc") == stm.nid:
        return shown["window"] in ("ntc_selection", "ntc_data")
    return (
        shown["window"] == "ntc_selection"
        and button in ("close", "end_ntc_data")
        and button in shown["enabled"]
    )


def _endings(story: Story, stm: Stm, exchanges: Exchanges) -> Iterator[tuple[int, str, int]]:
    """10.7.4.3: when an entry has to end, why, and the evidence."""
    for question in (one for one in exchanges.questions if one.answered_by == ENTRY):
        over_ms = question.asked.t_ms + ANSWER_MS
        if question.answer and not question.items:
            yield question.answer.t_ms, "its end of the entry", question.answer.seq
        elif min(question.answered_ms, question.dropped_ms + CLOCK_MS) > over_ms - CLOCK_MS:
            yield over_ms, "the time-out", question.asked.seq
    for action in (one for one in story.actions if _skips(story, stm, one)):
        yield action.t_ms, "the driver's skipping it", action.seq
    for _, span in story.cab.changes():
        yield span.start_ms, "the closing of the desk", span.seq


def _may_abort(story: Story, stm: Stm, from_ms: int, t_ms: int) -> bool:
    """For a reason that the standard leaves to the on-board (10.7.4.3.1)."""
    isolated = any(stm.nid in train["isolated_ntc"] for train in story.train.during(from_ms, t_ms))
    acts = between(story.actions, from_ms + 1, t_ms)
    return (
        isolated
        or not _served(story, stm, from_ms, t_ms + CLOCK_MS)
        or len(story.status.during(from_ms, t_ms + SKEW_MS)) > 1
        or any(story.moving.during(from_ms, t_ms))
        or any(one.value.get("press") in ("close", "train_data", "end_ntc_data") for one in acts)
        or any(one["awaiting_ack"] for one in story.display.during(t_ms - SKEW_MS, t_ms + SKEW_MS))
    )


@rule("SUBSET-035 10.7.4.1 to 10.7.4.3", _LIMIT)
def stm_entry_flags(story: Story) -> Offences:
    """START follows a validation and precedes the train data. STOP comes just when the entry ends."""
    for stm in story.stms:
        exchanges, flags = Exchanges(stm), list(packets(stm.told, 184))
        starts = [fact for fact, flag in flags if flag["M_DATAENTRYFLAG"]]
        for fact in _uncaused(starts, _validations(story)):
            yield wrong(fact, f"STM {stm.nid} got the START flag with no validation of train data")
        allowed_ms = _allowed_ms(story)
        for fact in starts:
            followed = any(
                one.answered_by == ENTRY
                and fact.seq <= one.asked.seq
                and one.asked.t_ms <= fact.t_ms + allowed_ms
                for one in exchanges.questions
            )
            if not followed and _served(story, stm, fact.t_ms, fact.t_ms + allowed_ms):
                yield missing(f"STM-175 for STM {stm.nid}", fact.t_ms, allowed_ms, "the START flag", fact.seq)
        endings, start = list(_endings(story, stm, exchanges)), None
        for fact, flag in flags:
            if flag["M_DATAENTRYFLAG"]:
                start = fact
                continue
            from_ms = start.t_ms - story.stm_delay_ms if start else NEVER
            ended = any(from_ms <= t_ms <= fact.t_ms + CLOCK_MS for t_ms, _, _ in endings)
            if not (start and (ended or _may_abort(story, stm, start.t_ms, fact.t_ms))):
                yield wrong(fact, f"STM {stm.nid} got the STOP flag with nothing to cause it")
            start = None
        for t_ms, reason, seq in endings:
            entry = exchanges.in_entry.span_at(t_ms - 1)
            late = entry.value and entry.end_ms > t_ms + story.stm_delay_ms
            # The order to FA that comes with the time-out is no excuse.
            until_ms = t_ms - CLOCK_MS if reason == "the time-out" else t_ms + story.stm_delay_ms
            if late and _served(story, stm, entry.start_ms, until_ms) and story.is_working(t_ms):
                yield missing(f"the STOP flag for STM {stm.nid}", t_ms, story.stm_delay_ms, reason, seq)


def _validated(story: Story, stm: Stm) -> Iterator[tuple[Sight, dict[int, str]]]:
    """Each validation of that STM's national data, with the values."""
    entered = None
    for action in story.actions:
        if "ntc_data" in action.value or "train_data" in action.value:
            entered = action.value.get("ntc_data")
        elif action.value.get("validate") and _shown_at(story, action)["window"] == "validation":
            if entered and entered["nid_ntc"] == stm.nid:
                yield action, {field["nid_data"]: field["value"] for field in entered["fields"]}
            entered = None


def _is_sent_as(given: str, sent: str) -> bool:
    """A number may lose its leading zeros (10.7.3.8)."""
    number = given.replace(".", "", 1).isdecimal()
    return sent == given or (
        number and bool(sent) and given.endswith(sent) and not given[: -len(sent)].strip("0")
    )


def _carries(packet: Record, values: dict[int, str], asked: list[Record]) -> bool:
    sent = sorted((item["NID_DATA"], text(item["X_VALUE"])) for item in packet["items"])
    return [nid for nid, _ in sent] == sorted({item["NID_DATA"] for item in asked}) and all(
        _is_sent_as(values.get(nid, ""), value) for nid, value in sent
    )


def _presses_for_view(story: Story) -> list[Sight]:
    presses = (one for one in story.actions if one.value.get("press") == "data_view")
    return [one for one in presses if "data_view" in _shown_at(story, one)["enabled"]]


@rule("SUBSET-035 10.7.4.7, 10.8.1.2, 10.9.1.2", _LIMIT)
def stm_driver_data(story: Story) -> Offences:
    """An STM gets the values that were validated, a request for each data view, and a permission a test."""
    allowed_ms = _allowed_ms(story)
    for stm in story.stms:
        exchanges, sent, name = Exchanges(stm), list(packets(stm.told, 180)), f"STM {stm.nid}"
        for action, values in _validated(story, stm):
            t_ms, asked = action.t_ms, exchanges.held[ENTRY].at(action.t_ms - 1)
            due_ms = t_ms + allowed_ms
            found = next((one for one in sent if t_ms <= one[0].t_ms <= due_ms), None)
            if found:
                sent.remove(found)
                if not _carries(found[1], values, asked):
                    yield wrong(
                        found[0], f"{name} got other values than the driver had validated", action.seq
                    )
            elif asked and all(exchanges.in_entry.during(t_ms, due_ms)) and _served(story, stm, t_ms, due_ms):
                yield missing(f"STM-180 for {name}", t_ms, allowed_ms, "the validation", action.seq)
        for fact, _ in sent:
            yield wrong(fact, f"{name} got national data that the driver had not validated")
        presses, requests = _presses_for_view(story), [fact for fact, _ in packets(stm.told, 182)]
        for fact in _uncaused(requests, (_Cause(one.t_ms, one.t_ms + allowed_ms) for one in presses)):
            yield wrong(fact, f"{name} was asked for a data view that the driver had not opened")
        for press in presses:
            t_ms = press.t_ms
            owed = story.is_working(t_ms) and all(stm.available.during(t_ms - SKEW_MS, t_ms + allowed_ms))
            # A request that is still open serves this view too.
            if owed and not between(requests, t_ms - ANSWER_MS, t_ms + allowed_ms):
                yield missing(f"STM-182 for {name}", t_ms, allowed_ms, "the data view", press.seq)
        wishes = (_Cause(fact.t_ms, NEVER) for fact, _ in packets(stm.said, 21))
        for fact in _uncaused((fact for fact, _ in packets(stm.told, 22)), wishes):
            yield wrong(fact, f"{name} was permitted more tests than it had asked for")


def _page(display: dict[str, Any], nid: int, number: int) -> dict[str, Any] | None:
    offer = display.get("offer", {})
    pages = offer.get("views", ()) if number == VIEW else filter(None, [offer.get("ntc_data")])
    return next((page for page in pages if page["nid_ntc"] == nid), None)


def _page_fits(typed: set[tuple[int, str]], page: dict[str, Any] | None, items: list[Record]) -> bool:
    def fits(field: dict[str, Any], item: Record) -> bool:
        keys = [text(key["X_VALUE"]) for key in item.get("keys", ())]
        true_value = field["value"] == text(item["X_VALUE"]) or (field["nid_data"], field["value"]) in typed
        named = (field["nid_data"], field["label"]) == (item["NID_DATA"], text(item["X_CAPTION"]))
        return named and true_value and field["choices"] == keys

    return page is None or (
        bool(items) and len(items) == len(page["fields"]) and all(map(fits, page["fields"], items))
    )


def _offers(nid: int, display: dict[str, Any]) -> bool:
    return nid in display.get("offer", {}).get("ntcs", ())


@rule("SUBSET-035 10.7.3.6, 10.7.4.6, 10.8.1.4", f"{DELAY}, and 2 s for the window")
def shown_national_data(story: Story) -> Offences:
    """The DMI offers just what an STM has asked for in full, and shows just the values that it sent."""
    lag_ms = story.stm_delay_ms + SKEW_MS
    known = {stm.nid for stm in story.stms}
    for _, span in story.display.field("offer").changes():
        offer = span.value or {}
        pages = [*offer.get("views", ()), *filter(None, [offer.get("ntc_data")])]
        if {*offer.get("ntcs", ()), *(page["nid_ntc"] for page in pages)} - known:
            yield Offence(span.start_ms, "the DMI had national data for an STM that is not there", [span.seq])
    received = (fact for stm in story.stms for link in stm.of("control") for fact in link.received)
    asked_ms = [fact.t_ms for fact in received if (fact.packet(ENTRY) or {}).get("items")]
    for _, span in story.display.field("window").changes():
        if span.value == "ntc_data" and not any(t_ms <= span.start_ms for t_ms in asked_ms):
            yield Offence(span.start_ms, "the DMI asked for national data that no STM wanted", [span.seq])
    for stm in story.stms:
        held = Exchanges(stm).held
        entries = [one for one in story.entries("ntc_data", story.now_ms) if one["nid_ntc"] == stm.nid]
        typed = {(field["nid_data"], field["value"]) for one in entries for field in one["fields"]}
        offered = story.display.map(partial(_offers, stm.nid))
        for stray in strays(
            offered, held[ENTRY], lambda shown, items: items or not shown, story.now_ms, lag_ms, 0
        ):
            yield stray.offence(f"the DMI offered STM {stm.nid} for data entry, which had no request open")
        for number, own, what in ((ENTRY, typed, "asked for"), (VIEW, set(), "sent for the data view")):
            shown = story.display.map(partial(_page, nid=stm.nid, number=number))
            for stray in strays(shown, held[number], partial(_page_fits, own), story.now_ms, lag_ms, 0):
                yield stray.offence(f"the DMI showed other national data than STM {stm.nid} had {what}")


@rule("SUBSET-035 10.6.1.1", DELAY)
def stm_language(story: Story) -> Offences:
    """Each STM is told the language that the driver has chosen, and no other."""
    delay_ms = story.stm_delay_ms
    choices = [
        one
        for one in story.actions
        if one.value.get("language") in _shown_at(story, one).get("offer", {}).get("languages", ())
    ]
    for stm in story.stms:
        told = [
            (fact, packet["NID_DRV_LANG"].to_bytes(2).decode("latin-1"))
            for fact, packet in packets(stm.told, 30)
        ]
        for fact, language in told:
            # Until the driver chooses, the device has a language of its own.
            settled = [one.value["language"] for one in choices if one.t_ms < fact.t_ms - delay_ms]
            recent = [one.value["language"] for one in between(choices, fact.t_ms - delay_ms, fact.t_ms)]
            if language not in (*(settled[-1:] or [told[0][1]]), *recent):
                yield wrong(fact, f"STM {stm.nid} was told of a language that the driver had not chosen")
        for choice, later in zip(choices, [*choices[1:], None], strict=False):
            t_ms, due_ms = choice.t_ms, choice.t_ms + delay_ms
            last = [language for fact, language in told if fact.t_ms <= due_ms][-1:]
            served = all(stm.connected.during(t_ms - delay_ms, due_ms)) and "FA" not in stm.state.during(
                t_ms, due_ms
            )
            if served and last != [choice.value["language"]] and not (later and later.t_ms <= due_ms):
                yield missing(
                    f"STM-30 for STM {stm.nid}", t_ms, delay_ms, "the choice of language", choice.seq
                )


RULES = (stm_entry_flags, stm_driver_data, shown_national_data, stm_language)
