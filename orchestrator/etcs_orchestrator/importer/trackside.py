"""What the trackside has sent so far, and the values that a case leaves free and the lab has none for."""

from dataclasses import dataclass, field
from typing import Any

from etcs_orchestrator.importer.values import NotUnderstood
from etcs_orchestrator.importer.vocabulary import FIXED_TEXTS
from etcs_orchestrator.text.quantities import quantity
from etcs_wire.layout import Item, Octets, Repeat, When, flatten
from etcs_wire.tables import etcs

AHEAD = "150 m ahead"
TEXT = "Text of the test"
# A restriction holds at once, unless a step drives to it. Its 25 km/h lie between the lab's own speed and
# that of the slowest mode.
_CHOICES: dict[str, Any] = {
    "D_TSR": 0, "L_TSR": "1500 m", "V_TSR": 5, "X_TEXT": TEXT, "NID_TEXTMESSAGE": 1, "Q_TEXT": 0, "Q_RBC": 1,
    "D_TRACKCOND": AHEAD, "L_TRACKCOND": "100 m", "M_PLATFORM": 5,
    "D_TRACTION": AHEAD, "M_VOLTAGE": 1, "NID_CTRACTION": 1, "D_CURRENT": AHEAD, "M_CURRENT": 100,
    "NID_LX": 1, "D_LX": "300 m ahead", "L_LX": "30 m", "V_LX": 4, "L_STOPLX": "170 m", "Q_LXSTATUS": 1,
    "D_ADHESION": 0, "L_ADHESION": "1500 m", "M_ADHESION": 0, "D_LINK": "300 m ahead", "D_RBCTR": AHEAD,
    "D_STARTREVERSE": 0, "L_REVERSEAREA": "500 m", "D_REVERSE": "500 m", "V_REVERSE": 6,
    "D_POSOFF": 0, "M_POSITION": 12000, "D_SUITABILITY": "300 m ahead", "G_TSR": 0, "L_SECTION": "1000 m",
    "D_AXLELOAD": 0, "L_AXLELOAD": "1500 m", "D_PBD": "500 m", "G_PBDSR": 0, "D_PBDSR": 0,
    "L_PBDSR": "1500 m", "T_MAR": 255, "T_TIMEOUTRQST": 1023, "T_CYCRQST": 255, "NID_VBCMK": 1, "T_VBC": 1,
    "NID_OPERATIONAL": 0x1234FFFF,
}  # fmt: skip
_OF_PACKET: dict[int, dict[str, Any]] = {
    131: {"NID_RBC": 8},
    12: {"L_SECTION": None},
    15: {"L_SECTION": None},
}
_DISTANCE_TO = {68: "D_TRACKCOND", 39: "D_TRACTION", 88: "D_LX"}
_METRES_PER_UNIT = (0.1, 1, 10, 1)  # By Q_SCALE.


def _complete(layout: Item, record: dict[str, Any], choices: dict[str, Any]) -> None:
    for item in flatten(layout):
        if isinstance(item, When):
            if record.get(item.key, 0) in item.values:
                _complete(item.body, record, choices)
        elif isinstance(item, Repeat):
            for entry in record.get(item.key, [record] if item.least else []):
                _complete(item.body, entry, choices)
        elif isinstance(item, str | Octets):
            name = item if isinstance(item, str) else item.key
            if choices.get(name) is not None:
                record.setdefault(name, choices[name])


@dataclass
class Sent:
    packets: dict[int, dict[str, Any]] = field(default_factory=dict)  # The last of each number, oldest first.
    steps: dict[int, int] = field(default_factory=dict)  # The step that sent each, or 0 for the set-up.
    _texts: list[dict[str, Any]] = field(default_factory=list)  # Every packet 72 and 76.
    _settled: dict[int, set[str]] = field(default_factory=dict)

    def add(self, step: int, packet: dict[str, Any]) -> None:
        """Fills the packet in. A later step may still settle a value that the case has left free."""
        number = packet["packet"]
        self.packets.pop(number, None)
        self.packets[number], self.steps[number], self._settled[number] = packet, step, set(packet)
        self._texts += [packet] if number in (72, 76) else []
        length = packet.pop("L_TEXT", None)
        if isinstance(length, int) and len(packet.setdefault("X_TEXT", (TEXT * 16)[:length])) != length:
            raise NotUnderstood(f"L_TEXT is {length}, and the text is not that long")
        self._fill(number)

    def _fill(self, number: int) -> None:
        if number in etcs.TO_TRAIN:
            _complete(etcs.TO_TRAIN[number].body, self.packets[number], _CHOICES | _OF_PACKET.get(number, {}))

    def settle(self, number: int, name: str, value: Any = None) -> Any:
        """Fixes a free variable of the last such packet, at the lab's value by default. Returns it."""
        packet = self.packets.get(number)
        if packet is None:
            return None
        if name not in self._settled[number] and value is not None:
            packet[name] = value
            self._fill(number)
        self._settled[number].add(name)
        return packet.get(name)

    def last(self, *numbers: int) -> int | None:
        return next((number for number in reversed(self.packets) if number in numbers), None)

    def text(self, kind: str, quoted: str) -> str:
        """The text that a step means. `kind` is "plain" or "fixed" if it says which."""
        number = self.last(*{"plain": (72,), "fixed": (76,)}.get(kind, (72, 76)))
        if number == 76:
            named = [at for at, text in enumerate(FIXED_TEXTS) if text.lower() == quoted.lower()]
            code = self.settle(76, "Q_TEXT", next(iter(named), None))
            if named or (not quoted and code in range(len(FIXED_TEXTS))):
                return FIXED_TEXTS[named[0] if named else code]
        sent = self.settle(72, "X_TEXT", quoted or None) if number == 72 else None
        if not (quoted or isinstance(sent, str)):
            raise NotUnderstood("no text has been sent that this could be")
        return quoted or str(sent)

    def has_text(self, text: str) -> bool:
        code = FIXED_TEXTS.index(text) if text in FIXED_TEXTS else -1
        return any(packet.get("X_TEXT") == text or packet.get("Q_TEXT") == code for packet in self._texts)

    def metres_to(self, number: int) -> float | None:
        """How far from the train the area of a packet begins, at most."""
        given = self.settle(number, _DISTANCE_TO[number])
        if isinstance(given, int):
            return given * _METRES_PER_UNIT[self.packets[number].get("Q_SCALE", 1)]
        return quantity(given.removesuffix(" ahead"), "distance") / 1000 if isinstance(given, str) else None
