"""The SUBSET-074 cases with devices other than the reference ones."""

import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from grpc_tools import protoc

from etcs_orchestrator.scenario.profile import DeviceProfile
from etcs_proto.v1 import node_pb2 as pb
from etcs_stm import Rules, Stm
from etcs_wire import decode
from tests.commands import lab
from tests.engine.harness import Tampered, execute, execute_on, outcome, shipped, trace_of, written

ROOT = Path(__file__).parents[2]
STM_CASES = [f"9{letter}.1.0" for letter in "abcdef"]
FA_REPORT = bytes.fromhex("14 06 0f 00 cc 00")


def with_stm(case, make, **settings):
    return execute_on(shipped(f"{case}[LNTC-SN]"), lambda config: make(config.stm), **settings)


def numbers_in(frame):
    data = frame.prof.data
    return [packet["NID_PACKET"] for packet in decode("stm", data)["packets"]] if data else []


@pytest.mark.parametrize(
    "damaged",
    ["14060F00CC", "14060F00D400", "14060F00CE80", "15060F00CC00", "14060D00C900"],
    ids=["cut short", "wrong L_PACKET", "spare state", "another STM", "no state report"],
)
def test_malformed_message_from_an_stm_under_test_fails_and_shows_its_bytes(damaged):
    def damage(now_ms, frame):
        if frame.prof.data == FA_REPORT:
            frame.prof.data = bytes.fromhex(damaged)

    result = with_stm("9d.1.0", lambda config: Tampered(Stm(config), damage))
    assert result.verdict == "fail"
    assert damaged in result.failure.message


def test_malformed_message_from_an_evc_under_test_fails_and_shows_its_bytes():
    def damage(now_ms, frame):
        if numbers_in(frame) == [136]:
            frame.prof.data = frame.prof.data[:-1]

    result = execute(shipped("6e.1[LNTC-SN]"), damage)
    assert outcome(result) == ("fail", "step", 2)
    assert "14068800CC" in result.failure.message


def test_malformed_message_to_the_evc_changes_nothing():
    body = """
start: {stm: DA}
steps:
  - step: 1
    do: [{stm: {hex: 14060F00CC}}, {stm: {function: biu, hex: FFFF}}, {stm: {function: jd, hex: ""}}]
    expect_still: [{mode: SN}, {tiu: {emergency_brake: released}}, {connection: {control: established}}]
  - {step: 2, do: {stm: {hex: 14060F00CC00}}, expect: {tiu: {emergency_brake: applied}}}
"""
    assert outcome(execute(written(body, "{LNTC: SN}"))) == ("pass",)


@pytest.mark.parametrize("case", STM_CASES)
def test_slow_stm_that_always_needs_data_passes(case):
    def make(config):
        stm = Stm(pb.StmConfig(nid_stm=config.nid_stm, needs_data_entry=True))
        return Tampered(stm, lambda now_ms, frame: [(2000, frame)])

    assert outcome(with_stm(case, make, profile=DeviceProfile(nid_stm=3))) == ("pass",)


def test_stm_that_needs_no_data_leaves_the_de_case_inconclusive():
    result = with_stm("9c.1.0", lambda config: Stm(pb.StmConfig(nid_stm=config.nid_stm)))
    assert result.verdict == "inconclusive"
    assert "never enters DE" in result.failure.message


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda config: Stm(config, replace(Rules(), version=(3, 0))), "the STM has version 3"),
        (lambda config: Tampered(Stm(config), lambda _, f: [] if 181 in numbers_in(f) else None), "STM-181"),
        (lambda config: Tampered(Stm(config), lambda _, f: []), "open its control connection"),
    ],
)
def test_stm_that_cannot_be_brought_to_its_start_is_inconclusive(make, reason):
    result = with_stm("9f.1.0", make)
    assert result.verdict == "inconclusive"
    assert reason in result.failure.message


def test_stm_under_test_gets_power_and_real_messages_and_nothing_else(tmp_path):
    trace = trace_of(with_stm("9f.1.0", Stm, traces=tmp_path), tmp_path)
    given = [line for line in trace if line["source"] == "lab"]
    assert [line["data"] for line in given if "hex" not in line] == [{"power": {"on": True}}]
    messages = [decode("stm", bytes.fromhex(line["hex"]), strict=True) for line in given if "hex" in line]
    numbers = {packet["NID_PACKET"] for message in messages for packet in message["packets"]}
    assert numbers >= {1, 2, 5, 8, 9, 14, 136, 139, 141, 143, 175, 176, 177, 178, 184}


def test_example_stm_passes_the_six_cases_over_grpc(tmp_path):
    source = f"-I{ROOT / 'proto/etcs_proto/v1'}"
    outputs = (f"--python_out={tmp_path}", f"--grpc_python_out={tmp_path}")
    assert protoc.main(["protoc", source, *outputs, "node.proto"]) == 0
    example = ROOT / "examples/stm/stm.py"
    assert "etcs_" not in example.read_text()
    command = [sys.executable, example, "--listen", "127.0.0.1:0"]
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as stm:
        try:
            address = stm.stdout.readline().split()[-1]
            run = ["run", "9?.1.0", "--node", f"stm={address}", "--json", tmp_path / "result.json"]
            done = lab(*run)
            # It opens no other connection, and so takes the rows on them as an STM may.
            (tmp_path / "p.yaml").write_text("name: example")
            start_up = lab("run", "074.2*.stm", "--node", f"stm={address}", "--profile", tmp_path / "p.yaml")
        finally:
            stm.kill()
    assert done.returncode == 0, done.stdout + done.stderr
    assert start_up.returncode == 0, start_up.stdout + start_up.stderr
    assert "example STM" in done.stdout
    runs = json.loads((tmp_path / "result.json").read_text())["runs"]
    assert [(run["case"], run["verdict"]) for run in runs] == [(case, "pass") for case in STM_CASES]
