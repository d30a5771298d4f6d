"""Balise groups, linking, position and loops."""

import pytest

from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import encode
from etcs_wire.shaping import shape
from tests.evc.rig import (
    NID_C,
    Rig,
    description,
    level_order,
    linking,
    located,
    ma,
    national,
    packet,
    profile,
    telegram,
    text,
)


def group_of(*headers, packets=()):
    return [
        telegram(5, *(packets if n == 0 else ()), **{"N_PIG": n, "N_TOTAL": len(headers) - 1} | header)
        for n, header in enumerate(headers)
    ]


@pytest.mark.parametrize(
    ("third", "consistent"),
    [
        ({}, True),
        ({"N_TOTAL": 2}, False),
        ({"N_TOTAL": 4}, False),
        ({"M_MCOUNT": 255}, True),
        ({"M_MCOUNT": 8}, False),
        ({"M_MCOUNT": 254}, False),
        ({"M_DUP": 3}, False),
    ],
)
def test_the_third_of_four_balises_must_fit_the_others(third, consistent):
    rig = Rig().start("L1")
    same = {"M_MCOUNT": 7}
    rig.lay(1, *group_of(same, same, same | third, same, packets=(ma(), *description())))
    rig.run(40)
    expected = ("FS", set(), []) if consistent else ("SR", {"service"}, [1])
    assert (rig.mode, rig.brakes, rig.recorded(12, "M_ERROR")) == expected
    rig.stop()
    assert rig.brakes == set()


@pytest.mark.parametrize(
    ("header", "extra", "mode", "brakes"),
    [
        ({}, [], "SR", {"service"}),
        ({}, [packet(145)], "SR", set()),
        ({"M_DUP": 1}, [], "FS", set()),
        ({"M_DUP": 1}, [packet(254, q_dir=1)], "SR", {"service"}),
    ],
)
@pytest.mark.parametrize("second", [[], [b""], [b"\xa0\x01"]])
def test_a_missed_or_unreadable_balise(header, extra, second, mode, brakes):
    rig = Rig().start("L1")
    rig.lay(1, telegram(5, ma(), *description(), *extra, N_TOTAL=1, **header), *second)
    rig.run(25)
    assert (rig.mode, rig.brakes) == (mode, brakes)


def test_country_426_with_group_354_is_reported_as_lrbg_6979938():
    rig = Rig().start("L2")
    rig.group(nid_bg=354)
    report = rig.messages(136)[-1]["packets"][0]
    assert report["NID_LRBG"] == 6979938
    assert (report["D_LRBG"], report["Q_DIRLRBG"], report["Q_DLRBG"], report["L_DOUBTOVER"]) == (6, 1, 1, 12)


def test_two_single_balise_groups_in_one_cycle_are_both_processed():
    rig = Rig().start("L1")
    first, second = telegram(1, ma(), *description()), telegram(2, level_order("L0", 900))
    rig.step(pb.Frame(balise={"data": first}), pb.Frame(balise={"data": second}))
    assert (list(rig.display.symbols), len(rig.recorded(6, "data"))) == (["LE03", "LE06", "MO11"], 2)


def test_single_balises_are_reported_in_pairs_until_the_rbc_assigns_a_direction():
    rig = Rig().start("L2")
    rig.lay(1, telegram(1), telegram(2))
    rig.run(5)
    first, second = (message["packets"][0] for message in rig.messages(136)[-2:])
    assert (first["NID_PACKET"], first["NID_PRVLRBG"], first["Q_DIRLRBG"]) == (1, 0xFFFFFF, 2)
    assert (second["NID_PRVLRBG"], second["Q_DIRLRBG"]) == (NID_C << 14 | 1, 1)
    rig.rbc(45, Q_ORIENTATION=0)
    rig.stop()
    assert [rig.messages(136)[-1]["packets"][0][key] for key in ("NID_PACKET", "Q_DIRLRBG")] == [0, 0]


@pytest.mark.parametrize(
    ("q_dir", "reversed_", "level"), [(1, 0, "L0"), (0, 0, "L1"), (1, 1, "L1"), (0, 1, "L0")]
)
def test_a_packet_counts_only_for_its_direction(q_dir, reversed_, level):
    rig = Rig().start("L1")
    balises = group_of({}, {}, packets=[level_order("L0") | {"Q_DIR": q_dir}])
    rig.lay(1, *(balises[::-1] if reversed_ else balises))
    rig.run(5)
    assert rig.level == level


