"""Devices that each lack one thing."""

from contextlib import ExitStack
from dataclasses import replace

import pytest

from etcs_node import Outcome
from etcs_node.host import Host
from etcs_orchestrator.bench import Bench
from etcs_orchestrator.bench.config import LabConfig
from etcs_orchestrator.bench.reference import node_type
from etcs_orchestrator.campaign.runner import Options
from etcs_orchestrator.check import checking
from etcs_orchestrator.check.stages import STAGES
from etcs_orchestrator.scenario.profile import parse_profile
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import decode
from tests.bench.support import certificates, closed_port, node_process
from tests.commands import lab


def payload(name):
    return lambda frame: frame.HasField(name)


def record(number):
    return lambda frame: frame.HasField("jru") and frame.jru.data[0] == number


def order(state):
    def is_order(frame):
        packets = decode("stm", frame.prof.data)["packets"] if frame.prof.data else ()
        return any(packet.get("NID_STMSTATEORDER") == state for packet in packets)

    return is_order


def lacking(kind, deaf=lambda frame: False, mute=lambda frame: False, **changes):
    """The reference device behind an adapter that loses some inputs or outputs."""
    reference = node_type(kind)

    class Adapter:
        def __init__(self, config):
            self.node = reference.open(config)

        def step(self, now_ms, inputs):
            outcome = self.node.step(now_ms, [frame for frame in inputs if not deaf(frame)])
            return outcome._replace(outputs=[frame for frame in outcome.outputs if not mute(frame)])

    return replace(reference, **{"open": Adapter} | changes)


@pytest.fixture
def findings(tmp_path, monkeypatch):
    def check(device, profile="{}", only=None):
        if only:  # The stages before it are those of a complete device, and only cost time.
            stages = [stage for stage in STAGES[device.kind] if stage.name == only]
            monkeypatch.setitem(STAGES, device.kind, stages or STAGES[device.kind])
        with ExitStack() as stack:
            beside = ("rbc", "balise", "odometry", "stm") if device.kind == "evc" else ()
            hosts = {one.kind: stack.enter_context(Host(one)) for one in (*map(node_type, beside), device)}
            nodes = {kind: [str(host.address)] for kind, host in hosts.items()}
            config = LabConfig(nodes=nodes, profile=parse_profile(profile, "profile"), timeout_s=100)
            found = checking.Check(stack.enter_context(Bench(config)), device.kind, Options(traces=tmp_path))
            return {finding.stage: finding for finding in found.findings()}

    return check


def having(status, found):
    return [name for name, finding in found.items() if finding.status == status]


@pytest.mark.parametrize("kind", ["evc", "stm"])
def test_a_complete_device_passes_every_stage(findings, kind):
    assert {finding.status for finding in findings(node_type(kind)).values()} == {"ok"}


