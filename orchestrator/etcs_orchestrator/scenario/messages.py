"""Completes the messages that a scenario sends: the lab chooses every value that is left free."""

from dataclasses import dataclass, field, replace
from typing import Any

from etcs_orchestrator.errors import closest
from etcs_orchestrator.model import listed
from etcs_orchestrator.quantities import quantity
from etcs_orchestrator.scenario.actions import BaliseGroup, Loop, RadioMessage, StmMessage, Telegram
from etcs_orchestrator.scenario.expressions import Location, location
from etcs_orchestrator.scenario.variables import BYTE_STRINGS, byte_string, constant, not_a_value, variable
from etcs_orchestrator.yamlfile import as_text
from etcs_wire import Record, encode
from etcs_wire.layout import Item, Octets, Repeat, Rest, When, flatten, variable_of
from etcs_wire.tables import etcs, etcs_v1

NID_C = 352
NID_RBC = 7
NID_RADIO = 0x00352007FFFFFFFF
NID_LOOP = 9
Q_SSCODE = 3
MAIN_SIGNAL_GROUP = 9000
UNKNOWN_LRBG = (1 << 24) - 1
_SPECIAL_DISTANCE = 32767  # "Now" or "infinite", in any scale.
_UNITS_MM = {0: 100, 1: 1000, 2: 10_000}  # By Q_SCALE.
_IN_SECONDS = (
    *("T_LOA", "T_SECTIONTIMER", "T_ENDTIMER", "T_OL", "T_NVCONTACT", "T_NVOVTRP", "T_TEXTDISPLAY"),
    *("T_CYCLOC", "T_CYCRQST", "T_MAR", "T_TIMEOUTRQST", "T_LSSMA"),
)
# The message of the train whose time stamp each of these quotes.
_ANSWERED = {8: 129, 27: 130, 28: 130}
_LONG_TELEGRAM_BYTES = 104  # 830 user bits, SUBSET-036 4.3.1.2

# SUBSET-026 A.3.2.
_NATIONAL_VALUES = {
    "D_VALIDNV": "now", "V_NVSHUNT": 6, "V_NVSTFF": 8, "V_NVONSIGHT": 6, "V_NVLIMSUPERV": 20, "V_NVUNFIT": 20,
    "V_NVREL": 8, "D_NVROLL": 2, "Q_NVSBTSMPERM": 1, "V_NVALLOWOVTRP": 0, "V_NVSUPOVTRP": 6, "D_NVOVTRP": 200,
    "T_NVOVTRP": 60, "D_NVPOTRP": 200, "M_NVCONTACT": 2, "T_NVCONTACT": 255, "M_NVDERUN": 1,
    "A_NVMAXREDADH1": 20, "A_NVMAXREDADH2": 14, "A_NVMAXREDADH3": 14, "Q_NVLOCACC": 12, "M_NVAVADH": 0,
    "M_NVEBCL": 9, "D_NVSTFF": 32767,
}  # fmt: skip
# A qualifier (Q_...) that is not listed is 0.
_FREE = _NATIONAL_VALUES | {
    "Q_SCALE": 1, "NID_C": NID_C, "NID_NTC": "X", "M_VERSION": 32,
    "V_MAIN": 32, "V_LOA": 0, "T_LOA": 1023, "L_ENDSECTION": 3000, "D_SR": 32767,
    "D_GRADIENT": 0, "Q_GDIR": 1, "G_A": 0, "D_STATIC": 0, "V_STATIC": 32, "Q_FRONT": 1,
    "M_MAMODE": "OS", "V_MAMODE": 127, "L_MAMODE": 2500, "L_ACKMAMODE": 180, "Q_MAMODE": 1,
    "D_LEVELTR": "now", "L_ACKLEVELTR": 0,
    "Q_RBC": 1, "NID_RBC": NID_RBC, "NID_RADIO": NID_RADIO,
    "T_CYCLOC": 255, "D_CYCLOC": 32767, "M_LOC": 0,
    "NID_BG": MAIN_SIGNAL_GROUP, "Q_LINKORIENTATION": 1, "Q_LINKREACTION": 2, "Q_LOCACC": 12,
    "NID_LOOP": NID_LOOP, "D_LOOP": 32767, "L_LOOP": 100, "Q_LOOPDIR": 1, "Q_SSCODE": Q_SSCODE,
    "NID_EM": 1, "D_REF": 0, "D_EMERGENCYSTOP": "600 m ahead", "NID_TSR": 1, "NID_XUSER": 102,
    "D_TEXTDISPLAY": 32767, "L_TEXTDISPLAY": 32767, "T_TEXTDISPLAY": 1023, "M_MODETEXTDISPLAY": 15,
    "M_LEVELTEXTDISPLAY": 5, "Q_NVSRBKTRG": 1,
}  # fmt: skip
# The element that ends a gradient or speed profile.
_PROFILE_END = {21: ("gradients", "D_GRADIENT", {"G_A": 255}), 27: ("speeds", "D_STATIC", {"V_STATIC": 127})}
_DESCRIBED_LENGTH = "5000 m"
_PROFILE_AHEAD_MM = 200_000


