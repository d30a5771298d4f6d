"""Several RBCs in one node, empty messages, handover and the radio infill unit."""

import pytest

from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import decode, encode
from tests.rbc.test_rbc_node import HOME, OTHER, TRAIN_DATA, Train, numbers, order, position, radio, send

TO_OTHER = {"nid_c": OTHER[0], "nid_rbc": OTHER[1]}
SIGNAL = 1 << 14 | 900


def with_both():
    train = Train()
    train.open(OTHER)
    return train


def senders(frames):
    return [((one.radio.nid_c, one.radio.nid_rbc), decode("radio", one.radio.data)) for one in frames]


def test_an_order_reaches_the_rbc_that_it_names_and_no_other():
    train = with_both()
    named = send(24)
    named.rbc_order.nid_c, named.rbc_order.nid_rbc = OTHER
    assert [rbc for rbc, _ in senders(train.step(named))] == [OTHER]
    named.rbc_order.nid_rbc = 99
    assert train.step(named) == []
    assert train.step(order(disconnect=True, **TO_OTHER)) == [radio(pb.Radio.EVENT_DISCONNECT, OTHER)]


def test_standing_orders_wait_for_an_rbc_that_has_not_been_called():
    train = Train()
    train.step(order(withhold={"values": [8]}, **TO_OTHER))
    train.open(OTHER)
    assert train.say(129, position(), TRAIN_DATA, rbc=OTHER) == []
    assert numbers(train.say(129, position(), TRAIN_DATA)) == [8]
    assert train.step(order(release={"values": [8]}, nid_rbc=HOME[1])) == []
    assert [rbc for rbc, _ in senders(train.step(order(release={"values": [8]})))] == [OTHER]


def test_an_alteration_for_all_is_used_once():
    train = with_both()
    train.step(order(alter={"number": 8, "values": {"M_ACK": 1}}))
    answers = [train.say(129, position(), TRAIN_DATA, rbc=rbc)[0]["M_ACK"] for rbc in (OTHER, HOME)]
    assert answers == [1, 0]


def test_empty_messages_fill_each_silence_until_the_session_ends():
    train = Train()
    assert train.wait(30) == []
    assert numbers(train.hear(order(keep_alive_ms=5000), order(withhold={"values": [24]}))) == [24]
    assert train.wait(4) == []
    train.step(send(18, NID_EM=1))
    assert train.wait(4) == []
    empty = train.wait(11)
    assert [(one["NID_MESSAGE"], one["packets"]) for one in empty] == [(24, [])] * 3
    assert empty[2]["T_TRAIN"] - empty[1]["T_TRAIN"] == 500
    assert numbers(train.say(156) + train.wait(20)) == [39]


@pytest.mark.parametrize(("lrbg", "in_front", "beyond"), [(77, 700, 713), (78, 200, 213)])
def test_the_handing_over_rbc_ends_the_session_when_the_rear_is_beyond_the_border(lrbg, in_front, beyond):
    # The train is 200 m long, and its doubt is 12 m.
    train = with_both()
    for rbc in (HOME, OTHER):
        train.say(129, position(), TRAIN_DATA, rbc=rbc)
    train.step(order(border={**TO_OTHER, "beyond_mm": {77: 500_000, 78: 0}}))
    assert train.say(136, position(metres=in_front, lrbg=lrbg)) == []
    assert train.say(136, position(metres=5000, lrbg=79)) == []
    assert train.say(136, position(metres=beyond, lrbg=lrbg), rbc=OTHER) == []
    (answer,) = train.say(136, position(metres=beyond, lrbg=lrbg))
    assert [answer["packets"][0][name] for name in ("NID_PACKET", "Q_RBC", "NID_RBC")] == [42, 0, HOME[1]]


def test_a_border_that_is_being_crossed_outlasts_the_next_announcement():
    train = with_both()
    train.say(129, position(), TRAIN_DATA)
    train.step(order(border={**TO_OTHER, "beyond_mm": {77: 500_000}}))
    train.say(136, position(metres=550))
    train.step(order(border={"nid_c": 3, "nid_rbc": 30, "beyond_mm": {77: 9_000_000}}))
    assert numbers(train.say(136, position(metres=713))) == [24]


def test_an_infill_unit_repeats_its_message_while_the_train_is_in_the_area():
    def infill(number):
        header = {"NID_MESSAGE": number, "T_TRAIN": 0, "M_ACK": 0, "NID_LRBG": 77}
        return order(infill={"main_signal": SIGNAL, "data": encode("radio", header)})

    def report(nid_bg, q_infill):
        return numbers(train.say(153, position(), NID_C=1, NID_BG=nid_bg, Q_INFILL=q_infill))

    train = Train()
    assert train.step(infill(24)) + train.wait(3) + report(901, 0) == []
    assert report(900, 0) + numbers(train.wait(5)) == [24] * 3
    assert numbers(train.hear(infill(6))) == [6]
    assert report(901, 1) + numbers(train.wait(2)) == [6]
    assert report(900, 1) + train.wait(5) == []
