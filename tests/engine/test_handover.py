"""Handover and radio infill beyond the shipped scenarios: the EVC, the RBC and the rules together."""

import pytest

from etcs_evc import Evc
from etcs_faults import FAULTS
from etcs_orchestrator.scenario.plan import plan
from etcs_orchestrator.scenario.profile import DeviceProfile, parse_profile
from etcs_orchestrator.text.errors import InputError
from tests.engine.harness import execute, execute_on, outcome, shipped, written

ONE = DeviceProfile(radio_sessions=1)
HANDOVER = "own.handover[L2-FS,order=radio]"
ANNOUNCED = """
steps:
  - step: 1
    do: {radio: {message: 24, packets: [{packet: 131, D_RBCTR: 100 m ahead, NID_RBC: 8}]}}
    expect: {radio: {rbc: 8, message: 129}, within: 5 s}
"""


def passes(body, combination="{L2: FS}", **settings):
    result = execute(written(body, combination), **settings)
    assert result.verdict == "pass", result.failure


def configured(**changes):
    def open_device(config):
        for name, value in changes.items():
            setattr(config.evc, name, value)
        return Evc(config.evc)

    return open_device


@pytest.mark.parametrize(
    "run_id",
    [HANDOVER, "own.handover-border-group[L2-FS,announcement=none]", "own.radio-infill-neighbour[L1-FS]"],
)
def test_a_device_with_one_session_passes_by_its_own_profile(run_id):
    assert outcome(execute(shipped(run_id), profile=ONE)) == ("pass",)


@pytest.mark.parametrize(("held", "declared"), [(1, 2), (2, 1)])
def test_a_device_that_holds_other_sessions_than_it_declares_fails(held, declared):
    profile = DeviceProfile(radio_sessions=declared)
    result = execute_on(shipped(HANDOVER), configured(radio_sessions=held), profile=profile)
    assert outcome(result) == ("fail", "step", 1)


def test_a_failure_names_the_key_that_the_profile_leaves_out():
    profile = parse_profile("name: silent on sessions", "profile.yaml")
    result = execute_on(shipped(HANDOVER), configured(radio_sessions=1), profile=profile)
    assert "set 'radio_sessions: 1'" in result.failure.message


def test_runs_are_left_out_for_what_the_device_lacks():
    assert "radio_sessions: 1" in ONE.excludes(plan(shipped("own.handover-buffer[L2-FS]")))
    without = parse_profile("name: silent on infill", "profile.yaml")
    assert "radio_infill: true" in without.excludes(plan(shipped("own.radio-infill-missed[L1-FS]")))
    assert without.excludes(plan(shipped(HANDOVER))) is None
    steps = "steps: [{step: 1, do: {balise: {packets: [133]}}, expect_no: {radio: {event: connect}}}]"
    passes(steps, "{L1: FS}", profile=without)


@pytest.mark.parametrize("sessions", [1, 2])
def test_two_borders_in_a_row_at_speed_with_empty_messages(sessions):
    passes(
        """
start: {speed: 150 km/h, keep_alive: 3 s, national_values: {T_NVCONTACT: 10, M_NVCONTACT: 0}}
steps:
  - step: 1
    do:
      - radio: {message: 3, packets: [{packet: 15, L_ENDSECTION: 4900 m}, 21, 27]}
      - radio: {message: 24, packets: [{packet: 131, D_RBCTR: 300 m ahead, NID_C: 353, NID_RBC: 8}]}
      - balise: {at: handover, packets: [{packet: 131, D_RBCTR: 0, NID_C: 353, NID_RBC: 8}]}
    expect: {radio: {rbc: 7, event: disconnect}, within: 8 s}
  - {step: 2, wait: 9 s, expect_no: {mode: TR}}
  - step: 3
    do:
      - radio: {rbc: 353/8, message: 3, packets: [15, 21, 27]}
      - radio: {rbc: 353/8, message: 24, packets: [{packet: 131, D_RBCTR: 300 m ahead, NID_RBC: 9}]}
      - drive: {to: handover, front: min_safe_rear}
    expect:
      - radio: {rbc: 353/8, message: 156}
      - {radio: {rbc: 9, message: 129}, since: step 2, within: 40 s}
  - {step: 4, wait: 12 s, expect_no: {mode: TR}}
never: {tiu: {emergency_brake: applied}}
end: [{mode: FS}, {dmi: {shown: ST03}}]
""",
        profile=DeviceProfile(radio_sessions=sessions),
    )


