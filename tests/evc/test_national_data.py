"""The driver's dialogue of Specific NTC Data Entry (SUBSET-035 10.7)."""

import pytest

from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import decode
from tests.evc.rig import TRAIN, D, Rig
from tests.evc.test_stm_control import CO, CONTROL, DATA, OPEN, PO, X, asking, message, packet, version


def say(rig, state, *packets, first=()):
    data = message(X, *first, packet(15, (state, 4)), *packets)
    rig.step(pb.Frame(prof={"event": DATA, "function": CONTROL, "nid_stm": X, "data": data}))


def told(rig, number):
    messages = (f.prof.data for _, f in rig.log if f.prof.function == CONTROL and f.prof.data)
    return [p for data in messages for p in decode("stm", data)["packets"] if p["NID_PACKET"] == number]


def flags(rig):
    return [sent["M_DATAENTRYFLAG"] for sent in told(rig, 184)]


@pytest.fixture
def rig():
    """In SR, with an STM that has asked for one item."""
    rig = Rig(installed_stms=[X]).start("L1")
    rig.step(pb.Frame(prof={"event": OPEN, "function": CONTROL, "nid_stm": X}))
    say(rig, PO, first=[version()])
    say(rig, PO, packet(181, (1, 1)), packet(13, (CO, 4)))
    say(rig, CO)
    rig.press("TRAIN_DATA")
    rig.enter(train_data=TRAIN)
    say(rig, CO, asking())
    assert (rig.display.window, list(rig.display.offer.ntcs), flags(rig)) == (
        D.WINDOW_NTC_SELECTION,
        [X],
        [1],
    )
    return rig


def test_values_go_to_the_stm_once_they_are_validated(rig):
    rig.enter(select_ntc=X)
    assert [(field.nid_data, field.value) for field in rig.display.offer.ntc_data.fields] == [(7, "1")]
    for fields in ([], [{"nid_data": 7, "value": "\u20ac"}], [{"nid_data": 7, "value": "B"}]):
        assert rig.display.window == D.WINDOW_NTC_DATA
        rig.enter(ntc_data={"nid_ntc": X, "fields": fields})
    assert (rig.display.window, told(rig, 180)) == (D.WINDOW_VALIDATION, [])
    rig.enter(validate=True)
    assert [(item["NID_DATA"], bytes(item["X_VALUE"])) for item in told(rig, 180)[0]["items"]] == [(7, b"B")]
    say(rig, CO, packet(179, (0, 1), (0, 5)))
    assert (rig.display.window, flags(rig)) == (D.WINDOW_NONE, [1, 0])


@pytest.mark.parametrize(
    "action", [{"skip_ntc": X}, {"press": "BUTTON_END_NTC_DATA"}, {"press": "BUTTON_CLOSE"}]
)
def test_skipping_or_aborting_ends_it_with_the_stop_flag(rig, action):
    rig.enter(**action)
    assert (rig.display.window, flags(rig)) == (D.WINDOW_NONE, [1, 0])


def test_a_movement_meanwhile_brings_the_brake(rig):
    rig.run(1)
    assert rig.brakes == {"service"}
