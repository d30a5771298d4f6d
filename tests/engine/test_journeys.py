"""Journeys on short lines: positions, the line's own messages, the driver, signals, and failed steps."""

import pytest

from etcs_faults import VARIANTS
from etcs_orchestrator.campaign import direct
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import decode, encode
from etcs_wire.shaping import shape
from tests.engine.harness import execute, outcome, written

TO_LEVEL_0 = "A0007FAC01C20A601FBFFFC000007F80"


class Told:
    """Listens to a run: the radio messages to the train, each with the time and the front end's position."""

    def __init__(self):
        self.front_m, self.messages, self.balises = 0, [], []

    def __call__(self, event):
        if event.kind == "motion":
            self.front_m = event.frame.motion.front_mm / 1000
        elif event.kind == "track_order":
            self.balises += [(one.position_mm / 1000, one.data) for one in event.frame.track_order.balises]
        elif event.kind == "radio" and event.source == "rbc" and event.frame.radio.data:
            self.messages.append((event.t_ms, self.front_m, decode("radio", event.frame.radio.data)))

    def numbered(self, number):
        return [one for one in self.messages if one[2]["NID_MESSAGE"] == number]


def passes(body, combination="{L2: FS}", **settings):
    result = execute(written(body, combination), **settings)
    assert outcome(result) == ("pass",), str(result.failure)
    return result


def test_positions_need_no_line():
    told = Told()
    passes(
        """steps:
  - {step: 1, do: [{drive: {speed: 108 km/h}}, {balise: {at: 200 m}}]}
  - step: 2
    do: [{drive: {to: 700 m}}, {radio: {message: 15, NID_EM: 1, D_EMERGENCYSTOP: 550 m}}]
    expect: {radio: {message: 147, Q_EMERGENCYSTOP: 0}}""",
        listener=told,
    )
    assert [at for at, _ in told.balises[-2:]] == [200, 203]
    assert 700 <= told.numbered(15)[0][1] <= 706


@pytest.mark.parametrize("cab", ["a", "b"])
def test_groups_lie_where_the_line_says_and_speak_to_the_train_either_way_round(cab):
    told = Told()
    passes(
        f"""start: {{cab: {cab}}}
line:
  start: 5 km
  groups:
    - {{at: 5050 m, count: 3, spacing: [4 m, 6 m]}}
    - {{at: 5100 m, orientation: reverse, packets: {{packet: 41, M_LEVELTR: L1, D_LEVELTR: at 5200 m}}}}
  speeds: {{from: 5 km, speed: 60 km/h}}
steps:
  - {{step: 1, position: 5100 m, expect: {{dmi: {{shown: announce L1}}}}}}
  - {{step: 2, do: {{drive: {{to: 5200 m, front: estimated}}}}, expect: {{level: L1}}}}""",
        "{L0: UN}",
        listener=told,
    )
    way = 1 if cab == "a" else -1
    laid = [(way * at, decode("balise", data)["N_PIG"]) for at, data in told.balises[-5:]]
    assert laid == [(50, 0), (54, 1), (60, 2), (100, 0), (97, 1)]


@pytest.mark.parametrize(
    "data", [TO_LEVEL_0, shape(bytes.fromhex(TO_LEVEL_0).ljust(27, b"\0"), long=False).hex()]
)
def test_a_group_may_be_user_bits_or_air_gap_bits(data):
    line = f"line: {{groups: {{at: 40 m, hex: '{data}'}}}}"
    passes(line + "\nsteps: [{step: 1, position: 40 m, expect: {level: L0}}]", "{L1: FS}")


def test_a_loop_gives_its_authority_from_the_main_signal():
    passes(
        """line:
  groups:
    - at: 30 m
      packets: [{packet: 12, L_ENDSECTION: at 300 m}, {packet: 5, D_LINK: at 290 m}, 134]
    - {at: 290 m, NID_BG: 9000}
  loops: {from: 150 m, to: 280 m, reference: 290 m, packets: [12, 21, 27]}
steps:
  - {step: 1, position: 140 m, expect_still: {speed: {permitted_kmh: {max: 60}}, for: 1 s}}
  - {step: 2, position: 150 m, expect: [{jru: {message: 7}}, {speed: {permitted_kmh: 160}}]}""",
        "{L1: FS}",
    )


