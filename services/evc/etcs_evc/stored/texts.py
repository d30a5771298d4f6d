"""Text messages from the trackside (3.12.3)."""

from collections.abc import Container
from dataclasses import dataclass
from typing import Protocol

from etcs_evc.base.acks import Request
from etcs_evc.base.component import Component
from etcs_evc.base.events import Topic
from etcs_evc.base.units import FAR, SPECIAL_DISTANCE, scale_mm
from etcs_evc.position import PositionView
from etcs_evc.position.location import Location
from etcs_evc.stored.authority import Authority
from etcs_evc.stored.versions import Versions
from etcs_wire import Record
from etcs_wire.codes import M_LEVEL, M_MODE

_FIXED_TEXTS = {0: "Level crossing not protected", 1: "Acknowledgement"}
_ANY_MODE, _ANY_LEVEL, _ANY_TIME = 15, 5, 1023
_SERVICE_BRAKE, _EMERGENCY_BRAKE = 2, 3
_MOST_TEXTS = 32


@dataclass(eq=False)
class Text:
    packet: Record
    #: None if no location starts it.
    start: Location | None
    shown_ms: int | None = None
    #: Where its length runs out, once it is shown.
    end: Location | None = None
    request: Request | None = None
    #: Its end condition has been met.
    over: bool = False
    #: The train has been in the mode, and in the level, whose end removes it.
    was_in_mode: bool = False
    was_in_level: bool = False

    @property
    def wording(self) -> str:
        if "X_TEXT" in self.packet:
            return bytes(self.packet["X_TEXT"]).decode("latin-1")
        return _FIXED_TEXTS.get(self.packet["Q_TEXT"], "")


class _View(PositionView, Protocol):
    authority: Authority
    versions: Versions


class Texts(Component[_View]):
    def connect(self) -> None:
        #: Each with the text's packet.
        self.appeared: Topic[[Record]] = Topic()
        self.disappeared: Topic[[Record]] = Topic()
        self.confirmed: Topic[[Record]] = Topic()
        self.evc.authority.cut_back.subscribe(self.follow_cut)

    def reset(self) -> None:
        self.stored: list[Text] = []

    def store(self, packet: Record, origin: Location | None) -> None:
        if self.identifier_in_use(packet):  # 3.12.3.5.3, whatever the medium
            return
        if packet["D_TEXTDISPLAY"] == SPECIAL_DISTANCE:
            self.stored.append(Text(packet, None))
        elif origin is not None:
            self.stored.append(Text(packet, origin + packet["D_TEXTDISPLAY"] * scale_mm(packet)))
        if len(self.stored) > _MOST_TEXTS:
            self.remove(self.stored[0])

    def identifier_in_use(self, packet: Record) -> bool:
        nid = packet.get("NID_TEXTMESSAGE")
        waiting = (text for text in self.stored if text.request or text.shown_ms is None)
        return nid is not None and any(text.packet.get("NID_TEXTMESSAGE") == nid for text in waiting)

    def clear(self) -> None:
        for text in tuple(self.stored):
            self.remove(text)

    def follow_cut(self, location: Location, spared: Container[str]) -> None:
        if "text" not in spared:
            self.cut(location)

    def cut(self, location: Location) -> None:
        """Delete those that were to start beyond a location (A.3.4)."""
        for text in tuple(self.stored):
            if text.start is not None and text.start > location and text.shown_ms is None:
                self.remove(text)

    def remove(self, text: Text) -> None:
        self.stored.remove(text)
        self.evc.acks.remove(text.request)
        if text.shown_ms is not None:
            self.disappeared.publish(text.packet)

    def shown(self) -> list[str]:
        return [text.wording for text in self.stored if text.shown_ms is not None]

    def important(self) -> list[str]:
        """3.12.3.1.10"""
        return [
            text.wording for text in self.stored if text.shown_ms is not None and text.packet["Q_TEXTCLASS"]
        ]

    def brakes(self, *, emergency: bool) -> bool:
        """Whether a text has ended unacknowledged, and calls for that brake (3.12.3.4.7)."""
        wanted = _EMERGENCY_BRAKE if emergency else _SERVICE_BRAKE
        return bool(self.stored) and any(t.over and t.packet["Q_TEXTCONFIRM"] == wanted for t in self.stored)

    def in_level(self, packet: Record, suffix: str) -> bool:
        level = self.evc.level
        named = packet["M_LEVELTEXTDISPLAY" + suffix], packet.get("NID_NTC" + suffix)
        return level is not None and named == (M_LEVEL[level.name], level.ntc)

    def begins(self, text: Text) -> bool:
        packet, events = text.packet, []
        if text.start is not None:
            events.append(text.start.reached("front"))
        if packet["M_MODETEXTDISPLAY"] != _ANY_MODE:
            events.append(M_MODE.get(self.evc.mode) == packet["M_MODETEXTDISPLAY"])
        if packet["M_LEVELTEXTDISPLAY"] != _ANY_LEVEL:
            events.append(self.in_level(packet, ""))
        return not events or (all(events) if packet["Q_TEXTDISPLAY"] else any(events))

    def ends(self, text: Text) -> bool:
        packet, events = text.packet, []
        if packet["L_TEXTDISPLAY"] != SPECIAL_DISTANCE:
            events.append(text.end is not None and text.end.reached("front"))
        if packet["T_TEXTDISPLAY"] != _ANY_TIME:
            shown_ms = FAR if text.shown_ms is None else text.shown_ms
            events.append(self.clock.reached(shown_ms + 1000 * packet["T_TEXTDISPLAY"]))
        if packet["M_MODETEXTDISPLAY_2"] != _ANY_MODE:
            inside = M_MODE.get(self.evc.mode) == packet["M_MODETEXTDISPLAY_2"]
            text.was_in_mode |= inside
            events.append(text.was_in_mode and not inside)
        if packet["M_LEVELTEXTDISPLAY_2"] != _ANY_LEVEL:
            inside = self.in_level(packet, "_2")
            text.was_in_level |= inside
            events.append(text.was_in_level and not inside)
        return bool(events) and (all(events) if packet["Q_TEXTDISPLAY"] else any(events))

    def begin(self, text: Text) -> None:
        start = text.start or Location.of_train(self.evc.position)
        text.shown_ms, text.end = self.clock.now, start + text.packet["L_TEXTDISPLAY"] * scale_mm(text.packet)
        if self.over_at_once(text):
            text.shown_ms = None
            self.remove(text)
        else:
            self.show(text)

    def over_at_once(self, text: Text) -> bool:
        """3.12.3.4.4"""
        return self.ends(text)

    def show(self, text: Text) -> None:
        self.appeared.publish(text.packet)
        if text.packet["Q_TEXTCONFIRM"]:
            subject = "plain text" if "X_TEXT" in text.packet else "fixed text"
            text.request = self.evc.acks.add(Request("text", subject))

    def update(self) -> None:
        for text in tuple(self.stored):
            if text.shown_ms is None and self.evc.mode in self.parts.shown["text"] and self.begins(text):
                self.begin(text)
            if text.shown_ms is not None:
                text.over = text.over or self.ends(text)
                if text.over and text.request is None:
                    self.remove(text)

    def acknowledged(self, request: Request) -> None:
        for text in [text for text in self.stored if text.request is request]:
            text.request = None
            self.confirmed.publish(text.packet)
            # In version 1 the acknowledgement always ends it (6.6.2.1.1).
            if text.over or not text.packet["Q_CONFTEXTDISPLAY"] or self.evc.versions.operated() == 1:
                self.remove(text)
