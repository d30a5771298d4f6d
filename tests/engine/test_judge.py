"""The judge against an EVC whose outputs are dropped, delayed or changed on their way out."""

import pytest

from etcs_orchestrator.scenario.profile import DeviceProfile, parse_profile
from etcs_proto.v1 import node_pb2 as pb
from tests.engine.harness import execute, outcome, record_of, recording, shipped, trace_of, written

LATE_ACK = "5100400.7[L0-UN]"
APPLIED = pb.TrainCommands.BRAKE_APPLIED


@pytest.mark.parametrize(("delay_ms", "expected"), [(1500, ("pass",)), (1600, ("fail", "step", 8))])
def test_an_output_has_1_5_s_and_no_more(delay_ms, expected):
    def tamper(now_ms, frame):
        return [(delay_ms, frame)] if record_of(frame).get("M_DRIVERACTIONS") == 6 else None

    assert outcome(execute(shipped(LATE_ACK), tamper)) == expected


@pytest.mark.parametrize(("delay_ms", "expected"), [(900, ("pass",)), (1100, ("fail", "step", 4))])
def test_the_brake_has_1_s_beyond_the_5_s(delay_ms, expected):
    def tamper(now_ms, frame):
        return [(delay_ms, frame)] if frame.train_commands.service_brake == APPLIED else None

    assert outcome(execute(shipped(LATE_ACK), tamper)) == expected


@pytest.mark.parametrize(("after_ms", "step"), [(0, None), (4800, 3)])
def test_a_brake_before_the_5_s_are_over_is_never_a_pass(after_ms, step):
    def tamper(now_ms, frame):
        brake = pb.Frame(train_commands=pb.TrainCommands(service_brake=APPLIED))
        return [(0, frame), (after_ms, brake)] if "LE07" in frame.display.symbols else None

    result = execute(shipped(LATE_ACK), tamper)
    assert outcome(result) == (("fail", "step", step) if step else ("fail", "start", None))
    assert step or "record-commands" in [breach.rule for breach in result.breaches]


def test_a_wrong_value_is_named_with_time_and_place():
    def tamper(now_ms, frame):
        record = record_of(frame)
        return recording(record | {"M_DRIVERACTIONS": 7}) if record.get("M_DRIVERACTIONS") == 6 else None

    result = execute(shipped(LATE_ACK), tamper)
    text = str(result.failure)
    assert text.startswith("step 8: JRU message 11 (Driver's action) came immediately after the ack")
    assert "but with M_DRIVERACTIONS = 7 (acknowledge level 1); the step requires M_DRIVERACTIONS = 6" in text
    assert " m, " in text and "km/h, L0-UN)" in text
    assert [step.status for step in result.steps] == ["pass"] * 7 + ["fail"] + ["not-run"] * 5


def test_a_failure_is_placed_at_the_offending_output():
    body = "steps: [{step: 1, do: {drive: {to: 40 m ahead}}, expect_no: {speed: {speed_kmh: {min: 9}}}}]"
    result = execute(written(body))
    # 9 km/h is 2.5 s and 3 m after moving off at 1 m/s2, long before the drive ends.
    assert 8 <= result.failure.speed_kmh <= 10 and result.simulated_s - result.failure.t_ms / 1000 > 5


def test_a_state_that_held_before_its_cause_is_no_reaction():
    result = execute(written("steps: [{step: 1, do: {drive: {}}, expect: {dmi: {shown: level L0}}}]"))
    assert outcome(result) == ("fail", "step", 1)
    assert "was shown before the test began" in result.failure.message


def test_a_recorded_telegram_must_match_bit_for_bit():
    def tamper(now_ms, frame):
        record = record_of(frame)
        if record.get("NID_MESSAGE") == 6 and record["M_MODE"] == 0:
            data = bytearray(record["data"])
            data[20] ^= 1
            return recording(record | {"data": bytes(data)})
        return None

    assert outcome(execute(shipped("4080424.5[L1-FS,profile=OS]"), tamper)) == ("fail", "step", 2)


def test_every_telegram_of_a_group_must_be_recorded():
    def tamper(now_ms, frame):
        record = record_of(frame)
        second = record.get("NID_MESSAGE") == 6 and record["data"][1] >> 4 & 7 == 1  # N_PIG
        return [] if second else None

    assert outcome(execute(shipped("4080424.7[L1-FS,short=both]"), tamper)) == ("fail", "step", 2)


def test_an_absence_is_watched_from_since_until_after_the_last_input():
    body = "steps: [{step: 1, do: {drive: {to: 40 m ahead}}, expect_no: {dmi: {shown: LE07}, since: start}}]"
    clean = execute(written(body))
    start_ms, end_ms = clean.steps[0].window_ms
    assert clean.verdict == "pass" and end_ms - start_ms > 8000 + 3000  # 40 m at 5 m/s, then 3 s

    for at_ms, verdict in [(start_ms, "fail"), (end_ms - 100, "fail"), (end_ms, "pass")]:

        def flash(now_ms, frame, at_ms=at_ms):
            if not frame.HasField("train_commands") or now_ms:
                return None
            shown = [pb.Frame(display=pb.Display(symbols=["LE01", "MO16", *more])) for more in (["LE07"], [])]
            return [(0, frame), (at_ms, shown[0]), (at_ms + 100, shown[1])]

        assert execute(written(body), flash).steps[0].status == verdict


def test_a_mode_must_be_on_the_display_as_well_as_in_the_recorder():
    def tamper(now_ms, frame):
        if "MO07" in frame.display.symbols:
            frame.display.symbols.remove("MO07")

    assert outcome(execute(shipped("4080424.5[L1-FS,profile=OS]"), tamper)) == ("fail", "step", 3)


