"""Level transitions and their acknowledgement (5.10)."""

from dataclasses import replace

import pytest

from etcs_evc import Parts
from etcs_proto.v1 import node_pb2 as pb
from tests.evc.rig import (
    ANTENNA_M,
    Rig,
    description,
    level_entry,
    level_order,
    located,
    ma,
    national,
    packet,
    telegram,
)

# 5.10.4.4, restated: the request's symbol for each transition that has one.
REQUESTS = {
    **{(old, "L0"): "LE07" for old in ("L1", "L2", "L3", "LNTC 20")},
    **{(old, "LNTC 22"): "LE09" for old in ("L0", "L1", "L2", "L3", "LNTC 20")},
    ("LNTC 20", "L1"): "LE11",
    ("LNTC 20", "L2"): "LE13",
    ("LNTC 20", "L3"): "LE15",
}


def standing_by(level):
    """In SB, free to move, in a level that an order has given."""
    rig = Rig().prepare("L1")
    rig.lay(1, telegram(99, national(D_NVROLL=32767), level_order(level)))
    rig.run(2)
    if rig.display.awaiting_ack:
        rig.acknowledge(rig.display.awaiting_ack)
    return rig


@pytest.mark.parametrize("old", ["L0", "L1", "L2", "L3", "LNTC 20"])
@pytest.mark.parametrize("new", ["L0", "L1", "L2", "L3", "LNTC 20", "LNTC 22"])
def test_which_transitions_are_acknowledged(old, new):
    rig = standing_by(old)
    rig.group(level_order(new))
    expected = "" if old == new else REQUESTS.get((old, new.replace("20", "22")), "")
    assert (rig.mode, rig.level, rig.display.awaiting_ack) == ("SB", new.split()[0], expected)


def test_the_window_opens_at_the_max_safe_front_and_the_level_changes_at_the_estimated_one():
    rig = Rig().supervise("L1")
    border = rig.group(level_order("L0", 300, 100)) + 300
    window = border - 100 - 12 - ANTENNA_M
    rig.run_to(window - 1)
    assert "LE06" in rig.display.symbols and not rig.display.awaiting_ack
    rig.run_to(window)
    assert "LE07" in rig.display.symbols and "LE06" not in rig.display.symbols
    rig.acknowledge("LE07")
    assert "LE06" in rig.display.symbols and rig.recorded(11, "M_DRIVERACTIONS")[-1] == 6
    rig.run_to(border - ANTENNA_M - 0.5)
    assert rig.level == "L1"
    rig.run(0.5)
    assert (rig.level, rig.mode) == ("L0", "UN")
    rig.group(level_order("L0"))
    rig.wait(10)
    assert (list(rig.display.symbols), rig.brakes) == (["LE01", "MO16"], set())


@pytest.mark.parametrize(
    ("config", "failed", "brakes"),
    [
        ({}, False, {"service"}),
        ({}, True, {"service", "emergency"}),
        ({"no_service_brake": True}, False, {"emergency"}),
    ],
)
def test_an_acknowledgement_5_s_late_brakes_until_it_is_given(config, failed, brakes):
    rig = Rig(**config).start("L1")
    rig.inputs(service_brake_failed=failed)
    rig.group(level_order("L0"))
    rig.stop()
    rig.wait(4.8)
    assert rig.brakes == set()
    rig.wait(0.1)
    assert rig.brakes == brakes and "ST01" in rig.display.symbols
    rig.acknowledge("LE07")
    assert rig.brakes == set() and "ST01" not in rig.display.symbols
    assert rig.recorded(4, "M_BRAKE_COMMAND_STATE") == ([1, 0] if "service" in brakes else [])


def test_a_part_can_be_swapped_from_outside():
    parts = Parts()
    rig = Rig(replace(parts, fixed=replace(parts.fixed, level_ack_ms=3000))).start("L1")
    rig.group(level_order("L0"))
    rig.wait(3)
    assert rig.brakes == {"service"}


