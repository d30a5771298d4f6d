"""Builds the telegrams and messages that a scenario sends, and finds the places that they name."""

from typing import Any

from etcs_orchestrator.scenario.actions import Balises, Loop, RadioMessage, StmMessage, Telegram
from etcs_orchestrator.scenario.filling import SPECIAL_DISTANCE, Filler, Setting, raw_value, scale_mm
from etcs_orchestrator.scenario.identities import NID_C, NID_LOOP
from etcs_orchestrator.scenario.variables import BYTE_STRINGS, byte_string, constant, variable
from etcs_orchestrator.text.model import listed
from etcs_orchestrator.text.yamlfile import as_text
from etcs_wire import Record, encode
from etcs_wire.tables import etcs, etcs_v1
from etcs_wire.tables.etcs_v2_1 import RENAMED

# The message of the train whose time stamp each of these quotes.
ANSWERED = {8: 129, 27: 130, 28: 130}
_INFILL_MA = 37
_LONG_TELEGRAM_BYTES = 104  # 830 user bits, SUBSET-036 4.3.1.2

# The element that ends a gradient or speed profile.
_PROFILE_END = {21: ("gradients", "D_GRADIENT", {"G_A": 255}), 27: ("speeds", "D_STATIC", {"V_STATIC": 127})}
_DESCRIBED_LENGTH = "5000 m"


def packet_number(given: dict[str, Any]) -> tuple[int, dict[str, Any]]:
    rest = {key.lower(): value for key, value in given.items()}
    number = constant("NID_PACKET", rest.pop("packet", rest.pop("nid_packet", None)))
    if not isinstance(number, int):
        raise ValueError("a packet needs its number, as {packet: 41}")
    return number, rest


def packet(given: dict[str, Any], setting: Setting, m_version: int = 32) -> Record:
    number, rest = packet_number(given)
    layouts, version = (etcs_v1.TO_TRAIN, " in version 1") if m_version >> 4 == 1 else (etcs.TO_TRAIN, "")
    if number not in layouts:
        raise ValueError(f"there is no track-to-train packet {number}{version}")
    for old, new in RENAMED.items():
        if new.lower() in rest and old.lower() not in rest:
            rest[old.lower()] = rest.pop(new.lower())
    entries = (rest, *(entry for entry in listed(rest.get("profiles")) if isinstance(entry, dict)))
    modes = [
        str(value).upper() for entry in entries for key, value in entry.items() if key.lower() == "m_mamode"
    ]
    if version and "LS" in modes:
        raise ValueError("version 1 has no mode profile for LS; M_MAMODE: 2 sends the spare value")
    if version and number == 3:
        # Version 1 has no "now", and its list of countries may be empty.
        rest = {"d_validnv": 0} | rest
    filler = Filler(setting, f"packet {number}")
    key, distance, end = _PROFILE_END.get(number, ("", "", {}))
    length = rest.pop("length", _DESCRIBED_LENGTH) if key and key not in rest else None
    layout = ("" if number in (0, 200) else "Q_DIR", layouts[number].body)
    record: Record = {"NID_PACKET": number} | filler.record(layout, rest, setting.reference_mm)
    if length is not None:
        first = record[key][0]
        whole = raw_value(distance, length, setting, setting.reference_mm, scale_mm(record))
        record[key].append(first | {distance: whole - first[distance]} | end)
    return record


def _packets(given: list[dict[str, Any]], setting: Setting, m_version: int = 32) -> list[Record]:
    records = []
    for one in given:
        records.append(packet(one, setting, m_version))
        if records[-1]["NID_PACKET"] == 136:
            setting = setting.infill()
    return records


def _header(fixed: Record, given: dict[str, Any], setting: Setting) -> Record:
    return fixed | {name: raw_value(name, value, setting, 0) for name, value in given.items()}


def balise_numbers(group: Balises) -> list[int]:
    """N_PIG of each balise, in the order laid."""
    given = [constant("N_PIG", balise.variables.get("N_PIG")) for balise in group.telegrams]
    return [n if isinstance(n, int) else index for index, n in enumerate(given or [None] * group.count)]


