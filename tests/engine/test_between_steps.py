"""Devices that give every expected output, and something wrong before, beside or after it."""

import pytest

from etcs_faults import VARIANTS
from etcs_orchestrator.campaign import direct
from etcs_orchestrator.engine.run import RunSettings
from etcs_orchestrator.text.errors import InputError
from etcs_wire import decode, encode
from tests.engine.harness import execute, outcome, record_of, recording, shipped, written
from tests.engine.test_false_passes import changed, with_packet

LATE_ACK = """start: {entered_from: L1}
steps:
- {step: 1, expect: {dmi: {shown: LE07}}}
- {step: 2, expect: {tiu: {service_brake: applied}, within: 7 s}}
"""


def judged(result):
    """The steps and conditions that failed, whatever the standing rules found."""
    steps = [step.number for step in result.steps if step.status == "fail"]
    return steps + [condition.part for condition in result.conditions if condition.status == "fail"]


def for_a_while(kind, change, trigger, after_ms=200, for_ms=1000):
    """Alters a state of the device, such as its display, for a time that starts after the trigger."""
    last, span = [], []

    def tamper(now_ms, frame):
        if frame.HasField(kind):
            last[:] = [frame]
        if not span and last and trigger(frame):
            span[:] = [now_ms + after_ms, now_ms + after_ms + for_ms]
            return [(0, frame), (after_ms, changed(last[0], change)), (after_ms + for_ms, last[0])]
        return None

    return tamper


def showing(*add, hide=()):
    def change(frame):
        frame.display.symbols[:] = [name for name in frame.display.symbols if name not in hide] + list(add)

    return change


def records(number, **values):
    def trigger(frame):
        record = record_of(frame)
        return record.get("NID_MESSAGE") == number and all(record[k] == v for k, v in values.items())

    return trigger


def received(number, nth=1):
    """The record of that radio message."""
    seen = []

    def trigger(frame):
        if records(9)(frame) and record_of(frame)["data"][0] == number:
            seen.append(frame)
            return len(seen) == nth
        return False

    return trigger


def shows(symbol):
    return lambda frame: symbol in frame.display.symbols


def reports_stm_failure(frame):
    return any(packet.get("NID_STMSTATE") == 8 for packet in record_of(frame).get("packets", ()))


def reports_failed_brake(frame):
    return with_packet(frame, 136, M_BISB_STATUS=0) == frame


@pytest.mark.parametrize(
    ("run_id", "trigger", "change", "for_ms"),
    [
        ("4080424.2[L2-SR,profile=OS]", received(3), showing("MO11", hide=["MO09"]), 1000),
        ("4080424.4[L3-FS,short=both]", received(3, nth=2), showing("MO08"), 1000),
        ("4080424.10[L2-TR,profile=SH]", received(3), showing("MO11"), 100),
        ("4080424.11[L1-SR,profile=LS]", received(3), showing("LE04", hide=["LE03"]), 100),
        ("4080424.1[L2-SR,profile=OS]", received(3), showing("MO08"), 100),
        ("4080424.1[L2-SR,profile=OS]", received(3), showing("MO22"), 100),
        ("5100400.7[L0-SB]", shows("LE07"), showing(hide=["LE01"]), 3000),
        ("5100400.7[L0-UN]", shows("LE07"), showing(hide=["MO16"]), 100),
        ("5100400.5[L1-FS]", shows("LE06"), showing(hide=["LE06"]), 1000),
        ("5100400.51[L0-UN,to=L2]", shows("LE12"), showing(hide=["LE12"]), 1000),
        ("5100400.52[L1-FS,to=L2]", shows("LE12"), showing("LE14"), 100),
        ("5100400.7[L0-UN]", shows("LE07"), showing("MO17"), 100),
        ("4080424.1[L2-FS,profile=OS]", received(3, nth=2), showing("MO01", hide=["MO11"]), 100),
        ("6e.1[LNTC-SN]", reports_failed_brake, showing(hide=["ST01"]), 1000),
        ("9e.2.0.1.2[L1-FS]", reports_stm_failure, showing("ST02"), 1000),
    ],
)
def test_a_display_that_is_wrong_for_a_moment_fails(run_id, trigger, change, for_ms):
    after_ms = 1000 if run_id.startswith(("5100400.5", "6e")) else 200
    assert judged(execute(shipped(run_id), for_a_while("display", change, trigger, after_ms, for_ms)))


