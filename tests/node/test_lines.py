import json
import random

import pytest
from google.protobuf import json_format
from google.protobuf.descriptor import FieldDescriptor

from etcs_node.lines import BadLine, read_line, step_line
from etcs_node.plain import is_map
from etcs_node.programs import split_command
from etcs_proto.v1 import node_pb2 as pb

REPLY = pb.StepReply(
    due_ms=300,
    outputs=[
        pb.Frame(prof=pb.Prof(event=2, function=1, nid_stm=20, data=b"\x14\xab", final=True)),
        pb.Frame(t_ms=150, train_commands=pb.TrainCommands(service_brake=1, main_switch=1)),
    ],
)
PLAIN = (
    b'{"due_ms":300,"outputs":[{"prof":{"event":"data","function":"control","nid_stm":20,"data":"14ab",'
    b'"final":true}},{"t_ms":150,"train_commands":{"service_brake":"applied","main_switch":"open"}}]}'
)


@pytest.mark.parametrize(
    "line",
    [
        PLAIN,
        b"\xef\xbb\xbf " + PLAIN + b" \r\n",
        b'{"dueMs":"300","error":null,"outputs":[{"prof":{"event":"EVENT_DATA","function":1,"nidStm":20.0,'
        b'"data":"0x14 AB","final":1}},{"tMs":"150","trainCommands":{"serviceBrake":"Applied",'
        b'"mainSwitch":"MAIN_SWITCH_OPEN"}}]}',
    ],
)
def test_every_spelling_reads_alike(line):
    assert read_line(pb.StepReply, line) == REPLY


def test_what_protobuf_writes_as_json_is_read():
    reply = pb.StepReply(due_ms=2**40, outputs=REPLY.outputs[1:])
    assert read_line(pb.StepReply, json_format.MessageToJson(reply, indent=None).encode()) == reply


def test_a_step_shows_zero_values_and_holds_no_white_space():
    step = pb.Step(run=7, open=pb.Config(stm=pb.StmConfig(nid_stm=20)), inputs=[pb.Frame(power=pb.Power())])
    assert step_line(step) == (
        b'{"run":7,"open":{"stm":{"nid_stm":20,"needs_data_entry":false}},"now_ms":0,'
        b'"inputs":[{"t_ms":0,"power":{"on":false}}]}\n'
    )


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b"booting", "it is no JSON"),
        (b"[]", "expected a JSON object, found a list"),
        (b'{"output":[]}', "unknown key 'output' (closest: 'outputs')"),
        (b'{"due_ms":1,"due_ms":2}', "'due_ms' is given twice"),
        (b'{"due_ms":1,"dueMs":2}', "'dueMs' cannot go with 'due_ms'"),
        (b'{"due_ms":-1}', "due_ms: expected a number from 0 to"),
        (b'{"due_ms":1.5}', "due_ms: expected a whole number, found 1.5"),
        (b'{"due_ms":NaN}', "due_ms: expected a whole number"),
        (b'{"due_ms":true}', "due_ms: expected a whole number"),
        (b'{"outputs":[{"jru":{"data":"FKs="}}]}', "outputs[0].jru.data: expected hex"),
        (b'{"outputs":[{"jru":{},"display":{}}]}', "outputs[0]: 'display' cannot go with 'jru'"),
        (b'{"outputs":[{"prof":{"event":"opn"}}]}', "unknown value 'opn' (closest: 'open')"),
        (b'{"error":"\xe9"}', "byte 11 is not UTF-8"),
        (b'{"error":"\\ud800"}', "half of a surrogate pair"),
        (b"[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_line_is_refused_with_place_and_cause(line, cause):
    with pytest.raises(BadLine) as refusal:
        read_line(pb.StepReply, line)
    assert cause in str(refusal.value)


def test_any_value_in_any_place_is_read_or_refused():
    chance = random.Random(1)
    odd = [None, True, -1, 2**70, 1e300, "", "x", "12", [], [[]], {}, {"a": 1}, [None]]
    refused = 0
    for _ in range(2000):
        data = place = json.loads(PLAIN)
        while True:
            key = chance.choice(list(place) if isinstance(place, dict) else range(len(place)))
            if not isinstance(place[key], dict | list) or chance.random() < 0.2:
                break
            place = place[key]
        place[key] = chance.choice(odd)
        try:
            read_line(pb.StepReply, json.dumps(data).encode())
        except BadLine:
            refused += 1
    assert 1000 < refused < 2000


def test_a_command_is_split_at_spaces_outside_quotes_and_nothing_is_expanded():
    assert split_command("./evc 'a b' $HOME #1 >x", windows=False) == ["./evc", "a b", "$HOME", "#1", ">x"]
    assert split_command(r'"C:\My EVC\evc.exe" D:\it' + "'s", windows=True) == [
        r"C:\My EVC\evc.exe",
        r"D:\it's",
    ]


def filled(message):
    """Every field has a value, so that no type of the protocol is left out."""
    samples = {"STRING": "a", "BYTES": b"a", "BOOL": True, "DOUBLE": 0.75, "FLOAT": 0.75}
    by_type = {getattr(FieldDescriptor, f"TYPE_{name}"): value for name, value in samples.items()}
    for field in (field for field in message.DESCRIPTOR.fields if not is_map(field)):
        held = getattr(message, field.name)
        if field.message_type:
            filled(held.add() if field.is_repeated else held)
        elif field.is_repeated:
            held.append(by_type.get(field.type, 1))
        else:
            setattr(message, field.name, by_type.get(field.type, 1))
    return message


def each_alternative(kind):
    return [kind(**{one.name: filled(getattr(kind(), one.name))}) for one in kind.DESCRIPTOR.oneofs[0].fields]


def test_a_program_can_read_every_step_that_the_lab_writes():
    for config in each_alternative(pb.Config):
        step = pb.Step(run=1, open=config, inputs=each_alternative(pb.Frame))
        assert read_line(pb.Step, step_line(step)) == step


@pytest.mark.parametrize("value", [b"true", b'"1,5"', b"NaN", b"1" + 400 * b"0"])
def test_a_fraction_that_is_no_number_is_named(value):
    line = b'{"open":{"evc":{"vehicle":{"traction_cut_off_time":%b}}}}' % value
    with pytest.raises(BadLine, match=r"vehicle\.traction_cut_off_time: expected a number"):
        read_line(pb.Step, line)
