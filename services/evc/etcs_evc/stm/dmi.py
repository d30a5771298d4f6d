"""The DMI function: an STM's buttons, indicators, texts, sounds and supervision (SUBSET-035 chapter 13)."""

from collections.abc import Collection
from dataclasses import dataclass, field

from etcs_evc.stm.bus import Bus, Message
from etcs_evc.stm.peer import Peer
from etcs_evc.stm.rules import StmRules
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record

DMI = pb.Prof.FUNCTION_DMI
_DISPLAYED = 1 << 9
_STOP, _ONCE, _CONTINUOUS = range(3)
_MOST_SOUNDS = 2  # 13.4.5.4
#: A sound without segments comes from a configuration, which this DMI does not have.
_SHORTEST_SOUND_MS = 100
_SPEEDS = ("PS", "TS", "RS", "IS")


@dataclass
class Objects:
    """What one STM has requested, by identifier."""

    buttons: dict[int, pb.StmObjects.Item] = field(default_factory=dict)
    indicators: dict[int, pb.StmObjects.Item] = field(default_factory=dict)
    texts: dict[int, pb.StmObjects.Text] = field(default_factory=dict)
    sounds: dict[int, pb.StmObjects.Sound] = field(default_factory=dict)
    supervision: pb.StmObjects.Supervision | None = None
    #: When each sound that plays once is over.
    sound_ends_ms: dict[int, int] = field(default_factory=dict)
    #: When they go for want of a connection (13.2.1.3).
    expires_ms: int | None = None
    was_active: bool = False


def _text(octets: Collection[int]) -> str:
    return bytes(octets).decode(errors="replace")


def _place(items: dict[int, pb.StmObjects.Item], entry: Record, *names: str) -> None:
    number, position, attribute = (entry[name] for name in names)
    items.pop(number, None)
    if attribute & _DISPLAYED:
        items[number] = pb.StmObjects.Item(
            id=number,
            position=position,
            icon=entry["NID_ICON"],
            attribute=attribute,
            caption=_text(entry["X_CAPTION"]),
        )


def _play(objects: Objects, entry: Record) -> None:
    number = entry["NID_SOUND"]
    objects.sounds.pop(number, None)
    objects.sound_ends_ms.pop(number, None)
    if entry["Q_SOUND"] in (_ONCE, _CONTINUOUS):
        sound = objects.sounds[number] = pb.StmObjects.Sound(
            id=number, continuous=entry["Q_SOUND"] == _CONTINUOUS
        )
        for segment in entry["segments"]:
            sound.segments.add(frequency_hz=32 * segment["M_FREQ"], duration_ms=100 * segment["T_SOUND"])
        objects.sounds = dict(list(objects.sounds.items())[-_MOST_SOUNDS:])


def _supervision(packet: Record) -> pb.StmObjects.Supervision:
    distance = packet["D_TARGET"]
    return pb.StmObjects.Supervision(
        permitted_kmh=packet["V_PERMIT"],
        target_kmh=None if packet["V_TARGET"] == 127 else 5 * packet["V_TARGET"],
        release_kmh=None if packet["V_RELEASE"] == 1023 else packet["V_RELEASE"],
        intervention_kmh=None if packet["V_INTERV"] == 1023 else packet["V_INTERV"],
        target_distance_m=None if distance == 32767 else distance * 10 ** packet["Q_SCALE"] // 10,
        colours=[packet[f"M_COLOUR_{item}"] for item in ("SP", *_SPEEDS)],
        display_modes=[packet[f"Q_DISPLAY_{item}"] for item in (*_SPEEDS, "TD")],
    )


