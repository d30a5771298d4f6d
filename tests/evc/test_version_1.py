"""Trackside of system version 1 (SUBSET-026 6.6)."""

import pytest

from etcs_evc.base.version_1 import combine, message_to_version_1, packets_from_version_1
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import decode, encode
from etcs_wire.layout import flatten
from etcs_wire.tables import etcs_v1
from tests.evc.rig import (
    TRAIN,
    Rig,
    description,
    level_order,
    located,
    ma,
    national,
    packet,
    profile,
    session_order,
    telegram,
    text,
)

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


BRAKING = packet(
    203,
    **dict.fromkeys(("Q_NVGUIPERM", "Q_NVSBFBPERM", "Q_NVINHSMICPERM", "M_NVAVADH", "Q_NVKINT"), 0),
    **dict.fromkeys(("A_NVMAXREDADH1", "A_NVMAXREDADH2", "A_NVMAXREDADH3"), 10),
    M_NVEBCL=3,
)


def pass_version_1(rig, *telegrams, **header):
    """A group of version 1.1, with a list of packets for each balise."""
    header |= {"M_VERSION": 17, "N_TOTAL": len(telegrams) - 1}
    rig.lay(
        rig.antenna_mm / 1000 + 1,
        *(telegram(9, *each, N_PIG=n, **header) for n, each in enumerate(telegrams)),
    )
    rig.run(8)


def test_without_packet_203_the_braking_values_stay_in_their_own_countries():
    rig = Rig().start("L1")
    rig.group(national(M_NVEBCL=5))
    pass_version_1(rig, [national_1(V_NVSTFF=5) | {"countries": [{"NID_C": 426}, {"NID_C": 1}]}])
    assert [rig.evc.national.packet[name] for name in ("M_NVEBCL", "V_NVSTFF")] == [5, 5]
    pass_version_1(rig, [], NID_C=1)
    assert [rig.evc.national.packet[name] for name in ("M_NVEBCL", "V_NVSTFF")] == [9, 5]


@pytest.mark.parametrize(("q_dir", "level"), [(1, 3), (0, 9)])
def test_packet_203_completes_the_packet_3_of_its_direction_in_any_balise_of_the_group(q_dir, level):
    rig = Rig().start("L1")
    pass_version_1(rig, [national_1()], [BRAKING | {"Q_DIR": q_dir}])
    assert rig.evc.national.packet["M_NVEBCL"] == level


def test_a_fixed_text_is_rejected_and_the_rest_is_used():
    rig = Rig().start("L1")
    pass_version_1(rig, [packet(76, bits="0" * 69), national_1(V_NVSTFF=5)])
    assert (rig.evc.national.values.v_nvstff, rig.brakes, list(rig.display.texts)) == (25, set(), [])


def translated(*packets):
    read = decode("balise", telegram(1, *packets, M_VERSION=17), strict=True)["packets"]
    return combine(packets_from_version_1(read, 426))


@pytest.mark.parametrize(
    ("half_tonnes", "category"), [(32, 0), (33, 1), (36, 2), (37, 4), (45, 7), (46, 11), (80, 11), (126, 11)]
)
def test_axle_loads_become_categories(half_tonnes, category):
    area = {"D_AXLELOAD": 0, "L_AXLELOAD": 9, "Q_FRONT": 0}
    area["categories"] = [{"M_AXLELOAD": half_tonnes, "V_AXLELOAD": 8}]
    (result,) = translated(located(51, Q_TRACKINIT=0, speeds=[area]))
    assert result["speeds"][0]["categories"][0]["M_AXLELOADCAT"] == category


def test_what_version_1_lacks_is_filled_in():
    area = profile("OS", 0)
    del area["profiles"][0]["Q_MAMODE"]
    place = {"Q_NEWCOUNTRY": 0, "NID_BG": 1, "D_POSOFF": 0, "Q_MPOSITION": 0, "M_POSITION": 1_048_575}
    reset, modes, places = translated(located(51, Q_TRACKINIT=1), area, located(79, positions=[place]))
    assert (reset["D_TRACKINIT"], modes["profiles"][0]["Q_MAMODE"]) == (0, 1)
    assert places["positions"][0]["M_POSITION"] == 16_777_215


def test_track_conditions_of_version_1_1_take_the_place_of_those_of_1_0():
    stretch = {"D_TRACKCOND": 0, "L_TRACKCOND": 9}
    old = located(68, Q_TRACKINIT=0, conditions=[stretch | {"M_TRACKCOND": 2}])
    new = located(206, Q_TRACKINIT=0, conditions=[stretch | {"M_TRACKCONDBC": 2}])
    for packets, kind in (([old], 0), ([old, new], 2)):
        assert [(p["NID_PACKET"], p["conditions"][0]["M_TRACKCOND"]) for p in translated(*packets)] == [
            (68, kind)
        ]


