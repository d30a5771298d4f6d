"""Holds a pattern against the layouts. One that no message could match would make any absence pass."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import TypeVar

from etcs_orchestrator.scenario.patterns import Pattern
from etcs_orchestrator.text.errors import closest
from etcs_wire.catalogue import packet_sets
from etcs_wire.codec import frame
from etcs_wire.frames import Numbered
from etcs_wire.layout import Item, Repeat, When, flatten, variable_of
from etcs_wire.packets import PacketSet
from etcs_wire.tables.etcs_v2_1 import RENAMED
from etcs_wire.variable import Variable

T = TypeVar("T")

_FIRST_FROM_TRAIN = 129  # SUBSET-026 8.5
_STM_INFORMATION = 14

# What a record can hold: a variable, or None for a list or a string of bytes or bits.
Contents = dict[str, Variable | None]


def _contents(layout: Item, variables: Mapping[str, Variable]) -> Contents:
    found: Contents = {}
    for item in flatten(layout):
        if isinstance(item, str):
            names = next((pair for pair in RENAMED.items() if item in pair), (item,))
            found |= dict.fromkeys(names, variables.get(variable_of(item)))
            continue
        if isinstance(item, When | Repeat):
            found |= _contents(item.body, variables)
        if not isinstance(item, When):
            found |= dict.fromkeys([item.key, str(getattr(item, "count", item.key))])
    return found


@lru_cache(maxsize=256)
def _of_packets(packets: PacketSet, numbers: tuple[int, ...]) -> Contents:
    for number in numbers:
        if number not in packets.layouts:
            raise ValueError(f"packet {number} is not sent in this direction")
    bodies = tuple(packets.layouts[number].body for number in numbers or packets.layouts)
    return _contents((packets.head, "L_PACKET", bodies), packets.variables)


def _check_values(pattern: Pattern, contents: Contents, what: str) -> None:
    for key in pattern.keys:
        if key not in contents:
            raise ValueError(f"{what} has no {key}{closest(key, [*contents, 'packets'])}")
    for condition in pattern.own_conditions:
        if variable := contents[condition.name]:
            low = -(1 << variable.bits - 1) if variable.signed else 0
            condition.check_range(low, low + (1 << variable.bits) - 1)
    for entry in pattern.entries:
        _check_values(entry, contents, what)


def check_possible(
    pattern: Pattern, kind: str, from_train: bool = True, versions: Sequence[float] = (2, 2.1)
) -> None:
    """Raises ValueError unless one of the system versions allows it. `from_train` is for a radio message."""
    in_any_version(lambda version: _check_in(version, pattern, kind, from_train), versions)


def in_any_version(attempt: Callable[[float], T], versions: Sequence[float]) -> T:
    """The first attempt that succeeds. If none does, the error is that of the first."""
    errors = []
    for version in versions:
        try:
            return attempt(version)
        except ValueError as error:
            errors.append(error)
    raise errors[0]


def _check_in(version: float, pattern: Pattern, kind: str, from_train: bool) -> None:
    codec, packets = frame(kind, version), packet_sets(kind, version)[-1 if from_train else 0]
    if isinstance(codec, Numbered):
        numbers = pattern.messages or list(codec.layouts)
        if lacking := [number for number in numbers if number not in codec.layouts]:
            raise ValueError(f"there is no message {lacking[0]}")
        for number in pattern.messages if kind == "radio" else ():
            if (number >= _FIRST_FROM_TRAIN) != from_train:
                raise ValueError(f"message {number} is not sent by the {'train' if from_train else 'RBC'}")
        layouts = tuple((codec.header(number), codec.layouts[number].body) for number in numbers)
        contents = _contents(("L_MESSAGE", layouts), codec.variables)
        has_packets = kind == "radio" or _STM_INFORMATION in numbers
        if kind == "jru" and has_packets:
            contents |= dict.fromkeys(("NID_STMPACKET", "L_STMPACKET"))
    else:
        contents, has_packets = _contents("NID_STM L_MESSAGE", packets.variables), True
    what = f"message {' or '.join(map(str, pattern.messages))}" if pattern.messages else f"a {kind} message"
    if pattern.packets and not has_packets:
        raise ValueError(f"{what} has no packets")
    # A variable of a packet may be named without its packet.
    _check_values(pattern, (_of_packets(packets, ()) if has_packets else {}) | contents, what)
    for packet in pattern.packets:
        what = f"packet {' or '.join(map(str, packet.packet_numbers))}"
        _check_values(packet, _of_packets(packets, tuple(packet.packet_numbers)), what)
