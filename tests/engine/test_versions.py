"""Each device is judged by its own version of the SRS, and each session by its system version."""

from dataclasses import replace

import pytest

from etcs_faults import VARIANTS
from etcs_faults.versions import CHANGES
from etcs_orchestrator.bench import Bench
from etcs_orchestrator.bench.config import LabConfig
from etcs_orchestrator.report.evidence import evidence
from etcs_orchestrator.report.layouts import Layouts
from etcs_orchestrator.scenario.plan import plan
from etcs_orchestrator.scenario.profile import DeviceProfile
from etcs_orchestrator.text.errors import InputError
from tests.engine.harness import Tampered, execute, execute_on, outcome, shipped, written

LATER = DeviceProfile(srs="3.6.0")
DEVICE = VARIANTS["srs-3.6.0"]


def without(clause):
    hooks = tuple(hook for hook in DEVICE.hooks if hook not in CHANGES[clause])
    return replace(DEVICE, hooks=hooks).node_type().open


@pytest.mark.parametrize(
    ("clause", "run_id", "step"),
    [
        ("5.10.4.1.2", "5100400.4[L1-SB]", 3),
        ("5.10.4.1.2", "5100400.44[L3-SB]", 3),
        ("5.10.4.1.2", "4080424.12[LNTC-SB,profile=OS]", 3),
        ("3.5.3.7 d", "own.session-versions[L1-SR,rbc=2.1]", 1),
        ("4.8.4", "own.text-in-non-leading[L1-NL]", 1),
        ("5.8.3.7.2", "own.override-into-ntc[L1-SR]", 2),
    ],
)
def test_a_later_device_must_have_the_later_behaviour(clause, run_id, step):
    variant = shipped(run_id)
    assert outcome(execute_on(variant, DEVICE.node_type().open, profile=LATER)) == ("pass",)
    result = execute_on(variant, without(clause), profile=LATER)
    assert outcome(result) == ("fail", "step", step)
    assert "set 'srs: 3.4.0'" in result.failure.message


def test_a_later_device_that_never_asks_in_stand_by_fails_at_the_border():
    def no_request(now_ms, frame):
        return [] if "LE07" in frame.display.symbols else None

    def device(config):
        return Tampered(DEVICE.node_type().open(config), no_request)

    assert outcome(execute_on(shipped("5100400.5[L1-SB]"), device, profile=LATER)) == (
        "fail",
        "control",
        None,
    )


@pytest.mark.parametrize("clause", ["ERA_ERTMS_015560 8.2.3.2.2", "3.17.2.1.1"])
@pytest.mark.parametrize("run_id", ["6d.1[LNTC-SN]", "5100400.38[LNTC-SN]"])
def test_a_later_device_is_free_in_its_ntc_symbol_and_its_version_number(clause, run_id):
    for device in (DEVICE.node_type().open, without(clause)):
        assert outcome(execute_on(shipped(run_id), device, profile=LATER)) == ("pass",)


def test_the_wrong_version_fails_with_a_hint():
    variant = shipped("5100400.7[L0-UN]")
    later, earlier = execute_on(variant, DEVICE.node_type().open), execute(variant, profile=LATER)
    assert (later.verdict, earlier.verdict) == ("fail", "fail")
    assert "set 'srs: 3.6.0'" in later.failure.message
    assert "set 'srs: 3.4.0'" in earlier.failure.message


def test_the_variant_does_not_state_its_version_for_the_user():
    with Bench(LabConfig(), in_process=True, fault="srs-3.6.0") as bench:
        assert bench.config.profile.srs == "3.4.0"


def test_another_failure_has_no_hint():
    result = execute(written("steps: [{step: 1, expect: {mode: FS}}]"))
    assert result.verdict == "fail"
    assert "srs" not in result.failure.message


def test_a_record_of_the_other_version_cannot_pass_by_its_absence():
    result = execute(written("steps: [{step: 1, expect_no: {jru: {message: 49}}}]"))
    assert result.verdict == "inconclusive"
    assert "when: {srs" in result.failure.message


@pytest.mark.parametrize(
    ("check", "says"),
    [
        ("{mode: FS, when: {srs: 3.5.0}}", "never 3.5.0"),
        ("{mode: XX, when: {srs: 3.6.0}}", "XX"),
        ("{radio: {message: 132, Q_TRACKDEL: 1}}", "has no Q_TRACKDEL"),
    ],
)
def test_a_scenario_is_checked_for_both_versions(check, says):
    with pytest.raises(InputError, match=says):
        plan(written(f"steps: [{{step: 1, expect: [{{mode: UN}}, {check}]}}]"))


@pytest.mark.parametrize(
    "announce",
    [
        "{rbc: {alter: {number: 32, values: {M_VERSION: 16}}}}, {balise: {packets: [42]}}",
        "{rbc: {withhold: [32]}}, {balise: {packets: [42]}}, {drive: {to: 5 m ahead}}, "
        "{radio: {message: 32, M_VERSION: 17}}",
    ],
)
def test_a_session_takes_the_version_that_a_step_announces(announce, tmp_path):
    body = f"""steps:
      - step: 1
        do: [{announce}]
        expect: {{radio: {{message: 129, NID_OPERATIONAL: 0x5678FFFF}}, within: 5 s}}
      - {{step: 2, expect: {{jru: {{message: 9, carries: {{message: 8}}}}, within: 5 s}}}}
      - step: 3
        do:
          radio:
            message: 3
            packets: [15, 21, 27, {{packet: 80, D_MAMODE: 0}}, {{packet: 41, M_LEVELTR: L2}}]
        expect: [{{level: L2}}, {{mode: OS}}]
    """
    result = execute(written(body, "{L1: FS}"), traces=tmp_path)
    assert result.verdict == "pass", result.failure
    layouts = Layouts()
    assert not [frame for frame in evidence(result, tmp_path, layouts)["frames"] if "error" in frame]
    names = {variable["name"] for variable in layouts.tables()["variables"]}
    assert "M_AXLELOAD" in names
    assert "OTHER_DATA" not in names


def test_the_report_and_the_checks_read_version_2_1(tmp_path):
    body = """start: {rbc_version: 2.1}
steps:
  - step: 1
    do: {radio: {message: 3, packets: [{packet: 15, V_EMA: 20 km/h}, 21, 27]}}
    expect: {jru: {message: 9, carries: {message: 3, packets: [{packet: 15, V_LOA: 4, T_EMA: 1023}]}}}
"""
    result = execute_on(written(body, "{L2: SR}"), DEVICE.node_type().open, profile=LATER, traces=tmp_path)
    assert result.verdict == "pass", result.failure
    layouts = Layouts()
    frames = evidence(result, tmp_path, layouts)["frames"]
    assert not [frame for frame in frames if "error" in frame]
    assert any(frame.get("title", "").startswith("JRU 49") for frame in frames)
    assert {"V_EMA", "M_TTI"} <= {variable["name"] for variable in layouts.tables()["variables"]}


def test_what_version_1_lacks_is_no_failure_of_the_device():
    steps = "start: {rbc_version: 1.0}\nsteps: [{step: 1, do: %s, expect: {mode: LS}}]"
    with pytest.raises(InputError, match="no mode profile for LS"):
        plan(written(steps % "{radio: {message: 3, packets: [{packet: 80, M_MAMODE: LS}]}}", "{L2: FS}"))
    assert execute(written(steps % "{drive: stop}", "{L2: LS}")).verdict == "inconclusive"
