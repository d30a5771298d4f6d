"""The lab waits for a device, finds its way on the DMI, and says why when it cannot."""

import pytest

from etcs_evc import Evc
from etcs_faults import VARIANTS, dialogues, random_variant, starting
from etcs_faults.fault import fault
from etcs_faults.panels import Panel, panel, present
from etcs_faults.real_devices import early_standstill
from etcs_orchestrator.campaign import direct
from etcs_orchestrator.engine.run import RunSettings
from etcs_orchestrator.scenario.catalogue import select
from etcs_orchestrator.scenario.profile import DeviceProfile, parse_profile
from etcs_proto.v1 import node_pb2 as pb
from tests.engine.harness import execute_on, outcome, shipped, trace_of, written

STAYS = "steps: [{step: 1, expect_still: {mode: $mode}}]"
MENUS = VARIANTS["menus"].hooks


def run(variant, *hooks, profile="name: t", **settings):
    device = fault("t", "1", "t", *hooks).node_type().open
    return execute_on(variant, device, profile=parse_profile(profile, "p.yaml"), **settings)


def changing(show=None, take=None):
    methods = {name: method for name, method in {"show": show, "take": take}.items() if method}
    return panel(type("Changed", (Panel,), methods))


def driver_inputs(result, folder):
    return [
        e["data"]["driver"]
        for e in trace_of(result, folder)
        if (e["interface"], e["source"]) == ("DMI", "lab")
    ]


@pytest.mark.parametrize("boot_ms", [300, 5200, 10_300, 15_000, 179_000])
def test_any_time_to_boot_up_to_three_minutes_reaches_a_run_with_an_stm(boot_ms):
    assert outcome(run(written(STAYS, "{LNTC: SN}"), starting.boot(Evc.step, boot_ms))) == ("pass",)


def test_the_brake_of_the_boot_may_last_into_a_self_test_behind_open_menus():
    hooks = (*starting.self_test(30_000), *MENUS, starting.boot(Evc.step, 8000))
    assert outcome(run(written(STAYS), *hooks)) == ("pass",)


def test_a_longer_boot_is_inconclusive_until_the_profile_allows_it():
    boot = starting.boot(Evc.step, 200_000)
    result = run(written(STAYS), boot)
    assert outcome(result) == ("inconclusive", "setup", None)
    assert "`start_up`" in result.failure.message
    assert 180 <= result.simulated_s <= 181
    assert outcome(run(written(STAYS), boot, profile="start_up: 4 min")) == ("pass",)


def test_a_declared_delay_from_power_on_includes_the_boot():
    variant, boot = shipped("6f.2[LNTC-SN]"), starting.boot(Evc.step, 4000)
    assert outcome(run(variant, boot, profile="Delays: {ts9: 3 s}")) == ("fail", "step", 1)
    assert outcome(run(variant, boot, profile="delays: {Ts9: 5 s}")) == ("pass",)


def test_responses_to_a_restart_are_timed_from_the_end_of_the_boot():
    steps = """steps:
      - {step: 1, do: {power: {on: false}}, expect: {tiu: {emergency_brake: applied}}}
      - {step: 2, do: {power: {on: true}}, expect: [{mode: SB}, {tiu: {emergency_brake: released}}]}
      - {step: 3, do: [{procedure: start_of_mission}, {procedure: start}], expect: {mode: UN}}
    """
    assert outcome(run(written(steps), starting.boot(Evc.step, 30_000), *MENUS)) == ("pass",)


def test_a_message_of_the_self_test_is_acknowledged_after_a_restart_too():
    class AtEachStart(dialogues.Messages):
        def darken(self):
            self.waiting = ["Self-test passed"]

    steps = """steps:
      - {step: 1, do: {power: {on: false}}, wait: 2 s}
      - {step: 2, do: [{power: {on: true}}, {enter: {driver_id: "7"}}], expect: {dmi: {window: level}}}
    """
    assert outcome(run(written(steps), panel(AtEachStart))) == ("pass",)


def test_a_window_that_comes_again_and_again_ends_the_run():
    def never_leaves(self, display):
        if display.window == pb.Display.WINDOW_LEVEL:
            present(display, pb.Display.WINDOW_DRIVER_ID)

    result = run(written(STAYS), changing(never_leaves))
    assert outcome(result) == ("inconclusive", "setup", None)
    assert "the entry of driver_id to be taken" in result.failure.message
    assert result.simulated_s < 120


def test_messages_without_end_end_the_run():
    def nags(self, display):
        display.awaiting_ack = "text"
        display.messages.add(text=str(self.now_ms))

    result = run(written(STAYS), changing(nags))
    assert outcome(result) == ("inconclusive", "setup", None)
    assert "round in circles" in result.failure.message
    assert result.simulated_s < 10


def test_a_train_left_crawling_is_stopped_and_the_run_says_so():
    steps = """start: {speed: 39 km/h}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 3, V_NVSTFF: 30 km/h}]}}
    expect: {tiu: {emergency_brake: applied}}
  - {step: 2, do: {drive: {to: 2 km ahead}}}
"""
    result = run(written(steps, "{L1: SR}"), early_standstill(200))
    assert "halted" in result.failure.check and "the emergency brake was applied" in result.failure.message
    assert result.simulated_s < 60