@pytest.mark.parametrize("acknowledged", [True, False])
def test_the_stored_authority_counts_only_once_the_accepting_rbc_has_the_train_data(acknowledged):
    # 4.8.3 [3]
    start = "" if acknowledged else "start: {do: {rbc: {nid_rbc: 8, withhold: [8]}}}"
    passes(f"""{start}{ANNOUNCED}
  - step: 2
    do: {{radio: {{rbc: 8, message: 3, packets: [15, 21, 27, {{packet: 80, D_MAMODE: 0}}]}}}}
    expect_no: {{mode: OS}}
  - {{step: 3, do: {{drive: {{to: handover}}}}, {"expect" if acknowledged else "expect_no"}: {{mode: OS}}}}
""")


def test_a_stop_from_the_accepting_rbc_waits_for_the_border_and_cannot_be_revoked_before_it():
    # 4.8.2.1 c, 4.8.5.8
    passes(f"""{ANNOUNCED}
  - step: 2
    do: [{{radio: {{rbc: 8, message: 16}}}}, {{rbc: {{withhold: [16]}}}}, {{radio: {{rbc: 8, message: 18}}}}]
    expect_no: [{{mode: TR}}, {{radio: {{message: 147}}}}]
  - {{step: 3, do: {{drive: {{to: handover}}}}, expect: [{{mode: TR}}, {{radio: {{rbc: 8, message: 147}}}}]}}
""")


def test_the_version_of_the_accepting_rbc_is_operated_from_the_border():
    # 3.17.2.8 c
    start = "start: {do: {rbc: {nid_rbc: 8, alter: {number: 32, values: {M_VERSION: 16}}}}}"
    passes(f"""{start}{ANNOUNCED}
    expect_no: {{jru: {{message: 1, M_VERSION: [16, 17]}}}}
  - {{step: 2, do: {{drive: {{to: handover}}}}, expect: {{jru: {{message: 1, M_VERSION: [16, 17]}}}}}}
""")


def test_a_border_that_is_passed_without_radio_is_made_up_for():
    passes(f"""{ANNOUNCED}
  - {{step: 2, do: [{{link: {{cut: RTM}}}}, {{drive: {{to: handover}}}}], expect_no: {{mode: TR}}}}
  - {{step: 3, do: {{link: {{restore: RTM}}}}, expect: {{radio: {{rbc: 8, message: 136}}, within: 5 s}}}}
  - {{step: 4, do: {{radio: {{rbc: 8, message: 16}}}}, expect: {{mode: TR}}}}
""")


@pytest.mark.parametrize(("rbc", "drive"), [(7, "20 m ahead"), (8, "handover")])
def test_the_rules_demand_nothing_for_an_rbc_that_is_left_alone_and_does_not_supervise(rbc, drive):
    passes(f"""{ANNOUNCED}
  - step: 2
    do:
      - drive: {{to: {drive}}}
      - radio: {{rbc: {rbc}, message: 24, packets: [{{packet: 42, Q_RBC: 0, NID_RBC: {rbc}}}]}}
    expect: {{radio: {{rbc: {rbc}, event: disconnect}}}}
  - {{step: 3, do: {{drive: stop}}, wait: 10 s, expect_no: {{radio: {{message: 156}}}}}}
""")


def test_a_loss_of_power_ends_both_sessions():
    passes(f"""{ANNOUNCED}
  - step: 2
    do: [{{power: {{on: false}}}}, {{power: {{on: true}}}}]
    expect_no: {{radio: {{rbc: 8, event: connect}}, for: 20 s}}
""")