@dataclass
class Setting:
    """Where things are when a message is made. Positions are on the track, in millimetres."""

    ntc: dict[str, int]
    front_mm: int = 0
    reference_mm: int = 0
    places: dict[str, int] = field(default_factory=dict)
    can_run: bool = True
    q_dir: int = 1
    stamps: dict[int, int] = field(default_factory=dict)  # The train's last T_TRAIN, by NID_MESSAGE.

    def shifted(self, message: Record) -> "Setting":
        """With the reference that D_REF gives, which counts in the group's nominal direction."""
        shift = message.get("D_REF", 0) * _unit_mm(message)
        return replace(self, reference_mm=self.reference_mm + (shift if self.q_dir else -shift))

    def infill(self) -> "Setting":
        """What follows packet 136 counts from the group that linking announces (3.6.2.3.1)."""
        return replace(self, reference_mm=self.places.get("link", self.reference_mm))

    def position(self, where: Location) -> int:
        if where.place is not None and where.place not in self.places:
            raise ValueError(f"no message has said yet where '{where.place}' is")
        return (self.front_mm if where.place is None else self.places[where.place]) + where.offset_mm


def _unit_mm(record: Record) -> int:
    return _UNITS_MM.get(record.get("Q_SCALE", 1), 1000)


def _value(name: str, given: Any, setting: Setting, origin_mm: int, unit_mm: int = 1000) -> int:
    number = constant(name, given)
    if number is not None:
        return setting.ntc[number] if isinstance(number, str) else number
    text = str(given).strip().lower()
    if name.startswith("V_") and text.endswith("/h"):
        kmh = round(quantity(text, "speed") * 0.0036)
        if kmh % 5:
            raise ValueError(f"{name}: {given} is not a multiple of 5 km/h")
        return kmh // 5
    if name in _IN_SECONDS and text[:1].isdigit():
        seconds, rest = divmod(quantity(text, "duration"), 1000)
        if rest:
            raise ValueError(f"{name}: {given} is not a whole number of seconds")
        return seconds
    if name.startswith(("D_", "L_")) and isinstance(given, str):
        if text[:1].isdigit() and text.endswith("m"):
            return round(quantity(text, "distance") / unit_mm)
        return max(0, round((setting.position(location(given)) - origin_mm) / unit_mm))
    raise not_a_value(name, given)