def test_the_driver_goes_through_the_menus(tmp_path):
    steps = """start: {national_values: {Q_NVDRIVER_ADHES: 1}}
steps:
  - {step: 1, do: {enter: {running_number: 7}}}
  - {step: 2, do: {enter: {slippery: true}}, expect: {dmi: {shown: ST02}}}
  - {step: 3, do: {press: override}, expect: {dmi: {shown: MO03}}}
"""
    result = run(written(steps, "{L1: SR}"), *MENUS, traces=tmp_path)
    assert outcome(result) == ("pass",)
    # ERA_ERTMS_015560 table 47
    way = [
        "main",
        "running_number",
        None,
        "close",
        "special",
        "adhesion",
        None,
        "close",
        "override_menu",
        "override",
    ]
    assert [action.get("press") for action in driver_inputs(result, tmp_path)][-len(way) :] == way


def test_train_data_that_is_used_before_its_validation_fails():
    class Hasty(dialogues.Validation):
        def take(self, action):
            self.entered = action if action.HasField("train_data") else None
            return None if action.HasField("validate") else action

        def show(self, display):
            if self.entered:
                present(display, pb.Display.WINDOW_VALIDATION)

    variant = written("steps: [{step: 1, do: {enter: {train_data: {}}}, expect: {jru: {message: 2}}}]")
    assert outcome(run(variant, panel(dialogues.Validation))) == ("pass",)
    assert outcome(run(variant, panel(Hasty))) == ("fail", "step", 1)


def test_a_closed_menu_does_not_count_as_a_disabled_button():
    steps = (
        "steps: [{step: 1, do: {drive: {speed: 10 km/h, reach: true}}, expect_still: {dmi: {disabled: %s}}}]"
    )
    assert outcome(run(written(steps % "level"), *MENUS)) == ("pass",)
    assert outcome(run(written(steps % "running_number"), *MENUS)) == ("fail", "step", 1)
    assert outcome(run(written(steps % "[level, override]"), *MENUS)) == ("inconclusive", "step", 1)


def test_a_button_behind_an_acknowledgement_is_no_failure_of_the_device():
    steps = """start: {entered_from: L1}
steps: [{step: 1, expect: {dmi: {shown: LE07}}}, {step: 2, do: {press: driver_id}}]
"""
    result = run(written(steps), panel(dialogues.AcknowledgementFirst))
    assert outcome(result) == ("inconclusive", "step", 2)
    assert "11.2.1.4" in result.failure.message


def test_a_button_that_is_in_no_menu_fails():
    def without_shunting(self, display):
        display.enabled[:] = [button for button in display.enabled if button != pb.BUTTON_SHUNTING]

    result = run(
        written("steps: [{step: 1, do: {press: shunting}, expect: {mode: SH}}]"),
        changing(without_shunting),
        *MENUS,
    )
    assert outcome(result) == ("fail", "step", 1)


def test_national_data_is_entered_once_and_then_skipped(tmp_path):
    def asks_again(self, display):
        if display.window == pb.Display.WINDOW_RUNNING_NUMBER and not getattr(self, "skipped", False):
            present(display, pb.Display.WINDOW_NTC_DATA)
            display.offer.ntc_data.nid_ntc = 9
            display.offer.ntc_data.fields.add(nid_data=4, label=str(self.now_ms), choices=["U", "M"])

    def take(self, action):
        self.skipped = getattr(self, "skipped", False) or action.HasField("skip_ntc")
        return action

    result = run(written(STAYS), changing(asks_again, take), traces=tmp_path)
    # The driver gets through, though no STM has asked for that data.
    assert [step.status for step in result.steps] == ["pass"]
    assert [breach.rule for breach in result.breaches] == ["shown-national-data"]
    given = [action for action in driver_inputs(result, tmp_path) if action.keys() & {"ntc_data", "skip_ntc"}]
    assert [(field["nid_data"], field["value"]) for field in given[0]["ntc_data"]["fields"]] == [(4, "U")]
    assert given[1:] == [{"skip_ntc": 9}]


@pytest.mark.parametrize("combination", ["{L1: FS}", "{L0: UN}"])
def test_the_first_order_to_call_waits_until_a_mobile_can_have_registered(combination):
    steps = "steps: [{step: 1, do: {balise: {packets: [42]}}, expect: {radio: {message: 155}, within: 5 s}}]"
    assert outcome(run(written(steps, combination), *starting.radio_menu(55_000))) == ("pass",)


def test_a_message_of_the_supplier_is_acknowledged_on_the_way_to_a_button():
    device = random_variant(1)  # It shows such a message in start of mission, and disables Start meanwhile.
    profile = DeviceProfile().model_copy(update=dict(device.profile))
    run = select(["074.5e.2"])[0].variants()[0]
    assert direct.execute(run, device.node_type(), RunSettings(profile=profile)).verdict == "pass"
