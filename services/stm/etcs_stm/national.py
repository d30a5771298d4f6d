"""The reference STM's national system, which is invented: a speed limit, and a trip at a stop marker.

A stop marker is a packet 44 whose data ends in "STOP". The trip brakes the train and shows a text and a
button, which ends it. Each method gives the packets to send, with the function that they go to.
"""

from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record

Messages = list[tuple[int, Record]]

DMI = pb.Prof.FUNCTION_DMI
LIMIT_KMH = 100
#: Its antenna reads well up to this speed, over this distance before the border.
READING_KMH, READING_M = 120, 200
_STOP_MARKER = b"STOP"
_WHITE_ON_BLUE, _WHITE_ON_RED, _HIDDEN = 0b1000000001, 0b1000010001, 0
_RELEASE = 1  # The identifier of the button, and of the trip's text and sound.


def max_speed(kmh: int) -> Record:
    return {"NID_PACKET": 16, "V_STMMAX": min(kmh or LIMIT_KMH, 600) // 5}


def system_speed(kmh: int, metres: int) -> Record:
    speed, distance = min(kmh or READING_KMH, 600), min(metres or READING_M, 327_670)
    return {"NID_PACKET": 17, "V_STMSYS": speed // 5, "D_STMSYS": distance // 10}


TEST_REQUEST: Record = {"NID_PACKET": 21, "NID_TEST": 1}
TEST_RESULT: Record = {"NID_PACKET": 23, "M_TESTOK": 1, "X_TEXT": list(b"Antenna test passed")}


def _button(attribute: int) -> Record:
    button = {"NID_BUTTON": _RELEASE, "NID_BUTPOS": 1, "NID_ICON": 0, "M_BUT_ATTRIB": attribute}
    return {"NID_PACKET": 32, "buttons": [button | {"X_CAPTION": list(b"Free")}]}


def _sound(command: int, *segments: Record) -> Record:
    return {"NID_PACKET": 46, "sounds": [{"NID_SOUND": _RELEASE, "Q_SOUND": command, "segments": segments}]}


def _emergency_brake(command: int) -> tuple[int, Record]:
    return pb.Prof.FUNCTION_BIU, {"NID_PACKET": 128, "M_BIEB_CMD": command, "M_BISB_CMD": 3}


def objects() -> Messages:
    """The name of the system, and its speed limit as a hook."""
    lamp = {"NID_INDICATOR": 1, "NID_INDPOS": 1, "NID_ICON": 0, "M_IND_ATTRIB": _WHITE_ON_BLUE}
    supervision = {
        "NID_PACKET": 43, "Q_SCALE": 1, "V_PERMIT": LIMIT_KMH, "V_TARGET": 127, "V_RELEASE": 1023,
        "V_INTERV": 1023, "D_TARGET": 32767, "M_COLOUR_SP": 1, "Q_DISPLAY_TD": 0,
        **{f"{name}_{item}": 0 for item in ("PS", "TS", "RS", "IS") for name in ("M_COLOUR", "Q_DISPLAY")},
        "Q_DISPLAY_PS": 1,
    }  # fmt: skip
    indicators = {"NID_PACKET": 35, "indicators": [lamp | {"X_CAPTION": list(b"LAB")}]}
    return [(DMI, indicators), (DMI, supervision)]


def trip() -> Messages:
    text = {"NID_XMESSAGE": _RELEASE, "M_XATTRIBUTE": 1, "Q_ACK": 0, "X_TEXT": list(b"Stop marker passed")}
    shown = ({"NID_PACKET": 38} | text, _button(_WHITE_ON_RED), _sound(1, {"M_FREQ": 25, "T_SOUND": 10}))
    return [_emergency_brake(1), *((DMI, packet) for packet in shown)]


def end_of_trip() -> Messages:
    return [_emergency_brake(2), (DMI, {"NID_PACKET": 39, "NID_XMESSAGE": _RELEASE}), (DMI, _button(_HIDDEN))]


def is_stop_marker(airgap: Record) -> bool:
    """The data of a packet 44 ends wherever its bits do, so the marker is looked for at each offset."""
    data = bytes(airgap["M_DATA"])
    shifted = ((int.from_bytes(data) >> bits).to_bytes(len(data)) for bits in range(8))
    return any(one.endswith(_STOP_MARKER) for one in shifted)


def is_release(report: Record) -> bool:
    return any(event["NID_BUTTON"] == _RELEASE and event["Q_BUTTON"] for event in report["events"])
