"""Who is at the far end of each radio connection: an infill unit, or an RBC that may be in charge or not."""

from collections.abc import Sequence

from etcs_orchestrator.engine.watching.story.connections import Connection, rbc_of
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import NEVER, Fact
from etcs_orchestrator.engine.watching.story.tolerances import CLOCK_MS, SKEW_MS
from etcs_orchestrator.engine.watching.story.trackside import Heard
from etcs_wire import Record
from etcs_wire.sessions import far_end


def _unit(packet: Record) -> list[tuple[int, int]]:
    return [far_end(packet)] if "NID_RIU" in packet else []


def is_unit(story: Story, fact: Fact) -> bool:
    """Whether a frame is on a connection with a radio infill unit, which only an order can have named."""
    return rbc_of(fact) in story.track.values((133, 143), _unit, fact.t_ms)


def handovers(story: Story, t_ms: int) -> Sequence[Heard]:
    return story.track.heard((131,), t_ms + CLOCK_MS)


def beside(story: Story, call: Connection, t_ms: int) -> list[Connection]:
    """The connections with other RBCs at about that time."""
    return [
        other
        for other in story.calls.all
        if other.t_ms <= t_ms + SKEW_MS
        and t_ms - SKEW_MS <= other.end_ms
        and rbc_of(other.opening) != rbc_of(call.opening)
        and not is_unit(story, other.opening)
    ]


def is_before_border(story: Story, order: Heard, t_ms: int) -> bool:
    """Whether no correct device can have found its max safe front end at the border by then."""
    return not story.may_reach(order, order.mm(order.packet["D_RBCTR"]), t_ms + SKEW_MS, safe=True)


def is_in_charge(story: Story, call: Connection, t_ms: int) -> bool:
    """Whether that RBC supervises the train for certain (3.15.1.3.5)."""
    orders, rbc = handovers(story, t_ms), rbc_of(call.opening)
    if is_unit(story, call.opening):
        return False
    if all(far_end(order.packet) != rbc and is_before_border(story, order, t_ms) for order in orders):
        return True
    earlier = [one for one in story.calls.all if one.t_ms <= t_ms and rbc_of(one.opening) != rbc]
    if not earlier and all(far_end(order.packet) != rbc for order in orders):
        return True  # No other RBC has been called yet.
    # Beyond the border: the session with the RBC before it has ended, and the train has reported since.
    last = orders[-1]
    return (
        far_end(last.packet) == rbc
        and not beside(story, call, t_ms)
        and any(last.t_ms < one.end_ms and not is_before_border(story, last, one.end_ms) for one in earlier)
        and call.first_sent(136) + SKEW_MS < t_ms
    )


def is_one_of_two(story: Story, call: Connection, t_ms: int) -> bool:
    """Whether the train is in session with that RBC and with another for certain (3.15.1.3.4)."""
    return not is_unit(story, call.opening) and any(
        other.first_sent(159) + SKEW_MS < t_ms < min(other.first_sent(156), other.end_ms) - SKEW_MS
        for other in beside(story, call, t_ms)
    )


def aside_ms(story: Story, call: Connection) -> int:
    """From when the connection symbol may stand for another party than this one (3.5.7.6, 3.5.7.7)."""
    if is_unit(story, call.opening):
        areas = story.track.heard((133,), call.t_ms)
        return (
            NEVER if any(far_end(one.packet) == rbc_of(call.opening) for one in areas) else call.accepted_ms
        )
    if not handovers(story, story.now_ms):
        return NEVER
    # It is left alone with the train, and is not known to supervise it.
    ends = [other.end_ms for other in story.calls.all if call.accepted_ms < other.end_ms < call.end_ms]
    alone = [t_ms for t_ms in (call.accepted_ms, *ends) if not beside(story, call, t_ms + 2 * SKEW_MS)]
    return min((t_ms for t_ms in alone if not is_in_charge(story, call, t_ms + 2 * SKEW_MS)), default=NEVER)


def is_awaiting_border(story: Story, call: Connection, t_ms: int) -> bool:
    """Whether that RBC is for certain an accepting one that has yet to take over."""
    rbc, orders = rbc_of(call.opening), handovers(story, t_ms)
    own = [order for order in orders if far_end(order.packet) == rbc]
    contacts = story.track.heard((42,), t_ms + CLOCK_MS)
    others = beside(story, call, t_ms)
    return (
        bool(own)
        and own[0].t_ms <= call.t_ms
        and all(is_before_border(story, order, t_ms) for order in own)
        and not any(one.packet["Q_RBC"] and one.t_ms >= own[0].t_ms for one in contacts)
        and any(other.first_sent(159) < call.t_ms and t_ms < other.first_sent(156) for other in others)
    )


def may_be_released(story: Story, message: Fact, t_ms: int) -> bool:
    """Whether a message came from an accepting RBC, and the train can have got to its border (4.8.5.5)."""
    own = [order for order in handovers(story, t_ms) if far_end(order.packet) == rbc_of(message)]
    return any(not is_before_border(story, order, t_ms) for order in own)