def test_a_start_that_is_not_reached_is_inconclusive():
    result = execute(shipped(LATE_ACK), lambda now_ms, frame: [] if frame.HasField("display") else None)
    assert outcome(result) == ("inconclusive", "setup", None)
    assert {step.status for step in result.steps} == {"not-run"}


def test_bytes_that_do_not_decode_fail_even_in_the_set_up():
    garbage = [(0, pb.Frame(jru=pb.JruRecord(data=b"\xc8\x01\x02")))]
    result = execute(shipped(LATE_ACK), lambda now_ms, frame: garbage if frame.HasField("jru") else None)
    assert outcome(result) == ("fail", "setup", None)
    assert "C80102" in result.failure.message


@pytest.mark.parametrize(
    "frame", [pb.Frame(motion=pb.Motion(front_mm=1)), pb.Frame(t_ms=99_000, display=pb.Display())]
)
def test_a_device_can_neither_speak_for_another_node_nor_choose_its_time(frame):
    assert execute(shipped(LATE_ACK), lambda now_ms, sent: [(0, sent), (0, frame)]).verdict == "fail"


def test_a_rejection_without_its_control_fails():
    def tamper(now_ms, frame):
        if "MO02" in frame.display.symbols:
            frame.display.symbols.remove("MO02")

    result = execute(shipped("4080424.4[L2-FS,short=both]"), tamper)
    assert {step.status for step in result.steps} == {"pass"}
    assert outcome(result) == ("fail", "control", None)


def test_an_order_that_nothing_displays_is_checked_at_the_border():
    result = execute(shipped("5100400.52[L1-SB,to=L2]"))
    orders = [(one.part, one.status) for one in result.conditions if "order" in one.expected]
    assert orders == [("start", "not-observable"), ("end", "pass")]


@pytest.mark.parametrize(("limit", "verdict"), [("600 ms", "pass"), ("400 ms", "fail")])
def test_a_supplier_delay_is_measured_against_the_profile(limit, verdict):
    def tamper(now_ms, frame):
        return [(500, frame)] if record_of(frame).get("NID_MESSAGE") == 32 else None

    body = """steps:
  - {step: 1, at: 2 s, do: {train: {non_leading: true}}, expect: {jru: {message: 32}, within: Ts2}}"""
    result = execute(written(body), tamper, profile=parse_profile(f"delays: {{Ts2: {limit}}}", "p.yaml"))
    assert result.verdict == verdict
    if verdict == "pass":
        assert [tuple(delay.model_dump().values()) for delay in result.steps[0].delays] == [("Ts2", 500, 600)]


@pytest.mark.parametrize(("bound", "verdict"), [("above", "pass"), ("below", "fail")])
def test_a_captured_value_is_compared_later(bound, verdict):
    body = f"""steps:
  - {{step: 1, do: {{drive: {{speed: 20 km/h}}}}, expect: {{speed: {{speed_kmh: {{min: 3}}}}, capture: a}}}}
  - {{step: 2, do: {{drive: {{speed: 30 km/h, reach: true}}}}}}
end: {{speed: {{speed_kmh: {{{bound}: a.speed_kmh}}}}}}"""
    assert execute(written(body)).verdict == verdict


def test_unchanged_compares_with_the_start():
    body = "steps: [{step: 1, do: {train: {cab: none}}}]\nend: {mode: unchanged}"
    result = execute(written(body))
    assert outcome(result) == ("fail", "end", None)
    assert "the mode was SB; the case requires it to be UN" in result.failure.message


def test_the_emergency_brake_stands_in_for_a_device_without_a_service_brake():
    profile = DeviceProfile(service_brake=False)
    result = execute(shipped(LATE_ACK), profile=profile)
    assert result.verdict == "pass"
    assert "emergency_brake applied" in result.steps[3].expected


def test_an_unresolved_line_ends_the_run_as_inconclusive():
    result = execute(written("steps: [{step: 1, unresolved: {line: 12, text: the moon is displayed}}]"))
    assert outcome(result) == ("inconclusive", "step", 1)
    assert "line 12" in result.failure.message


def test_evidence_points_into_a_trace_that_is_in_order(tmp_path):
    result = execute(shipped("5100400.14[L0-UN]"), traces=tmp_path)
    lines = trace_of(result, tmp_path)
    assert [line["seq"] for line in lines] == list(range(1, len(lines) + 1))
    assert [line["t_ms"] for line in lines] == sorted(line["t_ms"] for line in lines)
    assert list(dict.fromkeys(line["phase"] for line in lines)) == ["setup", "test", "end"]
    interfaces = [{lines[seq - 1]["interface"] for seq in step.evidence} for step in result.steps]
    document = ["DMI", "JRU", "TIU", "TIU", "DMI", "JRU", "ODO", "RTM", "JRU", "DMI", "JRU", "TIU"]
    assert all(interface in found for interface, found in zip(document, interfaces, strict=False))


def test_the_seed_alone_decides_the_trace(tmp_path):
    def trace(seed, name):
        result = execute(shipped(LATE_ACK), seed=seed, traces=tmp_path / name)
        return (tmp_path / name / result.trace).read_bytes()

    assert trace(1, "a") == trace(1, "b") != trace(2, "c")


def test_a_trace_that_cannot_be_written_is_an_error(tmp_path):
    (tmp_path / "file").touch()
    result = execute(shipped(LATE_ACK), traces=tmp_path / "file")
    assert result.verdict == "error" and "cannot write the trace" in result.failure.message
