"""The STM's states, from power-on to DA (SUBSET-035 chapters 8 and 9)."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from etcs_node import Outcome
from etcs_proto.v1 import node_pb2 as pb
from etcs_stm import national
from etcs_stm.links import Links
from etcs_stm.national_data import NationalData
from etcs_stm.rules import Rules
from etcs_wire import DecodeError, Record, codes, decode

CONTROL = pb.Prof.FUNCTION_CONTROL
_NO_JD = 3


@dataclass(slots=True)
class Memory:
    """What an STM loses with its power."""

    state: str = "NP"
    mode: str | None = None
    requested: bool = False
    #: Between the START and STOP flags (10.7.4).
    in_data_entry: bool = False
    has_train_data: bool = False
    national_data: NationalData = field(default_factory=NationalData)
    owes_entry_answer: bool = False
    asked_to_test: bool = False
    #: Set during a national trip: when STM-18 is next due.
    trip_due_ms: int | None = None
    #: Where a conditional order leads once the national trip is over.
    after_trip: str | None = None


class Stm:
    links_type = Links

    def __init__(self, config: pb.StmConfig, rules: Rules | None = None) -> None:
        self.rules = rules or Rules()
        self.needs_data_entry = config.needs_data_entry
        self.links = self.links_type(config.nid_stm, self.rules)
        self.memory = Memory()
        self._hold_in = ""
        self._ignored: frozenset[int] = frozenset()
        self._due_ms: int | None = None

    def step(self, now_ms: int, inputs: Sequence[pb.Frame]) -> Outcome:
        busy = self._due_ms is not None and now_ms >= self._due_ms
        for frame in inputs:
            match frame.WhichOneof("payload"):
                # Its national system has no use for the odometer.
                case "prof" if frame.prof.function in self.links.by_function:
                    self._receive(now_ms, frame.prof)
                case "power":
                    self._power(now_ms, frame.power.on)
                case "stm_order":
                    self._take_order(now_ms, frame.stm_order)
                case "national":
                    self.fulfil(
                        now_ms, frame.national.name, frame.national.speed_kmh, frame.national.distance_m
                    )
                case _:
                    continue
            busy = True
        if busy:
            self._due_ms = None if self.memory.state in ("NP", "FA") else self._proceed(now_ms)
        frames, self.links.frames = self.links.frames, []
        return Outcome(frames, self._due_ms)

    def report(self) -> Record:
        return {"NID_PACKET": 15, "NID_STMSTATE": codes.NID_STMSTATE[self.memory.state]}

    def enter(self, state: str) -> None:
        """Change state, and say so on every connection (9.3.1.4)."""
        memory = self.memory
        memory.state, memory.requested = state, False
        memory.trip_due_ms = memory.after_trip = None
        for function, link in self.links.by_function.items():
            if link.established:
                self.links.send(function, (self.report(),))

    def obey(self, order: str) -> None:
        """Follow a state order. One that the table lacks is a failure (9.3.1.2)."""
        target = self.rules.transitions.get((self.memory.state, order), "FA")
        if order == "C-CS" and target != "FA" and self.memory.trip_due_ms is not None:
            self.memory.after_trip = target
        elif target != self.memory.state:
            self.enter(target)

    def next_state(self) -> str | None:
        """The state to ask for now (8.2.1.6, 8.3.1.3 to 8.3.1.5, 8.4.1.3)."""
        memory = self.memory
        match memory.state:
            case "PO" if memory.mode is not None:
                return "CO"
            case "CO" if memory.mode in ("SL", "NL"):
                return "CS"
            case "CO" if memory.in_data_entry and memory.has_train_data:
                return "DE" if self.needs_data_entry else "CS"
            case "DE" if not memory.in_data_entry:
                return "CS"
        return None

    def fulfil(self, now_ms: int, request: int, kmh: int = 0, metres: int = 0) -> None:
        """What the national system does, in the states in which it can."""
        tripped = self.memory.trip_due_ms is not None
        match request, self.memory.state:
            case pb.NationalRequest.NAME_TRIP, "DA" if not tripped:
                self._say_each(national.trip())
                self._set_trip(now_ms, on=True)
            case pb.NationalRequest.NAME_END_TRIP, "DA" if tripped:
                self._say_each(national.end_of_trip())
                self._set_trip(now_ms, on=False)
            case pb.NationalRequest.NAME_OVERRIDE, "DA":
                self._say({"NID_PACKET": 6})
            case pb.NationalRequest.NAME_SHOW_OBJECTS, "HS" | "DA":
                self._say_each(national.objects())
            case pb.NationalRequest.NAME_MAX_SPEED, "HS":
                self._say(national.max_speed(kmh))
            case pb.NationalRequest.NAME_SYSTEM_SPEED, "HS":
                self._say(national.system_speed(kmh, metres))
            case pb.NationalRequest.NAME_TEST, state if state not in ("NP", "FA"):
                self.memory.asked_to_test = True
                self._say(national.TEST_REQUEST)
            case pb.NationalRequest.NAME_FAIL, state if state not in ("NP", "FA"):
                self.enter("FA")

    def _set_trip(self, now_ms: int, *, on: bool) -> None:
        self.memory.trip_due_ms = now_ms if on else None
        if self.memory.after_trip and not on:
            self.enter(self.memory.after_trip)

    def _say(self, packet: Record, function: int = CONTROL) -> None:
        if self.links.established(function):
            self.links.send(function, (self.report(), packet))

    def _say_each(self, messages: national.Messages) -> None:
        for function, packet in messages:
            self._say(packet, function)

    def _power(self, now_ms: int, on: bool) -> None:
        if not on:
            self.memory = Memory()
            self.links.forget()
        elif self.memory.state == "NP":
            self.memory.state = "PO"
            self.links.open(now_ms, CONTROL, self.report())

    def _receive(self, now_ms: int, prof: pb.Prof) -> None:
        if prof.nid_stm != self.links.nid_stm:
            return
        if prof.event == pb.Prof.EVENT_CLOSE and prof.final:
            self.links.drop(prof.function, None)
        elif prof.event in (pb.Prof.EVENT_CLOSE, pb.Prof.EVENT_LOST):
            self.links.lose(now_ms, prof.function)
        elif prof.event == pb.Prof.EVENT_DATA:
            try:
                message = decode("stm", prof.data)
            except DecodeError:
                return
            if message["NID_STM"] == self.links.nid_stm:
                for packet in message["packets"]:
                    self._read(now_ms, prof.function, packet)

    def _read(self, now_ms: int, function: int, packet: Record) -> None:
        memory, link = self.memory, self.links.by_function[function]
        if link.opening and packet["NID_PACKET"] == 1:
            if self.links.check_version(function, packet) and function == CONTROL:
                memory.requested = False
                if memory.state == "PO":  # 8.2.1.4
                    self._say({"NID_PACKET": 181, "Q_DATAENTRY": int(self.needs_data_entry)})
            return
        if function == national.DMI and packet["NID_PACKET"] == 34 and national.is_release(packet):
            self.fulfil(now_ms, pb.NationalRequest.NAME_END_TRIP)
        if function != CONTROL or not link.established or memory.state == "FA":
            return
        match packet["NID_PACKET"]:
            case 2:
                self.links.addresses = packet
                self._open_functions(now_ms, with_jd=packet["Q_ADDR_JD"] != _NO_JD)
            case 5:
                memory.mode = codes.MODE_NAMES[packet["M_MODESTM"]]
            case 14 if packet["NID_STMSTATEORDER"] not in self._ignored:
                self.obey(codes.STM_ORDER_NAMES.get(packet["NID_STMSTATEORDER"], ""))
            case 31:
                self.links.dmi_channel = packet["NID_DMICHANNEL"]
            case 45 if national.is_stop_marker(packet):
                self.fulfil(now_ms, pb.NationalRequest.NAME_TRIP)
            case 22 if memory.asked_to_test:  # 10.9.1.3
                memory.asked_to_test = False
                self._say(national.TEST_RESULT)
            case 175:
                memory.has_train_data = True
                memory.owes_entry_answer = memory.in_data_entry
            case 180:
                memory.national_data.take(packet)
                memory.owes_entry_answer = memory.in_data_entry
            case 182:
                self._say(memory.national_data.view(needed=self.needs_data_entry))
            case 184:
                memory.in_data_entry = bool(packet["M_DATAENTRYFLAG"])
                memory.owes_entry_answer = False
                if memory.in_data_entry and self.needs_data_entry:
                    memory.national_data.begin()

    def _open_functions(self, now_ms: int, *, with_jd: bool) -> None:
        functions = (
            [pb.Prof.FUNCTION_TIU, pb.Prof.FUNCTION_BIU] + [pb.Prof.FUNCTION_JD] * with_jd + [national.DMI]
        )
        for function in functions:
            link = self.links.by_function.get(function)
            if link is None or not (link.opening or link.established):
                self.links.open(now_ms, function, self.report())

    def _proceed(self, now_ms: int) -> int | None:
        """Do what the STM does of its own accord. Gives the time at which there is more."""
        memory = self.memory
        self.links.retry(now_ms, self.report())
        if self.links.established(CONTROL):
            held = memory.state == self._hold_in
            # SUBSET-058 has no STM-179 in CO, but an STM that is held there must still answer (O16).
            if memory.owes_entry_answer and (memory.state != "CO" or held):
                memory.owes_entry_answer = False
                self._say(memory.national_data.request())
            if not (held or memory.requested) and (state := self.next_state()):
                memory.requested = True
                self._say({"NID_PACKET": 13, "NID_STMSTATEREQUEST": codes.NID_STMSTATEREQUEST[state]})
        if memory.trip_due_ms is not None and now_ms >= memory.trip_due_ms:
            memory.trip_due_ms = now_ms + self.rules.national_trip_period_ms
            self._say({"NID_PACKET": 18})
        times = (memory.trip_due_ms, *(link.due_ms for link in self.links.by_function.values()))
        return min((time for time in times if time is not None), default=None)

    def _take_order(self, now_ms: int, order: pb.StmOrder) -> None:
        links, memory = self.links, self.memory
        match order.WhichOneof("order"):
            case "hold_in":
                self._hold_in = codes.STM_STATE_NAMES.get(order.hold_in, "")
            case "withhold":
                links.withheld.update(order.withhold.values)
            case "release":
                links.release(order.release.values, {} if memory.state == "NP" else self.report())
            case "alter":
                links.alterations[order.alter.number] = dict(order.alter.values)
            case "ignore_orders":
                self._ignored = frozenset(order.ignore_orders.values)
            case _ if memory.state == "NP":
                pass
            case "send":
                links.frame(order.send.function, pb.Prof.EVENT_DATA).data = order.send.data
            case "fail" if order.fail and memory.state != "FA":
                self.enter("FA")
            case "close":
                links.frame(order.close.function, pb.Prof.EVENT_CLOSE).final = order.close.final
                links.drop(order.close.function, None if order.close.final else now_ms + self.rules.retry_ms)
            case "reconnect" if order.reconnect:
                for function, link in list(links.by_function.items()):
                    if not link.established:
                        links.open(now_ms, function, self.report())
            case "national_trip" if memory.state == "DA":
                self._set_trip(now_ms, on=order.national_trip)
