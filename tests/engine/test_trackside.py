"""The lab's places and free values hold for other scales, references, directions and versions."""

import pytest

from etcs_proto.v1 import node_pb2 as pb
from tests.engine.harness import execute, outcome, record_of, written

TRIP_AT_EOA = "{step: 2, do: {drive: {to: eoa}}, expect: [{tiu: {emergency_brake: applied}}, {mode: TR}]}"
REVERSED = "{balise: {telegrams: [{N_PIG: 1}, {N_PIG: 0}]}}, {drive: {to: 20 m ahead}}"


def by_radio(header="message: 3", variables=""):
    return f"{{radio: {{{header}, packets: [{{packet: 15, L_ENDSECTION: 60 m ahead, {variables}}}]}}}}"


def by_balise(variables):
    return f"{{balise: {{packets: [{{packet: 12, {variables}}}]}}}}"


def run(combination, *steps, tamper=None):
    return execute(written(f"steps: [{', '.join(steps)}]", combination), tamper)


@pytest.mark.parametrize(
    ("level", "actions"),
    [
        ("L1", by_balise("Q_SCALE: 0, L_ENDSECTION: 60 m")),
        ("L1", by_balise("Q_SCALE: 2, L_ENDSECTION: 6")),
        ("L2", by_radio(variables="Q_SCALE: 2")),
        ("L2", by_radio("message: 33, D_REF: -100")),
        ("L2", f"{REVERSED}, {by_radio()}"),
        ("L2", f"{REVERSED}, {by_radio('message: 33, D_REF: 100')}"),
        (
            "L1",
            "{balise: {packets: [{packet: 5, D_LINK: 60 m}]}}, {balise: {at: link, lay_only: true}}, "
            "{balise: {Q_LINK: 0, packets: [136, {packet: 12, L_ENDSECTION: 30 m}]}}",
        ),
    ],
)
def test_the_lab_and_the_device_agree_on_the_end_of_authority(level, actions):
    result = run(f"{{{level}: FS}}", f"{{step: 1, do: [{actions}]}}", TRIP_AT_EOA)
    assert result.verdict == "pass", result.failure


def late_mode(now_ms, frame):
    return [(2000, frame)] if record_of(frame).get("M_MODE") == 7 else None


def no_brake(now_ms, frame):
    return (
        []
        if now_ms > 5000 and frame.train_commands.emergency_brake == pb.TrainCommands.BRAKE_APPLIED
        else None
    )


@pytest.mark.parametrize(
    ("tamper", "expected"),
    [(None, ("pass",)), (late_mode, ("fail", "step", 2)), (no_brake, ("fail", "step", 2))],
)
def test_a_trip_that_halts_the_train_at_a_distant_end_is_timed_from_its_brake(tamper, expected):
    authority = f"{{step: 1, do: {by_balise('L_ENDSECTION: 300 m')}}}"
    assert outcome(run("{L1: FS}", authority, TRIP_AT_EOA, tamper=tamper)) == expected


@pytest.mark.parametrize(
    ("group", "check"),
    [
        ("M_VERSION: 16, packets: [{packet: 3, V_NVSTFF: 5 km/h}]", "speed: {status: intervention}"),
        ("M_VERSION: 17, packets: [12, 21, 27, {packet: 80, D_MAMODE: 0}]", "mode: OS"),
        ("packets: [{packet: 72, X_TEXT: Ems, M_MODETEXTDISPLAY: SR}]", "dmi: {text: Ems}"),
        ("packets: [{packet: 12, Q_SCALE: 0}, {packet: 21, Q_SCALE: 2}, 27]", "mode: FS"),
    ],
)
def test_free_values_suit_the_version_and_the_scale(group, check):
    result = run("{L1: SR}", f"{{step: 1, do: {{balise: {{{group}}}}}, expect: {{{check}}}}}")
    assert result.verdict == "pass", result.failure


def test_a_time_may_have_a_unit():
    result = run(
        "{L2: FS}",
        f"{{step: 1, do: {by_radio(variables='V_LOA: 20 km/h, T_LOA: 1 min')}}}",
        "{step: 2, wait: 59 s, expect_no: {radio: {message: 132}}, expect: {radio: {message: 132}}}",
    )
    assert result.verdict == "pass", result.failure


def test_an_answer_quotes_the_trains_request():
    result = run(
        "{L2: FS}",
        "{step: 1, do: [{rbc: {withhold: [28]}}, {press: shunting}], "
        "expect: {radio: {message: 130}, capture: asked}}",
        "{step: 2, do: {radio: {message: 27}}, "
        "expect: {jru: {message: 9, carries: {message: 27, T_TRAIN_2: {is: asked.T_TRAIN}}}}}",
    )
    assert result.verdict == "pass", result.failure
