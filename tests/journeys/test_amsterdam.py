"""A real level 2 line, Amsterdam to Utrecht, as a recorder and its engineering data give it.

The data has no licence, so the line is built from ../shared at each run. It was typed in by hand, and
`REPAIRS` lists every change to it. Besides, each message gets a time stamp, and the RBC sends the empty
messages that the source leaves out.
"""

import json
from pathlib import Path

import pytest

from etcs_orchestrator.scenario.catalogue import parse_scenario
from etcs_orchestrator.scenario.profile import DeviceProfile
from etcs_wire import decode, encode
from tests.engine.harness import execute, trace_of

SOURCE = Path(__file__).parents[3] / "shared/journeys/amsterdam-utrecht/journey.json"
pytestmark = pytest.mark.skipif(not SOURCE.exists(), reason="../shared/journeys is absent")

RBC = "426/1"
#: Metres to add. Group 352 has another kilometre origin; all linking puts the others elsewhere.
MOVED = {352: -104775, 397: -18, 403: 90, 438: 31}
REPAIRS = """
group 352 is moved by -104775 m
group 397 is moved by -18 m
group 403 is moved by 90 m
group 438 is moved by 31 m
group 353: NID_RADIO 500 is coded as digits
group 354: NID_RADIO 500 is coded as digits
group 355: NID_RADIO 500 is coded as digits
after 353: message 32 answers the train, wherever it then is
after 353: message 8 answers the train, wherever it then is
after 354: the link to 360 is turned round
after 351: the link to 360 is turned round
after 362: Q_DIR is turned the way of the train
after 362: the link to 368 is one to 366
after 362: the link to 367 is 152 m too long
after 364: an MA is message 3, not 24
after 364: Q_DIR is turned the way of the train
after 364: a link to group 0 is dropped
after 364: the link to 368 is turned round
after 364: the link to 369 is turned round
after 364: the link to 389 is turned round
after 371: a link to group 0 is dropped
after 371: the link to 389 is turned round
after 371: the link to 397 is turned round
after 371: the link to 398 is turned round
after 383: Q_DIR is turned the way of the train
after 383: the link to 384 is turned round
after 383: the link to 389 is turned round
after 383: the link to 397 is turned round
after 385: the link to 389 is turned round
after 390: Q_DIR is turned the way of the train
after 400: Q_DIR is turned the way of the train
after 417: Q_DIR is turned the way of the train
after 427: Q_DIR is turned the way of the train
after 432: Q_DIR is turned the way of the train
after 432: the link to 434 is turned round
"""


class Data:
    """The line, repaired. Each message is named by the group that it follows."""

    def __init__(self):
        self.source = json.loads(SOURCE.read_text())
        self.repairs = [f"group {nid_bg} is moved by {metres} m" for nid_bg, metres in MOVED.items()]
        groups = self.source["groups"]
        self.at = {one["nid_bg"]: one["position_m"] + MOVED.get(one["nid_bg"], 0) for one in groups}
        # The telegrams are listed in the order passed.
        self.nominal = {one["nid_bg"]: self._numbers(one) == [0, 1] for one in groups}
        self.groups = [self._group(one) for one in groups]
        self.radio = list(filter(None, map(self._message, self.source["radio"])))

    @staticmethod
    def _numbers(group):
        return [decode("balise", bytes.fromhex(one["hex"]))["N_PIG"] for one in group["telegrams"]]

    def _group(self, group):
        telegrams = []
        for telegram in group["telegrams"]:
            record = decode("balise", bytes.fromhex(telegram["hex"]))
            for packet in record["packets"]:
                if "NID_RADIO" in packet:
                    packet["NID_RADIO"] = 0x500FFFFFFFFFFFFF
                    self._note(f"group {group['nid_bg']}: NID_RADIO 500 is coded as digits")
            telegrams.append({"hex": encode("balise", record).hex()})
        return {"at": f"{self.at[group['nid_bg']]} m", "telegrams": telegrams}

    def _note(self, repair):
        if repair not in self.repairs:
            self.repairs.append(repair)

    def _message(self, message):
        name, data = f"after {message['after_bg']}", bytes.fromhex(message["hex"])
        if data[0] in (32, 8):
            self._note(f"{name}: message {data[0]} answers the train, wherever it then is")
            return None
        if data[0] == 24 and message["packets"][0][0][2] == 15:
            self._note(f"{name}: an MA is message 3, not 24")
            data = bytes([3]) + data[1:]
        record = decode("radio", data, system_version=1)
        lrbg = record["NID_LRBG"] & 0x3FFF
        for part in (record, *record["packets"]):
            if part.get("Q_DIR") == (not self.nominal[lrbg]):
                self._note(f"{name}: Q_DIR is turned the way of the train")
                part["Q_DIR"] = int(self.nominal[lrbg])
            for length in ("L_MESSAGE", "L_PACKET", "padding"):
                part.pop(length, None)
            if "links" in part:
                self._link(name, part, self.at[lrbg])
        at_m = self.at[message["after_bg"]] + message["distance_m"]
        return {"at": f"{at_m:.1f} m", "rbc": RBC, "hex": encode("radio", record, system_version=1).hex()}

    def _link(self, name, packet, origin_m):
        """Linking is brought into line with where the groups lie, and which way round."""
        assert packet["Q_SCALE"] == 1
        if any(link["NID_BG"] == 0 for link in packet["links"]):
            self._note(f"{name}: a link to group 0 is dropped")
            packet["links"] = [link for link in packet["links"] if link["NID_BG"]]
        announced_m = before_m = origin_m
        for link in packet["links"]:
            announced_m += link["D_LINK"]
            there = [nid_bg for nid_bg, at_m in self.at.items() if abs(at_m - announced_m) <= 2]
            if there and link["NID_BG"] not in there:
                self._note(f"{name}: the link to {link['NID_BG']} is one to {there[0]}")
                link["NID_BG"] = there[0]
            nid_bg = link["NID_BG"]
            if abs(self.at.get(nid_bg, announced_m) - announced_m) > 2:
                self._note(f"{name}: the link to {nid_bg} is {announced_m - self.at[nid_bg]} m too long")
                link["D_LINK"] = self.at[nid_bg] - before_m
                announced_m = self.at[nid_bg]
            before_m = announced_m
            if link["Q_LINKORIENTATION"] != self.nominal.get(nid_bg, link["Q_LINKORIENTATION"]):
                self._note(f"{name}: the link to {nid_bg} is turned round")
                link["Q_LINKORIENTATION"] ^= 1


