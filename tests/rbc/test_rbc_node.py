import random

import pytest

from etcs_proto.v1 import node_pb2 as pb
from etcs_rbc import NODE_TYPE
from etcs_wire import decode, encode

# SUBSET-026 7.5.1.72 and 7.5.1.65.
FS, SR, SH, UN, SL, SB, TR, PT = 0, 2, 3, 4, 5, 6, 7, 8
L0, L1, L2 = 0, 2, 3
UNKNOWN_LRBG = 16777215
UNKNOWN_TIME = 4294967295
HOME, OTHER = (1, 10), (2, 20)
TRAIN_DATA = {
    "NID_PACKET": 11,
    "L_TRAIN": 200,
    "V_MAXTRAIN": 32,
    "M_LOADINGGAUGE": 1,
    "N_AXLE": 8,
    **dict.fromkeys(["NC_CDTRAIN", "NC_TRAIN", "M_AXLELOADCAT", "M_AIRTIGHT"], 0),
}


def position(mode=FS, level=L2, metres=100, lrbg=77, **others):
    return {
        "NID_PACKET": 0,
        "NID_LRBG": lrbg,
        "D_LRBG": metres,
        "M_MODE": mode,
        "M_LEVEL": level,
        **dict.fromkeys(["Q_SCALE", "Q_DIRLRBG", "Q_DLRBG", "Q_DIRTRAIN"], 1),
        "L_DOUBTOVER": 12,
        "L_DOUBTUNDER": 12,
        "Q_LENGTH": 0,
        "V_TRAIN": 0,
        **others,
    }


def radio(event, rbc=HOME, data=b""):
    return pb.Frame(radio=pb.Radio(event=event, nid_c=rbc[0], nid_rbc=rbc[1], data=data))


def order(**fields):
    return pb.Frame(rbc_order=pb.RbcOrder(**fields))


def send(number, stamp=True, high_priority=False, **variables):
    data = encode("radio", {"NID_MESSAGE": number, "T_TRAIN": 5, "M_ACK": 0, "NID_LRBG": 9, **variables})
    return order(send=pb.RbcOrder.Send(data=data, stamp=stamp, high_priority=high_priority))


def numbers(messages):
    return [message["NID_MESSAGE"] for message in messages]


class Train:
    """The other end of the link. What it says reaches the RBC one cycle after it was stamped."""

    def __init__(self, clock=1000, session=True):
        self.node = NODE_TYPE.open(pb.Config(rbc=pb.RbcConfig(nid_c=HOME[0], nid_rbc=HOME[1])))
        self.now, self.clock, self.due = 0, clock, None
        if session:
            self.open(HOME)

    def open(self, rbc):
        assert self.step(radio(pb.Radio.EVENT_CONNECT, rbc)) == [radio(pb.Radio.EVENT_CONNECTED, rbc)]
        (answer,) = self.say(155, rbc=rbc)
        assert (answer["NID_MESSAGE"], answer["M_VERSION"], answer["NID_LRBG"]) == (32, 32, UNKNOWN_LRBG)
        assert self.say(159, rbc=rbc) == []

    def step(self, *frames):
        self.now += 100
        self.clock = (self.clock + 10) % UNKNOWN_TIME
        if not frames and self.due != self.now:
            return []
        outputs, self.due, _ = self.node.step(self.now, frames)
        assert self.due is None or self.due > self.now
        return outputs

    def hear(self, *frames):
        return [decode("radio", frame.radio.data, strict=True) for frame in self.step(*frames)]

    def message(self, number, *packets, rbc=HOME, **variables):
        header = {"NID_MESSAGE": number, "T_TRAIN": self.clock, "NID_ENGINE": 1}
        return radio(pb.Radio.EVENT_DATA, rbc, encode("radio", {**header, **variables, "packets": packets}))

    def say(self, *args, **variables):
        return self.hear(self.message(*args, **variables))

    def wait(self, seconds):
        return [message for _ in range(10 * seconds) for message in self.hear()]

    def request_ma(self, report):
        return self.say(132, report, Q_MARQSTREASON=1)


def test_the_system_version_message_bit_for_bit():
    train = Train(session=False)
    train.step(radio(pb.Radio.EVENT_CONNECT))
    (frame,) = train.step(train.message(155))
    bits = f"{32:08b}{11:010b}{1010:032b}0{'1' * 24}0100000" + "0" * 6
    assert frame.radio.data == int(bits, 2).to_bytes(11)


def test_termination_is_acknowledged_each_time_and_ends_the_service():
    train = Train()
    assert numbers(train.say(156) + train.say(156)) == [39, 39]
    assert train.say(130, position()) == []


def test_a_version_mismatch_ends_the_session():
    train = Train()
    assert train.say(154) + train.say(130, position()) == []


@pytest.mark.parametrize(
    ("status", "answers", "lrbg"), [(0, [41], UNKNOWN_LRBG), (1, [], 77), (2, [41], UNKNOWN_LRBG)]
)
def test_start_of_mission_uses_only_a_valid_position(status, answers, lrbg):
    train = Train()
    assert numbers(train.say(157, position(SB), Q_STATUS=status)) == answers
    assert train.say(156)[0]["NID_LRBG"] == lrbg