class _Filler:
    """Walks a layout, taking each value from what was given or else from the free values."""

    def __init__(self, setting: Setting, where: str) -> None:
        self._setting = setting
        self._where = where
        self._keys: list[str] = []
        self._unit_mm = 1000

    def record(self, layout: Item, given: Any, origin_mm: int) -> Record:
        if not isinstance(given, dict):
            raise ValueError(f"{self._where}: expected a mapping of variables; found '{given!s:.60}'")
        left = {key.upper(): value for key, value in given.items()}
        record: Record = {}
        self._fill(layout, left, record, origin_mm)
        for key in left:
            hint = closest(key, self._keys) or " that is sent with these values"
            raise ValueError(f"{self._where} has no {key}{hint}")
        return record

    def _free(self, name: str) -> Any:
        setting = self._setting
        if name == "Q_DIR":
            return setting.q_dir
        if name == "D_MAMODE":
            # A train that cannot run must be inside the area for the profile to show.
            clear = max(setting.front_mm, setting.reference_mm, setting.places.get("border", 0))
            distance_mm = clear + _PROFILE_AHEAD_MM - setting.reference_mm
            return round(distance_mm / self._unit_mm) if setting.can_run else 0
        if name not in _FREE and not name.startswith("Q_"):
            raise ValueError(f"{self._where} needs a value for {name}")
        free = _FREE.get(name, 0)
        metres = name.startswith(("D_", "L_")) and isinstance(free, int) and free != _SPECIAL_DISTANCE
        return f"{free} m" if metres and free else free

    def _fill(self, layout: Item, left: dict[str, Any], record: Record, origin_mm: int) -> None:
        for item in flatten(layout):
            if isinstance(item, When):
                if record.get(item.key) in item.values:
                    self._fill(item.body, left, record, origin_mm)
                continue
            key = item if isinstance(item, str) else item.key
            self._keys.append(key)
            given = left.pop(key.upper(), None)
            if isinstance(item, Repeat):
                record[key] = self._list(item, given, left, origin_mm)
            elif isinstance(item, Octets):
                record[key] = list(given.encode("latin-1")) if isinstance(given, str) else listed(given)
            elif isinstance(item, Rest):
                record[key] = "".join(str(as_text(given) or "").split())
            else:
                name = variable_of(key)
                given = self._free(name) if given is None else given
                record[key] = _value(name, given, self._setting, origin_mm, self._unit_mm)
                if name == "Q_SCALE":
                    self._unit_mm = _unit_mm(record)
                elif name == "D_REF":
                    origin_mm = self._setting.shifted(record).reference_mm

    def _list(self, item: Repeat, given: Any, left: dict[str, Any], origin_mm: int) -> list[Record]:
        if given is None and item.least:
            # The variables of a list's only entry may stand in the packet itself.
            entry: Record = {}
            self._fill(item.body, left, entry, origin_mm)
            return [entry]
        entries = []
        for part in listed(given):
            entries.append(self.record(item.body, part, origin_mm))
            # Each entry's distance counts from the one before (3.6.3.2.4).
            origin_mm += self._unit_mm * next(
                (v for key, v in entries[-1].items() if key.startswith("D_")), 0
            )
        return entries


def _number(given: dict[str, Any]) -> tuple[int, dict[str, Any]]:
    rest = {key.lower(): value for key, value in given.items()}
    number = constant("NID_PACKET", rest.pop("packet", rest.pop("nid_packet", None)))
    if not isinstance(number, int):
        raise ValueError("a packet needs its number, as {packet: 41}")
    return number, rest


def packet(given: dict[str, Any], setting: Setting, m_version: int = 32) -> Record:
    number, rest = _number(given)
    layouts, version = (etcs_v1.TO_TRAIN, " in version 1") if m_version >> 4 == 1 else (etcs.TO_TRAIN, "")
    if number not in layouts:
        raise ValueError(f"there is no track-to-train packet {number}{version}")
    if version and number == 3:
        # Version 1 has no "now", and its list of countries may be empty.
        rest = {"d_validnv": 0} | rest
    filler = _Filler(setting, f"packet {number}")
    key, distance, end = _PROFILE_END.get(number, ("", "", {}))
    length = rest.pop("length", _DESCRIBED_LENGTH) if key and key not in rest else None
    layout = ("" if number in (0, 200) else "Q_DIR", layouts[number].body)
    record: Record = {"NID_PACKET": number} | filler.record(layout, rest, setting.reference_mm)
    if length is not None:
        first = record[key][0]
        whole = _value(distance, length, setting, setting.reference_mm, _unit_mm(record))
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
    return fixed | {name: _value(name, value, setting, 0) for name, value in given.items()}


