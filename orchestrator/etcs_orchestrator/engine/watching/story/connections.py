"""The radio and STM connections of a run, each from its opening to its end."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeVar

from etcs_orchestrator.engine.watching.pages import History, Scratch, bisect_right, close, merged
from etcs_orchestrator.engine.watching.story.timeline import NEVER, Fact, Timeline, between, by_seq, joined
from etcs_wire import Record
from etcs_wire.codes import ANY_RBC, STM_ORDER_NAMES, STM_STATE_NAMES

T = TypeVar("T")
_OPENS, _ENDS = ("connect", "open"), ("disconnect", "close", "lost")
MULTICAST = 255
#: SUBSET-035 9.2.1.1, without FA, which any state can give way to.
STM_TRANSITIONS = {
    "PO": ("CO",), "CO": ("DE", "CS"), "DE": ("CS",), "CS": ("HS", "DA"), "HS": ("CS", "DA"), "DA": ("CS",),
}  # fmt: skip
CONFIRM_MS = {"DA": 5000}  # 10.3.2.4 D16; any other order has 10 s.


@dataclass(eq=False)
class Connection:
    opening: Fact
    sent: History[Fact]  # By the device.
    received: History[Fact]
    accepted_ms: int = NEVER
    end_ms: int = NEVER
    ending: Fact | None = None  # None also where the power went.
    _first_sent: dict[int | None, int] = field(default_factory=dict)

    @property
    def t_ms(self) -> int:
        return self.opening.t_ms

    def first_sent(self, number: int) -> int:
        """When the device first sent that radio message on it."""
        return self._first_sent.get(number, NEVER)

    def send(self, fact: Fact) -> None:
        self.sent.append(fact)
        self._first_sent.setdefault(fact.number, fact.t_ms)

    def put_away(self) -> None:
        close(self.sent)
        close(self.received)


def rbc_of(fact: Fact) -> tuple[int, int]:
    return fact.link["nid_c"], fact.link["nid_rbc"]


def named_by_answer(sent: Iterable[Fact], received: Sequence[Fact]) -> Iterator[Fact]:
    """The train's radio frames, in which a call by the short number names the RBC that accepted it."""

    def named(fact: Fact) -> Fact:
        if fact.event != "connect" or rbc_of(fact) != ANY_RBC:
            return fact
        later = received[bisect_right(received, fact.seq, key=by_seq) :]
        answer = next((one for one in later if one.event != "data"), fact)
        link = fact.link | {"nid_c": answer.link["nid_c"], "nid_rbc": answer.link["nid_rbc"]}
        return replace(fact, message=replace(fact.message, link=link))

    return map(named, sent)


def function_of(fact: Fact) -> tuple[int, str]:
    return fact.link["nid_stm"], fact.link["function"]


class Connections:
    """Sorts the frames of one interface by connection. `strays` are the device's that belong to none."""

    def __init__(
        self,
        sent: Sequence[Fact],
        received: Sequence[Fact],
        key: Callable[[Fact], Hashable],
        off_ms: Sequence[int],
        scratch: Scratch,
    ) -> None:
        self.scratch = scratch
        self.all: list[Connection] = []
        self.strays: list[tuple[Fact, Connection | None]] = []
        self._key = key
        self._by_key: dict[Hashable, list[Connection]] = defaultdict(list)
        for fact in merged(sent, received, key=by_seq):
            alike = self._by_key[key(fact)]
            connection = alike[-1] if alike else None
            is_open = connection is not None and fact.t_ms <= connection.end_ms and not connection.ending
            if fact.event in _OPENS:
                if connection and is_open:
                    connection.end_ms = fact.t_ms
                if connection:
                    connection.put_away()
                alike.append(connection := Connection(fact, scratch.history(), scratch.history()))
                connection.end_ms = next((t_ms for t_ms in off_ms if t_ms >= fact.t_ms), NEVER)
                connection.accepted_ms = fact.t_ms if fact.event == "open" else NEVER
                self.all.append(connection)
            elif not (connection and is_open):
                if fact.own:
                    self.strays.append((fact, connection))
            elif fact.event in _ENDS:
                connection.end_ms, connection.ending = fact.t_ms, fact
                connection.put_away()
            elif fact.event == "connected" and not fact.own:
                connection.accepted_ms = min(connection.accepted_ms, fact.t_ms)
            elif not fact.own:
                connection.received.append(fact)
            elif fact.event == "data" and connection.accepted_ms <= fact.t_ms:
                connection.send(fact)
            else:
                self.strays.append((fact, None))

    def carrier_of(self, received: Fact) -> Connection | None:
        """The connection that has it among its `received`."""
        for one in reversed(self._by_key.get(self._key(received), ())):
            if one.opening.seq < received.seq:
                return one if received in between(one.received, received.t_ms, received.t_ms) else None
        return None


