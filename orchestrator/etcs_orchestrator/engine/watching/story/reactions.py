"""From when a device can have found an error of linking, or a radio link that is silent for too long.

Until then the run shows that all was well, whichever of the packets the device has accepted. From then on
it counts as possible for the rest of the run.
"""

from collections.abc import Iterator
from functools import partial

from etcs_orchestrator.engine.watching.story import parties
from etcs_orchestrator.engine.watching.story.connections import Connection, rbc_of
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import NEVER, Fact, between, joined
from etcs_orchestrator.engine.watching.story.tolerances import SKEW_MS, drift_ms
from etcs_orchestrator.engine.watching.story.trackside import Heard
from etcs_orchestrator.text.names import RADIO_LEVELS
from etcs_wire import Record
from etcs_wire.sessions import far_end

_REPOSITIONING = 16383  # NID_BG
_T_TRAIN_MS = 10
_CONTACT_IS_CHECKED = ("FS", "LS", "OS", None)  # SUBSET-026 4.5.2


def may_find_error(story: Story, t_ms: int) -> bool:
    """In a balise group, in linking, or in supervising the radio link (SUBSET-026 3.16.2, 3.16.3.4)."""
    track = story.track
    return (
        track.faulty_group_ms <= t_ms
        or (bool(track.heard((5,), t_ms)) and track.once(_linking_ms, partial(_linking_ms, story)) <= t_ms)
        or (track.contact_supervised(t_ms) and track.once(_silence_ms, partial(_silence_ms, story)) <= t_ms)
    )


def _linking_ms(story: Story) -> int:
    """3.16.2.3, 3.16.2.7. Only a train that keeps to the way it faces is followed."""
    packets = story.track.heard((5,), NEVER)
    first_ms = packets[0].t_ms
    senses = story.senses(first_ms, first_ms)
    if len(senses) != 1 or story.cab.at(first_ms) == "none":
        return first_ms
    (way,) = senses
    doubts = [story.cab.span_at(first_ms).end_ms, story.seen.odometry_spoilt_ms]
    # A device passes over a group that is covered, and then misses it (3.15.9).
    doubts += [one.t_ms for one in story.track.heard((6,), NEVER)[:1]]
    doubts += [one.t_ms for one in story.given("set_vbc", NEVER)]
    clear_mm = NEVER
    for heard in packets:
        if heard.origin_mm is None or heard.shift_mm or "links" not in heard.packet:
            doubts.append(heard.t_ms)
            break
        clear_mm = min(clear_mm, _as_announced_to_mm(story, heard, way * heard.origin_mm, way))
    return min(*doubts, story.path.ahead_until_ms(way, clear_mm))


def _as_announced_to_mm(story: Story, heard: Heard, origin_mm: int, way: int) -> int:
    """How far the antenna can get, counted the way of the train, before a link may turn out wrong."""
    announced_mm = found_mm = origin_mm
    nid_c = heard.reference >> 14
    links: list[tuple[Record, int]] = []
    for link in heard.packet["links"]:
        nid_c = link.get("NID_C", nid_c)  # Without Q_NEWCOUNTRY it is that of the group before (7.5.1.121).
        links.append((link, nid_c << 14 | link["NID_BG"]))
    for index, (link, nid) in enumerate(links):
        if link["NID_BG"] == _REPOSITIONING:
            return found_mm
        distance_mm, accuracy_mm = heard.mm(link["D_LINK"]), 1000 * link["Q_LOCACC"]
        announced_mm += distance_mm
        # A device counts from the group before, or from the reference of the packet (3.6.4.3).
        expected = announced_mm, found_mm + distance_mm
        passes = story.track.passages_of(nid, NEVER)
        if not (
            len(passes) == 1
            and (group := passes[0]).sound
            and group.linked
            and group.nominal in (0, way if link["Q_LINKORIENTATION"] else -way)
            and way * group.place_mm > found_mm
            and all(abs(way * group.place_mm - one_mm) <= accuracy_mm for one_mm in expected)
        ):
            to_come = (one for _, later in links[index:] for one in story.track.passages_of(later, NEVER))
            return min([min(expected) - accuracy_mm, *(way * one.places_mm[0] for one in to_come)])
        found_mm = way * group.place_mm
    return NEVER


def _silence_ms(story: Story) -> int:
    """3.16.3.4.1. The shortest T_NVCONTACT of the run counts, and each RBC may be the one that supervises."""
    limit_ms = 1000 * min(values["T_NVCONTACT"] for values in story.track.national_values(NEVER))
    checked = joined(
        lambda level, mode: level in (*RADIO_LEVELS, None) and mode in _CONTACT_IS_CHECKED,
        story.level, story.mode,
    )  # fmt: skip
    return min(
        (
            max(from_ms, span.start_ms - SKEW_MS)
            for from_ms, to_ms in _silences(story, limit_ms)
            for span in checked.spans(from_ms - SKEW_MS, to_ms)
            if span.value
        ),
        default=NEVER,
    )


def _silences(story: Story, limit_ms: int) -> Iterator[tuple[int, int]]:
    """Each span of time in which the latest message can have been too old."""
    sessions = []
    for call in (call for call in story.calls.all if not parties.is_unit(story, call.opening)):
        first_ms = fresh_ms = None
        for fact in (fact for fact in call.received if _counts(story, fact)):
            if fresh_ms is not None and fresh_ms < fact.t_ms + SKEW_MS:
                yield fresh_ms, fact.t_ms + SKEW_MS
            first_ms, fresh_ms = first_ms or fact.t_ms, _stamped_ms(call, fact) + limit_ms
        if first_ms and fresh_ms is not None:
            sessions.append((first_ms, fresh_ms, call))
    yield 0, min((first_ms for first_ms, _, _ in sessions), default=NEVER)
    for _, fresh_ms, call in sessions:
        # Once the train has ended a session, the next takes its place.
        end_ms = call.first_sent(156)
        following = (first_ms for first_ms, _, other in sessions if other.first_sent(156) > end_ms)
        if fresh_ms < (until_ms := max(end_ms, min(following, default=NEVER))):
            yield fresh_ms, until_ms
    for order in parties.handovers(story, NEVER):  # 3.16.3.4.1.2
        accepting = (
            first_ms
            for first_ms, _, call in sessions
            if rbc_of(call.opening) == far_end(order.packet) and call.first_sent(156) > order.t_ms
        )
        heard_ms = min(accepting, default=story.now_ms)
        if heard_ms > order.t_ms and not parties.is_before_border(story, order, heard_ms):
            yield order.t_ms, heard_ms


def _counts(story: Story, fact: Fact) -> bool:
    return story.track.is_orderly(fact) and not fact.link["high_priority"]


def _stamped_ms(call: Connection, fact: Fact) -> int:
    """The earliest instant that its time stamp can mean, going by the last one that the train has sent."""
    own = next(reversed(between(call.sent, 0, fact.t_ms)), None)
    if own is None or not own.record:
        return -NEVER
    counted_ms = _T_TRAIN_MS * (fact.record["T_TRAIN"] - own.record["T_TRAIN"])
    stamp_ms: int = own.t_ms + counted_ms - SKEW_MS - drift_ms(abs(counted_ms))
    return min(stamp_ms, fact.t_ms)
