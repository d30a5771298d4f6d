"""A record has 5 s to reach the recorder (SUBSET-027 4.1.1.4), and its stamp tells when its event was."""

import pytest

from etcs_orchestrator.campaign import direct
from etcs_orchestrator.scenario.profile import DeviceProfile
from tests.engine.harness import (
    Tampered,
    execute,
    execute_on,
    outcome,
    record_of,
    recording,
    trace_of,
    written,
)

OVERRIDE = """
steps:
  - {step: 1, wait: 6 s}
  - {step: 2, do: {press: override}, expect: {jru: {message: 11, M_DRIVERACTIONS: 14}}}
  - {step: 3, do: {balise: {}}, expect: {jru: {message: 6}}}
"""
SLEEPING = "steps: [{step: 1, do: {train: {sleeping: false, cab: a}}, expect: {mode: SB}}]"


def late(delay_ms, change=None):
    """`change(record)` gives the record to send in its place, or None to lose it."""

    def tamper(now_ms, frame):
        if not (record := record_of(frame)):
            return None
        record = change(record) if change else record
        return [(delay_ms, one) for _, one in recording(record)] if record else []

    return tamper


def is_override(record):
    return record.get("M_DRIVERACTIONS") == 14


def run(body, tamper, combination="{L1: SR}", **settings):
    return execute(written(body, combination), tamper, **settings)


@pytest.mark.parametrize("delay_ms", [1600, 4000, 4900])
def test_late_records_pass_and_nothing_is_waived(delay_ms):
    result = run(OVERRIDE, late(delay_ms))
    assert outcome(result) == ("pass",)
    assert [(step.status, step.waiver) for step in result.steps] == [("pass", None)] * 3
    assert "M_DRIVERACTIONS" in result.steps[1].expected
    assert "JRU 11" in result.steps[1].observed


@pytest.mark.parametrize("delay_ms", [5200, 6000, 12_000])
def test_a_record_that_takes_more_than_five_seconds_fails(delay_ms):
    assert run(OVERRIDE, late(delay_ms)).verdict == "fail"


def test_a_step_takes_no_longer_than_on_a_device_that_uses_all_its_time(tmp_path):
    result = run(OVERRIDE, late(4000), traces=tmp_path)
    events = [one for one in trace_of(result, tmp_path) if one["source"] == "lab"]
    pressed = next(one for one in events if one["data"].get("driver") == {"press": "override"})
    laid = next(one for one in events if one["t_ms"] > pressed["t_ms"] and "track_order" in one["data"])
    assert laid["t_ms"] - pressed["t_ms"] <= 1600


def test_a_missing_record_fails_its_step():
    result = run(OVERRIDE, late(4000, lambda record: None if is_override(record) else record))
    assert outcome(result) == ("fail", "step", 2)


def test_a_stamp_that_puts_the_event_too_late_fails_its_step():
    def postponed(record):
        return record | {"SECONDS": record["SECONDS"] + 2} if is_override(record) else record

    result = run(OVERRIDE, late(4000, postponed))
    assert outcome(result) == ("fail", "step", 2)
    assert "time stamps" in result.failure.message


@pytest.mark.parametrize(
    "body",
    [
        "steps: [{step: 1, do: {press: override}, expect_no: {jru: {message: 11}}}]",
        "steps: [{step: 1, do: {press: override}}]\nnever: {jru: {message: 11}}",
        "steps: [{step: 1, do: {press: override}}]\nend: {jru: {message: 21, symbols: {MO03: 0}}}",
    ],
)
def test_a_forbidden_record_is_found_however_late_it_comes(body):
    assert run(body, late(4900)).verdict == "fail"


def test_a_late_record_of_the_set_up_is_not_taken_for_one_of_the_test():
    assert outcome(run("steps: [{step: 1, expect_no: {jru: {message: 6}}}]", late(4900))) == ("pass",)
    assert run("steps: [{step: 1, expect: {jru: {message: 6}, within: 5 s}}]", late(4900)).verdict == "fail"


def test_a_mode_that_only_the_records_show_is_still_judged():
    assert outcome(run(SLEEPING, late(4000), "{L1: SL}")) == ("pass",)
    awake = late(4000, lambda record: record | {"M_MODE": 6} if record["M_MODE"] == 5 else record)
    assert run(SLEEPING, awake, "{L1: SL}").failure.part == "start"


def test_a_clock_may_be_a_little_behind():
    def earlier(record):
        ticks = max(0, 20 * record["SECONDS"] + record["TTS"] - 6)
        return record | {"SECONDS": ticks // 20, "TTS": ticks % 20}

    assert outcome(run(OVERRIDE, late(4000, earlier))) == ("pass",)


def test_records_on_their_way_may_go_with_the_power():
    class Forgetful(Tampered):
        def step(self, now_ms, inputs):
            if any(frame.HasField("power") and not frame.power.on for frame in inputs):
                self.held = []
            return super().step(now_ms, inputs)

    steps = """steps:
      - {step: 1, do: {train: {cab: none}}, expect: {mode: SB}}
      - {step: 2, do: [{power: {on: false}}, {train: {cab: a}}], wait: 1 s}
      - {step: 3, do: {power: {on: true}}, expect: {dmi: {window: driver_id}}}
    """
    opened = direct.node_type("evc").open
    result = execute_on(written(steps, "{L1: SR}"), lambda config: Forgetful(opened(config), late(4000)))
    assert outcome(result) == ("pass",)


def test_records_that_are_late_only_in_the_test_need_the_key_and_are_told_so():
    def tamper(now_ms, frame):
        return late(4000)(now_ms, frame) if now_ms > 9000 else None

    assert "late_records: true" in run(OVERRIDE, tamper).failure.message
    assert outcome(run(OVERRIDE, tamper, profile=DeviceProfile(late_records=True))) == ("pass",)
