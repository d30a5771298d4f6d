"""What is rejected for its medium, or by an exception of SUBSET-026 4.8.3."""

import pytest

from tests.evc.rig import Rig, description, level_entry, level_order, ma, packet

DANGER = packet(132, Q_ASPECT=0)


def conditional(*levels):
    return packet(46, levels=[level_entry(level) for level in levels])


@pytest.mark.parametrize(("number", "mode"), [(12, "FS"), (15, "SR")])
def test_a_balise_gives_only_the_authority_of_level_1(number, mode):
    rig = Rig().start("L1")
    rig.group(ma(number=number), *description())
    assert (rig.mode, rig.brakes) == (mode, set())


@pytest.mark.parametrize(("message", "number", "mode"), [(3, 15, "FS"), (24, 12, "SR"), (24, 15, "SR")])
def test_the_rbc_gives_only_packet_15_and_only_in_its_messages(message, number, mode):
    rig = Rig().start("L2")
    rig.group()
    rig.rbc(message, ma(number=number), *description())
    assert rig.mode == mode


@pytest.mark.parametrize(
    ("orders", "mode"),
    [
        ([level_order("L1")], "TR"),
        ([level_order("L1", 100)], "SH"),
        ([conditional("L1")], "TR"),
        ([conditional("L1", "L0")], "SH"),
        ([conditional("L1"), level_order("L1", 100)], "SH"),
    ],
)
def test_in_level_0_danger_for_shunting_needs_an_order_that_leads_to_etcs_at_once(orders, mode):
    rig = Rig().start("L0")
    rig.press("SHUNTING")
    rig.group(*orders, DANGER)
    assert rig.mode == mode
