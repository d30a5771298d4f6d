"""The rules for an STM under test (SUBSET-035 chapters 7 to 9)."""

from etcs_orchestrator.engine.watching.rules.rule import Offence, Offences, missing, rule, strays, wrong
from etcs_orchestrator.engine.watching.rules.stm_link import FFFIS_VERSION
from etcs_orchestrator.engine.watching.story.connections import (
    CONFIRM_MS,
    STM_TRANSITIONS,
    Stm,
    reported_state,
)
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import Fact, Span, Timeline, between
from etcs_wire.codes import STM_STATE_NAMES

_REPORT_MS = 10_000  # 10.3.2.4 C16
_ANY = ("PO", "CO", "DE", "CS", "HS", "DA")
# SUBSET-058 7: each packet that an STM sends, with its function and the states in which it may.
_PACKETS: dict[int, tuple[str | None, tuple[str, ...]]] = {
    1: (None, (*_ANY, "FA")), 15: (None, (*_ANY, "FA")),
    6: ("control", ("DA",)), 13: ("control", ("PO", "CO", "DE")), 16: ("control", ("HS",)),
    17: ("control", ("HS",)), 18: ("control", ("DA",)), 21: ("control", _ANY), 23: ("control", _ANY),
    179: ("control", ("CO", "DE", "CS", "HS", "DA")), 181: ("control", _ANY),
    183: ("control", ("CS", "HS", "DA")),
    128: ("biu", ("DA",)), 129: ("tiu", ("DA",)), 130: ("tiu", ("DA",)), 161: ("jd", (*_ANY, "FA")),
    **dict.fromkeys((32, 35, 38, 39, 43, 46), ("dmi", ("HS", "DA"))),
}  # fmt: skip
_SUPPLIERS_OWN = 200


def _device(story: Story) -> Stm:
    return story.stms[0]


def _is_obeyed(stm: Stm, fact: Fact, order: str, before_seq: int) -> bool:
    """An order is good for one change of state."""
    reports = (span for span in stm.reported.spans(fact.t_ms) if fact.seq < span.seq < before_seq)
    return any(span.value == order.removeprefix("C-") for span in reports)


@rule("SUBSET-035 9.2.1, 9.3.1.2", "10 s to obey an order, 5 s for DA (10.3.2.4 C16, D16)", "stm")
def stm_transition(story: Story) -> Offences:
    """An STM starts in PO, changes state only as the table allows and when ordered, and obeys each order."""
    stm = _device(story)
    for old, span in stm.reported.changes():
        new, t_ms = span.value, span.start_ms
        last_ms = stm.reported.span_at(t_ms - 1).start_ms
        restarted = old == "NP" or story.power_on_ms(t_ms) > last_ms
        orders = [
            order.removeprefix("C-")
            for fact, order in stm.orders
            if last_ms - _REPORT_MS <= fact.t_ms <= t_ms and not _is_obeyed(stm, fact, order, span.seq)
        ]
        if new == "FA" or (restarted and new == "PO"):
            continue
        if restarted or new not in STM_TRANSITIONS.get(old, ()):
            yield Offence(t_ms, f"the STM went from {'NP' if restarted else old} to {new}", [span.seq])
        elif new not in orders:
            yield Offence(t_ms, f"the STM went from {old} to {new} without an order", [span.seq])
    for fact, order in stm.orders:
        state, limit_ms = stm.reported.at(fact.t_ms - 1), CONFIRM_MS.get(order, _REPORT_MS)
        legal = order.removeprefix("C-") in STM_TRANSITIONS.get(state, ()) and (
            order != "C-CS" or state == "DA"
        )
        wanted = {"FA", order.removeprefix("C-")} if legal else {"FA"}
        # In a national trip, it reports that instead of obeying a conditional order (4b).
        tripped = order == "C-CS" and any(one.packet(18) for one in stm.said)
        connected = all(stm.connected.during(fact.t_ms, fact.t_ms + limit_ms))
        pending = stm.settled.at(fact.t_ms - 1) == "ordered"
        if (
            connected
            and not tripped
            and not pending
            and not wanted & {*stm.reported.during(fact.t_ms, fact.t_ms + limit_ms)}
        ):
            yield missing(
                f"a report of {' or '.join(sorted(wanted))}",
                fact.t_ms,
                limit_ms,
                f"the order to {order}",
                fact.seq,
            )


