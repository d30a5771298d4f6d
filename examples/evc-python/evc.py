"""The reference EVC as a program for `etcs-lab node evc --exec`. Put your own device in its place."""

import json
import sys

from etcs_evc import NODE_TYPE
from etcs_node.lines import read_line
from etcs_node.plain import to_data
from etcs_proto.v1 import node_pb2 as pb

for line in sys.stdin.buffer:
    step = read_line(pb.Step, line)
    if step.HasField("open"):
        evc = NODE_TYPE.open(step.open)
    outcome = evc.step(step.now_ms, step.inputs)
    reply = {"outputs": [to_data(frame) for frame in outcome.outputs], "due_ms": outcome.due_ms}
    print(json.dumps(reply), flush=True)
