"""The filters of 4.8, and the transition buffer (4.8.5)."""

from dataclasses import replace
from typing import Literal, Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.events import Topic
from etcs_evc.intake.exceptions import IntakeTables
from etcs_evc.procedures import ProceduresView
from etcs_evc.stored.messages import Item, Message

Verdict = Literal["accept", "buffer", "reject"]


class _View(ProceduresView, Protocol):
    @property
    def parts(self) -> IntakeTables: ...


class Acceptance(Component[_View]):
    def connect(self) -> None:
        evc = self.evc
        self.parts: IntakeTables = evc.parts
        self.accepted: Topic[[Message, Item]] = Topic()
        self.refused: Topic[[Item]] = Topic()
        evc.data.route_data_changed.subscribe(self.clear_from_rbc)
        evc.session.message_read.subscribe(self.receive_from_rbc)
        evc.handover.released.subscribe(self.receive_all)
        evc.infill.message_read.subscribe(lambda message: self.receive_all([message]))
        evc.session.ended.subscribe(self.clear_from_rbc)
        evc.levels.border_crossed.subscribe(self.release)
        evc.levels.transition_dropped.subscribe(self.clear)

    def reset(self) -> None:
        self.buffer: list[Message] = []

    def receive_from_rbc(self, message: Message) -> None:
        for item in message.misdirected:
            self.refused.publish(item)
        self.receive(message)
        self.evc.settle()

    def receive_all(self, messages: list[Message]) -> None:
        """Level and mode settle only after the last (4.8.5.6)."""
        for message in messages:
            self.receive(message)
        self.evc.settle()

    def receive(self, message: Message) -> None:
        """Filter a message and publish what passes. Each item meets the state that those before it left."""
        held = []
        for item in self.in_order(message):
            message.relocate()
            verdict = self.verdict(message, item)
            if verdict == "accept":
                self.accepted.publish(message, item)
            elif verdict == "buffer":
                held.append(item)
            else:
                self.refused.publish(item)
        if held:
            self.hold(replace(message, items=held, buffered_at=self.evc.position.min_front))

    def in_order(self, message: Message) -> list[Item]:
        """Linking that passes as things stand goes before a level order too (4.8.1.6)."""

        def first(item: Item) -> bool:
            return item.kind == "linking" and item.infill is None and self.verdict(message, item) == "accept"

        return sorted(message.items, key=first, reverse=True)

    def verdict(self, message: Message, item: Item) -> Verdict:
        if not self.medium_fits(message, item):
            return "reject"
        # Infill has to pass the row of its location reference as well as its own.
        items = (item,) if item.infill is None else (item._replace(kind="infill_reference"), item)
        verdicts = [self.by_level(message, each) for each in items]
        if "reject" in verdicts:
            return "reject"
        if "buffer" in verdicts:
            return "buffer"
        return "accept" if all(self.mode_accepts(message, each) for each in items) else "reject"

    def medium_fits(self, message: Message, item: Item) -> bool:
        media = self.parts.packet_media.get(item.body.get("NID_PACKET", -1))
        return media is None or message.medium in media

    def by_level(self, message: Message, item: Item) -> Verdict:
        """4.8.3"""
        parts = self.parts
        table = parts.by_level_from_rbc if message.medium == "rbc" else parts.by_level_from_track
        if item.kind not in table:
            return "reject"
        cell = table[item.kind][self.evc.level_name]
        excepted = any(parts.level_exceptions[n](self.evc, message, item) for n in cell.exceptions)
        if cell.accept:
            return "reject" if excepted else "accept"
        return "buffer" if excepted else "reject"

    def mode_accepts(self, message: Message, item: Item) -> bool:
        """4.8.4"""
        cell = self.parts.by_mode[item.kind].get(self.evc.mode)
        if cell is None or not cell.accept:
            return False
        return not any(self.parts.mode_exceptions[n](self.evc, message, item) for n in cell.exceptions)

    def hold(self, message: Message) -> None:
        self.buffer = [*self.buffer, message][-self.fixed.buffered_sets :]

    def release(self) -> None:
        """Filter the buffer again, in the new level and the old mode (4.8.1.4)."""
        messages, self.buffer = self.buffer, []
        for message in messages:
            self.receive(message)

    def clear(self) -> None:
        self.buffer = []

    def clear_from_rbc(self) -> None:
        self.buffer = [message for message in self.buffer if message.medium != "rbc"]
