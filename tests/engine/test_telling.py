"""A failure is told as an engineer would: what came, how long after what, and who requires otherwise."""

from dataclasses import replace

import pytest

from etcs_faults import FAULTS
from etcs_orchestrator.campaign import direct
from etcs_orchestrator.engine.judging.telling import accounts
from etcs_orchestrator.results.baseline import mark
from etcs_orchestrator.text.symbols import SYMBOL_NAMES, with_names
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire.symbols import SYMBOL_BITS
from tests.engine.harness import Tampered, execute, outcome, record_of, recording, shipped, written

LATE_ACK = "5100400.7[L0-UN]"


def with_fault(fault, run_id=LATE_ACK):
    return direct.execute(shipped(run_id), FAULTS[fault].node_type())


def told(steps, tamper=None, start="{entered_from: L1}", more=""):
    return execute(written(f"start: {start}\nsteps: {steps}\n{more}"), tamper)


def braking(frame):
    return frame.train_commands.service_brake == pb.TrainCommands.BRAKE_APPLIED


# The driver has 5 s (SUBSET-026 A.3.1), and each of these faults is named for the time that it gives.
@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (
            "level-brake-after-3s",
            "the service brake was applied 3.0 s after the order to change to level 0; "
            "SUBSET-026 5.10.4.2 requires at least 5 s",
        ),
        (
            "level-brake-after-7s",
            "the service brake was applied 7.0 s after the change to level 0, 1.0 s too late; "
            "SUBSET-026 5.10.4.2 requires it after 5 s, and the step allows 6 s at most",
        ),
        (
            "level-brake-never",
            "the service brake was not applied within 6 s of the change to level 0, "
            "nor in the 5 s after that; SUBSET-026 5.10.4.2 requires it after 5 s",
        ),
    ],
)
def test_an_early_a_late_and_a_missing_brake_read_differently(fault, message):
    assert with_fault(fault).failure.message == message


@pytest.mark.parametrize(
    ("fault", "run_id", "start"),
    [
        ("stm-look-up-last", "074.3c.2[L1-FS]", "STM-14 (State order) for STM 22 came"),
        ("stm-device-no-pause", "074.2a.4.stm[L1-FS,function=tiu]", "the opening of the TIU connection came"),
    ],
)
def test_a_failure_names_the_stm_and_the_connection(fault, run_id, start):
    assert with_fault(fault, run_id).failure.message.startswith(start)


def test_a_late_output_is_cited_and_leaves_the_failure_at_its_deadline():
    late, never = with_fault("level-brake-after-7s"), with_fault("level-brake-never")
    assert late.steps[3].deadline_ms == never.steps[3].deadline_ms == late.failure.t_ms == never.failure.t_ms
    assert len(late.steps[3].evidence) == len(never.steps[3].evidence) + 1
    assert (late.steps[3].late_ms, never.steps[3].late_ms) == (1000, None)
    assert late.failure.cause == never.failure.cause
    assert "the instant" not in late.steps[3].expected


@pytest.mark.parametrize(
    ("fault", "plain", "fixed"),
    [
        (
            "level-brake-never",
            "the service brake to be applied on the TIU",
            "service_brake applied on the TIU",
        ),
        ("level-brake-after-3s", "no sign of the service brake being applied or", "no sign of service_brake"),
    ],
)
def test_what_was_expected_is_said_plainly_and_the_check_keeps_its_words(fault, plain, fixed):
    (step,) = (one for one in with_fault(fault).steps if one.status == "fail")
    assert step.expected.startswith(plain)
    assert step.check.startswith(f"expected {fixed}")


@pytest.mark.parametrize("mishap", ["dies", "garbles"])
def test_what_a_device_does_after_its_failure_changes_neither_verdict_nor_cause(mishap):
    variant, faulty = shipped(LATE_ACK), FAULTS["level-brake-after-7s"].node_type()
    undisturbed = direct.execute(variant, faulty)

    def tamper(now_ms, frame):
        if braking(frame) and mishap == "dies":
            raise RuntimeError("flipped bit")
        return [(0, pb.Frame(jru=pb.JruRecord(data=b"\xff")))] if braking(frame) else None

    result = direct.execute(
        variant, replace(faulty, open=lambda config: Tampered(faulty.open(config), tamper))
    )
    assert outcome(result) == ("fail", "step", 4) and not result.breaches
    assert result.failure.cause == undisturbed.failure.cause


def test_a_slip_in_the_wording_costs_no_verdict(monkeypatch):
    monkeypatch.setattr(accounts, "since", None)
    failure = with_fault("level-brake-after-3s").failure
    assert (failure.step, failure.message) == (3, failure.check)


