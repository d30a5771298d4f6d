"""Seeded random sessions: nothing crashes the kernel, and extra idle cycles change nothing."""

import random

import pytest

from etcs_evc import Parts
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import WireError, decode, encode
from etcs_wire.tables import etcs, etcs_v1, etcs_variables
from tests.evc import rig as r
from tests.wire.strategies import random_record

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


@pytest.mark.parametrize("seed", range(15))
def test_the_outputs_do_not_depend_on_idle_cycles(seed):
    assert play(seed) == play(seed, eager=True)


class Redrawing(Parts().display):
    def update(self, *, stirred):
        super().update(stirred=True)


@pytest.mark.parametrize("seed", range(15, 25))
def test_the_display_misses_no_change_by_being_lazy(seed):
    assert play(seed) == play(seed, parts=Parts(display=Redrawing))


def any_packet(dice, number, version):
    """A packet of random values, none of them spare if a few draws allow."""
    tables = (
        (etcs_v1.TO_TRAIN, etcs_v1.VARIABLES) if version == 16 else (etcs.TO_TRAIN, etcs_variables.VARIABLES)
    )
    for _ in range(20):
        body = random_record(tables[0][number].body, tables[1], dice)
        packet = {"NID_PACKET": number} | body if number in (0, 200) else r.packet(number) | body
        try:
            decode("balise", r.telegram(1, packet, M_VERSION=version), strict=True)
        except WireError:
            continue
        return [packet]
    return []


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(
    ("version", "numbers"), [(16, etcs_v1.TO_TRAIN), (32, etcs.TO_TRAIN), (33, etcs.TO_TRAIN)]
)
def test_every_packet_of_the_language_is_taken_and_recorded(seed, version, numbers):
    dice = random.Random(seed)
    rig, sent = None, 0
    for number in dice.sample(sorted(numbers), len(numbers)):
        if rig is None or rig.mode != "FS":
            rig, sent = r.Rig().supervise(("L1", "L2")[seed % 2]), 2
        packets = any_packet(dice, number, version)
        if rig.level == "L2" and version == 32 and number:
            rig.rbc(24, *packets)
        rig.step(pb.Frame(balise={"data": r.telegram(number, *packets, M_VERSION=version)}))
        rig.run(1)
        sent += 1
        assert len(rig.recorded(6, "data")) == sent


def test_packet_44_reaches_the_stm_function_with_the_odometer_reading_of_its_group():
    forwarded = []

    class Listening(Parts().stm):
        def airgap_data(self, packet, odometer_mm):
            forwarded.append((packet["bits"], odometer_mm))

    rig = r.Rig(Parts(stm=Listening)).start("L2")
    rig.run(10)
    rig.group(r.packet(44, NID_XUSER=102, NID_NTC=20, bits="01"))
    rig.run(30)
    rig.rbc(24, r.packet(44, NID_XUSER=102, NID_NTC=20, bits="10"))
    assert forwarded == [("01", 11_000), ("10", 11_000)]
