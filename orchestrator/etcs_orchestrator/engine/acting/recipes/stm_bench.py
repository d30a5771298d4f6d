"""The lab as the on-board: brings an STM under test to its starting state, by SUBSET-035 messages alone."""

from etcs_orchestrator.engine.acting.recipes import mission
from etcs_orchestrator.engine.acting.recipes import stm_packets as packets
from etcs_orchestrator.engine.carrying.trace import Event
from etcs_orchestrator.engine.lab import Cause, Lab, Script
from etcs_orchestrator.engine.problems import Undecided, Unmet
from etcs_orchestrator.engine.watching.observer import Sight
from etcs_orchestrator.scenario.actions import Drive
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record, encode
from etcs_wire.codes import NID_STMSTATEORDER, STM_STATE_NAMES

_MULTICAST = 255
_ORDER_MS, _DA_ORDER_MS = 10_000, 5_000  # 10.3.2.4 C16, D16
_SETTLE_MS = 1000
_USUAL_MM_S = 5000
_PARAMETERS_EVERY_MS = 5000
_REQUESTS = {"PO": ("CO",), "CO": ("DE", "CS"), "DE": ("CS",)}  # 9.2.1.1


class _Onboard:
    """Answers whatever an on-board must answer, all through the run. It gives no order by itself."""

    def __init__(self, lab: Lab, goal: str) -> None:
        self._lab = lab
        self._goal = goal
        # Below DA the train is in another national system's level, where no on-board would activate this STM.
        self._greetings = packets.greetings(
            lab.plan.level, lab.plan.mode, lab.profile.ntc("X" if goal == "DA" else "Y")
        )
        self._read = 0
        self._odometer_ms = self._speed_mm_s = self._distance_mm = 0
        self._in_data_entry = self._configured = self._stated_data_need = False
        self._needs_data = False
        #: What the STM has asked for, by the state in which it asked.
        self._requests: dict[str, tuple[str, Sight]] = {}

    def attend(self) -> None:
        sights = self._lab.seen.channels["stm"]
        for sight in sights[self._read :]:
            if sight.value.event == "data":
                self._answer(sight)
        self._read = len(sights)
        if self._lab.now_ms >= self._odometer_ms:
            self._multicast()

    def reach_goal(self) -> Script[None]:
        lab, goal = self._lab, self._goal
        yield from lab.require(
            "the STM to open its control connection",
            lambda: lab.seen.state("connection")["control"] == "established",
            lab.profile.start_up,  # The standard sets no limit, and a real STM tests itself first.
        )
        yield from lab.require("a report of PO", lambda: lab.stm_state("X") == "PO", 0)
        state = "PO"
        while state not in (goal, "CS"):
            state = yield from self._request_from(state)
            if (state, goal) == ("CS", "DE"):
                raise Undecided("the STM needs no national data, so it never enters DE (SUBSET-035 8.3.1.3)")
            yield from self._order(state)
        if state != goal:
            yield from self._order(goal)
        self._check_need()
        if lab.plan.start.speed:
            yield from drive(lab, Drive.model_construct(speed=lab.plan.start.speed, reach=True))
        yield from lab.run_to(lab.now_ms + _SETTLE_MS)

    def _check_need(self) -> None:
        """Unless the profile says otherwise, an STM has values to view if it needs national data."""
        start, profile = self._lab.plan.start, self._lab.profile
        wanted = (
            start.data_view
            if start.needs_data is None and profile.ntc_data_view is None
            else start.needs_data
        )
        if wanted not in (None, self._needs_data):
            raise Undecided(
                f"the run is not for an STM that needs {'' if self._needs_data else 'no '}national data; "
                "give ntc_data_entry and ntc_data_view in the profile to leave it out"
            )

    def _request_from(self, state: str) -> Script[str]:
        allowed = " or ".join(_REQUESTS[state])
        yield from self._lab.require(
            f"a request for {allowed}", lambda: state in self._requests, self._lab.patience_ms
        )
        wanted, sight = self._requests[state]
        if wanted not in _REQUESTS[state]:  # A16
            raise Unmet(f"a request for {allowed}", f"in {state} the STM asked for {wanted}", [sight.seq])
        if not self._stated_data_need:  # L16
            raise Unmet("STM-181 before the request for CO", "none had come", [sight.seq])
        return wanted

    def _order(self, state: str) -> Script[None]:
        lab = self._lab
        self._send("control", {"NID_PACKET": 14, "NID_STMSTATEORDER": NID_STMSTATEORDER[state]})
        yield lab.next_ms
        limit = _DA_ORDER_MS if state == "DA" else _ORDER_MS
        yield from lab.require(f"a report of {state}", lambda: lab.stm_state("X") == state, limit)

    def _answer(self, sight: Sight) -> None:
        function = sight.value.link["function"]
        sent = {packet["NID_PACKET"]: packet for packet in sight.value.record["packets"]}
        state = STM_STATE_NAMES[sent[15]["NID_STMSTATE"]]
        if self._lab.plan.start.unpowered and function in ("control", *self._lab.plan.start.unanswered):
            return  # The steps answer these.
        if 1 in sent and function in self._greetings:
            if (major := sent[1]["N_VERMAJOR"]) != packets.VERSION["N_VERMAJOR"]:  # 7.1.2.2
                raise Unmet("FFFIS STM version 4", f"the STM has version {major}", [sight.seq])
            self._send(function, packets.VERSION)
            self._send(function, *self._greetings[function])
        if function != "control":
            return
        self._stated_data_need |= 181 in sent and "PO" not in self._requests
        if 13 in sent:
            self._requests.setdefault(state, (STM_STATE_NAMES[sent[13]["NID_STMSTATEREQUEST"]], sight))
        if 181 in sent and state == "PO":
            self._needs_data = bool(sent[181]["Q_DATAENTRY"])
        if 21 in sent and not _sends(self._lab, 22):  # 10.9.1.2
            self._send(function, {"NID_PACKET": 22})
        if state == "CO" and not self._configured:  # 10.4.1.8, 10.4.1.9, 10.7.4.1, 10.7.4.2
            self._configured, self._in_data_entry = True, not self._lab.plan.start.train_data
            self._send(
                function, packets.additional_data(self._lab.profile.nid_engine), packets.NATIONAL_VALUES
            )
            if self._in_data_entry:
                self._send(function, packets.data_entry_flag(start=True), *packets.TRAIN_DATA)
        elif 179 in sent and self._in_data_entry and not sent[179]["Q_FOLLOWING"]:
            # The lab knows no national data. Its driver skips the entry (10.7.4.3), or dwells on it for DE.
            self._in_data_entry = bool(sent[179]["items"]) and self._goal in ("CO", "DE")
            if not self._in_data_entry:
                self._send(function, packets.data_entry_flag(start=False))

    def _send(self, function: str, *content: Record) -> None:
        if content:
            self._lab.board.post(self._lab.device, _frame(function, self._lab.profile.nid_stm, *content))

    def _multicast(self) -> None:
        """Queues the next odometer reading, which also wakes the lab for the one after (12.1.1.2)."""
        lab = self._lab
        first = self._odometer_ms % _PARAMETERS_EVERY_MS == 0
        t_ms = self._odometer_ms = self._odometer_ms + packets.ODOMETER_PERIOD_MS
        most, before = lab.track.ordered_mm_s2 * packets.ODOMETER_PERIOD_MS // 1000, self._speed_mm_s
        self._speed_mm_s += max(-most, min(most, lab.track.ordered_speed_mm_s - before))
        self._distance_mm += (before + self._speed_mm_s) * packets.ODOMETER_PERIOD_MS // 2000
        reading = packets.odometer(t_ms, self._speed_mm_s, self._distance_mm)
        for packet in [packets.VERSION, packets.ODOMETER_PARAMETERS] * first + [reading]:
            frame = _frame("odometer", _MULTICAST, packet)
            frame.t_ms = t_ms
            lab.board.inject([Event(t_ms, "prof", "lab", lab.device, frame)])


