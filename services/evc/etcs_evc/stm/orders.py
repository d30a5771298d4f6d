"""The STM manager: which state each STM is ordered to, and when (SUBSET-035 10.3.2)."""

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from etcs_evc.stm.bus import Bus, Message
from etcs_evc.stm.interface import OnboardView
from etcs_evc.stm.peer import Peer
from etcs_evc.stm.rules import StmRules
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import codes


class Status(NamedTuple):
    """The part of the view that orders depend on. `ntc` names the level's STM, in level NTC only."""

    mode: str
    level: str | None
    ntc: int | None
    level_valid: bool
    announced_level: str | None
    announced_ntc: int | None
    override: bool
    cab_active: bool
    train_data_valid: bool

    @classmethod
    def of(cls, view: OnboardView) -> "Status":
        return cls(
            view.mode,
            view.level,
            view.nid_ntc if view.level == "LNTC" else None,
            view.level_valid,
            view.announced_level,
            view.announced_ntc if view.announced_level == "LNTC" else None,
            view.override,
            view.train_inputs.cab != pb.CAB_NONE,
            view.train_data is not None,
        )


class Situation(NamedTuple):
    now_ms: int
    status: Status
    peers: Collection[Peer]

    def alone_in(self, state: str, peer: Peer) -> bool:
        """No other STM reports that state, or is on its way there."""
        return not any(state in (other.state, other.order) for other in self.peers if other is not peer)

    def overdue(self, peer: Peer, *orders: str) -> bool:
        return peer.order in orders and self.now_ms >= peer.order_due_ms


Condition = Callable[[Peer, Situation], bool]

#: The conditions of 10.3.2.4 that last. The others are events, noted in `Peer.events`.
CONDITIONS: Mapping[str, Condition] = {
    "A2": lambda x, s: x.request == "CO",
    "A3": lambda x, s: x.request == "DE" and s.status.train_data_valid,
    "A4a": lambda x, s: x.request == "CS",
    "G4a": lambda x, s: x.nid_stm not in (s.status.ntc, s.status.announced_ntc) and not s.status.override,
    "H4a": lambda x, s: s.status.mode == "SB" and not s.status.cab_active,
    "A6": lambda x, s: s.status.announced_ntc == x.nid_stm and s.alone_in("HS", x),
    "B6": lambda x, s: (
        s.status.mode == "SB"
        and s.status.cab_active
        and s.status.level_valid
        and s.status.ntc == x.nid_stm
        and s.alone_in("HS", x)
    ),
    "A9": lambda x, s: (
        s.status.ntc == x.nid_stm and s.status.mode in ("SN", "SL", "NL") and s.alone_in("DA", x)
    ),
    "C16": lambda x, s: s.overdue(x, "CO", "DE", "CS", "HS"),
    "D16": lambda x, s: s.overdue(x, "DA"),
    # Each STM-18 puts the time-out off, so F16 is E16 once more.
    "E16": lambda x, s: s.overdue(x, "C-CS") and not x.trip_brake,
    "F16": lambda x, s: s.overdue(x, "C-CS") and x.trip_brake,
    "L16": lambda x, s: x.request == "CO" and not x.stated_data_need,
    "N16": lambda x, s: x.data_view_due_ms is not None and s.now_ms >= x.data_view_due_ms,
    "O16": lambda x, s: x.data_entry_due_ms is not None and s.now_ms >= x.data_entry_due_ms,
}

_ON_ENTERING_MODE = {"SB": "E4a", "SH": "I4a", "TR": "L4a"}
_REQUESTS = {code: name for name, code in codes.NID_STMSTATEREQUEST.items()}


class Manager:
    def __init__(self, rules: StmRules, bus: Bus) -> None:
        self.rules = rules
        self.bus = bus

    def report(self, peer: Peer, message: Message) -> None:
        """Take the state report in a message to the control function."""
        state = message.state
        if message.first or state != peer.reported:
            self.bus.record_packet(peer, message.report)
        peer.reported = state
        if message.first and state == "PO":  # A1
            peer.enter(state)
        elif peer.state in (state, "FA"):
            return
        elif state in ("FA", "CS" if peer.order == "C-CS" else peer.order):  # A17, or the order obeyed
            peer.enter(state)
        else:
            peer.events.add("B16")

    def request(self, peer: Peer, code: int) -> None:
        state = _REQUESTS.get(code)
        if state not in self.rules.requests.get(peer.state, ()):
            peer.events.add("A16")
        else:
            peer.request = state

    def note_changes(self, peer: Peer, old: Status, new: Status, by_driver: bool) -> None:
        """Note the events that a change of mode, level or announcement is for this STM."""
        x = peer.nid_stm
        level_changed = (old.level, old.ntc) != (new.level, new.ntc)
        if new.mode != old.mode and new.mode in _ON_ENTERING_MODE:
            peer.events.add(_ON_ENTERING_MODE[new.mode])
        if level_changed and old.ntc == x:
            if new.ntc is None:
                peer.events.add("K4a" if by_driver else "B4a")
            else:
                peer.events.add("B4b" if by_driver else "A4b")
        if level_changed and new.ntc == x and old.level is not None and not by_driver:
            peer.events.add("I16")
        if old.announced_ntc == x and x not in (new.announced_ntc, new.ntc):
            successor = new.announced_level or (new.level if level_changed else None)
            if successor is not None:
                peer.events.add("C4a" if successor == "LNTC" else "J4a")

    def holds(self, condition: str, peer: Peer, situation: Situation) -> bool:
        test = CONDITIONS.get(condition)
        return test(peer, situation) if test else condition in peer.events

    def decide(self, peer: Peer, situation: Situation) -> bool:
        """Give the order that is due, if any, and tell whether there was one."""
        for rule in self.rules.orders:
            waits = peer.order is not None and rule.order != "FA"  # 10.3.3.1
            if peer.state in rule.states and not waits and self.holds(rule.condition, peer, situation):
                peer.events.clear()
                self.order(peer, rule.order, situation.now_ms)
                return True
        if peer.order is None:
            peer.events.clear()
        else:
            # This one speaks of the state at the border, not of the next.
            peer.events.discard("I16")
        return False

    def order(self, peer: Peer, order: str, now_ms: int) -> None:
        self.bus.send_vital(peer, {"NID_PACKET": 14, "NID_STMSTATEORDER": codes.NID_STMSTATEORDER[order]})
        if order == "FA":
            peer.enter("FA")
            return
        timeouts = {"DA": self.rules.da_timeout_ms, "C-CS": self.rules.conditional_timeout_ms}
        peer.order = order
        peer.order_due_ms = now_ms + timeouts.get(order, self.rules.order_timeout_ms)