@pytest.mark.parametrize(
    ("run_id", "trigger", "values"),
    [
        ("5100400.51[L0-UN,to=L2]", shows("LE12"), {"NID_MESSAGE": 11, "M_DRIVERACTIONS": 8}),
        ("5100400.5[L1-SR]", shows("LE07"), {"NID_MESSAGE": 11, "M_DRIVERACTIONS": 6}),
        ("4080424.2[L2-SR,profile=OS]", received(3), {"NID_MESSAGE": 1, "M_MODE": 0}),
        ("5100400.12[L2-FS]", shows("LE07"), {"NID_MESSAGE": 1, "M_LEVEL": 0}),
    ],
)
def test_a_record_that_the_method_rules_out_fails(run_id, trigger, values):
    general, done = {}, []

    def tamper(now_ms, frame):
        if records(1)(frame):
            general.update({k: v for k, v in record_of(frame).items() if k != "L_MESSAGE"})
        if done or not trigger(frame):
            return None
        done.append(frame)
        ((_, wrong),), ((_, right),) = recording(general | values), recording(general)
        return [(0, frame), (1000, wrong), (1100, right)]

    assert "end" in judged(execute(shipped(run_id), tamper))


@pytest.mark.parametrize("variant", [shipped("5100400.7[L0-UN]"), written(LATE_ACK)], ids=["shipped", "own"])
def test_a_request_may_not_end_merely_because_the_brake_comes(variant):
    def tamper(now_ms, frame):
        return [(0, changed(frame, showing(hide=["LE07"])))] if shows("ST01")(frame) else None

    assert judged(execute(variant, tamper)) == [1]


def test_a_release_on_record_is_not_explained_by_the_report_of_standstill():
    applied = []

    def tamper(now_ms, frame):
        if records(4, M_BRAKE_COMMAND_STATE=1)(frame):
            applied.append(record_of(frame))
        if applied and frame.radio.data[:1] == bytes([136]):
            return [(0, frame), *recording(applied.pop() | {"M_BRAKE_COMMAND_STATE": 0})]
        return None

    assert judged(execute(shipped("5100400.32[L2-LS]"), tamper)) == [6]


def test_a_starting_condition_holds_in_a_scenario_that_does_not_say_so():
    tamper = for_a_while("display", showing(hide=["LE01"]), shows("LE07"))
    assert judged(execute(written(LATE_ACK), tamper)) == ["end"]


def test_a_state_may_end_with_what_brings_its_end():
    steps = """start: {level_order: {to: L0}}
steps:
- {step: 1, do: {drive: {speed: 18 km/h}}, expect: {dmi: {shown: LE07}, within: 20 s}}
- {step: 2, do: {acknowledge: LE07}, expect: {dmi: {shown: LE06}}}
- {step: 3, expect: {jru: {message: 1, M_LEVEL: L0}, within: 40 s}}
"""
    assert execute(written(steps, "{L1: SR}")).verdict == "pass"


@pytest.mark.parametrize(
    ("run_id", "right", "wrong", "step"),
    [
        ("6a.1[LNTC-NL]", {"regenerative_brake": 0, "magnetic_shoe_brake": 1}, "magnetic_shoe_brake", 2),
        ("6b.1[LNTC-SN]", {"pantograph": 0, "air_flaps": 1}, "air_flaps", 2),
    ],
)
def test_a_signal_that_is_to_be_kept_may_not_move(run_id, right, wrong, step):
    done = []

    def tamper(now_ms, frame):
        commands = frame.train_commands
        if done or any(getattr(commands, name) != value for name, value in right.items()):
            return None
        done.append(frame)
        return [(0, changed(frame, lambda other: other.train_commands.ClearField(wrong))), (1000, frame)]

    assert judged(execute(shipped(run_id), tamper)) == [step]


@pytest.mark.parametrize("wrong_after_ms", [-100, 100, 1500])
def test_a_stop_gets_one_answer(wrong_after_ms):
    def tamper(now_ms, frame):
        if frame.radio.data[:1] != bytes([147]):
            return None
        data = encode("radio", decode("radio", frame.radio.data) | {"Q_EMERGENCYSTOP": 3})
        return [
            (100, frame),
            (100 + wrong_after_ms, changed(frame, lambda f: setattr(f.radio, "data", data))),
        ]

    result = execute(shipped("4080424.3[L2-FS,profile=OS]"), tamper)
    assert result.verdict == "fail" and {3, 4} & set(judged(result))


@pytest.mark.parametrize("wrong_first", [True, False])
@pytest.mark.parametrize(
    ("run_id", "number", "is_it", "wrong"),
    [
        ("6c.1[LNTC-SN]", 139, {"M_TIDIR_STATUS": 4}, {"M_TICAB_STATUS": 2}),
        ("6h.1[LNTC-SN]", 178, {"V_NVSHUNT": 5}, {"V_NVSHUNT": 50}),
        ("6h.1[LNTC-SN]", 177, {"NID_OPERATIONAL_STM": 0x43218765}, {"M_ADHESION": 1}),
        ("6i.1[LNTC-SN]", 45, {}, {"M_DATA": [0] * 22}),
    ],
)
def test_a_wrong_message_to_the_stm_beside_the_right_one_fails(run_id, number, is_it, wrong, wrong_first):
    def tamper(now_ms, frame):
        if with_packet(frame, number, **is_it) != frame:
            return None
        return [(100, frame), (0 if wrong_first else 200, with_packet(frame, number, **wrong))]

    assert judged(execute(shipped(run_id), tamper))