def telegrams(group: Balises, nid_bg: int, setting: Setting) -> list[tuple[Record, bytes] | None]:
    """Each balise of the group in the order laid, as a record and as bytes; None for a missing one."""
    balises: list[Any] = group.telegrams or [group, *[Telegram.model_construct()] * (group.count - 1)]
    # A single balise has no direction until linking gives it one (3.6.3.1.4).
    numbers = balise_numbers(group)
    setting.q_dir = int((numbers[0] <= numbers[-1]) == setting.nominal) if len(balises) > 1 else 2
    made: list[tuple[Record, bytes] | None] = []
    for index, balise in enumerate(balises):
        if getattr(balise, "missing", False) or balise.hex is not None:
            made.append(None if balise.hex is None else ({}, balise.hex))
            continue
        fixed = {
            "Q_UPDOWN": 1, "M_VERSION": 32, "Q_MEDIA": 0, "N_PIG": index, "N_TOTAL": len(balises) - 1,
            "M_DUP": 0, "M_MCOUNT": 255, "NID_C": NID_C, "NID_BG": nid_bg, "Q_LINK": 1,
        }  # fmt: skip
        record = _header(fixed, group.variables | balise.variables, setting)
        record["packets"] = _packets(balise.packets, setting, record["M_VERSION"])
        # The version goes in afterwards, so that one which the codec does not know can be sent.
        body = encode("balise", record | {"M_VERSION": 16 if record["M_VERSION"] >> 4 == 1 else 32})
        if len(body) > _LONG_TELEGRAM_BYTES or not 0 <= record["M_VERSION"] < 128:
            raise ValueError("a telegram holds 830 bits and a 7-bit M_VERSION; use 'telegrams' for more")
        made.append((record, bytes([body[0] & 0x80 | record["M_VERSION"]]) + body[1:]))
    return made


def loop_message(loop: Loop, setting: Setting) -> tuple[Record, bytes]:
    if loop.hex is not None:
        return {}, loop.hex
    fixed = {"Q_UPDOWN": 1, "M_VERSION": 32, "Q_MEDIA": 1, "NID_C": NID_C, "NID_LOOP": NID_LOOP}
    record = _header(fixed, loop.variables, setting)
    record["packets"] = [packet(one, setting, record["M_VERSION"]) for one in loop.packets]
    numbers = [one["NID_PACKET"] for one in record["packets"]]
    if 12 in numbers and 136 not in numbers:
        # An infill MA means nothing without its location reference (3.8.4.6.3).
        record["packets"].insert(0, packet({"packet": 136}, setting))
    return record, encode("loop", record)


def radio_message(
    radio: RadioMessage, nid_lrbg: int, setting: Setting, version: float = 2
) -> tuple[Record, bytes]:
    """`version` is that of the session. Towards the train, 2.1 has the bits of 2.0."""
    if radio.hex is not None:
        return {}, radio.hex
    tables, m_version = (etcs_v1, 16) if version == 1 else (etcs, 32)
    if radio.message not in tables.MESSAGES or (radio.message or 0) > 128:
        raise ValueError(f"there is no track-to-train message {radio.message}")
    layout = tables.MESSAGES[radio.message]
    given = {"T_TRAIN": 0, "M_ACK": 0, "NID_LRBG": nid_lrbg} | radio.variables
    if radio.message in ANSWERED:
        given.setdefault("T_TRAIN_2", setting.stamps.get(ANSWERED[radio.message], 0))
    filler = Filler(setting, f"message {radio.message}")
    record = filler.record(("T_TRAIN M_ACK NID_LRBG", layout.body), given, setting.reference_mm)
    setting = setting.shifted(record)
    if radio.message == _INFILL_MA:
        setting = setting.infill()
    packets = [packet(one, setting, m_version) for one in radio.packets]
    for index, (number, *_) in enumerate(layout.mandatory):
        if number not in [one["NID_PACKET"] for one in packets]:
            packets.insert(index, packet({"packet": number}, setting, m_version))
    record |= {"NID_MESSAGE": radio.message, "packets": packets}
    return record, encode("radio", record, system_version=m_version >> 4)


