"""Train data from other sources than the driver (SUBSET-026 5.17), and what a change brings (3.18.3)."""

import pytest

from etcs_proto.v1 import node_pb2 as pb
from tests.evc.rig import D, Rig, description, level_order, ma, packet, session_order


def lengths(rig):
    return rig.recorded(2, "L_TRAIN")[1:]


def test_a_change_of_axle_load_at_standstill_cuts_the_authority_back_to_the_train():
    rig = Rig().supervise("L1")
    rig.stop()
    rig.inputs(train_data={"m_axleloadcat": 7})
    assert (rig.brakes, rig.recorded(2, "M_AXLELOADCAT")[-1]) == (set(), 7)
    rig.run(30)
    assert rig.mode == "TR"


@pytest.mark.parametrize(("buffered", "brakes"), [(False, set()), (True, {"service"})])
def test_in_sr_it_stops_the_train_only_for_an_authority_that_waits_for_the_border(buffered, brakes):
    rig = Rig().start("L1")
    rig.group(session_order(), level_order("L2", 500))
    rig.open_session()
    rig.acknowledge_train_data()
    if buffered:
        rig.rbc(3, ma(number=15), *description())
    rig.inputs(train_data={"m_axleloadcat": 7})
    assert rig.brakes == brakes


def test_a_validation_waits_for_the_end_of_a_trip_and_cannot_be_put_off():
    rig = Rig().start("L1")
    rig.group(packet(137, Q_SRSTOP=0))
    rig.stop()
    rig.inputs(train_data={"length_m": 150, "needs_validation": True})
    rig.acknowledge("MO05")
    rig.press("START")
    assert rig.display.window == D.WINDOW_NONE
    rig.acknowledge("MO10")
    assert (rig.display.window, list(rig.display.enabled)) == (D.WINDOW_TRAIN_DATA, [pb.BUTTON_ISOLATE])
    assert lengths(rig) == []
    rig.enter(revalidate=True)
    assert (rig.display.window, lengths(rig)) == (D.WINDOW_NONE, [150])


def test_a_change_without_valid_train_data_is_proposed_at_the_next_entry():
    rig = Rig().start("L1")
    rig.inputs(cab=pb.CAB_NONE)
    rig.inputs(train_data={"length_m": 150})
    rig.inputs(cab=pb.CAB_A)
    rig.enter(revalidate=True)
    rig.enter(revalidate=True)
    rig.press("TRAIN_DATA")
    assert lengths(rig) == []
    rig.enter(revalidate=True)
    assert lengths(rig) == [150]


@pytest.mark.parametrize("items", [{"length_m": 5000}, {"length_m": 100}, {"needs_validation": True}])
def test_an_input_that_is_out_of_range_or_changes_nothing_is_ignored(items):
    rig = Rig().start("L1")
    rig.inputs(train_data=items)
    assert (lengths(rig), rig.notices) == ([], set())


def test_behind_a_train_that_grows_the_track_is_no_longer_described():
    rig = Rig().supervise("L1")
    rig.run(300)
    assert rig.notices == set()
    rig.inputs(train_data={"length_m": 150})
    rig.run(49)
    assert "ENTERING_FS" in rig.notices
    rig.run(2)
    assert "ENTERING_FS" not in rig.notices