@pytest.mark.parametrize(("mode", "sleeping", "called"), [("SL", 0, False), ("SL", 1, True), ("NL", 0, True)])
def test_an_engine_that_does_not_lead_calls_as_ordered_and_sends_no_train_data(mode, sleeping, called):
    order = f"{{packet: 131, D_RBCTR: 0, NID_RBC: 8, Q_SLEEPSESSION: {sleeping}}}"
    role = "expect" if called else "expect_no"
    passes(
        f"""
steps:
  - step: 1
    do: {{balise: {{packets: [{order}]}}}}
    {role}: {{radio: {{rbc: 8, message: 136}}}}
never: {{radio: {{message: 129}}}}
""",
        f"{{L2: {mode}}}",
    )


def test_with_one_session_an_infill_unit_gives_way_to_an_rbc():
    passes(
        """
steps:
  - {step: 1, do: {balise: {packets: [133]}}, expect: {radio: {riu: 70, message: 153}}}
  - step: 2
    do: {balise: {packets: [42]}}
    expect: [{radio: {riu: 70, message: 156}}, {radio: {rbc: 7, message: 129}}]
""",
        "{L1: FS}",
        profile=ONE,
    )


@pytest.mark.parametrize(
    ("fault", "rule", "combination", "body"),
    [
        ("infill-train-data-sent", "addressee", "{L1: FS}", "do: {balise: {packets: [133]}}"),
        ("jru-to-riu-as-rbc", "record-radio", "{L1: FS}", "do: {balise: {packets: [133]}}"),
        (
            "handover-reports-to-one",
            "reports-due",
            "{L2: FS}",
            "do: [{balise: {packets: [{packet: 131, D_RBCTR: 900 m, NID_RBC: 8}]}}, {drive: stop}]",
        ),
    ],
)
def test_the_standing_rules_know_what_each_party_is_owed(fault, rule, combination, body):
    variant = written(f"steps: [{{step: 1, {body}, wait: 10 s, expect_no: {{mode: TR}}}}]", combination)
    result = execute_on(variant, FAULTS[fault].node_type().open)
    assert [breach.rule for breach in result.breaches] == [rule]


def test_a_second_call_to_a_connected_rbc_is_a_breach():
    def call_again(now_ms, frame):
        again = frame.radio.event == frame.radio.EVENT_CONNECT and frame.radio.nid_rbc == 8
        return [(0, frame), (4000, frame)] if again else None

    result = execute(
        written(ANNOUNCED + "  - {step: 2, wait: 8 s, expect_no: {mode: TR}}", "{L2: FS}"), call_again
    )
    assert any("connected already" in breach.message for breach in result.breaches)


def test_an_answer_that_goes_to_the_accepting_rbc_before_the_border_is_a_breach():
    def misroute(now_ms, frame):
        if frame.radio.data[:1] == bytes([149]):
            frame.radio.nid_rbc = 8

    step = "  - {step: 2, do: [{radio: {message: 34}}, {press: track_ahead_free}], expect_no: {mode: TR}}"
    result = execute(written(ANNOUNCED + step, "{L2: OS}"), misroute)
    assert "addressee" in [breach.rule for breach in result.breaches]


@pytest.mark.parametrize(
    ("entry", "said"),
    [
        ("do: {radio: {rbc: 16384, message: 24}}", "is no identity"),
        ("do: {radio: {rbc: 8, riu: 9, message: 24}}", "not from both"),
        ("do: {radio: {rbc: 8, message: 24, cyclic: true}}", "message 37 from a 'riu'"),
        ("expect: {radio: {rbc: 1024/8, message: 136}}", "is no identity"),
        ("when: {radio_sessions: 3}", "is never 3"),
    ],
)
def test_a_wrong_address_is_refused(entry, said):
    with pytest.raises(InputError, match=said):
        plan(written(f"steps: [{{step: 1, {entry}, expect_no: {{mode: TR}}}}]", "{L2: FS}"))


def test_a_message_from_an_rbc_that_was_never_called_names_it():
    steps = "steps: [{step: 1, do: {radio: {rbc: 8, message: 24}}, expect_no: {mode: TR}}]"
    assert "connection to RBC 352/8" in execute(written(steps, "{L2: FS}")).failure.message


def test_the_border_that_the_rbcs_are_told_of_goes_into_the_trace(tmp_path):
    result = execute(shipped(HANDOVER), traces=tmp_path)
    assert result.verdict == "pass", result.failure
    assert '"beyond_mm":{"' in (tmp_path / result.trace).read_text()