@pytest.mark.parametrize(("version", "mode"), [(0, "SR"), (16, "FS"), (32, "FS"), (33, "FS"), (48, "TR")])
def test_the_system_version_of_a_telegram(version, mode):
    rig = Rig().start("L1")
    rig.lay(1, telegram(1, ma(), *description(), M_VERSION=version))
    rig.run(2)
    assert rig.mode == mode


def test_a_shaped_telegram_is_read_like_its_user_bits():
    rig = Rig().start("L1")
    shaped = shape(telegram(1, ma(), *description()), long=True)
    rig.step(pb.Frame(balise={"data": shaped, "shaped_bits": 1023}))
    assert rig.mode == "FS"


# The window reaches Q_LOCACC (2 m) and the national 12 m to either side of 201 m.
@pytest.mark.parametrize(("at", "mode"), [(186.5, "TR"), (187.5, "FS"), (214.5, "FS"), (215.5, "TR")])
def test_an_announced_group_must_lie_in_its_window(at, mode):
    rig = Rig().supervise("L1", linking((200, 9, 0)))
    rig.lay_group(at, 9)
    rig.run_to(240)
    assert rig.mode == mode


@pytest.mark.parametrize(("reaction", "brakes"), [(0, {"emergency"}), (1, {"service"}), (2, set())])
def test_the_reaction_to_a_missing_group(reaction, brakes):
    rig = Rig().supervise("L1", linking((200, 9, reaction)))
    rig.run_to(240)
    assert (rig.brakes, rig.recorded(12, "NID_ERRORBG")) == (brakes, [9])


def test_two_groups_missed_in_a_row_brake_whatever_their_reaction():
    rig = Rig().supervise("L1", linking((100, 8, 2), (100, 9, 2)))
    rig.run_to(240)
    assert (rig.brakes, rig.recorded(12, "M_ERROR")) == ({"service"}, [0, 0, 7])


def test_a_group_passed_the_wrong_way_trips_and_an_unannounced_one_is_ignored():
    rig = Rig().supervise("L1", linking((100, 5, 2)))
    rig.group(level_order("L0"))
    assert rig.level == "L1"
    rig.lay(98, *group_of({}, {})[::-1])
    rig.run_to(110)
    assert rig.mode == "TR"


def test_linking_corrects_the_odometer():
    rig = Rig().supervise("L1", linking((100, 9, 2)), length=200)
    rig.lay_group(111, 9)
    rig.run_to(213)
    assert rig.mode == "FS"
    rig.run(0.5)
    assert rig.mode == "TR"


def test_national_values_lapse_in_another_country():
    rig = Rig().start("L1")
    rig.press("SPEED_INFO")
    rig.group(national(V_NVSTFF=12))
    assert rig.speeds.permitted_kmh == 60
    rig.lay(10, telegram(3, NID_C=1))
    rig.run(10)
    assert rig.speeds.permitted_kmh == 40


def test_a_virtual_cover_hides_a_balise():
    rig = Rig().start("L1")
    rig.group(packet(6, Q_VBCO=1, NID_VBCMK=3, NID_C=NID_C, T_VBC=1))
    rig.lay(10, telegram(3, {"NID_PACKET": 0, "NID_VBCMK": 3}, packet(137, Q_SRSTOP=0)))
    rig.run(30)
    assert rig.mode == "SR"


