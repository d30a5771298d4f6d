"""The procedures of SUBSET-026 chapter 5, from the side of the driver and the track."""

from typing import Any

from etcs_orchestrator.engine.acting import driver, driving, trackside
from etcs_orchestrator.engine.acting.recipes.start_of_mission import StartOfMission
from etcs_orchestrator.engine.lab import PROCEDURE_MS, RESPONSE_MS, Cause, Lab, Script
from etcs_orchestrator.engine.problems import Undecided
from etcs_orchestrator.engine.watching.story.tolerances import RECORD_MS
from etcs_orchestrator.scenario.actions import BaliseGroup, RadioMessage
from etcs_orchestrator.text.names import ACK_REQUEST, MODES_WITH_AUTHORITY, RADIO_LEVELS
from etcs_orchestrator.text.typed import from_data
from etcs_proto.v1 import node_pb2 as pb

FIRST_MODE = {"L0": "UN", "LNTC": "SN", "L1": "SR", "L2": "SR", "L3": "SR"}


def group(lab: Lab, *telegrams: list[Any]) -> Script[Cause]:
    """Passes a linked group of two balises with these packets."""
    balises = [{"packets": packets} for packets in (*telegrams, [], [])[:2]]
    cause, _ = yield from trackside.pass_group(lab, BaliseGroup.model_validate({"telegrams": balises}))
    return cause


def radio(lab: Lab, number: int, packets: list[Any]) -> Script[Cause]:
    cause, _ = yield from trackside.send_radio(lab, RadioMessage(message=number, packets=packets))
    return cause


def received_since(lab: Lab, number: int, t_ms: int) -> bool:
    sights = lab.seen.channels["radio_in"]
    return any(sight.t_ms >= t_ms and sight.value.record.get("NID_MESSAGE") == number for sight in sights)


def await_mode(lab: Lab, mode: str) -> Script[None]:
    yield from driver.wait_for(lab, f"mode {mode}", lambda: lab.mode == mode)


def power(lab: Lab, node: str, on: bool, cold_movement: str | None = None) -> Script[Cause]:
    if lab.archive and node == lab.device and not on:
        yield from lab.run_to(lab.now_ms + RECORD_MS)  # Or the last records would go with the power.
    switched = from_data(pb.Power, {"on": on} | ({"cold_movement": cold_movement} if cold_movement else {}))
    cause = yield from lab.send(node, pb.Frame(power=switched), f"power {'on' if on else 'off'}")
    if on and node == lab.device:
        lab.marks["power_on"] = cause.due_ms
    return cause


def restart(lab: Lab, cold_movement: str | None = None) -> Script[Cause]:
    """Powers the EVC on during a test. Responses are timed from the end of its boot and self-test."""
    cause = yield from power(lab, "evc", True, cold_movement)

    def awake() -> bool:
        if lab.seen.state("status")["desk"]:
            lit = lab.display["window"] in ("driver_id", "running_number")
        elif lab.profile.recorder:
            lit = lab.mode != "NP"
        else:  # Only its commands to the train show that it has started.
            lit = lab.seen.channels["tiu"][-1].t_ms >= lab.marks["power_on"]
        return lit and not driving.braking(lab)

    limit_ms = lab.now_ms + lab.profile.start_up
    for _ in range(driver.MOST_ACTIONS):
        yield from lab.until(lambda: awake() or driver.message_waits(lab), limit_ms - lab.now_ms)
        if awake() or not driver.message_waits(lab):
            break
        yield from driver.dismiss(lab)
    if awake():
        cause.due_ms = lab.now_ms
    return cause


def desk(lab: Lab, cab: pb.Cab) -> Script[Cause]:
    return (yield from driving.order(lab, pb.TrainOrder(cab=cab, direction=pb.DIRECTION_NEUTRAL), "the desk"))


def start_of_mission(lab: Lab, level: str, train_data: bool = True) -> Script[None]:
    yield from StartOfMission(lab, level, train_data).run()


def press_start(lab: Lab) -> Script[Cause]:
    mode = FIRST_MODE[lab.level]
    cause = yield from driver.press(lab, "start", PROCEDURE_MS)
    cause = cause.then((yield from driver.acknowledge(lab, ACK_REQUEST[mode], PROCEDURE_MS)))
    yield from await_mode(lab, mode)
    return cause


