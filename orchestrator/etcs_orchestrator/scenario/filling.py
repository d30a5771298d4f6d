"""Turns the values of a scenario into raw ones, and chooses every value that is left free."""

from collections import ChainMap
from dataclasses import dataclass, field, replace
from typing import Any

from etcs_orchestrator.scenario.expressions import ORIGIN, Location, location
from etcs_orchestrator.scenario.identities import (
    MAIN_SIGNAL_GROUP,
    NID_C,
    NID_LOOP,
    NID_RADIO,
    NID_RBC,
    NID_RIU,
    Q_SSCODE,
)
from etcs_orchestrator.scenario.variables import constant, not_a_value
from etcs_orchestrator.text.errors import closest
from etcs_orchestrator.text.model import listed
from etcs_orchestrator.text.quantities import quantity
from etcs_orchestrator.text.yamlfile import as_text
from etcs_wire import Record
from etcs_wire.layout import Item, Octets, Repeat, Rest, When, flatten, variable_of

SPECIAL_DISTANCE = 32767  # "Now" or "infinite", in any scale.
_UNITS_MM = {0: 100, 1: 1000, 2: 10_000}  # By Q_SCALE.
_IN_SECONDS = (
    *("T_LOA", "T_SECTIONTIMER", "T_ENDTIMER", "T_OL", "T_NVCONTACT", "T_NVOVTRP", "T_TEXTDISPLAY"),
    *("T_CYCLOC", "T_CYCRQST", "T_MAR", "T_TIMEOUTRQST", "T_LSSMA"),
)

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
    # A release speed, without which the braking curves let no train reach its end of authority.
    "Q_DANGERPOINT": 1, "D_DP": 0, "V_RELEASEDP": 127,
    "D_GRADIENT": 0, "Q_GDIR": 1, "G_A": 0, "D_STATIC": 0, "V_STATIC": 32, "Q_FRONT": 1,
    "M_MAMODE": "OS", "V_MAMODE": 127, "L_MAMODE": 2500, "L_ACKMAMODE": 180, "Q_MAMODE": 0,
    "D_LEVELTR": "now", "L_ACKLEVELTR": 0,
    "Q_RBC": 1, "NID_RBC": NID_RBC, "NID_RADIO": NID_RADIO,
    "Q_RIU": 1, "NID_RIU": NID_RIU, "D_INFILL": 0, "D_TAFDISPLAY": 0, "L_TAFDISPLAY": 3000,
    "T_CYCLOC": 255, "D_CYCLOC": 32767, "M_LOC": 0,
    "NID_BG": MAIN_SIGNAL_GROUP, "Q_LINKREACTION": 2, "Q_LOCACC": 12,
    "NID_LOOP": NID_LOOP, "D_LOOP": 32767, "L_LOOP": 100, "Q_LOOPDIR": 1, "Q_SSCODE": Q_SSCODE,
    "NID_EM": 1, "D_REF": 0, "D_EMERGENCYSTOP": "600 m ahead", "NID_TSR": 1, "NID_XUSER": 102,
    "D_TEXTDISPLAY": 32767, "L_TEXTDISPLAY": 32767, "T_TEXTDISPLAY": 1023, "M_MODETEXTDISPLAY": 15,
    "M_LEVELTEXTDISPLAY": 5, "Q_NVSRBKTRG": 1,
}  # fmt: skip
_PROFILE_AHEAD_MM = 200_000
_IN_REAR_MM = 50_000


@dataclass
class Setting:
    """Where things are when a message is made, in millimetres that rise the way the train faces."""

    ntc: dict[str, int]
    front_mm: int = 0
    reference_mm: int = 0
    places: dict[str, int] = field(default_factory=dict)
    can_run: bool = True
    q_dir: int = 1
    nominal: bool = True  # Whether the train faces the nominal direction of the groups that the lab lays.
    turned: bool = False  # Whether a change of cab has left the reference ahead of the train.
    onward: bool = True  # Whether the train faces the way in which positions rise.
    stamps: dict[int, int] = field(default_factory=dict)  # The train's last T_TRAIN, by NID_MESSAGE.

    def shifted(self, message: Record) -> "Setting":
        """With the reference that D_REF gives, which counts in the group's nominal direction."""
        shift = message.get("D_REF", 0) * scale_mm(message)
        return replace(self, reference_mm=self.reference_mm + (shift if self.q_dir else -shift))

    def infill(self) -> "Setting":
        """What follows packet 136 counts from the group that linking announces (3.6.2.3.1)."""
        return replace(self, reference_mm=self.places.get("link", self.reference_mm))

    def position(self, where: Location) -> int:
        if where.place == ORIGIN:
            return self.places.get(ORIGIN, 0) + (where.offset_mm if self.onward else -where.offset_mm)
        if where.place is not None and where.place not in self.places:
            raise ValueError(f"no message has said yet where '{where.place}' is")
        return (self.front_mm if where.place is None else self.places[where.place]) + where.offset_mm


