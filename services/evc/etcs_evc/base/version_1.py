"""Translation from and to system version 1 (6.6.3)."""

from etcs_evc.base.units import SPECIAL_DISTANCE, from_bcd, to_bcd
from etcs_wire import Record

#: Version 1 NC_DIFF as (Q_DIFF, category), by table 6.6.3.2.3.5.1.
_CATEGORIES = (
    *((0, cant) for cant in (9, 0, 1, 2, 3, 4, 5, 7, 10)),
    *((1, other) for other in (0, 1, 2)),
    *((0, cant) for cant in (8, 6)),
)
#: The highest M_AXLELOAD, in half tonnes, of each M_AXLELOADCAT.
_AXLE_LOADS = (32, 34, 36, 36, 40, 40, 40, 45, 45, 45, 45, 50, 50)
#: The category for every load above 22.5 t (6.6.3.2.3.7).
_E4 = 11
#: M_TRACTION as (M_VOLTAGE, NID_CTRACTION), by table 6.6.3.2.3.15.1.
_TRACTIONS = {
    1: (3, 10),
    2: (1, 12),
    3: (1, 13),
    5: (4, 14),
    6: (4, 1),
    7: (1, 2),
    8: (1, 3),
    11: (2, 19),
    12: (2, 20),
    13: (2, 21),
    15: (2, 22),
    26: (1, 11),
    31: (1, 18),
    32: (3, 15),
    33: (3, 16),
    34: (1, 17),
    41: (2, 4),
    42: (2, 5),
    43: (2, 6),
    44: (2, 7),
    45: (2, 8),
    46: (2, 9),
}
_TRACTION_SUITABILITY = 2
_NO_MORE_POSITIONS = {2**20 - 1: 2**24 - 1}
#: M_ERROR for a double linking or repositioning error.
_VERSION_2_ERRORS = (7, 8)
#: As (variable, version 2, version 1): PS is told as SH, and a safety-critical failure has another code.
_RECODED = (("M_MODE", 15, 3), ("M_ERROR", 6, 7))
#: The packets of version 1.1, each with the packet of 1.0 whose place and number it takes.
_SUPERSEDING = {206: 68, 207: 70, 239: 39}


def packets_from_version_1(packets: list[Record], nid_c: int) -> list[Record]:
    """Each packet by table 6.6.3.2.3.1, as far as it does not depend on others; see `combine`."""
    translated = (_from_version_1(dict(packet), nid_c) for packet in packets)
    return [packet for packet in translated if packet]


def combine(packets: list[Record]) -> list[Record]:
    """Let the packets of version 1.1 complete or replace others of the same message and direction."""
    newer = {
        p["NID_PACKET"]: p for p in packets if p["NID_PACKET"] in (203, *_SUPERSEDING) and "bits" not in p
    }
    if not newer:
        return packets
    replaced = {203, *(_SUPERSEDING.get(number) for number in newer)}
    combined = []
    for packet in packets:
        number = packet["NID_PACKET"]
        if number == 3:
            combined.append(newer.get(203, {}) | packet)
        elif number not in replaced:
            combined.append(
                packet | {"NID_PACKET": _SUPERSEDING.get(number, number) if number in newer else number}
            )
    return combined


def _from_version_1(packet: Record, nid_c: int) -> Record | None:
    """None if it is rejected."""
    match packet["NID_PACKET"]:
        case 76:
            return None
        case _ if "bits" in packet:
            pass
        case 3:
            packet["Q_NVSBTSMPERM"] = packet.pop("Q_NVSRBKTRG")
            packet["countries"] = packet["countries"] or [{"NID_C": nid_c}]
            packet["D_VALIDNV"] = min(packet["D_VALIDNV"], SPECIAL_DISTANCE - 1)
        case 27:
            packet["speeds"] = [step | {"categories": _categories(step)} for step in packet["speeds"]]
        case 39:
            traction = _traction(packet)
            return packet | traction if traction else None
        case 51 if packet["Q_TRACKINIT"]:
            packet["D_TRACKINIT"] = 0
        case 51:
            packet["speeds"] = [area | {"categories": _axle_loads(area)} for area in packet["speeds"]]
        case 68 if "conditions" in packet:
            packet["conditions"] = [_non_stopping(condition) for condition in packet["conditions"]]
        case 70 if "suitabilities" in packet:
            packet["suitabilities"] = _traction_suitabilities(packet["suitabilities"])
            return packet if packet["suitabilities"] else None
        case 72:
            packet |= {"Q_CONFTEXTDISPLAY": 0, "Q_TEXTREPORT": 0}
        case 79:
            packet["positions"] = [
                entry | {"M_POSITION": _NO_MORE_POSITIONS.get(entry["M_POSITION"], entry["M_POSITION"])}
                for entry in packet["positions"]
            ]
        case 80:
            packet["profiles"] = [area | {"Q_MAMODE": 1} for area in packet["profiles"]]
        case 140:
            packet["NID_OPERATIONAL"] = to_bcd(from_bcd(packet["NID_OPERATIONAL"]), 8)
        case 200:
            return {"NID_PACKET": 0, "NID_VBCMK": packet["NID_VBCMK"]}
        case 206 if "conditions" in packet:
            packet["conditions"] = [c | {"M_TRACKCOND": c["M_TRACKCONDBC"]} for c in packet["conditions"]]
    return packet


def _traction(entry: Record) -> Record:
    """Empty for a system that has no translation."""
    code = entry["M_TRACTION"]
    if code == 0:
        return {"M_VOLTAGE": 0}
    return dict(zip(("M_VOLTAGE", "NID_CTRACTION"), _TRACTIONS.get(code, ()), strict=False))


def _traction_suitabilities(entries: list[Record]) -> list[Record]:
    """6.6.3.2.3.14. Distances are increments, so that of an entry left out goes to the next."""
    kept, distance = [], 0
    for entry in entries:
        distance += entry["D_SUITABILITY"]
        if entry["Q_SUITABILITY"] == _TRACTION_SUITABILITY and (traction := _traction(entry)):
            kept.append(entry | traction | {"D_SUITABILITY": distance})
            distance = 0
    return kept


def _non_stopping(condition: Record) -> Record:
    """Version 1 has three kinds of non-stopping area (6.6.3.2.3.10)."""
    return condition | {"M_TRACKCOND": 0} if condition["M_TRACKCOND"] in (1, 2) else condition


def _categories(step: Record) -> list[Record]:
    known = [(*_CATEGORIES[c["NC_DIFF"]], c["V_DIFF"]) for c in step["categories"] if c["NC_DIFF"] < 14]
    return [{"Q_DIFF": q, "NC_DIFF" if q else "NC_CDDIFF": nc, "V_DIFF": speed} for q, nc, speed in known]


def _axle_loads(area: Record) -> list[Record]:
    def category(load: int) -> int:
        return next((n for n, most in enumerate(_AXLE_LOADS) if load <= most), _E4)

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