class Said(NamedTuple):
    fact: Fact
    packet: Record

    @property
    def t_ms(self) -> int:
        return self.fact.t_ms


class Stm:
    """One STM as the on-board hears and orders it."""

    def __init__(self, nid: int, links: Connections, *, under_test: bool) -> None:
        self.nid = nid
        self.scratch = links.scratch
        self._packets: dict[int, Sequence[Said]] = {}
        self.connections = [one for one in links.all if one.opening.link["nid_stm"] == nid]
        self.controls = self.of("control")
        up, down = ("sent", "received") if under_test else ("received", "sent")
        self.said: Sequence[Fact] = self.scratch.keep(
            fact for one in self.controls for fact in getattr(one, up)
        )
        self.told: Sequence[Fact] = self.scratch.keep(
            fact for one in self.controls for fact in getattr(one, down)
        )
        self.orders = [
            (fact, STM_ORDER_NAMES.get(packet["NID_STMSTATEORDER"], "?"))
            for fact in self.told
            if (packet := fact.packet(14))
        ]
        self.reported = Timeline(
            "NP", ((fact.t_ms, fact.seq, state) for fact in self.said if (state := reported_state(fact)))
        )
        self.connected = Timeline(False)
        for control in self.controls:
            self.connected.add(control.t_ms, control.opening.seq, True)
            if control.end_ms < NEVER:
                self.connected.add(control.end_ms, control.ending.seq if control.ending else 0, False)

    def _followed(
        self, first: T, on_report: Callable[[T, str], T], on_order: Callable[[T, str], T]
    ) -> Timeline[T]:
        line = Timeline(first)
        reports = ((fact, on_report, state) for fact in self.said if (state := reported_state(fact)))
        orders = [(fact, on_order, order) for fact, order in self.orders]
        for fact, follow, name in merged(reports, orders, key=lambda entry: entry[0].seq):
            line.add(fact.t_ms, fact.seq, follow(line.last, name))
        return line

    @cached_property
    def state(self) -> Timeline[str]:
        """As the on-board takes it: FA from its own order, until the STM starts again (10.3.2.3)."""
        return self._followed(
            "NP",
            lambda state, report: state if state == "FA" and report != "PO" else report,
            lambda state, order: "FA" if order == "FA" else state,
        )

    @cached_property
    def available(self) -> Timeline[bool]:
        """10.1.1.2"""
        return joined(lambda up, state: up and state in ("CS", "HS", "DA"), self.connected, self.state)

    @cached_property
    def active(self) -> Timeline[bool]:
        """10.3.3.2"""
        return self._followed(
            False,
            lambda active, report: active and report == "DA",
            lambda active, order: order == "DA" or (active and order == "C-CS"),
        )

    @cached_property
    def settled(self) -> Timeline[str]:
        """Its state while it is connected and owes no confirmation; else "ordered" or "away"."""
        awaited = self._followed(
            "",
            lambda target, report: (
                "" if report in (target, "PO", "FA") and (report != "PO" or target == "FA") else target
            ),
            lambda target, order: order.removeprefix("C-"),
        )
        return joined(
            lambda up, state, target: "away" if not up else "ordered" if target and state != "FA" else state,
            self.connected, self.state, awaited,
        )  # fmt: skip

    def of(self, function: str) -> list[Connection]:
        return [one for one in self.connections if one.opening.link["function"] == function]

    def packets(self, number: int, to_ms: int, from_ms: int = 0) -> Sequence[Said]:
        """Those that an emulated STM has sent, on any connection."""
        if number not in self._packets:
            found = (Said(fact, packet) for fact in self._received if (packet := fact.packet(number)))
            self._packets[number] = self.scratch.keep(found)
        return between(self._packets[number], from_ms, to_ms)

    @cached_property
    def _received(self) -> Sequence[Fact]:
        return self.scratch.keep(merged(*(one.received for one in self.connections), key=by_seq))


def reported_state(fact: Fact) -> str | None:
    packet = fact.packet(15)
    return STM_STATE_NAMES.get(packet["NID_STMSTATE"], "?") if packet else None
