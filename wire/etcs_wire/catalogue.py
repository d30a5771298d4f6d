"""What the languages contain: names, numbers and titles."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from etcs_wire.codec import frame
from etcs_wire.codes import SYSTEM_VERSIONS
from etcs_wire.frames import Numbered, Radio, StmMessage, Telegram
from etcs_wire.layout import Item, Layout, Octets, Repeat, When, flatten, variable_of
from etcs_wire.packets import END, PacketSet
from etcs_wire.tables import jru, stm


def packet_sets(kind: str, system_version: float) -> list[PacketSet]:
    """The packets that a kind of message carries: for radio, those of each direction."""
    codec = frame("stm" if kind == "jru" else kind, system_version)
    if isinstance(codec, Telegram):
        return [codec.packets[system_version]]
    if isinstance(codec, Radio):
        return [codec.to_train, codec.to_track]
    assert isinstance(codec, StmMessage)
    return [codec.packets]


def _messages(kind: str, system_version: float) -> Mapping[int, Layout]:
    codec = frame(kind, system_version)
    return codec.layouts if isinstance(codec, Numbered) else {}


@cache
def message_numbers(kind: str, system_version: float = 2) -> frozenset[int]:
    """The values of NID_MESSAGE; none for the kinds that do not number their messages."""
    return frozenset(_messages(kind, system_version))


@cache
def packet_numbers(kind: str) -> frozenset[int]:
    """The packets that can come in a kind of message, in any direction and system version."""
    if kind == "jru":
        return packet_numbers("stm") | packet_numbers("radio")
    sets = [packets for version in SYSTEM_VERSIONS for packets in packet_sets(kind, version)]
    numbers = frozenset(number for packets in sets for number in packets.layouts)
    return numbers if kind == "stm" else numbers | {END}


@cache
def variable_names(kind: str) -> frozenset[str]:
    """The names that a field or a record's variable can have, in any system version."""
    items: list[Item] = ["NID_PACKET L_PACKET OTHER_DATA"]
    for version in SYSTEM_VERSIONS:
        codec = frame(kind, version)
        if isinstance(codec, Telegram | StmMessage):
            items.append(codec.header.layout)
        if not isinstance(codec, Telegram):
            items.append("L_MESSAGE")
        if isinstance(codec, Numbered):
            for number, layout in codec.layouts.items():
                items += ["NID_MESSAGE", codec.header(number), layout.body]
        for packets in packet_sets(kind, version):
            items += [packets.head, *(layout.body for layout in packets.layouts.values())]
    if kind == "jru":
        items.append("NID_STMPACKET L_STMPACKET")
        items += [" ".join(variable_names(inner)) for inner in set(jru.EMBEDDED.values())]
    return frozenset(_names(tuple(items)))


def _names(layout: Item) -> Iterator[str]:
    for item in flatten(layout):
        if isinstance(item, str):
            yield from (item, variable_of(item))
        elif isinstance(item, Octets):
            yield from (item.count, item.key)
        elif isinstance(item, When | Repeat):
            yield from _names(item.body)
            if isinstance(item, Repeat) and isinstance(item.count, str):
                yield item.count


def title(kind: str, record: Mapping[str, Any], *, system_version: float = 2) -> str:
    """A short label for a decoded message, such as ``M136 Train position report``."""
    if messages := _messages(kind, system_version):
        number = record["NID_MESSAGE"]
        if number not in messages:
            messages = {**_messages(kind, 2.1), **_messages(kind, 2)}
        return f"{'M' if kind == 'radio' else 'JRU '}{number} {messages[number].title}"
    numbers = [packet["NID_PACKET"] for packet in record.get("packets", ())]
    if kind == "stm":
        # Every message from an STM carries its state report, which says least about it.
        main = next((number for number in numbers if number != 15), 15)
        label = f"STM-{main} {stm.PACKETS[main].title}" if main in stm.PACKETS else f"STM-{main}"
        others = ", ".join(str(number) for number in numbers if number != main)
        return f"{label} (+{others})" if others else label
    if kind == "loop":
        label = f"Loop {record['NID_C']}/{record['NID_LOOP']}"
    else:
        place = f"{record['N_PIG'] + 1} of {record['N_TOTAL'] + 1}"
        label = f"BG {record['NID_C']}/{record['NID_BG']} ({place})"
    return " ".join([label, *(f"P{number}" for number in numbers)])
