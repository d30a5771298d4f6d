"""Seeded random sessions: nothing crashes the kernel, and extra idle cycles change nothing."""

import random

import pytest

from etcs_evc import Parts
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import encode
from tests.evc import rig as r

LEVELS = ("L0", "L1", "L2", "L3", "LNTC 20")
RADIO = {
    2: {"Q_SCALE": 1, "D_SR": 100},
    15: {"NID_EM": 1, "Q_SCALE": 1, "D_REF": 0, "Q_DIR": 2, "D_EMERGENCYSTOP": 90},
    32: {"M_VERSION": 32},
    45: {"Q_ORIENTATION": 1},
    **{number: {"NID_EM": 1} for number in (16, 18)},
    **{number: {"T_TRAIN_2": 0} for number in (8, 27, 28)},
    **{number: {} for number in (3, 6, 9, 24, 38, 39, 40, 41, 43)},
}


def some_packets(dice, number):
    def metres():
        return dice.choice((0, 5, 30, 200))

    timers = {
        "Q_SECTIONTIMER": 1,
        "T_SECTIONTIMER": 9,
        "D_SECTIONTIMERSTOPLOC": metres(),
        "V_LOA": 4,
        "T_LOA": 5,
    }
    timers |= {"Q_OVERLAP": 1, "D_STARTOL": metres(), "T_OL": 3, "D_OL": 10, "V_RELEASEOL": 127}
    optional = [
        r.profile(dice.choice(("OS", "LS", "SH")), metres(), metres(), metres()),
        r.level_order(dice.choice(LEVELS), dice.choice((r.NOW, metres())), metres()),
        r.linking((metres(), dice.randrange(9), dice.randrange(3))),
        r.session_order(dice.randrange(2)),
        r.located(58, T_CYCLOC=3, D_CYCLOC=metres(), M_LOC=1, locations=[]),
        r.national(D_NVROLL=32767, T_NVCONTACT=dice.choice((4, 255)), M_NVCONTACT=dice.randrange(3)),
    ]
    authority = [r.ma(300, number, **dice.choice(({}, timers))), *r.description()]
    return authority * dice.randrange(2) + dice.sample(optional, dice.randrange(2))


def damaged(dice, data):
    data = bytearray(data)
    for _ in range(dice.choice((0, 0, 0, 1, 2))):
        data[dice.randrange(len(data))] ^= 1 << dice.randrange(8)
    return bytes(data)


def act(rig, dice):
    match dice.randrange(14):
        case 0:
            rig.wait(dice.choice((0.3, 2, 7, 20)))
        case 1:
            rig.run(dice.choice((1, 20, 60, -3)), 28)
        case 2:
            rig.stop()
        case 3 | 4:
            data = damaged(dice, r.telegram(dice.randrange(9), *some_packets(dice, 12)))
            rig.step(pb.Frame(balise={"data": data}), pb.Frame(loop={"data": data}))
        case 5 | 6:
            number = dice.choice((3, 24, *RADIO))
            header = {"NID_MESSAGE": number, "T_TRAIN": rig.now // 10, "M_ACK": 1, "NID_LRBG": rig.lrbg}
            packets = some_packets(dice, 15) if number in (3, 9, 24) else []
            data = encode("radio", header | RADIO[number] | {"packets": packets})
            rig.link(pb.Radio.EVENT_DATA, data=damaged(dice, data))
        case 7:
            rig.link(dice.choice((1, 2, 2, 2, 4, 5, 9)))
        case 8 | 9:
            rig.enter(acknowledge=rig.display.awaiting_ack)
            rig.enter(press=dice.randrange(pb.BUTTON_ISOLATE))
        case 10 | 11:
            rig.enter(driver_id="x")
            rig.enter(level={"level": dice.randrange(7), "nid_ntc": 20})
            rig.enter(rbc_contact={"nid_c": r.NID_C, "nid_rbc": 1})
            rig.enter(train_data=r.TRAIN)
            rig.enter(running_number=dice.randrange(10**9))
        case 12:
            name = dice.choice(("cab", "direction", "sleeping", "non_leading", "passive_shunting"))
            rig.inputs(
                **{name: dice.choice((0, 1, 1, 2)) if name in ("cab", "direction") else dice.random() < 0.5}
            )
        case _:
            junk = dice.randbytes(dice.choice((0, 3, 50, 3000)))
            rig.step(pb.Frame(power={"on": dice.random() < 0.9}), pb.Frame())
            rig.step(pb.Frame(balise={"data": junk, "shaped_bits": dice.choice((0, 7, 341))}))
            rig.link(pb.Radio.EVENT_DATA, data=junk)


def play(seed, **options):
    dice = random.Random(seed)
    rig = r.Rig(installed_stms=[20], **options).supervise(dice.choice(("L1", "L2")))
    for _ in range(60):
        act(rig, dice)
    return rig.log


@pytest.mark.parametrize("seed", range(40))
def test_the_outputs_do_not_depend_on_idle_cycles(seed):
    assert play(seed) == play(seed, eager=True)


class Redrawing(Parts().display):
    def update(self, *, stirred):
        super().update(stirred=True)


@pytest.mark.parametrize("seed", range(40, 60))
def test_the_display_misses_no_change_by_being_lazy(seed):
    assert play(seed) == play(seed, parts=Parts(display=Redrawing))