IN_10_CM = {"Q_SCALE": 0, "D_NVROLL": 300, "D_NVOVTRP": 1500, "D_NVPOTRP": 1200, "D_NVSTFF": 9000}
IN_10_M = {"Q_SCALE": 2, "D_NVROLL": 3, "D_NVOVTRP": 15, "D_NVPOTRP": 12, "D_NVSTFF": 90}


@pytest.mark.parametrize(
    ("values", "failed"),
    [
        (IN_10_CM, []),
        (IN_10_M, []),
        ({"Q_SCALE": 2}, [1]),
        ({"Q_SCALE": 0}, [1]),
        (IN_10_CM | {"D_NVROLL": 301}, [1]),
        ({"M_NVEBCL": 9}, [1]),
        ({"Q_NVEMRRLS": 0}, [1]),
    ],
)
def test_national_values_are_compared_in_full_and_as_quantities(values, failed):
    def tamper(now_ms, frame):
        new = with_packet(frame, 178, V_NVSHUNT=5) == frame
        return [(0, with_packet(frame, 178, **values))] if new else None

    assert judged(execute(shipped("6h.1[LNTC-SN]"), tamper))[:1] == failed


def test_a_report_to_another_rbc_is_no_report():
    def tamper(now_ms, frame):
        report = frame.radio.data[:1] == bytes([136]) and decode("radio", frame.radio.data)["packets"][0]
        if not report or (report["V_TRAIN"], report["M_LEVEL"]) != (0, 4):
            return None
        return [(0, changed(frame, lambda other: setattr(other.radio, "nid_rbc", 999)))]

    result = execute(shipped("5100400.35[L3-FS]"), tamper)
    assert judged(result) == [8] and "no connection to RBC" in result.steps[7].observed


def test_data_for_one_stm_is_no_multicast():
    def to_all(frame):
        frame.prof.nid_stm = 255
        frame.prof.data = bytes([255]) + frame.prof.data[1:]

    def tamper(now_ms, frame):
        return [(0, changed(frame, to_all))] if with_packet(frame, 45) else None

    assert judged(execute(shipped("6i.1[LNTC-SN]"), tamper)) == [2]


@pytest.mark.parametrize(("number", "values"), [(178, {"V_NVSTFF": 9}), (177, {"M_ADHESION": 0})])
def test_data_that_changed_with_the_failure_of_an_stm_shows_when_it_restarts(number, values):
    failed = []

    def tamper(now_ms, frame):
        failed.extend([frame] * reports_stm_failure(frame))
        wrong = failed and with_packet(frame, number, **values)
        return [(0, wrong)] if wrong else None

    assert judged(execute(shipped("9d.2.0.1.2[L1-FS]"), tamper)) == ["control"]


@pytest.mark.parametrize(
    "later",
    ["expect: {mode: TR, within: 20 s}", "at: T0 + 1 s, expect_no: {mode: TR}"],
    ids=["fails", "is inconclusive"],
)
@pytest.mark.parametrize("rule", ["never: {dmi: {shown: ST01}}", "always: {tiu: {service_brake: released}}"])
def test_what_was_broken_first_is_the_failure_whatever_becomes_of_a_later_step(rule, later):
    start = "start: {entered_from: L1}\nsteps:\n- {step: 1, wait: 8 s}\n"
    result = execute(written(f"{start}- {{step: 2, {later}}}\n{rule}"))
    assert outcome(result) == ("fail", "end", None)
    order_ms = result.steps[0].window_ms[0]
    assert 5000 <= result.failure.t_ms - order_ms <= 6000  # SUBSET-026 5.10.4.2
    assert (result.steps[1].status == "fail") == ("within" in later)


@pytest.mark.parametrize(("window", "verdict"), [("until: T0 + 4 s", "pass"), ("since: T0 + 4 s", "fail")])
def test_a_rule_can_be_for_a_part_of_the_test(window, verdict):
    assert execute(written(f"{LATE_ACK}always: {{dmi: {{hidden: ST01}}, {window}}}")).verdict == verdict


def test_a_rule_ends_at_its_mark_even_if_that_step_fails():
    step = "- {step: 3, do: {acknowledge: LE07}, mark: given, expect: {mode: TR}}\n"
    result = execute(written(f"{LATE_ACK}{step}always: {{dmi: {{shown: LE07}}, until: given}}"))
    assert outcome(result) == ("fail", "step", 3)


def test_always_takes_no_response_time():
    with pytest.raises(InputError, match="'within' has no meaning"):
        execute(written(f"{LATE_ACK}always: {{mode: UN, within: 1 s}}"))


@pytest.mark.parametrize("run_id", ["5100400.28[L1-OS]", "5100400.32[L2-LS]"])
def test_a_mode_request_may_come_before_the_level_request(run_id):
    device = VARIANTS["mode-request-first"].node_type()
    result = direct.execute(shipped(run_id), device, RunSettings())
    assert result.verdict == "pass" and "after the acknowledgement of MO" in result.steps[0].expected
