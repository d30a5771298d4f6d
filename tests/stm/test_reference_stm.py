"""The reference STM against SUBSET-035 chapters 7 to 9, and the lab's orders to it."""

import random

import pytest

from etcs_proto.v1 import node_pb2 as pb
from etcs_stm import NODE_TYPE
from etcs_wire import decode, encode

CONTROL, TIU, BIU, JD = range(1, 5)
OPEN, DATA, CLOSE, LOST = range(1, 5)
PO, CO, DE, CS, CCS, HS, DA, FA = range(1, 9)
VERSION = {"NID_PACKET": 1, "N_VERMAJOR": 4, "N_VERMINOR": 0}
FUNCTIONS = bytes.fromhex("14 0e 02 02 e8 28 14 0b 05 82 c1 40 a0 50")
TRAIN = {"NID_PACKET": 175, "tractions": []} | dict.fromkeys(
    (
        "NC_CDTRAIN",
        "NC_TRAIN",
        "L_TRAIN",
        "V_MAXTRAIN",
        "M_LOADINGGAUGE",
        "M_AXLELOADCAT",
        "M_AIRTIGHT",
        "M_TRAINTYPE",
    ),
    0,
)
PATHS = {PO: [], CO: [CO], DE: [CO, DE], CS: [CO, CS], HS: [CO, CS, HS], DA: [CO, CS, DA]}


def status(mode):
    return {"NID_PACKET": 5, "M_LEVEL": 2, "M_MODESTM": {"SB": 6, "SL": 5, "NL": 11}[mode]}


def flag(value):
    return {"NID_PACKET": 184, "M_DATAENTRYFLAG": value}


class Bench:
    def __init__(self, needs_data=False):
        self.stm = NODE_TYPE.open(pb.Config(stm={"nid_stm": 20, "needs_data_entry": needs_data}))
        self.now = -100
        self.step(power={"on": True})

    def step(self, **frame):
        self.now += 100
        self.out = self.stm.step(self.now, [pb.Frame(**frame)] if frame else [])
        return self

    def until_due(self):
        self.now = self.out.due_ms - 100
        return self.step()

    def event(self, event, function=CONTROL, **more):
        return self.step(prof={"event": event, "function": function, "nid_stm": 20, **more})

    def tell(self, *packets, function=CONTROL):
        return self.event(DATA, function, data=encode("stm", {"NID_STM": 20, "packets": packets}))

    def order(self, state):
        return self.tell({"NID_PACKET": 14, "NID_STMSTATEORDER": state})

    def lab(self, **order):
        return self.step(stm_order=order)

    def reach(self, state):
        self.tell(VERSION)
        for order in PATHS[state]:
            self.order(order)
        return self

    @property
    def events(self):
        return [(frame.prof.function, frame.prof.event) for frame in self.out.outputs]

    def values(self, name):
        messages = [decode("stm", f.prof.data, strict=True) for f in self.out.outputs if f.prof.data]
        return [packet[name] for message in messages for packet in message["packets"] if name in packet]

    @property
    def reports(self):
        return self.values("NID_STMSTATE")

    @property
    def requests(self):
        return self.values("NID_STMSTATEREQUEST")


def test_power_on_opens_control_with_version_and_state():
    bench = Bench()
    assert bench.events == [(CONTROL, OPEN), (CONTROL, DATA)]
    assert bench.out.outputs[1].prof.data == bytes.fromhex("14 0a 01 01 28 20 00 78 06 44")
    assert bench.tell(VERSION).values("Q_DATAENTRY") == [0]
    assert bench.tell(status("SB")).requests == [CO]
    assert bench.out.due_ms is None


def test_function_connections_follow_the_address_list_and_get_every_report():
    bench = Bench().tell(VERSION).event(DATA, data=FUNCTIONS)
    assert [function for function, event in bench.events if event == OPEN] == [
        TIU,
        BIU,
        JD,
        pb.Prof.FUNCTION_DMI,
    ]
    assert bench.tell(VERSION, function=BIU).order(CO).events == [(CONTROL, DATA), (BIU, DATA)]


def test_other_major_version_is_disconnected_for_good():
    bench = Bench().tell(VERSION | {"N_VERMAJOR": 3})
    assert (bench.events, bench.out.outputs[0].prof.final, bench.out.due_ms) == (
        [(CONTROL, CLOSE)],
        True,
        None,
    )


def test_without_national_data_train_data_leads_to_cs():
    bench = Bench().reach(CO)
    assert bench.tell(status("SB")).requests == []
    assert bench.tell(flag(1), TRAIN).requests == [CS]
    assert bench.order(CS).values("items") == [[]]