@pytest.mark.parametrize(("request_", "packets", "answer"), [(129, [TRAIN_DATA], 8), (130, [], 28)])
def test_an_answer_quotes_the_request_and_the_last_lrbg(request_, packets, answer):
    train = Train()
    train.say(136, position(lrbg=5))
    asked = train.clock
    (message,) = train.say(request_, position(lrbg=6979938), *packets)
    assert (message["NID_MESSAGE"], message["T_TRAIN_2"], message["NID_LRBG"]) == (answer, asked, 6979938)


@pytest.mark.parametrize(
    ("grant", "report", "answers"),
    [
        (False, position(SB), [2]),
        (False, position(PT), [6, 2]),
        (False, position(SR), []),
        (True, position(SR), [3]),
        (True, position(SB, lrbg=UNKNOWN_LRBG), [2]),
        (True, position(SR, Q_DIRLRBG=2), []),
        (True, position(SR, metres=32766, Q_SCALE=2), [3]),
    ],
)
def test_ma_requests(grant, report, answers):
    train = Train()
    train.hear(order(grant_authority=grant))
    assert numbers(train.request_ma(report)) == answers


@pytest.mark.parametrize(("side", "number", "shift", "front"), [(0, 3, None, 100), (1, 33, 112, 12)])
def test_an_authority_covers_the_train_and_is_described_to_its_end(side, number, shift, front):
    train = Train()
    train.hear(order(grant_authority=True))
    (message,) = train.request_ma(position(SR, Q_DIRLRBG=0, Q_DLRBG=side))
    authority, gradient, speed = message["packets"]
    assert (message["NID_MESSAGE"], message.get("D_REF")) == (number, shift)
    assert {packet["Q_DIR"] for packet in message["packets"]} == {0}
    assert authority["L_ENDSECTION"] == front + 5000
    assert gradient["gradients"][-1]["D_GRADIENT"] == speed["speeds"][-1]["D_STATIC"] > front + 5000


def test_exit_from_trip_is_recognised_once_per_trip():
    train = Train()
    heard = [numbers(train.say(136, position(mode))) for mode in (TR, PT, PT, SR, TR, PT)]
    assert heard == [[], [6], [], [], [], [6]]


def test_end_of_mission_gets_one_order_to_terminate_and_another_if_repeated():
    train = Train()
    train.say(130, position(SR))
    (message,) = train.hear(train.message(136, position(SH)), train.message(150, position(SH)))
    packet = message["packets"][0]
    assert [packet[name] for name in ("NID_PACKET", "Q_RBC", "NID_C", "NID_RBC")] == [42, 0, *HOME]
    assert numbers(train.wait(15) + train.say(150, position(SH))) == [24]


def test_termination_is_ordered_when_the_rear_has_left_level_2():
    train = Train()
    train.say(129, position(), TRAIN_DATA)
    heard = [numbers(train.say(136, position(UN, L0, metres))) for metres in (300, 499, 500)]
    assert heard == [[], [], [24]]


def test_the_way_out_is_followed_across_balise_groups_and_not_backward():
    train = Train()
    train.say(129, position(), TRAIN_DATA)
    assert train.say(136, position(FS, L1, 20)) == []
    assert train.say(136, position(FS, L1, 400, Q_DLRBG=0)) == []
    assert train.say(136, position(FS, L1, 120)) == []
    assert train.say(136, position(FS, L1, 5, lrbg=78)) == []
    assert numbers(train.say(136, position(FS, L1, 100, lrbg=78))) == [24]


def test_a_train_that_has_not_been_in_level_2_keeps_its_session():
    train = Train()
    assert train.say(136, position(UN, L0)) + train.say(136, position(UN, L0, 5000)) == []


def test_a_stop_is_repeated_until_acknowledged_and_blocks_authorities_until_revoked():
    train = Train()
    train.hear(order(grant_authority=True), send(16, NID_EM=3, high_priority=True))
    frames = [frame for _ in range(100) for frame in train.step()]
    assert [(decode("radio", f.radio.data)["NID_EM"], f.radio.high_priority) for f in frames] == [
        (3, True)
    ] * 2
    train.say(147, position(TR), NID_EM=3, Q_EMERGENCYSTOP=2)
    assert train.wait(20) == []
    assert numbers(train.request_ma(position(PT))) == [6]
    train.hear(send(18, NID_EM=3))
    assert numbers(train.request_ma(position(PT))) == [3]


@pytest.mark.parametrize("clock", [0, 123_456, UNKNOWN_TIME - 45])
def test_a_burst_is_stamped_rising_and_never_ahead_of_the_train(clock):
    train = Train(clock)
    frames, stamps = [send(18, NID_EM=index % 16) for index in range(45)], []
    for cycle in range(6):
        for message in train.hear(*(frames if cycle == 0 else [])):
            assert message["NID_EM"] == len(stamps) % 16
            assert (train.clock - message["T_TRAIN"]) % UNKNOWN_TIME < 40
            stamps.append((message["T_TRAIN"] - clock) % UNKNOWN_TIME)
    assert stamps == sorted(set(stamps))
    assert len(stamps) == 45


