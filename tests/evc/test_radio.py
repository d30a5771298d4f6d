"""Sessions, radio message consistency and position reports."""

import pytest

from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import decode
from tests.evc.rig import NID_C, TRAIN, Rig, description, located, ma, national, packet, session_order

R = pb.Radio


def errors(rig):
    return [p["M_ERROR"] for message in rig.messages(136) for p in message["packets"] if p["NID_PACKET"] == 4]


def test_a_message_is_acknowledged_even_if_its_content_is_rejected():
    rig = Rig().start("L2")
    rig.rbc(6, M_ACK=1)
    assert [message["T_TRAIN_2"] for message in rig.messages(146)] == [rig.stamp]


@pytest.mark.parametrize(("step", "mode", "reported"), [(-1, "SR", [4]), (0, "SR", [4]), (1, "TR", [])])
def test_time_stamps_must_rise(step, mode, reported):
    rig = Rig().start("L2")
    rig.rbc(16, NID_EM=1, T_TRAIN=rig.stamp + step)
    assert (rig.mode, errors(rig), rig.recorded(13, "M_ERROR")) == (mode, reported, reported)


def test_an_undecodable_message_is_recorded_and_reported():
    rig = Rig().start("L2")
    rig.link(R.EVENT_DATA, data=b"\x18\xff\x00")
    assert (errors(rig), rig.recorded(9, "data")[-1]) == ([3], b"\x18\xff\x00")


def test_only_an_emergency_stop_may_come_as_high_priority():
    rig = Rig().start("L2")
    rig.group()
    rig.rbc(3, ma(number=15), *description(), high_priority=True)
    assert rig.mode == "SR"


@pytest.mark.parametrize(("passed", "mode"), [(8, "FS"), (9, "SR")])
def test_a_message_may_refer_to_any_of_the_last_eight_lrbgs(passed, mode):
    rig = Rig().start("L2")
    for _ in range(passed):
        rig.group()
    rig.rbc(3, ma(number=15), *description(), NID_LRBG=NID_C << 14 | 1)
    assert rig.mode == mode


@pytest.mark.parametrize(("reaction", "brakes"), [(0, {"emergency"}), (1, {"service"}), (2, set())])
def test_t_nvcontact_counts_from_the_time_stamp(reaction, brakes):
    rig = Rig().supervise("L2", national(T_NVCONTACT=10, M_NVCONTACT=reaction))
    rig.wait(9.9)
    assert rig.brakes == set()
    rig.wait(0.1)
    assert (rig.brakes, errors(rig)) == (brakes, [5])
    rig.rbc(24)
    assert rig.brakes == brakes - {"service"}


def test_unacknowledged_train_data_is_sent_again_after_a_reconnection():
    rig = Rig().start("L2")
    rig.press("TRAIN_DATA")
    rig.enter(train_data=TRAIN)
    rig.link(R.EVENT_LOST)
    assert rig.radio_events[-1] == R.EVENT_CONNECT
    rig.link(R.EVENT_CONNECTED)
    assert (len(rig.messages(129)), len(rig.messages(155))) == (3, 1)


@pytest.mark.parametrize(("seconds", "sessions"), [(299, 1), (301, 2)])
def test_a_session_outlives_its_connection_by_five_minutes(seconds, sessions):
    rig = Rig().start("L2")
    rig.link(R.EVENT_LOST)
    rig.wait(seconds)
    assert "ST04" in rig.display.symbols
    rig.link(R.EVENT_CONNECTED)
    assert len(rig.messages(155)) == sessions


def called_from_level_1(version):
    rig = Rig().start("L1")
    rig.group(session_order())
    rig.link(R.EVENT_CONNECTED)
    rig.rbc_version = min(version >> 4, 2)
    rig.rbc(32, M_VERSION=version)
    return rig


def test_an_incompatible_rbc_is_told_so_and_left():
    rig = called_from_level_1(48)
    assert [message["NID_MESSAGE"] for message in rig.sent] == [155, 154, 156]
    assert rig.notices == {"TRACKSIDE_NOT_COMPATIBLE"}


def test_a_version_1_rbc_gets_train_data_in_its_own_layout():
    rig = called_from_level_1(16)
    last = [frame.radio.data for _, frame in rig.log if frame.radio.data][-1]
    train = decode("radio", last, system_version=1, strict=True)["packets"][1]
    assert (train["NID_OPERATIONAL"], train["NC_TRAIN"], train["L_TRAIN"]) == (
        0x4711FFFF,
        0b100000000010,
        100,
    )


def test_the_rbc_may_open_the_session():
    rig = Rig().start("L2")
    rig.rbc(24, session_order(establish=0))
    rig.rbc(39)
    rig.link(R.EVENT_CONNECT)
    rig.rbc(38, T_TRAIN=0xFFFFFFFF)
    assert (rig.radio_events[-1], len(rig.messages(159))) == (R.EVENT_CONNECTED, 2)


@pytest.mark.parametrize(
    ("fields", "reports"),
    [
        ({}, 0),
        ({"M_LOC": 0}, 1),
        ({"M_LOC": 1}, 1),
        ({"T_CYCLOC": 5}, 4),
        ({"D_CYCLOC": 30}, 3),
        ({"locations": [{"D_LOC": 50, "Q_LGTLOC": 1}, {"D_LOC": 10, "Q_LGTLOC": 0}]}, 1),
    ],
)
def test_position_report_parameters(fields, reports):
    rig = Rig().supervise("L2")
    before = len(rig.messages(136))
    rig.rbc(24, located(58, **{"T_CYCLOC": 255, "D_CYCLOC": 32767, "M_LOC": 2, "locations": []} | fields))
    rig.group()
    rig.run(100)
    assert len(rig.messages(136)) - before == reports


@pytest.mark.parametrize(
    ("packets", "gap"), [([], 60_000), ([packet(57, T_MAR=255, T_TIMEOUTRQST=1023, T_CYCRQST=40)], 40_000)]
)
def test_an_authority_request_is_repeated(packets, gap):
    rig = Rig().prepare("L2")
    rig.rbc(24, *packets)
    rig.press("START")
    rig.wait(70)
    first, second = rig.messages(132)
    assert (second["t"] - first["t"], second["Q_MARQSTREASON"]) == (gap, 1)


def test_a_report_location_is_not_mirrored_by_a_change_of_cab_and_holds_after_the_change_back():
    rig = Rig().supervise("L2")
    locations = [{"D_LOC": 50, "Q_LGTLOC": 1}]
    rig.rbc(24, located(58, T_CYCLOC=255, D_CYCLOC=32767, M_LOC=2, locations=locations))
    rig.track.clear()

    def reports_from(cab, metres):
        rig.stop()
        rig.inputs(cab=pb.CAB_NONE)
        rig.rbc(24, session_order(establish=0))
        rig.rbc(39)
        rig.inputs(cab=cab)
        rig.enter(driver_id="2")
        rig.open_session()
        before = len(rig.messages(136))
        rig.run_to(metres)
        return len(rig.messages(136)) - before

    assert reports_from(pb.CAB_B, -100) == 0
    assert reports_from(pb.CAB_A, 100) == 1
