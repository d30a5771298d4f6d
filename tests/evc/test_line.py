"""Track conditions, level crossings, route suitability and the track kilometre."""

import pytest

from etcs_proto.v1 import node_pb2 as pb
from tests.evc.rig import Rig, located


def conditions(*areas):
    entries = [dict(zip(("D_TRACKCOND", "L_TRACKCOND", "M_TRACKCOND"), area, strict=True)) for area in areas]
    return located(68, Q_TRACKINIT=0, conditions=entries)


def orders(rig):
    return {symbol for symbol in rig.display.symbols if symbol[:2] in ("TC", "LX")}


@pytest.mark.parametrize(
    ("kind", "command"),
    [
        (5, "air_flaps"),
        (6, "regenerative_brake"),
        (7, "eddy_current_service_brake"),
        (8, "magnetic_shoe_brake"),
        (10, "eddy_current_emergency_brake"),
    ],
)
def test_the_train_is_commanded_from_before_the_area_until_its_rear_has_left(kind, command):
    rig = Rig().supervise("L1", conditions((300, 20, kind)))
    given = []
    for metres in (100, 280, 400, 900):
        rig.run_to(metres, kmh=36)
        given.append([field.name for field, _ in rig.commands.ListFields()])
    assert given == [[], [command], [command], []]


def test_an_area_that_is_repeated_or_continued_is_not_left_in_between():
    rig = Rig().supervise("L2", conditions((50, 100, 3)))
    rig.run_to(100)
    rig.rbc(24, conditions((50, 100, 3), (100, 100, 3)))
    for metres in range(110, 240, 10):
        rig.run_to(metres)
        assert orders(rig) == {"TC01"}


def test_an_area_that_the_train_has_cleared_is_not_shown_when_it_comes_again():
    rig = Rig().supervise("L2")
    rig.run_to(700, kmh=72)
    rig.rbc(24, conditions((50, 100, 3)))
    assert orders(rig) == set()


def test_a_fourth_symbol_waits_for_a_place():
    rig = Rig().supervise("L1", conditions((0, 40, 2), (0, 900, 3), (0, 900, 5), (0, 900, 6)))
    assert orders(rig) == {"TC35", "TC01", "TC19"}
    rig.run_to(60)
    assert orders(rig) == {"TC01", "TC19", "TC17"}


def test_a_crossing_that_is_repeated_after_the_stop_needs_no_second_one():
    crossing = located(88, NID_LX=1, D_LX=150, L_LX=20, Q_LXSTATUS=1, V_LX=4, Q_STOPLX=1, L_STOPLX=140)
    rig = Rig().supervise("L2", crossing)
    rig.run_to(30)
    rig.stop()
    rig.run_to(160)
    rig.rbc(24, crossing)
    assert (rig.mode, rig.brakes, rig.speeds.permitted_kmh, orders(rig)) == ("FS", set(), 20, {"LX01"})


def test_a_crossing_that_is_overrun_without_the_stop_trips_the_train():
    crossing = located(88, NID_LX=1, D_LX=150, L_LX=20, Q_LXSTATUS=1, V_LX=4, Q_STOPLX=1, L_STOPLX=10)
    rig = Rig().supervise("L2", crossing)
    rig.run_to(140)
    assert rig.mode == "FS"
    rig.run_to(200)
    assert rig.mode == "TR"


@pytest.mark.parametrize(
    ("system", "suits"),
    [
        ({"M_VOLTAGE": 2, "NID_CTRACTION": 5}, True),
        ({"M_VOLTAGE": 2, "NID_CTRACTION": 6}, False),
        ({"M_VOLTAGE": 1, "NID_CTRACTION": 5}, False),
        ({"M_VOLTAGE": 0}, False),
    ],
)
def test_the_route_needs_one_of_the_vehicles_traction_systems(system, suits):
    route = located(70, Q_TRACKINIT=0, suitabilities=[{"D_SUITABILITY": 900, "Q_SUITABILITY": 2, **system}])
    rig = Rig(vehicle={"tractions": [{"m_voltage": 2, "nid_ctraction": 5}]}).supervise("L1", route)
    assert ("UNSUITABLE_TRACTION" not in rig.notices) == suits


def test_the_track_kilometre_starts_at_a_group_that_was_announced():
    entry = {"Q_NEWCOUNTRY": 0, "NID_BG": 77, "D_POSOFF": 10, "Q_MPOSITION": 1, "M_POSITION": 5000}
    rig = Rig().supervise("L1", located(79, positions=[entry]))
    rig.lay_group(100, 77)
    rig.run_to(90)
    assert pb.BUTTON_GEOGRAPHICAL_POSITION not in rig.display.enabled
    rig.run_to(200)
    rig.press("GEOGRAPHICAL_POSITION")
    front_m = (rig.antenna_mm + rig.evc.config.antenna_offset_mm) / 1000
    assert rig.speeds.geographical_position_m == pytest.approx(5000 + front_m - 110, abs=1)
