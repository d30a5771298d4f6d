"""Whatever RBCs and infill units say, in whatever order, the sessions stay in order."""

import random

import pytest

from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import encode
from tests.evc.rig import NID_C, NUMBER, Rig, level_order, located, packet

RBCS, UNITS = (1, 2, 3), (70, 71, 72)
R = pb.Radio


class Parties:
    """Answers calls and the messages that open and close a session, most of the time."""

    def __init__(self, rig, chance):
        self.rig, self.chance, self.read, self.up = rig, chance, len(rig.log), {1}

    def link(self, nid, event, **fields):
        self.rig.step(pb.Frame(radio=R(event=event, nid_c=NID_C, nid_rbc=nid, **fields)))

    def say(self, nid, number, *packets, **fields):
        header = {"NID_MESSAGE": number, "T_TRAIN": self.rig.now // 10, "M_ACK": 0, "NID_LRBG": self.rig.lrbg}
        self.link(nid, R.EVENT_DATA, data=encode("radio", header | fields | {"packets": list(packets)}))

    def answer(self):
        while self.read < len(self.rig.log):
            radio = self.rig.log[self.read][1].radio
            self.read += 1
            if radio.event == R.EVENT_CONNECT:
                assert radio.nid_rbc not in self.up, "a second connection with one party"
                self.up.add(radio.nid_rbc)
                self.link(radio.nid_rbc, R.EVENT_CONNECTED)
            elif radio.event == R.EVENT_DISCONNECT:
                self.up.discard(radio.nid_rbc)
            elif radio.data[:1] == bytes([155]):
                self.say(radio.nid_rbc, 32, M_VERSION=32)
            elif radio.data[:1] == bytes([156]) and self.chance.random() < 0.8:
                self.say(radio.nid_rbc, 39)

    def order(self):
        pick = self.chance.choice
        rbc = {"NID_C": NID_C, "NID_RBC": pick(RBCS), "NID_RADIO": NUMBER, "Q_SLEEPSESSION": 0}
        unit = {"NID_C": NID_C, "NID_RIU": pick(UNITS), "NID_RADIO": NUMBER, "Q_RIU": pick((0, 1, 1))}
        return pick(
            [
                *2 * [located(131, D_RBCTR=pick((0, 40, 300)), **rbc)],
                packet(42, Q_RBC=pick((0, 1)), **rbc),
                located(133, D_INFILL=pick((0, 20)), NID_C_2=NID_C, NID_BG=self.rig.groups + 2, **unit),
                packet(143, **unit),
            ]
        )

    def stir(self):
        chance, speaker = self.chance.random(), self.chance.choice([*sorted(self.up), 1])
        if chance < 0.35:
            self.rig.group(self.order())
        elif chance < 0.6:
            self.say(speaker, 24, self.order())
        elif chance < 0.7:
            self.up.discard(speaker)
            self.link(speaker, R.EVENT_LOST)
        elif chance < 0.73:
            self.rig.group(level_order(self.chance.choice(("L1", "L2"))))
        else:
            self.rig.run(self.chance.choice((10, 120)), 70)
        self.answer()


@pytest.mark.parametrize("sessions", [1, 2])
@pytest.mark.parametrize("seed", range(6))
def test_no_party_is_called_twice_and_no_more_sessions_are_open_than_the_device_holds(seed, sessions):
    rig = Rig(radio_sessions=sessions).start("L2")
    parties = Parties(rig, random.Random(seed))
    if seed % 2:
        rig.group(level_order("L1"))
    for _ in range(40):
        parties.stir()
        evc = rig.evc
        assert sum(one.open for one in (evc.session, evc.second_session, *evc.infill_sessions)) <= sessions
        assert (evc.session.role, evc.second_session.role) == ("supervising", "second")
