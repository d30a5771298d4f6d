"""Situations that random walks came across, each as a short scenario."""

import pytest

from etcs_faults import VARIANTS
from etcs_orchestrator.scenario.profile import DeviceProfile
from tests.engine.harness import execute, execute_on, outcome, record_of, written

POWER_CYCLE = """
  - {step: 1, do: {power: {on: false}}, wait: 3 s}
  - {step: 2, do: {power: {on: true}}}
"""
CASES = {
    "no record ends an intervention that the power ends": (
        "{L0: UN}",
        """
steps:
  - step: 1
    do: {drive: {speed: 120 km/h, acceleration: 2 m/s2}}
    expect: {tiu: {service_brake: applied}, within: 30 s}
  - {step: 2, do: [{power: {on: false}}, {drive: stop}, {train: {cab: none}}], wait: 3 s}
  - {step: 3, do: {power: {on: true}}, wait: 5 s}
  - {step: 4, do: [{train: {cab: a}}], wait: 5 s}
  - {step: 5, do: [{train: {cab: none}}], wait: 5 s}
  - {step: 6, do: [{train: {cab: a}}], wait: 5 s}
""",
    ),
    "an STM that outlasts the on-board's power is failed (SUBSET-035 10.3.2.4 B16)": (
        "{L1: SR}",
        f"""
start: {{stms: 1}}
steps:{POWER_CYCLE}
  - {{step: 3, do: [{{link: {{cut: PROF}}}}, {{link: {{restore: PROF}}}}]}}
  - {{step: 4, expect: {{stm_state: FA, within: 15 s}}}}
""",
    ),
    "an STM that has not called again by the train data is shown as failed (SUBSET-035 10.14.1.2)": (
        "{L1: SR}",
        f"start: {{stms: 1}}\nsteps:{POWER_CYCLE}  - {{step: 3, do: {{procedure: start_of_mission}}}}\n",
    ),
    "the cold movement detector's word is recorded": (
        "{L1: SR}",
        "steps:" + POWER_CYCLE.replace("on: true", "on: true, cold_movement: detected"),
    ),
}


@pytest.mark.parametrize(("combination", "body"), CASES.values(), ids=CASES)
def test_the_reference_is_not_blamed(combination, body):
    result = execute(written(body + "end: {mode: SB}\n", combination))
    assert result.verdict == "pass", result.failure


def test_a_border_at_which_a_timer_has_taken_the_whole_authority_trips_the_train():
    """SUBSET-026 4.6.3 [39]; or [25] and then [12]. The train may not run on unsupervised."""
    body = """
steps:
  - step: 1
    do:
      - drive: {speed: 90 km/h, reach: true}
      - balise:
          telegrams:
            - packets: [{packet: 41, M_LEVELTR: L1, D_LEVELTR: 400 m}]
            - packets:
                [{packet: 12, Q_SECTIONTIMER: 1, T_SECTIONTIMER: 5, D_SECTIONTIMERSTOPLOC: 2000}, 21, 27]
      - drive: {to: border}
    expect: {mode: TR}
"""
    assert outcome(execute(written(body, "{L0: UN}"))) == ("pass",)


def test_an_authority_counts_from_the_end_of_its_group():
    body = """
steps:
  - step: 1
    do:
      - balise: {lay_only: true, at: 0 m ahead, telegrams: [{packets: [12, 21, 27]}, {}, {}, {}, {}]}
      - drive: {speed: 5 km/h, to: 8 m ahead}
      - drive: stop
      - train: {cab: none}
  - {step: 2, wait: 5 s}
  - {step: 3, do: [{train: {cab: a}}, {procedure: start_of_mission}], wait: 5 s}
  - {step: 4, do: {procedure: start}, wait: 5 s}
  - {step: 5, do: {drive: {speed: 10 km/h, to: 15 m ahead}}}
end: {mode: FS}
"""
    assert outcome(execute(written(body, "{L1: SR}"))) == ("pass",)


ISOLATION = """
start: {stms: 1}
steps:
  - {step: 1, do: {stm_order: {fail: true}}, expect: {dmi: {message: ntc_failed}, lasts: false}}
  - {step: 2, do: {driver: {press: isolate}}, wait: 20 s}
"""


@pytest.mark.parametrize("recorder", [True, False])
def test_isolation_ends_all_duties_and_every_request(recorder):
    result = execute(written(ISOLATION, "{L1: FS}"), profile=DeviceProfile(recorder=recorder))
    assert outcome(result) == ("pass",)


def test_an_isolated_on_board_need_not_record():
    """SUBSET-026 4.5.2"""
    result = execute(
        written(ISOLATION, "{L1: FS}"), lambda _, f: [] if record_of(f).get("M_MODE") == 10 else None
    )
    assert outcome(result) == ("pass",), result.breaches


def test_an_acknowledgement_of_what_a_slow_display_still_shows_needs_no_record():
    body = """
steps:
  - step: 1
    do: {balise: {packets: [12, 21, 27, {packet: 80, D_MAMODE: 0}]}}
    expect: {dmi: {shown: MO08}, lasts: false}
  - {step: 2, do: [{balise: {packets: [12, 21, 27]}}, {driver: {acknowledge: MO08}}], wait: 7 s}
"""
    assert outcome(execute_on(written(body, "{L1: FS}"), VARIANTS["slow-dmi"].node_type().open)) == ("pass",)


def test_an_isolated_on_board_does_not_brake_when_its_power_goes():
    """SUBSET-026 4.4.3.1.1"""
    body = ISOLATION + "  - {step: 3, do: {power: {on: false}}, wait: 5 s}\n"
    assert outcome(execute(written(body, "{L1: FS}"))) == ("pass",)


def test_an_isolated_on_board_asks_for_no_authority():
    """SUBSET-026 4.5.2"""
    body = """
steps:
  - {step: 1, do: [{rbc: {withhold: [2]}}, {press: start}], expect: {radio: {message: 132}}}
  - {step: 2, do: {driver: {press: isolate}}, expect_no: {radio: {message: 132}, for: 70 s}}
"""
    assert outcome(execute(written(body, "{L2: SB}"))) == ("pass",)
