"""Translation from and to system version 1 (6.6.3)."""

from etcs_evc.base.units import SPECIAL_DISTANCE
from etcs_wire import Record

#: Version 1 NC_DIFF as (Q_DIFF, category), by table 6.6.3.2.3.5.1.
_CATEGORIES = (
    *((0, cant) for cant in (9, 0, 1, 2, 3, 4, 5, 7, 10)),
    *((1, other) for other in (0, 1, 2)),
    *((0, cant) for cant in (8, 6)),
)
#: The highest M_AXLELOAD, in half tonnes, of each M_AXLELOADCAT.
_AXLE_LOADS = (32, 34, 36, 36, 40, 40, 40, 45, 45, 45, 45, 50, 50)
#: M_ERROR for a double linking or repositioning error.
_VERSION_2_ERRORS = (7, 8)
#: As (variable, version 2, version 1): PS is told as SH, and a safety-critical failure has another code.
_RECODED = (("M_MODE", 15, 3), ("M_ERROR", 6, 7))
_RENUMBERED = {200: 0, 207: 70, 239: 39}


def packets_from_version_1(packets: list[Record], nid_c: int) -> list[Record]:
    """Version 2 records for those packets that this on-board acts on."""
    braking = next((packet for packet in packets if packet["NID_PACKET"] == 203), {})
    return [_from_version_1(dict(packet), braking, nid_c) for packet in packets]


def _from_version_1(packet: Record, braking: Record, nid_c: int) -> Record:
    number = packet["NID_PACKET"]
    if "bits" in packet and number != 44:
        return packet
    packet["NID_PACKET"] = _RENUMBERED.get(number, number)
    if number == 3:
        packet = braking | packet
        packet["Q_NVSBTSMPERM"] = packet.pop("Q_NVSRBKTRG")
        packet["countries"] = packet["countries"] or [{"NID_C": nid_c}]
        packet["D_VALIDNV"] = min(packet["D_VALIDNV"], SPECIAL_DISTANCE - 1)
    elif number == 27:
        packet["speeds"] = [step | {"categories": _categories(step)} for step in packet["speeds"]]
    elif number == 51 and "speeds" in packet:
        packet["speeds"] = [area | {"categories": _axle_loads(area)} for area in packet["speeds"]]
    elif number == 80:
        packet["profiles"] = [area | {"Q_MAMODE": 1} for area in packet["profiles"]]  # 6.6.3.2.3.9
    elif number == 72:
        packet |= {"Q_CONFTEXTDISPLAY": 0, "Q_TEXTREPORT": 0}
    return packet


def _categories(step: Record) -> list[Record]:
    known = [(*_CATEGORIES[c["NC_DIFF"]], c["V_DIFF"]) for c in step["categories"] if c["NC_DIFF"] < 14]
    return [{"Q_DIFF": q, "NC_DIFF" if q else "NC_CDDIFF": nc, "V_DIFF": speed} for q, nc, speed in known]


def _axle_loads(area: Record) -> list[Record]:
    def category(load: int) -> int:
        return next((n for n, most in enumerate(_AXLE_LOADS) if load <= most), len(_AXLE_LOADS) - 1)

    return [entry | {"M_AXLELOADCAT": category(entry["M_AXLELOAD"])} for entry in area["categories"]]


def message_to_version_1(message: Record, nid_operational: int) -> Record:
    """A message for a version 1 RBC."""
    message = dict(message)
    if "Q_MARQSTREASON" in message:
        message["Q_TRACKDEL"] = message.pop("Q_MARQSTREASON") >> 3 & 1
    if "Q_EMERGENCYSTOP" in message:
        message["Q_EMERGENCYSTOP"] = (0, 0, 2, 1)[message["Q_EMERGENCYSTOP"]]
    message["packets"] = [
        _to_version_1(packet, nid_operational)
        for packet in message["packets"]
        if packet["NID_PACKET"] != 5 and packet.get("M_ERROR") not in _VERSION_2_ERRORS
    ]
    return message


def _to_version_1(packet: Record, nid_operational: int) -> Record:
    """6.6.3.4.5"""
    if packet["NID_PACKET"] == 11:
        return _train_data_to_version_1(packet, nid_operational)
    return packet | {name: new for name, old, new in _RECODED if packet.get(name) == old}


def _train_data_to_version_1(packet: Record, nid_operational: int) -> Record:
    categories = sum(
        1 << bit
        for bit, (other, nc) in enumerate(_CATEGORIES)
        if (packet["NC_TRAIN"] >> nc & 1 if other else packet["NC_CDTRAIN"] == nc)
    )
    return {key: packet[key] for key in ("NID_PACKET", "L_TRAIN", "V_MAXTRAIN", "M_AIRTIGHT", "ntcs")} | {
        "NID_OPERATIONAL": nid_operational,
        "NC_TRAIN": categories,
        "M_LOADINGGAUGE": 0,
        "M_AXLELOAD": _AXLE_LOADS[packet["M_AXLELOADCAT"]],
    }
