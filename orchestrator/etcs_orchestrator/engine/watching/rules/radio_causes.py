"""Cause: why the train may call an RBC, send it a message, or leave it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice

from etcs_orchestrator.engine.watching.rules.handover import may_give_way, order_ends
from etcs_orchestrator.engine.watching.rules.rule import Offences, rule, wrong
from etcs_orchestrator.engine.watching.story import hazards
from etcs_orchestrator.engine.watching.story.connections import Connection, rbc_of
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import NEVER, Fact, between
from etcs_orchestrator.engine.watching.story.tolerances import CLOCK_MS, SKEW_MS
from etcs_orchestrator.text.names import RADIO_LEVELS
from etcs_wire.sessions import far_end

_WAIT_MS, _REPETITIONS = 15_000, 3  # For a message that gets no answer (SUBSET-026 A.3.1).
_ENTRIES_THAT_END = {"level", "rbc_contact", "radio_network", "revalidate"}
_BUTTONS_THAT_END = ("last_rbc", "short_number", "radio_network", "isolate")
#: By Q_EMERGENCYSTOP, the messages that it can answer.
_STOPS = {0: (15,), 1: (15,), 2: (16,), 3: (15, 16)}


def _went_unanswered(story: Story, call: Connection, t_ms: int) -> bool:
    """Whether some message has been repeated as often as it has to be, perhaps over several connections."""
    calls = (one for one in story.calls.all if rbc_of(one.opening) == rbc_of(call.opening))
    from_ms = t_ms - (_REPETITIONS + 1) * _WAIT_MS - SKEW_MS
    same = [one for one in calls if one.end_ms > from_ms]
    if len(same) > 1:
        return True  # Without a connection, a repetition counts as sent (3.5.4.5).
    sent = between(call.sent, from_ms, t_ms)

    def is_repeated(first: Fact) -> bool:
        gaps_ms = [one.t_ms - first.t_ms for one in sent if one.number == first.number]
        return all(
            any(abs(gap_ms - count * _WAIT_MS) <= SKEW_MS for gap_ms in gaps_ms)
            for count in range(1, _REPETITIONS)
        )

    return any(map(is_repeated, sent))


def _reasons_to_end(story: Story, call: Connection, t_ms: int) -> Iterator[object]:
    """3.5.5.1, 3.5.3.5.2, 3.5.4, 3.16.3.4.3"""
    track, to_ms = story.track, t_ms + CLOCK_MS
    yield any(order_ends(one.packet, call, one.seq) for one in track.heard((42,), to_ms, call.t_ms - SKEW_MS))
    yield may_give_way(story, call, t_ms)
    yield call.first_sent(154) <= t_ms or track.messages((40,), to_ms)
    # The entry that brought the call about is no reason to end it.
    yield any(
        one.value.keys() & _ENTRIES_THAT_END or one.value.get("press") in _BUTTONS_THAT_END
        for one in between(story.actions, call.t_ms + 1, to_ms)
    )
    yield "none" in story.cab.during(t_ms - SKEW_MS, to_ms) and story.may_be(story.mode, ("SB",), t_ms)
    yield _went_unanswered(story, call, t_ms)
    yield story.may_be(story.mode, ("SF", "IS", "NP"), t_ms)


@dataclass
class _Sent:
    """A message of the train. Each method says whether there is a cause for one of its kind."""

    story: Story
    call: Connection
    fact: Fact
    #: The highest T_TRAIN_2 that was acknowledged on this connection before.
    acknowledged: int

    def __post_init__(self) -> None:
        self.track, self.t_ms, self.record = self.story.track, self.fact.t_ms, self.fact.record

    def earlier(self, from_ms: int = 0) -> Iterator[Fact]:
        """Those of its kind on this connection."""
        sent = between(self.call.sent, from_ms, self.t_ms)
        return (one for one in sent if one.number == self.fact.number and one.seq < self.fact.seq)

    @property
    def recent(self) -> int:
        """How many of those this one is too soon to be a repetition of."""
        return sum(1 for _ in self.earlier(self.t_ms - _WAIT_MS + SKEW_MS + 1))

    def answers_so_far(self, variable: str) -> int:
        return sum(one.record[variable] == self.record[variable] for one in self.earlier())

    def train_data(self) -> bool:
        names = ["train_data", "revalidate"] + ["running_number"] * (self.fact.message.version == 1)
        entries = sum(len(self.story.entries(name, self.t_ms)) for name in names)
        return self.recent <= entries + len(self.story.train_data_inputs(self.t_ms))

    def request_for_shunting(self) -> bool:
        return self.story.entries("press", self.t_ms).count("shunting") > self.recent

    def request_for_authority(self) -> bool:
        story, t_ms, reasons = self.story, self.t_ms, self.record.get("Q_MARQSTREASON")
        # An authority serves every Start before it (3.8.2.7). The change of mode shows it to have come.
        served_ms = story.entered_ms(("FS", "LS", "OS"), t_ms - SKEW_MS)
        by_bit = (
            story.pressed("start", t_ms, served_ms),
            *2 * [self.track.heard((57,), t_ms)],
            hazards.authority_may_shrink(story, t_ms),
            self.track.heard((90,), t_ms),
        )
        if reasons is None:
            return any(by_bit)
        return bool(reasons) and all(cause for bit, cause in enumerate(by_bit) if reasons >> bit & 1)

    def answer_to_shortening(self) -> bool:
        requests = self.track.messages((9,), self.t_ms)
        return any(one.record["T_TRAIN"] == self.record["T_TRAIN_2"] for one in requests)

    def acknowledgement(self) -> bool:
        stamp = self.record["T_TRAIN_2"]
        answered = 0 if stamp > self.acknowledged else self.answers_so_far("T_TRAIN_2")
        received = (one.record for one in reversed(between(self.track.radio, 0, self.t_ms)))
        asked = (one for one in received if one.get("M_ACK") and one["T_TRAIN"] == stamp)
        return any(islice(asked, answered, None))

    def answer_to_stop(self) -> bool:
        stops = self.track.messages((15, 16), self.t_ms)
        kinds = [one.number for one in stops if one.record["NID_EM"] == self.record["NID_EM"]]
        fits = any(kind in _STOPS[self.record["Q_EMERGENCYSTOP"]] for kind in kinds)
        return fits and len(kinds) > self.answers_so_far("NID_EM")

    def track_ahead_free(self) -> bool:
        return self.story.pressed("track_ahead_free", self.t_ms)

    def end_of_mission(self) -> bool:
        changes = len(self.story.mode.during(self.call.t_ms - SKEW_MS, self.t_ms + SKEW_MS)) - 1
        return self.recent < changes and self.story.may_be(
            self.story.mode, ("SB", "SH", "SL", "PS"), self.t_ms
        )

    def request_for_infill(self) -> bool:
        signal = self.record["NID_C"], self.record["NID_BG"]
        return any(
            (one.packet["NID_C_2"], one.packet["NID_BG"]) == signal
            and far_end(one.packet) == rbc_of(self.fact)
            for one in self.track.heard((133,), self.t_ms)
        )

    def no_compatible_version(self) -> bool:
        return any(
            one.record["M_VERSION"] >> 4 not in (1, 2) for one in self.track.messages((32,), self.t_ms)
        )

    def start_of_session(self) -> bool:
        return not self.recent

    def end_of_session(self) -> bool:
        # A repetition needs no new reason.
        return not self.recent and bool(
            any(self.earlier()) or any(_reasons_to_end(self.story, self.call, self.t_ms))
        )

    def start_of_mission(self) -> bool:
        return self.story.may_be(self.story.mode, ("SB",), self.t_ms)

    def text_acknowledged(self) -> bool:
        texts = (one.packet.get("NID_TEXTMESSAGE") for one in self.track.heard((72, 76), self.t_ms))
        return (
            "text" in self.story.entries("acknowledge", self.t_ms) and self.record["NID_TEXTMESSAGE"] in texts
        )


#: Message 136 is not here, since nothing forbids a further position report.
_CAUSES: dict[int | None, Callable[[_Sent], bool]] = {
    129: _Sent.train_data,
    130: _Sent.request_for_shunting,
    132: _Sent.request_for_authority,
    137: _Sent.answer_to_shortening,
    138: _Sent.answer_to_shortening,
    146: _Sent.acknowledgement,
    147: _Sent.answer_to_stop,
    149: _Sent.track_ahead_free,
    150: _Sent.end_of_mission,
    153: _Sent.request_for_infill,
    154: _Sent.no_compatible_version,
    155: _Sent.start_of_session,
    156: _Sent.end_of_session,
    157: _Sent.start_of_mission,
    158: _Sent.text_acknowledged,
    159: _Sent.start_of_session,
}


def _may_call(story: Story, t_ms: int) -> bool:
    """3.5.3.4"""
    ordered = story.track.heard((42, 131, 133), t_ms + CLOCK_MS)
    chosen = any(one["level"].upper() in RADIO_LEVELS for one in story.entries("level", t_ms))
    return bool(ordered) or chosen or story.may_be(story.level, RADIO_LEVELS, t_ms)


def _may_release(story: Story, call: Connection) -> bool:
    """Inside a session: after T_NVCONTACT, for a radio hole, or for any reason to end the session."""
    track, t_ms = story.track, call.end_ms
    return bool(
        track.contact_supervised(t_ms) or track.heard((68,), t_ms) or any(_reasons_to_end(story, call, t_ms))
    )


@rule("3.5.3.4, 3.5.5.1, 3.8.2, 5.5.2, 5.6", "2 s from the cause")
def message_cause(story: Story) -> Offences:
    """Each call, request, answer, end of mission and end of session has something in the run behind it."""
    for call in story.calls.all:
        if call.opening.own and not _may_call(story, call.t_ms):
            yield wrong(call.opening, "the train called the RBC with nothing to cause it")
        acknowledged = -1
        for fact in call.sent:
            if fact.number in _CAUSES and not _CAUSES[fact.number](_Sent(story, call, fact, acknowledged)):
                yield wrong(fact, f"message {fact.number} was sent with nothing to cause it")
            if fact.number == 146:
                acknowledged = max(acknowledged, fact.record["T_TRAIN_2"])
        in_session = call.first_sent(159) < NEVER == call.first_sent(156)
        if call.ending and call.ending.own and in_session and not _may_release(story, call):
            yield wrong(call.ending, "the train released the connection in the middle of a session")


RULES = (message_cause,)
