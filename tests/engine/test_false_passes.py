"""Devices that give the expected output and then undo it, and scenarios that would watch nothing."""

import pytest

from etcs_orchestrator.scenario.profile import parse_profile
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import decode, encode
from tests.engine.harness import execute, outcome, record_of, recording, shipped, written

APPLIED = pb.TrainCommands.BRAKE_APPLIED
AFTER_ORDER = "start: {entered_from: L1}\nsteps:\n"


def changed(frame, change):
    other = pb.Frame()
    other.CopyFrom(frame)
    change(other)
    return other


def lapsing(is_it, undo, back_ms):
    """The first such output is taken back after one cycle, and given again later."""
    seen = []

    def tamper(now_ms, frame):
        if seen or not is_it(frame):
            return None
        seen.append(frame)
        return [(0, frame), (100, changed(frame, undo)), (back_ms, frame)]

    return tamper


def with_packet(frame, number, **values):
    """The frame with other values in that STM packet, or None if it has none."""
    record = decode("stm", frame.prof.data) if frame.prof.data else {"packets": []}
    for packet in record["packets"]:
        if packet["NID_PACKET"] == number:
            packet.update(values)
            return changed(frame, lambda other: setattr(other.prof, "data", encode("stm", record)))
    return None


@pytest.mark.parametrize(
    ("run_id", "brake", "back_ms"),
    [("6g.1[LNTC-SN]", "emergency_brake", 1300), ("6e.2[LNTC-SN]", "service_brake", 4800)],
)
def test_a_brake_that_lapses_fails_the_step_that_expected_it(run_id, brake, back_ms):
    tamper = lapsing(
        lambda frame: getattr(frame.train_commands, brake) == APPLIED,
        lambda frame: frame.train_commands.ClearField(brake),
        back_ms,
    )
    assert outcome(execute(shipped(run_id), tamper)) == ("fail", "step", 1)


@pytest.mark.parametrize(
    ("run_id", "symbol", "step"), [("5100400.46[LNTC-SN]", "LE07", 3), ("5100400.7[L0-UN]", "ST01", 5)]
)
def test_a_symbol_that_blanks_fails(run_id, symbol, step):
    tamper = lapsing(
        lambda frame: symbol in frame.display.symbols,
        lambda frame: frame.display.symbols.remove(symbol),
        4000,
    )
    result = execute(shipped(run_id), tamper)
    assert outcome(result) == ("fail", "step", step)
    assert result.steps[step - 1].status == "fail"


@pytest.mark.parametrize(
    ("more", "verdict"),
    [
        ("}}\n- {step: 2, wait: 7 s}", "fail"),
        (", lasts: false}}\n- {step: 2, wait: 7 s}", "pass"),
        ("}}\n- {step: 2, expect: {tiu: {service_brake: applied}, within: 7 s}}", "pass"),
    ],
)
def test_a_state_may_end_if_the_scenario_says_so(more, verdict):
    # The brake symbol comes with the brake, 5 s after the order.
    body = f"{AFTER_ORDER}- {{step: 1, expect: {{dmi: {{shown: LE07, hidden: ST01}}{more}"
    assert execute(written(body)).verdict == verdict


def test_a_right_status_followed_by_a_wrong_one_fails():
    def tamper(now_ms, frame):
        wrong = with_packet(frame, 139, M_TIDIR_STATUS=4)
        return wrong and [(0, frame), (0, wrong)]

    assert outcome(execute(shipped("6c.1[LNTC-SN]"), tamper)) == ("fail", "step", 2)


def test_a_slow_stm_cannot_hide_leaving_fa_behind_the_end():
    def tamper(now_ms, frame):
        failed = with_packet(frame, 15, NID_STMSTATE=8) == frame
        return [(2000, frame), (2100, with_packet(frame, 15, NID_STMSTATE=7))] if failed else None

    assert outcome(execute(shipped("9f.1.0[LNTC-SN]"), tamper)) == ("fail", "end", None)


@pytest.mark.parametrize("run_id", ["5100400.1[L0-UN]", "5100400.7[L0-UN]", "4080424.1[L2-FS,profile=OS]"])
def test_an_emergency_brake_that_nothing_calls_for_fails(run_id):
    def tamper(now_ms, frame):
        if record_of(frame).get("M_DRIVERACTIONS") not in (0, 6, 10):  # OS, level 0, level NTC
            return None
        pulse = [pb.Frame(train_commands=pb.TrainCommands(emergency_brake=state)) for state in (APPLIED, 0)]
        return [(0, frame), (300, pulse[0]), (400, pulse[1])]

    assert outcome(execute(shipped(run_id), tamper)) == ("fail", "end", None)


def test_recording_every_acknowledgement_code_fails():
    def tamper(now_ms, frame):
        record = record_of(frame)
        if record.get("M_DRIVERACTIONS") != 6:
            return None
        return [sent for code in range(6, 11) for sent in recording(record | {"M_DRIVERACTIONS": code})]

    assert outcome(execute(shipped("5100400.7[L0-UN]"), tamper)) == ("fail", "end", None)


@pytest.mark.parametrize(("backs_up", "expected"), [(False, ("pass",)), (True, ("fail", "step", 2))])
def test_a_long_declared_delay_moves_the_timetable_and_keeps_the_check(backs_up, expected):
    def tamper(now_ms, frame):
        if with_packet(frame, 136, M_BISB_STATUS=0) != frame:
            return None
        both = pb.Frame(train_commands=pb.TrainCommands(service_brake=APPLIED, emergency_brake=APPLIED))
        return [(7000, frame)] + [(6000, both)] * backs_up

    profile = parse_profile("delays: {Ts4: 8 s}", "p")
    assert outcome(execute(shipped("6e.1[LNTC-SN]"), tamper, profile=profile)) == expected


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ("- {step: 1, at: T0 + 4 s, expect_no: {mode: TR, until: T0 + 3 s}}", "is empty"),
        ("- {step: 1, wait: 8 s}\n- {step: 2, at: T0 + 4 s, expect_no: {mode: TR}}", "is past"),
        (
            "- {step: 1, expect: {dmi: {shown: ST01}, within: 7 s}}\n"
            "- {step: 2, wait: 3 s, expect_no: {dmi: {shown: ST01}}}",
            "was over before",
        ),
        (
            "- {step: 1, expect: {jru: {message: 21}, capture: a}}\n"
            "- {step: 2, wait: 8 s, expect_no: {jru: {message: 4, V_TRAIN: {min: a.V_EST}}}}",
            "not among the captured",
        ),
    ],
)
def test_a_check_that_cannot_be_made_is_inconclusive(steps, cause):
    result = execute(written(AFTER_ORDER + steps))
    assert result.verdict == "inconclusive" and cause in result.failure.message


def test_a_wait_counts_from_the_last_action():
    actions = "[{drive: {speed: 30 km/h, reach: true}}, {drive: stop}, {train: {cab: none}}]"
    body = f"steps: [{{step: 1, do: {actions}, wait: 5 s, expect_no: {{mode: SB}}}}]"
    assert outcome(execute(written(body))) == ("fail", "step", 1)


@pytest.mark.parametrize(("number", "verdict"), [(24, "pass"), (3, "fail")])
def test_carries_counts_in_an_end_condition(number, verdict):
    body = "start: {session: established}\nsteps: [{step: 1, do: {radio: {message: 24}}}]\n"
    assert (
        execute(written(f"{body}end: {{jru: {{message: 9, carries: {{message: {number}}}}}}}")).verdict
        == verdict
    )
