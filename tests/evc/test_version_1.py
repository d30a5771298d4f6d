"""Trackside of system version 1 (SUBSET-026 6.6)."""

import pytest

from etcs_evc.base.version_1 import message_to_version_1
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import decode, encode
from etcs_wire.layout import flatten
from etcs_wire.tables import etcs_v1
from tests.evc.rig import Rig, description, ma, national, packet, profile, telegram, text

VERSION_1 = packet(2, M_VERSION=16)


def national_1(**changes):
    names = {item if isinstance(item, str) else item.key for item in flatten(etcs_v1.TO_TRAIN[3].body)}
    values = national(Q_NVSRBKTRG=1, **changes) | {"D_VALIDNV": 0}
    return packet(3, **{name: value for name, value in values.items() if name in names})


@pytest.mark.parametrize(("orders", "doubt"), [([], 40), ([VERSION_1], 12)])
def test_its_national_values_keep_the_newer_ones_only_while_version_2_is_operated(orders, doubt):
    rig = Rig().start("L1")
    rig.press("SPEED_INFO")
    rig.group(national(Q_NVLOCACC=40), *orders)
    rig.lay(20, telegram(7, national_1(V_NVSTFF=5), M_VERSION=16))
    rig.run_to(60)
    assert (rig.speeds.permitted_kmh, rig.records[-1]["L_DOUBTOVER"]) == (25, doubt)


def test_an_authority_with_a_mode_profile():
    area = profile("OS", 0)
    del area["profiles"][0]["Q_MAMODE"]
    rig = Rig().start("L1")
    rig.lay(1, telegram(7, ma(), *description(), area, M_VERSION=16))
    rig.run(5)
    assert rig.mode == "OS"


@pytest.mark.parametrize(("orders", "texts"), [([], ["Ems"]), ([VERSION_1], [])])
def test_an_acknowledgement_always_ends_a_text(orders, texts):
    rig = Rig().start("L1")
    rig.group(*orders, text(Q_TEXTCONFIRM=1, Q_CONFTEXTDISPLAY=1, Q_TEXTREPORT=0))
    rig.acknowledge("text")
    assert list(rig.display.texts) == texts


def in_session(m_version):
    rig = Rig().start("L1")
    rig.group(packet(42, Q_RBC=1, NID_C=426, NID_RBC=1, NID_RADIO=2**64 - 1, Q_SLEEPSESSION=0))
    rig.link(pb.Radio.EVENT_CONNECTED)
    rig.rbc_version = m_version >> 4
    rig.rbc(32, M_VERSION=m_version)
    rig.acknowledge_train_data()
    return rig


@pytest.mark.parametrize(("m_version", "mode"), [(32, "SR"), (16, "TR")])
def test_stop_if_in_sr_trips_even_at_a_listed_group(m_version, mode):
    rig = in_session(m_version)
    rig.stop()
    rig.press("LEVEL")
    rig.enter(level={"level": "LEVEL_L2"})
    rig.rbc(2, packet(63, groups=[{"Q_NEWCOUNTRY": 0, "NID_BG": 9}]), Q_SCALE=1, D_SR=32767)
    rig.group(packet(137, Q_SRSTOP=0), nid_bg=9)
    assert (rig.level, rig.mode) == ("L2", mode)


def test_a_new_running_number_goes_to_the_rbc_with_the_train_data():
    rig = in_session(16)
    rig.press("RUNNING_NUMBER")
    rig.enter(running_number=42)
    assert rig.messages(129)[-1]["packets"][1]["NID_OPERATIONAL"] == 0x42FFFFFF


@pytest.mark.parametrize(("m_error", "sent"), [(5, [5]), (6, [7]), (7, []), (8, [])])
def test_errors_and_passive_shunting_are_reported_in_its_codes(m_error, sent):
    rig = Rig().start("L2")
    report = rig.messages(136)[-1]["packets"][0] | {"M_MODE": 15}
    del report["L_PACKET"]
    message = {"NID_MESSAGE": 136, "T_TRAIN": 1, "NID_ENGINE": 7}
    message["packets"] = [report, {"NID_PACKET": 4, "M_ERROR": m_error}]
    data = encode("radio", message_to_version_1(message, 0), system_version=1)
    position, *errors = decode("radio", data, system_version=1, strict=True)["packets"]
    assert (position["M_MODE"], [error["M_ERROR"] for error in errors]) == (3, sent)