def _is_ordered(stm: Stm, reports: Timeline[str | None], report: Span) -> bool:
    """Whether there have been as many orders to that state as changes to it."""
    orders = [order.removeprefix("C-") for fact, order in stm.orders if fact.t_ms <= report.start_ms]
    changes = [span.value for _, span in reports.changes() if span.seq <= report.seq]
    return changes.count(report.value) <= orders.count(report.value)


@rule("SUBSET-035 9.3.1.4", "10 s behind the control connection, 2 s ahead of it", "stm")
def stm_report(story: Story) -> Offences:
    """An STM reports one and the same state on all its connections, and each change but that to FA."""
    stm = _device(story)
    for connection in (one for one in stm.connections if one not in stm.controls):
        reports = ((fact.t_ms, fact.seq, reported_state(fact)) for fact in connection.sent)
        line: Timeline[str | None] = Timeline(None, reports)
        for stray in strays(
            line, stm.reported, lambda told, true: told in (None, true), story.now_ms, _REPORT_MS
        ):
            fresh = stray.t_ms == stray.shown.start_ms
            if fresh or (
                stray.t_ms < connection.end_ms and stray.truth.value != "FA" and stm.connected.at(stray.t_ms)
            ):
                function = connection.opening.link["function"]
                yield stray.offence(
                    f"the STM reported {stray.shown.value} on its {function} link in {stray.truth.value}"
                )
        for old, span in line.changes():
            if old and span.value not in ("FA", *STM_TRANSITIONS.get(old, ())):
                yield Offence(
                    span.start_ms, f"the STM reported {span.value} after {old} on one connection", [span.seq]
                )
            elif span.value not in ("PO", "FA") and not _is_ordered(stm, line, span):
                message = f"the STM reported {span.value} on one connection without an order"
                yield Offence(span.start_ms, message, [span.seq])


def _needs_data(stm: Stm, t_ms: int) -> bool:
    """8.3.1.3, 8.3.1.5"""
    needs = [packet["Q_DATAENTRY"] for fact in between(stm.said, 0, t_ms) if (packet := fact.packet(181))]
    return bool(needs[-1]) if needs else True


@rule("SUBSET-035 5.3.1.1, 7.1, 8.8.1.2; SUBSET-058 7", "None", "stm")
def stm_packets(story: Story) -> Offences:
    """An STM sends only on an open connection, and only what its state allows: no command but in DA."""
    stm = _device(story)
    for fact, ended in story.links.strays:
        if fact.event != "close" and (
            not ended or fact.t_ms > ended.end_ms + _REPORT_MS or (ended.ending and ended.ending.own)
        ):
            yield wrong(fact, f"the STM sent on a {fact.link['function']} connection that was not open")
    failures = story.keep(fact for fact in stm.said if reported_state(fact) == "FA")
    for connection in stm.connections:
        if not connection.sent and not connection.ending:
            yield missing(
                "a version",
                connection.t_ms,
                _REPORT_MS,
                "the opening of a connection",
                connection.opening.seq,
            )
        function = connection.opening.link["function"]
        version = connection.sent[0].packet(1) if connection.sent else {"N_VERMAJOR": FFFIS_VERSION}
        if not version or version["N_VERMAJOR"] != FFFIS_VERSION:
            yield wrong(
                connection.sent[0],
                f"the first message on the {function} connection had no version {FFFIS_VERSION}",
            )
        for fact in connection.sent:
            state = reported_state(fact)
            failed = between(failures, story.power_on_ms(fact.t_ms), fact.t_ms - 1)
            state = "FA" if failed else state
            for packet in (packet for packet in fact.packets if packet["NID_PACKET"] < _SUPPLIERS_OWN):
                number = packet["NID_PACKET"]
                home, states = _PACKETS.get(number, ("", ()))
                wish = STM_STATE_NAMES.get(packet.get("NID_STMSTATEREQUEST", 0))
                if home not in (None, function):
                    yield wrong(fact, f"the STM sent STM-{number} on the {function} connection")
                elif state not in states:
                    yield wrong(fact, f"the STM sent STM-{number} while in {state}")
                elif wish == "DE" and not _needs_data(stm, fact.t_ms):
                    yield wrong(fact, "the STM asked for DE, though it had said that it needs no data")
                elif number == 13 and wish not in STM_TRANSITIONS.get(state or "", ()):
                    yield wrong(fact, f"the STM asked for {wish} while in {state}")


RULES = (stm_transition, stm_report, stm_packets)