@pytest.mark.parametrize(
    ("m_traction", "others", "systems"),
    [
        (0, [], [(0, None)]),
        (6, [], [(4, 1)]),
        (4, [], []),
        (6, [located(239, D_TRACTION=0, M_VOLTAGE=1, NID_CTRACTION=7)], [(1, 7)]),
    ],
)
def test_traction_systems(m_traction, others, systems):
    packets = translated(located(39, D_TRACTION=0, M_TRACTION=m_traction), *others)
    assert [(p["M_VOLTAGE"], p.get("NID_CTRACTION")) for p in packets if p["NID_PACKET"] == 39] == systems


def test_of_route_suitability_only_the_traction_system_is_kept():
    load = {"D_SUITABILITY": 100, "Q_SUITABILITY": 1, "M_AXLELOAD": 40}
    traction = {"D_SUITABILITY": 50, "Q_SUITABILITY": 2, "M_TRACTION": 1}
    assert translated(located(70, Q_TRACKINIT=0, suitabilities=[load])) == []
    (result,) = translated(located(70, Q_TRACKINIT=0, suitabilities=[load, traction]))
    assert [(e["D_SUITABILITY"], e["M_VOLTAGE"]) for e in result["suitabilities"]] == [(150, 3)]


def in_level_2_with_version_1():
    rig = Rig()
    rig.rbc_version = 1
    return rig.start("L2")


@pytest.mark.parametrize(("sent", "kept"), [(0xFFFF5678, 0x5678FFFF), (0xF0F1F2F3, 0x0123FFFF)])
def test_the_f_digits_of_a_running_number_move_to_the_right(sent, kept):
    rig = in_level_2_with_version_1()
    rig.rbc(24, packet(140, NID_OPERATIONAL=sent))
    rig.press("TRAIN_DATA")
    rig.enter(train_data=TRAIN)
    assert (rig.recorded(13, "M_ERROR"), rig.messages(129)[-1]["packets"][1]["NID_OPERATIONAL"]) == ([], kept)


def test_a_version_1_rbc_is_not_told_of_an_acknowledged_text():
    rig = in_level_2_with_version_1()
    rig.group(
        text(Q_TEXTCONFIRM=1, Q_CONFTEXTDISPLAY=0, Q_TEXTREPORT=1, NID_TEXTMESSAGE=1, NID_C=426, NID_RBC=1)
    )
    rig.acknowledge("text")
    assert rig.messages(158) == []


def operated(rig):
    rig.wait(5)
    return rig.records[-1]["M_VERSION"] >> 4


def test_the_operated_version_outlasts_the_power():
    rig = in_level_2_with_version_1()
    rig.step(pb.Frame(power={"on": False}))
    rig.step(pb.Frame(power={"on": True}))
    assert operated(rig) == 1


def test_the_version_of_the_rbc_outlasts_its_session_until_a_balise_calls_for_a_higher_one():
    rig = in_level_2_with_version_1()
    rig.group()
    rig.rbc(24, session_order(establish=0))
    rig.rbc(39)
    assert operated(rig) == 1
    rig.group()
    assert operated(rig) == 2


def test_a_version_order_is_lost_while_the_rbc_has_precedence_but_counts_at_the_border():
    rig = Rig().start("L2")
    rig.group(VERSION_1)
    rig.rbc(24, level_order("L1"))
    assert operated(rig) == 2
    rig = Rig().start("L2")
    rig.group(level_order("L1"), VERSION_1)
    assert operated(rig) == 1


def test_a_loop_of_a_higher_version_raises_the_operated_one():
    rig = Rig().start("L1")
    rig.group(located(134, NID_LOOP=5, D_LOOP=0, L_LOOP=100, Q_LOOPDIR=1, Q_SSCODE=3), VERSION_1)
    assert operated(rig) == 1
    header = {"Q_UPDOWN": 1, "M_VERSION": 32, "Q_MEDIA": 1, "NID_C": 426, "NID_LOOP": 5, "packets": []}
    rig.step(pb.Frame(loop={"data": encode("loop", header), "q_sscode": 3}))
    assert operated(rig) == 2


@pytest.mark.parametrize(("number", "errors"), [(24, []), (6, [3])])
def test_a_later_rbc_may_add_unknown_packets_only_where_optional_ones_may_stand(number, errors):
    rig = in_session(33)
    rig.rbc(number, packet(99, bits="1"))
    assert rig.recorded(13, "M_ERROR") == errors