@pytest.mark.parametrize(
    ("kind", "lack", "stage", "advice"),
    [
        ("evc", {"interfaces": ("btm", "tiu", "odo")}, "handshake", "HelloReply"),
        ("evc", {"deaf": payload("power")}, "power-on", "when the power frame comes"),
        ("evc", {"mute": payload("display")}, "power-on", "Send a display frame"),
        ("evc", {"mute": payload("train_commands")}, "power-on", "Send one at power-on"),
        ("evc", {"deaf": payload("driver")}, "start of mission", "Pass each driver frame"),
        ("evc", {"deaf": payload("odometry")}, "odometry", "Pass each odometry frame"),
        ("evc", {"mute": payload("speedometer")}, "odometry", "Send a speedometer frame"),
        ("evc", {"deaf": payload("balise")}, "balise", "Pass each balise frame"),
        ("evc", {"mute": lambda frame: frame.train_commands.emergency_brake}, "balise", "brake commands"),
        ("evc", {"mute": payload("radio")}, "radio", "the event connect"),
        ("evc", {"deaf": lambda frame: frame.radio.data[:1] == b"\3"}, "radio", "message 3 had no effect"),
        ("evc", {"mute": payload("jru")}, "records", "recorder: false"),
        ("evc", {"mute": record(6)}, "records", "message 6"),
        ("evc", {"mute": record(3)}, "records", "message 3"),
        ("evc", {"mute": record(21)}, "records", "message 21"),
        ("evc", {"mute": record(11)}, "records", "message 11"),
        ("evc", {"mute": record(9)}, "radio records", "message 9"),
        ("evc", {"mute": record(10)}, "radio records", "message 10"),
        ("evc", {"deaf": payload("prof")}, "STM interface", "stm_interface: false"),
        ("evc", {"deaf": payload("loop")}, "Euroloop", "euroloop: false"),
        ("stm", {"mute": payload("prof")}, "power-on", "the event open"),
        ("stm", {"deaf": payload("prof")}, "configuration", "Pass each prof frame"),
        ("stm", {"deaf": order(6)}, "hot standby", "order to HS"),
        ("stm", {"deaf": order(7)}, "data available", "order to DA"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_stage_of_what_is_lacking_says_what_to_do(findings, kind, lack, stage, advice):
    found = findings(lacking(kind, **lack), only=stage)
    assert having("missing", found) == [stage]
    assert advice in found[stage].advice


def test_one_lack_is_reported_once_and_the_stages_that_need_it_wait(findings):
    found = findings(lacking("evc", deaf=payload("balise")))
    assert having("missing", found) == ["balise"]
    assert having("not tried", found) == ["radio", "records", "radio records", "Euroloop"]
    assert found["radio records"].text == "it needs balise first"


def test_a_device_that_is_not_reset_is_found_out(findings):
    kept = []

    def reopen(config):
        kept.append(kept[0] if kept else node_type("stm").open(config))
        return kept[0]

    found = findings(lacking("stm", open=reopen))
    assert having("missing", found) == ["second run"]
    assert "factory state" in found["second run"].advice


def test_a_malformed_record_is_named_as_such(findings):
    class Garbled:
        def step(self, now_ms, inputs):
            return Outcome([pb.Frame(jru=pb.JruRecord(data=b"\1\2"))])

    found = findings(lacking("evc", open=lambda config: Garbled()), only="records")
    assert "0102" in found["records"].text
    assert "whole messages" in found["records"].advice


def test_equipment_that_the_profile_declares_missing_is_skipped(findings):
    bare = lacking("evc", mute=payload("jru"), interfaces=("btm", "dmi", "tiu", "odo"))
    found = findings(bare, "{recorder: false, euroloop: false, stm_interface: false, levels: [L0, L1]}")
    assert having("skipped", found) == ["radio", "records", "radio records", "STM interface", "Euroloop"]
    assert not having("missing", found) + having("not tried", found)
    assert found["Euroloop"].text == "the device profile says euroloop: false"


def test_a_profile_that_leaves_nothing_to_try_is_not_ready(findings):
    assert having("missing", findings(node_type("evc"), "levels: LNTC")) == ["power-on"]


def test_the_command_checks_each_address_with_the_tls_of_a_lab_file(tmp_path):
    files = certificates(tmp_path)
    options = [word for name, path in files.items() for word in (f"--{name}", path)]
    with node_process("stm", *options) as stm, closed_port() as nobody:
        path = tmp_path / "lab.yaml"
        path.write_text(f"nodes: {{stm: '{stm.address}'}}\ntls: {{ca: ca.pem, cert: cert.pem, key: key.pem}}")
        ready = lab("check", "--lab", path)
        one_down = lab("check", "--lab", path, "--node", f"stm={stm.address}", "--node", f"stm={nobody}")
    assert (ready.returncode, ready.stdout.splitlines()[-1]) == (0, "Ready for cases.")
    assert one_down.returncode == 1
    assert "Not ready for cases: handshake." in one_down.stdout


def test_without_a_device_there_is_nothing_to_check():
    done = lab("check")
    assert done.returncode == 2
    assert "name an EVC or an STM" in done.stderr