def test_with_national_data_it_passes_through_de():
    bench = Bench(needs_data=True).reach(CO)
    assert bench.tell(flag(1), TRAIN).requests == [DE]
    assert [item["NID_DATA"] for item in bench.order(DE).values("items")[0]] == [1]

    def give(*values):
        items = [{"NID_DATA": nid, "X_VALUE": list(value)} for nid, value in values]
        return [
            item["NID_DATA"] for item in bench.tell({"NID_PACKET": 180, "items": items}).values("items")[0]
        ]

    assert give((1, b"2")) == [2]
    assert give((2, b"heavy")) == [2]  # 10.7.4.8
    assert give((2, b"800")) == []
    assert bench.tell(flag(0)).requests == [CS]


@pytest.mark.parametrize("mode", ["SL", "NL"])
def test_no_train_data_is_awaited_in(mode):
    assert Bench(needs_data=True).reach(CO).tell(status(mode)).requests == [CS]


@pytest.mark.parametrize("state", PATHS)
def test_every_order_in(state):
    allowed = {PO: [CO], CO: [DE, CS], DE: [CS], CS: [HS, DA], HS: [CS, DA], DA: [CS, CCS]}[state]
    for order in range(16):
        expected = FA if order not in allowed else CS if order == CCS else order
        assert Bench().reach(state).order(order).reports[0] == expected


def test_failed_stm_is_silent_until_power_is_cycled():
    bench = Bench().reach(DA).lab(fail=True)
    assert bench.out.outputs[0].prof.data == bytes.fromhex("14 06 0f 00 cc 00")
    assert bench.order(CS).events == bench.event(LOST).events == []
    assert bench.out.due_ms is None
    assert bench.step(power={"on": False}).step(power={"on": True}).reports == [PO]


def test_conditional_cs_waits_for_the_end_of_a_national_trip():
    bench = Bench().reach(DA).lab(national_trip=True)
    assert bench.values("NID_PACKET") == [15, 18]
    assert bench.order(CCS).events == []
    assert bench.out.due_ms < bench.now + 10_000
    assert bench.until_due().values("NID_PACKET") == [15, 18]
    assert bench.lab(national_trip=False).reports == [CS]


def test_two_failed_attempts_bring_a_pause_of_10_s():
    bench = Bench().reach(DA).event(LOST)
    for _ in range(2):
        assert bench.step().reports == [DA]
        bench.event(LOST)
    assert bench.out.due_ms == bench.now + 10_000
    assert bench.lab(reconnect=True).events == [(CONTROL, OPEN), (CONTROL, DATA)]


def test_unanswered_attempt_is_made_again():
    assert Bench().until_due().until_due().events == [(CONTROL, OPEN), (CONTROL, DATA)]


def test_held_stm_answers_train_data_but_asks_for_nothing():
    bench = Bench().lab(hold_in=CO).reach(CO).tell(flag(1), TRAIN)
    assert (bench.requests, bench.values("items")) == ([], [[]])
    assert bench.tell(flag(0), status("NL")).lab(hold_in=0).requests == [CS]


def test_withheld_message_comes_on_release_and_alteration_acts_once():
    bench = Bench().reach(PO).lab(withhold={"values": [13]})
    assert bench.tell(status("SB")).events == []
    bench.lab(alter={"number": 13, "values": {"NID_STMSTATEREQUEST": DE}})
    assert bench.lab(release={"values": [13]}).requests == [DE]
    assert bench.order(CO).tell(status("SL")).requests == [CS]


def test_ignored_order_goes_unanswered():
    bench = Bench().reach(CS).lab(ignore_orders={"values": [DA]})
    assert (bench.order(DA).reports, bench.order(HS).reports) == ([], [HS])


def test_send_only_sends_and_close_closes():
    bench = Bench().reach(DA).lab(send={"function": BIU, "data": b"\x01"})
    assert (bench.events, bench.out.outputs[0].prof.data) == ([(BIU, DATA)], b"\x01")
    assert (bench.lab(close={"function": CONTROL, "final": True}).events, bench.out.due_ms) == (
        [(CONTROL, CLOSE)],
        None,
    )


def test_damaged_messages_and_stray_events_never_raise():
    rng, answers = random.Random(58), 0
    packets = [VERSION, TRAIN, flag(1), status("SL"), {"NID_PACKET": 14, "NID_STMSTATEORDER": CS}]
    for _ in range(100):
        bench = Bench().reach(rng.choice(list(PATHS))).event(DATA, data=FUNCTIONS)
        for _ in range(20):
            data = bytearray(encode("stm", {"NID_STM": 20, "packets": rng.sample(packets, 2)}))
            data[rng.randrange(len(data))] ^= 1 << rng.randrange(8)
            data = rng.choice([bytes(data), bytes(data), bytes(data[:-1]), rng.randbytes(7), b""])
            bench.event(rng.choice([DATA] * 9 + [rng.randrange(7)]), rng.choice([1, 1, 1, 2, 7]), data=data)
            answers += len(bench.reports)
    assert answers > 20