@pytest.mark.parametrize(
    ("nid_loop", "main_group", "q_sscode", "mode"),
    [(4, 9, 3, "OS"), (5, 9, 3, "TR"), (4, 8, 3, "TR"), (4, 9, 2, "TR")],
)
def test_loop_infill_counts_from_the_announced_main_group(nid_loop, main_group, q_sscode, mode):
    marker = located(134, NID_LOOP=4, D_LOOP=10, L_LOOP=100, Q_LOOPDIR=1, Q_SSCODE=3)
    rig = Rig().supervise("L1", linking((200, 9, 2)), marker, length=210)
    packets = [packet(136, Q_NEWCOUNTRY=0, NID_BG=main_group), ma(800) | {"Q_DIR": 1}, profile("OS", 100)]
    header = {"Q_UPDOWN": 1, "M_VERSION": 32, "Q_MEDIA": 1, "NID_C": NID_C, "NID_LOOP": nid_loop}
    rig.step(pb.Frame(loop={"data": encode("loop", header | {"packets": packets}), "q_sscode": q_sscode}))
    rig.lay_group(201, 9)
    rig.run_to(295)
    assert rig.mode != "OS"
    rig.run_to(296)
    assert (rig.mode, len(rig.recorded(7, "data"))) == (mode, int(q_sscode == 3))


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(
    ("first", "last", "permitted"),
    [([], [], 25), ([packet(254)], [], 25), ([], [packet(254)], 20), ([packet(254)], [packet(254)], 25)],
)
def test_of_two_duplicates_the_last_read_counts_unless_it_alone_is_a_default(way, first, last, permitted):
    rig = Rig().start("L1")
    rig.press("SPEED_INFO")
    headers = [{"N_PIG": 0, "M_DUP": 1}, {"N_PIG": 1, "M_DUP": 2}][::way]
    rig.lay(1, telegram(5, national(V_NVSTFF=4), *first, N_TOTAL=1, **headers[0]))
    rig.lay(4, telegram(5, national(V_NVSTFF=5), *last, N_TOTAL=1, **headers[1]))
    rig.run(10)
    assert (rig.speeds.permitted_kmh, bool(rig.notices)) == (permitted, bool(first and last))


def test_a_lone_duplicate_may_hold_directional_data_for_any_outside_application():
    rig = Rig().start("L1")
    outside = packet(44, q_dir=1, NID_XUSER=7, bits="1010")
    rig.lay(1, telegram(5, outside, ma(), *description(), N_TOTAL=1, M_DUP=1))
    rig.run(40)
    assert (rig.mode, rig.brakes) == ("FS", set())


def test_a_group_announced_and_passed_in_sr_is_not_missed_in_fs():
    rig = Rig().start("L1")
    rig.group(linking((100, 7, 0)))
    rig.lay_group(101, 7, ma(), *description())
    rig.run_to(200)
    assert (rig.mode, rig.recorded(12, "M_ERROR"), rig.records[-1]["L_DOUBTOVER"]) == ("FS", [], 2)


def test_linking_gives_a_single_balise_its_direction_in_sr_too():
    rig = Rig().start("L1")
    rig.group(linking((100, 7, 0)))
    rig.lay(101, telegram(7, packet(137, q_dir=1, Q_SRSTOP=0)))
    rig.run_to(110)
    assert rig.mode == "TR"


@pytest.mark.parametrize(
    ("announced", "q_dir", "mode", "errors"), [(16383, 1, "FS", []), (7, 1, "TR", []), (16383, 0, "TR", [0])]
)
def test_repositioning_needs_an_unknown_group_announced_and_the_trains_direction(
    announced, q_dir, mode, errors
):
    rig = Rig().supervise("L1", linking((100, announced, 2)), length=200)
    rig.lay_group(101, 7, located(16, q_dir=q_dir, L_SECTION=500))
    rig.run_to(300)
    assert (rig.mode, rig.recorded(12, "M_ERROR")) == (mode, errors)


@pytest.mark.parametrize(("q_scale", "length"), [(0, 2000), (2, 20)])
def test_distances_in_other_scales(q_scale, length):
    rig = Rig().start("L1")
    rig.group(ma(length) | {"Q_SCALE": q_scale}, *description())
    rig.run_to(213)
    assert rig.mode == "FS"
    rig.run(0.5)
    assert rig.mode == "TR"


# The location reference is at 4 m if the group lies reversed, else at 1 m; the front is 3 m from the antenna.
@pytest.mark.parametrize(
    ("reversed_", "cab", "expected"),
    [
        (False, pb.CAB_A, (52, 1, 1)),
        (True, pb.CAB_A, (49, 0, 0)),
        (False, pb.CAB_B, (46, 0, 1)),
        (True, pb.CAB_B, (43, 1, 0)),
    ],
)
def test_the_position_is_told_relative_to_the_groups_own_direction(reversed_, cab, expected):
    rig = Rig().start("L1")
    rig.lay(1, *group_of({}, {})[:: -1 if reversed_ else 1])
    rig.run_to(50)
    rig.stop()
    rig.inputs(cab=cab)
    rig.wait(5)
    assert tuple(rig.records[-1][name] for name in ("D_LRBG", "Q_DIRLRBG", "Q_DLRBG")) == expected