class DmiFunction:
    def __init__(self, rules: StmRules, bus: Bus) -> None:
        self.rules = rules
        self.bus = bus
        self.requested: dict[int, Objects] = {}
        self._shown_for: Peer | None = None

    def allows(self, peer: Peer, reported: str, mode: str) -> bool:
        """5.3.1.1, 13.2.1.1, 13.2.1.5"""
        if reported == "HS" and peer.state == "HS":
            return mode in self.rules.access["dmi_preliminary"].modes
        return peer.active and reported in ("HS", "DA") and mode in self.rules.access["dmi"].modes

    def receive(self, peer: Peer, message: Message, mode: str) -> None:
        if message.first or message.state in ("PO", "CS", "FA"):  # 13.2.1.4, 13.2.1.6
            self.delete(peer)
        if self.allows(peer, message.state, mode):
            for packet in message.packets:
                self.take(self.requested.setdefault(peer.nid_stm, Objects()), packet)

    def take(self, objects: Objects, packet: Record) -> None:
        match packet["NID_PACKET"]:
            case 32:
                for entry in packet["buttons"]:
                    _place(objects.buttons, entry, "NID_BUTTON", "NID_BUTPOS", "M_BUT_ATTRIB")
            case 35:
                for entry in packet["indicators"]:
                    _place(objects.indicators, entry, "NID_INDICATOR", "NID_INDPOS", "M_IND_ATTRIB")
            case 38:
                objects.texts[packet["NID_XMESSAGE"]] = pb.StmObjects.Text(
                    id=packet["NID_XMESSAGE"],
                    attribute=packet["M_XATTRIBUTE"],
                    text=_text(packet["X_TEXT"]),
                    to_acknowledge=bool(packet["Q_ACK"]),
                )
            case 39:
                objects.texts.pop(packet["NID_XMESSAGE"], None)
            case 43:
                objects.supervision = _supervision(packet)
            case 46:
                for entry in packet["sounds"]:
                    _play(objects, entry)

    def delete(self, peer: Peer) -> None:
        self.requested.pop(peer.nid_stm, None)

    def outlived(self, now_ms: int, peer: Peer, objects: Objects) -> bool:
        """13.2.1.2, 13.2.1.3, 13.2.1.6"""
        if objects.expires_ms is not None and now_ms >= objects.expires_ms:
            return True
        return not peer.active and (objects.was_active or peer.state != "HS")

    def shows(self, peer: Peer, mode: str) -> bool:
        """13.2.1.5"""
        return peer.active and peer.state == "DA" and mode in self.rules.access["dmi"].modes

    def update(self, now_ms: int, peers: Collection[Peer], mode: str) -> pb.StmObjects | None:
        """Drop what is over, and give what the driver sees and hears now."""
        self._shown_for = shown = None
        for peer in peers:
            if (objects := self.requested.get(peer.nid_stm)) is None:
                continue
            if DMI not in peer.established and objects.expires_ms is None:
                objects.expires_ms = now_ms + self.rules.dmi_disconnection_ms
            objects.was_active |= peer.active
            if self.outlived(now_ms, peer, objects):
                self.delete(peer)
            elif self.shows(peer, mode):
                self._shown_for, shown = peer, self._describe(now_ms, peer, objects)
        return shown

    def _describe(self, now_ms: int, peer: Peer, objects: Objects) -> pb.StmObjects | None:
        for number, sound in list(objects.sounds.items()):
            length_ms = sum(segment.duration_ms for segment in sound.segments) or _SHORTEST_SOUND_MS
            if not sound.continuous and now_ms >= objects.sound_ends_ms.setdefault(
                number, now_ms + length_ms
            ):
                del objects.sounds[number], objects.sound_ends_ms[number]
        shown = pb.StmObjects(
            buttons=objects.buttons.values(),
            indicators=objects.indicators.values(),
            texts=objects.texts.values(),
            sounds=objects.sounds.values(),
            supervision=objects.supervision,
        )
        if not shown.ListFields():
            return None
        shown.nid_stm = peer.nid_stm
        return shown

    def times(self) -> list[int]:
        """The instants at which something ends by itself."""
        stored = self.requested.values()
        return [time for one in stored for time in (one.expires_ms or 0, *one.sound_ends_ms.values())]

    def _on_display(self) -> Objects:
        return self.requested.get(self._shown_for.nid_stm, Objects()) if self._shown_for else Objects()

    def waiting_text(self) -> pb.StmObjects.Text | None:
        return next((text for text in self._on_display().texts.values() if text.to_acknowledge), None)

    def acknowledge(self) -> None:
        """13.4.2.2"""
        if self._shown_for and (text := self.waiting_text()):
            text.to_acknowledge = False
            self.reply(self._shown_for, text.id)

    def reply(self, peer: Peer, nid_xmessage: int) -> None:
        self.bus.send(peer, DMI, {"NID_PACKET": 40, "NID_XMESSAGE": nid_xmessage})

    def button(self, now_ms: int, event: pb.StmButtonEvent) -> None:
        """13.4.4.3"""
        if self._shown_for and event.id in self._on_display().buttons:
            report = {"NID_BUTTON": event.id, "Q_BUTTON": int(event.released), "T_BUTTONEVENT": now_ms}
            self.bus.send(self._shown_for, DMI, {"NID_PACKET": 34, "events": [report]})