def _pass_stop_signal(lab: Lab, packet: dict[str, Any]) -> Script[Cause]:
    """Takes the group away afterwards, or a train that has set back would be tripped by it again."""
    cause = yield from group(lab, [packet])
    trackside.remove_last_group(lab)
    return cause


def trip(lab: Lab) -> Script[Cause]:
    """Where it can, by a cause that leaves no emergency stop stored."""
    if lab.mode == "SR":
        cause = yield from _pass_stop_signal(lab, {"packet": 137, "Q_SRSTOP": 0})  # 4.6.3 [54]
    elif lab.mode in MODES_WITH_AUTHORITY and lab.level == "L1":
        cause = yield from _pass_stop_signal(lab, {"packet": 12, "V_MAIN": 0, "L_ENDSECTION": 0})  # [18]
    elif lab.mode in MODES_WITH_AUTHORITY:
        missing = {"packet": 5, "D_LINK": "15 m ahead", "Q_LINKREACTION": 0, "Q_LOCACC": 1}
        cause = yield from radio(lab, 24, [missing])  # [17]
        yield from driving.roll(lab, lab.track.facing)
        from_mm = lab.front_mm
        yield from driving.move_until(
            lab, lambda: lab.mode == "TR" or abs(lab.front_mm - from_mm) > 100_000, "a missing linked group"
        )
    elif lab.mode == "SB" and lab.level in RADIO_LEVELS:
        cause = yield from radio(lab, 16, [])  # [20]
    else:
        raise Undecided(f"the lab has no way to trip a train in {lab.level}-{lab.mode}")
    yield from await_mode(lab, "TR")
    lab.track.ordered_speed_mm_s = 0
    return cause


def post_trip(lab: Lab) -> Script[Cause]:
    """5.11.2: standstill, acknowledgement and, in levels 2 and 3, the RBC's recognition."""
    yield from driving.stop(lab)
    cause = yield from driver.acknowledge(lab, ACK_REQUEST["TR"])
    yield from await_mode(lab, FIRST_MODE[lab.level] if lab.level in ("L0", "LNTC") else "PT")
    if lab.level in RADIO_LEVELS:
        yield from lab.require(
            "a report of PT, and so message 6", lambda: received_since(lab, 6, cause.due_ms)
        )
    return cause


def passive_shunting(lab: Lab) -> Script[None]:
    """From SH, by 4.6.3 [26]."""
    yield from driving.order(lab, pb.TrainOrder(passive_shunting=True), "the passive shunting input")
    cause = yield from driver.press(lab, "continue_shunting", PROCEDURE_MS)
    yield from lab.run_to(cause.due_ms + RESPONSE_MS)  # Nothing shows that it has been taken.
    yield from desk(lab, pb.CAB_NONE)
    yield from await_mode(lab, "PS")
    yield from lab.require("the display to go dark", lambda: not lab.display["symbols"])


def reversing(lab: Lab) -> Script[None]:
    """From FS, by 5.13: in a reversing area, from which the train may go back any distance at 30 km/h."""
    packets = [
        {"packet": 138, "D_STARTREVERSE": 0, "L_REVERSEAREA": "1000 m"},
        {"packet": 139, "D_REVERSE": 32767, "V_REVERSE": "30 km/h"},
    ]
    yield from radio(lab, 24, packets) if lab.level in RADIO_LEVELS else group(lab, packets)
    yield from driving.stop(lab)
    yield from driver.wait_for(lab, "reversing to be permitted", lambda: "ST06" in lab.display["symbols"])
    yield from driving.order(lab, pb.TrainOrder(direction=pb.DIRECTION_BACKWARD), "the direction controller")
    yield from driver.acknowledge(lab, ACK_REQUEST["RV"])
    yield from await_mode(lab, "RV")


def procedure(lab: Lab, name: str) -> Script[Cause]:
    start_ms = lab.next_ms
    if name in ("start_of_mission", "revalidation"):
        yield from StartOfMission(lab, lab.plan.level, True, revalidate=name == "revalidation").run()
        cause = Cause.instant("", start_ms)
    else:
        cause = yield from {"trip": trip, "post_trip": post_trip, "start": press_start}[name](lab)
    evidence = [*cause.evidence, lab.seen.channels["status"][-1].seq]
    return Cause(f"procedure {name}", start_ms, cause.open_ms, max(lab.now_ms, cause.due_ms), evidence)