def scale_mm(record: Record) -> int:
    return _UNITS_MM.get(record.get("Q_SCALE", 1), 1000)


def speed_steps(mm_s: int, what: str) -> int:
    """A speed in the steps of 5 km/h in which the track gives it."""
    steps = round(mm_s * 0.0036 / 5)
    if abs(mm_s - steps * 5 / 0.0036) > 1:
        raise ValueError(f"{what} is not a multiple of 5 km/h")
    return steps


def raw_value(name: str, given: Any, setting: Setting, origin_mm: int, unit_mm: int = 1000) -> int:
    number = constant(name, given)
    if number is not None:
        return setting.ntc[number] if isinstance(number, str) else number
    text = str(given).strip().lower()
    if name.startswith("V_") and text.endswith("/h"):
        return speed_steps(quantity(text, "speed"), f"{name}: {given}")
    if name in _IN_SECONDS and text[:1].isdigit():
        seconds, rest = divmod(quantity(text, "duration"), 1000)
        if rest:
            raise ValueError(f"{name}: {given} is not a whole number of seconds")
        return seconds
    if name.startswith(("D_", "L_")) and isinstance(given, str):
        if text[:1].isdigit() and text.endswith("m"):
            steps, rest = divmod(quantity(text, "distance"), unit_mm)
            if rest:
                raise ValueError(
                    f"{name}: {given} is not a multiple of {unit_mm / 1000:g} m, which Q_SCALE makes its unit"
                )
            return steps
        distance_mm = setting.position(location(given)) - origin_mm
        if distance_mm < 0 and setting.turned:
            raise ValueError(f"{name}: {given} lies before the last balise group; pass another group first")
        return max(0, round(distance_mm / unit_mm))
    raise not_a_value(name, given)


class Filler:
    """Walks a layout, taking each value from what was given or else from the free values."""

    def __init__(self, setting: Setting, where: str) -> None:
        self._setting = setting
        self._where = where
        self._keys: list[str] = []
        self._unit_mm = 1000
        #: The records around the list entry that is being filled, whose qualifiers hold in it too.
        self._enclosing: ChainMap[str, Any] = ChainMap()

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
        if name == "Q_LINKORIENTATION":
            return int(setting.nominal)
        if name == "D_REF" and setting.turned:
            # The data must start in rear of the train (3.6.3.2.5).
            back = (setting.reference_mm - setting.front_mm + _IN_REAR_MM) // self._unit_mm
            return -back if setting.q_dir else back
        if name == "D_MAMODE":
            # A train that cannot run must be inside the area for the profile to show.
            clear = max(setting.front_mm, setting.reference_mm, setting.places.get("border", 0))
            distance_mm = clear + _PROFILE_AHEAD_MM - setting.reference_mm
            return round(distance_mm / self._unit_mm) if setting.can_run else 0
        if name not in _FREE and not name.startswith("Q_"):
            raise ValueError(f"{self._where} needs a value for {name}")
        free: Any = _FREE.get(name, 0)
        metres = name.startswith(("D_", "L_")) and isinstance(free, int) and free != SPECIAL_DISTANCE
        return round(free * 1000 / self._unit_mm) if metres else free

    def _fill(self, layout: Item, left: dict[str, Any], record: Record, origin_mm: int) -> None:
        for item in flatten(layout):
            if isinstance(item, When):
                if record.get(item.key, self._enclosing.get(item.key)) in item.values:
                    self._fill(item.body, left, record, origin_mm)
                continue
            key = item if isinstance(item, str) else item.key
            self._keys.append(key)
            given = left.pop(key.upper(), None)
            if isinstance(item, Repeat):
                self._enclosing = self._enclosing.new_child(record)
                record[key] = self._list(item, given, left, origin_mm)
                self._enclosing = self._enclosing.parents
            elif isinstance(item, Octets):
                record[key] = list(given.encode("latin-1")) if isinstance(given, str) else listed(given)
            elif isinstance(item, Rest):
                record[key] = "".join(str(as_text(given) or "").split())
            else:
                name = variable_of(key)
                given = self._free(name) if given is None else given
                record[key] = raw_value(name, given, self._setting, origin_mm, self._unit_mm)
                if name == "Q_SCALE":
                    self._unit_mm = scale_mm(record)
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