def test_a_non_leading_engine_is_not_asked():
    rig = Rig().prepare("L1")
    rig.inputs(non_leading=True)
    rig.press("NON_LEADING")
    rig.group(level_order("L0"))
    rig.wait(6)
    assert (rig.level, rig.mode, rig.display.awaiting_ack, rig.brakes) == ("L0", "NL", "", set())


def in_national_mode():
    rig = Rig().start("L0")
    rig.group(level_order("LNTC 20"))
    rig.acknowledge("LE09")
    assert (rig.mode, rig.display.level_ntc) == ("SN", 20)
    return rig


def test_ntc_to_level_2_without_an_authority_gives_trip_and_the_emergency_brake():
    rig = in_national_mode()
    rig.group(level_order("L2"))
    assert (rig.level, rig.mode, rig.brakes) == ("L2", "TR", {"emergency"})
    assert rig.notices == {"NO_MA_AT_LEVEL_TRANSITION"}


def test_override_outranks_the_trip_at_the_border():
    rig = in_national_mode()
    rig.stop()
    rig.press("OVERRIDE")
    rig.group(level_order("L1"))
    assert (rig.mode, rig.display.awaiting_ack) == ("SR", "LE11")


def test_requests_come_one_at_a_time_with_a_second_between_them():
    rig = Rig().start("L1")
    rig.group(packet(137, Q_SRSTOP=0))
    rig.group(level_order("L0"))
    rig.stop()
    rig.acknowledge("LE07")
    rig.wait(0.9)
    assert rig.display.awaiting_ack == ""
    rig.wait(0.1)
    rig.acknowledge("MO05")
    assert (rig.mode, rig.brakes) == ("UN", set())


def test_the_first_available_level_is_taken_and_the_list_binds_the_driver():
    rig = Rig().start("L1")
    levels = [level_entry(level) | {"L_ACKLEVELTR": 0} for level in ("LNTC 20", "L3", "L1")]
    rig.group(located(41, D_LEVELTR=32767, levels=levels))
    rig.stop()
    rig.press("LEVEL")
    assert rig.level == "L3"
    assert [each.level for each in rig.display.offered_levels] == [pb.LEVEL_LNTC, pb.LEVEL_L3, pb.LEVEL_L1]


@pytest.mark.parametrize(("listed", "level"), [(("L2", "L1"), "L1"), (("L2", "L3"), "L2")])
def test_a_conditional_order_changes_only_a_level_that_it_does_not_list(listed, level):
    rig = Rig().start("L1")
    rig.group(packet(46, levels=[level_entry(each) for each in listed]))
    assert rig.level == level


@pytest.mark.parametrize(("later", "mode"), [("L1", "FS"), ("L2", "TR")])
def test_the_buffer_survives_only_a_new_order_for_the_same_level(later, mode):
    rig = Rig().start("L0")
    rig.group(level_order("L1", 500), ma(), *description())
    rig.group(level_order(later, 400))
    assert rig.mode == "UN"
    rig.group(level_order("L1"))
    assert rig.mode == mode


@pytest.mark.parametrize(("more", "mode"), [(2, "FS"), (3, "TR")])
def test_the_buffer_holds_three_sets(more, mode):
    rig = Rig().start("L0")
    rig.group(level_order("L1", 500), ma(), *description())
    for _ in range(more):
        rig.group(*description())
    rig.group(level_order("L1"))
    assert rig.mode == mode


def test_leaving_level_2_is_reported_by_the_rear_and_the_session_ends_unasked():
    rig = Rig().supervise("L2")
    border = rig.group(level_order("L1"))
    rig.run_to(border + 100 + 12 - ANTENNA_M)
    reports = len(rig.messages(136))
    rig.run(1)
    assert len(rig.messages(136)) == reports + 1
    rig.wait(61)
    assert (len(rig.messages(136)), len(rig.messages(156)), rig.mode) == (reports + 4, 1, "FS")
