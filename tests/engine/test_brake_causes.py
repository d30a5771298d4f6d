"""Linking or a finite T_NVCONTACT explains a brake only once it can have gone wrong."""

import pytest

from etcs_faults.fault import fault
from etcs_faults.standing_cause import APPLIED
from etcs_faults.tampering import commanded, radioed
from etcs_orchestrator.campaign import direct
from etcs_orchestrator.engine.run import RunSettings
from etcs_orchestrator.scenario.profile import DeviceProfile
from tests.engine.harness import execute, written


def breaches(result):
    assert result.verdict == "pass" or result.failure.part == "rule", result.failure
    return [one.rule for one in result.breaches]


def braking(when, **timing):
    return fault("brakes", "3.14.1", "", *commanded(when, service_brake=APPLIED, **timing)).node_type()


def linked(second_group):
    """The group at 200 m announces one 200 m on, give or take 5 m, whose reaction is the service brake."""
    link = "{packet: 5, D_LINK: 200 m, NID_BG: 77, Q_LOCACC: 5, Q_LINKREACTION: 1, Q_LINKORIENTATION: 1}"
    return written(
        f"""line:
  groups: [{{at: 200 m, packets: [{link}]}}, {second_group}]
  speeds: {{from: 0 m, speed: 54 km/h, acceleration: 3 m/s2}}
steps: [{{step: 1, position: 350 m, wait: 12 s, expect_no: {{mode: TR}}}}]""",
        "{L1: FS}",
    )


def test_a_brake_after_a_group_that_came_as_announced_has_no_cause():
    device = braking(lambda evc: evc.linking.links, after_ms=17_000, for_ms=100)
    assert breaches(direct.execute(linked("{at: 404 m, NID_BG: 77}"), device)) == ["brake-cause"]


@pytest.mark.parametrize(
    "group", ["{at: 300 m, NID_BG: 77}", "{at: 470 m, NID_BG: 77}", "{at: 400 m, NID_BG: 78}"]
)
def test_a_group_that_is_early_late_or_missing_is_a_cause(group):
    """SUBSET-026 3.16.2.3.1"""
    commands = []
    result = execute(linked(group), listener=lambda event: commands.append(event.frame.train_commands))
    assert any(one.service_brake for one in commands)
    assert breaches(result) == []


@pytest.mark.parametrize(("keep_alive", "found"), [("3 s", ["brake-cause"]), ("20 s", [])])
def test_a_brake_has_its_cause_only_if_the_rbc_was_silent_for_too_long(keep_alive, found):
    """SUBSET-026 3.16.3.4.1"""
    body = f"""start: {{national_values: {{T_NVCONTACT: 10, M_NVCONTACT: 2}}, keep_alive: {keep_alive}}}
steps: [{{step: 1, wait: 16 s, expect_no: {{mode: TR}}}}]"""
    device = braking(lambda evc: evc.mode == "FS", after_ms=14_000, for_ms=100)
    assert breaches(direct.execute(written(body, "{L2: FS}"), device)) == found


@pytest.mark.parametrize(("for_ms", "found"), [(5000, []), (60_000, ["brake-release"])])
def test_standstill_ends_the_brake_of_a_silent_rbc(for_ms, found):
    """SUBSET-026 3.14.1.7"""
    body = """start: {national_values: {T_NVCONTACT: 5, M_NVCONTACT: 2}}
steps: [{step: 1, do: {drive: stop}, wait: 12 s, expect_no: {mode: TR}}]"""
    device = braking(lambda evc: evc.mode == "FS", after_ms=10_000, for_ms=for_ms)
    assert breaches(direct.execute(written(body, "{L2: FS}"), device)) == found


@pytest.mark.parametrize(("voltage", "found"), [(1, []), (2, ["train-data"])])
def test_the_rbc_is_told_of_the_traction_system_that_the_profile_declares(voltage, found):
    profile = DeviceProfile(vehicle={"tractions": [{"m_voltage": 1, "nid_ctraction": 9}]}, recorder=False)
    told = {"tractions": [{"M_VOLTAGE": voltage, "NID_CTRACTION": 9}]}
    hook = radioed(129, lambda packet: [packet | told if "tractions" in packet else packet])
    variant = written("steps: [{step: 1, wait: 1 s, expect_no: {mode: TR}}]", "{L2: FS}")
    result = direct.execute(
        variant, fault("tells", "3.18.3.4", "", hook).node_type(), RunSettings(profile=profile)
    )
    assert breaches(result) == found
