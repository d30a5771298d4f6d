"""When stored data is replaced or deleted outside a change of mode (A.3.4 and its like)."""

import pytest

from etcs_proto.v1 import node_pb2 as pb
from tests.evc.rig import (
    NID_C,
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


def stop_at(rig, metres):
    rig.rbc(15, NID_EM=2, Q_SCALE=1, D_REF=0, Q_DIR=1, D_EMERGENCYSTOP=metres)


def extend(rig):
    rig.rbc(18, NID_EM=2)
    rig.rbc(3, ma(number=15), *description())


@pytest.mark.parametrize(("stop", "texts"), [(90, []), (110, ["Ems"])])
def test_a_shortening_deletes_a_text_that_starts_beyond_it(stop, texts):
    rig = Rig().supervise("L2", text(D_TEXTDISPLAY=100))
    stop_at(rig, stop)
    extend(rig)
    rig.run_to(120)
    assert list(rig.display.texts) == texts


@pytest.mark.parametrize(("stop", "permitted"), [(40, False), (100, False), (150, True)])
def test_a_shortening_cuts_the_reversing_area(stop, permitted):
    area = located(138, D_STARTREVERSE=50, L_REVERSEAREA=200), located(139, D_REVERSE=500, V_REVERSE=6)
    rig = Rig().supervise("L2", *area)
    stop_at(rig, stop)
    extend(rig)
    rig.run_to(120)
    rig.stop()
    assert ("ST06" in rig.display.symbols) == permitted


@pytest.mark.parametrize(("stop", "mode"), [(400, "SH"), (2500, "TR")])
def test_a_shortening_deletes_the_list_of_groups_for_shunting(stop, mode):
    rig = Rig().supervise("L2", profile("SH", 100), packet(49, groups=[]))
    stop_at(rig, stop)
    rig.run_to(100)
    rig.acknowledge("MO02")
    rig.group()
    assert rig.mode == mode


def test_shunting_selected_by_the_driver_drops_the_list_of_a_profile_ahead():
    rig = Rig().supervise("L1", profile("SH", 1000), packet(49, groups=[]))
    rig.stop()
    rig.press("SHUNTING")
    rig.group()
    assert rig.mode == "SH"


def test_a_stop_beyond_the_end_of_authority_leaves_its_timer_running():
    rig = Rig().supervise("L2")
    fields = {"Q_ENDTIMER": 1, "T_ENDTIMER": 10, "D_ENDTIMERSTARTLOC": 200}
    rig.rbc(3, ma(300, 15, Q_DANGERPOINT=1, D_DP=100, V_RELEASEDP=127, **fields))
    stop_at(rig, 350)
    rig.run_to(250)
    assert (rig.messages(147)[0]["Q_EMERGENCYSTOP"], rig.mode) == (1, "TR")


@pytest.mark.parametrize(("received_at", "answer", "mode"), [(20, 0, "TR"), (80, 3, "FS")])
def test_a_buffered_stop_is_judged_by_where_the_train_was_when_it_came(received_at, answer, mode):
    rig = Rig().supervise("L1", session_order(), level_order("L2", 150))
    rig.open_session()
    rig.acknowledge_train_data()
    rig.run_to(received_at)
    stop_at(rig, 50)
    rig.run_to(160)
    assert (rig.level, rig.messages(147)[0]["Q_EMERGENCYSTOP"], rig.mode) == ("L2", answer, mode)


@pytest.mark.parametrize(("ended", "permitted"), [(False, 120), (True, 40)])
def test_the_inhibition_of_tsrs_ends_with_the_session(ended, permitted):
    rig = Rig().supervise("L2", packet(64))
    if ended:
        rig.rbc(24, session_order(0))
        rig.rbc(39)
    rig.group(located(65, NID_TSR=1, D_TSR=0, L_TSR=500, Q_FRONT=1, V_TSR=8))
    assert rig.speeds.permitted_kmh == permitted


@pytest.mark.parametrize("allowed", [0, 1])
def test_the_drivers_slippery_rail_lasts_as_long_as_the_national_values_allow_it(allowed):
    rig = Rig().start("L1")
    rig.group(national(Q_NVDRIVER_ADHES=1))
    rig.enter(slippery=True)
    rig.group(national(Q_NVDRIVER_ADHES=allowed))
    assert ("ST02" in rig.display.symbols) == bool(allowed)


def test_closing_the_desk_in_start_of_mission_resets_the_adhesion():
    rig = Rig().prepare("L1")
    rig.group(national(Q_NVDRIVER_ADHES=1, D_NVROLL=32767))
    rig.stop()
    rig.enter(slippery=True)
    assert "ST02" in rig.display.symbols
    rig.inputs(cab=pb.CAB_NONE)
    rig.inputs(cab=pb.CAB_A)
    assert "ST02" not in rig.display.symbols


@pytest.mark.parametrize(("country", "mode"), [(NID_C, "SR"), (NID_C + 1, "TR")])
def test_a_virtual_cover_lapses_in_another_country(country, mode):
    rig = Rig().start("L1")
    rig.group(packet(6, Q_VBCO=1, NID_VBCMK=9, NID_C=NID_C, T_VBC=1))
    rig.lay(20, telegram(7, NID_C=country))
    rig.lay(40, telegram(8, {"NID_PACKET": 0, "NID_VBCMK": 9}, packet(137, Q_SRSTOP=0)))
    rig.run_to(50)
    assert rig.mode == mode