def _stm_values(given: Any, setting: Setting) -> Record:
    record: Record = {}
    for key, value in dict(given).items():
        if isinstance(value, list) and "_" not in key:
            record[key.lower()] = [_stm_values(entry, setting) for entry in value]
        elif key.lower() == "bits":
            record["bits"] = "".join(str(as_text(value)).split())
        elif (name := variable(key, "stm", [])) in BYTE_STRINGS:
            record[name] = [
                setting.ntc[one] if isinstance(one, str) else one for one in byte_string(name, value)
            ]
        else:
            values = [raw_value(name, one, setting, 0) for one in listed(value) or [None]]
            record[name] = values if isinstance(value, list) else values[0]
    return record


def stm_message(message: StmMessage, setting: Setting) -> bytes:
    if message.hex is not None or (message.event and not message.packets):
        return message.hex or b""
    record = _header({"NID_STM": setting.ntc[message.ntc]}, message.variables, setting)
    numbered = map(packet_number, message.packets)
    record["packets"] = [{"NID_PACKET": number} | _stm_values(rest, setting) for number, rest in numbered]
    return encode("stm", record)


def places_in(record: Record, setting: Setting) -> dict[str, int]:
    """The places on the track that a message names."""
    setting = setting.shifted(record)
    places = {}
    if "D_EMERGENCYSTOP" in record:
        places["stop"] = setting.reference_mm + record["D_EMERGENCYSTOP"] * scale_mm(record)
    if "D_TAFDISPLAY" in record:
        places["taf_start"] = setting.reference_mm + record["D_TAFDISPLAY"] * scale_mm(record)
        places["taf_end"] = places["taf_start"] + record["L_TAFDISPLAY"] * scale_mm(record)
    for part in record.get("packets", ()):
        if part["NID_PACKET"] == 136:
            setting = setting.infill()
        for place, distance in _distances(part).items():
            places[place] = setting.reference_mm + distance * scale_mm(part)
    return places


def _distances(part: Record) -> dict[str, int]:
    match part["NID_PACKET"]:
        case 5:
            return {"link": part["links"][0]["D_LINK"]}
        case 12 | 15:
            return {"eoa": part["L_ENDSECTION"] + sum(one["L_SECTION"] for one in part["sections"])}
        case 41 if part["D_LEVELTR"] != SPECIAL_DISTANCE:
            border = part["D_LEVELTR"]
            return {"border": border, "window": border - part["levels"][0]["L_ACKLEVELTR"]}
        case 39 | 239:
            return {"condition": part["D_TRACTION"], "condition_end": part["D_TRACTION"]}
        case 67 | 68 | 206 if first := part.get("conditions", part.get("areas")):
            start = first[0]["D_TRACKCOND"]
            return {"condition": start, "condition_end": start + first[0]["L_TRACKCOND"]}
        case 70 | 207 if "suitabilities" in part:
            return {"unsuitability": part["suitabilities"][0]["D_SUITABILITY"]}
        case 65:
            return {"tsr": part["D_TSR"], "tsr_end": part["D_TSR"] + part["L_TSR"]}
        case 138:
            return {"reversing": part["D_STARTREVERSE"]}
        case 79:
            return {"kilometre": part["positions"][0]["D_POSOFF"]}
        case 88:
            return {"crossing": part["D_LX"], "crossing_end": part["D_LX"] + part["L_LX"]}
        case 131:
            return {"handover": part["D_RBCTR"]}
        case 133:
            return {"infill_area": part["D_INFILL"]}
        case 80:
            area = part["profiles"][0]
            return {"profile": area["D_MAMODE"], "ack_area": area["D_MAMODE"] - area["L_ACKMAMODE"]}
    return {}
