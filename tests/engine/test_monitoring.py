"""The standing rules on targets and sounds, and the vehicle of a device profile."""

import pytest

from etcs_orchestrator.scenario.profile import parse_profile
from etcs_orchestrator.text.errors import InputError
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import decode, encode
from tests.engine.harness import execute, written

APPROACH = """steps:
  - {step: 1, do: {balise: {packets: [{packet: 12, L_ENDSECTION: 250 m, V_RELEASEDP: 10 km/h}]}}}
  - {step: 2, do: {drive: {speed: 36 km/h}}, wait: 14 s, expect_no: {mode: TR}}
"""


def rules_broken(tamper):
    return {breach.rule for breach in execute(written(APPROACH, "{L1: FS}"), tamper).breaches}


def recorded(number, **changes):
    def tamper(now_ms, frame):
        if frame.HasField("jru") and (record := decode("jru", frame.jru.data))["NID_MESSAGE"] == number:
            del record["L_MESSAGE"]
            return [(0, pb.Frame(jru={"data": encode("jru", record | changes)}))] if changes else []
        return None

    return tamper


def shown(**changes):
    def tamper(now_ms, frame):
        if frame.speedometer.HasField("target_kmh"):
            frame.speedometer.MergeFrom(pb.Speedometer(**changes))

    return tamper


@pytest.mark.parametrize(
    ("tamper", "rules"),
    [
        (recorded(20, V_RELEASE=15), {"record-targets"}),
        (recorded(20, D_TARGET=900), {"record-targets"}),
        (recorded(20, M_SDMTYPE=0), {"record-targets"}),
        (recorded(20, V_TARGET=0), {"record-targets"}),
        (recorded(22), {"record-sounds"}),
        (recorded(22, DMI_SOUND_STATUS=7), {"record-sounds"}),
        (shown(target_kmh=35), {"record-targets", "shown-targets"}),
        (shown(sound_warning=True), {"record-sounds", "shown-targets"}),
    ],
)
def test_a_wrong_target_or_sound_is_a_breach(tamper, rules):
    assert rules_broken(tamper) == rules


def test_an_adapter_may_pass_on_no_targets_and_no_sounds():
    def as_released(now_ms, frame):
        for field, _ in frame.speedometer.ListFields():
            if field.name not in ("speed_kmh", "permitted_kmh", "status"):
                frame.speedometer.ClearField(field.name)

    assert rules_broken(as_released) == set()


def test_the_profiles_vehicle_reaches_the_device():
    profile = parse_profile("vehicle: {rotating_mass: 8, traction_cut_off_time: 1.5}", "p.yaml")
    record = "{jru: {message: 2, M_NOM_ROT_MASS: 8, T_TRACTION_CUT_OFF: 150}}"
    step = f"{{step: 1, do: {{enter: {{train_data: {{}}}}}}, expect: {record}}}"
    result = execute(written(f"steps: [{step}]", "{L1: SR}"), profile=profile)
    assert result.verdict == "pass", result.failure


def test_a_mistake_in_the_vehicle_is_named_with_its_line():
    with pytest.raises(InputError, match=r"p\.yaml:3: 't_service' should be a number; found 'slow'"):
        parse_profile("vehicle:\n  gamma:\n    t_service: slow\n", "p.yaml")