def test_a_train_whose_clock_restarts_is_answered_at_once():
    train = Train(clock=3000)
    train.step(radio(pb.Radio.EVENT_LOST))
    train.clock = 0
    train.open(HOME)


def test_a_session_survives_a_lost_connection_and_nothing_is_sent_meanwhile():
    train = Train()
    assert train.step(radio(pb.Radio.EVENT_LOST), send(24)) == []
    assert train.step(radio(pb.Radio.EVENT_CONNECT)) == [radio(pb.Radio.EVENT_CONNECTED)]
    assert numbers(train.say(130, position())) == [28]


def test_each_identity_has_its_own_session_and_orders_go_to_the_configured_one():
    train = Train()
    train.open(OTHER)
    assert numbers(train.say(156, rbc=OTHER) + train.say(130, position())) == [39, 28]
    last, closing = train.step(send(24), order(disconnect=True))
    assert (last.radio.nid_rbc, closing) == (HOME[1], radio(pb.Radio.EVENT_DISCONNECT))
    assert [frame.radio.nid_rbc for frame in train.step(send(24))] == [OTHER[1]]


def test_release_sends_the_last_withheld_message_with_a_new_stamp():
    train = Train()
    train.hear(order(withhold=pb.Numbers(values=[8])))
    assert train.say(129, position(), TRAIN_DATA) == []
    asked = train.clock
    assert train.say(129, position(), TRAIN_DATA) + train.wait(3) == []
    assert numbers(train.hear(send(8, T_TRAIN_2=1))) == [8]
    (message,) = train.hear(order(release=pb.Numbers(values=[8])))
    assert (message["T_TRAIN_2"], message["T_TRAIN"]) == (asked, train.clock - 10)
    assert numbers(train.say(129, position(), TRAIN_DATA)) == [8]


def test_an_alteration_changes_one_message_in_header_and_packets():
    train = Train()
    values = {"T_TRAIN": 7, "M_ACK": 1, "V_STATIC": 4}
    train.hear(order(grant_authority=True), order(alter=pb.Alteration(number=3, values=values)))
    first, second = train.request_ma(position()) + train.request_ma(position())
    assert (first["T_TRAIN"], first["M_ACK"], second["M_ACK"]) == (7, 1, 0)
    assert [entry["V_STATIC"] for entry in first["packets"][2]["speeds"]] == [4, 127]


@pytest.mark.parametrize("values", [{"D_RS": 1}, {"D_SR": 40_000}])
def test_an_impossible_alteration_is_an_error_that_names_the_variable(values):
    train = Train()
    train.hear(order(alter=pb.Alteration(number=2, values=values)))
    with pytest.raises(ValueError, match=f"alteration is impossible: message 2.*{next(iter(values))}"):
        train.request_ma(position(SB))


def test_a_send_keeps_all_but_the_first_stamp():
    train = Train()
    train.say(136, position())
    stamped, plain = train.hear(send(8, T_TRAIN_2=5), send(8, stamp=False, T_TRAIN_2=5))
    assert plain["T_TRAIN"] == 5
    assert stamped == {**plain, "T_TRAIN": train.clock - 10, "NID_LRBG": 9}


@pytest.mark.parametrize("size", [0, 2, 5, 7, 12])
def test_bytes_that_do_not_decode_are_stamped_too(size):
    train = Train()
    (frame,) = train.step(order(send=pb.RbcOrder.Send(data=b"\xff" * size, stamp=True)))
    expected = "1" * 18 + f"{train.clock - 10:032b}" + "1" * 46
    assert frame.radio.data == int(expected, 2).to_bytes(12)[:size]


def test_damaged_traffic_never_breaks_the_node():
    rng = random.Random(1)
    train = Train()
    train.hear(order(grant_authority=True))
    heard = set()
    for _ in range(3000):
        frame = rng.choice(
            [
                train.message(155),
                train.message(129, position(), TRAIN_DATA),
                train.message(132, position(SB), Q_MARQSTREASON=1),
                train.message(rng.choice([129, 130, 136, 150]), *rng.choice([[], [position(UN, L0)]])),
                send(rng.choice([16, 18]), NID_EM=1),
            ]
        )
        holder = frame.radio if frame.HasField("radio") else frame.rbc_order.send
        data = bytearray(holder.data)
        for _ in range(rng.randrange(4)):
            data[rng.randrange(len(data))] ^= 1 << rng.randrange(8)
        holder.data = bytes(data)
        heard.update(output.radio.data[0] for output in train.step(frame, pb.Frame(), order()))
    assert heard >= {2, 3, 8, 24, 28, 32}


@pytest.mark.parametrize("mode", [SB, SL])
def test_a_session_that_only_reports_a_change_of_mode_is_ended(mode):
    (answer,) = Train().say(136, position(mode))
    assert answer["packets"][0]["Q_RBC"] == 0