def test_messages_go_at_their_position_their_time_and_in_answer_with_fresh_stamps():
    stale = {"NID_MESSAGE": 24, "T_TRAIN": 0, "M_ACK": 1, "NID_LRBG": 2**24 - 1, "packets": []}
    told = Told()
    result = passes(
        f"""line:
  radio:
    - {{at: 150 m, hex: "{encode("radio", stale).hex()}"}}
    - {{time: T0 + 2 s, message: 18, NID_EM: 1}}
    - {{answers: 146, delay: 1 s, message: 18, NID_EM: 2}}
  speeds: {{from: 0 m, speed: 72 km/h, acceleration: 3 m/s2}}
steps:
  - {{step: 1, wait: 4 s, expect_no: {{mode: TR}}}}
  - {{step: 2, position: 150 m, expect: {{radio: {{message: 146}}}}}}""",
        listener=told,
    )
    (sent_ms, at_m, record), (timed, answer) = told.numbered(24)[-1], told.numbered(18)
    assert 150 <= at_m < 152 and record["T_TRAIN"] > timed[2]["T_TRAIN"]
    assert timed[0] == result.steps[0].t_ms + 2000
    assert 1000 <= answer[0] - sent_ms <= 1300
    assert 150 <= result.steps[1].position_m < 152


def test_a_message_that_cannot_be_sent_does_not_let_the_run_pass():
    body = "line: {radio: {at: 30 m, message: 16}}\nsteps: [{step: 1, position: 40 m, expect_no: {mode: TR}}]"
    result = execute(written(body, "{L1: FS}"))
    assert result.verdict == "fail" and "the line's message at 30 m" in result.failure.message


def test_a_line_that_the_set_up_has_run_over_is_not_judged():
    result = execute(
        written("line: {groups: {at: 1 m}}\nsteps: [{step: 1, expect_no: {mode: TR}}]", "{L1: FS}")
    )
    assert result.verdict == "inconclusive" and "start in NP" in result.failure.message


def test_a_run_in_np_sends_the_device_no_power_until_a_step_does():
    body = """steps:
  - {step: 1, wait: 5 s, expect_no: {dmi: {shown: mode SB}}}
  - {step: 2, do: [{train: {cab: a}}, {power: {on: true}}], expect: {dmi: {shown: mode SB}}}"""
    events = []
    passes(body, "{L1: NP}", listener=events.append)
    assert min(event.t_ms for event in events if event.kind == "power" or event.source == "evc") > 5000


LIMITS = """start: {train: {max_speed_kmh: 60}}
steps:
  - {step: 1, do: {drive: {pass: permitted}}, expect: {speed: {status: overspeed}}}
  - {step: 2, do: {drive: {pass: warning}}, expect: {speed: {status: warning}}, expect_no: {brake: applied}}
  - {step: 3, do: {drive: {pass: sbi}}, expect: {tiu: {service_brake: applied}}}"""


def test_the_driver_passes_one_limit_at_a_time():
    passes(LIMITS, "{L1: FS}")


@pytest.mark.parametrize("name", ["slow", "slow-dmi"])
def test_the_driver_does_not_overshoot_a_limit_on_a_slow_display(name):
    body = LIMITS.replace(
        "  - {step: 1, do: {drive: {pass: permitted}}, expect: {speed: {status: overspeed}}}\n", ""
    )
    for steps in (LIMITS, body):
        assert outcome(direct.execute(written(steps, "{L1: FS}"), VARIANTS[name].node_type())) == ("pass",)


def test_near_a_target_the_limits_come_to_the_train():
    passes(
        """line: {groups: {at: 30 m, packets: [{packet: 12, L_ENDSECTION: at 900 m}, 21, 27]}}
steps:
  - {step: 1, position: 30 m, do: {drive: {speed: 60 km/h, reach: true}}}
  - {step: 2, do: {drive: {pass: indication}}, expect: {speed: {status: indication}}}
  - {step: 3, do: {drive: {pass: permitted}}, expect: {speed: {status: overspeed}}}
  - {step: 4, do: {drive: {pass: sbi}}, expect: {tiu: {service_brake: applied}}}""",
        "{L1: FS}",
    )