def journey(data):
    """The source has no speeds. Its first MA is extended 62 m before its end, so the train creeps there."""
    speeds = [(0, "80 km/h"), (3300, "38 km/h"), (5000, "14 km/h"), (5450, "permitted")]
    scenario = {
        "id": "amsterdam-utrecht",
        "title": "From level NTC through level 2 to level NTC",
        "combinations": {"LNTC": "SN"},
        "start": {"rbc_version": "1.0", "keep_alive": "10 s"},
        "line": {
            "groups": data.groups,
            "radio": data.radio,
            "speeds": [{"from": f"{metres} m", "speed": speed} for metres, speed in speeds],
        },
        "steps": [
            {"step": 1, "position": "1565 m", "expect": {"session": "established", "within": "20 s"}},
            {"step": 2, "position": "3720 m", "expect": {"dmi": {"shown": "ack L2"}, "within": "8 s"}},
            {"step": 3, "do": {"acknowledge": "ack L2"}},
            {"step": 4, "position": "3965 m", "expect": [{"level": "L2", "within": "6 s"}]},
            {"step": 5, "position": "4100 m", "expect_still": {"mode": "FS"}},
            {"step": 6, "position": "32381 m", "expect": {"level": "LNTC", "within": "2.5 s"}},
            {"step": 7, "do": {"acknowledge": "ack LNTC"}},
            {"step": 8, "position": "32921 m", "expect_still": {"mode": "SN"}},
        ],
        "never": [{"mode": "TR"}, {"brake": "applied"}],
        "always": [{"level": "L2", "since": "step 5", "until": "step 6"}],
        "end": [{"level": "LNTC"}, {"mode": "SN"}],
    }
    return parse_scenario(json.dumps(scenario), "amsterdam-utrecht.json").variants()[0]


def test_the_repairs_are_those_listed():
    assert Data().repairs == REPAIRS.strip().splitlines()


@pytest.mark.slow
def test_the_line_is_driven_through_level_2_without_a_trip(tmp_path):
    result = execute(journey(Data()), profile=DeviceProfile(nid_stm=1), traces=tmp_path)
    assert result.verdict == "pass", result.failure

    frames = [one for one in trace_of(result, tmp_path) if one["phase"] != "setup" and one.get("hex")]
    radio = [bytes.fromhex(one["hex"]) for one in frames if one["kind"] == "radio"]
    numbers = [data[0] for data in radio]
    assert sum(one["kind"] == "balise" for one in frames) == 196
    assert (numbers.count(3), numbers.count(15)) == (13, 38)
    assert [decode("radio", data)["M_VERSION"] for data in radio if data[0] == 32] == [16]
    # Each stop lies behind the train when it comes, so each is rejected (SUBSET-026 3.10.2.2).
    answers = [decode("radio", data, system_version=1) for data in radio if data[0] == 147]
    assert [answer["Q_EMERGENCYSTOP"] for answer in answers] == [1] * 38
