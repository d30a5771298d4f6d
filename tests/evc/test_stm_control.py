"""The STM control function against SUBSET-035. Messages are packed here, apart from the codec."""

import random

import pytest

from etcs_evc.stm import OnboardView, StmControl
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import decode

X, Y = 20, 22
CONTROL, TIU, BIU, JD, ODOMETER = range(1, 6)
OPEN, DATA, CLOSE, LOST = range(1, 5)
PO, CO, DE, CS, CCS, HS, DA, FA = range(1, 9)
FAILED, NOT_AVAILABLE, BRAKE_DEMAND, NEEDS_DATA = range(1, 5)
TRAIN = pb.TrainData(length_m=200, max_speed_kmh=160, brake_percentage=120)


def packet(number, *fields):
    """Each field is (value, bits)."""
    body = "".join(f"{value % 2**bits:0{bits}b}" for value, bits in fields)
    return f"{number:08b}{21 + len(body):013b}{body}"


def message(nid_stm, *packets, padding="0"):
    bits = "".join(packets)
    bits += padding * (-len(bits) % 8)
    return bytes([nid_stm, 2 + len(bits) // 8]) + int(bits, 2).to_bytes(len(bits) // 8)


def version(major=4):
    return packet(1, (major, 8), (0, 8))


def brakes(emergency, service):
    return packet(128, (emergency, 2), (service, 2))


class Bench:
    """A control function, with the test playing the kernel and the STMs."""

    def __init__(self, **config):
        self.control = StmControl(pb.EvcConfig(nid_engine=77, installed_stms=[X, Y], **config))
        self.view = OnboardView("SB", "L1", None, True, pb.TrainInputs(cab=pb.CAB_A), pb.Odometry())
        self.now = -100
        self.states = {X: PO, Y: PO}
        self.step()

    def step(self, *frames, **changes):
        self.now += 100
        for frame in frames:
            self.control.receive(self.now, frame)
        for name, value in changes.items():
            setattr(self.view, name, value)
        self.out = self.control.step(self.now, self.view)
        return self

    def wait(self, ms):
        """Step only when due, as the lab does. Gives the times of the orders."""
        end, orders = self.now + ms, []
        while self.out.due_ms <= end:
            self.now = self.out.due_ms - 100
            orders += [(self.now, *order) for order in self.step().orders]
        self.now = end
        return orders

    def data(self, *packets, stm=X, state=None, function=CONTROL):
        self.states[stm] = state or self.states[stm]
        data = message(stm, packet(15, (self.states[stm], 4)), *packets, padding="1")
        return pb.Prof(event=DATA, function=function, nid_stm=stm, data=data)

    def say(self, *packets, **keys):
        return self.step(self.data(*packets, **keys))

    def connect(self, stm=X, function=CONTROL, major=4):
        data = message(stm, version(major), packet(15, (self.states[stm], 4)))
        link = {"function": function, "nid_stm": stm}
        return self.step(pb.Prof(event=OPEN, **link), pb.Prof(event=DATA, data=data, **link))

    def to_co(self, stm=X):
        for function in (CONTROL, TIU, BIU, JD):
            self.connect(stm, function)
        assert self.say(packet(181, (0, 1)), packet(13, (CO, 4)), stm=stm).orders == [(stm, CO)]
        return self.say(stm=stm, state=CO)

    def to_cs(self, stm=X):
        assert self.to_co(stm).say(packet(13, (CS, 4)), stm=stm).orders == [(stm, CS)]
        return self.say(stm=stm, state=CS)

    def to_hs(self):
        self.to_cs().step(mode="FS", announced_level="LNTC", announced_ntc=X)
        assert self.orders == [(X, HS)]
        return self.say(state=HS)

    def to_da(self, mode="SN"):
        assert self.to_cs().step(mode=mode, level="LNTC", nid_ntc=X).orders == [(X, DA)]
        return self.say(state=DA)

    def sent(self, function=CONTROL):
        return [f.prof.data for f in self.out.frames if f.prof.function == function and f.prof.event == DATA]

    def packets(self, function=CONTROL):
        return {p["NID_PACKET"]: p for data in self.sent(function) for p in decode("stm", data)["packets"]}

    @property
    def orders(self):
        return [(data[0], data[4] % 8 * 2 + data[5] // 128) for data in self.sent() if data[2] == 14]

    @property
    def shown(self):
        return [(shown.nid_ntc, shown.reason) for shown in self.out.messages]

    @property
    def braking(self):
        return bool(self.out.commands.emergency_brake)


def test_connection_is_answered_with_the_version_and_then_the_status():
    bench = Bench().connect()
    assert bench.sent()[0] == bytes.fromhex("14 07 01 01 28 20 00")
    assert set(bench.packets()) == {1, 2, 5, 7, 30, 31, 47}
    assert bench.step(mode="SN", level="LNTC", nid_ntc=Y).sent() == [
        message(X, packet(5, (1, 3), (Y, 8), (13, 4)))
    ]


@pytest.mark.parametrize("major", [3, 5])
def test_other_major_version_is_disconnected_for_good(major):
    bench = Bench().connect(major=major)
    assert [(f.prof.event, f.prof.final) for f in bench.out.frames] == [(CLOSE, True)]
    assert bench.out.records[0]["M_DISCREASON"] == 1


def test_co_brings_additional_data_and_default_values():
    bench = Bench(utc_at_start_s=86_400 * 365).step(running_number=4711).to_co()
    time = [(71, 7), (1, 4), (1, 5), (0, 5), (0, 6), (0, 6), (14, 5)]
    assert bench.sent()[0] == message(X, packet(177, (77, 24), (1, 1), *time, (0x4711FFFF, 32)))
    values = [(1, 2), (6, 7), (8, 7), (6, 7), (20, 7), (20, 7), (8, 7), (2, 15), (0b10000, 5), (0, 7), (6, 7)]
    values += [(200, 15), (60, 8), (200, 15), (2, 2), (255, 8), (1, 1), (32767, 15), (0, 1)]
    values += [(20, 6), (14, 6), (14, 6), (12, 6), (0, 5), (9, 4), (0, 1)]
    assert bench.sent()[1] == message(X, packet(178, *values))
    assert bench.step(slippery=True).packets()[177]["M_ADHESION"] == 0
    assert bench.step(national_values={"NID_PACKET": 3, "V_NVREL": 3}).packets()[178]["V_NVREL"] == 3
    assert bench.step(national_values=None).packets()[178]["V_NVREL"] == 8


def test_data_entry_runs_from_start_flag_to_stop_flag():
    bench = Bench().to_co()
    assert bench.say(packet(13, (DE, 4))).orders == []  # A3 waits for train data
    bench.control.train_data_validated()
    assert list(bench.step(train_data=TRAIN).packets()) == [184, 175, 176, 14]
    assert (bench.orders, bench.shown) == ([(X, DE)], [(Y, FAILED)])  # 10.14.1.2
    bench.say(packet(179, (0, 1), (0, 5)), state=DE)
    assert bench.sent() == [message(X, packet(184, (0, 1)))]
    assert bench.wait(20_000) == []


def asking(following=0, nid_data=7):
    """STM-179 with one item, which has an empty caption, the default value "1" and no keys."""
    return packet(179, (following, 1), (1, 5), (nid_data, 8), (0, 6), (1, 5), (ord("1"), 8), (0, 5))


def in_data_entry():
    bench = Bench().to_cs()
    bench.control.train_data_validated()
    return bench.step(train_data=TRAIN)


def test_a_request_for_national_data_waits_for_the_driver_and_the_answer_is_timed_anew():
    bench = in_data_entry().say(asking(following=1))
    assert bench.control.data_requests() == {}
    assert bench.say(asking(nid_data=8)).wait(60_000) == []
    assert [item["NID_DATA"] for item in bench.control.data_requests()[X]] == [7, 8]
    bench.control.give_national_data(bench.now + 100, X, {7: b"2"})
    assert bench.step().sent() == [message(X, packet(180, (1, 5), (7, 8), (1, 5), (ord("2"), 8)))]
    sent_ms = bench.now
    assert bench.wait(20_000) == [(sent_ms + 10_000, X, FA)]


def test_skipping_an_stm_sends_it_the_stop_flag():
    bench = in_data_entry().say(asking())
    bench.control.stop_data_entry(X)
    assert bench.step().sent() == [message(X, packet(184, (0, 1)))]


def test_the_need_for_data_is_no_longer_shown_once_the_driver_begins_the_entry():
    bench = Bench().to_cs().step(mode="FS").say(packet(181, (1, 1)))
    assert bench.shown == [(X, NEEDS_DATA)]
    bench.control.train_data_entry_begun()
    assert bench.step().shown == []


@pytest.mark.parametrize(("nid_ntc", "announced"), [(X, None), (Y, X)])
def test_speeds_of_an_stm_do_not_count_in_level_ntc(nid_ntc, announced):
    """SUBSET-026 4.8.3.2"""
    level = {"level": "LNTC", "nid_ntc": nid_ntc, "announced_level": announced and "LNTC"}
    bench = Bench().to_cs().step(**level, announced_ntc=announced).say(state=HS)
    bench.say(packet(16, (8, 7)), packet(17, (8, 7), (10, 15)))
    assert (bench.out.max_speed_kmh, bench.out.system_speed_kmh) == ({}, {})


def test_unanswered_train_data_gives_fa_after_10_s():
    bench = Bench().to_cs()
    bench.control.train_data_validated()
    start = bench.step(train_data=TRAIN).now
    assert bench.wait(20_000) == [(start + 10_000, X, FA)]


@pytest.mark.parametrize(
    ("change", "order", "limit"),
    [
        ({"level": "LNTC", "nid_ntc": X}, HS, 10_000),
        ({"mode": "SN", "level": "LNTC", "nid_ntc": X}, DA, 5_000),
    ],
)
def test_unconfirmed_order_gives_fa(change, order, limit):
    bench = Bench().to_cs().step(**change)
    start = bench.now
    assert bench.orders == [(X, order)]
    assert bench.wait(20_000) == [(start + limit, X, FA)]


@pytest.mark.parametrize(
    ("change", "order"),
    [
        ({"level": "L1", "nid_ntc": None, "mode": "FS"}, CS),
        ({"level": "L0", "nid_ntc": None, "mode": "UN", "level_by_driver": True}, CS),
        ({"nid_ntc": Y}, CCS),
        ({"nid_ntc": Y, "level_by_driver": True}, CCS),
        ({"mode": "SB"}, CS),
        ({"mode": "SH"}, CS),
        ({"mode": "TR"}, CS),
    ],
)
def test_orders_out_of_da(change, order):
    assert Bench().to_da().step(**change).orders == [(X, order)]


@pytest.mark.parametrize(
    ("change", "orders"),
    [
        ({"announced_level": None}, [(X, CS)]),
        ({"announced_level": None, "override": True}, []),
        ({"announced_level": "L2", "override": True}, [(X, CS)]),
        ({"announced_ntc": Y, "override": True}, [(X, CS)]),
        ({"mode": "TR"}, []),
        ({"announced_level": None, "mode": "SN", "level": "LNTC", "nid_ntc": X}, [(X, DA)]),
    ],
)
def test_orders_out_of_hs(change, orders):
    assert Bench().to_hs().step(**change).orders == orders


def test_level_change_during_an_open_order_is_acted_on_after_the_report():
    bench = Bench().to_cs().step(mode="SN", level="LNTC", nid_ntc=X)
    assert bench.step(mode="FS", level="L1", nid_ntc=None).orders == []
    assert bench.say(state=DA).orders == [(X, CS)]


@pytest.mark.parametrize(
    "misdeed",
    [
        lambda b: b.connect().say(packet(13, (CO, 4))),
        lambda b: b.connect().say(packet(13, (CS, 4))),
        lambda b: b.to_cs().say(state=DA),
        lambda b: b.to_cs().say(state=5),
        lambda b: b.to_co().step(mode="SN", level="LNTC", nid_ntc=X),
        lambda b: b.to_da().say(packet(18)).step(mode="UN").say(packet(18)),
    ],
    ids=["L16", "A16", "B16", "B16 reserved", "I16", "Q16"],
)
def test_orders_to_fa(misdeed):
    bench = misdeed(Bench())
    assert bench.sent()[-1] == bytes.fromhex("14 06 0e 00 cc 00")
    assert (X, FAILED) in bench.shown


def test_failed_passive_stm_is_shown_recorded_and_left_out_until_it_restarts():
    bench = Bench().to_hs().say(state=FA)
    assert (bench.orders, bench.braking, bench.shown) == ([], False, [(X, FAILED)])
    assert bench.out.records[0]["packets"][0]["NID_STMSTATE"] == FA
    assert bench.out.records[1]["STM_SYSTEM_STATUS_MESSAGE"] == 0b0100
    assert bench.out.max_speed_kmh == {X: 0}
    bench.control.acknowledge()
    assert bench.step().shown == []
    assert bench.connect().out.frames[0].prof.event == CLOSE
    assert not bench.control.offered(X)
    bench.states[X] = PO
    assert bench.connect().control.offered(X)


def test_lost_connection_brakes_until_the_stm_is_back_in_da():
    bench = Bench().to_da().step(pb.Prof(event=LOST, function=CONTROL, nid_stm=X))
    assert (bench.braking, bench.shown) == (True, [(X, NOT_AVAILABLE)])
    assert (bench.connect().braking, bench.shown, bench.orders) == (False, [], [])


@pytest.mark.parametrize(
    "cause",
    [
        lambda b: b.step(pb.Prof(event=CLOSE, function=CONTROL, nid_stm=X, final=True)),
        lambda b: b.step(pb.Prof(event=LOST, function=CONTROL, nid_stm=X)).step(slippery=True),
    ],
    ids=["H16", "P16"],
)
def test_disconnection_that_is_a_failure(cause):
    assert cause(Bench().to_da()).shown == [(X, FAILED), (X, NOT_AVAILABLE)]


@pytest.mark.parametrize(
    "change",
    [{"mode": "SB"}, {"level": "L0", "nid_ntc": None}, {"train_inputs": pb.TrainInputs(isolated_ntc=[X])}],
)
def test_brake_for_a_failed_active_stm_and_its_release(change):
    bench = Bench().to_da().say(state=FA)
    assert bench.braking
    assert not bench.step(**change).braking


def test_non_leading_waits_5_s_with_its_message_and_never_brakes():
    bench = Bench().step(mode="NL", level="LNTC", nid_ntc=X)
    bench.wait(4_900)
    assert bench.shown == []
    bench.wait(100)
    assert (bench.shown, bench.braking) == ([(X, NOT_AVAILABLE)], False)


def test_national_trip_holds_up_the_handover_under_the_emergency_brake():
    bench = Bench().to_cs(Y).to_da().say(packet(18)).step(nid_ntc=Y)
    assert (bench.orders, bench.braking, bench.shown) == ([(X, CCS)], True, [(X, BRAKE_DEMAND)])
    for _ in range(3):
        assert bench.wait(9_000) == []
        assert bench.say(packet(18)).control.national_trip(bench.now)
    assert (bench.say(state=CS).orders, bench.braking) == ([(Y, DA)], False)
    assert not bench.control.national_trip(bench.now + 10_000)


def test_stm_that_falls_silent_in_a_national_trip_is_braked_to_a_stand():
    bench = Bench().to_cs(Y).to_da().say(packet(18)).step(nid_ntc=Y, odometry=pb.Odometry(speed_mm_s=5000))
    start = bench.now
    assert bench.wait(10_000) == [(start + 10_000, X, FA), (start + 10_000, Y, DA)]
    assert bench.braking
    assert not bench.step(odometry=pb.Odometry()).braking


@pytest.mark.parametrize(("mode", "brake", "signal"), [("SN", 1, 1), ("NL", 0, 1), ("SL", 0, 1)])
def test_access_to_commands_by_mode(mode, brake, signal):
    bench = Bench().to_da(mode).say(brakes(1, 3), function=BIU).say(packet(130, (0xBF, 8)), function=TIU)
    assert (bench.out.commands.emergency_brake, bench.out.commands.pantograph) == (brake, signal)


def test_passive_stm_commands_nothing_even_if_it_claims_da():
    bench = Bench().to_cs(Y).to_da()
    bench.say(brakes(1, 1), stm=Y, state=DA, function=BIU).say(packet(129, (0xAA, 8)), stm=Y, function=TIU)
    assert bench.out.commands == pb.TrainCommands()


def test_commands_end_with_the_level():
    bench = Bench().to_da().say(brakes(1, 1), function=BIU).say(packet(130, (0xA9, 8)), function=TIU)
    assert bench.step(mode="SB").out.commands == pb.TrainCommands(
        pantograph=1, air_flaps=1, main_switch=1, traction_cut_off=True
    )
    assert bench.step(level="L1", nid_ntc=None).out.commands == pb.TrainCommands()


@pytest.mark.parametrize(("command", "backed_up"), [(0, True), (1, False)])
def test_service_brake_failure(command, backed_up):
    bench = Bench().to_da().say(brakes(3, command), function=BIU)
    assert bench.out.commands == pb.TrainCommands(service_brake=1)
    bench.step(train_inputs=pb.TrainInputs(cab=pb.CAB_A, service_brake_failed=True))
    assert bench.sent(BIU) == [bytes.fromhex("14 06 88 00 cc 00")]
    assert bench.braking is backed_up


def test_train_status_on_change():
    bench = Bench().to_da().step(train_inputs=pb.TrainInputs(cab=pb.CAB_B, direction=pb.DIRECTION_BACKWARD))
    assert bench.sent(TIU) == [message(X, packet(139, (1, 2), (4, 3), (2, 2)))]


def test_juridical_data_is_recorded_unchanged():
    bench = Bench().to_cs().say(packet(161, (1234, 32), (2, 8), (0x4A44, 16)), function=JD)
    recorded = {"NID_PACKET": 161, "L_PACKET": 77, "T_JD": 1234, "N_LITER": 2, "M_DATA": [0x4A, 0x44]}
    assert bench.out.records == [{"NID_STMX": X, "NID_STMEVENT": 2, "packets": [recorded]}]


@pytest.mark.parametrize(
    ("speed", "distance", "speeds", "distances"),
    [
        (0, 0, (0, 0, 0), (30, 0, -20)),
        (20_000, 5_000, (2030, 2000, 1970), (530, 500, 480)),
        (-20_000, -5_000, (-1970, -2000, -2030), (-470, -500, -520)),
        (100, 2**31 * 10 - 100, (40, 10, 0), (20 - 2**31, 2**31 - 10, 2**31 - 30)),
    ],
)
def test_odometer_multicast(speed, distance, speeds, distances):
    doubts = {"speed_doubt_mm_s": 300, "doubt_plus_mm": 300, "doubt_minus_mm": 200}
    bench = Bench()
    assert bench.sent(ODOMETER)[:2] == [message(255, version()), message(255, packet(9, (50, 8), (10, 8)))]
    bench.step(odometry=pb.Odometry(speed_mm_s=speed, distance_mm=distance, **doubts)).wait(400)
    fields = [(500, 32), *((v, 16) for v in speeds), *((d, 32) for d in distances), (1, 8)]
    assert bench.sent(ODOMETER) == [message(255, packet(8, *fields))]


def test_packet_44_goes_whole_to_the_stm_it_names():
    bench = Bench().to_cs(Y).to_da()
    data = {"NID_PACKET": 44, "Q_DIR": 2, "NID_XUSER": 102, "NID_NTC": Y, "bits": "101"}
    bench.control.airgap_data(data, -12_340)
    bench.control.airgap_data({"NID_PACKET": 44, "Q_DIR": 2, "NID_XUSER": 9, "bits": "00010100"}, 0)
    whole = [(44, 8), (2, 2), (43, 13), (102, 9), (Y, 8), (0b10100000, 8)]
    assert bench.step().sent() == [message(Y, packet(45, (-1234, 32), (6, 8), *whole))]


def test_stm_speeds_hold_from_hs_until_da():
    bench = Bench().to_hs().say(packet(16, (8, 7)), packet(17, (6, 7), (25, 15)))
    assert (bench.out.max_speed_kmh, bench.out.system_speed_kmh) == ({X: 40}, {X: (30, 250)})
    bench.step(mode="SN", level="LNTC", nid_ntc=X, announced_level=None)
    assert (bench.out.max_speed_kmh, bench.out.system_speed_kmh) == ({X: 40}, {})
    assert bench.say(state=DA).out.max_speed_kmh == {}


def test_only_the_active_stm_starts_an_override():
    bench = Bench().to_cs(Y).to_da()
    assert not bench.say(packet(6), stm=Y).out.override_requested
    assert bench.say(packet(6)).out.override_requested


def test_data_need_is_shown_until_train_data_is_entered():
    bench = Bench().to_cs(Y).to_da().say(packet(181, (1, 1)))
    assert bench.shown == [(X, NEEDS_DATA)]
    bench.control.train_data_validated()
    assert bench.step(train_data=TRAIN).shown == []


def test_without_stms_nothing_is_sent_and_nothing_is_due():
    view = OnboardView("SB", None, None, False, pb.TrainInputs(), pb.Odometry())
    out = StmControl(pb.EvcConfig()).step(0, view)
    assert (out.frames, out.due_ms) == ((), None)


def test_damaged_messages_and_stray_events_never_raise():
    rng, records = random.Random(35), 0
    packets = [brakes(1, 0), packet(13, (CS, 4)), packet(17, (6, 7), (25, 15)), packet(18), version()]
    for _ in range(60):
        bench = Bench().to_da()
        for _ in range(40):
            prof = bench.data(rng.choice(packets), function=rng.randrange(8))
            data = bytearray(prof.data)
            data[rng.randrange(len(data))] ^= 1 << rng.randrange(8)
            prof.data = rng.choice([bytes(data), bytes(data), bytes(data[:-1]), rng.randbytes(9), b""])
            prof.event = rng.choice([DATA] * 9 + [rng.randrange(7)])
            prof.nid_stm = rng.choice([X] * 9 + [rng.randrange(300)])
            records += len(bench.step(prof).out.records)
    assert records > 20
