"""Runs a scenario on the reference nodes, with a chance to tamper with what the EVC sends."""

import json
from dataclasses import replace

from etcs_node import Outcome
from etcs_orchestrator.campaign import direct
from etcs_orchestrator.engine.run import RunSettings
from etcs_orchestrator.scenario.catalogue import parse_scenario, select
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import decode, encode


def shipped(run_id):
    (scenario,) = select([run_id.partition("[")[0]])
    return next(variant for variant in scenario.variants() if variant.id == run_id)


def written(body, combination="{L0: UN}"):
    text = f"id: t\ntitle: t\ncombinations: {combination}\n{body}"
    return parse_scenario(text, "t.yaml").variants()[0]


class Tampered:
    """`tamper(now_ms, frame)` gives the frames to send in place of one, each with its delay."""

    def __init__(self, node, tamper):
        self.node, self.tamper, self.held = node, tamper, []

    def step(self, now_ms, inputs):
        outcome = self.node.step(now_ms, inputs)
        for frame in outcome.outputs:
            copy = pb.Frame()
            copy.CopyFrom(frame)
            copy.t_ms = 0
            changed = self.tamper(now_ms, copy)
            self.held += [
                (now_ms + delay, one) for delay, one in ([(0, copy)] if changed is None else changed)
            ]
        ready = [frame for due, frame in self.held if due <= now_ms]
        self.held = [(due, frame) for due, frame in self.held if due > now_ms]
        dues = [due for due, _ in self.held] + ([] if outcome.due_ms is None else [outcome.due_ms])
        return Outcome(ready, min(dues, default=None))


def execute_on(variant, open_device, **settings):
    """`open_device(config)` makes the device under test. An exception in a node fails the test."""
    device = replace(direct.node_type(variant.scenario.under_test), open=open_device)
    result = direct.execute(variant, device, RunSettings(**settings))
    assert "broke down" not in str(result.failure), result.failure
    return result


def execute(variant, tamper=None, **settings):
    reference = direct.node_type(variant.scenario.under_test).open
    device = (lambda config: Tampered(reference(config), tamper)) if tamper else reference
    return execute_on(variant, device, **settings)


def trace_of(result, folder):
    return [json.loads(line) for line in (folder / result.trace).read_text().splitlines()]


def record_of(frame):
    return decode("jru", frame.jru.data) if frame.HasField("jru") else {}


def recording(record):
    return [(0, pb.Frame(jru=pb.JruRecord(data=encode("jru", record))))]


def outcome(result):
    return (result.verdict, result.failure.part, result.failure.step) if result.failure else (result.verdict,)
