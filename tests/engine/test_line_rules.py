"""The standing rules on track conditions and the LSSMA, against devices that tell more or less than is so."""

import pytest

from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import decode, encode
from tests.engine.harness import execute, written

AIR = """steps:
  - {step: 1, do: {balise: {packets: [{packet: 68, D_TRACKCOND: 30 m, L_TRACKCOND: 300 m, M_TRACKCOND: 5}]}}}
  - {step: 2, wait: 15 s, expect_no: {mode: TR}}
"""
STANDS = "steps: [{step: 1, wait: 10 s, expect_no: {mode: TR}}]"


def broken(body, combination, tamper):
    return {breach.rule for breach in execute(written(body, combination), tamper).breaches}


@pytest.mark.parametrize("symbol", ["TC01", "TC17", "TC20", "TC25", "LX01", "LS01"])
def test_a_symbol_needs_a_cause_of_its_own_kind_in_its_own_place(symbol):
    def tamper(now_ms, frame):
        if "TC19" in frame.display.symbols:
            frame.display.symbols.append(symbol)

    assert "line-symbols" in broken(AIR, "{L1: FS}", tamper)


def test_a_command_lasts_to_the_end_of_its_area():
    def tamper(now_ms, frame):
        if frame.train_commands.air_flaps:
            return [(0, frame), (6000, pb.Frame(train_commands={}))]
        return None

    assert broken(AIR, "{L1: FS}", tamper) == {"line-commands"}


def test_a_device_need_not_command_the_train():
    assert (
        broken(AIR, "{L1: FS}", lambda now_ms, frame: [] if frame.train_commands.air_flaps else None) == set()
    )


def test_the_recorded_lssma_is_the_one_shown():
    def tamper(now_ms, frame):
        if frame.HasField("jru") and (record := decode("jru", frame.jru.data))["NID_MESSAGE"] == 44:
            del record["L_MESSAGE"]
            frame.jru.data = encode("jru", record | {"V_LSSMA": 40})

    assert broken(STANDS, "{L1: LS}", tamper) == {"record-lssma"}


def test_a_node_may_show_the_lssma_without_its_figure():
    def tamper(now_ms, frame):
        if frame.HasField("speedometer"):
            frame.speedometer.ClearField("lssma_kmh")

    assert broken(STANDS, "{L1: LS}", tamper) == set()


def test_the_track_kilometre_is_shown_only_on_request():
    def tamper(now_ms, frame):
        if frame.HasField("speedometer"):
            frame.speedometer.geographical_position_m = 100

    assert broken(STANDS, "{L0: UN}", tamper) == {"line-figures"}