def balise_numbers(group: BaliseGroup) -> list[int]:
    """N_PIG of each balise, in the order laid."""
    given = [constant("N_PIG", balise.variables.get("N_PIG")) for balise in group.telegrams]
    return [n if isinstance(n, int) else index for index, n in enumerate(given or [None] * group.count)]


def telegrams(group: BaliseGroup, nid_bg: int, setting: Setting) -> list[tuple[Record, bytes] | None]:
    """Each balise of the group in the order laid, as a record and as bytes; None for a missing one."""
    balises: list[Any] = group.telegrams or [group, *[Telegram.model_construct()] * (group.count - 1)]
    # A single balise has no direction until linking gives it one (3.6.3.1.4).
    numbers = balise_numbers(group)
    setting.q_dir = int(numbers[0] <= numbers[-1]) if len(balises) > 1 else 2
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


def radio_message(radio: RadioMessage, nid_lrbg: int, setting: Setting) -> tuple[Record, bytes]:
    if radio.hex is not None:
        return {}, radio.hex
    if radio.message not in etcs.MESSAGES or (radio.message or 0) > 128:
        raise ValueError(f"there is no track-to-train message {radio.message}")
    layout = etcs.MESSAGES[radio.message]
    given = {"T_TRAIN": 0, "M_ACK": 0, "NID_LRBG": nid_lrbg} | radio.variables
    if radio.message in _ANSWERED:
        given.setdefault("T_TRAIN_2", setting.stamps.get(_ANSWERED[radio.message], 0))
    filler = _Filler(setting, f"message {radio.message}")
    record = filler.record(("T_TRAIN M_ACK NID_LRBG", layout.body), given, setting.reference_mm)
    setting = setting.shifted(record)
    packets = [packet(one, setting) for one in radio.packets]
    for index, (number, *_) in enumerate(layout.mandatory):
        if number not in [one["NID_PACKET"] for one in packets]:
            packets.insert(index, packet({"packet": number}, setting))
    record |= {"NID_MESSAGE": radio.message, "packets": packets}
    return record, encode("radio", record)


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
            values = [_value(name, one, setting, 0) for one in listed(value) or [None]]
            record[name] = values if isinstance(value, list) else values[0]
    return record


def stm_message(message: StmMessage, setting: Setting) -> bytes:
    if message.hex is not None:
        return message.hex
    record = _header({"NID_STM": setting.ntc[message.ntc]}, message.variables, setting)
    numbered = map(_number, message.packets)
    record["packets"] = [{"NID_PACKET": number} | _stm_values(rest, setting) for number, rest in numbered]
    return encode("stm", record)


def places_in(record: Record, setting: Setting) -> dict[str, int]:
    """The places on the track that a message names."""
    setting = setting.shifted(record)
    places = {}
    if "D_EMERGENCYSTOP" in record:
        places["stop"] = setting.reference_mm + record["D_EMERGENCYSTOP"] * _unit_mm(record)
    for part in record.get("packets", ()):
        if part["NID_PACKET"] == 136:
            setting = setting.infill()
        for place, distance in _distances(part).items():
            places[place] = setting.reference_mm + distance * _unit_mm(part)
    return places


def _distances(part: Record) -> dict[str, int]:
    match part["NID_PACKET"]:
        case 5:
            return {"link": part["links"][0]["D_LINK"]}
        case 12 | 15:
            return {"eoa": part["L_ENDSECTION"] + sum(one["L_SECTION"] for one in part["sections"])}
        case 41 if part["D_LEVELTR"] != _SPECIAL_DISTANCE:
            border = part["D_LEVELTR"]
            return {"border": border, "window": border - part["levels"][0]["L_ACKLEVELTR"]}
        case 80:
            area = part["profiles"][0]
            return {"profile": area["D_MAMODE"], "ack_area": area["D_MAMODE"] - area["L_ACKMAMODE"]}
    return {}
