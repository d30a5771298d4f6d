"""What the on-board knows of one STM."""

from dataclasses import dataclass, field

from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record

CONTROL = pb.Prof.FUNCTION_CONTROL


@dataclass(slots=True)
class Peer:
    nid_stm: int
    #: The last state reported, or FA once that has been ordered (10.3.2.3).
    state: str = "NP"
    reported: str = "NP"
    #: The order that has not been confirmed yet, and when it runs out.
    order: str | None = None
    order_due_ms: int = 0
    request: str | None = None
    #: Conditions of 10.3.2.4 that are events. They wait here while an order is open (10.3.3.1).
    events: set[str] = field(default_factory=set)
    #: By function: connections that wait for the version check, and those that have passed it.
    opening: set[int] = field(default_factory=set)
    established: set[int] = field(default_factory=set)
    #: By function: the last packet of each number, of those that are sent again on a change.
    told: dict[int, dict[int, Record]] = field(default_factory=dict)
    stated_data_need: bool = False
    in_data_entry: bool = False
    data_entry_due_ms: int | None = None
    #: The items of its request for national data, as far as it has come.
    asked: list[Record] = field(default_factory=list)
    #: Set while its data view values are awaited. `viewed` holds them, as far as they have come.
    data_view_due_ms: int | None = None
    viewed: list[Record] = field(default_factory=list)
    asks_to_test: bool = False
    #: The message that gives the result of its last test, and when that goes.
    test_result: pb.StatusMessage | None = None
    test_result_until_ms: int = 0
    #: When the last STM-18 stops counting (10.13.1.1).
    trip_until_ms: int = 0
    max_speed_kmh: int | None = None
    system_speed: tuple[int, int] | None = None
    #: The emergency brakes of 10.3.3.3 and 10.3.3.4.
    trip_brake: bool = False
    unavailable_brake: bool = False
    failure_shown: bool = False
    data_need_shown: bool = False

    @property
    def connected(self) -> bool:
        return CONTROL in self.established

    @property
    def active(self) -> bool:
        """10.3.3.2"""
        return self.order == "DA" or (self.state == "DA" and self.order in (None, "C-CS"))

    @property
    def waits_for_driver(self) -> bool:
        return self.in_data_entry and self.data_entry_due_ms is None

    @property
    def configured(self) -> bool:
        return self.state in ("CO", "DE", "CS", "HS", "DA")

    def enter(self, state: str) -> None:
        """Take a new state. Whatever was pending in the old one is over."""
        self.state = state
        self.order = self.request = None
        if state in ("PO", "FA"):
            self.events.clear()
            self.stated_data_need = self.in_data_entry = self.data_need_shown = False
            self.data_entry_due_ms = self.data_view_due_ms = None
            self.viewed, self.asks_to_test = [], False
        if state == "FA":
            self.failure_shown = True
        if state != "HS":
            self.max_speed_kmh = self.system_speed = None