@pytest.mark.parametrize(
    ("steps", "parts"),
    [
        (
            "[{step: 1, note: Look at area C1., expect: {dmi: {shown: ack L2}, note: It flashes.}}]",
            [
                "symbol LE13 (acknowledge level 2) did not appear within 1.5 s of the order",
                ": the DMI showed LE07 (acknowledge level 0)",
                ". Note: It flashes. Look at area C1.",
            ],
        ),
        (
            "[{step: 1, expect_no: {dmi: {shown: [ack L2, ack L0]}, clause: X 1.2}}]",
            ["symbol LE07 (acknowledge level 0) appeared 0.032 s after the order", "; X 1.2 rules that out"],
        ),
        (
            "[{step: 1, wait: 8 s, expect_still: {tiu: {service_brake: released}}}]",
            [
                "the service brake was applied 5.0 s after the order",
                "the step requires it to be released for 8.0 s",
            ],
        ),
        (
            "[{step: 1, expect: {tiu: {service_brake: applied}}}]",
            ["s too late; the lab allows 1.5 s, the response time of SUBSET-041 5.2.1.3"],
        ),
        (
            "[{step: 1, expect: {jru: {message: 4, M_BRAKE_COMMAND_STATE: 1}, within: 2 s}}]",
            [
                "JRU message 4 (Service brake command) with M_BRAKE_COMMAND_STATE = 1 (commanded) came",
                "allows 2 s",
            ],
        ),
        (
            "[{step: 1, wait: 7 s}, {step: 2, expect: {tiu: {service_brake: applied}}}]",
            ["the service brake was applied 5.0 s after the order", "; the step requires at least 7 s"],
        ),
        (
            "[{step: 1, do: {train: {sleeping: true}}, expect: {mode: SL}}]",
            [
                "the mode did not become SL within 1.5 s of the train input 'sleeping: true'",
                ": the mode was UN",
            ],
        ),
    ],
)
def test_each_kind_of_failure_has_its_words(steps, parts):
    message = told(steps).failure.message
    assert [part for part in parts if part not in message] == [], message


def test_the_nearest_miss_of_a_message_is_named():
    message = with_fault("radio-older-stamp-accepted", "own.radio-old-stamp[L2-FS]").failure.message
    assert "radio message 136 (Train position report) came, but with packet 0" in message


def test_a_false_copy_names_the_variable_that_differs():
    def tamper(now_ms, frame):
        if (record := record_of(frame)).get("NID_MESSAGE") == 6:
            first, *rest = record["data"]  # Its last bit is that of M_VERSION (SUBSET-026 8.4.2.1).
            return recording(record | {"data": bytes([first ^ 1, *rest])})
        return None

    assert (
        "differs at bit 7, in M_VERSION"
        in told("[{step: 1, expect: {jru: {message: 6}}}]", tamper).failure.message
    )


def test_a_baseline_tells_one_false_copy_from_another():
    def spoilt(first_mask, second_mask=0):
        def tamper(now_ms, frame):
            if (record := record_of(frame)).get("NID_MESSAGE") == 6:
                first, second, *rest = record["data"]
                return recording(record | {"data": bytes([first ^ first_mask, second ^ second_mask, *rest])})
            return None

        return told("[{step: 1, expect: {jru: {message: 6}}}]", tamper)

    old, same, other, further = spoilt(1), spoilt(1), spoilt(2), spoilt(1, 0x80)
    for run in (same, other, further):
        mark(run, old)
    assert [run.known for run in (same, other, further)] == [True, False, False]
    assert "and also in Q_MEDIA" in further.unlike_baseline[0]  # It follows M_VERSION (SUBSET-026 8.4.2.1).
    repeated = [breach for breach in old.breaches if breach.count > 1]
    assert repeated and all(len(breach.offences) == breach.count for breach in repeated)


def test_an_output_that_is_taken_back_says_for_how_long_it_lasted():
    def tamper(now_ms, frame):
        return [(0, frame), (400, pb.Frame(train_commands=pb.TrainCommands()))] if braking(frame) else None

    result = told("[{step: 1, expect: {tiu: {service_brake: applied}, within: 6 s}}]", tamper)
    assert result.failure.message.endswith(
        ", but 0.4 s later the service brake was released; it has to last until the next input"
    )


def test_a_rule_of_the_whole_test_counts_from_the_last_input():
    steps = "[{step: 1, wait: 1 s}, {step: 2, do: {acknowledge: ack L0}}]"
    result = told(steps, more="never: {jru: {message: 11, M_DRIVERACTIONS: 6}}")
    assert (
        "came immediately after the acknowledgement of LE07 (acknowledge level 0)" in result.failure.message
    )
    assert result.conditions[-1].observed in result.failure.message


def test_every_symbol_has_a_name_and_a_quoted_text_is_left_alone():
    assert SYMBOL_NAMES.keys() == SYMBOL_BITS.keys()
    named = with_names("the STM's LE07 (ack L0), 'MO01', LE01 and LE07")
    assert (
        named == "the STM's LE07 (acknowledge level 0), 'MO01', LE01 (level 0) and LE07" == with_names(named)
    )