def _sends(lab: Lab, number: int) -> bool:
    """Whether the scenario sends that packet itself."""
    sent = (packet for action in lab.plan.actions if action.stm for packet in action.stm.packets)
    return any(number in packet.values() for packet in sent if len(packet) == 1)


def drive(lab: Lab, order: Drive) -> Script[Cause]:
    """The odometer readings follow the order, from the next that is not on its way yet."""
    track, start_ms = lab.track, lab.next_ms
    speed = _USUAL_MM_S if order.speed is None else order.speed
    takes_ms = (
        1000 * abs(speed - track.ordered_speed_mm_s) // order.acceleration + 2 * packets.ODOMETER_PERIOD_MS
    )
    track.ordered_speed_mm_s, track.ordered_mm_s2 = speed, order.acceleration
    yield from lab.run_to(start_ms + takes_ms * order.reach)
    return Cause("the change of speed", start_ms, start_ms, lab.now_ms)


def _frame(function: str, nid_stm: int, *content: Record) -> pb.Frame:
    data = encode("stm", {"NID_STM": nid_stm, "packets": content})
    name = f"FUNCTION_{function.upper()}"
    return pb.Frame(prof=pb.Prof(event=pb.Prof.EVENT_DATA, function=name, nid_stm=nid_stm, data=data))


def prepare(lab: Lab) -> Script[None]:
    onboard = _Onboard(lab, lab.plan.start.stm or "CS")
    lab.understudy = onboard.attend
    if lab.plan.start.unpowered:
        yield lab.next_ms
        return
    yield from mission.power(lab, lab.device, True)
    yield from onboard.reach_goal()
