"""Brings an EVC from power-on to the level, mode and stored data that a scenario starts in."""

from typing import Any

from etcs_orchestrator.engine.acting import driver, driving, trackside
from etcs_orchestrator.engine.acting.recipes import mission
from etcs_orchestrator.engine.acting.recipes.mission import FIRST_MODE, await_mode, group, radio
from etcs_orchestrator.engine.lab import (
    CONNECTING_MS,
    PROCEDURE_MS,
    REQUEST_MS,
    RESPONSE_MS,
    Cause,
    Lab,
    Script,
)
from etcs_orchestrator.scenario.schema import LevelOrder
from etcs_orchestrator.text.names import ACK_REQUEST, MODE_SYMBOL, MODES_WITH_AUTHORITY, RADIO_LEVELS
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire.codes import NID_STMSTATE

_NO_AUTHORITY_LEVELS = ("L0", "LNTC")
_ENTERED_FROM = {"PS": "SH", "RV": "FS"}
_NOT_YET_AVAILABLE = ("PO", "CO", "DE")
_GENERAL_MESSAGE = 24  # The RBC orders the end of a session with it.
# Standstill supervision would keep a train in SB from ever reaching a balise.
_FREE_TO_ROLL = {"D_NVROLL": 32767}
_EUROLOOP = [{"packet": 5, "D_LINK": "60 m ahead"}, {"packet": 134}]
_FAR_AWAY = LevelOrder.model_construct(to="LNTC", window=100_000, ahead=2_500_000)


def _authority(level: str, mode: str) -> list[Any]:
    """An MA with its track description; for OS and LS, with that mode all along it."""
    profile = [] if mode == "FS" else [{"packet": 80, "M_MAMODE": mode, "D_MAMODE": 0}]
    return [15 if level in RADIO_LEVELS else 12, 21, 27, *profile]


def _level_packet(old: str, new: str) -> dict[str, Any]:
    ntc = {"NID_NTC": "Y" if old == "LNTC" else "X"} if new == "LNTC" else {}
    return {"packet": 41, "M_LEVELTR": new, **ntc}