def test_the_emergency_limit_can_be_passed_only_without_a_service_brake():
    body = """start: {train: {max_speed_kmh: 60}}
steps: [{step: 1, do: {drive: {pass: ebi}}, expect: {tiu: {emergency_brake: applied}}}]"""
    assert "let it fail first" in execute(written(body, "{L1: FS}")).failure.message
    passes(body.replace("start: {", "start: {do: {train: {service_brake_failed: true}}, "), "{L1: FS}")


def test_a_warning_that_never_comes_fails_its_step():
    def silent(now_ms, frame):
        if frame.speedometer.status == pb.Speedometer.STATUS_WARNING:
            frame.speedometer.status = pb.Speedometer.STATUS_OVERSPEED

    assert outcome(execute(written(LIMITS, "{L1: FS}"), silent)) == ("fail", "step", 2)


def test_the_rbc_holds_the_train_at_a_signal_keeps_it_alive_and_hands_it_over():
    told = Told()
    passes(
        """start: {national_values: {T_NVCONTACT: 10, M_NVCONTACT: 0}}
line:
  groups: [{at: 100 m}, {at: 400 m}, {at: 700 m}]
  signals: [{at: 300 m, clears: T0 + 60 s}, {at: 600 m, rbc: 8}, {at: 1500 m}, {at: 2500 m}]
  look_ahead: 900 m
  speeds: {from: 0 m, speed: permitted, max: 100 km/h}
steps:
  - {step: 1, position: 900 m, expect: {radio: {rbc: 7, message: 156}, since: T0 + 60 s, within: 60 s}}
never: [{mode: TR}, {brake: applied}]""",
        listener=told,
    )
    given = [(at, record) for _, at, record in told.numbered(3)[1:]]
    groups = {352 << 14 | 10_001: 100, 352 << 14 | 10_002: 400}
    ends = [groups[one["NID_LRBG"]] + one["packets"][0]["L_ENDSECTION"] for _, one in given[-2:]]
    cleared = next(at for at, one in given if one["packets"][-1]["NID_PACKET"] == 131)
    assert 200 < cleared < 300 and ends == [1500, 2500]


FAILING = """line:
  groups: {at: 60 m, packets: [12, 21, 27]}
  speeds: {from: 0 m, speed: 36 km/h}
steps:
  - {step: 1, position: 30 m, expect: %s}
  - {step: 2, position: 80 m, expect_still: {mode: FS}}
  - {step: 3, position: 130 m, expect: {dmi: {shown: override}}}
  - {step: 4, position: 170 m, expect_still: {mode: FS}}"""


def test_a_journey_goes_on_after_a_failed_step_and_the_first_failure_counts():
    result = execute(written(FAILING % "{brake: applied}", "{L1: SR}"))
    assert [step.status for step in result.steps] == ["fail", "pass", "fail", "pass"]
    assert outcome(result) == ("fail", "step", 1) and str(result.failure).endswith("also failed: step 3")


def test_a_journey_stops_where_its_state_is_lost_and_says_so():
    result = execute(written(FAILING % "{level: L0}", "{L1: SR}"))
    assert [step.status for step in result.steps] == ["fail", "not-run", "not-run", "not-run"]
    assert result.failure.sequel == result.steps[3].observed
    assert result.failure.sequel.endswith("after step 1: the level is L1, and the later steps need L0")


def test_a_failed_step_is_not_lost_when_the_journey_ends_undecided():
    body = """line: {groups: {at: 60 m}}
steps:
  - {step: 1, position: 30 m, expect: {brake: applied}}
  - {step: 2, at: T0 + 1 s, expect_no: {mode: TR}}"""
    result = execute(written(body, "{L1: SR}"))
    assert outcome(result) == ("fail", "step", 1) and "could not go on in step 2" in result.failure.sequel