# Group 8 is expected from 187 m to 215 m, and its absence brings the service brake.
@pytest.mark.parametrize(
    ("at", "found", "errors", "used"),
    [(150, 9, [], False), (205, 9, [8], True), (205, 10, [8], False)],
)
def test_a_group_announced_for_later_counts_only_inside_the_expected_window(at, found, errors, used):
    rig = Rig().supervise("L1", linking((200, 8, 1), (10, 9, 2), (5, 10, 2)))
    rig.lay_group(at, found, level_order("L2", 900))
    rig.run_to(at + 4)
    assert (rig.recorded(12, "NID_ERRORBG"), bool(rig.brakes)) == (errors, bool(errors))
    assert ("LE12" in rig.display.symbols) == used


def test_two_missed_groups_with_another_between_them_are_not_in_a_row():
    rig = Rig().supervise("L1", linking((100, 8, 2)))
    rig.lay_group(150, 5, linking((100, 9, 2)))
    rig.run_to(300)
    assert (rig.brakes, rig.recorded(12, "M_ERROR")) == (set(), [0, 0])


@pytest.mark.parametrize(
    ("second_at", "q_dir", "between", "errors"),
    [(150, 1, False, [8]), (150, 0, False, []), (150, 1, True, []), (260, 1, False, [])],
)
def test_a_second_repositioning_group_in_the_window_brakes(second_at, q_dir, between, errors):
    rig = Rig().supervise("L1", linking((200, 16383, 2)))
    rig.lay_group(100, 7, located(16, L_SECTION=500), linking((25 if between else 400, 9, 2)))
    if between:
        rig.lay_group(125, 9)
    rig.lay_group(second_at, 8, located(16, q_dir=q_dir, L_SECTION=500))
    rig.run_to(280)
    assert (rig.recorded(12, "M_ERROR"), bool(rig.brakes)) == (errors, bool(errors))


def test_the_window_of_a_repositioning_group_opens_at_the_group_before_it():
    rig = Rig().supervise("L1", linking((200, 8, 2), (200, 16383, 2)), length=300)
    rig.lay_group(50, 8)
    rig.lay_group(100, 7, located(16, L_SECTION=900))
    rig.run_to(320)
    assert (rig.mode, rig.recorded(12, "NID_ERRORBG")) == ("TR", [8, 16383])


def test_repositioning_changes_the_section_that_the_front_end_is_in():
    rig = Rig().start("L1")
    sections = [{"L_SECTION": 100, "Q_SECTIONTIMER": 0}]
    rig.group(ma(200, sections=sections), *description(), linking((150, 16383, 2)))
    rig.lay_group(101, 7, located(16, L_SECTION=300))
    rig.run_to(402)
    assert rig.mode == "FS"
    rig.run_to(404)
    assert rig.mode == "TR"


def test_an_unreadable_group_in_a_window_brakes_and_its_link_is_missed_too():
    rig = Rig().supervise("L1", linking((100, 9, 2)))
    rig.lay(101, b"", b"")
    rig.run_to(130)
    assert (rig.brakes, rig.recorded(12, "M_ERROR")) == ({"service"}, [2, 0])


def test_an_unreadable_balise_ahead_of_a_whole_group_is_a_group_of_its_own():
    rig = Rig().supervise("L1", linking((100, 9, 0)))
    rig.lay(93, b"")
    rig.lay_group(101, 9)
    rig.run_to(130)
    assert (rig.mode, rig.brakes, rig.recorded(12, "M_ERROR")) == ("FS", {"service"}, [2])


def test_a_group_ends_at_its_last_balise_though_that_is_unreadable():
    rig = Rig().start("L1")
    rig.lay(1, telegram(5, ma(), *description(), N_TOTAL=1, M_DUP=1), b"")
    rig.run(4)
    assert rig.mode == "FS"


def test_a_shorter_ma_deletes_an_older_text_beyond_it_but_not_its_own():
    rig = Rig().supervise("L1", text(D_TEXTDISPLAY=300, X_TEXT=list(b"old")))
    rig.group(ma(100), text(D_TEXTDISPLAY=300, X_TEXT=list(b"new")))
    rig.group(ma(1000), *description())
    rig.run_to(350)
    assert rig.display.texts == ["new"]


@pytest.mark.parametrize(("gap", "mode"), [(12, "FS"), (20, "SR")])
def test_a_balise_too_far_from_the_one_before_counts_as_missed(gap, mode):
    rig = Rig().start("L1")
    first, *rest = group_of({}, {}, {}, packets=(ma(), *description()))
    rig.lay(1, first)
    rig.lay(1 + gap, *rest)
    rig.run(40)
    assert rig.mode == mode
