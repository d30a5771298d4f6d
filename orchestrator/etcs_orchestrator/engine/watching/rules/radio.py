"""The radio: whom the train calls, what it sends in and outside a session, and what it says of itself."""

from etcs_orchestrator.engine.watching.rules.modes import LEVELS_OF
from etcs_orchestrator.engine.watching.rules.rule import Offences, rule, wrong
from etcs_orchestrator.engine.watching.story.connections import Connection, rbc_of
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import NEVER
from etcs_orchestrator.engine.watching.story.tolerances import AGE_MS, SKEW_MS
from etcs_orchestrator.engine.watching.story.trackside import UNKNOWN_GROUP
from etcs_wire.codes import LEVEL_NAMES, MODE_NAMES

_REGISTRATION_MS = 60_000  # The time that a mobile is given to notice that its network has gone.
#: The short number of EIRENE, or the value that stands for it (3.5.3.15).
_SHORT_NUMBERS = (0x1500_FFFF_FFFF_FFFF, (1 << 64) - 1)
_UNKNOWN_POSITION = 2  # Q_STATUS


def _is_cut_short(story: Story, earlier: Connection, call: Connection) -> bool:
    """Whether a call came twice, or on top of a working connection with that party (3.5.3.4.1)."""
    return (
        rbc_of(earlier.opening) == rbc_of(call.opening)
        and earlier.ending is None
        and earlier.opening.seq < call.opening.seq
        and call.t_ms == earlier.end_ms
        and (earlier.accepted_ms + SKEW_MS < call.t_ms or earlier.t_ms == call.t_ms)
        and call.t_ms not in story.off_ms
    )


def _without_connection(story: Story) -> Offences:
    for fact, ended in story.calls.strays:
        if ended:
            under_way = not (ended.ending and ended.ending.own) and fact.t_ms <= ended.end_ms + SKEW_MS
            if under_way or fact.event == "disconnect":
                continue
        what = f"message {fact.number}" if fact.record else f"a {fact.event} event"
        yield wrong(fact, f"{what} went to RBC {fact.link['nid_rbc']}, with which no connection was open")


def _misdialled(story: Story, call: Connection) -> Offences:
    rbc, contacts, dialled = rbc_of(call.opening), story.contacts(call.t_ms), call.opening.link["nid_radio"]
    may_dial_short = (*rbc, _SHORT_NUMBERS[1]) in contacts or story.pressed("short_number", call.t_ms)
    if (*rbc, dialled) not in contacts and not (dialled in _SHORT_NUMBERS and may_dial_short):
        message = f"the train called RBC {rbc[1]} on {dialled:X}, a contact that it had not been given"
        yield wrong(call.opening, message)
    if all(networks == [] for networks in story.coverage.during(call.t_ms - _REGISTRATION_MS, call.t_ms)):
        yield wrong(call.opening, "the train called the RBC, though no radio network was in reach")
    if any(_is_cut_short(story, earlier, call) for earlier in story.calls.all):
        yield wrong(call.opening, f"the train called RBC {rbc[1]}, to which it was connected already")


def _outside_session(call: Connection, established: dict[tuple[int, int], bool]) -> Offences:
    """`established` is kept up to date by RBC, since a session outlives its connection (3.5.4)."""
    rbc, ending = rbc_of(call.opening), False
    versions = (fact.t_ms for fact in call.received if fact.message.data[:1] in (b"\x20", b"\x26"))
    version_ms = next(versions, NEVER)  # Message 32, or 38 in its place.
    for fact in call.sent:
        number = fact.number
        if number in (154, 159):
            allowed = version_ms <= fact.t_ms
        else:
            allowed = number in (146, 155, 156) or established.get(rbc, False)
        if not allowed or (ending and number != 156):
            yield wrong(
                fact, f"message {number} was sent {'after the end' if ending else 'outside'} of a session"
            )
        established[rbc] = number == 159 or (established.get(rbc, False) and number != 155)
        ending = ending or number == 156


@rule("3.5.3, 3.5.5; SUBSET-037", "2 s for a message that was under way when the connection ended")
def radio_connection(story: Story) -> Offences:
    """The train calls only an RBC that it was told of, and sends only in a session that is connected."""
    yield from _without_connection(story)
    established: dict[tuple[int, int], bool] = {}
    for call in (call for call in story.calls.all if call.opening.own):
        yield from _misdialled(story, call)
        yield from _outside_session(call, established)
    for fact in story.radio:
        if fact.link["high_priority"]:
            yield wrong(fact, "the train sent with high priority, which is for emergency stops from the RBC")


@rule("3.6.5.1.8; SUBSET-026 7.4.3.1", "3 s of age")
def reported_status(story: Story) -> Offences:
    """A position report gives the train's level and mode, and the two fit together."""
    for fact in story.radio:
        if report := fact.packet(0, 1):
            level, mode = LEVEL_NAMES.get(report["M_LEVEL"]), MODE_NAMES[report["M_MODE"]]
            modes = {mode, None}
            if fact.message.version == 1:  # 6.6.3.4
                modes |= {"SH": {"PS"}, "LS": {"SN"}}.get(mode, set())
            near = story.status.during(fact.t_ms - SKEW_MS - AGE_MS, fact.t_ms + SKEW_MS)
            ntcs = story.ntc.during(fact.t_ms - SKEW_MS - AGE_MS, fact.t_ms + SKEW_MS)
            true = any(one.level in (level, None) and one.mode in modes for one in near)
            if not true or (level not in LEVELS_OF.get(mode, (level,)) and len(modes) == 2):
                yield wrong(
                    fact, f"message {fact.number} reported {level}-{mode} in {near[-1].level}-{near[-1].mode}"
                )
            elif "NID_NTC" in report and report["NID_NTC"] not in ntcs and ntcs != [None]:
                yield wrong(fact, f"message {fact.number} reported NTC {report['NID_NTC']}, not {ntcs[-1]}")
            elif (
                report["NID_LRBG"] == UNKNOWN_GROUP
                and fact.record.get("Q_STATUS", _UNKNOWN_POSITION) != _UNKNOWN_POSITION
            ):
                yield wrong(fact, "message 157 gave no LRBG, but did not call the position unknown")


RULES = (radio_connection, reported_status)