class Onboard:
    def __init__(self, lab: Lab) -> None:
        self._lab = lab
        self._plan = lab.plan
        self._start = lab.plan.start
        self._cab = pb.CAB_A if self._start.cab == "a" else pb.CAB_B
        self._powered = [ntc for ntc in lab.stms if ntc not in self._start.unpowered]
        self._moving = bool(self._start.entered_from or self._start.level_order or self._start.speed)

    def prepare(self) -> Script[None]:
        """All but the immediate order of `entered_from`, which is the first cause of the test."""
        lab, start = self._lab, self._start
        level, mode = self._origin()
        if mode == "NP":
            yield lab.next_ms
            return
        yield from self._power_on()
        if start.train_data:
            yield from self._await_train_data(level)
            return
        # Nothing trips a train that stays in level 0 or NTC, so it gets there already tripped.
        first_level = "L1" if mode == "TR" and level in _NO_AUTHORITY_LEVELS else level
        yield from self._mission(first_level, _ENTERED_FROM.get(mode, mode))
        if mode == "PS":
            yield from mission.passive_shunting(lab)
        elif mode == "RV":
            yield from mission.reversing(lab)
        if start.report_every:
            yield from radio(lab, 24, [{"packet": 58, "T_CYCLOC": start.report_every // 1000}])
        if start.speed:
            yield from driving.reach_speed(
                lab, lab.track.axis * (-abs(start.speed) if mode == "RV" else start.speed)
            )
        if mode in ("TR", "PT"):
            yield from self._trip(mode)
        if level != first_level:
            yield from group(lab, [_level_packet(first_level, level)])
            yield from driver.acknowledge(lab, ACK_REQUEST[level])
            yield from lab.require(
                "the request to go", lambda: ACK_REQUEST[level] not in lab.display["symbols"]
            )
        if start.level_order or (start.stm == "HS" and level != "LNTC"):
            yield from self._announce(level, start.level_order or _FAR_AWAY)
        if not self._moving:
            yield from driving.stop(lab)
        yield from self._dismiss_messages()
        if start.stm and not start.entered_from:
            yield from lab.require(f"STM state {start.stm}", lambda: lab.stm_state("X") == start.stm)

    def _await_train_data(self, level: str) -> Script[None]:
        yield from mission.start_of_mission(self._lab, level, train_data=False)
        for ntc in self._powered:
            yield from self._await_stm(ntc, ("CO",))
        released = "the brakes to be released after the self-test"
        yield from driver.wait_for(
            self._lab, released, lambda: not driving.braking(self._lab), self._lab.patience_ms
        )
        yield from self._dismiss_messages()

    def _origin(self) -> tuple[str, str]:
        """Where the train is before an immediate order."""
        old, new, mode = self._start.entered_from, self._plan.level, self._plan.mode
        if old is None:
            return new, mode
        entering = old in _NO_AUTHORITY_LEVELS and new not in _NO_AUTHORITY_LEVELS
        changes = mode in ("UN", "SN") or (entering and mode not in ("SB", "NL", "SL"))
        return old, FIRST_MODE[old] if changes else mode

    def _power_on(self) -> Script[None]:
        lab = self._lab
        if self._start.stm in _NOT_YET_AVAILABLE and not self._start.train_data:
            hold = pb.StmOrder(hold_in=NID_STMSTATE[self._start.stm])
            lab.board.post(lab.stm("X"), pb.Frame(stm_order=hold))
        yield from mission.power(lab, "evc", True)
        for ntc in self._powered:
            lab.board.post(lab.stm(ntc), pb.Frame(power=pb.Power(on=True)))
        yield from mission.desk(lab, self._cab)

    def _await_stms(self, active: bool = False) -> Script[None]:
        for ntc in self._powered:
            if ntc == "X" and self._start.stm in _NOT_YET_AVAILABLE:
                continue
            states = (
                ("DA",) if active and ntc == self._start.look_up.get("X", ["X"])[0] else ("CS", "HS", "DA")
            )
            yield from self._await_stm(ntc, states)

    def _await_stm(self, ntc: str, states: tuple[str, ...]) -> Script[None]:
        lab, expected = self._lab, f"STM {ntc} in {' or '.join(states)}"
        yield from driver.wait_for(lab, expected, lambda: lab.stm_state(ntc) in states, lab.patience_ms)

    def _dismiss_messages(self) -> Script[None]:
        """A message that is left waiting would hold back the requests of the test."""
        lab = self._lab
        yield from driver.wait_for(lab, "no message to wait", lambda: lab.display["awaiting_ack"] != "text")

    def _dismiss_stm_failure(self) -> Script[None]:
        """An STM still in PO when train data is validated is shown as failed (SUBSET-035 10.14.1.2)."""
        sights = self._lab.seen.channels["dmi"]

        def asked() -> bool:
            requests = (sight.value for sight in sights if sight.value["awaiting_ack"] == "text")
            return any(one["reason"] == "ntc_failed" for shown in requests for one in shown["messages"])

        yield from self._lab.until(asked, REQUEST_MS)
        yield from self._dismiss_messages()

    def _mission(self, level: str, mode: str) -> Script[None]:
        """Ends with a valid position, the national values and, if the run needs one, a session."""
        lab = self._lab
        yield from mission.start_of_mission(lab, level, train_data=mode != "NL")
        if mode == "NL":
            yield from driving.order(lab, pb.TrainOrder(non_leading=True), "the non-leading input")
            yield from driver.press(lab, "non_leading", PROCEDURE_MS)
            yield from await_mode(lab, "NL")
        else:
            yield from self._await_stms()
            if self._start.stm == "PO" or self._start.unpowered:
                yield from self._dismiss_stm_failure()
            yield from mission.press_start(lab)
        yield from self._await_stms(active=level == "LNTC")
        if self._plan.may_call and not lab.seen.channels["radio"]:
            # Nothing shows that a mobile has registered, and until then no call can be ordered (3.5.6.7).
            yield from lab.run_to((lab.started_ms or 0) + CONNECTING_MS)
        released = "the brakes to be released after the self-test"
        yield from driver.wait_for(lab, released, lambda: not driving.braking(lab), lab.patience_ms)
        yield from self._dismiss_messages()

        wants_session = mode != "SL" and bool(
            self._start.session or set(self._plan.route) & set(RADIO_LEVELS)
        )
        contact = [42] if wants_session and level not in RADIO_LEVELS else []
        values = {"packet": 3, **(_FREE_TO_ROLL if mode == "SB" else {}), **self._start.national_values}
        onward = _authority(level, mode) if mode in MODES_WITH_AUTHORITY and level == "L1" else []
        onward += _EUROLOOP if self._start.euroloop else []
        since_ms = lab.now_ms
        yield from group(lab, [values, *(contact if mode != "SB" else [])], onward)
        if mode in ("SB", "SL"):
            yield from self._end_mission(level, mode)
            if contact:
                yield from group(lab, contact)
        if wants_session:
            yield from self._await_session(since_ms if contact and mode != "NL" else None)
        if mode in MODES_WITH_AUTHORITY:
            yield from self._take_authority(level, mode)
        elif mode == "SH":
            yield from driving.stop(lab)
            yield from driver.press(lab, "shunting", PROCEDURE_MS)
            yield from await_mode(lab, "SH")

    def _end_mission(self, level: str, mode: str) -> Script[None]:
        lab = self._lab
        yield from driving.stop(lab)
        yield from mission.desk(lab, pb.CAB_NONE)
        yield from await_mode(lab, "SB")
        yield from lab.require(
            "the session to end", lambda: lab.seen.state("connection")["radio"] == "closed"
        )
        yield from lab.require("the display to go dark", lambda: not lab.display["symbols"])
        if mode == "SL":
            yield from driving.order(lab, pb.TrainOrder(sleeping=True), "the sleeping input")
            yield from await_mode(lab, "SL")
            if not lab.profile.recorder:  # Nothing shows SL, so the device gets its time.
                yield from lab.run_to(lab.now_ms + RESPONSE_MS)
            if level in RADIO_LEVELS:
                yield from self._await_report_of_sleeping()
        else:
            yield from mission.desk(lab, self._cab)
            yield from mission.start_of_mission(lab, level)
        yield from self._await_stms(active=mode == "SL" and level == "LNTC")

    def _await_report_of_sleeping(self) -> Script[None]:
        """A device may call the RBC for that alone (SUBSET-026 4.4.6.1.10 b), which then ends the session."""
        lab = self._lab

        def connected() -> bool:
            return bool(lab.seen.state("connection")["radio"] != "closed")

        if (yield from lab.until(connected, REQUEST_MS)):
            yield from lab.require("the session to end", lambda: not connected(), lab.patience_ms)

    def _await_session(self, train_data_since_ms: int | None) -> Script[None]:
        lab = self._lab
        yield from driver.wait_for(
            lab, "a radio session", lambda: lab.seen.state("session") == "established", lab.patience_ms
        )
        if train_data_since_ms is not None:
            yield from lab.require(
                "train data, and so message 8", lambda: mission.received_since(lab, 8, train_data_since_ms)
            )
        yield from lab.require("a report of the balise group", lambda: trackside.reported_group(lab))
        if self._start.session:
            yield from trackside.order_rbc(lab, pb.RbcOrder(withhold=pb.Numbers(values=[_GENERAL_MESSAGE])))

    def _take_authority(self, level: str, mode: str) -> Script[None]:
        lab = self._lab
        if level in RADIO_LEVELS:
            yield from radio(lab, 3, _authority(level, mode))
        yield from await_mode(lab, mode)
        if mode != "FS":
            yield from driver.acknowledge(lab, ACK_REQUEST[mode])
        settled = f"mode {mode} with nothing to acknowledge"
        yield from driver.wait_for(
            lab,
            settled,
            lambda: MODE_SYMBOL[mode] in lab.display["symbols"] and not lab.display["awaiting_ack"],
        )

    def _trip(self, mode: str) -> Script[None]:
        lab = self._lab
        if mode == "TR" and self._moving:
            yield from driving.slide(lab)
        yield from mission.trip(lab)
        if mode == "PT":
            yield from mission.post_trip(lab)
            yield from lab.require("the brakes to be released", lambda: not driving.braking(lab))

    def _announce(self, level: str, order: LevelOrder) -> Script[None]:
        border = f"{(order.ahead + order.window) / 1000} m ahead"
        distances = {"D_LEVELTR": border, "L_ACKLEVELTR": order.window // 1000}
        self._lab.cause = yield from group(self._lab, [_level_packet(level, order.to) | distances])

    def cross(self) -> Script[Cause]:
        """The immediate order of `entered_from`, with whatever leads to the right mode."""
        lab = self._lab
        (old, old_mode), new, mode = self._origin(), self._plan.level, self._plan.mode
        order = _level_packet(old, new)
        entering = old_mode != mode and new not in _NO_AUTHORITY_LEVELS
        if entering and mode == "SR":  # 4.6.3 [44], [45]
            yield from driving.stop(lab)
            yield from driver.press(lab, "override", PROCEDURE_MS)
            yield from lab.require("the override symbol", lambda: "MO03" in lab.display["symbols"])
        elif entering and mode == "TR":  # [39]
            yield from driving.slide(lab)
        lab.trace.phase = "test"
        if not (entering and mode in MODES_WITH_AUTHORITY):
            return (yield from group(lab, [order]))
        if new in RADIO_LEVELS:
            return (yield from radio(lab, 3, [*_authority(new, mode), order]))
        return (yield from group(lab, [order], _authority(new, mode)))
